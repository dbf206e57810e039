// SPDX-License-Identifier: GPL-2.0-or-later

// UDP over stock Wi-Fi to a user who walks behind a building. The surfaces locate the user in
// bursts, and one of them carries the data in between: longer bursts locate better and leave less
// time for data. Wi-Fi and the pilots share one channel, which is reserved for each burst.

#include "ns3/arp-cache.h"
#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-localization-helper.h"
#include "ns3/bd-ris-program-io.h"
#include "ns3/bd-ris-tools.h"
#include "ns3/bd-ris-wifi.h"
#include "ns3/building.h"
#include "ns3/config.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <iomanip>
#include <iostream>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

constexpr double TRAFFIC_START = 0.25; ///< In s; the user is found by then.

/// What one run gives.
struct Outcome
{
    double throughput; ///< In Mbit/s.
    double share;      ///< Of the time, spent on pilots.
    Summary accuracy;
};

/// \return a channel on which signals meet the buildings and the surfaces of \p helper
Ptr<SpectrumChannel>
MakeChannel(const LocalizationHelper& helper)
{
    auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(helper.GetLossModel());
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return channel;
}

/// \return Wi-Fi devices for \p nodes on \p channel, with random streams from \p stream on
NetDeviceContainer
InstallWifi(const NodeContainer& nodes, const Ptr<SpectrumChannel>& channel, int64_t stream)
{
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(channel);
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::IdealWifiManager");
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    const NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    wifi.AssignStreams(devices, stream);
    return devices;
}

/// Sends UDP from the first of \p nodes to the second, over their \p devices. \return the sink
Ptr<PacketSink>
InstallTraffic(const NodeContainer& nodes, const NetDeviceContainer& devices)
{
    InternetStackHelper().Install(nodes);
    const Address user = InetSocketAddress(Ipv4Address("10.1.1.2"), 9);
    Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices);
    // An ARP request lost in a burst would silence the link for a second.
    ArpCache::Entry* entry =
        nodes.Get(0)->GetObject<Ipv4L3Protocol>()->GetInterface(1)->GetArpCache()->Add(
            Ipv4Address("10.1.1.2"));
    entry->SetMacAddress(devices.Get(1)->GetAddress());
    entry->MarkPermanent();

    OnOffHelper source("ns3::UdpSocketFactory", user);
    source.SetConstantRate(DataRate("32Mbps"), 1472);
    source.Install(nodes.Get(0)).Start(Seconds(TRAFFIC_START));
    return DynamicCast<PacketSink>(
        PacketSinkHelper("ns3::UdpSocketFactory", user).Install(nodes.Get(1)).Get(0));
}

/// Runs \p surfaces ("none", "diagonal", "connected" or "genie") with \p pilots for \p duration s.
/// \p sharing is the flag of that name.
Outcome
Simulate(const std::string& surfaces, uint32_t pilots, double duration, const std::string& sharing)
{
    CreateObject<Building>()->SetBoundaries(Box(5, 12, -6, 4, 0, 10));
    auto walk = CreateObject<ConstantVelocityMobilityModel>();
    walk->SetPosition(Vector(16, -3, 1.5));
    walk->SetVelocity(Vector(0, 1.4, 0));
    auto user = CreateObject<Node>();
    user->AggregateObject(walk);

    // The access point has a node of its own, since ns-3 hides a node's signals from that node.
    auto mast = CreateObject<ConstantPositionMobilityModel>();
    mast->SetPosition(Vector(0, 0, 3.1));
    auto accessPoint = CreateObject<Node>();
    accessPoint->AggregateObject(mast);

    LocalizationHelper helper;
    helper.GetLossModel()->SetAntenna(mast, nullptr);
    helper.GetLossModel()->SetAntenna(walk, nullptr);
    const Ptr<SpectrumChannel> channel = MakeChannel(helper);
    helper.SetChannel(channel);
    helper.InstallBaseStation(Vector(0, 0, 3));
    const Ptr<Controller> controller = helper.GetController();
    if (surfaces != "none")
    {
        if (surfaces == "diagonal")
        {
            helper.SetSurfaceAttribute("GroupSize", UintegerValue(1));
        }
        if (surfaces == "genie")
        {
            helper.EnableGenie();
        }
        helper.InstallSurface(Vector(9, 12, 3));
        helper.InstallSurface(Vector(17, 15, 3));
        controller->SetAttribute("Pilots", UintegerValue(pilots));
        controller->Serve(helper.InstallTarget(user));
    }
    const NodeContainer nodes(accessPoint, user);
    const NetDeviceContainer devices =
        InstallWifi(nodes,
                    sharing == "separate" ? MakeChannel(helper) : channel,
                    helper.AssignStreams(0));
#ifdef BD_RIS_HAS_WIFI_PROTECTION
    if (sharing == "protected")
    {
        ProtectFromWifi(controller, devices.Get(0), devices);
    }
#endif
    const Ptr<PacketSink> sink = InstallTraffic(nodes, devices);

    Simulator::Stop(Seconds(TRAFFIC_START + duration));
    Simulator::Run();
    const Summary& accuracy = helper.GetSummary();
    Outcome outcome{8e-6 * static_cast<double>(sink->GetTotalRx()) / duration,
                    accuracy.GetAirtime() / (TRAFFIC_START + duration),
                    accuracy};
    Simulator::Destroy();
    return outcome;
}

