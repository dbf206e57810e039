// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-test-scene.h"

#include "ns3/bd-ris-free-space-channel.h"
#include "ns3/building.h"
#include "ns3/double.h"

#include <iostream>

using namespace ns3;
using namespace ns3::bdris;
using test::Scene;

namespace
{

test::Suite g_suite("bd-ris-position");

using Points = std::vector<std::array<double, 4>>;

/// \return \p seconds on a circle of \p radius around (7.5, 5), at \p speed, from the angle \p
/// phase
Points
Circle(double radius, double speed, double seconds, double phase = 0)
{
    Points points;
    for (int i = 0; i <= 200 * seconds; ++i)
    {
        const double angle = phase + speed * i / 200 / radius;
        points.push_back(
            {i / 200.0, 7.5 + radius * std::cos(angle), 5 + radius * std::sin(angle), 0});
    }
    return points;
}

/// Adds three walkers to \p scene for \p seconds. Each turns sharply, and stops, every few seconds.
void
AddWalkers(Scene& scene, double seconds, int64_t stream = 100)
{
    RandomStream random;
    random.SetStream(stream);
    for (int walker = 0; walker < 3; ++walker)
    {
        Points points;
        for (double time = 0; time < seconds + 20;)
        {
            const double x = 15 * random.Uniform();
            const double y = 16 * random.Uniform() - 3;
            time +=
                points.empty() ? 0 : std::hypot(x - points.back()[1], y - points.back()[2]) / 1.2;
            points.push_back({time, x, y, 0});
            points.push_back({time += 0.5, x, y, 0});
        }
        scene.Walk(points);
    }
    Simulator::Stop(Seconds(seconds));
}

/// \return the largest value of \p error in the records of \p scene from \p from to \p to, in s
double
Worst(const Scene& scene, double BurstRecord::*error, double from = 0, double to = 1e9)
{
    double worst = 0;
    for (const BurstRecord& record : scene.records)
    {
        worst = record.time >= from && record.time < to ? std::fmax(worst, record.*error) : worst;
    }
    return worst;
}

/// \return \p count places for surfaces, evenly from x = -5 to 25
std::vector<Vector>
Row(int count)
{
    std::vector<Vector> places;
    for (int i = 0; i < count; ++i)
    {
        places.emplace_back(-5 + 30.0 * i / (count - 1), 20, 0);
    }
    return places;
}

/// Prints the figures of \p summary, for the manual.
void
Show(const std::string& name, const Summary& summary)
{
    std::cout << name << ": fixes " << summary.GetFixShare() << ", RMSE "
              << summary.GetPositionRmse() << ", claimed " << summary.GetPositionSigma()
              << ", track " << summary.GetTrackRmse() << ", claimed " << summary.GetTrackSigma()
              << '\n';
}

BD_RIS_TEST(TheTrackBeatsTheFixAndKnowsItsError)
{
    for (const bool smooth : {false, true})
    {
        Scene scene;
        if (smooth)
        {
            scene.Walk(Circle(6, 1.3, 30));
            scene.Walk(Circle(2, 1.3, 30, 2));
        }
        else
        {
            AddWalkers(scene, 30);
        }
        const Summary& summary = scene.Run();
        Show(smooth ? "circles" : "walkers", summary);
        BD_RIS_EXPECT_WITHIN(summary.GetTrackRmse() / summary.GetPositionRmse(), 0.2, 0.65, smooth);
        BD_RIS_EXPECT_WITHIN(summary.GetTrackRmse() / summary.GetTrackSigma(), 0.8, 1.25, smooth);
        BD_RIS_EXPECT_WITHIN(summary.GetPositionRmse() / summary.GetPositionSigma(),
                             0.9,
                             1.12,
                             smooth);
    }
}

BD_RIS_TEST(PlanarSurfacesTrackInThreeDimensions)
{
    Scene scene({{"Surface::Columns", "16"}, {"Surface::Rows", "16"}}, {{0, 20, 3}, {15, 20, 3}});
    scene.Walk({{0, 3, 5, 0}, {10, 12, 10, 2}});
    const Summary& summary = scene.Run();
    Show("planar", summary);
    BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.98, 1, "");
    BD_RIS_EXPECT_WITHIN(summary.GetTrackRmse() / summary.GetPositionRmse(), 0.1, 0.6, "");
    BD_RIS_EXPECT_WITHIN(summary.GetTrackRmse() / summary.GetTrackSigma(), 0.6, 1.25, "");
    BD_RIS_EXPECT_NEAR(scene.records.back().trackZ, 2, 0.03, "");
}

