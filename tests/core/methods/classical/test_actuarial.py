import numpy as np
import pytest
from hypothesis import given

from core import Estimator, InputError, LifeData, estimate
from tests.core.methods.classical.test_estimates import from_units, units

# Inspections at 1, 3, 4 and 8. The one at 4 found no failure.
LIFE_TABLE = LifeData.from_arrays(
    [0, 1, 1, 3, 4, 4, 8],
    end=[1, np.inf, 3, np.inf, np.inf, 8, np.inf],
    count=[4, 20, 6, 10, 10, 5, 45],
    mode=["A", "", "B", "", "", "A", ""],
)


@pytest.mark.parametrize(
    ("method", "at_risk"),
    [("actuarial", [100, 76, 50]), ("actuarial-half", [90, 71, 27.5]), ("actuarial-start", [80, 66, 5])],
)
def test_without_a_width_the_inspections_are_the_intervals(method, at_risk):
    steps = estimate(LIFE_TABLE, Estimator(method=method)).steps()
    assert list(steps["time"]) == [1, 3, 4, 8]
    assert steps["reliability"] == pytest.approx(np.cumprod(1 - np.array([4, 6, 5]) / at_risk)[[0, 1, 1, 2]])


def test_one_mode_keeps_the_inspections_at_which_only_others_were_found():
    data = LifeData.from_arrays([0, 2, 5], end=[2, 5, np.inf], mode=["A", "B", ""])
    assert list(estimate(data, Estimator(method="actuarial", mode="A")).steps()["time"]) == [2, 5]


def test_a_suspension_inside_a_failure_interval_is_no_inspection():
    data = LifeData.from_arrays([0, 3, 10], end=[10, np.inf, np.inf], count=[1, 2, 7])
    steps = estimate(data, Estimator(method="actuarial")).steps()
    assert (list(steps["time"]), list(steps["reliability"])) == ([10], [0.9])


@pytest.mark.parametrize("ends", [None, [2, 3], [4, 2]])
def test_exact_times_and_overlapping_intervals_need_a_width(ends):
    with pytest.raises(InputError, match="needs the width"):
        estimate(LifeData.from_arrays([0, 1], end=ends), Estimator(method="actuarial"))


def test_the_estimate_ends_where_nobody_is_counted_as_at_risk():
    found = estimate(from_units([(1, 1), (3, 0), (3, 0)]), Estimator(method="actuarial-start", width=2))
    np.testing.assert_allclose(found.at([2, 4]).reliability, [2 / 3, np.nan])
    assert "ends at 2" in found.notices[0]


@given(units)
def test_the_first_and_the_last_method_bracket_kaplan_meier(units):
    data, edges = from_units(units), [3, 6, 9]
    low, half, high = (
        estimate(data, Estimator(method=method, width=3)).at(edges)
        for method in ("actuarial-start", "actuarial-half", "actuarial")
    )
    for between in (estimate(data).at(edges), half):
        assert (low.least <= between.most + 1e-12).all() and (between.least <= high.most + 1e-12).all()
