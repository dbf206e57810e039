# SPDX-License-Identifier: GPL-2.0-or-later
"""When does connection pay? Tracks three walkers through each kind of circuit, and writes the
accuracy, the control bits and the energy of each as a row of CSV."""

import argparse
import csv
import itertools
import math
import sqlite3
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import asdict, dataclass
from pathlib import Path

from .launch import Error
from .program import Program

_STREET = Path(__file__).resolve().parents[2] / "examples" / "scenes" / "street.toml"
# Each walker's x, y and z in m, and its velocity along x and y in m/s.
_WALKERS: dict[str, list[tuple[float, ...]]] = {
    "free-space": [(1, -2, 0, 1.1, 0.5), (14, 12, 0, -0.5, -1.2), (4, 6, 0, 1.1, 0.4)],
    "street": [(13, 13, 1.5, 1.3, 0), (27, 9, 1.5, -1.5, 0), (19, 15, 1.5, 0.4, -1.2)],
}
_SCENES = tuple(_WALKERS)
_TOPOLOGIES = {
    "diagonal": "full",
    "forest": "tree",
    "tree": "tree",
    "arrowhead": "arrowhead",
    "groups": "full",
    "full": "full",
}
_WIRINGS = tuple(_TOPOLOGIES)
_PERIOD = 0.025
# Each flag's attribute of the SurfaceEnergyModel, which has the default, and its meaning.
_ENERGIES = {
    "hold": ("ComponentPower", "the power that holds one component, in W"),
    "switch": ("SwitchingEnergy", "the energy to change one component, in J"),
    "bit": ("BitEnergy", "the energy to carry one control bit, in J"),
}


@dataclass(frozen=True)
class Case:
    """One run. A quality factor of 0 is no loss, and 0 bits are continuous values."""

    scene: str
    targets_per_burst: int
    quality_factor: int
    bits: int
    wiring: str

    def group_size(self, options: argparse.Namespace) -> int:
        sizes = {"diagonal": 1, "forest": options.group, "groups": options.group}
        return int(sizes.get(self.wiring, options.elements))

    def count_components(self, options: argparse.Namespace) -> int:
        size = self.group_size(options)
        each = size * (size + 1) // 2 if _TOPOLOGIES[self.wiring] == "full" else 2 * size - 1
        return int(options.elements) // size * each

    def power_dbm(self, options: argparse.Namespace) -> float:
        """Gives a focused beam the SNR that it has with the scene's own surfaces at 20 dBm."""
        return 20 + 20 * math.log10((256 if self.scene == "street" else 64) / options.elements)

    def flags(self, options: argparse.Namespace) -> list[str]:
        place = [f"--scene={_STREET}", "--rows=1"] if self.scene == "street" else []
        return [
            *place,
            f"--elements={options.elements}",
            f"--txPower={self.power_dbm(options)}",
            f"--duration={options.duration}",
            f"--period={_PERIOD}",
            f"--RngRun={options.run}",
            f"--groupSize={self.group_size(options)}",
            f"--topology={_TOPOLOGIES[self.wiring]}",
            f"--qualityFactor={self.quality_factor}",
            f"--ns3::bdris::Surface::Bits={self.bits}",
            "--ns3::bdris::Surface::Response=ns3::bdris::CircuitResponse",
            f"--ns3::bdris::Controller::TargetsPerBurst={self.targets_per_burst}",
            *(
                f"--ns3::bdris::SurfaceEnergyModel::{attribute}={value}"
                for flag, (attribute, _) in _ENERGIES.items()
                if (value := getattr(options, flag)) is not None
            ),
        ]


