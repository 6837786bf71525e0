"""Which mode ends the next unit (Maturi, Coolen-Schrijner and Coolen, 2010)."""

import numpy as np

from core.base.arrays import Floats
from core.base.progress import checkpoint
from core.base.table import Table
from core.data.risk_matrix import Study
from core.methods.next_unit import Risk, Scenario, plan_risks
from core.methods.npi.mixing import mix_lower, mix_upper
from core.methods.npi.mode_counts import ModeCounts
from core.methods.npi.unit_band import unit_pieces


def next_failure_table(study: Study, scenario: Scenario) -> Table:
    """mode, lower, upper. For a unit of one of several groups, the groups' values are mixed as its bands are."""
    plan, counts = plan_risks(study, scenario), ModeCounts.of(study.data)
    modes = [mode for mode in study.modes if mode in plan.modes]
    each = {risks: _of_one_unit(counts, risks) for risks in set(plan.risks)}
    bounds = np.array([[each[risks].get(mode, (0.0, 0.0)) for mode in modes] for risks in plan.risks])
    return Table(
        {"mode": modes, "lower": mix_lower(plan, bounds[..., 0]), "upper": mix_upper(plan, bounds[..., 1])}
    )


def _of_one_unit(counts: ModeCounts, risks: tuple[Risk, ...]) -> dict[str, tuple[float, float]]:
    size = len(counts.times)
    every_lower, _, every_upper = next(unit_pieces(counts, risks, size))
    found = {}
    for done, risk in enumerate(risks):
        checkpoint(done / len(risks))
        lower_at, lower_after, upper = next(unit_pieces(counts, (risk,), size))
        # A mode's lower bound is above 0 wherever its upper bound drops, and its upper bound always is.
        drops = _before(upper) - upper
        least = float(drops[drops > 0] @ (every_lower[drops > 0] / lower_at[drops > 0]))
        others = every_upper / upper
        most = float((_before(lower_after) - lower_at) @ _before(others) + (lower_at - lower_after) @ others)
        found[risk.mode] = (
            (float(risk.certain), 1.0) if len(risks) == 1 else (min(least, most), min(most, 1.0))
        )
    return found


def _before(values: Floats) -> Floats:
    return np.append(1.0, values[:-1])
