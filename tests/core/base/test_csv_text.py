import numpy as np
import pytest
from hypothesis import given

from core.base.csv_text import SEMICOLONS
from core.base.safe_write import csv_bytes
from core.base.table import Table
from core.project.export_tables import data_table
from tests.core.project.strategies import life_data_values
from tests.core.reading.rows import reading


def with_semicolons(table):
    return b"".join(csv_bytes(table, SEMICOLONS))


def test_only_numbers_get_decimal_commas():
    table = Table({"t (1.5 h)": [0.5, 1.125, np.nan], "mode": ["v1.2", "a;b", "1,125"]})
    assert with_semicolons(table) == b't (1.5 h);mode\n0,5;v1.2\n1,1250;"a;b"\n;1,125\n'


def test_a_table_of_numbers_only_is_written_alike():
    table = Table({"a": np.array([-12.125, 1234.125, 1.125e-7]), "b": np.array([0.125, 2.0, 999.001])})
    assert with_semicolons(table) == b"a;b\n-12,1250;0,125\n1234,125;2\n1,125e-07;999,0010\n"


@given(life_data_values(min_size=1))
def test_data_with_semicolons_read_back_unchanged(data):
    assert reading(with_semicolons(data_table(data))).require_data() == data


@pytest.mark.parametrize(
    "text",
    [
        "time,status\n1.125,F\n12.375,S\n",
        "time,status\n1.125,F\n1125,S\n",
        "start,end\n1.125,2.375\n3,4.625\n",
        'time,mode,group\n1.5,"leak, slow",1.5\n2.5,"a;b",2.5\n',
    ],
)
def test_three_decimals_and_punctuated_names_read_back_without_a_question(text):
    data = reading(text).require_data()
    assert reading(with_semicolons(data_table(data))).require_data() == data
