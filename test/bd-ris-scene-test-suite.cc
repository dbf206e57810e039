// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-test.h"

#include "ns3/bd-ris-draws.h"
#include "ns3/bd-ris-fisher.h"
#include "ns3/bd-ris-placement.h"
#include "ns3/bd-ris-scene.h"
#include "ns3/building-list.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

// Scenes and placement in a user's program. test_scenes.py and test_placement.py run the programs.

using namespace ns3;
using namespace ns3::bdris;

namespace
{

test::Suite g_suite("bd-ris-scene");

/// \return whether this build has toml++
bool
ReadsScenes()
{
    return test::Refusal([] {
               ReadScene(test::SourcePath("examples/scenes/default.toml"));
           }).find("libtomlplusplus-dev") == std::string::npos;
}

BD_RIS_TEST(AUsersProgramRunsAScene)
{
    if (!ReadsScenes())
    {
        return;
    }
    const Scene scene(test::SourcePath("examples/scenes/courtyard.toml"));
    LocalizationHelper helper;
    scene.Install(helper);
    helper.InstallTargets({{"a", {{Time(), 14, 6, 1.5}, {Seconds(2), 16, 7, 1.5}}}});
    helper.AssignStreams(0);
    BD_RIS_EXPECT(helper.GetBaseStationPhy()->GetSurfaces().size() == 3, "surfaces");
    BD_RIS_EXPECT(BuildingList::GetNBuildings() == 3 && helper.GetMedium()->HasBlockage(), "walls");
    Simulator::Stop(Seconds(2));
    Simulator::Run();
    BD_RIS_EXPECT_WITHIN(helper.GetSummary().GetFixShare(), 0.95, 1, "");
    BD_RIS_EXPECT_WITHIN(helper.GetSummary().GetPositionRmse(), 0, 0.03, "");
}

BD_RIS_TEST(AWrittenSceneReadsBack)
{
    if (!ReadsScenes())
    {
        return;
    }
    SceneDescription scene;
    scene.flags = {{"columns", "a \"b\"\\\n\xc3\xbc"},
                   {"frequency", "2.8e+10"},
                   {"scale", ".5"},
                   {"RngRun", "9223372036854775807"}};
    scene.attributes = {{"ns3::bdris::Controller::Period", "25ms"}, {"ns3::A::B", "true"}};
    scene.surfaces = {{Vector(0.1 + 0.2, -1e-7, 4e6), {{"Rows", "4"}}}};
    scene.buildings = {{Box(0, 1, 2, 3, 4, 5), {"material", "glass"}}};
    scene.ground = SceneGround{-0.25};
    const std::string path = CreateTempDirFilename("scene.toml");
    WriteScene(path, scene, "two\nlines");
    const SceneDescription read = ReadScene(path);
    const auto same = [](const auto& a, const auto& b) {
        return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const auto& x, const auto& y) {
            return x.name == y.name && x.value == y.value;
        });
    };
    BD_RIS_EXPECT(same(read.flags, scene.flags) && same(read.attributes, scene.attributes),
                  read.text);
    BD_RIS_EXPECT(CalculateDistance(read.surfaces.at(0).position, scene.surfaces[0].position) == 0,
                  read.text);
    BD_RIS_EXPECT(same(read.surfaces[0].attributes, scene.surfaces[0].attributes), read.text);
    BD_RIS_EXPECT(read.buildings.at(0).material.value == "glass" && read.buildings[0].box.yMax == 3,
                  read.text);
    BD_RIS_EXPECT(read.stations.empty() && read.ground && read.ground->z == -0.25, read.text);
}

