# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs shell commands through GNU parallel, and yields them as they end."""

import ctypes
import os
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Generator
from pathlib import Path

from .jobs import Outcome
from .launch import Error

_PR_SET_PDEATHSIG = 1
# A Perl expression, so that parallel finds no replacement string in the folder's name.
_RESULT_NAME = '{= $_ = "$ENV{BD_RIS_SPOOL}/" . seq() =}'


def run(commands: list[str], options: list[str], spool: Path) -> Generator[Outcome, None, None]:
    """Runs `commands`, with their files in the empty folder `spool`. Closing stops them."""
    if not shutil.which("parallel"):
        raise Error("GNU parallel is not installed (in Debian: apt install parallel)")
    (spool / "commands").write_bytes(b"".join(os.fsencode(c) + b"\0" for c in commands))
    log, noise = spool / "log", spool / "stderr"
    log.touch()
    environment = {"BD_RIS_SPOOL": str(spool.absolute()), "PARALLEL_SHELL": "/bin/sh"}
    fixed = ["--plain", "--null", "--joblog", str(log.absolute()), "--results", _RESULT_NAME]
    with (spool / "commands").open("rb") as source, noise.open("wb") as sink:
        process = subprocess.Popen(
            ["parallel", *fixed, *options],
            stdin=source,
            stdout=subprocess.DEVNULL,
            stderr=sink,
            env=os.environ | environment,
            preexec_fn=_end_with_parent,
        )
    ended = 0
    try:
        with log.open("rb") as lines:
            line = b""
            while True:
                running = process.poll() is None
                line += lines.readline()
                if line.endswith(b"\n"):
                    if not line.startswith(b"Seq\t"):
                        ended += 1
                        yield _outcome(line, spool)
                    line = b""
                elif running:
                    time.sleep(0.05)
                else:
                    break
    finally:
        process.terminate()
        process.wait()
    if ended < len(commands):
        said = noise.read_text(errors="replace").strip().splitlines()[-5:]
        raise Error(
            "\n".join([f"GNU parallel stopped early, with status {process.returncode}", *said])
        )


def _end_with_parent() -> None:
    """Has Linux stop parallel, and with it the jobs, even if the campaign gets SIGKILL."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGTERM))


def _outcome(line: bytes, spool: Path) -> Outcome:
    number, host, _, _, _, _, status, killer = line.decode(errors="replace").split("\t")[:8]
    failure = f"signal {killer}" if int(killer) else f"exit status {status}" if int(status) else ""
    errors = spool / f"{number}.err"
    messages = errors.read_text(errors="replace").strip() if errors.exists() else ""
    errors.unlink(missing_ok=True)
    (spool / f"{number}.seq").unlink(missing_ok=True)
    return Outcome(int(number) - 1, host, failure, spool / number, messages)
