// SPDX-License-Identifier: GPL-2.0-or-later

// Control packets over ns-3's own devices and protocols.

#include "bd-ris-test-files.h"
#include "bd-ris-test-scene.h"

#include "ns3/bd-ris-control-network-helper.h"
#include "ns3/boolean.h"
#include "ns3/csma-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/pcap-file.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

using namespace ns3;
using namespace ns3::bdris;
using test::Scene;

namespace
{

test::Suite g_suite("bd-ris-packet");

const test::Attributes PACKETS{{"Controller::Transport", "ns3::bdris::PacketTransport"}};

/// \return \p attributes, and then \p more
test::Attributes
With(test::Attributes attributes, const test::Attributes& more)
{
    attributes.insert(attributes.end(), more.begin(), more.end());
    return attributes;
}

Ptr<Node>
StationOf(const Scene& scene)
{
    return scene.helper.GetController()->GetObject<Node>();
}

NodeContainer
SurfacesOf(const Scene& scene)
{
    NodeContainer nodes;
    for (const Ptr<Surface>& surface : scene.helper.GetBaseStationPhy()->GetSurfaces())
    {
        nodes.Add(surface->GetObject<Node>());
    }
    return nodes;
}

PointToPointHelper
MakeLink(const char* rate, const char* delay)
{
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue(rate));
    link.SetChannelAttribute("Delay", StringValue(delay));
    return link;
}

/// Gives \p station a \p link to each of \p peers, with packet sockets.
void
ConnectDevices(PointToPointHelper& link, const Ptr<Node>& station, const NodeContainer& peers)
{
    // [devices-start]
    for (uint32_t i = 0; i < peers.GetN(); ++i)
    {
        ControlNetworkHelper::Install(link.Install(station, peers.Get(i)));
    }
    // [devices-end]
}

/// The same with UDP. \return the addresses of the last link
Ipv4InterfaceContainer
ConnectUdp(PointToPointHelper& link, const Ptr<Node>& station, const NodeContainer& peers)
{
    Ipv4InterfaceContainer ends;
    // [udp-start]
    InternetStackHelper().Install(NodeContainer(NodeContainer(station), peers));
    Ipv4AddressHelper addresses("10.1.0.0", "255.255.255.252");
    for (uint32_t i = 0; i < peers.GetN(); ++i)
    {
        ends = addresses.Assign(link.Install(station, peers.Get(i)));
        addresses.NewNetwork();
        ControlNetworkHelper::InstallUdp(
            {{station, ends.GetAddress(0)}, {peers.Get(i), ends.GetAddress(1)}});
    }
    // [udp-end]
    return ends;
}

/// What a run gave: its records, and when its surfaces changed what they hold.
struct Outcome
{
    void Note(const ScatteringMatrix& /*phi*/)
    {
        changes.push_back(Simulator::Now());
    }

    std::vector<BurstRecord> records;
    std::vector<Time> changes;
};

/// \return the outcome of a walk under \p attributes, after \p connect has been given the station,
///         and the surfaces with the target
Outcome
Walk(const test::Attributes& attributes,
     const std::function<void(const Ptr<Node>&, const NodeContainer&)>& connect = {})
{
    Scene scene(attributes);
    const Ptr<Node> target = scene.Walk({{0.1, 2, 4, 0}, {0.6, 2.5, 4.4, 0}});
    scene.helper.GetController()->Serve(0);
    if (connect)
    {
        connect(StationOf(scene), NodeContainer(SurfacesOf(scene), NodeContainer(target)));
    }
    Outcome outcome;
    for (const Ptr<Surface>& surface : scene.helper.GetBaseStationPhy()->GetSurfaces())
    {
        surface->TraceConnectWithoutContext("Configured", MakeCallback(&Outcome::Note, &outcome));
    }
    Simulator::Stop(Seconds(0.7));
    scene.Run();
    outcome.records = scene.records;
    return outcome;
}

