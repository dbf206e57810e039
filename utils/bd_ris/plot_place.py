# SPDX-License-Identifier: GPL-2.0-or-later
"""Draws what the place does to a run: where the errors are, and which paths the waves take."""

import json
import math
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, LogNorm, Normalize

from .drawing import COLOURS, GREY, PAGE_INCHES, RED, Plot, label_plainly, new_figure, plain
from .metrics import GOOD_SHARE
from .runs import Array, Run
from .site_plan import draw_buildings, draw_sites, site_plan

MOST_CELLS = 40  # along the longer side
BURSTS_PER_CELL = 20
MOST_SURFACES = 4  # whose paths are drawn


def error_map(run: Run) -> Plot | None:
    """The RMS error, bound and bias in square cells of the floor, on one scale of colour."""
    p = run.positions
    placed = np.isfinite(p["true_x"] + p["true_y"])
    fixed = placed & np.isfinite(p["error"])
    if not (p["error"][fixed] > 0).any():
        return None
    edges = cell_edges(p["true_x"][placed], p["true_y"][placed])

    def total(rows: Array, weights: Array | None = None) -> Array:
        x, y = p["true_x"][rows], p["true_y"][rows]
        return np.asarray(np.histogram2d(x, y, edges, weights=weights)[0].T)

    def rms_cm(values: Array) -> Array:
        rows = fixed & np.isfinite(values)
        counts = total(rows)
        squares = total(rows, values[rows] ** 2)
        return np.asarray(100 * np.sqrt(squares / np.where(counts, counts, np.nan)))

    maps = {"RMS error": rms_cm(p["error"]), "RMS bound": rms_cm(p["peb"])}
    maps["RMS bias"] = rms_cm(p["bias"])
    maps = {title: cells for title, cells in maps.items() if (cells > 0).any()}
    values = np.concatenate([cells[cells > 0] for cells in maps.values()])
    scale = LogNorm(np.clip(values.min(), values.max() / 1e4, values.max() / 2), values.max())
    bursts, fixes = total(placed), total(fixed)
    rows, columns = np.nonzero((fixes > 0) & (fixes < GOOD_SHARE * bursts))
    side = edges[0][1] - edges[0][0]

    figure = new_figure(PAGE_INCHES, 2.9)
    panels = figure.subplots(1, len(maps), squeeze=False)[0]
    plan = site_plan(run)
    for axes, (title, cells) in zip(panels, maps.items(), strict=True):
        draw_buildings(axes, plan)
        mesh = axes.pcolormesh(*edges, np.maximum(cells, scale.vmin), norm=scale, rasterized=True)
        unfixed = np.where((bursts > 0) & (fixes == 0), 1, np.nan)
        axes.pcolormesh(
            *edges, unfixed, cmap=ListedColormap([RED]), vmin=0, vmax=1, rasterized=True
        )
        x, y = edges[0][columns] + side / 2, edges[1][rows] + side / 2
        axes.plot(x, y, ".", c=RED, ms=2.5, mew=0)
        draw_sites(axes, [site for site in run.sites if site["kind"] == "surface"])
        axes.use_sticky_edges = False
        axes.set(title=title, xlabel="x (m)")
        axes.set_aspect("equal", adjustable="datalim")
    panels[0].set_ylabel("y (m)")
    label_plainly(figure.colorbar(mesh, ax=panels, label="cm", pad=0.01).ax.yaxis)
    caption = (
        f"Over the fixes in cells of {side:.3g} m, by true position. A red cell had bursts and no "
        f"fix; a red dot marks one in which under {GOOD_SHARE:.0%} of the bursts gave a fix."
    )
    if "RMS bias" in maps:
        caption += " The bound is the part of the noise, and the bias that of the other paths."
    return Plot("error-map", "Map of the error", caption, figure)


def cell_edges(x: Array, y: Array) -> list[Array]:
    """The finest square grid whose occupied cells hold enough bursts, on average, for an RMS."""
    span = max(np.ptp(x), np.ptp(y), 1.0)
    for cells in MOST_CELLS, MOST_CELLS // 2, MOST_CELLS // 4:
        side = span / cells
        edges = [
            v.min() + side * (np.arange(int(np.ptp(v) / side + 0.5) + 2) - 0.5) for v in (x, y)
        ]
        if x.size >= BURSTS_PER_CELL * np.count_nonzero(np.histogram2d(x, y, edges)[0]):
            break
    return edges


