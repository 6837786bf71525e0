"""Tables whose times could mean something other than a life."""

import pytest

from core import read_data
from tests.core.reading.rows import notices, reading, refusal, rows


@pytest.mark.parametrize(
    "header",
    [
        "Labor hours",
        "Man-hours",
        "Downtime (h)",
        "Time to repair",
        "Repair hours",
        "TTR",
        "Outage duration",
        "Cost",
    ],
)
def test_the_time_of_a_job_is_not_taken_for_a_life(header):
    text = f"{header},Cause\n1.5,Belt\n6,Motor\n"
    assert header in refusal(text) and "--time-column" in refusal(text)
    assert rows(text, time_column=header) == "1.5 Belt; 6 Motor"


@pytest.mark.parametrize(
    "text",
    [
        "Work order,Duration,Cause\n71,2,Belt\n",
        "WO,Actual hours,Cause\n71,2,Belt\n",
        "Ticket,Start date,End date,Cause\n71,2024-01-01,2024-01-02,Belt\n",
        "Outage start,Outage end,Cause\n2024-01-01 08:00,2024-01-01 11:00,Belt\n",
        "Date,Time,Status\n2024-01-01,08:30,F\n2024-01-02,14:10,F\n",
        "Start,End,Cause\n08:30,09:15,Belt\n",
    ],
)
def test_bare_times_of_jobs_and_times_of_day_are_asked_about(text):
    assert "how long a unit ran" in refusal(text)


def test_an_order_number_is_not_the_time_that_remains():
    text = "Work order,Labor hours,Cause\n71,1.5,Belt\n75,6,Motor\n"
    assert "Which column holds the time?" in refusal(text, ignore_column="Labor hours")


@pytest.mark.parametrize("header", ["Operating hours", "Odometer"])
def test_a_life_beside_labour_hours_needs_no_question(header):
    assert rows(f"Work order,Labor hours,{header},Cause\n71,2,900,Belt\n") == "900 Belt"


def test_the_age_at_a_repair_is_a_life():
    assert rows("Hours at repair,Cause\n900,Belt\n") == "900 Belt"


SERVICE = (
    "Installed,Removed,Mode\n2023-05-01,2023-05-21,Seal\n2023-05-01,2023-08-09,Wear\n2023-05-01,,\n"
    "2023-07-01,2023-07-09,Seal\n2023-07-02,,\n2023-06-20,2023-06-30 12:00,Seal\n"
)


def test_the_as_of_date_cuts_off_later_removals_and_installations():
    assert rows(SERVICE, as_of="2023-06-30") == "20 Seal; 60+; 60+; 10.5 Seal"
    said = notices(SERVICE, as_of="2023-06-30")
    assert "installed after 2023-06-30: rows 5 and 6" in said and "removed after it: row 3." in said


def test_the_as_of_date_applies_when_every_unit_has_been_removed():
    text = "Installed,Removed,Status,Mode\n2023-05-01,2023-08-09,F,Wear\n"
    assert rows(text, as_of="2023-06-30") == "60+"
    assert "status" not in notices(text, as_of="2023-06-30")
    assert "YYYY-MM-DD" in refusal(text, as_of="soon")


def test_an_as_of_date_that_cannot_apply_is_told():
    assert "not used" in notices("Hours,Status\n1,F\n", as_of="2023-06-30")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Start,Stop,Status\n0,6,F\n6,12,F\n18,,S\n", "0..6; 6..12; 18+"),
        ("start,stop,event\n0,6,1\n6,12,1\n18,18,0\n", "0..6; 6..12; 18+"),
        ("start,stop,event\n2,6,1\n9,9,1\n4,Inf,0\n", "2..6; 9; 4+"),
        ("tstart,tstop,status\n0,6,1\n6,12,1\n", "6; 12 entry 6"),
    ],
)
def test_the_cells_show_what_start_and_stop_are(text, expected):
    assert rows(text) == expected


@pytest.mark.parametrize("codes", ["FFS", "110"])
def test_start_and_stop_without_evidence_are_asked_about(codes):
    text = "Start,Stop,Status\n0,6,{}\n6,12,{}\n12,18,{}\n".format(*codes)
    assert "--entry-column or --start-column" in refusal(text)
    assert rows(text, start_column="Start") == "0..6; 6..12; 18+"
    assert rows(text, entry_column="Start") == "6; 12 entry 6; 18+ entry 12"


def test_a_count_of_events_beside_an_event_flag():
    assert rows("time,event,n_events\n100,1,2\n150,0,3\n220,1,1\n") == "2x 100; 3x 150+; 220"
    assert reading("time,event,n_events\n100,1,2\n150,0,0\n").data is None


@pytest.mark.parametrize("other", ["HT40", "HT-40", "H.T. 40", "ＨＴ４０"])
def test_names_that_are_nearly_equal_get_a_notice(other):
    assert f'"HT 40" and "{other}" are read as different groups' in notices(
        f"h,Status,Fleet\n1,F,HT 40\n2,F,{other}\n"
    )
    assert "different modes" in notices(f"h,Mode\n1,HT 40\n2,{other}\n3,\n")


def test_names_that_differ_in_value_get_none():
    assert notices("h,Status,Group\n1,F,1.5\n2,F,15\n3,F,-40\n4,F,40\n5,F,A+\n6,F,A\n") == ""


def test_an_empty_mode_column_gets_a_notice():
    assert "every unit is read as suspended" in notices("Hours,Mode\n1,\n2,\n")
    assert "the failures have no mode" in notices("Hours,Status,Mode\n1,F,\n2,S,\n")


@pytest.mark.parametrize(
    ("text", "expected", "unit"),
    [
        ("Time,Status\n36:30,F\n1:00:36,S\n", "36.5; 1.01+", "Hours"),
        ("Hours,Status\n36:30,F\n40,S\n", "36.5; 40+", "Hours"),
        ("Time (mm:ss),Status\n2:15,F\n", "2.25", "Minutes"),
        ("Start,End\n12:00,36:30\n36:30,\n", "12..36.5; 36.5+", "Hours"),
    ],
)
def test_durations_in_text(text, expected, unit):
    assert (rows(text), reading(text).data.time_unit) == (expected, unit)


def test_durations_among_numbers_of_another_unit_are_bad_cells():
    assert '"12:30" is not a number' in refusal("Cycles,Status\n10,F\n20,F\n12:30,S\n")
    assert '"40" is a plain number' in refusal("Time,Status\n10:00,F\n12:30,F\n40,S\n")


def test_a_suspension_in_full_width_letters_is_no_failure_mode(tmp_path):
    wide = "".join(chr(ord(letter) + 0xFEE0) for letter in "Suspended")
    (tmp_path / "wide.csv").write_text(f"Hours,Mode\n10,Seal\n20,Suspended\n30,{wide}\n", "utf-8")
    data = read_data(tmp_path / "wide.csv")
    assert (data.modes, data.suspensions) == (("Seal",), 2)
