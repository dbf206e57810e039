// SPDX-License-Identifier: GPL-2.0-or-later

// BonnMotion's own format has a line for each node, with its waypoints one after another as
// `time x y`, or as `time x y z` if the first line is #3D. Nothing else marks it, so it has to be
// told from a table without a header by its shape.

#include "bd-ris-text.h"
#include "bd-ris-trace-header.h"

#include <algorithm>

namespace ns3::bdris::detail
{

namespace
{

/// A line of this many waypoints at rising times is too long to be the row of a table by chance.
constexpr size_t CONVINCING_WAYPOINTS = 5;

/// Removes the first word of \p line, which must be trimmed. \return it, or "" at the end
std::string_view
TakeWord(std::string_view& line)
{
    const auto word = line.substr(0, line.find_first_of(" \t"));
    line = Trim(line.substr(word.size()));
    return word;
}

std::vector<Sample>
ParseWaypoints(std::string_view line, size_t axes, const Place& place)
{
    std::vector<Sample> samples;
    for (line = Trim(line); !line.empty();)
    {
        const auto time = TakeWord(line);
        Sample sample{CheckTime(ParseNumber(time), time, place), {}, place.line};
        for (size_t axis = 0; axis < axes; ++axis)
        {
            const auto word = TakeWord(line);
            if (word.empty())
            {
                throw Error(place, "the last of BonnMotion's waypoints is cut short");
            }
            sample.position[axis] = CheckCoordinate(ParseNumber(word), word, place);
        }
        if (!samples.empty() && sample.time < samples.back().time)
        {
            throw Error(place,
                        "the time ",
                        Quote(time),
                        " is before that of the waypoint before it");
        }
        samples.push_back(sample);
    }
    return samples;
}

} // namespace

std::optional<SamplesById>
TryBonnMotionTrace(std::string_view text, const TraceRequest& request)
{
    const bool solid = Trim(text.substr(0, text.find('\n'))) == "#3D";
    bool certain = false;
    bool ragged = false;
    bool fromZero = true;
    std::vector<std::vector<Sample>> nodes;
    for (Lines lines(text, request.file); lines.Next();)
    {
        if (IsEmptyRow(lines.Get()) || IsComment(lines.Get()))
        {
            if (nodes.empty() && ReadAsHeader(lines.Get()).FindMissing() == nullptr)
            {
                return std::nullopt; // a table's header, as NumPy writes it
            }
            continue;
        }
        try
        {
            nodes.push_back(ParseWaypoints(lines.Get(), solid ? 3 : 2, lines.GetPlace()));
        }
        catch (const Error&)
        {
            if (certain)
            {
                throw;
            }
            return std::nullopt;
        }
        fromZero = fromZero && nodes.back()[0].time == 0;
        ragged = ragged || nodes.back().size() != nodes[0].size();
        certain = certain || solid ||
                  (fromZero && (ragged || nodes.back().size() >= CONVINCING_WAYPOINTS));
        if (certain)
        {
            CheckTargetCount(nodes.size(), lines.GetPlace());
        }
    }
    if (nodes.empty() || !(certain || fromZero || ragged))
    {
        return std::nullopt;
    }
    CheckTargetCount(nodes.size(), {request.file, nodes.back()[0].line});
    if (!certain)
    {
        request.Warn("there is no header, so each line is taken as one target's waypoints in "
                     "BonnMotion's format; if this is a table, name its columns with --columns");
    }
    int64_t end = 0;
    for (const auto& samples : nodes)
    {
        end = std::max(end, samples.back().time);
    }
    SamplesById samplesById;
    for (size_t node = 0; node < nodes.size(); ++node)
    {
        if (const Sample first = nodes[node][0]; nodes[node].size() == 1) // It stands throughout.
        {
            nodes[node].push_back({end, first.position, first.line});
        }
        samplesById[std::to_string(node)] = std::move(nodes[node]);
    }
    return samplesById;
}

} // namespace ns3::bdris::detail
