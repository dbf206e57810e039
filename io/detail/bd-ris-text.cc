// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <locale>
#include <sstream>

namespace ns3::bdris::detail
{

bool
IsDigits(std::string_view text)
{
    return !text.empty() &&
           std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

std::string_view
Trim(std::string_view text)
{
    while (!text.empty() && IsSpace(text.front()))
    {
        text.remove_prefix(1);
    }
    while (!text.empty() && IsSpace(text.back()))
    {
        text.remove_suffix(1);
    }
    return text;
}

std::string
Lower(std::string_view text)
{
    std::string lower(text);
    for (char& c : lower)
    {
        if (c >= 'A' && c <= 'Z')
        {
            c = static_cast<char>(c - 'A' + 'a');
        }
    }
    return lower;
}

std::vector<std::string_view>
Split(std::string_view text, char separator)
{
    std::vector<std::string_view> pieces;
    for (size_t end; (end = text.find(separator)) != std::string_view::npos;)
    {
        pieces.push_back(Trim(text.substr(0, end)));
        text.remove_prefix(end + 1);
    }
    pieces.push_back(Trim(text));
    return pieces;
}

bool
IsOneOf(std::string_view word, std::string_view list)
{
    const auto words = Split(list, ' ');
    return std::find(words.begin(), words.end(), word) != words.end();
}

std::string
Printable(std::string_view text)
{
    constexpr char HEX[] = "0123456789abcdef";
    std::string shown;
    for (const char c : text)
    {
        const auto byte = static_cast<unsigned char>(c);
        if (byte < 0x20 || byte == 0x7f)
        {
            shown += {'\\', 'x', HEX[byte >> 4], HEX[byte & 15]};
        }
        else
        {
            shown += c;
        }
    }
    return shown;
}

std::string
Quote(std::string_view text)
{
    size_t length = std::min<size_t>(text.size(), 80);
    while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80)
    {
        --length; // not inside a UTF-8 character
    }
    std::string quoted(1, '\'');
    quoted += Printable(text.substr(0, length));
    quoted += length < text.size() ? "...'" : "'";
    return quoted;
}

std::optional<double>
ParseNumber(std::string_view text)
{
    if (StartsWith(text, "+") && !StartsWith(text, "+-"))
    {
        text.remove_prefix(1);
    }
    double value = 0;
#ifdef __cpp_lib_to_chars
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    const bool whole = result.ec == std::errc() && result.ptr == end;
#else // Before GCC 11, and in libc++, from_chars reads only integers.
    std::istringstream stream{std::string(text)};
    stream.imbue(std::locale::classic());
    const bool whole = text.find_first_not_of("0123456789+-.eE") == std::string_view::npos &&
                       !StartsWith(text, "+") && stream >> value && stream.eof();
#endif
    if (!whole || !std::isfinite(value))
    {
        return std::nullopt;
    }
    return value;
}

std::string
FormatNumber(double value)
{
#ifdef __cpp_lib_to_chars
    char buffer[32];
    return {buffer, std::to_chars(buffer, buffer + sizeof buffer, value).ptr};
#else
    for (int digits = 15;; ++digits)
    {
        std::ostringstream stream;
        stream.imbue(std::locale::classic());
        stream.precision(digits);
        stream << value;
        if (digits == 17 || ParseNumber(stream.str()) == value)
        {
            return stream.str();
        }
    }
#endif
}

} // namespace ns3::bdris::detail
