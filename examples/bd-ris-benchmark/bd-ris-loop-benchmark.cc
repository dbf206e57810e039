// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-loop-benchmark.h"

#include "bd-ris-benchmark-process.h"
#include "bd-ris-benchmark-table.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-localization-helper.h"
#include "ns3/bd-ris-scene.h"
#include "ns3/building-list.h"
#include "ns3/building.h"
#include "ns3/config.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <filesystem>

namespace ns3::bdris
{

namespace
{

using namespace benchmark;

/// Attributes by name, without "ns3::bdris::".
using Attributes = std::vector<std::pair<std::string, std::string>>;

/// A run of the default scene. It is a Job.
struct Scenario
{
    double duration = 100; ///< In s.
    Attributes attributes = {};
    int targets = 2;
    int surfaces = 2;
    bool record = true;
    std::string trace = {}; ///< In place of the duration and the targets.
    std::string scene = {}; ///< A file that takes the place of those and of the surfaces.
    uint32_t buildings = 0; ///< Blocks are added around that scene until there are so many.

    void operator()(const std::string& database) const;
};

/// \return targets that cross the scene and back, in ten seconds each way
std::vector<Trajectory>
Walkers(const Scenario& scenario)
{
    std::vector<Trajectory> walkers(scenario.targets);
    for (int i = 0; i < scenario.targets; ++i)
    {
        const double y = -3 + 16 * (i + 0.5) / scenario.targets;
        for (int leg = 0; 10 * (leg - 1) < scenario.duration; ++leg)
        {
            // The last leg may end on the way.
            const double time = std::min(10.0 * leg, scenario.duration);
            const double left = 1.3 * (10 * leg - time);
            const double x = (leg + i) % 2 == 0 ? 1 + left : 14 - left;
            walkers[i].points.push_back({Seconds(time), x, y, 0});
        }
    }
    return walkers;
}

/// Continues the street's grid of blocks, 8 to 50 m high, until there are \p count buildings.
void
BuildTown(uint32_t count)
{
    for (int ring = 2; BuildingList::GetNBuildings() < count; ++ring)
    {
        for (int i = -ring; i <= ring; ++i)
        {
            for (int j = -ring; j < ring && BuildingList::GetNBuildings() < count; ++j)
            {
                if (std::max({std::abs(i), j + 1, -j}) == ring)
                {
                    const double height = 8 + 17 * BuildingList::GetNBuildings() % 43;
                    CreateObject<Building>()->SetBoundaries(
                        {47 * i - 15.0, 47 * i + 16.0, 46 * j + 9.5, 46 * j + 37.5, -1, height});
                }
            }
        }
    }
}

/// Sets the attributes of \p scenario.
void
SetDefaults(const Scenario& scenario)
{
    for (const auto& [name, value] : scenario.attributes)
    {
        Config::SetDefault("ns3::bdris::" + name, StringValue(value));
    }
}

/// Installs the scene of \p scenario. \return its helper
LocalizationHelper
InstallScene(const Scenario& scenario)
{
    Scene scene(scenario.scene);
    SetDefaults(scenario);
    LocalizationHelper helper;
    scene.Install(helper);
    BuildTown(scenario.buildings);
    helper.InstallTargets(scene.GetTrace().Read(helper));
    return helper;
}

/// Installs the default scene with the settings of \p scenario. \return its helper
LocalizationHelper
InstallDefault(const Scenario& scenario)
{
    SetDefaults(scenario);
    LocalizationHelper helper;
    helper.InstallBaseStation(Vector(-10, 0, 0));
    for (int s = 0; s < scenario.surfaces; ++s)
    {
        helper.InstallSurface(Vector(15.0 * s / (scenario.surfaces - 1), 20, 0));
    }
    helper.InstallTargets(scenario.trace.empty() ? Walkers(scenario)
                                                 : ReadTrajectories(scenario.trace));
    return helper;
}

void
Scenario::operator()(const std::string& database) const
{
    LocalizationHelper helper = scene.empty() ? InstallDefault(*this) : InstallScene(*this);
    helper.AssignStreams(0);
    if (record)
    {
        helper.EnableRecording(database);
    }
    Simulator::Run();
    Simulator::Destroy();
    if (!(helper.GetSummary().GetFixShare() > 0.9))
    {
        throw Error("too few fixes for the time to mean anything");
    }
}

/// \return the time, in s, of the last waypoint in the file \p trace
double
GetLength(const std::string& trace)
{
    Time last;
    for (const Trajectory& trajectory : ReadTrajectories(trace))
    {
        last = std::max(last, trajectory.points.back().time);
    }
    return last.GetSeconds();
}

/// \return whether the file \p path exists; if not, tells \p out which \p flag names it
bool
Find(std::ostream& out, const std::string& path, const std::string& flag)
{
    const bool found = std::filesystem::exists(path);
    if (!found)
    {
        out << "skipped the rows on a " << flag << ": there is no " << path << "; see --" << flag
            << std::endl;
    }
    return found;
}

void
PrintMemory(std::ostream& out, const Cost& cost, const Cost& baseline)
{
    PrintCells(out,
               "  memory",
               Rounded(cost.megabytes) + " MB",
               Rounded(baseline.megabytes) + " MB",
               Rounded(cost.megabytes / baseline.megabytes) + "x");
}

void
PrintTimeAndMemory(std::ostream& out, const std::string& what, Cost cost, Cost baseline)
{
    PrintCost(out, what, {cost.seconds, baseline.seconds});
    PrintMemory(out, cost, baseline);
}

/// \return the program bd-ris-\p sibling that was built with this one
std::string
FindProgram(const std::string& sibling)
{
    // In an ns-3 tree, the name has the release before it and the build's profile after it.
    const std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe");
    const std::string word = "benchmark";
    std::string name = self.filename().string();
    if (const std::size_t place = name.rfind(word); place != std::string::npos)
    {
        return (self.parent_path() / name.replace(place, word.size(), sibling)).string();
    }
    throw Error("cannot find bd-ris-", sibling, " beside a benchmark that is named '", name, "'");
}

} // namespace

void
BenchmarkTrace(std::ostream& out, const std::string& trace, int tries)
{
    if (!Find(out, trace, "trace"))
    {
        return;
    }
    Scenario logged;
    logged.trace = trace;
    Scenario plain = logged;
    plain.record = false;
    Scenario tree = logged;
    tree.attributes = {{"Surface::Response", "ns3::bdris::CircuitResponse"},
                       {"CircuitResponse::Topology", "tree"},
                       {"Surface::Reciprocal", "true"}};
    const std::vector<Cost> costs = Measure({logged, plain, tree}, tries);
    const double length = GetLength(trace);
    PrintSpeedUp(out, "the trace, logging on, against simulated time", {costs[0].seconds, length});
    PrintTimeAndMemory(out, "the trace, logging on against off", costs[0], costs[1]);
    PrintSpeedUp(out, "the trace with trees, against simulated time", {costs[2].seconds, length});
}

void
BenchmarkVersus(std::ostream& out, const std::string& other, const std::string& trace, int tries)
{
    const std::string own = FindProgram("tracking");
    const auto compare = [&](const std::string& what, const std::string& flag) {
        const std::vector<Cost> costs =
            Measure({Command({own, flag}), Command({other, flag})}, tries);
        PrintSpeedUp(out, what + ", against the other build", {costs[0].seconds, costs[1].seconds});
        PrintMemory(out, costs[0], costs[1]);
    };
    compare("three walkers for 600 s", "--duration=600");
    if (Find(out, trace, "trace"))
    {
        compare("the trace", "--trace=" + trace);
    }
}

void
BenchmarkScale(std::ostream& out, int tries)
{
    const auto compare = [&](const std::string& what, const Scenario& more, const Scenario& less) {
        const std::vector<Cost> costs = Measure({more, less}, tries);
        PrintTimeAndMemory(out, what, costs[0], costs[1]);
    };
    compare("1,000 s against 100 s", {1000}, {});
    compare("20 targets against 2", {100, {}, 20}, {});
    compare("20 surfaces against 2", {100, {}, 2, 20}, {});
    compare("640 elements against 64", {100, {{"Surface::Columns", "640"}}}, {});
    compare("4,096 elements against 64", {10, {{"Surface::Columns", "4096"}}}, {10});
    compare("ten times the subcarriers: 400 MHz against 40 MHz",
            {20, {{"BaseStationPhy::Bandwidth", "400e6"}}},
            {20, {{"BaseStationPhy::Bandwidth", "40e6"}}});
}

void
BenchmarkSettings(std::ostream& out, int tries)
{
    for (const std::string method : {"best", "algorithm1", "conjugate-gradient", "sdr"})
    {
        const Cost cost = Measure({Scenario{50, {{"Controller::Method", method}}}}, tries)[0];
        PrintSpeedUp(out, method + " in the loop, against simulated time", {cost.seconds, 50});
    }

    // A run of one second gives the start-up, with the first search. Both long runs take about the
    // same CPU time, so that a quiet spell on the machine favours neither.
    const auto compare = [&](const std::string& what, double time, const Attributes& attributes) {
        constexpr double PLAIN = 400;
        const std::vector<Cost> costs = Measure({Scenario{1 + time, attributes},
                                                 Scenario{1, attributes},
                                                 Scenario{1 + PLAIN},
                                                 Scenario{1}},
                                                tries);
        PrintCost(out,
                  what + ", against the default",
                  {(costs[0].seconds - costs[1].seconds) / time,
                   (costs[2].seconds - costs[3].seconds) / PLAIN});
    };
    compare("a second with Doppler", 80, {{"Medium::Doppler", "true"}});
    compare("2 bits in reciprocal groups of 8",
            40,
            {{"Surface::Bits", "2"}, {"Surface::GroupSize", "8"}, {"Surface::Reciprocal", "true"}});
    compare("2 bits, fully connected", 10, {{"Surface::Bits", "2"}});
}

void
BenchmarkStreet(std::ostream& out, const std::string& scene, int tries)
{
    if (!Find(out, scene, "street"))
    {
        return;
    }
    Scenario street;
    street.scene = scene;
    Scenario village = street;
    village.buildings = 100;
    Scenario town = street;
    town.buildings = 1000;
    Scenario wide = street;
    wide.attributes = {{"BaseStationPhy::Bandwidth", "400e6"}};
    Scenario dense = wide;
    dense.attributes.emplace_back("BaseStationPhy::Comb", "2");
    const std::vector<Cost> costs = Measure({street, village, town, wide, dense}, tries);
    const double length = GetLength(Scene(scene).GetTrace().GetPath());
    Config::Reset(); // the scene has set defaults
    PrintSpeedUp(out, "the street, logging on, against simulated time", {costs[0].seconds, length});
    PrintTimeAndMemory(out, "among 1,000 buildings, against the street alone", costs[2], costs[0]);
    PrintTimeAndMemory(out, "1,000 buildings against 100", costs[2], costs[1]);
    PrintSpeedUp(out, "the street at 400 MHz, against simulated time", {costs[3].seconds, length});
    PrintTimeAndMemory(out,
                       "four times the tones, against the street at 400 MHz",
                       costs[4],
                       costs[3]);
}

void
BenchmarkCity(std::ostream& out, int tries)
{
    constexpr int DURATION = 10;
    const auto city = [](const std::string& cells) {
        return Command(
            {FindProgram("city"), "--cells=" + cells, "--duration=" + std::to_string(DURATION)});
    };
    const std::vector<Cost> costs = Measure({city("7"), city("70")}, tries);
    PrintSpeedUp(out, "the city of 7 cells, against simulated time", {costs[0].seconds, DURATION});
    PrintTimeAndMemory(out, "70 cells against 7", costs[1], costs[0]);
}

void
BenchmarkDataLink(std::ostream& out)
{
    for (const uint32_t elements : {64, 256, 1024})
    {
        LocalizationHelper helper;
        helper.SetSurfaceAttribute("Columns", UintegerValue(elements));
        const auto station =
            helper.InstallBaseStation(Vector(-10, 0, 0))->GetObject<MobilityModel>();
        const Ptr<Surface> surface = helper.InstallSurface(Vector(0, 20, 0));
        surface->Focus(surface->GetArray().pose.DirectionOf({6, 4, 0}), {-10, 0, 0});
        const Ptr<SurfacePropagationLossModel> model = helper.GetLossModel();
        const Ptr<MobilityModel> user = CreateObject<ConstantPositionMobilityModel>();
        model->SetAntenna(user, nullptr);
        double x = 6;
        CVector steering(elements);
        const auto evaluate = [&] {
            user->SetPosition({x += 1e-7, 4, 0});
            Keep(model->CalcRxPower(20, user, station));
        };
        PrintCost(out,
                  "data link, N=" + std::to_string(elements) + " / std::polar steering vector",
                  Compare(evaluate, [&] { PolarSteering(steering); }));
        Simulator::Destroy();
    }
}

} // namespace ns3::bdris
