# SPDX-License-Identifier: GPL-2.0-or-later
"""OFDM pilots, as a user asks for them, and in the ray-traced places."""

import json
import math

import numpy as np
import pytest
import results_support
from example_support import ROOT, query, run

PLACES = ROOT.parent / "shared/places"
TRACED = f"--paths={PLACES}/street/paths.csv"
WIDE = "--bandwidth=400e6"


def track(folder, *flags):
    result = run("bd-ris-tracking", folder, *flags)
    assert result.returncode == 0, result.stderr
    return result


def columns(folder, sql):
    return np.array(query(folder, sql), dtype=float).T


def test_a_delay_is_logged_beside_its_truth_and_bound(tmp_path):
    track(tmp_path, WIDE, "--duration=3")
    delay, truth, bound, clock, snr, x, y, surface, airtime = columns(
        tmp_path,
        """SELECT delay_s, true_delay_s, delay_crb_s2, clock_offset_s, snr_db, true_x_m, true_y_m,
             surface, airtime_s
           FROM angle_estimates JOIN position_estimates USING (run_id, time_s, burst)
           WHERE mode = 'track' AND delay_s IS NOT NULL""",
    )
    assert len(delay) > 650
    assert (truth - clock) * 299792458 == pytest.approx(np.hypot(x - 15 * surface, y - 20))
    assert 20e-9 < np.abs(clock).max() <= 50e-9
    assert 0.9 < np.sqrt(np.mean((delay - truth) ** 2 / bound)) < 1.2
    # A flat spectrum of width B gives 3 / (2 pi^2 B^2 SNR).
    flat = 3 / (2 * math.pi**2 * 400e6**2 * 10 ** (snr / 10))
    assert np.median(bound / flat) == pytest.approx(1, abs=0.1)
    assert set(airtime) == {1.024e-3}


def test_the_flags_work_in_a_scene_and_are_logged(tmp_path):
    scene = (ROOT / "examples/scenes/default.toml").read_text()
    (tmp_path / "s.toml").write_text("bandwidth = 100e6\nclockError = 1e-9\n" + scene)
    for flags in ([], ["--clockError=unknown"], ["--clockError=unknown", "--bandwidth=0"]):
        track(tmp_path, "--scene=s.toml", "--duration=0.1", *flags)
    logged = [json.loads(text) for (text,) in query(tmp_path, "SELECT settings FROM runs")]
    assert [float(run["bandwidth"]) for run in logged] == [100e6, 100e6, 0]
    assert [run["clockError"] for run in logged] == ["1e-09", "unknown", "unknown"]
    counts = "SELECT count(true_delay_s) > 0 FROM angle_estimates GROUP BY run_id"
    assert query(tmp_path, counts) == [(1,), (1,), (0,)]

    plot = tmp_path / "errors.png"
    done = results_support.run(ROOT / "utils/plot-bandwidth", tmp_path / "bd-ris.db", plot)
    assert done.returncode == 0, done.stderr
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_a_clock_without_a_band_is_refused(tmp_path):
    result = run("bd-ris-tracking", tmp_path, "--clockError=1e-9")
    assert result.returncode != 0
    assert "--bandwidth" in result.stderr


def test_the_map_counts_delays_and_a_placement_refuses_them(tmp_path):
    maps = []
    for flags in ([WIDE], [WIDE, "--clockError=1e-12"]):
        result = run("bd-ris-coverage", tmp_path, "--plot=false", "--step=4", "--output=m", *flags)
        assert result.returncode == 0, result.stderr
        maps.append(np.genfromtxt(tmp_path / "m.csv", delimiter=",", skip_header=1)[:, -2])
    seen = np.isfinite(maps[0])
    assert np.all(maps[1][seen] <= maps[0][seen])
    assert np.median(maps[1][seen] / maps[0][seen]) < 0.8
    street = f"--scene={ROOT}/examples/scenes/street.toml"
    assert "Bandwidth" in run("bd-ris-coverage", tmp_path, street, WIDE, "--place=2").stderr


def test_a_target_beyond_the_period_of_the_comb_is_missed_and_not_misplaced(tmp_path):
    far = ["--area=0,-330,15,-320", "--txPower=60", "--duration=0.3", "--bandwidth=20e6"]
    assert "a smaller Comb" in track(tmp_path, *far).stderr
    assert "Comb" not in track(tmp_path, *far, "--ns3::bdris::BaseStationPhy::Comb=4").stderr
    heard = "SELECT count(delay_s) > 0 FROM angle_estimates GROUP BY run_id"
    assert query(tmp_path, heard) == [(0,), (1,)]


@pytest.mark.parametrize(
    ("scene", "flags"),
    [
        (ROOT / "examples/scenes/street.toml", ["--duration=5"]),
        (PLACES / "street/scene.toml", ["--duration=8"]),
        (PLACES / "street/scene.toml", ["--duration=8", "--propagation=paths", TRACED]),
        (PLACES / "factory/scene.toml", ["--duration=60"]),
    ],
)
def test_400_mhz_gives_centimetres_among_echoes(tmp_path, scene, flags):
    if not scene.exists():
        pytest.skip(f"the ray-traced {scene.parent.name} is absent")
    track(tmp_path, f"--scene={scene}", WIDE, *flags)
    error, sigma = columns(tmp_path, "SELECT error_m, sigma_m FROM position_estimates")
    fixed = np.isfinite(error)
    assert np.mean(error < 0.03) >= 0.9
    assert error[fixed].max() < 1
    assert np.mean(error[fixed] < 2.5 * sigma[fixed]) >= 0.9


@pytest.mark.parametrize(
    "scene", [ROOT / "examples/scenes/street.toml", PLACES / "street/scene.toml"]
)
def test_the_direct_path_gives_fixes_only_along_a_line_of_sight(tmp_path, scene):
    if not scene.exists():
        pytest.skip("the ray-traced street is absent")
    direct = "--ns3::bdris::Controller::FixFrom=direct"
    track(tmp_path, f"--scene={scene}", "--bandwidth=100e6", direct, "--duration=3")
    error, tracked, bound = columns(
        tmp_path, "SELECT error_m, track_error_m, peb_m FROM position_estimates"
    )
    seen = np.isfinite(bound)
    assert not seen.all()
    assert not np.any(error > 1)
    assert not np.any(tracked > 1)
    assert np.isfinite(error[seen]).sum() >= 0.9 * seen.sum()


def test_the_map_of_the_direct_path_has_shadows_that_surfaces_fill(tmp_path):
    maps = {}
    for paths in ("surfaces", "direct", "both"):
        result = run(
            "bd-ris-coverage",
            tmp_path,
            f"--scene={ROOT}/examples/scenes/street.toml",
            WIDE,
            f"--ns3::bdris::Controller::FixFrom={paths}",
            *["--plot=false", "--area=0,2,40,14", "--step=2", "--output=m"],
        )
        assert result.returncode == 0, result.stderr
        x, y, maps[paths], _ = np.genfromtxt(tmp_path / "m.csv", delimiter=",", skip_header=1).T
    # The station at (20, 22) looks out between corners at (14, 16) and (26, 16).
    clearance = (22 - y) - np.abs(x - 20)
    assert np.isfinite(maps["direct"][clearance > 0.5]).all()
    assert np.isinf(maps["direct"][clearance < -0.5]).all()
    assert np.isfinite(maps["both"]).all()
    assert np.all(maps["both"] <= 1.0001 * np.minimum(maps["surfaces"], maps["direct"]))
