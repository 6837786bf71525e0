"""Turnbull's likelihood in terms of the cumulative hazard h_j that each innermost interval adds.

    log L = −Σ_j survivors_j · h_j + Σ_spans weight · log(1 − exp(−Σ_{j in span} h_j)),   h ≥ 0

A failure interval is a span of positive weight, so with any censoring and late entry this is concave.
Right truncation adds spans of negative weight.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.base.arrays import Bools, Floats, Ints, dot, running_total
from core.methods.classical.turnbull.innermost import Innermost
from core.methods.classical.turnbull.spans import Spans, covering


@dataclass(frozen=True, eq=False)
class HazardLikelihood:
    """`survivors` counts the units seen to outlive each interval.

    `fatal` marks the intervals whose hazard is infinite at the maximum, because nobody was seen to outlive
    them. A span that covers one of them has probability 1, and is left out.
    """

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
        fatal_before = running_total(fatal)
        uncertain = fatal_before[stop] == fatal_before[first]
        return HazardLikelihood(
            survivors, Spans.gathered(size, first[uncertain], stop[uncertain], signed[uncertain]), fatal
        )

    @cached_property
    def _has_single(self) -> Ints:
        return np.flatnonzero(self.spans.single > 0)

    def _span_hazards(self, hazard: Floats) -> Floats:
        """The hazard over each long span, and then over each span of one place."""
        return np.concatenate((self.spans.sums(hazard), hazard[self._has_single]))

    @cached_property
    def _weight(self) -> Floats:
        """The weights that go with `_span_hazards`."""
        return np.concatenate((self.spans.weight, self.spans.single[self._has_single]))

    def value(self, hazard: Floats) -> float:
        """The log-likelihood, which is −∞ if a span with failures has no hazard."""
        totals = self._span_hazards(hazard)
        if totals.min(initial=1) <= 0:
            return -np.inf
        return dot(self._weight, np.log(-np.expm1(-totals))) - dot(self.survivors, hazard)

    def derivatives(self, hazard: Floats) -> tuple[Floats, Floats, Spans]:
        """The gradient, a scale to judge its size by, and the observed information.

        With odds = 1/(exp(H) − 1) for a span of total hazard H, the span adds weight × odds to the gradient at
        each of its places, and weight × odds × (1 + odds) to the information of each pair of them.
        """
        spans, long = self.spans, len(self.spans.weight)
        odds = 1 / np.expm1(np.minimum(self._span_hazards(hazard), 300))
        slopes = self._weight * odds
        curvatures = slopes * (1 + odds)
        gradient, single = spans.spread(slopes[:long]) - self.survivors, np.zeros(spans.size)
        gradient[self._has_single] += slopes[long:]
        single[self._has_single] = curvatures[long:]
        # The scale is the size of the gradient's negative terms, which its positive terms must balance.
        scale = self.survivors
        if spans.has_negative_weight:
            scale = scale - spans.spread(np.minimum(slopes[:long], 0))
        information = Spans(spans.size, single, spans.first, spans.stop, curvatures[:long])
        return gradient, np.maximum(scale, max(1, 1e-5 * scale.max())), information
