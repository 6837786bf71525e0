import subprocess
import sys

import pytest

from core.project.file import load_project
from npi_gui.shell.recovery import recovery_folder
from npi_gui.shell.safety_net import install_safety_net
from npi_gui.shell.window import MainWindow


def save_as(user, path):
    with user.answering(user.picking(path)):
        user.press("Ctrl+S")


def test_save_marks_clean_and_recent_files_reopen(user, tmp_path):
    user.click_matrix("G1", "2")
    edited = user.project
    assert user.window.isWindowModified()
    save_as(user, tmp_path / "pumps")
    assert not user.window.isWindowModified()
    assert user.window.windowTitle().startswith("pumps")
    user.press("Ctrl+N")
    user.menu("File", "Open recent", str(tmp_path / "pumps.npi"))
    assert user.project == edited


def test_a_cell_still_being_typed_is_saved(user, tmp_path):
    save_as(user, tmp_path / "work.npi")
    user.click_cell(user.table, 0, 0)
    user.keys("77")
    user.press("Ctrl+S")
    assert load_project((tmp_path / "work.npi").read_bytes(), "").data.time[0] == 77


def test_closing_asks_first(user, tmp_path):
    user.click_matrix("G1", "2")
    with user.answering(user.pressing("Cancel", "Save the changes")):
        user.press("Ctrl+Q")
    with user.answering(user.pressing("Save"), lambda files: files.reject()):
        user.press("Ctrl+Q")
    assert user.window.isVisible()
    with user.answering(user.pressing("Save"), user.picking(tmp_path / "last.npi")):
        user.press("Ctrl+Q")
    assert not user.window.isVisible()
    assert load_project((tmp_path / "last.npi").read_bytes(), "") == user.project
    assert not list(recovery_folder().glob("*"))


@pytest.mark.parametrize(
    ("text", "words"),
    [('{"format": "npi-workbench-project", "version": 9}', "newer"), ('{"format', "damaged")],
)
def test_a_bad_project_file_leaves_the_open_one(user, write, text, words):
    user.click_matrix("G1", "2")
    before = user.project
    user.open(write(text, "bad.npi"), user.pressing("Ok", words))
    assert user.project is before


def test_the_layout_is_remembered(user):
    user.window.arrangement.splitters["whole"].setSizes([420, 640, 300])
    sizes = user.window.arrangement.splitters["whole"].sizes()
    user.window.close()
    again = MainWindow()
    again.resize(user.window.size())
    again.show()
    assert again.arrangement.splitters["whole"].sizes()[0] == pytest.approx(sizes[0], abs=2)
    again.close()
    again.deleteLater()


EDIT_THEN_WAIT = """
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from core.project.examples import APPLIANCES
from npi_gui.shell.startup import make_application
from npi_gui.shell.window import MainWindow
application = make_application()
window = MainWindow()
window.document.open(APPLIANCES(), "Appliances")
window.show()
table = window.matrix_panel.table
QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualRect(table.model().index(1, 0)).center())
while not window.recovery.up_to_date:
    QTest.qWait(5)
print("edited", flush=True)
application.exec()
"""


def test_an_edit_survives_a_killed_process(user):
    with subprocess.Popen([sys.executable, "-c", EDIT_THEN_WAIT], stdout=subprocess.PIPE, text=True) as other:
        try:
            assert other.stdout.readline() == "edited\n"
            with user.answering():  # a living window's work is not offered
                user.window.files.start_with()
        finally:
            other.kill()
    with user.answering(user.pressing("Cancel", "unsaved changes to Appliances")):
        user.window.files.start_with()
    with user.answering(user.pressing("Open")):
        user.window.files.start_with()
    assert user.project.matrix.marks == {("G1", "2"): True}
    assert user.window.isWindowModified()
    assert len(list(recovery_folder().glob("*.npi"))) == 1


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_exception_shows_a_dialog_and_keeps_the_work(user, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    install_safety_net(user.window)
    monkeypatch.setattr("npi_gui.state.results.evaluate", lambda *_: 1 / 0)
    seen = []

    def read(dialog):
        seen.append(dialog.detailedText())
        user.pressing("Ok", "Your work is still here")(dialog)

    with user.answering(read):
        user.click_matrix("G1", "2")
        user.qtbot.waitUntil(lambda: bool(seen))
    assert "ZeroDivisionError" in seen[0]
    assert not user.window.pages.chart.series
    user.qtbot.waitUntil(lambda: user.window.recovery.up_to_date)
    assert load_project(next(recovery_folder().glob("*.npi")).read_bytes(), "") == user.project
