# SPDX-License-Identifier: GPL-2.0-or-later
"""utils/report, on databases whose figures can be worked out by hand."""

import csv
import math
import re

import numpy as np
import pytest
from report_support import HIT, add_run, compare_all, load_all
from results_support import ROOT, query, run
from scipy import stats

# isort: split
from bd_ris import database, metrics, plot_comparison, plot_errors, plot_scene, report, runs
from bd_ris.launch import Error

REPORT = ROOT / "utils" / "report"
METRIC = metrics.METRIC


def read_csv(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def db(tmp_path):
    return tmp_path / "a ?#% b.db"


def test_misses_count_and_bounds_are_taken_where_there_are_errors(db, monkeypatch):
    monkeypatch.setattr(database, "CHUNK_BURSTS", 1)
    miss = {"peb_m": 100, "crb_0": 100, "time_s": 0}
    add_run(db, [HIT, miss, HIT | {"error_m": 0.04, "peb_m": 0.01}, {"error_m": 12}])
    figures = {k: e.value for k, e in compare_all(db).scenarios[0].estimates.items()}
    assert {k: v for k, v in figures.items() if not math.isnan(v)} == pytest.approx(
        {
            "fix_share": 3 / 4,
            "position_rmse_m": math.sqrt((0.03**2 + 0.04**2 + 12**2) / 3),
            "position_bound_m": math.sqrt((0.02**2 + 0.01**2) / 2),
            "position_ratio": math.sqrt(25 / 5),
            "position_median_m": 0.04,
            "position_p95_m": 12,
            "angle_share": 2 / 4,
            "angle_rmse_rad": 0.1,
            "angle_bound_rad": 0.2,
            "angle_ratio": 0.5,
            "within_20cm_share": 2 / 4,
            "within_1m_share": 2 / 4,
            "within_3m_share": 2 / 4,
            "all_p50_m": 0.04,
            "all_p90_m": math.inf,
            "all_p95_m": math.inf,
            "coasting_share": 0,
        }
    )


def test_the_track_is_judged_over_the_bursts_with_a_fix_and_apart_while_it_coasts(db):
    tracked = HIT | {"track_error_m": 0.01, "track_sigma_m": 0.02, "sigma_m": 0.05, "bias_m": 0.06}
    add_run(db, [tracked, tracked, {"track_error_m": 0.5, "track_sigma_m": 0.4}, {}])
    figures = {k: e.value for k, e in compare_all(db).scenarios[0].estimates.items()}
    expected = {"track_rmse_m": 0.01, "track_sigma_m": 0.02, "track_ratio": 0.5}
    expected |= {"coasting_share": 1 / 4, "coasting_rmse_m": 0.5, "coasting_sigma_m": 0.4}
    expected |= {"position_sigma_m": 0.05, "position_bias_m": 0.06}
    assert {name: figures[name] for name in expected} == pytest.approx(expected)
    report.main([str(db)])
    html = db.with_suffix(".html").read_text()
    assert "Track RMSE (cm)</dt><dd>1.00&nbsp;†" in html and "claim (cm)</dt><dd>2.00<" in html
    assert re.search("RMS bound .{0,20}2.00</dd></div><div><dt>RMS bias .{0,20}6.00<", html)


def test_a_surface_that_sits_a_burst_out_has_missed_nothing(db):
    add_run(db, [HIT, HIT | {"mode_0": 3, "angle_0": None}, {"mode_0": 3}])
    assert compare_all(db).scenarios[0].estimates["angle_share"].value == 1
    assert runs.SWEEP not in plot_errors.lock_states(load_all(db)[0])


def percentile_sums(errors):
    return metrics._over_all_bursts(np.asarray(errors, dtype=float))


def test_percentiles_are_those_of_all_runs_bursts_together():
    random = np.random.default_rng(3)
    for _ in range(30):
        errors = [
            random.exponential(random.uniform(0.01, 1), n) for n in random.integers(1, 9000, 4)
        ]
        for one in errors:
            one[random.random(one.size) < random.uniform(0, 0.15)] = np.nan
        ranked = np.sort(np.nan_to_num(np.concatenate(errors), nan=np.inf))
        for percent in 50, 90, 95:
            metric = METRIC[f"all_p{percent}_m"]
            rank = -(-ranked.size * percent // 100) - 1
            pooled = metrics.pool(metric, [percentile_sums(one) for one in errors]).value
            assert ranked[rank] <= pooled <= ranked[rank + ranked.size // 2000 + 4]
            assert metrics.pool(metric, [percentile_sums(ranked)]).value == ranked[rank]


def test_a_percentiles_interval_covers_the_truth_though_runs_differ():
    random = np.random.default_rng(4)
    truth = math.exp(stats.norm.ppf(0.9) * math.hypot(1, 0.3))
    covered = 0
    for _ in range(600):
        sums = [percentile_sums(random.lognormal(random.normal(0, 0.3), 1, 100)) for _ in range(10)]
        found = metrics.pool(METRIC["all_p90_m"], sums)
        covered += found.low <= truth <= found.high
    assert 0.92 <= covered / 600 <= 0.98


@pytest.mark.parametrize("values", [("14", "11"), ("high", "low")], ids=["curves", "rows"])
def test_losing_the_hard_bursts_cannot_make_a_scenario_look_better(db, values):
    add_run(db, [HIT] * 50 + [HIT | {"error_m": 0.1}] * 50, {"txPower": values[0]})
    add_run(db, [HIT] * 50 + [{}] * 50, {"txPower": values[1]})
    within, percentile, rmse = plot_comparison.comparison(compare_all(db).scenarios).figure.axes
    axis = 1 if values[0] == "14" else 0
    assert sorted(within.lines[0].get_xydata()[:, axis]) == [50, 100]
    assert np.nanmax(percentile.lines[0].get_xydata()[:, axis]) == pytest.approx(10)
    assert [text.get_text() for text in percentile.texts] == ["∞"]
    (hollow,) = (line for line in rmse.lines if line.get_gid() == "few")
    assert hollow.get_xydata()[:, axis].tolist() == [pytest.approx(3)]


def test_settings_that_follow_from_others_name_a_scenario_only_if_nothing_else_does(db):
    for scene, text in ("a.toml", "x = 1\n"), ("b.toml", "x = 2\n"):
        add_run(db, [HIT], {"scene": scene, "sceneText": text, "sites": text[4]})
    assert [s.label for s in compare_all(db).scenarios] == ["scene=a.toml", "scene=b.toml"]
    add_run(db, [HIT], {"scene": "b.toml", "sceneText": "x = 3\n", "sites": "2"})
    labels = {s.label for s in compare_all(db).scenarios}
    assert len(labels) == 3 and all(re.search("toml, sceneText=#[0-9a-f]{8}$", s) for s in labels)


def test_the_interval_of_equal_runs_is_students():
    values = [1.0, 1.4, 0.9, 1.2, 1.7]
    found = metrics.pool(
        METRIC["position_median_m"], [{"position_median_m": (v, 1)} for v in values]
    )
    expected = stats.t.interval(0.95, 4, np.mean(values), stats.sem(values))
    assert (found.low, found.high) == pytest.approx(expected)


def test_intervals_cover_the_truth_though_rows_are_correlated_and_runs_unequal():
    random = np.random.default_rng(1)
    covered = 0
    for _ in range(2000):
        rows = random.integers(200, 1000, 10)
        squares = random.uniform(0.5, 1.5, 10) * random.chisquare(rows)  # the true RMSE is 1
        sums = [{"position_rmse_m": pair} for pair in zip(squares, rows, strict=True)]
        found = metrics.pool(METRIC["position_rmse_m"], sums)
        covered += found.low <= 1 <= found.high
    assert 0.93 <= covered / 2000 <= 0.97


def test_only_complete_runs_with_distinct_seeds_are_pooled(db):
    for elements, number in (128, 1), (32, 1), (32, 2), (32, 2):
        follower = {"ns3::bdris::Surface::Elements": str(elements), "db": f"{number}.db"}
        add_run(db, [HIT], {"elements": str(elements)} | follower, number)
    add_run(db, [HIT], {"elements": "32"}, 3, "interrupted")
    found = compare_all(db)
    assert [(s.label, s.run_ids) for s in found.scenarios] == [
        ("elements=32", [2, 4]),
        ("elements=128", [1]),
    ]
    assert found.left_out == {3: "same settings and seed as run 4", 5: "interrupted"}
    assert math.isnan(found.scenarios[1].estimates["fix_share"].low)
    curve = plot_comparison.comparison(found.scenarios).figure.axes[2].lines[0]
    assert curve.get_xydata().tolist() == [[32, pytest.approx(3)], [128, pytest.approx(3)]]


def test_an_attribute_that_changes_along_with_a_flag_is_not_hidden(db):
    for period, nanoseconds, gate in ("0.1", "+1e8ns", "3"), ("0.2", "+2e8ns", "4"):
        add_run(db, [HIT], {"period": period, "A::Period": nanoseconds, "A::Gate": gate})
    assert compare_all(db).scenarios[0].label == "period=0.1, A::Gate=3"


def test_ellipses_and_the_ideal_cdf_agree_with_drawn_errors(db):
    covariance = [[4e-4, -3e-4], [-3e-4, 9e-4]]
    errors = np.random.default_rng(2).multivariate_normal([0, 0], covariance, 40000)
    add_run(db, [HIT | {"crb_x_m2": 4e-4, "crb_y_m2": 9e-4, "crb_xy_m2": -3e-4}])
    (ellipse,) = plot_scene.scene(load_all(db)[0]).figure.axes[1].patches
    unit = ellipse.get_patch_transform().inverted().transform(errors + [1, 2])
    assert np.mean(np.hypot(*unit.T) <= 1) == pytest.approx(0.95, abs=0.005)

    major, minor, _ = metrics.principal_axes(*np.array([[4e-4], [9e-4], [-3e-4]]))
    radii = np.array([0.01, 0.03, 0.07])
    drawn = [np.mean(np.hypot(*errors.T) <= radius) for radius in radii]
    assert metrics.gaussian_cdf(radii, major, minor) == pytest.approx(drawn, abs=0.007)


def test_one_miss_and_one_wild_fix_stay_visible_among_many_bursts(db, monkeypatch):
    monkeypatch.setattr(plot_scene, "MOST_POINTS", 100)
    bursts = [HIT] * 4000
    bursts[1001], bursts[2001] = {"mode_0": 0}, HIT | {"x_m": 9, "error_m": 8}
    add_run(db, bursts)
    (loaded,) = load_all(db)
    assert 9 in plot_scene.scene(loaded).figure.axes[0].lines[0].get_xdata()
    cells = plot_errors.lock_state(loaded).figure.axes[0].images[0].get_array()
    assert np.argwhere(cells != plot_errors.FIX).tolist() == [[0, 1001 * cells.shape[1] // 4000]]
    assert plot_errors.errors_over_time(loaded).figure.axes[0].lines[0].get_ydata().max() == 800
    cdf = plot_errors.error_cdf(loaded).figure.axes[0].lines[0]
    assert cdf.get_ydata()[-1] == pytest.approx(100 * 3999 / 4000)


def test_the_page_is_self_contained_and_text_stays_text(db, tmp_path):
    name = "=<script>$\\bad{$ 人"
    add_run(db, [HIT | {"target": name}, {}], {"trace": "plain", "noise": "-120"})
    add_run(db, [HIT | {"target": name}, {}], {"trace": name, "noise": "-120"})
    before = db.read_bytes()
    link = tmp_path / "bd-ris-report"
    link.symlink_to(REPORT)
    done = run(link, db.name, "--csv=out", "--pdf=out", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, f"{db.with_suffix('.html')}\n"), done.stderr
    assert db.read_bytes() == before

    html = db.with_suffix(".html").read_text()
    assert html.count("<script") == 2 and "&lt;script&gt;" in html
    assert set(re.findall(r'(?:src|href)="([^,"]*)', html)) == {"data:image/png;base64"}
    assert "Bursts with a fix (%)</dt><dd>50.00" in html and "RMSE (cm)</dt><dd>3.00" in html
    plots = {"scene", "error-over-time", "error-cdf", "lock-state", "error-map", "comparison"}
    assert set(re.findall(r'<figure id="(.*?)"', html)) == plots | {"replay"}
    for plot in plots:
        pdf = (tmp_path / "out" / f"{plot}.pdf").read_bytes()
        assert pdf.startswith(b"%PDF") and b"/FontFile2" in pdf and b"/Type3" not in pdf

    rows = read_csv(tmp_path / "out" / "position_estimates.csv")
    assert [(row["target"], row["x_m"]) for row in rows] == [(f"'{name}", "1.03"), ("1", "")] * 2
    assert "-120" in [row["value"] for row in read_csv(tmp_path / "out" / "settings.csv")]
    assert [row["fix_share"] for row in read_csv(tmp_path / "out" / "runs.csv")] == ["0.5"] * 2


@pytest.mark.parametrize(
    ("bursts", "plots"),
    [
        ([], []),
        ([{"true_x_m": None, "true_y_m": None}], ["scene", "lock-state"]),
        ([{"angle_0": 0.6}] * 3, ["scene", "error-over-time", "lock-state", "replay"]),
    ],
    ids=["no rows", "no estimate", "bearings only"],
)
def test_runs_with_little_in_them_are_shown_as_they_are(db, bursts, plots):
    add_run(db, bursts, status="unfinished")
    assert report.main([str(db)]) == 0
    html = db.with_suffix(".html").read_text()
    assert re.findall(r'<figure id="(.*?)"', html) == plots
    assert "This run is unfinished" in html and "no bursts" not in html
    assert "Position RMSE (cm)</dt><dd>n/a" in html


def test_a_setting_that_is_not_utf_8_is_shown_escaped(db):
    add_run(db, [])
    query(db, "UPDATE runs SET settings = CAST(? AS TEXT)", b'{"trace": "caf\xe9\\\\x"}')
    assert runs.settings_of(load_all(db)[0].row) == {"trace": "caf\\xe9\\x"}


def test_bad_input_is_refused_and_no_file_is_harmed(db, tmp_path):
    def refused(words, *arguments):
        before = {path: path.read_bytes() for path in tmp_path.iterdir()}
        with pytest.raises(Error, match=words):
            report.main([str(db), *arguments])
        assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before

    refused("does not exist")
    query(db, "CREATE TABLE runs(x)")
    refused("not a database of bd-ris")
    db.unlink()
    add_run(db, [])
    refused("has no run 7", "--run=7")
    refused("is a database", f"--output={db}")
    refused("cannot write", f"--output={tmp_path}/no/page.html")
    db.with_suffix(".html").write_text("my own page")
    refused("is not a report")
    query(db, "PRAGMA user_version = 3")
    refused("newer")
    done = run(REPORT, db)
    assert done.returncode == 1 and done.stderr.count("\n") == 1
