"""The three standard distributions of Z behind the life distributions, where g(T) = μ + σZ."""

import math
from abc import ABC, abstractmethod

import numpy as np

from core.base.arrays import Floats

# A function of z with its first and second derivatives.
Derivatives = tuple[Floats, Floats, Floats]

_LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)
_LARGEST_EXPONENT = 250.0  # leaves room for squares and counts without overflow


class Standard(ABC):
    """Every method works element by element, and keeps its precision far into both tails."""

    @abstractmethod
    def log_density(self, z: Floats) -> Derivatives: ...

    @abstractmethod
    def log_survival(self, z: Floats) -> Derivatives: ...

    def log_cdf(self, z: Floats) -> Derivatives:
        """This default is for a symmetric distribution."""
        value, slope, curvature = self.log_survival(-z)
        return value, -slope, curvature

    @abstractmethod
    def cumulative_hazard(self, z: Floats) -> Floats:
        """−log P(Z > z), also for an infinite z."""

    @abstractmethod
    def quantile(self, failed: Floats) -> Floats:
        """The z with P(Z ≤ z) = `failed`: −∞ at 0 and ∞ at 1."""

    @abstractmethod
    def log_mean_exp(self, sigma: Floats) -> Floats:
        """log E exp(σZ), which is log(mean life) − μ on log time. It may be infinite."""


class SmallestExtremeValue(Standard):
    def log_density(self, z: Floats) -> Derivatives:
        minus_exp = self.log_survival(z)[0]
        return z + minus_exp, 1 + minus_exp, minus_exp

    def log_survival(self, z: Floats) -> Derivatives:
        if not z.max(initial=0) <= _LARGEST_EXPONENT:
            # Such a z is far from any answer. It only has to stay finite and keep its order.
            z = np.minimum(z, _LARGEST_EXPONENT) + np.log1p(np.maximum(z - _LARGEST_EXPONENT, 0))
        minus_exp = -np.exp(z)
        return minus_exp, minus_exp, minus_exp

    def log_cdf(self, z: Floats) -> Derivatives:
        # Below z = −40 the probability is exp(z) to full precision, and above 6.5 it is 1.
        hazard = np.exp(np.clip(z, -40, 6.5))
        failed = -np.expm1(-hazard)
        slope = hazard * np.exp(-hazard) / failed
        return np.log(failed) + np.minimum(z + 40, 0), slope, slope * (1 - hazard - slope)

    def cumulative_hazard(self, z: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return np.exp(z)

    def quantile(self, failed: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.log(-np.log1p(-failed))

    def log_mean_exp(self, sigma: Floats) -> Floats:
        from scipy.special import gammaln

        return gammaln(1 + sigma)


class Normal(Standard):
    def log_density(self, z: Floats) -> Derivatives:
        return -0.5 * z * z - _LOG_ROOT_TWO_PI, -z, np.full(z.shape, -1.0)

    def log_survival(self, z: Floats) -> Derivatives:
        from scipy.special import erfcx

        hazard = math.sqrt(2 / math.pi) / erfcx(np.maximum(z, -37) / math.sqrt(2))
        return -self.cumulative_hazard(z), -hazard, np.clip(hazard * (z - hazard), -1, 0)

    def cumulative_hazard(self, z: Floats) -> Floats:
        from scipy.special import log_ndtr

        return -log_ndtr(-z)

    def quantile(self, failed: Floats) -> Floats:
        from scipy.special import ndtri

        return ndtri(failed)

    def log_mean_exp(self, sigma: Floats) -> Floats:
        return 0.5 * sigma * sigma


class Logistic(Standard):
    def log_density(self, z: Floats) -> Derivatives:
        value, slope, curvature = self.log_survival(z)
        return z + 2 * value, 1 + 2 * slope, 2 * curvature

    def log_survival(self, z: Floats) -> Derivatives:
        odds = np.exp(-np.abs(z))
        larger = 1 / (1 + odds)
        smaller = odds * larger
        return -np.maximum(z, 0) - np.log1p(odds), -np.where(z > 0, larger, smaller), -smaller * larger

    def cumulative_hazard(self, z: Floats) -> Floats:
        return np.maximum(z, 0) + np.log1p(np.exp(-np.abs(z)))

    def quantile(self, failed: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.log(failed) - np.log1p(-failed)

    def log_mean_exp(self, sigma: Floats) -> Floats:
        finite = sigma < 1
        return np.where(finite, -np.log(np.sinc(np.where(finite, sigma, 0))), np.inf)
