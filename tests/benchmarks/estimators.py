"""The core against other libraries."""

import io
import subprocess
import sys
import tracemalloc
import warnings
from pathlib import Path

import numpy as np

from core import LifeData, RiskMatrix, Scenario, estimate, npi_bounds
from tests.benchmarks.measure import fleet, ms, race, report, report_speed_up, write_fleet

PROBES = [100.5, 700.5, 2000.5]


def kaplan_meier(_):
    from lifelines import KaplanMeierFitter
    from scipy.stats import CensoredData, ecdf
    from statsmodels.duration.survfunc import SurvfuncRight

    time, mode, _ = fleet(1_000_000)
    failed = mode > 0
    seconds, fits = race(
        7,
        ours=lambda: estimate(LifeData.from_arrays(time, failed=failed)),
        statsmodels=lambda: SurvfuncRight(time, failed),
        SciPy=lambda: ecdf(CensoredData.right_censored(time, ~failed)).sf,
        lifelines=lambda: KaplanMeierFitter().fit(time, failed),
    )
    ours, other = fits["ours"].at(PROBES), fits["statsmodels"]
    places = np.searchsorted(other.surv_times, PROBES) - 1
    for theirs in (
        other.surv_prob[places],
        fits["SciPy"].evaluate(PROBES),
        fits["lifelines"].predict(PROBES),
    ):
        np.testing.assert_allclose(ours.reliability, theirs, rtol=1e-8)
    np.testing.assert_allclose(ours.se, other.surv_prob_se[places], rtol=1e-8)
    report_speed_up("Kaplan-Meier with limits, 1,000,000 unsorted rows", seconds, 2)


def overlapping_intervals(rows, seed=1, exact_share=0.0):
    """Each unit is inspected at a period and a phase of its own, unless its failure is seen exactly."""
    random = np.random.default_rng(seed)
    life, period = 1000 * random.weibull(1.5, rows), random.uniform(50, 300, rows)
    start, exact = life - period * random.random(rows), random.random(rows) < exact_share
    return np.where(exact, life, np.maximum(start, 0)), np.where(exact, life, start + period)


def log_likelihood(reliability, start, end):
    return np.log(reliability(np.where(start == end, start * (1 - 1e-11), start)) - reliability(end)).sum()


def turnbull(_):
    for work, samples, rounds, goal in (
        (
            "ten samples of 2,000 intervals",
            [overlapping_intervals(2_000, seed) for seed in range(10)],
            9,
            1.5,
        ),
        ("200,000 intervals", [overlapping_intervals(200_000)], 5, 1.5),
        ("2,000 rows, 30% of them exact", [overlapping_intervals(2_000, exact_share=0.3)], 9, 1),
    ):
        report_speed_up(f"Turnbull, {work}", turnbull_race(samples, rounds), goal)


def turnbull_race(samples, rounds):
    from surpyval import Turnbull

    def theirs(start, end):
        return Turnbull.fit(xl=start, xr=end, turnbull_estimator="Kaplan-Meier")

    with warnings.catch_warnings():
        warnings.filterwarnings(
            "error", "The Turnbull"
        )  # a peer that runs to its iteration limit is no rival
        seconds, fits = race(
            rounds,
            ours=lambda: [estimate(LifeData.from_arrays(start, end=end)) for start, end in samples],
            SurPyval=lambda: [theirs(*sample) for sample in samples],
        )
    for sample, ours, peer in zip(samples, fits["ours"], fits["SurPyval"], strict=True):
        gain = log_likelihood(lambda times, fit=ours: fit.at(times).most, *sample) - log_likelihood(
            peer.sf, *sample
        )
        assert ours.converged and -1e-8 < gain < 1e-3, gain
    return seconds


_PANDAS_AND_STATSMODELS = """
import sys, numpy, pandas
from statsmodels.duration.survfunc import SurvfuncRight
table = pandas.read_csv(sys.argv[1])
fit = SurvfuncRight(table["time"], table["mode"] > 0)
steps = pandas.DataFrame({"time": fit.surv_times, "reliability": fit.surv_prob, "se": fit.surv_prob_se})
if sys.argv[2:]:
    steps = steps.iloc[numpy.searchsorted(fit.surv_times, list(map(float, sys.argv[2:]))) - 1]
steps.to_csv(sys.stdout, index=False)
"""


def command(folder):
    file, npi = write_fleet(folder / "fleet.csv", 1_000_000), Path(sys.executable).with_name("npi")
    for label, at in (("at three times", [str(time) for time in PROBES]), ("every step", [])):
        ours, theirs = (
            [npi, "estimate", file, *["--at"] * bool(at), *at],
            [sys.executable, "-c", _PANDAS_AND_STATSMODELS, file, *at],
        )
        seconds, outputs = race(
            3,
            ours=lambda ours=ours: subprocess.check_output(ours),
            **{"pandas + statsmodels": lambda theirs=theirs: subprocess.check_output(theirs)},
        )
        np.testing.assert_allclose(
            *(np.loadtxt(io.BytesIO(out), delimiter=",", skiprows=1, usecols=1) for out in outputs.values()),
            rtol=1e-7,
        )
        report_speed_up(f"`npi estimate`, 1,000,000-row CSV, whole process, {label}", seconds, 1.5)


def scaling(_):
    def bounds(rows):
        time, mode, group = fleet(rows)
        return lambda: npi_bounds(
            LifeData.from_arrays(time, mode=mode, group=group), Scenario(groups=0), RiskMatrix("observed")
        )

    def product_limit(rows):
        time, mode, _ = fleet(rows)
        return lambda: estimate(LifeData.from_arrays(time, failed=mode > 0))

    def intervals(rows):
        start, end = overlapping_intervals(rows)
        return lambda: estimate(LifeData.from_arrays(start, end=end))

    def peak(run):
        tracemalloc.start()
        run()
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    for name, make, rows in (
        ("NPI bounds", bounds, 100_000),
        ("Kaplan-Meier", product_limit, 100_000),
        ("Turnbull", intervals, 20_000),
    ):
        small, large = make(rows), make(10 * rows)
        seconds, _ = race(5, small=small, large=large)
        time, memory = seconds["large"] / seconds["small"], peak(large) / peak(small)
        result = f"{time:.1f}× the time, {memory:.1f}× the memory"
        report(
            f"{name}, ten times {rows:,} rows",
            ms(seconds["large"]),
            ms(seconds["small"]),
            result,
            "≤ 12×",
            max(time, memory) <= 12,
        )
