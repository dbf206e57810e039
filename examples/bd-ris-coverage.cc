// SPDX-License-Identifier: GPL-2.0-or-later

// Maps the best position bound and the best received power that a placement of surfaces allows.

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-geometry.h"
#include "ns3/bd-ris-localization-helper.h"
#include "ns3/bd-ris-program-io.h"
#include "ns3/bd-ris-tools.h"
#include "ns3/boolean.h"
#include "ns3/building.h"
#include "ns3/config.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <iostream>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

constexpr double MAX_CELLS = 4e6;

/// \return the boxes in the \p text of \p flag, each given as x0,y0,x1,y1, and of any height
std::vector<Box>
ParseBoxes(const char* flag, const std::string& text)
{
    std::vector<Box> boxes;
    for (const auto& c : ParseNumberGroups(flag, text, 4))
    {
        if (c[0] >= c[2] || c[1] >= c[3])
        {
            throw Error("--", flag, ": x0,y0,x1,y1 needs x0 < x1 and y0 < y1");
        }
        boxes.emplace_back(c[0], c[2], c[1], c[3], -1e3, 1e3);
    }
    return boxes;
}

template <typename Value>
auto
Attribute(const Ptr<Object>& object, const char* name)
{
    Value value;
    object->GetAttribute(name, value);
    return value.Get();
}

Ptr<AntennaModel>
Pattern(const Ptr<Object>& object, const char* name)
{
    PointerValue value;
    object->GetAttribute(name, value);
    return value.Get<AntennaModel>();
}

/// Works out both maps' values at one point after another.
class Survey
{
  public:
    explicit Survey(const LocalizationHelper& helper)
        : m_phy(helper.GetBaseStationPhy()),
          m_txPowerDbm(Attribute<DoubleValue>(CreateObject<TargetPhy>(), "TxPower")),
          m_pilots(BurstLayout(Attribute<UintegerValue>(helper.GetController(), "Pilots"),
                               m_phy->GetSurfaces().size(),
                               1,
                               m_phy->GetPilotDuration(),
                               Time())
                       .Pilots()),
          m_antenna(Pattern(CreateObject<TargetPhy>(), "Antenna")),
          m_stationPattern(Pattern(m_phy, "ElementPattern"))
    {
        for (const Ptr<Surface>& surface : m_phy->GetSurfaces())
        {
            m_views.push_back(m_phy->GetView(m_views.size()));
            m_links.push_back(CreateObject<SurfacePropagationLossModel>());
            m_links.back()->SetAttribute("DirectPath", BooleanValue(false));
            m_links.back()->SetMedium(m_phy->GetMedium());
            m_links.back()->AddSurface(surface);
        }
    }

    /// \return the 2-D position error bound at the information limit at \p point, in m
    double Bound(const Point& point) const
    {
        const Medium& medium = *m_phy->GetMedium();
        const double energyToNoise =
            m_pilots * std::pow(10.0, m_txPowerDbm / 10 - 3) / m_phy->GetNoisePower();
        std::vector<Bearing> bearings;
        for (std::size_t s = 0; s < m_views.size(); ++s)
        {
            const auto& [array, pose] = m_views[s].array;
            if (m_views[s].channel && pose.Faces(point))
            {
                Bearing bearing{pose,
                                {array.rows > 1, medium.HasSphericalWaves()},
                                pose.DirectionOf(point)};
                bearing.direction[CURVATURE] *= bearing.unknowns.curvature ? 1 : 0;
                const double gain = std::abs(medium.Hop(point, pose.position)) *
                                    PatternGain(m_antenna, {point}, pose.position) *
                                    m_phy->GetSurfaces()[s]->ElementGain(pose, point) *
                                    m_views[s].channel->GetSingularValues()[0];
                bearing.information =
                    2 * energyToNoise * gain * gain *
                    InformationMatrix(array.Response(bearing.direction, bearing.unknowns));
                bearings.push_back(bearing);
            }
        }
        return std::sqrt(PositionCovariance(bearings, point, 2).trace());
    }

