// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-monitor.h"

#include "detail/bd-ris-miss-cause.h"
#include "detail/bd-ris-path-records.h"

#include "ns3/bd-ris-fisher.h"
#include "ns3/bd-ris-geometry.h"
#include "ns3/bd-ris-surface-energy-model.h"
#include "ns3/bd-ris-target-energy-model.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <limits>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(Monitor);

namespace
{

/// Stands for the surface's number in the truth of one through which no path led.
constexpr uint32_t UNREACHED = std::numeric_limits<uint32_t>::max();

/// Less interference than this is what rounding leaves of a signal that the codes reject.
constexpr double LEAST_INTERFERENCE = 1e-12;

/// \return θ of a line or the azimuth of a \p planar array, for the vector \p local in its frame
double
Angle(const Point& local, bool planar)
{
    return std::atan2(
        local.y(),
        planar
            ? local.x()
            : std::copysign(std::sqrt(local.x() * local.x() + local.z() * local.z()), local.x()));
}

double
Elevation(const Point& local)
{
    return std::atan2(local.z(), local.head<2>().norm());
}

/// \return the comparison, in angles and metres, of \p estimate with a target at \p position
AngleRecord
Compare(const SurfaceEstimate& estimate, const Point& position, const PathTruth& truth)
{
    const Bearing& bearing = estimate.bearing;
    const Unknowns unknowns = bearing.unknowns;
    const Point local = bearing.pose.ToLocal(position);
    const Point ray = local.normalized();
    const Point estimated = FaceOf({}, bearing.behind).Ray(bearing.direction);
    const Eigen::Matrix3d bound = Covariance(truth.information, unknowns.Count());
    const auto ifFound = [&](double value) {
        return estimate.found || estimate.dropped ? value : MISSING;
    };

    AngleRecord record;
    record.mode = estimate.mode;
    record.visible = truth.visible;
    record.dropped = estimate.dropped;
    record.snrDb = truth.snr > 0 ? 10 * std::log10(truth.snr) : MISSING;
    const double angle = Angle(local, unknowns.vertical);
    double measured = Angle(estimated, unknowns.vertical);
    if (bearing.behind) // There the angles wrap round, and an error must not.
    {
        measured = angle + std::remainder(measured - angle, 2 * PI);
    }
    record.angle = {
        angle,
        ifFound(measured),
        bound(0, 0) / (1 - ray.y() * ray.y()),
        ifFound(truth.bias[HORIZONTAL] / std::copysign(std::sqrt(1 - ray.y() * ray.y()), ray.x()))};
    if (unknowns.vertical)
    {
        const double level = 1 - ray.z() * ray.z();
        const Point slope = Point(1, ray.y() * ray.z() / level, 0) / ray.x();
        record.angle.crb = slope.dot(bound * slope);
        record.angle.bias = ifFound(slope.dot(truth.bias));
        record.elevation = {Elevation(local),
                            ifFound(Elevation(estimated)),
                            bound(1, 1) / level,
                            ifFound(truth.bias[VERTICAL] / std::sqrt(level))};
    }
    if (unknowns.curvature)
    {
        const int last = unknowns.Count() - 1;
        const double curvature = bearing.direction[CURVATURE];
        record.range = {local.norm(),
                        ifFound(curvature > 0 ? 1 / curvature : MISSING),
                        bound(last, last) * std::pow(local.squaredNorm(), 2),
                        ifFound(-truth.bias[CURVATURE] * local.squaredNorm())};
    }
    if (truth.delay.value != 0)
    {
        const Delay& delay = truth.delay;
        Point coupling = Point::Zero();
        for (int i = 0; i < unknowns.Count(); ++i)
        {
            coupling[i] = delay.coupling[unknowns[i]];
        }
        record.delay = {delay.value,
                        bearing.delay.IsMeasured() ? ifFound(bearing.delay.value) : MISSING,
                        delay.variance + coupling.dot(bound * coupling)};
        record.clockOffset = truth.clockOffset;
    }
    return record;
}

/// \return \p bearing with the \p information and the \p delay that the truth gives it
Bearing
Inform(Bearing bearing, const Eigen::Matrix3d& information, const Delay& delay)
{
    bearing.information = information;
    bearing.delay = delay;
    return bearing;
}

/// \return how far the biases of the bearings in \p truths move the fix, to first order
Point
PositionBias(const BurstEstimate& estimate,
             const std::vector<PathTruth>& truths,
             const Point& position)
{
    if (std::all_of(truths.begin(), truths.end(), [](const PathTruth& truth) {
            return truth.bias.isZero(0);
        }))
    {
        return Point::Zero();
    }
    // This is the weighted least-squares step for errors that equal the biases.
    std::vector<Bearing> used;
    Point score = Point::Zero();
    for (std::size_t s = 0; s < truths.size(); ++s)
    {
        if (!estimate.surfaces[s].found || estimate.surfaces[s].dropped)
        {
            continue;
        }
        const Bearing& bearing = used.emplace_back(estimate.surfaces[s].bearing);
        const Eigen::Matrix3d jacobian = bearing.pose.Jacobian(position);
        for (int i = 0; i < bearing.unknowns.Count(); ++i)
        {
            for (int j = 0; j < bearing.unknowns.Count(); ++j)
            {
                score += jacobian.row(bearing.unknowns[i]).transpose() * bearing.information(i, j) *
                         truths[s].bias[bearing.unknowns[j]];
            }
        }
    }
    return PositionCovariance(used, position, estimate.dimensions) * score;
}

/// \return the length of \p vector in its first \p dimensions coordinates
double
Length(const Point& vector, int dimensions)
{
    return dimensions == 3 ? vector.norm() : vector.head<2>().norm();
}

/// Sets the track of \p estimate beside the true \p position, in \p record.
void
CompareTrack(const BurstEstimate& estimate, const Point& position, BurstRecord& record)
{
    const Point track = estimate.track ? estimate.track->position : Point::Constant(MISSING);
    record.trackX = track.x();
    record.trackY = track.y();
    record.trackZ = estimate.dimensions == 3 ? track.z() : MISSING;
    record.trackError = Length(track - position, estimate.dimensions);
    record.trackSigma = estimate.track ? std::sqrt(estimate.track->covariance.trace()) : MISSING;
}

} // namespace

