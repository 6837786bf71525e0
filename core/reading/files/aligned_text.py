"""Splitting text whose columns are parted by spaces."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

_WORD = re.compile(r'"([^"]*)"|(\S+)')


def _words(line: str) -> list[str]:
    return [inside or plain for inside, plain in _WORD.findall(line)] if '"' in line else line.split()


def _phrases(line: str) -> list[str]:
    return [cell.strip('"') for cell in re.split(r"\s{2,}|\t", line.strip())]


def aligned_rows(text: str, sample: list[str]) -> Iterator[list[str]]:
    """Split at wide gaps, at every space, or by position: the first that gives every row the same cells."""
    lines = text[:-1].split("\n")
    has_number = [bool(re.search(r"(^|\s)[-+]?[.,]?\d[\d.,/:-]*(\s|$)", line)) for line in sample]
    first_data = next((index for index in range(len(sample)) if all(has_number[index : index + 3])), 0)
    top = lines.index(sample[max(first_data - 1, 0)]) if sample and sample[0] in lines else 0
    table = [line for line in lines[top:] if not re.match(r"\s*(#\s|//|[-=_+ ]*$)", line)]
    for split in (_phrases, _words):
        widths = {len(split(line)) for line in table}
        if len(widths) == 1 and (
            split is _words or not (widths == {1} or _joins_cells(map(split, table[:400])))
        ):
            return map(split, lines)
    if any("  " in line for line in table):
        for gap in ("00+", "0+"):
            edges = _column_edges(table, gap)

            def cut(line: str, edges: list[tuple[int, int | None]] = edges) -> list[str]:
                return [line[start:stop].strip().strip('"') for start, stop in edges]

            if len(edges) > 1 and not _joins_cells(map(cut, table[:400])):
                return chain(([line] for line in lines[:top]), map(cut, lines[top:]))
    return map(_words, lines)


def _joins_cells(rows: Iterable[list[str]]) -> bool:
    """True where a number shares its cell with a neighbour."""
    return any(re.fullmatch(r"[\d.,]+\s+(?!\d{3}\b)\S.*", cell) for row in rows for cell in row)


def _column_edges(lines: list[str], gap: str) -> list[tuple[int, int | None]]:
    """Spans of the columns, parted by character positions that are blank on every line.

    Each line becomes a binary number whose bit i is 1 if character i is not blank. The line is reversed so
    that its first character is the lowest bit, and lines of any length then line up. The OR of all these
    numbers has a 0 exactly where every line is blank. `gap` is a pattern for a run of zeros that parts columns.
    """
    used = 0
    for line in lines:
        used |= int(re.sub(r"\s", "0", re.sub(r"\S", "1", line))[::-1], 2)
    left_to_right = f"{used:b}"[::-1]
    starts = [0] + [match.end() for match in re.finditer(rf"(?<=1){gap}(?=1)", left_to_right)]
    return list(zip(starts, [*starts[1:], None], strict=True))
