# SPDX-License-Identifier: GPL-2.0-or-later
"""Writes the report's files, each whole or not at all."""

import csv
import math
import os
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import astuple
from pathlib import Path
from typing import IO, Any

from .comparison import Comparison, number_in
from .database import chunks, heads
from .launch import Error
from .metrics import METRICS, Sums, pool
from .runs import settings_of

Table = tuple[list[str], Iterable[Iterable[Any]]]  # the names of the columns, and the lines


@contextmanager
def replacing(path: Path, mode: str = "wb", **options: Any) -> Iterator[IO[Any]]:
    """Yields a file that takes the place of `path` once it is complete."""
    if path.exists() and not path.is_file():
        raise Error(f"cannot write '{path}': it is not an ordinary file")
    if starts_with(path, b"SQLite format 3"):
        raise Error(f"'{path}' is a database; it was left untouched")
    partial = path.with_name(f".bd-ris-{os.getpid()}.partial")
    try:
        with partial.open(mode, **options) as file:
            yield file
        partial.replace(path)
    except OSError as error:
        raise Error(f"cannot write '{path}': {error.strerror}") from error
    finally:
        if partial.exists():
            partial.unlink()


def starts_with(path: Path, start: bytes) -> bool:
    """Whether `path` is a file that begins so."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(start)) == start


def write_csv(
    folder: Path,
    db: sqlite3.Connection,
    rows: list[dict[str, Any]],
    sums: dict[int, Sums],
    comparison: Comparison,
) -> None:
    """Writes every row of the database, and the figures that the page shows."""
    folder.mkdir(parents=True, exist_ok=True)
    for view in "position_estimates", "angle_estimates", "strongest_paths":
        _write(folder / f"{view}.csv", *view_table(db, view, rows))
    _write(folder / "sites.csv", heads(db, "sites"), db.execute("SELECT * FROM sites").fetchall())
    _write(
        folder / "settings.csv",
        ("run_id", "name", "value"),
        ((row["run_id"], *item) for row in rows for item in settings_of(row).items()),
    )
    _write(folder / "runs.csv", *run_table(db, rows, sums))
    _write(folder / "scenarios.csv", *scenario_table(comparison))


def view_table(db: sqlite3.Connection, view: str, rows: list[dict[str, Any]]) -> Table:
    """The lines of a view that belong to the runs `rows`."""
    lines = (line for row in rows for part in chunks(db, row, view, "*") for line in part)
    return heads(db, view), lines


def run_table(db: sqlite3.Connection, rows: list[dict[str, Any]], sums: dict[int, Sums]) -> Table:
    """The runs, each with its figures."""
    return [*heads(db, "runs"), *(metric.name for metric in METRICS)], (
        (*row.values(), *(pool(m, [sums[row["run_id"]]]).value for m in METRICS)) for row in rows
    )


def scenario_table(comparison: Comparison) -> Table:
    """The scenarios, each with its figures and their intervals."""
    scenarios = comparison.scenarios
    figures = [metric.name + end for metric in METRICS for end in ("", "_low", "_high")]
    return [*(scenarios[0].settings if scenarios else ()), "runs", *figures, "few_fixes"], (
        (
            *s.settings.values(),
            len(s.run_ids),
            *(v for m in METRICS for v in astuple(s.estimates[m.name])[:3]),
            s.estimates["position_rmse_m"].few,
        )
        for s in scenarios
    )


def _write(path: Path, names: Iterable[str], lines: Iterable[Iterable[Any]]) -> None:
    with replacing(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_cell, names))
        writer.writerows(map(_cell, line) for line in lines)


def _cell(value: Any) -> Any:
    """Empties what is missing, and marks text that a spreadsheet would run as a formula."""
    if isinstance(value, float):
        return None if math.isnan(value) else value
    risky = isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{value}" if risky and math.isnan(number_in(value)) else value
