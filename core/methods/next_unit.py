"""A question about the next unit, and the modes and data that answer it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from core.base.errors import InputError, listed, quoted
from core.base.labels import clean_label
from core.data.risk_matrix import Study, names_of

DataChoice = Literal["matrix", "observed", "own"]
DATA_CHOICES: tuple[DataChoice, ...] = ("matrix", "observed", "own")


@dataclass(frozen=True, kw_only=True)
class NextUnit:
    """The choices that NPI scenarios and fits by mode share. `Scenario` describes them."""

    groups: Sequence[str] = ()
    envelope: bool = False
    mode: str | None = None
    data: DataChoice = "matrix"
    unsure: bool = False
    removed: Sequence[str] = ()
    added: Sequence[str] = ()
    borrow_from: Sequence[str] = ()

    def __post_init__(self) -> None:
        if self.data not in DATA_CHOICES:
            raise InputError(f"The choice of data is {quoted(self.data)}. Use {listed(DATA_CHOICES, 'or')}.")
        for name in ("groups", "removed", "added", "borrow_from"):
            object.__setattr__(self, name, names_of(getattr(self, name)))
        if self.mode is not None:
            object.__setattr__(self, "mode", clean_label(self.mode))


@dataclass(frozen=True, kw_only=True)
class Scenario(NextUnit):
    """Which unit comes next, whose data count for each mode, and which modes act on it.

    groups:      the unit's group; with several, it is from one of them, weighted by their sizes.
    envelope:    with several groups, take the worst and the best of them instead of weighting.
    mode:        this failure mode only.
    data:        "matrix" borrows from the groups marked for each mode; "observed" from those where it was
                 seen, and lets only the group's observed modes act; "own" does not borrow.
    unsure:      marked modes that the group has not shown may act, or may not.
    removed:     modes designed out of the next unit.
    added:       modes that are new to it.
    borrow_from: the only other groups that lend their data (default: all).

    Source: Coolen-Maturi and Coolen (2014), equations (5) to (13).
    """


class Risk(NamedTuple):
    """One mode on the next unit. `pool` holds the codes of the groups whose units inform it."""

    mode: str
    mode_codes: tuple[int, ...]
    pool: tuple[int, ...]
    certain: bool


@dataclass(frozen=True)
class RiskPlan:
    """For each group that the next unit may come from: its name, its size and the unit's risks."""

    groups: tuple[str, ...]
    sizes: tuple[float, ...]
    risks: tuple[tuple[Risk, ...], ...]
    envelope: bool

    @property
    def modes(self) -> set[str]:
        return {risk.mode for risks in self.risks for risk in risks}


def plan_risks(study: Study, scenario: NextUnit) -> RiskPlan:
    if not study.groups:
        raise InputError("The table is empty. Open a file, or type or paste some rows.")
    only = None if scenario.mode is None else study.mode_index(scenario.mode)
    removed = [study.mode_index(mode) for mode in scenario.removed]
    added = [study.mode_index(mode) for mode in scenario.added]
    if both := set(removed) & set(added):
        raise InputError(f"Mode {quoted(study.modes[min(both)])} is both removed and added. Choose one.")
    informs = study.observed if scenario.data == "observed" else study.marked
    lends = np.full(len(study.groups), not scenario.borrow_from)
    lends[[study.group_index(group) for group in scenario.borrow_from]] = True
    codes = np.array(study.group_codes)
    pools: dict[tuple[int, int | None], tuple[int, ...]] = {}

    def risk(mode: int, group: int | None, certain: bool) -> Risk:
        own_only = group is not None and scenario.data == "own"
        # A unit's own group always counts. Where it lends anyway, all units share one pool for the mode.
        extra = group if group is not None and (own_only or not lends[group]) else None
        if (mode, extra) not in pools:
            members = lends & (not own_only)
            if extra is not None:
                members[extra] = True
            pools[mode, extra] = tuple(codes[members & informs[:, mode]].tolist())
        return Risk(study.modes[mode], study.mode_codes[mode], pools[mode, extra], certain)

    rows = [study.group_index(group) for group in scenario.groups]
    if not rows and only is not None and (scenario.data != "own" or len(study.groups) == 1):
        if only in removed:
            raise InputError(f"Mode {quoted(scenario.mode)} is removed, so the unit is at risk from no mode.")
        return RiskPlan(("",), (1.0,), ((risk(only, None, True),),), False)
    if not rows and len(study.groups) > 1:
        raise InputError(f"Say which group the next unit is from: {listed(study.groups, 'or')}.")

    rows = rows or [0]
    risks = []
    for row in rows:
        acts = (study.observed if scenario.unsure else informs)[row].copy()
        acts[added] = True
        possible = acts | (study.marked[row] & scenario.unsure)
        had_modes = bool(possible.any())
        possible[removed] = False
        modes = [mode for mode in np.flatnonzero(possible).tolist() if only in (None, mode)]
        if not modes:
            raise InputError(_no_mode_message(study.groups[row], scenario, had_modes))
        risks.append(tuple(risk(mode, row, bool(acts[mode])) for mode in modes))
    names = tuple(study.groups[row] for row in rows)
    return RiskPlan(names, tuple(study.units[rows].tolist()), tuple(risks), scenario.envelope)


def _no_mode_message(group: str, scenario: NextUnit, had_modes: bool) -> str:
    if scenario.mode is not None:
        return f"Mode {quoted(scenario.mode)} does not act on a unit of {group}. Mark it there, or add it."
    remedy = (
        "Remove fewer modes, or declare" if had_modes else "Mark a mode for it in the risk matrix, or declare"
    )
    return (
        f"A unit of {group} is at risk from no mode, so nothing can be predicted. {remedy} an unobserved one."
    )
