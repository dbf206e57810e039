# SPDX-License-Identifier: GPL-2.0-or-later
"""Opens the recorder's databases, and no other file."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from .launch import Error

APPLICATION_ID = 0x42445253
FORMAT_VERSION = 2
BUSY_SECONDS = 30
CHUNK_BURSTS = 20000

# The columns that format 2 added to what users read, and what an upgrade gives those not NULL.
_ADDED_IN_2 = {
    "sites": "elevation_rad",
    "position_estimates": "station sigma_m track_x_m track_y_m track_z_m track_error_m "
    "track_sigma_m bias_m bias_x_m bias_y_m bias_z_m cause shortfall_db interference_db "
    "compact_bits target_energy_j surface_energy_j",
    "angle_estimates": "bias_rad elevation_bias_rad range_bias_m dropped true_delay_s delay_s "
    "delay_crb_s2 clock_offset_s",
    "strongest_paths": "run_id time_s target burst surface link line_of_sight gain_db delay_s "
    "azimuth_rad elevation_rad points",
}
_DEFAULTS = {"station": "0", "dropped": "0"}


def check_header(path: Path) -> None:
    """Refuses a foreign or newer file by its first bytes; a query might write to it."""
    if not path.is_file():
        raise Error(f"'{path}' is not a file" if path.exists() else f"'{path}' does not exist")
    with path.open("rb") as file:
        header = file.read(100)
    version = int.from_bytes(header[60:64], "big")
    ours = int.from_bytes(header[68:72], "big") == APPLICATION_ID
    if not (header.startswith(b"SQLite format 3\0") and ours and version >= 1):
        raise Error(f"'{path}' is not a database of bd-ris results; it was left untouched")
    if version > FORMAT_VERSION:
        raise Error(
            f"'{path}' has format {version}, newer than this release's ({FORMAT_VERSION}); "
            "it was left untouched"
        )


@contextmanager
def connect(path: Path, create: bool = False) -> Iterator[sqlite3.Connection]:
    """Yields a connection without implicit transactions, whose errors name the file."""
    if not (create and is_new(path)):
        check_header(path)
    # Not mode=ro: a killed run may have left a journal to roll back. SQLite falls back to
    # reading where it may not write.
    uri = f"{path.absolute().as_uri()}?mode={'rwc' if create else 'rw'}"
    try:
        with closing(sqlite3.connect(uri, BUSY_SECONDS, uri=True, isolation_level=None)) as db:
            db.text_factory = lambda data: data.decode(errors="backslashreplace")
            yield db
    except sqlite3.Error as error:
        raise Error(f"'{path}': {error}") from error


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    """Yields a connection on which a file of any format reads as the newest. The file is kept."""
    with connect(path) as db:
        db.execute("PRAGMA temp_store = MEMORY")
        db.execute("BEGIN")  # so that no other program upgrades the file halfway through this
        if db.execute("PRAGMA user_version").fetchall() == [(1,)]:
            for name, added in _ADDED_IN_2.items():
                new = [f"{_DEFAULTS.get(column, 'NULL')} AS {column}" for column in added.split()]
                old = [] if name == "strongest_paths" else heads(db, name)
                source = f"FROM main.{name}" if old else "WHERE 0"
                # SQLite looks for a name among the temporary views first.
                db.execute(f"CREATE TEMP VIEW {name} AS SELECT {', '.join(old + new)} {source}")
        db.execute("COMMIT")
        yield db


def heads(db: sqlite3.Connection, table: str) -> list[str]:
    """The names of the columns of one of our tables or views."""
    return [column[0] for column in db.execute(f"SELECT * FROM {table} LIMIT 0").description]


def is_new(path: Path) -> bool:
    """Whether the recorder would start a database here."""
    return not path.exists() or (path.is_file() and path.stat().st_size == 0)


def records(db: sqlite3.Connection, sql: str, *parameters: Any) -> list[dict[str, Any]]:
    """The rows of a query, by column name."""
    cursor = db.execute(sql, parameters)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def chunks(
    db: sqlite3.Connection, run: dict[str, Any], view: str, columns: str, where: str = "1"
) -> Iterator[list[Any]]:
    """Yields a run's rows in order of time, as far as they went when `run` was read.

    Each chunk is a query of its own, since a reader holds up the writers while a query lasts.
    """
    start = -float("inf")
    while start < float("inf"):
        later = db.execute(
            "SELECT time_s FROM position_estimates WHERE run_id = ? AND time_s > ? "
            "ORDER BY time_s LIMIT 1 OFFSET ?",
            (run["run_id"], start, CHUNK_BURSTS),
        ).fetchall()
        end = later[0][0] if later else float("inf")
        rows = db.execute(
            f"SELECT {columns} FROM {view} WHERE ({where}) "
            "AND run_id = ? AND time_s >= ? AND time_s < ? AND burst < ? ORDER BY time_s, burst",
            (run["run_id"], start, end, run["bursts"]),
        ).fetchall()
        if rows:
            yield rows
        start = end
