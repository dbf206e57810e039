// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_OFFSET_SEARCH_H
#define BD_RIS_OFFSET_SEARCH_H

#include "bd-ris-delay-profile.h"

#include "ns3/bd-ris-measurement.h"

namespace ns3::bdris::detail
{

/**
 * Finds the frequency offset of the first path in a burst of OFDM symbols, by a search over delays
 * and offsets, and sums each configuration's frames with it taken out.
 *
 * \param profile for the band
 * \param frames frame f belongs to configuration f mod K
 * \param configurations K
 * \param maxOffset the largest offset to try, in rad/s
 * \param threshold the energy that noise is not expected to exceed in all sums together
 * \return a sum for each configuration
 */
Snapshots RemoveOffset(const DelayProfile& profile,
                       const Snapshots& frames,
                       Eigen::Index configurations,
                       double maxOffset,
                       double threshold);

} // namespace ns3::bdris::detail

#endif // BD_RIS_OFFSET_SEARCH_H