BD_RIS_TEST(TheTrackDoesNotLagBehindACarThatTurns)
{
    Scene circling;
    circling.Walk(Circle(7.7, 8, 8)); // 0.85 g
    circling.Run();
    const Summary summary = circling.Between(1, 8);
    Show("car", summary);
    BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.97, 1, "");
    BD_RIS_EXPECT_WITHIN(summary.GetTrackRmse() / summary.GetPositionRmse(), 0.3, 1, "");
    BD_RIS_EXPECT_WITHIN(summary.GetTrackRmse() / summary.GetTrackSigma(), 0.8, 1.25, "");

    // This one takes a corner in no time, and is 28 cm off its old course by the next burst.
    Scene cornering;
    cornering.Walk({{0, -5, 2, 0}, {2, 11, 2, 0}, {3.5, 11, 14, 0}});
    cornering.Run();
    BD_RIS_EXPECT_WITHIN(cornering.Between(2.07, 3.5).GetFixShare(), 0.95, 1, "");
    BD_RIS_EXPECT_WITHIN(Worst(cornering, &BurstRecord::trackError, 2.07), 0, 0.05, "");
}

BD_RIS_TEST(AJumpCostsNoMoreBurstsThanWithTracksInAngle)
{
    const auto share = [](const char* tracker) {
        Scene scene(test::Attributes{{"Controller::Tracker", tracker}});
        RandomStream random;
        random.SetStream(100);
        Points points;
        for (int i = 0; i < 150; ++i)
        {
            const double x = 15 * random.Uniform();
            const double y = 14 * random.Uniform();
            points.push_back({0.5 * i + 0.01, x, y, 0});
            points.push_back({0.5 * i + 0.509, x, y, 0});
        }
        scene.Walk(points);
        const Summary& summary = scene.Run();
        Show(tracker, summary);
        return summary.GetShareWithin(0.2);
    };
    BD_RIS_EXPECT_WITHIN(share("ns3::bdris::PositionTracker") - share("ns3::bdris::AngleTracker"),
                         -0.01,
                         1,
                         "");
}

BD_RIS_TEST(TheTrackGoesOnWithOneSurfaceAndCuesTheOther)
{
    // The pillar hides the walker from surface 1 while x runs from 5.0 to 7.2.
    Scene scene({{"Medium::Blockage", "true"}}, {{0, 20, 0}, {15, 20, 0}, {8, 20, 0}});
    CreateObject<Building>()->SetBoundaries(Box(10, 11, 12.4, 12.6, -1, 3));
    scene.Walk({{0, 2, 5, 0}, {8, 10, 5, 0}});
    scene.Run();
    int hidden = 0;
    for (const BurstRecord& record : scene.records)
    {
        const AngleRecord& angle = record.surfaces[1];
        hidden += angle.visible ? 0 : 1;
        BD_RIS_EXPECT(record.time < 0.5 || angle.mode != Mode::SWEEP,
                      "no sweep at " << record.time);
        BD_RIS_EXPECT(record.time < 0.5 || std::isfinite(angle.angle.estimate) == angle.visible,
                      record.time);
    }
    BD_RIS_EXPECT_WITHIN(hidden, 80, 100, "");

    Scene two(test::Attributes{{"Medium::Blockage", "true"}});
    CreateObject<Building>()->SetBoundaries(Box(10, 11, 12.4, 12.6, -1, 3));
    two.Walk({{0, 2, 5, 0}, {8, 10, 5, 0}});
    two.Run();
    const Summary shadow = two.Between(3.1, 5);
    BD_RIS_EXPECT_NEAR(shadow.GetCoastingShare(), 1, 0, "a track and no fix");
    BD_RIS_EXPECT_WITHIN(shadow.GetCoastingRmse(),
                         0,
                         std::min(0.2, 1.5 * shadow.GetCoastingSigma()),
                         "");
    BD_RIS_EXPECT_WITHIN(two.Between(5.3, 8).GetFixShare(), 0.99, 1, "after the pillar");
}

BD_RIS_TEST(TheTrackCoastsThroughAShortBlockageAndEndsInALongOne)
{
    Scene scene;
    const Ptr<TargetPhy> phy = scene.Walk({{0, 2, 5, 0}, {10, 12, 8, 0}})->GetObject<TargetPhy>();
    const std::vector<std::pair<double, double>> powers{{2, 20}, {2.5, -100}, {5, 20}, {8, -100}};
    for (const auto& [until, power] : powers)
    {
        phy->SetAttribute("TxPower", DoubleValue(power));
        Simulator::Stop(Seconds(until - 0.001) - Simulator::Now());
        scene.Run();
    }
    BD_RIS_EXPECT_NEAR(scene.Between(2, 2.49).GetCoastingShare(), 1, 0, "");
    BD_RIS_EXPECT_WITHIN(Worst(scene, &BurstRecord::trackError, 2, 2.5), 0.001, 0.1, "");
    BD_RIS_EXPECT_WITHIN(scene.Between(2.56, 5).GetFixShare(), 0.99, 1, "");
    BD_RIS_EXPECT_NEAR(scene.Between(7.05, 8).GetCoastingShare(), 0, 0, "after MaxCoast");
}

