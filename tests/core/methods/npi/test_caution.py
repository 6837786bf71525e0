import numpy as np
import pytest
from scipy.stats import binom
from statsmodels.duration.survfunc import survdiff

from core import Scenario
from core.methods.next_unit import NextUnit
from core.methods.npi import differences
from core.methods.npi.borrowing import borrowing_table
from core.methods.npi.caution import borrowing_caution, lenders
from core.methods.npi.differences import Differences, p_values
from tests.core.methods.npi.studies import study_from, study_of
from tests.samples import APPLIANCE_ROWS

TWO_SITES = [
    *((time, "Seal", "Rotterdam") for time in (1200, 1800, 3100)),
    *[(2300, "Bearing", "Rotterdam"), (4000, "", "Rotterdam"), (5200, "Impeller", "Houston")],
    *[(6100, "Bearing", "Houston"), (7400, "Seal", "Houston"), (8000, "", "Houston"), (9000, "", "Houston")],
]


def simulated(random, sizes, modes=1, failing=0.5, speeds=1, inspections=None, **columns):
    """Exponential lives; each group is suspended on its own time scale. `inspections` gives each group's period."""
    group = np.repeat(np.arange(len(sizes)), sizes)
    life = random.exponential(1 / np.broadcast_to(speeds, len(sizes))[group])
    stop = random.uniform(0, 2, len(group)) * failing / (1 - failing) * (1 + group % 2) / 1.5
    mode = random.integers(1, modes + 1, len(group))
    if inspections is None:
        return study_from(np.minimum(life, stop), mode=mode * (life < stop), group=group, **columns)
    period = np.array(inspections)[group]
    start, stop = np.floor(life / period), np.ceil(stop / period)
    time, failed = np.minimum(start, stop), start < stop
    return study_from(time * period, end=(time + failed) * period, mode=mode * failed, group=group)


def alarm_rate(samples, time, **design):
    random = np.random.default_rng(0)
    alarms = (
        borrowing_caution(simulated(random, **design), NextUnit(groups="0"), time) for _ in range(samples)
    )
    return sum(alarm is not None for alarm in alarms) / samples


def test_lenders_follow_the_matrix_and_the_scenario():
    study = study_of(APPLIANCE_ROWS, "observed")
    scenarios = {
        Scenario(groups="G1"): ("G2", "G3"),
        Scenario(groups="G1", borrow_from="G3"): ("G3",),
        Scenario(groups="G1", borrow_from="G1"): (),
        Scenario(groups="G1", mode="6"): ("G3",),
        Scenario(groups=["G1", "G3"], mode="6"): ("G1", "G3"),
        Scenario(groups=["G1", "G3"], data="own"): (),
        Scenario(mode="6"): ("G1", "G3"),
        Scenario(mode="2"): (),
    }
    assert {scenario: lenders(study, scenario) for scenario in scenarios} == scenarios


def test_rotterdam_is_cautioned_against_houston_and_the_appliances_are_not():
    caution = borrowing_caution(study_of(TWO_SITES), Scenario(groups="Rotterdam"), None)
    assert caution.text.startswith("Rotterdam units fail sooner than Houston units") and caution.groups == (
        "Houston",
    )
    table = borrowing_table(study_of(TWO_SITES), Scenario(groups="Rotterdam"), 3000)
    assert (table["mode"][0], table["caution"][0]) == ("all", "⚠ groups differ")
    assert borrowing_caution(study_of(APPLIANCE_ROWS), Scenario(groups="G1"), 3000) is None
    assert "⚠" not in "".join(
        borrowing_table(study_of(APPLIANCE_ROWS), Scenario(groups="G1"), 3000)["caution"]
    )


@pytest.mark.parametrize("inspections", [None, (0.2, 0.2, 0.2), (0.1, 0.07, 0.15)])
def test_the_accelerated_group_is_named_and_can_be_left_out(inspections):
    study = simulated(np.random.default_rng(1), (80, 80, 40), 3, speeds=(1, 1, 6), inspections=inspections)
    caution = borrowing_caution(study, NextUnit(groups="0"), None)
    assert caution.groups == ("2",) and "0 units fail later than 2 units" in caution.text
    assert borrowing_caution(study, NextUnit(groups="0", borrow_from="1"), 0.5) is None
    assert borrowing_caution(study, NextUnit(groups="0", data="own"), 0.5) is None


