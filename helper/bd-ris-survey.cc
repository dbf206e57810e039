// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-survey.h"

#include "../model/mac/detail/bd-ris-ofdm-planning.h"

#include "ns3/bd-ris-burst-layout.h"
#include "ns3/bd-ris-fisher.h"
#include "ns3/bd-ris-geometry.h"
#include "ns3/bd-ris-ofdm-band.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::bdris
{

namespace
{

template <typename Value>
Value
Attribute(const Ptr<Object>& object, const char* name)
{
    Value value;
    object->GetAttribute(name, value);
    return value;
}

} // namespace

Pose
Survey::Site::GetFace(const Point& point) const
{
    return FaceOf(array.pose, surface->ServesFromBehind(array.pose, point));
}

CMatrix
Survey::Site::GetResponse(const Point& point) const
{
    Direction direction = array.pose.DirectionOf(point);
    direction[CURVATURE] *= unknowns.curvature ? 1 : 0;
    const CMatrix response = array.geometry.Response(direction, unknowns);
    return coupled ? surface->Whiten(response, surface->ServesFromBehind(array.pose, point))
                   : response;
}

Survey::Survey(const LocalizationHelper& helper, std::size_t together)
    : m_medium(helper.GetMedium())
{
    const Ptr<BaseStationPhy> phy = helper.GetBaseStationPhy();
    const Ptr<Controller> controller = helper.GetController();
    together = together > 0 ? together : phy->GetSurfaces().size();

    const auto target = CreateObject<TargetPhy>();
    const auto pilots = static_cast<uint32_t>(Attribute<UintegerValue>(controller, "Pilots").Get());
    const BurstLayout layout(pilots, together, 1, phy->GetPilotDuration(), Time());
    const double power = std::pow(10.0, Attribute<DoubleValue>(target, "TxPower").Get() / 10 - 3);
    m_energyToNoise = layout.Pilots() * power / phy->GetNoisePower();
    if ((m_band = phy->GetOfdmBand()))
    {
        const Time pilot = phy->GetPilotDuration();
        m_energyToNoise =
            detail::LayOutSymbols(*m_band, pilots * pilot, together, 1, Time()).Pilots() * power /
            (phy->GetNoisePower() * pilot.GetSeconds() * m_band->spacing);
    }
    else if (std::isfinite(phy->GetClockVariance()))
    {
        throw Error("ClockError (--clockError) needs a Bandwidth (--bandwidth)");
    }
    if (const std::string paths = Attribute<StringValue>(controller, "FixFrom").Get();
        paths != "surfaces")
    {
        if (!m_band)
        {
            throw Error("FixFrom=", paths, " needs a Bandwidth");
        }
        m_station = phy;
        m_throughSurfaces = paths != "direct";
    }
    m_antenna = Attribute<PointerValue>(target, "Antenna").Get<AntennaModel>();
    m_height = Attribute<DoubleValue>(controller, "TargetHeight").Get();

    for (const Ptr<Surface>& surface : phy->GetSurfaces())
    {
        const SurfaceView& view = phy->GetView(m_sites.size());
        const auto& [geometry, pose] = view.array;
        m_sites.push_back(
            {surface,
             view.array,
             {geometry.rows > 1, m_medium->HasSphericalWaves()},
             view.channel ? surface->GetWhitenedGain(*view.channel) : 0,
             InformationMatrix(geometry.Response(Direction::Zero(), {geometry.rows > 1, false})),
             surface->IsCoupled()});
        const bool rolled = together > 2 && std::abs(pose.axes(2, 1)) > 0.1;
        if ((geometry.rows > 1 || rolled) &&
            Attribute<BooleanValue>(controller, "EstimateHeight").Get())
        {
            m_dimensions = 3;
        }
    }
}

std::size_t
Survey::GetSurfaceCount() const
{
    return m_sites.size();
}

const Pose&
Survey::GetPose(std::size_t surface) const
{
    return m_sites.at(surface).array.pose;
}

bool
Survey::Serves(std::size_t surface, const Point& point) const
{
    return m_sites.at(surface).GetFace(point).Faces(point);
}

double
Survey::GetTargetHeight() const
{
    return m_height;
}

int
Survey::GetDimensions() const
{
    return m_dimensions;
}

bool
Survey::HasDelays() const
{
    return m_band && m_band->tones > 1;
}

double
Survey::GetSnr(const Site& site, const Point& point, double hop) const
{
    const Pose pose = site.GetFace(point);
    if (hop == 0 || site.gain == 0 || !pose.Faces(point))
    {
        return 0;
    }
    const double gain = hop * PatternGain(m_antenna, {point}, pose.position) *
                        site.surface->ElementGain(pose, point) * site.gain;
    return m_energyToNoise * gain * gain;
}

Eigen::Matrix3d
Survey::GetInformation(const Site& site, const Point& point, double hop) const
{
    const double snr = GetSnr(site, point, hop);
    if (snr == 0)
    {
        return Eigen::Matrix3d::Zero();
    }
    const Eigen::Matrix3d onDirection = site.unknowns.curvature || site.coupled
                                            ? InformationMatrix(site.GetResponse(point))
                                            : site.planeWave;
    const Eigen::Matrix3d jacobian = site.array.pose.Jacobian(point);
    Eigen::Matrix3d measured = Eigen::Matrix3d::Zero();
    for (int i = 0; i < site.unknowns.Count(); ++i)
    {
        measured.row(i) = jacobian.row(site.unknowns[i]);
    }
    return 2 * snr * measured.transpose() * onDirection * measured;
}

Eigen::Matrix3d
Survey::GetInformation(std::size_t surface, const Point& point) const
{
    const Site& site = m_sites.at(surface);
    return GetInformation(site, point, FindHop(site, point));
}

double
Survey::FindHop(const Site& site, const Point& point) const
{
    Paths paths;
    if (site.gain > 0 && site.GetFace(point).Faces(point))
    {
        m_medium->FindPaths({point}, site.surface->GetEndpoint(), paths);
    }
    double hop = 0;
    for (const Path& path : paths)
    {
        hop = path.straight ? std::abs(path.gain) : hop;
    }
    return hop;
}

Eigen::Matrix3d
Survey::GetFreeSpaceInformation(std::size_t surface, const Point& point) const
{
    const Site& site = m_sites.at(surface);
    return GetInformation(site,
                          point,
                          std::abs(m_medium->UnobstructedHop(point, site.array.pose.position)));
}

Bearing
Survey::GetDirectBearing(const Point& point) const
{
    const auto [array, pose] = m_station->GetArray();
    Bearing bearing{pose, {array.rows > 1, false}};
    Paths paths;
    if (pose.Faces(point))
    {
        m_medium->FindDirectPaths({point}, Endpoint::Of(m_station->GetMobility()), paths);
    }
    for (const Path& path : paths)
    {
        if (path.straight)
        {
            const double snr =
                m_energyToNoise * std::norm(path.gain * PatternGain(m_antenna, path.departure) *
                                            PatternGain(m_station->GetPattern(), path.arrival));
            bearing.information =
                2 * snr * InformationMatrix(array.Response(Direction::Zero(), bearing.unknowns));
            bearing.delay = m_band->GetLimit(snr * static_cast<double>(array.Size()));
        }
    }
    return bearing;
}

double
Survey::GetBound(const Point& point, int dimensions) const
{
    Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
    std::vector<Bearing> delays;
    if (m_station)
    {
        const Bearing& direct = delays.emplace_back(GetDirectBearing(point));
        const Eigen::Matrix3d jacobian = direct.pose.Jacobian(point);
        if (direct.information(0, 0) > 0)
        {
            information = jacobian.transpose() * direct.information * jacobian;
        }
    }
    for (std::size_t s = 0; m_throughSurfaces && s < m_sites.size(); ++s)
    {
        const Site& site = m_sites[s];
        const double hop = FindHop(site, point);
        information += GetInformation(site, point, hop);
        if (m_band)
        {
            delays.push_back({site.array.pose, site.unknowns});
            const double elements = site.coupled ? site.GetResponse(point).col(0).squaredNorm()
                                                 : static_cast<double>(site.array.geometry.Size());
            delays.back().delay = m_band->GetLimit(GetSnr(site, point, hop) * elements);
        }
    }
    for (const RangeEquation& range : ListRanges(delays, point))
    {
        information += range.slope * (range.slope / range.variance).transpose();
    }
    return std::sqrt(Covariance(information, dimensions).trace());
}

} // namespace ns3::bdris
