# SPDX-License-Identifier: GPL-2.0-or-later
"""Circuits in bd-ris-design and bd-ris-tracking, recomputed in NumPy from the files they write."""

import csv
import json

import numpy as np
import pytest
from example_support import BIN, limit_bound, query
from results_support import ROOT, TRACKING, run
from test_design import DESIGN, REFERENCE, RICIAN, design, information, load

PEDESTRIANS = ROOT.parent / "shared/data/zara01.csv"


def scattering(admittance):
    one = np.eye(len(admittance))
    return np.linalg.solve(one + 50 * admittance, one - 50 * admittance)


def read_admittance(path, size):
    admittance = np.zeros((size, size), complex)
    with path.open() as file:
        for row in csv.DictReader(file):
            ends = np.zeros(size)
            ends[int(row["element"])] = 1
            if row["other"] != "ground":
                ends[int(row["other"])] = -1
            value = float(row["conductance_s"]) + 1j * float(row["susceptance_s"])
            admittance += value * np.outer(ends, ends)
    return admittance


def limit(channel, whitening, degrees):
    n = np.arange(channel.shape[1])
    a = np.exp(-1j * np.pi * n * np.sin(np.radians(degrees)))
    slope = whitening @ (-1j * np.pi * n * np.cos(np.radians(degrees)) * a)
    a = whitening @ a
    slope -= np.vdot(a, slope) / np.vdot(a, a) * a
    return (np.linalg.norm(channel @ whitening, 2) * np.linalg.norm(slope)) ** 2


@pytest.mark.parametrize("name", ["rician-8x64", "rayleigh-8x64", "spherical-8x64"])
@pytest.mark.parametrize("topology, angle", [("tree", 25), ("tree", 0), ("arrowhead", -60)])
def test_a_lossless_tree_reaches_the_limit(tmp_path, name, topology, angle):
    path = REFERENCE / f"{name}.csv"
    flags = [f"--topology={topology}", f"--angle={angle}", f"--susceptance={tmp_path}/b.csv"]
    assert design(path, *flags)["components"] == "127"
    susceptance = load(tmp_path / "b.csv").real
    assert np.array_equal(susceptance, susceptance.T)
    assert np.count_nonzero(np.triu(susceptance)) <= 127
    assert topology != "tree" or not np.triu(susceptance, 2).any()
    reached = information(load(path), scattering(1j * susceptance), angle)
    assert abs(10 * np.log10(reached / limit(load(path), np.eye(64), angle))) < 1e-6


def test_the_components_and_the_touchstone_file_give_the_lossy_response(tmp_path):
    files = [f"--components={tmp_path}/c.csv", f"--touchstone={tmp_path}/t.s16p"]
    printed = design(RICIAN, "--topology=band:2", "--qualityFactor=30", "--angle=25", *files)
    admittance = read_admittance(tmp_path / "c.csv", 16)
    links = np.triu(admittance, 1)
    assert np.allclose(-links.real * 30, abs(links.imag))
    phi = scattering(admittance)
    assert information(load(RICIAN), phi, 25) == pytest.approx(float(printed["information"]))
    options, *lines = (tmp_path / "t.s16p").read_text().splitlines()
    assert options == "# Hz S RI R 50"
    assert len(lines) == 16 * 4
    frequency, *numbers = map(float, " ".join(lines).split())
    assert frequency == 28e9
    assert np.allclose(np.array(numbers).view(complex).reshape(16, 16), phi)


def test_varactors_keep_to_their_range(tmp_path):
    cell = "--varactor=2.5e-9,0.7e-9,1,0.47e-12,2.35e-12"
    design(RICIAN, "--topology=tree", cell, "--frequency=3e9", f"--components={tmp_path}/c.csv")
    table = np.genfromtxt(tmp_path / "c.csv", delimiter=",", names=True)
    farad, s = table["capacitance_f"], 2j * np.pi * 3e9
    assert np.all(abs(farad - 1.41e-12) <= 0.94e-12 * (1 + 1e-9))
    expected = 1 / (s * 2.5e-9) + 1 / (s * 0.7e-9 + 1 / (s * farad) + 1)
    assert np.allclose(table["conductance_s"] + 1j * table["susceptance_s"], expected)


