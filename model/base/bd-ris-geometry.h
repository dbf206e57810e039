// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_GEOMETRY_H
#define BD_RIS_GEOMETRY_H

#include "ns3/angles.h"
#include "ns3/antenna-model.h"
#include "ns3/bd-ris-array.h"
#include "ns3/vector.h"

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// \return ns-3's \p vector as a Point
inline Point
ToPoint(const Vector& vector)
{
    return {vector.x, vector.y, vector.z};
}

/// \return \p point as an ns-3 Vector
inline Vector
ToVector(const Point& point)
{
    return {point.x(), point.y(), point.z()};
}

/// \return the amplitude gain of \p pattern along \p ray, which is in the pattern's own axes; 1 if
///         there is no pattern
inline double
PatternGain(const Ptr<AntennaModel>& pattern, const Point& ray)
{
    if (!pattern)
    {
        return 1;
    }
    const Angles angles(std::atan2(ray.y(), ray.x()), std::atan2(ray.head<2>().norm(), ray.z()));
    return std::pow(10.0, pattern->GetGainDb(angles) / 20);
}

/// \return the amplitude gain towards \p point of \p pattern, whose +x is the normal of \p pose
inline double
PatternGain(const Ptr<AntennaModel>& pattern, const Pose& pose, const Point& point)
{
    return pattern ? PatternGain(pattern, pose.ToLocal(point)) : 1;
}

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_GEOMETRY_H
