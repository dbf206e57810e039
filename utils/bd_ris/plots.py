# SPDX-License-Identifier: GPL-2.0-or-later
"""The report's plots as functions of a database's path.

Each returns a Plot, which shows itself in a notebook, has matplotlib's `figure`, and can `save`
itself. `run` is a run_id; by default it is the last run that has rows. A function raises Error if
the run has nothing of that kind to draw.
"""

from collections.abc import Callable
from pathlib import Path

import matplotlib

from . import plot_cells, plot_comparison, plot_errors, plot_place, plot_scene
from .comparison import compare
from .database import reading
from .drawing import Plot
from .launch import Error
from .metrics import sums_of
from .runs import Run, choose, list_runs, load

# In the order of the page.
OF_A_RUN: tuple[Callable[[Run], Plot | None], ...] = (
    plot_scene.scene,
    plot_cells.cells,
    plot_errors.errors_over_time,
    plot_errors.error_cdf,
    plot_errors.lock_state,
    plot_place.error_map,
    plot_place.strongest_paths,
)


def scene(db: str | Path, run: int | None = None) -> Plot:
    """The true paths, the fixes, the buildings and the surfaces' fields of view, from above."""
    return _draw(plot_scene.scene, db, run, "bursts")


def cells(db: str | Path, run: int | None = None) -> Plot:
    """The serving stations, the hand-overs and the coverage of a network."""
    return _draw(plot_cells.cells, db, run, "network of several stations")


def errors_over_time(db: str | Path, run: int | None = None) -> Plot:
    """The errors of fixes, track and angles, beside the bound and the bias."""
    return _draw(plot_errors.errors_over_time, db, run, "estimates")


def error_cdf(db: str | Path, run: int | None = None) -> Plot:
    """The distribution of the position error over all bursts."""
    return _draw(plot_errors.error_cdf, db, run, "fixes")


def lock_state(db: str | Path, run: int | None = None) -> Plot:
    """Whether each target was searched for, locked or fixed, over time."""
    return _draw(plot_errors.lock_state, db, run, "bursts")


def error_map(db: str | Path, run: int | None = None) -> Plot:
    """The error, the bound and the bias over the floor."""
    return _draw(plot_place.error_map, db, run, "fixes")


def strongest_paths(db: str | Path, run: int | None = None) -> Plot:
    """The strongest propagation paths of a typical burst."""
    return _draw(plot_place.strongest_paths, db, run, "logged paths")


def comparison(db: str | Path) -> Plot:
    """All scenarios side by side, with confidence intervals."""
    with reading(Path(db)) as connection:
        rows = list_runs(connection, Path(db))
        sums = {row["run_id"]: sums_of(load(connection, row, detail=False)) for row in rows}
    with matplotlib.rc_context():
        plot = plot_comparison.comparison(compare(rows, sums).scenarios)
    if not plot:
        raise Error(f"'{db}' has fewer than two complete runs to compare")
    return plot


def _draw(draw: Callable[[Run], Plot | None], db: str | Path, run: int | None, what: str) -> Plot:
    with reading(Path(db)) as connection:
        row = choose(list_runs(connection, Path(db)), run, Path(db))
        loaded = load(connection, row, detail=True)
    with matplotlib.rc_context():  # the caller's own style stays as it is
        plot = draw(loaded) if loaded.targets else None
    if not plot:
        raise Error(f"run {row['run_id']} of '{db}' has no {what} to draw")
    return plot
