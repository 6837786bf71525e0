import io

import openpyxl
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from tests.core.reading.rows import reading, rows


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


def test_a_merged_cell_speaks_for_each_of_its_rows():
    table = [["Hours", "Mode"], [1, "Seal"], [2, None], [3, None]]
    raw = workbook(("Data", table), change=lambda book: book["Data"].merge_cells("B2:B3"))
    assert rows(raw) == "1 Seal; 2 Seal; 3+"


def test_hidden_sheets_and_cover_sheets_are_passed_over():
    def hide(book):
        book.active, book["Old"].sheet_state = 1, "hidden"

    old, cover = [["Hours"], [1], [2]], [["Year", 2024], ["Rig", 4]]
    assert (
        rows(workbook(("Old", old), ("Cover", cover), ("Data", [["Hours"], [7], [8]]), change=hide)) == "7; 8"
    )


def test_error_cells_in_an_open_document_get_a_notice():
    document = OpenDocumentSpreadsheet()
    document.spreadsheet.addElement(sheet := Table(name="Data"))
    for cells in (["time", "mode"], ["1", "A"], ["2", "#N/A"]):
        sheet.addElement(row := TableRow())
        for text in cells:
            row.addElement(cell := TableCell(valuetype="string"))
            cell.addElement(P(text=text))
    cell.setAttrNS(
        "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0", "value-type", "error"
    )
    document.save(file := io.BytesIO())
    assert "error cells" in reading(file.getvalue()).notices[0]
