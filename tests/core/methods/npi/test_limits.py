import math
import pickle

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.stats import binomtest

from core import Fixes, InputError, Scenario
from core.methods.npi import limits as limits_module
from core.methods.npi.bounds import scenario_band
from core.methods.npi.limits import scenario_limits
from tests.core.methods.npi.studies import study_from, study_of
from tests.reference import paper_npi as paper
from tests.reference import risk_lists
from tests.samples import APPLIANCE_ROWS, HALF_STEPS, unit_rows


@pytest.mark.parametrize(("units", "failed"), [(22, 0), (38, 1), (12, 12), (500, 37), (4_000_000, 14)])
def test_without_suspensions_the_limits_are_clopper_pearsons(units, failed):
    rows = [(1 + place % 7, "ABC"[place % 3], 1) for place in range(failed)] + [(10, "", units - failed)]
    time, mode, count = zip(*(row for row in rows if row[2]), strict=True)
    found = scenario_limits(study_from(time, mode=mode, count=count), Scenario()).at(10, 0.9)
    assert (found.lower, found.upper) == pytest.approx(binomtest(units - failed, units).proportion_ci(0.8))


def test_22_survivors_show_90_at_90_however_many_modes_are_declared():
    def lower(units):
        study = study_of([(1000, "", "G")] * units, declared=list("abcdef"))
        return scenario_limits(study, Scenario()).at([0, 1000, 1001], 0.9).lower

    assert lower(22) == pytest.approx([1, 0.1 ** (1 / 22), 0])
    assert lower(21)[1] < 0.9 < lower(22)[1]


@given(unit_rows("GHJ"), st.booleans())
def test_borrowed_limits_equal_plain_counting(rows, unsure):
    pools, group = paper.observed_pools(rows), rows[0][2]
    acting = {mode for mode in pools if group in pools[mode]}
    assume(acting)
    if unsure:
        pools = {mode: {group for *_, group in rows} for mode in pools}
    study = study_of(rows, "all" if unsure else "observed")
    found = scenario_limits(study, Scenario(groups=group, unsure=unsure)).at(HALF_STEPS[1:], 0.8)
    expected = [
        risk_lists.limits(rows, acting, pools if unsure else (), pools, t, 0.8) for t in HALF_STEPS[1:]
    ]
    np.testing.assert_allclose(np.c_[found.lower, found.upper], expected, atol=1e-9)


def test_several_groups_take_the_lowest_and_highest_limit_in_any_shape(monkeypatch):
    monkeypatch.setattr(limits_module, "_VALUES_AT_ONCE", 30)
    pools, times = paper.observed_pools(APPLIANCE_ROWS), np.arange(1, 13).reshape(3, 4) * 400
    found = scenario_limits(study_of(APPLIANCE_ROWS, "observed"), Scenario(groups=["G1", "G3"])).at(
        times, 0.9
    )
    for place, t in np.ndenumerate(times):
        modes = ([mode for mode in pools if group in pools[mode]] for group in ("G1", "G3"))
        lower, upper = zip(
            *(risk_lists.limits(APPLIANCE_ROWS, m, (), pools, t, 0.9) for m in modes), strict=True
        )
        assert (found.lower[place], found.upper[place]) == pytest.approx((min(lower), max(upper)))


def test_borrowing_from_chosen_groups_is_leaving_the_others_out():
    chosen = study_of(APPLIANCE_ROWS, "observed"), Scenario(groups="G1", borrow_from="G2")
    pools = {mode: pool - {"G3"} for mode, pool in paper.observed_pools(APPLIANCE_ROWS).items()}
    modes = [mode for mode in pools if "G1" in pools[mode]]
    band, limits = scenario_band(*chosen).at(3000), scenario_limits(*chosen).at(3000, 0.9)
    assert (band.lower, band.upper) == pytest.approx(
        paper.unit_bounds(APPLIANCE_ROWS, modes, [], pools, 3000)
    )
    assert (limits.lower, limits.upper) == pytest.approx(
        risk_lists.limits(APPLIANCE_ROWS, modes, (), pools, 3000, 0.9)
    )


@pytest.mark.parametrize("reliability", [0.999, 0.9, 0.5, 0.2, 1e-9])
def test_a_life_is_where_the_limits_first_reach_it(reliability):
    random = np.random.default_rng(1)
    study = study_from(random.weibull(2, 1500), mode=random.integers(0, 3, 1500))
    limits, times = scenario_limits(study, Scenario()), np.append(0, np.sort(study.data.time))
    after = limits.at(times + 1e-9, 0.9)
    expected = [min(times[side <= reliability], default=math.inf) for side in (after.lower, after.upper)]
    assert list(limits.life(reliability, 0.9)) == expected


@pytest.mark.parametrize("sizes", [(6, 20, 10), (40, 15, 60)])
def test_limits_with_several_pools_cover_the_truth(sizes):
    # Mode A acts in every group, B in groups 0 and 1, and C in groups 0 and 2.
    random, group, samples = np.random.default_rng(0), np.repeat([0, 1, 2], sizes), 300
    rates = np.array([[0.4, 0.3, 0.2, 0.25], [0.2, 0.3, 0.2, 1e-9], [0.7, 0.3, 1e-9, 0.25]])[group]
    marks, truth, covered = {("1", "C"): False, ("2", "B"): False}, math.exp(-0.75 * 0.8), np.zeros(2)
    for _ in range(samples):
        lives = random.exponential(1 / rates)
        rows = zip(lives.min(axis=1), np.array(["", "A", "B", "C"])[lives.argmin(axis=1)], group, strict=True)
        study = study_of(list(rows), marks=marks, declared=list("ABC"))
        found = scenario_limits(study, Scenario(groups="0")).at(0.8, 0.9)
        covered += found.lower <= truth, found.upper >= truth
    assert (covered / samples >= 0.88).all() and (covered < samples).all()


def test_a_product_of_hundreds_of_pools_stays_a_number():
    # Each mode has a pool of its own, in which 999 of 1,000 units fail: the product passes below 1e-308.
    modes = np.arange(1, 121)
    time, count = np.r_[modes, 200 + modes], np.repeat([999, 1], 120)
    study = study_from(time, "observed", mode=np.r_[modes, 0 * modes], group=np.r_[modes, modes], count=count)
    found = scenario_limits(study, Scenario(groups=1, added=modes)).at(modes, 0.9)
    assert (found.lower >= 0).all() and (found.lower <= found.upper).all() and found.upper[-1] < 1e-100


@pytest.mark.parametrize("confidence", [0, 1, 90, math.nan])
def test_a_bad_confidence_is_refused(confidence):
    with pytest.raises(InputError, match="confidence"):
        scenario_limits(study_from([1, 2]), Scenario()).at(1, confidence)


def test_results_survive_pickling():
    band, fixes = scenario_band(study_from([1, 2, 3]), Scenario()), Fixes(("9",), 2.0, 0.5, 0.75)
    band_copy, bounds_copy, fixes_copy = pickle.loads(pickle.dumps((band, band.at(1.5), fixes)))
    assert (band_copy.at(1.5).lower, bounds_copy.upper, fixes_copy) == (0.5, 0.75, fixes)
    assert not band_copy.upper.flags.writeable
