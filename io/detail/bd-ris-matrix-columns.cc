// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-matrix-columns.h"

#include "bd-ris-text.h"

#include <algorithm>
#include <map>

namespace ns3::bdris::detail
{

namespace
{

/// \return the words and numbers of \p name in lower case: h, 1 and re from h1_re, or from h1Re
std::vector<std::string>
SplitName(std::string_view name)
{
    const auto kindOf = [](char c) {
        return c >= '0' && c <= '9'                        ? '0'
               : c >= 'A' && c <= 'Z'                      ? 'A'
               : (c >= 'a' && c <= 'z') || (c & 0x80) != 0 ? 'a'
                                                           : ' ';
    };
    std::vector<std::string> words;
    char last = ' ';
    for (const char c : name)
    {
        const char kind = kindOf(c);
        if (kind != ' ' && kind != last && !(last == 'A' && kind == 'a'))
        {
            words.emplace_back();
        }
        if (kind != ' ')
        {
            words.back() += Lower({&c, 1});
        }
        last = kind;
    }
    return words;
}

/// PairColumns() where one of the words \p real or \p imaginary names each column's part.
std::optional<std::vector<ColumnPair>>
PairBy(const Cells& names, std::string_view real, std::string_view imaginary)
{
    std::map<std::vector<std::string>, std::pair<std::vector<size_t>, std::vector<size_t>>> byRest;
    for (size_t column = 0; column < names.size(); ++column)
    {
        auto words = SplitName(names[column]);
        const auto part = std::find_if(words.begin(), words.end(), [&](const std::string& word) {
            return IsOneOf(word, real) || IsOneOf(word, imaginary);
        });
        if (part == words.end())
        {
            return std::nullopt;
        }
        const bool isReal = IsOneOf(*part, real);
        words.erase(part);
        (isReal ? byRest[words].first : byRest[words].second).push_back(column);
    }
    std::vector<ColumnPair> pairs;
    for (const auto& [rest, columns] : byRest)
    {
        if (columns.first.size() != columns.second.size())
        {
            return std::nullopt;
        }
        for (size_t i = 0; i < columns.first.size(); ++i)
        {
            pairs.push_back({columns.first[i], columns.second[i]});
        }
    }
    std::sort(pairs.begin(), pairs.end(), [](auto a, auto b) { return a.real < b.real; });
    return pairs.empty() ? std::nullopt : std::optional(pairs);
}

} // namespace

std::optional<std::vector<ColumnPair>>
PairColumns(const Cells& names)
{
    for (const auto& [real, imaginary] :
         {std::pair("re real", "im imag imaginary"), std::pair("i", "q"), std::pair("r", "i")})
    {
        if (auto pairs = PairBy(names, real, imaginary))
        {
            return pairs;
        }
    }
    return std::nullopt;
}

bool
AreOutOfOrder(const Cells& names)
{
    std::vector<double> numbers;
    std::vector<std::string> shared;
    for (const std::string_view name : names)
    {
        auto words = SplitName(name);
        const auto number = std::find_if(words.begin(), words.end(), IsDigits);
        if (number == words.end())
        {
            return false;
        }
        numbers.push_back(ParseNumber(*number).value_or(0));
        words.erase(number);
        if (numbers.size() > 1 && words != shared)
        {
            return false;
        }
        shared = std::move(words);
    }
    return !shared.empty() && !std::is_sorted(numbers.begin(), numbers.end());
}

bool
NamesPartOfNumber(std::string_view name)
{
    const auto words = SplitName(name);
    return std::any_of(words.begin(), words.end(), [](const std::string& word) {
        return IsOneOf(word, "im imag imaginary phase arg angle ang");
    });
}

} // namespace ns3::bdris::detail
