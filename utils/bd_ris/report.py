# SPDX-License-Identifier: GPL-2.0-or-later
"""Writes one self-contained HTML page about a database of results, and prints its path."""

import argparse
import gc
from pathlib import Path

from . import plot_comparison
from .comparison import compare
from .database import reading
from .drawing import render
from .export import replacing, starts_with, write_csv
from .launch import Error
from .metrics import sums_of
from .page import SIGNATURE, page
from .plots import OF_A_RUN
from .runs import choose, list_runs, load


def main(arguments: list[str]) -> int:
    """The command line."""
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("db", metavar="DB", type=Path, help="a database that a bd-ris program wrote")
    add("--output", metavar="PAGE", type=Path, help="default: DB, ending in .html")
    add("--run", metavar="ID", type=int, help="the run to draw; default: the last that has rows")
    add("--csv", metavar="FOLDER", type=Path, help="also write all rows and figures as CSV")
    add("--pdf", metavar="FOLDER", type=Path, help="also write each plot as PDF")
    options = parser.parse_args(arguments)

    gc.disable()  # it would scan the millions of rows that pass through, and free nothing
    with reading(options.db) as db:
        output = options.output or _default_output(options.db)
        rows = list_runs(db, options.db)
        shown = load(db, choose(rows, options.run, options.db), detail=True)
        sums = {
            row["run_id"]: sums_of(shown if row is shown.row else load(db, row, detail=False))
            for row in rows
        }
        comparison = compare(rows, sums)
        plots = [plot for draw in OF_A_RUN if shown.targets and (plot := draw(shown))]
        compared = plot_comparison.comparison(comparison.scenarios)
        html = page(options.db.name, rows, sums, shown, plots, comparison, compared)
        with replacing(output) as file:
            file.write(html.encode(errors="replace"))
        if options.csv:
            write_csv(options.csv, db, rows, sums, comparison)
    if options.pdf:
        options.pdf.mkdir(parents=True, exist_ok=True)
        for plot in filter(None, [*plots, compared]):
            with replacing(options.pdf / f"{plot.name}.pdf") as file:
                file.write(render(plot, "pdf"))
    print(output.absolute())
    return 0


def _default_output(db: Path) -> Path:
    output = db.with_suffix(".html")
    if output.exists() and not starts_with(output, SIGNATURE.encode()):
        raise Error(f"'{output}' exists and is not a report; name the page with --output")
    return output
