// SPDX-License-Identifier: GPL-2.0-or-later

// Maps the best position bound and the best received power that a placement of surfaces allows,
// and can choose the placement.

#include "bd-ris-coverage/bd-ris-coverage-map.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-placement.h"
#include "ns3/bd-ris-program-io.h"
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <filesystem>
#include <iostream>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

constexpr uint32_t MAX_MOUNTS = 5000;       ///< The most places from which surfaces are chosen.
constexpr std::size_t TRACE_SAMPLES = 2000; ///< The points that stand for a trace.

/// The flags that the Scene does not add.
struct Options
{
    Vector station{-10, 0, 0};
    std::string surfaces = "0,20,-90:15,20,-90";
    std::string buildings;
    std::string area = "-15,-10,30,25";
    double step = 0.25;
    std::string output = "bd-ris-coverage";
    bool plot = true;
    uint32_t place = 0;
    std::string walls;
    double wallStep = 2;
    double mountHeight = 0;
};

void
AddFlags(Flags& flags, Options& o)
{
    flags.Add("station", "The base station's position, in m", o.station);
    flags.Add("surfaces",
              "The surfaces, each as x,y,azimuth in m and degrees, with colons between them",
              o.surfaces);
    flags.Add("buildings",
              "The buildings, each as x0,y0,x1,y1 in m, with colons between them",
              o.buildings);
    flags.Add("area", "The rectangle that is mapped, as x0,y0,x1,y1 in m", o.area);
    flags.Add("step", "The side of one cell of the map, in m", o.step, 1e-3, 1e4);
    flags.Add("output",
              "The name of the result files, to which .csv, .png and .toml are added",
              o.output);
    flags.Add("plot", "Whether to draw the picture", o.plot);
    flags.Add("place",
              "The number of surfaces for which to choose the best places, in place of the "
              "scene's; 0 maps the scene as it is",
              o.place,
              0,
              MAX_MOUNTS);
    flags.Add("walls",
              "The walls on which surfaces may be placed, each as its ends x0,y0,x1,y1 in m, with "
              "colons between them; without any, those of the buildings",
              o.walls);
    flags.Add("wallStep",
              "The distance between the places that are tried along a wall, in m",
              o.wallStep,
              1e-3,
              1e4);
    flags.Add(
        "mountHeight",
        "The height at which surfaces are placed, in m; auto is that of the scene's first surface",
        o.mountHeight,
        -1e7,
        1e7);
    flags.DefaultToAuto("mountHeight");
}

/// \return a surface at each of \p mounts, otherwise like the first one of \p scene
std::vector<SceneSite>
MakeSurfaces(const SceneDescription& scene, const std::vector<Mount>& mounts)
{
    SceneSite model = scene.surfaces.empty() ? SceneSite() : scene.surfaces.front();
    model.attributes.emplace_back(); // It comes last, so it wins over the model's own azimuth.
    std::vector<SceneSite> surfaces;
    for (const Mount& mount : mounts)
    {
        model.position = mount.position;
        model.attributes.back() = {"Azimuth", NumberToText(mount.azimuth)};
        surfaces.push_back(model);
    }
    return surfaces;
}

/// \return the height of the first surface of \p scene
double
SurfaceHeight(const SceneDescription& scene)
{
    return scene.surfaces.empty() ? 0 : scene.surfaces.front().position.z;
}

/// Gives \p scene the sites and buildings of the flags, where those are set or it has none.
void
ApplyFlags(const Flags& flags, const Options& options, SceneDescription& scene)
{
    if (scene.stations.empty() || flags.WasSet("station"))
    {
        scene.stations.resize(1);
        scene.stations.front().position = options.station;
    }
    if (scene.stations.size() > 1)
    {
        throw Error("the scene has ",
                    scene.stations.size(),
                    " stations, and a map is for one: give its position as --station");
    }
    const bool listed = scene.surfaces.empty() || flags.WasSet("surfaces");
    if ((listed || options.place > 0) && flags.WasGiven("ns3::bdris::Surface::Azimuth"))
    {
        throw Error("--ns3::bdris::Surface::Azimuth would be ignored: ",
                    options.place > 0 ? "its wall" : "--surfaces",
                    " gives each one's");
    }
    if (listed)
    {
        std::vector<Mount> mounts;
        for (const auto& site : ParseNumberGroups("surfaces", options.surfaces, 3))
        {
            mounts.push_back(
                {Vector(site[0], site[1], SurfaceHeight(scene)), std::remainder(site[2], 360)});
        }
        scene.surfaces = MakeSurfaces(scene, mounts);
    }
    if (flags.WasSet("buildings"))
    {
        scene.buildings.clear();
        for (const Box& box : ParseRectangles("buildings", options.buildings))
        {
            scene.buildings.push_back({box});
        }
    }
}

