# SPDX-License-Identifier: GPL-2.0-or-later
"""Keeps finished runs beside the database until it is their turn to be merged."""

import fcntl
import hashlib
import os
import shutil
import sqlite3
import tempfile
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .launch import Error
from .merge import check_result, merge, merged_jobs

_SCRATCH = "bd-ris-scratch-"


@contextmanager
def claim(db: Path) -> Iterator[Path]:
    """Yields a scratch folder inside DB.jobs, which one campaign at a time may use."""
    folder = Path(f"{db.resolve()}.jobs")
    folder.mkdir(exist_ok=True)
    lock = os.open(folder / "lock", os.O_RDWR | os.O_CREAT, 0o666)
    try:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Error(f"another campaign is writing to '{db}'") from None
        try:
            # A new folder each time, since the jobs of a killed campaign may still be writing.
            yield Path(tempfile.mkdtemp(prefix=_SCRATCH, dir=folder))
        except OSError as error:
            raise Error(f"cannot work in '{folder}': {error}") from error
        finally:
            for scratch in folder.glob(f"{_SCRATCH}*"):
                shutil.rmtree(scratch, ignore_errors=True)
            (folder / "lock").unlink(missing_ok=True)
            with suppress(OSError):  # stays while it holds runs that wait
                folder.rmdir()
    finally:
        os.close(lock)


class Spool:
    """Merges jobs in the order of the grid, so that a run's run_id does not depend on timing."""

    def __init__(self, db: sqlite3.Connection, folder: Path, jobs: list[str], build: str) -> None:
        self._build = build
        self._db = db
        self._folder = folder
        self._failed: set[str] = set()
        merged = merged_jobs(db)
        self._queue = deque(job for job in jobs if job not in merged)
        for job in jobs:
            with suppress(FileNotFoundError):
                self.inbox(job).replace(self._path(job))
            if (path := self._path(job)).exists() and (job in merged or not _is_sound(path)):
                path.unlink()
        self._merge_ready()

    def missing(self) -> set[str]:
        """The jobs that have no result yet."""
        return {job for job in self._queue if not self._path(job).exists()}

    def inbox(self, job: str) -> Path:
        """Where a job that outlives the campaign may leave its result, for the next to find."""
        return self._path(job).with_suffix(".new")

    def accept(self, job: str, result: Path) -> None:
        """Takes over the database of a job that succeeded."""
        result.replace(self._path(job))
        self._merge_ready()

    def skip(self, job: str) -> None:
        """Stops waiting for a job that failed."""
        self._failed.add(job)
        self._merge_ready()

    def _path(self, job: str) -> Path:
        return self._folder / f"{hashlib.sha256(job.encode()).hexdigest()[:32]}.db"

    def _merge_ready(self) -> None:
        while self._queue:
            job = self._queue[0]
            if (path := self._path(job)).exists():
                merge(self._db, job, path, self._build)
                path.unlink()
            elif job not in self._failed:
                return
            self._queue.popleft()


def _is_sound(path: Path) -> bool:
    try:
        check_result(path)
    except Error:
        return False
    return True
