import numpy as np
import pytest

from core import Estimator, LifeData, estimate
from core.data.sample import Sample
from core.methods.classical.choices import allows_band, needs_width, with_interval, with_method
from core.methods.classical.estimator import INTERVALS, METHODS

EXACT = LifeData.from_arrays([30, 60, 90], failed=[1, 1, 0])
MIXED = LifeData.from_arrays([0, 5, 7], end=[5, np.inf, np.inf], group=["A", "A", "B"])
OVERLAPPING = LifeData.from_arrays([0, 1], end=[4, 3])


@pytest.mark.parametrize("data", [EXACT, MIXED, OVERLAPPING])
def test_every_change_leaves_an_estimator_that_can_be_computed(data):
    for interval in INTERVALS:
        start = with_interval(Estimator(simultaneous=True), interval)
        assert start.simultaneous == allows_band(start) == (interval in ("logit", "normal", "likelihood"))
        for method in METHODS:
            if not Sample(data).unsuitable(method):
                changed = with_method(start, method, data)
                assert estimate(data, changed).method == method
                assert changed.interval == (interval if interval in METHODS[method].intervals else "logit")


def test_a_width_is_picked_only_where_the_rows_have_no_intervals_to_use():
    widths = [with_method(Estimator(), "actuarial", data).width for data in (EXACT, MIXED, OVERLAPPING)]
    assert widths == [20, None, 4]
    assert with_method(Estimator(width=7), "actuarial", EXACT).width == 7
    assert [needs_width(Estimator(method="actuarial", groups=group), MIXED) for group in "AB"] == [
        False,
        True,
    ]
    assert not needs_width(Estimator(), EXACT)
