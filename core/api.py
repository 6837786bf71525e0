"""The functions that `core` exports. They accept life data, a DataFrame or a file's path."""

import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from core.base.table import Table
from core.data.life_data import LifeData
from core.data.risk_matrix import RiskMatrix, Study, checked_study
from core.data.sample import Sample, select
from core.methods.classical.estimation import estimate_from
from core.methods.classical.estimator import Estimator
from core.methods.classical.result import Estimate
from core.methods.next_unit import Scenario
from core.methods.npi.band import Band
from core.methods.npi.bounds import scenario_band
from core.methods.npi.fixes import Fixes, best_fixes_for, fixes_table
from core.methods.npi.next_failure import next_failure_table
from core.reading.keywords import options_from_keywords
from core.reading.reader import grid_from_bytes, grid_from_frame, interpret, read_bytes


class ReadingNotice(UserWarning):
    """Something the reader assumed or left out."""


def read_data(source: Any, **options: Any) -> LifeData:
    """Life data from a file's path or a pandas DataFrame.

    The options are the command's import flags as keywords, such as `time_column="Survival", failed=0`.
    Raises `InputError` rather than guess, and warns with a `ReadingNotice` of anything it assumed.
    """
    settings = options_from_keywords(options)
    if isinstance(source, str | os.PathLike):
        grid = grid_from_bytes(read_bytes(Path(source)), settings)
    elif hasattr(source, "iloc") and hasattr(source, "columns"):
        grid = grid_from_frame(source)
    else:
        raise TypeError("Give a path or a DataFrame. For arrays, use LifeData.from_arrays.")
    reading = interpret(grid, settings)
    data = reading.require_data()
    for notice in reading.notices:
        warnings.warn(notice, ReadingNotice, stacklevel=2)
    return data


def _life_data(data: Any) -> LifeData:
    return data if isinstance(data, LifeData) else read_data(data)


def _study(data: Any, matrix: RiskMatrix | None) -> Study:
    return checked_study(_life_data(data), matrix or RiskMatrix())


def npi_bounds(data: Any, scenario: Scenario | None = None, matrix: RiskMatrix | None = None) -> Band:
    """NPI lower and upper reliability of the next unit (Coolen-Maturi and Coolen, 2014).

    By default every mode can occur in every group. Failures come just before suspensions at the same time.
    """
    return scenario_band(_study(data, matrix), scenario or Scenario())


def estimate(data: Any, estimator: Estimator | None = None, matrix: RiskMatrix | None = None) -> Estimate:
    """A classical estimate of reliability: by default Kaplan-Meier, or Turnbull where the data need it.

    The matrix serves only to merge and declare modes.
    """
    estimator = estimator or Estimator()
    if matrix is None and not estimator.groups and estimator.mode is None:
        return estimate_from(Sample(_life_data(data)), estimator)
    return estimate_from(select(_study(data, matrix), estimator.groups, estimator.mode), estimator)


def next_failure(data: Any, scenario: Scenario | None = None, matrix: RiskMatrix | None = None) -> Table:
    """mode, lower, upper: the probability that each mode ends the next unit."""
    return next_failure_table(_study(data, matrix), scenario or Scenario())


def rank_fixes(
    data: Any, scenario: Scenario | None = None, matrix: RiskMatrix | None = None, *, at: float
) -> Table:
    """mode, lower, upper: reliability at the time `at` with that mode removed, best lower bound first."""
    return fixes_table(_study(data, matrix), scenario or Scenario(), at)


def best_fixes(
    data: Any,
    scenario: Scenario | None = None,
    matrix: RiskMatrix | None = None,
    *,
    at: float,
    costs: Mapping[str, float],
    budget: float,
) -> Fixes:
    """The modes to design out that raise the lower bound at `at` most, exactly, within the budget."""
    return best_fixes_for(_study(data, matrix), scenario or Scenario(), at, costs, budget)
