# SPDX-License-Identifier: GPL-2.0-or-later
"""Scene files and the trace flags, as a user gives them to the programs."""

import json
import math
import re

import numpy as np
import pytest
from example_support import BIN, ROOT, query, run

SCENES = ROOT / "examples/scenes"
STATION = "[[station]]\nposition = [-10, 0, 0]\n"
SITES = f"""{STATION}
[[surface]]
position = [0, 20, 0]
Columns = 16
Rows = 2
[[surface]]
position = [15, 20, 0]
"""
WALKS = {
    "a": [(0, 1, -2), (80, 12, 3)],
    "b": [(0, 14, 12), (80, 9, 0)],
    "c": [(0, 2, 6), (80, 13, 10)],
}


def track(folder, *flags):
    result = run("bd-ris-tracking", folder, *flags)
    assert result.returncode == 0, result.stderr
    return result


def settings(folder):
    """Those of the last run."""
    return json.loads(query(folder, "SELECT settings FROM runs ORDER BY run_id")[-1][0])


def rows(folder, columns="time_s, target, true_x_m, true_y_m, x_m, y_m"):
    """Those of the last run."""
    last = "run_id = (SELECT max(run_id) FROM runs)"
    return query(folder, f"SELECT {columns} FROM position_estimates WHERE {last} ORDER BY burst")


def logged(folder, text, *flags):
    """The settings of a short run of the scene `text`, without ns3::bdris::."""
    (folder / "s.toml").write_text(text)
    track(folder, "--scene=s.toml", "--duration=0.03", *flags)
    return {name.removeprefix("ns3::bdris::"): value for name, value in settings(folder).items()}


def test_the_default_scene_as_a_file_gives_the_same_rows(tmp_path):
    track(tmp_path, "--duration=1")
    without = rows(tmp_path)
    assert track(tmp_path, "--duration=1", f"--scene={SCENES}/default.toml").stderr == ""
    assert len(without) == 120
    assert rows(tmp_path) == without


def test_the_default_scene_turned_and_moved_gives_the_same_accuracy(tmp_path):
    def accuracy(degrees, shift, height):
        def moved(x, y):
            place = complex(x, y) * np.exp(1j * math.radians(degrees)) + shift
            return f"{place.real}, {place.imag}, {height}"

        lines = [f"{t}, {name}, {moved(x, y)}" for name in WALKS for t, x, y in WALKS[name]]
        (tmp_path / "walks.csv").write_text("\n".join(["time,id,x,y,z", *lines]))
        text = f'trace = "walks.csv"\nheight = {height}\n'
        for kind, x, y, azimuth in (
            ("station", -10, 0, 90),
            *(("surface", x, 20, -90) for x in (0, 15)),
        ):
            text += f"[[{kind}]]\nposition = [{moved(x, y)}]\nAzimuth = {azimuth + degrees}\n"
        (tmp_path / "s.toml").write_text(text)
        track(tmp_path, "--scene=s.toml")
        error, limit = np.array(rows(tmp_path, "error_m, peb_limit_m"), dtype=float).T
        return np.isfinite(error).mean(), np.sqrt(np.nanmean(error**2)), limit

    share, rmse, limit = accuracy(0, 0, 0)
    assert share > 0.99
    for turn in (37, 1000 - 250j, 3), (-160, 5e5 + 4e6j, -20):
        other = accuracy(*turn)
        assert other[0] == pytest.approx(share, abs=0.003)
        assert other[1] == pytest.approx(rmse, rel=0.04), "9,600 fixes, with noise of their own"
        assert np.allclose(other[2], limit, rtol=1e-5)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("height = 1\nfrequncy = 1e9", 2, "did you mean 'frequency'"),
        ("\n\nfrequency = -1", 3, "expected a number from"),
        ('method = "magic"', 1, "expected one of"),
        ("height = 1\nheight 2", 2, "not valid TOML"),
        ("[[surfce]]\nposition = [0, 0, 0]", 1, "did you mean 'surface'"),
        ("[[surface]]\nposition = [0, 0, 0]\nAzimut = 3", 3, "did you mean 'Azimuth'"),
        ("[[surface]]\nposition = [0, 0, 0]\nColumns = 0", 3, "at least 1"),
        ("[[surface]]\npositon = [0, 0, 0]", 2, "did you mean 'position'"),
        ("\n[[surface]]\nAzimuth = 3", 2, "has no position"),
        ("[[surface]]\nposition = [0, nan, 0]", 2, "in metres"),
        (STATION + "[[surface]]\nposition = [0, 20, 0]\nGroupSize = 5", 3, "does not divide"),
        ('[attributes]\n"Medium::Dopler" = true', 2, "did you mean 'Doppler'"),
        ('[attributes]\n"Meduim::Doppler" = true', 2, "no such type"),
        ('[attributes]\n"Medium::BsLink" = "ricean"', 2, "expected one of"),
        ('[attributes]\n"Controller::Period" = "soon"', 2, "a time"),
        ("[attributes]\nfrequency = 1e9", 2, "before the first table"),
        ('"Medium::Doppler" = true', 1, "[attributes]"),
        ("[[building]]\nbox = [1, 0, 0, 1, 0, 1]", 2, "below its maximum"),
        ("[ground]\nheight = 1", 2, "unknown key 'height'"),
        ('[ground]\nz = 0\nmaterial = "concret"', 3, "did you mean 'concrete'"),
        ('[[building]]\nbox = [0, 1, 0, 1, 0, 1]\nmaterial = "cheese"', 3, "brick"),
        ("noise = -100\nnoiseFigure = 5", 2, "use one of them"),
        ('scene = "s.toml"', 1, "another scene"),
        ("surface = [0, 20, 0]", 1, "[[surface]]"),
        ("RngRun = -1", 1, "whole number"),
    ],
)
def test_a_fault_in_a_scene_names_its_line(tmp_path, text, line, words):
    (tmp_path / "s.toml").write_text(text)
    result = run("bd-ris-tracking", tmp_path, "--scene=s.toml")
    assert result.returncode == 1
    assert result.stderr.startswith(f"bd-ris-tracking: s.toml:{line}: ")
    assert words in result.stderr
    assert not (tmp_path / "bd-ris.db").exists()


