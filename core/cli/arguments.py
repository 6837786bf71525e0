"""The command line's grammar."""

import argparse
from pathlib import Path

from core.cli.import_options import add_import_options
from core.methods.classical.estimator import INTERVALS, METHODS, Estimator
from core.methods.next_unit import DATA_CHOICES
from core.version import __version__


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="npi",
        description="Will the next unit survive? Results are CSV on standard output; notices go to standard error.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"NPI Workbench {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        added = commands.add_parser(
            name, help=purpose, description=purpose, usage="%(prog)s FILE [options]", allow_abbrev=False
        )
        added.add_argument("file", type=Path, metavar="FILE", help="life data: CSV, text or a workbook")
        return added

    summary = command("summary", "count the units, failures, suspensions, groups and modes")
    bounds = command("bounds", "NPI lower and upper reliability of the next unit")
    _add_times(bounds)
    _add_scenario_options(bounds)
    estimate = command("estimate", "a classical estimate of reliability, with confidence limits")
    _add_times(estimate)
    _add_estimator_options(estimate)
    next_failure = command("next-failure", "lower and upper probability that each mode ends the next unit")
    _add_scenario_options(next_failure)
    fixes = command("fixes", "reliability at a time with each mode removed, best first")
    fixes.add_argument("--at", type=float, required=True, metavar="T", help="the mission time")
    _add_scenario_options(fixes)
    for reader in (summary, bounds, estimate, next_failure, fixes):
        add_import_options(reader)
    report = commands.add_parser(
        "report", help="rebuild a project's report, figures and tables", allow_abbrev=False
    )
    report.add_argument("project", type=Path, metavar="PROJECT", help="a project saved from the window")
    report.add_argument("--out", type=Path, required=True, metavar="FOLDER", help="where to write them")
    return parser


def _add_times(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--at",
        type=float,
        nargs="+",
        action="extend",
        metavar="T",
        help="times to evaluate at (default: every step)",
    )


def _add_mode_options(options: argparse._ArgumentGroup) -> None:
    options.add_argument("--mode", action="append", default=[], metavar="K", help="one failure mode only")
    options.add_argument("--declare", action="append", default=[], metavar="K", help="a mode never observed")
    options.add_argument(
        "--merge", action="append", default=[], metavar="NAME=K,K", help="treat these modes as one"
    )


def _add_scenario_options(parser: argparse.ArgumentParser) -> None:
    options = parser.add_argument_group("the next unit")
    add = options.add_argument
    add("--group", action="append", default=[], metavar="G", help="its group; repeated, one of these groups")
    add("--envelope", action="store_true", help="the worst and the best of the groups, without weights")
    add(
        "--matrix",
        default="all",
        metavar="all|observed|FILE",
        help="where each mode can occur (default: all)",
    )
    add(
        "--data",
        choices=DATA_CHOICES,
        default="matrix",
        help="whose units inform each mode (default: matrix)",
    )
    add("--unsure", action="store_true", help="marked modes that the group has not shown may or may not act")
    add("--remove", action="append", default=[], metavar="K", help="a mode designed out")
    add("--add", action="append", default=[], metavar="K", help="a mode new to this group")
    _add_mode_options(options)


def _add_estimator_options(parser: argparse.ArgumentParser) -> None:
    options = parser.add_argument_group("the estimate")
    add = options.add_argument
    add("--group", action="append", default=[], metavar="G", help="use this group's rows (default: all)")
    add(
        "--method",
        choices=METHODS,
        metavar="M",
        help=f"{', '.join(METHODS)} (default: km, or turnbull if needed)",
    )
    add("--width", type=float, help="length of the actuarial intervals")
    add("--interval", choices=INTERVALS, help="kind of confidence limits (default: logit)")
    add("--confidence", type=float, default=Estimator.confidence, help="default: %(default)s")
    add("--simultaneous", action="store_true", help="Nair's band in place of pointwise limits")
    add(
        "--band-range",
        type=float,
        nargs=2,
        default=Estimator.band_range,
        metavar=("A", "B"),
        help="default: 0.01 0.99",
    )
    _add_mode_options(options)
