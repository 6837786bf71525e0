"""Slow, plain versions of the classical estimates, one unit at a time. They share no code with the program."""

from fractions import Fraction

import numpy as np
from scipy.optimize import brentq, minimize
from scipy.stats import beta, chi2


def johnson_ranks(units):
    """The rank at each failure time, for (time, failed) units."""
    ordered = sorted(units, key=lambda unit: (unit[0], not unit[1]))
    n, rank, ranks = len(ordered), Fraction(0), {}
    for place, (time, failed) in enumerate(ordered):
        if failed:
            rank = ranks[time] = rank + (n + 1 - rank) / (1 + n - place)
    return ranks


def cumulative_hazards(units):
    ordered = sorted(units, key=lambda unit: (unit[0], not unit[1]))
    total, hazards = Fraction(0), {}
    for place, (time, failed) in enumerate(ordered):
        if failed:
            total = hazards[time] = total + Fraction(1, len(ordered) - place)
    return hazards


def profile_limits(at_risk, failed, confidence):
    """Likelihood-ratio limits by constrained numerical maximisation, with no Lagrange multiplier."""
    at_risk, failed = np.array(at_risk, float), np.array(failed, float)

    def loss(log_survival):
        return -(failed @ np.log(-np.expm1(log_survival)) + (at_risk - failed) @ log_survival)

    best = np.log(1 - failed / at_risk)

    def excess(value):
        fit = minimize(
            loss,
            best * np.log(value) / best.sum(),
            method="SLSQP",
            bounds=[(-40, -1e-12)] * len(best),
            constraints={"type": "eq", "fun": lambda x: x.sum() - np.log(value)},
            tol=1e-13,
        )
        return 2 * (fit.fun - loss(best)) - chi2.ppf(confidence, 1)

    estimate = np.exp(best.sum())
    return brentq(excess, 1e-4, estimate), brentq(excess, estimate, 1 - 1e-5)


def beta_product_limits(units, time, level):
    """Fay, Brittain and Proschan's limits by the method of moments, in exact fractions."""
    ordered = sorted(units, key=lambda unit: (unit[0], not unit[1]))
    numbers = [len(units) - place for place, (when, failed) in enumerate(ordered) if failed and when <= time]
    survivors = sum(when > time or (when == time and not failed) for when, failed in units)

    def quantile(numbers, probability):
        mean = square = Fraction(1)
        for n in numbers:
            mean, square = mean * Fraction(n, n + 1), square * Fraction(n, n + 2)
        if mean in (0, 1):
            return float(mean)
        size = mean * (1 - mean) / (square - mean**2) - 1
        return beta.ppf(probability, float(mean * size), float((1 - mean) * size))

    return quantile([*numbers, survivors], 1 - level), quantile(numbers, level)


def memberships(rows, atoms):
    """For (start, end, entry, limit) rows: which atoms each could have failed at, and been seen at."""
    failed_at = np.array([[a == s if s == e else s < a <= e for a in atoms] for s, e, _, _ in rows], float)
    seen_at = np.array([[entry < a <= limit for a in atoms] for _, _, entry, limit in rows], float)
    return failed_at * seen_at, seen_at


def log_likelihood(rows, atoms, masses):
    failed_at, seen_at = memberships(rows, atoms)
    return np.log(failed_at @ masses).sum() - np.log(seen_at @ masses).sum()


def self_consistent_masses(rows, atoms, iterations=3000):
    """Turnbull's (1976) own iteration, with a dense matrix."""
    failed_at, seen_at = memberships(rows, atoms)
    masses = np.full(len(atoms), 1 / len(atoms))
    for _ in range(iterations):
        masses = masses * (
            failed_at.T @ (1 / (failed_at @ masses)) + (1 - seen_at).T @ (1 / (seen_at @ masses))
        )
        masses /= masses.sum()
    return masses


def standard_errors(rows, atoms, masses):
    """Of reliability after each atom but the last, from the Hessian in the masses."""
    failed_at, seen_at = memberships(rows, atoms)
    information = np.zeros((len(atoms) - 1,) * 2)
    for matrix, sign in ((failed_at, 1), (seen_at, -1)):
        slopes = (matrix[:, :-1] - matrix[:, -1:]) / (matrix @ masses)[:, None]
        information += sign * slopes.T @ slopes
    sums = np.tril(np.ones_like(information))
    return np.sqrt(np.diag(sums @ np.linalg.inv(information) @ sums.T))