/// \return the rectangle that reaches 15 m beyond the sites of \p scene
Box
Surroundings(const SceneDescription& scene)
{
    constexpr double MARGIN = 15;
    const Vector& station = scene.stations.front().position;
    Box box(station.x, station.x, station.y, station.y, 0, 0);
    for (const SceneSite& surface : scene.surfaces)
    {
        box = Box(std::min(box.xMin, surface.position.x),
                  std::max(box.xMax, surface.position.x),
                  std::min(box.yMin, surface.position.y),
                  std::max(box.yMax, surface.position.y),
                  0,
                  0);
    }
    return {std::floor(box.xMin - MARGIN),
            std::ceil(box.xMax + MARGIN),
            std::floor(box.yMin - MARGIN),
            std::ceil(box.yMax + MARGIN),
            0,
            0};
}

/// \return whether surfaces that are like the first one of \p scene transmit, under \p flags
bool
Transmits(const Flags& flags, const SceneDescription& scene)
{
    std::string value = GetAttributeDefault("Surface::Transmitting");
    if (!scene.surfaces.empty() && !flags.WasChosen("transmitting") &&
        !flags.WasGiven("ns3::bdris::Surface::Transmitting"))
    {
        for (const SceneSetting& attribute : scene.surfaces.front().attributes)
        {
            value = attribute.name == "Transmitting" ? attribute.value : value;
        }
    }
    return value == "true" || value == "1" || value == "t";
}

/// \return the places that the flags allow a surface in \p scene
std::vector<Mount>
ListCandidates(const Flags& flags, const Options& options, const SceneDescription& scene)
{
    const Vector& station = scene.stations.front().position;
    const double height = flags.WasSet("mountHeight") ? options.mountHeight : SurfaceHeight(scene);
    std::vector<Mount> mounts;
    const auto add = [&](const std::vector<Mount>& more) {
        mounts.insert(mounts.end(), more.begin(), more.end());
        if (mounts.size() > MAX_MOUNTS)
        {
            throw Error("the walls have over ",
                        MAX_MOUNTS,
                        " places for a surface; raise --wallStep, or name fewer --walls");
        }
    };
    for (const auto& c : ParseNumberGroups("walls", options.walls, 4))
    {
        add(ListMounts(Vector(c[0], c[1], height),
                       Vector(c[2], c[3], height),
                       options.wallStep,
                       station));
    }
    for (std::size_t i = 0; options.walls.empty() && i < scene.buildings.size(); ++i)
    {
        add(ListMounts(scene.buildings[i].box,
                       height,
                       options.wallStep,
                       station,
                       Transmits(flags, scene)));
    }
    if (mounts.size() < options.place)
    {
        throw Error("--place=",
                    options.place,
                    ", but the walls that face the base station have ",
                    mounts.size(),
                    " places at a height of ",
                    height,
                    " m; see --walls, --wallStep and --mountHeight");
    }
    return mounts;
}

/// \return those of \p cells that are not in a building of \p scene, unless its station is there
/// too
std::vector<Point>
Reachable(std::vector<Point> cells, const SceneDescription& scene)
{
    for (const SceneBuilding& building : scene.buildings)
    {
        const bool indoors = building.box.IsInside(scene.stations.front().position);
        const auto apart = [&](const Point& cell) {
            return building.box.IsInside(ToVector(cell)) != indoors;
        };
        cells.erase(std::remove_if(cells.begin(), cells.end(), apart), cells.end());
    }
    return cells;
}

/// Writes \p scene to \p path, without the keys that chose its sites.
void
WritePlacement(const Scene& scene, const std::string& path, const std::string& summary)
{
    SceneDescription chosen = scene.Describe();
    const std::vector<std::string> spent{"place",
                                         "walls",
                                         "wallStep",
                                         "mountHeight",
                                         "station",
                                         "surfaces",
                                         "buildings",
                                         "output"};
    const auto isSpent = [&](const SceneSetting& key) {
        return std::count(spent.begin(), spent.end(), key.name) > 0;
    };
    chosen.flags.erase(std::remove_if(chosen.flags.begin(), chosen.flags.end(), isSpent),
                       chosen.flags.end());
    // This program starts with Blockage on, and the others need not.
    const std::string blockage = "ns3::bdris::Medium::Blockage";
    if (!chosen.buildings.empty() && GetAttributeDefault("Medium::Blockage") == "true" &&
        std::none_of(chosen.attributes.begin(),
                     chosen.attributes.end(),
                     [&](const SceneSetting& each) { return each.name == blockage; }))
    {
        chosen.attributes.push_back({blockage, "true"});
    }
    WriteScene(path, chosen, summary);
}

