"""Warranty triangles. Most cases are one set of returns, written in the ways that people keep them."""

from datetime import date

import numpy as np
import pytest

from core.reading.import_log import AmbiguityError
from tests.core.reading.books import FORMATS
from tests.core.reading.rows import notices, reading, refusal, rows

# Lots of 100, 200 and 150. Each return lies in its lot's period, and the rest are suspended at the lot's age.
EXPECTED = "2x 0..1; 3x 1..2; 2..3; 4x 0..1; 2x 1..2; 3x 0..1; 94x 3+; 194x 2+; 147x 1+"
CALENDAR = ("100,2,3,1", "200,,4,2", "150,,,3")
AGE = ("100,2,3,1", "200,4,2,", "150,3,,")
CALENDAR_ZEROS = ("100,2,3,1", "200,0,4,2", "150,0,0,3")
AGE_ZEROS = ("100,2,3,1", "200,4,2,0", "150,3,0,0")


def triangle(header, lots="Jan,Feb,Mar", cells=CALENDAR):
    return (
        "\n".join([header, *(f"{lot},{row}" for lot, row in zip(lots.split(","), cells, strict=True))]) + "\n"
    )


PLAIN = triangle("Month,Shipped,Feb,Mar,Apr")
FORMS = {
    "month names": (PLAIN, "Months"),
    "zeros": (triangle("Month,Shipped,Feb,Mar,Apr", cells=CALENDAR_ZEROS), "Months"),
    "dashes": (PLAIN.replace(",,,", ",-,-,").replace(",,", ",-,"), "Months"),
    "over the new year": (triangle("Sold in,Units sold,December,January,February", "Nov,Dec,Jan"), "Months"),
    "with years": (triangle("Ship month,Qty,Dec-23,Jan-24,Feb-24", "Nov-23,Dec-23,Jan-24"), "Months"),
    "years on one side": (triangle("Month,Sales,Dec,Jan,Feb", "2023-11,2023-12,2024-01"), "Months"),
    "German": (triangle("Monat,Verkauft,März,April,Mai", "Februar,März,April").replace(",", ";"), "Months"),
    "month ends": (
        triangle("Date,Built,2024-02-29,2024-03-31,2024-04-30", "2024-01-15,2024-02-15,2024-03-15"), "Months",
    ),
    "day first": (
        triangle("Date,Shipped,01/02/2024,01/03/2024,01/04/2024", "01/01/2024,01/02/2024,01/03/2024"), "Months",
    ),
    "month first": (triangle("Date,Shipped,2/1/2024,3/1/2024,4/1/2024", "1/1/2024,2/1/2024,3/1/2024"), "Months"),
    "compact": (triangle("Month,Shipped,202402,202403,202404", "202401,202402,202403"), "Months"),
    "returns in the month of shipping": (triangle("Month,Shipped,Jan,Feb,Mar"), "Months"),
    "an empty month of shipping": (
        triangle("Month,Shipped,Jan,Feb,Mar,Apr", cells=("100,,2,3,1", "200,,,4,2", "150,,,,3")), "Months",
    ),
    "months to come": (triangle("Month,Shipped,Feb,Mar,Apr,May,Jun") + "May,,\n", "Months"),
    "newest first": (triangle("Month,Shipped,Apr,Mar,Feb", cells=("100,1,3,2", "200,2,4,", "150,3,,")), "Months"),
    "quarters": (triangle("Quarter,Shipped,Q4 2023,Q1 2024,Q2 2024", "Q3 2023,Q4 2023,Q1 2024"), "Quarters"),
    "quarters with no year": (triangle("Quarter,Shipped,Q4,Q1,Q2", "Q3,Q4,Q1"), "Quarters"),
    "years": (triangle("Year,Shipped,2022,2023,2024", "2021,2022,2023"), "Years"),
    "weeks": (triangle("Week,Shipped,2020-W53,2021-W01,2021-W02", "2020-W52,2020-W53,2021-W01"), "Weeks"),
    "weekly dates": (
        triangle("Date,Shipped,2024-01-08,2024-01-15,2024-01-22", "2024-01-01,2024-01-08,2024-01-15"), "Weeks",
    ),
    "numbered months": (triangle("Month,Shipped,2,3,4", "1,2,3"), "Months"),
    "a year beside the month": (
        triangle("Year,Month,Shipped,1,2,3", cells=AGE_ZEROS).replace("\n", "\n2024,", 3), "Months",
    ),
    "named lots": (triangle("Lot,Lot size,Feb,Mar,Apr", "A,B,C"), "Months"),
    "the quantity first": (
        "Quantity in service,Date,Feb,Mar,Apr\n100,Jan,2,3,1\n200,Feb,,4,2\n150,Mar,,,3\n", "Months",
    ),
    "a title and two header rows": ("Pump warranty\n\nMonth,Shipped,Returns,,\n" + triangle(",,Feb,Mar,Apr"), "Months"),
    "totals": (
        triangle("Month,Shipped,Feb,Mar,Apr,Total,Rate", cells=("100,2,3,1,6,6%", "200,,4,2,6,3%", "150,,,3,3,2%"))
        + "Total,450,2,7,6,15,3%\n",
        "Months",
    ),
    "totals with no label": (PLAIN + ",450,2,7,6\n", "Months"),
    "totals on top": (PLAIN.replace("Apr\n", "Apr\nGrand Total,450,2,7,6\n"), "Months"),
    "by age": (triangle("Month,Shipped,1,2,3", cells=AGE), "Months"),
    "by age with zeros": (triangle("Month,Shipped,1,2,3", cells=AGE_ZEROS), "Months"),
    "by age with words": (triangle("Lot,Units,Week 1,Week 2,Week 3", "A,B,C", AGE), "Weeks"),
    "months in service": (triangle("Batch,Produced,1 MIS,2 MIS,3 MIS", "A,B,C", AGE_ZEROS), "Months"),
    "ages from 0": (triangle("Month,Shipped,M0,M1,M2", cells=AGE), "Months"),
    "age bands": (triangle("Year,Shipped,0-1,1-2,2-3", "2021,2022,2023", AGE), "Years"),
    "the unit above the ages": (",,Months in service,,\n" + triangle("Lot,Shipped,1,2,3", "A,B,C", AGE), "Months"),
    "no unit anywhere": (triangle("Lot,Shipped,1,2,3", "A,B,C", AGE), "Periods"),
    "by age with totals": (
        triangle("Month,Shipped,1,2,3,Sum", cells=("100,2,3,1,6", "200,4,2,,6", "150,3,,,3")) + "Sum,450,9,5,1,15\n",
        "Months",
    ),
}  # fmt: skip


