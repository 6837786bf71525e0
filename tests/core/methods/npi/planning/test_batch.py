import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import betabinom

from core import InputError, Scenario
from core.methods.npi.planning import batch as batch_module
from core.methods.npi.planning.batch import batch_failures
from tests.core.methods.npi.studies import study_from, study_of
from tests.reference import paper_npi as paper
from tests.reference import risk_lists
from tests.samples import APPLIANCE_ROWS


@pytest.mark.parametrize(("past", "future", "before"), [(4, 3, 0), (5, 4, 2), (3, 5, 3)])
def test_without_suspensions_all_orderings_are_equally_likely(past, future, before):
    # An ordering puts each future unit in a gap between past failures. The time lies in the gap `before`.
    orderings = list(itertools.combinations_with_replacement(range(past + 1), future))
    most, least = (
        np.array([sum(gap < edge for gap in gaps) for gaps in orderings]) for edge in (before + 1, before)
    )
    found = batch_failures(study_from(range(1, past + 1)), Scenario(), before + 0.5, future)
    assert found.lower == pytest.approx([np.mean(most <= k) for k in range(future + 1)])
    assert found.upper == pytest.approx([np.mean(least <= k) for k in range(future + 1)])


def one_after_another(failures, censored, t, units, side):
    """The chances of 0 to `units` failures: each unit follows equation (1) or (2), and then joins the data.

    A unit fails where its bound drops: just before an observed time for the lower, and at it for the upper.
    """
    if not units:
        return np.array([Fraction(1)])
    nudge = Fraction(1, 10 ** (9 - units))
    chances, before = np.full(units + 1, Fraction(0)), 1
    for time in sorted(x for x in {0, *failures, *censored} if x < t):
        after = paper.printed_bounds(failures, censored, time + nudge / 10**6)[side]
        if after < before:
            rest = one_after_another([*failures, time + nudge / 10**3], censored, t, units - 1, side)
            chances[1:] += (before - after) * rest
        before = after
    chances[:-1] += before * one_after_another(failures, [*censored, t + units + nudge], t, units - 1, side)
    return chances


def test_with_suspensions_the_upper_batch_is_equation_2_applied_unit_after_unit():
    failures, censored, t = [1, 4, 5, 9], [2, 3, 6, 8], Fraction(13, 2)
    study = study_from([*failures, *censored], failed=[1] * 4 + [0] * 4)
    expected = np.cumsum(one_after_another(failures, censored, t, 3, 1)).astype(float)
    assert batch_failures(study, Scenario(), 6.5, 3).upper == pytest.approx(expected)


def test_with_suspensions_the_lower_batch_is_equation_1_applied_unit_after_unit():
    failures, censored, t = [1, 4, 5, 9], [2, 3, 6, 8], Fraction(13, 2)
    study = study_from([*failures, *censored], failed=[1] * 4 + [0] * 4)
    # If k units have all survived, they are k more suspensions after t. Those moments fix the distribution.
    steps = [paper.printed_bounds(failures, [*censored, *range(20, 20 + k)], t)[0] for k in range(4)]
    moments = [math.prod(steps[:k]) for k in range(5)]
    chances = [
        math.comb(4, f) * sum((-1) ** i * math.comb(f, i) * moments[4 - f + i] for i in range(f + 1))
        for f in range(5)
    ]
    assert batch_failures(study, Scenario(), 6.5, 4).lower == pytest.approx(np.cumsum(chances).astype(float))


def test_borrowed_batches_have_the_moments_of_their_numbers():
    pools, units = paper.observed_pools(APPLIANCE_ROWS), 3000
    lists = [
        risk_lists.numbers_and_survivors(APPLIANCE_ROWS, {m}, pools[m], 1000)
        for m in pools
        if "G1" in pools[m]
    ]
    numbers = [n for failures, survivors in lists for n in (*failures, survivors)]
    found = batch_failures(study_of(APPLIANCE_ROWS, "observed"), Scenario(groups="G1"), 1000, units)
    chances, alive = np.diff(found.lower, prepend=0), units - np.arange(units + 1)
    assert found.exact and found.lower[0] == pytest.approx(
        math.prod(n / (n + units) for n in numbers), rel=1e-9, abs=0
    )
    assert chances @ alive == pytest.approx(units * math.prod(n / (n + 1) for n in numbers))
    assert chances @ (alive * (alive - 1)) == pytest.approx(
        units * (units - 1) * math.prod(n / (n + 2) for n in numbers)
    )


def test_the_fallback_says_so_and_keeps_two_moments(monkeypatch):
    question = study_of(APPLIANCE_ROWS), Scenario(groups="G1"), 3000, 200
    exact = batch_failures(*question)
    monkeypatch.setattr(batch_module, "MOST_WORK", 1000)
    rough = batch_failures(*question)
    assert (exact.exact, exact.notices, rough.exact) == (
        True,
        (),
        False,
    ) and "beta-binomial" in rough.notices[0]
    powers = np.arange(201) ** np.array([[1], [2]])
    assert powers @ np.diff(rough.lower, prepend=0) == pytest.approx(powers @ np.diff(exact.lower, prepend=0))
    assert 0 < np.abs(rough.lower - exact.lower).max() < 0.01


def test_a_hundred_thousand_units_after_a_large_test_are_exact():
    study = study_from([5, 10], failed=[1, 0], count=[20_000, 980_000])
    found, counts = batch_failures(study, Scenario(), 10, 100_000), np.arange(2400)
    expected = np.cumsum(betabinom.pmf(counts, 100_000, 20_001, 980_000))
    assert found.exact and found.lower[:2400] == pytest.approx(expected, abs=1e-7)
    assert found.spares(0.95)[1] == np.argmax(expected >= 0.95)


def test_spares_for_nine_survivors():
    # At most k of 3 fail with lower probability 9/12, 21/22, 219/220 and 1.
    found = batch_failures(study_from([10], failed=[0], count=[9]), Scenario(), 10, 3)
    assert [found.spares(level) for level in (0.75, 0.9, 0.99, 0.999)] == [(0, 0), (0, 1), (0, 2), (0, 3)]


def test_past_the_data_every_unit_may_fail():
    found = batch_failures(study_from([10], failed=[0], count=[9]), Scenario(), 11, 3)
    assert found.lower.tolist() == [0, 0, 0, 1] and "every unit fails" in found.notices[0]


def test_several_groups_take_the_worst_and_the_best():
    study = study_of(APPLIANCE_ROWS, "observed")
    both, *each = (batch_failures(study, Scenario(groups=g), 2000, 8) for g in (["G1", "G2"], "G1", "G2"))
    assert both.lower == pytest.approx(np.minimum(*(one.lower for one in each)))
    assert both.upper == pytest.approx(np.maximum(*(one.upper for one in each)))


@pytest.mark.parametrize("units", [0, -1, 2.5, 100_001, math.nan, math.inf])
def test_a_bad_size_is_refused(units):
    with pytest.raises(InputError, match="from 1 to 100,000"):
        batch_failures(study_from([1, 2]), Scenario(), 1, units)