/// \return the largest distance between the fixes of \p a and \p b, in m; 1 if anything else
/// differs
double
Difference(const Outcome& a, const Outcome& b)
{
    double most = a.records.size() == b.records.size() && a.changes == b.changes ? 0 : 1;
    for (std::size_t i = 0; most < 1 && i < a.records.size(); ++i)
    {
        const BurstRecord& x = a.records[i];
        const BurstRecord& y = b.records[i];
        const bool alike = x.time == y.time && x.controlBits == y.controlBits &&
                           std::isfinite(x.error) == std::isfinite(y.error);
        most = alike
                   ? std::fmax(most,
                               std::hypot(x.x.estimate - y.x.estimate, x.y.estimate - y.y.estimate))
                   : 1;
    }
    return most;
}

BD_RIS_TEST(OverAnUnloadedLinkResultsEqualThoseOfTheIdealLinkAtTheSameDelay)
{
    const Outcome ideal = Walk({{"ControlLink::Delay", "5ms"}});
    BD_RIS_EXPECT(ideal.records.size() > 15 && ideal.records.back().error < 0.2 &&
                      ideal.changes.size() > 15,
                  "");
    BD_RIS_EXPECT(Difference(ideal, Walk({{"ControlLink::Delay", "6ms"}})) > 0, "the delay tells");

    PointToPointHelper link = MakeLink("100Mbps", "2ms");
    const auto devices = [&](const Ptr<Node>& station, const NodeContainer& peers) {
        ConnectDevices(link, station, peers);
    };
    const auto udp = [&](const Ptr<Node>& station, const NodeContainer& peers) {
        ConnectUdp(link, station, peers);
    };
    BD_RIS_EXPECT_NEAR(Difference(ideal, Walk(PACKETS, devices)), 0, 0, "packet sockets");
    BD_RIS_EXPECT_NEAR(Difference(ideal, Walk(PACKETS, udp)), 0, 0, "UDP");
}

BD_RIS_TEST(OrdersWithEveryValueAreCutToTheMtuOfASharedMedium)
{
    const test::Attributes groups{{"Surface::GroupSize", "2"},
                                  {"Controller::Pilots", "64"},
                                  {"TargetPhy::TxPower", "30"}};
    const auto bus = [](const Ptr<Node>& station, const NodeContainer& peers) {
        CsmaHelper csma;
        csma.SetChannelAttribute("DataRate", StringValue("1Gbps"));
        csma.SetDeviceAttribute("Mtu", UintegerValue(600));
        ControlNetworkHelper::Install(csma.Install(NodeContainer(NodeContainer(station), peers)));
    };
    const Outcome ideal = Walk(With(groups, {{"ControlLink::Delay", "20ms"}}));
    BD_RIS_EXPECT(ideal.records.back().error < 0.2, ideal.records.back().error);
    const Outcome packets =
        Walk(With(With(groups, PACKETS),
                  {{"PacketTransport::Delay", "20ms"}, {"PacketTransport::Compact", "false"}}),
             bus);
    BD_RIS_EXPECT_NEAR(Difference(ideal, packets), 0, 1e-9, "");
}

BD_RIS_TEST(ControlGoesOverIpv6Too)
{
    const auto udp = [](const Ptr<Node>& station, const NodeContainer& peers) {
        Config::SetDefault("ns3::Icmpv6L4Protocol::DAD", BooleanValue(false));
        InternetStackHelper().Install(NodeContainer(NodeContainer(station), peers));
        Ipv6AddressHelper addresses(Ipv6Address("2001:db8::"), Ipv6Prefix(64));
        for (uint32_t i = 0; i < peers.GetN(); ++i)
        {
            const auto ends =
                addresses.Assign(MakeLink("1Gbps", "1ms").Install(station, peers.Get(i)));
            addresses.NewNetwork();
            station->GetObject<PacketTransport>()->Connect(peers.Get(i), ends.GetAddress(1, 1));
        }
    };
    BD_RIS_EXPECT_NEAR(Difference(Walk({{"ControlLink::Delay", "5ms"}}), Walk(PACKETS, udp)),
                       0,
                       0,
                       "");
}

void
Count(int* count, Time /*lateness*/)
{
    // The first order to track is late too, behind a channel that takes 7 ms to send.
    *count += Simulator::Now() > Seconds(0.3) ? 1 : 0;
}