def test_a_mode_counts_only_while_it_is_shared():
    # The groups fail at the same times and equally often, but by different modes.
    rows = [(t, "Wear" if t % 2 else mode, group) for t in range(1, 41) for group, mode in ("GA", "HB")]
    caution = borrowing_caution(study_of(rows), Scenario(groups="G", removed="B"), None)
    assert "G units fail sooner than H units" in caution.text
    assert "by modes A and B" in borrowing_caution(study_of(rows), Scenario(groups="G"), None).text
    assert borrowing_caution(study_of(rows), Scenario(groups="G", removed=["A", "B"]), 20) is None
    assert borrowing_caution(study_of(rows, "observed"), Scenario(groups="G"), 20) is None


def test_crossing_lives_pass_the_test_but_not_the_check_at_the_mission_time():
    # A third of G fails at once and the rest last; H wears out in between, to the same total.
    study = study_from([1, 9, 5, 9], failed=[1, 0, 1, 0], count=[10, 20, 110, 190], group=list("GGHH"))
    scenario = Scenario(groups="G")
    assert borrowing_caution(study, scenario, None) is None and borrowing_caution(study, scenario, 8) is None
    caution = borrowing_caution(study, scenario, 2)
    assert "at time 2 is higher than the G units alone allow" in caution.text and caution.groups == ("H",)
    assert borrowing_table(study, scenario, 2)["caution"] == ["⚠ own data disagree"]


@pytest.mark.parametrize("late", [False, True])
def test_the_scores_are_the_log_rank_tests(late):
    random = np.random.default_rng(2)
    time, failed, group = random.integers(1, 30, 200), random.random(200) < 0.6, np.arange(200) % 2
    entry = np.maximum(time - random.integers(3, 20, 200) - 0.5, 0) if late else None
    scores = Differences(study_from(time, failed=failed, group=group, entry=entry).data).scores((0,), (0, 1))
    observed, expected, *_, variance = scores[:, 0, 0]
    assert (observed - expected) ** 2 / variance == pytest.approx(
        survdiff(time, failed, group, entry=entry)[0]
    )


def test_one_failure_in_a_tiny_group_gets_its_binomial_probability():
    study = study_from(
        [1, 2, 3, 9, 9], failed=[1, 1, 1, 0, 0], count=[1, 1, 1, 99, 9899], group=list("GHHGH")
    )
    p, sooner = p_values(Differences(study.data).scores((0,), (0, 1)))
    assert p[0] == pytest.approx(2 * binom.sf(1, 3, 0.01) + binom.pmf(1, 3, 0.01), rel=0.01) and sooner[0]


def test_thinning_the_times_of_a_large_table_errs_towards_silence(monkeypatch):
    data = simulated(np.random.default_rng(3), (2000, 3000), speeds=(1.2, 1)).data
    full = p_values(Differences(data).scores((0,), (0, 1)))[0]
    monkeypatch.setattr(differences, "_MOST_CELLS", 400)
    thinned = p_values(Differences(data).scores((0,), (0, 1)))[0]
    assert (full < thinned).all() and (thinned < 0.01).all()


@pytest.mark.parametrize(
    "columns",
    [{"failed": [0, 0, 0, 0]}, {"limit": [9] * 4}, {"entry": [0, 0, 3, 3]}, {"failed": [0, 0, 1, 1]}],
)
def test_an_impossible_test_raises_nothing(columns):
    assert (
        borrowing_caution(study_from([1, 2, 5, 6], group=list("GGHH"), **columns), NextUnit(groups="G"), 1)
        is None
    )


@pytest.mark.parametrize(
    "design",
    [
        {"sizes": (5, 5), "modes": 3},
        {"sizes": (4, 300), "modes": 12, "failing": 0.1},
        {"sizes": (30, 3, 3, 200, 10, 10), "modes": 5, "failing": 0.2},
        {"sizes": (1500, 1500), "modes": 2},
        {"sizes": (600, 600), "inspections": (0.1, 0.7)},
    ],
)
def test_false_alarms_are_rare(design):
    assert alarm_rate(200, 0.1, **design) <= 0.07
