// SPDX-License-Identifier: GPL-2.0-or-later

// Orders as bytes, and the control links that need no other module of ns-3.

#include "../model/surface/detail/bd-ris-order-codec.h"
#include "bd-ris-test-scene.h"

#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-wired-transport.h"

#include <set>

using namespace ns3;
using namespace ns3::bdris;
using test::Scene;

namespace
{

test::Suite g_suite("bd-ris-order");

/// Sets each burst's order beside what a surface makes of its bytes.
class Comparer : public ControlLink
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("Comparer").SetParent<ControlLink>().AddConstructor<Comparer>();
        return tid;
    }

    uint64_t Carry(Ptr<Surface> surface, const Order& order) override
    {
        const auto& sent = std::get<BurstOrder>(order);
        Ends& ends = m_ends.try_emplace(PeekPointer(surface), PeekPointer(surface)).first->second;
        const bdris::detail::OrderEncoder::Coded coded = ends.encoder.Encode(order, true);
        uint64_t bytes = coded.order.size();
        for (const auto& [number, table] : coded.tables)
        {
            ends.decoder.Learn(table);
            bytes += table.size();
        }
        miscounted += ends.counter.CountBits(order) != 8 * bytes ? 1 : 0;
        Compare(*surface, sent, std::get<BurstOrder>(ends.decoder.Decode(coded.order).value()));
        if (orders++ % 8 == 0)
        {
            Compare(*surface,
                    sent,
                    std::get<BurstOrder>(DeserializeOrder(Serialize(order), PeekPointer(surface))));
        }
        full += sent.program->recipe ? 0 : 1;
        return ControlLink::Carry(surface, order);
    }

    int orders = 0;     ///< All that were carried.
    int full = 0;       ///< Those without a short form.
    int miscounted = 0; ///< Those whose bits were not as counted.
    int unequal = 0;    ///< Those that came out otherwise.

  private:
    struct Ends
    {
        explicit Ends(const Surface* surface)
            : decoder(surface)
        {
        }

        bdris::detail::OrderEncoder encoder;
        bdris::detail::OrderEncoder counter;
        bdris::detail::OrderDecoder decoder;
    };

    void Compare(const Surface& surface, const BurstOrder& a, const BurstOrder& b)
    {
        const SurfaceProgram& p = *a.program;
        const SurfaceProgram& q = *b.program;
        bool same = a.burst == b.burst && a.start == b.start && a.duration == b.duration &&
                    a.code == b.code && a.layout.Pilots() == b.layout.Pilots() &&
                    a.layout.settling == b.layout.settling &&
                    a.CountReconfigurations() == b.CountReconfigurations() &&
                    p.interleaved == q.interleaved && p.unknowns.Count() == q.unknowns.Count() &&
                    p.mask.size() == q.mask.size() && p.mask == q.mask &&
                    p.configurations.size() == q.configurations.size();
        const CMatrix wave = surface.GetArray().geometry.Steer({0.37, 0.21, 0.9});
        const SurfaceResponse& response = *surface.GetResponse();
        for (std::size_t k = 0; same && k < p.configurations.size(); ++k)
        {
            const ScatteringMatrix& x = p.configurations[k];
            const ScatteringMatrix& y = q.configurations[k];
            same = (x.Apply(wave) - y.Apply(wave)).norm() < 1e-12 &&
                   (response.ReflectUncoded(x, wave, 28e9) - response.ReflectUncoded(y, wave, 28e9))
                           .norm() < 1e-12;
        }
        unequal += same ? 0 : 1;
    }

    std::map<const Surface*, Ends> m_ends;
};

NS_OBJECT_ENSURE_REGISTERED(Comparer);

/// A user's method that remembers: its answer depends on how often it has been asked.
class Wobbling : public Designer
{
    uint32_t GetDefaultConfigurations(const DesignProblem& /*problem*/) const override
    {
        return 2;
    }

