import pytest
from scipy.stats import binomtest

from core.methods.beta_product import log_moments, product_quantile


@pytest.mark.parametrize(("units", "failed"), [(22, 0), (38, 1), (10, 10), (4_000_000, 14)])
def test_without_suspensions_the_limits_are_clopper_pearsons(units, failed):
    expected = binomtest(units - failed, units).proportion_ci(0.8)
    upper = log_moments(units, failed)
    lower = upper + log_moments(units - failed, 1)
    assert (product_quantile(lower, 0.1), product_quantile(upper, 0.9)) == pytest.approx(expected, abs=1e-10)
