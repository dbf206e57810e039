# SPDX-License-Identifier: GPL-2.0-or-later
"""Every flag and attribute of release 1 is still there, with its default and its range.

The list was taken from the source of release 1. Never change it to make a test pass.
"""

import csv
import re

import pytest
from example_support import BIN, ROOT, run

with (ROOT / "test/data/release-1-settings.csv").open() as file:
    SETTINGS = list(csv.DictReader(file))
OWNERS = sorted({row["owner"] for row in SETTINGS})


def listed(owner):
    return {row["name"]: row["default"] for row in SETTINGS if row["owner"] == owner}


def meaning(text):
    """Releases of ns-3 print one number, or one time, in different ways."""
    try:
        return float(text.removesuffix("ns")), text.endswith("ns")
    except ValueError:
        return text


@pytest.mark.parametrize("program", [owner for owner in OWNERS if "::" not in owner])
def test_a_program_prints_the_same_defaults(tmp_path, program):
    if program == "bd-ris-isac" and not (BIN / program).exists():
        pytest.skip("ns-3 has no Wi-Fi")
    shown = run(program, tmp_path, "--PrintHelp").stdout
    defaults = dict(re.findall(r"--(\w+):.*\[(.*)\]$", shown, re.MULTILINE))
    assert {name: defaults.get(name) for name in listed(program)} == listed(program)


@pytest.mark.parametrize("kind", [owner for owner in OWNERS if "::" in owner])
def test_a_class_has_the_same_attribute_defaults(tmp_path, kind):
    shown = run("bd-ris-tracking", tmp_path, f"--PrintAttributes={kind}").stdout
    defaults = dict(re.findall(rf"--{kind}::(\w+)=\[(.*)\]", shown))
    for name, default in listed(kind).items():
        assert meaning(defaults.get(name, "absent")) == meaning(default), name


@pytest.mark.parametrize("end", ["least", "most"])
def test_the_ends_of_each_range_are_still_accepted(tmp_path, end):
    flags = [f"--{row['owner']}::{row['name']}={row[end]}" for row in SETTINGS if row[end]]
    assert len(flags) > 40
    result = run("bd-ris-tracking", tmp_path, "--PrintInputs", *flags)
    assert (result.returncode, result.stderr) == (0, "")
