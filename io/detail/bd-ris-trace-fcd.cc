// SPDX-License-Identifier: GPL-2.0-or-later

// SUMO's floating car data: <fcd-export> holds a <timestep time=""> for each step, which holds a
// <vehicle>, <person> or <container> with id, x, y and perhaps z for everything on the road.

#include "bd-ris-text.h"
#include "bd-ris-trace.h"
#include "bd-ris-xml.h"

#include <algorithm>
#include <cmath>

namespace ns3::bdris::detail
{
namespace
{

constexpr std::array<std::string_view, 3> KINDS = {"vehicle", "person", "container"};

std::string
Require(const XmlReader& xml, std::string_view name)
{
    auto value = xml.Find(name);
    if (!value || value->empty())
    {
        throw Error(xml.GetPlace(), "<", xml.GetPath().back(), "> has no ", name);
    }
    return std::move(*value);
}

/// \return seconds, or [days:]hours:minutes:seconds as --human-readable-time writes them
std::optional<double>
ParseSeconds(std::string_view text)
{
    const auto colons = std::count(text.begin(), text.end(), ':');
    if (colons != 2 && colons != 3)
    {
        return ParseNumber(text);
    }
    constexpr double UNITS[] = {86400, 3600, 60, 1};
    const double* unit = UNITS + (3 - colons);
    double seconds = 0;
    for (const auto part : Split(text, ':'))
    {
        const auto count = ParseNumber(part);
        if (!count || std::signbit(*count))
        {
            return std::nullopt;
        }
        seconds += *count * *unit++;
    }
    return seconds;
}

/**
 * With --fcd-output.geo, x and y are degrees, and nothing but a comment says so. They give
 * themselves away by changing some 100,000 times less than the speed beside them implies.
 */
class DegreeCheck
{
  public:
    /// Notes a step that ended at \p speed.
    void Add(const Sample& from, const Sample& to, double speed)
    {
        if (to.time > from.time && speed > 0)
        {
            m_implied += speed * static_cast<double>(to.time - from.time) / 1e9;
            m_moved +=
                std::hypot(to.position[0] - from.position[0], to.position[1] - from.position[1]);
            m_line = m_line == 0 ? to.line : m_line;
        }
    }

    /// \throws Error if the steps, or the options that SUMO lists at the top of \p text, say
    /// degrees
    void Finish(std::string_view text, const std::string& file) const
    {
        const auto options = text.substr(0, text.find("<fcd-export"));
        const auto before = options.substr(0, options.find("<fcd-output.geo value=\"true\""));
        const bool declared = before.size() < options.size();
        if (declared || (m_implied > 1 && m_implied > 1000 * m_moved))
        {
            const size_t line = 1 + std::count(before.begin(), before.end(), '\n');
            throw Error(Place{file, declared ? line : m_line},
                        "x and y are degrees, not metres; run SUMO without --fcd-output.geo");
        }
    }

  private:
    double m_implied = 0;
    double m_moved = 0;
    size_t m_line = 0;
};

Sample
ReadSample(const XmlReader& xml, int64_t time)
{
    const Place place = xml.GetPlace();
    const auto coordinate = [&place](const std::string& text) {
        return CheckCoordinate(ParseNumber(text), text, place);
    };
    return {time,
            {coordinate(Require(xml, "x")),
             coordinate(Require(xml, "y")),
             coordinate(xml.Find("z").value_or("0"))},
            place.line};
}

/// In SUMO a person may have a vehicle's id. The later kind is then named as in "person:ID".
SamplesById
MergeKinds(std::array<SamplesById, KINDS.size()> byKind)
{
    SamplesById merged;
    for (size_t kind = 0; kind < KINDS.size(); ++kind)
    {
        merged.merge(byKind[kind]); // leaves behind those whose id is taken
        for (auto& [id, samples] : byKind[kind])
        {
            std::string name = id;
            while (merged.count(name) != 0)
            {
                name = std::string(KINDS[kind]).append(":").append(name);
            }
            merged[name] = std::move(samples);
        }
    }
    return merged;
}

} // namespace

SamplesById
ParseFcdTrace(std::string_view text, const std::string& file)
{
    std::array<SamplesById, KINDS.size()> byKind;
    DegreeCheck degrees;
    int64_t time = 0;
    for (XmlReader xml(text, file); xml.Next();)
    {
        const Place place = xml.GetPlace();
        const size_t depth = xml.GetPath().size();
        const auto name = xml.GetPath().back();
        const size_t kind = std::find(KINDS.begin(), KINDS.end(), name) - KINDS.begin();
        if (depth == 2 && name == "timestep")
        {
            const std::string value = Require(xml, "time");
            time = CheckTime(ParseSeconds(value), value, place);
        }
        else if ((depth == 3 || depth == 4) && kind < KINDS.size()) // old releases nest passengers
        {
            const Sample sample = ReadSample(xml, time);
            auto& samples = byKind[kind][Require(xml, "id")];
            CheckTargetCount(byKind[0].size() + byKind[1].size() + byKind[2].size(), place);
            if (!samples.empty())
            {
                const auto speed = ParseNumber(xml.Find("speed").value_or(""));
                degrees.Add(samples.back(), sample, speed.value_or(0));
            }
            samples.push_back(sample);
        }
        else if (depth != 1 || name != "fcd-export")
        {
            throw Error(place,
                        "the element ",
                        Quote(name),
                        " has no place here in what SUMO's --fcd-output writes");
        }
    }
    degrees.Finish(text, file);
    return MergeKinds(std::move(byKind));
}

} // namespace ns3::bdris::detail
