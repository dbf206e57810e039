# SPDX-License-Identifier: GPL-2.0-or-later
"""utils/campaign, with GNU parallel, the real program and an sshd of its own."""

import getpass
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from campaign_support import CAMPAIGN, SHORT, campaign, content, free_port, work_in, wrapper
from results_support import TRACKING, query, run, saved, track, wait_until

# isort: split
from bd_ris import database, launch, metrics, runs
from bd_ris.comparison import compare

TRACE = "time,id,x,y\n0,1,5,5\n0.2,1,5.2,5\n"
SSHD = shutil.which("sshd", path=os.defpath + ":/usr/sbin:/sbin")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    work_in(tmp_path, monkeypatch)


def scenarios(db):
    """The label of each scenario that the report makes of a database, and its runs."""
    with database.reading(Path(db)) as connection:
        rows = runs.list_runs(connection, db)
        sums = {r["run_id"]: metrics.sums_of(runs.load(connection, r, False)) for r in rows}
    found = compare(rows, sums)
    assert not found.left_out
    return {scenario.label: scenario.run_ids for scenario in found.scenarios}


def test_a_hundred_runs_killed_halfway_and_resumed_equal_those_left_alone():
    grid = [wrapper('echo "$*" >>started'), "--runs=50", "--vary=elements=16,32", SHORT, "--jobs=2"]
    killed = Path("killed.db")
    process = subprocess.Popen([CAMPAIGN, f"--db={killed}", *grid], stderr=subprocess.DEVNULL)
    try:
        wait_until(lambda: saved(killed, "SELECT count(*) FROM runs") >= 1)
        assert "another campaign" in campaign(f"--db={killed}", *grid, status=1).stderr
        wait_until(lambda: saved(killed, "SELECT count(*) FROM runs") >= 50)
    finally:
        process.kill()
    assert process.wait() == -signal.SIGKILL
    before = saved(killed, "SELECT count(*) FROM runs")
    assert before < 100
    Path("started").unlink()
    assert "100 of 100 runs" in campaign(f"--db={killed}", *grid).stdout
    # Two jobs of the killed campaign may have started since.
    assert len(Path("started").read_text().splitlines()) <= 100 - before + 2

    campaign("--db=alone.db", *grid)
    assert content(killed) == content("alone.db")
    distinct = "SELECT count(*), count(DISTINCT elements || ' ' || run_number) FROM runs"
    assert query(killed, distinct) == [(100, 100)]
    assert not list(Path().glob("*.db?*"))


def test_a_campaigns_rows_are_those_of_the_program_and_a_wider_grid_adds_only_new_runs():
    track("x.db", SHORT, "--elements=32", "--RngRun=7")
    campaign("--db=x.db", "--runs=7-7", "--vary", "elements=32,32", SHORT)
    for view in "position_estimates", "angle_estimates", "sites":
        own, merged = (query("x.db", f"SELECT * FROM {view} WHERE run_id = ?", i) for i in (1, 2))
        assert own and [row[1:] for row in own] == [row[1:] for row in merged]
    done = campaign("--db=x.db", "--runs=7-8", SHORT, "--elements=32")
    assert "1/2 done already" in done.stderr
    assert query("x.db", "SELECT run_number FROM runs") == [(7,), (7,), (8,)]


