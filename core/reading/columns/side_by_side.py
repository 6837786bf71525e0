"""Tables that stand side by side, each a block of columns."""

from itertools import pairwise

from core.base.labels import clean_label, label_key
from core.base.time_units import UNITS
from core.reading.columns.vocabulary import TIME, tokens
from core.reading.options import LISTS, Role
from core.reading.source_table import SourceTable


def split_into_blocks(roles: list[Role]) -> list[dict[Role, int]]:
    """Side by side: a new block starts where a role comes again, or a second list that has its own counts."""
    blocks: list[dict[Role, int]] = [{}]
    for column, role in enumerate(roles):
        if role not in (Role.IGNORE, Role.UNIT):
            second_list = role in LISTS and LISTS & set(blocks[-1]) and roles.count(Role.COUNT) == 2
            if role in blocks[-1] or second_list:
                blocks.append({})
            blocks[-1][role] = column
    return blocks


def are_two_lists(blocks: list[dict[Role, int]]) -> bool:
    return len(blocks) == 2 and blocks[0].keys() ^ blocks[1].keys() == LISTS


def are_alike(blocks: list[dict[Role, int]]) -> bool:
    return are_two_lists(blocks) or all(block.keys() == blocks[0].keys() for block in blocks)


def block_names(table: SourceTable, blocks: list[dict[Role, int]]) -> list[str]:
    """Side-by-side groups are named above their columns, or inside their headers; else they are numbered."""
    edges = [0, *(max(block.values()) + 1 for block in blocks)]
    above = [next(filter(None, table.above[a:b]), "") for a, b in pairwise(edges)]
    words = [table.headers[min(block.values())].replace("_", " ").split() for block in blocks]
    common = set(words[0]).intersection(*words)
    inside = [
        " ".join(word for word in own if word not in common).strip("()[]") if common else "" for own in words
    ]
    whole = [" ".join(own) if len(block) == 1 else "" for own, block in zip(words, blocks, strict=True)]
    inside = whole if all(whole) and not set(tokens(" ".join(whole))) & (TIME | UNITS) else inside
    for names in (above, inside):
        if all(map(clean_label, names)) and len(set(map(label_key, names))) == len(blocks):
            return [clean_label(name) for name in names]
    return [f"Group {number}" for number in range(1, len(blocks) + 1)]
