# SPDX-License-Identifier: GPL-2.0-or-later
"""Sorts runs into scenarios: runs that differ in nothing but their random numbers."""

import hashlib
import math
import re
from dataclasses import dataclass
from typing import Any

from .metrics import METRICS, Estimate, Sums, pool
from .runs import settings_of

# Settings that say where results go or which random numbers were drawn.
_INCIDENTAL = ("db", "RngRun", "RngSeed", "ns3::bdris::Recorder::BusyTimeout")
# Settings that mostly follow from others, and so name a scenario only if no other does. Those
# that say the least to a reader come first.
_DERIVED = ("sceneText", "inputs", "buildings", "sites", "genie")
_BUILD = ("program", "programBuild")
LONGEST_VALUE = 60


@dataclass
class Scenario:
    """Independent runs with the same settings."""

    settings: dict[str, str]  # those that tell it from the others
    run_ids: list[int]
    estimates: dict[str, Estimate]

    @property
    def label(self) -> str:
        """Its settings on one line."""
        return label_of(self.settings) or "all runs"


@dataclass
class Comparison:
    """All of a database's runs."""

    scenarios: list[Scenario]
    left_out: dict[int, str]  # run_id and reason


def label_of(settings: dict[str, str]) -> str:
    """Names and values on one line."""
    return ", ".join(f"{name.removeprefix('ns3::bdris::')}={v}" for name, v in settings.items())


def number_in(text: str) -> float:
    """The finite number that `text` spells, or NaN."""
    try:
        value = float(text)
    except ValueError:
        return math.nan
    return value if math.isfinite(value) else math.nan


def compare(rows: list[dict[str, Any]], sums: dict[int, Sums]) -> Comparison:
    """Pools the complete runs. A repeated seed would narrow the intervals, so it counts once."""
    left_out = {}
    groups: dict[tuple[tuple[str, str], ...], dict[tuple[int, int], int]] = {}
    for row in rows:
        if not row["finished"]:
            left_out[row["run_id"]] = row["status"]
            continue
        settings = {k: v for k, v in settings_of(row).items() if k not in _INCIDENTAL}
        settings |= {name: row[name] for name in ("program", "version", "ns3_version")}
        group = groups.setdefault(tuple(sorted(settings.items())), {})
        stream = (row["seed"], row["run_number"])
        if stream in group:
            left_out[group[stream]] = f"same settings and seed as run {row['run_id']}"
        group[stream] = row["run_id"]

    typed = {name for row in rows for name in re.findall(r" '?--([\w:]+)", row["job"] or "")}
    names = _telling([dict(key) for key in groups], typed)
    scenarios = [
        Scenario(
            {name: _short(name, dict(key).get(name, "")) for name in names},
            sorted(group.values()),
            {m.name: pool(m, [sums[run_id] for run_id in group.values()]) for m in METRICS},
        )
        for key, group in groups.items()
    ]
    scenarios.sort(key=lambda scenario: [_order(v) for v in scenario.settings.values()])
    return Comparison(scenarios, left_out)


def _short(name: str, value: str) -> str:
    """A value for a label. A long one that no user typed gives way to a hash of it."""
    if name in _DERIVED and (len(value) > LONGEST_VALUE or "\n" in value):
        return "#" + hashlib.sha256(value.encode(errors="replace")).hexdigest()[:8]
    return value


def _order(text: str) -> tuple[float, str]:
    number = number_in(text)
    return (math.inf if math.isnan(number) else number, text)


def _telling(scenarios: list[dict[str, str]], typed: set[str]) -> list[str]:
    """The settings that vary, without those that follow from others.

    The flags that were `typed` for a campaign are preferred, if they tell all scenarios apart.
    """
    names = sorted({name for s in scenarios for name in s})
    values = {name: [s.get(name) for s in scenarios] for name in names}
    varying = [name for name in names if len(set(values[name])) > 1]

    def suffice(some: list[str]) -> bool:
        return len(set(zip(*(values[name] for name in some), strict=True))) == len(scenarios)

    if typed and suffice(chosen := [n for n in varying if n in {*typed, *_DERIVED, *_BUILD}]):
        varying = chosen
    for derived in _DERIVED:
        if suffice(others := [name for name in varying if name != derived]):
            varying = others
    flags = [name for name in varying if "::" not in name]

    def stands_for(flag: str, attribute: str) -> bool:
        pairs = set(zip(values[flag], values[attribute], strict=True))
        namesake = attribute.lower().endswith(f"::{flag.lower()}")
        return all(a == b for a, b in pairs) or (namesake and len(pairs) == len(set(values[flag])))

    attributes = [name for name in varying if "::" in name]
    return flags + [name for name in attributes if not any(stands_for(f, name) for f in flags)]
