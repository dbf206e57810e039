// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-trajectory.h"

#include "detail/bd-ris-text.h"
#include "detail/bd-ris-trace.h"
#include "detail/bd-ris-trajectory-mobility-model.h"

#include "ns3/bd-ris-limits.h"

#include <cmath>
#include <iostream>
#include <memory>

namespace ns3::bdris
{
namespace
{

bool
IsFinite(const Vector& vector)
{
    return std::isfinite(vector.x) && std::isfinite(vector.y) && std::isfinite(vector.z);
}

/// \return what the parsers need of \p options \throws Error if one is out of range
detail::TraceRequest
MakeRequest(const std::string& path, const TraceOptions& options)
{
    if (!(options.offset.GetLength() <= detail::MAX_METRES))
    {
        throw Error(path, ": the offset must be finite and within ", detail::MAX_METRES, " m");
    }
    if (!(options.frameRate >= 0 && options.frameRate <= 1e9))
    {
        throw Error(path, ": --frameRate must be from 0 to 1e9, not ", options.frameRate);
    }
    if (!(options.scale > 0 && std::isfinite(options.scale)))
    {
        throw Error(path, ": --scale must be positive and finite, not ", options.scale);
    }
    if (!(options.maxGap >= 0 && options.maxGap <= MAX_SECONDS))
    {
        throw Error(path, ": --maxGap must be from 0 to ", MAX_SECONDS, " s, not ", options.maxGap);
    }
    detail::TraceRequest request{path,
                                 options.columns,
                                 options.frameRate,
                                 options.scale,
                                 options.rebase,
                                 options.maxGap,
                                 options.warn};
    if (!request.warn)
    {
        request.warn = [](const std::string& doubt) { std::clog << "warning: " << doubt << '\n'; };
    }
    return request;
}

} // namespace

std::vector<Visit>
Trajectory::GetVisits() const
{
    std::vector<Visit> visits;
    for (const TrajectoryPoint& point : points)
    {
        if (visits.empty() || (maxGap && point.time - visits.back().stop > *maxGap))
        {
            visits.push_back({point.time, point.time});
        }
        visits.back().stop = point.time;
    }
    return visits;
}

template <typename>
std::vector<Trajectory>
ReadTrajectories(const std::string& path, const TraceOptions& options)
{
    const Vector& offset = options.offset;
    const detail::TraceRequest request = MakeRequest(path, options);
    auto tracks = detail::ParseTrace(detail::ReadBytes(path), request);
    std::vector<Trajectory> trajectories(tracks.size());
    for (size_t i = 0; i < tracks.size(); ++i)
    {
        const auto samples = std::move(tracks[i].samples);
        trajectories[i].id = tracks[i].id;
        if (options.maxGap > 0)
        {
            trajectories[i].maxGap = NanoSeconds(std::llround(options.maxGap * 1e9));
        }
        trajectories[i].points.reserve(samples.size());
        for (const auto& sample : samples)
        {
            const auto [x, y, z] = sample.position;
            trajectories[i].points.push_back(
                {NanoSeconds(sample.time), x + offset.x, y + offset.y, z + offset.z});
        }
    }
    return trajectories;
}

template std::vector<Trajectory> ReadTrajectories<>(const std::string&, const TraceOptions&);

std::vector<Trajectory>
ReadTrajectories(const std::string& path, const Vector& offset)
{
    TraceOptions options;
    options.offset = offset;
    return ReadTrajectories(path, options);
}

Ptr<MobilityModel>
MakeMobility(const Trajectory& trajectory)
{
    const std::string name = "trajectory " + detail::Quote(trajectory.id);
    if (trajectory.points.empty())
    {
        throw Error(name, " has no points");
    }
    auto knots = std::make_shared<std::vector<detail::TrajectoryMobilityModel::Knot>>();
    knots->reserve(trajectory.points.size());
    for (const auto& point : trajectory.points)
    {
        const int64_t time = point.time.GetTimeStep();
        const Vector position(point.x, point.y, point.z);
        if (time <= (knots->empty() ? -1 : knots->back().time))
        {
            throw Error(name, ": times must rise from 0 or later; see point ", knots->size());
        }
        if (!IsFinite(position))
        {
            throw Error(name, ": point ", knots->size(), " is not finite");
        }
        knots->push_back({time, position});
    }
    return CreateObject<detail::TrajectoryMobilityModel>(std::move(knots));
}

} // namespace ns3::bdris
