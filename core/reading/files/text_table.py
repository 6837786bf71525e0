"""Splitting text into cells: separated by a character, or aligned with spaces."""

import csv
import io
import re
from collections.abc import Iterator

from core.base.errors import InputError, quoted
from core.base.progress import checkpoint
from core.reading.columns.vocabulary import role_by_name
from core.reading.files.aligned_text import aligned_rows
from core.reading.files.grid import LONGEST_CELL, ColumnBuilder, Grid, check_size, long_cell_error
from core.reading.files.packed import packed_columns

_CHARACTERS_AT_ONCE = 60_000
_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def split_text(text: str, separator: str | None, notices: tuple[str, ...] = ()) -> Grid:
    text = text.replace("\ufeff", "")
    if "\r" in text:
        text = (
            re.sub(r"\r+\n?", "\n", text)
            if "\r\r\n" in text
            else text.replace("\r\n", "\n").replace("\r", "\n")
        )
    if text.endswith("\n\n") or not text.endswith("\n"):
        text = text.rstrip("\n") + "\n"
    check_size(text.count("\n"), 0)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text):
        separator, text = separator or declared[1], text[declared.end() :]
    _refuse_long_cells(text)
    sample = _sample_lines(text)
    separator = _SEPARATOR_NAMES.get(separator or "", separator) or _sniff(sample)
    if len(separator) != 1 or separator in '"\n\r':
        raise InputError(f"The separator {quoted(separator)} must be one character, or tab or space.")
    if separator == "\t" and _tabs_only_align(sample):
        text = re.sub(r"(?m)^\t+", "", re.sub(r"\t+", "\t", text))
    text = _with_whole_header(text, separator)
    if separator != " " and '"' in text:
        text = _without_needless_quotes(text, separator)
    builder = ColumnBuilder()
    if separator == " ":
        builder.add_rows(aligned_rows(text, _sample_lines(text)))
    elif '"' in text:
        notices += _add_quoted(builder, text, separator)
    elif packed := packed_columns(text, separator):
        return Grid(packed, dot_is_decimal=separator == ",", notices=notices)
    else:
        _add_plain(builder, text, separator)
    return Grid(builder.columns, dot_is_decimal=separator == ",", notices=notices)


def _refuse_long_cells(text: str) -> None:
    """Looks in steps of the longest cell allowed, so it costs next to nothing."""
    for start in range(0, len(text) - LONGEST_CELL, LONGEST_CELL):
        if text.find("\n", start, start + LONGEST_CELL) < 0:
            raise long_cell_error()


def _with_whole_header(text: str, separator: str) -> str:
    """R gives quoted row names no header cell. Some files part the header with spaces and the rows with tabs."""
    header, row = [*text[:20_000].split("\n", 2), ""][:2]
    width = len(re.sub(r'"[^"]*"', "q", row).split(separator))
    quoted_names = header.split(f'"{separator}"')
    if (
        header.startswith('"')
        and header.endswith('"')
        and re.match(r'"\d+"', row)
        and len(quoted_names) == width - 1
    ):
        return f'""{separator}{text}'
    if separator == "\t" and "\t" not in header and 1 < width == len(header.split()):
        known = sum(role_by_name(word) is not None for word in header.split())
        if 2 * known > width and row.lstrip()[:1].isdigit():
            return "\t".join(header.split()) + text[len(header) :]
    return text


def _without_needless_quotes(text: str, separator: str) -> str:
    """R quotes every word. If no cell needs its quotes, the quick way of splitting can be taken."""
    parts = text.split('"')
    inside, outside = "".join(parts[1::2]), parts[2::2]
    before = {part[-1:] for part in [f"\n{parts[0]}", *outside[:-1]]}
    edges = before | {part[:1] for part in outside}
    needless = (
        len(parts) % 2 and edges <= {separator, "\n"} and separator not in inside and "\n" not in inside
    )
    return "".join(parts) if needless else text


