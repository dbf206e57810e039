// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TRACE_H
#define BD_RIS_TRACE_H

#include "bd-ris-file.h"

#include <array>
#include <cstdint>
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

/// ReadTrajectories() for the content \p bytes of the file named \p file.
std::vector<TracedTarget> ParseTrace(std::string bytes, const std::string& file);

/// Parses the decoded \p text of a CSV trace named \p file.
SamplesById ParseCsvTrace(std::string_view text, const std::string& file);

/// Parses the decoded \p text of an ns-2 movement file named \p file.
SamplesById ParseNs2Trace(std::string_view text, const std::string& file);

/// Parses the decoded \p text of a SUMO FCD file named \p file.
SamplesById ParseFcdTrace(std::string_view text, const std::string& file);

/// \return \p seconds, which was read from \p text, in nanoseconds \throws Error if it is no time
int64_t CheckTime(std::optional<double> seconds, std::string_view text, const Place& place);

/// \return \p metres, which was read from \p text \throws Error if it is no coordinate
double CheckCoordinate(std::optional<double> metres, std::string_view text, const Place& place);

/// \throws Error if \p count targets are too many
void CheckTargetCount(size_t count, const Place& place);

} // namespace ns3::bdris::detail

#endif // BD_RIS_TRACE_H
