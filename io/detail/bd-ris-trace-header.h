// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TRACE_HEADER_H
#define BD_RIS_TRACE_HEADER_H

#include "bd-ris-trace-columns.h"

namespace ns3::bdris::detail
{

/// A column's heading. `Pos X (m)`, `pos_x [m]`, `posX/m` and `pos_x_m` all have the name posx.
struct Heading
{
    /// \param cell of a header, or one of the names in `--columns`
    explicit Heading(std::string_view cell);

    std::string name; ///< In lower case, without the marks between its words.
    std::string unit; ///< In lower case; empty if none is given.
};

/// A line, taken as the names of the columns.
struct TraceHeader
{
    TableLayout layout;       ///< As far as the names tell; its units are not yet set.
    size_t frame = NO_COLUMN; ///< The column of frames, which the layout's time is not yet.
    std::string fault;        ///< Why the line cannot serve, even if it is complete.

    /// \return how many of time, id, x and y it names
    int CountFields() const;

    /// \return the first of time, x and y that it does not name, or nullptr
    const char* FindMissing() const;
};

/// \return what the names \p cells mean, which had \p delimiter between them
TraceHeader MatchColumns(Cells cells, char delimiter);

/// \return \p line under the delimiter that gives it the most names of known columns
TraceHeader ReadAsHeader(std::string_view line);

} // namespace ns3::bdris::detail

#endif // BD_RIS_TRACE_HEADER_H
