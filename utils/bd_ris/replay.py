# SPDX-License-Identifier: GPL-2.0-or-later
"""Packs a run, and the script that plays it, into a piece of the report's page."""

import json
import math
from pathlib import Path
from typing import Any

import numpy as np

from .runs import Array, Run
from .site_plan import site_plan

MOST_BURSTS = 20000
MOST_BEAMS = 50000
GAP = 3  # a target is absent after this many of its usual intervals without a burst


def replay(run: Run) -> str:
    """HTML for a canvas with a time slider. It is empty for a run with nothing to play."""
    p, a = run.positions, run.angles
    placed = np.flatnonzero(np.isfinite(p["true_x"] + p["true_y"]))
    if placed.size == 0:
        return ""
    step = math.ceil(max(placed.size / MOST_BURSTS, a["mode"].size / MOST_BEAMS))
    by_target = placed[np.argsort(p["target"][placed], kind="stable")]
    walks = np.split(by_target, np.flatnonzero(np.diff(p["target"][by_target])) + 1)
    intervals = np.concatenate([np.diff(p["time"][rows]) for rows in walks])
    interval = step * (float(np.median(intervals)) if intervals.size else 1)
    plan = site_plan(run)
    data = {
        "start": p["time"][placed[0]],
        "end": p["time"][placed[-1]],
        "linger": GAP * interval,
        "bounds": plan.bounds.tolist(),
        "buildings": [_numbers(outline[[0, 2]].ravel(), 2) for outline in plan.buildings],
        "halls": [_numbers(outline[[0, 2]].ravel(), 2) for outline in plan.halls],
        "sites": [
            [s["kind"], s["number"], s["x_m"], s["y_m"], s["azimuth_rad"]] for s in run.sites
        ],
        "targets": [_target(run, rows[::step]) for rows in walks],
    }
    # No "<" is left to end the element early, whatever a target is called.
    packed = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    script = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    thinned = f" One burst in {step} is played." if step > 1 else ""
    return (
        '<figure id="replay"><h2>Replay</h2><canvas width="1600" height="860"></canvas>'
        '<div class="controls"><button>Play</button>'
        '<input type="range" step="any" aria-label="Time"><output></output>'
        '<select aria-label="Speed"><option value="0.2">0.2×<option value="1" selected>1×'
        '<option value="5">5×<option value="25">25×</select>'
        '<select aria-label="View"><option value="">whole scene</select></div>'
        "<figcaption>A ring is a target, and it is red in a burst without a fix. Blue dots are its "
        "fixes and the green line is its track. A surface's beam is drawn along the bearing that "
        "it measured: blue when it is locked and orange when it is not yet. A red fan is a surface "
        f"that is searching. Follow a target to see errors of centimetres.{thinned}</figcaption>"
        f'<script type="application/json">{packed}</script><script>{script}</script></figure>'
    )


def _target(run: Run, rows: Array) -> dict[str, Any]:
    """The bursts `rows` of one target. Each has a flat list of surface, mode and angle's error."""
    p, a = run.positions, run.angles
    starts, ends = np.searchsorted(a["position_row"], [rows, rows + 1])
    beams = [
        _numbers(
            np.column_stack([a[k][start:end] for k in ("surface", "mode", "error")]).ravel(), 5
        )
        for start, end in zip(starts, ends, strict=True)
    ]
    names = ("true_x", "true_y", "x", "y", "track_x", "track_y", "error", "track_error")
    return {
        "name": str(run.targets[int(p["target"][rows[0]])]),
        "time": p["time"][rows].tolist(),
        "beams": beams,
    } | {name: _numbers(p[name][rows], 4) for name in names}


def _numbers(values: Array, decimals: int) -> list[float | None]:
    """Short to write, with None for what is missing."""
    rounded = np.round(values, decimals).tolist()
    return [None if not math.isfinite(v) else int(v) if v.is_integer() else v for v in rounded]