@pytest.mark.parametrize(("text", "unit"), FORMS.values(), ids=FORMS)
def test_forms_of_one_triangle(text, unit):
    assert rows(text) == EXPECTED
    assert reading(text).data.time_unit == unit


@pytest.mark.parametrize("make", FORMATS)
def test_a_workbook_with_dates_as_headers(make):
    months = [date(2024, month, 1) for month in range(1, 5)]
    table = [["Warranty returns"], ["Shipped on", "Units", *months[1:]]]
    table += [[months[0], 100, 2, 3, 1], [months[1], 200, None, 4, 2], [months[2], 150, None, None, 3]]
    assert rows(make(table)) == EXPECTED
    assert reading(make(table)).data.time_unit == "Months"


def test_an_empty_cell_inside_the_triangle_is_no_returns():
    expected = "2x 0..1; 2x 1..2; 3x 0..1; 98x 3+; 198x 2+; 147x 1+"
    assert rows(triangle("Month,Shipped,Feb,Mar,Apr", cells=("100,2,,", "200,,,2", "150,,,3"))) == expected
    assert rows(triangle("Month,Shipped,1,2,3", cells=("100,2,,", "200,,2,", "150,3,,"))) == expected


def test_a_month_with_no_lot_and_a_lot_too_new_for_returns():
    text = triangle("Month,Shipped,Feb,Mar,Apr", "Jan,Mar,Apr", ("100,2,3,1", "150,,,3", "70,,,"))
    assert rows(text) == "2x 0..1; 3x 1..2; 2..3; 3x 0..1; 94x 3+; 147x 1+; 70x 0+"


def test_each_product_is_a_group():
    text = "Product,Month,Shipped,Feb,Mar\nX,Jan,10,1,2\nX,Feb,20,,3\nY,Feb,30,,4\n"
    assert rows(text) == "0..1 @X; 2x 1..2 @X; 3x 0..1 @X; 4x 0..1 @Y; 7x 2+ @X; 17x 1+ @X; 26x 1+ @Y"


def test_ages_in_steps_of_three_months():
    assert rows("Month,Shipped,3,6\nJan,10,1,2\nApr,20,3,\n") == "0..3; 2x 3..6; 3x 0..3; 7x 6+; 17x 3+"


def test_lots_that_have_all_lived_through_the_table():
    assert (
        rows("Month,Shipped,1,2\nJan,10,1,2\nFeb,20,3,1\n") == "0..1; 2x 1..2; 3x 0..1; 1..2; 7x 2+; 16x 2+"
    )


def test_zeros_that_may_or_may_not_have_been_lived_through_are_asked_about():
    text = "Month,Shipped,1,2,3\nJan,10,1,0,2\nFeb,20,3,0,0\n"
    assert "--triangle age or --triangle age-as-filled" in refusal(text)
    assert rows(text, triangle="age").endswith("7x 3+; 17x 2+")
    assert rows(text, triangle="age-as-filled").endswith("7x 3+; 17x 3+")


def test_numbered_columns_that_fit_both_shapes_are_asked_about():
    text = triangle("Lot,Shipped,1,2,3", "A,B,C", ("10,1,0,0", "20,0,2,0", "30,0,0,0"))
    assert "--triangle calendar" in refusal(text)
    assert rows(text, triangle="calendar") == "0..1; 2x 0..1; 9x 3+; 18x 2+; 30x 1+"
    assert rows(text, triangle="age") == "0..1; 2x 1..2; 9x 3+; 18x 2+; 30x 1+"


