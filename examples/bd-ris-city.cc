// SPDX-License-Identifier: GPL-2.0-or-later

// A network of cells at the crossings of a town tracks pedestrians and vehicles, and hands them
// over as they go. Cells that send at once hear each other's pilots.

#include "bd-ris-city/bd-ris-street-grid.h"

#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-free-space-channel.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-run.h"
#include "ns3/bd-ris-scene.h"
#include "ns3/config.h"
#include "ns3/string.h"

using namespace ns3;
using namespace ns3::bdris;

namespace
{

constexpr StreetGrid::Gait WALK{0.8, 1.6, 9, 12, 2};
constexpr StreetGrid::Gait DRIVE{5, 10, 1.5, 5, 12};
constexpr uint32_t ONE_VEHICLE_IN = 5;
constexpr double TARGETS_PER_CELL = 150.0 / 7;

/// Sets the defaults that suit the town, so that the command line can change any of them.
void
SetDefaults()
{
    for (const auto& [name, value] :
         NamedValues{{"Medium::Blockage", "true"},
                     {"Surface::Columns", "128"},
                     {"BaseStationPhy::Reach", "30"},
                     {"BaseStationPhy::InterferenceRange", "100"},
                     {"CellScheduler::Codes", "2"},
                     {"CoordinatedScheduler::ReuseDistance", "70"},
                     {"Controller::Period", "60ms"},
                     {"Controller::AngularRate", "15"},
                     {"Controller::TargetHeight", std::to_string(StreetGrid::ANTENNA_HEIGHT)}})
    {
        Config::SetDefault("ns3::bdris::" + name, StringValue(value));
    }
}

int
Main(int argc, char** argv)
{
    SetDefaults();
    uint32_t cells = 7;
    uint32_t targets = 150;
    double duration = 20;
    std::string db = "bd-ris.db";
    bool record = true;
    Flags flags(__FILE__,
                "The cells of a town track pedestrians and vehicles, and hand them over.");
    Scene scene(flags,
                "A file of the targets' paths; without one, they wander through the streets");
    flags.Add("cells",
              "The number of crossings, each with a station and four surfaces",
              cells,
              2,
              1000);
    flags.Add("targets",
              "The number of targets that wander; auto is 150 for each 7 cells",
              targets,
              1,
              MAX_TARGETS);
    flags.DefaultToAuto("targets");
    flags.Add("duration", "The simulated time, in s", duration, 1e-9, MAX_SECONDS);
    flags.Add("db", "The SQLite database that the run is added to", db);
    flags.Add("record", "Whether to log the run to the database", record);
    flags.Parse(argc, argv);
    SceneDescription flat;
    flat.ground.emplace();
    scene.Load(flat);
    if (scene.HasOwnSites() || !scene.GetDescription().buildings.empty())
    {
        throw Error("bd-ris-city lays out its own town; run a scene with sites or buildings in "
                    "bd-ris-tracking");
    }
    const bool wander = scene.GetTrace().GetPath().empty();
    if (!wander && flags.WasSet("targets"))
    {
        throw Error("--targets counts those that wander, and a trace takes their place");
    }
    const StreetGrid grid(cells);
    const SceneDescription town = grid.Describe();
    scene.GetDescription().stations = town.stations;
    scene.GetDescription().surfaces = town.surfaces;
    scene.GetDescription().buildings = town.buildings;

    LocalizationHelper helper;
    if (!DynamicCast<FreeSpaceChannel>(helper.GetMedium()->GetChannel()))
    {
        // Other channels decide for themselves what is blocked.
        helper.GetMedium()->SetAttribute("Blockage", StringValue("false"));
    }
    scene.Install(helper);
    RandomStream random;
    random.SetStream(helper.AssignStreams(0));
    helper.Prepare();
    std::vector<Trajectory> ways =
        wander ? std::vector<Trajectory>() : scene.GetTrace().Read(helper);
    targets = flags.WasSet("targets") ? targets : std::lround(TARGETS_PER_CELL * cells);
    for (uint32_t i = 0; wander && i < targets; ++i)
    {
        const bool drives = i % ONE_VEHICLE_IN == 0;
        ways.push_back(grid.Wander((drives ? "vehicle" : "walker") + std::to_string(i),
                                   drives ? DRIVE : WALK,
                                   duration,
                                   random));
    }
    const Time last = InstallTrace(helper, ways, Seconds(duration) - TimeStep(1));
    return RunAndSummarise(helper,
                           last,
                           record ? helper.EnableRecording(db, "bd-ris-city", scene.GetSettings())
                                  : nullptr,
                           db);
}

} // namespace

int
main(int argc, char** argv)
{
    return GuardedMain(argc, argv, Main);
}
