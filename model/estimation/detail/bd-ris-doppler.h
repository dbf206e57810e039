// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_DOPPLER_H
#define BD_RIS_DOPPLER_H

#include "ns3/bd-ris-measurement.h"

namespace ns3::bdris::detail
{

/// \return how many frequencies RemoveDoppler() tries, for \p maxOffset in rad/s over \p duration
/// in s
int DopplerCells(double maxOffset, double duration);

/**
 * Estimates the frequency offset that gathers the most energy, and sums each configuration's
 * frames with it taken out.
 *
 * \param frames frame f belongs to configuration f mod K
 * \param configurations K
 * \param maxOffset the largest offset to try, in rad/s
 * \return a column for each configuration
 */
Snapshots RemoveDoppler(const Snapshots& frames, Eigen::Index configurations, double maxOffset);

} // namespace ns3::bdris::detail

#endif // BD_RIS_DOPPLER_H
