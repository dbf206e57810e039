# SPDX-License-Identifier: GPL-2.0-or-later
"""Networks of several stations, through the programs and the report."""

import sqlite3

import numpy as np
import pytest
from example_support import ROOT, query, run

SCENE = f"--scene={ROOT / 'examples/scenes/two-cells.toml'}"


def succeed(name, folder, *flags):
    done = run(name, folder, *flags)
    assert done.returncode == 0, done.stderr
    return done


def bursts(folder, target):
    sql = (
        "SELECT time_s, station, coalesce(error_m, 1e9), true_x_m FROM position_estimates "
        f"WHERE target = '{target}' ORDER BY time_s"
    )
    return np.array([tuple(row) for row in query(folder, sql)]).T


def test_targets_cross_two_cells_and_lose_nothing_at_the_hand_over(tmp_path):
    assert "hand-overs         3\n" in succeed("bd-ris-tracking", tmp_path, SCENE).stdout
    for target, stations in ("east", [0, 1]), ("west", [1, 0]), ("runner", [0, 1]):
        time, station, error, x = bursts(tmp_path, target)
        (move,) = np.flatnonzero(np.diff(station))
        assert list(station[[0, -1]]) == stations
        assert 35 < x[move] < 55
        assert np.mean(error <= 0.03) >= 0.97
        assert np.diff(time[error < 1]).max() < 2.1 * 0.025
        assert np.diff(time).min() > 1e-3  # a burst has one row
    sites = query(tmp_path, "SELECT kind, count(*) FROM sites GROUP BY kind ORDER BY kind")
    assert [tuple(row) for row in sites] == [("base-station", 2), ("surface", 7)]


@pytest.mark.parametrize(
    "flags",
    [
        ["--control=packets", "--ns3::bdris::CellNetwork::Pooling=true"],
        ["--ns3::bdris::Medium::Doppler=true", "--ns3::bdris::ControlLink::Delay=2ms"],
        ["--bandwidth=100e6"],
        ["--topology=tree", "--reciprocal", "--qualityFactor=300"],
        ["--elements=64", "--rows=4", "--txPower=35", "--frequency=12e9"],
        ["--method=genie"],
        ["--ns3::bdris::Controller::Scheduler=ns3::bdris::OffsetScheduler"],
    ],
    ids=lambda flags: flags[0],
)
def test_a_hand_over_works_with_other_features(tmp_path, flags):
    (tmp_path / "way.csv").write_text("time,id,x,y\n0,a,39,7\n4,a,57,7\n")
    succeed("bd-ris-tracking", tmp_path, SCENE, "--trace=way.csv", *flags)
    _, station, error, _ = bursts(tmp_path, "a")
    assert np.count_nonzero(np.diff(station)) == 1
    assert np.mean(error < 0.2) > 0.9


def test_a_station_has_its_own_attributes_and_surfaces_keep_their_numbers(tmp_path):
    text = (ROOT / "examples/scenes/two-cells.toml").read_text().replace("two-cells.csv", "way.csv")
    (tmp_path / "way.csv").write_text("time,id,x,y\n0,a,80,7\n1,a,81,7\n")
    (tmp_path / "s.toml").write_text(text.replace("[80, 0, 0]", "[80, 0, 0]\nReach = 30"))
    succeed("bd-ris-tracking", tmp_path, "--scene=s.toml")
    sql = "SELECT surface, true_angle_rad FROM angle_estimates WHERE burst = 0 ORDER BY surface"
    surfaces, angles = np.array([tuple(row) for row in query(tmp_path, sql)]).T
    assert list(surfaces) == [4, 5, 6]
    assert angles == pytest.approx(np.arctan2(80 - 15 * surfaces, 13), abs=1e-3)
    sql = "SELECT value FROM settings WHERE name = 'ns3::bdris::BaseStationPhy::Reach[1]'"
    assert query(tmp_path, sql)[0][0] == "30"


def test_a_coverage_map_of_several_stations_is_refused(tmp_path):
    done = run("bd-ris-coverage", tmp_path, SCENE, "--plot=false")
    assert done.returncode != 0
    assert "2 stations" in done.stderr


def test_the_city_is_tracked_and_its_report_shows_the_cells(tmp_path, monkeypatch):
    printed = succeed("bd-ris-city", tmp_path, "--duration=2").stdout
    with sqlite3.connect(tmp_path / "bd-ris.db") as db:
        counts = dict(db.execute("SELECT kind, count(*) FROM sites GROUP BY kind"))
        targets, stations, share, worst = db.execute(
            "SELECT count(DISTINCT target), count(DISTINCT station), avg(error_m IS NOT NULL), "
            "max(error_m) FROM position_estimates WHERE time_s > 0.5"
        ).fetchone()
        (indoors,) = db.execute(  # the blocks begin 15 m from the middle of each street
            "SELECT count(*) FROM position_estimates WHERE "
            "abs(true_x_m - 60 * round(true_x_m / 60)) > 15 AND "
            "abs(true_y_m - 60 * round(true_y_m / 60)) > 15"
        ).fetchone()
    assert counts == {"base-station": 7, "surface": 28}
    assert (targets, stations, indoors) == (150, 7, 0)
    assert share > 0.97
    assert worst < 1

    monkeypatch.syspath_prepend(ROOT / "utils")
    from bd_ris import plots

    moves = int(printed.split("hand-overs")[1].split()[0])
    assert moves > 0
    assert f"There were {moves} hand-overs" in plots.cells(tmp_path / "bd-ris.db").caption
