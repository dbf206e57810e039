// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_WALLS_H
#define BD_RIS_WALLS_H

#include "ns3/bd-ris-geometry.h"
#include "ns3/building-list.h"
#include "ns3/building.h"

#include <algorithm>

namespace ns3::bdris::detail
{

/// \return whether a wall or the roof of one of ns-3's buildings stands between \p a and \p b
inline bool
IsWalledOff(const Point& a, const Point& b)
{
    // The ends are left out, so that something mounted on a wall is on the side that it faces.
    const Point margin = 1e-3 * (b - a).normalized();
    const Vector from = ToVector(a + margin);
    const Vector to = ToVector(b - margin);
    return std::any_of(BuildingList::Begin(),
                       BuildingList::End(),
                       [&](const Ptr<Building>& building) {
                           return building->IsIntersect(from, to) &&
                                  !(building->IsInside(from) && building->IsInside(to));
                       });
}

} // namespace ns3::bdris::detail

#endif // BD_RIS_WALLS_H