TypeId
Monitor::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::Monitor")
            .SetParent<Object>()
            .SetGroupName("BdRis")
            .AddConstructor<Monitor>()
            .AddAttribute(
                "PathInterval",
                "How often a target's strongest paths are added to the record of its burst.",
                TimeValue(Seconds(1)),
                MakeTimeAccessor(&Monitor::m_pathInterval),
                MakeTimeChecker(Seconds(0)))
            .AddAttribute("PathCount",
                          "How many of the paths between a surface and a target, or a surface and "
                          "the station, are recorded. 0 records none.",
                          UintegerValue(4),
                          MakeUintegerAccessor(&Monitor::m_pathCount),
                          MakeUintegerChecker<uint32_t>())
            .AddTraceSource("Burst",
                            "A scheduled burst is over, with or without a fix.",
                            MakeTraceSourceAccessor(&Monitor::m_burst),
                            "ns3::bdris::Monitor::BurstCallback");
    return tid;
}

void
Monitor::DoDispose()
{
    m_burst = {};
    m_stations.clear();
    for (Target& target : m_targets)
    {
        target.phy = nullptr;
    }
    Object::DoDispose();
}

void
Monitor::Watch(Ptr<BaseStationPhy> phy, Ptr<Controller> controller)
{
    const auto station = static_cast<uint32_t>(m_stations.size());
    m_stations.push_back(phy);
    phy->TraceConnectWithoutContext("Truth",
                                    MakeBoundCallback(&OnTruth, Ptr<Monitor>(this), station));
    controller->TraceConnectWithoutContext(
        "Estimate",
        MakeBoundCallback(&OnEstimate, Ptr<Monitor>(this), station));
}

void
Monitor::Watch(Ptr<TargetPhy> phy, uint32_t target, const std::string& name)
{
    m_targets.resize(std::max<std::size_t>(m_targets.size(), target + 1));
    m_targets[target].name = name;
    m_targets[target].phy = phy;
    phy->TraceConnectWithoutContext("TxBegin",
                                    MakeCallback(&Monitor::OnPilots, Ptr<Monitor>(this)));
}

