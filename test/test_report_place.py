# SPDX-License-Identifier: GPL-2.0-or-later
"""What the report says of a place: why a run failed, fields of view, the error's map and paths."""

import html
import json
import math
import re

import numpy as np
import pytest
from matplotlib.path import Path
from report_support import HIT, add_run, add_site, load_all
from results_support import FIXTURE, query, track

# isort: split
from bd_ris import diagnosis, plot_place, report, runs, site_plan


@pytest.fixture
def db(tmp_path):
    return tmp_path / "results.db"


def stand(folder, x, y):
    trace = folder / "stand.csv"
    trace.write_text(f"time,id,x,y\n0,a,{x},{y}\n0.5,a,{x},{y}\n")
    return f"--trace={trace}"


@pytest.mark.parametrize(
    ("place", "flags", "kind", "words"),
    [
        ((412, 655), [], "behind or hidden", ["(412, 655)", "behind the", "--offset=auto"]),
        ((900, -700), [], "too weak", ["(900, -700)", "1141 m", "too far away", "--offset=auto"]),
        ((7, 5), ["--txPower=-20"], "too weak", ["dB too weak", "--txPower"]),
        ((7, 19.9), [], "poor geometry", ["(7, 20)", "Add surfaces"]),
        ((7, 5), ["--ns3::bdris::ControlLink::LossRate=1"], "orders lost", ["ControlLink"]),
        ((7, 5), ["--duration=0.02"], "still searching", ["run for longer"]),
    ],
)
def test_the_summary_and_the_report_explain_a_failure_alike(db, place, flags, kind, words):
    summary = " ".join(track(db, stand(db.parent, *place), *flags).stdout.split())
    found = diagnosis.diagnose(load_all(db)[0])
    assert found.shares == {kind: 1} and f"{kind} 100%" in summary
    assert f"likeliest remedy {found.remedy} database" in summary
    assert all(word in found.remedy for word in words), found.remedy


def test_the_page_gives_shares_of_all_bursts_and_the_remedy_for_the_commonest(db):
    add_run(db, [HIT] * 4 + [{"cause": 1}] + [{"cause": 2}] * 2 + [{"cause": 6}] * 3)
    report.main([str(db)])
    page = html.unescape(db.with_suffix(".html").read_text())
    assert re.findall("<li>(.*?)% of all", page) == [
        "behind or hidden: 30.00",
        "still searching: 30.00",
    ]
    assert "the beams had not found them" in page


def test_a_good_run_needs_no_excuse_and_an_empty_one_gets_one(db):
    add_run(db, [HIT] * 9 + [{"cause": 6}])
    assert diagnosis.diagnose(load_all(db)[0]) is None
    late = db.with_name("late.csv")
    late.write_text("time,id,x,y\n100,a,3,5\n102,a,6,5\n")
    summary = " ".join(track(db, f"--trace={late}", "--duration=2").stdout.split())
    remedy = diagnosis.diagnose(load_all(db)[1]).remedy
    assert "--rebase" in remedy and remedy in summary


def test_format_1_gets_no_invented_cause():
    (run,) = load_all(FIXTURE)
    run.positions["error"][:] = np.nan
    assert diagnosis.diagnose(run) == diagnosis.Diagnosis({}, diagnosis.NO_CAUSES)


def test_the_causes_are_those_of_the_database(db):
    add_run(db, [{"cause": number} for number in range(1, 10)])
    causes = [cause for (cause,) in query(db, "SELECT cause FROM position_estimates")]
    assert causes == [*runs.CAUSES, None]


def test_a_field_of_view_holds_the_points_that_a_walk_along_the_line_of_sight_reaches():
    random = np.random.default_rng(5)
    boxes = np.array([[2, 6, 3, 5, 0, 9], [-8, -3, -6, -2, 0, 9], [-9, 9, -9, 9, 0, 9.0]])
    low = np.array([[-2, 2, 1, 2, 0, 1.0]])  # under the targets, so it hides nothing
    seen = 0
    for _ in range(20):
        azimuth, tilt = random.uniform(-3, 3), random.choice([0, -0.4, 0.4, -math.pi / 2])
        surface = {"x_m": 0, "y_m": 0, "z_m": 5, "azimuth_rad": azimuth, "elevation_rad": tilt}
        outline = site_plan.field_of_view(surface, 1.5, np.vstack((boxes, low)), 100)
        points = np.column_stack((random.uniform(-12, 12, (200, 2)), np.full(200, 1.5)))
        normal = [*(math.cos(tilt) * f(azimuth) for f in (math.cos, math.sin)), math.sin(tilt)]
        rays = points - [0, 0, 5]
        walk = [0, 0, 5] + np.linspace(0, 1, 300)[:, None, None] * rays
        visible = rays @ normal > 0
        for box in boxes:
            inside = ((box[::2] < walk) & (walk < box[1::2])).all(axis=2)
            visible &= (inside == inside[0]).all(axis=0)
        assert np.count_nonzero(Path(outline).contains_points(points[:, :2]) != visible) <= 2
        seen += visible.sum()
    assert seen > 500


