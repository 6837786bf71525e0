"""Adding files or pasted rows to a table, and telling what that did."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from core.base.arrays import sum_by
from core.base.errors import listed, quoted
from core.base.labels import UNNAMED_GROUP, UNNAMED_MODE, lookup
from core.base.size_limits import MAX_LABEL_LENGTH
from core.data.life_data import LifeData
from core.data.row_edits import with_rows
from core.project.edits import with_data
from core.project.project import Project
from core.project.renaming import with_group_renamed


def with_files_as_groups(project: Project, own_name: str, files: Sequence[tuple[str, LifeData]]) -> Project:
    """Each (name, data) becomes a group. A name that is taken gets a number, so that two sites stay apart."""
    if project.data.groups == (UNNAMED_GROUP,):
        project = with_group_renamed(project, UNNAMED_GROUP, own_name)
    data = project.data
    for name, more in files:
        labels: list[str] = []
        for label in more.group_labels:
            base = name if label == UNNAMED_GROUP else label if len(more.groups) == 1 else f"{name} {label}"
            base = base[: MAX_LABEL_LENGTH - 10]
            names = (base if number == 1 else f"{base} ({number})" for number in count(1))
            labels.append(next(new for new in names if lookup(new, [*data.groups, *labels]) is None))
        data = with_rows(data, replace(more, group_labels=tuple(labels)), quoted(name))
    return with_data(project, data)


def joining_notice(data: LifeData) -> str:
    """What may have gone wrong when files were joined as groups."""
    weights = (
        data.count,
        data.count * data.time,
        data.count * np.sqrt(data.time),
        data.count * (data.mode >= 0),
    )
    prints = zip(*(sum_by(data.group, w, len(data.group_labels)).tolist() for w in weights), strict=True)
    twins: dict[tuple[float, ...], list[str]] = {}
    for group, fingerprint in zip(data.group_labels, prints, strict=True):
        twins.setdefault(fingerprint, []).append(group)
    notices = [
        f"{listed(map(quoted, groups))} hold the same times. If a file was added twice, undo."
        for (units, *_), groups in twins.items()
        if units and len(groups) > 1
    ][:1]
    if UNNAMED_MODE in data.modes and len(data.modes) > 1:
        notices.append(
            f"Failures from a file that names no modes count as a mode of their own, {quoted(UNNAMED_MODE)}."
        )
    return " ".join(notices)


def addition_notice(before: LifeData, after: LifeData) -> str:
    sentences = [
        f"Added {after.failures - before.failures:,} failed and {after.suspensions - before.suspensions:,} suspended."
    ]
    for noun, old, new in (("mode", before.modes, after.modes), ("group", before.groups, after.groups)):
        if old and (names := [quoted(name) for name in new if name not in old]):
            sentences.append(f"New {noun}{'s' * (len(names) > 1)}: {listed(names, most=4)}.")
    return " ".join(sentences)
