import pickle
import tracemalloc
from copy import deepcopy
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.duration.survfunc import SurvfuncRight

from core import Estimator, InputError, LifeData, estimate, npi_bounds
from core.methods.classical.estimator import BAND_INTERVALS, INTERVALS, METHODS
from tests.reference import classical as reference
from tests.samples import APPLIANCE, APPLIANCE_ROWS, EXAMPLES, HALF_STEPS, csv_columns

units = st.lists(st.tuples(st.integers(0, 9), st.booleans()), min_size=1, max_size=15)
EVERY_REQUEST = [
    Estimator(method=method, interval=interval, simultaneous=band, width=2)
    for method, offered in METHODS.items()
    for interval in offered.intervals or ["logit"]
    for band in {False, offered.has_band and interval in BAND_INTERVALS}
]


def from_units(units, **more):
    times, failed = zip(*units, strict=True)
    return LifeData.from_arrays(times, failed=failed, **more)


@pytest.mark.parametrize("seed", range(6))
def test_kaplan_meier_agrees_with_statsmodels(seed):
    random = np.random.default_rng(seed)
    time = random.weibull(1.5, 300).round(1 + seed) + 0.1
    failed = (random.random(300) < 0.6) & (time < time.max())
    entry = np.where(random.random(300) < 0.5, time * random.random(300), 0) if seed % 2 else None
    theirs = SurvfuncRight(time, failed, entry=entry)
    ours = estimate(LifeData.from_arrays(time, failed=failed, entry=entry)).steps()
    np.testing.assert_allclose(
        [ours["time"], ours["reliability"], ours["se"]],
        [theirs.surv_times, theirs.surv_prob, theirs.surv_prob_se],
    )


def test_a_unit_is_not_at_risk_at_its_entry_time():
    data = LifeData.from_arrays([10, 20, 30], failed=[1, 1, 0], entry=[0, 0, 10])
    assert list(estimate(data).at([10, 20]).reliability) == [0.5, 0.25]


@given(units)
def test_ranks_and_hazards_match_the_unit_by_unit_rule(units):
    ranks, hazards, n = reference.johnson_ranks(units), reference.cumulative_hazards(units), len(units)
    assume(ranks)
    rank = np.array(list(ranks.values()), float)
    for method, expected in {
        "mean-ranks": 1 - rank / (n + 1),
        "median-ranks": 1 - (rank - 0.3) / (n + 0.4),
        "median-ranks-beta": 1 - stats.beta.median(rank, n + 1 - rank),
        "hazard": np.exp(-np.array(list(hazards.values()), float)),
    }.items():
        assert estimate(from_units(units), Estimator(method=method)).at(
            list(ranks)
        ).reliability == pytest.approx(expected)


@given(units)
def test_the_methods_tie_in_with_npi(units):
    data = from_units(units)
    between = [time for time in HALF_STEPS[1::2] if time < data.time.max()]
    band, curve = npi_bounds(data).at(between), estimate(data).at(between).reliability
    assert (band.lower <= curve + 1e-12).all() and (curve <= band.upper + 1e-12).all()
    if data.failures:
        assert estimate(data, Estimator(method="mean-ranks")).at(data.time).reliability == pytest.approx(
            npi_bounds(data).at(data.time).upper
        )


def test_one_mode_counts_the_others_as_suspensions():
    rows = [row for row in APPLIANCE_ROWS if row[2] != "G2"]
    theirs = SurvfuncRight([time for time, *_ in rows], [mode == "6" for _, mode, _ in rows])
    assert estimate(APPLIANCE, Estimator(mode=6, groups=["G1", "G3"])).steps()[
        "reliability"
    ] == pytest.approx(theirs.surv_prob)


@given(units, st.sampled_from(EVERY_REQUEST), st.randoms(use_true_random=False))
def test_counts_equal_repeated_rows(units, request, random):
    counts = [random.randint(1, 3) for _ in units]
    repeated = [unit for unit, count in zip(units, counts, strict=True) for _ in range(count)]
    random.shuffle(repeated)

    def answer(data):
        try:
            return np.array(astuple(estimate(data, request).at(HALF_STEPS)))
        except InputError:
            return -1

    np.testing.assert_allclose(
        answer(from_units(units, count=counts)), answer(from_units(repeated)), atol=1e-9
    )


@pytest.mark.parametrize("method", METHODS)
def test_a_count_of_a_billion_takes_no_memory(method):
    def run():
        return estimate(LifeData.from_arrays([1, 2], count=[10**9, 10**9]), Estimator(method=method, width=1))

    run()  # imports
    tracemalloc.start()
    halfway = run().at(1).reliability
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert halfway == pytest.approx(0.5)
    assert peak < 1_000_000


