"""What a command of `npi` consists of."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import NamedTuple

from core.base.table import Table
from core.data.life_data import LifeData


class Command(NamedTuple):
    """`run` returns the table to print; its notes are the notices."""

    name: str
    purpose: str
    add_options: Callable[[ArgumentParser], None]
    run: Callable[[LifeData, Namespace], Table]
    needs_file: bool = True
