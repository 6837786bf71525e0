"""Risk numbers by plain counting, one unit to a row. Shares no code with the program.

A row is (time, mode, group), or (start, end, mode) for inspection data. The empty mode is a suspension.
"""

from fractions import Fraction
from itertools import product
from math import prod

from scipy.stats import beta


def numbers_and_survivors(rows, modes, pool, t):
    units = sorted((time, mode not in modes) for time, mode, group in rows if group in pool)
    numbers = [
        len(units) - rank for rank, (time, suspended) in enumerate(units) if time <= t and not suspended
    ]
    return numbers, len([time for time, suspended in units if time > t or (time == t and suspended)])


def one_mode_bounds(rows, mode, t):
    numbers, survivors = numbers_and_survivors(rows, {mode}, {group for *_, group in rows}, t)
    upper = prod(n / (n + 1) for n in numbers)
    at_a_failure = any(time == t and name == mode for time, name, _ in rows)
    return upper if t == 0 or at_a_failure else upper * survivors / (survivors + 1), upper


def beta_quantile(numbers, probability):
    """Of the beta distribution with the mean and variance of a product of Beta(n, 1) variables."""
    if not numbers or 0 in numbers:
        return float(not numbers)
    mean, square = (prod(Fraction(n, n + power) for n in numbers) for power in (1, 2))
    size = mean * (1 - mean) / (square - mean**2) - 1
    return beta.ppf(probability, float(mean * size), float((1 - mean) * size))


def limits(rows, acting, maybe, pools, t, confidence):
    def joined(modes):
        merged = {frozenset(pools[mode]) for mode in modes}
        each = [
            numbers_and_survivors(rows, {m for m in modes if pools[m] == pool}, pool, t) for pool in merged
        ]
        return [n for numbers, _ in each for n in numbers], [survivors for _, survivors in each]

    numbers, survivors = joined({*acting, *maybe})
    return beta_quantile([*numbers, min(survivors)], 1 - confidence), beta_quantile(
        joined(acting)[0], confidence
    )


def exact_tables(rows):
    """Every table that agrees with inspection rows in whole times, as far as whole and half times can tell."""

    def choices(start, end):
        steps = (0.125, 0.375, 0.625, 0.875, 1)
        return [whole + step for whole in range(start, end) for step in steps] or [start]

    for times in product(*(choices(start, end) for start, end, _ in rows)):
        yield [(time, mode, "G") for time, (*_, mode) in zip(times, rows, strict=True)]
