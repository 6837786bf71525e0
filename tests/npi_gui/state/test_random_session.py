"""Thousands of random edits, undos, saves and opens; then the window must equal a fresh computation."""

import random
from contextlib import suppress
from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QApplication

from core import InputError
from core.base.table_text import TableText
from core.data.risk_matrix import with_declared, with_merge
from core.methods.classical.estimator import METHODS
from core.project.edits import with_group_renamed, with_mode_renamed, with_view, without_mode
from core.project.file import load_project, project_chunks
from core.project.outcome import evaluate, shown_entries
from core.project.summary import summary_table
from npi_gui.charts.reliability import reliability_chart

STEPS = 3000
NAMES = ["A", "b", "B", "6", "9", "=x", "G1", "G2", "Other"]


def actions(user, dice, folder):
    window, document, cells = user.window, user.document, user.table.cells
    panel, stack = user.scenarios, user.document.undo_stack

    def mode():
        return dice.choice(user.project.study.modes)

    def group():
        return dice.choice(user.project.data.groups or ["G1"])

    def edit_cell():
        column = dice.randrange(cells.columnCount())
        numbers = {"count": ["1", "3", "x"], "time": [str(dice.randrange(5000)), "0", "-1"]}
        texts = (
            ["", *NAMES]
            if cells.names[column] in ("mode", "group")
            else numbers.get(cells.names[column], ["", "", "9000"])
        )
        cells.setData(
            cells.index(dice.choice([dice.randrange(cells.rowCount()), cells.rowCount() - 1]), column),
            dice.choice(texts),
        )

    def delete_row():
        user.table.selectRow(dice.randrange(cells.rowCount()))
        user.table.delete_rows()

    def click_matrix():
        if user.project.data.groups:
            user.click_matrix(group(), mode())

    def change_entry():
        editor = next((e for e in (panel.npi_editor, panel.estimate_editor) if e.isVisible()), None)
        if editor is panel.npi_editor and editor.modes.rows and dice.random() < 0.4:
            user.click_cell(editor.mode_table, dice.randrange(len(editor.modes.rows)))
        elif editor is not None:
            own = {"data": dice.choice(["matrix", "observed", "own"]), "unsure": dice.random() < 0.3}
            own = (
                own if editor is panel.npi_editor else {"method": dice.choice(list(METHODS)), "width": 900.0}
            )
            editor.change(
                groups=[group() for _ in range(dice.randint(1, 3))],
                mode=dice.choice([None, None, mode()]),
                **own,
            )

    def set_matrix(matrix):
        document.edit("Matrix", user.project.changed(matrix=matrix))

    def save_and_open():
        before, document.path = user.project, folder / "session.npi"
        assert window.files.save()
        window.files.open_paths([document.path])
        assert user.project == before

    return {
        edit_cell: 16,
        delete_row: 3,
        click_matrix: 10,
        change_entry: 12,
        stack.undo: 14,
        stack.redo: 7,
        save_and_open: 1,
        panel.toggle_visible: 2,
        lambda: dice.choice([panel.add_scenario, panel.add_estimate, panel.duplicate])(): 3,
        lambda: panel.delete() if len(user.project.entries) > 2 else None: 4,
        lambda: document.select(dice.randrange(4)): 4,
        lambda: cells.sort(dice.randrange(-1, 4)): 1,
        lambda: (
            cells.toggle_column(dice.choice(["end", "entry"]))
            if dice.random() < 0.1
            else cells.wanted.clear()
        ): 1,
        lambda: window.matrix_panel.set_preset(dice.choice(["all", "observed"])): 1,
        lambda: set_matrix(with_declared(user.project.data, user.project.matrix, dice.choice(NAMES))): 1,
        lambda: set_matrix(
            with_merge(user.project.data, user.project.matrix, dice.choice(NAMES), [mode(), mode()])
        ): 1,
        lambda: document.edit("Split", without_mode(user.project, mode())): 2,
        lambda: document.edit("Rename", with_mode_renamed(user.project, mode(), dice.choice(NAMES))): 2,
        lambda: document.edit("Rename", with_group_renamed(user.project, group(), dice.choice(NAMES))): 2,
        lambda: document.edit(
            "View",
            with_view(user.project, mission_time=dice.randrange(6000) + 0.0, log_time=dice.random() < 0.3),
        ): 3,
    }


def assert_window_is_current(user):
    user.settle()
    fresh = load_project(
        b"".join(project_chunks(replace(user.project, data=user.project.data.take(slice(None))))), ""
    )
    shown = shown_entries(
        fresh, {entry.question: evaluate(fresh.study, entry.question) for entry in fresh.entries}
    )
    table = summary_table(shown, fresh.view)
    expected = TableText(table).rows()
    assert user.cells(user.window.results_panel.summary.table) == expected
    for drawn, computed in zip(
        user.window.plot_panel.chart.series, reliability_chart(fresh, shown).series, strict=True
    ):
        ours, theirs = (series.curve or series.band for series in (drawn, computed))
        np.testing.assert_allclose(
            [ours.times, ours.lower, ours.upper], [theirs.times, theirs.lower, theirs.upper], atol=1e-12
        )
    assert sorted(float(row[0]) for row in user.cells(user.table)[:-1]) == sorted(fresh.data.time)
    assert (user.window.matrix_panel.cells.study.marked == fresh.study.marked).all()
    return len(shown)


def test_a_long_random_session(user, tmp_path):
    dice = random.Random(6)
    weighted = actions(user, dice, tmp_path)
    curves_compared, before_each = 0, {}
    for step in range(1, STEPS + 1):
        stack = user.document.undo_stack
        before_each[stack.index()] = user.project
        action = dice.choices(list(weighted), list(weighted.values()))[0]
        with suppress(InputError):
            action()
        if action in (stack.undo, stack.redo):
            assert user.project == before_each[stack.index()]
        if step % 10 == 0:
            QApplication.processEvents()
        if step % 100 == 0:
            curves_compared += assert_window_is_current(user)
    assert curves_compared > 10
