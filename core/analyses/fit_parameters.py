"""What are the fitted parameters, and does the model suit the data?"""

import math

from core.analyses.analysis import Analysis, Case, Result, as_kind
from core.analyses.settings import Settings
from core.base.number_format import capitalised
from core.base.table import Format, Table
from core.entries.fit_entry import FitCurve
from core.methods.parametric.shape import shape_meaning

_LIVES = {"B10 life": 10, "Median life": 50}


def _compute(case: Case, _: Settings) -> Result:
    entry = case.subject
    curve = as_kind(entry.curve, FitCurve)
    fit = curve.fit
    parameters = fit.parameters()
    modes = parameters["mode"] if "mode" in parameters else [""] * len(parameters)
    values = zip(*(parameters[name] for name in ("parameter", "estimate", "lower", "upper")), strict=True)
    rows = [[mode, capitalised(name), *row, ""] for mode, (name, *row) in zip(modes, values, strict=True)]
    lives = {name: fit.life(percent) for name, percent in _LIVES.items()} | {"Mean life": fit.mean_life()}
    for name, found in lives.items():
        life, lower, upper = float(found.life), float(found.lower), float(found.upper)
        beyond = fit.last_time < (lower if math.isnan(life) else life)
        rows.append(["all" * ("mode" in parameters), name, life, lower, upper, "extrapolated" * beyond])
    formats = {
        "mode": Format(title="Failure mode"),
        "estimate": Format("digits"),
        "lower": Format("digits", "Lower limit"),
        "upper": Format("digits", "Upper limit"),
    }
    table = Table.from_rows(["mode", "parameter", "estimate", "lower", "upper", "note"], rows, (), formats)
    sentences = [f"{entry.title}.", shape_meaning(fit), curve.model_check.text]
    method = "Weibayes" if curve.fitter.shape is not None else "Maximum likelihood"
    return Result(
        table.without_empty_columns(),
        " ".join(filter(None, sentences)),
        source=f"{method}, with {fit.describe_limits()}. Data: {entry.data_used}.",
    )


FIT_PARAMETERS = Analysis(
    key="probability-plot",
    title="Probability plot and parameters",
    settings=Settings,
    compute=_compute,
    kinds=("fit",),
)
