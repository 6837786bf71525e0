"""`npi report` on a wide risk matrix, against the band that it is built on."""

import subprocess
import sys
from pathlib import Path

import numpy as np

from core import Scenario, read_data
from core.project.file import save_project
from core.project.project import Entry
from core.project.starting_point import new_project
from tests.benchmarks.measure import race, report_slow_down


def write_wide_table(path, size):
    """Ten failures in each of `size` groups, from as many modes, and one suspension."""
    random, rows = np.random.default_rng(0), 10 * size
    times, modes = 5000 * random.weibull(1.5, rows), random.permutation(rows) % size
    lines = (
        f"{time:.1f},M{mode},G{row % size}\n"
        for row, (time, mode) in enumerate(zip(times, modes, strict=True))
    )
    path.write_text("time,mode,group\n9000,,G0\n" + "".join(lines))
    return path


def report_folder(folder):
    file, npi = write_wide_table(folder / "wide.csv", 200), Path(sys.executable).with_name("npi")
    compared = new_project(read_data(file))
    projects = {
        "one scenario that borrows": compared.changed(entries=(Entry(Scenario(groups=["G0"])),)),
        f"{len(compared.entries)} groups compared": compared,
    }
    for label, project in projects.items():
        save_project(folder / "wide.npi", project)
        seconds, outputs = race(
            3,
            ours=lambda: subprocess.check_output(
                [npi, "report", folder / "wide.npi", "--out", folder / "report"]
            ),
            **{"`npi bounds`": lambda: subprocess.check_output([npi, "bounds", file, "--group", "G0"])},
        )
        assert b"scenario-1-assumptions.csv" in outputs["ours"]
        report_slow_down(f"`npi report`, 200 groups by 200 modes, {label}, whole process", seconds, 20)
