"""Reading a large DataFrame, against reading the same rows from their CSV file."""

from core import read_data
from tests.benchmarks.measure import ms, race, report, write_fleet


def data_frame(folder):
    import pandas as pd

    file = write_fleet(folder / "fleet.csv", 1_000_000)
    frame = pd.read_csv(file, float_precision="round_trip")
    seconds, data = race(5, frame=lambda: read_data(frame), file=lambda: read_data(file))
    assert data["frame"] == data["file"]
    ratio = seconds["frame"] / seconds["file"]
    report(
        "`read_data`, DataFrame of 1,000,000 rows",
        ms(seconds["frame"]),
        f"its CSV file: {ms(seconds['file'])}",
        f"{ratio:.2f}× its time",
        "no slower",
        ratio <= 1,
    )
