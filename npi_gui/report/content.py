"""What the report says, as a list of blocks."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from core.analyses.analysis import Case
from core.analyses.answer import Answer
from core.analyses.summary import conclusion
from core.base.errors import InputError
from core.base.safe_write import csv_bytes
from core.base.table import Table
from core.project.cases import evaluate_entries, make_case
from core.project.export_tables import data_table
from core.project.presentation import FigureSettings
from core.project.project import Project
from core.version import __version__
from npi_gui.charts.views import VIEWS, AnalysisView
from npi_gui.drawing.chart import Chart


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class TableBlock:
    """`name` is its file's name in the folder. The page shows at most `most_rows`."""

    name: str
    table: Table
    most_rows: int = 25


@dataclass(frozen=True)
class FigureBlock:
    name: str
    chart: Chart
    settings: FigureSettings


Block = Heading | TableBlock | FigureBlock | str

_MOST_STEPS = 40
_NPI_METHOD = (
    "NPI bounds are lower and upper probabilities for one future unit; they are not confidence limits. They assume "
    "that failure modes act independently, that a mode acts alike in every group marked for it, and that "
    "suspensions say nothing about remaining life. The risk matrix is the engineer's judgement; the data cannot "
    "confirm it. Failures are counted just before suspensions at the same time."
)
_REFERENCES = (
    "T. Coolen-Maturi and F. P. A. Coolen (2014). Nonparametric predictive inference for combined competing risks "
    "data. Reliability Engineering & System Safety 126.",
    "J. H. J. Geurts (1979). Nonparametric estimation of the survival probability function when some observations "
    "are incomplete. Terotechnica 1, 39–45.",
    "W. Q. Meeker and L. A. Escobar (1998). Statistical Methods for Reliability Data, chapter 3. Wiley.",
)


class Report:
    def __init__(self, project: Project, name: str) -> None:
        if not len(project.data):
            raise InputError("The project has no data, so there is nothing to report. Add some first.")
        self.project, self.name = project, name
        self.case = make_case(project, evaluate_entries(project))
        self.data_csv = csv_bytes(data_table(project.data))
        self.blocks = list(self._blocks())

    def _blocks(self) -> Iterator[Block]:
        case = self.case
        yield Heading(f"Reliability report: {self.name}", 0)
        yield f"Made on {date.today().isoformat()} with NPI Workbench {__version__}. {case.study.data.describe()}."
        answers = [Answer(case, entry) for entry in case.entries]
        yield from conclusion(case, answers)
        yield from dict.fromkeys(answer.caution.text for answer in answers if answer.caution)
        yield from self._section(VIEWS["reliability"], case, "reliability")
        yield from self._section(VIEWS["lives"], case, "lives")
        for number, entry in enumerate(case.entries, 1):
            yield Heading(entry.title)
            yield entry.curve.description
            for key in (
                "next-failure",
                "fixes",
                "budget",
                "borrowing",
                "sensitivity",
                "group-tests",
                "calculation",
            ):
                if VIEWS[key].analysis.suits(entry.spec):
                    yield from self._section(VIEWS[key], case.about(entry), f"scenario-{number}-{key}")
        yield Heading("Method")
        yield from (_NPI_METHOD, *_REFERENCES)
        yield f"SHA-256 of the data as exported to CSV:\n{hashlib.sha256(b''.join(self.data_csv)).hexdigest()}"
        yield "".join(f"\n{role}: {'_' * 44}    Date: {'_' * 18}\n" for role in ("Prepared by", "Checked by"))

    def _section(self, view: AnalysisView, case: Case, name: str) -> Iterator[Block]:
        yield Heading(view.title, 2)
        try:
            inputs = view.inputs(self.project, case)
        except InputError as error:
            yield str(error)
            return
        yield inputs.result.answer
        figure = self.project.figure
        yield FigureBlock(
            name,
            view.draw(inputs),
            figure if name == "reliability" else figure.with_texts_of(FigureSettings()),
        )
        yield TableBlock(name, inputs.result.table)
