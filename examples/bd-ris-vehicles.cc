// SPDX-License-Identifier: GPL-2.0-or-later

// Vehicles at 15 m/s pass four surfaces that are set back between buildings. Each surface sees
// about 100 m of the street, so they hand the vehicles over. Doppler and control delay are on.

#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-run.h"
#include "ns3/bd-ris-scene.h"
#include "ns3/bd-ris-tools.h"
#include "ns3/config.h"
#include "ns3/string.h"

using namespace ns3;
using namespace ns3::bdris;

namespace
{

constexpr double ROOF = 1.5; ///< Height of a vehicle's antenna, in m.

int
Main(int argc, char** argv)
{
    // As defaults, so that the command line can change any of them.
    for (const auto& [name, value] :
         NamedValues{{"Medium::Doppler", "true"},
                     {"Medium::Blockage", "true"},
                     {"ControlLink::Delay", "1ms"},
                     {"Surface::Columns", "128"},
                     {"BaseStationPhy::Columns", "16"},
                     {"TargetPhy::TxPower", "23"},
                     {"Controller::Pilots", "512"},
                     {"Controller::AngularRate", "20"},
                     {"Controller::TargetHeight", std::to_string(ROOF)}})
    {
        Config::SetDefault("ns3::bdris::" + name, StringValue(value));
    }
    double duration = MAX_SECONDS;
    std::string db = "bd-ris.db";
    Flags flags(__FILE__, "Four surfaces along a street track passing vehicles.");
    Scene scene(flags,
                "A file of the vehicles' paths, in which z = 0 is lifted to the assumed height; "
                "the default street runs from x = 0 to 200 m along y = 0");
    flags.Add("duration",
              "The time at which to stop, in s, if the trace lasts longer",
              duration,
              1e-9,
              MAX_SECONDS);
    flags.Add("db", "The SQLite database that the run is added to", db);
    flags.Parse(argc, argv);

    SceneDescription street;
    street.ground.emplace();
    street.stations = {SceneSite{Vector(100, -25, 10)}};
    for (const double x : {40, 80, 120, 160})
    {
        street.surfaces.push_back({Vector(x, 20, 4)});
    }
    for (const double x : {20, 60, 100, 140, 180})
    {
        street.buildings.push_back({Box(x - 5, x + 5, 14, 25, 0, 15)});
    }
    scene.GetTrace().SetFallback(FindShipped("examples/data/street.fcd.xml"));
    scene.Load(street);

    LocalizationHelper helper;
    scene.Install(helper);
    helper.AssignStreams(0);
    std::vector<Trajectory> vehicles = scene.GetTrace().Read(helper);
    const double roof =
        flags.WasSet("height") ? std::stod(GetAttributeDefault("Controller::TargetHeight")) : ROOF;
    for (Trajectory& vehicle : vehicles)
    {
        for (TrajectoryPoint& point : vehicle.points)
        {
            point.z = point.z == 0 ? roof : point.z;
        }
    }
    const Time last = InstallTrace(helper, vehicles, Seconds(duration));
    duration = last.GetSeconds();
    return RunAndSummarise(helper,
                           last,
                           helper.EnableRecording(db, "bd-ris-vehicles", scene.GetSettings()),
                           db);
}

} // namespace

int
main(int argc, char** argv)
{
    return GuardedMain(argc, argv, Main);
}