def test_every_flag_of_every_program_is_a_key(tmp_path):
    names = set()
    for program in {source.stem for source in (ROOT / "examples").glob("*.cc")}:
        if (BIN / program).exists():
            names |= set(re.findall(r"--([a-z]\w*):", run(program, tmp_path, "--PrintHelp").stdout))
    own = set(re.findall(r"--(\w+):", track(tmp_path, "--PrintHelp").stdout))
    (tmp_path / "s.toml").write_text("".join(f"{name} = 1\n" for name in sorted(names - own)))
    notes = track(tmp_path, "--scene=s.toml", "--PrintInputs").stderr
    assert "step" in names - own
    assert re.findall(r"s.toml:\d+: bd-ris-tracking has no use for (\w+)", notes) == sorted(
        names - own
    )


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (
            "",
            {"frequency": "6e+10", "pilots": "128", "Surface::Columns[1]": "32", "elements": "32"},
        ),
        ("--frequency=28e9", {"frequency": "2.8e+10"}),
        ("--ns3::bdris::Medium::Frequency=1e10", {"frequency": "1e+10"}),
        ("--pilots=512", {"Controller::Pilots": "512"}),
        ("--ns3::bdris::Surface::Columns=8", {"elements": "16", "Surface::Columns[1]": None}),
        ("--elements=128", {"Surface::Columns": "64", "Surface::Columns[1]": "128"}),
        ("--rows=4", {"Surface::Columns": "8", "Surface::Columns[1]": None, "rows": "4"}),
    ],
)
def test_the_command_line_wins_over_a_site_and_a_site_over_the_top(tmp_path, flags, expected):
    top = 'frequency = 60e9\nelements = 32\n[attributes]\n"Controller::Pilots" = 128\n'
    found = logged(tmp_path, top + SITES, *flags.split())
    assert {name: found.get(name) for name in expected} == expected


