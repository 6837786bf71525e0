"""Workbooks of each format, made from a table and what a user did to it. Rows and columns count from 0."""

import datetime
import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt

ERROR = "#N/A"


def xlsx(table, merged=(), hidden=(), far=None, number_format=None):
    book = openpyxl.Workbook()
    sheet = book.active
    for row in table:
        sheet.append(row)
    for top, bottom, column in merged:
        sheet.merge_cells(None, top + 1, column + 1, bottom + 1, column + 1)
    for row in hidden:
        sheet.row_dimensions[row + 1].hidden = True
    if far:
        sheet.cell(far[0] + 1, far[1] + 1, far[2])
    for cell in sheet["A"] if number_format else ():
        cell.number_format = number_format
    book.save(file := io.BytesIO())
    return file.getvalue()


def xls(table, merged=(), hidden=(), far=None, number_format=None):
    book = xlwt.Workbook()
    book.add_sheet("Cover")
    sheet = book.add_sheet("Data")
    for number, row in enumerate(table):
        for place, cell in enumerate(row):
            shown = "yyyy-mm-dd" if isinstance(cell, datetime.date) else not place and number_format
            if cell == ERROR:
                sheet.row(number).set_cell_error(place, "#N/A!")
            elif cell is not None:
                sheet.write(number, place, cell, xlwt.easyxf(num_format_str=shown or "General"))
    for top, bottom, column in merged:
        sheet.merge(top, bottom, column, column)
    for row in hidden:
        sheet.row(row).hidden = True
    if far:
        sheet.write(min(far[0], 65_535), *far[1:])
    book.save(file := io.BytesIO())
    return file.getvalue()


def _ods_cell(cell, height, is_duration):
    span = f' table:number-rows-spanned="{height}"' * (height > 1)
    if cell is None:
        return "<table:table-cell/>"
    if isinstance(cell, str):
        kind = ' calcext:value-type="error"' * (cell == ERROR)
        text = escape(cell).replace(" ", "<text:s/>")
        comment = "<office:annotation><text:p>a comment</text:p></office:annotation>"
        content = f"{comment}<text:p>{text}</text:p>"
        return f'<table:table-cell office:value-type="string"{kind}{span}>{content}</table:table-cell>'
    if isinstance(cell, datetime.date):
        value = f'"date" office:date-value="{cell.isoformat()}"'
    elif is_duration:
        value = '"time" office:time-value="PT{}H{}M00S"'.format(*divmod(round(cell * 1440), 60))
    else:
        value = f'"float" office:value="{cell}"'
    return f"<table:table-cell office:value-type={value}{span}/>"


def ods(table, merged=(), hidden=(), far=None, number_format=None):
    heights = {(top, column): bottom - top + 1 for top, bottom, column in merged}
    rows = []
    for number, row in enumerate(table):
        cells = (
            _ods_cell(c, heights.get((number, n), 1), number_format and not n) for n, c in enumerate(row)
        )
        visibility = ' table:visibility="filter"' * (number in hidden)
        rows.append(f"<table:table-row{visibility}>{''.join(cells)}</table:table-row>")
    if far:
        rows += [
            f'<table:table-row table:number-rows-repeated="{far[0] - len(table)}">',
            "<table:table-cell/></table:table-row>",
            f'<table:table-row><table:table-cell table:number-columns-repeated="{far[1]}"/>',
            f"{_ods_cell(far[2], 1, False)}</table:table-row>",
        ]
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    spaces += ' xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{"".join(rows)}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def with_text_replaced(raw, old, new):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as changed:
        archive = zipfile.ZipFile(io.BytesIO(raw))
        for name in archive.namelist():
            changed.writestr(name, archive.read(name).replace(old, new))
    return file.getvalue()


FORMATS = [xlsx, xls, ods]
