# SPDX-License-Identifier: GPL-2.0-or-later
"""Loads a run into arrays, in which NULL is NaN."""

import json
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .database import chunks, records

Array = NDArray[Any]
Columns = dict[str, Array]

SWEEP, CONFIRM, TRACK = range(3)

_SUMMED_POSITIONS = {"error": "error_m", "peb": "peb_m"}
_DRAWN_POSITIONS = {
    "target": "target",
    "burst": "burst",
    "time": "time_s",
    "true_x": "true_x_m",
    "true_y": "true_y_m",
    "x": "x_m",
    "y": "y_m",
    "z": "z_m",
    "crb_x": "crb_x_m2",
    "crb_y": "crb_y_m2",
    "crb_xy": "crb_xy_m2",
}
_SUMMED_ANGLES = {"error": "angle_rad - true_angle_rad", "crb": "crb_rad2"}
# Each value fetched costs Python about half a microsecond, so one number carries two.
_DRAWN_ANGLES = {
    "packed": f"4 * burst + CASE mode WHEN 'track' THEN {TRACK} WHEN 'confirm' THEN {CONFIRM} "
    f"ELSE {SWEEP} END"
}


@dataclass
class Run:
    """One run's rows. Without `detail`, only what the summary needs."""

    row: dict[str, Any]
    positions: Columns
    angles: Columns
    targets: list[int | str]  # by first appearance; positions["target"] indexes it
    sites: list[dict[str, Any]]


def settings_of(row: dict[str, Any]) -> dict[str, str]:
    """The flags and attributes in a row of `runs`."""
    # A byte that is not UTF-8 arrives as \xNN. The recorder writes no other \x, and no \\.
    return dict(json.loads(row["settings"].replace("\\\\", "\\u005c").replace("\\x", "\\u005cx")))


def load(db: sqlite3.Connection, row: dict[str, Any], detail: bool) -> Run:
    """Reads the run that `row` of `runs` describes."""
    targets: dict[int | str, int] = {}

    def read(view: str, columns: dict[str, str], where: str = "1") -> Columns:
        parts = chunks(db, row, view, ", ".join(columns.values()), where)
        return _columns(list(columns), parts, targets)

    positions = read("position_estimates", _SUMMED_POSITIONS | (_DRAWN_POSITIONS if detail else {}))
    # A surface that sat a burst out has not missed an angle.
    angles = read(
        "angle_estimates", _SUMMED_ANGLES | (_DRAWN_ANGLES if detail else {}), "mode != 'idle'"
    )
    if detail:
        bursts, angles["mode"] = np.divmod(angles.pop("packed").astype(int), 4)
        row_of_burst = np.zeros(row["bursts"], dtype=int)
        row_of_burst[positions.pop("burst").astype(int)] = np.arange(positions["time"].size)
        angles["position_row"] = row_of_burst[bursts]
    sites = records(db, "SELECT * FROM sites WHERE run_id = ?", row["run_id"])
    return Run(row, positions, angles, list(targets), sites)


def _columns(
    names: list[str], parts: Iterator[list[Any]], targets: dict[int | str, int]
) -> Columns:
    """Turns chunks of rows into columns, and numbers the targets in `targets`."""
    blocks = [np.empty((0, len(names)))]
    for rows in parts:
        values = list(chain.from_iterable(rows))
        if "target" in names:
            cells = slice(names.index("target"), None, len(names))
            values[cells] = [targets.setdefault(name, len(targets)) for name in values[cells]]
        blocks.append(np.fromiter(values, float, len(values)).reshape(-1, len(names)))
    return {name: np.concatenate([block[:, i] for block in blocks]) for i, name in enumerate(names)}
