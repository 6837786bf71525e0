import io
import subprocess
import sys

import openpyxl
import pytest

from tests.core.reading.books import ERROR, FORMATS, ods, with_text_replaced, xlsx
from tests.core.reading.rows import notices, reading, refusal, rows

every_format = pytest.mark.parametrize("make", FORMATS)
PLAIN = [["Hours", "Status"], [10, "F"], [20, "S"]]


def workbook(*sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, table in sheets:
        sheet = book.create_sheet(name)
        for row in table:
            sheet.append(row)
    change(book)
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_a_formula_that_was_never_calculated_is_no_suspension():
    raw = workbook(("Data", [["Start", "End"], [0, 5], [5, "=A3+5"]]))
    assert 'Row 3, column "End": "#UNCALCULATED!"' in str(reading(raw).error)


def test_hidden_sheets_and_cover_sheets_are_passed_over():
    def hide(book):
        book.active, book["Old"].sheet_state = 1, "hidden"

    old, cover = [["Hours"], [1], [2]], [["Year", 2024], ["Rig", 4]]
    assert (
        rows(workbook(("Old", old), ("Cover", cover), ("Data", [["Hours"], [7], [8]]), change=hide)) == "7; 8"
    )


@every_format
def test_a_merged_mode_applies_to_each_of_its_rows(make):
    raw = make([["Hours", "Mode"], [1, "Seal leak"], [2, None], [3, None]], merged=[(1, 2, 1)])
    assert rows(raw) == "1 Seal leak; 2 Seal leak; 3+"
    assert "merged" not in notices(raw)


@every_format
def test_a_merged_time_gets_a_notice(make):
    raw = make([["Hours", "Status"], [10, "F"], [None, "F"], [20, "S"]], merged=[(1, 2, 0)])
    assert rows(raw) == "10; 10; 20+"
    assert "merged cells count once for each of their rows, so also for row 3" in notices(raw)


@every_format
def test_hidden_rows_are_told_and_can_be_left_out(make):
    raw = make([["Rig 4"], ["Hours", "Status"], [10, "F"], [11, "F"], [20, "S"]], hidden=[0, 3])
    assert rows(raw) == "10; 11; 20+"
    assert "hidden or filtered out in the workbook: row 4. --skip-hidden-rows" in notices(raw)
    assert rows(raw, skip_hidden_rows=True) == "10; 20+"
    assert "hidden" not in notices(make(PLAIN))


@every_format
def test_an_error_cell_is_no_suspension(make):
    assert 'Row 3, column "mode"' in refusal(make([["time", "mode"], [1, "A"], [2, ERROR]]))


@pytest.mark.parametrize(
    "error",
    ["#N/B", "#NOM?", "#Н/Д", "#¡VALOR!", "#¿NOMBRE?", "#ДЕЛ/0!", "#I/T", "#NÉV?", "#YOK", "#Δ/Υ", "Err:502"],
)
def test_error_cells_in_other_languages(error):
    assert "is a spreadsheet error" in refusal(f"Hours;Mode\n10;a\n20;{error}\n")
    assert "Row 3" in refusal(f"Hours;Mode\n10;a\n{error};b\n")


def test_a_numbered_mode_is_no_error_cell():
    assert rows("Hours,Mode\n1,#1\n2,#A\n3,#2 BEARING\n") == "1 #1; 2 #A; 3 #2 BEARING"


@every_format
@pytest.mark.parametrize("options", [{}, {"decimal": "comma"}])
def test_a_numeric_cell_is_never_parsed_again(make, options):
    assert rows(make([["Hours"], [12.125], [48.375], ["20,5"]]), **options) == "12.125; 48.375; 20.5"
    assert rows(make([["Hours"], [12.125], ["20,5+"]]), **options) == "12.125; 20.5+"


@every_format
def test_text_with_a_possible_thousands_mark_among_numbers_is_a_question(make):
    raw = make([["Hours"], [850.5], ["1.250"], [2.125]])
    assert "--decimal" in refusal(raw)
    assert rows(raw, decimal="comma") == "850.5; 1250; 2.125"
    assert rows(raw, decimal="point") == "850.5; 1.25; 2.125"


@every_format
@pytest.mark.parametrize("number_format", ["h:mm", "[h]:mm:ss"])
def test_durations_are_hours(make, number_format):
    table = [["Time", "Status"], [0.25, "F"], [36.5 / 24, "F"], [2000 / 24, "S"]]
    raw = make(table, number_format=number_format)
    assert rows(raw) == "6; 36.5; 2000+"
    assert reading(raw).data.time_unit == "Hours"
    assert "hours and minutes" in notices(raw)


@every_format
def test_a_far_off_space_is_ignored(make):
    assert rows(make(PLAIN, far=(1_048_575, 20, " "))) == "10; 20+"


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
@pytest.mark.parametrize("make", [xlsx, ods])
def test_a_far_off_space_takes_no_memory(make, write):
    code = "import core, sys; print(len(core.read_data(sys.argv[1])), open('/proc/self/status').read())"
    path = write(make(PLAIN, far=(1_048_575, 93, " ")), "book")
    words = subprocess.check_output([sys.executable, "-c", code, path], text=True).split()
    assert words[0] == "2" and int(words[words.index("VmHWM:") + 1]) < 400_000


@pytest.mark.parametrize("make", [xlsx, ods])
def test_a_far_off_cell_with_text_is_named(make):
    assert "row 1,048,576 and column 94" in refusal(make(PLAIN, far=(1_048_575, 93, "x")))


def test_a_sheet_that_is_too_wide_does_not_block_the_others():
    raw = workbook(("Wide", [list(range(6000))]), ("Data", PLAIN))
    assert rows(raw) == "10; 20+"
    wide = reading(raw, sheet="Wide")
    assert "5,000 columns" in str(wide.error) and wide.grid.sheets == ("Wide", "Data")


@pytest.mark.parametrize("make", [xlsx, ods])
def test_a_huge_cell_is_refused(make):
    raw = with_text_replaced(make([*PLAIN, [30, "HUGE"]]), b"HUGE", b"x" * 3_000_000)
    assert "over 1,000,000 characters" in refusal(raw)
    assert "over 1,000,000 characters" in refusal("Hours,Mode\n1," + "x" * 3_000_000)