/// Replaces the surfaces of \p scene by the best ones for its trace or for \p cells, and writes it.
void
Place(const Flags& flags, const Options& options, Scene& scene, const std::vector<Point>& cells)
{
    SceneDescription& description = scene.GetDescription();
    const std::string path = options.output + ".toml";
    if (std::error_code ignored; std::filesystem::equivalent(path, description.path, ignored))
    {
        throw Error("the chosen scene would replace ",
                    path,
                    ", which --scene reads; give another --output");
    }
    if (flags.GetValue("offset") == "auto")
    {
        throw Error("--offset=auto moves the trace to the surfaces, and --place the surfaces to "
                    "the trace: give the offset in metres");
    }
    if (GetAttributeDefault("Medium::Channel").find("PathFileChannel") != std::string::npos)
    {
        throw Error(
            "--place tries places that --paths was not traced for; use another --propagation");
    }
    const std::vector<SceneSite> candidates =
        MakeSurfaces(description, ListCandidates(flags, options, description));
    description.surfaces = candidates;
    LocalizationHelper helper;
    InstallIdeal(scene, helper);

    // An area on the command line wins over a scene's trace.
    const bool traced = !scene.GetTrace().GetPath().empty() &&
                        (flags.WasChosen("trace") || !flags.WasChosen("area"));
    const std::vector<Point> points =
        traced ? SamplePositions(scene.GetTrace().Read(helper), TRACE_SAMPLES)
        : Transmits(flags, description) ? cells
                                        : Reachable(cells, description);
    const Survey survey(helper, options.place);
    const Placement best = ChoosePlacement(survey, points, options.place);
    Simulator::Destroy();
    if (best.covered == 0)
    {
        throw Error("no ",
                    options.place,
                    " of the ",
                    candidates.size(),
                    " places give a position anywhere ",
                    traced ? "on the trace" : "in the area",
                    "; a surface must see the targets and the base station, and one row of "
                    "elements needs a second surface");
    }

    description.surfaces.clear();
    for (const std::size_t index : best.surfaces)
    {
        const SceneSite& site = description.surfaces.emplace_back(candidates[index]);
        std::cout << "surface            " << site.position.x << ", " << site.position.y << ", "
                  << site.position.z << " m, facing " << site.attributes.back().value << " deg\n";
    }
    std::cout << "90th percentile    " << best.bound << " m, of the " << survey.GetDimensions()
              << "-D bound at " << points.size()
              << (traced ? " points of the trace\n" : " points of the area\n")
              << "covered            " << 100 * best.covered << "%\n"
              << "search             "
              << (best.proven ? "every choice" : "exchanges, which may miss the best choice,")
              << " among " << candidates.size() << " places\n";
    if (best.covered < 0.9)
    {
        std::cerr << "warning: no choice that was tried covers 90% of the points; this one covers "
                     "the most\n";
    }
    WritePlacement(scene,
                   path,
                   "bd-ris-coverage chose these surfaces from " +
                       std::to_string(candidates.size()) + " places.");
    std::cout << path << '\n';
}

/// Says of each flag among \p names that was changed that it has no effect, and \p where.
void
NoteUnused(const Flags& flags, const std::vector<std::string>& names, const char* where)
{
    for (const std::string& name : names)
    {
        if (flags.WasChanged(name))
        {
            std::cerr << "note: " << name << " has no effect " << where << '\n';
        }
    }
}

int
Main(int argc, char** argv)
{
    Config::SetDefault("ns3::bdris::Medium::Blockage", BooleanValue(true));
    Options options;
    Flags flags(__FILE__,
                "Maps the position bound and the received power at the targets' height, and can "
                "choose where the surfaces go.");
    AddFlags(flags, options);
    Scene scene(flags,
                "A file of the targets' paths, for which to place the surfaces; without one they "
                "are placed for the area");
    flags.Parse(argc, argv);
    scene.Load();
    ApplyFlags(flags, options, scene.GetDescription());
    NoteUnused(flags, {"period", "method", "tracker", "control"}, "on a map");
    if (options.place == 0)
    {
        NoteUnused(flags,
                   {"trace", "walls", "wallStep", "mountHeight"},
                   "on a map without --place");
    }

    const Box area = scene.HasOwnSites() && !flags.WasSet("area")
                         ? Surroundings(scene.GetDescription())
                         : ParseRectangle("area", options.area);
    const std::vector<Point> cells =
        ListCells(area, options.step, std::stod(GetAttributeDefault("Controller::TargetHeight")));
    if (options.place > 0)
    {
        Place(flags, options, scene, cells);
    }
    WriteMap(scene, cells, options.output, options.plot);
    return 0;
}

} // namespace

int
main(int argc, char** argv)
{
    return GuardedMain(argc, argv, Main);
}
