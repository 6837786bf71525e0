import pytest
from PySide6.QtWidgets import QListWidget

from tests.reference import paper_npi as paper
from tests.samples import APPLIANCE_ROWS, csv_columns

SEEN = paper.observed_pools(APPLIANCE_ROWS)


def shown(bounds):
    return [f"{float(value):.3f}" for value in bounds]


def open_tab(user, title):
    panel = user.window.results_panel
    user.click_tab(panel.tabBar(), title)
    user.qtbot.waitUntil(lambda: panel.front.exported() is not None)
    return panel.front


def test_the_summary_gives_verdicts_and_lives(user, tmp_path):
    summary = user.window.results_panel.summary
    for target, verdicts in (("0.3", ["data cannot tell", "met"]), ("0.4", ["not met", "data cannot tell"])):
        user.fill(summary.target, target)
        assert [row[3] for row in user.cells(summary.table)] == verdicts
    user.fill(summary.target, "95")
    assert "Reliability target" in summary.notice.text()
    user.fill(summary.b_life, "60")
    with user.answering(user.picking(tmp_path / "summary.csv")):
        user.click(user.window.results_panel.export_button)
    table = csv_columns((tmp_path / "summary.csv").read_text())
    times = sorted(time for time, *_ in APPLIANCE_ROWS)
    expected = [
        next(t for t in times if paper.observed_group_bounds(APPLIANCE_ROWS, "G1", t + 0.5)[side] <= 0.4)
        for side in (0, 1)
    ]
    assert [table["B60 from"][0], table["B60 to"][0]] == expected
    assert table["B60 to"][1] == "not reached"


def test_from_costs_and_a_budget_to_a_scenario(user):
    view = open_tab(user, "Fixes")
    assert user.cells(view.table)[0][:3] == [
        "9",
        *shown(paper.unit_bounds(APPLIANCE_ROWS, ["1", "6", "10"], [], SEEN, 3000)),
    ]
    for row, cost in enumerate(["10", "4", "5"]):
        user.click_cell(view.table, row, 3)
        user.keys(f"{cost}\n")
    user.fill(view.budget, "10")
    user.qtbot.waitUntil(lambda: "modes 6 and 10 at a cost of 9" in view.advice.text())
    user.click(view.make_button)
    open_tab(user, "Summary")
    expected = shown(paper.unit_bounds(APPLIANCE_ROWS, ["1", "9"], [], SEEN, 3000))
    assert user.cells(user.window.results_panel.summary.table)[2][:3] == [
        "Next G1 unit, without 6 and 10",
        *expected,
    ]


def test_merging_is_reversible_and_the_bars_follow(user):
    user.menu("Examples", "Figures", "Figure 12")
    before = user.project

    def tick_all_but_9(dialog):
        modes = dialog.findChild(QListWidget)
        for row in (0, 1, 2, 3, 5, 6):
            user.click_cell(modes, row, x=10)
        user.pressing("Ok")(dialog)

    with user.answering(tick_all_but_9):
        user.menu("Edit", "Modes and groups", "Merge")
    assert user.cells(open_tab(user, "Next failure").table)[0][:3] == ["9", "0.436", "0.580"]
    plot = user.window.plot_panel
    user.click_tab(plot.tabs, "Next failure")
    user.qtbot.waitUntil(lambda: plot.other.complete)
    picture = plot.view.plot.viewport().grab().toImage()
    tinted = [picture.pixelColor(user.plot_point(x, 0.05)).saturation() > 20 for x in (0.42, 0.45, 0.57, 0.8)]
    assert tinted == [False, True, True, False]
    user.menu("Edit", "Modes and groups", "Split", "Other")
    assert user.project == before


@pytest.mark.parametrize(
    ("title", "first_row"),
    [
        ("Borrowing", ["all"]),
        ("Assumptions", ["G1", "2", "marked"]),
        ("Groups", ["any mode", "33", "2"]),
        ("Incidence", ["0", "1.000", "0.000"]),
    ],
)
def test_each_view_shows_and_exports_its_table(user, tmp_path, title, first_row):
    view = open_tab(user, title)
    assert user.cells(view.table)[0][: len(first_row)] == first_row
    with user.answering(user.picking(tmp_path / "table.csv")):
        user.click(user.window.results_panel.export_button)
    assert len((tmp_path / "table.csv").read_text().splitlines()) == 1 + view.table.model().rowCount()


def test_views_that_do_not_apply_are_hidden(user):
    open_tab(user, "Fixes")
    user.menu("Examples", "Turbine wheels")
    bar = user.window.results_panel.tabBar()
    assert [bar.tabText(place) for place in range(bar.count()) if bar.isTabVisible(place)] == [
        "Summary",
        "Calculation",
    ]
    assert user.window.results_panel.summary.isVisible()


def test_doubtful_borrowing_is_pointed_out_beside_the_scenario(user, write):
    user.open(
        write(
            "time,status,group\n" + "".join(f"{t},F,{'Lab' if t < 10 else 'Field'}\n" for t in range(1, 21))
        )
    )
    caution = user.scenarios.caution
    user.qtbot.waitUntil(caution.isVisible)
    assert "borrowing may mislead" in caution.text()
    user.choose(user.scenarios.npi_editor.data_used, "Own group")
    assert not caution.isVisible()


def test_a_mission_time_on_an_observation_also_gives_the_bounds_after_it(user):
    summary = user.window.results_panel.summary
    assert "just after" not in summary.sentence.text()
    user.fill(summary.mission_time, "2702")
    assert summary.sentence.text().endswith(
        " to ".join(shown(paper.observed_group_bounds(APPLIANCE_ROWS, "G1", 2702.5))) + "."
    )