def test_running_totals():
    text = triangle("Month,Shipped,1,2,3", cells=("100,2,5,6", "200,4,6,", "150,3,,"))
    assert "not as a running total" in notices(text)
    assert "--returns" in refusal("Cumulative returns\n" + text)
    assert rows(text, returns="cumulative") == EXPECTED
    assert "less than the running total" in refusal(PLAIN, returns="cumulative")
    assert "--returns" in refusal("Lot,Shipped,1,2,3,4,5,6\nA,99,1,2,2,3,5,8\nB,99,1,1,4,4,5,6\n")


def test_an_end_of_warranty_is_pointed_out():
    text = "Month,Shipped,Feb,Mar,Apr,May\nJan,99,4,3,,\nFeb,99,,5,4,\nMar,99,,,6,2\n"
    assert "No unit was returned after age 2" in notices(text)
    assert "No unit was returned" not in notices(PLAIN)


def test_lots_in_any_order_and_named_lots_that_share_a_month():
    assert (
        rows("Month,Shipped,Feb,Mar,Apr\nJan,9,1,0,0\nMar,8,,,0\nFeb,7,,0,0\n") == "0..1; 8x 3+; 8x 1+; 7x 2+"
    )
    assert rows("Lot,Shipped,Feb,Mar\nA,9,1,1\nB,8,1,1\nC,7,,1\n").endswith("7x 2+; 6x 2+; 6x 1+")


def test_named_lots_may_be_listed_newest_first():
    assert rows("Lot,Shipped,1,2\nB,9,1,\nA,8,1,1\n").endswith("8x 1+; 6x 2+")


def test_columns_can_be_named():
    unknown = triangle("Month,Cars,2024-02-01,2024-03-01,2024-04-01")
    assert "--shipped-column" in refusal(unknown)
    assert rows(unknown, shipped_column="Cars") == EXPECTED
    text = triangle("Lot,Out,first,second,third", "A,B,C", AGE)
    assert rows(text, shipped_column="Out") == EXPECTED


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PLAIN.replace("200", "5"), "fewer than the lot's returns"),
        (PLAIN.replace("200", ""), "needs the number of units shipped"),
        (PLAIN.replace(",4,", ",0.4,"), "whole number"),
        (PLAIN.replace("150,,,", "150,1,,"), "before the lot was shipped"),
        (PLAIN.replace("Jan", "Dec"), "before the table's first column"),
        (PLAIN.replace("Feb,200", "Fbe,200"), '"Fbe" is not a period'),
        (PLAIN.replace("Apr", "Arp"), '"Arp" hold returns'),
        (triangle("Month,Shipped,1,2,3+", cells=AGE), '"3+" hold returns'),
        (triangle("Month,Shipped,4,5,6", cells=AGE), "earlier returns are missing"),
        (triangle("Month,Shipped,1,2,", cells=AGE), "column 5 hold returns"),
        ("Month,Feb,Mar\nJan,2,3\nFeb,,4\n", "--shipped-column"),
    ],
)
def test_faults_are_named(text, words):
    assert words in refusal(text)


def test_numbered_columns_of_other_tables_make_no_triangle():
    assert rows("Hours,Status,Count,M1,M2\n10,F,2,5,6\n") == "2x 10"
    assert rows("Hours,Status,Volume,Jan,Feb\n10,F,2,5,6\n") == "10"
    assert rows("Site,Installed,Failure date\nProduction,2024-01-01,2024-03-01\n") == "60 @Production"
    assert rows("Group,Start,End\nSales,1,2\nSales,2,3\n") == "1..2 @Sales; 2..3 @Sales"
    assert '"n/a" needs a number' in refusal("time,event,n\nn/a,1,2\n150,0,3\n")
    assert rows("Jan,Feb\n10,20\n", time_column=[1, 2]) == "10 @Jan; 20 @Feb"


@pytest.mark.parametrize("by_age", [False, True])
@pytest.mark.parametrize("unused", ["", "0"])
@pytest.mark.parametrize("none", ["", "0"])
def test_random_triangles_are_read_right_or_asked_about(by_age, unused, none):
    random, read = np.random.default_rng(4), 0
    for _ in range(40):
        size, first = random.integers(2, 15), random.integers(12)
        returns = [random.poisson(random.choice([0.4, 3]), size - lot) for lot in range(size)]
        returns[0][-1] += 1  # an empty last column would be a period still to come
        names = [date(2000, (first + month) % 12 + 1, 1).strftime("%b") for month in range(size + 1)]
        lines = [["Month", "Shipped", *(map(str, range(1, size + 1)) if by_age else names[1:])]]
        for lot, counts in enumerate(returns):
            cells, padding = [str(count or none) for count in counts], [unused] * lot
            lines.append([names[lot], "500", *(cells + padding if by_age else padding + cells)])
        found = reading("\n".join(map(",".join, lines)))
        if not isinstance(found.error, AmbiguityError):
            read += 1
            data = found.require_data()
            failed = [(j, j + 1, n) for counts in returns for j, n in enumerate(counts) if n]
            suspended = [(len(counts), 0, 500 - counts.sum()) for counts in returns]
            assert list(zip(data.time, data.end, data.count, strict=True)) == failed + suspended
    assert read >= 34
