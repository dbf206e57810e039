// SPDX-License-Identifier: GPL-2.0-or-later

// SUMO's floating car data: <fcd-export> holds a <timestep time=""> for each step, which holds a
// <vehicle>, <person> or <container> with id, x, y and perhaps z for everything on the road. Newer
// releases can put their options into a <metadata> element before the first step.

#include "bd-ris-text.h"
#include "bd-ris-trace.h"
#include "bd-ris-xml.h"

#include <algorithm>
#include <cmath>

namespace ns3::bdris::detail
{
namespace
{

std::string
Require(const XmlElement& xml, std::string_view name)
{
    auto value = xml.Find(name);
    if (!value || value->empty())
    {
        throw Error(xml.place, "<", xml.path.back(), "> has no ", name);
    }
    return std::move(*value);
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
        const auto options = text.substr(0, text.find("<timestep"));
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
ReadSample(const XmlElement& xml, int64_t time)
{
    const Place& place = xml.place;
    const auto coordinate = [&place](const std::string& text) {
        return CheckCoordinate(ParseNumber(text), text, place);
    };
    return {time,
            {coordinate(Require(xml, "x")),
             coordinate(Require(xml, "y")),
             coordinate(xml.Find("z").value_or("0"))},
            place.line};
}

bool
IsMetadata(const XmlPath& path)
{
    return path.size() >= 2 && path[1] == "metadata";
}

} // namespace

SamplesById
ParseFcdTrace(std::string_view text, const std::string& file)
{
    SamplesByKind byKind;
    DegreeCheck degrees;
    int64_t time = 0;
    const auto onElement = [&](const XmlElement& xml) {
        const size_t depth = xml.path.size();
        const std::string& name = xml.path.back();
        const size_t kind =
            std::find(SUMO_KINDS.begin(), SUMO_KINDS.end(), name) - SUMO_KINDS.begin();
        if (IsMetadata(xml.path) || (depth == 1 && name == "fcd-export"))
        {
            return;
        }
        if (depth == 2 && name == "timestep")
        {
            const std::string value = Require(xml, "time");
            time = CheckTime(ParseClockTime(value), value, xml.place);
            return;
        }
        // Old releases put passengers inside their vehicle.
        if ((depth != 3 && depth != 4) || kind == SUMO_KINDS.size())
        {
            throw Error(xml.place,
                        "the element ",
                        Quote(name),
                        " has no place here in what SUMO's --fcd-output writes, which is the only "
                        "XML that can be read");
        }
        const Sample sample = ReadSample(xml, time);
        auto& samples = byKind[kind][Require(xml, "id")];
        CheckTargetCount(byKind[0].size() + byKind[1].size() + byKind[2].size(), xml.place);
        if (!samples.empty())
        {
            const auto speed = ParseNumber(xml.Find("speed").value_or(""));
            degrees.Add(samples.back(), sample, speed.value_or(0));
        }
        samples.push_back(sample);
    };
    const auto onText = [](std::string_view words, const XmlPath& path, const Place& place) {
        if (!IsMetadata(path)) // It may be a vehicle that has lost its "<".
        {
            throw Error(place, "expected a tag, not ", Quote(words));
        }
    };
    ReadXml(text, file, onElement, onText);
    degrees.Finish(text, file);
    return MergeKinds(std::move(byKind));
}

} // namespace ns3::bdris::detail
