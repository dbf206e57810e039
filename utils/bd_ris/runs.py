# SPDX-License-Identifier: GPL-2.0-or-later
"""Loads a run into arrays, in which NULL is NaN."""

import json
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .database import chunks, records
from .launch import Error

Array = NDArray[Any]
Columns = dict[str, Array]

SWEEP, CONFIRM, TRACK = range(3)
CAUSES = (
    "behind",
    "hidden",
    "weak",
    "geometry",
    "order-lost",
    "searching",
    "contradicted",
    "silent",
)

_SUMMED_POSITIONS = {
    name: f"{name}_m" for name in ("error", "peb", "sigma", "bias", "track_error", "track_sigma")
}
_DRAWN_POSITIONS = {
    "target": "target",
    "burst": "burst",
    "time": "time_s",
    "station": "station",
    "true_x": "true_x_m",
    "true_y": "true_y_m",
    "true_z": "true_z_m",
    "x": "x_m",
    "y": "y_m",
    "z": "z_m",
    "crb_x": "crb_x_m2",
    "crb_y": "crb_y_m2",
    "crb_xy": "crb_xy_m2",
    "track_x": "track_x_m",
    "track_y": "track_y_m",
    "cause": f"CASE cause {' '.join(f'WHEN {c!r} THEN {i}' for i, c in enumerate(CAUSES))} END",
    "shortfall": "shortfall_db",
}
_SUMMED_ANGLES = {"error": "angle_rad - true_angle_rad", "crb": "crb_rad2"}
# Each value fetched costs Python about half a microsecond, so one number carries two.
_DRAWN_ANGLES = {
    "packed": f"4 * burst + CASE mode WHEN 'track' THEN {TRACK} WHEN 'confirm' THEN {CONFIRM} "
    f"ELSE {SWEEP} END",
    "surface": "surface",
    "bias": "bias_rad",
}


@dataclass
class Run:
    """One run's rows. Without `detail`, only what the summary needs."""

    row: dict[str, Any]
    positions: Columns
    angles: Columns
    targets: list[int | str]  # by first appearance; positions["target"] indexes it
    sites: list[dict[str, Any]]
    paths: list[dict[str, Any]] = field(default_factory=list)  # of one burst, and to the station
    path_row: int = 0  # that burst's row in `positions`


def settings_of(row: dict[str, Any]) -> dict[str, str]:
    """The flags and attributes in a row of `runs`."""
    # A byte that is not UTF-8 arrives as \xNN. The recorder writes no other \x, and no \\.
    return dict(json.loads(row["settings"].replace("\\\\", "\\u005c").replace("\\x", "\\u005cx")))


def list_runs(db: sqlite3.Connection, path: Path) -> list[dict[str, Any]]:
    """The rows of `runs`, of which there must be one."""
    rows = records(db, "SELECT * FROM runs ORDER BY run_id")
    if not rows:
        raise Error(f"'{path}' holds no run")
    return rows


def choose(rows: list[dict[str, Any]], run_id: int | None, path: Path) -> dict[str, Any]:
    """The row of a run, or by default that of the last run that has bursts."""
    if run_id is None:
        return max(rows, key=lambda row: (row["bursts"] > 0, row["run_id"]))
    for row in rows:
        if row["run_id"] == run_id:
            return row
    raise Error(f"'{path}' has no run {run_id}; its last is {rows[-1]['run_id']}")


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
    sites = records(db, "SELECT * FROM sites WHERE run_id = ?", row["run_id"])
    run = Run(row, positions, angles, list(targets), sites)
    if detail:
        bursts, angles["mode"] = np.divmod(angles.pop("packed").astype(int), 4)
        row_of_burst = np.zeros(row["bursts"], dtype=int)
        row_of_burst[positions.pop("burst").astype(int)] = np.arange(positions["time"].size)
        angles["position_row"] = row_of_burst[bursts]
        _load_paths(db, run, row_of_burst)
    return run


def _load_paths(db: sqlite3.Connection, run: Run, row_of_burst: Array) -> None:
    """Of the bursts whose paths were logged, takes the one with the median error."""
    paths = "FROM strongest_paths WHERE run_id = ? AND burst < ? AND gain_db IS NOT NULL"
    limits = run.row["run_id"], run.row["bursts"]
    found = db.execute(f"SELECT burst, max(link = 'target') {paths} GROUP BY burst", limits)
    sampled = dict(found.fetchall())
    bursts = np.array([burst for burst in sampled if sampled[burst]] or list(sampled), dtype=int)
    if bursts.size:
        order = np.argsort(run.positions["error"][row_of_burst[bursts]], kind="stable")
        burst = int(bursts[order[(bursts.size - 1) // 2]])
        run.path_row = int(row_of_burst[burst])
        wanted = "(burst = ? OR link = 'station')"
        run.paths = records(db, f"SELECT * {paths} AND {wanted}", *limits, burst)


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
