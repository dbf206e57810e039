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

bool
IsNs2(std::string_view text)
{
    for (Lines lines(text, ""); lines.Next();)
    {
        const auto line = Trim(lines.Get());
        if (StartsWith(line, "$node_") || StartsWith(line, "$ns_ ") || StartsWith(line, "$ns "))
        {
            return true;
        }
    }
    return false;
}

/// \return the samples, and whether they are observations and not the corners of planned paths
std::pair<SamplesById, bool>
ParseAnyFormat(std::string_view text, const TraceRequest& request)
{
    const bool forTable = !request.columns.empty() || request.frameRate != 0;
    const bool xml = StartsWith(Trim(text), "<");
    if (xml || IsNs2(text))
    {
        if (forTable)
        {
            throw Error(request.file,
                        ": --columns and --frameRate are for tables, but this is ",
                        xml ? "XML" : "an ns-2 movement file");
        }
        return {xml ? ParseFcdTrace(text, request.file) : ParseNs2Trace(text, request), xml};
    }
    if (auto samples = forTable ? std::nullopt : TryBonnMotionTrace(text, request))
    {
        return {std::move(*samples), false};
    }
    return {ParseTableTrace(text, request), true};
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
                        std::min(a.line, b.line),
                        track.id == ONLY_TARGET ? " (if another column tells targets apart, name "
                                                  "it id with --columns)"
                                                : "");
        }
        return a.time == b.time;
    };
    samples.erase(std::unique(samples.begin(), samples.end(), repeats), samples.end());
}

/// Applies the scale, and moves the times if asked to. \throws Error if either is then out of range
void
ScaleAndRebase(std::vector<TracedTarget>& tracks, const TraceRequest& request)
{
    const auto earlier = [](const TracedTarget& a, const TracedTarget& b) {
        return a.samples[0].time < b.samples[0].time;
    };
    const Sample first = std::min_element(tracks.begin(), tracks.end(), earlier)->samples[0];
    if (first.time < 0 && !request.rebase)
    {
        throw Error(Place{request.file, first.line},
                    "the time ",
                    Quote(FormatNumber(static_cast<double>(first.time) / 1e9)),
                    " s is before the simulation starts; --rebase starts the trace at time 0");
    }
    for (TracedTarget& track : tracks)
    {
        for (Sample& sample : track.samples)
        {
            const Place place{request.file, sample.line};
            sample.time -= request.rebase ? first.time : 0;
            if (sample.time > static_cast<int64_t>(MAX_SECONDS * 1e9))
            {
                throw Error(place, "the trace lasts longer than the limit of ", MAX_SECONDS, " s");
            }
            for (double& coordinate : sample.position)
            {
                coordinate *= request.scale;
                if (request.scale > 1 && std::abs(coordinate) > MAX_METRES)
                {
                    throw Error(place, "--scale takes a coordinate past ", MAX_METRES, " m");
                }
            }
        }
    }
}

} // namespace

std::vector<TracedTarget>
ParseTrace(std::string bytes, const TraceRequest& request)
{
    const std::string& file = request.file;
    bool guessedEncoding = false;
    const std::string text = DecodeText(std::move(bytes), file, &guessedEncoding);
    auto [samplesById, sampled] = ParseAnyFormat(text, request);
    std::vector<TracedTarget> tracks;
    for (auto& [id, samples] : samplesById)
    {
        if (Contains(id, UNREADABLE))
        {
            throw Error(Place{file, samples[0].line},
                        "the id ",
                        Quote(id),
                        " is in an unknown code page; save the file as UTF-8");
        }
        if (guessedEncoding &&
            std::any_of(id.begin(), id.end(), [](char c) { return (c & 0x80) != 0; }))
        {
            request.Warn("the file is not UTF-8, so ids such as ",
                         Quote(id),
                         " were read as Windows-1252; save it as UTF-8 if they are misspelt");
            guessedEncoding = false;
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
    ScaleAndRebase(tracks, request);
    WarnOfDoubts(tracks, request, sampled);
    return tracks;
}

SamplesById
MergeKinds(SamplesByKind byKind)
{
    SamplesById merged;
    for (size_t kind = 0; kind < byKind.size(); ++kind)
    {
        merged.merge(byKind[kind]); // leaves behind those whose id is taken
        for (auto& [id, samples] : byKind[kind])
        {
            std::string name = id;
            while (merged.count(name) != 0)
            {
                name = std::string(SUMO_KINDS[kind]).append(":").append(name);
            }
            merged[name] = std::move(samples);
        }
    }
    return merged;
}

std::optional<double>
ParseClockTime(std::string_view text)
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
