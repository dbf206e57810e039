# SPDX-License-Identifier: GPL-2.0-or-later
"""The database as bd-ris-tracking's users meet it: when things go wrong, and in later releases."""

import math
import re
import resource
import shutil
import signal
import sqlite3
import subprocess
import textwrap
from contextlib import closing, contextmanager

import pytest
from results_support import FIXTURE, ROOT, TRACKING, query, run, saved, track, wait_until

# isort: split
from bd_ris import database, metrics, runs

MANUAL = (ROOT / "doc" / "bd-ris-results.rst").read_text()
VIEWS = ("runs", "settings", "sites", "position_estimates", "angle_estimates", "strongest_paths")
SHORT, ENDLESS = "--duration=0.5", "--duration=1e6"
BURSTS = "SELECT sum(bursts) FROM runs"


@pytest.fixture
def db(tmp_path):
    return tmp_path / "results.db"


@contextmanager
def running(db, *flags):
    process = subprocess.Popen(
        [TRACKING, f"--db={db}", *flags],
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def assert_sound(db, statuses):
    assert query(db, "PRAGMA integrity_check") == [("ok",)]
    assert [status for (status,) in query(db, "SELECT status FROM runs")] == statuses
    assert saved(db, "SELECT count(*) FROM position_estimates") == saved(db, BURSTS)
    assert saved(db, "SELECT count(*) FROM angle_estimates") == 2 * saved(db, BURSTS)


@pytest.mark.parametrize(
    ("stop", "exit_status", "status"),
    [(signal.SIGINT, 130, "interrupted"), (signal.SIGKILL, -9, "unfinished")],
)
def test_a_stopped_run_keeps_its_rows_and_says_that_it_did_not_finish(
    db, stop, exit_status, status
):
    with running(db, ENDLESS) as process:
        wait_until(lambda: saved(db, BURSTS))
        seen = saved(db, BURSTS)
        process.send_signal(stop)
        assert process.wait(60) == exit_status
    assert_sound(db, [status])
    assert saved(db, BURSTS) >= seen


def test_a_full_disk_ends_the_run_with_one_message(db):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500000, 500000))

    done = run(TRACKING, f"--db={db}", ENDLESS, preexec_fn=limit)
    assert done.returncode in (1, 2) and done.stderr.count("cannot write results") == 1
    assert_sound(db, ["unfinished"])


def test_a_lock_that_stays_ends_the_run_with_one_message(db):
    track(db, SHORT)
    with closing(sqlite3.connect(db)) as other:
        other.execute("BEGIN EXCLUSIVE")
        done = run(TRACKING, f"--db={db}", SHORT, "--ns3::bdris::Recorder::BusyTimeout=0.2s")
    assert done.returncode in (1, 2) and "locked for 0.2 s" in done.stderr
    assert_sound(db, ["complete"])


def test_eight_runs_at_once_each_log_what_one_logs_alone(db):
    processes = [subprocess.Popen([TRACKING, f"--db={db}", "--duration=5"]) for _ in range(8)]
    assert [process.wait(120) for process in processes] == [0] * 8
    track(db, "--duration=5")
    assert_sound(db, ["complete"] * 9)
    rows = [query(db, "SELECT * FROM position_estimates WHERE run_id = ?", i + 1) for i in range(9)]
    assert rows[8] and len({tuple(row[1:] for row in one) for one in rows}) == 1


def schema(path):
    rows = query(path, "SELECT sql FROM sqlite_master WHERE sql IS NOT NULL ORDER BY name")
    return [re.sub(r"--.*", "", sql).split() for (sql,) in rows]


def add_by_campaign(db, *flags):
    command = [ROOT / "utils" / "campaign", f"--db={db}", f"--program={TRACKING}", "--runs=1"]
    done = run(*command, *flags)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("add", [track, add_by_campaign])
def test_a_format_1_database_is_upgraded_whole_and_takes_another_run(db, tmp_path, add):
    shutil.copy(FIXTURE, db)
    query(db, "CREATE VIEW mine AS SELECT count(error_m) FROM position_estimates WHERE run_id = 1")
    mine = query(db, "SELECT * FROM mine")
    old = {view: query(db, f"SELECT * FROM {view}") for view in VIEWS[:-1]}
    assert [len(old[view]) for view in ("runs", "sites", "position_estimates")] == [1, 3, 60]
    with database.reading(db) as connection:
        shown = {view: database.records(connection, f"SELECT * FROM {view}") for view in VIEWS}
    assert query(db, "PRAGMA user_version") == [(1,)]

    add(db, SHORT)
    assert_sound(db, ["complete", "complete"])
    assert query(db, "PRAGMA user_version") == [(2,)] and query(db, "SELECT * FROM mine") == mine
    with database.connect(db) as connection:
        for view in VIEWS:
            rows = database.records(connection, f"SELECT * FROM {view} WHERE run_id = 1")
            assert rows == shown[view]
            for row, before in zip(rows, old.get(view, []), strict=True):
                assert tuple(row.values())[: len(before)] == before
    track(tmp_path / "new.db", SHORT)
    query(db, "DROP VIEW mine")
    assert schema(db) == schema(tmp_path / "new.db")


