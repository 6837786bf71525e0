"""Charts of one entry, mode by mode."""

import numpy as np

from core.base.errors import listed
from core.base.number_format import capitalised
from core.methods.classical.incidence import incidence_table
from core.methods.npi.next_failure import next_failure_table
from core.project.project import Project
from core.project.result_tables import scenario_of
from npi_gui.charts.axes import probability_axis, time_axis
from npi_gui.charts.reliability import nothing_shown
from npi_gui.drawing.bars import BarSeries
from npi_gui.drawing.chart import Axis, Chart, empty_chart
from npi_gui.drawing.steps import Steps, StepSeries

_MOST_BARS = 20
_MOST_CURVES = 8


def _largest(values: list[float], most: int) -> list[int]:
    return sorted(np.argsort(values, kind="stable")[::-1][:most].tolist())


def next_failure_chart(project: Project, place: int) -> Chart:
    if not project.entries:
        return empty_chart(nothing_shown(project))
    entry = project.entries[place]
    table = next_failure_table(project.study, scenario_of(entry))
    rows = _largest(list(table["upper"]), _MOST_BARS)
    bars = BarSeries(
        project.titles[place],
        entry.colour,
        np.asarray(table["lower"])[rows],
        np.asarray(table["upper"])[rows],
    )
    label = "Failure mode" if len(rows) == len(table) else f"The likeliest {len(rows)} of {len(table)} modes"
    ticks = tuple((float(-height), table["mode"][row]) for height, row in enumerate(rows))
    x = Axis("Lower to upper probability that the mode ends the next unit", 0.0, 1.0)
    return Chart([bars], x, Axis(label, 0.4 - len(rows), 0.6, ticks=ticks))


def incidence_chart(project: Project, place: int) -> Chart:
    groups = project.entries[place].question.groups if project.entries else ()
    table = incidence_table(project.study, groups)
    times, names = np.asarray(table["time"]), list(table.columns)[2:]
    drawn = [names[index] for index in _largest([table[name][-1] for name in names], _MOST_CURVES)]
    ends_with_the_data = table["reliability"][-1] > 0
    series = []
    for style, name in enumerate(drawn):
        # A last step of no length shows a failure at the last time.
        x = np.append(times, times[-1]) if ends_with_the_data else times
        y = np.append(table[name], np.nan) if ends_with_the_data else np.asarray(table[name])
        series.append(StepSeries(capitalised(name), style, curve=Steps(x, y, y)))
    label = f"Cumulative incidence, {listed(groups, most=3) or 'all units'}"
    label += "" if len(drawn) == len(names) else f" (largest {len(drawn)} of {len(names)} modes)"
    highest = min(1.0, 1.1 * max(table[name][-1] for name in drawn)) or 1.0
    return Chart(series, time_axis(project, [times]), probability_axis(label, 0, highest))