def test_a_scene_holds_when_every_flag_is_passed_at_its_default(tmp_path):
    """SEM passes them so."""
    shown = track(tmp_path, "--PrintHelp").stdout
    defaults = dict(re.findall(r"--(\w+):.*\[(.*)\]$", shown, re.MULTILINE))
    defaults |= {"scene": "s.toml", "duration": "0.03", "pilots": "128"}
    flags = [f"--{name}={value}" for name, value in defaults.items()]
    found = logged(tmp_path, "frequency = 60e9\npilots = 512\n" + SITES, *flags)
    assert (found["frequency"], found["pilots"], found["elements"]) == ("6e+10", "128", "32")


def test_the_run_number_and_the_genie_come_from_a_scene_too(tmp_path):
    text = 'RngRun = 7\nmethod = "genie"'
    assert logged(tmp_path, text)["genie"] == "true"
    assert logged(tmp_path, text, "--RngRun=8", "--method=pair")["genie"] == "false"
    assert logged(tmp_path, text, "--ns3::bdris::Controller::Method=pair")["genie"] == "false"
    assert query(tmp_path, "SELECT run_number FROM runs") == [(7,), (8,), (7,)]


def test_the_log_has_the_scene_and_notices_a_change_to_its_trace(tmp_path):
    (tmp_path / "in").mkdir()
    text = f'trace = "it\'s.csv" # \\ ü\n{SITES}[[building]]\nbox = [1, 2, 30, 40.5, 0, 6]\n'
    (tmp_path / "in/s.toml").write_text(text)
    seen = []
    for x in 5, 6:
        (tmp_path / "in/it's.csv").write_text(f"time,id,x,y\n0,a,{x},5\n0.1,a,5,5\n")
        assert "pass through" in track(tmp_path, "--scene=in/s.toml").stderr
        seen.append(settings(tmp_path))
    assert (seen[0]["scene"], seen[0]["sceneText"]) == ("in/s.toml", text)
    assert json.loads(seen[0]["buildings"]) == [[1, 2, 30, 40.5, 0, 6]]
    before, after = (json.loads(each["inputs"]) for each in seen)
    assert before["in/s.toml"] == after["in/s.toml"]
    assert before["in/it's.csv"] != after["in/it's.csv"]
    assert (
        track(tmp_path, "--scene=in/s.toml", "--PrintInputs").stdout == "in/s.toml\nin/it's.csv\n"
    )
    assert query(tmp_path, "SELECT count(*) FROM runs") == [(2,)]


def test_vehicles_take_a_scene(tmp_path):
    (tmp_path / "car.csv").write_text("time,id,x,y\n0,car,2,0\n1,car,12,0\n")
    (tmp_path / "s.toml").write_text(
        f'trace = "car.csv"\n{STATION}'
        + "".join(f"[[surface]]\nposition = [{x}, 20, 4]\n" for x in (0, 15))
    )
    assert run("bd-ris-vehicles", tmp_path, "--scene=s.toml").returncode == 0
    found = settings(tmp_path)
    assert (found["sites"], found["buildings"]) == ("-10:0:0 0:20:4 15:20:4", "[]")
    assert (found["elements"], found["ns3::bdris::Medium::Doppler"]) == ("128", "true")
    assert np.mean([error is not None for (error,) in rows(tmp_path, "error_m")]) > 0.8


@pytest.mark.parametrize(
    "default",
    [
        "NormalRandomVariable::Variance=9",
        "UniformRandomVariable::Max=50",
        "RandomVariableStream::Antithetic=true",
        "ConstantRandomVariable::Constant=9",
    ],
)
def test_a_default_of_ns3_is_logged_and_changes_nothing(tmp_path, default):
    flags = ["--duration=1", "--ns3::bdris::Medium::Multipath=0.1", "--bsLink=rician"]
    name, value = f"ns3::{default}".split("=")
    track(tmp_path, *flags)
    plain = rows(tmp_path)
    assert name not in settings(tmp_path)
    track(tmp_path, *flags, f"--{name}={value}")
    assert settings(tmp_path)[name] == value
    assert rows(tmp_path) == plain