def write_impedances(path, impedances):
    if path.suffix == ".npy":
        return np.save(path, impedances)
    one = np.eye(len(impedances))
    s = np.linalg.solve(impedances + 75 * one, impedances - 75 * one).ravel()
    lines = ["! measured", "# GHz S MA R 75"]
    for gigahertz, each in ((27, 0.9 * s), (29, 1.1 * s)):
        lines += [str(gigahertz), *(f"{abs(z)} {np.degrees(np.angle(z))}" for z in each)]
    return path.write_text("\n".join(lines))


@pytest.mark.parametrize("name", ["z.npy", "z.s16p"])
def test_a_tree_that_knows_the_coupling_reaches_its_limit(tmp_path, name):
    apart = abs(np.subtract.outer(np.arange(16), np.arange(16)))
    impedances = 50 * (0.3 - 0.2j) ** apart
    write_impedances(tmp_path / name, impedances)
    flags = ["--topology=tree", "--angle=25", f"--coupling={tmp_path / name}"]
    values, vectors = np.linalg.eigh(impedances.real / 50)
    most = limit(load(RICIAN), vectors / np.sqrt(values) @ vectors.T, 25)
    for structural in (False, True):
        more = [f"--structural={structural}".lower(), f"--components={tmp_path}/c.csv"]
        printed = design(RICIAN, *flags, *more)
        loads = np.linalg.inv(read_admittance(tmp_path / "c.csv", 16))
        phi = -100 * np.linalg.inv(impedances + loads)
        phi += 0 if structural else 50 * np.linalg.inv(impedances.real)
        reached = information(load(RICIAN), phi, 25)
        assert reached == pytest.approx(float(printed["information"]))
        assert float(printed["limit"]) == pytest.approx(most * (4 if structural else 1))
        assert reached > most * (1 - 1e-6)
    assert float(design(RICIAN, *flags, "--ignore=coupling")["information"]) < 0.95 * most


@pytest.mark.parametrize("flags", ["", "--topology=tree", "--groupSize=1", "--qualityFactor=300"])
def test_a_transmitting_surface_serves_a_target_behind_it(tmp_path, flags):
    files = [f"--output={tmp_path}/phi.csv", *flags.split()]
    printed = design(RICIAN, "--transmitting", "--angle=155", *files)
    phi = load(tmp_path / "phi.csv")
    reflected, transmitted = phi[1::2, 1::2], phi[::2, 1::2]
    power = np.linalg.eigvalsh(reflected.conj().T @ reflected + transmitted.conj().T @ transmitted)
    assert power.max() < 1 + 1e-6
    assert (power.min() > 1 - 1e-6) == ("quality" not in flags)
    reached = information(load(RICIAN), transmitted, 155)
    assert reached == pytest.approx(float(printed["information"]))
    gap = 10 * np.log10(limit(load(RICIAN), np.eye(16), 155) / reached)
    assert gap < {"--groupSize=1": 1.5, "--qualityFactor=300": 0.1}.get(flags, 1e-6)


def test_targets_on_both_sides_share_a_transmitting_surface():
    def reached(*flags):
        return float(design(RICIAN, "--groupSize=1", *flags)["information"])

    both = reached("--transmitting", "--angle=25,155")
    assert both / reached("--angle=25") == pytest.approx(0.5, abs=0.01)


def test_a_circuit_has_the_ideal_surfaces_limit_for_several_angles():
    limits = [design(RICIAN, "--angle=25,50", *more)["limit"] for more in ([], ["--topology=tree"])]
    assert limits[0] == limits[1]


