# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs a tool, and turns what goes wrong into one message and an exit status.

Python 3.6 can parse this file, so that an old one is told what is needed.
"""

import importlib
import sqlite3
import sys

LEAST_PYTHON = (3, 10)


class Error(Exception):
    """A failure whose message is fit to show to a user."""


def launch(tool: str) -> int:
    """Returns the exit status of bd_ris.TOOL's main()."""
    if sys.version_info[:2] < LEAST_PYTHON:
        least, found = (".".join(map(str, v[:2])) for v in (LEAST_PYTHON, sys.version_info))
        print(
            f"{tool}: this needs Python {least} or later, and {sys.executable} is {found}; "
            f"start it with a newer one, as in: python{least} {sys.argv[0]}",
            file=sys.stderr,
        )
        return 1
    try:
        return int(importlib.import_module(f"bd_ris.{tool}").main(sys.argv[1:]))
    except ModuleNotFoundError as error:
        message = f"Python lacks {error.name} (in Debian: apt install python3-{error.name})"
    except (Error, OSError, sqlite3.Error) as error:
        message = str(error)
    except KeyboardInterrupt:
        print(f"{tool}: interrupted", file=sys.stderr)
        return 130
    print(f"{tool}: {message}", file=sys.stderr)
    return 1


def report() -> int:
    """The command bd-ris-report of the Python package."""
    return launch("report")


def campaign() -> int:
    """The command bd-ris-campaign of the Python package."""
    return launch("campaign")
