# SPDX-License-Identifier: GPL-2.0-or-later
"""The example programs, against what the manual says of them."""

import csv
import math
import textwrap

import numpy as np
import pytest
from example_support import BIN, ROOT, limit_bound, query, run

# Through the first surface of the default scene, from (2, 10): the two-hop formula, in dBm.
HOPS = (299792458 / 28e9 / (4 * math.pi)) ** 2 / (math.hypot(2, 10) * math.hypot(10, 20))
POWER = 20 + 20 * math.log10(64 * HOPS)


def table(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def test_the_readme_quotes_the_minimal_example(tmp_path):
    quote = (ROOT / "README.md").read_text().split("```cpp\n")[1].split("```")[0]
    assert textwrap.indent(quote, "    ") in (ROOT / "examples/bd-ris-minimal.cc").read_text()
    assert run("bd-ris-minimal", tmp_path).returncode == 0
    assert query(tmp_path, "SELECT finished, bursts FROM runs") == [(1, 400)]
    assert query(tmp_path, "SELECT count(x_m) FROM position_estimates")[0][0] >= 395


@pytest.mark.skipif(not (BIN / "bd-ris-isac").exists(), reason="ns-3 has no Wi-Fi")
def test_wifi_reaches_a_blocked_user_only_through_the_surface(tmp_path):
    result = run("bd-ris-isac", tmp_path, "--pilots=256", "--duration=0.5")
    assert result.returncode == 0, result.stderr
    rows = table(tmp_path / "bd-ris-isac.csv")
    throughput = {row["surfaces"]: float(row["throughput_mbps"]) for row in rows}
    assert throughput["none"] == 0
    assert throughput["genie"] > 10
    assert throughput["connected"] >= 0.8 * throughput["genie"]
    assert all(float(row["fix_share"]) > 0.9 for row in rows if row["surfaces"] != "none")
    assert (tmp_path / "bd-ris-isac.png").stat().st_size > 5000


@pytest.mark.skipif(not (BIN / "bd-ris-isac").exists(), reason="ns-3 has no Wi-Fi")
def test_protected_bursts_share_a_channel_with_saturated_wifi(tmp_path):
    def connected(sharing, duration):
        flags = ["--pilots=256", f"--duration={duration}", f"--sharing={sharing}", "--plot=false"]
        result = run("bd-ris-isac", tmp_path, *flags)
        assert result.returncode == 0, result.stderr
        if "need ns-3.37" in result.stderr:
            pytest.skip("this ns-3 cannot protect bursts")
        row = next(r for r in table(tmp_path / "bd-ris-isac.csv") if r["surfaces"] == "connected")
        return float(row["fix_share"]), float(row["throughput_mbps"])

    fixes, throughput = connected("protected", 0.75)
    separate = connected("separate", 0.75)[1]
    assert fixes >= 0.97
    assert 10 < separate < 30, "the 32 Mbit/s on offer must saturate the link"
    assert throughput >= 0.85 * separate
    assert connected("unprotected", 0.4)[0] < 0.6


def test_vehicles_are_handed_over_and_stay_near_the_bound(tmp_path):
    assert run("bd-ris-vehicles", tmp_path, "--duration=15").returncode == 0
    sql = """SELECT error_m, peb_m FROM position_estimates JOIN
             (SELECT burst FROM angle_estimates GROUP BY burst HAVING sum(visible) >= 2)
             USING (burst)"""
    error, bound = np.array(query(tmp_path, sql), dtype=float).T
    fixed = np.isfinite(error)
    assert fixed.mean() >= 0.97
    assert np.sqrt(np.mean(error[fixed] ** 2) / np.mean(bound[fixed] ** 2)) <= 1.5
    assert 0.85 < np.sqrt(np.mean((error / bound)[fixed] ** 2)) < 1.2
    assert query(tmp_path, "SELECT elements, antennas, pilots FROM runs") == [(128, 16, 512)]
    used = "SELECT count(DISTINCT surface) FROM angle_estimates WHERE angle_rad IS NOT NULL"
    assert max(query(tmp_path, used + " GROUP BY target")) == (4,)


def test_the_table_of_effects_shows_a_loss_at_its_value(tmp_path):
    lines = run("bd-ris-effects", tmp_path, "--duration=0.5").stdout.splitlines()[1:]
    bound = {line[:31].strip(): float(line.split()[-1]) for line in lines}
    assert bound["insertion loss 3 dB"] / bound["none"] == pytest.approx(10**0.15, rel=0.1)
    page = (ROOT / "doc/bd-ris-effects.rst").read_text()
    assert all(f"\n{name}  " in page for name in bound)


def test_the_coverage_map_matches_the_formulas(tmp_path):
    flags = ["--area=0,0,16,24", "--step=4", "--buildings=9,9,11,11"]
    result = run("bd-ris-coverage", tmp_path, *flags)
    assert result.returncode == 0, result.stderr
    rows = table(tmp_path / "bd-ris-coverage.csv")
    cells = {(float(row["x_m"]), float(row["y_m"])): row for row in rows}
    assert len(cells) == 24
    assert float(cells[2, 10]["peb_m"]) == pytest.approx(limit_bound(2, 10), rel=2e-3)
    assert float(cells[2, 10]["power_dbm"]) == pytest.approx(POWER, abs=0.01)
    assert float(cells[2, 22]["peb_m"]) == math.inf, "behind the surfaces"
    assert float(cells[10, 10]["power_dbm"]) < -200, "inside the building"
    assert (tmp_path / "bd-ris-coverage.png").stat().st_size > 5000


@pytest.mark.parametrize(
    ("attribute", "pilots", "gain_db"),
    [
        ("Medium::ChannelError=1", 256, 0),
        ("Controller::Pilots=19", 16, 0),
        ("TargetPhy::Antenna=ns3::IsotropicAntennaModel[Gain=10]", 256, 10),
        ("BaseStationPhy::ElementPattern=ns3::IsotropicAntennaModel[Gain=6]", 256, 6),
    ],
)
def test_both_maps_follow_the_attributes(tmp_path, attribute, pilots, gain_db):
    flags = ["--area=1,9,3,11", "--step=2", "--plot=false", f"--ns3::bdris::{attribute}"]
    assert run("bd-ris-coverage", tmp_path, *flags).returncode == 0
    (cell,) = table(tmp_path / "bd-ris-coverage.csv")
    bound = limit_bound(2, 10) * math.sqrt(256 / pilots) * 10 ** (-gain_db / 20)
    assert float(cell["peb_m"]) == pytest.approx(bound, rel=2e-3)
    assert float(cell["power_dbm"]) == pytest.approx(POWER + gain_db, abs=0.01)


def test_a_map_keeps_to_its_area_and_may_ignore_buildings(tmp_path):
    flags = ["--area=0,0,2.1,0.3", "--step=0.3", "--buildings=-1,-1,3,1", "--plot=false"]
    result = run("bd-ris-coverage", tmp_path, *flags, "--ns3::bdris::Medium::Blockage=false")
    assert result.returncode == 0, result.stderr
    cells = table(tmp_path / "bd-ris-coverage.csv")
    assert len(cells) == 7
    assert float(cells[0]["peb_m"]) == pytest.approx(limit_bound(0.15, 0.15), rel=2e-3)


@pytest.mark.parametrize(
    "flag", ["--surfaces=1,2", "--area=5,5,0,0", "--step=0.001", "--ns3::bdris::Surface::Azimuth=0"]
)
def test_a_bad_map_is_refused_by_its_flag(tmp_path, flag):
    result = run("bd-ris-coverage", tmp_path, flag)
    assert result.returncode == 1
    assert flag.split("=")[0] in result.stderr


def test_the_manuals_attributes_are_those_of_the_code(tmp_path):
    page = run("bd-ris-attributes", tmp_path).stdout
    assert "* ``Period`` (0.025 s): The time between a target's bursts." in page
    assert (ROOT / "doc/bd-ris-attributes.rst").read_text() == page, "see the page's first line"
