# SPDX-License-Identifier: GPL-2.0-or-later
"""bd-ris-tracking on the traces of test/data/input, from its flags to the rows that it logs."""

import numpy as np
import pytest
from results_support import ROOT, TRACKING, query, run

INPUT = ROOT / "test" / "data" / "input"


def attempt(folder, trace, *flags):
    return run(TRACKING, f"--trace={trace}", f"--db={folder / 'run.db'}", *flags)


def track(folder, trace, *flags):
    """Return all that the run prints, and for each target its rows of time, x, y and error."""
    done = attempt(folder, trace, *flags)
    assert done.returncode == 0, done.stderr
    sql = """SELECT target, time_s, true_x_m, true_y_m, error_m FROM position_estimates
             WHERE run_id = (SELECT max(run_id) FROM runs) ORDER BY time_s"""
    rows = {}
    for target, *row in query(folder / "run.db", sql):
        rows.setdefault(str(target), []).append(row)
    printed = " ".join((done.stdout + done.stderr).split())
    return printed, {key: np.array(each, float) for key, each in rows.items()}


@pytest.mark.parametrize(
    "name, flags, targets",
    [
        ("sumo-xml2csv.csv", "", {"van": [(1, 3, 5), (3, 7, 5)]}),
        ("sumo-metadata.fcd.xml", "", {"van": [(1, 3, 5), (3, 7, 5)]}),
        ("vehicle-id.csv", "", {"7": [(0, 3, 5), (2, 6, 5)]}),
        ("one-target-no-id.csv", "", {"0": [(0, 3, 5), (2, 6, 5)]}),
        ("timestamp-ms.csv", "", {"W1": [(1, 3, 5), (3, 6, 5)]}),
        ("frame-header.csv", "--frameRate=25", {"1": [(0, 3, 5), (2, 6, 5)]}),
        (
            "frame-id-x-y.txt",
            "--columns=frame,id,x,y --frameRate=25",
            {"1": [(0, 3, 5), (0.4, 3.5, 5), (0.8, 4, 5.1)]},
        ),
        ("tum-pose.txt", "--rebase", {"0": [(0, 3, 5), (2, 6, 5)]}),
        (
            "ngsim-style.csv",
            "--columns=id,frame,-,x,y --frameRate=10 --scale=0.3048",
            {"4": [(1, 3.81, 12.192), (1.1, 3.81, 13.13688)]},
        ),
        (
            "bonnmotion.movements",
            "",
            {"0": [(0, 3, 5), (2, 6, 5), (4, 6, 8)], "1": [(0, 10, 2), (4, 12, 6)]},
        ),
    ],
)
def test_the_targets_go_where_the_file_says(tmp_path, name, flags, targets):
    printed, rows = track(tmp_path, INPUT / name, *flags.split())
    assert rows.keys() == targets.keys() and "warning" not in printed
    for target, waypoints in targets.items():
        times, xs, ys = np.array(waypoints, float).T
        time, x, y, _ = rows[target].T
        assert time[[0, -1]] == pytest.approx(times[[0, -1]], abs=0.06)
        assert x == pytest.approx(np.interp(time, times, xs), abs=1e-6)
        assert y == pytest.approx(np.interp(time, times, ys), abs=1e-6)


@pytest.mark.parametrize(
    "name, words",
    [
        ("frame-header.csv", "--frameRate"),
        ("frame-id-x-y.txt", "--columns"),
        ("ngsim-style.csv", "'Vehicle_ID', 'Frame_ID', 'Global_Time', 'Local_X', 'Local_Y'"),
    ],
)
def test_a_refusal_says_what_would_read_the_file(tmp_path, name, words):
    done = attempt(tmp_path, INPUT / name)
    assert done.returncode == 1 and words in done.stderr and done.stderr.count("\n") == 1
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "name, words, targets",
    [
        ("zero-speed.tcl", "every speed is 0", 1),
        ("lonlat.csv", "spans under a millimetre and may be in degrees", 1),
        ("id-retyped.csv", "differ only in case", 2),
    ],
)
def test_a_doubtful_trace_runs_with_a_warning(tmp_path, name, words, targets):
    printed, rows = track(tmp_path, INPUT / name)
    assert words in printed and rows
    assert query(tmp_path / "run.db", "SELECT targets FROM runs") == [(targets,)]


@pytest.mark.parametrize(
    "name, place, cause",
    [
        ("far-behind.csv", "(415, 656)", "behind the surfaces"),
        ("far-in-front.csv", "(903, -699)", "too far away to hear"),
    ],
)
def test_a_trace_from_elsewhere_says_where_it_is_and_can_be_moved(tmp_path, name, place, cause):
    printed, rows = track(tmp_path, INPUT / name)
    assert place in printed and cause in printed and "--offset=auto" in printed
    assert np.isnan(rows["a"][:, 3]).all()
    _, rows = track(tmp_path, INPUT / name, "--offset=auto")
    assert np.isfinite(rows["a"][:, 3]).mean() >= 0.99


def test_a_trace_that_starts_late_can_be_rebased(tmp_path):
    printed, rows = track(tmp_path, INPUT / "late-start.csv", "--duration=2")
    assert "after the run ends" in printed and "--rebase" in printed and not rows
    _, rows = track(tmp_path, INPUT / "late-start.csv", "--duration=2", "--rebase")
    assert len(rows["a"]) == 80


def test_a_target_sends_nothing_while_absent_and_is_found_again_elsewhere(tmp_path):
    visits = "0,a,2,5\n0.5,a,2.5,5\n1,a,3,5\n3,a,13,0\n3.5,a,13,0.5\n4,a,13,1\n"
    stays = "".join(f"{half / 2},b,7,8\n" for half in range(9))
    (tmp_path / "t.csv").write_text("time,id,x,y\n" + visits + stays)
    _, rows = track(tmp_path, tmp_path / "t.csv", "--maxGap=0.5")
    time, _, _, error = rows["a"].T
    assert not ((time > 1.01) & (time < 3)).any()
    assert (error[time >= 3] < 0.2).sum() >= 37
    assert np.nanmax(error) < 0.5
    assert len(rows["b"]) >= 160

    _, rows = track(tmp_path, tmp_path / "t.csv")
    assert len(rows["a"]) >= 160
