# SPDX-License-Identifier: GPL-2.0-or-later
"""Makes a paths file for a scene and its trace with NVIDIA's Sionna RT.

Other options, such as --trace, --offset and --step, go to bd-ris-paths, which lists the links.
"""

import argparse
import csv
import glob
import importlib
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import tomllib

from .launch import Error
from .program import Program

Position = tuple[float, ...]
Row = list[float]

RECEIVERS_AT_ONCE = 64  # Sionna's memory grows with their number.
GROUND_MARGIN = 100.0  # How far the ground reaches beyond everything else, in m.
# A box's corner i has the greater x, y or z if bit 0, 1 or 2 of i is set.
BOX_SIDES = ((0, 4, 6, 2), (1, 3, 7, 5), (0, 1, 5, 4), (2, 6, 7, 3), (0, 2, 3, 1), (4, 5, 7, 6))


def parse(arguments: Sequence[str]) -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(prog="trace-rays", description=__doc__, allow_abbrev=False)
    parser.add_argument("--scene", required=True, type=Path, help="the scene file")
    parser.add_argument("--output", required=True, type=Path, help="the paths file to write")
    parser.add_argument(
        "--geometry",
        help="a Mitsuba XML file, or the name of one of Sionna's scenes, such as munich; "
        "by default the scene's own buildings and ground are traced",
    )
    parser.add_argument("--frequency", type=float, help="the carrier in Hz, if not the scene's")
    parser.add_argument("--depth", type=int, default=2, help="interactions in a path (2)")
    parser.add_argument("--rays", type=int, default=10**6, help="rays from each site (1000000)")
    parser.add_argument("--refraction", action="store_true", help="let waves pass through walls")
    parser.add_argument("--diffraction", action="store_true", help="let waves bend round edges")
    options, others = parser.parse_known_args(arguments)
    if options.depth < 0 or options.rays < 1:
        parser.error("--depth must not be negative, and --rays must be at least 1")
    return options, others


def list_links(
    scene: Path, others: Sequence[str], folder: Path
) -> tuple[list[str], dict[Position, list[Position]]]:
    """Returns the columns of a paths file, and the far ends of the links from each site."""
    listing = folder / "links.csv"
    command = [str(Program("bd-ris-paths").path), f"--scene={scene}", "--propagation=free-space"]
    result = subprocess.run([*command, *others, f"--output={listing}"], capture_output=True)
    messages = result.stderr.decode(errors="replace").strip()
    if result.returncode != 0:
        raise Error(messages)
    for line in messages.splitlines():
        if line.startswith(("warning", "note: samples")):
            print(line, file=sys.stderr)
    links: dict[Position, list[Position]] = {}
    with listing.open(newline="") as file:
        header, *rows = csv.reader(file)
    for row in rows:
        links.setdefault(tuple(map(float, row[:3])), []).append(tuple(map(float, row[3:6])))
    return header, links


def get_frequency(description: dict[str, Any]) -> float:
    for name, value in description.get("attributes", {}).items():
        if name.endswith("Medium::Frequency") and "frequency" not in description:
            return float(value)
    return float(description.get("frequency", 28e9))


def write_geometry(description: dict[str, Any], ends: Sequence[Position], folder: Path) -> Path:
    """Writes the scene's buildings and ground for Mitsuba, and returns the file that names them."""
    shapes: list[tuple[Sequence[float], Sequence[Sequence[int]], str]] = [
        (building["box"], BOX_SIDES, building.get("material", "concrete"))
        for building in description.get("building", [])
    ]
    if (ground := description.get("ground")) is not None and ground.get("material") != "none":
        xs = [end[0] for end in ends] + [x for box, _, _ in shapes for x in box[0:2]]
        ys = [end[1] for end in ends] + [y for box, _, _ in shapes for y in box[2:4]]
        plan = [f(v) + s * GROUND_MARGIN for v in (xs, ys) for f, s in ((min, -1), (max, 1))]
        z = ground.get("z", 0)
        shapes.append(([*plan, z, z], BOX_SIDES[-1:], ground.get("material", "concrete")))
    if not shapes:
        raise Error("the scene has no buildings and no ground to trace; --geometry names others")

    # bd-ris-paths has checked the materials' names, so they need no escaping.
    xml = ['<scene version="2.1.0">']
    for material in sorted({material for _, _, material in shapes}):
        xml.append(
            f'<bsdf type="itu-radio-material" id="{material}">'
            f'<string name="type" value="{material}"/><float name="thickness" value="0.1"/></bsdf>'
        )
    for number, (box, sides, material) in enumerate(shapes):
        lines = [f"v {box[i & 1]} {box[2 + (i >> 1 & 1)]} {box[4 + (i >> 2)]}" for i in range(8)]
        for a, b, c, d in sides:
            lines += [f"f {a + 1} {b + 1} {c + 1}", f"f {a + 1} {c + 1} {d + 1}"]
        (folder / f"{number}.obj").write_text("\n".join(lines) + "\n")
        xml.append(
            f'<shape type="obj" id="shape-{number}"><string name="filename" value="{number}.obj"/>'
            f'<boolean name="face_normals" value="true"/><ref id="{material}" name="bsdf"/></shape>'
        )
    path = folder / "scene.xml"
    path.write_text("\n".join([*xml, "</scene>"]))
    return path