BD_RIS_TEST(ScatteringGivesNoWildFixAndRaisesTheClaimedError)
{
    for (const int surfaces : {2, 8})
    {
        Scene scene(test::Attributes{{"Medium::Multipath", surfaces == 2 ? "2" : "3"}},
                    surfaces == 2 ? std::vector<Vector>{{0, 20, 0}, {15, 20, 0}} : Row(8));
        AddWalkers(scene, surfaces == 2 ? 20 : 8);
        const Summary& summary = scene.Run();
        Show("scattering", summary);
        std::cout << "worst " << Worst(scene, &BurstRecord::error) << '\n';
        BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.75, 1, surfaces);
        BD_RIS_EXPECT_WITHIN(Worst(scene, &BurstRecord::error), 0, 1, surfaces);
        BD_RIS_EXPECT_WITHIN(summary.GetPositionSigma() / summary.GetPositionBound(),
                             2,
                             10,
                             surfaces);
        BD_RIS_EXPECT_WITHIN(summary.GetPositionRmse() / summary.GetPositionSigma(),
                             0.7,
                             1.7,
                             surfaces);
    }
}

/// A surface that sees every wave 0.009 further to its left, in sin θ.
class SquintingResponse : public SurfaceResponse
{
    CMatrix Reflect(const ScatteringMatrix& phi,
                    const CMatrix& incoming,
                    double /*frequency*/) const override
    {
        return phi.Apply(ArrayGeometry{64}.Steer({0.009, 0, 0}).asDiagonal() * incoming);
    }
};

BD_RIS_TEST(ScatterThatDwarfsTheNoiseIsSoonOwnedUpTo)
{
    Scene scene(test::Attributes{{"Medium::Multipath", "0.3"}, {"TargetPhy::TxPower", "60"}});
    scene.Walk({{0, 2, 5, 0}, {3, 5, 6, 0}});
    scene.Run();
    const Summary summary = scene.Between(0.5, 3);
    BD_RIS_EXPECT_WITHIN(summary.GetPositionRmse() / summary.GetPositionSigma(), 0.6, 2, "");
}

BD_RIS_TEST(ASteadyBiasThatSpareBearingsShowIsOwnedUpTo)
{
    // The middle surface is half a degree off, and nothing tells which of the three is.
    Scene scene({}, Row(3));
    scene.helper.GetBaseStationPhy()->GetSurfaces()[1]->SetResponse(
        CreateObject<SquintingResponse>());
    scene.Walk({{0, 6, 5, 0}, {3, 9, 6, 0}});
    scene.Run();
    const Summary summary = scene.Between(0.5, 3);
    BD_RIS_EXPECT_WITHIN(summary.GetPositionRmse() / summary.GetPositionBound(), 4, 100, "");
    BD_RIS_EXPECT_WITHIN(summary.GetPositionRmse() / summary.GetPositionSigma(), 0.3, 2, "");
    BD_RIS_EXPECT_WITHIN(summary.GetTrackRmse() / summary.GetTrackSigma(), 0.3, 2, "");
}

BD_RIS_TEST(AfterALongPeriodTheTrackIsNoWorseThanTheFix)
{
    Scene scene(test::Attributes{{"Controller::Period", "3s"}});
    AddWalkers(scene, 180);
    const Summary& summary = scene.Run();
    BD_RIS_EXPECT_WITHIN(summary.GetTrackRmse() / summary.GetPositionRmse(), 0.3, 1.1, "");
}

BD_RIS_TEST(TargetsShareBurstsAmongManySurfaces)
{
    Scene scene(test::Attributes{{"Controller::TargetsPerBurst", "3"}}, Row(8));
    AddWalkers(scene, 1.5);
    const Summary& summary = scene.Run();
    BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.97, 1, "");
    BD_RIS_EXPECT_WITHIN(summary.GetAirtime() / (60 * 1.024e-3), 1, 1.5, "bursts in a period");
}

/// Free space, except that from some time until 4 s a wall at some x reflects what is hidden from
/// the surface at x = 0.
class EchoChannel : public FreeSpaceChannel
{
  public:
    EchoChannel(double start, double wall)
        : m_start(start),
          m_wall(wall)
    {
    }

