# SPDX-License-Identifier: GPL-2.0-or-later
"""Explains a run that had few fixes or no bursts, in the words of the programs' summary."""

import math
from dataclasses import dataclass

import numpy as np

from .metrics import GOOD_SHARE
from .runs import CAUSES, Run

FAR_AWAY = 100  # m; weak targets farther from every surface were probably put there by mistake

NO_BURSTS = (
    "No target was present for as long as one burst takes. If a trace starts after the run ends, "
    "--rebase moves its start to time 0; otherwise raise --duration."
)
NO_CAUSES = "Format 1 did not record the causes. Run it again to learn them."
_KINDS = {
    "behind or hidden": ("behind", "hidden"),
    "too weak": ("weak",),
    "still searching": ("searching",),
    "poor geometry": ("geometry",),
    "orders lost": ("order-lost",),
    "contradictory": ("contradicted",),
    "no pilots sent": ("silent",),
}
# helper/bd-ris-diagnosis.cc gives the same advice; a test compares the two.
_REMEDIES = {
    "behind": "{where}behind the surfaces. Move a trace into view with --offset=auto, or turn the "
    "surfaces in a --scene file.",
    "hidden": "{where}with the line of sight through the surfaces blocked. Move or add surfaces in "
    "a --scene file; bd-ris-coverage shows what they see.",
    "weak": "The pilots are on average {shortfall:.0f} dB too weak even for a focused surface, and "
    "tracking needs a few dB to spare. Raise --txPower, --pilots or --elements.",
    "geometry": "{where}where the bearings are too few, too nearly parallel or too oblique to give "
    "a position. Add surfaces or spread them out in a --scene file, or move a trace with "
    "--offset=auto.",
    "order-lost": "The surfaces' orders were lost or came late. Give the control link less loss, "
    "less delay or a higher rate (the attributes of ns3::bdris::ControlLink). With packets, plan "
    "further ahead (ns3::bdris::PacketTransport::Delay).",
    "silent": "The targets sent no pilots, because their grants were lost or came late, or because "
    "their energy sources were depleted.",
    "searching": "The targets could be heard, but the beams had not found them or had lost them. "
    "Raise --txPower or --pilots, shorten --period for fast targets, or run for longer; "
    "--method=genie shows what perfect aim would give.",
    "contradicted": "The bearings contradicted each other or the track, as reflections make them "
    "do. Add surfaces in a --scene file, or raise --elements for narrower beams.",
}
_TOO_FAR = (
    "{where}{distance:.0f} m from the nearest surface and too far away to hear. Move a trace "
    "closer with --offset=auto, and check its unit (--scale). "
)


@dataclass
class Diagnosis:
    """Why bursts gave no fix."""

    shares: dict[str, float]  # of all bursts, for each kind of miss, the commonest first
    remedy: str


def diagnose(run: Run) -> Diagnosis | None:
    """None if nine bursts in ten gave a fix, or if a run that is not complete has saved none."""
    p = run.positions
    missed = ~np.isfinite(p["error"])
    if missed.size == 0:
        return Diagnosis({}, NO_BURSTS) if run.row["finished"] else None
    if np.count_nonzero(~missed) / missed.size >= GOOD_SHARE:
        return None
    rows = {cause: missed & (p["cause"] == i) for i, cause in enumerate(CAUSES)}
    counts = {cause: np.count_nonzero(rows[cause]) for cause in CAUSES}
    commonest = max(CAUSES, key=counts.__getitem__)
    if counts[commonest] == 0:
        return Diagnosis({}, NO_CAUSES)
    shares = {kind: sum(counts[c] for c in causes) / missed.size for kind, causes in _KINDS.items()}
    ranked = sorted(shares.items(), key=lambda item: -item[1])

    x, y, z = (p[f"true_{axis}"][rows[commonest]] for axis in "xyz")
    nearest = np.full(x.size, math.inf)
    for site in run.sites:
        if site["kind"] == "surface":
            squares = (x - site["x_m"]) ** 2 + (y - site["y_m"]) ** 2 + (z - site["z_m"]) ** 2
            nearest = np.minimum(nearest, np.sqrt(squares))
    too_far = commonest == "weak" and FAR_AWAY < nearest.mean() < math.inf
    remedy = ((_TOO_FAR if too_far else "") + _REMEDIES[commonest]).format(
        where=f"The targets were around ({_whole(x.mean())}, {_whole(y.mean())}) m, ",
        distance=nearest.mean(),
        shortfall=np.ceil(p["shortfall"][rows[commonest]].mean()),
    )
    return Diagnosis({kind: share for kind, share in ranked if share}, remedy)


def _whole(value: float) -> str:
    """Rounds a half away from zero, as the programs do."""
    return f"{np.copysign(np.floor(abs(value) + 0.5), value) + 0.0:.0f}"
