# SPDX-License-Identifier: GPL-2.0-or-later
"""The fixed parts of a scene, seen from above: buildings, sites and what each surface sees."""

import json
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from .drawing import ORANGE
from .runs import Array, Run, settings_of

RAYS = 1440
WALL_GAP = 1e-3  # m; a surface that hangs on a wall is on the side that it faces
BUILDING_STYLE = {"facecolor": "#d9d9d9", "edgecolor": "#8c8c8c", "linewidth": 0.5}


@dataclass
class SitePlan:
    """Outlines in the plane, each an array of rows x, y."""

    buildings: list[Array]
    halls: list[Array]  # buildings with a surface inside
    views: list[Array]  # for each surface, where it sees a target; then for each one's back, if any
    shadowed: bool  # whether buildings cut the views off
    bounds: Array  # the least and the greatest x, y of the sites and the targets


def site_plan(run: Run) -> SitePlan:
    """The plan of a run, with the fields of view at the targets' median height."""
    settings = settings_of(run.row)
    boxes = boxes_in(settings.get("buildings", ""))
    sites = np.array([(s["x_m"], s["y_m"]) for s in run.sites], dtype=float).reshape(-1, 2)
    points = np.vstack((sites, np.column_stack((run.positions["true_x"], run.positions["true_y"]))))
    points = points[np.isfinite(points).all(axis=1)]
    bounds = np.array([points.min(axis=0), points.max(axis=0)]) if points.size else np.zeros((2, 2))
    heights = run.positions["true_z"][np.isfinite(run.positions["true_z"])]
    height = float(np.median(heights)) if heights.size else 0.0
    shadowed = bool(boxes.size) and _buildings_block(settings)
    reach = 10 * (1 + np.ptp(bounds, axis=0).max())
    surfaces = [site for site in run.sites if site["kind"] == "surface"]
    surfaces += [_back_of(s) for s in surfaces if _transmits(settings, s["number"])]
    views = [field_of_view(s, height, boxes if shadowed else boxes[:0], reach) for s in surfaces]
    hall = np.zeros(len(boxes), dtype=bool)
    for surface in surfaces:
        eye = _eye(surface)
        hall |= ((boxes[:, ::2] < eye) & (eye < boxes[:, 1::2])).all(axis=1)
    outlines = np.stack((boxes[:, [0, 1, 1, 0]], boxes[:, [2, 2, 3, 3]]), axis=-1)
    return SitePlan(list(outlines[~hall]), list(outlines[hall]), views, shadowed, bounds)


def boxes_in(setting: str) -> Array:
    """The setting `buildings` as rows of the least and the greatest x, then y, then z."""
    try:
        return np.array(json.loads(setting), dtype=float).reshape(-1, 6)
    except (ValueError, TypeError):  # none were logged, or a user's program has a flag of that name
        return np.empty((0, 6))


def field_of_view(surface: dict[str, Any], height: float, boxes: Array, reach: float) -> Array:
    """The outline of the points at `height` that are before the surface and not behind a box.

    A box casts a shadow if it spans both the surface's height and `height`.
    """
    eye, tilt = _eye(surface), surface["elevation_rad"] or 0
    turns = (np.arange(RAYS) + 0.5) * 2 * np.pi / RAYS - np.pi
    rays = np.column_stack([f(surface["azimuth_rad"] + turns) for f in (np.cos, np.sin)])
    # A point at the distance t along a ray is before the surface if slope * t + offset > 0.
    slope, offset = math.cos(tilt) * np.cos(turns), math.sin(tilt) * (height - eye[2])
    near = np.where(slope > 0, np.clip(-offset / slope, 0, reach), 0)
    far = np.where(slope > 0, reach, np.clip(-offset / slope, 0, reach))
    low, high = sorted((eye[2], height))
    with np.errstate(divide="ignore", invalid="ignore"):
        for box in boxes[(boxes[:, 4] <= low) & (boxes[:, 5] >= high)]:
            ends = np.array([(box[0:4:2] - eye[:2]) / rays, (box[1:4:2] - eye[:2]) / rays])
            enter, leave = ends.min(axis=0).max(axis=1), ends.max(axis=0).min(axis=1)
            wall = np.where(enter > 0, enter, leave)
            far = np.where((enter < leave) & (wall > 0), np.minimum(far, wall), far)
    near = np.minimum(near, far)
    return np.asarray(eye[:2] + np.vstack((rays * far[:, None], (rays * near[:, None])[::-1])))


def draw_buildings(axes: Any, plan: SitePlan) -> list[Any]:
    """Draws the buildings, which leave the limits of the axes alone. Returns keys for a legend."""
    for outlines, style in (plan.buildings, {}), (plan.halls, {"facecolor": "none"}):
        shapes = PolyCollection(outlines, zorder=0.8, **(BUILDING_STYLE | style))
        axes.add_collection(shapes, autolim=False)
    return [Patch(label="building", **BUILDING_STYLE)] if plan.buildings or plan.halls else []


def draw_views(axes: Any, plan: SitePlan) -> list[Any]:
    """Tints what each surface sees, so that the tints add up. Returns keys for a legend."""
    if not plan.views:
        return []
    alpha = max(0.01, min(0.07, 0.25 / len(plan.views)))
    shapes = PolyCollection(plan.views, facecolor=ORANGE, lw=0, alpha=alpha, zorder=0.7)
    axes.add_collection(shapes, autolim=False)
    return [Patch(label="field of view", facecolor=ORANGE, alpha=0.15)]


def draw_sites(axes: Any, sites: list[dict[str, Any]]) -> None:
    """Marks the stations, and the surfaces with their normals."""
    for kind, marker, label in ("surface", "s", "surface"), ("base-station", "^", "base station"):
        rows = [(s["x_m"], s["y_m"], s["azimuth_rad"]) for s in sites if s["kind"] == kind]
        if rows:
            x, y, normal = np.array(rows, dtype=float).T
            axes.plot(x, y, marker, c="black", ms=5, label=label, zorder=4)
            if kind == "surface":
                size = {"units": "inches", "scale": 4.5, "width": 0.012}
                axes.quiver(x, y, np.cos(normal), np.sin(normal), zorder=4, **size)


def _eye(surface: dict[str, Any]) -> Array:
    azimuth, tilt = surface["azimuth_rad"], surface["elevation_rad"] or 0
    level = math.cos(tilt)
    normal = np.array([level * math.cos(azimuth), level * math.sin(azimuth), math.sin(tilt)])
    return np.asarray([surface[f"{axis}_m"] for axis in "xyz"] + WALL_GAP * normal)


def _transmits(settings: dict[str, str], surface: int) -> bool:
    name = "ns3::bdris::Surface::Transmitting"
    return settings.get(f"{name}[{surface}]", settings.get(name)) == "true"


def _back_of(surface: dict[str, Any]) -> dict[str, Any]:
    azimuth, tilt = surface["azimuth_rad"], surface["elevation_rad"] or 0
    return surface | {"azimuth_rad": azimuth + math.pi, "elevation_rad": -tilt}


def _buildings_block(settings: dict[str, str]) -> bool:
    channel = settings.get("ns3::bdris::Medium::Channel", "").partition("[")[0]
    blockage = settings.get("ns3::bdris::Medium::Blockage") == "true"
    return blockage or channel in ("ns3::bdris::ReflectionChannel", "ns3::bdris::PathFileChannel")
