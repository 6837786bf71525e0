"""Turnbull's likelihood in terms of the cumulative hazard h_j that each innermost interval adds.

    log L = −Σ_j survivors_j · h_j + Σ_spans weight · log(1 − exp(−Σ_{j in span} h_j)),   h ≥ 0

A failure interval is a span of positive weight, so with any censoring and late entry this is concave.
Right truncation adds spans of negative weight.
"""

from dataclasses import dataclass

import numpy as np

from core.base.arrays import Bools, Floats, Ints, sum_by
from core.methods.classical.turnbull.innermost import Innermost, covering


@dataclass(frozen=True, eq=False)
class Spans:
    """Weights on ranges first to stop − 1 of `size` places. Ranges of one place are kept apart in `single`."""

    size: int
    single: Floats
    first: Ints
    stop: Ints
    weight: Floats

    @staticmethod
    def gathered(size: int, first: Ints, stop: Ints, weight: Floats) -> "Spans":
        """Equal ranges joined into one."""
        one, long = stop == first + 1, stop > first + 1
        keys = first[long] * (size + 1) + stop[long]
        if (size + 1) ** 2 <= 4 * len(keys) + 10_000:
            totals = sum_by(keys, weight[long], 0)
            keys = np.arange(len(totals))
        else:
            keys, places = np.unique(keys, return_inverse=True)
            totals = sum_by(places, weight[long], len(keys))
        used = np.flatnonzero(totals)
        return Spans(
            size, sum_by(first[one], weight[one], size), *np.divmod(keys[used], size + 1), totals[used]
        )

    def sums(self, values: Floats) -> Floats:
        running = np.concatenate([[0.0], np.cumsum(values)])
        return running[self.stop] - running[self.first]

    def spread(self, weight: Floats) -> Floats:
        return covering(self.first, self.stop, weight, self.size)

    def within(self, kept: Bools) -> "Spans":
        """The same spans over the kept places only."""
        before = np.concatenate([[0], np.cumsum(kept)])
        single = self.single[kept]
        return Spans(len(single), single, before[self.first], before[self.stop], self.weight)


@dataclass(frozen=True, eq=False)
class HazardLikelihood:
    """`fatal` marks the intervals that nobody was seen to outlive; their hazard is infinite."""

    survivors: Floats
    spans: Spans
    fatal: Bools

    @staticmethod
    def of(rows: Innermost, known_fatal: Bools | None = None) -> "HazardLikelihood":
        size, weight = len(rows.starts), rows.weight
        survivors = covering(rows.seen_first, rows.first, weight, size)
        closed, limited = rows.stop < size, rows.seen_stop < size
        fatal = survivors == 0
        if fatal[:-1].any():
            fatal &= covering(rows.first[closed], rows.stop[closed], weight[closed], size) > 0
            fatal &= covering(rows.stop[limited], rows.seen_stop[limited], weight[limited], size) == 0
        if known_fatal is not None:
            fatal |= known_fatal
        fatal[-1] = True
        first = np.concatenate([rows.first[closed], rows.seen_first[limited]])
        stop = np.concatenate([rows.stop[closed], rows.seen_stop[limited]])
        signed = np.concatenate([weight[closed], -weight[limited]])
        fatal_before = np.concatenate([[0], np.cumsum(fatal)])
        uncertain = fatal_before[stop] == fatal_before[first]
        return HazardLikelihood(
            survivors, Spans.gathered(size, first[uncertain], stop[uncertain], signed[uncertain]), fatal
        )

    def value(self, hazard: Floats) -> float:
        spans, lone = self.spans, self.spans.single > 0
        sums = spans.sums(hazard)
        if min(sums.min(initial=1), hazard[lone].min(initial=1)) <= 0:
            return -np.inf
        failures = spans.weight @ np.log(-np.expm1(-sums)) + spans.single[lone] @ np.log(
            -np.expm1(-hazard[lone])
        )
        return float(failures - self.survivors @ hazard)

    def derivatives(self, hazard: Floats) -> tuple[Floats, Floats, Spans]:
        """The gradient, the scale on which it is small, and the observed information."""
        spans = self.spans
        odds = 1 / np.expm1(np.minimum(spans.sums(hazard), 300))
        lone_odds = 1 / np.expm1(np.where(spans.single > 0, np.minimum(hazard, 300), 1))
        pull, lone_pull = spans.weight * odds, spans.single * lone_odds
        scale = self.survivors - spans.spread(np.minimum(pull, 0)) if (pull < 0).any() else self.survivors
        information = Spans(
            spans.size, lone_pull * (1 + lone_odds), spans.first, spans.stop, pull * (1 + odds)
        )
        return (
            spans.spread(pull) + lone_pull - self.survivors,
            np.maximum(scale, max(1, 1e-5 * scale.max())),
            information,
        )
