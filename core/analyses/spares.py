"""How many of the next M units will fail, and how many spares should be held?"""

from dataclasses import dataclass

import numpy as np

from core.analyses.analysis import Analysis, Case, Result, as_kind
from core.analyses.settings import Settings, setting
from core.base.errors import counted
from core.base.number_format import percent_text, probability_text
from core.base.table import Format, Table
from core.methods.next_unit import Scenario
from core.methods.npi.planning.batch import batch_failures

_NEGLIGIBLE = 0.0005
_MOST_ROWS = 25


@dataclass(frozen=True)
class SparesSettings(Settings):
    units: float = setting(
        100, "whole", "New units", "--units", "how many new units there are", low=1, high=100_000
    )
    cover: float = setting(
        0.9, "share", "Wanted cover", "", "the probability that the spares are enough", low=0.5, high=0.999999
    )


def _compute(case: Case, settings: SparesSettings) -> Result:
    entry, units = case.subject, int(settings.units)
    batch = batch_failures(case.study, as_kind(entry.spec, Scenario), case.requirement.time, units)
    formats = {
        "failures": Format("count", "At most this many fail"),
        "lower": Format(title="Probability", through="upper"),
    }
    full = Table({"failures": np.arange(units + 1), "lower": batch.lower, "upper": batch.upper}, (), formats)
    fewest, hold = batch.spares(settings.cover)
    # People need only the counts that could be enough, and of many an even sample.
    first, last = np.searchsorted(batch.upper, 0.5), np.searchsorted(batch.lower, 1 - _NEGLIGIBLE)
    rows = np.unique(
        [*np.linspace(first, min(int(last), units), _MOST_ROWS).round().astype(int), fewest, hold]
    )
    gist = f"hold {counted(hold, 'spare')}"
    answer = (
        f"For {units:,} new {'unit' if units == 1 else 'units'} run to {case.mission}, {gist}: they are enough with "
        f"probability at least {probability_text(batch.lower[hold])}."
    )
    if 0 < fewest < hold:
        answer += f" Fewer than {fewest:,} cannot give {percent_text(settings.cover)} cover."
    notices = (*batch.notices, "Failures of the spares themselves are not counted.")
    return Result(
        full.take(rows),
        answer,
        notices,
        gist,
        full,
        {"cover": np.array(settings.cover), "hold": np.array(hold)},
    )


SPARES = Analysis(
    key="spares",
    title="How many spares for a new batch?",
    purpose="the probability that at most 0, 1, … of a batch of new units fail",
    settings=SparesSettings,
    compute=_compute,
    kinds=("npi",),
    asks=("time",),
)
