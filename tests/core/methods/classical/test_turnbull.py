from dataclasses import astuple
from math import inf

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats
from scipy.optimize import isotonic_regression

from core import Estimator, LifeData, estimate
from core.methods.classical.turnbull import hazard_variance, newton_system, support_reduction
from tests.reference import classical as reference
from tests.samples import HALF_STEPS

TURNBULL = Estimator(method="turnbull")
ATOMS = np.arange(1, 32) / 2


def fit(rows):
    start, end, entry, limit = zip(*rows, strict=True)
    return estimate(LifeData.from_arrays(start, end=end, entry=entry, limit=limit), TURNBULL)


def masses_of(found):
    """With each interval's mass at its end, and the tail's on the last atom."""
    return -np.diff(np.concatenate([[1], found.at(ATOMS[:-1]).most, [0]]))


def random_rows(random, size, late, limited):
    rows = []
    while len(rows) < size:
        life = int(random.integers(1, 11))
        entry = int(random.integers(0, 5)) * late * int(random.random() < 0.6)
        limit = int(random.integers(5, 13)) if limited and random.random() < 0.7 else inf
        start, end = (
            max(entry, life - int(random.integers(1, 4))),
            min(limit, life + int(random.integers(0, 3))),
        )
        if entry < life <= limit:
            rows.append(
                (*[(life, life), (start, end), (start, inf), (entry, end)][random.integers(4)], entry, limit)
            )
    return rows


@given(
    st.lists(st.tuples(st.integers(0, 9), st.booleans(), st.integers(0, 8)), min_size=1, max_size=12),
    st.booleans(),
)
def test_it_is_kaplan_meier_on_right_censored_data(units, late):
    time, failed, entry = np.array(units).T
    data = LifeData.from_arrays(time, failed=failed, entry=np.where(entry < time, entry * late, 0))
    np.testing.assert_allclose(
        astuple(estimate(data, TURNBULL).at(HALF_STEPS)), astuple(estimate(data).at(HALF_STEPS)), atol=1e-9
    )


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)).filter(any), min_size=1, max_size=12))
def test_it_is_isotonic_regression_on_units_inspected_once(inspections):
    cracked, sound = np.array(inspections).T
    age = np.arange(1.0, len(cracked) + 1)
    start, end, count = np.r_[0 * age, age], np.r_[age, age * inf], np.r_[cracked, sound]
    found = estimate(
        LifeData.from_arrays(start[count > 0], end=end[count > 0], count=count[count > 0]), TURNBULL
    )
    expected = isotonic_regression(cracked / (cracked + sound), weights=cracked + sound).x
    assert 1 - found.at(age).reliability == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(
    "solver", [{}, {"SCIPY_FROM": 0}, {"DENSE_UP_TO": 0}], ids=["dense", "banded", "iterative"]
)
@pytest.mark.parametrize(("late", "limited"), [(0, 0), (1, 0), (0, 1), (1, 1)])
@pytest.mark.parametrize("seed", range(4))
def test_it_is_the_maximum_with_the_right_errors(seed, late, limited, solver, monkeypatch):
    for name, size in solver.items():
        monkeypatch.setattr(newton_system, name, size)
    monkeypatch.setattr(hazard_variance, "SCIPY_FROM", newton_system.SCIPY_FROM)
    rows = random_rows(np.random.default_rng(seed), 70, late, limited)
    found = fit(rows)
    masses = masses_of(found)
    assert found.converged
    assert reference.log_likelihood(rows, ATOMS, masses) == pytest.approx(found.log_likelihood)
    assert (
        found.log_likelihood
        >= reference.log_likelihood(rows, ATOMS, reference.self_consistent_masses(rows, ATOMS)) - 1e-9
    )
    support = ATOMS[masses > 0]
    assert found.at(support[:-1]).se == pytest.approx(
        reference.standard_errors(rows, support, masses[masses > 0]), rel=1e-5
    )


@given(st.integers(0, 10**6), st.integers(1, 8), st.booleans(), st.booleans())
def test_tiny_samples_are_never_beaten_by_plain_iteration(seed, size, late, limited):
    rows = random_rows(np.random.default_rng(seed), size, late, limited)
    found = fit(rows)
    assume(found.converged)
    rival = reference.log_likelihood(rows, ATOMS, reference.self_consistent_masses(rows, ATOMS, 200))
    assert found.log_likelihood >= rival - 1e-6
    assert (np.diff(found.reliability) <= 0).all()


def test_right_truncation_is_lynden_bells_estimate():
    random = np.random.default_rng(0)
    life, limit = random.uniform(1, 9, 200), random.uniform(3, 14, 200)
    life, limit = life[life <= limit], limit[life <= limit]
    ordered = np.sort(life)
    expected = [
        np.prod([1 - 1 / np.sum((life <= x) & (x <= limit)) for x in ordered[ordered > t]]) for t in ordered
    ]
    assert 1 - estimate(LifeData.from_arrays(life, limit=limit)).at(ordered).reliability == pytest.approx(
        expected
    )


@pytest.mark.parametrize(("share_exact", "reach"), [(0.4, 1), (0, 0.003)])
def test_a_large_sample_meets_the_conditions_checked_independently(share_exact, reach):
    random = np.random.default_rng(2)
    life = stats.weibull_min(1.5).rvs(2500, random_state=random)
    exact = random.random(2500) < share_exact
    start, end = (
        np.where(exact, life, life * (1 - reach * random.random(2500))),
        np.where(exact, life, life + reach * random.random(2500)),
    )
    found = estimate(LifeData.from_arrays(start, end=end))
    atoms = np.unique(end)
    masses = -np.diff(found.at(atoms).most, prepend=1)
    inside = np.where(
        exact[:, None], atoms == life[:, None], (start[:, None] < atoms) & (atoms <= end[:, None])
    )
    assert (inside.T @ (1 / (inside @ masses))).max() / 2500 == pytest.approx(1, abs=1e-6)


def test_an_unfinished_search_is_reported(monkeypatch):
    monkeypatch.setattr(support_reduction, "MAX_ITERATIONS", 1)
    found = fit(random_rows(np.random.default_rng(0), 70, 0, 0))
    assert not found.converged
    assert "not the maximum" in " ".join(found.notices)


def test_failed_by_includes_a_failure_at_time_zero():
    found = estimate(LifeData.from_arrays([0, 0, 9], end=[0, 5, 9]))
    assert found.at(0).reliability == pytest.approx(1 / 3)


@pytest.mark.parametrize("reach", [3, 300])
@pytest.mark.parametrize("exact_share", [0, 0.5])
@pytest.mark.parametrize("banded_work", [newton_system.BANDED_WORK, 1e4])
def test_a_large_support_with_very_uneven_counts_is_the_dense_solvers(
    reach, exact_share, banded_work, monkeypatch
):
    monkeypatch.setattr(newton_system, "BANDED_WORK", banded_work)
    random = np.random.default_rng(1)
    life, inexact = 1000 * random.weibull(1.5, 900), random.random(900) >= exact_share
    before, after = random.uniform(0, reach, (2, 900)) * inexact
    count = np.round(10 ** random.uniform(0, 6, 900))
    data = LifeData.from_arrays(np.maximum(life - before, 0), end=life + after, count=count)
    found = estimate(data)
    for name in ("DENSE_UP_TO", "SCIPY_FROM"):
        monkeypatch.setattr(newton_system, name, 10_000)
    assert found.converged and found.log_likelihood == pytest.approx(estimate(data).log_likelihood, rel=1e-10)
