"""Logs in which a unit has several rows. The expected lives were worked out from the rows by subtraction."""

import pytest

from tests.core.reading.rows import notices, refusal, rows

REPAIRS = "Pump ID,Hours,Status\nK1,150,F\nK1,420,F\nK1,800,F\nK1,1000,S\nK2,1000,S\n"
LOGS = {
    "repairs": (REPAIRS, "150; 1000+", "150; 270; 380; 200+; 1000+"),
    "by date of entry, with modes": (
        "Asset,Meter hours,Cause\nFan 1,0.1,Belt\nFan 2,0.2,Motor\nfan 1,0.3,Motor\nFan 2,0.9,\n",
        "0.1 Belt; 0.2 Motor",
        "0.1 Belt; 0.2 Motor; 0.2 Motor; 0.7+",
    ),
    "newest first": ("Engine,Days,Event\n7,90,0\n7,60,1\n7,25,1\n", "25", "25; 35; 30+"),
    "two failures in a day": ("id,time,status\n1,5,1\n1,5,1\n1,9,1\n1,9,0\n", "5", "5; 4"),
    "inspections": (
        "S/N,Hours,Result\nA,100,OK\nA,200,Failed\nB,100,OK\nB,200,OK\n", "200; 200+", "200; 200+",
    ),
    "an ID on the first row only": (
        "Truck,km,Status\nT1,10,F\n,30,F\n,35,S\nT2,20,F\n,50,S\n", "10; 20", "10; 20; 5+; 20; 30+",
    ),
    "an unknown word for the unit": (
        "Crusher,Hours,Status\na,1,F\na,4,S\nb,2,F\nb,3,F\nb,9,S\nc,5,S\n", "1; 2; 5+", "1; 3+; 2; 1; 6+; 5+",
    ),
    "beside a record number": (
        "ID,Serial no,Hours,Status\n1,X,10,F\n2,X,30,S\n3,,5,F\n4,,6,S\n", "10; 5; 6+", "10; 20+; 5; 6+",
    ),
    "a unit that moves": (
        "Unit,Site,Hours,Status\nK1,N,10,F\nK1,S,30,F\nK2,N,5,S\n", "10 @N; 5+ @N", "10 @N; 20 @S; 5+ @N",
    ),
    "failure dates from one installation": (
        "Serial,Installed,Failure date\nA,2024-01-01,2024-01-11\nA,2024-01-01,2024-01-31\n", "10", "10; 20",
    ),
    "periods of service": (
        "Serial,Installed,Removed,Status\nA,2024-03-01,2024-03-06,F\nA,2024-01-01,2024-01-21,S\n"
        "A,2024-04-01,2024-04-03,F\n",
        "25",
        "25; 2",
    ),
    "times that are already between failures": (
        "Machine,Hours between failures,Status\nM,50,F\nM,20,F\nM,30,S\n", "50", "50; 20; 30+",
    ),
    "start and stop rows with two failures": (
        "id,tstart,tstop,event\n1,2,5,0\n1,5,9,1\n1,9,12,1\n1,12,20,0\n", "9 entry 2", "9 entry 2; 3; 8+",
    ),
}  # fmt: skip


@pytest.mark.parametrize(("text", "first", "between"), LOGS.values(), ids=LOGS)
def test_repeats_are_asked_about_and_read_as_chosen(text, first, between):
    assert "--repeats" in refusal(text)
    assert rows(text, repeats="first") == first
    assert rows(text, repeats="between") == between
    assert rows(text, repeats="separate").count(";") == text.count("\n") - 2


def test_the_assumption_of_renewal_is_stated():
    assert "as good as new" in refusal(REPAIRS)
    assert "as good as new" in notices(REPAIRS, repeats="between")


@pytest.mark.parametrize(
    "text",
    [
        "Serial,Aircraft,Hours,Status\nA1,N1,10,F\nA2,N1,20,S\n",
        "Part number,Hours,Status\nP1,10,F\nP1,20,S\n",
        "Rig no,Pump type,Hours,Status\n1,a,10,F\n1,a,20,S\n",
        "Serial,Hours,Status\nn/a,10,F\nn/a,20,S\n",
        "Hours,Unit,Status\n10,h,F\n20,h,S\n",
    ],
)
def test_values_that_repeat_without_being_a_unit_raise_no_question(text):
    assert rows(text) == "10; 20+"


def test_numbering_may_start_again_in_each_group():
    assert rows("Lot,Specimen,Life\nA,1,5\nA,2,6\nB,1,7\nB,2,8\n") == "5 @A; 6 @A; 7 @B; 8 @B"
    assert rows("Voltage,Sample,Life\n9,1,5\n9,2,6\n12,1,7\n12,2,8\n") == "5; 6; 7; 8"


def test_a_bare_noun_may_name_kinds_of_unit():
    assert rows("Device,Hours,Status,Count\nA,10,F,1\nA,30,S,20\n") == "10; 20x 30+"
    assert rows("Sample,Hours,Status\nA,10,F\nA,30,S\nA,30,S\n") == "10; 30+; 30+"


def test_a_condition_that_changes_does_not_hide_repeats():
    assert "--repeats" in refusal("Unit,Temp,Hours,Status\n1,80,10,F\n1,85,90,F\n2,80,20,F\n2,85,90,S\n")


def test_degradation_readings_are_not_taken_for_failures():
    text = "Specimen,Cycles,Crack (mm)\n1,0,0.9\n1,10,1.1\n2,0,0.9\n2,10,1.3\n"
    assert "If the rows are measurements" in refusal(text)
    assert "measurement" in refusal("Hours,Unit 1,Unit 2\n0,0,0\n250,0.47,0.71\n")


def test_a_failure_found_at_an_inspection_lies_after_the_one_before():
    text = "Unit,Hours,Result\nA,100,OK\nA,200,Failed\nA,300,Failed\nB,100,Failed\n"
    assert "--left-censored" in notices(text, repeats="first")
    assert rows(text, repeats="first", left_censored="Failed") == "100..200; 0..100"
    assert "row 3 has no exact time" in refusal(text, repeats="between", left_censored="Failed")


def test_start_and_stop_rows_of_one_unit_are_one_unit():
    text = "id,start,stop,event\n1,0,5,0\n1,5,12,1\n2,3,8,0\n2,8,20,0\n"
    assert rows(text) == "12; 20+ entry 3"
    assert "4 rows are read as 2 units" in notices(text)


def test_a_break_in_observation_is_kept():
    assert rows("id,entry,time,status\n1,0,5,0\n1,8,12,1\n") == "5+; 12 entry 8"


def test_the_unit_column_can_be_named():
    text = "Who,Hours,Status\na,1,F\na,3,F\n"
    assert "--unit-column" in refusal(text, repeats="first")
    assert rows(text, repeats="between", unit_column="Who") == "1; 2"


def test_times_that_may_not_be_ages_get_a_notice():
    assert "do not rise" in notices("id,time,status\n1,9,1\n1,4,1\n", repeats="between")
    assert "do not rise" not in notices(REPAIRS, repeats="between")


def test_counted_rows_are_no_history():
    assert "count several units" in refusal("Unit ID,Hours,Status,Qty\nA,1,F,2\nA,2,S,1\n", repeats="first")


def test_one_repeat_is_found_in_a_long_file():
    text = "Serial,Hours,Status\n" + "".join(f"SN-2024-{n:07},{n + 1},F\n" for n in range(60_000))
    assert refusal(text) == "None"
    assert '"SN-2024-0031234" has 2 rows' in refusal(text + "SN-2024-0031234,7,F\n")
