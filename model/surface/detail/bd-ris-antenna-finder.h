// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_ANTENNA_FINDER_H
#define BD_RIS_ANTENNA_FINDER_H

#include "ns3/antenna-model.h"
#include "ns3/node.h"
#include "ns3/propagation-loss-model.h"

#include <optional>

namespace ns3::bdris::detail
{

/**
 * A loss model is shown only where two radios are. This looks through the devices of a node for
 * the antenna that a channel applies around that model.
 *
 * \param node may be null
 * \param model the loss model
 * \return the antenna, which is null if the channel applies none; or nothing if the node's radios
 *         do not show their antennas, or have different ones
 */
std::optional<Ptr<AntennaModel>> FindAntenna(const Ptr<Node>& node,
                                             const PropagationLossModel& model);

} // namespace ns3::bdris::detail

#endif // BD_RIS_ANTENNA_FINDER_H