    Design DoSolve(const DesignProblem& problem) const override
    {
        DesignProblem own = problem;
        own.sumShare = 0.1 + 0.01 * (m_calls++ % 7);
        return GetDesigner("pair")->Configure(own);
    }

    mutable int m_calls = 0;
};

BD_RIS_TEST(ASurfaceRebuildsTheSameConfigurationsFromAnOrder)
{
    RegisterDesigner("wobbling", std::make_shared<Wobbling>());
    const char* circuit = "ns3::bdris::CircuitResponse[Topology=tree|QualityFactor=100]";
    const std::vector<std::pair<test::Attributes, bool>> cases{
        {{}, true},
        {{{"Surface::GroupSize", "4"}, {"Surface::Reciprocal", "true"}}, true},
        {{{"Surface::GroupSize", "1"}, {"Surface::Bits", "2"}, {"Surface::SwitchingTime", "1us"}},
         true},
        {{{"Surface::Rows", "3"}, {"Surface::Columns", "4"}, {"Medium::Doppler", "true"}}, true},
        {{{"Medium::SphericalWaves", "true"}, {"Medium::BsLink", "rician"}}, true},
        {{{"Controller::TargetsPerBurst", "2"}}, true},
        {{{"BaseStationPhy::Bandwidth", "2e7"}}, true},
        {{{"Surface::Response", circuit}, {"Surface::Bits", "4"}}, true},
        {{{"Controller::Method", "algorithm1"}}, true},
        {{{"Controller::Method", "best"}, {"Surface::Reciprocal", "true"}}, true},
        {{{"Controller::Method", "wobbling"}}, false},
        {{{"Controller::Method", "wobbling"}, {"Surface::Response", circuit}}, false}};
    for (std::size_t i = 0; i < cases.size(); ++i)
    {
        test::Attributes attributes{{"Controller::Transport", "Comparer"},
                                    {"Surface::Columns", "12"},
                                    {"TargetPhy::TxPower", "40"}};
        attributes.insert(attributes.end(), cases[i].first.begin(), cases[i].first.end());
        Scene scene(attributes);
        scene.Walk({{0, 2, 4, 0}, {0.2, 2.2, 4.1, 0}});
        scene.Walk({{0, 9, 6, 0}, {0.2, 8.8, 6.1, 0}});
        scene.Run();
        const auto link = DynamicCast<Comparer>(scene.helper.GetController()->GetTransport());
        BD_RIS_EXPECT(scene.records.back().surfaces[0].mode == Mode::TRACK, "case " << i);
        BD_RIS_EXPECT(link->orders > 16 && link->unequal == 0 && link->miscounted == 0,
                      "case " << i << ": of " << link->orders << " orders, " << link->unequal
                              << " differ and " << link->miscounted << " are miscounted");
        BD_RIS_EXPECT((link->full == 0) == cases[i].second, "case " << i << ": " << link->full);
    }
}

BD_RIS_TEST(AnOrderThatIsCutShortAnywhereIsRefused)
{
    auto program = std::make_shared<SurfaceProgram>();
    program->configurations.push_back(ScatteringMatrix::Identity(3));
    const BurstLayout layout(256, 2, 1, MicroSeconds(4), Time(), 4);
    std::vector<uint8_t> bytes =
        Serialize(BurstOrder{7, Seconds(1), Seconds(0.001), layout, 1, program});
    const auto whole = std::get<BurstOrder>(DeserializeOrder(bytes));
    BD_RIS_EXPECT(whole.start == Seconds(1) && whole.layout.spread == 4, "");
    while (!bytes.empty())
    {
        bytes.pop_back();
        BD_RIS_EXPECT_REFUSAL(DeserializeOrder(bytes), "not a whole order");
    }
}

/// Counts what passes a trace source of packets.
struct Traffic
{
    void Add(Ptr<const Packet> packet)
    {
        ++packets;
        bits += 8.0 * packet->GetSize();
    }

    int packets = 0;
    double bits = 0;
};

