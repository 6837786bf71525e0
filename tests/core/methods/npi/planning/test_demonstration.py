import itertools
import math

import numpy as np
import pytest
from scipy.stats import betabinom, binom

from core import InputError, Scenario
from core.methods.npi.planning.batch import batch_failures
from core.methods.npi.planning.demonstration import lower_limit_after, plan_test
from tests.core.methods.npi.studies import study_from, study_of
from tests.reference import paper_npi as paper
from tests.reference import risk_lists
from tests.samples import APPLIANCE_ROWS


def binomial_plan(target, confidence, failures):
    return next(n for n in itertools.count(1) if binom.cdf(failures, n, 1 - target) <= 1 - confidence)


@pytest.mark.parametrize(("target", "confidence"), [(0.9, 0.9), (0.95, 0.95), (0.99, 0.6), (0.3, 0.5)])
def test_without_data_the_plans_are_the_binomial_tables(target, confidence):
    for study in (None, study_from([])):
        plan = plan_test(study, Scenario(), 1000, target, confidence)
        assert (
            list(plan.units)
            == list(plan.units_afresh)
            == [binomial_plan(target, confidence, f) for f in range(4)]
        )
        assert (list(plan.pass_lower), list(plan.pass_upper)) == ([0] * 4, [1] * 4)


def test_an_earlier_test_counts_as_part_of_the_binomial_sample():
    plan = plan_test(study_from([400, 1000], failed=[1, 0], count=[1, 19]), Scenario(), 1000, 0.9, 0.9)
    assert list(plan.units) == [binomial_plan(0.9, 0.9, f + 1) - 20 for f in range(4)]
    assert list(plan.units_afresh) == [22, 38, 52, 65]
    assert plan.pass_lower == pytest.approx(betabinom.cdf(plan.failures, plan.units, 2, 19))
    assert plan.pass_upper == pytest.approx(betabinom.cdf(plan.failures, plan.units, 1, 20))


@pytest.mark.parametrize("failures", range(4))
def test_a_borrowed_plan_is_the_least_test_whose_rows_would_show_the_target(failures):
    pools = paper.observed_pools(APPLIANCE_ROWS)
    modes = [mode for mode in pools if "G1" in pools[mode]]
    fewest = min(modes, key=lambda m: risk_lists.numbers_and_survivors(APPLIANCE_ROWS, {m}, pools[m], 500)[1])

    def limit_with(units):
        test = [(500, fewest, "G1")] * failures + [(500, "", "G1")] * (units - failures)
        return risk_lists.limits([*APPLIANCE_ROWS, *test], modes, (), pools, 500, 0.9)[0]

    question = study_of(APPLIANCE_ROWS, "observed"), Scenario(groups="G1"), 500
    plan = plan_test(*question, 0.8, 0.9)
    units = int(plan.units[failures])
    assert limit_with(units - 1) < 0.8 <= limit_with(units)
    assert lower_limit_after(*question, 0.9, [5, units], failures) == pytest.approx(
        [limit_with(5), limit_with(units)]
    )
    batch = batch_failures(*question, units)
    assert (plan.pass_lower[failures], plan.pass_upper[failures]) == pytest.approx(
        (batch.lower[failures], batch.upper[failures])
    )


def test_a_target_that_is_shown_needs_no_test():
    plan = plan_test(study_from([1000], failed=[0], count=[22]), Scenario(), 1000, 0.9, 0.9)
    assert list(plan.units) == [0] * 4 and "no test is needed" in plan.notices[0]


def test_a_hopeless_target_is_called_so():
    poor = plan_test(study_from([5, 10], failed=[1, 0], count=[30, 30]), Scenario(), 10, 0.9, 0.9)
    assert "Improve the design" in poor.notices[0]
    endless = plan_test(None, Scenario(), 10, 1 - 1e-9, 0.9)
    assert np.isnan(endless.units).all() and "over 10,000,000 units" in endless.notices[0]


def test_there_is_no_limit_after_more_failures_than_units():
    assert lower_limit_after(None, Scenario(), 1, 0.9, [0, 1, 2], 1) == pytest.approx(
        [math.nan, 0, 1 - 0.9**0.5], nan_ok=True
    )


@pytest.mark.parametrize(
    ("time", "target", "confidence", "words"),
    [(0, 0.9, 0.9, "time"), (math.nan, 0.9, 0.9, "time"), (5, 1, 0.9, "target"), (5, 0.9, 90, "confidence")],
)
def test_bad_settings_are_refused(time, target, confidence, words):
    with pytest.raises(InputError, match=words):
        plan_test(None, Scenario(), time, target, confidence)
