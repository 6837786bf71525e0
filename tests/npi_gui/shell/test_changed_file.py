"""A project file that someone else has saved since this window read it."""

import os

import pytest

from core.project.examples import APPLIANCES
from core.project.file import load_project, save_project

CHANGED = "changed by another window or program"


def saved(path):
    return load_project(path.read_bytes(), "")


@pytest.fixture(params=["opened", "saved"])
def path(request, user, tmp_path):
    """The window's file. The window has one unsaved edit."""
    path = tmp_path / "pumps.npi"
    if request.param == "opened":
        save_project(path, APPLIANCES())
    with user.answering(user.picking(path)):
        user.press("Ctrl+O" if request.param == "opened" else "Ctrl+S")
    user.click_matrix("G1", "2")
    return path


@pytest.fixture
def theirs(path):
    """Their save keeps the file's size and date."""
    before = path.stat()
    path.write_bytes(path.read_bytes().replace(b'"G3"', b'"G4"'))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    return saved(path)


def test_cancel_keeps_their_file_and_the_window(user, path, theirs):
    with user.answering(user.pressing("Save", "Save the changes"), user.pressing("Cancel", CHANGED)):
        user.press("Ctrl+Q")
    assert saved(path) == theirs
    assert user.window.isVisible() and user.document.modified


def test_enter_saves_under_another_name_and_keeps_both(user, path, theirs, tmp_path):
    with user.answering(lambda _: user.keys("\n"), user.picking(tmp_path / "mine.npi")):
        user.press("Ctrl+S")
    assert (saved(path), saved(tmp_path / "mine.npi")) == (theirs, user.project)
    assert user.document.path == tmp_path / "mine.npi"


def test_replace_is_asked_once(user, path, theirs):
    with user.answering(user.pressing("Yes", CHANGED)):
        user.press("Ctrl+S")
    assert saved(path) == user.project != theirs
    user.click_matrix("G1", "2")
    with user.answering():
        user.press("Ctrl+S")
    assert saved(path) == user.project


def test_a_new_date_alone_raises_no_question(user, path):
    os.utime(path, (1e9, 1e9))
    with user.answering():
        user.press("Ctrl+S")
    assert saved(path) == user.project