def test_the_map_has_each_places_error_bound_and_bias_and_shows_where_fixes_fail(db):
    left = HIT | {"true_x_m": 0, "error_m": 0.5, "peb_m": 0.02, "bias_m": 0.4}
    right = HIT | {"true_x_m": 10, "error_m": 0.03, "peb_m": 0.04, "bias_m": 0.01}
    add_run(db, [left] * 30 + [right] * 20 + [{"true_x_m": 10}] * 10 + [{"true_x_m": 5}] * 30)
    panels = plot_place.error_map(load_all(db)[0]).figure.axes[:3]
    for axes, expected in zip(panels, ([50, 3], [2, 4], [40, 1]), strict=True):
        cells, unfixed = (mesh.get_array().ravel() for mesh in axes.collections[2:4])
        assert cells.compressed() == pytest.approx(expected) and cells[0] == cells.compressed()[0]
        assert np.flatnonzero(~unfixed.mask).tolist() == [unfixed.size // 2]
        assert axes.lines[0].get_xydata().tolist() == [[10, 2]]


def test_the_paths_drawn_are_those_of_a_typical_burst_and_of_the_station(db):
    add_run(db, [HIT | {"error_m": error} for error in (0.9, 0.2, 0.1, 0.15)])
    add_site(db, 0, 20, 0)
    for burst, path, to_station, gain, points in [
        (0, 0, 0, -80, "[[0,20,0],[7,7,0]]"),
        (0, 1, 1, -85, "[[0,20,0],[-10,0,0]]"),
        (1, 0, 0, -81, "[[0,20,0],[9,8,0],[1,2,0]]"),
        (1, 1, 0, -95, ""),
        (2, 0, 0, -82, "[[0,20,0],[8,8,0]]"),
    ]:
        row = (burst / 40, burst, path, to_station, gain, points)
        query(db, "INSERT INTO stored_paths VALUES(1, ?, ?, ?, 0, ?, 0, ?, 5e-8, 0, 0, ?)", *row)
    lines = plot_place.strongest_paths(load_all(db)[0]).figure.axes[0].collections[2]
    drawn = dict(zip(lines.get_array(), (s.tolist() for s in lines.get_segments()), strict=True))
    stub = drawn.pop(-95)
    assert drawn == {-81: [[0, 20], [9, 8], [1, 2]], -85: [[0, 20], [-10, 0]]}
    assert stub[0] == [0, 20] and stub[1][0] > 0 and stub[1][1] == 20


def test_a_run_logs_the_paths_of_the_method_of_images_and_the_report_draws_them(db):
    # The station and the target are 2 m above the ground. One wall faces the surfaces from
    # y = -10, and another stands behind them.
    scene = db.with_name("yard.toml")
    scene.write_text(
        'propagation = "reflections"\n[ground]\nz = -2\nmaterial = "concrete"\n'
        "[[station]]\nposition = [-10, 0, 0]\n"
        "[[surface]]\nposition = [0, 20, 0]\n[[surface]]\nposition = [15, 20, 0]\n"
        "[[building]]\nbox = [-50, 50, -20, -10, -2, 9]\n"
        "[[building]]\nbox = [-50, 50, 21, 30, -2, 9]\n"
    )
    order = "--ns3::bdris::ReflectionChannel::Order=1"
    interval = "--ns3::bdris::Monitor::PathInterval=0.2s"
    track(db, f"--scene={scene}", stand(db.parent, 6, 5), order, interval)
    times = query(db, "SELECT DISTINCT time_s FROM strongest_paths WHERE link = 'target'")
    assert np.diff(np.ravel(times)) == pytest.approx([0.2, 0.2], abs=0.026)
    for link, (x, y) in ("target", (6, 5)), ("station", (-10, 0)):
        rows = query(
            db,
            "SELECT line_of_sight, delay_s, azimuth_rad, elevation_rad, gain_db, points FROM "
            "strongest_paths WHERE surface = 0 AND link = ? AND burst = 0 ORDER BY delay_s",
            link,
        )
        images = np.array([(x, y, 0), (x, y, -4), (x, -20 - y, 0)]) - (0, 20, 0)
        lengths = np.linalg.norm(images, axis=1)
        angles = np.arctan2(images[:, 1], images[:, 0]), np.arcsin(images[:, 2] / lengths)
        expected = np.column_stack(([1, 0, 0], lengths / 299792458, *angles))
        assert np.array([row[:4] for row in rows]) == pytest.approx(expected)
        assert rows[0][4] == pytest.approx(
            20 * math.log10(299792458 / 28e9 / 4 / np.pi / lengths[0])
        )
        assert json.loads(rows[1][5]) == [[0, 20, 0], [x / 2, (y + 20) / 2, -2], [x, y, 0]]

    (run,) = load_all(db)
    plan = site_plan.site_plan(run)
    assert plan.buildings[0].tolist() == [[-50, -20], [50, -20], [50, -10], [-50, -10]]
    seen = Path(plan.views[0]).contains_points([(6, 5), (6, -25), (6, 20.5)])
    assert seen.tolist() == [True, False, False]
    assert len(plot_place.strongest_paths(run).figure.axes[0].collections[2].get_paths()) == 12


def test_a_wall_in_the_way_is_named_as_the_cause(db):
    scene = db.with_name("wall.toml")
    scene.write_text(
        '[attributes]\n"Medium::Blockage" = true\n[[station]]\nposition = [-10, 0, 0]\n'
        "[[surface]]\nposition = [0, 20, 0]\n[[surface]]\nposition = [15, 20, 0]\n"
        "[[building]]\nbox = [4, 10, 6, 7, -2, 9]\n"
    )
    summary = " ".join(track(db, f"--scene={scene}", stand(db.parent, 7, 5)).stdout.split())
    remedy = diagnosis.diagnose(load_all(db)[0]).remedy
    assert "blocked" in remedy and remedy in summary
    assert query(db, "SELECT DISTINCT cause FROM position_estimates") == [("hidden",)]
