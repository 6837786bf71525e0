import datetime
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from core import ReadingNotice, read_data
from core.base.safe_write import write_csv
from core.project.export_tables import data_table
from core.reading import reader
from core.reading.files import grid, workbook
from core.reading.numbers import parse_numbers
from tests.core.project.strategies import life_data_values, mangled
from tests.core.reading.rows import reading, rows
from tests.core.reading.test_layouts import LAYOUTS
from tests.core.reading.test_repeats import LOGS
from tests.core.reading.test_warranty import FORMS
from tests.samples import APPLIANCE, EXAMPLES

TABLE = [["Prüfstand 4"], [], ["Stunden", "Ausfallart"], [1.125, "Lager"], [1250, None], [7, 6]]
EXPECTED = "1.125 Lager; 1250+; 7 6"


def xlsx(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, table in enumerate(sheets, 1):
        sheet = book.create_sheet(f"S{number}")
        for row in table:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def xls(table):
    book = xlwt.Workbook()
    sheet = book.add_sheet("S1")
    for number, row in enumerate(table):
        for place, cell in enumerate(row):
            sheet.write(number, place, cell)
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods(table):
    pd.DataFrame([(*row, None, None)[:2] for row in table]).to_excel(
        file := io.BytesIO(), engine="odf", header=False, index=False
    )
    return file.getvalue()


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_workbooks(make):
    assert rows(make(TABLE)) == EXPECTED


def test_the_sheet_is_found_told_and_can_be_chosen():
    book = xlsx([["Cover page"]], TABLE, [["time"], [5], [6]])
    assert rows(book) == EXPECTED
    assert 'Sheet "S2" was read' in reading(book).notices[0]
    assert rows(book, sheet="S3") == "5; 6"
    assert "S1, S2 or S3" in str(reading(book, sheet="S9").error)


def test_workbook_dates_and_errors():
    day = datetime.date
    assert rows(xlsx([["Installed", "Removed", "Mode"], [day(2024, 1, 2), day(2024, 2, 3), "A"]])) == "32 A"
    assert "Row 3" in str(reading(xlsx([["time", "mode"], [1, "A"], [2, "#N/A"]])).error)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, newline):
    assert rows(f"time;mode{newline}1,5;Lüfter{newline}".encode(encoding)) == "1.5 Lüfter"


def test_other_code_pages_are_chosen_and_mixed_ones_refused():
    assert rows("time,mode\n1,Износ\n".encode("cp1251"), encoding="cp1251") == "1 Износ"
    assert "Line 4" in str(reading("time,mode\n1,Öl\n2,Öl\n".encode() + "3,Öl\n".encode("cp1252")).error)


@pytest.mark.parametrize("example", sorted(path.name for path in EXAMPLES.glob("*.csv")))
@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace(",", "\t"),
        lambda text: text.replace(",", " , "),
        lambda text: "Life test 7, rig B\nExported 2024-05-01\n\n" + text + ",,\n\n",
        lambda text: text.partition("\n")[0].upper() + "\n" + text.partition("\n")[2],
        lambda text: "".join('"' + line.replace(",", '","') + '"\n' for line in text.splitlines()),
        lambda text: "".join(f"{n or ''},{line}\n" for n, line in enumerate(text.splitlines())),
        lambda text: "".join(
            "".join(f"{cell:>19}" for cell in line.split(",")) + "\n" for line in text.splitlines()
        ),
        lambda text: "".join(
            "".join(f"{cell:<19}" for cell in line.split(",")).rstrip() + "\n" for line in text.splitlines()
        ),
    ],
)
def test_resavings_of_the_examples_read_the_same(example, resave):
    text = (EXAMPLES / example).read_text()
    assert rows(resave(text)) == rows(text)


def test_long_files_are_split_in_blocks_without_a_seam():
    lines = [f"{n}.5,{'F' if n % 3 else 'S'}" + "," * (n == 30_000) for n in range(60_000)]
    data = reading("time,status\n" + "\n".join(lines)).data
    assert (data.time == [n + 0.5 for n in range(60_000)]).all()
    assert data.failures == 40_000


