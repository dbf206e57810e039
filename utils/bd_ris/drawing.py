# SPDX-License-Identifier: GPL-2.0-or-later
"""The look that all figures share, and their two outputs."""

import io
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
SKY, PINK, GREY = "#56b4e9", "#cc79a7", "#666666"
COLOURS = (BLUE, RED, GREEN, ORANGE, PINK, SKY, GREY, "black")

COLUMN_INCHES, PAGE_INCHES = 3.5, 7.16  # of a two-column journal


@dataclass
class Plot:
    """A figure and what a reader must know about it."""

    name: str
    title: str
    caption: str
    figure: Any

    def save(self, path: str | Path) -> None:
        """Writes the figure in the format that the name ends in, such as .pdf, .png or .svg."""
        Path(path).write_bytes(render(self, Path(path).suffix[1:].lower()))

    def _repr_png_(self) -> bytes:
        """What a notebook shows."""
        return render(self, "png")


def new_figure(width: float, height: float) -> Any:
    """An empty figure, in inches, whatever the user's matplotlibrc says."""
    _set_style()
    return Figure(figsize=(width, height), layout="constrained")


def _set_style() -> None:
    matplotlib.rcdefaults()
    matplotlib.rcParams.update(
        {
            "font.size": 8,
            "axes.titlesize": 8,
            "legend.fontsize": 7,
            "legend.frameon": False,
            "axes.grid": True,
            "axes.axisbelow": True,
            "axes.formatter.useoffset": False,
            "grid.color": "#e8e8e8",
            "lines.linewidth": 1.1,
            "pdf.fonttype": 42,  # publishers refuse the default, Type 3
        }
    )


def label_plainly(axis: Any) -> None:
    """Labels a logarithmic axis 0.2, 0.5, 1 rather than with powers of ten."""
    low, high = axis.get_view_interval()
    if axis.get_scale() == "log":
        if high < 2 * low:
            (axis.axes.set_xlim if axis.axis_name == "x" else axis.axes.set_ylim)(
                low / 1.5, high * 1.5
            )
        steps = (1,) if high > 300 * low else (1, 2, 5) if high > 5 * low else (1, 1.5, 2, 3, 5, 7)
        axis.set_major_locator(LogLocator(subs=steps, numticks=9))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())


def plain(text: object, most: int = 48) -> str:
    """A user's text, shortened and kept from being read as a formula."""
    line = "".join(c if c.isprintable() else "?" for c in str(text))
    if len(line) > most:
        line = line[: most // 2] + "…" + line[1 - most // 2 :]
    return line.replace("$", r"\$")


def render(plot: Plot, kind: str) -> bytes:
    """The figure in a format such as "png" or "pdf"."""
    data = io.BytesIO()
    with warnings.catch_warnings(), matplotlib.rc_context():
        _set_style()
        warnings.filterwarnings("ignore", "Glyph .* missing")
        plot.figure.savefig(data, format=kind, dpi=220 if kind == "png" else 600)
    return data.getvalue()
