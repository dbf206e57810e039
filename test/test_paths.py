# SPDX-License-Identifier: GPL-2.0-or-later
"""bd-ris-paths and trace-rays, and runs on the files that they write."""

import importlib.util
import os
import subprocess
import sys

import numpy as np
import pytest
from example_support import BIN, ROOT, query, run

STREET = f"--scene={ROOT / 'examples/scenes/street.toml'}"
FACTORY = ROOT.parent / "shared/places/factory"
WALK = "time,id,x,y,z\n0,a,18,8,1.5\n3,a,22,9,1.5\n"


def succeed(name, folder, *flags):
    result = run(name, folder, *flags)
    assert result.returncode == 0, result.stderr
    return result


def load(path):
    return np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)


def trace_rays(folder, *flags):
    return subprocess.run(
        [sys.executable, ROOT / "utils/trace-rays", *flags],
        cwd=folder,
        env={**os.environ, "BD_RIS_BIN": str(BIN)},
        capture_output=True,
        text=True,
    )


@pytest.fixture
def walk(tmp_path):
    (tmp_path / "walk.csv").write_text(WALK)
    return tmp_path


def test_free_space_has_one_row_a_link_with_the_gain_of_friis(walk):
    succeed("bd-ris-paths", walk, "--trace=walk.csv", "--frequency=10e9")
    rows = load(walk / "paths.csv")
    assert len(rows) == 2 + 3 * 2
    line = rows[:, 3:6] - rows[:, :3]
    distance = np.linalg.norm(line, axis=1)
    assert rows[:, 6] + 1j * rows[:, 7] == pytest.approx(0.0299792458 / (4 * np.pi * distance))
    assert rows[:, 8] * 299792458 == pytest.approx(distance)
    assert rows[:, 9] == pytest.approx(np.degrees(np.arctan2(line[:, 1], line[:, 0])))
    assert rows[:, 12] == pytest.approx(-np.degrees(np.arcsin(line[:, 2] / distance)))


def test_a_run_on_the_written_paths_has_the_accuracy_of_the_reflections(walk):
    scene = [STREET, "--trace=walk.csv"]
    assert "--step=1" in succeed("bd-ris-paths", walk, *scene).stderr
    refused = run("bd-ris-tracking", walk, *scene, "--propagation=paths", "--paths=paths.csv")
    assert refused.returncode != 0 and "MaxDistance" in refused.stderr

    succeed("bd-ris-paths", walk, *scene, "--step=0.5")
    (walk / "again").mkdir()
    errors = []
    for flags in ([], ["--propagation=paths", "--paths=../paths.csv"]):
        succeed("bd-ris-tracking", walk / "again", STREET, "--trace=../walk.csv", *flags)
        last = "run_id = (SELECT max(run_id) FROM runs) AND error_m IS NOT NULL"
        found = query(walk / "again", f"SELECT error_m FROM position_estimates WHERE {last}")
        errors.append(np.percentile(found, [50, 90]))
    assert errors[1] == pytest.approx(errors[0], rel=0.15)


def test_a_3gpp_drop_is_written_and_read_back(walk):
    scene = [STREET, "--trace=walk.csv"]
    succeed("bd-ris-paths", walk, *scene, "--propagation=3gpp", "--output=a.csv")
    succeed("bd-ris-paths", walk, *scene, "--propagation=paths", "--paths=a.csv", "--output=b.csv")
    first, second = load(walk / "a.csv"), load(walk / "b.csv")
    assert len(first) > 8 * 20
    assert second[:, 6:8] == pytest.approx(first[:, 6:8], abs=1e-12)


def test_no_input_is_replaced(walk):
    result = run("bd-ris-paths", walk, "--trace=walk.csv", "--output=./walk.csv")
    assert result.returncode != 0 and "would replace" in result.stderr
    result = trace_rays(walk, STREET, "--trace=walk.csv", "--output=walk.csv")
    assert result.returncode != 0 and "would replace" in result.stderr
    assert (walk / "walk.csv").read_text() == WALK


@pytest.mark.skipif(not FACTORY.exists(), reason="the ray-traced factory is absent")
def test_the_factory_runs_from_cold_starts_with_the_biases_that_are_logged(tmp_path):
    succeed("bd-ris-tracking", tmp_path, f"--scene={FACTORY / 'scene.toml'}", "--targets=12")
    means = "avg(x_m - true_x_m), avg(y_m - true_y_m), avg(bias_x_m), avg(bias_y_m), avg(peb_m)"
    fixes = "position_estimates WHERE x_m NOT NULL"
    users = np.array(query(tmp_path, f"SELECT {means} FROM {fixes} GROUP BY target"))
    bias = np.linalg.norm(users[:, :2], axis=1)
    assert len(users) >= 10
    assert np.median(bias / users[:, 4]) > 5
    assert np.median(np.linalg.norm(users[:, :2] - users[:, 2:4], axis=1) / bias) < 0.1


def test_trace_rays_gives_the_reflections_or_says_what_it_needs(walk):
    scene = [STREET, "--trace=walk.csv"]
    result = trace_rays(walk, *scene, "--rays=200000", "--output=traced.csv")
    if importlib.util.find_spec("sionna") is None:
        assert result.returncode == 1 and "pip install sionna-rt" in result.stderr
        assert os.listdir(walk) == ["walk.csv"]
        return
    assert result.returncode == 0, result.stderr
    succeed("bd-ris-paths", walk, *scene)
    ours = load(walk / "paths.csv")
    for row in load(walk / "traced.csv"):
        link = ours[np.all(ours[:, :6] == row[:6], axis=1)]
        assert np.min(np.abs(link[:, 8] - row[8])) < 1e-11