  private:
    void FindPaths(const Medium& medium,
                   const Endpoint& from,
                   const Endpoint& to,
                   Paths& paths) override
    {
        const double now = Simulator::Now().GetSeconds();
        if (now < m_start || now > 4 || to.position.x() != 0 || from.position.x() < 0)
        {
            FreeSpaceChannel::FindPaths(medium, from, to, paths);
            return;
        }
        const Point image(2 * m_wall - from.position.x(), from.position.y(), 0);
        paths.push_back(Path::Straight(image, to.position, 0.6 * medium.Hop(image, to.position)));
        paths.back().straight = false;
    }

    double m_start;
    double m_wall;
};

BD_RIS_TEST(AnEchoInTheFirstFixSpoilsNeitherThatTrackNorLaterOnes)
{
    for (const int surfaces : {4, 5, 7})
    {
        std::vector<Vector> places;
        for (int s = 0; s < surfaces; ++s)
        {
            places.emplace_back(6 * s - 6, 20, 0);
        }
        Scene scene({{"TargetPhy::TxPower", "30"},
                     {"Controller::Scheduler", "ns3::bdris::RoundRobinScheduler"}},
                    places,
                    {-10, -5, 0});
        scene.helper.GetMedium()->SetChannel(CreateObject<EchoChannel>(0, -6));
        scene.Walk({{0, 2, 5, 0}, {3, 5, 6, 0}});
        scene.Walk({{4.1, 9, 8, 0}, {6, 7, 8, 0}});
        scene.Run();
        for (const Summary& summary : {scene.Between(0.2, 3), scene.Between(4.3, 6)})
        {
            BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.98, 1, surfaces);
            BD_RIS_EXPECT_WITHIN(summary.GetPositionRmse() / summary.GetPositionSigma(),
                                 0.6,
                                 1.4,
                                 surfaces);
        }
    }
}

BD_RIS_TEST(AnEchoThatPassesForABiasIsOutvotedAndLeavesLaterTargetsAlone)
{
    // The first target starts by the wall, so that its echo parts from it slowly.
    Scene scene({{"TargetPhy::TxPower", "30"}, {"Surface::Rows", "8"}, {"Surface::Columns", "16"}},
                {{0, 20, 0}, {3, 20, 0}, {21, 20, 0}, {4, 20, 0}, {35, 20, 0}, {7, 20, 0}},
                {-10, -5, 0});
    scene.helper.GetMedium()->SetChannel(CreateObject<EchoChannel>(0, 1.5));
    scene.Walk({{0, 2, 5, 0}, {3, 5, 6, 0}});
    scene.Walk({{4.1, 9, 8, 0}, {6, 7, 8, 0}});
    scene.Run();
    for (const Summary& summary : {scene.Between(2, 3), scene.Between(4.3, 6)})
    {
        BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.98, 1, "");
        BD_RIS_EXPECT_WITHIN(summary.GetPositionRmse() / summary.GetPositionBound(), 0.6, 1.4, "");
        BD_RIS_EXPECT_WITHIN(summary.GetPositionRmse() / summary.GetPositionSigma(), 0.6, 1.4, "");
    }
}

BD_RIS_TEST(AReflectionIsNotReportedAsTheTarget)
{
    for (const std::vector<Vector>& places :
         {std::vector<Vector>{{0, 20, 0}, {-12, 20, 0}},
          std::vector<Vector>{{0, 20, 0}, {15, 20, 0}, {-12, 20, 0}}})
    {
        Scene scene(test::Attributes{{"TargetPhy::TxPower", "30"}}, places, {-10, -5, 0});
        scene.helper.GetMedium()->SetChannel(CreateObject<EchoChannel>(2, -6));
        scene.Walk({{0, 2, 5, 0}, {6, 8, 8, 0}});
        scene.Run();
        int heard = 0;
        for (const BurstRecord& record : scene.records)
        {
            const AngleRecord& angle = record.surfaces[0];
            const bool hidden = record.time > 2 && record.time < 3.99;
            BD_RIS_EXPECT(!hidden || angle.dropped || std::isnan(angle.angle.estimate),
                          record.time);
            BD_RIS_EXPECT(!(record.error > 5 * record.sigma), record.time << ": " << record.error);
            heard += angle.dropped ? 1 : 0;
        }
        // With a third surface the position stays sharp, and the first never looks elsewhere.
        BD_RIS_EXPECT((heard > 0) == (places.size() == 2),
                      "the echo is heard " << heard << " times");
        BD_RIS_EXPECT_WITHIN(scene.Between(4.2, 6).GetFixShare(), 0.98, 1, places.size());
    }
}