void
Monitor::Watch(Ptr<CellNetwork> network)
{
    network->TraceConnectWithoutContext("HandOver",
                                        MakeCallback(&Monitor::OnHandOver, Ptr<Monitor>(this)));
}

void
Monitor::OnHandOver(uint32_t target, uint32_t /*from*/, uint32_t to)
{
    m_targets.at(target).handedTo = to;
}

void
Monitor::OnPilots(const PilotSignalParameters& pilots)
{
    const Time now = Simulator::Now();
    m_sendings.push_back({pilots.target,
                          now,
                          now + pilots.duration,
                          ToPoint(pilots.position),
                          ToPoint(pilots.velocity)});
}

void
Monitor::OnTruth(Ptr<Monitor> monitor, uint32_t station, const PathTruth& truth)
{
    const std::vector<Sending>& sendings = monitor->m_sendings;
    const Time now = Simulator::Now();
    const auto last = std::find_if(sendings.rbegin(), sendings.rend(), [&](const Sending& pilots) {
        return pilots.target == truth.target && pilots.end <= now;
    });
    if (last != sendings.rend())
    {
        monitor->m_truths.push_back({station, last->start, truth});
    }
}

void
Monitor::OnEstimate(Ptr<Monitor> monitor, uint32_t station, const BurstEstimate& estimate)
{
    monitor->Record(station, estimate);
}

Monitor::Sending
Monitor::TakeSending(const BurstEstimate& estimate)
{
    const auto found =
        std::find_if(m_sendings.begin(), m_sendings.end(), [&](const Sending& pilots) {
            return pilots.target == estimate.target && pilots.start == estimate.start;
        });
    if (found == m_sendings.end())
    {
        const Endpoint now = Endpoint::Of(m_targets.at(estimate.target).phy->GetMobility());
        const double age = (Simulator::Now() - estimate.start).GetSeconds();
        return {estimate.target,
                estimate.start,
                estimate.start,
                now.position - age * now.velocity,
                now.velocity};
    }
    Sending pilots = *found;
    m_sendings.erase(found);
    return pilots;
}

void
Monitor::CompareSurfaces(uint32_t station, const BurstEstimate& estimate, const Point& position)
{
    BurstRecord& record = m_record;
    record.surfaces.clear();
    m_applied.clear();
    m_limit.clear();
    const auto isOurs = [&](const Heard& heard) {
        return heard.truth.target == estimate.target && heard.start == estimate.start;
    };
    m_bySurface.assign(estimate.surfaces.size(), {estimate.target, UNREACHED});
    record.distance = std::numeric_limits<double>::infinity();
    double interference = 0;
    for (std::size_t s = 0; s < estimate.surfaces.size(); ++s)
    {
        const SurfaceEstimate& surface = estimate.surfaces[s];
        const uint32_t number = m_stations[station]->GetSurfaceNumber(s);
        const auto path = std::find_if(m_truths.begin(), m_truths.end(), [&](const Heard& heard) {
            return isOurs(heard) && heard.station == surface.listener.value_or(station) &&
                   heard.truth.surface != PathTruth::DIRECT &&
                   m_stations[heard.station]->GetSurfaceNumber(heard.truth.surface) == number;
        });
        if (path != m_truths.end())
        {
            const PathTruth& truth = m_bySurface[s] = path->truth;
            m_applied.push_back(Inform(surface.bearing, truth.information, truth.delay));
            m_limit.push_back(Inform(surface.bearing, truth.limit, truth.delayLimit));
            interference = std::max(interference, truth.interference);
        }
        record.surfaces.push_back(Compare(surface, position, m_bySurface[s]));
        record.surfaces.back().number = number;
        record.distance =
            std::min(record.distance, (position - surface.bearing.pose.position).norm());
    }
    record.interferenceDb =
        interference > LEAST_INTERFERENCE ? 10 * std::log10(interference) : MISSING;
    if (!estimate.throughSurfaces)
    {
        m_applied.clear();
        m_limit.clear();
    }
    for (const Heard& heard : m_truths)
    {
        if (estimate.direct && isOurs(heard) && heard.truth.surface == PathTruth::DIRECT)
        {
            m_applied.push_back(
                Inform(estimate.direct->bearing, heard.truth.information, heard.truth.delay));
            m_limit.push_back(m_applied.back());
        }
    }
    m_truths.erase(std::remove_if(m_truths.begin(), m_truths.end(), isOurs), m_truths.end());
}

