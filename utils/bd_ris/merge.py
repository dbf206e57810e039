# SPDX-License-Identifier: GPL-2.0-or-later
"""Adds the databases of single jobs to a campaign's database."""

import sqlite3
from pathlib import Path
from typing import Any

from .database import APPLICATION_ID, connect
from .launch import Error

_TABLES = ("sites", "stored_surfaces", "stored_bursts", "stored_angles", "stored_paths")
_VIEWS_OF_1 = ("position_estimates", "angle_estimates", "settings")
# A writer commits four times a second, and one of an older release stops at an upgraded file.
_RUN_IN_PROGRESS = (
    "SELECT run_id FROM main.runs WHERE status = 'unfinished' AND "
    "abs(julianday('now') - julianday(saved_at)) * 86400 < 10"
)


def check_result(path: Path) -> None:
    """Refuses anything but a sound database with one complete run."""
    with connect(path) as db:
        if db.execute("PRAGMA quick_check").fetchall() != [("ok",)]:
            raise Error("its database is damaged")
        if db.execute("SELECT finished FROM runs").fetchall() != [(1,)]:
            raise Error("its database does not hold exactly one complete run")


def merged_jobs(db: sqlite3.Connection) -> set[str]:
    """The names of the jobs that the database holds."""
    if _version(db, "main") == 0:
        return set()
    return {job for (job,) in db.execute("SELECT job FROM runs WHERE job IS NOT NULL")}


def merge(db: sqlite3.Connection, job: str, path: Path, build: str) -> None:
    """Copies the run in `path`, all or nothing. The column `job` is unique, so only once."""
    db.execute("ATTACH ? AS result", (path.absolute().as_uri(),))
    db.execute("PRAGMA main.page_size = 16384")
    with db:
        db.execute("BEGIN IMMEDIATE")
        if _version(db, "main") < _version(db, "result"):
            _adopt_format(db)
        # The job's --db was a temporary file, which says nothing about the run.
        settings = "json_set(json_remove(settings, '$.db'), '$.programBuild', :build)"
        changed = {"job": ":job", "settings": settings}
        columns = _columns(db, "runs")
        run_id = db.execute(
            f"INSERT INTO main.runs({', '.join(columns)}) "
            f"SELECT {', '.join(changed.get(name, name) for name in columns)} FROM result.runs",
            {"job": job, "build": build},
        ).lastrowid
        for table in _TABLES:
            if names := ", ".join(_columns(db, table)):  # an older format may lack the table
                db.execute(
                    f"INSERT INTO main.{table}(run_id, {names}) "
                    f"SELECT ?, {names} FROM result.{table}",
                    (run_id,),
                )
    db.execute("DETACH result")


def _version(db: sqlite3.Connection, schema: str) -> int:
    return int(db.execute(f"PRAGMA {schema}.user_version").fetchall()[0][0])


def _adopt_format(db: sqlite3.Connection) -> None:
    """Gives a new or older database the tables, columns and views of the result's format."""
    old = _version(db, "main")
    if old and (running := db.execute(_RUN_IN_PROGRESS).fetchall()):
        raise Error(
            f"an older release is still writing run {running[0][0]} to the database, and "
            "upgrading the file would stop that run; resume the campaign when it has ended"
        )
    schema = "SELECT name, sql FROM result.sqlite_master WHERE name NOT LIKE 'sqlite%'"
    try:
        for name, sql in db.execute(f"{schema} ORDER BY rowid").fetchall():
            if old and name in ("runs", *_TABLES[:-1]):
                _add_columns(db, name)
                continue
            if name in _VIEWS_OF_1:
                db.execute(f"DROP VIEW IF EXISTS main.{name}")
            db.execute(sql)
    except sqlite3.OperationalError as error:
        if not old:
            raise
        raise Error(
            f"the database could not be upgraded from format {old}, and was left as it was: {error}"
        ) from error
    db.execute(f"PRAGMA main.application_id = {APPLICATION_ID}")
    db.execute(f"PRAGMA main.user_version = {_version(db, 'result')}")


def _add_columns(db: sqlite3.Connection, table: str) -> None:
    present = {row[1] for row in _describe(db, "main", table)}
    for _, name, kind, _, default, _ in _describe(db, "result", table):
        if name not in present:
            clause = "" if default is None else f" DEFAULT {default}"
            db.execute(f"ALTER TABLE main.{table} ADD {name} {kind}{clause}")


def _describe(db: sqlite3.Connection, schema: str, table: str) -> list[Any]:
    return db.execute(f"PRAGMA {schema}.table_info({table})").fetchall()


def _columns(db: sqlite3.Connection, table: str) -> list[str]:
    return [row[1] for row in _describe(db, "result", table) if row[1] != "run_id"]