def test_failures_are_listed_and_tried_again():
    program = wrapper(
        '[ -e mended ] || case "$*" in *RngRun=2*) echo no luck >&2; exit 3;; '
        "*RngRun=3*) kill -9 $$;; *RngRun=4*) for a; do :; done; echo junk >${a#--db=}; exit;; "
        "*) echo take care >&2;; esac"
    )
    done = campaign(program, "--runs=5", SHORT, status=1)
    assert "exit status 3\n  no luck\n    wrapper --RngRun=2" in done.stderr
    assert "exit status 137" in done.stderr and "not a database" in done.stderr
    assert "2 of the runs said: take care" in done.stderr and "2 of 5 runs" in done.stdout
    Path("mended").touch()
    campaign(program, "--runs=5", SHORT)
    assert query("bd-ris-campaign.db", "SELECT run_number FROM runs") == [
        (1,),
        (5,),
        (2,),
        (3,),
        (4,),
    ]
    assert not list(Path("tmp").glob("tmp.*"))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_stopping_a_campaign_stops_its_jobs_and_keeps_runs_that_ended_out_of_turn(stop):
    program = wrapper(
        'echo "$*" >>started; [ -e pid ] || case "$*" in *RngRun=1*) '
        "echo $$ >pid; exec sleep 200;; esac"
    )
    grid = [program, "--db=x.db", "--runs=2", "--jobs=2", SHORT]
    process = subprocess.Popen(
        [CAMPAIGN, *grid], preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    try:
        wait_until(lambda: Path("pid").exists() and list(Path("x.db.jobs").glob("*.db")))
    finally:
        process.send_signal(stop)
    assert process.wait() == (130 if stop == signal.SIGINT else -stop)
    pid = Path("pid").read_text().strip()
    wait_until(lambda: "sleep" not in run("cat", f"/proc/{pid}/cmdline").stdout, 30)
    campaign(*grid)
    assert Path("started").read_text().count("RngRun=2") == 1
    assert query("x.db", "SELECT run_number FROM runs") == [(1,), (2,)]


def test_text_stays_text_and_a_changed_input_is_run_anew():
    name = "a b'$(touch oops){},{=1=};\n.csv"
    db = "{} ?%20#{=2=}.db"
    for trace, count in (TRACE, 1), (TRACE, 1), (TRACE.replace("5.2", "5.1"), 2):
        Path(name).write_text(trace)
        campaign(f"--db={db}", "--runs=1", f'--vary=trace="{name}"')
        assert query(db, "SELECT trace FROM runs") == [(name,)] * count
    assert not Path("oops").exists()


@pytest.mark.parametrize(
    "attribute",
    [
        "ns3::NormalRandomVariable::Variance",
        "ns3::SpectrumChannel::MaxLossDb",
        "ns3::bdris::Medium::Multipath",
        "ns3::bdris::Monitor::PathCount",
    ],
)
def test_a_campaign_over_any_attribute_keeps_its_scenarios_apart(attribute):
    campaign("--db=x.db", "--runs=2", f"--vary={attribute}=1,2", SHORT)
    name = attribute.removeprefix("ns3::bdris::")
    assert scenarios("x.db") == {f"{name}=1": [1, 3], f"{name}=2": [2, 4]}


def test_a_change_to_a_scene_or_to_a_file_that_it_names_is_run_anew_and_kept_apart():
    Path("site").mkdir()
    scene, walk = Path("site/scene.toml"), Path("site/walk.csv")
    scene.write_text('trace = "walk.csv"\n')
    walk.write_text(TRACE)
    grid = ["--db=x.db", "--runs=1", f"--scene={scene}"]
    assert "warning" not in campaign(*grid).stderr
    assert "1/1 done already" in campaign(*grid).stderr
    for file, text in (walk, "0.4,1,5.4,5\n"), (scene, "txPower = 21\n"):
        file.write_text(file.read_text() + text)
        assert "input files that have changed" in campaign(*grid).stderr
    assert sorted(scenarios("x.db").values()) == [[1], [2], [3]]


def test_a_rebuilt_program_is_run_anew_and_its_runs_are_kept_apart():
    campaign("--db=x.db", "--runs=2", SHORT, wrapper(": first"))
    assert "2/2 done already" in campaign("--db=x.db", "--runs=2", SHORT, wrapper(": first")).stderr
    done = campaign("--db=x.db", "--runs=3", SHORT, wrapper(": second"))
    assert "2 of these runs were made before, with another build" in done.stderr
    found = scenarios("x.db")
    assert sorted(found.values()) == [[1, 2], [3, 4, 5]]
    assert all(re.fullmatch("programBuild=[0-9a-f]{12}", label) for label in found)


def test_a_rebuilt_library_is_noticed_though_the_program_is_the_same(monkeypatch):
    linked = re.search(r"(libbd-ris\S*) => (\S+)", run("ldd", TRACKING).stdout)
    if not linked:
        pytest.skip("the library is not a shared one")
    library = Path("tmp", linked[1]).absolute()
    shutil.copy(linked[2], library)
    monkeypatch.setenv("LD_LIBRARY_PATH", str(library.parent))
    campaign("--db=x.db", "--runs=1", SHORT)
    with library.open("ab") as file:
        file.write(b"\0")
    assert "another build" in campaign("--db=x.db", "--runs=1", SHORT).stderr
    assert len(scenarios("x.db")) == 2


@pytest.mark.parametrize("file", ["wrapper", "walk.csv"])
def test_a_change_during_a_campaign_stops_it_before_a_run_is_mislabelled(file):
    Path("walk.csv").write_text(TRACE)
    program = wrapper(
        'case "$*" in *RngRun=2*) until [ -e go ]; do sleep 0.05; done; '
        f"echo >>{file};; *) touch {file};; esac"
    )
    grid = [program, "--db=x.db", "--runs=3", "--jobs=1", "--trace=walk.csv"]
    process = subprocess.Popen([CAMPAIGN, *grid], stderr=subprocess.PIPE, text=True)
    try:
        wait_until(lambda: saved(Path("x.db"), "SELECT count(*) FROM runs"))
    finally:
        Path("go").touch()
    assert f"{file}' changed during the campaign" in process.communicate()[1]
    assert process.returncode == 1 and query("x.db", "SELECT run_number FROM runs") == [(1,)]


def test_an_old_python_is_told_which_one_is_needed(monkeypatch, capsys):
    monkeypatch.setattr(sys, "version_info", (3, 9, 18))
    assert launch.launch("campaign") == 1
    assert re.search(r"needs Python 3.10 or later, and .* is 3.9;", capsys.readouterr().err)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--runs=0"], "--runs"),
        (["--runs=5-2"], "--runs"),
        (["--runs=999999999999"], "the limit is"),
        (["--runs=1", "--vary=elements"], "--vary"),
        (["--runs=1", "--vary=elements=1,2", "--elements=3"], "given twice"),
        (["--runs=1", "--RngRun=3"], "sets --RngRun"),
        (["--runs=1", "elements=3"], "not a flag"),
        (["--runs=1", "--program=bd-ris-nothing"], "cannot find"),
        (["--runs=1", "--batch=5"], "need --slurm"),
        (["--runs=1", "--slurm", "--sshlogin=:"], "cannot be combined"),
        (["--runs=1", "--slurm", "--sbatch='"], "--sbatch: No closing quotation"),
        (["--runs=1", "--db=no/x.db"], "does not exist"),
        (["--runs=1", "--db=notes.txt"], "left untouched"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(arguments, words):
    Path("notes.txt").write_text("mine")
    assert words in campaign(*arguments, status=1).stderr
    assert sorted(os.listdir()) == ["notes.txt", "tmp"] and Path("notes.txt").read_text() == "mine"


@pytest.fixture
def ssh(tmp_path):
    """The campaign's flags for an sshd on loopback, which uses nothing in ~/.ssh."""
    if not SSHD:
        pytest.skip("sshd is not installed")
    if os.geteuid() == 0:
        Path("/run/sshd").mkdir(exist_ok=True)  # root's sshd does not start without it
    for key in "host", "user":
        run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key, check=True)
    port = free_port()
    Path("sshd.conf").write_text(
        f"ListenAddress 127.0.0.1:{port}\nHostKey {tmp_path}/host\nPidFile none\nUsePAM no\n"
        f"AuthorizedKeysFile {tmp_path}/user.pub\nStrictModes no\nPasswordAuthentication no\n"
        f"PermitUserRC no\nSetEnv HOME={tmp_path}\n"
    )
    Path("known").write_text(f"[127.0.0.1]:{port} {Path('host.pub').read_text()}")
    Path("ssh.conf").write_text(
        f"HostName 127.0.0.1\nPort {port}\nUser {getpass.getuser()}\nBatchMode yes\n"
        f"IdentityFile {tmp_path}/user\nIdentityAgent none\nUserKnownHostsFile {tmp_path}/known\n"
        "KexAlgorithms curve25519-sha256\n"
    )
    log = tmp_path / "sshd.log"
    server = subprocess.Popen([SSHD, "-D", "-f", tmp_path / "sshd.conf", "-E", log])
    try:
        wait_until(lambda: log.exists() and "listening" in log.read_text(), 30)
        yield [f"--ssh=ssh -F {tmp_path}/ssh.conf", "--sshlogin=2/127.0.0.1"]
    finally:
        server.terminate()
        server.wait()


def test_another_machine_gives_the_same_rows_and_needs_the_same_inputs(ssh):
    Path("walk.csv").write_text(TRACE)
    grid = [wrapper('echo "$SSH_CONNECTION" >>logins'), "--trace=walk.csv", "--runs=3"]
    campaign("--db=far.db", *grid, *ssh)
    assert [line[:9] for line in Path("logins").read_text().splitlines()] == ["127.0.0.1"] * 3
    campaign("--db=near.db", *grid)
    assert content("far.db") == content("near.db")

    Path("spoil").write_text(f'#!/bin/sh\necho >>walk.csv\nexec {ssh[0][6:]} "$@"\n')
    done = campaign("--runs=1", "--trace=walk.csv", "--ssh=sh spoil", ssh[1], status=1)
    assert "walk.csv is missing or different" in done.stderr and "on " in done.stderr

    # The other machine has a build of its own for as long as the connection lasts.
    Path("swap").write_text(
        f'cp wrapper kept; echo >>wrapper; {ssh[0][6:]} "$@"; status=$?\n'
        "cat kept >wrapper; exit $status\n"
    )
    done = campaign(grid[0], "--runs=1", SHORT, "--ssh=sh swap", ssh[1])
    assert "the program on another machine is not the build" in done.stderr


def test_a_machine_that_is_down_fails_its_runs_or_leaves_them_to_the_others():
    down = ["--ssh=false", "--sshlogin=1/127.0.0.1", "--runs=3", SHORT]
    assert "3 failed" in campaign(*down, status=1).stderr
    assert "3 of 3 runs" in campaign(*down, "--sshlogin=1/:").stdout
