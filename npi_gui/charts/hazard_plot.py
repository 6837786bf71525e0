"""Nelson's hazard plot."""

import numpy as np

from core.analyses.hazard_plot import hazard_rows
from core.base.arrays import Floats
from core.methods.classical.hazard import has_log_time, score
from npi_gui.charts.axes import spaced_ticks, time_axis
from npi_gui.charts.chart_inputs import ChartInputs
from npi_gui.drawing.chart import Axis, Chart
from npi_gui.drawing.lines import LineSeries


def hazard_chart(inputs: ChartInputs) -> Chart:
    paper = inputs.settings.paper
    rows = hazard_rows(inputs.case, paper)
    x = time_axis(inputs.case, [one.times for one in rows], has_log_time(paper))
    times = np.geomspace(x.low, x.high, 60) if x.log else np.linspace(x.low, x.high, 60)
    series = [
        LineSeries(
            f"{one.name}, {'least-squares line' if one.line else 'too few failures for a line'}",
            one.style,
            times,
            one.line.score_at(times) if one.line else times * np.nan,
            points=(one.times, one.scores),
        )
        for one in rows
    ]
    return Chart(series, x, _hazard_axis(paper, np.concatenate([one.scores[[0, -1]] for one in rows])))


def _hazard_axis(paper: str, scores: Floats) -> Axis:
    label = "Cumulative hazard"
    if paper == "exponential":
        return Axis("Cumulative hazard", 0.0, float(scores.max()) * 1.1)
    margin = max(0.1 * float(np.ptp(scores)), 0.5)
    low, high = float(scores.min()) - margin, float(scores.max()) + margin
    hazards = np.array([factor * 10.0**power for factor in (1, 5, 2) for power in range(-16, 2)])
    return Axis(label, low, high, ticks=spaced_ticks(hazards, score(paper, hazards), low, high))
