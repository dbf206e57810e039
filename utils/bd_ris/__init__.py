# SPDX-License-Identifier: GPL-2.0-or-later
"""Tools for the results of the ns-3 module bd-ris.

bd_ris.tables.read() gives a run or a campaign as pandas tables, and bd_ris.plots draws the plots of
the report. Both raise bd_ris.Error. The other modules are the tools' own, and may change.
"""

from .launch import Error

__all__ = ["Error"]
__version__ = "1.0.0"
