# SPDX-License-Identifier: GPL-2.0-or-later
"""What the tests of utils/campaign share."""

import shlex
import socket
from pathlib import Path

from results_support import ROOT, TRACKING, query, run

CAMPAIGN = ROOT / "utils" / "campaign"
SHORT = "--duration=0.2"


def work_in(folder, monkeypatch):
    (folder / "tmp").mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setenv("BD_RIS_BIN", str(TRACKING.parent))
    monkeypatch.setenv("PARALLEL_HOME", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder / "tmp"))


def campaign(*arguments, status=0):
    done = run(CAMPAIGN, *arguments)
    assert done.returncode == status, done.stderr
    return done


def wrapper(script):
    """A program that runs `script` and then bd-ris-tracking."""
    path = Path("wrapper").absolute()
    path.write_text(f'#!/bin/sh\n{script}\nexec {shlex.quote(str(TRACKING))} "$@"\n')
    path.chmod(0o755)
    return f"--program={path}"


def content(db):
    """Everything in a database but the times of day."""
    about = "run_id, job, status, bursts, seed, run_number, settings, elements FROM runs"
    tables = (about, "* FROM sites", "* FROM position_estimates", "* FROM angle_estimates")
    return [query(db, f"SELECT {table}") for table in tables]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
