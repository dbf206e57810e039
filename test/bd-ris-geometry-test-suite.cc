// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-test-files.h"
#include "bd-ris-test-scene.h"

#include "ns3/bd-ris-calibration.h"
#include "ns3/bd-ris-path-file.h"
#include "ns3/boolean.h"
#include "ns3/building.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/spectrum-channel.h"

using namespace ns3;
using namespace ns3::bdris;
using test::Scene;

namespace
{

test::Suite g_suite("bd-ris-geometry");

BD_RIS_TEST(SphericalChannelsFollowEveryDistance)
{
    const PlacedArray surface{{4, 3, 0.5, 0.1}, {{0, 2, 1}, Pose::Axes(-PI / 2)}};
    const PlacedArray station{{2, 2, 0.7, 0.1}, {{-1, 0, 0}, Pose::Axes(0, 0, PI / 2)}};
    const CMatrix channel = SphericalChannel(surface, station);
    for (int m = 0; m < 4; ++m)
    {
        for (int n = 0; n < 12; ++n)
        {
            // Facing -y, left is +x. Rolled by 90 degrees about +x, left is +z and up is -y.
            const auto [row, column] = std::div(n, 4);
            const Point element(0.05 * (1.5 - column), 2, 1 + 0.05 * (1 - row));
            const Point antenna(-1, m < 2 ? -0.035 : 0.035, m % 2 == 0 ? 0.035 : -0.035);
            const double d = (element - antenna).norm();
            BD_RIS_EXPECT_NEAR(
                std::abs(channel(m, n) / std::polar(0.1 / (4 * PI * d), -20 * PI * d) - 1.0),
                0,
                1e-11,
                m << ' ' << n);
        }
    }
}

BD_RIS_TEST(TheFarFieldChannelIsTheSphericalOnesLimit)
{
    const PlacedArray surface{{8, 2, 0.5, 0.01}, {{0, 2e3, 100}, Pose::Axes(-1.2, -0.2, 0.3)}};
    const PlacedArray station{{3, 2, 0.5, 0.01}, {{-1e3, 0, 0}, Pose::Axes(1, 0.1)}};
    const CMatrix far = FarFieldChannel(surface, station);
    BD_RIS_EXPECT_NEAR((SphericalChannel(surface, station) - far).norm() / far.norm(), 0, 1e-4, "");
    BD_RIS_EXPECT(ChannelMatrix(far).GetRank() == 1, "rank");
}

BD_RIS_TEST(PlanarSurfacesReachTheirBoundInBothAnglesAndFixIn3d)
{
    Scene scene({{"Surface::Columns", "16"},
                 {"Surface::Rows", "12"},
                 {"BaseStationPhy::Columns", "4"},
                 {"BaseStationPhy::Rows", "2"},
                 {"BaseStationPhy::Elevation", "10"}},
                {{0, 20, 6}});
    scene.helper.SetSurfaceAttribute("Azimuth", DoubleValue(-130));
    scene.helper.SetSurfaceAttribute("Elevation", DoubleValue(-25));
    scene.helper.SetSurfaceAttribute("Roll", DoubleValue(30));
    scene.helper.InstallSurface(Vector(15, 20, 9));
    scene.Stand({8, 7, 1.5}, 2010);
    const Summary& summary = scene.Run();
    for (int s = 0; s < 2; ++s)
    {
        BD_RIS_EXPECT_WITHIN(scene.Efficiency(s), 0.9, 1.2, "azimuth " << s);
        BD_RIS_EXPECT_WITHIN(scene.Efficiency(s, &AngleRecord::elevation),
                             0.9,
                             1.2,
                             "elevation " << s);
        std::cout << "MSE/CRB " << scene.Efficiency(s) << ' '
                  << scene.Efficiency(s, &AngleRecord::elevation) << '\n';
    }
    const BurstRecord& last = scene.records.back();
    BD_RIS_EXPECT_NEAR(last.surfaces[0].angle.truth, std::atan2(8, 13), 1e-12, "");
    BD_RIS_EXPECT_NEAR(last.surfaces[0].elevation.truth,
                       std::atan2(-4.5, std::hypot(8, 13)),
                       1e-12,
                       "");
    BD_RIS_EXPECT_NEAR(last.z.estimate, 1.5, 5 * std::sqrt(last.z.crb), "");
    BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.99, 1, "");
    BD_RIS_EXPECT_WITHIN(summary.GetPositionRmse() / summary.GetPositionBound(), 0.93, 1.1, "");
}

