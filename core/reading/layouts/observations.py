"""The rows that every layout is turned into."""

from dataclasses import dataclass

from core.base.arrays import Array, Bools, Floats, Ints
from core.reading.options import Role


@dataclass
class Observations:
    """Rows of life data from the table rows `source`. `roles` names the columns behind time, end and count."""

    source: Ints | slice
    time: Floats
    failed: Bools
    roles: dict[str, Role]
    end: Floats | None = None
    count: Floats | None = None

    def of(self, per_table_row: Array) -> Array:
        return per_table_row[self.source]
