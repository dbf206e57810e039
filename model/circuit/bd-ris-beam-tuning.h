// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BEAM_TUNING_H
#define BD_RIS_BEAM_TUNING_H

#include "ns3/bd-ris-network.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Tunes a circuit to carry the most of one wave into another: it maximises |outgoingᴴ·Φ·incoming|.
 *
 * With ideal components a real linear solve gives the maximum, in O(N) for a tree; with coupling,
 * only if all elements are connected. Otherwise an ascent on the real components starts from the
 * better of that solution and a diagonal surface. Components with bits are then rounded, and moved
 * one at a time.
 *
 * \param circuit the hardware
 * \param incoming the wave that arrives
 * \param outgoing the wave that is to leave
 * \param coded whether two settings are wanted, with (Φ₊ − Φ₋)/2 in the place of Φ
 * \return the components' values for each setting. The overall phase is whichever suits them.
 */
std::vector<RVector> TuneBeam(const Circuit& circuit,
                              const CVector& incoming,
                              const CVector& outgoing,
                              bool coded);

} // namespace ns3::bdris

#endif // BD_RIS_BEAM_TUNING_H