def test_a_global_value_is_logged(tmp_path):
    assert logged(tmp_path, "height = 0", "--ChecksumEnabled=true")["ChecksumEnabled"] == "true"


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ("0,a,412,655\n4,a,418,657", ["(415, 656)", "behind the surfaces"]),
        ("0,a,900,-700\n4,a,906,-698", ["(903, -699)", "too far away to hear"]),
    ],
)
def test_a_trace_out_of_view_is_explained_and_can_be_moved(tmp_path, points, words):
    (tmp_path / "far.csv").write_text(f"time,id,x,y\n{points}\n")
    said = " ".join(track(tmp_path, "--trace=far.csv").stdout.split())
    assert all(word in said for word in [*words, "--offset=auto"])
    note = track(tmp_path, "--trace=far.csv", "--offset=auto").stderr
    moved = rows(tmp_path)
    assert np.mean([row[-1] is not None for row in moved]) >= 0.99
    offset = f"--offset={settings(tmp_path)['offset']}"
    assert offset in note
    track(tmp_path, "--trace=far.csv", offset)
    assert rows(tmp_path) == moved


def test_the_automatic_offset_follows_the_scene_and_keeps_out_of_its_shadows(tmp_path):
    (tmp_path / "far.csv").write_text("time,id,x,y\n0,a,412,655\n4,a,418,657\n")
    track(tmp_path, f"--scene={SCENES}/courtyard.toml", "--trace=far.csv", "--offset=auto")
    assert np.mean([error is not None for (error,) in rows(tmp_path, "error_m")]) >= 0.98
    assert rows(tmp_path, "true_z_m")[0] == (1.5,)


def test_a_late_trace_is_explained_and_can_be_rebased(tmp_path):
    (tmp_path / "late.csv").write_text("time,id,x,y\n1700000000.0,a,4,6\n1700000004.0,a,8,7\n")
    result = track(tmp_path, "--trace=late.csv", "--duration=2")
    assert "starts at 1700000000 s, after the run ends at 2 s; --rebase" in result.stderr
    assert "why no bursts" in result.stdout
    track(tmp_path, "--trace=late.csv", "--duration=2", "--rebase")
    assert query(tmp_path, "SELECT bursts FROM runs") == [(0,), (80,)]


def test_the_flags_say_how_to_read_a_trace_and_a_target_may_return(tmp_path):
    (tmp_path / "t.txt").write_text("".join(f"{f} 7 300 {500 + f} 9\n" for f in (0, 10, 50, 60)))
    flags = "--columns=frame,id,x,y,- --frameRate=10 --scale=0.01 --offset=1,0 --maxGap=2"
    track(tmp_path, "--trace=t.txt", *flags.split())
    time, target, x, y, estimate, _ = np.array(rows(tmp_path), dtype=float).T
    assert set(target) == {7}
    assert np.allclose(x, 4)
    assert np.allclose(y, 5 + time / 10)
    for start in 0, 5:
        assert np.isfinite(estimate[(time >= start) & (time <= start + 1)]).sum() >= 38
    assert not np.any((time > 1) & (time < 5))


@pytest.mark.parametrize("flag", ["--scale=2", "--rebase", "--maxGap=1", "--offset=auto"])
def test_a_flag_for_a_trace_needs_a_trace(tmp_path, flag):
    result = run("bd-ris-tracking", tmp_path, flag)
    assert result.returncode == 1
    assert "there is no --trace" in result.stderr


@pytest.mark.parametrize(
    ("text", "flags", "noise", "figure"),
    [
        ("noiseFigure = 7", "", -174 + 7 + 10 * math.log10(250e3), "7"),
        ("noiseFigure = 7", "--noise=-110", -110, "none"),
        ("noiseFigure = 7", "--noise=-120", -120, "none"),
        ("noiseFigure = 7", "--noiseFigure=none", -120, "none"),
        ("noiseFigure = 7", "--ns3::bdris::BaseStationPhy::Noise=-110", -110, "none"),
        ("noise = -100", "--noiseFigure=0", -174 + 10 * math.log10(250e3), "0"),
        (f"noiseFigure = 7\n{STATION}Noise = -105", "", -105, "none"),
        (f"{STATION}NoiseFigure = 3", "--noise=-105", -105, "none"),
        (f'noiseFigure = 3\n{STATION}PilotDuration = "1us"', "", -174 + 3 + 60, "3"),
    ],
)
def test_the_noise_power_and_the_noise_figure_replace_each_other(
    tmp_path, text, flags, noise, figure
):
    found = logged(tmp_path, text, *flags.split())
    assert (float(found["noise"]), found["noiseFigure"]) == (pytest.approx(noise), figure)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--noise=-120 --noiseFigure=7", "use one of them"),
        ("--propagation=paths", "--paths=FILE"),
        ("--paths=absent.csv", "absent.csv"),
        ("--propagation=reflections --ns3::bdris::Medium::DirectPath=0.1", "DirectPath"),
    ],
)
def test_radio_flags_that_do_not_fit_are_refused(tmp_path, flags, words):
    result = run("bd-ris-tracking", tmp_path, *flags.split())
    assert result.returncode == 1
    assert words in result.stderr


