"""Starting from an icon. Windows is simulated: it gives such a program no output streams."""

import ctypes
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from npi_gui import app
from npi_gui.shell import no_console, system_check


@pytest.fixture
def start_on_windows(monkeypatch):
    """Runs `npi-gui`; gives its exit status and the texts of its message boxes."""

    def start(*arguments):
        boxes = []
        user32 = SimpleNamespace(MessageBoxW=lambda owner, text, title, icon: boxes.append(text))
        with monkeypatch.context() as patch:
            patch.setattr(ctypes, "windll", SimpleNamespace(user32=user32), raising=False)
            patch.setattr(sys, "stdout", None)
            patch.setattr(sys, "stderr", None)
            try:
                return app.main(arguments), boxes
            except SystemExit as stop:
                return stop.code, boxes

    return start


@pytest.mark.parametrize(("flag", "status", "words"), [("--wrong", 2, "--wrong"), ("--help", 0, "usage")])
def test_what_the_parser_prints_is_shown_in_a_box(start_on_windows, flag, status, words):
    found, (box,) = start_on_windows(flag)
    assert found == status
    assert words in box


def test_a_broken_installation_is_shown_in_a_box(start_on_windows, monkeypatch):
    monkeypatch.setitem(sys.modules, "npi_gui.shell.startup", None)
    status, (box,) = start_on_windows()
    assert status == 1
    assert "could not start" in box


def test_every_file_reaches_the_window(start_on_windows, monkeypatch):
    opened = []
    monkeypatch.setattr("npi_gui.shell.startup.run_window", lambda files: opened.extend(files) or 0)
    assert start_on_windows("a.csv", "b.csv") == (0, [])
    assert opened == [Path("a.csv"), Path("b.csv")]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has a message box of its own")
def test_a_message_sent_to_the_null_device_is_shown_in_a_box(user, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(no_console, "obstacle", lambda needs_screen: None)
    with user.answering():
        no_console.announce("This one can be read.")
    with Path(os.devnull).open("w") as null, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", null)
        with user.answering(user.pressing("Ok", "load <5 kN")):
            no_console.announce("load <5 kN")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack these libraries")
def test_missing_libraries_are_shown_by_the_desktops_own_program(monkeypatch, write, tmp_path):
    write(f'#!/bin/sh\necho "$@" > "{tmp_path}/shown"\n', "zenity").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(system_check, "_loads", lambda library: "cursor" not in library)
    monkeypatch.setattr(sys, "stderr", None)
    assert app.main([]) == 2
    assert "libxcb-cursor0" in (tmp_path / "shown").read_text()