def import_sionna() -> Any:
    if "DRJIT_LIBLLVM_PATH" not in os.environ:
        # Left to itself, it may pick an older LLVM and abort.
        for library in glob.glob("/usr/lib/*/libLLVM-19.so"):
            os.environ["DRJIT_LIBLLVM_PATH"] = library
    try:
        return importlib.import_module("sionna.rt")
    except ImportError as error:
        raise Error(
            f"cannot load Sionna RT ({error}). It is optional and comes from PyPI: in a virtual "
            "environment, pip install sionna-rt. Without a GPU it needs Debian's libllvm19"
        ) from error


def load_world(rt: Any, geometry: str, frequency: float) -> Any:
    path = geometry if os.path.isfile(geometry) else getattr(rt.scene, geometry, None)
    if not isinstance(path, str) or not os.path.isfile(path):
        raise Error(f"--geometry: '{geometry}' is neither a file nor one of Sionna's scenes")
    try:
        world = rt.load_scene(path)
        world.frequency = frequency
    except (RuntimeError, ValueError, SyntaxError) as error:
        raise Error(f"Sionna RT cannot use the geometry: {error}") from error
    world.tx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern="iso", polarization="V")
    world.rx_array = world.tx_array
    return world


def trace(
    rt: Any, world: Any, site: Position, ends: Sequence[Position], options: argparse.Namespace
) -> Iterator[Row]:
    """Yields the rows of the links from `site` to each of `ends`."""
    world.add(rt.Transmitter("site", position=list(site)))
    for number, end in enumerate(ends):
        world.add(rt.Receiver(f"end-{number}", position=list(end)))
    paths = rt.PathSolver()(
        world,
        max_depth=options.depth,
        samples_per_src=options.rays,
        refraction=options.refraction,
        diffraction=options.diffraction,
    )
    for name in ["site", *(f"end-{number}" for number in range(len(ends)))]:
        world.remove(name)

    # Sionna's gain leaves out the carrier's phase, as ours does. Its θ is from the zenith.
    fields = (paths.valid, paths.tau, *paths.a, paths.phi_t, paths.theta_t, paths.phi_r)
    columns = [field.numpy() for field in (*fields, paths.theta_r)]
    for number, end in enumerate(ends):
        found = zip(*(c[number].ravel().tolist() if c.size else [] for c in columns), strict=True)
        rows = []
        for valid, delay, real, imaginary, *angles in sorted(found):
            if valid and (real or imaginary):
                phi_t, theta_t, phi_r, theta_r = map(math.degrees, angles)
                rows.append([real, imaginary, delay, phi_t, 90 - theta_t, phi_r, 90 - theta_r])
        for row in rows or [[0.0] * 7]:
            yield [*site, *end, *row]


def main(arguments: Sequence[str]) -> int:
    options, others = parse(arguments)
    if options.output.exists():
        start = b"?"
        if options.output.is_file():
            with options.output.open("rb") as old:
                start = old.read(4096)
        if start and b"departure_azimuth" not in start:
            raise Error(f"--output would replace {options.output}, which is not a paths file")
    # Beside the output, so that the old file is replaced only by a complete one.
    with tempfile.TemporaryDirectory(dir=options.output.parent, prefix=".trace-rays-") as name:
        folder = Path(name)
        header, links = list_links(options.scene, others, folder)
        description = tomllib.loads(options.scene.read_text(encoding="utf-8-sig"))
        everywhere = [*links, *(end for ends in links.values() for end in ends)]
        geometry = options.geometry or str(write_geometry(description, everywhere, folder))
        rt = import_sionna()
        world = load_world(rt, geometry, options.frequency or get_frequency(description))
        with (folder / "paths.csv").open("w", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(header)
            for site, ends in links.items():
                for first in range(0, len(ends), RECEIVERS_AT_ONCE):
                    batch = ends[first : first + RECEIVERS_AT_ONCE]
                    writer.writerows(trace(rt, world, site, batch, options))
                print(f"Traced {len(ends)} links from {site}", file=sys.stderr)
        os.replace(folder / "paths.csv", options.output)
    return 0
