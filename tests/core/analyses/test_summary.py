import pytest

from core import LifeData, Scenario, estimate, npi_bounds
from core.base.number_format import range_text
from core.entries.life import verdict_at
from core.project.joining import with_files_as_groups
from core.project.outcome import evaluate, shown_entries
from core.project.project import Entry, Project, View, new_project
from core.project.result_tables import budget_fixes, describe_fixes
from core.project.summary import summary_table
from tests.samples import APPLIANCE_ROWS, EXAMPLES, life_data


def shown(project):
    return shown_entries(project, {e.question: evaluate(project.study, e.question) for e in project.entries})


@pytest.mark.parametrize(
    ("lower", "upper", "text"),
    [
        (0.2371, 0.3874, "0.237 to 0.387"),
        (0.978512, 0.978914, "0.97851 to 0.97891"),
        (0.9751, 0.98514, "0.9751 to 0.9851"),
        (0, 0.99999, "0 to 0.9999900"),
        (0.5, 0.5, "0.500"),
    ],
)
def test_the_ends_of_a_range_have_the_same_decimals_and_never_look_closer_than_they_are(lower, upper, text):
    assert range_text(lower, upper) == text


@pytest.mark.parametrize("times", [[100, 200, 300, 450, 500], range(1, 700), [5]])
def test_the_first_mission_time_is_inside_the_data_but_no_observed_time(times):
    project = new_project(LifeData.from_arrays(times))
    time = project.view.mission_time
    bounds = npi_bounds(project.data).at(time)
    assert 0 < time < max(times) and bounds.lower < bounds.upper and len(f"{time:g}") <= 5


def test_the_target_is_turned_round_with_the_numbers_beside_it():
    project = Project(
        LifeData.from_arrays([1, 2, 3]), entries=(Entry(Scenario()),), view=View(0.5, True, target=0.7)
    )
    table = summary_table(shown(project), project.view)
    assert (table["lower"], table["upper"], table["target ≤ 0.3"]) == ([0], [0.25], ["met"])


def test_the_best_fixes_say_what_they_leave_out():
    entry = Entry(Scenario(groups="G1", removed=["9"], data="observed"))
    project = Project(life_data(APPLIANCE_ROWS), entries=(entry,), view=View(3000), costs={"6": 4}, budget=5)
    (item,) = shown(project)
    advice = describe_fixes(project, item, budget_fixes(project, item))
    assert "mode 6 at a cost of 4" in advice and "on top of designing out mode 9" in advice
    assert "want of a cost: modes 1 and 10" in advice


def test_two_spellings_of_a_unit_are_one_unit():
    files = [(unit, LifeData.from_arrays([1], time_unit=unit)) for unit in ("Hours", "hrs")]
    assert with_files_as_groups(new_project(), "", files).data.units == 2


@pytest.mark.parametrize(
    ("time", "target", "word"), [(1.5, 0.9, "met"), (1.5, 0.95, "data cannot tell"), (9, 0.99, "not met")]
)
def test_between_inspections_the_verdict_uses_the_limits_on_either_side(time, target, word):
    # Meeker and Escobar's logit limits: R(1) from 0.965 to 0.995, R(2) from 0.927 to 0.980, R(3) below 0.97.
    assert verdict_at(estimate(EXAMPLES / "heat-exchanger.csv"), time, target) == word
