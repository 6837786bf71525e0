"""The answer to one entry of the scenario list, or the reason that there is none."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from core.base.errors import InputError, listed
from core.data.risk_matrix import Study
from core.data.sample import select
from core.methods.classical.estimation import describe_estimate, estimate_from
from core.methods.classical.estimator import METHODS, Estimator
from core.methods.classical.result import Estimate
from core.methods.next_unit import plan_risks
from core.methods.npi.assumptions import describe_scenario, scenario_notices, units_by_mode
from core.methods.npi.band import Band
from core.methods.npi.bounds import scenario_band
from core.project.project import Entry, Project, Question

Curve = Band | Estimate
_ESTIMATES_KEPT = 8


@dataclass(frozen=True, eq=False)
class Outcome:
    """`units` are those behind each mode of a scenario; `unsuitable` says why a method does not fit the rows."""

    curve: Curve | None = None
    error: str = ""
    assumptions: str = ""
    notices: tuple[str, ...] = ()
    units: Mapping[str, int] = field(default_factory=dict)
    unsuitable: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Shown:
    """A visible entry that has a curve."""

    entry: Entry
    title: str
    curve: Curve
    outcome: Outcome

    @property
    def range_meaning(self) -> str:
        """What `lower` and `upper` are for this curve."""
        question = self.entry.question
        if not isinstance(question, Estimator) or not isinstance(self.curve, Estimate):
            return "NPI bounds"
        return question.describe_limits() if METHODS[self.curve.method].intervals else ""

    @property
    def short_range_meaning(self) -> str:
        question = self.entry.question
        if isinstance(question, Estimator) and self.range_meaning:
            return f"{100 * question.confidence:.10g}% {'band' if question.simultaneous else 'limits'}"
        return "NPI" if self.range_meaning else ""


def evaluate(study: Study, question: Question) -> Outcome:
    try:
        if isinstance(question, Estimator):
            return _remembered_estimate(study, question)
        units = units_by_mode(study, plan_risks(study, question))
        band = scenario_band(study, question)
        return Outcome(band, "", describe_scenario(study, question), scenario_notices(units), units)
    except InputError as error:
        return Outcome(error=str(error))


def _remembered_estimate(study: Study, estimator: Estimator) -> Outcome:
    """An estimate does not depend on the marks, so a click in the matrix need not repeat it."""
    codes = None if estimator.mode is None else study.mode_codes[study.mode_index(estimator.mode)]
    known = study.data.cache.setdefault("estimates", {})
    outcome = known.pop((estimator, codes), None) or _estimate(study, estimator)
    known[estimator, codes] = outcome
    if len(known) > (_ESTIMATES_KEPT if len(study.data) < 200_000 else 2):
        del known[next(iter(known))]
    if estimator.mode is not None and outcome.curve is not None:
        rows = [study.group_index(group) for group in estimator.groups or study.groups]
        if immune := [
            study.groups[row] for row in rows if not study.marked[row, study.mode_index(estimator.mode)]
        ]:
            notice = f"The matrix says this mode cannot occur in {listed(immune)}, but those units are counted here."
            return replace(outcome, notices=(notice, *outcome.notices))
    return outcome


def _estimate(study: Study, estimator: Estimator) -> Outcome:
    sample = select(study, estimator.groups, estimator.mode)
    unsuitable = {method: reason for method in METHODS if (reason := sample.unsuitable(method))}
    try:
        found = estimate_from(sample, estimator)
    except InputError as error:
        return Outcome(error=str(error), unsuitable=unsuitable)
    return Outcome(
        found, "", describe_estimate(sample, estimator, found), found.notices, unsuitable=unsuitable
    )


def shown_entries(project: Project, outcomes: Mapping[Question, Outcome]) -> list[Shown]:
    return [
        Shown(entry, title, outcome.curve, outcome)
        for entry, title in zip(project.entries, project.titles, strict=True)
        if entry.visible and (outcome := outcomes.get(entry.question)) and outcome.curve is not None
    ]
