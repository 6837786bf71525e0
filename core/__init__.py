"""The headless core of NPI Workbench. Only the names listed here are public."""

from core.api import ReadingNotice, best_fixes, estimate, next_failure, npi_bounds, rank_fixes, read_data
from core.base.errors import InputError
from core.base.table import Table
from core.data.life_data import LifeData
from core.data.risk_matrix import RiskMatrix
from core.entries.life import life_at
from core.methods.classical.estimator import Estimator
from core.methods.classical.result import Estimate, EstimateValues
from core.methods.next_unit import Scenario
from core.methods.npi.band import Band, Bounds
from core.methods.npi.fixes import Fixes
from core.version import __version__

__all__ = [
    "Band",
    "Bounds",
    "Estimate",
    "EstimateValues",
    "Estimator",
    "Fixes",
    "InputError",
    "LifeData",
    "ReadingNotice",
    "RiskMatrix",
    "Scenario",
    "Table",
    "__version__",
    "best_fixes",
    "estimate",
    "life_at",
    "next_failure",
    "npi_bounds",
    "rank_fixes",
    "read_data",
]
