# SPDX-License-Identifier: GPL-2.0-or-later
"""Databases whose figures can be worked out by hand."""

import json
import re
import sqlite3
from contextlib import closing

from results_support import ROOT

# isort: split
from bd_ris import database, metrics, runs
from bd_ris.comparison import compare

HIT = {"error_m": 0.03, "peb_m": 0.02, "x_m": 1.03, "y_m": 2, "angle_0": 0.6, "crb_0": 0.04}


def add_run(path, bursts, settings=None, run_number=1, status="complete"):
    """Adds a run with one surface; each burst is a dict of the columns that are not the usual."""
    new = not path.exists()
    with closing(sqlite3.connect(path)) as db, db:
        if new:
            header = (ROOT / "io" / "detail" / "bd-ris-schema.h").read_text()
            db.executescript("".join(re.findall(r'R"sql\((.*?)\)sql"', header, re.DOTALL)))
            db.execute(f"PRAGMA application_id = {database.APPLICATION_ID}")
            db.execute(f"PRAGMA user_version = {database.FORMAT_VERSION}")
        run_id = db.execute(
            "INSERT INTO runs(program, status, finished, started_at, saved_at, bursts, seed, "
            "run_number, version, ns3_version, sqlite_version, settings) "
            "VALUES('test', ?, ?, '', '', ?, 1, ?, '1', '3', '3', ?)",
            (status, status == "complete", len(bursts), run_number, json.dumps(settings or {})),
        ).lastrowid
        db.execute("INSERT INTO stored_surfaces VALUES(?, 0)", (run_id,))
        for i, burst in enumerate(bursts):
            row = {"run_id": run_id, "time_s": i / 40, "burst": i, "target": 1, "true_x_m": 1}
            row |= {"true_y_m": 2, "mode_0": 2, "true_angle_0": 0.5} | burst
            marks = ", ".join("?" * len(row))
            db.execute(
                f"INSERT INTO stored_bursts({', '.join(row)}) VALUES({marks})", [*row.values()]
            )


def load_all(path):
    with database.reading(path) as db:
        rows = database.records(db, "SELECT * FROM runs")
        return [runs.load(db, row, detail=True) for row in rows]


def compare_all(path):
    loaded = load_all(path)
    return compare([r.row for r in loaded], {r.row["run_id"]: metrics.sums_of(r) for r in loaded})


def add_site(path, x, y, azimuth, kind="surface", number=0):
    """Adds a site to the first run."""
    with closing(sqlite3.connect(path)) as db, db:
        db.execute(
            "INSERT INTO sites VALUES(1, ?, ?, ?, ?, 0, ?, 0)", (kind, number, x, y, azimuth)
        )