void
CountDrop(int* count, Ptr<const Packet> packet)
{
    *count += packet->GetSize() < 200 ? 1 : 0;
}

BD_RIS_TEST(ACongestedLinkLosesFixesUntilItsQueueHasDrained)
{
    Scene scene(PACKETS);
    scene.Walk({{0, 2, 4, 0}, {3, 5, 5, 0}});
    PointToPointHelper link = MakeLink("10Mbps", "1ms");
    link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("50p"));
    const NodeContainer surfaces = SurfacesOf(scene);
    const Ipv4InterfaceContainer last = ConnectUdp(link, StationOf(scene), surfaces);
    const Ptr<NetDevice> bottleneck = last.Get(0).first->GetNetDevice(last.Get(0).second);
    TrafficControlHelper().Uninstall(bottleneck);

    // For a second, the link to the second surface is offered 1.5 times its rate. Its queue then
    // fills within 0.1 s, and holds 41 ms of packets.
    const InetSocketAddress sink(last.GetAddress(1), 9);
    PacketSinkHelper("ns3::UdpSocketFactory", sink).Install(surfaces.Get(1));
    OnOffHelper load("ns3::UdpSocketFactory", sink);
    load.SetConstantRate(DataRate("15Mbps"), 1000);
    ApplicationContainer source = load.Install(StationOf(scene));
    source.Start(Seconds(1));
    source.Stop(Seconds(2));
    std::array<int, 2> late{};
    for (uint32_t i = 0; i < 2; ++i)
    {
        ControlAgent::Of(surfaces.Get(i))
            ->TraceConnectWithoutContext("Late", MakeBoundCallback(&Count, &late.at(i)));
    }
    int dropped = 0;
    // ns-3.35 lacks this trace source, and drops those packets unseen.
    const bool traced =
        StationOf(scene)->GetObject<TrafficControlLayer>()->TraceConnectWithoutContext(
            "TcDrop",
            MakeBoundCallback(&CountDrop, &dropped));
    bottleneck->TraceConnectWithoutContext("MacTxDrop", MakeBoundCallback(&CountDrop, &dropped));
    Simulator::Stop(Seconds(3.1));
    scene.Run();

    BD_RIS_EXPECT_NEAR(scene.Between(0.3, 1).GetFixShare(), 1, 0, "before");
    const Summary during = scene.Between(1.05, 2);
    BD_RIS_EXPECT_NEAR(during.GetFixShare(), 0, 0, "during");
    BD_RIS_EXPECT(during.GetDiagnosis().GetCount(MissCause::ORDER_LOST) == during.GetBursts(), "");
    BD_RIS_EXPECT(late[0] == 0 && late[1] > 10 && (dropped > 0 || !traced),
                  late[0] << " and " << late[1] << " late, " << dropped << " dropped");
    BD_RIS_EXPECT(static_cast<uint64_t>(late[1]) < during.GetBursts(), "the rest were dropped");
    const Summary after = scene.Between(2.2, 3);
    BD_RIS_EXPECT_NEAR(after.GetFixShare(), 1, 0, "after");
    BD_RIS_EXPECT_WITHIN(after.GetErrorOverBound(), 0.6, 1.4, "");
}

BD_RIS_TEST(ATargetIsSilentWhileItsGrantsComeLate)
{
    Scene scene(PACKETS);
    const Ptr<Node> target = scene.Walk({{0, 2, 4, 0}, {1.5, 3, 5, 0}});
    PointToPointHelper link = MakeLink("1Gbps", "1ms");
    ConnectDevices(link, StationOf(scene), NodeContainer(SurfacesOf(scene), NodeContainer(target)));
    const Ptr<NetDevice> own = StationOf(scene)->GetDevice(StationOf(scene)->GetNDevices() - 1);
    const auto setDelay =
        +[](Ptr<Channel> channel, Time delay) { channel->SetAttribute("Delay", TimeValue(delay)); };
    Simulator::Schedule(Seconds(0.49), setDelay, own->GetChannel(), MilliSeconds(8));
    Simulator::Schedule(Seconds(0.99), setDelay, own->GetChannel(), MilliSeconds(1));
    scene.Run();
    BD_RIS_EXPECT_NEAR(scene.Between(0.2, 0.5).GetFixShare(), 1, 0, "before");
    const Summary during = scene.Between(0.5, 1);
    BD_RIS_EXPECT(during.GetBursts() == 20 &&
                      during.GetDiagnosis().GetCount(MissCause::SILENT) == 20,
                  during.GetBursts());
    BD_RIS_EXPECT_NEAR(scene.Between(1.15, 1.5).GetFixShare(), 1, 0, "after");
}

