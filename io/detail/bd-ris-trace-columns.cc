// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-trace-columns.h"

#include "bd-ris-text.h"
#include "bd-ris-trace-header.h"

#include <algorithm>
#include <cmath>

namespace ns3::bdris::detail
{

namespace
{

constexpr std::string_view USE_COLUMNS =
    "; name the columns in order with --columns, as in --columns=frame,id,x,y,- where a dash "
    "skips one";

/// Units, as their spellings and their size.
using Units = std::initializer_list<std::pair<std::string_view, double>>;

std::optional<double>
FindUnit(std::string_view unit, Units units)
{
    for (const auto& [spellings, size] : units)
    {
        if (IsOneOf(unit, spellings))
        {
            return size;
        }
    }
    return std::nullopt;
}

bool
IsNumber(std::string_view cell)
{
    return !EndsWith(cell, ",") && NumberReader(';').Read(cell, {}).has_value();
}

/// \return the delimiter under which \p line has the three numbers of a row and few words, or 0
char
FindDataDelimiter(std::string_view line)
{
    for (const char delimiter : DELIMITERS)
    {
        const Cells cells = TrySplitRow(line, delimiter).value_or(Cells());
        const size_t numbers = std::count_if(cells.begin(), cells.end(), IsNumber);
        if (numbers >= 3 && (delimiter != ' ' || 2 * numbers > cells.size()))
        {
            return delimiter;
        }
    }
    return 0;
}

/// \return the first of \p cells, for a message
std::string
List(const Cells& cells)
{
    constexpr size_t SHOWN = 30;
    std::string list;
    for (size_t i = 0; i < std::min(cells.size(), SHOWN); ++i)
    {
        list.append(i == 0 ? "" : ", ").append(Quote(cells[i]));
    }
    return list.append(cells.size() > SHOWN ? " and more" : "");
}

/// \return whether every row is a time, a position and a quaternion of length 1
bool
AreTumPoses(Lines lines)
{
    size_t rows = 0;
    while (lines.Next())
    {
        if (IsEmptyRow(lines.Get()) || IsComment(lines.Get()))
        {
            continue;
        }
        const Cells cells = TrySplitRow(lines.Get(), ' ').value_or(Cells());
        double squares = 0;
        for (size_t i = 4; i < cells.size(); ++i)
        {
            squares += std::pow(ParseNumber(cells[i]).value_or(2), 2);
        }
        if (cells.size() != 8 || !(std::abs(squares - 1) < 0.01))
        {
            return false;
        }
        ++rows;
    }
    return rows > 0;
}

/// What the lines above the rows hold.
struct Preamble
{
    TraceHeader header;     ///< The line that names the most columns, or the last of several.
    Lines headerLine;       ///< Where that is.
    std::string_view above; ///< The line above the first row.
    char delimiter = 0;     ///< Of the first row, or 0 if none was reached.
};

/// Moves \p lines to the header if that is certain, or else to the first row.
Preamble
ReadPreamble(Lines& lines)
{
    Preamble found{{}, lines, {}};
    while (lines.Next())
    {
        const bool comment = IsComment(lines.Get());
        if (IsEmptyRow(lines.Get()))
        {
            continue;
        }
        TraceHeader header = ReadAsHeader(lines.Get());
        const bool complete = header.FindMissing() == nullptr;
        // A comment or a sentence may name the columns above the real header, so look further.
        const bool certain = complete && !comment && header.layout.delimiter != ' ';
        found.delimiter = complete || comment ? '\0' : FindDataDelimiter(lines.Get());
        if (found.delimiter != 0)
        {
            break;
        }
        const bool haveComplete = found.header.FindMissing() == nullptr;
        const bool noFewer = header.CountFields() >= std::max(found.header.CountFields(), 1);
        if (certain || (complete == haveComplete ? noFewer : complete))
        {
            found.header = std::move(header);
            found.headerLine = lines;
        }
        else if (haveComplete && !comment)
        {
            break;
        }
        if (certain)
        {
            break;
        }
        found.above = lines.Get();
    }
    return found;
}

/// \throws Error that says what is there in the place of a complete header
[[noreturn]] void
RefuseHeader(const Preamble& found, const Lines& lines)
{
    const Cells row = found.delimiter == 0 ? Cells() : SplitHeader(lines.Get(), found.delimiter);
    const Cells above = row.empty() ? Cells() : SplitHeader(found.above, found.delimiter);
    const bool named = found.header.CountFields() >= 2;
    if (named || (!row.empty() && above.size() == row.size()))
    {
        const Cells& cells = named ? found.header.layout.header : above;
        const bool degrees = std::any_of(cells.begin(), cells.end(), [](std::string_view cell) {
            return IsOneOf(Heading(cell).name, "lat latitude lon lng longitude");
        });
        throw Error(named ? found.headerLine.GetPlace() : lines.GetPlace(),
                    "the header has no column '",
                    found.header.FindMissing(),
                    "', only ",
                    List(cells),
                    degrees ? "; project latitudes and longitudes to x and y in metres first"
                            : USE_COLUMNS);
    }
    if (row.empty())
    {
        throw Error(lines.GetPlace(),
                    "the file ends with no header that names the columns time, x and y; nor is it "
                    "ns-2 movements, SUMO's FCD, BonnMotion's waypoints or TUM poses");
    }
    throw Error(lines.GetPlace(),
                "a row comes before any header, with the ",
                row.size(),
                " columns ",
                List(row),
                USE_COLUMNS);
}

/// \return what \p columns says, as a header would
TraceHeader
ParseColumns(const Cells& names, const std::string& file)
{
    TraceHeader header;
    TargetColumns& target = header.layout.kinds[0];
    const std::pair<std::string_view, size_t*> fields[] = {{"time", &header.layout.time},
                                                           {"frame", &header.frame},
                                                           {"id", &target.id},
                                                           {"x", &target.axes[0].index},
                                                           {"y", &target.axes[1].index},
                                                           {"z", &target.axes[2].index}};
    for (size_t column = 0; column < names.size(); ++column)
    {
        if (names[column] == "-")
        {
            continue;
        }
        const auto named = [name = Heading(names[column]).name](const auto& field) {
            return field.first == name;
        };
        const auto field = std::find_if(std::begin(fields), std::end(fields), named);
        if (field == std::end(fields))
        {
            throw Error(
                file,
                ": --columns takes time, frame, id, x, y, z, and - for a column to skip, not ",
                Quote(names[column]));
        }
        if (*field->second != NO_COLUMN)
        {
            throw Error(file, ": --columns names ", field->first, " twice");
        }
        *field->second = column;
    }
    if (const char* missing = header.FindMissing())
    {
        throw Error(file, ": --columns names no ", missing, "; it needs time or frame, x and y");
    }
    return header;
}

/// \return the delimiter under which \p line has numbers where \p header expects them, or 0
char
FindRowDelimiter(std::string_view line, const TraceHeader& header)
{
    const auto& axes = header.layout.kinds[0].axes;
    char best = 0;
    int most = 0;
    for (const char delimiter : DELIMITERS)
    {
        // One number will do, so that a damaged first row is not taken for a title. But a
        // sentence may have one too.
        const Cells cells = TrySplitRow(line, delimiter).value_or(Cells());
        int numbers = 0;
        for (const size_t column :
             {std::min(header.layout.time, header.frame), axes[0].index, axes[1].index})
        {
            numbers +=
                cells.size() >= 3 && column < cells.size() && IsNumber(cells[column]) ? 1 : 0;
        }
        if (numbers > std::max(most, delimiter == ' ' ? 1 : 0))
        {
            best = delimiter;
            most = numbers;
        }
    }
    return best != 0 ? best : FindDataDelimiter(line);
}

/// Gives \p header, which has \p count names, the shape of the first row, and stops before that.
void
FindFirstRow(Lines& lines, TraceHeader& header, size_t count)
{
    std::string_view above;
    for (Lines next = lines; next.Next(); lines = next)
    {
        const std::string_view line = next.Get();
        const char delimiter = IsComment(line) ? '\0' : FindRowDelimiter(line, header);
        if (delimiter == 0)
        {
            above = IsEmptyRow(line) ? above : line;
            continue;
        }
        TableLayout& layout = header.layout;
        layout.delimiter = delimiter;
        layout.width = TrySplitRow(line, delimiter).value_or(Cells()).size();
        if (layout.width < count)
        {
            throw Error(next.GetPlace(), layout.width, " cells, but --columns names ", count);
        }
        // Empty cells at the end of a row may be columns, or only a delimiter too many.
        const size_t filled = std::max(SplitHeader(line, delimiter).size(), count);
        Cells names = SplitHeader(above, delimiter);
        if (names.size() >= filled && names.size() <= layout.width)
        {
            layout.width = names.size();
            layout.fromSumo = names[0] == "timestep_time";
            layout.header = std::move(names);
        }
        return;
    }
    throw Error(lines.GetPlace(),
                "the file ends with no row that has numbers where --columns says");
}

/// Sets the column of times or frames, and its unit. \p headings has one for each column.
void
SetClock(TraceHeader& header,
         const Cells& headings,
         const TraceRequest& request,
         const Place& place)
{
    TableLayout& layout = header.layout;
    if (request.frameRate != 0 && header.frame == NO_COLUMN)
    {
        throw Error(place,
                    "--frameRate is given, but no column counts frames; if ",
                    Quote(headings[layout.time]),
                    " does, name it frame with --columns");
    }
    if (request.frameRate == 0 && layout.time == NO_COLUMN)
    {
        throw Error(place,
                    "the column ",
                    Quote(headings[header.frame]),
                    " counts frames; say how many make a second with --frameRate");
    }
    if (request.frameRate != 0)
    {
        layout.time = header.frame;
        layout.ticksPerSecond = request.frameRate;
        return;
    }
    const std::string unit = Heading(headings[layout.time]).unit;
    const auto ticks = FindUnit(unit.empty() ? "s" : unit,
                                {{"s sec secs seconds", 1},
                                 {"ms msec milliseconds", 1e3},
                                 {"us \u00b5s \u03bcs usec microseconds", 1e6},
                                 {"ns nsec nanoseconds", 1e9},
                                 {"min minutes", 1.0 / 60},
                                 {"h hours", 1.0 / 3600}});
    if (!ticks)
    {
        throw Error(place,
                    "the column ",
                    Quote(headings[layout.time]),
                    " is in no known unit of time; name it time_s with --columns, or frame and "
                    "give --frameRate");
    }
    layout.ticksPerSecond = *ticks;
}

/// \return the metres in a unit of the column \p heading, apart from the scale
double
FindMetres(std::string_view heading, const TraceRequest& request, const Place& place)
{
    const std::string unit = Heading(heading).unit;
    const auto metres = FindUnit(unit.empty() ? "m" : unit,
                                 {{"m metre metres meter meters", 1},
                                  {"mm", 1e-3},
                                  {"cm", 1e-2},
                                  {"km", 1e3},
                                  {"ft feet", 0.3048}});
    if (!metres && request.scale == 1)
    {
        throw Error(place,
                    "the column ",
                    Quote(heading),
                    " is in no known unit of length; give the metres in one unit with --scale");
    }
    if (metres.value_or(1) != 1 && request.scale != 1)
    {
        throw Error(place,
                    "the column ",
                    Quote(heading),
                    " names its unit, which --scale would apply a second time; leave --scale out");
    }
    return metres.value_or(1);
}

/// Sets all units. \p names, if it has any, overrules the header where it gives a unit too.
TableLayout
SetUnits(TraceHeader header, const Cells& names, const TraceRequest& request, const Place& place)
{
    Cells headings = header.layout.header;
    headings.resize(header.layout.width);
    for (size_t i = 0; i < names.size(); ++i)
    {
        headings[i] =
            headings[i].empty() || !Heading(names[i]).unit.empty() ? names[i] : headings[i];
    }
    SetClock(header, headings, request, place);
    for (TargetColumns& kind : header.layout.kinds)
    {
        for (AxisColumn& axis : kind.axes)
        {
            axis.metres =
                axis.index == NO_COLUMN ? 1 : FindMetres(headings[axis.index], request, place);
        }
    }
    return std::move(header.layout);
}

/// \return what \p header makes of \p column: "time", "id" or "position", or else ""
std::string_view
FindRole(const TraceHeader& header, size_t column)
{
    const auto& [id, axes] = header.layout.kinds[0];
    if (column == header.layout.time || column == header.frame)
    {
        return "time";
    }
    const auto isHere = [column](const AxisColumn& axis) { return axis.index == column; };
    return column == id ? "id" : std::any_of(axes.begin(), axes.end(), isHere) ? "position" : "";
}

/// Warns if the header says that a column is something other than \p given does.
void
WarnOfContradiction(const TraceHeader& given, const TraceRequest& request)
{
    const Cells& cells = given.layout.header;
    const TraceHeader own = MatchColumns(cells, given.layout.delimiter);
    for (size_t i = 0; i < cells.size(); ++i)
    {
        const std::string_view role = FindRole(given, i);
        if (!role.empty() && !FindRole(own, i).empty() && role != FindRole(own, i))
        {
            request.Warn("--columns takes the ", role, " from the column ", Quote(cells[i]));
        }
    }
}

TableLayout
ApplyColumns(Lines& lines, std::string_view columns, const TraceRequest& request)
{
    const Cells names = Split(columns, ',');
    TraceHeader header = ParseColumns(names, request.file);
    FindFirstRow(lines, header, names.size());
    WarnOfContradiction(header, request);
    return SetUnits(std::move(header), names, request, lines.GetPlace());
}

/// Warns if a column that is not used might tell targets apart.
void
WarnOfOneTarget(const TraceHeader& header, const TraceRequest& request)
{
    const TableLayout& layout = header.layout;
    const auto& axes = layout.kinds[0].axes;
    const size_t used[] = {layout.time, header.frame, axes[0].index, axes[1].index, axes[2].index};
    Cells others;
    for (size_t i = 0; i < layout.width; ++i)
    {
        const std::string name = Heading(layout.header[i]).name;
        if (std::count(std::begin(used), std::end(used), i) == 0 && !name.empty() &&
            !IsOneOf(name, "qx qy qz qw vx vy vz speed heading yaw"))
        {
            others.push_back(layout.header[i]);
        }
    }
    const auto lacksId = [](const TargetColumns& kind) {
        return kind.id == NO_COLUMN && kind.axes[0].index != NO_COLUMN;
    };
    if (std::any_of(layout.kinds.begin(), layout.kinds.end(), lacksId) && !others.empty())
    {
        request.Warn("no column is named id, so all rows are taken as one target; if one of ",
                     List(others),
                     " tells targets apart, name it id with --columns");
    }
}

} // namespace

TableLayout
FindTableLayout(Lines& lines, const TraceRequest& request)
{
    if (!request.columns.empty())
    {
        return ApplyColumns(lines, request.columns, request);
    }
    const Lines start = lines;
    Preamble found = ReadPreamble(lines);
    if (found.header.FindMissing() != nullptr)
    {
        if (!AreTumPoses(start))
        {
            RefuseHeader(found, lines);
        }
        request.Warn(
            "there is no header, and each row ends with a unit quaternion, so the rows are "
            "taken as TUM poses, as with --columns=time,x,y,z");
        lines = start;
        return ApplyColumns(lines, "time,x,y,z", request);
    }
    lines = found.headerLine;
    if (!found.header.fault.empty())
    {
        throw Error(lines.GetPlace(), found.header.fault, USE_COLUMNS);
    }
    TableLayout layout = SetUnits(found.header, {}, request, lines.GetPlace());
    WarnOfOneTarget(found.header, request);
    return layout;
}

} // namespace ns3::bdris::detail
