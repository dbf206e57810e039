# SPDX-License-Identifier: GPL-2.0-or-later
"""bd-ris-coverage with scenes, and its choice of places against a search by the formulas."""

import csv
import itertools
import math
import re

import numpy as np
import pytest
from example_support import ROOT, query, run

# Three walls around the default station at (-10, 0), and the places on them, 10 m apart.
WALLS = "--walls=-10,20,30,20:30,-10,30,20:0,-10,20,-10"
PLACES = [
    *((x, 20, -90) for x in (-5, 5, 15, 25)),
    *((30, y, 180) for y in (-5, 5, 15)),
    *((x, -10, 90) for x in (5, 15)),
]
CELLS = [complex(x + 1, y + 1) for x in range(0, 20, 2) for y in range(-4, 12, 2)]


def percentile(places, points):
    """The 90th percentile of the bound of the default radios, from the formulas alone."""
    hop = 299792458 / 28e9 / (4 * math.pi)
    fisher = np.zeros((len(points), 2, 2))
    for x, y, azimuth in places:
        ray = np.array(points) - complex(x, y)
        cosine = np.maximum(np.cos(np.angle(ray) - math.radians(azimuth)), 0)
        gain = (hop / abs(ray) * hop / math.hypot(x + 10, y)) ** 2
        limit = 8 * 64 * (math.pi * cosine) ** 2 * 64 * (64**2 - 1) / 12
        across = np.column_stack([-ray.imag, ray.real]) / abs(ray[:, None]) ** 2
        fisher += np.einsum("p,pi,pj->pij", 2 * 256 * 0.1 * gain * limit / 1e-15, across, across)
    determinant = np.maximum(np.linalg.det(fisher), 1e-300)
    bounds = np.sqrt(np.trace(fisher, axis1=1, axis2=2)) / np.sqrt(determinant)
    return np.quantile(bounds, 0.9, method="inverted_cdf")


def cover(folder, *flags):
    result = run("bd-ris-coverage", folder, "--plot=false", *flags)
    assert result.returncode == 0, result.stderr
    return result


def chosen(folder):
    text = (folder / "bd-ris-coverage.toml").read_text()
    pattern = r"\[\[surface\]\]\nposition = \[(.*), (.*), .*\]\nAzimuth = (.*)"
    return [tuple(map(float, numbers)) for numbers in re.findall(pattern, text)]


def bounds(folder):
    with (folder / "bd-ris-coverage.csv").open() as file:
        return [float(row["peb_m"]) for row in csv.DictReader(file)]


def printed(result):
    return float(re.search(r"90th percentile +(\S+)", result.stdout)[1])


@pytest.mark.parametrize("count", [2, 3, 4])
def test_the_choice_for_an_area_is_the_best_of_all(tmp_path, count):
    result = cover(
        tmp_path, f"--place={count}", WALLS, "--wallStep=10", "--area=0,-4,20,12", "--step=2"
    )
    best = min(itertools.combinations(PLACES, count), key=lambda places: percentile(places, CELLS))
    assert [(x, y, azimuth % 360) for x, y, azimuth in chosen(tmp_path)] == [
        (x, y, azimuth % 360) for x, y, azimuth in best
    ]
    assert printed(result) == pytest.approx(percentile(best, CELLS), rel=5e-3)
    mapped = np.quantile(bounds(tmp_path), 0.9, method="inverted_cdf")
    assert printed(result) == pytest.approx(mapped, rel=1e-4)