BD_RIS_TEST(OrdersAndAcknowledgementsShowInAPcap)
{
    const test::ScratchFolder folder;
    const std::string path = folder.Path("control.pcap");
    std::size_t bursts = 0;
    uint32_t station = 0;
    {
        Scene scene(PACKETS, {{0, 20, 0}});
        scene.Stand({6, 4, 0}, 10);
        PointToPointHelper link = MakeLink("1Gbps", "0.1ms");
        const NetDeviceContainer devices = link.Install(StationOf(scene), SurfacesOf(scene).Get(0));
        ControlNetworkHelper::Install(devices);
        link.EnablePcap(path, devices.Get(0), false, true);
        bursts = scene.Run().GetBursts();
        station = StationOf(scene)->GetId();
    }
    Simulator::Destroy();

    PcapFile file;
    file.Open(path, std::ios::in);
    std::map<int, std::size_t> kinds;
    std::array<uint8_t, 2000> data{};
    for (std::array<uint32_t, 5> n{};
         file.Read(data.data(), data.size(), n[0], n[1], n[2], n[3], n[4]), !file.Fail();)
    {
        // Two bytes of PPP come first.
        ++kinds[data[2]];
        BD_RIS_EXPECT((data[7] == station) == (data[2] != 0xB5), "the sender's id");
    }
    // u₁ᴴG has 1 kB, and G has 8.2 kB, which are six packets.
    BD_RIS_EXPECT(bursts == 10 && kinds[0xB0] == 10 && kinds[0xB2] == 7 && kinds[0xB5] == 17 &&
                      kinds.size() == 3,
                  kinds[0xB0] << " orders, " << kinds[0xB2] << " tables, " << kinds[0xB5]
                              << " acknowledgements");
}

BD_RIS_TEST(ANetworkThatCannotWorkIsRefusedByName)
{
    PointToPointHelper link;
    {
        const Scene ideal;
        BD_RIS_EXPECT_REFUSAL(ConnectDevices(link, StationOf(ideal), SurfacesOf(ideal)),
                              "sends no packets");
    }
    [[maybe_unused]] const test::ThrowingEvents throwing;
    {
        Scene scene(PACKETS);
        const NodeContainer surfaces = SurfacesOf(scene);
        const auto transport = StationOf(scene)->GetObject<PacketTransport>();
        BD_RIS_EXPECT_REFUSAL(ControlNetworkHelper::Install(link.Install(surfaces)),
                              "none of these nodes");
        BD_RIS_EXPECT_REFUSAL(transport->Connect(surfaces.Get(0), Ipv4Address("10.1.0.2")),
                              "needs an internet stack");
        BD_RIS_EXPECT_REFUSAL(transport->Connect(surfaces.Get(0), Mac48Address::Allocate()),
                              "Ipv4Address");
        BD_RIS_EXPECT_REFUSAL(
            transport->Connect(StationOf(scene)->GetDevice(0), surfaces.Get(0)->GetDevice(0)),
            "cannot carry");
        scene.Stand({6, 4, 0}, 1);
        BD_RIS_EXPECT_REFUSAL(scene.Run(), "is not connected to node");
    }
    Scene scene(PACKETS);
    ConnectDevices(link, StationOf(scene), SurfacesOf(scene));
    InternetStackHelper().Install(StationOf(scene));
    BD_RIS_EXPECT_REFUSAL(scene.Run(), "connect it over UDP");
}

} // namespace
