"""`npi-gui [FILE]`."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from core.version import __version__
from npi_gui.shell.system_check import obstacle


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="npi-gui", description="Open the NPI Workbench window.")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="life data, or a saved project")
    parser.add_argument("--version", action="version", version=f"NPI Workbench {__version__}")
    arguments = parser.parse_args(argv)
    if reason := obstacle(needs_screen=True):
        print(reason, file=sys.stderr)
        return 2

    from npi_gui.shell.startup import run_window

    return run_window(arguments.file)
