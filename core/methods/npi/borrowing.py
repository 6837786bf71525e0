"""What borrowing bought, and whether it is defensible."""

import math
from dataclasses import replace

from core.base.errors import listed
from core.base.progress import checkpoint
from core.base.table import COUNT, Format, Table
from core.data.risk_matrix import Study
from core.data.sample import select
from core.methods.classical.group_tests import group_tests
from core.methods.next_unit import Risk, Scenario, plan_risks
from core.methods.npi.assumptions import modes_phrase
from core.methods.npi.bounds import BoundsAtTime

_SIGNIFICANT = 0.05
_FEW_FAILURES = 10


def borrowing_table(study: Study, scenario: Scenario, time: float) -> Table:
    """For each mode: units and band width at `time`, from the group alone and with the others."""
    plan = plan_risks(study, replace(scenario, data="matrix") if scenario.data == "own" else scenario)
    bounds = BoundsAtTime(study, time)
    size = dict(zip(study.group_codes, study.units.tolist(), strict=True))
    checks: dict[str, tuple[float, str, str]] = {}

    def width(risks: tuple[Risk, ...]) -> float:
        lower, upper = bounds.of_plan(replace(plan, risks=(risks,)))
        return upper - lower

    rows: list[list[object]] = []
    for group, risks in zip(plan.groups, plan.risks, strict=True):
        code = study.group_codes[study.group_index(group)] if group else None
        alone = (
            tuple(risk._replace(pool=(code,) if code in risk.pool else ()) for risk in risks)
            if code is not None
            else ()
        )
        if len(risks) > 1:
            rows.append([group, "all", None, None, width(alone), width(risks), None, "", ""])
        for place, risk in enumerate(risks):
            checkpoint(place / len(risks))
            if risk.mode not in checks:
                checks[risk.mode] = _check(study, risk)
            own_units = sum(size[own] for own in alone[place].pool) if alone else math.nan
            own_width = width((alone[place],)) if alone else math.nan
            units = sum(size[member] for member in risk.pool)
            rows.append(
                [
                    group,
                    risk.mode,
                    float(own_units),
                    float(units),
                    own_width,
                    width((risk,)),
                    *checks[risk.mode],
                ]
            )
    names = [
        "group",
        "mode",
        "own units",
        "all units",
        "own width",
        "borrowed width",
        "log-rank p",
        "caution",
        "failures",
    ]
    table = Table.from_rows(
        names, rows, formats={"own units": COUNT, "all units": COUNT, "log-rank p": Format("p-value")}
    )
    return (
        table if len(plan.groups) > 1 else replace(table, columns={name: table[name] for name in names[1:]})
    )


def borrowing_caution(study: Study, scenario: Scenario) -> str:
    """A warning if the groups that some mode pools look different; otherwise nothing."""
    pooled = {risk.mode: risk for risks in plan_risks(study, scenario).risks for risk in risks}
    # With many modes, one small p is to be expected by chance.
    level = _SIGNIFICANT / len(pooled)
    if differing := [mode for mode, risk in pooled.items() if _check(study, risk)[0] < level]:
        modes = modes_phrase(differing)
        return f"The groups look different in {modes}, so borrowing may mislead. Compare with the group's own data."
    return ""


def _check(study: Study, risk: Risk) -> tuple[float, str, str]:
    """The log-rank p across the pooled groups, what to make of it, and the failures behind it."""
    rows = [row for row, code in enumerate(study.group_codes) if code in risk.pool]
    groups, failures = (
        [study.groups[row] for row in rows],
        study.failures[rows, study.mode_index(risk.mode)],
    )
    counts = listed(
        (f"{number:.0f} in {group}" for group, number in zip(groups, failures, strict=True)), most=8
    )
    if len(rows) < 2:
        return math.nan, "one group only" if rows else "no data", counts
    p = group_tests(select(study, groups, risk.mode))["log-rank"].p
    if p < _SIGNIFICANT:
        return p, "⚠ groups differ", counts
    return (
        p,
        "too few to tell" if failures.sum() < _FEW_FAILURES or math.isnan(p) else "no difference seen",
        counts,
    )
