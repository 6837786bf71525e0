"""Life tables on intervals (a, b] of one width."""

import numpy as np

from core.base.arrays import sum_by
from core.base.errors import InputError
from core.base.number_format import time_text
from core.data.counting import TIME_NOISE, RiskTable, total_from
from core.data.sample import Sample
from core.methods.classical.product_limit import conditional_survival, product_limit
from core.methods.classical.result import Estimate, holds_to_last_time, undefined

MAX_INTERVALS = 100_000


def actuarial(sample: Sample, method: str, width: float | None) -> Estimate:
    """Suspended units are at risk for all of their interval (Geurts), or for half of it."""
    rows, last = sample.rows, float(sample.last_seen.max())
    if width is None:
        raise InputError("An actuarial table needs the width of its intervals. Give one (--width).")
    if last > width * MAX_INTERVALS:
        raise InputError(f"A width of {width:g} makes over {MAX_INTERVALS:,} intervals. Choose a larger one.")
    interval = np.maximum(np.ceil(sample.last_seen / width * (1 - TIME_NOISE)), 1).astype(np.intp)
    straddles = (rows.end > 0) & (rows.time * (1 + TIME_NOISE) < (interval - 1) * width)
    if straddles.any():
        row = int(np.argmax(straddles))
        raise InputError(
            f"The failure interval from {time_text(rows.time[row])} to {time_text(rows.end[row])} does not fit in one "
            f"actuarial interval of width {width:g}. Choose another width, or the Turnbull estimate."
        )
    size = int(interval.max()) + 1
    failed, suspended = (
        sum_by(interval, rows.count * which, size) for which in (sample.failed, ~sample.failed)
    )
    entering = total_from(failed + suspended)
    at_risk = entering - suspended / 2 if method == "actuarial-half" else entering
    reliability, se = product_limit(at_risk, failed)
    holds = holds_to_last_time(reliability)
    holds[:-1] = failed[1:] == 0
    times = np.array([float(f"{number * width:.15g}") for number in range(size)])
    return Estimate(
        method,
        times,
        reliability,
        holds,
        se,
        undefined(size),
        undefined(size),
        counts=lambda: RiskTable(times, at_risk, failed, failed + suspended),
        working=lambda: {"conditional": conditional_survival(at_risk, failed)},
        suspension_times=np.zeros(0),
    )
