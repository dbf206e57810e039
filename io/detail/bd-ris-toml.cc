// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-toml.h"

#include "bd-ris-file.h"
#include "bd-ris-text.h"

#include "ns3/bd-ris-error.h"

#include <algorithm>

#ifdef BD_RIS_HAVE_TOML
#include <toml++/toml.h>
#endif

namespace ns3::bdris::detail
{

#ifdef BD_RIS_HAVE_TOML

namespace
{

/// toml++ recurses once for each part of a dotted key, with no limit, and would exhaust the stack.
constexpr std::ptrdiff_t MOST_DOTS = 2000;

/// \throws Error if a key of \p text could have too many parts
void
RequireShallow(const std::string& text, const std::string& file)
{
    for (Lines lines(text, file); lines.Next();)
    {
        const std::string_view line = lines.Get();
        if (std::count(line.begin(), line.end(), '.') > MOST_DOTS)
        {
            throw Error(lines.GetPlace(), "the line has over ", MOST_DOTS, " dots; break it up");
        }
    }
}

TomlValue
Convert(const toml::node& node, const std::string& file, int depth)
{
    constexpr int DEEPEST = 16; // A scene goes four deep.
    TomlValue value;
    value.line = std::max<size_t>(node.source().begin.line, 1);
    if (depth > DEEPEST)
    {
        throw Error(Place{file, value.line}, "tables or arrays are nested too deeply");
    }
    if (const toml::table* table = node.as_table())
    {
        for (const auto& [key, item] : *table)
        {
            value.items.push_back(Convert(item, file, depth + 1));
            value.items.back().key = key.str();
        }
        std::stable_sort(value.items.begin(),
                         value.items.end(),
                         [](const TomlValue& a, const TomlValue& b) { return a.line < b.line; });
    }
    else if (const toml::array* array = node.as_array())
    {
        value.kind = TomlValue::Kind::ARRAY;
        for (const toml::node& item : *array)
        {
            value.items.push_back(Convert(item, file, depth + 1));
        }
    }
    else if (node.is_number())
    {
        value.kind = TomlValue::Kind::NUMBER;
        value.text = node.is_integer() ? std::to_string(node.as_integer()->get())
                                       : FormatNumber(node.as_floating_point()->get());
    }
    else if (node.is_boolean())
    {
        value.kind = TomlValue::Kind::SWITCH;
        value.text = node.as_boolean()->get() ? "true" : "false";
    }
    else if (node.is_string())
    {
        value.kind = TomlValue::Kind::TEXT;
        value.text = node.as_string()->get();
    }
    else
    {
        throw Error(Place{file, value.line},
                    "TOML reads this as a date or a time; put it in quotes");
    }
    return value;
}

} // namespace

TomlValue
ParseToml(const std::string& text, const std::string& file)
{
    RequireShallow(text, file);
    try
    {
        return Convert(toml::parse(text), file, 0);
    }
    catch (const toml::parse_error& error)
    {
        const Place place{file, std::max<size_t>(error.source().begin.line, 1)};
        std::string_view found;
        for (Lines lines(text, file); lines.Next() && lines.GetPlace().line <= place.line;)
        {
            found = Trim(lines.Get());
        }
        throw Error(place, Quote(found), " is not valid TOML. ", Printable(error.description()));
    }
}

#else

TomlValue
ParseToml(const std::string& /*text*/, const std::string& file)
{
    throw Error(file,
                ": this build cannot read scene files; install the package libtomlplusplus-dev, "
                "and configure and build again");
}

#endif

std::string
QuoteString(std::string_view text)
{
    constexpr char HEX[] = "0123456789abcdef";
    std::string quoted(1, '"');
    for (const char c : text)
    {
        const auto byte = static_cast<unsigned char>(c);
        if (byte < 0x20 || byte == 0x7f)
        {
            quoted += {'\\', 'u', '0', '0', HEX[byte >> 4], HEX[byte & 15]};
        }
        else
        {
            quoted.append(c == '"' || c == '\\' ? 1 : 0, '\\').append(1, c);
        }
    }
    return quoted + '"';
}

} // namespace ns3::bdris::detail
