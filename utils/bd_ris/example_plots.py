# SPDX-License-Identifier: GPL-2.0-or-later
"""Draws the CSV files of bd-ris-isac and bd-ris-coverage."""

import argparse
import sys
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import NullFormatter, ScalarFormatter

ISAC_CURVES = {
    "connected": ("fully connected", "o-"),
    "diagonal": ("diagonal", "s-"),
    "genie": ("fully connected, aimed by a genie", "x--"),
}


def groups(text: str) -> list[list[float]]:
    """The numbers of '1,2:3,4', by group."""
    return [[float(word) for word in group.split(",")] for group in text.split(":") if group]


def draw_isac(rows: Any) -> Figure:
    """Throughput against position error, with the sensing share beside each point."""
    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    axes = figure.subplots()
    for name, (label, style) in ISAC_CURVES.items():
        curve = rows[rows["surfaces"] == name]
        axes.plot(100 * curve["rmse_m"], curve["throughput_mbps"], style, label=label)
    for row in rows[rows["surfaces"] == "connected"]:
        place = (100 * row["rmse_m"], row["throughput_mbps"])
        share = f"{row['sensing_share']:.0%}"
        axes.annotate(share, place, xytext=(-4, 6), textcoords="offset points", ha="right")
    alone = rows[rows["surfaces"] == "none"]["throughput_mbps"][0]
    axes.axhline(alone, color="grey", linestyle=":", label="no surface (and no fix)")
    if np.isfinite(rows["rmse_m"]).any():
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter(ScalarFormatter())
        axes.xaxis.set_minor_formatter(NullFormatter())
    axes.margins(0.08)
    axes.set(xlabel="position RMSE (cm)", ylabel="UDP throughput (Mbit/s)")
    axes.set_title("Data against sensing; labels give the share of time on pilots", fontsize=10)
    axes.grid(alpha=0.3)
    axes.legend(loc="center right")
    return figure


def draw_coverage(rows: Any, options: argparse.Namespace) -> Figure:
    """Both maps. Cells with no bound, or in a shadow, stay blank."""
    xs, ys = np.unique(rows["x_m"]), np.unique(rows["y_m"])
    bound = np.ma.masked_where(~(rows["peb_m"] < 100), 100 * rows["peb_m"])
    faintest = max(np.nanmax(rows["power_dbm"]) - 100, -250)
    power = np.ma.masked_where(~(rows["power_dbm"] >= faintest), rows["power_dbm"])
    figure = Figure(figsize=(11, 4.2), layout="constrained")
    maps = [
        (bound, LogNorm, "viridis_r", "position bound at the limit (cm)"),
        (power, Normalize, "viridis", "power at one antenna, best surface (dBm)"),
    ]
    for axes, (values, scale, colours, title) in zip(figure.subplots(1, 2), maps, strict=True):
        if values.count() > 0:
            norm = scale(*np.percentile(values.compressed(), [0.5, 98]))
            cells = values.reshape(len(ys), len(xs))
            mesh = axes.pcolormesh(xs, ys, cells, norm=norm, cmap=colours, shading="nearest")
            figure.colorbar(mesh, ax=axes, extend="both", shrink=0.85)
        for x0, y0, x1, y1 in groups(options.buildings):
            axes.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, color="grey"))
        for x, y, azimuth in groups(options.surfaces):
            axes.plot(x, y, marker=(3, 0, azimuth - 90), color="red", markersize=11)
        for x, y in groups(options.station):
            axes.plot(x, y, "k*", markersize=12)
        axes.set(title=title, xlabel="x (m)", ylabel="y (m)", aspect="equal")
    figure.supxlabel("star: base station; triangles: surfaces; blank: not covered", fontsize=9)
    return figure


def main() -> int:
    """Runs the tool, and returns its exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["isac", "coverage"])
    parser.add_argument("csv")
    parser.add_argument("picture")
    for name in ("--station", "--surfaces", "--buildings"):
        parser.add_argument(name, default="", help="as for bd-ris-coverage")
    options = parser.parse_args()
    try:
        with open(options.csv, encoding="utf-8") as file:
            table = np.genfromtxt(file, delimiter=",", names=True, dtype=None, encoding="utf-8")
        rows = np.atleast_1d(table)
        figure = draw_isac(rows) if options.kind == "isac" else draw_coverage(rows, options)
        figure.savefig(options.picture, dpi=110)
    except (OSError, ValueError) as error:
        print(f"plot-example: {error}", file=sys.stderr)
        return 1
    print(options.picture)
    return 0
