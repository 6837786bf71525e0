"""Aalen-Johansen cumulative incidence: the share of units that each mode has ended."""

from collections.abc import Sequence

import numpy as np

from core.base.arrays import Array, sum_by
from core.base.errors import InputError
from core.base.table import EXACT, Table
from core.data.counting import locate
from core.data.risk_matrix import Study
from core.data.sample import select
from core.methods.classical.group_tests import require_exact_times
from core.methods.classical.product_limit import conditional_survival

_MOST_VALUES = 50_000_000


def incidence_table(study: Study, groups: Sequence[str]) -> Table:
    """time, reliability, and "mode K" for each mode with a failure, from 0 to the last observed time."""
    sample = select(study, groups, None)
    require_exact_times(sample, "Cumulative incidence")
    counts, rows = sample.counts, sample.rows.take(sample.failed)
    if not len(rows):
        raise InputError("These units have no failures, so no mode has an incidence.")
    steps = counts.failed > 0
    steps[[0, -1]] = True
    times, at_risk = counts.times[steps], counts.at_risk[steps]
    if len(times) * len(sample.rows.modes) > _MOST_VALUES:
        raise InputError(
            "There are too many modes and failure times for this table. Merge modes, or choose one group."
        )
    reliability = np.cumprod(conditional_survival(at_risk, counts.failed[steps]))
    each_failure = np.append(1.0, reliability[:-1]) / np.maximum(at_risk, 1)
    places = locate(times, rows.time)[0]
    columns: dict[str, Array] = {"time": times, "reliability": reliability}
    for mode, codes in zip(study.modes, study.mode_codes, strict=True):
        if (own := np.isin(rows.mode, codes)).any():
            columns[f"mode {mode}"] = np.cumsum(
                each_failure * sum_by(places[own], rows.count[own], len(times))
            )
    return Table(columns, tuple(sample.truncation_notices()), {"time": EXACT})
