"""Every row of the table against time, group by group."""

from dataclasses import replace

import numpy as np

from core.base.arrays import Bools
from core.base.labels import UNNAMED_GROUP
from npi_gui.charts.axes import time_axis
from npi_gui.charts.chart_inputs import ChartInputs
from npi_gui.drawing.chart import Axis, Chart
from npi_gui.drawing.lifelines import Ending, Lifelines

MOST_ROWS = 600
_MOST_GROUP_NAMES = 12


def failure_pattern_chart(inputs: ChartInputs) -> Chart:
    study = inputs.case.study
    data = study.data
    rank = np.zeros(len(data.group_labels), int)
    rank[list(study.group_codes)] = np.arange(len(study.groups))
    order = np.lexsort((np.maximum(data.time, data.end), rank[data.group]))
    rows = data.take(order[np.linspace(0, len(data) - 1, min(len(data), MOST_ROWS), dtype=int)])
    group, end = rank[rows.group], np.maximum(rows.time, rows.end)
    y = -(np.arange(len(rows)) + max(1.0, len(rows) / 40) * np.cumsum(np.diff(group, prepend=group[0]) != 0))
    modes = rows.row_modes() if len(data.modes) > 1 else [""] * len(rows)
    notes = np.array(
        [
            f"{mode} {f'({n} units)' if n > 1 else ''}".strip()
            for mode, n in zip(modes, rows.count, strict=True)
        ]
    )
    endings: dict[Ending, Bools] = {
        "Failed": (rows.mode >= 0) & (rows.end == 0),
        "Failed in this interval": rows.end > 0,
        "Suspended": rows.mode < 0,
    }
    series = [
        Lifelines(
            label,
            y[which],
            rows.entry[which],
            np.maximum(rows.time, rows.entry)[which],
            end[which],
            notes[which].tolist(),
        )
        for label, which in endings.items()
        if which.any()
    ]
    present = np.unique(group)
    named = (
        present[:: -(-len(present) // _MOST_GROUP_NAMES)] if data.groups != (UNNAMED_GROUP,) else present[:0]
    )
    ticks = tuple((float(y[group == place].mean()), study.groups[place]) for place in named)
    label = "Units" if len(rows) == len(data) else f"An even sample of {len(rows)} of the {len(data):,} rows"
    x = time_axis(inputs.case, [np.sort(end)], inputs.view.log_time)
    margin = max(1.0, len(rows) / 50)
    return Chart(
        series,
        replace(x, high=x.high * (1.12 if any(notes) else 1)),
        Axis(label, y[-1] - margin, margin, ticks=ticks),
    )
