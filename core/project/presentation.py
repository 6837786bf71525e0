"""How a project's plots, figures and report look. None of this changes a number."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal, NewType

from core.base.errors import InputError

LegendPlace = Literal["below", "right", "inside", "none"]
FIGURE_RANGES = {"width_mm": (30, 1000), "height_mm": (30, 1000), "dpi": (50, 2400), "font_size": (4, 36)}
LongText = NewType("LongText", str)  # kept as typed, where a name would be tidied into one line


@dataclass(frozen=True)
class View:
    unreliability: bool = False
    log_time: bool = False
    suspension_marks: bool = True
    limits: bool = True


@dataclass(frozen=True)
class Bookmark:
    """The view in front and the selected entry when the project was saved."""

    view: str = ""
    entry: int = 0


@dataclass(frozen=True)
class FigureSettings:
    """Empty texts and None limits follow the plot."""

    width_mm: float = 170.0
    height_mm: float = 105.0
    inches: bool = False
    dpi: int = 300
    font_size: float = 9.0
    title: str = ""
    x_label: str = ""
    y_label: str = ""
    x_min: float | None = None
    x_max: float | None = None
    y_min: float | None = None
    y_max: float | None = None
    legend: LegendPlace = "below"
    greyscale: bool = False
    at_risk_table: bool = False
    note: bool = True

    def __post_init__(self) -> None:
        for name, (low, high) in FIGURE_RANGES.items():
            if not low <= getattr(self, name) <= high:
                words = name.replace("_mm", " in mm").replace("_", " ")
                raise InputError(f"The figure's {words} must be from {low} to {high}.")

    def with_texts_of(self, other: FigureSettings) -> FigureSettings:
        """This size and style, with the other's title, labels and ranges, which belong to one plot."""
        names = ("title", "x_label", "y_label", "x_min", "x_max", "y_min", "y_max")
        return replace(self, **{name: getattr(other, name) for name in names})


@dataclass(frozen=True)
class ReportSettings:
    """`logo` is a PNG image in base64. `sections` are the keys of the sections to include; None takes the usual."""

    title: str = ""
    product: str = ""
    author: str = ""
    notes: LongText = LongText("")
    logo: LongText = LongText("")
    sections: tuple[str, ...] | None = None
