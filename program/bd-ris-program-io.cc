// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-program-io.h"

#include "../io/detail/bd-ris-file.h"
#include "../io/detail/bd-ris-text.h"

#include "ns3/bd-ris-error.h"

#include <cmath>

namespace ns3::bdris
{

std::string
NumberToText(double value)
{
    return detail::FormatNumber(value);
}

std::vector<double>
ParseNumbers(const std::string& flag, const std::string& text)
{
    std::vector<double> numbers;
    for (const std::string_view word : detail::Split(text, ','))
    {
        const auto number = detail::ParseNumber(word);
        if (!number)
        {
            throw Error("--", flag, ": ", detail::Quote(word), " is not a number");
        }
        numbers.push_back(*number);
    }
    return numbers;
}

std::vector<std::vector<double>>
ParseNumberGroups(const std::string& flag, const std::string& text, std::size_t count)
{
    constexpr double LARGEST =
        1e7; // The groups are places, in metres, and this is beyond the Earth.
    std::vector<std::vector<double>> groups;
    if (text.empty())
    {
        return groups;
    }
    for (const std::string_view group : detail::Split(text, ':'))
    {
        const auto words = detail::Split(group, ',');
        std::vector<double>& numbers = groups.emplace_back();
        for (const std::string_view word : words)
        {
            const auto number = detail::ParseNumber(word);
            if (words.size() != count || !number || std::abs(*number) >= LARGEST)
            {
                throw Error("--",
                            flag,
                            ": ",
                            detail::Quote(group),
                            " is not ",
                            count,
                            " numbers joined by commas");
            }
            numbers.push_back(*number);
        }
    }
    return groups;
}

std::vector<Box>
ParseRectangles(const std::string& flag, const std::string& text)
{
    std::vector<Box> boxes;
    for (const auto& c : ParseNumberGroups(flag, text, 4))
    {
        if (c[0] >= c[2] || c[1] >= c[3])
        {
            throw Error("--", flag, ": x0,y0,x1,y1 needs x0 < x1 and y0 < y1");
        }
        boxes.emplace_back(c[0], c[2], c[1], c[3], -1e3, 1e3);
    }
    return boxes;
}

Box
ParseRectangle(const std::string& flag, const std::string& text)
{
    const std::vector<Box> boxes = ParseRectangles(flag, text);
    if (boxes.size() != 1)
    {
        throw Error("--", flag, ": expected one rectangle, as x0,y0,x1,y1");
    }
    return boxes.front();
}

void
WriteFile(const std::string& path, const std::function<void(std::FILE*)>& write)
{
    detail::ReplaceFile(path, write);
}

void
WriteFile(const std::string& path, const std::string& content)
{
    WriteFile(path, [&](std::FILE* file) { std::fwrite(content.data(), 1, content.size(), file); });
}

} // namespace ns3::bdris
