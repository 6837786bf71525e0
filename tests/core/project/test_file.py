import json
import subprocess
import sys
from contextlib import suppress
from math import inf
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import Estimator, InputError, LifeData, RiskMatrix, Scenario
from core.project.examples import FIRST_EXAMPLE
from core.project.file import VERSION, load_project, project_chunks, save_project
from core.project.outcome import evaluate
from core.project.project import Entry, FigureSettings, Project, View
from tests.core.project.strategies import mangled, projects

SAVED = Path(__file__).parents[2] / "saved_projects"
VERSION_1 = Project(
    LifeData.from_arrays(
        [10, 20.5, 5, 30],
        mode=["Seal", "", "Wear", "Öl"],
        group=["North", "North", "South", "South"],
        count=[1, 4, 2, 1],
        end=[10, 20.5, 9, 30],
        entry=[0, 0, 1, 0],
        limit=[inf, inf, inf, 50],
        time_unit="Hours",
    ),
    RiskMatrix("observed", {("North", "Rust"): True}, ["Rust"], {"Other": ["Wear", "Öl"]}, "Failure"),
    (
        Entry(Scenario(groups=["North"], data="own", unsure=True, removed=["Seal"]), "Mine", 0, True),
        Entry(Scenario(groups=["North", "South"], envelope=True, mode="Seal", added=["Rust"]), "", 3, False),
        Entry(
            Estimator(
                method="km", groups=["North"], interval="normal", confidence=0.9, simultaneous=True, width=5
            ),
            "",
            1,
        ),
    ),
    View(15, True, True, False, "lognormal", 0.9, 5),
    FigureSettings(85, 70, True, 600, 7, "Title", "x", "y", 1, 40, 0.5, None, "inside", True, True),
    {"Seal": 12.5},
    100,
)


def test_every_format_version_has_a_saved_file_that_opens_whole():
    expected = {1: VERSION_1}
    for version in range(1, VERSION + 1):
        assert load_project((SAVED / f"version-{version}.npi").read_bytes(), "saved") == expected[version]


@given(projects)
def test_any_project_survives_save_and_open(project):
    assert load_project(b"".join(project_chunks(project)), "p") == project


def opens_or_is_refused(raw):
    with suppress(InputError):
        project = load_project(raw, "p")
        assert len(project.titles) == len(
            [evaluate(project.study, entry.question) for entry in project.entries]
        )
        assert load_project(b"".join(project_chunks(project)), "p") == project


@settings(max_examples=200)
@given(mangled(b"".join(project_chunks(VERSION_1))))
def test_mangled_text_gives_a_project_or_our_own_error(raw):
    opens_or_is_refused(raw)


@settings(max_examples=400)
@given(
    st.randoms(use_true_random=True),
    st.sampled_from([None, True, -1, 7, 0.5, 1e400, 10**400, "", "\ud800", [], [[]], ["x"], {}]),
)
def test_any_wrong_value_gives_a_project_or_our_own_error(random, value):
    content = holder = json.loads(b"".join(project_chunks(VERSION_1)))
    while True:
        key = random.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (isinstance(holder[key], dict | list) and holder[key] and random.random() < 0.9):
            break
        holder = holder[key]
    holder[key] = value
    opens_or_is_refused(json.dumps(content).encode())


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b'"version": 1', b'"version": 2', "newer NPI Workbench"),
        (b"20.5", b"-20.5", "Row 2"),
        (b'"budget"', b'"bugdet"', "budget"),
    ],
)
def test_the_message_says_what_is_wrong(old, new, words):
    with pytest.raises(InputError, match=words):
        load_project(b"".join(project_chunks(VERSION_1)).replace(old, new), "p")


def test_a_process_killed_during_a_save_leaves_the_old_file(tmp_path):
    path = tmp_path / "work.npi"
    save_project(path, VERSION_1)
    stalls_halfway = """
import sys, time, pathlib
from core.project import file as project_file
from core.project.examples import FIRST_EXAMPLE
def stalling(project, chunks=project_file.project_chunks):
    yield next(chunks(project)) * 100
    print("writing", flush=True)
    time.sleep(60)
project_file.project_chunks = stalling
project_file.save_project(pathlib.Path(sys.argv[1]), FIRST_EXAMPLE())
"""
    with subprocess.Popen(
        [sys.executable, "-c", stalls_halfway, path], stdout=subprocess.PIPE, text=True
    ) as saver:
        assert saver.stdout.readline() == "writing\n"
        saver.kill()
    assert load_project(path.read_bytes(), "p") == VERSION_1
    save_project(path, FIRST_EXAMPLE())
    assert load_project(path.read_bytes(), "p") == FIRST_EXAMPLE()
