import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

needs_a_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
CODE = "import sys; from npi_gui.console import main; sys.exit(main())"


@pytest.fixture
def data(write):
    """Not UTF-8, so that reading it gives a notice."""
    return write("time,mode\n1,Lagerschäden\n2,\n".encode("cp1252"))


def run(redirection, *arguments):
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    command = ["sh", "-c", f'"$@" {redirection}', "sh", sys.executable, "-c", CODE, *arguments]
    return subprocess.run(command, capture_output=True, text=True, env=buffered)


@needs_a_full_device
@pytest.mark.parametrize(("redirection", "words"), [(">/dev/full", "No space left"), (">&-", "is closed")])
@pytest.mark.parametrize("option", [[], ["--help"]])
def test_unusable_output_is_one_message_and_status_2(data, redirection, words, option):
    done = run(redirection, "summary", data, *option)
    (message,) = [line for line in done.stderr.splitlines() if not line.startswith("Notice")]
    assert done.returncode == 2
    assert words in message


@needs_a_full_device
@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&-"])
def test_unusable_standard_error_changes_neither_output_nor_status(npi, data, redirection):
    _, table, notices = npi("summary", data)
    assert "Notice" in notices
    done = run(redirection, "summary", data)
    assert (done.returncode, done.stdout) == (0, table)
    done = run(redirection, "summary", "--no-such-option")
    assert (done.returncode, done.stdout) == (2, "")


def test_a_pipe_closed_on_windows_ends_quietly(npi, data, monkeypatch):
    class ClosedPipe(io.StringIO):
        def flush(self):
            raise OSError(errno.EINVAL, "Invalid argument")

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", ClosedPipe())
        patch.setattr("core.cli.output._ON_WINDOWS", True)
        status, _, messages = npi("summary", data)
    assert status == 0
    assert "npi:" not in messages
