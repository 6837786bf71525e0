from core.reading.keywords import options_from_keywords
from core.reading.reader import read_table


def reading(content, **options):
    return read_table(
        content if isinstance(content, bytes) else content.encode(), options_from_keywords(options)
    )


def rows(content, **options):
    """Each row as a short text: "3x 10..20 Seal @North entry 5". A suspension ends in "+"."""
    data = reading(content, **options).require_data()
    found = []
    for row, (mode, group) in enumerate(zip(data.row_modes(), data.row_groups(), strict=True)):
        parts = [
            f"{data.count[row]}x" * int(data.count[row] > 1),
            f"{data.time[row]:.10g}" + f"..{data.end[row]:.10g}" * int(data.end[row] > 0) + "+" * (not mode),
            mode * (mode != "Failure"),
            f"@{group}" * (group != "Ungrouped"),
            f"entry {data.entry[row]:g}" * int(data.entry[row] > 0),
            f"limit {data.limit[row]:g}" * int(data.limit[row] < 1e300),
        ]
        found.append(" ".join(filter(None, parts)))
    return "; ".join(found)


def notices(content, **options):
    found = reading(content, **options)
    found.require_data()
    return " ".join(found.notices)


def refusal(content, **options):
    return str(reading(content, **options).error)