BD_RIS_TEST(BearingsThatTheMajorityContradictsAreDropped)
{
    const NormalSource normal = test::Normal(5);
    for (int trial = 0; trial < 300; ++trial)
    {
        const Point truth(7 + 3 * normal(), 5 + 2 * normal(), 0);
        const auto wrong = static_cast<std::size_t>(trial % 3);
        std::vector<Bearing> bearings;
        std::vector<std::size_t> spoilt;
        for (const Vector& place : Row(7))
        {
            Bearing& bearing =
                bearings.emplace_back(Bearing{{ToPoint(place), Pose::Axes(-PI / 2)}, {}});
            bearing.direction = bearing.pose.DirectionOf(truth);
            bearing.direction[HORIZONTAL] += 1e-3 * normal();
            bearing.information(0, 0) = 1e6;
            if (spoilt.size() < wrong && (bearings.size() + trial) % 3 == 0)
            {
                bearing.direction[HORIZONTAL] += spoilt.empty() ? 0.06 : -0.03;
                spoilt.push_back(bearings.size() - 1);
            }
        }
        const CheckedFix checked = FixAndCheck(bearings, 0.0);
        NS_TEST_ASSERT_MSG_EQ(checked.fix.has_value(), true, trial);
        BD_RIS_EXPECT(checked.dropped == spoilt, trial);
        BD_RIS_EXPECT_WITHIN((checked.fix->position - truth).norm() / checked.sigma, 0, 4.5, trial);
    }
}

BD_RIS_TEST(BearingsThatAllDisagreeRaiseTheClaimedError)
{
    const NormalSource normal = test::Normal(6);
    double errors = 0;
    double claims = 0;
    for (int trial = 0; trial < 300; ++trial)
    {
        const Point truth(7, 5, 0);
        std::vector<Bearing> bearings;
        for (const Vector& place : Row(7))
        {
            Bearing& bearing =
                bearings.emplace_back(Bearing{{ToPoint(place), Pose::Axes(-PI / 2)}, {}});
            bearing.direction = bearing.pose.DirectionOf(truth);
            bearing.direction[HORIZONTAL] += 1e-3 * normal();
            bearing.information(0, 0) = 1e8;
        }
        const CheckedFix checked = FixAndCheck(bearings, 0.0);
        errors += (checked.fix.value().position - truth).squaredNorm();
        claims += checked.sigma * checked.sigma;
    }
    BD_RIS_EXPECT_WITHIN(std::sqrt(errors / claims),
                         0.8,
                         1.5,
                         "ten times the noise that is assumed");
}

BD_RIS_TEST(AWeakTargetIsFoundByALargeSurface)
{
    for (const test::Attributes& attributes : std::vector<test::Attributes>{
             {{"Surface::GroupSize", "1"},
              {"Surface::Columns", "1024"},
              {"BaseStationPhy::Noise", "-113"},
              {"TargetPhy::TxPower", "10"}},
             {{"Medium::Frequency", "140e9"}, {"Surface::Columns", "1024"}}})
    {
        Scene scene(attributes);
        AddWalkers(scene, 10);
        const Summary& summary = scene.Run();
        Show(attributes[0].first, summary);
        BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.9, 1, attributes[0].first);
    }
}

BD_RIS_TEST(MoreSurfacesNeverHurt)
{
    const auto run = [](int surfaces, bool genie) {
        Scene scene(
            {{"BaseStationPhy::Noise", "-113"},
             {"TargetPhy::TxPower", "15"},
             {"Controller::Scheduler",
              genie ? "ns3::bdris::RoundRobinScheduler" : "ns3::bdris::InformationScheduler"}},
            Row(surfaces));
        if (genie)
        {
            scene.helper.EnableGenie();
        }
        scene.Walk({{0, 3, 2, 0}, {8, 11, 8, 0}});
        Show(std::to_string(surfaces) + (genie ? " with the genie" : " surfaces"), scene.Run());
        return scene.Run();
    };
    double last = 1;
    for (const int surfaces : {3, 10, 40})
    {
        const Summary summary = run(surfaces, false);
        BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), surfaces == 40 ? 0.97 : 0.92, 1, surfaces);
        BD_RIS_EXPECT_WITHIN(summary.GetPositionRmse(), 0, last, surfaces);
        last = summary.GetPositionRmse();
    }
    BD_RIS_EXPECT_WITHIN(last / run(40, true).GetPositionRmse(), 0.9, 2, "");
}

} // namespace
