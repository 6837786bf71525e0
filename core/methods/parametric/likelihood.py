"""The log-likelihood of censored and truncated rows, with its derivatives, at many parameter values at once.

Places on the time axis are standardised to x = (g(t) − centre) / spread, so that the unit of time does not
matter. The parameters are the offset a and the slope b of z = b·x − a. In these the log-likelihood is concave
unless rows are truncated (Pratt, 1981).
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.base.arrays import Floats
from core.base.progress import checkpoint
from core.methods.parametric.condensing import CELL, condense
from core.methods.parametric.spans import Evidence, Kind, Spans
from core.methods.parametric.standard import Standard

_CELLS_AT_ONCE = 16_384  # keeps temporary arrays in the processor's cache
_MOST_ROWS_KEPT = 1000
_NARROW = 1e-6  # the probability of a narrower interval is its width times the density


class Surface(NamedTuple):
    """The log-likelihood and its first and second derivatives by a and b, each shaped like a and b."""

    value: Floats
    a: Floats
    b: Floats
    aa: Floats
    ab: Floats
    bb: Floats


@dataclass(frozen=True, eq=False)
class Likelihood:
    """Σ log P(life) − Σ log P(window), less `constant`, which does not depend on the parameters."""

    standard: Standard
    lives: tuple[Spans, ...]
    windows: tuple[Spans, ...]
    exact: float  # units whose density counts
    constant: float

    @staticmethod
    def of(evidence: Evidence, standard: Standard, centre: float, spread: float) -> Likelihood:
        def standardised(spans: Spans) -> Spans:
            return spans._replace(places=(spans.places - centre) / spread)

        lives, constant = [], 0.0
        for kind, x, weights in map(standardised, evidence.lives):
            if kind == "at":
                constant -= weights.sum() * math.log(spread)
            if kind == "between" and (narrow := x[1] - x[0] < _NARROW).any():
                constant += weights[narrow] @ np.log(x[1, narrow] - x[0, narrow])
                lives.append(Spans("at", x[:, narrow].mean(axis=0)[None], weights[narrow]))
                x, weights = x[:, ~narrow], weights[~narrow]
            lives.append(Spans(kind, x, weights))
        exact = sum(spans.weights.sum() for spans in lives if spans.kind == "at")
        return Likelihood(standard, tuple(lives), tuple(map(standardised, evidence.windows)), exact, constant)

    def __call__(self, a: Floats, b: Floats) -> Surface:
        """`a` and `b` are one-dimensional and of equal length. A value that overflows is −∞."""
        checkpoint()
        with np.errstate(all="ignore"):
            sums = self._sum(self.lives, a, b)
            if self.windows:
                seen = self._sum(self.windows, a, b)
                sums -= seen
                # Far from the data two huge sums cancel. Their rounding error must not pass for a good fit.
                sums[0] -= 1e-14 * np.abs(seen[0])
            if self.exact:
                sums[0] += self.exact * np.log(b)
                sums[2] += self.exact / b
                sums[5] -= self.exact / (b * b)
        sums[0] = np.fmax(sums[0], -np.inf)
        return Surface(*sums)

    def condensed(self, slope: float) -> Likelihood:
        """Nearly the same function for slopes of about this size, from far fewer rows if there are many."""
        return replace(
            self,
            lives=tuple(_condensed(spans, slope) for spans in self.lives),
            windows=tuple(_condensed(spans, slope) for spans in self.windows),
        )

    def _sum(self, all_spans: tuple[Spans, ...], a: Floats, b: Floats) -> Floats:
        sums = np.zeros((6, len(a)))
        block = max(_CELLS_AT_ONCE // len(a), 16)
        for kind, places, weights in all_spans:
            for first in range(0, len(weights), block):
                x, w = places[:, first : first + block], weights[first : first + block]
                z = b[:, None] * x[:, None, :] - a[:, None]
                sums += self._two_ends(z, x, w) if kind == "between" else self._one_end(kind, z[0], x[0], w)
        return sums

    def _one_end(self, kind: Kind, z: Floats, x: Floats, w: Floats) -> tuple[Floats, ...]:
        standard = self.standard
        term = {"at": standard.log_density, "after": standard.log_survival, "before": standard.log_cdf}[kind]
        value, slope, curvature = term(z)
        wx = w * x
        return value @ w, -(slope @ w), slope @ wx, curvature @ w, -(curvature @ wx), curvature @ (wx * x)

    def _two_ends(self, z: Floats, x: Floats, w: Floats) -> tuple[Floats, ...]:
        """log(P₁ − P₂) = log P₁ + log(1 − P₂/P₁), where P₁ and P₂ are the larger and the smaller tail."""
        value, slope, curvature = self.standard.log_survival(z)
        if (early := z[1] < -15).any():  # there both survival probabilities may round to 1
            value, slope, curvature = (
                np.where(early, lower[::-1], upper)
                for lower, upper in zip(self.standard.log_cdf(z), (value, slope, curvature), strict=True)
            )
            x = np.where(early, x[::-1, None], x[:, None])
        share = -np.expm1(value[1] - value[0])
        larger, smaller = 1 / share, np.exp(value[1] - value[0]) / share  # P₁ and P₂ over their difference
        gap_a, gap_b = slope[0] - slope[1], slope[1] * x[1] - slope[0] * x[0]
        bend_1, bend_2, both = larger * curvature[0], smaller * curvature[1], larger * smaller
        terms = (
            value[0] + np.log(share),
            -slope[0] - smaller * gap_a,
            slope[0] * x[0] - smaller * gap_b,
            bend_1 - bend_2 - both * gap_a * gap_a,
            bend_2 * x[1] - bend_1 * x[0] - both * gap_a * gap_b,
            bend_1 * x[0] ** 2 - bend_2 * x[1] ** 2 - both * gap_b * gap_b,
        )
        return tuple(term @ w for term in terms)


def _condensed(spans: Spans, slope: float) -> Spans:
    kind, x, weights = spans
    if len(weights) <= _MOST_ROWS_KEPT:
        return spans
    if kind != "between":
        return Spans(kind, *condense(x, weights, CELL / slope))
    # An interval's log-probability is smooth in its middle and the logarithm of its width.
    points = np.array([slope * x.mean(axis=0), np.log(x[1] - x[0])])
    (middle, log_width), weights = condense(points, weights, 2 * CELL)
    return Spans(kind, middle / slope + np.array([[-0.5], [0.5]]) * np.exp(log_width), weights)
