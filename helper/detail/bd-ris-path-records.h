// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_PATH_RECORDS_H
#define BD_RIS_PATH_RECORDS_H

#include "ns3/bd-ris-medium.h"
#include "ns3/bd-ris-records.h"
#include "ns3/bd-ris-surface.h"

#include <cstddef>
#include <vector>

namespace ns3::bdris::detail
{

/**
 * Appends the strongest paths of one hop to a burst's records, the strongest first. A hop that has
 * nothing but its straight line adds none, since the positions of its ends say the same. Paths that
 * meet the back of the surface are left out, as it does not pass them on.
 *
 * \param medium finds the paths
 * \param surface the surface
 * \param other the target or the station
 * \param hop has the surface's number and the kind of hop, which each new record takes over
 * \param most how many paths to append at most
 * \param records the burst's records
 */
void AppendStrongestPaths(const Medium& medium,
                          const Surface& surface,
                          const Endpoint& other,
                          const PathRecord& hop,
                          std::size_t most,
                          std::vector<PathRecord>& records);

} // namespace ns3::bdris::detail

#endif // BD_RIS_PATH_RECORDS_H
