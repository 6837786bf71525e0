import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from core import InputError, Scenario
from core.methods.npi.planning.fleet import fleet_forecast
from tests.core.methods.npi.studies import inspected_study, inspection_rows, study_from, study_of
from tests.reference import paper_npi as paper
from tests.reference import risk_lists
from tests.samples import unit_rows

AHEAD = [0.5, 1, 3]


def by_the_paper(rows, running, pools, horizon, unsure=False):
    """Least, most and beyond: each running unit gets its own bounds from the rows that outlive its age."""
    seen, bounds = paper.observed_pools(rows), []
    for age, _, group in running:
        modes = [mode for mode in pools if group in pools[mode]]
        acting = [mode for mode in modes if not unsure or group in seen[mode]]
        bounds.append(
            paper.unit_bounds([row for row in rows if row[0] > age], acting, modes, pools, age + horizon)
        )
    return [
        sum(1 - up for _, up in bounds),
        sum(1 - low for low, _ in bounds),
        sum(low == 0 for low, _ in bounds),
    ]


@settings(max_examples=40)
@given(unit_rows("GH", most=16), st.booleans())
def test_the_forecast_sums_each_running_units_own_bounds(rows, unsure):
    groups = {group for _, mode, group in rows if mode}
    running = [row for row in rows if not row[1] and row[2] in groups]
    assume(running)
    pools = paper.observed_pools(rows)
    if unsure:
        pools = {mode: {group for *_, group in rows} for mode in pools}
    study = study_of(rows, "all" if unsure else "observed")
    found = fleet_forecast(study, Scenario(groups=sorted(groups), unsure=unsure), AHEAD)
    expected = [by_the_paper(rows, running, pools, horizon, unsure) for horizon in AHEAD]
    np.testing.assert_allclose(
        np.c_[found.least, found.most, found.beyond], np.array(expected, float), atol=1e-9
    )
    assert found.units == len(running)


def test_a_warranty_table_by_hand():
    # Of the 100 units that outlived month 1 and stayed in view, 4 failed in month 2.
    study = inspected_study([(0, 1, "A"), (1, 1, ""), (1, 2, "A"), (2, 2, "")], count=[7, 50, 4, 96])
    found = fleet_forecast(study, Scenario(), [1])
    assert (found.units, found.beyond[0]) == (146, 96)
    assert (found.least[0], found.most[0]) == pytest.approx((50 * 4 / 101, 50 * 5 / 101 + 96))
    assert "96 units will be older" in found.notices[0]
    covered = fleet_forecast(study, Scenario(), [1, 5], until=2)  # the 96 are out of a two-month warranty
    assert (covered.units, *covered.beyond) == (50, 0, 0)
    assert [*covered.least, *covered.most] == pytest.approx([50 * 4 / 101] * 2 + [50 * 5 / 101] * 2)


@pytest.mark.parametrize("seed", range(8))
def test_with_intervals_the_forecast_holds_for_all_exact_times(seed):
    rows = [*inspection_rows(seed, intervals=2), (1, 1, ""), (8, 8, "")]
    found = fleet_forecast(inspected_study(rows), Scenario(), AHEAD)
    for table in risk_lists.exact_tables(rows):
        exact = fleet_forecast(study_of(table), Scenario(), AHEAD)
        assert (found.least <= exact.least + 1e-12).all() and (found.most >= exact.most - 1e-12).all()


def test_one_mode_in_no_group_covers_the_groups_marked_for_it():
    rows = [(5, "A", "G"), (1, "", "G"), (9, "", "G"), (2, "", "H"), (3, "B", "H")]
    found = fleet_forecast(study_of(rows, "observed"), Scenario(mode="A"), 5)
    assert (found.units, found.least[0]) == (2, pytest.approx(1 / 3))


@pytest.mark.parametrize("ahead", [[0], [5, -1], [math.inf], [math.nan], ["soon"], [], range(1, 1002)])
def test_bad_periods_are_refused(ahead):
    with pytest.raises(InputError, match=r"ahead|periods"):
        fleet_forecast(study_from([1, 2], failed=[1, 0]), Scenario(), ahead)


def test_a_table_without_running_units_says_so():
    with pytest.raises(InputError, match="No unit is still running"):
        fleet_forecast(study_from([1, 2]), Scenario(), [1])
