"""What the report says, as a list of blocks."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

import numpy as np

from core.base.errors import InputError, listed
from core.base.safe_write import csv_bytes
from core.base.table import COUNT, Table
from core.methods.next_unit import Scenario
from core.methods.npi.borrowing import borrowing_caution
from core.project import result_tables
from core.project.export_tables import data_table
from core.project.outcome import Shown, evaluate, shown_entries
from core.project.project import FigureSettings, Project
from core.project.summary import headline, summary_caption, summary_table
from core.version import __version__
from npi_gui.charts.by_mode import incidence_chart, next_failure_chart
from npi_gui.charts.failure_pattern import failure_pattern_chart
from npi_gui.charts.hazard_plot import hazard_chart
from npi_gui.charts.reliability import reliability_chart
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
        self._outcomes = {
            e.question: evaluate(project.study, e.question) for e in project.entries if e.visible
        }
        self.shown = shown_entries(project, self._outcomes)
        self.data_csv = csv_bytes(data_table(project.data))
        # The ranges and texts of the export dialog belong to the reliability plot.
        figure = project.figure
        self._plain = FigureSettings(dpi=figure.dpi, greyscale=figure.greyscale, height_mm=85.0)
        self.blocks = list(self._blocks())

    def _blocks(self) -> Iterator[Block]:
        project = self.project
        yield Heading(f"Reliability report: {self.name}", 0)
        yield f"Made on {date.today().isoformat()} with NPI Workbench {__version__}."
        yield Heading("Results")
        if self.shown:
            yield FigureBlock("reliability", reliability_chart(project, self.shown), project.figure)
            yield TableBlock(
                "", replace(summary_table(self.shown, project.view), notes=(summary_caption(project),)), 1000
            )
            for item in self.shown:
                question = item.entry.question
                if isinstance(question, Scenario) and (caution := borrowing_caution(project.study, question)):
                    yield f"Caution for {item.title}. {caution}"
        else:
            yield "No scenario is drawn."
        yield from self._data()
        shown = iter(self.shown)
        visible = [place for place, entry in enumerate(project.entries) if entry.visible]
        for number, place in enumerate(visible, 1):
            outcome = self._outcomes[project.entries[place].question]
            yield Heading(f"Scenario {number}: {project.titles[place]}")
            if outcome.curve is None:
                yield f"This cannot be computed. {outcome.error}"
            else:
                yield from self._scenario(next(shown), place, f"scenario-{number}")
        yield Heading("Method")
        if any(isinstance(item.entry.question, Scenario) for item in self.shown):
            yield _NPI_METHOD
        yield from _REFERENCES
        yield Heading("Signatures")
        yield "".join(f"\n{role}: {'_' * 44}    Date: {'_' * 18}\n" for role in ("Prepared by", "Checked by"))

    def _data(self) -> Iterator[Block]:
        project = self.project
        study, data = project.study, project.data
        yield Heading("Data")
        yield f"{data.describe()}." + (f" Times are in {data.time_unit}." if data.time_unit else "")
        yield f"SHA-256 of the data as exported to CSV:\n{hashlib.sha256(b''.join(self.data_csv)).hexdigest()}"
        yield Heading("Risk matrix", 2)
        cells = np.where(
            study.observed,
            study.failures.astype(int).astype(str),
            np.where(study.marked, "yes", "no"),
        )
        columns = {f"mode {mode}": cells[:, place].tolist() for place, mode in enumerate(study.modes)}
        notes = ["Can the mode occur in the group? A number is a count of observed failures."]
        notes += [
            f"Mode {mode} stands for {listed(members, most=100)}."
            for mode, members in zip(study.modes, study.members, strict=True)
            if members != (mode,)
        ]
        table = Table(
            {"group": study.groups, "units": study.units, **columns}, tuple(notes), {"units": COUNT}
        )
        yield TableBlock("risk-matrix", table, len(table))
        yield Heading("Failure pattern", 2)
        yield FigureBlock(
            "failure-pattern", failure_pattern_chart(project), replace(self._plain, height_mm=110.0)
        )
        yield from _section(
            "Comparison of groups", lambda: [TableBlock("groups", result_tables.group_comparison(project))]
        )
        if len(data.modes) > 1:
            # Of the scenarios' groups, where they are all about the same ones.
            alike = len({item.entry.question.groups for item in self.shown}) == 1
            about = project.changed(entries=(self.shown[0].entry,) if alike else ())
            yield from _section(
                "Cumulative incidence",
                lambda: [FigureBlock("incidence", incidence_chart(about, 0), self._plain)],
            )

    def _scenario(self, item: Shown, place: int, name: str) -> Iterator[Block]:
        project = self.project

        def table(kind: str, build: Callable[[Project, Shown], Table], most_rows: int = 25) -> list[Block]:
            return [TableBlock(f"{name}-{kind}", build(project, item), most_rows)]

        def which_mode() -> list[Block]:
            chart = next_failure_chart(project, place)
            settings = replace(
                self._plain, height_mm=22.0 + 8 * min(len(item.outcome.units), 12), legend="none"
            )
            return [
                FigureBlock(f"{name}-next-failure", chart, settings),
                *table("next-failure", result_tables.next_failure, 0),
            ]

        def fixes() -> list[Block]:
            blocks = table("fixes", result_tables.fixes)
            try:
                best = result_tables.budget_fixes(project, item)
            except InputError as error:
                return [*blocks, str(error)]
            return [*blocks, result_tables.describe_fixes(project, item, best)] if best else blocks

        def assumptions() -> list[Block]:
            flips = result_tables.assumptions(project, item)
            if np.any([flips["lower moves by"], flips["upper moves by"]]):
                return [TableBlock(f"{name}-assumptions", flips, 6)]
            return ["No cell of the risk matrix, flipped by itself, moves these bounds."]

        def calculation() -> list[Block]:
            whole = result_tables.calculation(project, item)
            return [
                TableBlock(f"{name}-calculation", whole, 0),
                TableBlock("", _for_print(whole), _MOST_STEPS),
            ]

        yield item.outcome.assumptions
        yield headline(project, item)
        yield from item.outcome.notices
        if not isinstance(item.entry.question, Scenario):
            if (
                item.entry.question.method == "hazard"
                and (chart := hazard_chart(project.changed(entries=(item.entry,)))).series
            ):
                yield FigureBlock(f"{name}-hazard", chart, self._plain)
            yield from _section("Calculation", calculation)
            return
        if len(item.outcome.units) > 1:
            yield from _section("Which mode ends the next unit", which_mode)
            yield from _section("What to fix first", fixes)
        if len(project.study.groups) > 1 and item.entry.question.data != "own":
            yield from _section("What borrowing bought", partial(table, "borrowing", result_tables.borrowing))
        yield from _section("Which assumption matters", assumptions)


def _for_print(calculation: Table) -> Table:
    if len(calculation) <= _MOST_STEPS or not np.any(calculation.columns.get("failed", 0)):
        return calculation
    rows = np.asarray(calculation["failed"]) > 0
    notes = (" ".join([*calculation.notes, "Times without a failure are left out here."]),)
    return Table({n: np.asarray(v)[rows] for n, v in calculation.columns.items()}, notes, calculation.formats)


def _section(title: str, build: Callable[[], list[Block]]) -> list[Block]:
    """A section that does not apply to the data is left out."""
    try:
        return [Heading(title, 2), *build()]
    except InputError:
        return []