@pytest.mark.parametrize(
    "units",
    [
        [(5, 0), (7, 0)],
        [(5, 1), (7, 0)],
        [(1, 1), (2, 1), (2, 1)],
        [(0, 1), (3, 1), (4, 0)],
        [(4, 1)],
        [(4, 0)],
        [(0, 1)],
        [(0, 0)],
    ],
)
def test_thin_data_give_a_result_or_a_reason(units):
    data = from_units(units)
    for request in EVERY_REQUEST:
        try:
            found = estimate(data, request)
        except InputError as reason:
            assert "no failures" in str(reason)
            continue
        assert ((found.reliability >= 0) & (found.reliability <= 1)).all()
        assert len(found.steps()) and len(found.calculation())
        open_ended = (found.reliability == 0) | (found.reliability == 1)
        if METHODS[request.method].intervals and not request.simultaneous and request.interval != "binomial":
            assert (
                open_ended | ((found.lower <= found.reliability) & (found.reliability <= found.upper))
            ).all()


@pytest.mark.filterwarnings(
    "ignore:Values in x were outside bounds"
)  # the reference's optimiser, in SciPy 1.13
def test_likelihood_limits_match_numerical_profiling():
    found = estimate(EXAMPLES / "ten-units.csv", Estimator(interval="likelihood", confidence=0.9))
    for steps, time in enumerate([9, 35, 55, 92, 127], 1):
        expected = reference.profile_limits([10, 7, 6, 4, 2][:steps], [1] * steps, 0.9)
        assert (found.at(time).lower, found.at(time).upper) == pytest.approx(expected, abs=1e-5)


def test_likelihood_limits_at_the_ends_solve_the_binomial_likelihood():
    reach = np.exp(-stats.chi2.ppf(0.95, 1) / 2 / 8)
    found = estimate(LifeData.from_arrays([5], count=[8]), Estimator(interval="likelihood")).at([2, 5])
    np.testing.assert_allclose([found.lower, found.upper], [[reach, 0], [1, 1 - reach]])


def test_clopper_pearson_ends_at_the_first_suspension():
    found = estimate(EXAMPLES / "ten-units.csv", Estimator(interval="binomial")).at([13, 13.5])
    assert found.lower[0] == pytest.approx(stats.binomtest(9, 10).proportion_ci().low)
    assert np.isnan(found.lower[1])


def test_hazard_lines_say_that_they_are_least_squares():
    notices = estimate(LifeData.from_arrays([3, 5, 9]), Estimator(method="hazard")).notices
    assert len(notices) == 4 and all("least squares" in notice for notice in notices)


@pytest.mark.parametrize("request_", EVERY_REQUEST)
def test_an_estimate_survives_pickling_and_changes_to_what_it_returned(request_):
    def answers(found):
        tables = (found.steps(), found.calculation())
        return [*vars(found.at([0, 2, 3, 9])).values(), *(table[name] for table in tables for name in table)]

    found = estimate(LifeData.from_arrays([1, 2, 4, 6], failed=[1, 1, 1, 0]), request_)
    expected, fits = deepcopy(answers(found)), deepcopy(found.hazard_fits)
    for values in answers(found):
        values *= 100
    for fit in found.hazard_fits.values():
        fit.clear()
    for same in (found, pickle.loads(pickle.dumps(found))):
        np.testing.assert_equal(answers(same), expected)
        assert same.hazard_fits == fits
        for shared in (same.times, same.reliability, *same.limits, same.after.lower, *same.suspensions):
            with pytest.raises(ValueError, match="read-only"):
                shared *= 100
    np.testing.assert_equal(vars(pickle.loads(pickle.dumps(found.at([1, 2])))), vars(found.at([1, 2])))


