# SPDX-License-Identifier: GPL-2.0-or-later
"""Surfaces that transmit as well as reflect, in the programs and the report."""

import csv

import numpy as np
import pytest
from example_support import ROOT, limit_bound, query, run
from matplotlib.path import Path
from report_support import load_all

# isort: split
from bd_ris import site_plan

WINDOW = f"--scene={ROOT}/examples/scenes/window.toml"
SMALL = ["--elements=16", "--txPower=35"]
# One walker in front of the default surfaces, which stand on the line y = 20, and one behind.
WALKS = "time,id,x,y\n0,a,4,8\n1.5,a,5.5,8\n0,b,9,31\n1.5,b,8,32\n"


def succeed(program, folder, *flags):
    (folder / "walks.csv").write_text(WALKS)
    done = run(program, folder, *flags)
    assert done.returncode == 0, done.stderr
    return done


def columns(folder, names, where="1"):
    rows = query(folder, f"SELECT {names} FROM position_estimates WHERE {where}")
    return np.array(rows, dtype=float).T


def test_the_limit_behind_is_that_of_the_mirror_image_in_front(tmp_path):
    succeed("bd-ris-tracking", tmp_path, "--trace=walks.csv", "--transmitting")
    x, y, limit, error = columns(tmp_path, "true_x_m, true_y_m, peb_limit_m, error_m", "target='b'")
    assert limit == pytest.approx(limit_bound(x, 40 - y), rel=0.01)
    assert np.isfinite(error).mean() > 0.9
    assert np.sqrt(np.nanmean((error / limit) ** 2)) == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize(
    "flags",
    [
        "--method=genie",
        "--method=best",
        "--groupSize=1",
        "--control=packets",
        "--control=packets --topology=tree --ns3::bdris::PacketTransport::Compact=false",
        "--rows=4 --elements=64",
        "--bandwidth=100e6",
        "--bandwidth=100e6 --groupSize=1 --qualityFactor=100",
        "--ns3::bdris::Medium::Doppler=true",
        "--ns3::bdris::Medium::Doppler=true --topology=tree",
        "--topology=tree --groupSize=2 --ns3::bdris::Surface::Bits=4",
    ],
)
def test_both_sides_are_tracked_at_the_bound_with_other_features(tmp_path, flags):
    all_flags = [*SMALL[flags.count("elements") :], *flags.split()]
    succeed("bd-ris-tracking", tmp_path, "--trace=walks.csv", "--transmitting", *all_flags)
    for target in "ab":
        late = f"target='{target}' AND time_s > 0.3"
        error, track, bound = columns(tmp_path, "error_m, track_error_m, peb_m", late)
        assert not np.any(track > 1)
        assert np.isfinite(error).mean() > 0.9
        assert np.sqrt(np.nanmean((error / bound) ** 2)) == pytest.approx(1, abs=0.35)


@pytest.mark.parametrize("pooling", ["false", "true"])
def test_two_cells_hand_over_a_target_behind_their_surfaces(tmp_path, pooling):
    (tmp_path / "back.csv").write_text("time,id,x,y\n0,a,35,32\n2,a,55,32\n0,b,70,8\n2,b,72,8\n")
    cells = [f"--scene={ROOT}/examples/scenes/two-cells.toml", "--trace=back.csv"]
    pool = f"--ns3::bdris::CellNetwork::Pooling={pooling}"
    succeed("bd-ris-tracking", tmp_path, *cells, pool, "--transmitting")
    station, error = columns(tmp_path, "station, error_m", "target='a' AND time_s > 0.4")
    assert np.mean(error < 0.2) > 0.9
    assert not np.any(error > 1)
    assert pooling == "true" or set(station) == {0, 1}


def test_a_survey_covers_the_back_as_it_does_the_front(tmp_path):
    def survey(*flags):
        succeed("bd-ris-coverage", tmp_path, "--plot=false", "--area=0,8,16,32", "--step=4", *flags)
        with (tmp_path / "bd-ris-coverage.csv").open() as file:
            return np.array([list(map(float, row)) for row in list(csv.reader(file))[1:]])

    plain, both = survey(), survey("--transmitting")
    front = plain[:, 1] < 20
    assert np.array_equal(plain[front], both[front])
    assert np.isinf(plain[~front, 2]).all()
    cells = both[:, 2:].reshape(6, 4, -1)
    assert cells == pytest.approx(cells[::-1], rel=1e-4)


def test_people_indoors_are_located_through_windows_and_not_without(tmp_path):
    assert succeed("bd-ris-tracking", tmp_path, WINDOW, "--duration=1.5").stderr == ""
    for target in "clerk", "passer-by":
        errors = columns(tmp_path, "error_m, track_error_m", f"target='{target}' AND time_s > 0.2")
        assert np.mean(errors < 0.05) > 0.95

    plan = site_plan.site_plan(load_all(tmp_path / "bd-ris.db")[0])
    points = [(8, 6), (8, -6), (8, 14), (-3, 6)]  # indoors, before, behind and beside the office
    seen = sum(Path(view).contains_points(points).astype(int) for view in plan.views)
    assert seen.tolist() == [2, 2, 0, 0]
    assert len(plan.halls) == 1

    (tmp_path / "bd-ris.db").unlink()
    succeed("bd-ris-tracking", tmp_path, WINDOW, "--duration=0.5", "--transmitting=false")
    assert np.isnan(columns(tmp_path, "error_m", "target='clerk'")).all()


def test_surfaces_that_transmit_are_placed_in_the_wall(tmp_path):
    (tmp_path / "s.toml").write_text(
        'area = [2, 4, 14, 10]\ntransmitting = true\n[attributes]\n"Medium::Blockage" = true\n'
        "[[station]]\nposition = [8, -20, 0]\nAzimuth = 90\n"
        "[[building]]\nbox = [0, 16, 0, 12, -1, 3]\n"
    )
    succeed("bd-ris-coverage", tmp_path, "--plot=false", "--scene=s.toml", "--place=2", "--step=2")
    succeed("bd-ris-tracking", tmp_path, "--scene=bd-ris-coverage.toml", "--duration=1")
    assert query(tmp_path, "SELECT y_m FROM sites WHERE kind = 'surface'") == [(0,), (0,)]
    assert np.mean(columns(tmp_path, "error_m") < 0.2) > 0.8
