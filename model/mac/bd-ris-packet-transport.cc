// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-packet-transport.h"

#include "../surface/detail/bd-ris-order-codec.h"
#include "detail/bd-ris-messages.h"

#include "ns3/bd-ris-surface.h"
#include "ns3/boolean.h"
#include "ns3/channel.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/packet-socket-address.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(PacketTransport);

namespace
{

/// \return until when a message that belongs to no one burst is sent, if \p delay is planned for
Time
GetLongDeadline(Time delay)
{
    return Simulator::Now() + delay + Seconds(1);
}

} // namespace

/// \cond
struct PacketTransport::Route
{
    uint32_t node;                                      ///< The id of the node that it leads to.
    std::function<void(Ptr<Packet>)> transmit;          ///< Sends a packet there.
    uint32_t mtu;                                       ///< The largest that it takes.
    detail::OrderEncoder encoder = {};                  ///< Writes the orders for its surface.
    std::unique_ptr<detail::MessageSender> sender = {}; ///< Null before the first message.
};

/// \endcond

TypeId
PacketTransport::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::PacketTransport")
            .SetParent<Transport>()
            .SetGroupName("BdRis")
            .AddConstructor<PacketTransport>()
            .AddAttribute("Delay",
                          "How far ahead the controller plans each burst. An order or a grant that "
                          "takes this long or longer is late.",
                          TimeValue(MilliSeconds(5)),
                          MakeTimeAccessor(&PacketTransport::m_delay),
                          MakeTimeChecker(NanoSeconds(1), Seconds(10)))
            .AddAttribute("Compact",
                          "Whether an order names its design by a few parameters where that is "
                          "exact. Otherwise it holds every value.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&PacketTransport::m_compact),
                          MakeBooleanChecker())
            .AddAttribute("PacketSize",
                          "The most bytes in a packet, without the headers of UDP and the device. "
                          "A packet socket also keeps to its device's MTU.",
                          UintegerValue(1400),
                          MakeUintegerAccessor(&PacketTransport::m_packetSize),
                          MakeUintegerChecker<uint32_t>(ControlHeader::SIZE + 1, 65000))
            .AddAttribute("Window",
                          "The most packets to one node that may await their acknowledgement.",
                          UintegerValue(64),
                          MakeUintegerAccessor(&PacketTransport::m_window),
                          MakeUintegerChecker<uint32_t>(1, 4096))
            .AddAttribute("Retries",
                          "How often a packet that is not acknowledged is sent again. An order or "
                          "a grant is not sent again once its burst has begun.",
                          UintegerValue(10),
                          MakeUintegerAccessor(&PacketTransport::m_retries),
                          MakeUintegerChecker<uint32_t>(0, 255))
            .AddAttribute("MinTimeout",
                          "The least wait for an acknowledgement. The wait is also at least 1.5 "
                          "times the last round trip, and doubles with each attempt.",
                          TimeValue(MilliSeconds(1)),
                          MakeTimeAccessor(&PacketTransport::m_minTimeout),
                          MakeTimeChecker(MicroSeconds(1), Seconds(100)))
            .AddAttribute("BitsPerValue",
                          "The bits that the log's control_bits counts for each component of a "
                          "surface whose Bits is 0. It does not change the packets.",
                          UintegerValue(16),
                          MakeUintegerAccessor(&PacketTransport::m_bitsPerValue),
                          MakeUintegerChecker<uint32_t>(1, 64))
            .AddTraceSource("GaveUp",
                            "A message has not been acknowledged, and will not be sent again.",
                            MakeTraceSourceAccessor(&PacketTransport::m_gaveUp),
                            "ns3::bdris::PacketTransport::GaveUpCallback");
    return tid;
}

void
PacketTransport::DoDispose()
{
    m_routes.clear();
    m_gaveUp = {};
    Transport::DoDispose();
}

Ptr<Node>
PacketTransport::GetNode() const
{
    const Ptr<Node> node = GetObject<Node>();
    if (!node)
    {
        throw Error("install the base station before connecting its PacketTransport");
    }
    return node;
}

void
PacketTransport::Connect(Ptr<NetDevice> own, Ptr<NetDevice> peer)
{
    const Ptr<Node> node = GetNode();
    if (!own || own->GetNode() != node || !peer || !peer->GetNode())
    {
        throw Error(
            "a control link needs a device of the station's own node, and one of the peer's");
    }
    const uint32_t mtu = std::min(own->GetMtu(), peer->GetMtu());
    if (mtu <= ControlHeader::SIZE)
    {
        throw Error("a ",
                    own->GetInstanceTypeId().GetName(),
                    " and a ",
                    peer->GetInstanceTypeId().GetName(),
                    " cannot carry control packets: their MTU is ",
                    mtu);
    }
    ControlAgent::Of(peer->GetNode())->Listen(peer);
    PacketSocketAddress address;
    address.SetSingleDevice(own->GetIfIndex());
    address.SetPhysicalAddress(peer->GetAddress());
    address.SetProtocol(ControlAgent::GetProtocol(*own));
    AddRoute(*peer->GetNode(), ControlAgent::Of(node)->Listen(own), address, mtu);
}