@given(life_data_values(min_size=1))
def test_exported_data_read_back_unchanged(tmp_path, data):
    write_csv(tmp_path / "data.csv", data_table(data))
    assert reading((tmp_path / "data.csv").read_bytes()).require_data() == data


def test_a_formula_is_exported_as_text(tmp_path):
    write_csv(tmp_path / "data.csv", data_table(reading("time,mode,group\n1,=1+1,@x\n").data))
    assert (tmp_path / "data.csv").read_text().splitlines()[1] == "1,F,'=1+1,'@x,1"


@settings(max_examples=600)
@given(
    st.sampled_from([text.encode() for text, _ in LAYOUTS.values()] + [xlsx(TABLE), xls(TABLE)]).flatmap(
        mangled
    ),
    st.booleans(),
)
def test_mangled_files_give_data_or_our_own_error(raw, skip):
    found = reading(raw, skip_bad_rows=skip)
    assert (found.data is None) != (found.error is None)


@settings(max_examples=400)
@given(
    st.sampled_from([text.encode() for text, *_ in (*LOGS.values(), *FORMS.values())]).flatmap(mangled),
    st.fixed_dictionaries(
        {
            "skip_bad_rows": st.booleans(),
            "repeats": st.sampled_from([None, "first", "between"]),
            "triangle": st.sampled_from([None, "calendar", "age", "age-as-filled"]),
            "returns": st.sampled_from([None, "cumulative"]),
        }
    ),
)
def test_mangled_logs_and_triangles_give_data_or_our_own_error(raw, options):
    found = reading(raw, **options)
    assert (found.data is None) != (found.error is None)


def test_limits_are_refused_clearly(monkeypatch, npi, write):
    assert "1,000 groups" in str(
        reading("time,mode,group\n" + "".join(f"1,A,g{n}\n" for n in range(1001))).error
    )
    assert "1,000 modes" in str(reading("time,mode\n" + "".join(f"1,m{n}\n" for n in range(1001))).error)
    assert "columns" in str(reading("time" + ",x" * 6000 + "\n1" + ",1" * 6000).error)
    far_corner = openpyxl.Workbook()
    far_corner.active["A1"] = far_corner.active["XFD1000000"] = 1
    far_corner.save(file := io.BytesIO())
    assert "cells" in str(reading(file.getvalue()).error)
    monkeypatch.setattr(grid, "MAX_ROWS", 10)
    assert "over 10 rows" in str(reading("1\n" * 200).error)
    monkeypatch.setattr(reader, "MAX_BYTES", 10)
    assert " MB" in npi("summary", APPLIANCE)[2]
    monkeypatch.setattr(workbook, "MAX_BYTES", 10**6)
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", " " * 2 * 10**6)
    assert "unzips to over 1 MB" in str(reading(file.getvalue()).error)


def test_the_api_warns_of_what_it_assumed():
    with pytest.warns(ReadingNotice, match="Voltage"):
        read_data(pd.DataFrame({"t": [1], "Censor": [0], "Voltage": [5]}), failed=0)


@settings(max_examples=300)
@given(st.lists(st.from_regex(r"[0-9]{0,10}\.?[0-9]{0,9}\.?", fullmatch=True), min_size=1, max_size=3))
def test_the_quick_number_parser_is_exactly_pythons(cells):
    found = parse_numbers(cells, mark=".")
    for cell, value, bad in zip(cells, found.values, found.bad, strict=True):
        try:
            assert value == float(cell)
        except ValueError:
            assert bad or (cell in ("", ".") and value != value)


@pytest.mark.parametrize("name", ["seal;gasket", "seal|gasket"])
def test_a_name_may_hold_another_separator(name):
    assert rows(f"time,mode\n1,{name}\n2,{name}\n") == rows(f"time\tmode\n1\t{name}\n2\t{name}\n")
