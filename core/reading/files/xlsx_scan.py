"""What calamine does not tell about an xlsx sheet: its extent in advance, hidden rows and cells with no value."""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from core.reading.files.sheet import ERROR_CELL, LARGE_AREA, check_extent

_REFERENCE = rb'\br="([A-Z]{1,3})(\d+)"'
_WITHOUT_VALUE = {
    ERROR_CELL: (b't="e"', rb'<[^<>]*\bt="e"[^<>]*>'),
    "#UNCALCULATED!": (
        b"<f",
        rb'(<c (?![^<>]*t="str")[^<>]*>)<f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>',
    ),
}
# A cell that is not an empty tag: its attributes, and its content.
_CELL = re.compile(rb"<(?:\w+:)?c\b([^<>/]*)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_TAG = re.compile(rb"<(?:\w+:)?f\b[^<>/]*>[^<]*|<[^<>]*>")  # a formula goes with its tag


def sheet_path(archive: zipfile.ZipFile, name: str) -> str | None:
    """Where the archive keeps this sheet. None for a workbook of another format."""
    if "xl/workbook.xml" not in archive.namelist():
        return None
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    links = {
        value for s in sheets if s.get("name") == name for key, value in s.items() if key.endswith("}id")
    }
    for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels")):
        if link.get("Id") in links:
            return "xl/" + link.get("Target", "").removeprefix("/").removeprefix("xl/")
    return None


def trimmed_workbook(archive: zipfile.ZipFile, path: str, xml: bytes) -> bytes | None:
    """A copy of the workbook without the blank cells of this sheet, or None if the sheet is small as it is.

    Calamine allocates the whole rectangle up to the last cell, even if that cell holds only a space.
    """
    rows, columns = _extent(xml)
    if rows * columns <= LARGE_AREA // 5 and columns < 1000:
        return None
    filled = xml.count(b"</c>") or xml.count(b":c>")
    if 2 * filled > rows * columns and columns < 1000:
        check_extent(rows, columns, filled)
        return None
    blank_strings = _blank_shared_strings(archive)

    def unless_blank(cell: re.Match[bytes]) -> bytes:
        text = _TAG.sub(b"", cell[2]).decode(errors="replace").strip()
        blank = text in blank_strings if b't="s"' in cell[1] else not text
        return b"<c" + cell[1] + b"/>" if blank else cell[0]

    xml = _CELL.sub(unless_blank, xml)
    check_extent(*_extent(xml), xml.count(b"</c>") or xml.count(b":c>"))
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as trimmed:
        for name in archive.namelist():
            trimmed.writestr(
                name, re.sub(rb"<(\w+:)?dimension [^<>]*/>", b"", xml) if name == path else archive.read(name)
            )
    return copy.getvalue()


def _extent(xml: bytes) -> tuple[int, int]:
    """The last row and column that have a cell with content. Rows are stored in order."""
    letters = set(re.findall(rb'\br="([A-Z]{1,3})\d+"[^>/]*>', xml))
    row_pattern = rb'\br="[A-Z]{1,3}(\d+)"[^>/]*>'
    rows = re.findall(row_pattern, xml[-1_000_000:]) or re.findall(row_pattern, xml)
    return max(map(int, rows), default=0), max(map(_column_number, letters), default=0)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _blank_shared_strings(archive: zipfile.ZipFile) -> set[str]:
    """The numbers by which cells refer to texts that are only spaces."""
    if "xl/sharedStrings.xml" not in archive.namelist():
        return set()
    strings = ElementTree.fromstring(archive.read("xl/sharedStrings.xml"))
    return {str(number) for number, item in enumerate(strings) if not "".join(item.itertext()).strip()}


def cells_without_value(xml: bytes) -> Iterator[tuple[int, int, str]]:
    """Row and column, from 0, and a text for each error such as #N/A and each formula never calculated."""
    for text, (sign, pattern) in _WITHOUT_VALUE.items():
        for tag in re.findall(pattern, xml) if sign in xml else ():
            if place := re.search(_REFERENCE, tag):
                yield int(place[2]) - 1, _column_number(place[1]) - 1, text


def hidden_rows(xml: bytes) -> Iterator[int]:
    """Rows, from 0, that were hidden by hand or by a filter."""
    hidden, row = re.compile(rb'hidden="(1|true)"'), 0
    for attributes in re.findall(rb"<(?:\w+:)?row\b([^<>]*)>", xml) if hidden.search(xml) else ():
        number = re.search(rb'\br="(\d+)"', attributes)
        row = int(number[1]) if number else row + 1
        if hidden.search(attributes):
            yield row - 1
