"""Renaming a group or a mode wherever the project mentions it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from core.analyses.settings import Settings
from core.base.labels import checked_name, label_key
from core.data.risk_matrix import plain_modes
from core.entries.kind import Rename
from core.entries.kinds import kind_of
from core.project.project import Project


def with_group_renamed(project: Project, old: str, new: str) -> Project:
    new = checked_name(new, "group", [group for group in project.data.groups if group != old])
    rename = _renamer(old, new)
    marks = {
        (rename(g), m): mark for (g, m), mark in project.matrix.marks.items() if _survives(g, rename, new)
    }
    return _with_references(project, rename, str, new).changed(
        data=replace(project.data, group_labels=_relabelled(project.data.group_labels, old, new)),
        matrix=replace(project.matrix, marks=marks),
    )


def with_mode_renamed(project: Project, old: str, new: str) -> Project:
    data, matrix = project.data, project.matrix
    new = checked_name(
        new, "mode", [mode for mode in (*plain_modes(data, matrix), *matrix.merged) if mode != old]
    )
    rename = _renamer(old, new)
    return _with_references(project, str, rename, new).changed(
        data=replace(data, mode_labels=_relabelled(data.mode_labels, old, new))
        if old in data.modes
        else data,
        matrix=replace(
            matrix,
            marks={
                (g, rename(m)): mark for (g, m), mark in matrix.marks.items() if _survives(m, rename, new)
            },
            declared=[*map(rename, matrix.declared)],
            merged={rename(name): [*map(rename, members)] for name, members in matrix.merged.items()},
            unnamed_mode=matrix.unnamed_mode if data.modes else rename(matrix.unnamed_mode),
        ),
    )


def _with_references(project: Project, group: Rename, mode: Rename, new: str) -> Project:
    def renamed(settings: Settings) -> Settings:
        changes: dict[str, Any] = {}
        for name, declared in settings.inputs():
            value = getattr(settings, name)
            if declared.form == "group":
                changes[name] = value and group(value)
            elif declared.form == "per mode" and mode is not str:
                changes[name] = {
                    mode(key): amount for key, amount in value.items() if _survives(key, mode, new)
                }
        return replace(settings, **changes)

    return project.changed(
        entries=tuple(replace(e, spec=kind_of(e.spec).renamed(e.spec, group, mode)) for e in project.entries),
        analyses={key: renamed(settings) for key, settings in project.analyses.items()},
    )


def _survives(name: str, rename: Rename, new: str) -> bool:
    """False for a leftover that already has the new name, and would collide with the renamed one."""
    return rename(name) != name or name != new


def _renamer(old: str, new: str) -> Callable[[str], str]:
    return lambda name: new if label_key(name) == label_key(old) else name


def _relabelled(labels: tuple[str, ...], old: str, new: str) -> tuple[str, ...]:
    """An unused label with the new name takes the old one, so that labels stay distinct."""
    return tuple(
        new if label == old else old if label_key(label) == label_key(new) else label for label in labels
    )
