"""The tables of Geurts (1979) and of Meeker and Escobar (1998, slides for chapter 3), to their printed digits."""

import numpy as np
import pytest

from core import Estimator, LifeData, estimate
from core.methods.classical.confidence import nair_factor
from tests.samples import EXAMPLES

TEN, SIX, TUBES = (EXAMPLES / f"{name}.csv" for name in ("ten-units", "six-units", "heat-exchanger"))
FAILURES = [9, 35, 55, 92, 127]


def values(file, at, **settings):
    return estimate(file, Estimator(**settings)).at(at)


def test_geurts_table_2():
    assert values(TEN, FAILURES).reliability == pytest.approx([9 / 10, 27 / 35, 27 / 42, 27 / 56, 27 / 112])
    assert values(TEN, FAILURES, method="mean-ranks").reliability == pytest.approx(
        [0.91, 0.80, 0.68, 0.55, 0.36], abs=0.005
    )
    for method in ("median-ranks", "median-ranks-beta"):
        assert values(TEN, FAILURES, method=method).reliability == pytest.approx(
            [0.93, 0.81, 0.69, 0.55, 0.36], abs=0.006
        )


def test_geurts_table_3():
    table = estimate(TEN, Estimator(method="actuarial", width=20)).calculation()
    assert list(table["at risk"]) == [10, 8, 6, 5, 4, 3, 2]
    assert table["conditional"] == pytest.approx([9 / 10, 7 / 8, 5 / 6, 1, 3 / 4, 1, 1 / 2])
    assert table["reliability"] == pytest.approx(
        [9 / 10, 63 / 80, 63 / 96, 63 / 96, 189 / 384, 189 / 384, 189 / 768]
    )


def test_half_of_the_suspended_at_risk():
    assert values(TEN, [20, 40], method="actuarial-half", width=20).reliability == pytest.approx(
        [8.5 / 9.5, 8.5 / 9.5 * 6.5 / 7.5]
    )


def test_geurts_figure_1_and_introduction():
    assert values(TEN, FAILURES, method="failures-only").reliability == pytest.approx(1 - np.arange(1, 6) / 5)
    assert values(TEN, FAILURES, method="failures-only-mean").reliability == pytest.approx(
        1 - np.arange(1, 6) / 6
    )
    assert values(TEN, 5, interval="binomial").lower == pytest.approx(0.69, abs=0.005)
    assert values(LifeData.from_arrays(FAILURES), 5, interval="binomial").lower == pytest.approx(
        0.48, abs=0.005
    )


def test_johnsons_six_units():
    assert estimate(SIX, Estimator(method="mean-ranks")).calculation()["rank"][2] == pytest.approx(2.2)
    assert values(SIX, 572, method="median-ranks").reliability == pytest.approx(0.33, abs=0.005)
    assert values(SIX, 572).reliability == 0


@pytest.mark.parametrize(
    ("settings", "failing", "se", "limits"),
    [
        (
            {"groups": "Plant 1", "method": "binomial", "interval": "binomial"},
            [0.01, 0.03, 0.05],
            [0.00995, 0.01706, 0.02179],
            [(0.0003, 0.0545), (0.0062, 0.0852), (0.0164, 0.1128)],
        ),
        # The slides print negative limits here; a probability is cut at 0.
        (
            {"groups": "Plant 1", "interval": "normal"},
            [0.01, 0.03, 0.05],
            [0.00995, 0.01706, 0.02179],
            [(0, 0.0295), (0, 0.0634), (0.0073, 0.0927)],
        ),
        (
            {},
            [0.0133, 0.0384, 0.0582],
            [0.00662, 0.0128, 0.0187],
            [(0.0050, 0.0350), (0.0198, 0.0730), (0.0307, 0.1076)],
        ),
        (
            {"interval": "normal"},
            [0.0133, 0.0384, 0.0582],
            [0.00662, 0.0128, 0.0187],
            [(0.0003, 0.0263), (0.0133, 0.0635), (0.0216, 0.0949)],
        ),
        (
            {"method": "turnbull"},
            [0.0133, 0.0384, 0.0582],
            [0.00662, 0.0128, 0.0187],
            [(0.0050, 0.0350), (0.0198, 0.0730), (0.0307, 0.1076)],
        ),
    ],
)
def test_heat_exchanger(settings, failing, se, limits):
    found = values(TUBES, [1, 2, 3], **settings)
    assert 1 - found.reliability == pytest.approx(failing, abs=5e-5)
    assert found.se == pytest.approx(se, abs=5e-6)
    np.testing.assert_allclose(np.c_[1 - found.upper, 1 - found.lower], limits, atol=1e-4)


