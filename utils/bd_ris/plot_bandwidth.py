# SPDX-License-Identifier: GPL-2.0-or-later
"""Draws the distribution of the position error in a database: a panel for each scene and
propagation, and a curve for each bandwidth. A burst without a fix counts as an infinite error."""

import argparse
import json
from pathlib import Path
from typing import Any

import numpy as np

from bd_ris import database
from bd_ris.drawing import BLUE, GREEN, GREY, ORANGE, PAGE_INCHES, RED, Plot, new_figure, render
from bd_ris.launch import Error

Panels = dict[str, dict[float, list[float]]]

REQUIREMENTS_M = (0.2, 1)  # Those of 3GPP for industrial and for commercial positioning.


def read(path: Path) -> Panels:
    """The errors of all complete runs, by place and bandwidth."""
    panels: Panels = {}
    with database.reading(path) as db:
        for run in database.records(db, "SELECT run_id, settings FROM runs WHERE finished"):
            settings = json.loads(run["settings"])
            scene = Path(settings.get("scene") or "default")
            name = scene.parent.name if scene.stem == "scene" else scene.stem
            curves = panels.setdefault(f"{name}, {settings.get('propagation', 'free-space')}", {})
            errors = db.execute(
                "SELECT coalesce(error_m, 9e999) FROM position_estimates WHERE run_id = ?",
                (run["run_id"],),
            )
            curves.setdefault(float(settings.get("bandwidth", 0)), []).extend(e for (e,) in errors)
    if not panels:
        raise Error(f"'{path}' has no complete run")
    return panels


def draw(panels: Panels) -> Any:
    figure = new_figure(PAGE_INCHES, 3.2)
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    bands = sorted({band for curves in panels.values() for band in curves})
    levels = np.geomspace(1e-3, 3, 200)
    handles = {}
    for axes, (title, curves) in zip(row, panels.items(), strict=True):
        for band, errors in curves.items():
            shares = np.searchsorted(np.sort(errors), levels, side="right") / max(1, len(errors))
            colour = (ORANGE, GREEN, BLUE, RED)[bands.index(band) % 4]
            (handles[band],) = axes.plot(levels, shares, color=colour)
        for limit in REQUIREMENTS_M:
            line = axes.axvline(limit, color=GREY, linestyle="--", linewidth=1)
        axes.set(xscale="log", xlim=(levels[0], levels[-1]), ylim=(0, 1.01))
        axes.set(title=title.replace("$", r"\$"), xlabel="Position error (m)")
    row[0].set_ylabel("Share of all bursts")
    labels = [f"{band / 1e6:g} MHz" if band else "One narrow band" for band in bands]
    # Matplotlib 3.6 makes no room for a figure's legend by itself.
    figure.get_layout_engine().set(rect=(0, 0.1, 1, 0.9))
    figure.legend(
        [*(handles[band] for band in bands), line],
        [*labels, "3GPP's 0.2 m and 1 m"],
        loc="lower center",
        ncol=len(bands) + 1,
    )
    return figure


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="plot-bandwidth", description=__doc__)
    parser.add_argument("db", type=Path, metavar="FILE.db")
    parser.add_argument("output", type=Path, metavar="FILE.png", help="or FILE.pdf")
    options = parser.parse_args(arguments)
    if options.output.suffix not in (".png", ".pdf"):
        raise Error(f"{options.output}: the name must end in .png or .pdf")
    plot = Plot(options.output.stem, "", "", draw(read(options.db)))
    options.output.write_bytes(render(plot, options.output.suffix[1:]))
    return 0