BD_RIS_TEST(OneLargeSurfaceFixesAPositionAloneAtItsBound)
{
    Scene scene({{"Medium::SphericalWaves", "true"}, {"Surface::Columns", "256"}}, {{0, 20, 0}});
    scene.Stand({4, 10, 0}, 2010);
    const Summary& summary = scene.Run();
    BD_RIS_EXPECT_WITHIN(scene.Efficiency(0), 0.9, 1.2, "angle");
    BD_RIS_EXPECT_WITHIN(scene.Efficiency(0, &AngleRecord::range), 0.9, 1.2, "range");
    BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.99, 1, "");
    BD_RIS_EXPECT_WITHIN(summary.GetPositionQuantile(0.95), 0, 0.05, "");
    std::cout << "MSE/CRB " << scene.Efficiency(0) << ' '
              << scene.Efficiency(0, &AngleRecord::range) << '\n';
}

BD_RIS_TEST(OneLargePlanarSurfaceFollowsAWalkerIn3d)
{
    Scene scene(
        {{"Medium::SphericalWaves", "true"}, {"Surface::Columns", "48"}, {"Surface::Rows", "48"}},
        {{0, 20, 3}});
    scene.Walk({{0, -2, 13, 1}, {8, 4, 15, 2}});
    scene.Run();
    const Summary settled = scene.Between(0.3, 8);
    BD_RIS_EXPECT_WITHIN(settled.GetFixShare(), 0.99, 1, "");
    BD_RIS_EXPECT_WITHIN(settled.GetPositionRmse() / settled.GetPositionBound(), 0.85, 1.15, "");
}

BD_RIS_TEST(LinesAboveTheTargetFixItAtItsGivenHeight)
{
    Scene scene({{"Controller::TargetHeight", "1.5"}}, {{0, 20, 8}, {15, 20, 5}});
    scene.Walk({{0, 2, 4, 1.5}, {15, 12, 13, 1.5}});
    const Summary& summary = scene.Run();
    BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.99, 1, "");
    BD_RIS_EXPECT_WITHIN(summary.GetPositionRmse() / summary.GetPositionBound(), 0.88, 1.12, "");
}

BD_RIS_TEST(RolledLinesFixATargetOffTheirLevel)
{
    for (const char* roll : {"45", "60"})
    {
        Scene scene(test::Attributes{{"Surface::Roll", roll}, {"Controller::TargetHeight", "5"}});
        scene.Walk({{0, 2, 2, 5}, {10, 12, 9, 5}});
        const Summary& summary = scene.Run();
        BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.98, 1, roll);
        BD_RIS_EXPECT_WITHIN(summary.GetErrorOverBound(), 0.87, 1.15, roll);
    }
}

BD_RIS_TEST(ASurfaceOnADroneIsAsGoodAsItsBound)
{
    Scene scene({{"ControlLink::Delay", "2ms"}, {"Medium::Doppler", "true"}}, {{0, 20, 0}});
    auto drone = CreateObject<Node>();
    drone->AggregateObject(
        MakeMobility({"drone", {{Seconds(0), 25, 20, 5}, {Seconds(8), 8, 16, 3}}}));
    scene.helper.InstallSurface(drone);
    scene.Walk({{0, 4, 6, 0}, {8, 10, 8, 0}});
    const Summary& summary = scene.Run();
    BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.96, 1, "");
    BD_RIS_EXPECT_WITHIN(scene.Efficiency(1), 0.75, 1.3, "");
    const BurstRecord& record = scene.records[160];
    const double t = record.time;
    const Point offset =
        Point(4 + 0.75 * t, 6 + 0.25 * t, 0) - Point(25 - 17 * t / 8, 20 - t / 2, 5 - t / 4);
    BD_RIS_EXPECT_NEAR(record.surfaces[1].angle.truth,
                       std::asin(offset.x() / offset.norm()),
                       1e-9,
                       "");
}

/// \return the gain in dB that \p model gives from \p from to \p to
double
GainDb(const Ptr<PropagationLossModel>& model, const Point& from, const Point& to)
{
    const auto a = CreateObject<ConstantPositionMobilityModel>();
    const auto b = CreateObject<ConstantPositionMobilityModel>();
    a->SetPosition(ToVector(from));
    b->SetPosition(ToVector(to));
    const auto surfaces = DynamicCast<SurfacePropagationLossModel>(model);
    surfaces->SetAntenna(a, nullptr);
    surfaces->SetAntenna(b, nullptr);
    return model->CalcRxPower(0, a, b);
}

/// \return the point at \p range and \p degrees from the normal of a surface at the origin
Point
Before(double range, double degrees)
{
    return range * Point(std::sin(degrees * PI / 180), -std::cos(degrees * PI / 180), 0);
}

