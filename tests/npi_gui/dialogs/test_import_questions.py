"""Each question of the reader is answered with a control of the import dialog."""

import pytest
from PySide6.QtCore import QRect

from tests.core.reading.books import xlsx
from tests.core.reading.test_repeats import REPAIRS
from tests.core.reading.test_warranty import PLAIN
from tests.core.reading.test_workbooks import workbook


def answer(user, dialog, title):
    user.qtbot.waitUntil(
        lambda: title in dialog.question.buttons and dialog.question.buttons[title].isVisible()
    )
    assert not dialog.import_button.isEnabled() and "--" not in dialog.problem.text()
    user.click(dialog.question.buttons[title])


@pytest.mark.parametrize(
    ("content", "title", "times"),
    [
        (REPAIRS, "First failure", [150, 1000]),
        (REPAIRS, "Between failures", [150, 270, 380, 200, 1000]),
        (REPAIRS, "Separate units", [150, 420, 800, 1000, 1000]),
        ("Labor hours,Cause\n1.5,Belt\n6,Motor\n", "Use it as the time", [1.5, 6]),
        ("Start,Stop,Status\n0,6,F\n6,12,F\n", "Inspection interval", [0, 6]),
        ("Start,Stop,Status\n0,6,F\n6,12,F\n", "Late entry", [6, 12]),
        ("Hours;Status\n1.250;F\n", "Thousands mark", [1250]),
        ("Hours;Status\n1,250;F\n", "Decimal mark", [1.25]),
        ("Month,Shipped,1,2,3\nJan,10,1,0,2\nFeb,20,3,0,0\n", "Ages, up to today", [0, 2, 0, 3, 2]),
    ],
)
def test_a_button_answers_the_question(user, write, content, title, times):
    def settle(dialog):
        answer(user, dialog, title)
        user.importing(dialog)

    user.open(write(content), settle)
    assert list(user.project.data.time) == times


def test_the_renewal_assumption_is_stated_and_the_answer_can_be_changed(user, write):
    def settle(dialog):
        assert "as good as new" in dialog.question.buttons["Between failures"].accessibleDescription()
        answer(user, dialog, "Between failures")
        user.qtbot.waitUntil(lambda: "as good as new" in dialog.notices.text())
        assert dialog.choices["repeats"].currentText() == "Between failures"
        user.choose(dialog.choices["repeats"], "First failure")
        user.importing(dialog)

    user.open(write(REPAIRS), settle)
    assert list(user.project.data.time) == [150, 1000]


def test_hidden_rows_are_left_out_on_request(user, write):
    def settle(dialog):
        assert "hidden" in dialog.notices.text() and "--" not in dialog.notices.text()
        user.click(dialog.settings.skip_hidden_rows)
        user.importing(dialog)

    user.open(write(xlsx([["Hours"], [10], [11], [20]], hidden=[2]), "book.xlsx"), settle)
    assert list(user.project.data.time) == [10, 20]


def test_a_clean_file_shows_none_of_these_controls(user, write):
    def settle(dialog):
        extras = [dialog.settings.skip_hidden_rows, dialog.problem, dialog.notices]
        extras += [dialog.choices[option] for option in ("repeats", "triangle", "returns")]
        assert not any(widget.isVisible() for widget in extras)
        user.importing(dialog)

    user.open(write("Hours,Status\n1,F\n"), settle)


def test_a_warranty_triangle_needs_no_answer(user, write):
    def settle(dialog):
        assert dialog.choices["triangle"].currentText() == "Calendar periods"
        user.importing(dialog)

    user.open(write(PLAIN), settle)
    assert (user.project.data.failures, user.project.data.time_unit) == (15, "Months")


def test_another_sheet_can_be_chosen_after_one_that_is_refused(user, write):
    def settle(dialog):
        user.choose(dialog.choices["sheet"], "Wide")
        user.qtbot.waitUntil(lambda: "5,000 columns" in dialog.problem.text())
        user.choose(dialog.choices["sheet"], "Data")
        user.importing(dialog)

    book = workbook(("Data", [["Hours"], [5], [6]]), ("Wide", [list(range(6000))]))
    user.open(write(book, "book.xlsx"), settle)
    assert list(user.project.data.time) == [5, 6]


def test_a_question_with_many_notices_fits_a_small_screen(user, write):
    def settle(dialog):
        dialog.resize(930, 460)
        user.qtbot.wait(20)
        assert (dialog.width(), dialog.height()) == (930, 460)
        for widget in (*dialog.question.buttons.values(), dialog.import_button):
            assert dialog.rect().contains(QRect(widget.mapTo(dialog, widget.rect().topLeft()), widget.size()))
        assert dialog.preview.table.viewport().height() >= 3 * dialog.preview.table.rowHeight(0)
        answer(user, dialog, "First failure")
        user.importing(dialog)

    table = [
        ["Pump log"],
        ["Pump ID", "Hours", "Mode", "Note"],
        ["K1", 1, "Seal", "x"],
        ["K1", 2, "SEAL"],
        ["K2"],
    ]
    table[-1] += [None, "Seal"]
    user.open(write(xlsx(table, merged=[(3, 4, 1)], hidden=[3]), "book.xlsx"), settle)
