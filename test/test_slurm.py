# SPDX-License-Identifier: GPL-2.0-or-later
"""utils/campaign --slurm, with a Slurm of its own on loopback."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest
from campaign_support import CAMPAIGN, SHORT, campaign, content, free_port, work_in, wrapper
from results_support import query, run, saved, wait_until

RUNS = "SELECT count(*) FROM runs"
CANCEL = 'scancel "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"; exec sleep 100'
CONFIGURATION = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket={home}/munge.socket
SlurmUser=root
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
SlurmctldLogFile={home}/slurmctld.log
SlurmdLogFile={home}/slurmd.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
KillWait=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=localhost Default=YES
"""


@pytest.fixture(scope="module", autouse=True)
def slurm():
    """Starts munged, slurmctld and slurmd, and points Slurm's commands at them."""
    path = os.defpath + ":/usr/sbin:/sbin"
    tools = {name: shutil.which(name, path=path) for name in ("munged", "slurmctld", "slurmd")}
    if not all(tools.values()) or not shutil.which("sbatch"):
        pytest.skip("slurmctld, slurmd and slurm-client are not installed")
    if os.geteuid() != 0 or run("unshare", "--uts", "true").returncode != 0:
        pytest.skip("a Slurm of the test's own needs root, and a namespace for its host name")
    with ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(dir="/tmp")))
        home.chmod(0o755)
        (home / "spool").mkdir()
        (home / "munge.key").write_bytes(os.urandom(128))
        (home / "munge.key").chmod(0o600)
        ports = free_port(), free_port()
        (home / "slurm.conf").write_text(CONFIGURATION.format(home=home, ports=ports))
        stack.enter_context(pytest.MonkeyPatch.context()).setenv("SLURM_CONF", f"{home}/slurm.conf")

        def start(*command):
            # Slurm listens on the address of the host's name, so its daemons get "localhost".
            named = ["unshare", "--uts", "sh", "-c", 'hostname localhost && exec "$@"', "sh"]
            process = subprocess.Popen([*named, *command], stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.terminate)

        files = [f"--{kind}-file={home}/munge.{kind}" for kind in ("key", "pid", "seed", "log")]
        start(tools["munged"], "--foreground", f"--socket={home}/munge.socket", *files)
        wait_until((home / "munge.socket").exists, 30)
        start(tools["slurmctld"], "-D")
        start(tools["slurmd"], "-D")
        wait_until(lambda: run("sinfo", "--noheader", "--format=%T").stdout == "idle\n", 90)
        yield


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    work_in(tmp_path, monkeypatch)
    yield
    for job in queued():
        run("scancel", job)
    wait_until(lambda: not queued())


def queued():
    return run("squeue", "--noheader", "--format=%F").stdout.split()


def start(*arguments):
    return subprocess.Popen(
        [CAMPAIGN, "--slurm", *arguments],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def test_200_runs_interrupted_killed_and_resumed_equal_local_ones():
    program = wrapper('echo "$SLURM_JOB_ID" >>started')
    grid = [program, "--runs=100", "--vary=elements=16,32", "--duration=0.1"]
    db = Path("slurm.db")
    for stop, enough in (signal.SIGINT, 30), (signal.SIGKILL, 80):
        process = start(f"--db={db}", "--batch=25", *grid)
        try:
            wait_until(lambda enough=enough: saved(db, RUNS) >= enough, 250)
        finally:
            process.send_signal(stop)
        assert process.wait() == (130 if stop == signal.SIGINT else -stop)
        if stop == signal.SIGINT:
            wait_until(lambda: not queued())
            assert len(Path("started").read_text().split()) < 200
    # The tasks of a killed campaign go on, and the next one takes what they have made.
    wait_until(lambda: len(list(Path("slurm.db.jobs").glob("*.new"))) >= 10)
    assert "200 of 200 runs" in campaign("--slurm", f"--db={db}", "--batch=25", *grid).stdout
    tasks = Path("started").read_text().split()
    # Each of the two stops costs what the two tasks were at, and may be a run or two late.
    assert 200 <= len(tasks) <= 212 and len(set(tasks)) <= 16

    campaign("--db=local.db", *grid)
    assert content(db) == content("local.db")


def test_an_interrupt_cancels_running_and_waiting_tasks():
    process = start(wrapper("echo >>started; exec sleep 200"), "--runs=5", "--batch=1")
    try:
        wait_until(lambda: Path("started").exists() and len(Path("started").read_text()) == 2)
    finally:
        process.send_signal(signal.SIGINT)
    assert process.wait() == 130
    wait_until(lambda: not queued(), 60)
    assert len(Path("started").read_text()) == 2


def test_the_runs_of_a_cancelled_task_are_submitted_again():
    program = wrapper(f'case "$*" in *RngRun=2*) [ -e once ] || {{ touch once; {CANCEL}; }};; esac')
    db = "a b'%j $(touch oops).db"
    done = campaign(
        "--slurm", f"--db={db}", program, "--runs=4", SHORT, "--sbatch=--time=5 -p main"
    )
    assert "ended without 3 of its runs" in done.stderr and "4 of 4 runs" in done.stdout
    assert query(db, "SELECT run_number FROM runs") == [(1,), (2,), (3,), (4,)]
    assert sorted(os.listdir()) == [db, "once", "tmp", "wrapper"]


def test_runs_that_fail_or_never_end_are_listed_and_hold_up_no_other():
    program = wrapper(f'case "$*" in *Run=1*) {CANCEL};; *Run=2*) echo no luck >&2; exit 3;; esac')
    done = campaign("--slurm", program, "--runs=3", SHORT, status=1)
    assert "exit status 3 on localhost\n  no luck\n    wrapper --RngRun=2" in done.stderr
    assert "1 failed with no end in two jobs" in done.stderr and "1 of 3 runs" in done.stdout


def test_a_node_does_not_deliver_the_run_of_a_rebuilt_program():
    program = wrapper('case "$*" in *RngRun=2*) echo >>wrapper;; esac')
    process = start(program, "--runs=3", SHORT, "--sbatch=--hold", "--db=x.db")
    wait_until(queued)
    process.kill()
    process.wait()
    run("scontrol", "release", queued()[0], check=True)
    wait_until(lambda: not queued())
    assert len(list(Path("x.db.jobs").glob("*.new"))) == 1


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("--partition=none", "sbatch did not take the job: .*[Ii]nvalid partition"),
        ("--array=1-3", "--array is for the campaign to set"),
        ("-Jmine", "-J is for the campaign to set"),
    ],
)
def test_options_that_cannot_work_are_refused_by_name(option, words):
    done = campaign("--slurm", "--runs=1", f"--sbatch={option}", status=1)
    assert re.search(words, done.stderr) and not queued()
