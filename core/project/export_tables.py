"""The data and the curves as tables for export."""

from collections.abc import Sequence

import numpy as np

from core.base.arrays import Array
from core.base.labels import UNNAMED_GROUP
from core.base.table import Column, Table
from core.data.life_data import LifeData
from core.methods.classical.result import Estimate
from core.project.outcome import Shown


def data_table(data: LifeData) -> Table:
    """A table that the reader turns back into the same data."""
    unit = f" ({data.time_unit})" if data.time_unit else ""
    failed = data.mode >= 0
    columns: dict[str, Array] = {f"time{unit}": data.time}
    if data.has_intervals:
        end = np.where(failed, np.maximum(data.time, data.end), np.nan)
        columns = {f"start{unit}": data.time, f"end{unit}": end}
    columns |= {"status": np.where(failed, "F", "S"), "mode": data.row_modes()}
    if data.groups != (UNNAMED_GROUP,):
        columns["group"] = data.row_groups()
    columns["count"] = data.count
    if data.has_late_entry:
        columns["entry"] = data.entry
    if data.has_right_truncation:
        columns["right truncation"] = np.where(np.isfinite(data.limit), data.limit, np.nan)
    return Table(columns)


def steps_table(shown: Sequence[Shown], unreliability: bool) -> Table:
    """Every step of these curves, one below the other, as the plot shows them."""
    parts = []
    for item in shown:
        steps = (
            _estimate_steps(item.curve)
            if isinstance(item.curve, Estimate)
            else dict(item.curve.steps().columns)
        )
        if unreliability:
            opposite = {"lower": "upper", "upper": "lower", "estimate": "estimate"}
            steps |= {name: 1 - np.asarray(steps[other]) for name, other in opposite.items() if name in steps}
        quantity = "unreliability" if unreliability else "reliability"
        labels = {"scenario": item.title, "quantity": quantity, "limits": item.range_meaning}
        parts.append(
            steps | {name: np.full(len(steps["from"]), text, object) for name, text in labels.items()}
        )
    order = ("scenario", "from", "to", "lower", "upper", "estimate", "se", "quantity", "limits")
    return Table(
        {
            name: np.concatenate([part.get(name, np.full(len(part["from"]), np.nan)) for part in parts])
            for name in order
            if any(name in part for part in parts)
        }
    )


def _estimate_steps(estimate: Estimate) -> dict[str, Column]:
    """Stretches between times, and a row with from = to where the value at a time is its own."""
    at = np.array([estimate.reliability, estimate.se, estimate.lower, estimate.upper])
    after = np.array(
        [estimate.after.reliability, estimate.after.se, estimate.after.lower, estimate.after.upper]
    )
    values = np.stack([at, after], axis=2).reshape(4, -1)
    same = ((values[:, 1:] == values[:, :-1]) | (np.isnan(values[:, 1:]) & np.isnan(values[:, :-1]))).all(
        axis=0
    )
    firsts = np.flatnonzero(np.append(True, ~same))
    edges = np.append(np.repeat(estimate.times, 2), np.inf)
    columns = dict(zip(("estimate", "se", "lower", "upper"), values[:, firsts], strict=True))
    return {"from": edges[firsts], "to": edges[np.append(firsts[1:], len(edges) - 1)], **columns}
