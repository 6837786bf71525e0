"""Edits that reach across a project. Each returns a new project."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from core.base.errors import InputError, quoted
from core.base.labels import checked_name, label_key, lookup
from core.data.life_data import LifeData
from core.data.risk_matrix import plain_modes
from core.methods.next_unit import Scenario
from core.project.project import Entry, Project, Question, first_group, first_question, typical_time


def with_entry(project: Project, question: Question, name: str = "") -> Project:
    used = {entry.colour for entry in project.entries}
    colour = next(number for number in count() if number not in used)
    return project.changed(entries=(*project.entries, Entry(question, name, colour)))


def with_entry_changed(project: Project, index: int, **changes: Any) -> Project:
    entries = list(project.entries)
    entries[index] = replace(entries[index], **changes)
    return project.changed(entries=tuple(entries))


def without_entry(project: Project, index: int) -> Project:
    return project.changed(entries=project.entries[:index] + project.entries[index + 1 :])


def with_view(project: Project, **changes: Any) -> Project:
    view, figure = replace(project.view, **changes), project.figure
    if view.unreliability != project.view.unreliability:  # a label typed for one would be false for the other
        figure = replace(figure, y_label="", y_min=None, y_max=None)
    return project.changed(view=view, figure=figure)


def with_data(project: Project, data: LifeData) -> Project:
    """The project on edited data. A question about the only group stays with it when others arrive."""
    before = project.data
    if not len(before):
        untouched = Entry(first_question(before))
        entries = tuple(
            Entry(first_question(data)) if entry == untouched else entry for entry in project.entries
        )
        return with_view(project.changed(data=data, entries=entries), mission_time=typical_time(data))

    def follow(entry: Entry) -> Entry:
        question = entry.question
        groups: Sequence[str]
        needs_group = isinstance(question, Scenario) and not question.groups and question.mode is None
        if needs_group and len(before.groups) == 1 < len(data.groups):
            groups = before.groups if before.groups[0] in data.groups else first_group(data)
        elif len(data.groups) == 1 and len(question.groups) == 1 and question.groups[0] in before.groups:
            groups = (
                question.groups if data.groups[0] in before.groups and question.groups != data.groups else ()
            )
        else:
            return entry
        return replace(entry, question=replace(question, groups=groups))

    return project.changed(data=data, entries=tuple(map(follow, project.entries)))


def _renamer(old: str, new: str) -> Callable[[str], str]:
    return lambda name: new if label_key(name) == label_key(old) else name


def _relabelled(labels: tuple[str, ...], old: str, new: str) -> tuple[str, ...]:
    """An unused label with the new name takes the old one, so that labels stay distinct."""
    return tuple(
        new if label == old else old if label_key(label) == label_key(new) else label for label in labels
    )


def with_group_renamed(project: Project, old: str, new: str) -> Project:
    new = checked_name(new, "group", [group for group in project.data.groups if group != old])
    rename = _renamer(old, new)
    marks = {
        (rename(g), m): mark for (g, m), mark in project.matrix.marks.items() if rename(g) != g or g != new
    }
    return project.changed(
        data=replace(project.data, group_labels=_relabelled(project.data.group_labels, old, new)),
        matrix=replace(project.matrix, marks=marks),
        entries=tuple(
            replace(entry, question=replace(entry.question, groups=[*map(rename, entry.question.groups)]))
            for entry in project.entries
        ),
    )


def with_mode_renamed(project: Project, old: str, new: str) -> Project:
    data, matrix = project.data, project.matrix
    new = checked_name(
        new, "mode", [mode for mode in (*plain_modes(data, matrix), *matrix.merged) if mode != old]
    )
    rename = _renamer(old, new)

    def renamed(question: Question) -> Question:
        question = replace(question, mode=question.mode and rename(question.mode))
        if not isinstance(question, Scenario):
            return question
        return replace(
            question, removed=[*map(rename, question.removed)], added=[*map(rename, question.added)]
        )

    return project.changed(
        data=replace(data, mode_labels=_relabelled(data.mode_labels, old, new))
        if old in data.modes
        else data,
        matrix=replace(
            matrix,
            marks={
                (g, rename(m)): mark for (g, m), mark in matrix.marks.items() if rename(m) != m or m != new
            },
            declared=[*map(rename, matrix.declared)],
            merged={rename(name): [*map(rename, members)] for name, members in matrix.merged.items()},
            unnamed_mode=matrix.unnamed_mode if data.modes else rename(matrix.unnamed_mode),
        ),
        entries=tuple(replace(entry, question=renamed(entry.question)) for entry in project.entries),
        costs={
            rename(mode): cost for mode, cost in project.costs.items() if rename(mode) != mode or mode != new
        },
    )


def without_mode(project: Project, mode: str) -> Project:
    """Split a merged mode into its members again, or withdraw a declared one."""
    matrix = project.matrix
    if mode in matrix.merged:
        matrix = replace(
            matrix, merged={name: modes for name, modes in matrix.merged.items() if name != mode}
        )
    elif lookup(mode, matrix.declared) and not lookup(mode, project.data.modes):
        matrix = replace(
            matrix, declared=[name for name in matrix.declared if label_key(name) != label_key(mode)]
        )
    else:
        raise InputError(f"Mode {quoted(mode)} comes from the data table. To design it out, use a scenario.")
    if lookup(mode, plain_modes(project.data, matrix)) is None:
        matrix = replace(matrix, marks={cell: mark for cell, mark in matrix.marks.items() if cell[1] != mode})
    return project.changed(matrix=matrix)
