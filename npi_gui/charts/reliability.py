"""The main chart: every visible scenario's band."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from core.base.arrays import Floats
from core.base.errors import InputError
from core.data.counting import RiskTable, locate
from core.data.sample import Sample, select
from core.methods.classical.result import Estimate
from core.methods.npi.band import Band
from core.project.outcome import Shown
from core.project.project import Project, View, groups_behind
from core.project.summary import value_at
from npi_gui.charts.axes import probability_axis, time_axis
from npi_gui.drawing.chart import Axis, Chart, empty_chart
from npi_gui.drawing.steps import Steps, StepSeries


def reliability_chart(project: Project, shown: Sequence[Shown]) -> Chart:
    if not shown:
        return empty_chart(nothing_shown(project))
    view = project.view
    series = [
        _estimate_series(item, item.curve, view)
        if isinstance(item.curve, Estimate)
        else _band_series(item, item.curve, view)
        for item in shown
    ]
    marks = [one.ticks[0] for one in series if one.ticks is not None]
    x = time_axis(project, [*(item.curve.times for item in shown), *marks, np.array([view.mission_time])])
    return Chart(
        series,
        x,
        _probability_range(shown, view),
        view.mission_time,
        at_risk=[_at_risk(project, item) for item in shown],
    )


def nothing_shown(project: Project) -> str:
    if not len(project.data):
        return "Open a file, or type or paste failure data into the table."
    return "Tick a scenario, or see in the list why it cannot be drawn."


def _at_risk(project: Project, item: Shown) -> Callable[[Floats], Floats]:
    @cache
    def counts() -> RiskTable:
        try:
            return select(project.study, groups_behind(project.study, item.entry.question), None).counts
        except InputError:  # a mode that no group informs
            return Sample(project.data.take(slice(0))).counts

    def at_risk(times: Floats) -> Floats:
        places, exact = locate(counts().times, times)
        return np.append(counts().at_risk, 0)[places + ~exact]

    return at_risk


def _probability_range(shown: Sequence[Shown], view: View) -> Axis:
    """All of 0 to 1, unless every curve stays near 1, as with few failures among many units."""
    lowest = 1.0
    for item in shown:
        curve = item.curve
        if isinstance(curve, Estimate):
            lowest = min(lowest, curve.reliability[-1], np.fmin.reduce(curve.lower, initial=1.0))
        else:  # the lower bound ends at 0 whatever the data, so its last tenth may leave the plot
            lowest = min(
                lowest,
                curve.upper[-1],
                curve.lower_at[np.searchsorted(curve.times, 0.9 * curve.times[-1], "right") - 1],
            )
        lowest = np.fmin(lowest, value_at(curve, view.mission_time).lower)
    span = 1.0 if lowest < 0.75 or lowest == 1 else float(f"{1.3 * (1 - lowest):.1g}")
    span = span if span >= 1 - lowest else 1.5 * span
    return (
        probability_axis("Unreliability", 0, span)
        if view.unreliability
        else probability_axis("Reliability", 1 - span, 1)
    )


def _steps(times: Floats, lower: Floats, upper: Floats, view: View) -> Steps:
    return Steps(times, 1 - upper, 1 - lower) if view.unreliability else Steps(times, lower, upper)


def _band_series(item: Shown, band: Band, view: View) -> StepSeries:
    return StepSeries(item.title, item.entry.colour, _steps(band.times, band.lower_after, band.upper, view))


def _estimate_series(item: Shown, estimate: Estimate, view: View) -> StepSeries:
    times, after = estimate.times, estimate.after
    curve = _steps(times, after.least, after.most, view)
    if not estimate.holds[-1]:  # the curve ends with the data; a step of no length shows a last failure
        least, most = (
            np.append(v[:-1], [estimate.reliability[-1], np.nan]) for v in (after.least, after.most)
        )
        curve = _steps(np.append(times, times[-1]), least, most, view)
    dots = dot_limits = ticks = None
    # Values that hold at one time only, as at inspections, have no step to show them.
    alone = np.flatnonzero(~estimate.holds[:-1]) + 1
    if len(alone):
        points = _steps(times[alone], estimate.reliability[alone], estimate.reliability[alone], view)
        limits = _steps(times[alone], estimate.lower[alone], estimate.upper[alone], view)
        dots, dot_limits = (points.times, points.lower), (limits.lower, limits.upper)
    if view.suspension_marks:
        suspended, height = estimate.suspensions
        ticks = suspended, 1 - height if view.unreliability else height
    band = _steps(times, after.lower, after.upper, view) if item.range_meaning else None
    label = f"{item.title} ({item.short_range_meaning})" if item.range_meaning else item.title
    return StepSeries(label, item.entry.colour, band, curve, dots, dot_limits, ticks)
