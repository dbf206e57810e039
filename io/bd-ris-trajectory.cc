// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-trajectory.h"

#include "detail/bd-ris-text.h"
#include "detail/bd-ris-trace.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <memory>

namespace ns3::bdris
{
namespace
{

/**
 * Looks the time up in a trajectory. WaypointMobilityModel either schedules an event for every
 * waypoint or, with LazyNotify, gives the velocity of the last time its position was asked for.
 *
 * Nothing here says `override`: Copy() overrides only in recent releases of ns-3, and compilers
 * warn of a mixture.
 */
// NOLINTBEGIN(modernize-use-override)
class TrajectoryMobilityModel : public MobilityModel
{
  public:
    /// A point, with its time in ticks of the simulator's clock.
    struct Knot
    {
        int64_t time;
        Vector position;
    };

    using Knots = std::shared_ptr<const std::vector<Knot>>;

    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("ns3::bdris::TrajectoryMobilityModel")
                                 .SetParent<MobilityModel>()
                                 .SetGroupName("BdRis");
        return type;
    }

    explicit TrajectoryMobilityModel(Knots knots)
        : m_knots(std::move(knots))
    {
    }

    Ptr<MobilityModel> Copy() const
    {
        return CreateObject<TrajectoryMobilityModel>(m_knots);
    }

  private:
    /// \return the knots before and after \p now; the same one twice outside the trajectory
    std::pair<const Knot&, const Knot&> FindLeg(int64_t now) const
    {
        const auto later = [](int64_t time, const Knot& knot) { return time < knot.time; };
        const auto next = std::upper_bound(m_knots->begin(), m_knots->end(), now, later);
        return {next == m_knots->begin() ? *next : next[-1],
                next == m_knots->end() ? next[-1] : *next};
    }

    Vector DoGetPosition() const
    {
        const int64_t now = Simulator::Now().GetTimeStep();
        const auto [from, to] = FindLeg(now);
        if (from.time == to.time)
        {
            return from.position;
        }
        const double part =
            static_cast<double>(now - from.time) / static_cast<double>(to.time - from.time);
        const Vector step = to.position - from.position;
        return from.position + Vector(part * step.x, part * step.y, part * step.z);
    }

    Vector DoGetVelocity() const
    {
        const auto [from, to] = FindLeg(Simulator::Now().GetTimeStep());
        const Time span = TimeStep(to.time - from.time);
        if (span.GetNanoSeconds() <= 1)
        {
            return {};
        }
        const double seconds = span.GetSeconds();
        const Vector step = to.position - from.position;
        return {step.x / seconds, step.y / seconds, step.z / seconds};
    }

    void DoSetPosition(const Vector&)
    {
        throw Error("cannot set the position of a node that follows a trajectory");
    }

    Knots m_knots;
};

// NOLINTEND(modernize-use-override)

bool
IsFinite(const Vector& vector)
{
    return std::isfinite(vector.x) && std::isfinite(vector.y) && std::isfinite(vector.z);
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
    if (!options.columns.empty() || options.frameRate != 0 || options.scale != 1 ||
        options.rebase || options.maxGap != 0)
    {
        throw Error(path, ": of the options, only the offset can be applied so far");
    }
    if (!(offset.GetLength() <= detail::MAX_METRES))
    {
        throw Error(path, ": the offset must be finite and within ", detail::MAX_METRES, " m");
    }
    auto tracks = detail::ParseTrace(detail::ReadBytes(path), path);
    std::vector<Trajectory> trajectories(tracks.size());
    for (size_t i = 0; i < tracks.size(); ++i)
    {
        const auto samples = std::move(tracks[i].samples);
        trajectories[i].id = tracks[i].id;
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
    auto knots = std::make_shared<std::vector<TrajectoryMobilityModel::Knot>>();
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
    return CreateObject<TrajectoryMobilityModel>(std::move(knots));
}

} // namespace ns3::bdris
