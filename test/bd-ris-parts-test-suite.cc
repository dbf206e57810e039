// SPDX-License-Identifier: GPL-2.0-or-later

// Each of the six parts is replaced here, with installed headers only.

#include "bd-ris-test-scene.h"

#include "ns3/bd-ris-angle-tracker.h"
#include "ns3/bd-ris-narrowband-processor.h"

using namespace ns3;
using namespace ns3::bdris;
using test::Scene;

namespace
{

test::Suite g_suite("bd-ris-parts");

/// Lets a target stand in \p scene for 200 bursts. \return the accuracy
const Summary&
Stand(Scene& scene)
{
    scene.Stand({6, 4, 0}, 200);
    return scene.Run();
}

/// \return the bound at the information limit for that target in the default scene, in m
double
DefaultLimit()
{
    Scene scene;
    return Stand(scene).GetPositionLimit();
}

// [channel-start]
/// Free space in heavy rain, which takes 0.1 dB from every metre.
class RainChannel : public HopChannel
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("RainChannel").SetParent<HopChannel>().AddConstructor<RainChannel>();
        return tid;
    }

    void FindPaths(const Medium& medium,
                   const Endpoint& from,
                   const Endpoint& to,
                   Paths& paths) override
    {
        const double lossDb = 0.1 * (to.position - from.position).norm();
        const Complex gain = medium.UnobstructedHop(from.position, to.position);
        paths.push_back(
            Path::Straight(from.position, to.position, gain * std::pow(10, -lossDb / 20)));
    }
};

NS_OBJECT_ENSURE_REGISTERED(RainChannel);

// [channel-end]

BD_RIS_TEST(AUsersHopChannelIsChosenByAttribute)
{
    const auto snr = [](const char* channel) {
        Scene scene(
            test::Attributes{{"Medium::Channel", channel}, {"Controller::SumShare", "0.2"}});
        scene.helper.EnableGenie();
        Stand(scene);
        return scene.records[0].surfaces[0].snrDb;
    };
    BD_RIS_EXPECT_NEAR(snr("ns3::bdris::FreeSpaceChannel") - snr("RainChannel"),
                       0.1 * (std::hypot(6, 16) + std::hypot(10, 20)),
                       1e-6,
                       "");
}

/// A surface whose elements have a phase error that grows along the row, unknown to the controller.
class TiltedResponse : public SurfaceResponse
{
    CMatrix Reflect(const ScatteringMatrix& phi,
                    const CMatrix& incoming,
                    double /*frequency*/) const override
    {
        CMatrix tilted = incoming;
        for (Eigen::Index n = 0; n < tilted.rows(); ++n)
        {
            tilted.row(n) *= std::polar(1.0, -PI * 0.004 * static_cast<double>(n));
        }
        return phi.Apply(tilted);
    }
};

BD_RIS_TEST(AUsersSurfaceResponseServesPilotsAndData)
{
    Scene scene;
    const Ptr<Surface> surface = scene.helper.GetBaseStationPhy()->GetSurfaces()[0];
    surface->SetResponse(CreateObject<TiltedResponse>());
    BD_RIS_EXPECT_NEAR(std::arg(surface->Reflect(CMatrix::Ones(64, 1))(10, 0)),
                       -0.04 * PI,
                       1e-12,
                       "");
    Stand(scene);
    double bias = 0;
    for (std::size_t i = 100; i < 200; ++i)
    {
        const Comparison& angle = scene.records[i].surfaces[0].angle;
        bias += (std::sin(angle.estimate) - std::sin(angle.truth)) / 100;
    }
    BD_RIS_EXPECT_NEAR(bias, 0.004, 1.5e-4, "the slope passes for a change of sin θ");
}

/// A processor that claims four times the variance that it has.
class ModestProcessor : public NarrowbandProcessor
{
    std::optional<Measurement> Process(const LoopSettings& settings,
                                       const SurfaceObservation& observation) override
    {
        std::optional<Measurement> measurement =
            NarrowbandProcessor::Process(settings, observation);
        if (measurement)
        {
            measurement->variance *= 4;
            measurement->information /= 4;
        }
        return measurement;
    }
};

BD_RIS_TEST(AUsersPilotProcessorTakesOver)
{
    Scene scene;
    scene.helper.GetController()->SetPilotProcessor(CreateObject<ModestProcessor>());
    const Summary& summary = Stand(scene);
    BD_RIS_EXPECT_NEAR(summary.GetPositionSigma() / summary.GetPositionBound(), 2, 0.1, "");
}

/// A tracker that watches one spot, and believes whatever it finds there.
class SpotTracker : public Tracker
{
    std::vector<Beam> Predict(const TrackerContext& context) override
    {
        std::vector<Beam> beams;
        for (const SurfaceView& view : context.views)
        {
            Direction direction = view.array.pose.DirectionOf({6, 4, 0});
            direction[CURVATURE] = 0;
            beams.push_back({Mode::TRACK, direction});
        }
        return beams;
    }

    std::optional<PositionFix> Update(const TrackerContext& /*context*/,
                                      std::vector<SurfaceReport>& reports) override
    {
        for (SurfaceReport& report : reports)
        {
            report.trusted = true;
        }
        return PositionFix{{6, 4.5, 0}, Eigen::Matrix3d::Identity()};
    }
};

