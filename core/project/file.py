"""Projects as JSON. The format is described in docs/project-files.md."""

import inspect
import json
import math
import types
import typing
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any, Literal, TypeVar

import numpy as np

from core.base.arrays import Array, squeezed
from core.base.errors import InputError, quoted
from core.base.labels import checked_name, clean_label, label_key
from core.base.progress import checkpoint
from core.base.safe_write import write_atomically
from core.base.size_limits import MAX_GROUPS, MAX_MODES
from core.data.life_data import COLUMNS, LifeData, assemble, labels_in_use
from core.data.risk_matrix import RiskMatrix
from core.methods.classical.estimator import Estimator
from core.methods.next_unit import Scenario
from core.project.project import Entry, FigureSettings, Project, View
from core.version import __version__

FORMAT = "npi-workbench-project"
VERSION = 1
SUFFIX = "npi"
_KINDS = {"npi": Scenario, "estimate": Estimator}
_CELLS_AT_ONCE = 1_000  # the window cannot repaint while a piece is being written
_MAX_ENTRIES = 10_000

Record = TypeVar("Record")


def looks_like_project(path: Path, raw: bytes) -> bool:
    return path.suffix.lower() == f".{SUFFIX}" or FORMAT.encode() in raw[:200]


def save_project(path: Path, project: Project) -> None:
    write_atomically(path, project_chunks(project))


def project_chunks(project: Project) -> Iterator[bytes]:
    matrix = project.matrix
    kinds = {kind: name for name, kind in _KINDS.items()}
    settings = {
        "format": FORMAT,
        "version": VERSION,
        "program": __version__,
        "matrix": vars(matrix) | {"marks": [[*cell, mark] for cell, mark in matrix.marks.items()]},
        "entries": [asdict(entry) | {"kind": kinds[type(entry.question)]} for entry in project.entries],
        "view": asdict(project.view),
        "figure": asdict(project.figure),
        "costs": dict(project.costs),
        "budget": project.budget,
    }
    yield json.dumps(settings, indent=1, ensure_ascii=False, allow_nan=False).removesuffix("\n}").encode()
    # Most edits leave the data alone, and the recovery copy is written after each.
    if "json" not in project.data.cache:
        project.data.cache["json"] = list(data_chunks(project.data))
    yield from project.data.cache["json"]


def data_chunks(data: LifeData) -> Iterator[bytes]:
    columns = data.columns
    modes, columns["mode"] = labels_in_use(data.mode_labels, data.mode)
    groups, columns["group"] = labels_in_use(data.group_labels, data.group)
    names = {"time_unit": data.time_unit, "modes": modes, "groups": groups}
    yield (',\n "data": {\n  ' + json.dumps(names, ensure_ascii=False)[1:-1]).encode()
    for name, column in columns.items():
        if name != "time" and (squeezed(column) == COLUMNS[name][1]).all():
            continue
        yield f',\n  "{name}": ['.encode()
        for first in range(0, len(column), _CELLS_AT_ONCE):
            checkpoint()
            cells = json.dumps(column[first : first + _CELLS_AT_ONCE].tolist(), separators=(",", ":"))[1:-1]
            yield (("," if first else "") + cells.replace("Infinity", "null")).encode()
        yield b"]"
    yield b"\n }\n}\n"


def load_project(raw: bytes, name: str) -> Project:
    try:
        content = json.loads(raw)
    except (ValueError, RecursionError) as error:
        raise _damaged(name, f"It is not valid JSON: {quoted(error, 80)}.") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f"{name} is not an NPI Workbench project. Open the right file, or a backup.")
    version = content.get("version")
    if type(version) is not int or version < 1:
        raise _damaged(name, "Its version is missing.")
    if version > VERSION:
        raise InputError(
            f"{name} was saved by a newer NPI Workbench (format {version}; this one reads up to {VERSION}). "
            "Update the program to open it."
        )
    try:
        return _project(content)
    except InputError as error:
        raise _damaged(name, str(error)) from None


def _damaged(name: str, reason: str) -> InputError:
    return InputError(f"{name} is damaged and was not opened. {reason} Restore it from a backup.")


