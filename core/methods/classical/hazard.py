"""Nelson's hazard plot: cumulative hazard, and a straight line through it on four kinds of paper."""

from dataclasses import dataclass, replace

import numpy as np

from core.base.arrays import Floats
from core.data.counting import RiskTable
from core.data.sample import Sample
from core.methods.classical.ranks import point_estimate
from core.methods.classical.result import Estimate

PAPERS = {"weibull": "Weibull", "exponential": "Exponential", "lognormal": "Lognormal", "normal": "Normal"}


@dataclass(frozen=True)
class HazardLine:
    """Time, or its logarithm, is `intercept + slope × score`, with the paper's score of cumulative hazard."""

    paper: str
    intercept: float
    slope: float

    @property
    def parameters(self) -> dict[str, float]:
        if self.paper == "weibull":
            return {"shape": 1 / self.slope, "scale": float(np.exp(min(self.intercept, 700)))}
        if self.paper == "exponential":
            return {"mean": self.slope}
        names = (
            ("mean", "standard deviation")
            if self.paper == "normal"
            else ("log mean", "log standard deviation")
        )
        return dict(zip(names, (self.intercept, self.slope), strict=True))

    def score_at(self, time: Floats) -> Floats:
        return ((np.log(time) if has_log_time(self.paper) else time) - self.intercept) / self.slope


def has_log_time(paper: str) -> bool:
    return paper in ("weibull", "lognormal")


def score(paper: str, hazard: Floats) -> Floats:
    """Cumulative hazard on the scale that makes the paper's distribution a straight line."""
    if paper in ("weibull", "exponential"):
        return np.log(hazard) if paper == "weibull" else hazard
    from scipy.special import ndtri_exp

    return -ndtri_exp(-hazard)


def cumulative_hazard(counts: RiskTable) -> Floats:
    """The sum of 1/reverse rank, one term for each failed unit."""
    terms = counts.failed / np.maximum(counts.at_risk, 1)
    tied = np.flatnonzero(counts.failed > 1)
    if len(tied):
        from scipy.special import digamma

        top, failed = counts.at_risk[tied] + 1, counts.failed[tied]
        # A difference of digammas loses its digits when few of very many fail; the integral keeps them.
        integral = np.log1p(failed / (top - failed - 0.5))
        terms[tied] = np.where(top - failed > 1e5, integral, digamma(top) - digamma(top - failed))
    return np.cumsum(terms)


def hazard_points(counts: RiskTable, paper: str) -> tuple[Floats, Floats]:
    """Time and score of each distinct failure time that the paper can show."""
    shown = (counts.failed > 0) & ((counts.times > 0) | (not has_log_time(paper)))
    return counts.times[shown], score(paper, cumulative_hazard(counts)[shown])


def fit_line(paper: str, time: Floats, scores: Floats) -> HazardLine | None:
    """Least squares of time on score; through the origin on exponential paper. None with too few points."""
    if paper == "exponential":
        return HazardLine(paper, 0.0, float(time @ scores / (scores @ scores))) if time.any() else None
    if len(time) < 2:
        return None
    position = np.log(time) if has_log_time(paper) else time
    centred = scores - scores.mean()
    slope = float(centred @ (position - position.mean()) / (centred @ centred))
    return HazardLine(paper, float(position.mean() - slope * scores.mean()), slope)


def describe_parameters(parameters: dict[str, float]) -> str:
    return ", ".join(f"{name} {float(f'{value:.4g}'):.10g}" for name, value in parameters.items())


def nelson(sample: Sample) -> Estimate:
    counts = sample.counts
    hazard = cumulative_hazard(counts)
    lines = (fit_line(paper, *hazard_points(counts, paper)) for paper in PAPERS)
    fits = tuple((line.paper, tuple(line.parameters.items())) for line in lines if line is not None)
    return replace(
        point_estimate("hazard", counts, np.exp(-hazard), {"cumulative hazard": hazard}),
        hazard_parameters=fits,
    )
