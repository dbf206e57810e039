# SPDX-License-Identifier: GPL-2.0-or-later
"""Control packets and energy, from the command line."""

import re
import struct

import pytest
from example_support import ROOT, query, run

CELLS = f"--scene={ROOT / 'examples/scenes/two-cells.toml'}"
FIXES = (
    "SELECT time_s, target, station, x_m, y_m, control_bits, compact_bits FROM position_estimates"
)


def track(folder, *flags):
    done = run("bd-ris-tracking", folder, *flags)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize(
    "flags",
    [
        [CELLS, "--ns3::bdris::CellNetwork::Pooling=true"],
        [CELLS, "--ns3::bdris::Controller::Scheduler=ns3::bdris::OffsetScheduler"],
        [f"--scene={ROOT / 'examples/scenes/window.toml'}"],
        ["--bandwidth=4e8", "--elements=128", "--targets=1"],
    ],
)
def test_packets_give_the_fixes_of_the_ideal_link(tmp_path, flags):
    for link in "--ns3::bdris::ControlLink::Delay=5ms", "--control=packets":
        track(tmp_path, "--duration=1", link, *flags)
    ideal, packets = (query(tmp_path, f"{FIXES} WHERE run_id = {n}") for n in (1, 2))
    assert sum(row[3] is not None for row in ideal) > 30
    assert packets == ideal


def test_targets_are_handed_over_by_packets_that_get_lost(tmp_path):
    track(
        tmp_path,
        CELLS,
        "--targets=1",
        "--period=0.1",
        "--control=packets",
        "--ns3::bdris::WiredTransport::LossRate=0.1",
    )
    [(stations, share)] = query(
        tmp_path, "SELECT count(DISTINCT station), avg(x_m IS NOT NULL) FROM position_estimates"
    )
    assert stations == 2
    assert share > 0.95


def test_the_database_and_the_summary_agree_on_the_costs(tmp_path):
    summary = track(tmp_path, "--duration=5")
    [(bursts, values, compact)] = query(
        tmp_path, "SELECT count(*), avg(control_bits), avg(compact_bits) FROM position_estimates"
    )
    assert values > 262144 and compact < 2000
    assert float(re.search(r"compact orders +(\S+) kbit", summary)[1]) == pytest.approx(
        compact / 1e3, abs=0.006
    )
    [(fixes, targets, per_fix)] = query(
        tmp_path, "SELECT fixes, target_energy_j, energy_per_fix_j FROM run_energy"
    )
    assert targets == pytest.approx(bursts * 0.1 * 256 * 4e-6)
    assert per_fix > (targets + 1e-9 * values * bursts + 2 * 4096e-6 * 4.9) / fixes
    assert float(re.search(r"energy of a fix +(\S+) uJ", summary)[1]) == pytest.approx(
        1e6 * per_fix, abs=0.6
    )


def test_a_scene_chooses_packets_and_their_pcap(tmp_path):
    scene = tmp_path / "scene.toml"
    scene.write_text('control = "packets"\n[attributes]\n"WiredTransport::Pcap" = "control"\n')
    track(tmp_path, f"--scene={scene}", "--duration=0.1", "--targets=1")
    data = (tmp_path / "control-0.pcap").read_bytes()
    kinds, at = [], 24
    while at < len(data):
        kinds.append(data[at + 16])
        at += 16 + struct.unpack_from("=I", data, at + 8)[0]
    assert kinds.count(0xB0) == 2 * len(query(tmp_path, FIXES)) > 0
    assert kinds.count(0xB5) == len(kinds) / 2


@pytest.mark.parametrize(
    ("flag", "words"),
    [
        ("--ns3::bdris::WiredTransport::Latency=5ms", "every order would be late"),
        ("--ns3::bdris::WiredTransport::Pcap=absent/control", "cannot write"),
    ],
)
def test_a_link_that_cannot_work_is_refused(tmp_path, flag, words):
    done = run("bd-ris-tracking", tmp_path, "--control=packets", "--duration=0.1", flag)
    assert done.returncode != 0 and words in done.stderr


def test_lost_grants_are_given_as_the_cause(tmp_path):
    summary = track(tmp_path, "--duration=0.2", "--ns3::bdris::ControlLink::GrantLossRate=1")
    assert re.search(r"no pilots sent +100%", summary)
    assert query(tmp_path, "SELECT DISTINCT cause FROM position_estimates") == [("silent",)]
