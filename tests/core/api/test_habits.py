"""What people ordinarily do with numpy and pandas must not spoil an answer."""

import inspect
import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import core
from core import Estimator, Fitter, InputError, LifeData, RiskMatrix, Scenario
from tests.reference import paper_npi as paper
from tests.samples import APPLIANCE, APPLIANCE_ROWS

G1, OBSERVED = Scenario(groups="G1"), RiskMatrix("observed")
FRAME = pd.DataFrame({"hours": [30.0, 10.0, 20.0], "failed": [0, 1, 1], "site": ["A", "B", "A"]})


def answers(data):
    band, found, fit = (
        core.npi_bounds(data, G1, OBSERVED),
        core.estimate(data, Estimator(groups="G1")),
        core.fit(data),
    )
    tables = [
        band.steps(),
        found.steps(),
        found.calculation(),
        fit.parameters(),
        core.next_failure(data, G1, OBSERVED),
        core.spares(data, G1, OBSERVED, at=3000, units=3),
        core.incidence(data),
    ]
    limits = core.npi_limits(data, G1, OBSERVED, at=[3000])
    arrays = [band.at([3000]).lower, limits.lower, found.at([3000]).lower, fit.at([3000]).reliability]
    arrays += [table[name] for table in tables for name in table]
    return (band, found, fit), [
        array for array in arrays if isinstance(array, np.ndarray) and array.dtype == float
    ]


def test_changing_a_result_in_place_changes_no_later_one():
    data = core.read_data(APPLIANCE)
    _kept, arrays = answers(data)
    before = [array.copy() for array in arrays]
    for array in arrays:
        array *= 100
    again = answers(data)[1]
    assert again[0] == pytest.approx(paper.observed_group_bounds(APPLIANCE_ROWS, "G1", 3000)[0])
    for first, second in zip(before, again, strict=True):
        np.testing.assert_array_equal(first, second)


def test_series_are_paired_by_their_index():
    data = LifeData.from_arrays(FRAME.hours.sort_values(), failed=FRAME.failed, group=FRAME.site)
    assert data == LifeData.from_arrays([10, 20, 30], failed=[1, 1, 0], group=["B", "A", "A"])


@pytest.mark.parametrize("failed", [FRAME.failed.set_axis([5, 6, 7]), FRAME.failed.set_axis([0, 0, 1])])
def test_series_that_cannot_be_paired_are_refused(failed):
    with pytest.raises(InputError, match="different indexes"):
        LifeData.from_arrays(FRAME.hours, failed=failed)


@pytest.mark.parametrize("kind", ["object", "string", "category"])
def test_groups_may_be_any_collection(kind):
    site = FRAME.site.astype(kind)
    assert Scenario(groups=site.unique()) == Scenario(groups=site) == Scenario(groups=["A", "B"])


def test_data_and_results_pickle():
    data = core.read_data(APPLIANCE)
    curves, _ = answers(data)
    table = core.rank_fixes(data, G1, at=3000)
    copies = pickle.loads(pickle.dumps((data, table, G1, OBSERVED, Fitter(by_mode=True), *curves)))
    assert copies[0] == data and copies[1].to_frame().equals(table.to_frame())
    assert [copy.at(3000).lower for copy in copies[-3:]] == [curve.at(3000).lower for curve in curves]
    assert "lower" in table and "middle" not in table


def test_every_public_name_has_a_docstring_of_its_own():
    named = (getattr(core, name) for name in core.__all__ if name != "__version__")
    assert [
        one for one in named if not inspect.getdoc(one) or inspect.getdoc(one).startswith(f"{one.__name__}(")
    ] == []


def test_costs_and_times_may_be_any_kind_of_number():
    costs = pd.Series([Decimal(10), Decimal(4), Decimal(5)], index=[9, 6, 10])
    assert core.best_fixes(APPLIANCE, G1, OBSERVED, at=[3000], costs=costs, budget=10).modes == ("6", "10")
    for wrong in ({"at": None, "budget": 10}, {"at": 3000, "budget": None}):
        with pytest.raises(InputError, match="number"):
            core.best_fixes(APPLIANCE, G1, OBSERVED, costs=costs, **wrong)