@pytest.mark.parametrize("add", [track, add_by_campaign])
@pytest.mark.parametrize(
    ("obstacle", "words"),
    [
        ("CREATE TABLE strongest_paths(mine)", "could not be upgraded from format 1"),
        (
            "UPDATE runs SET status = 'unfinished', saved_at = datetime('now', '+9 seconds')",
            "an older release is still writing run 1",
        ),
    ],
)
def test_an_upgrade_that_would_do_harm_leaves_the_file_as_it_was(db, add, obstacle, words):
    shutil.copy(FIXTURE, db)
    query(db, obstacle)
    before = db.read_bytes()
    with pytest.raises(AssertionError, match=words):
        add(db, SHORT, "--ns3::bdris::Recorder::BusyTimeout=0.2s")
    assert db.read_bytes() == before


def test_a_format_1_database_is_reported_and_exported_untouched(db, tmp_path):
    shutil.copy(FIXTURE, db)
    done = run(ROOT / "utils" / "report", db, f"--csv={tmp_path}")
    assert done.returncode == 0 and "60 bursts" in db.with_suffix(".html").read_text()
    assert len((tmp_path / "angle_estimates.csv").read_text().splitlines()) == 1 + 120
    assert db.read_bytes() == FIXTURE.read_bytes()


def test_a_program_of_format_1_adds_to_a_campaign_of_format_2(db, tmp_path):
    program = tmp_path / "old"
    program.write_text(f'#!/bin/sh\nfor a; do :; done; cp "{FIXTURE}" "${{a#--db=}}"\n')
    program.chmod(0o755)
    track(db, SHORT)
    add_by_campaign(db, f"--program={program}")
    assert_sound(db, ["complete", "complete"])
    fixes = "SELECT time_s, x_m, y_m FROM position_estimates WHERE run_id = ?"
    assert query(db, fixes, 2) == query(FIXTURE, fixes, 1)


def test_the_schema_does_not_change_without_a_new_version(db):
    track(db, SHORT)
    assert query(db, "PRAGMA user_version") == [(database.FORMAT_VERSION,)]
    assert schema(db) == schema(FIXTURE.with_name(f"format-{database.FORMAT_VERSION}.db"))


def test_the_manual_names_every_column_and_its_queries_agree_with_the_report(db):
    track(db, "--duration=2")
    for view in VIEWS:
        for column in query(db, f"PRAGMA table_info({view})"):
            assert re.search(rf"[`( ]{column[1]}[`,)]", MANUAL), column
    blocks = re.findall(r"code-block:: sql\n\n(.*?;)", MANUAL, re.DOTALL)
    summary, misses, waits, setting = (query(db, textwrap.dedent(sql)) for sql in blocks)

    with database.connect(db) as connection:
        (row,) = database.records(connection, "SELECT * FROM runs")
        sums = metrics.sums_of(runs.load(connection, row, detail=False))
    figures = [metrics.pool(metric, [sums]).value for metric in metrics.METRICS[:3]]
    assert summary == [pytest.approx((1, 64, *figures))]
    fixes, bursts = sums["fix_share"]
    assert sum(miss[-1] for miss in misses) == 2 * (bursts - fixes)
    assert len(waits) == row["targets"] and all(0 <= wait < 2 for _, wait in waits)
    assert setting == [(1, 20)]


def test_the_summary_prints_the_figures_that_the_report_finds_in_the_rows(db):
    summary = track(db, "--duration=3", "--ns3::bdris::ControlLink::LossRate=0.1").stdout
    with database.reading(db) as connection:
        (row,) = runs.list_runs(connection, db)
        sums = metrics.sums_of(runs.load(connection, row, detail=False))
    assert 0.3 < sums["fix_share"][0] / row["bursts"] < 0.95, "the run must have fixes and misses"
    lines = {
        "position RMSE": "position_rmse_m position_bound_m",
        "  claimed": "position_sigma_m",
        "track RMSE": "track_rmse_m track_sigma_m",
        "track, coasting": "coasting_rmse_m coasting_sigma_m coasting_share",
        "over all bursts": "all_p50_m all_p90_m all_p95_m",
        "  within": "within_20cm_share within_1m_share within_3m_share",
    }
    printed = {line[:19].rstrip(): line[19:] for line in summary.splitlines()}
    for title, names in lines.items():
        expected = [metrics.pool(metrics.METRIC[name], [sums]).value for name in names.split()]
        text = re.sub(r"[\d.]+(%| m):", "", printed.get(title, "")).replace("no fix", "inf m")
        found = re.findall(r"([\d.]+|inf) ?(cm|m|%)", text)[: len(expected)]
        values = [float(number) / (1 if unit == "m" else 100) for number, unit in found]
        assert values == ([] if math.isnan(expected[0]) else pytest.approx(expected, rel=0.007))
