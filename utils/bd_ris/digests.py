# SPDX-License-Identifier: GPL-2.0-or-later
"""Knows files by their content, and notices when one of them changes."""

import hashlib
import os
import shlex
from dataclasses import dataclass


@dataclass
class KnownFile:
    """A file as it was when the campaign started."""

    path: str
    digest: str  # SHA-256
    _stamp: tuple[int, ...]

    @staticmethod
    def at(path: str) -> "KnownFile | None":
        """None if there is no ordinary file at `path`."""
        if not os.path.isfile(path):
            return None
        stamp = _stamp(path)
        digest = hashlib.sha256()
        with open(path, "rb") as file:
            while block := file.read(1 << 20):
                digest.update(block)
        return KnownFile(path, digest.hexdigest(), stamp)

    def has_changed(self) -> bool:
        """Whether its content differs now. It is read again only if it has been touched."""
        if os.path.isfile(self.path) and _stamp(self.path) == self._stamp:
            return False
        now = KnownFile.at(self.path)
        if not now or now.digest != self.digest:
            return True
        self._stamp = now._stamp
        return False

    @property
    def shell_test(self) -> str:
        """A command that succeeds on a machine that has the same content at the same path."""
        return f"sha256sum 2>/dev/null <{shlex.quote(self.path)} | grep -q {self.digest}"


def _stamp(path: str) -> tuple[int, ...]:
    status = os.stat(path)
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