void
PacketTransport::Connect(Ptr<Node> peer, const Address& address)
{
    const bool ipv6 = Ipv6Address::IsMatchingType(address);
    if (!peer || !(ipv6 || Ipv4Address::IsMatchingType(address)))
    {
        throw Error(
            "control over UDP needs the peer's node, and an Ipv4Address or Ipv6Address of it");
    }
    const Ptr<Socket> socket = ControlAgent::Of(GetNode())->ListenToUdp(ipv6);
    const Ptr<ControlAgent> agent = ControlAgent::Of(peer);
    agent->ListenToUdp(ipv6);
    AddRoute(*peer,
             socket,
             ipv6 ? Address(Inet6SocketAddress(Ipv6Address::ConvertFrom(address), agent->GetPort()))
                  : Address(InetSocketAddress(Ipv4Address::ConvertFrom(address), agent->GetPort())),
             UINT32_MAX);
}

void
PacketTransport::AddRoute(const Node& peer,
                          Ptr<Socket> socket,
                          const Address& address,
                          uint32_t mtu)
{
    const Ptr<ControlAgent> agent = ControlAgent::Of(GetNode());
    agent->SetListener([this](const ControlHeader& acknowledgement) {
        const auto found = m_routes.find(acknowledgement.sender);
        if (found == m_routes.end() || !found->second->sender)
        {
            throw Error("node ",
                        acknowledgement.sender,
                        " answered a control packet for another node: check the addresses");
        }
        found->second->sender->Acknowledge(acknowledgement);
    });
    std::shared_ptr<Route>& route = m_routes[peer.GetId()];
    if (!route)
    {
        route = std::make_shared<Route>(Route{peer.GetId(), nullptr, mtu});
    }
    else if (route->sender)
    {
        throw Error("the control link to node ",
                    peer.GetId(),
                    " is in use, and cannot be replaced");
    }
    route->mtu = mtu;
    route->transmit = [=](Ptr<Packet> packet) { agent->Transmit(socket, address, packet); };
}

void
PacketTransport::Reach(Ptr<Node> peer)
{
    throw Error(
        "the PacketTransport of node ",
        GetNode()->GetId(),
        " is not connected to node ",
        peer->GetId(),
        ": connect them with a ControlNetworkHelper, or use a WiredTransport (--control=packets)");
}

PacketTransport::Route&
PacketTransport::GetRoute(const Object& part)
{
    const Ptr<Node> node = part.GetObject<Node>();
    if (!node)
    {
        throw Error("packets cannot reach a ",
                    part.GetInstanceTypeId().GetName(),
                    " that is on no node");
    }
    if (m_routes.count(node->GetId()) == 0)
    {
        Reach(node);
    }
    return *m_routes.at(node->GetId());
}

void
PacketTransport::Send(Route& route,
                      ControlHeader::Kind kind,
                      std::vector<uint8_t> bytes,
                      Time deadline,
                      uint64_t table)
{
    if (!route.sender)
    {
        route.sender = std::make_unique<detail::MessageSender>(
            detail::MessageSender::Settings{GetNode()->GetId(),
                                            std::min(m_packetSize, route.mtu),
                                            m_window,
                                            m_retries,
                                            m_minTimeout,
                                            2 * m_delay},
            route.transmit);
    }
    route.sender->Send(kind, std::move(bytes), deadline, [this, &route, kind, table] {
        route.encoder.Forget(table);
        m_gaveUp(route.node, kind);
    });
}

Time
PacketTransport::GetDelay() const
{
    return m_delay;
}

uint64_t
PacketTransport::Carry(Ptr<Surface> surface, const Order& order)
{
    Route& route = GetRoute(*surface);
    detail::OrderEncoder::Coded coded = route.encoder.Encode(order, m_compact);
    for (auto& [number, table] : coded.tables)
    {
        Send(route, ControlHeader::TABLE, std::move(table), GetLongDeadline(m_delay), number);
    }
    if (const auto* burst = std::get_if<BurstOrder>(&order))
    {
        Send(route, ControlHeader::BURST_ORDER, std::move(coded.order), burst->start);
    }
    else
    {
        Send(route,
             ControlHeader::STANDING_ORDER,
             ControlAgent::Encode(Simulator::Now() + m_delay, coded.order),
             GetLongDeadline(m_delay));
    }
    return CountValueBits(*surface, CountSettings(*surface, order), m_bitsPerValue);
}

void
PacketTransport::Invite(uint32_t node,
                        const Grant& grant,
                        const std::function<void(const Grant&)>& accept)
{
    if (const auto found = m_routes.find(node); found != m_routes.end())
    {
        Send(*found->second, ControlHeader::GRANT, ControlAgent::Encode(grant), grant.start);
    }
    else
    {
        accept(grant);
    }
}

uint64_t
PacketTransport::Tell(Ptr<Transport> peer, Report report)
{
    const uint64_t bits = 8 * report.size();
    Send(GetRoute(*peer), ControlHeader::REPORT, std::move(report), GetLongDeadline(m_delay));
    return bits;
}

int64_t
PacketTransport::AssignStreams(int64_t /*stream*/)
{
    return 1;
}

} // namespace ns3::bdris
