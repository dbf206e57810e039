// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TRACE_COLUMNS_H
#define BD_RIS_TRACE_COLUMNS_H

#include "bd-ris-table.h"
#include "bd-ris-trace.h"

namespace ns3::bdris::detail
{

/// The index of a column that a table does not have.
constexpr size_t NO_COLUMN = std::string_view::npos;

/// The column of one coordinate.
struct AxisColumn
{
    size_t index = NO_COLUMN; ///< From 0.
    double metres = 1;        ///< For each of its units.
};

/// The columns that describe one kind of target.
struct TargetColumns
{
    size_t id = NO_COLUMN;          ///< Without one, all rows are of one target.
    std::array<AxisColumn, 3> axes; ///< x, y and z.
};

/// What the columns of a table mean.
struct TableLayout
{
    char delimiter = ',';      ///< One of DELIMITERS.
    size_t width = 0;          ///< How many cells each row has. Every index is below it.
    Cells header;              ///< Empty if there is none.
    size_t time = NO_COLUMN;   ///< The column of times or of frames.
    double ticksPerSecond = 1; ///< How many of that column's units make a second.
    bool fromSumo = false;     ///< Whether each row fills the columns of one kind, or of none.
    /// One for each of the SUMO_KINDS. Any other table has only the first.
    std::array<TargetColumns, SUMO_KINDS.size()> kinds;
};

/**
 * Finds the layout from the option `columns`, from the header, or from the shape of TUM poses.
 * \param lines at the start of the text; it is left so that the rows come next
 * \param request the options
 * \throws Error that says what was found and which option would read it
 */
TableLayout FindTableLayout(Lines& lines, const TraceRequest& request);

} // namespace ns3::bdris::detail

#endif // BD_RIS_TRACE_COLUMNS_H
