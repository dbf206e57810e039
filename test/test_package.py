# SPDX-License-Identifier: GPL-2.0-or-later
"""The Python package, as a notebook uses it."""

import re
import shutil
import sys
import textwrap
from importlib.util import find_spec

import matplotlib
import numpy as np
import pytest
from report_support import HIT, add_run
from results_support import FIXTURE, ROOT, query, run, track

# isort: split
import bd_ris
from bd_ris import plots

pytest.importorskip("pandas")

from bd_ris import tables  # noqa: E402


@pytest.fixture
def db(tmp_path):
    path = tmp_path / "sweep.db"
    for elements, error, number in ("128", 0.01, 1), ("32", 0.03, 1), ("32", 0.04, 2):
        add_run(path, [HIT | {"error_m": error}, {"target": "007"}], {"elements": elements}, number)
    add_run(path, [], {"elements": "32"}, 3, "interrupted")
    return path


def test_a_campaign_comes_as_tables_that_join(db):
    found = tables.read(str(db))
    assert found.scenarios["elements"].to_dict() == {1: 32, 2: 128}
    assert found.scenarios["position_rmse_m"].tolist() == pytest.approx([0.05 / 2**0.5, 0.01])
    assert found.runs["scenario"].fillna(0).tolist() == [2, 1, 1, 0]
    assert found.settings["elements"].to_dict() == {1: "128", 2: "32", 3: "32", 4: "32"}
    positions = found.positions
    assert positions["target"].tolist() == [1, "007"] * 3 and positions["z_m"].dtype == float
    assert np.array_equal(positions["error_m"][2:4], [0.03, np.nan], equal_nan=True)
    assert len(found.angles.merge(positions, on=["run_id", "burst"])) == 6 and found.paths.empty


def test_runs_can_be_chosen_and_bursts_left_out(db):
    assert set(tables.read(db, run=2).positions["run_id"]) == {2}
    light = tables.read(db, run=[3, 1], bursts=False)
    assert light.runs["run_id"].tolist() == [1, 3] and light.positions.empty
    assert light.runs["position_rmse_m"].tolist() == pytest.approx([0.01, 0.04])
    with pytest.raises(bd_ris.Error, match="has no run 9"):
        tables.read(db, run=9)


def test_format_1_has_the_same_columns(db):
    old, new = tables.read(FIXTURE), tables.read(db)
    for name in "positions", "angles", "paths", "sites", "runs":
        assert list(getattr(old, name)) == list(getattr(new, name))
    (total,) = query(FIXTURE, "SELECT sum(x_m) FROM position_estimates")[0]
    assert old.positions["x_m"].sum() == pytest.approx(total)


def test_plots_leave_the_callers_style_alone_and_say_what_they_cannot_draw(db, tmp_path):
    with matplotlib.rc_context({"font.size": 31}):
        plot = plots.error_cdf(db, run=1)
        plot.save(tmp_path / "cdf.pdf")
        assert plot._repr_png_().startswith(b"\x89PNG") and matplotlib.rcParams["font.size"] == 31
    assert b"/FontFile2" in (tmp_path / "cdf.pdf").read_bytes()
    assert plot.figure.axes[0].lines[0].get_ydata()[-1] == 50
    with pytest.raises(bd_ris.Error, match="run 3 of .* has no logged paths"):
        plots.strongest_paths(db)
    with pytest.raises(bd_ris.Error, match="no bursts"):
        plots.scene(db, run=4)


def test_the_installed_package_runs_the_manuals_code_and_its_commands(tmp_path):
    if not all(map(find_spec, ("pip", "setuptools", "wheel"))):
        pytest.skip("python3-pip is not installed")
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "utils", source)
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]
    done = run(sys.executable, "-m", "pip", "install", *offline, f"--target={site}", source)
    assert done.returncode == 0, done.stderr
    shutil.rmtree(source)
    for elements in 32, 64:
        track(tmp_path / "sweep.db", "--duration=0.5", f"--elements={elements}")

    manual = (ROOT / "doc" / "bd-ris-python.rst").read_text()
    blocks = re.findall(r"code-block:: python\n\n((?:   .*\n|\n)+)", manual)
    code = "".join(map(textwrap.dedent, blocks))
    where = {
        "cwd": tmp_path,
        "env": {"PYTHONPATH": str(site), "MPLCONFIGDIR": matplotlib.get_cachedir()},
    }
    for command in [sys.executable, "-c", code], [site / "bin" / "bd-ris-report", "sweep.db"]:
        done = run(*command, **where)
        assert done.returncode == 0, done.stderr
    assert (tmp_path / "comparison.pdf").exists()
    assert "drawBeams" in (tmp_path / "sweep.html").read_text()
    assert query(tmp_path / "sweep.db", "SELECT DISTINCT version FROM runs") == [
        (bd_ris.__version__,)
    ]
