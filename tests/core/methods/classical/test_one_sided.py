import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from core import Estimator, InputError, LifeData
from core.data.sample import Sample
from core.methods.classical.estimation import estimate_from
from core.methods.classical.estimator import INTERVALS, METHODS
from core.methods.classical.one_sided import life_limits, limits_at, one_sided_limits
from tests.core.methods.classical.test_estimates import EVERY_REQUEST, from_units, units
from tests.samples import HALF_STEPS

INSPECTED = LifeData.from_arrays([0, 10, 20], end=[10, 20, np.inf], count=[2, 3, 35])


def judged(data, confidence=0.9, **settings):
    sample, estimator = Sample(data), Estimator(**settings)
    return one_sided_limits(sample, estimator, estimate_from(sample, estimator), confidence)


@pytest.mark.parametrize("interval", INTERVALS)
@pytest.mark.parametrize("survivors", [9, 21, 22])
def test_without_failures_every_kind_follows_the_success_run_rule(interval, survivors):
    data = LifeData.from_arrays([100], failed=[0], count=[survivors])
    lower, upper = limits_at(judged(data, interval=interval), [50, 100, 101])
    np.testing.assert_allclose([lower, upper], [[0.1 ** (1 / survivors)] * 2 + [0], [1, 1, 1]])


def test_units_suspended_before_the_first_failure_stop_counting():
    data = LifeData.from_arrays([*range(1, 31), 50, 60], failed=[0] * 30 + [1, 0])
    assert limits_at(judged(data), [10, 10.5, 40])[0] == pytest.approx(0.1 ** (1 / np.array([23, 22, 2])))


def test_once_all_have_failed_the_upper_limit_is_exact():
    found = limits_at(judged(LifeData.from_arrays([1, 2, 3, 4, 5])), 9)
    assert found == pytest.approx((0, 1 - 0.1 ** (1 / 5)))


def test_a_failure_does_not_raise_the_lower_limit():
    data = LifeData.from_arrays([5, 9], failed=[1, 0], count=[1, 99])
    assert limits_at(judged(data, 0.99, interval="normal"), [4, 5])[0] == pytest.approx([0.01**0.01] * 2)


@pytest.mark.parametrize("method", ["actuarial", "actuarial-half", "actuarial-start"])
def test_a_life_table_without_failures_counts_only_units_known_to_outlive_the_time(method):
    data = LifeData.from_arrays([6, 25], failed=[0, 0], count=[30, 4])
    lower, _ = limits_at(judged(data, method=method, width=5), [5, 7, 10])
    assert lower == pytest.approx(0.1 ** (1 / np.array([34, 4, 4])))


@pytest.mark.parametrize("interval", ["logit", "likelihood"])
def test_late_entrants_do_not_vouch_for_the_time_before(interval):
    data = LifeData.from_arrays([100, 101, 200], failed=[0, 1, 0], entry=[0, 99, 99], count=[1, 1, 1000])
    assert np.isnan(limits_at(judged(data, interval=interval), [50, 100])[0]).all()


@pytest.mark.parametrize("settings", [{}, {"simultaneous": True}, {"method": "turnbull"}])
def test_between_inspections_each_limit_comes_from_its_safe_side(settings):
    known = np.array([38, 35]) / 40
    spread = np.exp(stats.norm.ppf(0.9) / np.sqrt(40 * known * (1 - known)))
    low, high = known / (known + (1 - known) * spread), known / (known + (1 - known) / spread)
    found = limits_at(judged(INSPECTED, **settings), [10, 15, 20, 30])
    np.testing.assert_allclose(found, [[low[0], low[1], low[1], 0], [high[0], high[0], high[1], high[1]]])


def test_life_limits_are_the_order_statistics_of_the_sign_test():
    curve = judged(LifeData.from_arrays(np.arange(1, 41)), interval="beta")
    for reliability in (0.9, 0.75, 0.5):
        assert life_limits(curve, reliability) == tuple(
            stats.binom.ppf([0.1, 0.9], 40, 1 - reliability) + np.array([0, 1])
        )


def test_life_limits_at_the_edges_of_the_data():
    survivors = LifeData.from_arrays([100], failed=[0], count=[22])
    assert life_limits(judged(survivors), 0.9) == (100, math.inf)
    assert life_limits(judged(survivors), 0.95) == (0, math.inf)
    assert life_limits(judged(INSPECTED), 0.8) == (10, math.inf)
    # Logit limits are not defined before the first failure, which does not make that time a lower limit.
    assert life_limits(estimate_from(Sample(LifeData.from_arrays([50, 60, 70])), Estimator()), 0.9)[0] == 0
    with pytest.raises(InputError, match="between 0 and 1"):
        life_limits(judged(survivors), 90)


def test_beta_limits_keep_their_confidence_whatever_the_true_reliability():
    tests = (LifeData.from_arrays([1] * d + [2] * (30 - d), failed=np.arange(30) < d) for d in range(31))
    lower = np.array([limits_at(judged(data, interval="beta"), 1.5)[0] for data in tests])
    too_high = [stats.binom.pmf(range(31), 30, 1 - truth)[lower >= truth].sum() for truth in lower[:-1]]
    assert too_high == pytest.approx([0.1] * 30)


def test_methods_without_limits_get_none():
    data = LifeData.from_arrays([1, 2, 3], failed=[1, 1, 0])
    ranks = estimate_from(Sample(data), Estimator(method="mean-ranks"))
    assert judged(data, method="mean-ranks") is None
    assert np.isnan([*limits_at(ranks, 9), *life_limits(ranks, 0.9)]).all()


@given(units, st.sampled_from([request for request in EVERY_REQUEST if METHODS[request.method].intervals]))
def test_the_curve_stays_and_lies_between_its_limits(units, request):
    sample = Sample(from_units(units))
    if sample.unsuitable(request.method):
        return
    found = estimate_from(sample, request)
    curve = one_sided_limits(sample, request, found, 0.9)
    values, (lower, upper) = found.at(HALF_STEPS), limits_at(curve, HALF_STEPS)
    np.testing.assert_allclose(curve.at(HALF_STEPS).reliability, values.reliability)
    assert not (lower > values.least + 1e-12).any() and not (upper < values.most - 1e-12).any()
    assert request.method == "turnbull" or not np.isnan([lower, upper]).any()


@pytest.mark.parametrize("interval", ["logit", "beta"])
def test_a_product_just_short_of_its_target_seldom_passes(interval):
    """400 samples of 40 units, many suspended early. The standard error of the share is 0.015."""
    random, passed = np.random.default_rng(2), 0
    for _ in range(400):
        life, stop = random.exponential(1, 40), random.uniform(0, 0.4, 40)
        curve = judged(LifeData.from_arrays(np.minimum(life, stop), failed=life <= stop), interval=interval)
        passed += limits_at(curve, 0.12)[0] > np.exp(-0.12)
    assert 0 < passed / 400 < 0.12
