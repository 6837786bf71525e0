"""What each command computes. Each returns a table; its notes are the notices."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from core.base.errors import InputError, quoted
from core.base.labels import lookup
from core.base.number_format import time_text
from core.base.table import Table
from core.data.life_data import LifeData
from core.data.risk_matrix import RiskMatrix, Study, checked_study, plain_modes, with_declared, with_merge
from core.data.sample import select
from core.methods.classical.estimation import estimate_from
from core.methods.classical.estimator import METHODS, Estimator
from core.methods.next_unit import Scenario, plan_risks
from core.methods.npi.assumptions import scenario_notices, units_by_mode
from core.methods.npi.bounds import scenario_band
from core.methods.npi.fixes import fixes_table
from core.methods.npi.next_failure import next_failure_table
from core.reading.matrix_file import read_matrix


def summary(data: LifeData, _: Namespace) -> Table:
    totals = [data.units, data.failures, data.suspensions, len(data.groups), max(len(data.modes), 1)]
    return Table.from_rows(["units", "failures", "suspensions", "groups", "modes"], [totals])


def bounds(data: LifeData, arguments: Namespace) -> Table:
    study, scenario = _study(data, arguments), _scenario(data, arguments)
    band = scenario_band(study, scenario)
    notes = _notices(study, scenario)
    if arguments.at is None:
        return replace(band.steps(), notes=notes)
    found = band.at(arguments.at)
    return Table({"time": arguments.at, "lower": found.lower, "upper": found.upper}, notes)


def estimate(data: LifeData, arguments: Namespace) -> Table:
    estimator = Estimator(
        method=arguments.method,
        groups=arguments.group,
        mode=_one_mode(arguments),
        interval=arguments.interval or Estimator.interval,
        confidence=arguments.confidence,
        simultaneous=arguments.simultaneous,
        band_range=arguments.band_range,
        width=arguments.width,
    )
    found = estimate_from(select(_study(data, arguments), estimator.groups, estimator.mode), estimator)
    notes = list(found.notices)
    if (arguments.interval or arguments.simultaneous) and not METHODS[found.method].intervals:
        notes.append(f"The method {found.method} has no confidence limits.")
    if arguments.width is not None and not found.method.startswith("actuarial"):
        notes.append("--width is not used: it belongs to the actuarial methods.")
    if estimator.band_range != Estimator.band_range and not arguments.simultaneous:
        notes.append("--band-range is not used: it belongs to --simultaneous.")
    if arguments.at is None:
        return replace(found.steps(), notes=tuple(notes))
    values = found.at(arguments.at)
    for time, least, most in zip(arguments.at, values.least, values.most, strict=True):
        if least != most:
            notes.append(
                f"At {time_text(time)} the data only place the estimate from {least:.6g} to {most:.6g}."
            )
    columns = {name: getattr(values, name) for name in ("reliability", "se", "lower", "upper")}
    return Table({"time": arguments.at, **columns}, tuple(notes))


def next_failure(data: LifeData, arguments: Namespace) -> Table:
    study, scenario = _study(data, arguments), _scenario(data, arguments)
    return replace(next_failure_table(study, scenario), notes=_notices(study, scenario))


def fixes(data: LifeData, arguments: Namespace) -> Table:
    study, scenario = _study(data, arguments), _scenario(data, arguments)
    table = fixes_table(study, scenario, arguments.at)
    return replace(table, notes=(*_notices(study, scenario), *table.notes))


COMMANDS: dict[str, Callable[[LifeData, Namespace], Table]] = {
    "summary": summary,
    "bounds": bounds,
    "estimate": estimate,
    "next-failure": next_failure,
    "fixes": fixes,
}


def _study(data: LifeData, arguments: Namespace) -> Study:
    choice: Any = getattr(arguments, "matrix", "all")
    matrix = RiskMatrix(choice) if choice in ("all", "observed") else read_matrix(Path(choice), data)
    for mode in arguments.declare:
        if lookup(mode, plain_modes(data, matrix)) is None:
            matrix = with_declared(data, matrix, mode)
    for merge in arguments.merge:
        name, equals, members = merge.partition("=")
        if not equals:
            raise InputError(f"--merge {quoted(merge)} needs the form NAME=K,K, such as other=1,2,5.")
        matrix = with_merge(data, matrix, name, members.split(","))
    return checked_study(data, matrix)


def _one_mode(arguments: Namespace) -> str | None:
    if len(arguments.mode) > 1:
        raise InputError("Give --mode once. For several modes, use --remove on the others, or --merge.")
    return next(iter(arguments.mode), None)


def _scenario(data: LifeData, arguments: Namespace) -> Scenario:
    return Scenario(
        groups=arguments.group or (data.groups if arguments.envelope else ()),
        envelope=arguments.envelope,
        mode=_one_mode(arguments),
        data=arguments.data,
        unsure=arguments.unsure,
        removed=arguments.remove,
        added=arguments.add,
    )


def _notices(study: Study, scenario: Scenario) -> tuple[str, ...]:
    plan = plan_risks(study, scenario)
    notices = list(scenario_notices(units_by_mode(study, plan)))
    for flag, without in (
        ("--unsure", replace(scenario, unsure=False)),
        *(
            (f"--remove {k}", replace(scenario, removed=[m for m in scenario.removed if m != k]))
            for k in scenario.removed
        ),
    ):
        if without != scenario and plan_risks(study, without) == plan:
            notices.append(f"{flag} changes nothing for this unit with this risk matrix.")
    return tuple(notices)