    /// \return the power at one antenna of the base station from \p point, through the best
    ///         surface aimed there, in dBm
    double Power(const Point& point) const
    {
        m_probe->SetPosition({point.x(), point.y(), point.z()});
        double best = -std::numeric_limits<double>::infinity();
        for (std::size_t s = 0; s < m_views.size(); ++s)
        {
            m_phy->GetSurfaces()[s]->Focus(m_views[s].array.pose.DirectionOf(point),
                                           m_phy->GetArray().pose.position);
            const Point& surface = m_views[s].array.pose.position;
            const double patterns = PatternGain(m_antenna, {point}, surface) *
                                    PatternGain(m_stationPattern, m_phy->GetArray().pose, surface);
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
    double m_pilots;
    Ptr<AntennaModel> m_antenna;
    Ptr<AntennaModel> m_stationPattern;
    std::vector<SurfaceView> m_views;
    std::vector<Ptr<SurfacePropagationLossModel>> m_links;
    Ptr<MobilityModel> m_probe = CreateObject<ConstantPositionMobilityModel>();
};

int
Main(int argc, char** argv)
{
    Vector station(-10, 0, 0);
    std::string surfaces = "0,20,-90:15,20,-90";
    std::string buildings;
    std::string area = "-15,-10,30,25";
    double step = 0.25;
    std::string output = "bd-ris-coverage";
    bool plot = true;
    Flags flags(
        __FILE__,
        "Maps the position bound and the received power at z = 0. Attributes set the radios.");
    flags.Add("station", "The base station's position, in m", station);
    flags.Add("surfaces", "x,y,azimuth of each, in m and degrees, joined by colons", surfaces);
    flags.Add("buildings", "x0,y0,x1,y1 of each, in m, joined by colons", buildings);
    flags.Add("area", "x0,y0,x1,y1 of the map, in m", area);
    flags.Add("step", "The side of a cell, in m", step, 1e-3, 1e4);
    flags.Add("output", "Results go to this name with .csv and .png", output);
    flags.Add("plot", "Whether to draw the picture", plot);
    Config::SetDefault("ns3::bdris::Medium::Blockage", BooleanValue(true));
    flags.Parse(argc, argv);
    if (flags.WasGiven("ns3::bdris::Surface::Azimuth"))
    {
        throw Error("--ns3::bdris::Surface::Azimuth would be ignored: --surfaces gives each one's");
    }

    const std::vector<Box> areas = ParseBoxes("area", area);
    const Box& map = areas.front();
    const auto cells = [step](double side) { return std::ceil(side / step * (1 - 1e-9)); };
    const double columns = cells(map.xMax - map.xMin);
    const double rows = cells(map.yMax - map.yMin);
    if (areas.size() > 1 || columns * rows > MAX_CELLS)
    {
        throw Error("--area and --step must give one map of at most ", MAX_CELLS, " cells");
    }

    LocalizationHelper helper;
    helper.GetMedium()->SetAttribute("ChannelError", DoubleValue(0)); // the limit is the true G's
    helper.InstallBaseStation(station);
    helper.SetSurfaceAttribute("SwitchingTime", TimeValue(Time())); // no time passes here
    for (const auto& site : ParseNumberGroups("surfaces", surfaces, 3))
    {
        helper.SetSurfaceAttribute("Azimuth", DoubleValue(std::remainder(site[2], 360)));
        helper.InstallSurface(Vector(site[0], site[1], 0));
    }
    for (const Box& box : ParseBoxes("buildings", buildings))
    {
        CreateObject<Building>()->SetBoundaries(box);
    }
    helper.AssignStreams(0);
    helper.GetController()->Prepare();

    const Survey survey(helper);
    WriteFile(output + ".csv", [&](std::FILE* file) {
        std::fputs("x_m,y_m,peb_m,power_dbm\n", file);
        for (int row = 0; row < rows; ++row)
        {
            for (int column = 0; column < columns; ++column)
            {
                const Point point(map.xMin + (column + 0.5) * step,
                                  map.yMin + (row + 0.5) * step,
                                  0);
                std::fprintf(file,
                             "%.12g,%.12g,%.6g,%.3f\n",
                             point.x(),
                             point.y(),
                             survey.Bound(point),
                             survey.Power(point));
            }
        }
    });
    std::cout << output << ".csv\n";
    if (plot)
    {
        RunTool("plot-example",
                {"coverage",
                 "--station=" + NumberToText(station.x) + "," + NumberToText(station.y),
                 "--surfaces=" + surfaces,
                 "--buildings=" + buildings,
                 "--",
                 output + ".csv",
                 output + ".png"});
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
