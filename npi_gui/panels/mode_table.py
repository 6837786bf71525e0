"""Which modes act on a scenario's next unit, and how many units inform each. A click removes or adds one."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, Qt

from core.base.labels import label_key, lookup
from core.data.risk_matrix import Study
from core.methods.next_unit import Scenario
from npi_gui.widgets.layouts import ALIGNMENT, CHECK, DISPLAY, HORIZONTAL, LEFT, RIGHT, ROOT, TOOLTIP, Index
from npi_gui.widgets.plain_text import tooltip

_ON, _OFF, _PARTLY = Qt.CheckState.Checked, Qt.CheckState.Unchecked, Qt.CheckState.PartiallyChecked
_STATES = {
    "acts": (
        _ON,
        "Acts on the next unit. Click to design it out; its past failures stay in the data (equation 12).",
    ),
    "may act": (_PARTLY, "Counts for the lower bound only (equation 11). Click to design it out."),
    "by group": (_PARTLY, "Acts in some of these groups. Click to design it out."),
    "absent": (_OFF, "Does not act on this unit. Click to add it as a new risk (equation 13)."),
    "removed": (_OFF, "Designed out (equation 12). Click to change."),
    "added": (
        _ON,
        "New to this unit; the group's past units were not exposed (equation 13). Click to take it back.",
    ),
    "gone": (_OFF, "This mode was merged, or has left the data. Click to drop it from the scenario."),
}


class ModeRow(NamedTuple):
    mode: str
    state: str
    usual_state: str
    units: str
    members: tuple[str, ...] = ()


def mode_rows(study: Study, scenario: Scenario, units: Mapping[str, int]) -> list[ModeRow]:
    groups = [lookup(name, study.groups) for name in scenario.groups] or list(study.groups[:1])
    rows = [study.groups.index(group) for group in groups if group is not None]
    sure = (study.observed if scenario.unsure or scenario.data == "observed" else study.marked)[rows]
    possible = study.marked[rows] if scenario.unsure else sure
    states = dict.fromkeys(map(label_key, scenario.removed), "removed") | dict.fromkeys(
        map(label_key, scenario.added), "added"
    )
    found = []
    for mode, members, acting, maybe in zip(
        study.modes, study.members, sure.sum(axis=0), possible.sum(axis=0), strict=True
    ):
        if scenario.mode is not None and not lookup(scenario.mode, [mode]):
            continue
        usual = "by group" if acting else "may act" if maybe else "absent"
        if acting == len(rows) > 0 or (scenario.mode is not None and not scenario.groups):
            usual = "acts"
        state = states.get(label_key(mode), usual) if states else usual
        found.append(ModeRow(mode, state, usual, f"{units[mode]:,}" if mode in units else "", members))
    gone = [mode for mode in (*scenario.removed, *scenario.added) if lookup(mode, study.modes) is None]
    return found + [ModeRow(mode, "gone", "gone", "") for mode in gone]


def toggled(scenario: Scenario, row: ModeRow) -> Scenario:
    """A mode that only partly acts goes round removed, added and back; any other just flips."""
    removed, added = (
        [m for m in modes if lookup(m, (row.mode, *row.members)) is None]
        for modes in (scenario.removed, scenario.added)
    )
    if row.state == "absent" or (row.state == "removed" and row.usual_state in ("may act", "by group")):
        added.append(row.mode)
    elif row.state in ("acts", "may act", "by group"):
        removed.append(row.mode)
    return replace(scenario, removed=removed, added=added)


class ModeModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[ModeRow] = []

    def show_rows(self, rows: list[ModeRow]) -> None:
        if len(rows) != len(self.rows):
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()
            return
        changed = [place for place, (old, new) in enumerate(zip(self.rows, rows, strict=True)) if old != new]
        self.rows = rows
        if changed:
            self.dataChanged.emit(self.index(changed[0], 0), self.index(changed[-1], 2))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else 3

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        row, place = self.rows[index.row()], index.column()
        if role == DISPLAY:
            return (row.mode, row.state, row.units)[place]
        if role == CHECK:
            return _STATES[row.state][0] if place == 0 else None
        if role == TOOLTIP:
            return tooltip(f"Mode {row.mode}. {_STATES[row.state][1]}")
        return (RIGHT if place == 2 else LEFT) if role == ALIGNMENT else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation == HORIZONTAL and role == TOOLTIP and section == 2:
            return "How many units in the data inform this mode"
        return (
            ("Mode", "Next unit", "Units")[section] if orientation == HORIZONTAL and role == DISPLAY else None
        )