BD_RIS_TEST(AFocusedSurfaceGivesTheApertureFormula)
{
    for (const double spacing : {0.1, 0.25, 0.4, 0.5})
    {
        Scene scene({{"Surface::Element", "aperture"},
                     {"Surface::Columns", "16"},
                     {"Surface::Rows", "16"},
                     {"Surface::GroupSize", "1"},
                     {"Surface::Spacing", std::to_string(spacing)},
                     {"SurfacePropagationLossModel::DirectPath", "false"}},
                    {{0, 0, 0}});
        const Ptr<Surface> surface = scene.helper.GetBaseStationPhy()->GetSurfaces()[0];
        const double area = std::pow(16 * spacing * test::WAVELENGTH, 2);
        for (const auto& [in, out] : {std::pair(0.0, 0.0), {30, -50}, {80, 10}, {-80, 80}})
        {
            surface->Focus(surface->GetArray().pose.DirectionOf(Before(20, in)), Before(7, out));
            const double formula = area * area * std::cos(in * PI / 180) *
                                   std::cos(out * PI / 180) / std::pow(4 * PI * 20 * 7, 2);
            BD_RIS_EXPECT_NEAR(GainDb(scene.helper.GetLossModel(), Before(20, in), Before(7, out)),
                               test::Db(formula),
                               1e-3,
                               spacing << ", " << in << ", " << out);
        }
    }
}

BD_RIS_TEST(ALargeMirrorGivesItsImage)
{
    Scene scene({{"Surface::Element", "aperture"},
                 {"Surface::Columns", "256"},
                 {"Surface::Rows", "256"},
                 {"Surface::GroupSize", "1"},
                 {"SurfacePropagationLossModel::DirectPath", "false"}},
                {{0, 0, 0}});
    for (const double degrees : {0, 20, 45, 60})
    {
        const auto gain = [&](double in, double out) {
            return GainDb(scene.helper.GetLossModel(), Before(in, degrees), Before(out, -degrees));
        };
        BD_RIS_EXPECT_NEAR(gain(1, 1), 2 * test::Db(test::WAVELENGTH / (8 * PI)), 0.5, degrees);

        // Close by, each element is seen at its own angle.
        Complex sum = 0;
        const double pitch = test::WAVELENGTH / 2;
        for (int n = 0; n < 65536; ++n)
        {
            const auto [row, column] = std::div(n, 256);
            const Point element = pitch * Point(column - 127.5, 0, row - 127.5);
            const Point in = Before(0.2, degrees) - element;
            const Point out = Before(0.4, -degrees) - element;
            const double lengths = in.norm() * out.norm();
            sum += std::polar(pitch * pitch * std::sqrt(in.y() * out.y() / lengths) /
                                  (4 * PI * lengths),
                              -PI * (in.norm() + out.norm()) / pitch);
        }
        BD_RIS_EXPECT_NEAR(gain(0.2, 0.4), test::Db(std::norm(sum)), 0.01, degrees);
    }
}

/// \return the mean error, and the mean logged bias, of \p quantity in the later bursts of \p scene
std::pair<double, double>
MeanError(const Scene& scene, Comparison BurstRecord::*quantity)
{
    double error = 0;
    double bias = 0;
    const std::size_t count = scene.records.size() - 20;
    for (std::size_t i = 20; i < scene.records.size(); ++i)
    {
        const Comparison& c = scene.records[i].*quantity;
        error += (c.estimate - c.truth) / static_cast<double>(count);
        bias += c.bias / static_cast<double>(count);
    }
    return {error, bias};
}

BD_RIS_TEST(ATargetAtRestHasTheSteadyBiasThatIsLogged)
{
    for (const double x : {3.0, 4.3, 9.1})
    {
        Scene scene({{"Medium::Channel", "ns3::bdris::ReflectionChannel[Ground=none]"},
                     {"Surface::Columns", "32"},
                     {"TargetPhy::TxPower", "50"}});
        CreateObject<Building>()->SetBoundaries({-50, 50, -20, -2, -5, 5});
        scene.Stand({x, 3, 0}, 120);
        scene.Run();
        const auto [dx, biasX] = MeanError(scene, &BurstRecord::x);
        const auto [dy, biasY] = MeanError(scene, &BurstRecord::y);
        const double bias = std::hypot(dx, dy);
        BD_RIS_EXPECT_WITHIN(bias / scene.records.back().peb,
                             5,
                             HUGE_VAL,
                             "it is not noise, at " << x);
        BD_RIS_EXPECT_WITHIN(std::hypot(dx - biasX, dy - biasY) / bias, 0, 0.15, "at " << x);
    }
}

