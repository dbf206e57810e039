// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_DIRECT_PATH_H
#define BD_RIS_DIRECT_PATH_H

#include "ns3/bd-ris-burst-layout.h"
#include "ns3/bd-ris-random-stream.h"
#include "ns3/bd-ris-types.h"

namespace ns3::bdris::detail
{

/**
 * Estimates, from a burst's samples alone, what reaches the antennas without a surface's code, and
 * subtracts it.
 *
 * The codes reject such a wave only while its phase stands still. A direct path can be 60 dB
 * stronger than a surface's, so the little that its Doppler shift turns it within one code is
 * enough to bury the target. The estimate uses each frame's sum under the target's own code, which
 * holds nothing that a surface flips. It therefore costs no signal, even where the target and a
 * surface lie in the same direction from the station.
 *
 * \param samples a row for each antenna, and a column for each pilot
 * \param layout of the burst
 * \param targets how many sent in it
 * \param weights for each frame, √(usable pilots / noise power)
 * \param lateNoise if not null, the samples lack their noise, and this draws that of the sums
 */
void CancelDirectPaths(CMatrix& samples,
                       const BurstLayout& layout,
                       std::size_t targets,
                       const RVector& weights,
                       RandomStream* lateNoise);

} // namespace ns3::bdris::detail

#endif // BD_RIS_DIRECT_PATH_H