BD_RIS_TEST(ABurstOfTheDefaultSceneTakesUnderTwoKilobitsOfPackets)
{
    Scene scene(test::Attributes{{"Controller::Transport", "ns3::bdris::WiredTransport"}});
    Traffic traffic;
    const auto agent = ControlAgent::Of(scene.helper.GetController()->GetObject<Node>());
    for (const char* source : {"Tx", "Rx"})
    {
        agent->TraceConnectWithoutContext(source, MakeCallback(&Traffic::Add, &traffic));
    }
    scene.Walk({{0, 2, 4, 0}, {15, 12, 8, 0}});
    const Summary& summary = scene.Run();
    BD_RIS_EXPECT(summary.GetFixShare() > 0.99, summary.GetFixShare());
    // This includes the headers, the acknowledgements, and each surface's channel, sent once.
    BD_RIS_EXPECT_WITHIN(traffic.bits / summary.GetBursts(), 1000, 2000, "");
    BD_RIS_EXPECT(scene.records.back().controlBits == 2UL * 2 * 64 * 64 * 16,
                  "control_bits still counts values: " << scene.records.back().controlBits);
    const double headers = 8.0 * ControlHeader::SIZE * traffic.packets;
    BD_RIS_EXPECT_NEAR(summary.GetCompactBits(),
                       (traffic.bits - headers) / summary.GetBursts(),
                       1e-9,
                       "the log has what the packets held");
}

BD_RIS_TEST(APacketThatIsLostIsSentAgainWhileThereIsTime)
{
    const auto arrivals = [](const char* retries) {
        Scene scene({{"Controller::Transport", "ns3::bdris::WiredTransport"},
                     {"WiredTransport::LossRate", "0.3"},
                     {"PacketTransport::Retries", retries},
                     {"Surface::Columns", "8"},
                     {"BaseStationPhy::Columns", "2"},
                     {"TargetPhy::TxPower", "50"}});
        scene.helper.EnableGenie();
        scene.Stand({6, 4, 0}, 500);
        scene.Run();
        double heard = 0;
        for (const BurstRecord& record : scene.records)
        {
            for (const AngleRecord& surface : record.surfaces)
            {
                heard += std::isfinite(surface.angle.estimate) ? 1 : 0;
            }
        }
        return heard / (2.0 * scene.records.size());
    };
    // Within a Delay of 5 ms an order leaves at 0, 1 and 3 ms. The margins are 3.5 deviations.
    BD_RIS_EXPECT_NEAR(arrivals("10"), 1 - std::pow(0.3, 3), 0.018, "");
    BD_RIS_EXPECT_NEAR(arrivals("0"), 0.7, 0.05, "a table that is lost goes with the next order");
}

/// \return a transport of \p kind on a node of its own
Ptr<Transport>
MakeStation(const std::string& kind)
{
    std::istringstream text(kind);
    ObjectFactory factory;
    text >> factory;
    auto transport = factory.Create<Transport>();
    CreateObject<Node>()->AggregateObject(transport);
    transport->AssignStreams(3);
    return transport;
}

BD_RIS_TEST(ReportsOfAnySizeArriveWholeAndOnceOverALossyLink)
{
    const Ptr<Transport> from =
        MakeStation("ns3::bdris::WiredTransport[LossRate=0.2|PacketSize=116|Window=8]");
    const Ptr<Transport> to = MakeStation("ns3::bdris::WiredTransport");
    std::multiset<Transport::Report> sent;
    std::multiset<Transport::Report> received;
    to->SetListener([&](const Transport::Report& report) { received.insert(report); });
    for (const std::size_t size : {0, 1, 99, 100, 101, 200, 1234, 5000})
    {
        Transport::Report report(size);
        for (std::size_t i = 0; i < size; ++i)
        {
            report[i] = static_cast<uint8_t>((i * i + size) % 251);
        }
        sent.insert(report);
        BD_RIS_EXPECT(from->Tell(to, report) == 8 * size, "");
    }
    Simulator::Run();
    BD_RIS_EXPECT(received == sent, received.size() << " of " << sent.size());
}

