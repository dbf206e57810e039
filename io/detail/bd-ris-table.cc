// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-table.h"

#include "bd-ris-text.h"

#include "ns3/bd-ris-limits.h"

#include <algorithm>

namespace ns3::bdris::detail
{
namespace
{

constexpr size_t NONE = std::string_view::npos;

/// \return the offset of the quote that ends the cell whose text starts at \p from, or NONE
size_t
FindClosingQuote(Lines& lines, size_t from)
{
    while (true)
    {
        const std::string_view row = lines.Get();
        const size_t quote = row.find('"', from);
        if (quote != NONE && row.substr(quote, 2) != "\"\"")
        {
            return quote;
        }
        if (quote == NONE && !lines.Extend())
        {
            return NONE;
        }
        from = quote == NONE ? row.size() : quote + 2;
    }
}

/// \return what is wrong with the row, or nullptr
const char*
SplitOrExplain(Lines& lines, char delimiter, Cells& cells)
{
    cells.clear();
    std::string_view row = lines.Get();
    size_t at = 0;
    const auto skipBlanks = [&] {
        while (at < row.size() && IsSpace(row[at]) && (delimiter == ' ' || row[at] != delimiter))
        {
            ++at;
        }
    };
    const auto atCellEnd = [&] {
        return at == row.size() || row[at] == delimiter || (delimiter == ' ' && IsSpace(row[at]));
    };
    for (; at <= row.size(); ++at)
    {
        skipBlanks();
        const size_t begin = at;
        if (at == row.size() && delimiter == ' ')
        {
            break;
        }
        if (cells.size() > MAX_ELEMENTS) // the one more is for a delimiter at the end of the line
        {
            static_assert(MAX_ELEMENTS == 65536);
            return "more than the limit of 65536 columns";
        }
        if (at == row.size() || row[at] != '"')
        {
            while (!atCellEnd())
            {
                ++at;
            }
            cells.push_back(Trim(row.substr(begin, at - begin)));
            continue;
        }
        const size_t quote = FindClosingQuote(lines, begin + 1);
        if (quote == NONE)
        {
            return "a quote is never closed";
        }
        row = lines.Get();
        cells.push_back(Trim(row.substr(begin + 1, quote - begin - 1)));
        at = quote + 1;
        if (delimiter != ' ')
        {
            skipBlanks();
        }
        if (!atCellEnd())
        {
            return "a quoted cell goes on after its closing quote";
        }
    }
    return nullptr;
}

/// \return whether \p text looks like 1,234 or -123,456
bool
CouldBeThousands(std::string_view text)
{
    text.remove_prefix(text[0] == '-' || text[0] == '+' ? 1 : 0);
    const size_t comma = text.find(',');
    return comma >= 1 && comma <= 3 && text[0] != '0' && text.size() == comma + 4 &&
           IsDigits(text.substr(comma + 1));
}

} // namespace

bool
IsComment(std::string_view line)
{
    line = Trim(line);
    if (!StartsWith(line, "#"))
    {
        return StartsWith(line, "%") || StartsWith(line, "//");
    }
    // #N/A, and capitals before ! or ?: #DIV/0!, #VALUE!, #NAME? and their translations.
    const auto word = line.substr(0, line.find_first_of(DELIMITERS));
    const size_t end = word.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", 1);
    return word != "#N/A" && word != "#NV" &&
           !(end > 1 && end == word.size() - 1 && Contains("!?", word.substr(end)));
}

bool
IsEmptyRow(std::string_view line)
{
    return std::all_of(line.begin(), line.end(), [](char c) {
        return IsSpace(c) || c == '"' || DELIMITERS.find(c) != NONE;
    });
}

std::optional<Cells>
TrySplitRow(std::string_view line, char delimiter)
{
    Lines lines(line, "");
    Cells cells;
    if (lines.Next() && SplitOrExplain(lines, delimiter, cells) == nullptr)
    {
        return cells;
    }
    return std::nullopt;
}

std::string_view
Uncomment(std::string_view line)
{
    return line.substr(IsComment(line) ? std::min(line.find_first_not_of("#%/ "), line.size()) : 0);
}

Cells
SplitHeader(std::string_view line, char delimiter)
{
    Cells cells = TrySplitRow(Uncomment(line), delimiter).value_or(Cells());
    while (!cells.empty() && cells.back().empty())
    {
        cells.pop_back();
    }
    return cells;
}

void
SplitRow(Lines& lines, char delimiter, Cells& cells)
{
    if (const char* fault = SplitOrExplain(lines, delimiter, cells))
    {
        throw Error(lines.GetPlace(), fault);
    }
}

NumberReader::NumberReader(char delimiter)
    : m_commaIsDecimal(delimiter == ';')
{
}

std::optional<double>
NumberReader::Read(std::string_view text, const Place& place)
{
    std::optional<double> number = ParseNumber(text);
    if (number)
    {
        m_pointLine = Contains(text, ".") ? place.line : m_pointLine;
    }
    else if (const size_t comma = text.find(','); comma != NONE)
    {
        number = ParseNumber(std::string(text).replace(comma, 1, 1, '.'));
        if (!number)
        {
            return std::nullopt;
        }
        m_commaLine = place.line;
        m_commaIsDecimal = m_commaIsDecimal || !CouldBeThousands(text);
        if (!m_commaIsDecimal && m_doubt.empty())
        {
            m_doubt = Error(place,
                            "the comma in ",
                            Quote(text),
                            " could mark decimals or thousands; save the file with decimal "
                            "points and no thousands separator")
                          .what();
        }
    }
    if (m_pointLine != 0 && m_commaLine != 0)
    {
        throw Error(place,
                    "numbers have a point on line ",
                    m_pointLine,
                    " and a comma on line ",
                    m_commaLine,
                    "; use one decimal mark and no thousands separator");
    }
    return number;
}

void
NumberReader::Finish() const
{
    if (!m_commaIsDecimal && !m_doubt.empty())
    {
        throw Error(m_doubt);
    }
}

} // namespace ns3::bdris::detail
