"""What the workbook parser cannot tell in time: a sheet's extent, and its cells that hold no value."""

import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

_REFERENCE = rb'\br="([A-Z]{1,3})(\d+)"'
_WITHOUT_VALUE = {
    "#ERROR!": (b't="e"', rb'<[^<>]*\bt="e"[^<>]*>'),
    "#UNCALCULATED!": (
        b"<f",
        rb'(<c (?![^<>]*t="str")[^<>]*>)<f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>',
    ),
}


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def declared_extent(archive: zipfile.ZipFile) -> tuple[int, int]:
    """Rows and columns of the largest xlsx sheet. The parser allocates the whole rectangle at once."""
    extents = [(0, 0)]
    for name in archive.namelist():
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
            xml = archive.read(name)
            letters = set(re.findall(rb'\br="([A-Z]{1,3})\d+"[^>/]*>', xml))
            rows = re.findall(rb'\br="[A-Z]{1,3}(\d+)"[^>/]*>', xml[-1_000_000:])
            extents.append((max(map(int, rows), default=0), max(map(_column_number, letters), default=0)))
    return max(extents, key=lambda extent: extent[0] * extent[1])


def cells_without_value(archive: zipfile.ZipFile, sheet: str) -> Iterator[tuple[int, int, str]]:
    """Row and column, from 0, and a text for each error such as #N/A and each formula never calculated."""
    if "xl/workbook.xml" not in archive.namelist():
        return
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    links = {
        value for s in sheets if s.get("name") == sheet for key, value in s.items() if key.endswith("}id")
    }
    for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels")):
        if link.get("Id") in links:
            xml = archive.read("xl/" + link.get("Target", "").removeprefix("/").removeprefix("xl/"))
            for text, (sign, pattern) in _WITHOUT_VALUE.items():
                for tag in re.findall(pattern, xml) if sign in xml else ():
                    if place := re.search(_REFERENCE, tag):
                        yield int(place[2]) - 1, _column_number(place[1]) - 1, text


def has_unplaced_errors(raw: bytes, archive: zipfile.ZipFile | None) -> bool:
    """Whether an ods or xls workbook seems to hold error cells somewhere."""
    if archive is not None:
        return "content.xml" in archive.namelist() and b'value-type="error"' in archive.read("content.xml")
    error_constant, error_result = rb"\x05\x02\x08\x00.{7}\x01", rb"\x06\x00.\x00.{6}\x02\x00.\x00{3}\xff\xff"
    return re.search(error_constant + b"|" + error_result, raw, re.DOTALL) is not None
