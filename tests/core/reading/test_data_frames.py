import numpy as np
import pandas as pd
import pytest

from core import InputError, read_data
from tests.core.reading.rows import reading
from tests.samples import EXAMPLES


@pytest.mark.filterwarnings("ignore::core.ReadingNotice")
@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.csv")), ids=lambda path: path.name)
@pytest.mark.parametrize(
    "convert",
    [
        lambda frame: frame,
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.astype(object),
        lambda frame: frame.astype("category"),
        lambda frame: frame.astype("string"),
    ],
)
def test_a_frame_reads_as_its_file_does(example, convert):
    assert read_data(convert(pd.read_csv(example))) == reading(example.read_bytes()).data


def test_numbers_beside_text_keep_their_values():
    frame = pd.DataFrame({"Hours": [12.125, "20,5", 7], "Failed": [True, False, True]})
    data = read_data(frame)
    assert (list(data.time), data.failures) == ([12.125, 20.5, 7], 2)


def test_open_ends_dates_and_durations():
    assert read_data(pd.DataFrame({"Start": [1, 2, 3], "End": [2, np.inf, np.nan]})).suspensions == 2
    days = pd.to_datetime(["2024-01-01", "2024-01-11", None])
    frame = pd.DataFrame({"Installed": days[[0, 0]], "Failure date": days[1:]})
    assert list(read_data(frame, as_of=pd.Timestamp("2024-01-31").date()).time) == [10, 30]
    assert read_data(pd.DataFrame({"Life": pd.to_timedelta(["36h30m"]), "Status": "F"})).time[0] == 36.5


@pytest.mark.filterwarnings("ignore::core.ReadingNotice")
def test_long_serial_numbers_stay_different():
    frame = pd.DataFrame({"Serial": [10**18, 10**18 + 1], "Hours": [1, 2], "Status": "F"})
    assert read_data(frame).failures == 2


def test_a_missing_time_is_named():
    with pytest.raises(InputError, match='Row 3, column "Hours"'):
        read_data(pd.DataFrame({"Hours": [1.5, None], "Status": "F"}))
