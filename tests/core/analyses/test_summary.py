import math

import pytest

from core import Estimator, LifeData, Scenario, verdict
from core.analyses.analysis import Requirement, analyse
from core.analyses.answer import judge
from core.analyses.budget import BUDGET, BudgetSettings
from core.analyses.summary import SUMMARY
from core.entries.curve import Range
from core.project.cases import evaluate_entries, make_case
from core.project.presentation import View
from core.project.project import Entry, Project
from tests.samples import APPLIANCE_ROWS, EXAMPLES, life_data


def run(analysis, project, settings=None):
    return analyse(
        analysis, make_case(project, evaluate_entries(project), 0), settings or analysis.settings()
    )


def test_the_three_verdicts():
    cases = [(0.9, 0.95), (0.8, 0.89), (0.8, 0.9), (math.nan, math.nan)]
    assert [judge(Range(*ends), 0.9) for ends in cases] == ["met", "not met", "cannot tell", "cannot tell"]


def test_unreliability_turns_the_numbers_round_but_not_the_verdict():
    data, asked = LifeData.from_arrays([1, 2, 3]), Requirement(0.5, 0.4, 0.9)
    table = run(
        SUMMARY, Project(data, entries=(Entry(Scenario()),), requirement=asked, view=View(True))
    ).table
    assert (table["lower"], table["upper"], table["verdict"]) == ([0], [0.25], ["met"])
    assert table["upper_limit"] == pytest.approx([1 - 0.1 ** (1 / 3)])


def test_the_best_fixes_say_what_they_leave_out():
    entry = Entry(Scenario(groups="G1", removed=["9"], data="observed"))
    project = Project(life_data(APPLIANCE_ROWS), entries=(entry,), requirement=Requirement(3000))
    result = run(BUDGET, project, BudgetSettings({"6": 4}, 5))
    assert "mode 6 at a cost of 4" in result.answer
    assert result.notices == (
        "That is on top of designing out mode 9.",
        "Left out because they have no cost: modes 1 and 10.",
    )


@pytest.mark.parametrize(
    ("time", "target", "word"), [(1.5, 0.9, "met"), (1.5, 0.95, "cannot tell"), (9, 0.99, "not met")]
)
def test_between_inspections_the_verdict_uses_the_limits_on_either_side(time, target, word):
    # Meeker and Escobar's 95% logit limits: R(1) from 0.965 to 0.995, R(2) from 0.927 to 0.980, R(3) below 0.97.
    found = verdict(EXAMPLES / "heat-exchanger.csv", Estimator(), at=time, target=target, confidence=0.975)
    assert found["verdict"] == [word]


@pytest.mark.parametrize(
    "entry", [Scenario(), Estimator(), Estimator(interval="beta"), Estimator(interval="binomial")]
)
@pytest.mark.parametrize(("units", "word"), [(21, "cannot tell"), (22, "met")])
def test_with_no_failures_every_entry_needs_the_standard_22(entry, units, word):
    survivors = LifeData.from_arrays([1000], failed=[0], count=[units])
    assert verdict(survivors, entry, at=800, target=0.9)["verdict"] == [word]
