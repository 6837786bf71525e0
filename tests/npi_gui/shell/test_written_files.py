import errno
import os
import subprocess
import sys
from dataclasses import replace
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QComboBox

from core import read_data
from core.project.examples import APPLIANCES
from core.project.file import save_project
from core.project.starting_point import new_project
from npi_gui.shell import system_check


@pytest.fixture
def report(tmp_path):
    """Saves a project, and gives the arguments that write its report to the folder `out`."""

    def report(project):
        save_project(tmp_path / "work.npi", project)
        return "report", tmp_path / "work.npi", "--out", tmp_path / "out"

    return report


@pytest.fixture
def set_locale():
    before = QLocale()
    yield lambda name: QLocale.setDefault(QLocale(name))
    QLocale.setDefault(before)


@pytest.mark.parametrize(
    ("locale", "choice", "row"),
    [
        ("de_DE", None, "1,1250;F;"),
        ("en_GB", None, "1.125,F,"),
        ("de_DE", "CSV with commas", "1.125,F,"),
        ("en_GB", "CSV with semicolons", "1,1250;F;"),
    ],
)
def test_the_locale_proposes_the_csv_dialect(user, write, tmp_path, set_locale, locale, choice, row):
    user.window.files.start_with(write("time,status\n1.125,F\n2.375,S\n"))
    set_locale(locale)

    def answer(dialog):
        if choice:
            user.choose(dialog.findChild(QComboBox, "fileTypeCombo"), choice)
        user.picking(tmp_path / "out.csv")(dialog)

    with user.answering(answer):
        user.menu("File", "Export data")
    assert (tmp_path / "out.csv").read_text().splitlines()[1].startswith(row)
    assert read_data(tmp_path / "out.csv") == user.project.data


def test_a_disk_that_fills_leaves_the_older_report_whole(qapp, npi, report, tmp_path, monkeypatch):
    arguments, older = report(APPLIANCES()), {"report.pdf": b"old", "data.csv": b"old"}
    (tmp_path / "out").mkdir()
    for name, content in older.items():
        (tmp_path / "out" / name).write_bytes(content)
    written = []

    def sync(handle):
        written.append(handle)
        if len(written) > 6:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", sync)
    status, _, message = npi(*arguments)
    assert status == 2
    assert "No space left on device. Nothing was changed." in message
    assert {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()} == older


@pytest.mark.skipif(sys.platform != "linux", reason="hides the fonts through fontconfig")
def test_with_no_fonts_the_report_is_refused(report, write, tmp_path):
    code = "import sys; from npi_gui.console import main; sys.exit(main())"
    done = subprocess.run(
        [sys.executable, "-c", code, *report(APPLIANCES())],
        env=os.environ | {"FONTCONFIG_FILE": str(write("<fontconfig/>", "fonts.conf"))},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2
    assert "no font" in done.stderr
    assert not (tmp_path / "out").exists()


def test_characters_that_xml_forbids_leave_every_svg_readable(qapp, npi, report, write, tmp_path):
    project = new_project(read_data(write("time,mode\n1,seal\ufffe\n2,wear\uffff\n3,\n")))
    figure = replace(project.figure, title="A\uffff <&> \x01B", x_label="C\ufffe\x0bD")
    assert npi(*report(project.changed(figure=figure)))[0] == 0
    drawings = [ElementTree.parse(path).getroot() for path in (tmp_path / "out").glob("*.svg")]
    text = "".join(text for root in drawings for text in root.itertext())
    assert "A\ufffd <&>" in text
    assert "seal\ufffd" in text


@pytest.mark.parametrize("own_folder", [None, "mine"])
def test_on_windows_qt_is_pointed_at_the_systems_fonts(monkeypatch, tmp_path, own_folder):
    environment = {"WINDIR": str(tmp_path)} | ({"QT_QPA_FONTDIR": own_folder} if own_folder else {})
    monkeypatch.setattr(system_check, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(system_check, "os", SimpleNamespace(environ=environment))
    system_check.point_qt_at_fonts()
    assert environment["QT_QPA_FONTDIR"] == (own_folder or str(tmp_path / "Fonts"))
