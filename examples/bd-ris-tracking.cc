// SPDX-License-Identifier: GPL-2.0-or-later

// Tracks walkers, or the targets of a trace, through surfaces, and logs the accuracy.

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-program-io.h"
#include "ns3/bd-ris-run.h"
#include "ns3/bd-ris-scene.h"
#include "ns3/mobility-helper.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

#include <iostream>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

/// The flags that the Scene does not add.
struct Options
{
    std::string area = "0,-3,15,13";
    uint32_t targets = 3;
    double duration = 20;
    std::string db = "bd-ris.db";
    bool record = true;
};

void
AddFlags(Flags& flags, Options& o)
{
    flags.Add("area", "The rectangle in which random walkers stay, as x0,y0,x1,y1 in m", o.area);
    flags.Add("targets",
              "The number of random walkers, or of a trace's targets to keep; auto is 3 walkers, "
              "or the whole trace",
              o.targets,
              1,
              MAX_TARGETS);
    flags.Add("duration",
              "The simulated time, in s; auto is 20 for walkers, or the whole trace",
              o.duration,
              1e-9,
              MAX_SECONDS);
    flags.DefaultToAuto("targets");
    flags.DefaultToAuto("duration");
    flags.Add("db", "The SQLite database that the run is added to", o.db);
    flags.Add("record", "Whether to log the run to the database", o.record);
}

/// \return a uniform variable from \p low to \p high, whatever defaults ns-3's variables were given
StringValue
Uniform(double low, double high)
{
    return {"ns3::UniformRandomVariable[Antithetic=false|Min=" + NumberToText(low) +
            "|Max=" + NumberToText(high) + "]"};
}

/// Installs walkers with random waypoints, on streams from \p stream. \return their last instant
Time
InstallWalkers(LocalizationHelper& helper, const Options& options, int64_t stream)
{
    const Box box = ParseRectangle("area", options.area);
    auto area = CreateObject<RandomRectanglePositionAllocator>();
    area->SetAttribute("X", Uniform(box.xMin, box.xMax));
    area->SetAttribute("Y", Uniform(box.yMin, box.yMax));
    area->SetZ(std::stod(GetAttributeDefault("Controller::TargetHeight")));
    area->AssignStreams(stream);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(area);
    mobility.SetMobilityModel("ns3::RandomWaypointMobilityModel",
                              "Speed",
                              Uniform(0.8, 1.6),
                              "Pause",
                              StringValue("ns3::ConstantRandomVariable[Constant=0.5]"),
                              "PositionAllocator",
                              PointerValue(area));
    NodeContainer nodes;
    nodes.Create(options.targets);
    mobility.Install(nodes);
    mobility.AssignStreams(nodes, stream + 2);

    const Time last = Seconds(options.duration) - TimeStep(1);
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        helper.InstallTarget(nodes.Get(i), "", Time(), last);
    }
    return last;
}

/// Installs the trace's targets, and sets \p options to what it holds. \return their last instant
Time
InstallTargets(LocalizationHelper& helper, Scene& scene, const Flags& flags, Options& options)
{
    std::vector<Trajectory> trajectories = scene.GetTrace().Read(helper);
    if (flags.WasSet("targets") && options.targets < trajectories.size())
    {
        trajectories.resize(options.targets);
    }
    const Time cut =
        flags.WasSet("duration") ? Seconds(options.duration) - TimeStep(1) : Time::Max();
    const Time last = InstallTrace(helper, trajectories, cut);
    options.duration = last == cut ? options.duration : last.GetSeconds();
    return last;
}

int
Main(int argc, char** argv)
{
    Options options;
    Flags flags(__FILE__, "Tracks moving targets through reconfigurable surfaces.");
    Scene scene(flags,
                "A file of the targets' paths, such as CSV, ns-2 movements or SUMO's output; "
                "without one, targets walk at random");
    AddFlags(flags, options);
    flags.Parse(argc, argv);

    SceneDescription fallback;
    fallback.stations = {SceneSite{Vector(-10, 0, 0)}};
    fallback.surfaces = {{Vector(0, 20, 0)}, {Vector(15, 20, 0)}};
    scene.Load(fallback);
    const bool walkers = scene.GetTrace().GetPath().empty();
    if (!walkers && flags.WasChosen("area") && flags.WasChanged("area"))
    {
        throw Error("--area confines random walkers, and a trace takes their place");
    }

    LocalizationHelper helper;
    scene.Install(helper);
    if (walkers && scene.HasOwnSites() && !flags.WasSet("area"))
    {
        std::cerr << "note: the scene has no trace and no area, so targets walk in --area="
                  << options.area << '\n';
    }
    const int64_t streams = helper.AssignStreams(0);
    helper.Prepare();
    const Time last = walkers ? InstallWalkers(helper, options, streams)
                              : InstallTargets(helper, scene, flags, options);

    const Ptr<Recorder> recorder =
        options.record ? helper.EnableRecording(options.db, "bd-ris-tracking", scene.GetSettings())
                       : nullptr;
    const int status = RunAndSummarise(helper, last, recorder, options.db);
    if ((GetAttributeDefault("Controller::Method") == "closed-form" ||
         GetAttributeDefault("Controller::Configurations") == "1") &&
        helper.GetSummary().GetFixShare() < 0.9)
    {
        std::cerr << "note: the one configuration with the lowest bound puts a null on the target, "
                     "which is then hard to detect; --method=pair, or an optimiser with its "
                     "default Configurations, keeps the target in view\n";
    }
    return status;
}

} // namespace

int
main(int argc, char** argv)
{
    return GuardedMain(argc, argv, Main);
}