def test_hazard_lines_recover_points_that_lie_on_them():
    hazard = np.cumsum(1 / np.arange(12, 0, -1))
    quantile = stats.norm.ppf(1 - np.exp(-hazard))
    for paper, times, parameters in (
        ("exponential", 40 * hazard, [40]),
        ("weibull", 300 * hazard ** (1 / 2.5), [2.5, 300]),
        ("normal", 100 + 7 * quantile, [100, 7]),
        ("lognormal", np.exp(3 + 0.4 * quantile), [3, 0.4]),
    ):
        fits = estimate(LifeData.from_arrays(times), Estimator(method="hazard")).hazard_fits
        assert list(fits[paper].values()) == pytest.approx(parameters)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"entry": [2, 3, 3]}, "conditional on surviving to"),
        ({"entry": [0, 0, 20], "failed": [1, 0, 1]}, "Nobody was observed from 10 to 20"),
        ({"entry": [0, 6, 6]}, "reaches 0 at 5"),
        ({"limit": [40, 40, 40]}, "conditional on failing by 40"),
        ({"limit": [7, 40, 40]}, "cannot tell what share"),
    ],
)
def test_truncation_is_spoken_of(more, words):
    for method in (None, "turnbull"):
        assert words in " ".join(
            estimate(LifeData.from_arrays([5, 10, 30], **more), Estimator(method=method)).notices
        )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--method", "km"], "overlap"),
        (["--method", "mean-ranks"], "Use Turnbull"),
        (["--method", "actuarial"], "--width"),
        (["--method", "actuarial", "--width", 5], "does not fit"),
        (["--interval", "likelihood"], "logit or normal"),
        (["--simultaneous"], "Kaplan-Meier"),
        (["--confidence", 95], "such as 0.95"),
    ],
)
def test_the_command_says_why_not(npi, arguments, words):
    status, _, err = npi("estimate", EXAMPLES / "turbine-wheels.csv", *arguments)
    assert status == 2
    assert words in err


def test_the_command_leaves_undefined_cells_empty(npi):
    _, out, err = npi("estimate", EXAMPLES / "ten-units.csv", "--at", 1, 139, 140)
    table = csv_columns(out)
    assert table["reliability"] == [1, pytest.approx(27 / 112), None]
    assert table["lower"][0] is None
    assert "At 140" in err


def test_limits_and_bands_cover_the_truth():
    """400 samples of 80 units, a third suspended. The standard error of each coverage is 0.011."""
    random = np.random.default_rng(1)
    covered = dict.fromkeys([*INTERVALS, "band", "turnbull"], 0)
    for _ in range(400):
        life, stop = random.exponential(1, 80), random.uniform(0.6, 1.8, 80)
        data = LifeData.from_arrays(np.minimum(life, stop), failed=life <= stop)
        for interval in INTERVALS:
            time = 0.5 if interval == "binomial" else 1.0
            found = estimate(data, Estimator(interval=interval)).at(time)
            covered[interval] += found.lower <= np.exp(-time) <= found.upper
        band = estimate(data, Estimator(simultaneous=True, band_range=(0.05, 0.9)))
        truth = np.exp(-band.times)
        covered["band"] += not ((band.upper < truth).any() or (band.lower[:-1] > truth[1:]).any())
        every = random.choice([0.25, 0.5], 80)
        start = np.minimum(life // every * every, 1.5)
        found = estimate(LifeData.from_arrays(start, end=np.where(life < 1.5, start + every, np.inf))).at(1.0)
        covered["turnbull"] += found.lower <= np.exp(-1) <= found.upper
    assert {name: count / 400 for name, count in covered.items()} == pytest.approx(
        dict.fromkeys(covered, 0.955), abs=0.033
    )


@pytest.mark.parametrize("decimals", [0, 4, 12])
def test_ties_and_products_carry_across_blocks(decimals):
    random = np.random.default_rng(0)
    time, failed = random.weibull(1.5, 50_000).round(decimals), random.random(50_000) < 0.6
    failed &= time < time.max()
    theirs, ours = SurvfuncRight(time, failed), estimate(LifeData.from_arrays(time, failed=failed))
    found = ours.at(theirs.surv_times)
    np.testing.assert_allclose([found.reliability, found.se], [theirs.surv_prob, theirs.surv_prob_se])


@given(st.lists(st.tuples(st.integers(0, 30), st.booleans(), st.sampled_from([1, 1 + 2e-16])), min_size=1))
def test_the_calculation_lists_every_time_although_the_curve_keeps_only_failures(noisy):
    rows = [(time, failed) for time, failed, _ in noisy]
    found = estimate(from_units([(time * noise, failed) for time, failed, noise in noisy]))
    expected, level = [], 1.0
    for now in sorted({time for time, _ in rows}):
        at_risk, failed = sum(time >= now for time, _ in rows), rows.count((now, True))
        level *= 1 - failed / at_risk
        expected.append([now, at_risk, failed, rows.count((now, False)), level])
    table = found.calculation()
    names = ("time", "at risk", "failed", "suspended", "reliability")
    np.testing.assert_allclose(np.transpose([table[name] for name in names]), expected, atol=1e-12)
    marks = [(row[0], row[4]) for row in expected if row[3]]
    np.testing.assert_allclose(np.transpose(found.suspensions), np.reshape(marks, (-1, 2)), atol=1e-12)
    assert np.isnan(found.at(expected[-1][0] + 0.5).reliability) == (level > 0)
