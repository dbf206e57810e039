# SPDX-License-Identifier: GPL-2.0-or-later
"""Draws one run from above."""

import math
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.patches import Ellipse

from .drawing import BLUE, GREEN, PAGE_INCHES, PINK, RED, SKY, Plot, new_figure, plain
from .metrics import principal_axes
from .runs import Array, Columns, Run
from .site_plan import draw_buildings, draw_sites, draw_views, site_plan

MOST_POINTS = 20000
WORST_FIXES = 200
ELLIPSES = 24
CLOSE_UP_BURSTS = 10
AWAY = 10  # times its usual interval between bursts, for a target to have left and returned
RADIUS_95 = math.sqrt(-2 * math.log(0.05))  # in standard deviations, in two dimensions


def scene(run: Run) -> Plot:
    """True paths and fixes with error ellipses, whole and close up."""
    p = run.positions
    fixes = np.flatnonzero(np.isfinite(p["error"]))
    bounded = fixes[np.isfinite((p["crb_x"] + p["crb_y"] + p["crb_xy"])[fixes])]
    figure = new_figure(PAGE_INCHES, 3.7)
    axes = figure.subplots(1, 2 if bounded.size else 1, squeeze=False)[0]
    whole = axes[0]

    step = max(1, math.ceil(p["time"].size / MOST_POINTS))
    by_target = np.argsort(p["target"], kind="stable")
    tracks = np.split(by_target, np.flatnonzero(np.diff(p["target"][by_target])) + 1)
    thinned = [np.append(track[::step], track[-1]) for track in tracks]
    lines = [_true_path(p, rows) for rows in thinned]
    ink = 1 if step == 1 else 0.5  # long runs cover the floor
    whole.add_collection(
        LineCollection(lines, colors="k", lw=0.4 * ink, alpha=ink, label="true path")
    )
    worst = fixes[np.argsort(p["error"][fixes])[-WORST_FIXES:]]
    shown = np.union1d(np.intersect1d(np.concatenate(thinned), fixes), worst)
    dots = {"ls": "", "mew": 0, "rasterized": True}
    whole.plot(p["x"][shown], p["y"][shown], ".", ms=3, c=SKY, zorder=1, label="fix", **dots)
    misses = _spread(np.flatnonzero(~np.isfinite(p["error"])), MOST_POINTS // 10)
    if misses.size:
        whole.plot(
            p["true_x"][misses], p["true_y"][misses], ".", ms=4, c=RED, label="no fix", **dots
        )
    plan = site_plan(run)
    keys = draw_buildings(whole, plan) + draw_views(whole, plan)
    draw_sites(whole, run.sites)
    whole.autoscale_view()

    caption = "Seen from above."
    if plan.views:
        caption += " Each surface tints the floor before it"
        caption += ", up to the buildings that are as high as it." if plan.shadowed else "."
    if step > 1:
        caption += f" One burst in {step} is drawn, and the {worst.size} worst fixes."
    if bounded.size:
        typical = 2 * RADIUS_95 * math.sqrt(np.median(p["crb_x"][bounded] + p["crb_y"][bounded]))
        room = max(whole.dataLim.width, whole.dataLim.height) / 14
        zoom = _round_down(room / typical) if 0 < typical < room else 1
        rows = _spread(by_target[np.isin(by_target, bounded)], ELLIPSES)
        _ellipses(
            whole, p, rows, zoom, f"95% bound, enlarged {zoom:g} times" if zoom > 1 else "95% bound"
        )
        _close_up(axes[1], run, bounded[bounded.size // 2])
        caption += (
            " An ellipse is centred on the true position, and would hold 95% of the fixes of an"
            " estimator that met the Cramér-Rao bound. The close-up is halfway through the fixes."
        )
    for panel in axes:
        panel.set(xlabel="x (m)", ylabel="y (m)")
        panel.set_aspect("equal", adjustable="datalim")
    keys = whole.get_legend_handles_labels()[0] + keys
    look = {"ncol": 3, "columnspacing": 1, "handlelength": 1.2}
    whole.legend(handles=keys, loc="lower center", bbox_to_anchor=(0.5, 1), **look)
    return Plot("scene", "Scene", caption, figure)


def _true_path(p: Columns, rows: Array) -> Array:
    """The points of one target, with a break wherever it was away."""
    points = np.column_stack((p["true_x"][rows], p["true_y"][rows]))
    gaps = np.diff(p["time"][rows])
    away = np.flatnonzero(gaps > AWAY * np.median(gaps))
    return np.insert(points, away + 1, np.nan, axis=0) if np.median(gaps) > 0 else points


def _spread(rows: Array, most: int) -> Array:
    return rows[np.linspace(0, rows.size - 1, min(most, rows.size)).astype(int)]


def _round_down(value: float) -> float:
    decade = 10.0 ** math.floor(math.log10(value))
    return max(step * decade for step in (0.5, 1, 2, 5) if step * decade <= value)


def _ellipses(axes: Any, p: Columns, rows: Array, zoom: float, label: str) -> None:
    major, minor, direction = principal_axes(p["crb_x"][rows], p["crb_y"][rows], p["crb_xy"][rows])
    for i, row in enumerate(rows):
        width, height = 2 * RADIUS_95 * zoom * np.sqrt([major[i], minor[i]])
        centre = (p["true_x"][row], p["true_y"][row])
        ellipse = Ellipse(centre, width, height, angle=math.degrees(direction[i]), zorder=3)
        ellipse.set(fill=False, edgecolor=GREEN, linewidth=0.9, label=label if i == 0 else None)
        # One huge ellipse must not shrink the scene, so only those at true scale set the limits.
        (axes.add_patch if zoom == 1 else axes.add_artist)(ellipse)


def _close_up(axes: Any, run: Run, first: int) -> None:
    p = run.positions
    rows = np.flatnonzero(p["target"] == p["target"][first])
    rows = rows[rows >= first][:CLOSE_UP_BURSTS]
    axes.plot(p["true_x"][rows], p["true_y"][rows], "+-", c="black", lw=0.5, ms=4)
    axes.plot([p["true_x"][rows], p["x"][rows]], [p["true_y"][rows], p["y"][rows]], c=BLUE, lw=0.5)
    axes.plot(p["x"][rows], p["y"][rows], ".", c=BLUE, label="fix")
    if np.isfinite(p["track_x"][rows]).any():
        axes.plot(p["track_x"][rows], p["track_y"][rows], "D", c=PINK, ms=2.5, label="track")
        axes.legend()
    bounded = np.isfinite((p["crb_x"] + p["crb_y"] + p["crb_xy"])[rows])
    _ellipses(axes, p, rows[bounded], 1, "")
    name = plain(run.targets[int(p["target"][first])], 16)
    axes.set_title(f"Target {name} from {p['time'][first]:.6g} s, to scale")
    axes.locator_params(nbins=5)