@pytest.mark.parametrize(
    "flags, words",
    [
        ("--topology=ring", "arrowhead"),
        ("--ignore=loss --topology=tree", "cannot ignore"),
        ("--touchstone=t.s8p --topology=tree", ".s16p"),
        ("--components=c.csv", "--reciprocal"),
        ("--components=c.csv --output=c.csv --reciprocal", "two purposes"),
        ("--angle=155", "--transmitting"),
        ("--transmitting --coupling=dipoles", "one side"),
        ("--frequency=3e9", "--varactor"),
        ("--varactor=2.5e-9,0.7e-9,1,0.47e-12,2.35e-12 --qualityFactor=30", "own loss"),
        ("--coupling=short.s2p", "9 numbers"),
        ("--coupling=word.s2p", "word.s2p:2"),
        ("--coupling=good.s2p", "16 elements"),
        ("--coupling=good.s2p --frequency=1e9", "covers"),
    ],
)
def test_bad_circuits_are_refused_by_name(tmp_path, flags, words):
    for name, data in (("short", "28 0 0"), ("word", "28 x"), ("good", "28" + " 0" * 8)):
        (tmp_path / f"{name}.s2p").write_text(f"# GHz S RI R 50\n{data}\n")
    done = run(DESIGN, f"--channel={RICIAN}", *flags.split(), cwd=tmp_path)
    assert done.returncode == 1
    assert words in done.stderr


