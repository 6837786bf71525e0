"""Which mode should be designed out first?"""

from core.analyses.analysis import Analysis, Case, Result, as_kind
from core.analyses.settings import Settings
from core.base.number_format import range_text
from core.base.phrases import mode_text
from core.base.table import Format, Table
from core.methods.next_unit import Scenario
from core.methods.npi.fixes import fixes_table, with_fixes


def _compute(case: Case, _: Settings) -> Result:
    entry, time = case.subject, case.requirement.time
    scenario = as_kind(entry.spec, Scenario)
    full = fixes_table(case.study, scenario, time)
    mode, after, now = (
        full["mode"][0],
        range_text(full["lower"][0], full["upper"][0]),
        entry.curve.value(time),
    )
    close = len(full) > 1 and full["lower"][1] - now.low > 0.9 * (full["lower"][0] - now.low)
    rival = f" Fixing {mode_text(full['mode'][1])} does nearly as much." if close else ""
    formats = {
        "mode": Format(title="Mode designed out"),
        "lower": Format(title="NPI bounds", through="upper"),
    }
    return Result(
        Table(full.columns, (), formats),
        f"{entry.title}: fix {mode_text(mode)} first. That takes reliability at {case.mission} "
        f"from {now.text()} up to {after}.{rival}",
        full.notes,
        gist=f"fix {mode_text(mode)}, giving {after}",
        full=full,
        suggestion=with_fixes(scenario, [mode]),
    )


FIXES = Analysis(
    key="fixes",
    title="What should be fixed first?",
    purpose="reliability at a time with each mode removed, best first",
    settings=Settings,
    compute=_compute,
    kinds=("npi",),
    asks=("time",),
)
