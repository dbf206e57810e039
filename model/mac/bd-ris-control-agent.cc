// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-control-agent.h"

#include "../base/detail/bd-ris-schedule-call.h"
#include "../surface/detail/bd-ris-order-codec.h"
#include "detail/bd-ris-messages.h"

#include "ns3/bd-ris-surface-energy-model.h"
#include "ns3/bd-ris-target-phy.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket.h"
#include "ns3/socket-factory.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(ControlAgent);

namespace
{

constexpr uint16_t EXPERIMENTAL_ETHER_TYPE = 0x88B5;
constexpr uint16_t IPV4_ETHER_TYPE = 0x0800;

/// The most orders of one station that wait for a table.
constexpr std::size_t MOST_WAITING = 64;

/// \return whether \p node has an object of the type \p name, whose module may not be linked
bool
Has(const Node& node, const char* name)
{
    TypeId type;
    return TypeId::LookupByNameFailSafe(name, &type) && node.GetObject<Object>(type);
}

} // namespace

/// \cond
struct ControlAgent::Station
{
    detail::OrderDecoder decoder;            ///< Reads its orders.
    detail::MessageAssembler assembler = {}; ///< Joins its fragments.
    std::deque<detail::Bytes> waiting = {};  ///< Its burst orders that have not been read.
    std::optional<uint32_t> standing = {};   ///< The message of its standing order in force.
};

/// \endcond

TypeId
ControlAgent::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::ControlAgent")
            .SetParent<Object>()
            .SetGroupName("BdRis")
            .AddConstructor<ControlAgent>()
            .AddAttribute("Port",
                          "The UDP port on which a node takes control packets.",
                          UintegerValue(4747),
                          MakeUintegerAccessor(&ControlAgent::m_port),
                          MakeUintegerChecker<uint16_t>(1))
            .AddTraceSource("Tx",
                            "The node hands a control packet to its socket.",
                            MakeTraceSourceAccessor(&ControlAgent::m_tx),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Rx",
                            "A control packet arrives at the node.",
                            MakeTraceSourceAccessor(&ControlAgent::m_rx),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Late",
                            "An order or a grant is complete only after its burst has begun.",
                            MakeTraceSourceAccessor(&ControlAgent::m_late),
                            "ns3::bdris::ControlAgent::LateCallback");
    return tid;
}

Ptr<ControlAgent>
ControlAgent::Of(Ptr<Node> node)
{
    if (!node->GetObject<ControlAgent>())
    {
        node->AggregateObject(CreateObject<ControlAgent>());
    }
    return node->GetObject<ControlAgent>();
}

void
ControlAgent::DoDispose()
{
    m_packetSockets.clear();
    m_udpSockets.clear();
    m_stations.clear();
    m_listener = nullptr;
    m_tx = {};
    m_rx = {};
    m_late = {};
    Object::DoDispose();
}

uint16_t
ControlAgent::GetPort() const
{
    return m_port;
}

uint16_t
ControlAgent::GetProtocol(const NetDevice& device)
{
    // That device aborts on any number but those of IP.
    return device.GetInstanceTypeId().GetName() == "ns3::PointToPointNetDevice"
               ? IPV4_ETHER_TYPE
               : EXPERIMENTAL_ETHER_TYPE;
}

Ptr<Socket>
ControlAgent::Listen(Ptr<NetDevice> device)
{
    Ptr<Socket>& socket = m_packetSockets[device->GetIfIndex()];
    if (socket)
    {
        return socket;
    }
    const Ptr<Node> node = device->GetNode();
    if (GetProtocol(*device) == IPV4_ETHER_TYPE)
    {
        // A stack may be installed until the run begins.
        detail::ScheduleCall(Time(), [node] {
            if (Has(*node, "ns3::Ipv4"))
            {
                throw Error("node ",
                            node->GetId(),
                            " has an internet stack, which would take the control packets on a "
                            "PointToPointNetDevice for its own: connect it over UDP");
            }
        });
    }
    const auto packetSocket = CreateObject<PacketSocket>();
    packetSocket->SetNode(node);
    PacketSocketAddress address;
    address.SetSingleDevice(device->GetIfIndex());
    address.SetProtocol(GetProtocol(*device));
    packetSocket->Bind(address);
    packetSocket->SetRecvCallback(MakeCallback(&ControlAgent::Receive, this));
    return socket = packetSocket;
}

Ptr<Socket>
ControlAgent::ListenToUdp(bool ipv6)
{
    if (const auto found = m_udpSockets.find(ipv6); found != m_udpSockets.end())
    {
        return found->second;
    }
    const Ptr<Node> node = GetObject<Node>();
    if (!Has(*node, "ns3::UdpSocketFactory") || !Has(*node, ipv6 ? "ns3::Ipv6" : "ns3::Ipv4"))
    {
        throw Error("node ", node->GetId(), " needs an internet stack for control over UDP");
    }
    const Ptr<Socket> socket =
        Socket::CreateSocket(node, TypeId::LookupByName("ns3::UdpSocketFactory"));
    if (socket->Bind(ipv6 ? Address(Inet6SocketAddress(Ipv6Address::GetAny(), m_port))
                          : Address(InetSocketAddress(Ipv4Address::GetAny(), m_port))) != 0)
    {
        throw Error("UDP port ",
                    m_port,
                    " of node ",
                    node->GetId(),
                    " is taken: set ns3::bdris::ControlAgent::Port to another");
    }
    socket->SetRecvCallback(MakeCallback(&ControlAgent::Receive, this));
    return m_udpSockets[ipv6] = socket;
}

