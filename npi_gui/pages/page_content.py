"""What a page shows for one view, worked out away from the window."""

from dataclasses import dataclass, replace

from core.analyses.analysis import Case, NeedsEntry, Result
from core.base.errors import InputError, without_flags
from core.base.number_format import capitalised
from core.entries.kind import Spec
from core.entries.kinds import KINDS, kind_of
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
        offer = case.counterpart(KINDS[needed.kind])
        return PageContent(empty_chart(str(needed)), offer=offer, offer_title=_title(offer, project))
    except InputError as error:
        return PageContent(empty_chart(without_flags(str(error))))
    result = inputs.result
    notices = result.notices
    if inputs.case is not case:  # another entry stands in, whose name and warnings the window does not show
        title, notices = inputs.case.subject.title, (*result.warnings, *notices)
        stands_in = f"This view is for “{title}”, not the selected {kind_of(case.spec).noun}."
        answer = result.answer.removeprefix(f"{title}: ").removeprefix(f"{title}. ")
        result = replace(result, answer=f"{stands_in} {capitalised(answer)}")
    return PageContent(chart, result, notices, result.suggestion, _title(result.suggestion, project))


def _title(spec: Spec | None, project: Project) -> str:
    return "" if spec is None else kind_of(spec).title(spec, project.data)
