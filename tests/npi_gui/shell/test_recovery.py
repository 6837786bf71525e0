import json
import os
import shutil

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from core.project.examples import APPLIANCES
from core.project.file import load_project, save_project
from npi_gui.shell import recovery
from npi_gui.shell.recovery import recovery_folder
from npi_gui.shell.startup import open_at_start

OFFER = "unsaved changes to pumps"


@pytest.fixture
def crashed(user, tmp_path):
    """The file of a project whose window was killed with an unsaved edit."""
    path = tmp_path / "pumps.npi"
    with user.answering(user.picking(path)):
        user.press("Ctrl+S")
    user.click_matrix("G1", "2")
    user.qtbot.waitUntil(lambda: user.window.recovery.up_to_date)
    for suffix in ("npi", "json"):
        shutil.copy(next(recovery_folder().glob(f"*.{suffix}")), recovery_folder() / f"gone.{suffix}")
    with user.answering(user.pressing("Discard")):
        user.press("Ctrl+N")
    return path


def recover(user, *files):
    windows = [user.window]
    with user.answering(user.pressing("Open", OFFER)):
        open_at_start(windows, files)
    assert user.project.matrix.marks == {("G1", "2"): True}
    return windows


def test_recovered_work_saves_to_its_unchanged_file_without_a_question(user, crashed):
    assert recover(user, crashed) == [user.window]
    with user.answering():
        user.press("Ctrl+S")
    assert load_project(crashed.read_bytes(), "") == user.project


@pytest.mark.parametrize("from_an_earlier_version", [False, True])
def test_recovered_work_asks_before_it_replaces_a_later_save(user, crashed, from_an_earlier_version):
    if from_an_earlier_version:
        (recovery_folder() / "gone.json").write_text(json.dumps({"name": "pumps", "path": str(crashed)}))
    save_project(crashed, APPLIANCES().changed(entries=()))
    recover(user)
    with user.answering(user.pressing("Cancel", "changed by another")):
        user.press("Ctrl+S")
    assert load_project(crashed.read_bytes(), "").entries == ()


def test_a_file_named_at_the_start_opens_beside_the_recovered_work(user, crashed, write):
    _, second = recover(user, write("time,status\n5,F\n7,S\n"))
    try:
        assert second.isVisible()
        assert second.document.project.data.time.tolist() == [5, 7]
    finally:
        second.close()
        second.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def test_a_failed_copy_is_retried_with_no_further_edit(user, monkeypatch):
    monkeypatch.setattr(recovery, "RETRY_MILLISECONDS", 30)
    recovery_folder().parent.mkdir(exist_ok=True)
    recovery_folder().write_text("a file where the folder should be")
    warnings = []
    user.window.recovery.failed.connect(warnings.append)
    user.click_matrix("G1", "2")
    user.qtbot.waitUntil(lambda: bool(warnings))
    assert "No recovery copy" in warnings[0]
    assert not user.window.recovery.up_to_date
    recovery_folder().unlink()
    user.qtbot.waitUntil(lambda: user.window.recovery.up_to_date)
    assert load_project(next(recovery_folder().glob("*.npi")).read_bytes(), "") == user.project
    assert warnings[-1] == ""


def test_what_a_killed_first_copy_left_is_cleared_at_the_start(user):
    recovery_folder().mkdir(parents=True)
    for name in (f"{0:032x}.json", ".npi12ab.tmp"):
        (recovery_folder() / name).touch()
        os.utime(recovery_folder() / name, (1e9, 1e9))
    with user.answering():
        user.window.files.start_with()
    assert not list(recovery_folder().iterdir())


def test_several_files_at_the_start_are_joined_as_groups(user, write):
    files = write("time,status\n5,F\n7,S\n", "North.csv"), write("time,status\n9,F\n", "South.csv")
    with user.answering():
        open_at_start([user.window], files)
    assert list(user.project.data.row_groups()) == ["North", "North", "South"]
