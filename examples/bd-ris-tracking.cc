// SPDX-License-Identifier: GPL-2.0-or-later

// Tracks walkers, or the targets of a trace, through two surfaces, and logs the accuracy.

#include "../helper/detail/bd-ris-shorthands.h"
#include "../program/detail/bd-ris-flags.h"
#include "../program/detail/bd-ris-run.h"

#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/mobility-helper.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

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
    uint32_t antennas = 8;
    uint32_t elements = 64;
    uint32_t rows = 1;
    std::string method = "pair";
    std::string db = "bd-ris.db";
    bool record = true;
};

/// The flags that are short names for attributes. Where one is left alone, the attribute holds.
struct Shorthands
{
    double period = 0.025;
    double frequency = 28e9;
    double txPower = 20;
    double noise = -120;
    uint32_t pilots = 256;

    uint32_t groupSize = 0;
    bool reciprocal = false;
    std::string bsLink = "spherical";
    double ricianK = 10;
    double height = 0;
};

void
AddFlags(detail::Flags& flags, Options& o, Shorthands& s)
{
    std::vector<std::string> methods = GetDesignerNames();
    methods.emplace_back("genie");
    flags.Add("trace", "Targets' paths: CSV (time,id,x,y), ns-2 or SUMO FCD", o.trace);
    flags.Add("offset", "Added to the trace's positions, in m", o.offset);
    flags.Add("targets",
              "Random walkers, or how many of a trace's to keep; auto is 3, or all",
              o.targets,
              1,
              MAX_TARGETS);
    flags.Add("duration", "In s; auto is 20, or all of a trace", o.duration, 1e-9, MAX_SECONDS);
    flags.DefaultToAuto("targets");
    flags.DefaultToAuto("duration");
    flags.Add("period", "Between a target's bursts, in s", s.period, 1e-9, 1e6);
    flags.Add("frequency", "The carrier, in Hz", s.frequency, 1e6, 1e13);
    flags.Add("txPower", "Of the pilots, in dBm", s.txPower, -200, 100);
    flags.Add("noise", "On each sample, in dBm", s.noise, -200, 100);
    flags.Add("pilots", "In a burst", s.pilots, 1, MAX_PILOTS);
    flags.Add("antennas", "Of the base station", o.antennas, 1, MAX_ANTENNAS);
    flags.Add("elements", "Of each surface", o.elements, 1, MAX_ELEMENTS);
    flags.Add("rows",
              "Rows that the elements stand in; more than one gives 3-D fixes",
              o.rows,
              1,
              MAX_ELEMENTS);
    flags.Add("groupSize",
              "Connected elements: 1 is diagonal, 0 is all",
              s.groupSize,
              0,
              MAX_ELEMENTS);
    flags.Add("reciprocal", "Symmetric scattering matrices only", s.reciprocal);
    flags.Add("method", "The designer; genie is a pair aimed at the truth", o.method, methods);
    flags.Add("bsLink",
              "The channel from a surface to the base station",
              s.bsLink,
              {"spherical", "far-field", "rician"});
    flags.Add("ricianK",
              "Line-of-sight over scattered power of that channel, not in dB",
              s.ricianK,
              0,
              1e12);
    flags.Add("height", "The targets' z that 2-D fixes assume, in m", s.height, -1e7, 1e7);
    flags.Add("db", "The SQLite database that the run is added to", o.db);
    flags.Add("record", "Whether to log to the database", o.record);
}

/// \return the present default of the module's \p attribute
std::string
GetDefault(const std::string& attribute)
{
    const detail::NamedValues defaults = detail::GetAttributeDefaults();
    return std::map<std::string, std::string>(defaults.begin(), defaults.end())
        .at("ns3::bdris::" + attribute);
}

/// \return whether the user set \p flag. SEM passes every flag, and means nothing by a default.
bool
IsSet(const detail::Flags& flags, const std::string& flag)
{
    const detail::NamedValues all = flags.GetValues();
    const bool everyFlag = std::all_of(all.begin(), all.end(), [&](const auto& other) {
        return flags.WasGiven(other.first);
    });
    return everyFlag ? flags.WasChanged(flag) : flags.WasGiven(flag);
}

