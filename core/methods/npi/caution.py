"""The one rule that says when borrowed data may mislead.

A caution is raised if the groups that share data differ by the log-rank test, over all shared modes or in one
of them, or if the borrowed band lies wholly outside the 95% confidence limits from the group's own data.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.base.arrays import Floats
from core.base.errors import InputError, listed
from core.base.number_format import range_text, time_with_unit
from core.data.risk_matrix import Study
from core.methods.next_unit import NextUnit, Risk, RiskPlan, own_codes, plan_risks, without_borrowing
from core.methods.npi.bounds import BoundsAtTime
from core.methods.npi.differences import Differences, p_values
from core.methods.npi.limits import ScenarioLimits

SIGNIFICANT = 0.05
# The test over all modes gets this share of the 5% risk of a false alarm; the single modes divide the rest.
_OVERALL_SHARE = 0.6
_OWN_CONFIDENCE = 0.975  # on each side, for 95% limits
_MOST_NAMED = 4


@dataclass(frozen=True)
class Caution:
    """`groups` are the lenders that look different from the unit's group; empty if none can be singled out."""

    text: str
    groups: tuple[str, ...] = ()


def lenders(study: Study, scenario: NextUnit) -> tuple[str, ...]:
    """The groups whose units inform another group's unit; empty if nothing is borrowed.

    For one mode in no particular group, these are all the groups that are pooled, if there are several.
    """
    return _names(study, _lender_codes(study, plan_risks(study, scenario)))


def borrowing_caution(study: Study, scenario: NextUnit, time: float | None) -> Caution | None:
    """Without a time, only the tests apply."""
    plan = plan_risks(study, scenario)
    if not _lender_codes(study, plan):
        return None
    return SharingTests(study, plan).caution() or (
        None if time is None else own_data_caution(study, plan, time)
    )


def _names(study: Study, codes: set[int]) -> tuple[str, ...]:
    return tuple(group for group, code in zip(study.groups, study.group_codes, strict=True) if code in codes)


def _lender_codes(study: Study, plan: RiskPlan) -> set[int]:
    own = own_codes(study, plan)
    if not own:
        return {code for pool in plan.pools if len(pool) > 1 for code in pool}
    borrowers: dict[tuple[int, ...], set[int]] = {}
    for code, risks in zip(own, plan.risks, strict=True):
        for pool in {risk.pool for risk in risks}:
            borrowers.setdefault(pool, set()).add(code)
    return set().union(
        *(set(pool) - (users if len(users) == 1 else set()) for pool, users in borrowers.items())
    )


def _shared_risks(plan: RiskPlan) -> list[Risk]:
    """One risk for each mode that pools several groups, with all the groups that it pools."""
    if len(plan.units) == 1:
        return [risk for risk in plan.units[0] if len(risk.pool) > 1]
    pools: dict[tuple[str, tuple[int, ...]], set[tuple[int, ...]]] = {}
    for risks in plan.units:
        for risk in risks:
            if len(risk.pool) > 1:
                pools.setdefault((risk.mode, risk.mode_codes), set()).add(risk.pool)
    return [Risk(*mode, tuple(sorted(set().union(*some))), True) for mode, some in pools.items()]


