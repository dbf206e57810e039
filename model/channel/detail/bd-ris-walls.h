// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_WALLS_H
#define BD_RIS_WALLS_H

#include "ns3/bd-ris-types.h"

namespace ns3::bdris::detail
{

/// \return whether a wall or the roof of one of ns-3's buildings stands between \p a and \p b. In a
/// town of more than eight, a building that is moved while the simulation runs is noticed within
/// one call for each eight.
bool IsWalledOff(const Point& a, const Point& b);

} // namespace ns3::bdris::detail

#endif // BD_RIS_WALLS_H
