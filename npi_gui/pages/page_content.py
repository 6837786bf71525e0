"""What a page shows for one view, worked out away from the window."""

from dataclasses import dataclass

from core.analyses.analysis import Case, NeedsEntry, Result
from core.base.errors import InputError
from core.entries.kind import Spec
from core.entries.kinds import KINDS, counterpart, kind_of
from core.methods.next_unit import Scenario
from core.project.project import Project
from npi_gui.charts.views import AnalysisView
from npi_gui.drawing.chart import Chart, empty_chart


@dataclass(frozen=True, eq=False)
class PageContent:
    """Without a `result`, the chart's message says why. `offer` is an entry that the page's button adds."""

    chart: Chart
    result: Result | None = None
    notices: tuple[str, ...] = ()
    offer: Spec | None = None
    offer_title: str = ""


def page_content(view: AnalysisView, project: Project, case: Case) -> PageContent:
    try:
        inputs = view.inputs(project, case)
        chart = view.draw(inputs)
    except NeedsEntry as needed:
        offer = counterpart(KINDS[needed.kind], case.study, case.spec or Scenario())
        return PageContent(empty_chart(str(needed)), offer=offer, offer_title=_title(offer, project))
    except InputError as error:
        return PageContent(empty_chart(str(error)))
    result = inputs.result
    # The window shows the selected entry's warnings already, but not those of an entry that stands in for it.
    notices = result.notices if inputs.case is case else (*result.warnings, *result.notices)
    return PageContent(chart, result, notices, result.suggestion, _title(result.suggestion, project))


def _title(spec: Spec | None, project: Project) -> str:
    return "" if spec is None else kind_of(spec).title(spec, project.data)