BD_RIS_TEST(AUsersTrackerTakesOver)
{
    Scene scene;
    scene.helper.GetController()->SetTracker(CreateObject<SpotTracker>());
    const Summary& summary = Stand(scene);
    BD_RIS_EXPECT_NEAR(summary.GetFixShare(), 1, 0, "even the first burst is aimed");
    BD_RIS_EXPECT_NEAR(summary.GetTrackRmse(), 0.5, 1e-12, "");
    BD_RIS_EXPECT_WITHIN(summary.GetPositionRmse() / DefaultLimit(), 0.95, 1.35, "");
}

/// A scheduler that gives the last target a burst every 10 ms, through surfaces 2 and 0.
class FavouriteScheduler : public BurstScheduler
{
    void AddPresence(uint32_t target, Time /*start*/, Time stop) override
    {
        m_target = target;
        m_stop = stop;
    }

    std::optional<Time> GetNextTime(Time earliest) const override
    {
        return m_next <= m_stop ? std::optional(std::max(earliest, m_next)) : std::nullopt;
    }

    Turn TakeTurn(const TurnRequest& request) override
    {
        m_next = request.start + MilliSeconds(10);
        return {{m_target}, {request.predict(m_target)}, {2, 0}};
    }

    uint32_t m_target = 0;
    Time m_stop;
    Time m_next;
};

BD_RIS_TEST(AUsersSchedulerTakesOver)
{
    Scene scene({}, {{0, 20, 0}, {7, 20, 0}, {15, 20, 0}});
    scene.helper.GetController()->SetScheduler(CreateObject<FavouriteScheduler>());
    scene.Stand({3, 3, 0}, 200);
    BD_RIS_EXPECT_WITHIN(Stand(scene).GetFixShare(), 0.98, 1, "");
    BD_RIS_EXPECT(scene.records.size() == 499, scene.records.size());
    for (const BurstRecord& record : scene.records)
    {
        BD_RIS_EXPECT(record.target == "t1" && record.surfaces[1].mode == Mode::IDLE, record.time);
    }
}

/// A transport that sends each order as bytes, and counts them.
class ByteTransport : public Transport
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ByteTransport").SetParent<Transport>().AddConstructor<ByteTransport>();
        return tid;
    }

    Time GetDelay() const override
    {
        return MilliSeconds(2);
    }

    uint64_t Carry(Ptr<Surface> surface, const Order& order) override
    {
        const std::vector<uint8_t> bytes = Serialize(order);
        Simulator::Schedule(MilliSeconds(1), &Surface::Obey, surface, DeserializeOrder(bytes));
        return 8 * bytes.size();
    }
};

NS_OBJECT_ENSURE_REGISTERED(ByteTransport);

BD_RIS_TEST(AUsersTransportCarriesOrdersAsBytes)
{
    const auto run = [](const char* transport) {
        Scene scene({{"Controller::Transport", transport},
                     {"Surface::GroupSize", "4"},
                     {"Medium::Doppler", "true"}});
        scene.Walk({{0, 2, 4, 0}, {1, 3, 5, 0}});
        scene.helper.GetController()->Serve(0);
        scene.Run();
        return scene.records.back();
    };
    const BurstRecord bytes = run("ByteTransport");
    const BurstRecord ideal = run("ns3::bdris::ControlLink[Delay=2ms]");
    BD_RIS_EXPECT_NEAR(bytes.x.estimate, ideal.x.estimate, 1e-9, "");
    BD_RIS_EXPECT(bytes.controlBits > 2 * 2 * 64 * 4 * 128,
                  "each entry is two doubles: " << bytes.controlBits);

    std::vector<uint8_t> cut = Serialize(FocusOrder{});
    cut.pop_back();
    BD_RIS_EXPECT_REFUSAL(DeserializeOrder(cut), "not a whole order");
}

BD_RIS_TEST(APartOfTheWrongKindOrAtTheWrongTimeIsRefused)
{
    Scene scene;
    const Ptr<Controller> controller = scene.helper.GetController();
    BD_RIS_EXPECT_REFUSAL(controller->SetAttribute("Tracker", StringValue("RainChannel")),
                          "not a kind of");
    BD_RIS_EXPECT_REFUSAL(controller->SetTracker(nullptr), "null");
    BD_RIS_EXPECT_REFUSAL(controller->SetTransport(CreateObject<ByteTransport>()),
                          "before installing");
    controller->SetAttribute("Tracker", StringValue("ns3::bdris::GenieTracker"));
    [[maybe_unused]] const test::ThrowingEvents throwing;
    BD_RIS_EXPECT_REFUSAL(Stand(scene), "EnableGenie()");
    BD_RIS_EXPECT_REFUSAL(controller->SetTracker(CreateObject<AngleTracker>()), "is in use");
}

BD_RIS_TEST(ATargetThatReturnsIsSearchedForAnew)
{
    Scene scene;
    auto node = scene.Stand({6, 4, 0}, 20);
    scene.helper.AddPresence(0, Seconds(1), Seconds(1.49));
    BD_RIS_EXPECT_REFUSAL(scene.helper.AddPresence(0, Seconds(1.2), Seconds(2)),
                          "is present until");
    scene.Run();
    NS_TEST_ASSERT_MSG_EQ(scene.records.size(), 40, "bursts");
    BD_RIS_EXPECT(scene.records[20].surfaces[0].mode == Mode::SWEEP, "");
    BD_RIS_EXPECT_WITHIN(scene.Between(1, 2).GetFixShare(), 0.85, 0.95, "");
}

} // namespace
