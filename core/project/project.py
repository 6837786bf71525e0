"""Everything the user has made, as one immutable value."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from core.base.errors import InputError, listed
from core.base.size_limits import MAX_TIME
from core.data.life_data import LifeData
from core.data.risk_matrix import RiskMatrix, Study, make_study
from core.data.sample import Sample
from core.methods.classical.estimator import METHODS, Estimator
from core.methods.classical.hazard import PAPERS
from core.methods.next_unit import Scenario

Question = Scenario | Estimator
LegendPlace = Literal["below", "right", "inside", "none"]
FIGURE_RANGES = {"width_mm": (30, 1000), "height_mm": (30, 1000), "dpi": (50, 2400), "font_size": (4, 36)}


@dataclass(frozen=True)
class Entry:
    """A row of the scenario list. An empty name follows the question, so a legend never outlives its truth."""

    question: Question
    name: str = ""
    colour: int = 0
    visible: bool = True


@dataclass(frozen=True)
class View:
    mission_time: float = 1.0
    unreliability: bool = False
    log_time: bool = False
    suspension_marks: bool = True
    hazard_paper: str = "weibull"
    target: float | None = None
    b_life: float | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.mission_time <= MAX_TIME:
            raise InputError(f"The mission time must be from 0 to {MAX_TIME:g}.")
        if self.hazard_paper not in PAPERS:
            raise InputError(f"The hazard paper must be {listed(PAPERS, 'or')}.")
        if self.target is not None and not 0 < self.target < 1:
            raise InputError("The reliability target must lie between 0 and 1, such as 0.9.")
        if self.b_life is not None and not 0 < self.b_life < 100:
            raise InputError("The B-life must be a percentage between 0 and 100, such as 5.")


@dataclass(frozen=True)
class FigureSettings:
    """Empty texts and None limits follow the plot."""

    width_mm: float = 170.0
    height_mm: float = 105.0
    inches: bool = False
    dpi: int = 300
    font_size: float = 9.0
    title: str = ""
    x_label: str = ""
    y_label: str = ""
    x_min: float | None = None
    x_max: float | None = None
    y_min: float | None = None
    y_max: float | None = None
    legend: LegendPlace = "below"
    greyscale: bool = False
    at_risk_table: bool = False

    def __post_init__(self) -> None:
        for name, (low, high) in FIGURE_RANGES.items():
            if not low <= getattr(self, name) <= high:
                words = name.replace("_mm", " in mm").replace("_", " ")
                raise InputError(f"The figure's {words} must be from {low} to {high}.")

    def with_texts_of(self, other: FigureSettings) -> FigureSettings:
        """This size and style, with the other's title, labels and ranges, which belong to one plot."""
        names = ("title", "x_label", "y_label", "x_min", "x_max", "y_min", "y_max")
        return replace(self, **{name: getattr(other, name) for name in names})


@dataclass(frozen=True)
class Project:
    data: LifeData
    matrix: RiskMatrix = field(default_factory=RiskMatrix)
    entries: tuple[Entry, ...] = ()
    view: View = field(default_factory=View)
    figure: FigureSettings = field(default_factory=FigureSettings)
    costs: Mapping[str, float] = field(default_factory=dict)
    budget: float | None = None

    @cached_property
    def study(self) -> Study:
        return make_study(self.data, self.matrix)

    def changed(self, **changes: Any) -> Project:
        """Like `replace`, but keeps the study, and so the results, where they still hold."""
        project = replace(self, **changes)
        if project.data is self.data and project.matrix is self.matrix:
            project.__dict__["study"] = self.study
        return project

    @cached_property
    def titles(self) -> tuple[str, ...]:
        """A distinct title for each entry."""
        titles: list[str] = []
        for entry in self.entries:
            title = base = entry.name or _title(entry.question, self.data)
            number = 1
            while title in titles:
                number += 1
                title = f"{base} ({number})"
            titles.append(title)
        return tuple(titles)


def _title(question: Question, data: LifeData) -> str:
    groups = listed(question.groups, "or", most=3) if len(data.groups) > 1 else ""
    if isinstance(question, Estimator):
        method = METHODS[question.method or "km"].title if question.method else "Estimate"
        if question.method == "km" and data.has_intervals:
            method = "Pooled inspection"
        rows = listed(question.groups, most=3) if groups else ""
        return ", ".join(filter(None, [method, rows, question.mode and f"mode {question.mode}"]))
    parts = [f"Next {groups} unit" if groups else "Next unit"]
    if question.mode is not None:
        parts = [*parts, f"mode {question.mode} only"] if groups else [f"Mode {question.mode} only"]
    if len(question.groups) > 1 and question.envelope:
        parts.append("envelope")
    if question.removed:
        parts.append(f"without {listed(question.removed, most=3)}")
    if question.added:
        parts.append(f"with {listed(question.added, most=3)}")
    if question.unsure:
        parts.append("unsure")
    if question.data != "matrix":
        parts.append("own data" if question.data == "own" else "observed only")
    return ", ".join(parts)


def groups_behind(study: Study, question: Question) -> Sequence[str]:
    """The groups whose units an entry is about; none means all. For one mode alone, those that inform it."""
    if isinstance(question, Estimator) or question.mode is None or question.groups:
        return question.groups
    informs = study.observed if question.data == "observed" else study.marked
    rows = np.flatnonzero(informs[:, study.mode_index(question.mode)])
    if not len(rows):
        raise InputError(f"No group is marked for mode {question.mode}.")
    return [study.groups[row] for row in rows]


def first_group(data: LifeData) -> tuple[str, ...]:
    """The largest group, or none where there is no choice."""
    return (data.group_labels[int(np.argmax(data.tally.sum(axis=1)))],) if len(data.groups) > 1 else ()


def first_question(data: LifeData) -> Question:
    """What to show for new data."""
    if data.has_intervals or data.has_late_entry or data.has_right_truncation:
        return Estimator(method=Sample(data).default_method)
    return Scenario(groups=first_group(data))


def typical_time(data: LifeData) -> float:
    """A round time inside the data, for the first mission time.

    Not an observed one if NPI applies: there the band is narrower than on either side.
    """
    times = np.maximum(data.time, data.end)
    if not times.any():
        return 1.0
    middle = float(np.median(times[times > 0][:: len(times) // 50_000 + 1]))
    unit = 10.0 ** np.floor(np.log10(middle))
    for step in unit / np.array([1, 2, 10, 20, 100, 200, 1000, 2000]):
        for away in (0, -1, 1):
            time = float(f"{(round(middle / step) + away) * step:.6g}")
            if 0 < time <= times.max() and (data.has_intervals or not (times == time).any()):
                return time
    return middle


def new_project(data: LifeData | None = None) -> Project:
    data = LifeData.from_arrays([]) if data is None else data
    return Project(data, entries=(Entry(first_question(data)),), view=View(typical_time(data)))
