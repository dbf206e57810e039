// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-coverage-map.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-geometry.h"
#include "ns3/bd-ris-program-io.h"
#include "ns3/bd-ris-sampled-channel.h"
#include "ns3/bd-ris-survey.h"
#include "ns3/bd-ris-tools.h"
#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

#include <iostream>
#include <limits>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

constexpr double MAX_CELLS = 4e6;

/// \return the antenna that targets get by default; null is isotropic
Ptr<AntennaModel>
TargetAntenna()
{
    PointerValue value;
    CreateObject<TargetPhy>()->GetAttribute("Antenna", value);
    return value.Get<AntennaModel>();
}

/// Measures what a data link would receive through the surfaces.
class PowerMeter
{
  public:
    explicit PowerMeter(const LocalizationHelper& helper)
        : m_phy(helper.GetBaseStationPhy()),
          m_txPowerDbm(std::stod(GetAttributeDefault("TargetPhy::TxPower"))),
          m_antenna(TargetAntenna())
    {
        for (const Ptr<Surface>& surface : m_phy->GetSurfaces())
        {
            m_links.push_back(CreateObject<SurfacePropagationLossModel>());
            m_links.back()->SetAttribute("DirectPath", BooleanValue(false));
            m_links.back()->SetMedium(m_phy->GetMedium());
            m_links.back()->AddSurface(surface);
            m_links.back()->SetAntenna(m_probe, m_antenna);
            m_links.back()->SetAntenna(m_phy->GetMobility(), m_phy->GetPattern());
        }
    }

    /// \return the power at one antenna of the base station from \p point, through the best
    ///         surface aimed there, in dBm
    double Measure(const Point& point) const
    {
        m_probe->SetPosition(ToVector(point));
        // The loss model expects a channel to have applied both antennas along the straight line.
        const Point station = m_phy->GetArray().pose.position;
        const double patterns = PatternGain(m_antenna, station - point) *
                                PatternGain(m_phy->GetPattern(), point - station);
        double best = -std::numeric_limits<double>::infinity();
        for (std::size_t s = 0; s < m_links.size(); ++s)
        {
            const Ptr<Surface>& surface = m_phy->GetSurfaces()[s];
            const Pose pose = surface->GetArray().pose;
            surface->Focus(pose.DirectionOf(point),
                           station,
                           surface->ServesFromBehind(pose, point));
            best = std::max(best,
                            m_links[s]->CalcRxPower(m_txPowerDbm + 20 * std::log10(patterns),
                                                    m_probe,
                                                    m_phy->GetMobility()));
        }
        return best;
    }

  private:
    Ptr<BaseStationPhy> m_phy;
    double m_txPowerDbm;
    Ptr<AntennaModel> m_antenna;
    std::vector<Ptr<SurfacePropagationLossModel>> m_links;
    Ptr<MobilityModel> m_probe = CreateObject<ConstantPositionMobilityModel>();
};

/// Adds \p numbers to \p groups, in the form 1,2:3,4.
void
AddGroup(std::string& groups, const std::vector<double>& numbers)
{
    for (std::size_t i = 0; i < numbers.size(); ++i)
    {
        groups += (i > 0 ? "," : groups.empty() ? "" : ":") + NumberToText(numbers[i]);
    }
}

/// Draws the map in \p output with .csv, which covers \p cells, with the sites and buildings of \p
/// scene.
void
Draw(const SceneDescription& scene,
     const Survey& survey,
     const std::vector<Point>& cells,
     const std::string& output)
{
    std::string station;
    std::string surfaces;
    std::string buildings;
    AddGroup(station, {scene.stations.front().position.x, scene.stations.front().position.y});
    for (std::size_t s = 0; s < survey.GetSurfaceCount(); ++s)
    {
        const auto& [position, axes] = survey.GetPose(s);
        AddGroup(surfaces,
                 {position.x(), position.y(), std::atan2(axes(1, 0), axes(0, 0)) * 180 / PI});
    }
    for (const SceneBuilding& building : scene.buildings)
    {
        // Only the part on the map is drawn, and a hall around the station would hide the map.
        const Box& box = building.box;
        const Box seen(std::max(box.xMin, cells.front().x()),
                       std::min(box.xMax, cells.back().x()),
                       std::max(box.yMin, cells.front().y()),
                       std::min(box.yMax, cells.back().y()),
                       0,
                       0);
        if (seen.xMin < seen.xMax && seen.yMin < seen.yMax &&
            !box.IsInside(scene.stations.front().position))
        {
            AddGroup(buildings, {seen.xMin, seen.yMin, seen.xMax, seen.yMax});
        }
    }
    RunTool("plot-example",
            {"coverage",
             "--station=" + station,
             "--surfaces=" + surfaces,
             "--buildings=" + buildings,
             "--",
             output + ".csv",
             output + ".png"});
}

} // namespace

std::vector<Point>
ListCells(const Box& area, double step, double height)
{
    const auto count = [step](double side) { return std::ceil(side / step * (1 - 1e-9)); };
    const double columns = count(area.xMax - area.xMin);
    const double rows = count(area.yMax - area.yMin);
    if (columns * rows > MAX_CELLS)
    {
        throw Error("--area and --step must give one map of at most ", MAX_CELLS, " cells");
    }
    std::vector<Point> cells;
    for (int row = 0; row < rows; ++row)
    {
        for (int column = 0; column < columns; ++column)
        {
            cells.emplace_back(area.xMin + (column + 0.5) * step,
                               area.yMin + (row + 0.5) * step,
                               height);
        }
    }
    return cells;
}

void
InstallIdeal(const Scene& scene, LocalizationHelper& helper)
{
    helper.GetMedium()->SetAttribute("ChannelError", DoubleValue(0));
    scene.Install(helper);
    for (const Ptr<Surface>& surface : helper.GetBaseStationPhy()->GetSurfaces())
    {
        surface->SetAttribute("SwitchingTime", TimeValue(Time()));
    }
    helper.AssignStreams(0);
}

void
WriteMap(Scene& scene, const std::vector<Point>& cells, const std::string& output, bool plot)
{
    LocalizationHelper helper;
    InstallIdeal(scene, helper);
    helper.GetController()->Prepare();
    const Survey survey(helper);
    const PowerMeter meter(helper);
    const bool sampled =
        PeekPointer(DynamicCast<SampledChannel>(helper.GetMedium()->GetChannel())) != nullptr;
    std::size_t unknown = 0;
    WriteFile(output + ".csv", [&](std::FILE* file) {
        std::fputs("x_m,y_m,peb_m,power_dbm\n", file);
        for (const Point& cell : cells)
        {
            std::fprintf(file, "%.12g,%.12g,", cell.x(), cell.y());
            try
            {
                const double bound = survey.GetBound(cell, 2);
                std::fprintf(file, "%.6g,%.3f\n", bound, meter.Measure(cell));
            }
            catch (const Error&)
            {
                // A file of paths knows only the places that were traced.
                if (!sampled || ++unknown == cells.size())
                {
                    throw;
                }
                std::fputs("nan,nan\n", file);
            }
        }
    });
    if (unknown > 0)
    {
        std::cerr << "note: " << unknown << " of " << cells.size()
                  << " cells are too far from every sample of --paths, and hold nan\n";
    }
    std::cout << output << ".csv\n";
    if (plot)
    {
        Draw(scene.GetDescription(), survey, cells, output);
    }
    Simulator::Destroy();
}
