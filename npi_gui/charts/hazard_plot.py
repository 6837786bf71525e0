"""Nelson's hazard plot of the rows behind each visible entry."""

import numpy as np

from core.base.arrays import Floats
from core.base.errors import InputError, listed
from core.data.sample import select
from core.methods.classical.hazard import (
    PAPERS,
    describe_parameters,
    fit_line,
    has_log_time,
    hazard_points,
    score,
)
from core.project.project import Entry, Project, groups_behind
from npi_gui.charts.axes import time_axis
from npi_gui.charts.reliability import nothing_shown
from npi_gui.drawing.chart import Axis, Chart, empty_chart
from npi_gui.drawing.points import PointSeries


def hazard_chart(project: Project) -> Chart:
    paper, series, reason = project.view.hazard_paper, [], nothing_shown(project)
    sources: dict[tuple[tuple[str, ...], str | None], Entry] = {}
    for entry in sorted(project.entries, key=lambda entry: getattr(entry.question, "method", "") != "hazard"):
        if entry.visible and len(project.data):
            sources.setdefault((tuple(entry.question.groups), entry.question.mode), entry)
    for entry in sources.values():
        try:
            series.append(_series(project, entry, paper))
        except InputError as error:
            reason = str(error)
    if not series:
        return empty_chart(reason)
    x = time_axis(project, [one.x for one in series], log=has_log_time(paper))
    return Chart(series, x, _hazard_axis(paper, np.concatenate([one.y[[0, -1]] for one in series])))


def _series(project: Project, entry: Entry, paper: str) -> PointSeries:
    study, question = project.study, entry.question
    groups = groups_behind(study, question)
    sample = select(study, groups, question.mode)
    time, scores = hazard_points(sample.counts, paper)
    if reason := sample.unsuitable("hazard") or (
        not len(time) and "log paper cannot show failures at time 0"
    ):
        raise InputError(f"There is no hazard plot: {reason}.")
    rows = listed(groups, most=3) if 0 < len(groups) < len(study.groups) else "All units"
    rows += "" if question.mode is None else f", mode {question.mode}"
    line = fit_line(paper, time, scores)
    fitted = (
        f"{PAPERS[paper]} {describe_parameters(line.parameters)}" if line else "too few failures for a line"
    )
    return PointSeries(f"{rows}: {fitted}", entry.colour, time, scores, line.score_at if line else None)


def _hazard_axis(paper: str, scores: Floats) -> Axis:
    label = f"Cumulative hazard ({PAPERS[paper]} paper)"
    if paper == "exponential":
        return Axis("Cumulative hazard", 0.0, float(scores.max()) * 1.1)
    margin = max(0.1 * float(np.ptp(scores)), 0.5)
    low, high = float(scores.min()) - margin, float(scores.max()) + margin
    ticks: list[tuple[float, str]] = []
    hazards = np.array([factor * 10.0**power for power in range(-16, 2) for factor in (1, 2, 5)])
    for factors in (hazards[::3], hazards):  # whole decades first, then what fits between them
        for hazard, place in zip(factors.tolist(), score(paper, factors).tolist(), strict=True):
            if low <= place <= high and all(abs(place - taken) > (high - low) / 11 for taken, _ in ticks):
                ticks.append((place, f"{hazard:g}"))
    return Axis(label, low, high, ticks=tuple(ticks))