/// Sets the default Columns of \p type, so that it has the \p total of \p flag in its Rows.
void
SetTotal(const std::string& type, const char* flag, uint32_t total)
{
    const auto rows = std::stoul(GetDefault(type + "::Rows"));
    if (total % rows != 0)
    {
        throw Error("--",
                    flag,
                    "=",
                    total,
                    " do not fill ",
                    type == "Surface" ? "--rows=" : "Rows=",
                    rows);
    }
    Config::SetDefault("ns3::bdris::" + type + "::Columns", UintegerValue(total / rows));
}

/// Passes the flags on to the attributes.
void
SetDefaults(const detail::Flags& flags, const Options& options)
{
    for (const auto& [flag, value] : flags.GetValues())
    {
        if (detail::ATTRIBUTE_OF_FLAG.count(flag) > 0 && IsSet(flags, flag))
        {
            detail::SetGlobalOrDefault("ns3::bdris::" + detail::ATTRIBUTE_OF_FLAG.at(flag),
                                       value == "genie" ? "pair" : value);
        }
    }
    if (IsSet(flags, "antennas"))
    {
        SetTotal("BaseStationPhy", "antennas", options.antennas);
    }
    const bool ownColumns = flags.WasGiven("ns3::bdris::Surface::Columns");
    if (IsSet(flags, "elements") || (IsSet(flags, "rows") && !ownColumns))
    {
        SetTotal("Surface", "elements", options.elements);
    }
    const auto elements =
        std::stoul(GetDefault("Surface::Rows")) * std::stoul(GetDefault("Surface::Columns"));
    const auto groupSize = std::stoul(GetDefault("Surface::GroupSize"));
    if (groupSize > 0 && elements % groupSize != 0)
    {
        throw Error("--groupSize=", groupSize, " does not divide --elements=", elements);
    }
}

/// Installs walkers with random waypoints, on streams from \p stream. \return their last instant
Time
InstallWalkers(LocalizationHelper& helper, const Options& options, int64_t stream)
{
    auto area = CreateObject<RandomRectanglePositionAllocator>();
    area->SetAttribute("X", StringValue("ns3::UniformRandomVariable[Min=0|Max=15]"));
    area->SetAttribute("Y", StringValue("ns3::UniformRandomVariable[Min=-3|Max=13]"));
    area->SetZ(std::stod(GetDefault("Controller::TargetHeight")));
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
InstallTrace(LocalizationHelper& helper, const detail::Flags& flags, Options& options)
{
    std::vector<Trajectory> trajectories = ReadTrajectories(options.trace, options.offset);
    if (IsSet(flags, "targets") && options.targets < trajectories.size())
    {
        trajectories.resize(options.targets);
    }
    const Time cut =
        IsSet(flags, "duration") ? Seconds(options.duration) - TimeStep(1) : Time::Max();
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
    Shorthands shorthands;
    detail::Flags flags(__FILE__, "Tracks moving targets through two reconfigurable surfaces.");
    AddFlags(flags, options, shorthands);
    flags.Parse(argc, argv);
    SetDefaults(flags, options);
    if (flags.WasChanged("offset") && options.trace.empty())
    {
        throw Error("--offset moves a trace, and there is no --trace");
    }
    if (flags.WasChanged("ricianK") && GetDefault("Medium::BsLink") != "rician")
    {
        std::cerr << "warning: --ricianK has no effect without --bsLink=rician\n";
    }

    LocalizationHelper helper;
    helper.InstallBaseStation(Vector(-10, 0, 0));
    helper.InstallSurface(Vector(0, 20, 0));
    helper.InstallSurface(Vector(15, 20, 0));
    if (options.method == "genie")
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
    const int status = detail::RunAndSummarise(helper, last, recorder, options.db);
    if (GetDefault("Controller::Method") != "pair" && helper.GetSummary().GetFixShare() < 0.9)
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
    return detail::GuardedMain(argc, argv, Main);
}
