import csv
import io

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from core.reading.files.column_tools import distinct_cells, starts_with_digit
from core.reading.files.packed import packed_columns
from core.reading.files.text_table import split_text
from core.reading.numbers import parse_numbers

cell = st.text("01.a é故", max_size=5)


@given(st.lists(st.lists(cell, min_size=1, max_size=3), min_size=1, max_size=6))
def test_packed_columns_hold_what_splitting_each_line_gives(rows):
    columns = packed_columns("".join(";".join(row) + "\n" for row in rows), ";")
    if len(set(map(len, rows))) > 1:
        assert columns is None
        return
    for column, cells in zip(columns, zip(*rows, strict=True), strict=True):
        distinct, places = distinct_cells(column)
        assert tuple(column) == cells and tuple(column[1::2]) == cells[1::2] and column[-1] == cells[-1]
        assert distinct == list(dict.fromkeys(cells))
        assert tuple(distinct[place] for place in places) == cells
        assert list(starts_with_digit(column)) == [text[:1].isdigit() for text in cells]


def test_a_long_file_whose_cells_grow_is_read_exactly():
    values = np.sort(np.random.default_rng(0).lognormal(3, 4, 60_000))
    cells = ["" if row % 7 == 0 else f"{value:.{row // 4000}f}" for row, value in enumerate(values)]
    (_, column) = packed_columns("".join(f"x,{text}\n" for text in cells), ",")
    np.testing.assert_array_equal(parse_numbers(column, ".").values, [float(text or "nan") for text in cells])


@given(
    st.lists(st.lists(st.text('a1,"\n', max_size=3), min_size=2, max_size=2), min_size=1, max_size=4),
    st.booleans(),
)
def test_quoted_cells_are_those_of_the_csv_module(rows, quote_all):
    text = io.StringIO()
    csv.writer(
        text, lineterminator="\n", quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL
    ).writerows(rows)
    assert [list(row) for row in zip(*split_text(text.getvalue(), ",").columns, strict=True)] == rows
