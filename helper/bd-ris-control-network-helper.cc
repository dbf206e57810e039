// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-control-network-helper.h"

#include "ns3/bd-ris-error.h"

namespace ns3::bdris
{

namespace
{

/// Calls \p connect with the transport and the index of each station among \p nodes, and the index
/// of each other node.
void
ConnectStations(const std::vector<Ptr<Node>>& nodes,
                const std::function<void(PacketTransport&, uint32_t, uint32_t)>& connect)
{
    bool found = false;
    for (uint32_t i = 0; i < nodes.size(); ++i)
    {
        const Ptr<Transport> transport = nodes[i] ? nodes[i]->GetObject<Transport>() : nullptr;
        if (!transport)
        {
            continue;
        }
        const auto packets = DynamicCast<PacketTransport>(transport);
        if (!packets)
        {
            throw Error("the station on node ",
                        nodes[i]->GetId(),
                        " sends no packets: set "
                        "ns3::bdris::Controller::Transport to ns3::bdris::PacketTransport before "
                        "making the LocalizationHelper");
        }
        found = true;
        for (uint32_t j = 0; j < nodes.size(); ++j)
        {
            if (nodes[j] != nodes[i])
            {
                connect(*packets, i, j);
            }
        }
    }
    if (!found)
    {
        throw Error("none of these nodes is a base station: install it before the control network");
    }
}

} // namespace

void
ControlNetworkHelper::Install(const NetDeviceContainer& devices)
{
    std::vector<Ptr<Node>> nodes(devices.GetN());
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        nodes[i] = devices.Get(i)->GetNode();
    }
    ConnectStations(nodes, [&](PacketTransport& transport, uint32_t own, uint32_t peer) {
        transport.Connect(devices.Get(own), devices.Get(peer));
    });
}

void
ControlNetworkHelper::InstallUdp(const std::vector<std::pair<Ptr<Node>, Address>>& addresses)
{
    std::vector<Ptr<Node>> nodes(addresses.size());
    for (std::size_t i = 0; i < addresses.size(); ++i)
    {
        nodes[i] = addresses[i].first;
    }
    ConnectStations(nodes, [&](PacketTransport& transport, uint32_t /*own*/, uint32_t peer) {
        transport.Connect(nodes[peer], addresses[peer].second);
    });
}

} // namespace ns3::bdris
