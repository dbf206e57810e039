// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-test-files.h"
#include "bd-ris-test.h"

#include "ns3/bd-ris-blocker.h"
#include "ns3/bd-ris-matrix-channel.h"
#include "ns3/bd-ris-medium.h"
#include "ns3/bd-ris-path-file.h"
#include "ns3/bd-ris-reflection-channel.h"
#include "ns3/bd-ris-surface-phased-array-loss-model.h"
#include "ns3/boolean.h"
#include "ns3/building-list.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/spectrum-signal-parameters.h"
#include "ns3/string.h"
#include "ns3/three-gpp-channel-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"
#include "ns3/uinteger.h"
#include "ns3/uniform-planar-array.h"

#include <iostream>
#include <random>

namespace ns3::bdris::test
{
namespace
{

Suite g_suite("bd-ris-channel");

constexpr double CARRIER = 28e9;
constexpr double LAMBDA = SPEED_OF_LIGHT / CARRIER;

/// \return a medium whose attribute Channel is ns3::bdris::\p kind
Ptr<Medium>
MediumOf(const std::string& kind, double frequency = CARRIER)
{
    return CreateObjectWithAttributes<Medium>("Channel",
                                              StringValue("ns3::bdris::" + kind),
                                              "Frequency",
                                              DoubleValue(frequency));
}

Paths
Between(const Ptr<Medium>& medium, const Endpoint& from, const Endpoint& to)
{
    Paths paths;
    medium->FindPaths(from, to, paths);
    return paths;
}

Endpoint
At(const Point& position)
{
    return {position};
}

Ptr<MobilityModel>
NodeAt(const Point& position)
{
    const auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition(ToVector(position));
    CreateObject<Node>()->AggregateObject(mobility);
    return mobility;
}

Ptr<Building>
Build(const Box& box, const std::string& material = "concrete")
{
    const auto building = CreateObject<Building>();
    building->SetBoundaries(box);
    SetMaterial(building, Material(material));
    return building;
}

/// \return the one of \p paths whose delay and arrival are nearest to those of \p wanted
template <typename Wanted>
const Path&
Nearest(const Paths& paths, const Wanted& wanted)
{
    const auto gap = [&](const Path& path) {
        return std::abs(path.delay - wanted.delay) * SPEED_OF_LIGHT +
               (path.arrival - wanted.arrival).norm();
    };
    return paths.at(
        std::min_element(paths.begin(),
                         paths.end(),
                         [&](const Path& a, const Path& b) { return gap(a) < gap(b); }) -
        paths.begin());
}

/// \return the largest difference between two lists of paths: in relative gain, in metres or in rad
double
Difference(const Paths& paths, const Paths& expected)
{
    double worst = paths.size() == expected.size() ? 0 : HUGE_VAL;
    for (const Path& wanted : expected)
    {
        const Path& path = Nearest(paths, wanted);
        worst = std::max({worst,
                          std::abs(path.gain / wanted.gain - 1.0),
                          std::abs(path.delay - wanted.delay) * SPEED_OF_LIGHT,
                          (path.departure - wanted.departure).norm(),
                          (path.arrival - wanted.arrival).norm()});
    }
    return worst;
}

Paths
Reversed(Paths paths)
{
    for (Path& path : paths)
    {
        std::swap(path.departure, path.arrival);
    }
    return paths;
}

PathSample
Sample(const Ptr<Medium>& medium, const Point& from, const Point& to)
{
    PathSample sample{from, to, {}};
    for (const Path& path : Between(medium, At(from), At(to)))
    {
        sample.paths.push_back(TracedPath::Of(path, medium->GetFrequency()));
    }
    return sample;
}

/// \return the lengths of all paths, found by trying every face and every pair of faces
std::vector<double>
LengthsByBruteForce(const Point& a, const Point& b)
{
    struct Side
    {
        int axis;
        double sign;
        Point low;
        Point high;
    };

    std::vector<Side> sides{{2, 1, {-1e6, -1e6, 0}, {1e6, 1e6, 0}}};
    for (auto building = BuildingList::Begin(); building != BuildingList::End(); ++building)
    {
        const Box box = (*building)->GetBoundaries();
        for (int i = 0; i < 6; ++i)
        {
            Side side{i / 2,
                      i % 2 == 0 ? -1.0 : 1.0,
                      {box.xMin, box.yMin, box.zMin},
                      {box.xMax, box.yMax, box.zMax}};
            side.low[i / 2] = side.high[i / 2] = (i % 2 == 0 ? side.low : side.high)[i / 2];
            sides.push_back(side);
        }
    }
    std::vector<double> lengths;
    const auto attempt = [&](std::initializer_list<const Side*> route) {
        std::array<Point, 3> images{a, a, a};
        std::size_t n = 0;
        for (const Side* side : route)
        {
            if (side->sign * (images[n][side->axis] - side->low[side->axis]) <= 0)
            {
                return;
            }
            images[n + 1] = images[n];
            images[n + 1][side->axis] = 2 * side->low[side->axis] - images[n][side->axis];
            ++n;
        }
        std::array<Point, 4> points{a, b, b, b};
        for (std::size_t i = n; i > 0; --i)
        {
            const Side& side = *route.begin()[i - 1];
            const Point way = points[i + 1] - images[i];
            const double share = (side.low[side.axis] - images[i][side.axis]) / way[side.axis];
            points[i] = images[i] + share * way;
            if (!(share > 0 && share < 1) || points[i].z() < -1e-9 ||
                (points[i] - side.low).minCoeff() < -1e-9 ||
                (side.high - points[i]).minCoeff() < -1e-9)
            {
                return;
            }
        }
        for (std::size_t i = 0; i <= n; ++i)
        {
            const Point margin = 1e-6 * (points[i + 1] - points[i]).normalized();
            if (std::any_of(BuildingList::Begin(),
                            BuildingList::End(),
                            [&](const Ptr<Building>& building) {
                                return building->IsIntersect(ToVector(points[i] + margin),
                                                             ToVector(points[i + 1] - margin));
                            }))
            {
                return;
            }
        }
        lengths.push_back((images[n] - b).norm());
    };
    attempt({});
    for (const Side& first : sides)
    {
        attempt({&first});
        for (const Side& second : sides)
        {
            attempt({&first, &second});
        }
    }
    std::sort(lengths.begin(), lengths.end());
    return lengths;
}

BD_RIS_TEST(ReflectionsMatchTheRayTracedStreet)
{
    const std::string folder = SourcePath("../shared/places/street/");
    std::ifstream scene(folder + "scene.toml");
    if (!scene)
    {
        std::cout << "skipped: the ray-traced street is not at " << folder << "\n";
        return;
    }
    for (std::string line, material; std::getline(scene, line);)
    {
        if (line.rfind("box", 0) == 0 && std::getline(scene, material))
        {
            Box box;
            char mark = 0;
            std::istringstream(line.substr(line.find('['))) >> mark >> box.xMin >> mark >>
                box.xMax >> mark >> box.yMin >> mark >> box.yMax >> mark >> box.zMin >> mark >>
                box.zMax;
            const std::size_t start = material.find('"') + 1;
            Build(box, material.substr(start, material.rfind('"') - start));
        }
    }
    const auto medium = MediumOf("ReflectionChannel[GroundHeight=-0.0308]");
    Eigen::Array3d worst = Eigen::Array3d::Zero();
    int count = 0;
    for (const PathSample& sample : ReadPaths(folder + "paths.csv").samples)
    {
        const Paths paths = Between(medium, At(sample.from), At(sample.to));
        double strongest = 0;
        for (const TracedPath& traced : sample.paths)
        {
            strongest = std::max(strongest, std::norm(traced.gain));
        }
        for (const TracedPath& traced : sample.paths)
        {
            if (std::norm(traced.gain) >= 1e-3 * strongest)
            {
                const TracedPath ours = TracedPath::Of(Nearest(paths, traced), CARRIER);
                const double angle = std::max((ours.departure - traced.departure).norm(),
                                              (ours.arrival - traced.arrival).norm());
                worst = worst.max(Eigen::Array3d(std::abs(ours.delay - traced.delay) * 1e9,
                                                 angle * 180 / PI,
                                                 std::abs(ours.gain / traced.gain - 1.0)));
                ++count;
            }
        }
    }
    std::cout << count << " paths agree to " << worst.transpose() << " (ns, degrees, gain)\n";
    BD_RIS_EXPECT(count > 3000, count);
    BD_RIS_EXPECT_WITHIN(worst[0], 0, 0.01, "ns");
    BD_RIS_EXPECT_WITHIN(worst[1], 0, 0.05, "degrees");
    BD_RIS_EXPECT_WITHIN(worst[2], 0, 0.02, "of the complex gain");
}

BD_RIS_TEST(CullingLosesNoPathInRandomTowns)
{
    std::mt19937 engine(1);
    const auto uniform = [&](double low, double high) {
        return low + (high - low) * static_cast<double>(engine()) / 4294967296.0;
    };
    std::size_t found = 0;
    for (int town = 0; town < 6; ++town)
    {
        Simulator::Destroy();
        for (int i = 0; i < 14; ++i)
        {
            const double x = uniform(-50, 40);
            const double y = uniform(-50, 40);
            const double floor = i < town % 3 ? uniform(3, 12) : 0; // a bridge
            Build({x, x + uniform(2, 20), y, y + uniform(2, 20), floor, floor + uniform(1, 20)});
        }
        const auto outdoors = [&](double height) {
            for (;;)
            {
                Point point{uniform(-50, 50), uniform(-50, 50), uniform(0.5, height)};
                if (std::none_of(BuildingList::Begin(),
                                 BuildingList::End(),
                                 [&](const Ptr<Building>& building) {
                                     return building->IsInside(ToVector(point));
                                 }))
                {
                    return point;
                }
            }
        };
        const auto medium = MediumOf("ReflectionChannel");
        const Point site = outdoors(town < 3 ? 6 : 30);
        for (int i = 0; i < 12; ++i)
        {
            const Point other = outdoors(i < 8 ? 2 : 25);
            const Paths paths = Between(medium, At(other), At(site));
            const std::vector<double> lengths = LengthsByBruteForce(other, site);
            NS_TEST_ASSERT_MSG_EQ(paths.size(), lengths.size(), "town " << town << ", end " << i);
            for (std::size_t k = 0; k < paths.size(); ++k)
            {
                BD_RIS_EXPECT_NEAR(paths[k].delay * SPEED_OF_LIGHT, lengths[k], 1e-9, town);
            }
            BD_RIS_EXPECT_WITHIN(Difference(Reversed(Between(medium, At(site), At(other))), paths),
                                 0,
                                 1e-7,
                                 "reciprocity");
            found += paths.size();
        }
    }
    BD_RIS_EXPECT(found > 150, found);
}

BD_RIS_TEST(GroundAndWallReflectAsFresnelSays)
{
    // 0.1 m of concrete is opaque at 60 GHz. A vertical antenna is TM to the ground, TE to a wall.
    const Complex concrete(5.24, -17.975 * 0.0462 * std::pow(60, 0.7822) / 60);
    const double lambda = SPEED_OF_LIGHT / 60e9;
    for (const double distance : {0.0, 3.0, 9.0, 100.0})
    {
        const double length = std::hypot(distance, 4.0);
        const double cosine = 4 / length;
        const Complex root = std::sqrt(concrete - 1.0 + cosine * cosine);
        const Complex spread = std::polar(lambda / (4 * PI * length), -2 * PI * length / lambda);
        Simulator::Destroy();
        const Paths ground =
            Between(MediumOf("ReflectionChannel", 60e9), At({0, 0, 1}), At({distance, 0, 3}));
        BD_RIS_EXPECT_WITHIN(std::abs(ground.at(1).gain / spread -
                                      (concrete * cosine - root) / (concrete * cosine + root)),
                             0,
                             1e-4,
                             distance);
        Build({-200, 200, -9, 0, -9, 9});
        const Paths wall = Between(MediumOf("ReflectionChannel[Ground=none]", 60e9),
                                   At({0, 1, 0}),
                                   At({distance, 3, 0}));
        BD_RIS_EXPECT_WITHIN(std::abs(wall.at(1).gain / spread - (cosine - root) / (cosine + root)),
                             0,
                             1e-4,
                             distance);
    }
}

BD_RIS_TEST(AMetalRoomHasItsTwentyFiveImages)
{
    const auto hall = Build({0, 20, 0, 10, 0, 6}, "metal");
    const auto medium = MediumOf("ReflectionChannel");
    // The second pair meets the very edges of the room.
    for (const auto& [a, b] : {std::pair(Point(3, 2, 1.5), Point(14, 7.3, 4)),
                               std::pair(Point(2, 2, 2), Point(4, 4, 4))})
    {
        const Paths paths = Between(medium, At(a), At(b));
        BD_RIS_EXPECT(paths.size() == 25 && HasLineOfSight(paths), paths.size());
        for (const Path& path : paths)
        {
            BD_RIS_EXPECT_NEAR(std::abs(path.gain) * 4 * PI * path.delay * CARRIER,
                               1,
                               0.02,
                               "lossless");
        }
    }
    const Endpoint inside = At({3, 2, 1.5});
    BD_RIS_EXPECT(Between(medium, inside, At({30, 2, 1.5})).empty(), "the wall is opaque");
    BD_RIS_EXPECT(HasLineOfSight(Between(medium, inside, At({20, 2, 3}))), "on the wall, within");
    BD_RIS_EXPECT(HasLineOfSight(Between(medium, At({30, 2, 1}), At({20, 2, 3}))), "and without");

    Build({8, 9, 0, 10, 0, 4});
    const Paths over = Between(medium, inside, At({14, 2, 1.5}));
    BD_RIS_EXPECT(!HasLineOfSight(over), "a partition blocks");
    BD_RIS_EXPECT_NEAR(over.at(0).delay * SPEED_OF_LIGHT,
                       std::hypot(11, 9),
                       1e-9,
                       "by the ceiling");
    hall->SetNRoomsY(2);
    BD_RIS_EXPECT(Between(medium, inside, At({3, 7, 1.5})).empty(), "another room");
}

BD_RIS_TEST(EachPathTurnsAtItsOwnDoppler)
{
    Build({-50, 50, 10, 20, 0, 30}, "glass");
    Build({-50, 50, -20, -8, 0, 30}, "brick");
    for (const char* kind : {"ReflectionChannel", "MatrixChannel[Condition=los|Shadowing=false]"})
    {
        const auto medium = MediumOf(kind);
        Endpoint from = Endpoint::Of(NodeAt({0, 0, 1.5}));
        from.velocity = {1, 2, 0.3};
        const Endpoint to = Endpoint::Of(NodeAt({20, -5, 6}));
        const Paths before = Between(medium, from, to);
        const double step = 1e-4;
        from.position += step * from.velocity;
        const Paths after = Between(medium, from, to);
        BD_RIS_EXPECT(before.size() > 5, kind);
        NS_TEST_ASSERT_MSG_EQ(after.size(), before.size(), kind);
        for (std::size_t i = 0; i < before.size(); ++i)
        {
            const double rate =
                -std::arg(after[i].gain / before[i].gain) * LAMBDA / (2 * PI * step);
            BD_RIS_EXPECT_NEAR(rate,
                               before[i].GetRangeRate(from, to),
                               0.01,
                               kind << ", path " << i);
        }
    }
}

BD_RIS_TEST(ImpossiblePlacesAreRefused)
{
    const Endpoint a = At({0, 0, 1});
    const Endpoint b = At({9, 0, 1});
    BD_RIS_EXPECT_REFUSAL(Material("cheese"), "concrete, brick");
    BD_RIS_EXPECT_REFUSAL(Between(MediumOf("ReflectionChannel"), a, At({9, 0, -1})),
                          "under the ground");
    BD_RIS_EXPECT_REFUSAL(Between(MediumOf("ReflectionChannel[Ground=brick]", 60e9), a, b),
                          "from 1 to 40 GHz");
    BD_RIS_EXPECT_REFUSAL(Between(MediumOf("MatrixChannel", 140e9), a, b), "to 100 GHz");
    BD_RIS_EXPECT_REFUSAL(Between(MediumOf("PathFileChannel"), a, b), "no File");
    BD_RIS_EXPECT_REFUSAL(Blocker::Make("dog"), "person");
}

BD_RIS_TEST(SamplesAreCarriedToTheTrueEnds)
{
    Build({0, 20, 0, 10, 0, 6}, "metal");
    const auto exact = MediumOf("ReflectionChannel");
    const Point site(14, 7.3, 4);
    const ScratchFolder folder;
    const std::string file = folder.Path("paths.csv");
    WritePaths(file,
               {Sample(exact, site, {3, 2, 1.5}),
                Sample(exact, {6, 2, 1.5}, site),
                Sample(exact, site, {30, 2, 1.5})});
    const auto medium = MediumOf("PathFileChannel");
    medium->GetChannel()->SetAttribute("File", StringValue(file));

    for (const Point& place : {Point(3, 2, 1.5), Point(6, 2, 1.5)})
    {
        BD_RIS_EXPECT_WITHIN(
            Difference(Between(medium, At(place), At(site)), Between(exact, At(place), At(site))),
            0,
            1e-9,
            "at a sample");
        // Metal reflects alike at all angles, so even the phases must follow.
        const Endpoint near = At(place + Point(0.3, -0.2, 0.1));
        const Endpoint shifted = At(site + Point(0.1, 0.1, -0.1));
        BD_RIS_EXPECT_WITHIN(
            Difference(Between(medium, shifted, near), Between(exact, shifted, near)),
            0,
            1e-3,
            "near one");
        BD_RIS_EXPECT(HasLineOfSight(Between(medium, near, shifted)), place.x());
    }
    BD_RIS_EXPECT(Between(medium, At({30, 2.5, 1.5}), At(site)).empty(), "a link without a path");
    BD_RIS_EXPECT_REFUSAL(Between(medium, At({4.5, 2, 1.5}), At(site)), "is 1.5 m off");
}

BD_RIS_TEST(PathFilesAreReadAsSavedOrRefused)
{
    const ScratchFolder folder;
    const std::string header =
        "from_x,from_y,from_z,to_x,to_y,to_z,gain_re,gain_im,delay_s,departure_azimuth,departure_"
        "elevation,arrival_azimuth,arrival_elevation\r\n";
    const auto read = [&](const std::string& text) {
        return ReadPaths(folder.Write("p.csv", text)).samples;
    };
    std::string both = header + "0,0,1,0,30,1,1e-4,0,1.000692e-7,90,0,270,0\r\n0,30,1,0,0,1,1e-4,0,"
                                "1.000692e-7,-90,0,90,0\r\n";
    for (int european = 0; european < 2; ++european)
    {
        const std::vector<PathSample> samples = read(both);
        BD_RIS_EXPECT(samples.size() == 1 && samples[0].paths.size() == 1 &&
                          samples[0].FindLineOfSight() == 0,
                      both);
        std::replace(both.begin(), both.end(), ',', ';');
        std::replace(both.begin(), both.end(), '.', ',');
    }
    for (const auto& [row, words] :
         {std::pair("0,0,1,0,30,1,-80,0,1.000692e-7,90,0,270,0", "not in dB"),
          {"0,0,1,0,30,1,1e-4,0,100.0692,90,0,270,0", "in seconds"},
          {"0,0,1,0,30,1,1e-4,0,0,90,0,270,0", "whole time of flight"},
          {"0,0,1,0,30,1,1e-4,0,1.000692e-7,1.571,0,4.712,0", "in degrees"},
          {"0,0,1,0,30,1,1e-4,0,1.000692e-7,90,0,90,0", "away from its own end"},
          {"0,0,1,0,30,1,1e-4,0,2e-7,90,120,270,60", "above the horizontal"},
          {"0,0,1,0,30,1,nan,0,2e-7,90,0,270,0", "p.csv:2: gain_re"},
          {"0,0,1,0,30,1", "6 cells"},
          {"", "no paths"}})
    {
        BD_RIS_EXPECT_REFUSAL(read(header + row), words);
    }
    BD_RIS_EXPECT_REFUSAL(read("time,id,x,y\n0,1,2,3\n"), "no column from_x");
    BD_RIS_EXPECT_REFUSAL(ReadPaths(folder.Path("")), "Q-D scenario");
}

BD_RIS_TEST(QdScenariosAreReadInBothFormats)
{
    Build({0, 20, 0, 10, 0, 6}, "metal");
    const auto exact = MediumOf("ReflectionChannel[Order=1]", 60e9);
    const Point site(14, 7.3, 4);
    const std::vector<Point> walk{{3, 2, 1.5}, {5, 2, 1.5}, {5, 4, 1.5}};
    const std::array<const char*, 7>
        names{"Delay", "Gain", "Phase", "AODEL", "AODAZ", "AOAEL", "AOAAZ"};
    std::string text;
    std::array<std::string, 7> members;
    for (const Point& place : walk)
    {
        const PathSample sample = Sample(exact, place, site);
        text += std::to_string(sample.paths.size()) + "\n";
        for (std::size_t i = 0; i < names.size(); ++i)
        {
            std::ostringstream list;
            list.precision(12);
            for (const auto& [gain, delay, out, in] : sample.paths)
            {
                const std::array<double, 7> values{delay,
                                                   20 * std::log10(std::abs(gain)),
                                                   std::arg(gain),
                                                   std::acos(out.z()),
                                                   std::atan2(out.y(), out.x()),
                                                   std::acos(in.z()),
                                                   std::atan2(in.y(), in.x())};
                list << (list.tellp() > 0 ? "," : "") << values[i] * (i > 2 ? 180 / PI : 1);
            }
            text += list.str() + "\n";
            members[i] += (members[i].empty() ? "[" : ",[") + list.str() + "]";
        }
    }
    const ScratchFolder folder;
    for (const char* name : {"Input", "Output/Ns3/QdFiles", "Output/Ns3/NodesPosition"})
    {
        std::filesystem::create_directories(folder.Path(name));
    }
    const auto error = [&](const std::string& path, double frequency) {
        const auto medium = MediumOf("PathFileChannel", frequency);
        medium->GetChannel()->SetAttribute("File", StringValue(path));
        return Difference(Between(medium, At(site), At(walk[2])),
                          Between(exact, At(site), At(walk[2])));
    };
    folder.Write("Input/paraCfgCurrent.txt",
                 "ParameterName\tParameterValue\ncarrierFrequency\t60e9\n");
    folder.Write("Output/Ns3/QdFiles/Tx0Rx1.txt", text);
    BD_RIS_EXPECT_REFUSAL(error(folder.Path(""), 60e9), "where node 0 is");
    folder.Write("Output/Ns3/NodesPosition/NodesPosition.csv", "3,2,1.5\n14,7.3,4\n");
    BD_RIS_EXPECT_WITHIN(error(folder.Path(""), 60e9), 0, 1e-5, "text, with only the starts");
    BD_RIS_EXPECT_REFUSAL(error(folder.Path(""), 28e9), "traced at 60 GHz");
    folder.Write("Output/Ns3/QdFiles/Tx0Rx1.txt", text + "7\n");
    BD_RIS_EXPECT_REFUSAL(error(folder.Path(""), 60e9), "ends within time step 4");

    std::string json = R"({"TX":0,"RX":1,"PAA_TX":0,"PAA_RX":0)";
    for (std::size_t i = 0; i < names.size(); ++i)
    {
        json += std::string(",\"") + names[i] + "\":[" + members[i] + "]";
    }
    const std::string file = folder.Write("Output/Ns3/QdFiles/qdOutput.json", json + "}\n");
    folder.Write("Input/NodePosition0.dat", "3,2,1.5\n5,2,1.5\n5,4,1.5\n");
    BD_RIS_EXPECT_WITHIN(error(file, 60e9), 0, 1e-5, "JSON, with positions");
    folder.Write("Input/NodeRotation0.dat", "0,0,1\n");
    BD_RIS_EXPECT_REFUSAL(error(file, 60e9), "rotated");
}

BD_RIS_TEST(BlockersShadowAsKnifeEdges)
{
    const auto medium = MediumOf("ReflectionChannel");
    const Endpoint a = Endpoint::Of(NodeAt({0, 0, 1}));
    const Endpoint b = At({10, 0, 1});
    const Paths clear = Between(medium, a, b);
    const auto walker = NodeAt({4, 0, 1.5});
    const auto person = Blocker::Make("person");
    walker->AggregateObject(person);
    a.mobility->AggregateObject(Blocker::Make("vehicle")); // its own body is not in the way
    const auto left = [&](std::size_t path) {
        return std::abs(Between(medium, a, b).at(path).gain / clear.at(path).gain);
    };

    // Equations 7.6-29 and 7.6-30 of TR 38.901.
    const auto edge = [](double y) {
        return std::atan(PI / 2 *
                         std::sqrt(PI / LAMBDA * (std::hypot(4, y) + std::hypot(6, y) - 10))) /
               PI;
    };
    BD_RIS_EXPECT_NEAR(left(0), 1 - 2 * edge(0.15) * (edge(1) + edge(0.7)), 1e-9, "behind it");
    BD_RIS_EXPECT(!HasLineOfSight(Between(medium, a, b)), "behind it");
    BD_RIS_EXPECT_WITHIN(left(1), 0.2, 0.6, "the ground's reflection meets the legs");
    walker->SetPosition({4, 0.4, 1.5});
    BD_RIS_EXPECT_NEAR(left(0),
                       1 - (edge(0.55) - edge(0.25)) * (edge(1) + edge(0.7)),
                       1e-9,
                       "beside it");
    BD_RIS_EXPECT(HasLineOfSight(Between(medium, a, b)), "beside it");
    BD_RIS_EXPECT_WITHIN(Difference(Reversed(Between(medium, b, a)), Between(medium, a, b)),
                         0,
                         1e-9,
                         "reciprocity");
    walker->SetPosition({11, 0, 1.5});
    BD_RIS_EXPECT_NEAR(left(0), 1, 0, "beyond the end");
    walker->SetPosition({4, 0, 1.5});
    person->AddPresence(Seconds(1), Seconds(2));
    BD_RIS_EXPECT_NEAR(left(0), 1, 0, "absent");
}

// ns-3's spectrum model takes the arrays as arguments from 3.36, signal parameters from 3.37, and
// returns those from 3.41.
double
PowerOf(const Ptr<SpectrumValue>& density)
{
    return (*density)[0];
}

template <typename Signal>
double
PowerOf(const Ptr<Signal>& signal)
{
    return PowerOf(signal->psd);
}

template <typename Model, typename... Ends>
auto
Receive(int, Model& model, const Ptr<SpectrumSignalParameters>& signal, const Ends&... ends)
    -> decltype(PowerOf(model.CalcRxPowerSpectralDensity(signal, ends...)))
{
    return PowerOf(model.CalcRxPowerSpectralDensity(signal, ends...));
}

template <typename Model, typename... Ends>
double
Receive(long, Model&, const Ptr<SpectrumSignalParameters>&, const Ends&...)
{
    return -1;
}

BD_RIS_TEST(FiveHundredDropsDeliverThePowerOfNs3sSpectrumModel)
{
    const auto medium = MediumOf("MatrixChannel[Shadowing=false]");
    medium->GetChannel()->AssignStreams(100);
    const auto condition = CreateObject<ThreeGppUmiStreetCanyonChannelConditionModel>();
    const auto loss = CreateObjectWithAttributes<ThreeGppUmiStreetCanyonPropagationLossModel>(
        "Frequency",
        DoubleValue(CARRIER),
        "ShadowingEnabled",
        BooleanValue(false),
        "ChannelConditionModel",
        PointerValue(condition));
    const auto model =
        CreateObjectWithAttributes<ThreeGppChannelModel>("Frequency",
                                                         DoubleValue(CARRIER),
                                                         "Scenario",
                                                         StringValue("UMi-StreetCanyon"),
                                                         "ChannelConditionModel",
                                                         PointerValue(condition));
    const auto spectrum = CreateObject<ThreeGppSpectrumPropagationLossModel>();
    spectrum->SetChannelModel(model);
    model->AssignStreams(100); // the same drops
    condition->AssignStreams(116);
    const auto signal = Create<SpectrumSignalParameters>();
    signal->psd =
        Create<SpectrumValue>(Create<SpectrumModel>(Bands{{CARRIER - 1, CARRIER, CARRIER + 1}}));
    *signal->psd = 1.0;

    std::array<double, 2> sum{};
    double meanDb = 0;
    int sights = 0;
    for (int drop = 0; drop < 500; ++drop)
    {
        const std::array ends{NodeAt({0, 0, 10}), NodeAt({20 + 0.1 * drop, 0.1 * drop - 25, 1.5})};
        // Two antennas far apart are quick, and tell directions as finely as many between them.
        std::array<Ptr<PhasedArrayModel>, 2> arrays;
        for (std::size_t i = 0; i < 2; ++i)
        {
            arrays[i] =
                CreateObjectWithAttributes<UniformPlanarArray>("NumColumns",
                                                               UintegerValue(i == 0 ? 2 : 1),
                                                               "NumRows",
                                                               UintegerValue(i == 0 ? 1 : 2),
                                                               "AntennaVerticalSpacing",
                                                               DoubleValue(4),
                                                               "AntennaHorizontalSpacing",
                                                               DoubleValue(4));
            // The second beam is level, with real weights: ns-3.47 and later conjugate them.
            arrays[i]->SetBeamformingVector(arrays[i]->GetBeamformingVector(
                i == 0 ? Angles(ends[1]->GetPosition(), ends[0]->GetPosition())
                       : Angles(0, PI / 2)));
        }
        const double theirs =
            Receive(0, *spectrum, signal, ends[0], ends[1], arrays[0], arrays[1]) *
            std::pow(10.0, loss->CalcRxPower(0, ends[1], ends[0]) / 10);
        if (theirs < 0)
        {
            std::cout << "skipped: the comparison with the spectrum model needs ns-3.37\n";
            return;
        }
        const auto beam = [&](std::size_t i, const Point& ray) {
            const auto weights = arrays[i]->GetBeamformingVector();
            Complex gain = 0;
            for (std::size_t k = 0; k < 2; ++k)
            {
                gain +=
                    weights[k] *
                    std::polar(1.0, 2 * PI * ray.dot(ToPoint(arrays[i]->GetElementLocation(k))));
            }
            return gain;
        };
        const Paths paths = Between(medium, Endpoint::Of(ends[0]), Endpoint::Of(ends[1]));
        Complex field = 0;
        for (const Path& path : paths)
        {
            field += path.gain * beam(0, path.departure) * beam(1, path.arrival);
        }
        sum = {sum[0] + std::norm(field), sum[1] + theirs};
        meanDb += std::abs(10 * std::log10(std::norm(field) / theirs)) / 500;
        sights += HasLineOfSight(paths) ? 1 : 0;
    }
    std::cout << "power " << 10 * std::log10(sum[0] / sum[1]) << " dB, and of a drop " << meanDb
              << " dB, from the spectrum model's\n";
    BD_RIS_EXPECT_NEAR(10 * std::log10(sum[0] / sum[1]), 0, 0.5, "dB, in the mean");
    BD_RIS_EXPECT_WITHIN(meanDb, 0, 0.5, "dB, drop by drop");
    BD_RIS_EXPECT_WITHIN(sights, 200, 400, "drops have a line of sight");
}

BD_RIS_TEST(TheThreeGppLineOfSightFollowsTheGeometry)
{
    Build({4, 6, 20, 30, 0, 20});
    const auto medium = MediumOf("MatrixChannel[Shadowing=false]");
    medium->SetAttribute("Blockage", BooleanValue(true));
    const Endpoint site = Endpoint::Of(NodeAt({0, 25, 10}));
    const auto walker = NodeAt({0, 0, 1.5});
    double share = 0;
    for (const double x : {0.0, 5.0, -30.0})
    {
        walker->SetPosition({x, 0, 1.5});
        const Paths paths = Between(medium, Endpoint::Of(walker), site);
        const Point line = site.position - Point(x, 0, 1.5);
        NS_TEST_ASSERT_MSG_EQ(HasLineOfSight(paths), true, x);
        BD_RIS_EXPECT_WITHIN((paths[0].arrival + line.normalized()).norm(), 0, 1e-12, x);
        // Table 7.4.1-1 of TR 38.901; the drop's Rician factor stays the same.
        const double lossDb = 32.4 + 21 * std::log10(line.norm()) + 20 * std::log10(28);
        const double now = std::norm(paths[0].gain) * std::pow(10.0, lossDb / 10);
        share = share > 0 ? share : now;
        BD_RIS_EXPECT_NEAR(now, std::clamp(share, 0.05, 1.0), 1e-9, x);
        BD_RIS_EXPECT_WITHIN(
            Difference(Reversed(Between(medium, site, Endpoint::Of(walker))), paths),
            0,
            1e-9,
            "reciprocity");
    }
    walker->SetPosition({20, 25, 1.5});
    const Paths hidden = Between(medium, Endpoint::Of(walker), site);
    BD_RIS_EXPECT(!hidden.empty() && !HasLineOfSight(hidden), "behind the building");
}

BD_RIS_TEST(AUsersModelMustShareTheCarrier)
{
    const auto condition = CreateObject<AlwaysLosChannelConditionModel>();
    const auto model = CreateObjectWithAttributes<ThreeGppChannelModel>("Frequency",
                                                                        DoubleValue(3e9),
                                                                        "ChannelConditionModel",
                                                                        PointerValue(condition));
    const auto channel = CreateObject<MatrixChannel>();
    channel->SetModels(model, nullptr);
    const auto medium = CreateObject<Medium>();
    medium->SetChannel(channel);
    BD_RIS_EXPECT_REFUSAL(Between(medium, At({0, 0, 25}), At({90, 0, 1.5})), "Frequency");
    model->SetFrequency(CARRIER);
    // Without a path loss, TR 38.901's paths share a power of 1. ns-3.35 gives only the clusters,
    // whose rays add up at random and have that power in the mean.
    double mean = 0;
    for (int drop = 0; drop < 200; ++drop)
    {
        const Paths paths =
            Between(medium, Endpoint::Of(NodeAt({0, 0, 25})), Endpoint::Of(NodeAt({90, 0, 1.5})));
        double power = 0;
        for (const Path& path : paths)
        {
            power += std::norm(path.gain);
        }
        if (paths.size() > 24)
        {
            BD_RIS_EXPECT_WITHIN(power, 0.9, 1.001, "the rays of drop " << drop);
        }
        mean += power / 200;
    }
    BD_RIS_EXPECT_WITHIN(mean, 0.9, 1.1, "in the mean");
}

#ifdef BD_RIS_HAS_PHASED_ARRAY_LOSS_MODEL // ChannelParams came in the same release.

/// A model that shows no more of TR 38.901's draws than the base class has room for.
class ClusterModel : public MatrixBasedChannelModel
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("ClusterModel").SetParent<Object>();
        return type;
    }

