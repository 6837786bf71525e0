"""Plans that need a fit: fleet forecasts, the age of replacement, and tests with a known shape."""

from core.methods.parametric.forecast import FitForecast, fit_forecast
from core.methods.parametric.replacement_age import Replacement, replacement
from core.methods.parametric.weibayes import weibayes_plan

__all__ = ["FitForecast", "Replacement", "fit_forecast", "replacement", "weibayes_plan"]
