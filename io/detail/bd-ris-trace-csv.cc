// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-table.h"
#include "bd-ris-text.h"
#include "bd-ris-trace.h"

#include <algorithm>
#include <cmath>

namespace ns3::bdris::detail
{
namespace
{

enum Field
{
    TIME,
    ID,
    X,
    Y,
    Z,
    FIELDS
};

constexpr std::string_view NAMES[FIELDS] = {"time", "id", "x", "y", "z"};
constexpr size_t NONE = std::string_view::npos;

bool
IsOneOf(std::string_view word, std::string_view list)
{
    const auto words = Split(list, ' ');
    return std::find(words.begin(), words.end(), word) != words.end();
}

/// A column's heading in lower case: `x (m)`, `x [m]`, `x/m` and `x_m` have the name x and unit m.
struct Heading
{
    explicit Heading(std::string_view cell)
        : name(Lower(cell))
    {
        const std::string text = name;
        const bool bracket = EndsWith(text, ")") || EndsWith(text, "]");
        const size_t mark = text.find_last_of(bracket ? "([" : "_/ ");
        if (mark == NONE)
        {
            return;
        }
        const auto rest = std::string_view(text).substr(mark + 1);
        const auto suffix = Trim(rest.substr(0, rest.size() - (bracket ? 1 : 0)));
        if (bracket || IsOneOf(suffix, "s sec seconds ms us ns min h m mm cm km ft px"))
        {
            unit = suffix;
            name = Trim(std::string_view(text).substr(0, mark));
        }
    }