BD_RIS_TEST(ExchangesComeCloseToTheBestChoice)
{
    const auto normal = test::Normal(1);
    for (const uint32_t rows : {1, 8})
    {
        Config::SetDefault("ns3::bdris::Surface::Rows", UintegerValue(rows));
        LocalizationHelper helper;
        helper.InstallBaseStation(Vector(4, 7, 3));
        for (const Mount& mount : ListMounts(Box(0, 30, 0, 20, 0, 8), 3, 4, Vector(4, 7, 3)))
        {
            helper.SetSurfaceAttribute("Azimuth", DoubleValue(mount.azimuth));
            helper.InstallSurface(mount.position);
        }
        for (std::size_t count = 2; count <= 4; ++count)
        {
            std::vector<Point> points(60);
            for (Point& point : points)
            {
                point.x() = 15 + 14 * std::tanh(normal());
                point.y() = 10 + 9 * std::tanh(normal());
                point.z() = 1;
            }
            const Survey survey(helper, count);
            const Placement best = ChoosePlacement(survey, points, count);
            const Placement found = ChoosePlacement(survey, points, count, 0);
            BD_RIS_EXPECT(best.proven && !found.proven && survey.GetSurfaceCount() == 26, "");
            BD_RIS_EXPECT_WITHIN(found.bound / best.bound, 1 - 1e-9, 1.02, rows << " " << count);

            // The search inverts the information by a formula of its own.
            std::vector<double> bounds;
            for (const Point& point : points)
            {
                Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
                for (const std::size_t surface : best.surfaces)
                {
                    information += survey.GetInformation(surface, point);
                }
                bounds.push_back(std::sqrt(Covariance(information, rows > 1 ? 3 : 2).trace()));
            }
            std::sort(bounds.begin(), bounds.end());
            BD_RIS_EXPECT_NEAR(best.bound / bounds[53], 1, 1e-6, rows << " " << count);
        }
        Simulator::Destroy();
    }
}

BD_RIS_TEST(MountsOutdoorsAreOnTheWallsThatFaceTheStation)
{
    const Box building(0, 4, 0, 2, 0, 5);
    const auto mounts = ListMounts(building, 3, 2, Vector(-5, 9, 1));
    const std::vector<Mount> expected{{Vector(-0.1, 1, 3), 180},
                                      {Vector(1, 2.1, 3), 90},
                                      {Vector(3, 2.1, 3), 90}};
    NS_TEST_ASSERT_MSG_EQ(mounts.size(), expected.size(), "one on the west wall, two on the north");
    for (std::size_t i = 0; i < mounts.size(); ++i)
    {
        BD_RIS_EXPECT_NEAR(CalculateDistance(mounts[i].position, expected[i].position),
                           0,
                           1e-12,
                           i);
        BD_RIS_EXPECT_NEAR(std::remainder(mounts[i].azimuth - expected[i].azimuth, 360),
                           0,
                           1e-12,
                           i);
    }
    BD_RIS_EXPECT(ListMounts(building, 6, 2, Vector(-5, 9, 1)).empty(), "above the roof");
}

BD_RIS_TEST(ATraceIsSampledOnlyWhileItsTargetsArePresent)
{
    const Trajectory walker{"a",
                            {{Seconds(0), 0, 0, 0},
                             {Seconds(1), 1, 0, 0},
                             {Seconds(9), 50, 0, 0},
                             {Seconds(12), 53, 0, 0}},
                            Seconds(5)};
    const std::vector<Point> points = SamplePositions({walker}, 4);
    const std::vector<double> expected{0.5, 50.5, 51.5, 52.5};
    for (std::size_t i = 0; i < expected.size(); ++i)
    {
        BD_RIS_EXPECT_NEAR(points.at(i).x(), expected[i], 1e-12, i);
    }
}

BD_RIS_TEST(TheProgramsDrawsIgnoreNs3sDefaults)
{
    const double plain = MakeNormalSource(3)();
    Config::SetDefault("ns3::NormalRandomVariable::Variance", DoubleValue(9));
    Config::SetDefault("ns3::NormalRandomVariable::Mean", DoubleValue(1));
    BD_RIS_EXPECT(MakeNormalSource(3)() == plain, plain);
}

} // namespace
