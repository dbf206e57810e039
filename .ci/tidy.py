# SPDX-License-Identifier: GPL-2.0-or-later
"""Run clang-tidy on the files given, by default on all that build/ compiles.

A clean verdict is remembered under a hash of all that it depends on: the tool, its settings, the
flags, and the text of every file included. The checkout's path is no part of that.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
DATABASE = BUILD / "tidy"
CACHE = Path(os.environ["VERDICTS"])


@cache
def digest(path: str) -> bytes:
    return hashlib.sha256(Path(path).read_bytes()).digest()


def fingerprint(command: str, version: str) -> str:
    words = shlex.split(command)
    output = words.index("-o")
    del words[output : output + 2]
    rule = subprocess.run([*words, "-M"], capture_output=True, text=True, check=False).stdout
    key = hashlib.sha256((version + " ".join(words).replace(str(ROOT), "")).encode())
    included = shlex.split(rule.replace("\\\n", " "))[1:]
    for path in (str(ROOT / ".clang-tidy"), words[-1], *included):
        key.update(digest(path))
    return key.hexdigest()


def is_clean(source: Path, command: str, version: str) -> bool:
    verdict = CACHE / fingerprint(command, version)
    if verdict.exists():
        return True
    result = subprocess.run(
        ["clang-tidy", "--quiet", "-p", DATABASE, source],
        capture_output=True,
        text=True,
        check=False,
    )
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
        return False
    verdict.touch()
    return True


def read_commands() -> dict[Path, str]:
    """Return how each source compiles, without GCC's precompiled headers, which Clang refuses."""
    entries = [
        {**entry, "command": re.sub(r" -Winvalid-pch -include \S+", "", entry["command"])}
        for entry in json.loads((BUILD / "compile_commands.json").read_text())
        if not Path(entry["file"]).resolve().is_relative_to(BUILD)
    ]
    DATABASE.mkdir(exist_ok=True)
    (DATABASE / "compile_commands.json").write_text(json.dumps(entries))
    return {Path(entry["file"]).resolve(): entry["command"] for entry in entries}


def main() -> int:
    commands = read_commands()
    sources = [Path(name).resolve() for name in sys.argv[1:]] or list(commands)
    for source in sources:
        if source not in commands:
            sys.exit(f"{BUILD} does not compile {source}")
    CACHE.mkdir(parents=True, exist_ok=True)
    # The later lines name the processor.
    version = subprocess.check_output(["clang-tidy", "--version"], text=True).splitlines()[0]
    with ThreadPoolExecutor(int(os.environ["JOBS"])) as pool:
        clean = sum(pool.map(lambda source: is_clean(source, commands[source], version), sources))
    print(f"clang-tidy: {clean} of {len(sources)} files are clean")
    return int(clean != len(sources))


if __name__ == "__main__":
    sys.exit(main())
