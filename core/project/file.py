"""Projects as JSON. The format is described in docs/project-files.md."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from core.analyses.analysis import Requirement
from core.analyses.catalogue import ANALYSES
from core.analyses.settings import Settings
from core.base.errors import InputError, quoted
from core.base.labels import checked_name
from core.base.safe_write import write_atomically
from core.data.risk_matrix import RiskMatrix
from core.entries.kinds import KINDS, kind_of
from core.project.data_section import data_chunks, read_data_section
from core.project.migrations import VERSION, migrated
from core.project.presentation import Bookmark, FigureSettings, ReportSettings, View
from core.project.project import Entry, Project
from core.project.records import check_keys, record, typed
from core.version import __version__

FORMAT = "npi-workbench-project"
SUFFIX = "npi"
_MAX_ENTRIES = 10_000
_PLAIN_SECTIONS = {
    "requirement": Requirement,
    "view": View,
    "figure": FigureSettings,
    "report": ReportSettings,
    "bookmark": Bookmark,
}


def looks_like_project(path: Path, raw: bytes) -> bool:
    return path.suffix.lower() == f".{SUFFIX}" or FORMAT.encode() in raw[:200]


def save_project(path: Path, project: Project) -> None:
    write_atomically(path, project_chunks(project))


def project_chunks(project: Project) -> Iterator[bytes]:
    matrix = project.matrix
    settings = {
        "format": FORMAT,
        "version": VERSION,
        "program": __version__,
        "matrix": vars(matrix) | {"marks": [[*cell, mark] for cell, mark in matrix.marks.items()]},
        "entries": [asdict(entry) | {"kind": kind_of(entry.spec).key} for entry in project.entries],
        **{name: asdict(getattr(project, name)) for name in _PLAIN_SECTIONS},
        "analyses": {key: asdict(settings) for key, settings in project.analyses.items()},
    }
    yield json.dumps(settings, indent=1, ensure_ascii=False, allow_nan=False).removesuffix("\n}").encode()
    # Most edits leave the data alone, and the recovery copy is written after each.
    if "json" not in project.data.cache:
        project.data.cache["json"] = list(data_chunks(project.data))
    yield from project.data.cache["json"]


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
        return _project(migrated(content, version))
    except InputError as error:
        raise _damaged(name, str(error)) from None


def _damaged(name: str, reason: str) -> InputError:
    return InputError(f"{name} is damaged and was not opened. {reason} Restore it from a backup.")


def _project(content: dict[str, Any]) -> Project:
    optional = ("program", "matrix", "entries", "analyses", *_PLAIN_SECTIONS)
    check_keys(content, "the project", ("format", "version", "data"), optional)
    matrix = typed(content.get("matrix", {}), dict[str, Any], "matrix")
    marks = typed(matrix.get("marks", []), list[tuple[str, str, bool]], "matrix.marks")
    entries = typed(content.get("entries", []), list[dict[str, Any]], "entries")
    if len(entries) > _MAX_ENTRIES:
        raise InputError(f"It has over {_MAX_ENTRIES:,} scenarios.")
    project = Project(
        read_data_section(content["data"]),
        record(RiskMatrix, matrix, "matrix", marks={(group, mode): mark for group, mode, mark in marks}),
        tuple(_entry(entry, f"entries[{place}]") for place, entry in enumerate(entries)),
        analyses=_analyses(content.get("analyses", {})),
        **{name: record(kind, content.get(name, {}), name) for name, kind in _PLAIN_SECTIONS.items()},
    )
    checked_name(project.matrix.unnamed_mode, "mode")
    _ = project.study  # refuses a matrix with too many modes
    return project


def _entry(fields: dict[str, Any], place: str) -> Entry:
    key = typed(fields.pop("kind", None), str, f"{place}.kind")
    if key not in KINDS:
        raise InputError(f"In {place}, the kind {quoted(key)} is unknown.")
    return record(
        Entry, fields, place, spec=record(KINDS[key].spec_type, fields.get("spec"), f"{place}.spec")
    )


def _analyses(sections: Any) -> dict[str, Settings]:
    check_keys(sections, "analyses", (), tuple(ANALYSES))
    read = {
        key: record(ANALYSES[key].settings, fields, f"analyses.{key}") for key, fields in sections.items()
    }
    return {key: settings for key, settings in read.items() if settings != type(settings)()}