def test_between_inspections_only_a_range_is_known():
    found = values(TUBES, 1.5)
    assert np.isnan([found.reliability, found.se, found.lower, found.upper]).all()
    assert (found.least, found.most) == pytest.approx((296 / 300 * 192 / 197, 296 / 300))


def test_integrated_circuits():
    found = values(EXAMPLES / "integrated-circuits.csv", 1370)
    assert (found.reliability, found.se) == pytest.approx((4128 / 4156, np.sqrt(28 * 4128 / 4156**3)))


def test_shock_absorbers_to_12200_km():
    times = [6700, 6950, 7820, 8790, 9120, 9660, 9820, 11310, 11690, 11850, 11880, 12140, 12200, 12870]
    data = LifeData.from_arrays(times, failed=np.isin(times, [6700, 9120, 12200]), count=[1] * 13 + [25])
    assert values(data, [6700, 9120, 12200]).reliability == pytest.approx(
        [0.97368, 0.94505, 0.90870], abs=5e-6
    )


def test_turbine_wheels_pool_the_proportions_that_fall():
    cracked, wheels = np.array([6, 7, 5, 18, 6, 43, 21]), np.array([86, 73, 30, 81, 13, 74, 36])
    found = values(EXAMPLES / "turbine-wheels.csv", [10, 18, 22, 26, 34, 38, 46])
    assert 1 - found.reliability == pytest.approx(cracked / wheels)
    assert found.se == pytest.approx(np.sqrt(cracked * (wheels - cracked) / wheels**3))


NAIR = """
.005 .999 2.92 3.17 3.41 3.88   .01 .999 2.90 3.15 3.39 3.87   .05 .999 2.84 3.10 3.34 3.82
.001 .995 2.92 3.17 3.41 3.88  .005 .995 2.86 3.12 3.36 3.85   .01 .995 2.84 3.10 3.34 3.83
 .05 .995 2.76 3.03 3.28 3.77  .001 .99  2.90 3.15 3.39 3.87  .005 .99  2.84 3.10 3.34 3.83
 .01 .99  2.81 3.07 3.31 3.81   .05 .99  2.73 3.00 3.25 3.75  .001 .95  2.84 3.10 3.34 3.82
.005 .95  2.76 3.03 3.28 3.77   .01 .95  2.73 3.00 3.25 3.75   .05 .95  2.62 2.91 3.16 3.68
.001 .9   2.80 3.07 3.31 3.80  .005 .9   2.72 3.00 3.25 3.75   .01 .9   2.68 2.96 3.21 3.72
 .05 .9   2.56 2.85 3.11 3.64
"""


def test_nairs_factors():
    for a, b, *factors in np.array(NAIR.split(), float).reshape(-1, 6):
        assert [nair_factor((1 + both) / 2, a, b) for both in (0.8, 0.9, 0.95, 0.99)] == pytest.approx(
            factors, abs=0.0101
        )


def test_the_band_is_given_only_where_it_holds():
    # Without censoring, K(t) is the fraction failed.
    data = LifeData.from_arrays(np.arange(1, 101))
    found = values(data, [4, 5, 90, 91], simultaneous=True, interval="normal", band_range=(0.05, 0.9))
    assert found.lower == pytest.approx(
        [np.nan, 0.95 - 3.11 * np.sqrt(0.000475), 0.1 - 3.11 * 0.03, np.nan], abs=3e-4, nan_ok=True
    )
