// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CELL_SEARCH_H
#define BD_RIS_CELL_SEARCH_H

#include "ns3/bd-ris-target-phy.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * What a terminal's search of the downlink finds. A fix needs two bearings, so a station counts by
 * the second strongest of its paths through focused surfaces, and only then by the strongest.
 *
 * \param target the terminal
 * \param stations the prepared stations, of which only the nearest few are tried
 * \return the number of the one that it hears best; nothing if no path leads to any
 */
std::optional<uint32_t> SearchForCell(const TargetPhy& target,
                                      const std::vector<Ptr<BaseStationPhy>>& stations);

} // namespace ns3::bdris

#endif // BD_RIS_CELL_SEARCH_H
