"""Names of modes or groups that are probably one name, typed in two ways."""

import re
from collections import defaultdict
from collections.abc import Iterable

from core.base.labels import label_key
from core.reading.columns.vocabulary import narrowed

# What tells numbers and grades apart is kept: 1.5 and 15, -40 and 40, A+ and A.
_KEPT = re.compile(r"[^\W_]|(?<=\d)[^\w\s](?=\d)|(?<!\S)-(?=\d)|[+<>]")


def similar_names(names: Iterable[str]) -> list[list[str]]:
    """Sets of names that differ only in punctuation, spacing or character width."""
    spellings = defaultdict(list)
    for name in names:
        spellings["".join(_KEPT.findall(narrowed(label_key(name))))].append(name)
    return [alike for key, alike in spellings.items() if key and len(alike) > 1]
