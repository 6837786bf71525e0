"""A scenario's assumptions in plain words."""

from core.base.errors import listed
from core.base.labels import natural_order
from core.data.risk_matrix import Study
from core.methods.next_unit import RiskPlan, Scenario, plan_risks

_DATA_SENTENCES = {
    "matrix": "Each mode borrows data from the groups marked for it.",
    "observed": "Each mode uses data from the groups where it was observed.",
    "own": "Only the group's own units are used.",
}


def modes_phrase(modes: set[str] | list[str]) -> str:
    return f"mode{'s' if len(modes) > 1 else ''} {listed(natural_order(modes))}"


def describe_scenario(study: Study, scenario: Scenario) -> str:
    plan = plan_risks(study, scenario)
    several = len(study.groups) > 1
    certain = {risk.mode for risks in plan.risks for risk in risks if risk.certain}
    if len(plan.groups) > 1:
        how = (
            "taking the worst and the best of them" if plan.envelope else "weighted by their numbers of units"
        )
        sentences = [
            f"The next unit is from {listed(plan.groups, 'or')}, {how}.",
            f"It is at risk from those of {modes_phrase(plan.modes)} that act in its group.",
        ]
        if scenario.unsure:
            sentences.append("Marked modes that its group has not shown may or may not act.")
    else:
        unit = f"The next {plan.groups[0]} unit" if several and plan.groups[0] else "The next unit"
        only = " only" if scenario.mode is not None else ""
        clauses = [f"is at risk from {modes_phrase(certain)}{only}"] if certain else []
        if doubtful := plan.modes - certain:
            clauses.append(f"may or may not be at risk from {modes_phrase(doubtful)}")
        sentences = [f"{unit} {', and '.join(clauses)}."]
    for label, modes in (("Designed out", scenario.removed), ("New to it", scenario.added)):
        if modes:
            sentences.append(f"{label}: {modes_phrase(list(modes))}.")
    if several and scenario.data == "matrix" and study.marked.all():
        sentences.append("Every mode is marked in every group, so all groups share their data.")
    elif several:
        sentences.append(_DATA_SENTENCES[scenario.data])
    return " ".join(sentences)


def units_by_mode(study: Study, plan: RiskPlan) -> dict[str, int]:
    """How many units inform each of the next unit's modes."""
    pools: dict[str, set[int]] = {}
    for risk in {risk for risks in plan.risks for risk in risks}:
        pools.setdefault(risk.mode, set()).update(risk.pool)
    size = dict(zip(study.group_codes, study.units.tolist(), strict=True))
    return {mode: int(sum(size[code] for code in pools[mode])) for mode in study.modes if mode in pools}


def scenario_notices(units: dict[str, int]) -> tuple[str, ...]:
    if empty := [mode for mode, number in units.items() if number == 0]:
        return (
            f"No unit informs {modes_phrase(empty)}, so nothing speaks for survival. "
            "Mark a group that was exposed to it, and borrow from that group.",
        )
    return ()
