// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TRACE_H
#define BD_RIS_TRACE_H

#include "bd-ris-file.h"

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <vector>

// The parsers of traces, and what they share. They know nothing of the simulator.

namespace ns3::bdris::detail
{

/// The largest coordinate. A double still resolves 0.1 µm there.
constexpr double MAX_METRES = 1e9;

/// x, y and z in metres.
using Position = std::array<double, 3>;

/// A position at a time.
struct Sample
{
    int64_t time;      ///< In nanoseconds.
    Position position; ///< In metres.
    size_t line;       ///< That gave it.
};

/// The samples of each id, in any order.
using SamplesById = std::map<std::string, std::vector<Sample>>;

/// One target's samples, at strictly rising times.
struct TracedTarget
{
    std::string id;              ///< As in the trace.
    std::vector<Sample> samples; ///< At least one.
};

/// What SUMO moves, in the order in which they have a right to an id.
constexpr std::array<std::string_view, 3> SUMO_KINDS = {"vehicle", "person", "container"};

/// The samples of each of the SUMO_KINDS.
using SamplesByKind = std::array<SamplesById, SUMO_KINDS.size()>;

/// The id of the target of a table that has no column of ids.
constexpr std::string_view ONLY_TARGET = "0";

/// A file to read, with those TraceOptions that the parsers need. Their ranges have been checked.
struct TraceRequest
{
    std::string file;                             ///< Its name, for messages.
    std::string columns;                          ///< As in TraceOptions.
    double frameRate = 0;                         ///< As in TraceOptions.
    double scale = 1;                             ///< As in TraceOptions.
    bool rebase = false;                          ///< As in TraceOptions.
    double maxGap = 0;                            ///< As in TraceOptions.
    std::function<void(const std::string&)> warn; ///< Must not be empty.

    /// Gives the file's name and \p parts, as one sentence, to `warn`.
    template <typename... Parts>
    void Warn(const Parts&... parts) const
    {
        warn(Error(file, ": ", parts...).what());
    }
};

/// ReadTrajectories() for the content \p bytes of a file, before the offset is added.
std::vector<TracedTarget> ParseTrace(std::string bytes, const TraceRequest& request);

/// Parses the decoded \p text of a table, such as CSV or TUM poses.
SamplesById ParseTableTrace(std::string_view text, const TraceRequest& request);

/// Parses the decoded \p text of an ns-2 movement file.
SamplesById ParseNs2Trace(std::string_view text, const TraceRequest& request);

/// Parses the decoded \p text of a SUMO FCD file named \p file.
SamplesById ParseFcdTrace(std::string_view text, const std::string& file);

/// \return the samples in the decoded \p text, or nothing if it is not in BonnMotion's format
std::optional<SamplesById> TryBonnMotionTrace(std::string_view text, const TraceRequest& request);

/**
 * Warns of whatever suggests that a trace was misread, although its format was in order.
 * \param targets as they will be used
 * \param request how they were read
 * \param sampled whether the points are observations, and not the corners of a planned path
 */
void WarnOfDoubts(const std::vector<TracedTarget>& targets,
                  const TraceRequest& request,
                  bool sampled);

/// \return all targets. In SUMO a person may have a vehicle's id, and is then named "person:ID".
SamplesById MergeKinds(SamplesByKind byKind);

/// \return seconds, from a number or from [days:]hours:minutes:seconds
std::optional<double> ParseClockTime(std::string_view text);

/// \return \p seconds, which was read from \p text, in nanoseconds \throws Error if it is no time
int64_t CheckTime(std::optional<double> seconds, std::string_view text, const Place& place);

/// \return \p metres, which was read from \p text \throws Error if it is no coordinate
double CheckCoordinate(std::optional<double> metres, std::string_view text, const Place& place);

/// \throws Error if \p count targets are too many
void CheckTargetCount(size_t count, const Place& place);

} // namespace ns3::bdris::detail

#endif // BD_RIS_TRACE_H
