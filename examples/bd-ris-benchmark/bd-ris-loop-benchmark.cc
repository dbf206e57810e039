// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-loop-benchmark.h"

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
#include <iostream>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::bdris
{

namespace
{

using namespace benchmark;

/// A run of the default scene.
struct Scenario
{
    double duration = 100; ///< In s.
    int targets = 2;
    uint32_t elements = 64;
    std::string trace = {}; ///< In place of the duration and the targets.
    bool record = true;
    std::vector<std::pair<std::string, std::string>> attributes = {}; ///< Without "ns3::bdris::".
    std::string scene = {}; ///< A file that takes the place of the targets and elements.
    uint32_t buildings = 0; ///< Blocks are added around that scene until there are so many.
};

/// What a whole process needs for one.
struct Cost
{
    double seconds = std::numeric_limits<double>::infinity(); ///< Of CPU time, in all threads.
    double megabytes = 0;                                     ///< Resident, at most.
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
    helper.SetSurfaceAttribute("Columns", UintegerValue(scenario.elements));
    helper.InstallBaseStation(Vector(-10, 0, 0));
    helper.InstallSurface(Vector(0, 20, 0));
    helper.InstallSurface(Vector(15, 20, 0));
    helper.InstallTargets(scenario.trace.empty() ? Walkers(scenario)
                                                 : ReadTrajectories(scenario.trace));
    return helper;
}

void
Simulate(const Scenario& scenario, const std::string& database)
{
    LocalizationHelper helper =
        scenario.scene.empty() ? InstallDefault(scenario) : InstallScene(scenario);
    helper.AssignStreams(0);
    if (scenario.record)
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

/// Runs \p scenario in a process of its own, and lowers \p cost to its time if that is less.
void
Measure(const Scenario& scenario, Cost& cost)
{
    std::string folder = (std::filesystem::temp_directory_path() / "bd-ris-XXXXXX").string();
    const pid_t child = mkdtemp(folder.data()) != nullptr ? fork() : -1;
    if (child == 0)
    {
        try
        {
            Simulate(scenario, folder + "/run.db");
        }
        catch (const std::exception& error)
        {
            std::cerr << error.what() << '\n';
            _exit(1);
        }
        _exit(0);
    }
    int status = 1;
    rusage usage{};
    const bool done = child > 0 && wait4(child, &status, 0, &usage) == child && status == 0;
    std::filesystem::remove_all(folder);
    if (!done)
    {
        throw Error("a run of the benchmark failed");
    }
    const auto seconds = [](timeval time) {
        return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
    };
    cost.seconds = std::min(cost.seconds, seconds(usage.ru_utime) + seconds(usage.ru_stime));
    cost.megabytes = std::max(cost.megabytes, 1.024e-3 * static_cast<double>(usage.ru_maxrss));
}

/// \return the cost of each of \p scenarios: the least time of three, taken in turns
std::vector<Cost>
MeasureAll(const std::vector<Scenario>& scenarios)
{
    std::vector<Cost> costs(scenarios.size());
    for (std::size_t i = 0; i < 3 * scenarios.size(); ++i)
    {
        Measure(scenarios[i % scenarios.size()], costs[i % scenarios.size()]);
    }
    return costs;
}

void
PrintMemory(std::ostream& out, const std::string& what, const Cost& cost, double most)
{
    PrintCells(out,
               what,
               Rounded(cost.megabytes) + " MB",
               "",
               "",
               "under " + Rounded(most) + " MB",
               cost.megabytes < most ? "met" : "missed");
}

} // namespace

void
BenchmarkSettings(std::ostream& out)
{
    const auto with = [](double duration, const decltype(Scenario::attributes)& attributes) {
        return Scenario{duration, 2, 64, "", true, attributes};
    };
    for (const std::string method : {"best", "algorithm1", "conjugate-gradient", "sdr"})
    {
        const Cost cost = MeasureAll({with(50, {{"Controller::Method", method}})})[0];
        PrintSpeedUp(out, method + " in the loop, against simulated time", {cost.seconds, 50}, 10);
    }

    // A run of one second gives the start-up, with the first search.
    const auto perSecond = [&](double duration, const decltype(Scenario::attributes)& attributes) {
        const std::vector<Cost> costs =
            MeasureAll({with(1, attributes), with(1 + duration, attributes)});
        return (costs[1].seconds - costs[0].seconds) / duration;
    };
    const double plain = perSecond(100, {});
    PrintCost(out,
              "a second with Doppler, against the default",
              {perSecond(20, {{"Medium::Doppler", "true"}}), plain},
              5);
    PrintCost(out,
              "a second with 2 bits in reciprocal groups of 8",
              {perSecond(10,
                         {{"Surface::Bits", "2"},
                          {"Surface::GroupSize", "8"},
                          {"Surface::Reciprocal", "true"}}),
               plain},
              10);
    PrintCost(out,
              "a second with 2 bits, fully connected",
              {perSecond(3, {{"Surface::Bits", "2"}}), plain},
              50);
}

void
BenchmarkStreet(std::ostream& out, const std::string& scene)
{
    if (!std::filesystem::exists(scene))
    {
        out << "skipped the rows on a street: there is no " << scene << "; see --street"
            << std::endl;
        return;
    }
    Scenario street;
    street.scene = scene;
    Scenario town = street;
    town.buildings = 1000;
    Scenario wide = street;
    wide.attributes = {{"BaseStationPhy::Bandwidth", "400e6"}};
    Scenario dense = wide;
    dense.attributes.emplace_back("BaseStationPhy::Comb", "2");
    const std::vector<Cost> costs = MeasureAll({street, town, wide, dense});
    Time last;
    for (const Trajectory& trajectory : ReadTrajectories(Scene(scene).GetTrace().GetPath()))
    {
        last = std::max(last, trajectory.points.back().time);
    }
    Config::Reset(); // the scene has set defaults
    PrintSpeedUp(out,
                 "the street, logging on, against simulated time",
                 {costs[0].seconds, last.GetSeconds()},
                 30);
    PrintCost(out,
              "among 1,000 buildings, against the street alone",
              {costs[1].seconds, costs[0].seconds},
              5);
    PrintSpeedUp(out,
                 "the street at 400 MHz, against simulated time",
                 {costs[2].seconds, last.GetSeconds()},
                 10);
    // That is n log n, from 416 to 1,666.
    PrintCost(out,
              "four times the tones, against the street at 400 MHz",
              {costs[3].seconds, costs[2].seconds},
              4.9);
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
        const Ptr<PropagationLossModel> model = helper.GetLossModel();
        const Ptr<MobilityModel> user = CreateObject<ConstantPositionMobilityModel>();
        double x = 6;
        CVector steering(elements);
        const auto evaluate = [&] {
            user->SetPosition({x += 1e-7, 4, 0});
            Keep(model->CalcRxPower(20, user, station));
        };
        PrintCost(out,
                  "data link, user moving, N = " + std::to_string(elements),
                  Compare(evaluate, [&] { PolarSteering(steering); }),
                  1);
        Simulator::Destroy();
    }
}

void
BenchmarkLoop(std::ostream& out, const std::string& trace)
{
    if (std::filesystem::exists(trace))
    {
        const std::vector<Cost> costs = MeasureAll({{0, 0, 64, trace}, {0, 0, 64, trace, false}});
        Time last;
        for (const Trajectory& trajectory : ReadTrajectories(trace))
        {
            last = std::max(last, trajectory.points.back().time);
        }
        PrintSpeedUp(out,
                     "the trace, logging on, against simulated time",
                     {costs[0].seconds, last.GetSeconds()},
                     100);
        PrintCost(out,
                  "the trace, recorder on against off",
                  {costs[0].seconds, costs[1].seconds},
                  1.25);
        PrintMemory(out, "the trace, memory", costs[0], 100);
    }
    else
    {
        out << "skipped the rows on a trace: there is no " << trace << "; see --trace" << std::endl;
    }

    const std::vector<Cost> costs =
        MeasureAll({{}, {1000}, {100, 20}, {100, 2, 640}, {10, 2, 4096}});
    PrintCost(out, "1,000 s against 100 s", {costs[1].seconds, costs[0].seconds}, 12);
    PrintCost(out, "20 targets against 2", {costs[2].seconds, costs[0].seconds}, 12);
    PrintCost(out, "640 elements against 64", {costs[3].seconds, costs[0].seconds}, 12);
    PrintMemory(out,
                "memory for 1,000 s, against 100 s plus 10%",
                costs[1],
                1.1 * costs[0].megabytes);
    PrintMemory(out, "memory for 4,096 elements", costs[4], 200);
}

} // namespace ns3::bdris
