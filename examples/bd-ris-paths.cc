// SPDX-License-Identifier: GPL-2.0-or-later

// Writes the paths of a scene as a paths file, whatever its propagation: from the base station to
// each surface, and from each of those sites to each waypoint of the trace.

#include "ns3/bd-ris-calibration.h"
#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-path-file.h"
#include "ns3/bd-ris-scene.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

#include <cmath>
#include <filesystem>
#include <iostream>
#include <set>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

constexpr double MAX_POSITIONS = 1e6;

/// Asks a medium for the paths of each link once.
class Sampler
{
  public:
    explicit Sampler(Ptr<Medium> medium)
        : m_medium(medium)
    {
    }

    void Add(const Endpoint& from, const Endpoint& to)
    {
        const Point& a = from.position;
        const Point& b = to.position;
        if (a == b || !m_known.insert({a.x(), a.y(), a.z(), b.x(), b.y(), b.z()}).second)
        {
            return;
        }
        m_medium->FindPaths(from, to, m_paths);
        PathSample& sample = samples.emplace_back(PathSample{a, b, {}});
        for (const Path& path : m_paths)
        {
            sample.paths.push_back(TracedPath::Of(path, m_medium->GetFrequency()));
        }
        paths += m_paths.size();
        sights += HasLineOfSight(m_paths) ? 1 : 0;
    }

    std::vector<PathSample> samples;
    std::size_t paths = 0;
    std::size_t sights = 0;

  private:
    Ptr<Medium> m_medium;
    Paths m_paths;
    std::set<std::array<double, 6>> m_known;
};

/**
 * \param trajectory a target's
 * \param step the greatest distance between positions, in m; 0 for no limit
 * \param longest is raised to the greatest distance that the target walks between two of them
 * \return its waypoints, and any positions between them
 */
std::vector<Point>
ListPositions(const Trajectory& trajectory, double step, double& longest)
{
    std::vector<Point> positions;
    const TrajectoryPoint* last = nullptr;
    for (const TrajectoryPoint& point : trajectory.points)
    {
        const Point end(point.x, point.y, point.z);
        const Time span = last != nullptr ? point.time - last->time : Time();
        if (span > NanoSeconds(1) && span <= trajectory.maxGap.value_or(Time::Max()))
        {
            const Point start = positions.back();
            const double length = (end - start).norm();
            const double parts = step > 0 ? std::max(1.0, std::ceil(length / step)) : 1;
            if (parts + static_cast<double>(positions.size()) > MAX_POSITIONS)
            {
                throw Error("--step=",
                            step,
                            " gives target ",
                            trajectory.id,
                            " more than ",
                            MAX_POSITIONS,
                            " positions");
            }
            for (int part = 1; part < parts; ++part)
            {
                positions.emplace_back(start + part / parts * (end - start));
            }
            longest = std::max(longest, length / parts);
        }
        positions.push_back(end);
        last = &point;
    }
    return positions;
}

int
Main(int argc, char** argv)
{
    std::string output = "paths.csv";
    double step = 0;
    Flags flags(__FILE__,
                "Writes the paths between a scene's base station, surfaces and waypoints.");
    Scene scene(flags, "The trace whose waypoints are sampled; without one, only the sites are");
    flags.Add("output", "The paths file to write", output);
    flags.Add("step",
              "The greatest distance between samples along a target's way, in m; 0 samples only "
              "the waypoints",
              step,
              0,
              1e6);
    flags.Parse(argc, argv);

    SceneDescription fallback;
    fallback.stations = {SceneSite{Vector(-10, 0, 0)}};
    fallback.surfaces = {{Vector(0, 20, 0)}, {Vector(15, 20, 0)}};
    scene.Load(fallback);
    for (const std::string& input : scene.GetInputs())
    {
        if (std::error_code ignored; std::filesystem::equivalent(input, output, ignored))
        {
            throw Error("--output=", output, " would replace a file that the scene reads");
        }
    }
    LocalizationHelper helper;
    scene.Install(helper);
    helper.AssignStreams(0);

    Sampler sampler(helper.GetMedium());
    std::vector<Endpoint> sites;
    for (uint32_t station = 0; station < helper.GetStationCount(); ++station)
    {
        sites.push_back(Endpoint::Of(helper.GetStation(station).phy->GetMobility()));
    }
    for (const Ptr<Surface>& surface : helper.GetSurfaces())
    {
        sites.push_back(surface->GetEndpoint());
        for (uint32_t station = 0; station < helper.GetStationCount(); ++station)
        {
            sampler.Add(sites[station], sites.back());
        }
        if (const auto reference =
                surface->GetObject<Calibration>()->GetReference(surface->GetArray().pose))
        {
            sampler.Add(sites.back(), {*reference});
        }
    }
    double longest = 0;
    const bool hasTrace = !scene.GetTrace().GetPath().empty();
    for (const Trajectory& trajectory :
         hasTrace ? scene.GetTrace().Read(helper) : std::vector<Trajectory>())
    {
        // A random channel knows a target by its node, and keeps one draw for it as it moves.
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        CreateObject<Node>()->AggregateObject(mobility);
        for (const Point& position : ListPositions(trajectory, step, longest))
        {
            mobility->SetPosition(ToVector(position));
            for (const Endpoint& site : sites)
            {
                sampler.Add(site, Endpoint::Of(mobility));
            }
        }
    }
    WritePaths(output, sampler.samples);
    std::cerr << "Wrote " << sampler.paths << " paths of " << sampler.samples.size() << " links, "
              << sampler.sights << " of them with a line of sight, to " << output << '\n';
    if (longest > 2)
    {
        std::cerr
            << "note: samples are up to " << longest
            << " m apart, and each serves positions within 1 m by default; --step=1 adds more\n";
    }
    Simulator::Destroy();
    return 0;
}

} // namespace

int
main(int argc, char** argv)
{
    return GuardedMain(argc, argv, Main);
}
