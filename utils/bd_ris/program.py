# SPDX-License-Identifier: GPL-2.0-or-later
"""Finds a campaign's program, and tells one build of it from another."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from .digests import KnownFile
from .launch import Error

_SYSTEM_FOLDERS = ("/lib/", "/lib64/", "/usr/lib/", "/usr/lib64/")


class Program:
    """An executable, with the shared libraries that hold its simulation."""

    def __init__(self, name: str) -> None:
        """Looks in $BD_RIS_BIN, in build/bin, beside the launcher and on the PATH."""
        folders = [
            os.environ.get("BD_RIS_BIN"),
            str(Path(__file__).resolve().parents[2] / "build" / "bin"),
            os.path.dirname(os.path.abspath(sys.argv[0])),
            os.environ.get("PATH"),
        ]
        found = shutil.which(name, path=os.pathsep.join(filter(None, folders)))
        if not found:
            raise Error(
                f"--program: cannot find '{name}'; build it with utils/run, or give its path"
            )
        self.path = Path(found).absolute()
        paths = [str(self.path), *_libraries(self.path)]
        self.files = [file for path in paths if (file := KnownFile.at(path))]
        digests = "".join(sorted(file.digest for file in self.files))
        self.build = hashlib.sha256(digests.encode()).hexdigest()[:12]
        self._complaints: set[str] = set()

    def list_inputs(self, flags: tuple[str, ...]) -> list[str]:
        """Asks which files a run with these flags would read."""
        command = [str(self.path), *flags, "--PrintInputs"]
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
        if done.returncode == 0:
            return os.fsdecode(done.stdout).split("\n")
        said = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        if said not in self._complaints:
            self._complaints.add(said)
            print(
                "warning: --PrintInputs failed, so only the files that the flags themselves name "
                f"are watched for changes: {said}",
                file=sys.stderr,
            )
        return []

    @property
    def shell_test(self) -> str:
        """A command that succeeds on a machine that has this very build at the same paths."""
        return " && ".join(file.shell_test for file in self.files)


def _libraries(program: Path) -> list[str]:
    """Those of bd-ris and ns-3, and all that are not the system's."""
    if not shutil.which("ldd"):
        return []
    listing = os.fsdecode(subprocess.run(["ldd", program], capture_output=True).stdout)
    return [
        path
        for name, path in re.findall(r"^\s*(\S+) => (.+) \(0x\w+\)$", listing, re.MULTILINE)
        if name.startswith(("libbd-ris", "libns3"))
        or not os.path.realpath(path).startswith(_SYSTEM_FOLDERS)
    ]
