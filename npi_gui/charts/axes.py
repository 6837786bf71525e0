"""The axes that the charts share."""

import math
from collections.abc import Iterable

import numpy as np

from core.base.arrays import Floats
from core.project.project import Project
from npi_gui.drawing.chart import Axis


def time_axis(project: Project, ordered_times: Iterable[Floats], log: bool | None = None) -> Axis:
    """Reaches past the last of the times, so that the tail shows."""
    log = project.view.log_time if log is None else log
    spans = [
        (times[np.searchsorted(times, 0, "right")], times[-1])
        for times in ordered_times
        if len(times) and times[-1] > 0
    ]
    first = float(min((span[0] for span in spans), default=1.0))
    last = float(max((span[1] for span in spans), default=1.0))
    label = project.data.time_unit or "Time"
    if log:
        return padded_log_axis(label, first, last)
    return Axis(label, 0.0, last * 1.08)


def padded_log_axis(label: str, low: float, high: float) -> Axis:
    margin = 10 ** max(0.06 * (math.log10(high) - math.log10(low)), 0.1)
    return Axis(label, low / margin, high * margin, log=True)


def probability_axis(label: str, low: float = 0.0, high: float = 1.0) -> Axis:
    margin = 0.025 * (high - low)
    return Axis(label, low - margin, high + margin, extent=(-0.025, 1.025))
