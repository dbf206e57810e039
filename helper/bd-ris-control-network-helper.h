// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CONTROL_NETWORK_HELPER_H
#define BD_RIS_CONTROL_NETWORK_HELPER_H

#include "ns3/bd-ris-packet-transport.h"
#include "ns3/net-device-container.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Connects base stations to their surfaces, their targets and each other over a network that the
 * user has built. The stations must be installed, each with a PacketTransport.
 */
class ControlNetworkHelper
{
  public:
    /// Connects each station among the nodes of \p devices, which share one channel, to all the
    /// others, by packet sockets. \throws Error if there is no station among them
    static void Install(const NetDeviceContainer& devices);

    /**
     * Connects each of the nodes that is a station to all the others, over UDP.
     * \param addresses nodes, each with its Ipv4Address or Ipv6Address
     * \throws Error if there is no station among them
     */
    static void InstallUdp(const std::vector<std::pair<Ptr<Node>, Address>>& addresses);
};

} // namespace ns3::bdris

#endif // BD_RIS_CONTROL_NETWORK_HELPER_H