    std::string name;
    std::string unit;
};

/// A line, taken as the names of the columns.
struct Header
{
    char delimiter = ',';
    Cells cells;
    std::array<size_t, FIELDS> columns = {NONE, NONE, NONE, NONE, NONE};
    int found = 0;     ///< How many of the four required columns it names.
    std::string fault; ///< Why it cannot serve even if it names all four.
};

Header
MatchColumns(Cells cells, char delimiter)
{
    Header header;
    header.delimiter = delimiter;
    while (!cells.empty() && cells.back().empty())
    {
        cells.pop_back();
    }
    for (size_t column = 0; column < cells.size(); ++column)
    {
        const Heading heading(cells[column]);
        const size_t field = std::find(NAMES, NAMES + FIELDS, heading.name) - NAMES;
        if (field == FIELDS)
        {
            continue;
        }
        const bool inOurUnit =
            field == ID || heading.unit.empty() ||
            IsOneOf(heading.unit, field == TIME ? "s sec seconds" : "m metres meters");
        if (header.columns[field] != NONE)
        {
            header.fault = "two columns are named " + heading.name;
            continue;
        }
        if (!inOurUnit)
        {
            header.fault = "the column " + Quote(cells[column]) + " must be in " +
                           (field == TIME ? "seconds" : "metres");
        }
        header.columns[field] = column;
        header.found += field == Z ? 0 : 1;
    }
    header.cells = std::move(cells);
    return header;
}

/// \return \p line under the delimiter that makes the most of it
Header
ReadAsHeader(std::string_view line)
{
    if (IsComment(line)) // as NumPy's savetxt writes a header
    {
        line.remove_prefix(std::min(line.find_first_not_of("#%/ "), line.size()));
    }
    Header best;
    for (const char delimiter : DELIMITERS)
    {
        Header header = MatchColumns(TrySplitRow(line, delimiter).value_or(Cells()), delimiter);
        if (header.found > best.found)
        {
            best = std::move(header);
        }
    }
    return best;
}

/// \return whether \p line has the three numbers of a row, and few words beside them
bool
LooksLikeData(std::string_view line)
{
    return std::any_of(DELIMITERS.begin(), DELIMITERS.end(), [line](char delimiter) {
        const Cells cells = TrySplitRow(line, delimiter).value_or(Cells());
        const size_t numbers = std::count_if(cells.begin(), cells.end(), [](auto cell) {
            return !EndsWith(cell, ",") && NumberReader(';').Read(cell, {}).has_value();
        });
        return numbers >= 3 && (delimiter != ' ' || 2 * numbers > cells.size());
    });
}

/// Leaves \p lines at the header, the last one before the rows. What is above it is a title.
Header
FindHeader(Lines& lines)
{
    Header best;
    Lines bestLine = lines;
    bool atData = false;
    while (!atData && lines.Next())
    {
        const bool comment = IsComment(lines.Get());
        Header header = ReadAsHeader(lines.Get());
        if (header.found == Z && !comment && header.delimiter != ' ')
        {
            return header;
        }
        // A comment or a sentence may name the columns above the real header, so look further.
        atData = header.found < Z && !comment && LooksLikeData(lines.Get());
        if (header.found >= std::max(best.found, 1))
        {
            best = std::move(header);
            bestLine = lines;
        }
        else if (best.found == Z && !comment && !IsEmptyRow(lines.Get()))
        {
            break;
        }
    }
    if (best.found == Z)
    {
        lines = bestLine;
        return best;
    }
    if (best.found >= 2)
    {
        const size_t missing =
            std::find(best.columns.begin(), best.columns.end(), NONE) - best.columns.begin();
        throw Error(bestLine.GetPlace(),
                    "the header has no column '",
                    NAMES[missing],
                    "'; it needs time, id, x and y");
    }
    throw Error(lines.GetPlace(),
                atData ? "a row comes before any header" : "the file ends with no header",
                " that names the columns time, id, x and y; nor is this an ns-2 or SUMO FCD file");
}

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
CheckShape(const Cells& cells, const Header& header, const Lines& lines)
{
    const Place place = lines.GetPlace();
    const size_t width = header.cells.size();
    const auto filled = [](std::string_view cell) { return !cell.empty(); };
    if (cells.size() < width || std::any_of(cells.begin() + width, cells.end(), filled))
    {
        throw Error(place,
                    cells.size(),
                    cells.size() == 1 ? " cell" : " cells",
                    ", but the header has ",
                    width);
    }
    // Two stray quotes would make one cell of the rows between them.
    const auto holdsRow = [&](std::string_view cell) {
        const size_t delimiters = std::count(cell.begin(), cell.end(), header.delimiter);
        return delimiters >= std::max<size_t>(3, width - 2); // trimming may have taken a tab
    };
    if (Contains(lines.Get(), "\n") && std::any_of(cells.begin(), cells.end(), holdsRow))
    {
        throw Error(place, "a quote opens here and takes in the rows below");
    }
}

/// A comment can be told from a row only if the row starts with a number.
void
CheckComment(std::string_view line, const Header& header, const Place& place)
{
    if (header.columns[TIME] == 0 || *std::min_element(&header.columns[X], &header.columns[Z]) == 0)
    {
        return;
    }
    const Cells cells = TrySplitRow(line, header.delimiter).value_or(Cells());
    const auto isNumber = [&](Field field) {
        return NumberReader(';').Read(cells[header.columns[field]], place).has_value();
    };
    if (cells.size() >= header.cells.size() && isNumber(TIME) && isNumber(X) && isNumber(Y))
    {
        throw Error(place, "this could be a comment or a row; remove it, or quote its first cell");
    }
}

} // namespace

SamplesById
ParseCsvTrace(std::string_view text, const std::string& file)
{
    Lines lines(text, file);
    const Header header = FindHeader(lines);
    if (!header.fault.empty())
    {
        throw Error(lines.GetPlace(), header.fault);
    }
    SamplesById samplesById;
    NumberReader numbers(header.delimiter);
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
            CheckComment(lines.Get(), header, place);
            continue;
        }
        SplitRow(lines, header.delimiter, cells);
        CheckShape(cells, header, lines);
        if (std::equal(header.cells.begin(), header.cells.end(), cells.begin()))
        {
            continue; // files that were joined
        }
        const auto time = cells[header.columns[TIME]];
        Sample sample{CheckTime(numbers.Read(time, place), time, place), {}, place.line};
        for (const Field axis : {X, Y, Z})
        {
            if (header.columns[axis] != NONE)
            {
                const auto cell = cells[header.columns[axis]];
                sample.position[axis - X] = CheckCoordinate(numbers.Read(cell, place), cell, place);
            }
        }
        samplesById[ToId(cells[header.columns[ID]], place)].push_back(sample);
        CheckTargetCount(samplesById.size(), place);
    }
    numbers.Finish();
    return samplesById;
}

} // namespace ns3::bdris::detail
