# SPDX-License-Identifier: GPL-2.0-or-later
"""Draws one run's errors and lock state."""

import math
from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from .drawing import (
    BLUE,
    COLUMN_INCHES,
    GREEN,
    GREY,
    ORANGE,
    PAGE_INCHES,
    PINK,
    RED,
    SKY,
    Plot,
    label_plainly,
    new_figure,
    plain,
)
from .metrics import gaussian_cdf, principal_axes
from .runs import CONFIRM, SWEEP, TRACK, Array, Columns, Run

TIME_BINS = 120
LOCK_COLUMNS, LOCK_ROWS = 150, 150
FIX = TRACK + 1
STATES = (("sweeping", RED), ("confirming", ORANGE), ("locked, no fix", PINK), ("fix", SKY))
BESIDE = {
    "bound": {"color": ORANGE, "lw": 2, "zorder": 0.9, "label": "RMS bound"},
    "bias": {"color": PINK, "lw": 2, "zorder": 0.9, "label": "RMS bias"},
    "track": {"color": GREEN, "label": "track's RMS error"},
}


def errors_over_time(run: Run) -> Plot | None:
    """Position and angle errors beside their bounds and biases, and the track's error."""
    p, a = run.positions, run.angles
    panels = [
        (
            "Position error (cm)",
            p["time"],
            100 * p["error"],
            {"bound": 100 * p["peb"], "bias": 100 * p["bias"], "track": 100 * p["track_error"]},
        ),
        (
            "Angle error (°)",
            p["time"][a["position_row"]],
            np.degrees(abs(a["error"])),
            {"bound": np.degrees(np.sqrt(a["crb"])), "bias": np.degrees(abs(a["bias"]))},
        ),
    ]
    panels = [panel for panel in panels if (panel[2] > 0).any()]
    if not panels:
        return None
    figure = new_figure(PAGE_INCHES, 0.5 + 1.4 * len(panels))
    axes = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    edges = _time_edges(run, TIME_BINS)
    for panel, (label, times, errors, beside) in zip(axes, panels, strict=True):
        known = np.isfinite(errors)
        others = {name: values[known] for name, values in beside.items()}
        _binned(panel, edges, _bins(edges, times[known]), errors[known], others)
        panel.set_ylabel(label)
        label_plainly(panel.yaxis)
    axes[0].legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=5)
    axes[-1].set(xlabel="Time (s)", xlim=(edges[0], edges[-1]))
    caption = (
        f"All targets and surfaces, in bins of {edges[1] - edges[0]:.3g} s. Every curve is taken "
        "over the bursts that gave an estimate; a gap is a bin in which none did."
    )
    return Plot("error-over-time", "Error beside the bound", caption, figure)


def error_cdf(run: Run) -> Plot | None:
    """The distribution of the position error, in which misses count."""
    p = run.positions
    fixed = np.isfinite(p["error"])
    errors = np.sort(p["error"][fixed])
    if not (errors > 0).any():
        return None
    tracked = np.sort(p["track_error"][np.isfinite(p["track_error"])])
    least = np.quantile(errors[errors > 0], 0.005)
    radii = np.geomspace(least / 1.2, max(errors[-1], tracked.max(initial=0)) * 1.2, 400)
    figure = new_figure(COLUMN_INCHES, 2.6)
    axes = figure.subplots()
    share = np.searchsorted(errors, radii, side="right") / fixed.size
    axes.plot(100 * radii, 100 * share, c=BLUE, label="fix")
    if tracked.size:
        share = np.searchsorted(tracked, radii, side="right") / fixed.size
        axes.plot(100 * radii, 100 * share, c=GREEN, label="track")
    caption = f"Of all {fixed.size:,} bursts. A curve ends at the share that had an estimate."

    major, minor, _ = principal_axes(p["crb_x"][fixed], p["crb_y"][fixed], p["crb_xy"][fixed])
    bounded = major > 0
    if bounded.any() and not np.isfinite(p["z"]).any():
        order = np.argsort(major[bounded])
        sample = order[((np.arange(500) + 0.5) * order.size / 500).astype(int)]
        ideal = gaussian_cdf(radii, major[bounded][sample], minor[bounded][sample])
        axes.plot(
            100 * radii,
            100 * ideal * bounded.sum() / fixed.size,
            "--",
            c="black",
            label="at the bound",
        )
        caption += " Dashed: Gaussian errors with the bound's covariance, in the same fixes."
    axes.set(
        xscale="log", xlabel="Position error (cm)", ylabel="Bursts within it (%)", ylim=(0, 102)
    )
    label_plainly(axes.xaxis)
    axes.legend(loc="lower right")
    return Plot("error-cdf", "Distribution of the error", caption, figure)


