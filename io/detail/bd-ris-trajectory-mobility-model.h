// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TRAJECTORY_MOBILITY_MODEL_H
#define BD_RIS_TRAJECTORY_MOBILITY_MODEL_H

#include "ns3/bd-ris-error.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::bdris::detail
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
    /// A point of the trajectory.
    struct Knot
    {
        int64_t time;    ///< In ticks of the simulator's clock.
        Vector position; ///< In metres.
    };

    /// At least one knot, at rising times. Copies of a model share them.
    using Knots = std::shared_ptr<const std::vector<Knot>>;

    /// \return the type's identifier
    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("ns3::bdris::TrajectoryMobilityModel")
                                 .SetParent<MobilityModel>()
                                 .SetGroupName("BdRis");
        return type;
    }

    /// \param knots the trajectory
    explicit TrajectoryMobilityModel(Knots knots)
        : m_knots(std::move(knots))
    {
    }

    /**
     * From ns-3.46, WraparoundModel moves a copy to where a transmitter's image is. So a copy
     * accepts SetPosition(), which displaces its whole trajectory and keeps its velocities.
     * \return a model that moves as this one does
     */
    Ptr<MobilityModel> Copy() const
    {
        const auto copy = CreateObject<TrajectoryMobilityModel>(m_knots);
        copy->m_displacement = m_displacement.value_or(Vector());
        return copy;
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

    /// \return where the trajectory itself is now
    Vector Interpolate() const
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

    Vector DoGetPosition() const
    {
        return m_displacement ? Interpolate() + *m_displacement : Interpolate();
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

    void DoSetPosition(const Vector& position)
    {
        if (!m_displacement)
        {
            throw Error("cannot set the position of a node that follows a trajectory");
        }
        m_displacement = position - Interpolate();
        NotifyCourseChange();
    }

    Knots m_knots;                        ///< The trajectory.
    std::optional<Vector> m_displacement; ///< From the trajectory. Only a copy has one.
};

// NOLINTEND(modernize-use-override)

} // namespace ns3::bdris::detail

#endif // BD_RIS_TRAJECTORY_MOBILITY_MODEL_H
