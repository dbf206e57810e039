// SPDX-License-Identifier: GPL-2.0-or-later

// Stock Wi-Fi on the pilots' own channel.

#include "bd-ris-test-scene.h"

#include "ns3/bd-ris-wifi.h"

#ifdef BD_RIS_HAS_WIFI_PROTECTION

#include "ns3/constant-position-mobility-model.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/packet-socket-client.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/packet-socket-server.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-helper.h"

using namespace ns3;
using namespace ns3::bdris;

namespace
{

test::Suite g_suite("bd-ris-wifi-sharing");

/// What keeps Wi-Fi off the bursts.
enum Means
{
    SEPARATE, ///< A channel of its own.
    NOTHING,
    CTS,
    QUIET,
    BOTH
};

/// The default scene at 5.18 GHz, with an access point beside the station, and two more radios.
struct Cell : test::Scene
{
    explicit Cell(Means means,
                  const std::string& rate = "OfdmRate24Mbps",
                  const test::Attributes& attributes = {})
        : Scene(With(attributes))
    {
        Ptr<SpectrumChannel> channel = helper.GetBaseStationPhy()->GetChannel();
        if (means == SEPARATE)
        {
            channel = CreateObject<MultiModelSpectrumChannel>();
            channel->AddPropagationLossModel(CreateObject<FriisPropagationLossModel>());
            channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
        }
        walls->SetDefaultLoss(0);
        channel->AddPropagationLossModel(walls);
        for (const Vector& position : {Vector(-10, 0, 0.1), Vector(0, -5, 0), Vector(5, -9, 0)})
        {
            nodes.Create(1);
            auto mobility = CreateObject<ConstantPositionMobilityModel>();
            mobility->SetPosition(position);
            nodes.Get(nodes.GetN() - 1)->AggregateObject(mobility);
        }
        SpectrumWifiPhyHelper phy;
        phy.SetChannel(channel);
        WifiHelper wifi;
        const bool aggregates = rate[0] == 'H';
        wifi.SetStandard(aggregates ? WIFI_STANDARD_80211n : WIFI_STANDARD_80211a);
        phy.Set("ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue(rate));
        WifiMacHelper mac;
        mac.SetType("ns3::AdhocWifiMac");
        devices = wifi.Install(phy, mac, nodes);
        wifi.AssignStreams(devices, 100);
        PacketSocketHelper().Install(nodes);
        for (uint32_t i = 0; i < devices.GetN(); ++i)
        {
            DynamicCast<WifiNetDevice>(devices.Get(i))
                ->GetPhy()
                ->GetState()
                ->TraceConnectWithoutContext("State", MakeCallback(&Cell::NoteState, this));
        }
        if (means > NOTHING)
        {
            ProtectFromWifi(helper.GetController(),
                            means == QUIET ? nullptr : devices.Get(0),
                            means == CTS ? NetDeviceContainer() : devices)
                ->TraceConnectWithoutContext("Missed", MakeCallback(&Cell::NoteMiss, this));
        }
    }

    static test::Attributes With(test::Attributes attributes)
    {
        attributes.insert(attributes.begin(),
                          {{"Medium::Frequency", "5.18e9"},
                           {"BaseStationPhy::Interference", "true"},
                           {"TargetPhy::TxPower", "0"}});
        return attributes;
    }

    /// Offers radio \p from more data for radio \p to than it can send.
    void Saturate(uint32_t from, uint32_t to, Time interval = MicroSeconds(400))
    {
        PacketSocketAddress address;
        address.SetSingleDevice(devices.Get(from)->GetIfIndex());
        address.SetPhysicalAddress(devices.Get(to)->GetAddress());
        address.SetProtocol(1 + from);
        auto client = CreateObject<PacketSocketClient>();
        client->SetRemote(address);
        client->SetAttribute("MaxPackets", UintegerValue(0));
        client->SetAttribute("PacketSize", UintegerValue(1500));
        client->SetAttribute("Interval", TimeValue(interval));
        nodes.Get(from)->AddApplication(client);
        auto server = CreateObject<PacketSocketServer>();
        server->SetLocal(address);
        server->TraceConnectWithoutContext("Rx", MakeCallback(&Cell::NotePacket, this));
        nodes.Get(to)->AddApplication(server);
    }

    /// Runs with \p targets for so many \p periods. \return how many bursts a frame has overlapped
    int CountHits(int periods, int targets = 1)
    {
        for (int t = 0; t < targets; ++t)
        {
            Stand({3.0 + 6 * t, 5, 0}, periods + 1)
                ->GetObject<TargetPhy>()
                ->TraceConnectWithoutContext("TxBegin", MakeCallback(&Cell::NoteBurst, this));
        }
        Simulator::Stop(MilliSeconds(25 * periods));
        Run();
        return static_cast<int>(std::count_if(bursts.begin(), bursts.end(), [&](const Span& burst) {
            return std::any_of(frames.begin(), frames.end(), [&](const Span& frame) {
                return frame.first < burst.second && burst.first < frame.second;
            });
        }));
    }

    void NoteState(Time start, Time duration, WifiPhyState state)
    {
        if (state == WifiPhyState::TX)
        {
            frames.emplace_back(start, start + duration);
        }
    }

    void NoteBurst(const PilotSignalParameters& pilots)
    {
        bursts.emplace_back(Simulator::Now(), Simulator::Now() + pilots.duration);
    }

    void NotePacket(Ptr<const Packet> /*packet*/, const Address& /*from*/)
    {
        ++packets;
    }

    void NoteMiss(Time /*start*/)
    {
        ++misses;
    }

    using Span = std::pair<Time, Time>;
    Ptr<MatrixPropagationLossModel> walls = CreateObject<MatrixPropagationLossModel>();
    NodeContainer nodes;
    NetDeviceContainer devices;
    std::vector<Span> frames;
    std::vector<Span> bursts;
    double packets = 0;
    int misses = 0;
};

BD_RIS_TEST(EitherMeansKeepsTheFixesAndMostOfTheThroughput)
{
    double separate = 0;
    for (const Means means : {SEPARATE, NOTHING, CTS, QUIET})
    {
        Cell cell(means);
        cell.Saturate(0, 1);
        cell.Saturate(2, 0);
        const int hits = cell.CountHits(10);
        const double fixes = cell.Between(0.05, 1).GetFixShare();
        if (means == SEPARATE)
        {
            separate = cell.packets;
            // By the standard's timing, a frame with its backoff and acknowledgement takes 0.68 ms.
            BD_RIS_EXPECT_NEAR(separate, 250 / 0.68, 40, "");
        }
        else if (means == NOTHING)
        {
            BD_RIS_EXPECT(hits >= 8 && fixes < 0.5, hits << " hits, fixes " << fixes);
        }
        else
        {
            BD_RIS_EXPECT(hits == 0 && cell.misses == 0 && fixes == 1,
                          means << ": " << hits << " hits, fixes " << fixes);
            BD_RIS_EXPECT_WITHIN(cell.packets / separate, 0.85, 0.98, means);
        }
    }
}

BD_RIS_TEST(OnlyQuietIntervalsSilenceAHiddenRadio)
{
    for (const Means means : {CTS, BOTH})
    {
        Cell cell(means, "OfdmRate6Mbps");
        cell.walls->SetLoss(cell.nodes.Get(0)->GetObject<MobilityModel>(),
                            cell.nodes.Get(2)->GetObject<MobilityModel>(),
                            100);
        cell.Saturate(2, 1, MilliSeconds(2));
        const int hits = cell.CountHits(6);
        BD_RIS_EXPECT(means == CTS ? hits >= 4 : hits == 0, means << ": " << hits);
        BD_RIS_EXPECT(cell.packets > 40, cell.packets);
    }
}

BD_RIS_TEST(LongAggregatesEndBeforeTheBurst)
{
    Cell cell(CTS, "HtMcs0");
    cell.Saturate(1, 0, MilliSeconds(1));
    BD_RIS_EXPECT(cell.CountHits(8) == 0, "");
    BD_RIS_EXPECT(std::any_of(cell.frames.begin(),
                              cell.frames.end(),
                              [](const auto& f) { return f.second - f.first > MilliSeconds(3); }),
                  "there must be long frames");
}

BD_RIS_TEST(BurstsInARowAreProtectedUnderAnySchedulerAndDelay)
{
    for (const test::Attributes& attributes :
         {test::Attributes{{"Controller::Scheduler", "ns3::bdris::RoundRobinScheduler"}},
          test::Attributes{{"BaseStationPhy::Bandwidth", "4e6"}},
          test::Attributes{{"ControlLink::Delay", "9ms"}, {"Controller::TargetsPerBurst", "2"}}})
    {
        Cell cell(CTS, "OfdmRate12Mbps", attributes);
        cell.Saturate(1, 0, MilliSeconds(1));
        BD_RIS_EXPECT(cell.CountHits(5, 3) == 0 && cell.misses == 0, attributes[0].first);
        BD_RIS_EXPECT(cell.bursts.size() == 15 && cell.packets > 60, cell.packets);
    }
}

BD_RIS_TEST(CoordinatedCellsShareOneProtection)
{
    Cell cell(CTS, "OfdmRate6Mbps");
    cell.helper.InstallBaseStation(Vector(25, 0, 0));
    cell.helper.GetStation(1).controller->SetProtection(
        cell.helper.GetController()->GetProtection());
    cell.Saturate(1, 0, MilliSeconds(1));
    const int hits = cell.CountHits(6, 3);
    BD_RIS_EXPECT(hits == 0 && cell.misses == 0, hits << " hits, " << cell.misses << " misses");
    std::array<int, 2> bursts{};
    for (const BurstRecord& record : cell.records)
    {
        ++bursts.at(record.station);
    }
    BD_RIS_EXPECT(bursts[0] >= 5 && bursts[1] >= 5, bursts[0] << " and " << bursts[1]);
}

BD_RIS_TEST(ANoticeShorterThanAFrameIsReportedAsMisses)
{
    Cell cell(CTS, "OfdmRate6Mbps", {{"NavProtection::Notice", "200us"}});
    cell.Saturate(1, 0, MilliSeconds(1));
    const int hits = cell.CountHits(8);
    BD_RIS_EXPECT(hits >= 4 && cell.misses >= hits, hits << " hits, " << cell.misses << " misses");
}

BD_RIS_TEST(WhatCannotBeProtectedIsRefused)
{
    [[maybe_unused]] const test::ThrowingEvents throwing;
    {
        Cell cell(CTS, "OfdmRate6Mbps", {{"Controller::Pilots", "8192"}});
        BD_RIS_EXPECT_REFUSAL(cell.CountHits(1), "32767 us");
    }
    {
        Cell cell(CTS, "OfdmRate6Mbps", {{"NavProtection::Notice", "10us"}});
        BD_RIS_EXPECT_REFUSAL(cell.CountHits(1), "Notice");
    }
    Cell cell(NOTHING);
    const Ptr<Controller> controller = cell.helper.GetController();
    BD_RIS_EXPECT_REFUSAL(ProtectFromWifi(controller, nullptr), "a sender or members");
    BD_RIS_EXPECT_REFUSAL(ProtectFromWifi(controller, cell.helper.GetBaseStationPhy()->GetDevice()),
                          "WifiNetDevice");
    controller->Prepare();
    BD_RIS_EXPECT_REFUSAL(ProtectFromWifi(controller, cell.devices.Get(0)), "before recording");
}

} // namespace

#else

namespace
{
ns3::bdris::test::Suite g_suite("bd-ris-wifi-sharing");
} // namespace

#endif
