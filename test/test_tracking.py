# SPDX-License-Identifier: GPL-2.0-or-later
"""bd-ris-tracking, as a user runs it."""

import csv
import os
import pty
import re
import subprocess

import numpy as np
import pytest
from example_support import BIN, ROOT, limit_bound, query, run

PROGRAM = BIN / "bd-ris-tracking"
PEDESTRIANS = ROOT.parent / "shared/data/zara01.csv"


def track(folder, *flags):
    return run("bd-ris-tracking", folder, *flags)


@pytest.mark.skipif(not PEDESTRIANS.exists(), reason="the UCY trace zara01.csv is absent")
def test_real_pedestrians_are_located_near_the_limit(tmp_path):
    result = track(tmp_path, f"--trace={PEDESTRIANS}")
    assert result.returncode == 0, result.stderr
    columns = "target, time_s, true_x_m, true_y_m, x_m, y_m, error_m, peb_limit_m"
    rows = np.array(query(tmp_path, f"SELECT {columns} FROM position_estimates"), dtype=float)
    target, time, true_x, true_y, x, y, error, limit = rows.T
    fixed = np.isfinite(x)
    assert fixed.mean() >= 0.99
    assert np.allclose(error[fixed], np.hypot(x - true_x, y - true_y)[fixed])
    assert np.allclose(limit, limit_bound(true_x, true_y), rtol=2e-3)
    assert np.sqrt(np.mean(error[fixed] ** 2) / np.mean(limit**2)) <= 1.25
    [(track_square, claimed_square)] = query(
        tmp_path,
        "SELECT avg(track_error_m * track_error_m), avg(track_sigma_m * track_sigma_m)"
        " FROM position_estimates",
    )
    assert np.sqrt(track_square) <= 0.0075
    assert 0.8 <= np.sqrt(track_square / claimed_square) <= 1.25

    with PEDESTRIANS.open() as file:
        points = np.array(list(csv.reader(file))[1:], dtype=float)
    for walker in np.unique(points[:, 1]):
        path = points[points[:, 1] == walker]
        own = target == walker
        assert path[0, 0] <= time[own][0] < path[0, 0] + 0.05
        assert path[-1, 0] - 0.05 < time[own][-1] <= path[-1, 0]
        assert np.allclose(true_x[own], np.interp(time[own], path[:, 0], path[:, 2]))
        assert not fixed[own][0], "every walker starts cold"


def test_the_table_agrees_with_the_database(tmp_path):
    lines = track(tmp_path, "--duration=5").stdout.splitlines()
    table = {line[:19].strip(): line[19:].split() for line in lines}
    rows = np.array(query(tmp_path, "SELECT error_m, peb_m FROM position_estimates"), dtype=float)
    error, bound = 100 * rows[np.isfinite(rows[:, 0])].T
    assert int(table["bursts"][0]) == len(rows) == 3 * 200
    share = float(table["with a fix"][0].rstrip("%"))
    assert share == pytest.approx(100 * len(error) / len(rows), abs=0.01)
    for shown, expected in [
        (table["position RMSE"][0], np.sqrt(np.mean(error**2))),
        (table["position RMSE"][3], np.sqrt(np.mean(bound**2))),
        (table["median"][0], np.quantile(error, 0.5, method="inverted_cdf")),
        (table["95th percentile"][0], np.quantile(error, 0.95, method="inverted_cdf")),
    ]:
        assert float(shown) == pytest.approx(expected, rel=0.006)
    assert table["database"][0].startswith(str(tmp_path))


def test_the_run_number_decides_the_rows(tmp_path):
    for number in (5, 5, 6):
        assert track(tmp_path, "--duration=1", f"--RngRun={number}").returncode == 0
    sql = "SELECT time_s, target, true_angle_rad, angle_rad FROM angle_estimates WHERE run_id = "
    first, again, other = (query(tmp_path, f"{sql}{number}") for number in (1, 2, 3))
    assert first == again
    assert len(first) == len(other) == 240
    assert first != other


def test_the_settings_logged_are_those_in_force(tmp_path):
    attributes = ["Surface::Columns=32", "Controller::Period=50ms", "TargetPhy::TxPower=27.125"]
    track(tmp_path, "--duration=1", "--pilots=128", *(f"--ns3::bdris::{a}" for a in attributes))
    logged = query(tmp_path, "SELECT elements, period, txPower, pilots, bursts FROM runs")
    assert logged == [(32, 0.05, 27.125, 128, 60)]
    pilots = "SELECT value FROM settings WHERE name = 'ns3::bdris::Controller::Pilots'"
    assert query(tmp_path, pilots) == [("128",)]


@pytest.mark.parametrize(
    ("flags", "elements", "antennas"),
    [
        ("--elements=64 --ns3::bdris::Surface::Rows=4", 64, 8),
        ("--rows=8 --ns3::bdris::Surface::Columns=16", 128, 8),
        ("--rows=4 --ns3::bdris::Surface::Columns=64", 256, 8),
        ("--rows=8", 64, 8),
        ("--antennas=4 --ns3::bdris::BaseStationPhy::Rows=2", 64, 4),
    ],
)
def test_elements_and_antennas_are_totals(tmp_path, flags, elements, antennas):
    track(tmp_path, "--duration=0.1", *flags.split())
    assert query(tmp_path, "SELECT elements, antennas FROM runs") == [(elements, antennas)]