BD_RIS_TEST(TheIdealLinkLosesReportsAtItsLossRate)
{
    const Ptr<Transport> from = MakeStation("ns3::bdris::ControlLink[LossRate=0.3|Delay=1ms]");
    const Ptr<Transport> to = MakeStation("ns3::bdris::ControlLink");
    int received = 0;
    to->SetListener([&](const Transport::Report&) { ++received; });
    for (int i = 0; i < 2000; ++i)
    {
        from->Tell(to, {1});
    }
    Simulator::Run();
    BD_RIS_EXPECT_NEAR(received, 1400, 3.5 * std::sqrt(2000 * 0.3 * 0.7), "");
}

BD_RIS_TEST(ATargetThatMissesAGrantIsSilentAndKeepsItsTrack)
{
    Scene scene(test::Attributes{{"ControlLink::GrantLossRate", "0.1"}});
    scene.Walk({{0, 2, 4, 0}, {10, 12, 4, 0}});
    const Summary& summary = scene.Run();
    const auto silent = static_cast<double>(summary.GetDiagnosis().GetCount(MissCause::SILENT));
    BD_RIS_EXPECT_NEAR(silent, 40, 3.5 * std::sqrt(400 * 0.1 * 0.9), "");
    BD_RIS_EXPECT(summary.GetFixShare() > 0.97 - silent / 400, summary.GetFixShare());
    for (const BurstRecord& record : scene.records)
    {
        BD_RIS_EXPECT_NEAR(record.x.truth, 2 + record.time, 1e-6, "the truth is of this burst");
        BD_RIS_EXPECT((record.targetEnergy == 0) == (record.cause == MissCause::SILENT),
                      record.time);
    }
}

/// Keeps the orders of a run, and loses them.
class Keeper : public ControlLink
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("Keeper").SetParent<ControlLink>().AddConstructor<Keeper>();
        return tid;
    }

    uint64_t Carry(Ptr<Surface> /*surface*/, const Order& order) override
    {
        orders.push_back(std::get<BurstOrder>(order));
        return 0;
    }

    std::vector<BurstOrder> orders;
};

NS_OBJECT_ENSURE_REGISTERED(Keeper);

BD_RIS_TEST(ASurfaceKeepsApartTheMessagesAndChannelsOfSeveralStations)
{
    // Both stations' first message and first table have the same numbers.
    const test::Attributes attributes{{"Controller::Transport", "Keeper"},
                                      {"Surface::Columns", "8"}};
    std::vector<BurstOrder> orders;
    for (const double x : {-10, 25})
    {
        Scene scene(attributes, {{0, 20, 0}}, {x, 0, 0});
        scene.Stand({6, 4, 0}, 1);
        scene.Run();
        orders.push_back(
            DynamicCast<Keeper>(scene.helper.GetController()->GetTransport())->orders.at(0));
        orders.back().burst = orders.size();
        orders.back().start = Seconds(static_cast<double>(orders.size()));
    }
    Scene scene(attributes, {{0, 20, 0}});
    const Ptr<Surface> surface = scene.helper.GetBaseStationPhy()->GetSurfaces()[0];
    for (const BurstOrder& order : orders)
    {
        MakeStation("ns3::bdris::WiredTransport")->Carry(surface, order);
    }
    Simulator::Run();
    const auto first = [](const BurstOrder& order) {
        return order.program->configurations[0].ToDense();
    };
    BD_RIS_EXPECT((first(orders[0]) - first(orders[1])).norm() > 1, "their channels differ");
    for (const BurstOrder& order : orders)
    {
        const BurstOrder* arrived = surface->FindOrder(order.burst);
        BD_RIS_EXPECT(arrived != nullptr && first(*arrived) == first(order), order.burst);
    }
}

} // namespace
