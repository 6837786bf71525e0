"""Which assumption matters: the effect of flipping each unlocked cell of the risk matrix."""

import math

import numpy as np

from core.base.errors import InputError
from core.base.progress import checkpoint
from core.base.table import Table
from core.data.risk_matrix import Study
from core.methods.next_unit import Scenario, plan_risks
from core.methods.npi.bounds import BoundsAtTime


def sensitivity_table(study: Study, scenario: Scenario, time: float) -> Table:
    """The bounds at `time` after each flip, and how far they moved; the largest move first."""
    bounds = BoundsAtTime(study, time)
    lower, upper = bounds.of_plan(plan_risks(study, scenario))
    cells = np.argwhere(~study.observed).tolist()
    rows = []
    for done, (group, mode) in enumerate(cells):
        checkpoint(done / len(cells))
        try:
            low, high = bounds.of_plan(plan_risks(study.flipped(group, mode), scenario))
        except InputError:  # the flip leaves nothing that NPI can answer
            low = high = math.nan
        flip = "unmarked" if study.marked[group, mode] else "marked"
        rows.append((study.groups[group], study.modes[mode], flip, low, high, low - lower, high - upper))
    rows.sort(key=lambda row: -math.inf if math.isnan(row[5]) else -round(max(abs(row[5]), abs(row[6])), 12))
    return Table.from_rows(
        ["group", "mode", "if", "lower", "upper", "lower moves by", "upper moves by"], rows
    )