def _project(content: dict[str, Any]) -> Project:
    parts = ("format", "version", "program", "matrix", "entries", "view", "figure", "costs", "budget", "data")
    _check_keys(content, "the project", parts)
    matrix = _check_keys(content["matrix"], "matrix", tuple(typing.get_type_hints(RiskMatrix)))
    marks = _typed(matrix["marks"], list[tuple[str, str, bool]], "matrix.marks")
    costs = _typed(content["costs"], dict[str, float], "costs")
    budget = _typed(content["budget"], float | None, "budget")
    entries = _typed(content["entries"], list[dict[str, Any]], "entries")
    if min([budget or 0, *costs.values()]) < 0 or len(entries) > _MAX_ENTRIES:
        raise InputError("A cost or the budget is negative, or there are too many scenarios.")
    project = Project(
        _data(content["data"]),
        _record(RiskMatrix, matrix, "matrix", marks={(group, mode): mark for group, mode, mark in marks}),
        tuple(_entry(entry, f"entries[{place}]") for place, entry in enumerate(entries)),
        _record(View, content["view"], "view"),
        _record(FigureSettings, content["figure"], "figure"),
        costs,
        budget,
    )
    checked_name(project.matrix.unnamed_mode, "mode")
    _ = project.study  # refuses a matrix with too many modes
    return project


def _entry(fields: dict[str, Any], place: str) -> Entry:
    kind = _KINDS[_typed(fields.pop("kind", None), Literal["npi", "estimate"], f"{place}.kind")]
    return _record(Entry, fields, place, question=_record(kind, fields.get("question"), f"{place}.question"))


def _check_keys(
    fields: Any, place: str, needed: tuple[str, ...], optional: tuple[str, ...] = ()
) -> dict[str, Any]:
    if not isinstance(fields, dict):
        raise InputError(f"The part {place} is missing or has the wrong form.")
    if wrong := sorted(set(fields).symmetric_difference(needed) - set(optional)):
        raise InputError(
            f"In {place}, {quoted(wrong[0])} is {'unknown' if wrong[0] in fields else 'missing'}."
        )
    return fields


def _record(kind: type[Record], fields: Any, place: str, **ready: Any) -> Record:
    hints = typing.get_type_hints(kind)
    needed = [name for name, p in inspect.signature(kind).parameters.items() if p.default is p.empty]
    _check_keys(fields, place, tuple(needed), tuple(hints))
    return kind(
        **{
            name: _typed(fields[name], hint, f"{place}.{name}")
            for name, hint in hints.items()
            if name not in ready and name in fields
        },
        **ready,
    )


def _typed(value: Any, hint: Any, place: str) -> Any:
    """The JSON value, if it has the annotated type."""
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in (types.UnionType, typing.Union):
        return None if value is None else _typed(value, arguments[0], place)
    if origin is Literal:
        if isinstance(value, str) and value in arguments:
            return value
    elif origin is not None and issubclass(origin, typing.Mapping):
        if isinstance(value, dict):
            return {_typed(key, str, place): _typed(item, arguments[1], place) for key, item in value.items()}
    elif origin is not None:
        hints = arguments if origin is tuple or not isinstance(value, list) else arguments * len(value)
        if isinstance(value, list) and len(value) == len(hints):
            return tuple(_typed(item, kind, place) for item, kind in zip(value, hints, strict=True))
    elif hint is float:
        if type(value) in (int, float) and abs(value) < 1e308 and math.isfinite(value):
            return float(value)
    elif hint is Any or type(value) is hint:
        return clean_label(value) if hint is str else value
    raise InputError(f"The value of {place}, {quoted(ascii(value))}, has the wrong form.")


def _data(fields: Any) -> LifeData:
    _check_keys(fields, "data", ("time_unit", "modes", "groups", "time"), tuple(COLUMNS))
    columns = {name: _column(name, fields[name]) for name in COLUMNS if name in fields}
    if len({len(column) for column in columns.values()}) > 1:
        raise InputError("The columns of the data differ in length.")
    labels = {}
    for noun, lowest, most in (("mode", -1, MAX_MODES), ("group", 0, MAX_GROUPS)):
        names = labels[noun] = _typed(fields[f"{noun}s"], list[str], f"data.{noun}s")
        codes = columns.get(noun, np.full(min(len(columns["time"]), 1), lowest))
        fitting = (codes >= lowest) & (codes < len(names)) & (codes == np.floor(codes))
        if len(names) > most or len(set(map(label_key, names))) < len(names) or not fitting.all():
            raise InputError(f"The data's {noun}s do not match their list of names.")
    return assemble(
        columns, labels["mode"], labels["group"], _typed(fields["time_unit"], str, "data.time_unit")
    )


def _column(name: str, cells: Any) -> Array:
    allowed = {int, float, types.NoneType} if name == "limit" else {int, float}
    try:
        if isinstance(cells, list) and set(map(type, cells)) <= allowed:
            column = np.array(cells, float) + 0.0
            return np.where(np.isnan(column), np.inf, column) if name == "limit" else column
    except OverflowError:
        pass
    raise InputError(f"The data's column {name} must be a list of numbers.")
