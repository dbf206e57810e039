# SPDX-License-Identifier: GPL-2.0-or-later
"""Turns a grid of flags into jobs, and a job into a shell command."""

import csv
import itertools
import math
import os
import re
import shlex
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from .digests import KnownFile
from .launch import Error
from .program import Program

MAX_JOBS = 1000000
_OTHER_BUILD = "warning: the program on another machine is not the build that the campaign logs"


@dataclass(frozen=True)
class Job:
    """One run of a program."""

    program: Program
    flags: tuple[str, ...]
    inputs: tuple[KnownFile, ...]

    @property
    def name(self) -> str:
        """What identifies it in the database: its command, its inputs' content and the build."""
        command = shlex.join([self.program.path.name, *sorted(self.flags)])
        hashes = "".join(sorted(f" #{file.digest[:16]}" for file in self.inputs))
        name = f"{command}{hashes} @{self.program.build}"
        return os.fsencode(name).decode(errors="backslashreplace")

    def require_unchanged(self) -> None:
        """Refuses to go on once the program or an input is no longer what the name says."""
        for file in *self.program.files, *self.inputs:
            if file.has_changed():
                raise Error(
                    f"'{file.path}' changed during the campaign, so it was stopped. The runs so "
                    "far are kept. The same command makes them anew, and keeps the two sets apart."
                )

    def command(self, check_inputs: bool, check_build: bool = False) -> str:
        """A command that writes the run's database to standard output, on any machine."""
        quote = shlex.quote
        steps = [
            f"cd {quote(os.getcwd())} 2>/dev/null",
            f"p={quote(str(self.program.path))}",
            f'[ -x "$p" ] || p={quote(self.program.path.name)}',
        ]
        for file in self.inputs if check_inputs else ():
            complaint = quote(f"{file.path} is missing or different on this machine")
            steps.append(f"{file.shell_test} || {{ echo {complaint} >&2; exit 1; }}")
        if check_build:
            steps.append(f"{self.program.shell_test} || echo {quote(_OTHER_BUILD)} >&2")
        steps += [
            "d=$(mktemp -d) || exit",
            "trap 'rm -rf \"$d\"' EXIT",
            "trap 'exit 143' HUP INT TERM",
            f'"$p" {shlex.join(self.flags)} --db="$d/run.db" >/dev/null && cat "$d/run.db"',
        ]
        return shlex.join(["exec", "sh", "-c", "; ".join(steps)])


@dataclass
class Outcome:
    """How a command ended."""

    index: int  # in the list of commands
    host: str  # ":" is this machine
    failure: str  # "" if there was none
    output: Path  # holds its standard output
    messages: str  # its standard error


def command_of(name: str) -> str:
    """A job's name without what it says of the inputs' content and of the build."""
    return re.sub(r"( #[0-9a-f]{16})*( @[0-9a-f]{12})?\Z", "", name, count=1)


def run_numbers(text: str) -> range:
    """N means 1 to N; A-B means A to B."""
    ends = text.split("-")
    if len(ends) <= 2 and all(end.isascii() and end.isdigit() and len(end) < 19 for end in ends):
        numbers = range(int(ends[0]) if len(ends) == 2 else 1, int(ends[-1]) + 1)
        if numbers:
            return numbers
    raise Error(f"--runs: '{text}' is neither a count (100) nor a range (101-200)")


def grid(program: Program, fixed: list[str], varied: list[str], runs: range) -> list[Job]:
    """All combinations, ordered by run number so that a part of a campaign covers the grid."""
    for flag in fixed:
        if not flag.startswith("--"):
            raise Error(f"'{flag}' is not a flag; the program's flags are written --name=value")
    axes = [[flag] for flag in fixed] + [_axis(text) for text in varied]
    names = [axis[0].partition("=")[0] for axis in axes]
    for name in names:
        if name in ("--RngRun", "--db"):
            raise Error(f"the campaign sets {name} for each run; see --runs and --db")
        if names.count(name) > 1:
            raise Error(f"{name} is given twice")
    count = len(runs) * math.prod(map(len, axes))
    if count > MAX_JOBS:
        raise Error(f"the grid has {count:,} runs; the limit is {MAX_JOBS:,}")
    know = cache(KnownFile.at)
    points = [
        (flags, tuple(file for path in _named_files(program, flags) if (file := know(path))))
        for flags in itertools.product(*axes)
    ]
    return [
        Job(program, (*flags, f"--RngRun={run}"), inputs)
        for run in runs
        for flags, inputs in points
    ]


def _named_files(program: Program, flags: tuple[str, ...]) -> list[str]:
    """Whatever may be a file that a run with these flags reads."""
    values = [flag.partition("=")[2] for flag in flags]
    # Only the program knows what a scene names, or what it reads of a folder or for a part.
    indirect = any(
        (flag.startswith("--scene=") and os.path.isfile(value))
        or (flag.startswith(("--paths=", "--ns3::")) and os.path.isdir(value))
        or (flag.startswith("--ns3::bdris::") and "File=" in value)
        for flag, value in zip(flags, values, strict=True)
    )
    return list(dict.fromkeys(values + (program.list_inputs(flags) if indirect else [])))


def _axis(text: str) -> list[str]:
    name, _, listed = text.lstrip("-").partition("=")
    try:
        values = next(csv.reader([listed], strict=True, skipinitialspace=True))
    except csv.Error:
        values = []
    if not name or not values or not all(values):
        raise Error(f"--vary: '{text}' is not of the form name=value,value")
    return [f"--{name}={value}" for value in dict.fromkeys(values)]
