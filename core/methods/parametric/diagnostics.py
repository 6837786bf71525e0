"""Checks of a fit: what its shape means, which distribution suits best, and how it follows the data."""

from core.methods.parametric.departure import departures
from core.methods.parametric.probability_plot import plot_points
from core.methods.parametric.ranking import rank_distributions
from core.methods.parametric.shape import shape_meaning

__all__ = ["departures", "plot_points", "rank_distributions", "shape_meaning"]