def strongest_paths(run: Run) -> Plot | None:
    """The paths of one burst from above, and their gains against their delays."""
    if not run.paths:
        return None
    p, row = run.positions, run.path_row
    loudest = sorted(run.paths, key=lambda path: (path["link"] != "target", -path["gain_db"]))
    surfaces = list(dict.fromkeys(path["surface"] for path in loudest))
    paths = [path for path in loudest if path["surface"] in surfaces[:MOST_SURFACES]][::-1]
    figure = new_figure(PAGE_INCHES, 3.5)
    above, profile = figure.subplots(1, 2, gridspec_kw={"width_ratios": (3, 2)})
    plan = site_plan(run)
    stub = (1 + np.ptp(plan.bounds, axis=0).max()) / 5
    gains = np.array([path["gain_db"] for path in paths])
    lines = LineCollection(
        [_course(path, run.sites, stub) for path in paths],
        array=gains,
        cmap="viridis_r",
        norm=Normalize(min(gains.min(), gains.max() - 10), gains.max()),
        linestyles=["-" if path["link"] == "target" else "--" for path in paths],
        linewidths=1.1,
    )
    keys = draw_buildings(above, plan)
    above.add_collection(lines)
    draw_sites(above, run.sites)
    above.plot(p["true_x"][row], p["true_y"][row], "o", c=RED, ms=4, label="target", zorder=5)
    above.plot([], [], "--", c=GREY, label="to the station")
    above.autoscale_view()
    above.set(xlabel="x (m)", ylabel="y (m)")
    above.set_aspect("equal", adjustable="datalim")
    keys = above.get_legend_handles_labels()[0] + keys
    above.legend(handles=keys, loc="lower center", bbox_to_anchor=(0.5, 1), ncol=3)
    figure.colorbar(lines, ax=above, label="Gain (dB)", pad=0.01)
    _profile(profile, [path for path in paths if path["link"] == "target"])

    caption = (
        f"Target {plain(run.targets[int(p['target'][row])])} at {p['time'][row]:.6g} s, which has "
        "the median error of the bursts whose paths were logged. On the right, a filled marker is "
        "a line of sight. From above, a bounce off the ground hides under the straight line."
    )
    if not all(path["points"] for path in paths):
        caption += " A path whose bounces are not known is a short line in its direction."
    if len(surfaces) > MOST_SURFACES:
        caption += f" Of {len(surfaces)} surfaces, the {MOST_SURFACES} strongest are drawn."
    return Plot("paths", "Strongest paths", caption, figure)


def _course(path: dict[str, Any], sites: list[dict[str, Any]], stub: float) -> Array:
    if path["points"]:
        return np.array(json.loads(path["points"]), dtype=float)[:, :2]
    for site in sites:
        if (site["kind"], site["number"]) == ("surface", path["surface"]):
            way = [math.cos(path["azimuth_rad"]), math.sin(path["azimuth_rad"])]
            return np.asarray([site["x_m"], site["y_m"]] + np.outer([0, stub], way))
    return np.empty((0, 2))


def _profile(axes: Any, paths: list[dict[str, Any]]) -> None:
    axes.set(xlabel="Delay from the target (ns)", ylabel="Gain (dB)")
    if not paths:
        return
    floor = min(path["gain_db"] for path in paths) - 5
    for surface, colour in zip(sorted({path["surface"] for path in paths}), COLOURS, strict=False):
        own = [(1e9 * q["delay_s"], q["gain_db"], q) for q in paths if q["surface"] == surface]
        for delay, gain, path in own:
            face = colour if path["line_of_sight"] else "white"
            axes.plot([delay] * 2, [floor, gain], "o-", c=colour, mfc=face, ms=4, markevery=[1])
        axes.plot([], [], c=colour, label=f"surface {surface}")
    axes.set_ylim(bottom=floor)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=2)
