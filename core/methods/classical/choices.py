"""Changing one setting of an estimator so that the others still suit it."""

from dataclasses import replace

import numpy as np

from core.base.labels import label_key
from core.data.life_data import LifeData
from core.methods.classical.actuarial import inspection_times
from core.methods.classical.estimator import BAND_INTERVALS, METHODS, Estimator


def with_method(estimator: Estimator, method: str, data: LifeData) -> Estimator:
    """The estimator with this method, a width if it needs one, and only limits that the method has."""
    changed = replace(estimator, method=method)
    if changed.width is None and needs_width(changed, data):
        changed = replace(changed, width=_suggested_width(_rows_used(changed, data)))
    is_offered = changed.interval in METHODS[method].intervals
    return with_interval(changed, changed.interval if is_offered else Estimator.interval)


def with_interval(estimator: Estimator, interval: str) -> Estimator:
    """The estimator with this kind of limits, which become pointwise if they have no simultaneous band."""
    changed = replace(estimator, interval=interval)
    return replace(changed, simultaneous=changed.simultaneous and allows_band(changed))


def allows_band(estimator: Estimator) -> bool:
    """Whether the method and the kind of limits have a simultaneous band. No method counts as Kaplan-Meier."""
    return METHODS[estimator.method or "km"].has_band and estimator.interval in BAND_INTERVALS


def needs_width(estimator: Estimator, data: LifeData) -> bool:
    """True for an actuarial method on rows that have no inspection intervals of their own to use."""
    is_actuarial = (estimator.method or "").startswith("actuarial")
    return is_actuarial and inspection_times(_rows_used(estimator, data)) is None


def _rows_used(estimator: Estimator, data: LifeData) -> LifeData:
    """The rows of the estimator's groups. Unknown groups are passed over: the estimate reports them."""
    wanted = {label_key(group) for group in estimator.groups}
    codes = [code for code, group in enumerate(data.group_labels) if label_key(group) in wanted]
    return data.take(np.isin(data.group, codes)) if codes else data


def _suggested_width(rows: LifeData) -> float:
    """The longest failure interval, or else about a third of the median time."""
    if rows.has_intervals:
        return float(f"{(rows.end - rows.time).max():.12g}")
    times = rows.time[rows.time > 0]
    return float(f"{np.median(times) / 3:.1g}") if len(times) else 1.0
