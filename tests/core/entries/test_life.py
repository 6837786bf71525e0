import math

from core import (
    Estimator,
    LifeData,
    estimate,
    life_at,
    npi_bounds,
)
from tests.samples import EXAMPLES


def test_lives_are_ranges_and_a_flat_counts_from_its_start():
    # Nine failures: the upper bound is 1 − i/10 from the i-th, the lower one step ahead of it.
    band = npi_bounds(LifeData.from_arrays(range(10, 100, 10)))
    assert (life_at(band, 0.9), life_at(band, 0.5), life_at(band, 0.05)) == (
        (0, 10),
        (40, 50),
        (90, math.inf),
    )
    assert life_at(estimate(LifeData.from_arrays([1, 2, 3, 4])), 0.5) == (2, 2)
    assert life_at(estimate(EXAMPLES / "turbine-wheels.csv"), 0.5) == (34, 38)
    assert life_at(estimate(EXAMPLES / "ten-units.csv", Estimator()), 0.1) == (139, math.inf)