def _list_of(kind: Callable[[str], object]) -> Callable[[str], list[object]]:
    def comma_separated(text: str) -> list[object]:
        return [kind(word) for word in text.split(",")]

    return comma_separated


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="study-connection",
        description=__doc__,
        allow_abbrev=False,
        formatter_class=argparse.ArgumentDefaultsHelpFormatter,
    )
    add = parser.add_argument
    add("--scenes", type=_list_of(str), default=",".join(_SCENES), help="where the walkers are")
    add("--wirings", type=_list_of(str), default=",".join(_WIRINGS), help="the circuits")
    add("--quality", type=_list_of(int), default="30,100,300", help="the quality factors")
    add("--bits", type=_list_of(int), default="2,4,6", help="the bits of a component")
    add("--sharing", type=_list_of(int), default="1,3", help="the targets in one burst")
    add("--elements", type=int, default=32, help="the elements of a surface")
    add("--group", type=int, default=4, help="the size of a forest's trees, and of groups")
    add("--duration", type=float, default=1.5, help="the simulated time of one run, in s")
    add("--settling", type=float, default=0.5, help="the start that is not counted, in s")
    add("--run", type=int, default=1, help="ns-3's RngRun, which all cases share")
    add("--jobs", type=int, default=1, help="how many cases run at once")
    for flag, (attribute, meaning) in _ENERGIES.items():
        add(f"--{flag}", type=float, help=f"{meaning}; None keeps the simulator's {attribute}")
    options = parser.parse_args(arguments)
    for name, known in (("scenes", _SCENES), ("wirings", _WIRINGS)):
        if not set(getattr(options, name)) <= set(known):
            parser.error(f"--{name} takes some of {','.join(known)}")
    if min(options.elements, options.group, options.jobs) < 1:
        parser.error("--elements, --group and --jobs must be positive")
    if not 0 <= options.settling < options.duration <= 8:
        parser.error("--settling must be less than --duration, and that at most 8 s")
    return options


def _list_cases(options: argparse.Namespace) -> Iterator[Case]:
    hardware = [(0, 0), *itertools.product(options.quality, options.bits)]
    for scene, sharing, (quality, bits), wiring in itertools.product(
        options.scenes, options.sharing, hardware, options.wirings
    ):
        yield Case(scene, sharing, quality, bits, wiring)


def _write_trace(path: Path, scene: str, duration: float) -> None:
    lines = [
        f"{time},{number},{x + east * time},{y + north * time},{z}\n"
        for time in (0, duration)
        for number, (x, y, z, east, north) in enumerate(_WALKERS[scene])
    ]
    path.write_text("time,id,x,y,z\n" + "".join(lines))


def _measure(case: Case, options: argparse.Namespace, program: Path) -> dict[str, object]:
    with tempfile.TemporaryDirectory() as folder:
        _write_trace(Path(folder, "walk.csv"), case.scene, options.duration)
        files = [f"--trace={folder}/walk.csv", f"--db={folder}/run.db"]
        command = [str(program), *case.flags(options), *files]
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
        if done.returncode != 0:
            raise Error(f"{case}: {done.stderr.strip()}")
        with closing(sqlite3.connect(f"{folder}/run.db")) as database:
            rows, fixes, error, ratio, bits, changes, surfaces, pilots = database.execute(
                """SELECT count(*), count(error_m), avg(error_m * error_m),
                     sum(peb_m * peb_m) FILTER (WHERE error_m IS NOT NULL)
                       / sum(peb_limit_m * peb_limit_m) FILTER (WHERE error_m IS NOT NULL),
                     avg(control_bits), avg(reconfigurations),
                     avg(surface_energy_j), avg(target_energy_j)
                   FROM position_estimates WHERE time_s >= ?""",
                (options.settling,),
            ).fetchone()
    if rows == 0:
        raise Error(f"{case}: no burst came after --settling")
    return asdict(case) | {
        "components": case.count_components(options),
        "fix_share": f"{fixes / rows:.3f}",
        "rmse_cm": f"{100 * math.sqrt(error):.3f}" if fixes else "",
        "bound_over_limit_db": f"{10 * math.log10(ratio):.2f}" if ratio else "",
        "control_bits": round(bits),
        "reconfigurations": f"{changes:.1f}",
        "surfaces_uj": f"{1e6 * surfaces:.2f}",
        "pilots_uj": f"{1e6 * pilots:.1f}",
    }


def main(arguments: list[str]) -> int:
    """Runs the study, and prints each row as soon as it is known."""
    options = _parse(arguments)
    program = Program("bd-ris-tracking").path
    writer = csv.writer(sys.stdout, lineterminator="\n")
    pool = ThreadPoolExecutor(options.jobs)
    try:
        rows = pool.map(lambda case: _measure(case, options, program), _list_cases(options))
        for number, row in enumerate(rows):
            writer.writerows([row.keys(), row.values()] if number == 0 else [row.values()])
            sys.stdout.flush()
    finally:
        pool.shutdown(cancel_futures=True)
    return 0
