// SPDX-License-Identifier: GPL-2.0-or-later

// Tracks walkers, or the targets of a trace, through two surfaces, and logs the accuracy.

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-radio-flags.h"
#include "ns3/bd-ris-run.h"
#include "ns3/mobility-helper.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

#include <iostream>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

/// The flags that are not short names for attributes.
struct Options
{
    std::string trace;
    Vector offset;
    uint32_t targets = 3;
    double duration = 20;
    std::string db = "bd-ris.db";
    bool record = true;
};

void
AddFlags(Flags& flags, Options& o)
{
    flags.Add("trace",
              "A file of the targets' paths, such as CSV, ns-2 movements or SUMO's output; without "
              "one, targets walk at random",
              o.trace);
    flags.Add("offset", "A displacement that is added to the trace's positions, in m", o.offset);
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

/// Installs walkers with random waypoints, on streams from \p stream. \return their last instant
Time
InstallWalkers(LocalizationHelper& helper, const Options& options, int64_t stream)
{
    auto area = CreateObject<RandomRectanglePositionAllocator>();
    area->SetAttribute("X", StringValue("ns3::UniformRandomVariable[Min=0|Max=15]"));
    area->SetAttribute("Y", StringValue("ns3::UniformRandomVariable[Min=-3|Max=13]"));
    area->SetZ(std::stod(GetAttributeDefault("Controller::TargetHeight")));
    area->AssignStreams(stream);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(area);
    mobility.SetMobilityModel("ns3::RandomWaypointMobilityModel",
                              "Speed",
                              StringValue("ns3::UniformRandomVariable[Min=0.8|Max=1.6]"),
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
InstallTrace(LocalizationHelper& helper, const Flags& flags, Options& options)
{
    std::vector<Trajectory> trajectories = ReadTrajectories(options.trace, options.offset);
    if (flags.WasSet("targets") && options.targets < trajectories.size())
    {
        trajectories.resize(options.targets);
    }
    const Time cut =
        flags.WasSet("duration") ? Seconds(options.duration) - TimeStep(1) : Time::Max();
    Time last;
    for (const Trajectory& trajectory : trajectories)
    {
        const Time stop = std::min(cut, trajectory.points.back().time);
        last = std::max(last, stop);
        auto node = CreateObject<Node>();
        node->AggregateObject(MakeMobility(trajectory));
        helper.InstallTarget(node, trajectory.id, trajectory.points.front().time, stop);
    }
    options.duration = last == cut ? options.duration : last.GetSeconds();
    return last;
}

int
Main(int argc, char** argv)
{
    Options options;
    Flags flags(__FILE__, "Tracks moving targets through two reconfigurable surfaces.");
    AddFlags(flags, options);
    RadioFlags radio(flags);
    flags.Parse(argc, argv);
    radio.Apply();
    if (flags.WasChanged("offset") && options.trace.empty())
    {
        throw Error("--offset moves a trace, and there is no --trace");
    }

    LocalizationHelper helper;
    helper.InstallBaseStation(Vector(-10, 0, 0));
    helper.InstallSurface(Vector(0, 20, 0));
    helper.InstallSurface(Vector(15, 20, 0));
    if (radio.HasGenie())
    {
        helper.EnableGenie();
    }
    const int64_t streams = helper.AssignStreams(0);
    helper.GetController()->Prepare();
    const Time last = options.trace.empty() ? InstallWalkers(helper, options, streams)
                                            : InstallTrace(helper, flags, options);

    const Ptr<Recorder> recorder =
        options.record ? helper.EnableRecording(options.db, "bd-ris-tracking", flags.GetValues())
                       : nullptr;
    const int status = RunAndSummarise(helper, last, recorder, options.db);
    if ((GetAttributeDefault("Controller::Method") == "closed-form" ||
         GetAttributeDefault("Controller::Configurations") == "1") &&
        helper.GetSummary().GetFixShare() < 0.9)
    {
        std::cerr << "note: a design for the lowest bound puts a null on the target, which is then "
                     "hard to detect; --method=pair keeps it in hand\n";
    }
    return status;
}

} // namespace

int
main(int argc, char** argv)
{
    return GuardedMain(argc, argv, Main);
}
