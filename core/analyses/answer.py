"""One entry at the mission time: its values, its limits and the verdict against the target."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from core.analyses.analysis import Case
from core.base.number_format import percent_text, probability_texts, rounded_text
from core.entries.curve import Range
from core.entries.evaluation import ComputedEntry
from core.entries.life import TOLERANCE
from core.methods.npi.caution import Caution

Verdict = Literal["met", "not met", "cannot tell"]


def judge(known: Range, target: float) -> Verdict:
    """An end that is not defined settles nothing."""
    if known.low >= target - TOLERANCE:
        return "met"
    return "not met" if known.high < target - TOLERANCE else "cannot tell"


@dataclass(frozen=True, eq=False)
class Answer:
    """The ranges are reliabilities. The sentences speak of unreliability if the case asks for that."""

    case: Case
    entry: ComputedEntry

    @cached_property
    def value(self) -> Range:
        return self.entry.curve.value(self.case.requirement.time)

    @cached_property
    def limits(self) -> Range:
        return self.entry.curve.limits(self.case.requirement.time, self.case.requirement.confidence)

    @cached_property
    def own_value(self) -> Range:
        own = self.entry.without_borrowing
        return own.curve.value(self.case.requirement.time) if own else Range()

    @cached_property
    def caution(self) -> Caution | None:
        return self.entry.caution(self.case.requirement.time)

    @property
    def extrapolated(self) -> bool:
        return self.case.requirement.time > self.entry.curve.extrapolates_after

    @cached_property
    def verdict(self) -> Verdict | None:
        """None without a target, and for an estimate that has no limits."""
        return self._own_verdict or self._plain_verdict

    @cached_property
    def _plain_verdict(self) -> Verdict | None:
        requirement, curve = self.case.requirement, self.entry.curve
        if requirement.target is None:
            return None
        if curve.limits_meaning(requirement.confidence):
            return judge(self.limits, requirement.target)
        return judge(self.value, requirement.target) if curve.is_bounds else None

    @cached_property
    def _own_verdict(self) -> Verdict | None:
        """Where borrowing is in doubt and the group's own data decide the matter, they have the last word."""
        own = self.entry.without_borrowing
        if self.caution is None or own is None or self.case.requirement.confidence is None:
            return None
        verdict = Answer(self.case, own).verdict
        return verdict if verdict != "cannot tell" else None

    @property
    def conditions(self) -> list[str]:
        """What a decided verdict rests on, beyond the data."""
        if self.verdict not in ("met", "not met"):
            return []
        if self._own_verdict and (own := self.entry.without_borrowing):
            return ["by its own data", *Answer(self.case, own).conditions]
        judged_by_limits = self.case.requirement.confidence is not None
        return [
            *["if borrowing holds"] * (self.caution is not None),
            *["by extrapolation"] * self.extrapolated,
            *(self.entry.curve.reservations if judged_by_limits else ()),
        ]

    @property
    def verdict_text(self) -> str:
        if self.verdict is None:
            return "" if self.case.requirement.target is None else "no verdict"
        unsure = ["without confidence"] * (self.case.requirement.confidence is None)
        return ", ".join([self.verdict, *self.conditions, *unsure])

    def value_sentence(self) -> str:
        case, curve = self.case, self.entry.curve
        value, quantity = self._shown(self.value), "Unreliability" if case.unreliability else "Reliability"
        if curve.is_bounds:
            verb = "Fails by" if case.unreliability else "Survives"
            remark = " The data do not reach that far." if self.value.low == 0 else self._just_after()
            return f"{verb} {case.mission} with probability {value.text()}.{remark}"
        if not value.defined:
            return f"{quantity} at {case.mission} has no estimate, only a limit."
        if value.low != value.high:
            return f"{quantity} at {case.mission} is not estimated: the data place it from {value.text()}."
        last = case.time_text(float(rounded_text(curve.extrapolates_after))) if self.extrapolated else ""
        beyond = f" That is an extrapolation: the data end at {last}." if last else ""
        return f"{quantity} at {case.mission} is {value.text()}.{beyond}"

    def limit_sentence(self) -> str:
        """The limit that decides: the lower one, unless the target is missed."""
        requirement, flip = self.case.requirement, self.case.unreliability
        meaning = self.entry.curve.limits_meaning(requirement.confidence)
        if not meaning:
            unset = requirement.confidence is None and self.entry.curve.is_bounds
            return (
                "No confidence is set."
                if unset
                else "This estimate has no confidence limits, so it gets no verdict."
            )
        if not self.limits.defined:
            return "Its confidence limits are not defined at this time."
        if requirement.confidence is None:
            return f"Its {meaning} are {self._shown(self.limits).text()}."
        missed = self._plain_verdict == "not met"
        limit, target = self.limits[missed], requirement.target or self.limits[missed]
        # With the target's decimals in mind, so that a limit just short of it never reads as equal.
        text = probability_texts(*((1 - limit, 1 - target) if flip else (limit, target)))[0]
        side = "at most" if missed != flip else "at least"
        quantity = "Unreliability" if flip else "Reliability"
        sentence = f"{quantity} is {side} {text}, with {percent_text(requirement.confidence)} confidence."
        return self.qualified(sentence)

    def qualified(self, sentence: str) -> str:
        return f"If borrowing holds: {sentence[0].lower()}{sentence[1:]}" if self.caution else sentence

    def data_sentence(self) -> str:
        own = self._shown(self.own_value).text() if self.own_value.defined else "no answer"
        return f"Data: {self.entry.data_used}." + (f" Own data alone: {own}." if self.entry.lenders else "")

    def _shown(self, values: Range) -> Range:
        return values.complement(self.case.unreliability)

    def _just_after(self) -> str:
        """At an observed time an NPI band is narrower than on either side, which could pass for precision."""
        after = self._shown(self.entry.curve.value(self.case.requirement.time * (1 + 1e-9))).text()
        return "" if after == self._shown(self.value).text() else f" Just after that time: {after}."