def test_the_flags_choose_a_circuit_and_are_logged(tmp_path):
    flags = ["--elements=16", "--txPower=35", "--duration=0.5", "--targets=1"]
    done = run(TRACKING, *flags, "--topology=tree", "--qualityFactor=100", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    settings = json.loads(query(tmp_path, "SELECT settings FROM runs")[0][0])
    assert (settings["topology"], settings["qualityFactor"]) == ("tree", "100")
    assert query(tmp_path, "SELECT min(control_bits) FROM position_estimates")[0][0] == 8 * 31 * 16
    ideal = "--ns3::bdris::Surface::Response=ns3::bdris::LosslessResponse"
    assert "no effect" in run(TRACKING, *flags, "--topology=tree", ideal, cwd=tmp_path).stderr


def test_the_logged_limit_and_the_survey_follow_the_coupling(tmp_path):
    impedances = 50 * (0.3 - 0.2j) ** abs(np.subtract.outer(np.arange(16), np.arange(16)))
    write_impedances(tmp_path / "z.npy", impedances)
    values, vectors = np.linalg.eigh(impedances.real / 50)
    whitening = vectors / np.sqrt(values) @ vectors.T
    # Each surface's angle adds its own variance; see limit_bound(), which is for 64 elements.
    shares = []
    for x in 0, 15:
        station = np.exp(1j * np.pi * np.arange(16) * (x + 10) / np.hypot(x + 10, 20))[None]
        angle = np.degrees(np.arctan2(5 - x, 15))
        gain = limit(station, whitening, angle) / (np.hypot(5 - x, 15) ** 4 * ((x + 10) ** 2 + 400))
        rise = limit(station, whitening, angle) / limit(station, np.eye(16), angle)
        shares.append((1 / gain, rise))
    expected = np.sqrt(sum(v for v, _ in shares) / sum(v * rise for v, rise in shares))
    assert abs(expected - 1) > 0.1

    (tmp_path / "stand.csv").write_text("time,id,x,y\n0,a,5,5\n0.5,a,5,5\n")
    plain = ["--elements=16", "--txPower=35", "--bsLink=far-field", "--topology=tree"]
    measured = "ns3::bdris::MeasuredCircuitResponse"
    coupled = [*plain, f"--ns3::bdris::Surface::Response={measured}", f"--{measured}::File=z.npy"]
    limits = []
    for flags in plain, coupled:
        (tmp_path / "bd-ris.db").unlink(missing_ok=True)
        assert run(TRACKING, "--trace=stand.csv", *flags, cwd=tmp_path).returncode == 0
        sql = "SELECT peb_m, peb_limit_m FROM position_estimates WHERE time_s > 0.2"
        bound, most = np.array(query(tmp_path, sql)).T
        assert np.all((most <= bound) & (bound < 1.3 * most))
        limits.append(most[0])
        cell = ["--plot=false", "--area=4,4,6,6", "--step=2"]
        assert run(BIN / "bd-ris-coverage", *cell, *flags, cwd=tmp_path).returncode == 0
        surveyed = np.genfromtxt(tmp_path / "bd-ris-coverage.csv", delimiter=",", names=True)
        assert surveyed["peb_m"] == pytest.approx(most[0], rel=1e-4)
    assert limits[1] / limits[0] == pytest.approx(expected, rel=1e-6)


def test_a_survey_takes_a_circuits_loss_from_the_power_and_not_from_the_limit(tmp_path):
    def survey(*flags):
        area = ["--plot=false", "--elements=16", "--area=0,0,12,8", "--step=4"]
        place = ["--place=2", "--walls=-10,20,30,20"]
        done = run(BIN / "bd-ris-coverage", *area, *place, *flags, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        return np.genfromtxt(tmp_path / "bd-ris-coverage.csv", delimiter=",", skip_header=1).T[2:]

    ideal, tree = survey(), survey("--topology=tree")
    assert tree == pytest.approx(ideal, rel=1e-4)
    bound, power = survey("--topology=tree", "--qualityFactor=30")
    assert np.array_equal(bound, ideal[0])
    assert np.all((ideal[1] - 1 < power) & (power < ideal[1] - 0.01))
    # The scene that it writes keeps the circuit.
    run(TRACKING, "--scene=bd-ris-coverage.toml", "--duration=0.1", cwd=tmp_path)
    settings = json.loads(query(tmp_path, "SELECT settings FROM runs")[0][0])
    assert (settings["topology"], settings["qualityFactor"]) == ("tree", "30")


@pytest.mark.skipif(not PEDESTRIANS.exists(), reason="the UCY trace zara01.csv is absent")
def test_a_tree_locates_real_pedestrians_near_the_limit(tmp_path):
    done = run(TRACKING, f"--trace={PEDESTRIANS}", "--topology=tree", "--reciprocal", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    rows = query(tmp_path, "SELECT true_x_m, true_y_m, error_m FROM position_estimates")
    x, y, error = np.array(rows, dtype=float).T
    assert np.isfinite(error).mean() >= 0.99
    assert np.sqrt(np.nanmean(error**2) / np.mean(limit_bound(x, y) ** 2)) <= 1.2


def test_the_study_counts_the_components_that_the_simulation_sends(monkeypatch):
    monkeypatch.setenv("BD_RIS_BIN", str(TRACKING.parent))
    flags = ["--elements=8", "--quality=100", "--bits=4", "--sharing=1", "--duration=0.75"]
    done = run(ROOT / "utils" / "study-connection", "--scenes=free-space", *flags)
    assert done.returncode == 0, done.stderr
    rows = list(csv.DictReader(done.stdout.splitlines()))
    assert [int(row["components"]) for row in rows] == [8, 14, 15, 15, 20, 36] * 2
    for row in rows:
        sent = 8 * int(row["components"]) * (int(row["bits"]) or 16)
        assert int(row["control_bits"]) == pytest.approx(sent, rel=0.1)
        # Two surfaces hold their components for a third of the period, and change and receive them.
        each = 2 * 0.025 / 3 + 1e-4 * float(row["reconfigurations"])
        used = int(row["components"]) * each + 1e-3 * int(row["control_bits"])
        assert float(row["surfaces_uj"]) == pytest.approx(used, rel=0.02, abs=0.01)
    loss = {row["wiring"]: float(row["bound_over_limit_db"]) for row in rows[:6]}
    assert loss["diagonal"] - loss["tree"] == pytest.approx(1.25, abs=0.3)
