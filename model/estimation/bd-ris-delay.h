// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_DELAY_H
#define BD_RIS_DELAY_H

#include "ns3/bd-ris-array.h"

#include <limits>

namespace ns3::bdris
{

/// \ingroup bd-ris
/// The time of flight from a target to an array, and how well it is known. Pilots in one narrow
/// band measure none, and leave the variance infinite.
struct Delay
{
    /// In s. It includes whatever the station does not know of the target's clock offset.
    double value = 0;
    /// The variance that it would have if the direction were known, in s².
    double variance = std::numeric_limits<double>::infinity();
    /// The error in it, in s, that comes with a unit error in each Coordinate of the direction.
    Direction coupling = Direction::Zero();
    /// The variance of the clock offset that it includes, in s²; infinite if the clock is unknown.
    /// All delays of one target in one burst include the same offset.
    double clockVariance = std::numeric_limits<double>::infinity();

    /// \return whether there is a measurement
    bool IsMeasured() const
    {
        return variance < std::numeric_limits<double>::infinity();
    }
};

} // namespace ns3::bdris

#endif // BD_RIS_DELAY_H
