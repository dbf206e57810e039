# SPDX-License-Identifier: GPL-2.0-or-later
"""Run clang-tidy on the files given, by default on all that build/ compiles.

A clean verdict is remembered under a hash of all that it depends on: the tool, its settings, the
flags, and the text of every file included. The checkout's path is no part of that.

Most of the time goes into the headers of Eigen and ns-3, so the library's files are checked several
at once, as one translation unit. If that is not clean, each half is checked, and so on.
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
LIBRARY = ("model", "io", "helper", "program")
GROUP = 12
CACHE = Path(os.environ["VERDICTS"])


@cache
def digest(path: str) -> bytes:
    return hashlib.sha256(Path(path).read_bytes()).digest()


def fingerprint(words: list[str], version: str) -> str:
    rule = subprocess.run([*words, "-M"], capture_output=True, text=True, check=False).stdout
    key = hashlib.sha256((version + " ".join(words).replace(str(ROOT), "")).encode())
    included = shlex.split(rule.replace("\\\n", " "))[1:]
    for path in (str(ROOT / ".clang-tidy"), words[-1], *included):
        key.update(digest(path))
    return key.hexdigest()


def local_names(source: Path) -> set[str]:
    """Return, roughly, the names that `source` defines for itself."""
    text = source.read_text()
    names = {"g_log"} if "NS_LOG_COMPONENT_DEFINE" in text else set()
    for block in re.findall(r"(?ms)^namespace\n\{.*?^\} // namespace$", text):
        names.update(
            re.findall(r"(?m)^(?:class |struct |enum class |using )?(\w+)(?:\(|$| [:=])", block)
        )
        names.update(re.findall(r"(?m)^const.*? (\w+)(?: =|\{)", block))
    return {name for name in names if not name.islower() or name == "g_log"}


def make_groups(sources: list[Path]) -> list[list[Path]]:
    """Put together library files of one folder whose own names do not clash."""
    groups: list[tuple[list[Path], set[str]]] = []
    for source in sorted(sources):
        folder = source.relative_to(ROOT).parts[0]
        names = local_names(source)
        for members, taken in groups if folder in LIBRARY else []:
            if (
                members[0].is_relative_to(ROOT / folder)
                and len(members) < GROUP
                and not names & taken
            ):
                members.append(source)
                taken.update(names)
                break
        else:
            groups.append(([source], names))
    return [members for members, _ in groups]


def run_tidy(
    sources: list[Path], commands: dict[Path, list[str]]
) -> subprocess.CompletedProcess[str]:
    flags = [word for source in sources for word in commands[source] if word.startswith("-D")]
    included = [word for source in sources[1:] for word in ("-include", str(source))]
    return subprocess.run(
        ["clang-tidy", "--quiet", sources[0], "--", *commands[sources[0]][1:-1], *flags, *included],
        capture_output=True,
        text=True,
        check=False,
    )


def find_clean(sources: list[Path], commands: dict[Path, list[str]]) -> list[Path]:
    result = run_tidy(sources, commands)
    if result.returncode == 0:
        return sources
    if len(sources) == 1:
        print(result.stdout or result.stderr, flush=True)
        return []
    half = len(sources) // 2
    return find_clean(sources[:half], commands) + find_clean(sources[half:], commands)


def read_commands() -> dict[Path, list[str]]:
    """Return how each source compiles, without GCC's precompiled headers, which Clang refuses."""
    return {
        source: shlex.split(re.sub(r" -Winvalid-pch -include \S+| -o \S+", "", entry["command"]))
        for entry in json.loads((BUILD / "compile_commands.json").read_text())
        if not (source := Path(entry["file"]).resolve()).is_relative_to(BUILD)
    }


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
        keys = pool.map(lambda source: CACHE / fingerprint(commands[source], version), sources)
        verdicts = dict(zip(sources, keys, strict=True))
        groups = make_groups([source for source in sources if not verdicts[source].exists()])
        for passed in pool.map(lambda group: find_clean(group, commands), groups):
            for source in passed:
                verdicts[source].touch()
    clean = sum(verdicts[source].exists() for source in sources)
    print(f"clang-tidy: {clean} of {len(sources)} files are clean")
    return int(clean != len(sources))


if __name__ == "__main__":
    sys.exit(main())