def lock_states(run: Run) -> Array:
    """For each burst FIX, or else the mode of the surface that was furthest from a lock."""
    modes = np.full(run.positions["time"].size, TRACK)
    for mode in CONFIRM, SWEEP:
        modes[run.angles["position_row"][run.angles["mode"] == mode]] = mode
    return np.where(np.isfinite(run.positions["error"]), FIX, modes)


def lock_state(run: Run) -> Plot:
    """Each target's state over time."""
    states = lock_states(run)
    edges = _time_edges(run, LOCK_COLUMNS)
    targets = len(run.targets)
    rows = min(targets, LOCK_ROWS)
    cells = np.full((rows, edges.size - 1), len(STATES))
    row = run.positions["target"].astype(int) * rows // targets
    column = _bins(edges, run.positions["time"])
    for state in reversed(range(len(STATES))):
        cells[row[states == state], column[states == state]] = state

    figure = new_figure(COLUMN_INCHES, 2.6)
    axes = figure.subplots()
    axes.imshow(
        cells,
        cmap=ListedColormap([colour for _, colour in STATES] + ["white"]),
        vmin=-0.5,
        vmax=len(STATES) + 0.5,
        aspect="auto",
        interpolation="nearest",
        extent=(edges[0], edges[-1], targets - 0.5, -0.5),
    )
    ticks = range(0, targets, math.ceil(targets / 12))
    axes.set_yticks(ticks, [plain(run.targets[i], 12) for i in ticks])
    axes.set(xlabel="Time (s)", ylabel="Target")
    axes.grid(False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[:].set_position(("outward", 3))  # or the frame would hide the first cells
    counts = np.bincount(states, minlength=len(STATES))
    keys = [
        Patch(color=c, label=f"{name}: {n:,}") for (name, c), n in zip(STATES, counts, strict=True)
    ]
    axes.legend(handles=keys, loc="lower center", bbox_to_anchor=(0.5, 1), ncol=2)
    caption = (
        f"The key counts bursts. A cell spans {edges[1] - edges[0]:.3g} s and shows the worst "
        "state in it, so that one miss stays visible. White: no burst."
    )
    return Plot("lock-state", "Lock state", caption, figure)


def _time_edges(run: Run, most: int) -> Array:
    """Bins that are wide enough for every target present to have a burst in each."""
    times, targets = run.positions["time"], run.positions["target"]
    order = np.argsort(targets, kind="stable")
    gaps = np.diff(times[order])[np.diff(targets[order]) == 0]
    span = times[-1] - times[0] or 1.0
    width = max(span / most, 1.001 * np.quantile(gaps, 0.999) if gaps.size else span)
    return np.linspace(times[0], times[0] + span, max(1, int(span / width + 1e-9)) + 1)


def _bins(edges: Array, times: Array) -> Array:
    return np.searchsorted(edges[1:-1], times, side="right")


def _binned(axes: Any, edges: Array, bins: Array, errors: Array, beside: Columns) -> None:
    size = edges.size - 1

    def rms(values: Array) -> Array:
        known = np.isfinite(values)
        counts = np.bincount(bins[known], minlength=size)
        sums = np.bincount(bins[known], values[known] ** 2, size)
        return np.asarray(np.sqrt(sums / np.where(counts, counts, np.nan)))

    largest = np.zeros(size)
    starts = np.flatnonzero(np.diff(bins, prepend=-1))  # rows are in order of time
    largest[bins[starts]] = np.maximum.reduceat(errors, starts)
    centres = (edges[1:] + edges[:-1]) / 2
    axes.plot(centres, np.where(largest, largest, np.nan), ".", ms=2, c=GREY, label="largest error")
    axes.stairs(rms(errors), edges, baseline=None, color=BLUE, label="RMS error")
    for name, values in beside.items():
        if (values > 0).any():
            levels = rms(values)
            axes.stairs(np.where(levels > 0, levels, np.nan), edges, baseline=None, **BESIDE[name])
    # A bias can pass through zero, and must not stretch the axis by decades.
    least = min(np.nanmin(rms(v), initial=np.inf) for v in (errors, beside["bound"]))
    axes.set_yscale("log")
    if least > 0:
        axes.set_ylim(bottom=max(axes.get_ylim()[0], least / 10))
