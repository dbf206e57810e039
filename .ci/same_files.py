# SPDX-License-Identifier: GPL-2.0-or-later
"""Check that wscript builds the files that CMake does in build/, into the same targets."""

import json
import re
import runpy
import sys
from pathlib import Path
from unittest.mock import MagicMock

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"

Contents = set[tuple[str, str]]


def of_cmake() -> Contents:
    contents = {
        ("headers", str(link.resolve().relative_to(ROOT)))
        for link in (BUILD / "include/ns3").iterdir()
        if link.is_symlink()
    }
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        target = re.findall(r" -o \S*?CMakeFiles/([^/]+)\.dir/", entry["command"])[0]
        if Path(entry["file"]).resolve().is_relative_to(BUILD):  # precompiled headers
            continue
        source = str(Path(entry["file"]).resolve().relative_to(ROOT))
        # A tree has its own runner and no fuzzer, and wants the suites in one library.
        if target not in ("bd-ris-test-runner", "bd-ris-fuzz"):
            contents.add(("suites" if target.endswith("-test-suite") else target, source))
    return contents


def of_waf() -> Contents:
    """Run wscript against a stand-in for a tree that has every module."""
    bld = MagicMock()
    bld.path.abspath.return_value = str(ROOT)
    bld.path.find_resource = str
    bld.get_tgen_by_name.return_value.use = []
    targets = {
        "headers": bld.return_value,
        "bd-ris": bld.create_ns3_module.return_value,
        "suites": bld.create_ns3_module_test_library.return_value,
    }
    bld.create_ns3_program = lambda name, modules: targets.setdefault(name, MagicMock())
    sys.modules["waflib"] = MagicMock()
    wscript = runpy.run_path(str(ROOT / "wscript"))
    optional = wscript["optional_modules"](bld, "-wifi-lte-packet")
    bld.env.NS3_ENABLED_MODULES = ["ns3-" + module for module in optional]
    wscript["build"](bld)
    return {(name, source) for name, target in targets.items() for source in target.source}


def main() -> int:
    cmake, waf = of_cmake(), of_waf()
    for target, source in sorted(cmake ^ waf):
        print(f"only {'CMake' if (target, source) in cmake else 'waf'} has {source} in {target}")
    print(f"CMake and waf agree on {len(cmake & waf)} of {len(cmake | waf)} files")
    return int(cmake != waf)


if __name__ == "__main__":
    sys.exit(main())