BD_RIS_TEST(AWrongPoseMovesTheFixAsGeometrySays)
{
    Scene shifted(test::Attributes{{"Calibration::PositionOffset", "0.3:-0.2:0"},
                                   {"TargetPhy::TxPower", "50"}});
    shifted.Stand({6, 4, 0}, 40);
    shifted.Run();
    BD_RIS_EXPECT_NEAR(MeanError(shifted, &BurstRecord::x).first, 0.3, 1e-3, "m");
    BD_RIS_EXPECT_NEAR(MeanError(shifted, &BurstRecord::y).first, -0.2, 1e-3, "m");

    // The first surface's bearing turns, and the second's runs along the line x = 15.
    Scene turned(test::Attributes{{"TargetPhy::TxPower", "50"}});
    turned.helper.GetBaseStationPhy()->GetSurfaces()[0]->GetObject<Calibration>()->SetAttribute(
        "OrientationOffset",
        VectorValue({1, 0, 0}));
    turned.Stand({15, 5, 0}, 40);
    turned.Run();
    BD_RIS_EXPECT_NEAR(MeanError(turned, &BurstRecord::x).first, 0, 1e-3, "m");
    BD_RIS_EXPECT_NEAR(MeanError(turned, &BurstRecord::y).first,
                       15 - 15 * std::tan(44 * PI / 180),
                       2e-3,
                       "m");

    Scene drawn({{"Calibration::PositionError", "0.1"},
                 {"Calibration::OrientationError", "2"},
                 {"Surface::Columns", "2"}},
                std::vector<Vector>(100, {0, 20, 0}));
    const auto station = drawn.helper.GetBaseStationPhy();
    double square = 0;
    double turn = 0;
    for (std::size_t s = 0; s < 100; ++s)
    {
        const Pose believed = station->GetView(s).array.pose;
        BD_RIS_EXPECT(believed.position == station->GetView(s).array.pose.position, "drawn once");
        square += (believed.position - Point(0, 20, 0)).squaredNorm() / 300;
        turn +=
            (believed.axes - station->GetSurfaces()[s]->GetArray().pose.axes).squaredNorm() / 600;
    }
    BD_RIS_EXPECT_NEAR(std::sqrt(square), 0.1, 0.015, "m");
    BD_RIS_EXPECT_NEAR(std::sqrt(turn) * 180 / PI, 2, 0.3, "degrees");
}

BD_RIS_TEST(ALearntChannelHasTheErrorAndTheCostOfItsPilots)
{
    const CMatrix truth = Scene().helper.GetBaseStationPhy()->GetView(0).channel->GetEntries();
    Scene scene({{"Calibration::Reference", "front"},
                 {"Calibration::Pilots", "8"},
                 {"Calibration::Interval", "0.6s"}});
    scene.Stand({6, 4, 0}, 40);
    const Summary& summary = scene.Run();
    // 128 configurations of 8 pilots at 20 dBm, from 2 m, against noise of -120 dBm.
    const double variance = 1e-15 / (128 * 8 * 0.1 * std::pow(test::WAVELENGTH / (8 * PI), 2));
    const CMatrix error =
        scene.helper.GetBaseStationPhy()->GetView(0).channel->GetEntries() - truth;
    BD_RIS_EXPECT_NEAR(error.squaredNorm() / (8 * 64) / variance, 1, 0.15, "of least squares");
    const double learning = 2 * 128 * 8 * 4e-6;
    BD_RIS_EXPECT_WITHIN(scene.records.front().time, learning, learning + 1e-4, "targets wait");
    BD_RIS_EXPECT_NEAR(summary.GetAirtime(),
                       2 * learning + 256 * 4e-6 * static_cast<double>(scene.records.size()),
                       1e-9,
                       "two rounds");
    BD_RIS_EXPECT_WITHIN(scene.records.back().error, 0, 0.2, "it tracks");

    Scene behind(
        test::Attributes{{"Calibration::Reference", "0:30:0"}, {"Calibration::Pilots", "1"}});
    BD_RIS_EXPECT_REFUSAL(behind.helper.GetController()->Prepare(), "not in front");
    Scene both(
        test::Attributes{{"Calibration::Reference", "front"}, {"Medium::ChannelError", "0.1"}});
    BD_RIS_EXPECT_REFUSAL(both.helper.GetController()->Prepare(), "ChannelError");
}

