// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_PATH_H
#define BD_RIS_PATH_H

#include "ns3/bd-ris-geometry.h"
#include "ns3/mobility-model.h"

#include <array>
#include <vector>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// One end of a hop: a target, a surface, a base station or any other radio.
struct Endpoint
{
    Point position = Point::Zero(); ///< Where it is now, in m.
    Point velocity = Point::Zero(); ///< How it moves, in m/s.
    /// Identifies it, and leads to its node. It is null for a mere point, such as one of a map.
    Ptr<MobilityModel> mobility = nullptr;

    /// \return the end that \p mobility moves, as it is now
    static Endpoint Of(const Ptr<MobilityModel>& mobility)
    {
        return {ToPoint(mobility->GetPosition()), ToPoint(mobility->GetVelocity()), mobility};
    }
};

/// One way that a wave takes between two ends. It serves in both directions.
struct Path
{
    /// The amplitude gain between isotropic, vertical antennas, with the phase that the carrier
    /// gathers on the way.
    Complex gain = 0;
    double delay = 0;                 ///< The time of flight, in s.
    Point departure = Point::UnitX(); ///< The unit vector along which it leaves the first end.
    Point arrival = -Point::UnitX();  ///< The unit vector from the second end back along it.
    /// The curvature of its wavefront at either end, in 1/m: the inverse of the distance to the
    /// other end or to its image. A plane wave has 0.
    double curvature = 0;
    bool straight = false;   ///< Whether it follows the straight line. At most one path does.
    bool obstructed = false; ///< Whether something stands in its way, and has weakened it.
    int bounces = 0;         ///< How many of the corners are known.
    /// The points at which it is reflected, in order from the first end.
    std::array<Point, 2> corners{Point::Zero(), Point::Zero()};

    /// \return the path along the straight line from \p from to \p to, with \p gain
    static Path Straight(const Point& from, const Point& to, Complex gain)
    {
        const double length = (to - from).norm();
        const Point ray = length > 0 ? Point((to - from) / length) : Point(Point::UnitX());
        return {gain, length / SPEED_OF_LIGHT, ray, -ray, length > 0 ? 1 / length : 0, true};
    }

    /// \return how fast it lengthens, in m/s, as its ends \p from and \p to move
    double GetRangeRate(const Endpoint& from, const Endpoint& to) const
    {
        return -departure.dot(from.velocity) - arrival.dot(to.velocity);
    }
};

/// The paths of one hop, in no particular order.
using Paths = std::vector<Path>;

/// \return whether one of \p paths is straight and unobstructed
inline bool
HasLineOfSight(const Paths& paths)
{
    for (const Path& path : paths)
    {
        if (path.straight)
        {
            return !path.obstructed;
        }
    }
    return false;
}

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_PATH_H