def test_the_choice_for_a_trace_weighs_it_by_time_and_then_runs(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "walk.csv").write_text("time,id,x,y\n0,a,24,-2\n9,a,24,4\n10,a,22,4\n")
    flags = ["--place=2", WALLS, "--wallStep=10", "--trace=walk.csv", "--step=5"]
    result = cover(tmp_path, *flags, "--output=out/bd-ris-coverage")
    points = np.interp(np.linspace(0, 10, 1000), [0, 9, 10], [24 - 2j, 24 + 4j, 22 + 4j])
    least = min(percentile(places, points) for places in itertools.combinations(PLACES, 2))
    assert percentile(chosen(tmp_path / "out"), points) == pytest.approx(least)
    assert printed(result) == pytest.approx(least, rel=5e-3)

    assert run("bd-ris-tracking", tmp_path, "--scene=out/bd-ris-coverage.toml").stderr == ""
    limits = np.array(query(tmp_path, "SELECT peb_limit_m FROM position_estimates"))
    assert np.quantile(limits, 0.9) == pytest.approx(least, rel=0.01)


def test_the_written_scene_keeps_the_command_line_and_gives_the_same_map(tmp_path):
    scene = f"--scene={ROOT}/examples/scenes/courtyard.toml"
    radios = ["--frequency=60e9", "--rows=4", "--ns3::bdris::Surface::Spacing=0.4"]
    cover(tmp_path, scene, "--place=3", "--step=2", "--wallStep=4", *radios)
    first = bounds(tmp_path)
    assert all(azimuth % 90 == 0 for _, _, azimuth in chosen(tmp_path))
    cover(tmp_path, "--scene=bd-ris-coverage.toml", "--step=2")
    assert bounds(tmp_path) == first


def test_a_scene_and_the_flags_give_the_same_map(tmp_path):
    (tmp_path / "s.toml").write_text(
        "area = [0, 0, 16, 16]\nstep = 4\n[[station]]\nposition = [-8, 1, 0]\n"
        "[[surface]]\nposition = [0, 20, 0]\n[[surface]]\nposition = [20, 9, 0]\nAzimuth = 180\n"
        "[[building]]\nbox = [9, 11, 9, 11, -1, 1]\n"
    )
    assert cover(tmp_path, "--scene=s.toml").stderr == ""
    first = bounds(tmp_path)
    sites = ["--station=-8,1", "--surfaces=0,20,-90:20,9,180", "--buildings=9,9,11,11"]
    cover(tmp_path, "--area=0,0,16,16", "--step=4", *sites)
    assert bounds(tmp_path) == first
    assert 10 < sum(bound < 1 for bound in first) < 16


def test_where_too_little_can_be_covered_the_most_is(tmp_path):
    flags = ["--place=2", "--walls=0,10,20,10:0,20,20,20", "--wallStep=10", "--area=0,0,20,40"]
    result = cover(tmp_path, *flags, "--step=2")
    assert "covers the most" in result.stderr
    assert re.search("covered +50%", result.stdout)
    assert [y for _, y, _ in chosen(tmp_path)] == [20, 20]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--place=2", "--walls"),
        (f"--place=1 {WALLS}", "needs a second surface"),
        (f"--place=2 {WALLS} --wallStep=0.001", "--wallStep"),
        (f"--place=2 {WALLS} --trace=t.csv --offset=auto", "--offset=auto"),
        (f"--place=2 {WALLS} --paths=p.csv", "another --propagation"),
        (f"--place=2 {WALLS} --scene=s.toml --output=s", "would replace s.toml"),
    ],
)
def test_a_placement_that_cannot_be_made_is_refused(tmp_path, flags, words):
    (tmp_path / "s.toml").write_text("step = 1\n")
    result = run("bd-ris-coverage", tmp_path, "--step=4", *flags.split())
    assert result.returncode == 1
    assert words in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["s.toml"]


def test_a_map_from_traced_paths_is_unknown_away_from_them(tmp_path):
    scene = ROOT.parent / "shared/places/factory/scene.toml"
    if not scene.exists():
        pytest.skip("the ray-traced factory is absent")
    result = cover(tmp_path, f"--scene={scene}", "--area=-15,10,5,28", "--step=1", "--plot=true")
    unknown = int(np.isnan(bounds(tmp_path)).sum())
    assert 0 < unknown < 360
    assert f"{unknown} of 360 cells are too far" in result.stderr
    assert "Warning" not in result.stderr
    assert np.nanmedian(bounds(tmp_path)) < 0.1
