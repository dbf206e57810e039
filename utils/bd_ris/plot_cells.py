# SPDX-License-Identifier: GPL-2.0-or-later
"""Draws a network of several stations: who serves where, the hand-overs, and the coverage."""

from typing import Any

import matplotlib
import numpy as np
from matplotlib.ticker import PercentFormatter

from .drawing import PAGE_INCHES, Plot, new_figure
from .plot_place import cell_edges
from .plot_scene import AWAY, MOST_POINTS
from .runs import Array, Columns, Run
from .site_plan import draw_buildings, draw_sites, site_plan

MOST_LABELS = 30  # stations that are numbered


def hand_overs(p: Columns) -> Array:
    """The rows of the bursts that are a target's first in a new cell, without a break before."""
    order = np.argsort(p["target"], kind="stable")
    same = np.diff(p["target"][order]) == 0
    gaps = np.diff(p["time"][order])
    usual = np.median(gaps[same]) if same.any() else 0
    moved = same & (np.diff(p["station"][order]) != 0) & (gaps <= AWAY * usual)
    return np.sort(order[1:][moved])


def cells(run: Run) -> Plot | None:
    """The serving station along each path, with the hand-overs, and the share of fixes."""
    p = run.positions
    stations = [site for site in run.sites if site["kind"] == "base-station"]
    placed = np.flatnonzero(np.isfinite(p["true_x"] + p["true_y"]))
    if len(stations) < 2 or not placed.size:
        return None
    figure = new_figure(PAGE_INCHES, 3.7)
    serving, coverage = figure.subplots(1, 2)
    palette = matplotlib.colormaps["tab10"]

    shown = np.random.default_rng(0).permutation(placed)[:MOST_POINTS]
    colours = palette(p["station"][shown].astype(int) % palette.N)
    serving.scatter(p["true_x"][shown], p["true_y"][shown], 3, colours, lw=0, rasterized=True)
    moves = hand_overs(p)
    serving.plot(p["true_x"][moves], p["true_y"][moves], "kx", ms=3, mew=0.6, label="hand-over")
    draw_sites(serving, run.sites)
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0}
    for site in stations if len(stations) <= MOST_LABELS else []:
        look = {"xytext": (5, 4), "textcoords": "offset points", "bbox": box, "zorder": 5}
        serving.annotate(str(site["number"]), (site["x_m"], site["y_m"]), **look)
    serving.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=3, columnspacing=1)

    side = _draw_coverage(coverage, p, placed)
    plan = site_plan(run)
    for axes in serving, coverage:
        draw_buildings(axes, plan)
        axes.set(xlabel="x (m)", ylabel="y (m)")
        axes.set_aspect("equal", adjustable="datalim")
    first = np.isfinite(p["error"][moves]).sum()
    caption = (
        f"On the left, each true position has the colour of the station that served it. There were "
        f"{moves.size:,} hand-overs, and the first burst in the new cell gave a fix in {first:,}. "
        f"On the right is the share of bursts with a fix, in squares of {side:.3g} m."
    )
    return Plot("cells", "Cells, hand-overs and coverage", caption, figure)


def _draw_coverage(axes: Any, p: Columns, rows: Array) -> float:
    """Returns the side of a square, in m."""
    x, y = p["true_x"][rows], p["true_y"][rows]
    edges = cell_edges(x, y)
    bursts = np.histogram2d(x, y, edges)[0].T
    fixes = np.histogram2d(x, y, edges, weights=np.isfinite(p["error"][rows]))[0].T
    shares = fixes / np.where(bursts, bursts, np.nan)
    mesh = axes.pcolormesh(*edges, shares, vmin=0, vmax=1, rasterized=True)
    axes.use_sticky_edges = False
    axes.set_title("Bursts with a fix")
    axes.figure.colorbar(mesh, ax=axes, format=PercentFormatter(1), pad=0.01)
    return float(edges[0][1] - edges[0][0])