@pytest.mark.parametrize(
    "flags",
    [
        "--method=genie",
        "--method=closed-form --reciprocal",
        "--method=algorithm1",
        "--method=conjugate-gradient --groupSize=4 --reciprocal",
        "--method=ascent --groupSize=2",
        "--method=best --groupSize=1",
        "--method=sdr --groupSize=1",
        "--method=random",
    ],
)
def test_every_method_closes_the_loop(tmp_path, flags):
    scene = "--bsLink=rician --ricianK=1 --elements=8 --txPower=70 --targets=1 --duration=1"
    result = track(tmp_path, *scene.split(), *flags.split())
    assert result.returncode == 0, result.stderr
    sql = "SELECT (angle_rad - true_angle_rad) / sqrt(crb_rad2) FROM angle_estimates"
    errors = np.array(query(tmp_path, sql + " WHERE angle_rad IS NOT NULL"))
    assert len(errors) >= 70
    assert 0.5 < np.mean(errors**2) < 1.7


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--elements=0", "--elements"),
        ("--elements=1", "unidentifiable"),
        ("--elements=10000000", "--elements"),
        ("--elements=65536 --antennas=1024", "antennas"),
        ("--rows=5", "--rows"),
        ("--groupSize=5", "--groupSize"),
        ("--pilots=8", "pilots"),
        ("--duration=0", "--duration"),
        ("--period=-1", "--period"),
        ("--method=magic", "--method"),
        ("--bsLink=far-field --method=closed-form", "unidentifiable"),
        ("--bsLink=far-field --method=random --ns3::bdris::Medium::ChannelError=1", "unidentif"),
        ("--groupSize=4 --method=closed-form", "closed-form"),
        ("--trace=absent.csv", "absent.csv"),
        ("--offset=1,2", "--offset"),
        ("--ns3::bdris::Medium::BsLink=magic", "BsLink"),
        ("--ns3::bdris::Controller::Period=soon", "Period"),
    ],
)
def test_bad_input_gets_one_line_and_no_database(tmp_path, flags, words):
    result = track(tmp_path, *flags.split())
    assert result.returncode in (1, 2)
    assert len(result.stderr.splitlines()) == 1
    assert words in result.stderr
    assert not list(tmp_path.iterdir())


def test_targets_and_duration_cut_a_trace_even_at_their_defaults(tmp_path):
    rows = "".join(f"{time},{i},{i},5\n" for i in range(5) for time in (19, 21))
    (tmp_path / "five.csv").write_text("time,id,x,y\n" + rows)
    track(tmp_path, "--trace=five.csv")
    track(tmp_path, "--trace=five.csv", "--targets=3", "--duration=20")
    logged = query(tmp_path, "SELECT targets, duration, bursts FROM runs")
    assert logged == [(5, 21, 5 * 80 + 1), (3, 20, 3 * 40)]


def test_every_flag_may_be_passed_at_the_default_that_the_help_shows(tmp_path):
    """SEM does so."""
    (tmp_path / "long.csv").write_text("time,id,x,y\n19,a,5,5\n21,a,6,5\n")
    shown = track(tmp_path, "--PrintHelp").stdout
    defaults = dict(re.findall(r"--(\w+):.*\[(.*)\]$", shown, re.MULTILINE))
    assert len(defaults) >= 20
    for changes in ({}, {"duration": 20}):
        values = defaults | {"trace": "long.csv"} | changes
        track(tmp_path, *(f"--{name}={value}" for name, value in values.items()))
    assert query(tmp_path, "SELECT duration, bursts FROM runs") == [(21, 81), (20, 40)]


def test_patterns_and_sites_are_among_the_settings(tmp_path):
    pattern = "ns3::bdris::Surface::ElementPattern"
    for width in (60, 120):
        value = f"ns3::CosineAntennaModel[HorizontalBeamwidth={width}]"
        track(tmp_path, "--duration=0.1", f"--{pattern}={value}")
    sql = "SELECT value FROM settings WHERE name = '{}' ORDER BY run_id"
    logged = query(tmp_path, sql.format(pattern))
    widths = [float(re.search("HorizontalBeamwidth=([0-9.]+)", text)[1]) for (text,) in logged]
    # ns-3 takes a width at -3 dB and gives it back at half power, which is 0.17% wider.
    assert widths == pytest.approx([60, 120], rel=2e-3)
    assert query(tmp_path, sql.format("sites"))[0] == ("-10:0:0 0:20:0 15:20:0",)


def test_what_would_mislead_is_warned_of(tmp_path):
    assert "stretched" in track(tmp_path, "--targets=30", "--duration=0.1").stderr
    (tmp_path / "high.csv").write_text("time,id,x,y,z\n0,a,5,5,2\n1,a,6,5,2\n")
    assert "--height" in track(tmp_path, "--trace=high.csv").stderr
    assert track(tmp_path, "--trace=high.csv", "--height=2").stderr == ""
    assert "--bsLink" in track(tmp_path, "--duration=0.1", "--ricianK=2").stderr
    late = track(tmp_path, "--duration=0.1", "--ns3::bdris::BaseStationPhy::GuardTime=10ns")
    assert late.stderr.count("GuardTime") == 1
    doppler = ["--duration=0.1", "--ns3::bdris::Medium::Doppler=true"]
    assert track(tmp_path, *doppler).stderr == ""
    # Four configurations of four pilots recur in 64 µs, in which a path may change by λ/2.
    fastest = re.search("above ([0-9.]+) m/s", track(tmp_path, *doppler, "--frequency=1e11").stderr)
    assert float(fastest[1]) == pytest.approx(299792458 / 1e11 / 2 / 64e-6, rel=1e-4)


def test_progress_is_shown_on_a_terminal_only(tmp_path):
    assert track(tmp_path, "--duration=1").stderr == ""
    screen, terminal = pty.openpty()
    subprocess.run([PROGRAM, "--duration=1"], cwd=tmp_path, stderr=terminal, check=True)
    assert b"simulating" in os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