void
ControlAgent::SetListener(std::function<void(const ControlHeader&)> listener)
{
    m_listener = std::move(listener);
}

void
ControlAgent::Transmit(Ptr<Socket> socket, const Address& address, Ptr<Packet> packet)
{
    m_tx(packet);
    socket->SendTo(packet, 0, address);
}

void
ControlAgent::Receive(Ptr<Socket> socket)
{
    const Ptr<Surface> surface = GetObject<Surface>();
    Address from;
    while (const Ptr<Packet> packet = socket->RecvFrom(from))
    {
        uint8_t first = 0;
        packet->CopyData(&first, 1);
        if (packet->GetSize() < ControlHeader::SIZE || !ControlHeader::Starts(first))
        {
            continue;
        }
        m_rx(packet->Copy());
        ControlHeader header;
        packet->RemoveHeader(header);
        if (header.kind == ControlHeader::ACKNOWLEDGEMENT)
        {
            if (m_listener)
            {
                m_listener(header);
            }
            continue;
        }
        if (surface && header.kind != ControlHeader::REPORT)
        {
            if (surface->GetEnergyModel()->IsDepleted())
            {
                continue;
            }
            surface->GetEnergyModel()->NoteBits(uint64_t{8} *
                                                (header.length + 2 * ControlHeader::SIZE));
        }
        ControlHeader answer = header;
        answer.kind = ControlHeader::ACKNOWLEDGEMENT;
        answer.length = 0;
        answer.sender = GetObject<Node>()->GetId();
        const auto acknowledgement = Create<Packet>();
        acknowledgement->AddHeader(answer);
        Transmit(socket, from, acknowledgement);

        std::shared_ptr<Station>& station = m_stations[header.sender];
        if (!station)
        {
            station =
                std::make_shared<Station>(Station{detail::OrderDecoder(PeekPointer(surface))});
        }
        if (std::optional<detail::Bytes> bytes = station->assembler.Add(header, *packet))
        {
            Handle(*station, header, std::move(*bytes));
        }
    }
}

std::vector<uint8_t>
ControlAgent::Encode(const Grant& grant)
{
    detail::Bytes bytes;
    detail::ByteWriter out(bytes);
    out.PutNumber(grant.burst);
    out.PutNumber(grant.target);
    out.PutTime(grant.start);
    out.PutTime(grant.duration);
    return bytes;
}

std::vector<uint8_t>
ControlAgent::Encode(Time due, const std::vector<uint8_t>& order)
{
    detail::Bytes bytes;
    detail::ByteWriter(bytes).PutTime(due);
    bytes.insert(bytes.end(), order.begin(), order.end());
    return bytes;
}

void
ControlAgent::Handle(Station& station, const ControlHeader& header, std::vector<uint8_t> bytes)
{
    const auto require = [&](auto part) {
        if (!part)
        {
            throw Error("node ",
                        GetObject<Node>()->GetId(),
                        " has no use for this packet, so the address that was given for it is "
                        "another node's: ",
                        header);
        }
        return part;
    };
    if (header.kind == ControlHeader::REPORT)
    {
        // An answer may open a socket, which a node does not survive while it hands out a packet.
        detail::ScheduleCall(Time(),
                             [transport = require(GetObject<Transport>()),
                              report = std::move(bytes)] { transport->Deliver(report); });
        return;
    }
    if (header.kind == ControlHeader::GRANT)
    {
        detail::ByteReader in(bytes);
        const Grant grant{in.GetNumber(), in.GetCount(), in.GetTime(), in.GetTime()};
        if (IsInTime(grant.start))
        {
            require(GetObject<TargetPhy>())->Accept(grant);
        }
        return;
    }
    require(GetObject<Surface>());
    if (header.kind == ControlHeader::STANDING_ORDER)
    {
        ObeyStandingOrder(station, header.message, bytes);
        return;
    }
    if (header.kind == ControlHeader::TABLE)
    {
        station.decoder.Learn(bytes);
    }
    else
    {
        station.waiting.push_back(std::move(bytes));
    }
    ObeyBurstOrders(station);
}

bool
ControlAgent::IsInTime(Time start)
{
    if (start > Simulator::Now())
    {
        return true;
    }
    m_late(Simulator::Now() - start);
    return false;
}

void
ControlAgent::ObeyBurstOrders(Station& station)
{
    for (detail::Bytes& bytes : std::exchange(station.waiting, {}))
    {
        const std::optional<Order> order = station.decoder.Decode(bytes);
        if (!order)
        {
            station.waiting.push_back(std::move(bytes));
        }
        else if (IsInTime(std::get<BurstOrder>(*order).start))
        {
            GetObject<Surface>()->Obey(*order);
        }
    }
    if (station.waiting.size() > MOST_WAITING)
    {
        station.waiting.pop_front();
    }
}

void
ControlAgent::ObeyStandingOrder(Station& station,
                                uint32_t number,
                                const std::vector<uint8_t>& bytes)
{
    detail::ByteReader in(bytes);
    const Time wait = std::max(in.GetTime() - Simulator::Now(), Time());
    detail::CallAfter(wait, [this, &station, number, order = DeserializeOrder(in.PeekRest())] {
        if (!station.standing || number > *station.standing)
        {
            station.standing = number;
            GetObject<Surface>()->Obey(order);
        }
    });
}

} // namespace ns3::bdris