class SharingTests:
    """Each group against the others in its pools: over all shared modes (mode None), and mode by mode.

    The p-values are adjusted for the number of tests, so each is compared with `SIGNIFICANT`.
    """

    def __init__(self, study: Study, plan: RiskPlan) -> None:
        self._study, self._plan, self._own = study, plan, own_codes(study, plan)
        self._risks = _shared_risks(plan)
        self._tests = self._run(None)

    def p(self, mode: str | None) -> float:
        """The smallest adjusted p of any group; NaN where there is no test."""
        return float(np.fmin.reduce(self._tests[mode][0])) if mode in self._tests else math.nan

    def _run(self, against: int | None) -> dict[str | None, tuple[Floats, Floats]]:
        """The adjusted p and the direction of every group code, for each test that is possible."""
        if not self._risks:
            return {}
        differences = Differences.of(self._study.data)
        each = {risk.mode: differences.scores(risk.mode_codes, risk.pool, against) for risk in self._risks}
        tested = {mode: scores for mode, scores in each.items() if scores[-1].any()}
        if len(tested) < 2:
            # The one mode's test is the test over all modes.
            found = {mode: self._adjusted(scores, _OVERALL_SHARE, against) for mode, scores in tested.items()}
            return {key: test for mode, test in found.items() for key in (None, mode)}
        overall = self._adjusted(np.sum(list(tested.values()), axis=0), _OVERALL_SHARE, against)
        share = (1 - _OVERALL_SHARE) / len(tested)
        return {None: overall, **{mode: self._adjusted(s, share, against) for mode, s in tested.items()}}

    def _adjusted(self, scores: Floats, share: float, against: int | None) -> tuple[Floats, Floats]:
        p, direction = p_values(scores)
        if against is not None:
            p[against] = math.nan
        tested = ~np.isnan(p)
        own = np.isin(np.arange(len(p)), self._own) & tested
        if against is None and tested.sum() == 2:
            tests = np.ones(len(p))  # two groups make one comparison
        elif own.sum() == 1:
            tests = np.where(own, 2, 2 * (tested.sum() - 1))  # the unit's own group matters most
        else:
            tests = np.full(len(p), tested.sum())
        return np.minimum(p * tests / share, 1), direction

    def caution(self) -> Caution | None:
        failing = [mode for mode in self._tests if self.p(mode) < SIGNIFICANT]
        if not failing:
            return None
        modes = [mode for mode in failing if mode is not None]
        where = (
            "" if None in failing else f" by mode{'s' * (len(modes) > 1)} {listed(modes, most=_MOST_NAMED)}"
        )
        p, direction = self._tests[min(failing, key=lambda mode: (mode is not None, self.p(mode)))]
        outliers = set(np.flatnonzero(p < SIGNIFICANT).tolist())
        lending = _lender_codes(self._study, self._plan)
        subject, others, blamed = outliers, set(), outliers & lending if len(outliers) == 1 else set()
        if len(self._own) == 1:
            (own,) = self._own
            compared = set(np.flatnonzero(~np.isnan(p)).tolist()) - {own}
            unlike, signs = self._unlike(own, failing) if len(compared) > 1 else (set(), set())
            if unlike:
                subject, others, blamed, direction = {own}, unlike, unlike, np.full(len(p), sum(signs))
            elif own in outliers:
                subject, others, blamed = {own}, compared, compared if len(compared) == 1 else set()
        sentence = self._sentence(subject, others, {direction[code] for code in subject})
        return Caution(
            f"{sentence}{where} (log-rank test). Borrowing may mislead.", _names(self._study, blamed)
        )

    def _unlike(self, own: int, modes: list[str | None]) -> tuple[set[int], set[float]]:
        """The lenders that differ from the unit's group, and the directions in which it differs from them."""
        tests = [test for mode, test in self._run(own).items() if mode in modes]
        found = [
            (code, -sign[code]) for p, sign in tests for code in np.flatnonzero(p < SIGNIFICANT).tolist()
        ]
        return {code for code, _ in found}, {sign for _, sign in found}

    def _sentence(self, subject: set[int], others: set[int], signs: set[float]) -> str:
        first, second = (listed(_names(self._study, codes), most=_MOST_NAMED) for codes in (subject, others))
        if len(subject) > 1 and len(signs) > 1:
            return f"{first} units fail at different rates"
        how = {1: "sooner than", -1: "later than", 0: "at a different rate from"}[int(sum(signs))]
        return f"{first} units fail {how} {f'{second} units' if others else 'those of the other groups'}"


def own_data_caution(study: Study, plan: RiskPlan, time: float) -> Caution | None:
    """A caution if the borrowed band at `time` lies wholly outside the 95% limits from the group's own data."""
    names = _names(study, _lender_codes(study, plan))
    if not names or not own_codes(study, plan):
        return None
    try:
        lower, upper = BoundsAtTime(study, time).of_plan(plan)
        own = ScenarioLimits(study, without_borrowing(study, plan)).at(time, _OWN_CONFIDENCE)
    except InputError:  # NPI does not apply to these data, though a fit may
        return None
    if lower <= own.upper and upper >= own.lower:
        return None
    groups = listed(plan.groups, most=_MOST_NAMED)
    return Caution(
        f"With data from {listed(names, most=_MOST_NAMED)}, reliability at "
        f"{time_with_unit(time, study.data.time_unit)} is {'higher' if lower > own.upper else 'lower'} than the "
        f"{groups} units alone allow (95% limits {range_text(float(own.lower), float(own.upper))}). "
        "Borrowing may mislead.",
        names if len(names) == 1 else (),
    )
