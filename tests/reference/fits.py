"""Maximum likelihood done the slow, plain way, with SciPy's distributions and general optimisers."""

import numpy as np
from scipy import optimize, stats

from core import LifeData

STANDARD = {
    "weibull": stats.gumbel_l,
    "exponential": stats.gumbel_l,
    "lognormal": stats.norm,
    "normal": stats.norm,
    "loglogistic": stats.logistic,
}


def life_distribution(key, mu, sigma):
    """SciPy's family for the life itself, and its arguments."""
    if key == "normal":
        return stats.norm, (mu, sigma)
    if key == "lognormal":
        return stats.lognorm, (sigma, 0, np.exp(mu))
    return stats.fisk if key == "loglogistic" else stats.weibull_min, (1 / sigma, 0, np.exp(mu))


def log_likelihood(data, key, mu, sigma):
    if key != "normal" and abs(mu) > 700:
        return -1e100
    family, arguments = life_distribution(key, mu, sigma)
    exact = (data.mode >= 0) & (data.end == 0)
    start = np.maximum(data.time, data.entry)
    end = np.minimum(np.where(data.end > 0, data.end, np.inf), data.limit)
    ends = np.array([[start, data.entry], [end, data.limit]])
    ends[ends == 0] = -np.inf
    ends[0, 0, (data.mode < 0) & (start == 0)] = 0  # for the normal, outliving time 0 says something
    with np.errstate(all="ignore"):
        below, above = family.cdf(ends, *arguments), family.sf(ends, *arguments)
        life, window = np.log(np.where(below[1] < 0.5, below[1] - below[0], above[0] - above[1]))
        total = data.count @ (np.where(exact, family.logpdf(data.time, *arguments), life) - window)
    return total if np.isfinite(total) else -1e100


def maximum(data, key, mu, sigma):
    """mu, sigma and the log-likelihood, searched for from the given start."""

    def parameters(point):
        return mu + sigma * point[0], 1.0 if key == "exponential" else sigma * np.exp(point[1])

    simplex = [[0, 0], [0.3, 0], [0, 0.3]]
    found = optimize.minimize(
        lambda point: -log_likelihood(data, key, *parameters(point)),
        [0, 0],
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-11, "initial_simplex": simplex},
    )
    return *parameters(found.x), -found.fun


def profile(data, key, mu_of_sigma, sigma):
    """The highest log-likelihood along a curve on which some quantity is held fixed."""
    if key == "exponential":
        return log_likelihood(data, key, mu_of_sigma(1.0), 1.0)

    def loss(log_sigma):
        return -log_likelihood(data, key, mu_of_sigma(np.exp(log_sigma)), np.exp(log_sigma))

    start = min(np.log(sigma) + np.linspace(-3, 5, 17), key=loss)
    return -optimize.minimize_scalar(loss, bounds=(start - 0.5, start + 0.5), options={"xatol": 1e-7}).fun


def random_rows(random, key, mu, sigma, size, *, intervals=False, late=False, truncated=False, counts=False):
    """Units of one distribution, with suspensions and any other kinds of row that are asked for."""
    family, arguments = life_distribution(key, mu, sigma)

    def quantiles(low, high, share, otherwise):
        times = family.ppf(random.uniform(low, high, size), *arguments)
        return np.where(random.random(size) < share, times, otherwise)

    entry, limit = quantiles(0.02, 0.4, 0.5 * late, 0), quantiles(0.6, 0.98, 0.4 * truncated, np.inf)
    life = family.ppf(
        random.uniform(family.cdf(entry, *arguments), family.cdf(limit, *arguments)), *arguments
    )
    stop = np.where(limit < np.inf, np.inf, quantiles(0.45, 0.99, 0.7, np.inf))
    failed, time = life <= stop, np.minimum(life, stop)
    end = time.copy()
    if intervals:
        checks = np.sort([quantiles(0.02, 0.98, 1, 0) for _ in range(3)], axis=0)
        before = np.maximum(np.where(checks < life, checks, 0).max(axis=0), entry)
        after = np.where(checks >= life, checks, np.inf).min(axis=0)
        inspected = (random.random(size) < intervals) & (stop > before)
        found = after <= np.minimum(stop, 1e300)
        inspected &= found | (limit == np.inf)
        time = np.where(inspected, before, time)
        end = np.where(inspected, np.where(found, np.minimum(after, limit), before), end)
        failed = np.where(inspected, found, failed)
    count = random.integers(1, 4, size) if counts else None
    return LifeData.from_arrays(time, failed=failed, end=end, entry=entry, limit=limit, count=count)
