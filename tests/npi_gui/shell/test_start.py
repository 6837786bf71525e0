import sys

import pytest

from npi_gui import app
from npi_gui.shell import system_check

pytestmark = pytest.mark.skipif(
    not sys.platform.startswith("linux"), reason="only Linux can lack these libraries"
)


@pytest.fixture(autouse=True)
def on_x11(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")


def test_missing_libraries_are_named_as_packages(monkeypatch, capsys):
    monkeypatch.setattr(
        system_check, "_loads", lambda library: "cursor" not in library and "icccm" not in library
    )
    assert app.main([]) == 2
    assert "apt-get install libxcb-cursor0 libxcb-icccm4\n" in capsys.readouterr().err


def test_no_display_is_a_message(monkeypatch, capsys):
    monkeypatch.setattr(system_check, "_loads", lambda library: True)
    monkeypatch.delenv("DISPLAY", raising=False)
    assert app.main([]) == 2
    assert "no display" in capsys.readouterr().err
