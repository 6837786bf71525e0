import subprocess
import sys

import pytest

from tests.reference import paper_npi as paper
from tests.samples import APPLIANCE, APPLIANCE_ROWS, csv_columns

MATRIX = "group,1,2,3,5,6,9,10,15\nG1,1,1,1,0,1,1,1,0\nG2,0,1,0,0,0,1,1,1\nG3,0,0,1,1,1,1,0,1\n"


def test_summary(npi):
    assert npi("summary", APPLIANCE) == (0, "units,failures,suspensions,groups,modes\n36,33,3,3,7\n", "")


def test_steps_without_failures(npi, write):
    _, out, _ = npi("bounds", write("time,status,count\n100,S,3\n"))
    assert out == "from,to,lower,upper\n0,100,0.75,1\n100,inf,0,1\n"


def test_a_matrix_file_declares_modes_and_picks_pools(npi, write):
    _, out, _ = npi(
        "bounds",
        APPLIANCE,
        "--group",
        "G1",
        "--matrix",
        write(MATRIX),
        "--unsure",
        "--remove",
        9,
        "--at",
        3000,
    )
    pools = {"1": {"G1"}, "2": {"G1", "G2"}, "3": {"G1", "G3"}, "6": {"G1", "G3"}, "10": {"G1", "G2"}}
    lower, upper = paper.unit_bounds(APPLIANCE_ROWS, ["1", "6", "10"], ["2", "3"], pools, 3000)
    assert csv_columns(out) == {
        "time": [3000],
        "lower": [pytest.approx(lower)],
        "upper": [pytest.approx(upper)],
    }


@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        (MATRIX.replace("G2,0,1,0,0,0,1", "G2,0,1,0,0,0,0"), "7 units of G2"),
        (MATRIX.replace("G3,0,0,1", "G3,0,2,1"), "row 4, column 3"),
        (MATRIX.replace("G3", "G4"), '"G3"'),
        (MATRIX.replace(",15", ",16"), '"15"'),
        ("", "no risk matrix"),
    ],
)
def test_a_bad_matrix_file_is_refused(npi, write, matrix, words):
    status, out, err = npi("bounds", APPLIANCE, "--group", "G1", "--matrix", write(matrix))
    assert (status, out) == (2, "")
    assert words in err


@pytest.mark.parametrize("time", ["-1", "nan", "inf"])
def test_a_bad_time_is_refused(npi, time):
    assert npi("bounds", APPLIANCE, "--mode", 9, f"--at={time}")[0] == 2


def test_a_missing_file_is_named(npi):
    status, _, err = npi("summary", "nowhere.csv")
    assert status == 2
    assert "nowhere.csv" in err


def test_a_mode_with_no_data_gets_the_vacuous_band_and_a_notice(npi):
    _, out, err = npi("bounds", APPLIANCE, "--mode", 3, "--declare", 3, "--matrix", "observed", "--at", 0, 5)
    assert out.splitlines()[1:] == ["0,1,1", "5,0,1"]
    assert "No unit informs mode 3" in err


def test_the_command_loads_no_heavy_library():
    code = (
        "import sys; from npi_gui.console import main;"
        "main(['bounds', sys.argv[1], '--group', 'G1', '--data', 'own']);"
        "sys.exit(', '.join({'PySide6', 'pandas', 'scipy'} & set(sys.modules)) or 0)"
    )
    assert (
        subprocess.run([sys.executable, "-c", code, APPLIANCE], capture_output=True, text=True).stderr == ""
    )


def test_the_envelope_alone_is_that_of_all_groups(npi):
    _, out, _ = npi("bounds", APPLIANCE, "--envelope", "--matrix", "observed", "--at", 3000)
    lowers, uppers = zip(
        *(paper.observed_group_bounds(APPLIANCE_ROWS, g, 3000) for g in ("G1", "G2", "G3")), strict=True
    )
    assert csv_columns(out) == {
        "time": [3000],
        "lower": [pytest.approx(min(lowers))],
        "upper": [pytest.approx(max(uppers))],
    }


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["bounds", "--mode", 9, "--mode", 6], 2, "--mode once"),
        (["estimate", "--width", 100], 0, "--width is not used"),
        (["estimate", "--band-range", 0.1, 0.9], 0, "--band-range is not used"),
        (["report", "--out", "unused"], 2, "is not a project"),
    ],
)
def test_no_option_is_passed_over_in_silence(npi, arguments, status, words):
    found, _, err = npi(arguments[0], APPLIANCE, *arguments[1:])
    assert found == status and words in err