int
Main(int argc, char** argv)
{
    // As defaults, so that the command line can change any of them. 5.18 GHz is 802.11a's channel.
    for (const auto& [name, value] : NamedValues{{"Medium::Frequency", "5.18e9"},
                                                 {"Medium::Blockage", "true"},
                                                 {"BaseStationPhy::Interference", "true"},
                                                 {"Surface::Columns", "16"},
                                                 {"Surface::Rows", "16"},
                                                 {"Controller::TargetHeight", "1.5"},
                                                 {"TargetPhy::TxPower", "-10"}})
    {
        Config::SetDefault("ns3::bdris::" + name, StringValue(value));
    }
    uint32_t pilots = 0;
    double duration = 2;
    std::string output = "bd-ris-isac";
    bool plot = true;
    std::string sharing = "protected";
    Flags flags(__FILE__,
                "Compares Wi-Fi throughput with localization error when both use the surfaces.");
    flags.Add("pilots",
              "The number of pilots in a burst; 0 tries 128 to 4096",
              pilots,
              0,
              MAX_PILOTS);
    flags.Add("duration", "How long the traffic lasts in each run, in s", duration, 0.01, 6);
    flags.Add("output", "The name of the result files, to which .csv and .png are added", output);
    flags.Add("plot", "Whether to draw the picture", plot);
    flags.Add("sharing",
              "How Wi-Fi meets the pilots: on their channel, with the bursts protected or not, or "
              "on a separate one",
              sharing,
              {"protected", "unprotected", "separate"});
    flags.Parse(argc, argv);
#ifndef BD_RIS_HAS_WIFI_PROTECTION
    if (sharing == "protected")
    {
        std::clog << "note: protected bursts need ns-3.37, so Wi-Fi gets a separate channel\n";
        sharing = "separate";
    }
#endif

    std::ostringstream csv;
    csv << "surfaces,pilots,sensing_share,throughput_mbps,fix_share,rmse_m,peb_m\n";
    std::cout << "surfaces    pilots  sensing %   Mbit/s    fix %  RMSE cm\n"
              << std::fixed << std::setprecision(2);
    const auto run = [&](const char* surfaces, uint32_t count) {
        const auto [throughput, share, accuracy] = Simulate(surfaces, count, duration, sharing);
        csv << surfaces << ',' << count << ',' << share << ',' << throughput << ','
            << accuracy.GetFixShare() << ',' << accuracy.GetPositionRmse() << ','
            << accuracy.GetPositionBound() << '\n';
        std::cout << std::left << std::setw(12) << surfaces << std::right << std::setw(6) << count
                  << std::setw(11) << 100 * share << std::setw(9) << throughput;
        if (count > 0)
        {
            std::cout << std::setw(9) << 100 * accuracy.GetFixShare() << std::setw(9)
                      << 100 * accuracy.GetPositionRmse();
        }
        std::cout << std::endl;
    };
    run("none", 0);
    for (const uint32_t count :
         pilots > 0 ? std::vector{pilots} : std::vector<uint32_t>{128, 256, 512, 1024, 2048, 4096})
    {
        for (const char* surfaces : {"connected", "diagonal", "genie"})
        {
            run(surfaces, count);
        }
    }
    WriteFile(output + ".csv", csv.str());
    if (plot)
    {
        RunTool("plot-example", {"isac", "--", output + ".csv", output + ".png"});
    }
    return 0;
}

} // namespace

int
main(int argc, char** argv)
{
    return GuardedMain(argc, argv, Main);
}
