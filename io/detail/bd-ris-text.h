// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TEXT_H
#define BD_RIS_TEXT_H

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Words and numbers as users write them. Nothing here depends on the locale.

namespace ns3::bdris::detail
{

/// \return whether \p c is a space, a tab or a line break
inline bool
IsSpace(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/// \return whether \p text begins with \p start
inline bool
StartsWith(std::string_view text, std::string_view start)
{
    return text.substr(0, start.size()) == start;
}

/// \return whether \p text ends with \p end
inline bool
EndsWith(std::string_view text, std::string_view end)
{
    return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

/// \return whether \p text holds \p part
inline bool
Contains(std::string_view text, std::string_view part)
{
    return text.find(part) != std::string_view::npos;
}

/// \return whether \p text is one or more decimal digits
bool IsDigits(std::string_view text);

/// \return \p text without the white space at its ends
std::string_view Trim(std::string_view text);

/// \return \p text with its ASCII letters in lower case
std::string Lower(std::string_view text);

/// \return the pieces between the \p separator characters, trimmed; at least one
std::vector<std::string_view> Split(std::string_view text, char separator);

/// \return whether \p word is one of the words in \p list, which has spaces between them
bool IsOneOf(std::string_view word, std::string_view list);

/// \return \p text with its control characters written as \\xNN, so that it stays on one line
std::string Printable(std::string_view text);

/// \return \p text for a message: printable, in quotes, and cut short if it is long
std::string Quote(std::string_view text);

/// \return the finite decimal number that is the whole of \p text, if there is one
std::optional<double> ParseNumber(std::string_view text);

/// \return the shortest text that ParseNumber() turns back into \p value
std::string FormatNumber(double value);

} // namespace ns3::bdris::detail

#endif // BD_RIS_TEXT_H
