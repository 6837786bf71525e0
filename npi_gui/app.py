"""`npi-gui [FILE …]`."""

import argparse
import gc
import traceback
from collections.abc import Sequence
from pathlib import Path

from core.base.errors import InputError
from core.cli.output import parse_arguments, print_output
from core.version import __version__
from npi_gui.shell.no_console import announce
from npi_gui.shell.system_check import obstacle


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="npi-gui", description="Open the NPI Workbench window.")
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="life data, or a saved project; several data files are joined, each as a group",
    )
    parser.add_argument("--version", action="version", version=f"NPI Workbench {__version__}")
    arguments = parse_arguments(parser, argv, _show_help, announce)
    if reason := obstacle(needs_screen=True):
        announce(reason)
        return 2
    try:
        gc.disable()  # loading makes no garbage, and looking for some slows the start
        from npi_gui.shell.startup import run_window

        gc.freeze()
        gc.enable()
        return run_window(arguments.files)
    except Exception as error:
        text = f"NPI Workbench could not start. Installing it again may help.\n\n{traceback.format_exc()}"
        announce(text, qt_works=not isinstance(error, ImportError))
        return 1


def _show_help(text: str) -> None:
    try:
        print_output([text, "\n"])
    except InputError:
        announce(text)