def test_the_log_has_the_kind_and_the_attributes_of_every_part(tmp_path):
    text = 'propagation = "reflections"\ntracker = "angles"\n[ground]\nz = -2\nmaterial = "brick"'
    found = logged(
        tmp_path, text, "--ns3::bdris::Medium::Channel=ns3::bdris::ReflectionChannel[Order=1]"
    )
    assert (found["propagation"], found["tracker"]) == ("reflections", "angles")
    channel = [found[f"ReflectionChannel::{name}"] for name in ("Ground", "GroundHeight", "Order")]
    assert channel == ["brick", "-2", "1"]
    assert found["Controller::Tracker"] == "ns3::bdris::AngleTracker"
    assert found["Controller::Transport"] == "ns3::bdris::ControlLink"
    assert found["Surface::Response"] == "ns3::bdris::LosslessResponse"
    assert found["Controller::Scheduler"].endswith("Scheduler")
    assert found["Controller::PilotProcessor"] == "ns3::bdris::NarrowbandProcessor"
    assert logged(tmp_path, 'propagation = "reflections"')["ReflectionChannel::Ground"] == "none"


def test_a_material_decides_how_strongly_a_wall_reflects(tmp_path):
    def bias(material):
        wall = f'[[building]]\nbox = [-20, 40, -9, -4, -5, 5]\nmaterial = "{material}"'
        (tmp_path / "s.toml").write_text(f'propagation = "reflections"\n{wall}')
        track(tmp_path, "--scene=s.toml", "--duration=1", "--method=genie", "--txPower=60")
        return np.nanmedian(np.array(rows(tmp_path, "error_m"), dtype=float))

    # At normal incidence metal reflects all of the amplitude, and wood under a fifth.
    assert bias("metal") > 2 * bias("wood")


@pytest.mark.parametrize("name", ["courtyard", "street", "hall"])
def test_a_shipped_scene_runs_without_a_note(tmp_path, name):
    assert track(tmp_path, f"--scene={SCENES / name}.toml", "--duration=3").stderr == ""
    error = np.array(rows(tmp_path, "error_m"), dtype=float)
    assert np.mean(error < 1) > 0.85


@pytest.mark.parametrize(("name", "propagation"), [("street", "reflections"), ("factory", "paths")])
def test_a_ray_traced_place_runs(tmp_path, name, propagation):
    scene = ROOT.parent / "shared/places" / name / "scene.toml"
    if not scene.exists():
        pytest.skip(f"the ray-traced {name} is absent")
    track(tmp_path, f"--scene={scene}", "--duration=1")
    found = settings(tmp_path)
    assert (found["propagation"], found["noiseFigure"]) == (propagation, "7")
    assert (found["elements"], found["antennas"], found["height"]) == ("256", "16", "1.5")
    assert any(path.endswith("paths.csv") for path in json.loads(found["inputs"])) == (
        name == "factory"
    )


@pytest.mark.parametrize(
    ("flags", "noted"),
    [
        ("--method=closed-form", True),
        ("--method=best --ns3::bdris::Controller::Configurations=1", True),
        ("--method=best", False),
    ],
)
def test_only_a_single_optimum_is_said_to_null_the_target(tmp_path, flags, noted):
    weak = "--bsLink=rician --elements=8 --txPower=-20 --targets=1 --duration=0.2"
    assert ("null" in track(tmp_path, *weak.split(), *flags.split()).stderr) == noted
