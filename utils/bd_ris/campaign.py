# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs a program over a grid of flags and RngRun values, into one database.

Any other --name=value goes to every run. Give the same command again to resume.
"""

import argparse
import shlex
import signal
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Generator
from contextlib import closing
from datetime import timedelta
from pathlib import Path

from . import parallel, slurm
from .database import check_header, connect, is_new
from .jobs import Job, Outcome, command_of, grid, run_numbers
from .launch import Error
from .merge import check_result, merged_jobs
from .program import Program
from .spool import Spool, claim

MOST_WARNINGS = 10


class Progress:
    """Counts the runs: in place on a terminal, and a line for each tenth elsewhere."""

    def __init__(self, total: int, to_do: int) -> None:
        self.failures: dict[str, list[str]] = defaultdict(list)  # jobs by what went wrong
        self.warnings: Counter[str] = Counter()
        self.done = total - to_do
        self.failed = 0
        self._total = total
        self._to_do = to_do
        self._start = time.monotonic()
        print(f"{self.done}/{total} done already", file=sys.stderr)

    def count(self, job: str, outcome: Outcome) -> None:
        """Notes the end of a run."""
        if outcome.failure:
            self.failed += 1
            where = "" if outcome.host == ":" else f" on {outcome.host}"
            said = outcome.messages.splitlines()[-3:]
            self.failures["\n  ".join([outcome.failure + where, *said])].append(job)
        else:
            self.done += 1
            self.warnings.update(set(outcome.messages.splitlines()))
        left = self._total - self.done - self.failed
        ended = self._to_do - left
        eta = timedelta(seconds=round((time.monotonic() - self._start) * left / ended))
        line = f"{self.done}/{self._total} done, {self.failed} failed, {eta} left"
        if sys.stderr.isatty():
            print(f"\r{line}\033[K", end="" if left else "\n", file=sys.stderr, flush=True)
        elif 10 * ended // self._to_do > 10 * (ended - 1) // self._to_do:
            print(line, file=sys.stderr)

    def list_problems(self) -> None:
        """Prints what the runs warned of, and every run that failed."""
        for warning, runs in self.warnings.most_common(MOST_WARNINGS):
            print(f"{runs} of the runs said: {warning}", file=sys.stderr)
        if len(self.warnings) > MOST_WARNINGS:
            print(f"and {len(self.warnings) - MOST_WARNINGS} other messages", file=sys.stderr)
        for reason, jobs in self.failures.items():
            print(f"{len(jobs)} failed with {reason}", *jobs, sep="\n    ", file=sys.stderr)


def main(arguments: list[str]) -> int:
    """The command line. Returns 1 if a run failed."""
    options, fixed = _parser().parse_known_args(arguments)
    runs = run_numbers(options.runs)
    fixed = [flag for flag in fixed if flag != "--"]
    cluster = _cluster(options)
    program = Program(options.program)
    jobs = {job.name: job for job in grid(program, fixed, options.vary, runs)}
    if not is_new(options.db):
        check_header(options.db)
    if not options.db.parent.is_dir():
        raise Error(f"--db: the folder '{options.db.parent}' does not exist")
    signal.signal(signal.SIGTERM, signal.default_int_handler)

    with claim(options.db) as scratch, connect(options.db, create=True) as db:
        spool = Spool(db, scratch.parent, list(jobs), program.build)
        missing = spool.missing()
        _note_outdated(missing, merged_jobs(db), program)
        to_do = [job for name, job in jobs.items() if name in missing]
        progress = Progress(len(jobs), len(to_do))
        try:
            if to_do:
                with closing(_start(to_do, options, cluster, scratch, spool)) as outcomes:
                    for outcome in outcomes:
                        _take(to_do[outcome.index], outcome, spool, progress)
        finally:
            progress.list_problems()
    print(f"{progress.done} of {len(jobs)} runs are in {options.db}")
    return 1 if progress.failed else 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("--db", type=Path, default=Path("bd-ris-campaign.db"), help="default: %(default)s")
    add("--runs", required=True, metavar="N|A-B", help="RngRun from 1 to N, or from A to B")
    add("--vary", action="append", default=[], metavar="NAME=V,V", help="an axis of the grid")
    add("--program", default="bd-ris-tracking", help="a name or a path; default: %(default)s")
    add("--jobs", type=_positive, metavar="N", help="runs at once on a machine; default: its cores")
    add("--sshlogin", action="append", default=[], metavar="LOGIN", help="a machine; ':' is this")
    add("--sshloginfile", metavar="FILE", help="machines, one a line")
    add("--ssh", metavar="COMMAND", help="what to use in place of ssh")
    add("--slurm", action="store_true", help="submit the runs to Slurm, as job arrays")
    add("--sbatch", action="append", default=[], metavar="OPTIONS", help="as in --sbatch=--time=30")
    add("--batch", type=_positive, metavar="N", help="runs in one of Slurm's tasks; default: 10")
    return parser


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive integer")
    return int(text)


def _cluster(options: argparse.Namespace) -> slurm.Options | None:
    if not options.slurm:
        if options.sbatch or options.batch:
            raise Error("--sbatch and --batch need --slurm")
        return None
    if options.sshlogin or options.sshloginfile or options.ssh:
        raise Error("--slurm cannot be combined with --sshlogin, --sshloginfile or --ssh")
    try:
        words = [word for text in options.sbatch for word in shlex.split(text)]
    except ValueError as error:
        raise Error(f"--sbatch: {error}") from error
    cluster = slurm.Options(options.batch, options.jobs, words)
    cluster.check()
    return cluster


def _note_outdated(missing: set[str], merged: set[str], program: Program) -> None:
    """Says why runs that the database seems to hold are made again."""
    same_build = {command_of(name) for name in merged if name.endswith(f" @{program.build}")}
    commands = Counter(map(command_of, missing))
    for reason, outdated in (
        ("another build of the program", set(map(command_of, merged)) - same_build),
        ("input files that have changed since", same_build),
    ):
        if count := sum(commands[command] for command in outdated):
            print(
                f"note: {count} of these runs were made before, with {reason}. They are made anew; "
                "the old ones stay in the database, as scenarios of their own.",
                file=sys.stderr,
            )


def _start(
    jobs: list[Job],
    options: argparse.Namespace,
    cluster: slurm.Options | None,
    scratch: Path,
    spool: Spool,
) -> Generator[Outcome, None, None]:
    if cluster:
        commands = [job.command(check_inputs=True) for job in jobs]
        results = [spool.inbox(job.name) for job in jobs]
        return slurm.run(jobs[0].program, commands, results, cluster, scratch)
    flags = [f"--sshlogin={login}" for login in options.sshlogin]
    for name in "jobs", "sshloginfile", "ssh":
        if value := getattr(options, name):
            flags.append(f"--{name}={value}")
    remote = bool(options.sshlogin or options.sshloginfile)
    if remote:
        flags.append("--retries=3")  # parallel then tries another machine, if one is down
    commands = [job.command(check_inputs=remote, check_build=remote) for job in jobs]
    return parallel.run(commands, flags, scratch)


def _take(job: Job, outcome: Outcome, spool: Spool, progress: Progress) -> None:
    """Hands the result of a job that has ended to the spool, if it is sound."""
    if not outcome.failure:
        try:
            check_result(outcome.output)
        except Error as error:
            outcome.failure = "no usable result"
            outcome.messages += "\n" + str(error).replace(str(outcome.output), "output")
    try:
        if outcome.failure:
            spool.skip(job.name)
        else:
            job.require_unchanged()
            spool.accept(job.name, outcome.output)
    finally:
        outcome.output.unlink(missing_ok=True)
    progress.count(job.name, outcome)