void
Monitor::Record(uint32_t station, const BurstEstimate& estimate)
{
    Target& target = m_targets[estimate.target];
    const Sending pilots = TakeSending(estimate);
    const Point& position = pilots.position;
    BurstRecord& record = m_record;
    record.station = station;
    record.handedOver = target.handedTo == station;
    target.handedTo = record.handedOver ? std::nullopt : target.handedTo;
    CompareSurfaces(station, estimate, position);

    const Eigen::Matrix3d bound = PositionCovariance(m_applied, position, estimate.dimensions);
    const Point fix = estimate.fix ? estimate.fix->position : Point::Constant(MISSING);
    const bool spatial = estimate.dimensions == 3;
    if (!spatial && !m_warned && std::abs(fix.z() - position.z()) > 0.05)
    {
        m_warned = true;
        std::clog << "warning: a target is at z = " << position.z() << " m and 2-D fixes assume "
                  << fix.z()
                  << " m, which biases them; set TargetHeight (--height), or use planar surfaces\n";
    }
    const Point bias = estimate.fix && !estimate.direct
                           ? PositionBias(estimate, m_bySurface, position)
                           : Point::Constant(MISSING);
    record.time = estimate.start.GetSeconds();
    record.target = target.name;
    record.x = {position.x(), fix.x(), bound(0, 0), bias.x()};
    record.y = {position.y(), fix.y(), bound(1, 1), bias.y()};
    record.z = {position.z(),
                spatial ? fix.z() : MISSING,
                spatial ? bound(2, 2) : MISSING,
                spatial ? bias.z() : MISSING};
    record.crbXy = bound(0, 1);
    record.error = Length(fix - position, estimate.dimensions);
    record.bias = Length(bias, estimate.dimensions);
    record.sigma = estimate.fix ? estimate.sigma : MISSING;
    record.peb = std::sqrt(bound.trace());
    record.pebLimit = std::sqrt(PositionCovariance(m_limit, position, estimate.dimensions).trace());
    record.reconfigurations = estimate.reconfigurations;
    record.controlBits = estimate.controlBits;
    record.compactBits = estimate.compactBits;
    record.targetEnergy = target.phy->GetEnergyModel()->Collect();
    record.surfaceEnergy = 0;
    for (const Ptr<Surface>& surface : m_stations[station]->GetSurfaces())
    {
        record.surfaceEnergy += surface->GetEnergyModel()->Collect();
    }
    record.airtime = estimate.airtime.GetSeconds();
    CompareTrack(estimate, position, record);
    record.cause = MissCause::NONE;
    record.shortfallDb = MISSING;
    if (!estimate.fix && pilots.end == pilots.start)
    {
        record.cause = MissCause::SILENT;
    }
    else if (!estimate.fix && estimate.throughSurfaces)
    {
        detail::ExplainMiss(estimate, m_bySurface, position, record);
    }
    SamplePaths(target, pilots);
    m_burst(record);
}

void
Monitor::SamplePaths(Target& target, const Sending& pilots)
{
    m_record.paths.clear();
    if (m_pathCount == 0 || m_record.time < target.nextPaths.GetSeconds())
    {
        return;
    }
    target.nextPaths = Seconds(m_record.time) + m_pathInterval;
    const BaseStationPhy& station = *m_stations.at(m_record.station);
    for (uint32_t s = 0; s < m_bySurface.size(); ++s)
    {
        // The receiver has just asked for these hops, so a random channel draws nothing new.
        if (m_bySurface[s].surface == UNREACHED)
        {
            continue;
        }
        const auto append = [&](const Endpoint& other, bool toStation) {
            detail::AppendStrongestPaths(*station.GetMedium(),
                                         *station.GetSurfaces().at(s),
                                         other,
                                         {station.GetSurfaceNumber(s), toStation},
                                         m_pathCount,
                                         m_record.paths);
        };
        append({pilots.position, pilots.velocity, target.phy->GetMobility()}, false);
        if (m_sampled.emplace(m_record.station, s).second)
        {
            append(Endpoint::Of(station.GetMobility()), true);
        }
    }
}

} // namespace ns3::bdris