    Ptr<const ChannelMatrix> GetChannel(Ptr<const MobilityModel> a,
                                        Ptr<const MobilityModel> b,
                                        Ptr<const PhasedArrayModel> first,
                                        Ptr<const PhasedArrayModel> second) override
    {
        const auto matrix = inner->GetChannel(a, b, first, second);
        m_params = Create<ChannelParams>(*inner->GetParams(a, b));
        return matrix;
    }

    Ptr<const ChannelParams> GetParams(Ptr<const MobilityModel>,
                                       Ptr<const MobilityModel>) const override
    {
        return m_params;
    }

    Ptr<MatrixBasedChannelModel> inner;

  private:
    Ptr<ChannelParams> m_params;
};

BD_RIS_TEST(AnyMatrixModelGivesItsClustersAsPaths)
{
    for (const bool lineOfSight : {true, false})
    {
        const Ptr<ChannelConditionModel> always = CreateObject<AlwaysLosChannelConditionModel>();
        const Ptr<ChannelConditionModel> never = CreateObject<NeverLosChannelConditionModel>();
        const auto clusters = CreateObject<ClusterModel>();
        clusters->inner = CreateObjectWithAttributes<ThreeGppChannelModel>(
            "Frequency",
            DoubleValue(CARRIER),
            "ChannelConditionModel",
            PointerValue(lineOfSight ? always : never));
        const Endpoint user = Endpoint::Of(NodeAt({90, 30, 1.5}));
        const Endpoint site = Endpoint::Of(NodeAt({0, 0, 25}));
        std::vector<double> fields;
        for (const auto& model : {clusters->inner, Ptr<MatrixBasedChannelModel>(clusters)})
        {
            const auto medium = MediumOf("MatrixChannel");
            DynamicCast<MatrixChannel>(medium->GetChannel())->SetModels(model, nullptr);
            const Paths paths = Between(medium, site, user);
            BD_RIS_EXPECT(HasLineOfSight(paths) == lineOfSight, lineOfSight);
            BD_RIS_EXPECT((paths.size() <= 24) == (model == clusters), paths.size());
            Complex field = 0;
            for (const Path& path : paths)
            {
                field += path.gain;
            }
            fields.push_back(std::abs(field));
        }
        BD_RIS_EXPECT_NEAR(fields[1], fields[0], 1e-9, "the clusters are the sums of the rays");
    }
}

#endif

} // namespace
} // namespace ns3::bdris::test
