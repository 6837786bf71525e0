"""Tables about one entry of the scenario list, with their captions, for the results panel and the report."""

import math
from dataclasses import replace

import numpy as np

from core.base.errors import InputError, listed
from core.base.number_format import probability_text, range_text, time_text, time_with_unit
from core.base.table import EXACT, Table
from core.data.counting import locate
from core.data.sample import select
from core.methods.classical.group_tests import group_tests
from core.methods.classical.incidence import incidence_table
from core.methods.classical.result import Estimate
from core.methods.next_unit import Scenario
from core.methods.npi.assumptions import modes_phrase
from core.methods.npi.borrowing import borrowing_table
from core.methods.npi.fixes import Fixes, best_fixes_for, fixes_table
from core.methods.npi.next_failure import next_failure_table
from core.methods.npi.sensitivity import sensitivity_table
from core.project.outcome import Shown
from core.project.project import Entry, Project
from core.project.summary import just_after, value_at


def scenario_of(entry: Entry) -> Scenario:
    if not isinstance(entry.question, Scenario):
        raise InputError("This view is for NPI scenarios. Select one in the list.")
    return entry.question


def _captioned(table: Table, caption: str) -> Table:
    return replace(table, notes=(caption, *table.notes))


def _mission(project: Project) -> str:
    return time_with_unit(project.view.mission_time, project.data.time_unit)


def calculation(_: Project, item: Shown) -> Table:
    if isinstance(item.curve, Estimate):
        limits = f" Lower and upper are its {item.range_meaning}." if item.range_meaning else ""
        return replace(item.curve.calculation(), notes=(f"{item.title}: reliability at each time.{limits}",))
    note = f"{item.title}: NPI bounds on reliability between the observed times."
    return replace(item.curve.steps(), notes=(note,))


def next_failure(project: Project, item: Shown) -> Table:
    table = next_failure_table(project.study, scenario_of(item.entry))
    return _captioned(table, f"{item.title}: the probability that each mode is the one that ends it.")


def fixes(project: Project, item: Shown) -> Table:
    table = fixes_table(project.study, scenario_of(item.entry), project.view.mission_time)
    costs = [project.costs.get(mode) for mode in table["mode"]]
    now = value_at(item.curve, project.view.mission_time).describe()
    caption = f"{item.title}: reliability at {_mission(project)} with one mode designed out. As it is: {now}."
    return _captioned(
        replace(table, columns={**table.columns, "cost": costs}, formats={"cost": EXACT}), caption
    )


def budget_fixes(project: Project, item: Shown) -> Fixes | None:
    if project.budget is None:
        return None
    costs = {mode: cost for mode, cost in project.costs.items() if mode in item.outcome.units}
    return best_fixes_for(
        project.study, scenario_of(item.entry), project.view.mission_time, costs, project.budget
    )


def describe_fixes(project: Project, item: Shown, best: Fixes) -> str:
    within = f"within a budget of {time_text(project.budget or 0)}"
    sentences = [f"No fix {within} raises the lower bound."]
    if best.modes:
        sentences = [
            f"Best {within}: design out {modes_phrase(list(best.modes))} at a cost of {time_text(best.cost)}, "
            f"giving {range_text(best.lower, best.upper)}."
        ]
    if removed := scenario_of(item.entry).removed:
        sentences.append(f"That is on top of designing out {modes_phrase(list(removed))}.")
    if unpriced := [mode for mode in item.outcome.units if mode not in project.costs]:
        sentences.append(f"Left out for want of a cost: {modes_phrase(unpriced)}.")
    return " ".join(sentences)


def borrowing(project: Project, item: Shown) -> Table:
    table = borrowing_table(project.study, scenario_of(item.entry), project.view.mission_time)
    return _captioned(
        table,
        f"{item.title}: upper minus lower bound at {_mission(project)}, without and with the other groups. "
        f"The test can speak against borrowing; it never proves it right.{just_after(item.curve, project.view)}",
    )


def assumptions(project: Project, item: Shown) -> Table:
    table = sensitivity_table(project.study, scenario_of(item.entry), project.view.mission_time)
    if not len(table):
        raise InputError("Every cell of the risk matrix holds a failure, so none can be flipped.")
    return _captioned(
        table, f"{item.title}: reliability at {_mission(project)} if one cell of the risk matrix is flipped."
    )


def group_comparison(project: Project, item: Shown | None = None) -> Table:
    """Across the entry's groups if it has several, else across all; for all failures, then mode by mode."""
    study = project.study
    groups = item.entry.question.groups if item and len(item.entry.question.groups) > 1 else study.groups
    if len(groups) < 2:
        raise InputError("There is only one group, so there is nothing to compare.")
    rows = []
    for mode in (None, *(study.modes if len(study.modes) > 1 else ())):
        sample = select(study, groups, mode)
        if sample.failed.any() or mode is None:
            tests = group_tests(sample).values()
            values = [value for test in tests for value in (test.chi_square, test.p)]
            freedom = max(test.degrees_of_freedom for test in tests)
            rows.append(
                ["any mode" if mode is None else f"mode {mode}", sample.rows.failures, freedom, *values]
            )
    names = [
        "failure by",
        "failures",
        "degrees of freedom",
        "log-rank χ²",
        "log-rank p",
        "Wilcoxon χ²",
        "Wilcoxon p",
    ]
    caption = (
        f"Do {listed(groups, most=6)} differ? A small p says so; with few failures a large p says little."
    )
    return Table.from_rows(names, rows, [caption])


def incidence(project: Project, item: Shown) -> Table:
    groups = item.entry.question.groups
    table = incidence_table(project.study, groups)
    place, exact = locate(np.asarray(table["time"]), project.view.mission_time)
    known = exact or place + 1 < len(table) or table["reliability"][-1] == 0
    shares = {name: table[name][int(place)] if known else math.nan for name in list(table.columns)[2:]}
    largest = [
        f"{probability_text(shares[name])} by {name}"
        for name in sorted(shares, key=lambda name: -shares[name])
    ]
    at = f" At {_mission(project)}: {listed(largest, most=4)}." if known else ""
    return _captioned(
        table, f"The share of {listed(groups) or 'all'} units ended by each mode (Aalen-Johansen).{at}"
    )