BD_RIS_TEST(ABodyShadowsOthersWhileItsTargetIsPresent)
{
    Scene scene({{"TargetPhy::Body", "vehicle"}, {"TargetPhy::TxPower", "40"}},
                {{0, 20, 1}, {15, 20, 1}},
                {-10, 0, 1});
    scene.helper.GetController()->SetAttribute("TargetHeight", DoubleValue(1));
    scene.Stand({0, 4, 1}, 40);
    scene.Walk({{0.3, 0, 6, 2}, {0.6, 0, 6, 2}});
    scene.Run();
    for (const BurstRecord& record : scene.records)
    {
        const bool shadowed = record.target == "t0" && record.time >= 0.3 && record.time <= 0.6;
        BD_RIS_EXPECT(record.surfaces[0].visible != shadowed,
                      record.target << " at " << record.time);
    }
}

BD_RIS_TEST(EveryKindServesPilotsInterferenceAndDataAlike)
{
    const test::ScratchFolder folder;
    const Point station(-10, 0, 6);
    const Point wall(0, 20, 4);
    const Point walker(6, 4, 1.5);
    std::vector<PathSample> samples;
    for (const std::string& kind : {std::string("ReflectionChannel"),
                                    std::string("MatrixChannel[Condition=los]"),
                                    "PathFileChannel[File=" + folder.Path("p.csv") + "]"})
    {
        Scene scene({{"Medium::Channel", "ns3::bdris::" + kind},
                     {"BaseStationPhy::Columns", "1"},
                     {"BaseStationPhy::DrawSamples", "true"},
                     {"BaseStationPhy::Noise", "-200"},
                     {"Surface::Columns", "4"},
                     {"Medium::SphericalWaves", "true"},
                     {"Controller::EstimateRange", "false"},
                     {"Controller::TargetHeight", "1.5"}},
                    {ToVector(wall)},
                    ToVector(station));
        const auto phy = scene.helper.GetBaseStationPhy();
        const Ptr<Surface> surface = phy->GetSurfaces()[0];
        const auto target = scene.Stand(ToVector(walker), 1)->GetObject<MobilityModel>();
        const auto find = [&](const Ptr<MobilityModel>& from, const Ptr<MobilityModel>& to) {
            Paths paths;
            scene.helper.GetMedium()->FindPaths(Endpoint::Of(from), Endpoint::Of(to), paths);
            BD_RIS_EXPECT(paths.size() > 1, kind);
            PathSample& sample = samples.emplace_back(
                PathSample{ToPoint(from->GetPosition()), ToPoint(to->GetPosition()), {}});
            for (const Path& path : paths)
            {
                sample.paths.push_back(TracedPath::Of(path, 28e9));
            }
            return paths;
        };
        const auto onSurface = [&](const Ptr<MobilityModel>& from) {
            CVector field = CVector::Zero(4);
            for (const Path& path : find(from, surface->GetObject<MobilityModel>()))
            {
                // The surface faces -y, so its left is +x.
                field += (path.arrival.y() < 0 ? path.gain : 0) *
                         surface->GetArray().geometry.Steer(
                             {path.arrival.x(), path.arrival.z(), path.curvature});
            }
            return field;
        };
        const CVector first = onSurface(target);
        const CVector second = onSurface(phy->GetMobility());
        Complex direct = 0;
        for (const Path& path : find(target, phy->GetMobility()))
        {
            direct += path.gain;
        }
        if (samples.size() == 3)
        {
            WritePaths(folder.Path("p.csv"), samples);
        }

        BD_RIS_EXPECT_WITHIN((phy->GetView(0).channel->GetEntries().transpose() - second).norm() /
                                 second.norm(),
                             0,
                             1e-3,
                             "G, " << kind);
        const double reflected = std::norm(first.cwiseProduct(second).sum());
        const auto data = scene.helper.GetLossModel();
        data->SetAttribute("DirectPath", BooleanValue(false));
        BD_RIS_EXPECT_NEAR(data->CalcRxPower(0, target, phy->GetMobility()),
                           test::Db(reflected),
                           1e-6,
                           "data, " << kind);
        BD_RIS_EXPECT_NEAR(
            phy->GetChannel()->GetPropagationLossModel()->CalcRxPower(0,
                                                                      target,
                                                                      phy->GetMobility()),
            test::Db(std::norm(direct)),
            1e-6,
            "interference, " << kind);
        double heard = 0;
        phy->TraceConnectWithoutContext(
            "Samples",
            MakeBoundCallback(
                +[](double* power, const CMatrix& y) { *power = std::norm(y(0, 0)); },
                &heard));
        scene.Run();
        BD_RIS_EXPECT_NEAR(test::Db(heard / 0.1),
                           test::Db(std::norm(direct)),
                           0.05,
                           "the pilots' direct path, " << kind);
    }
}

} // namespace
