// SPDX-License-Identifier: GPL-2.0-or-later

// Signs that a trace which could be read does not mean what its user thinks.

#include "bd-ris-text.h"
#include "bd-ris-trace.h"

#include <algorithm>
#include <cmath>

namespace ns3::bdris::detail
{

namespace
{

using Targets = std::vector<TracedTarget>;

/// In m/s. Even an airliner covers fewer degrees than this in a second.
constexpr double SLOWEST_SPEED = 0.005;
/// In m/s. It is faster than road traffic, and slower than a walker in centimetres a second.
constexpr double FASTEST_SPEED = 80;
/// A target was out of sight if it has this many rows, and a gap of this many of its usual steps.
constexpr size_t STEPS_IN_A_GAP = 20;
/// In nanoseconds. A straight line is a fair guess across a gap that is shorter than this.
constexpr int64_t HARMLESS_GAP = 2000000000;

double
ToSeconds(int64_t nanoseconds)
{
    return static_cast<double>(nanoseconds) / 1e9;
}

/// \return \p id without what may differ when it is typed again
std::string
Simplify(std::string_view id)
{
    id.remove_suffix(EndsWith(id, ".") ? 1 : 0);
    id.remove_prefix(IsDigits(id) ? std::min(id.find_first_not_of('0'), id.size()) : 0);
    std::string simple = Lower(id);
    simple.erase(std::remove_if(simple.begin(), simple.end(), IsSpace), simple.end());
    return simple;
}

void
WarnOfIds(const Targets& targets, const TraceRequest& request)
{
    std::map<std::string, std::string_view> seen;
    for (const auto& [id, samples] : targets)
    {
        const auto [other, isNew] = seen.emplace(Simplify(id), id);
        if (samples.size() == 1 && IsOneOf(other->first, "total sum mean average"))
        {
            request.Warn("line ",
                         samples[0].line,
                         " may be a summary, but is taken as the target ",
                         Quote(id));
        }
        if (!isNew)
        {
            const bool inCase = Lower(id) == Lower(other->second);
            request.Warn("the ids ",
                         Quote(other->second),
                         " and ",
                         Quote(id),
                         " differ only in ",
                         inCase ? "case" : "leading zeros, spaces or a full stop",
                         ", and are taken as two targets");
            return;
        }
    }
}

void
WarnOfUnits(const Targets& targets, const TraceRequest& request)
{
    Position low = targets[0].samples[0].position;
    Position high = low;
    double metres = 0;
    double seconds = 0;
    for (const TracedTarget& target : targets)
    {
        const Sample* last = target.samples.data();
        for (const Sample& sample : target.samples)
        {
            const auto [x, y, z] = sample.position;
            if (sample.time - last->time > 1) // not a jump
            {
                metres += std::hypot(x - last->position[0], y - last->position[1]);
                seconds += ToSeconds(sample.time - last->time);
            }
            low = {std::min(low[0], x), std::min(low[1], y), 0};
            high = {std::max(high[0], x), std::max(high[1], y), 0};
            last = &sample;
        }
    }
    const double span = std::max(high[0] - low[0], high[1] - low[1]);
    const bool slow = metres > 0 && metres < SLOWEST_SPEED * seconds;
    const bool onGlobe = std::max({-low[0], -low[1], high[0], high[1]}) <= 360;
    if (span > 0 && onGlobe && (span < 1e-3 || (slow && span < 1)))
    {
        request.Warn("the trace spans under a ",
                     span < 1e-3 ? "millimetre" : "metre",
                     " and may be in degrees; x and y must be metres, so project longitudes and "
                     "latitudes first, or give another unit with --scale");
    }
    else if (slow || metres > FASTEST_SPEED * seconds)
    {
        request.Warn(
            "the targets' mean speed is ",
            metres / seconds,
            " m/s; if that is wrong, give the unit of length with --scale, or that of time "
            "with --frameRate or with a name such as time_ms in --columns");
    }
}

/// \return the times between the samples of \p target, in rising order of their length
std::vector<int64_t>
SortSteps(const TracedTarget& target)
{
    std::vector<int64_t> steps;
    for (size_t i = 1; i < target.samples.size(); ++i)
    {
        steps.push_back(target.samples[i].time - target.samples[i - 1].time);
    }
    std::sort(steps.begin(), steps.end());
    return steps;
}

void
WarnOfGaps(const Targets& targets, const TraceRequest& request, bool sampled)
{
    const int64_t maxGap = std::llround(request.maxGap * 1e9);
    size_t all = 0;
    size_t cut = 0;
    for (const TracedTarget& target : targets)
    {
        const std::vector<int64_t> steps = SortSteps(target);
        if (request.maxGap == 0 && sampled && steps.size() >= STEPS_IN_A_GAP &&
            steps.back() > HARMLESS_GAP &&
            steps.back() / static_cast<int64_t>(STEPS_IN_A_GAP) >= steps[steps.size() / 2])
        {
            request.Warn(
                "target ",
                Quote(target.id),
                " has no row for ",
                ToSeconds(steps.back()),
                " s, and crosses that gap in a straight line; --maxGap makes targets absent "
                "during such gaps");
            return;
        }
        all += steps.size();
        cut += steps.end() - std::upper_bound(steps.begin(), steps.end(), maxGap);
    }
    if (request.maxGap > 0 && (sampled ? 2 * cut > all : cut > 0))
    {
        request.Warn("--maxGap makes the targets absent during ",
                     cut,
                     " of the ",
                     all,
                     " steps between their points",
                     sampled ? "; it should be longer than the usual step"
                             : ", although in this format a long step is a journey or a pause");
    }
}

} // namespace

void
WarnOfDoubts(const Targets& targets, const TraceRequest& request, bool sampled)
{
    WarnOfIds(targets, request);
    WarnOfUnits(targets, request);
    WarnOfGaps(targets, request, sampled);
}

} // namespace ns3::bdris::detail