def _sample_lines(text: str) -> list[str]:
    lines = text[:400_000].split("\n", 400)[:-1] or [text[:400_000]]
    filled = [line for line in lines if line.strip() and not re.fullmatch(r"[-=_+| ]+", line)]
    return [line for line in filled if not re.match(r"\s*(#|//)", line)] or filled


def _sniff(lines: list[str]) -> str:
    bare = [re.sub(r'"[^"]*"', "q", line) for line in lines]

    def usual(separator: str) -> bool:
        # The end of the sample counts most, since title rows stand at its start.
        return any(sum(separator in line for line in part) * 2 > len(part) for part in (bare, bare[-3:]))

    # Under a header of names between commas, another separator in the rows is only part of some name.
    commas_fit = len({line.count(",") for line in bare}) == 1 and bool(bare and re.search(r"\D,\D", bare[0]))
    for separator in "\t;|":
        if usual(separator) and not (commas_fit and separator not in bare[0]):
            return separator
    in_numbers_only = not any(
        re.search(r"(?<!\d),|,(?!\d)", line) for line in bare if re.search(r"\d,|,\d", line)
    )
    header_without_commas = not any(re.search(r"\D,\D", line) for line in bare) and any(
        re.search(r"[^\W\d]", line) for line in bare
    )
    if usual(",") and not (in_numbers_only and header_without_commas):
        return ","
    spaced = sum(len(line.split()) > 1 for line in bare[-20:]) * 2 > len(bare[-20:])
    grouped_numbers = all(re.fullmatch(r"\s*\d{1,3}(\s\d{3})*([.,]\d+)?\s*", line) for line in bare[1:][-20:])
    if spaced and not (grouped_numbers and len(bare[0].split()) == 1):
        return " "
    return ";" if any("," in line for line in bare[1:]) else ","


def _tabs_only_align(lines: list[str]) -> bool:
    """True where doubled tabs line columns up, rather than stand for empty cells."""
    rows = [line.rstrip("\t").split("\t") for line in lines if "\t" in line.strip("\t")]
    filled = {sum(map(bool, row)) for row in rows}
    return len(filled) == 1 and len({len(row) for row in rows}) > 1


def _add_plain(builder: ColumnBuilder, text: str, separator: str) -> None:
    position = 0
    while position < len(text):
        checkpoint(position / len(text))
        stop = text.find("\n", position + _CHARACTERS_AT_ONCE) + 1 or len(text)
        chunk, position = text[position:stop], stop
        rows, width = chunk.count("\n"), chunk.count(separator, 0, chunk.index("\n")) + 1
        check_size(0, width)
        # One split of the whole block is several times faster than one for each line.
        cells = chunk.replace("\n", f"{separator}\n{separator}").split(separator)[:-1]
        if len(cells) == rows * (width + 1) and cells[width :: width + 1].count("\n") == rows:
            builder.add_columns([cells[column :: width + 1] for column in range(width)], rows)
        else:
            builder.add_rows(line.split(separator) for line in chunk[:-1].split("\n"))


def _add_quoted(builder: ColumnBuilder, text: str, separator: str) -> tuple[str, ...]:
    text = re.sub(rf'" +(?=[{re.escape(separator)}\n])', '"', text)
    text = re.sub(r'(?m)^(#|//) [^\n]*"[^\n]*$', lambda comment: comment[0].replace('"', "'"), text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    spanning: list[int] = []
    finished = 0

    def rows() -> Iterator[list[str]]:
        nonlocal finished
        for row in reader:
            if reader.line_num > finished + 1:
                spanning.append(finished + 1)
            finished = reader.line_num
            yield row

    try:
        builder.add_rows(rows())
    except csv.Error:
        raise InputError(
            f"Row {finished + 1} has a quotation mark that is not closed at the end of its cell. Close or remove it."
        ) from None
    return (
        (f"A quoted cell on line {spanning[0]} runs over several lines, read as one row.",)
        if spanning
        else ()
    )
