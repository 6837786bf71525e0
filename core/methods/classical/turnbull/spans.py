"""Weights on ranges of consecutive places, and sums over those ranges by running totals."""

from dataclasses import dataclass, replace

import numpy as np

from core.base.arrays import Bools, Floats, Ints, running_total, sum_by


def covering(first: Ints, stop: Ints, weight: Floats, size: int) -> Floats:
    """For each place, the total weight of the ranges that cover it.

    The sum runs from the right. The totals are smallest there, and rounding in larger ones would swamp them.
    """
    change = np.bincount(stop, weight, size + 1) - np.bincount(first, weight, size + 1)
    return change[:0:-1].cumsum(dtype=float)[::-1]


@dataclass(frozen=True, eq=False)
class Spans:
    """Span i covers the places first[i] to stop[i] − 1, out of `size`, and has the weight weight[i].

    Spans of one place, which exact failures give, are stored apart: `single` has their weight at each place.
    """

    size: int
    single: Floats
    first: Ints
    stop: Ints
    weight: Floats

    @staticmethod
    def gathered(size: int, first: Ints, stop: Ints, weight: Floats) -> "Spans":
        """Spans from ranges that may repeat or be empty. Equal ranges become one, with their total weight."""
        length = stop - first
        lengths = int(length.max(initial=1)) + 1
        keys = first * lengths + length
        # Counting into a table of all possible keys is quicker than sorting, if that table is small.
        if size * lengths <= 8 * len(keys) + 10_000:
            totals = sum_by(keys, weight, 0)
            keys = np.flatnonzero(totals != 0)
            totals = totals[keys]
        else:
            keys, places = np.unique(keys, return_inverse=True)
            totals = sum_by(places, weight, len(keys))
        first = keys // lengths
        length = keys - first * lengths
        one, long = length == 1, (length > 1) & (totals != 0)
        single = sum_by(first[one], totals[one], size)
        return Spans(size, single, first[long], (first + length)[long], totals[long])

    def joined(self) -> "Spans":
        """The same weights, with equal ranges made one."""
        spans = Spans.gathered(self.size, self.first, self.stop, self.weight)
        return replace(spans, single=spans.single + self.single)

    def width(self) -> int:
        """The length of the longest span, at least 1. Spans from place 0 do not widen a banded matrix."""
        return int(((self.stop - self.first) * (self.first > 0)).max(initial=1))

    @property
    def has_negative_weight(self) -> bool:
        return bool(self.weight.min(initial=0) < 0)

    def sums(self, values: Floats) -> Floats:
        """For each span, the total of the values at its places."""
        running = running_total(values)
        return running[self.stop] - running[self.first]

    def spread(self, weight: Floats) -> Floats:
        """For each place, the total of these weights over the spans that cover it."""
        return covering(self.first, self.stop, weight, self.size)

    def within(self, kept: Bools) -> "Spans":
        """The same spans over the kept places only."""
        before = running_total(kept)
        single = self.single[kept]
        return Spans(len(single), single, before[self.first], before[self.stop], self.weight)
