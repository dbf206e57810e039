// SPDX-License-Identifier: GPL-2.0-or-later

// The rows of a trace that is a table. bd-ris-trace-columns.cc finds what its columns mean.

#include "bd-ris-text.h"
#include "bd-ris-trace-columns.h"

#include "ns3/bd-ris-limits.h"

#include <algorithm>
#include <cmath>

namespace ns3::bdris::detail
{
namespace
{

constexpr size_t NONE = std::string_view::npos;

/// \return the target that \p cell names: 1.0 and 1.000e+00 are 1, but 1.10 is not 1.1
std::string
ToId(std::string_view cell, const Place& place)
{
    if (IsDigits(cell))
    {
        return std::string(cell);
    }
    const size_t mark = cell.find_first_of(".,");
    if (mark != NONE)
    {
        if (IsDigits(cell.substr(0, mark)) && cell.find_first_not_of('0', mark + 1) == NONE)
        {
            return std::string(cell.substr(0, mark));
        }
        const auto number = NumberReader(';').Read(cell, place);
        if (number && *number == std::floor(*number) && std::abs(*number) < 0x1p53)
        {
            return std::to_string(static_cast<int64_t>(*number));
        }
    }
    if (cell.empty() || IsOneOf(cell, "NaN nan #N/A"))
    {
        throw Error(place, "the id is missing", cell.empty() ? "" : ": ", cell);
    }
    std::string id;
    for (size_t i = 0; i < cell.size(); i += cell.substr(i, 2) == "\"\"" ? 2 : 1)
    {
        id += cell[i];
    }
    return id;
}

void
CheckShape(const Cells& cells, const TableLayout& layout, const Lines& lines)
{
    const Place place = lines.GetPlace();
    const size_t width = layout.width;
    const auto filled = [](std::string_view cell) { return !cell.empty(); };
    if (cells.size() < width || std::any_of(cells.begin() + width, cells.end(), filled))
    {
        throw Error(place,
                    cells.size(),
                    cells.size() == 1 ? " cell" : " cells",
                    layout.header.empty() ? ", but the first row has " : ", but the header has ",
                    width);
    }
    // Two stray quotes would make one cell of the rows between them.
    const auto holdsRow = [&](std::string_view cell) {
        const size_t delimiters = std::count(cell.begin(), cell.end(), layout.delimiter);
        return delimiters >= std::max<size_t>(3, width - 2); // trimming may have taken a tab
    };
    if (Contains(lines.Get(), "\n") && std::any_of(cells.begin(), cells.end(), holdsRow))
    {
        throw Error(place, "a quote opens here and takes in the rows below");
    }
}

/// A comment can be told from a row only if the row starts with a number.
void
CheckComment(std::string_view line, const TableLayout& layout, const Place& place)
{
    const size_t time = layout.time;
    const size_t x = layout.kinds[0].axes[0].index;
    const size_t y = layout.kinds[0].axes[1].index;
    if (std::min({time, x, y}) == 0 || x == NO_COLUMN)
    {
        return;
    }
    const Cells cells = TrySplitRow(line, layout.delimiter).value_or(Cells());
    const auto isNumber = [&](size_t column) {
        return NumberReader(';').Read(cells[column], place).has_value();
    };
    if (cells.size() >= layout.width && isNumber(time) && isNumber(x) && isNumber(y))
    {
        throw Error(place, "this could be a comment or a row; remove it, or quote its first cell");
    }
}

/// \return \p number, which was read from \p cell, with the digits that a double has no room for
long double
Refine(double number, std::string_view cell)
{
    const size_t mark = std::min(cell.find_first_of(".,"), cell.size());
    const auto decimals = cell.substr(std::min(mark + 1, cell.size()));
    constexpr double EXACT_TO_1_NS = 1e6;
    if (number < EXACT_TO_1_NS || !IsDigits(cell.substr(0, mark)) ||
        !(decimals.empty() || IsDigits(decimals)))
    {
        return number;
    }
    long double whole = 0;
    for (const char digit : cell.substr(0, mark))
    {
        whole = 10 * whole + (digit - '0');
    }
    return whole + ParseNumber(std::string("0.").append(decimals)).value_or(0);
}

/// \return the time in \p cell, in nanoseconds. It may be negative.
int64_t
ReadTime(std::string_view cell,
         const TableLayout& layout,
         NumberReader& numbers,
         const Place& place)
{
    const bool clock = layout.ticksPerSecond == 1 && Contains(cell, ":");
    const auto number = clock ? ParseClockTime(cell) : numbers.Read(cell, place);
    if (!number)
    {
        throw Error(place, "the time ", Quote(cell), " is not a number");
    }
    if (!(std::abs(*number) / layout.ticksPerSecond <= MAX_SECONDS))
    {
        throw Error(place,
                    "the time ",
                    Quote(cell),
                    " is past the limit of ",
                    MAX_SECONDS,
                    " s; if it is not in seconds, name its column time_ms, time_us or time_ns with "
                    "--columns");
    }
    return std::llround(Refine(*number, cell) * 1e9L / layout.ticksPerSecond);
}

Position
ReadPosition(const Cells& cells,
             const TargetColumns& kind,
             NumberReader& numbers,
             const Place& place)
{
    Position position{};
    for (size_t axis = 0; axis < position.size(); ++axis)
    {
        if (const auto [index, metres] = kind.axes[axis]; index != NO_COLUMN)
        {
            const auto number = numbers.Read(cells[index], place);
            position[axis] =
                CheckCoordinate(number ? *number * metres : number, cells[index], place);
        }
    }
    return position;
}

/// \return whether a row of SUMO's is about this \p kind. That of an empty step is about none.
bool
IsAbout(const Cells& cells, const TargetColumns& kind)
{
    const auto filled = [&](size_t column) {
        return column != NO_COLUMN && !cells[column].empty();
    };
    return filled(kind.id) || filled(kind.axes[0].index) || filled(kind.axes[1].index);
}

} // namespace

SamplesById
ParseTableTrace(std::string_view text, const TraceRequest& request)
{
    Lines lines(text, request.file);
    const TableLayout layout = FindTableLayout(lines, request);
    SamplesByKind byKind;
    NumberReader numbers(layout.delimiter);
    Cells cells;
    while (lines.Next())
    {
        const Place place = lines.GetPlace();
        if (IsEmptyRow(lines.Get()))
        {
            continue;
        }
        if (IsComment(lines.Get()))
        {
            CheckComment(lines.Get(), layout, place);
            continue;
        }
        SplitRow(lines, layout.delimiter, cells);
        CheckShape(cells, layout, lines);
        if (!layout.header.empty() &&
            std::equal(layout.header.begin(), layout.header.end(), cells.begin()))
        {
            continue; // files that were joined
        }
        const int64_t time = ReadTime(cells[layout.time], layout, numbers, place);
        for (size_t k = 0; k < byKind.size(); ++k)
        {
            const TargetColumns& kind = layout.kinds[k];
            if (layout.fromSumo ? !IsAbout(cells, kind) : k > 0)
            {
                continue;
            }
            const Position position = ReadPosition(cells, kind, numbers, place);
            // The vehicles of SUMO's flow 1 are 1.0, 1.1 and so on, so its ids stay as they are.
            const std::string_view cell = kind.id == NO_COLUMN ? ONLY_TARGET : cells[kind.id];
            const std::string id =
                layout.fromSumo && !cell.empty() ? std::string(cell) : ToId(cell, place);
            byKind[k][id].push_back({time, position, place.line});
        }
        CheckTargetCount(byKind[0].size() + byKind[1].size() + byKind[2].size(), place);
    }
    numbers.Finish();
    return MergeKinds(std::move(byKind));
}

} // namespace ns3::bdris::detail
