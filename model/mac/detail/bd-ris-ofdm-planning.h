// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_OFDM_PLANNING_H
#define BD_RIS_OFDM_PLANNING_H

#include "ns3/bd-ris-beam.h"
#include "ns3/bd-ris-burst-layout.h"
#include "ns3/bd-ris-loop-settings.h"

namespace ns3::bdris::detail
{

/**
 * Lays a burst out as one frame of OFDM symbols, which take the place of the pilots. Their prefix
 * is NR's normal one, lengthened so that whole codes fill the airtime.
 * \param band the subcarriers
 * \param airtime the burst's
 * \param surfaces how many take part
 * \param targets how many send; they need codes only if there are more than combs times shifts
 * \param switching how long the slowest surface takes to switch
 * \return the layout
 */
BurstLayout LayOutSymbols(const OfdmBand& band,
                          Time airtime,
                          std::size_t surfaces,
                          std::size_t targets,
                          Time switching);

/**
 * Shares the power between the difference beams, which measure the direction, and the sum beam,
 * which measures the delay, so that the position bound is least.
 * \param settings has a band
 * \param views one for each surface
 * \param surfaces those that take part in the burst
 * \param beams one target's, for each surface; they get their Beam::sumShare
 */
void SharePower(const LoopSettings& settings,
                const std::vector<SurfaceView>& views,
                const std::vector<uint32_t>& surfaces,
                std::vector<Beam>& beams);

} // namespace ns3::bdris::detail

#endif // BD_RIS_OFDM_PLANNING_H
