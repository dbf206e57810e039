# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs shell commands as Slurm's job arrays, and yields them as they end.

The nodes must see the campaign's folder. They hand it whole files by renaming them, and open no
database in it.
"""

import hashlib
import math
import os
import shlex
import shutil
import subprocess
import sys
import time
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from pathlib import Path

from .jobs import Outcome
from .launch import Error
from .program import Program

DEFAULT_BATCH = 10
MOST_TASKS = 1000  # in one array; Slurm's default MaxArraySize is 1001
MOST_IDLE_ROUNDS = 2  # arrays in a row in which no run ended, before giving up
LONGEST_PAUSE = 30  # s between two questions to the controller
LONGEST_SILENCE = 900  # s for which the controller may be out of reach
_GIVEN_UP = "no end in two jobs; if it needs more time or memory, ask for that with --sbatch"

# A run that Slurm has stopped leaves no file, and so is submitted again. The build is compared
# before and after each run, but read only if it has been touched.
_TASK = """
same_build() {{
    now=$(stat -L -c '%i %s %y %z' {files} 2>&1)
    [ "$now" = "$seen" ] || {{ {test} && seen=$now; }} ||
        {{ echo 'the program was rebuilt, or is missing or different on this node' >&2; false; }}
}}
run() {{
    {{ same_build && sh -c "$3" && same_build; }} >"$1.out" 2>"$1.err"
    status=$?
    case $status in
    0) mv "$1.out" "$2" ;;
    137 | 143) ;;
    *) echo "$status ${{SLURMD_NODENAME:-:}}" >"$1.status" && mv "$1.status" "$1.failed" ;;
    esac
}}
seen=never
"""


@dataclass
class Options:
    """How to submit."""

    batch: int | None  # runs in one task of an array
    jobs: int | None  # tasks at once
    sbatch: list[str]  # the user's own options

    def check(self) -> None:
        """Refuses what cannot work, before anything is written."""
        for tool in "sbatch", "squeue", "scancel":
            if not shutil.which(tool):
                raise Error(
                    f"--slurm: there is no {tool} here; start this on a cluster's login node"
                )
        for word in self.sbatch:
            if word.startswith(("-M", "--clusters")):
                raise Error(f"--sbatch: set SLURM_CLUSTERS in place of {word}, for squeue's sake")
            name = word.partition("=")[0] if word.startswith("--") else word[:2]
            if name in ("-a", "--array", "-J", "--job-name", "-o", "--output", "-W", "--wait"):
                raise Error(f"--sbatch: {name} is for the campaign to set")


def run(
    program: Program, commands: list[str], results: list[Path], options: Options, scratch: Path
) -> Generator[Outcome, None, None]:
    """Runs `commands`, and has the output of each appear in `results`. Closing cancels them."""
    queue = _Queue(scratch.parent)
    queue.cancel()  # what a campaign that was killed has left
    waiting = dict(enumerate(results))
    batch = options.batch or max(DEFAULT_BATCH, math.ceil(len(commands) / MOST_TASKS))
    files = shlex.join(file.path for file in program.files)
    start = _TASK.format(files=files, test=program.shell_test)
    rounds = idle = 0
    try:
        yield from _arrived(scratch, queue.folder, waiting)
        while waiting:
            rounds += 1
            folder = scratch / str(rounds)
            folder.mkdir()
            sent = list(waiting)[: batch * MOST_TASKS]
            tasks = [sent[first : first + batch] for first in range(0, len(sent), batch)]
            for number, task in enumerate(tasks):
                words = (["run", str(folder / str(i)), str(results[i]), commands[i]] for i in task)
                script = start + "".join(shlex.join(line) + "\n" for line in words)
                (folder / f"task-{number}.sh").write_bytes(os.fsencode(script))
            array = queue.submit(folder, len(tasks), options)
            _say(f"submitted {len(sent)} runs as job {array}, {batch} to a task")
            yield from _collect(queue, folder, waiting)

            lost = [i for i in sent if i in waiting]
            idle = idle + 1 if len(lost) == len(sent) else 0
            if idle >= MOST_IDLE_ROUNDS:
                for i in lost:
                    log = folder / f"task-{sent.index(i) // batch}.log"
                    yield Outcome(i, ":", _GIVEN_UP, waiting.pop(i), _reason_in(log))
            elif lost:
                _say(f"job {array} ended without {len(lost)} of its runs")
                batch = 1 if idle else math.ceil(batch / 2)
    finally:
        queue.cancel()


def _collect(queue: "_Queue", folder: Path, waiting: dict[int, Path]) -> Iterator[Outcome]:
    """Yields the runs that end and takes them off `waiting`, until the queue is empty."""
    started = asked = time.monotonic()
    running = True
    while running and waiting:
        now = time.monotonic()
        pause = min(LONGEST_PAUSE, 0.5 + (now - started) / 20)
        if now - asked >= pause:
            running, asked = queue.is_busy(), now
        # After the question, so that the last task's files are among them.
        yield from _arrived(folder, queue.folder, waiting)
        if running and waiting:
            time.sleep(pause / 5)


def _arrived(folder: Path, inbox: Path, waiting: dict[int, Path]) -> Iterator[Outcome]:
    """Takes off `waiting` the runs with a result in `inbox`, or with a failure in `folder`."""
    names = {*os.listdir(folder), *os.listdir(inbox)}
    for i, result in list(waiting.items()):
        if result.name in names or f"{i}.failed" in names:
            status, _, node = _text(folder / f"{i}.failed").partition(" ")
            failure = "" if result.name in names else f"exit status {status}"
            del waiting[i]
            yield Outcome(i, node or ":", failure, result, _text(folder / f"{i}.err"))


class _Queue:
    """This campaign's jobs, which Slurm knows by their user and a name made from the folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._name = "bd-ris-" + hashlib.sha256(os.fsencode(folder)).hexdigest()[:12]
        self._ours = [f"--name={self._name}", f"--user={os.getuid()}"]
        self._heard = time.monotonic()

    def submit(self, folder: Path, tasks: int, options: Options) -> str:
        """Submits the scripts in `folder` as one array, and returns its id."""
        script = f'#!/bin/sh\nexec sh {shlex.quote(str(folder))}/"task-$SLURM_ARRAY_TASK_ID.sh"\n'
        done = _call(
            "sbatch",
            *options.sbatch,
            "--parsable",
            f"--job-name={self._name}",
            f"--array=0-{tasks - 1}" + (f"%{options.jobs}" if options.jobs else ""),
            f"--output={str(folder).replace('%', '%%')}/task-%a.log",
            script=script,
        )
        if done.returncode or not done.stdout.strip():
            raise Error(f"sbatch did not take the job: {done.stderr.strip()}")
        self._heard = time.monotonic()
        return done.stdout.strip().partition(";")[0]

    def is_busy(self) -> bool:
        """Whether a task waits or runs. A controller that does not answer may still have some."""
        done = _call("squeue", "--all", "--noheader", "--format=%i", *self._ours)
        if done.returncode == 0:
            self._heard = time.monotonic()
            return bool(done.stdout.strip())
        if time.monotonic() - self._heard > LONGEST_SILENCE:
            raise Error(f"squeue keeps failing: {done.stderr.strip()}")
        return True

    def cancel(self) -> None:
        """Cancels every task."""
        done = _call("scancel", "--quiet", *self._ours)
        if done.returncode:
            _say(f"could not cancel the jobs named {self._name}: {done.stderr.strip()}")


def _call(*command: str, script: str = "") -> subprocess.CompletedProcess[str]:
    # The user's own defaults for these two commands could hide our jobs from them.
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("SQUEUE_", "SCANCEL_"))}
    return subprocess.run(
        command, input=script, capture_output=True, errors="surrogateescape", env=kept
    )


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace").strip()
    except FileNotFoundError:
        return ""


def _reason_in(log: Path) -> str:
    """Slurm's last words on a task, without the job and the time, so that like ones are grouped."""
    if not log.exists():
        return "Its task left no log: it never started, or the nodes do not see this folder."
    _, due, reason = _text(log).rpartition("DUE TO ")
    return f"It was cancelled due to {reason.split('*')[0].strip().lower()}." if due else ""


def _say(message: str) -> None:
    print(("\r\033[K" if sys.stderr.isatty() else "") + message, file=sys.stderr, flush=True)
