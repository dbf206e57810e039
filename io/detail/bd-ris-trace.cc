// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-trace.h"

#include "bd-ris-text.h"

#include "ns3/bd-ris-limits.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ns3::bdris::detail
{
namespace
{

SamplesById
ParseAnyFormat(std::string_view text, const std::string& file)
{
    if (StartsWith(Trim(text), "<"))
    {
        return ParseFcdTrace(text, file);
    }
    for (Lines lines(text, file); lines.Next();)
    {
        const auto line = Trim(lines.Get());
        if (StartsWith(line, "$node_") || StartsWith(line, "$ns_ ") || StartsWith(line, "$ns "))
        {
            return ParseNs2Trace(text, file);
        }
    }
    return ParseCsvTrace(text, file);
}

/// Sorts the samples by time, and drops those that only repeat another.
void
PutInOrder(TracedTarget& track, const std::string& file)
{
    auto& samples = track.samples;
    std::sort(samples.begin(), samples.end(), [](const Sample& a, const Sample& b) {
        return std::tie(a.time, a.line) < std::tie(b.time, b.line);
    });
    const auto repeats = [&](const Sample& a, const Sample& b) {
        if (a.time == b.time && a.position != b.position)
        {
            throw Error(Place{file, std::max(a.line, b.line)},
                        "target ",
                        Quote(track.id),
                        " has two positions at ",
                        FormatNumber(static_cast<double>(a.time) / 1e9),
                        " s; the other is on line ",
                        std::min(a.line, b.line));
        }
        return a.time == b.time;
    };
    samples.erase(std::unique(samples.begin(), samples.end(), repeats), samples.end());
}

} // namespace

std::vector<TracedTarget>
ParseTrace(std::string bytes, const std::string& file)
{
    const std::string text = DecodeText(std::move(bytes), file);
    std::vector<TracedTarget> tracks;
    for (auto& [id, samples] : ParseAnyFormat(text, file))
    {
        if (Contains(id, UNREADABLE))
        {
            throw Error(Place{file, samples[0].line},
                        "the id ",
                        Quote(id),
                        " is in an unknown code page; save the file as UTF-8");
        }
        tracks.push_back({id, std::move(samples)});
        PutInOrder(tracks.back(), file);
    }
    if (tracks.empty())
    {
        const size_t lines = std::count(text.begin(), text.end(), '\n');
        throw Error(Place{file, std::max<size_t>(lines, 1)}, "the file ends with no positions");
    }
    // The map has put them in the order of their bytes, which among numbers of one length is right.
    const auto rank = [](const TracedTarget& track) {
        return IsDigits(track.id) ? track.id.size() : std::string::npos;
    };
    std::stable_sort(
        tracks.begin(),
        tracks.end(),
        [rank](const TracedTarget& a, const TracedTarget& b) { return rank(a) < rank(b); });
    return tracks;
}

int64_t
CheckTime(std::optional<double> seconds, std::string_view text, const Place& place)
{
    if (!seconds || *seconds < 0 || *seconds > MAX_SECONDS)
    {
        throw Error(place,
                    "the time ",
                    Quote(text),
                    " is not a number from 0 to ",
                    MAX_SECONDS,
                    " s");
    }
    const double whole = std::floor(*seconds);
    return static_cast<int64_t>(whole) * 1000000000 + std::llround((*seconds - whole) * 1e9);
}

double
CheckCoordinate(std::optional<double> metres, std::string_view text, const Place& place)
{
    if (!metres || std::abs(*metres) > MAX_METRES)
    {
        throw Error(place,
                    "the coordinate ",
                    Quote(text),
                    " is not a number from ",
                    -MAX_METRES,
                    " to ",
                    MAX_METRES,
                    " m");
    }
    return *metres + 0.0; // so that -0 and 0 give one result in either order
}

void
CheckTargetCount(size_t count, const Place& place)
{
    if (count > MAX_TARGETS)
    {
        throw Error(place, "more than the limit of ", MAX_TARGETS, " targets");
    }
}

} // namespace ns3::bdris::detail
