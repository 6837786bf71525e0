"""The words for units of time and use."""

import re

UNITS = frozenset(
    [
        "hour",
        "hours",
        "hr",
        "hrs",
        "h",
        "minute",
        "minutes",
        "min",
        "mins",
        "second",
        "seconds",
        "sec",
        "secs",
        "day",
        "days",
        "week",
        "weeks",
        "month",
        "months",
        "year",
        "years",
        "yr",
        "yrs",
        "cycle",
        "cycles",
        "kcycles",
        "kilocycles",
        "megacycles",
        "km",
        "kilometer",
        "kilometers",
        "kilometre",
        "kilometres",
        "kilohours",
        "khours",
        "kilomiles",
        "kmiles",
        "mile",
        "miles",
        "mi",
        "revolutions",
        "revs",
        "operations",
        "actuations",
        "starts",
        "landings",
        "flights",
        "rounds",
        "shots",
        "mileage",
        "odometer",
        "stunden",
        "betriebsstunden",
        "std",
        "tage",
        "wochen",
        "monate",
        "jahre",
        "zyklen",
        "lastwechsel",
        "schaltspiele",
        "laufleistung",
        "heures",
        "jours",
        "horas",
        "dias",
        "ciclos",
    ]
)
_UNITS_OF_MEASURE = {
    word: words[0]
    for words in map(
        str.split,
        (
            "hours hour hr hrs h stunden", "minutes minute mins", "seconds second sec secs", "days day tage",
            "weeks week", "months month", "years year yr yrs", "cycles cycle", "miles mile",
            "km kilometers kilometres",
        ),
    )
    for word in words
}  # fmt: skip


def unit_of_measure(header: str) -> str | None:
    """One spelling for the unit that a header names, if it is a common one."""
    words = re.findall(r"[^\W\d_]+", header.casefold())
    return next((_UNITS_OF_MEASURE[word] for word in words if word in _UNITS_OF_MEASURE), None)
