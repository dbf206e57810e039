# SPDX-License-Identifier: GPL-2.0-or-later
"""A run or a campaign as pandas tables, whose columns are those of the database."""

import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from .comparison import compare
from .database import heads, reading
from .export import Table, run_table, scenario_table, view_table
from .metrics import sums_of
from .runs import choose, list_runs, load, settings_of

# Columns with these endings are real numbers, even where every value is NULL.
_UNITS = ("_m", "_m2", "_rad", "_rad2", "_s", "_db")


@dataclass(repr=False)
class Tables:
    """The results of some runs. NULL is NaN among numbers, and the column run_id joins them all."""

    runs: pd.DataFrame  # a row for each run, with its figures and the number of its scenario
    scenarios: pd.DataFrame  # by number: the settings that vary, and the pooled figures
    settings: pd.DataFrame  # by run_id: a column of text for each setting
    sites: pd.DataFrame
    positions: pd.DataFrame  # position_estimates
    angles: pd.DataFrame  # angle_estimates
    paths: pd.DataFrame  # strongest_paths

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}: {len(table):,} rows" for name, table in vars(self).items())
        return f"Tables({sizes})"


def read(db: str | Path, run: int | Iterable[int] | None = None, bursts: bool = True) -> Tables:
    """Reads a database of either format, and leaves it as it is.

    `run` is a run_id or several; by default all runs are read. With `bursts=False` the tables
    positions, angles and paths stay empty, so that a large campaign fits in memory.
    """
    with reading(Path(db)) as connection:
        rows = list_runs(connection, Path(db))
        if run is not None:
            wanted = run if isinstance(run, Iterable) else [run]
            rows = [choose(rows, run_id, Path(db)) for run_id in sorted(set(wanted))]
        sums = {row["run_id"]: sums_of(load(connection, row, detail=False)) for row in rows}
        comparison = compare(rows, sums)
        views = [
            _frame(view_table(connection, view, rows if bursts else []))
            for view in ("position_estimates", "angle_estimates", "strongest_paths")
        ]
        sites = _sites(connection, rows)
        runs = _frame(run_table(connection, rows, sums))
    numbers = {i: n for n, s in enumerate(comparison.scenarios, 1) for i in s.run_ids}
    runs["scenario"] = runs["run_id"].map(numbers).astype("Int64")
    scenarios = _frame(scenario_table(comparison))
    scenarios.index = pd.RangeIndex(1, len(scenarios) + 1, name="scenario")
    for name in comparison.scenarios[0].settings if comparison.scenarios else ():
        values = pd.to_numeric(scenarios[name], errors="coerce")
        if values.notna().all():
            scenarios[name] = values
    settings = pd.DataFrame([settings_of(row) for row in rows], index=runs["run_id"])
    return Tables(runs, scenarios, settings, sites, *views)


def _sites(db: sqlite3.Connection, rows: list[dict[str, Any]]) -> pd.DataFrame:
    sites = _frame((heads(db, "sites"), db.execute("SELECT * FROM sites").fetchall()))
    return sites[sites["run_id"].isin([row["run_id"] for row in rows])].reset_index(drop=True)


def _frame(table: Table) -> pd.DataFrame:
    names, lines = table
    frame = pd.DataFrame(list(lines), columns=names)
    real = [name for name in names if name.endswith(_UNITS)]
    return frame.astype(dict.fromkeys(real, float))
