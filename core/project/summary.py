"""What each scenario says at the mission time."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from core.base.errors import listed
from core.base.number_format import probability_texts, range_text, time_text, time_with_unit
from core.base.table import Table
from core.entries.life import life_at, verdict_at
from core.methods.classical.result import Estimate, EstimateValues
from core.methods.next_unit import Scenario
from core.methods.npi.assumptions import modes_phrase
from core.project.outcome import Curve, Shown
from core.project.project import Project, View

_NOT_REACHED = "not reached"


class Value(NamedTuple):
    """A curve at one time. For an estimate, `least` and `most` are equal where it is defined."""

    lower: float
    upper: float
    least: float = math.nan
    most: float = math.nan

    @property
    def estimate(self) -> float:
        return self.least if self.least == self.most else math.nan

    @property
    def estimate_text(self) -> str:
        return probability_texts(self.estimate, self.lower, self.upper)[0]

    def describe(self) -> str:
        limits = "" if math.isnan(self.lower) else range_text(self.lower, self.upper)
        if math.isnan(self.least):
            return limits
        if math.isnan(self.estimate):
            return f"somewhere from {range_text(self.least, self.most)}"
        return self.estimate_text + (f" ({limits})" if limits else "")


def value_at(curve: Curve, time: float, unreliability: bool = False) -> Value:
    found = curve.at(time)
    value = Value(float(found.lower), float(found.upper))
    if isinstance(found, EstimateValues):
        value = value._replace(least=float(found.least), most=float(found.most))
    return (
        Value(1 - value.upper, 1 - value.lower, 1 - value.most, 1 - value.least) if unreliability else value
    )


def summary_table(shown: Sequence[Shown], view: View, for_export: bool = False) -> Table:
    """On screen a life is one cell of text; for export it is two numbers, and the settings are spelt out."""
    values = [value_at(item.curve, view.mission_time, view.unreliability) for item in shown]
    estimates = any(isinstance(item.curve, Estimate) for item in shown)
    columns: dict[str, list[Any]] = {"scenario": [item.title for item in shown]}
    if for_export:
        quantity = "unreliability" if view.unreliability else "reliability"
        columns |= {"time": [view.mission_time] * len(shown), "quantity": [quantity] * len(shown)}
    if estimates:
        columns["estimate"] = [value.estimate for value in values]
    columns |= {"lower": [value.lower for value in values], "upper": [value.upper for value in values]}
    if estimates or for_export:
        columns["limits"] = [item.range_meaning if for_export else item.short_range_meaning for item in shown]
    if view.target is not None:
        bound = f"≤ {1 - view.target:.10g}" if view.unreliability else f"≥ {view.target:.10g}"
        columns[f"target {view.target:.10g}" if for_export else f"target {bound}"] = [
            verdict_at(item.curve, view.mission_time, view.target) for item in shown
        ]
    lives = {"B10": 0.9, "median": 0.5} | (
        {f"B{view.b_life:.10g}": 1 - view.b_life / 100} if view.b_life else {}
    )
    for name, reliability in lives.items():
        ranges = [life_at(item.curve, reliability) for item in shown]
        if for_export:
            for side, word in enumerate(("from", "to")):
                columns[f"{name} {word}"] = [_NOT_REACHED if math.isinf(r[side]) else r[side] for r in ranges]
        else:
            columns[name] = [_life_text(*times) for times in ranges]
    return Table(columns)


def _life_text(earliest: float, latest: float) -> str:
    first, last = (
        _NOT_REACHED if math.isinf(t) else time_text(float(f"{t:.6g}")) for t in (earliest, latest)
    )
    return first if first == last else f"≥ {first}" if last == _NOT_REACHED else f"{first} – {last}"


def summary_caption(project: Project) -> str:
    view = project.view
    quantity = "Unreliability" if view.unreliability else "Reliability"
    return (
        f"{quantity} at {time_with_unit(view.mission_time, project.data.time_unit)}. B10 and the median are the times "
        "at which reliability falls to 0.9 and 0.5: a range for an NPI band, and without limits for an estimate."
    )


def headline(project: Project, item: Shown) -> str:
    view, question = project.view, item.entry.question
    when = time_with_unit(view.mission_time, project.data.time_unit)
    value = value_at(item.curve, view.mission_time, view.unreliability)
    if isinstance(question, Scenario):
        verb = "has failed" if view.unreliability else "survives"
        answer = f"At {when} {_next_unit(question)} {verb} with probability {value.describe()}."
        return answer + just_after(item.curve, view)
    quantity = "unreliability" if view.unreliability else "reliability"
    if math.isnan(value.estimate):
        return f"{item.title}: at {when} the estimate is not defined. The data place {quantity} {value.describe()}."
    limits = (
        ""
        if math.isnan(value.lower)
        else f", with {item.range_meaning} {range_text(value.lower, value.upper)}"
    )
    return f"{item.title}: {quantity} at {when} is {value.estimate_text}{limits}."


def just_after(curve: Curve, view: View) -> str:
    """At an observed time an NPI band is narrower than on either side, which could pass for precision."""
    if isinstance(curve, Estimate):
        return ""
    at, after = (
        value_at(curve, t, view.unreliability) for t in (view.mission_time, view.mission_time * (1 + 1e-9))
    )
    differs = at.describe() != after.describe()
    return (
        f" A unit failed or was suspended at exactly that time; just after it, {after.describe()}."
        if differs
        else ""
    )


def _next_unit(scenario: Scenario) -> str:
    unit = f"the next {listed(scenario.groups, 'or', 3)} unit" if scenario.groups else "the next unit"
    conditions = [f"at risk from mode {scenario.mode} only"] if scenario.mode is not None else []
    for word, modes in (("without", scenario.removed), ("with new", scenario.added)):
        if modes:
            conditions.append(f"{word} {modes_phrase(list(modes))}")
    if scenario.data == "own":
        conditions.append("judged by its own group alone")
    return f"{unit}, {listed(conditions)}," if conditions else unit
