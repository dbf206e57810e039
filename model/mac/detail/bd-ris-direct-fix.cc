// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-direct-fix.h"

#include "../../channel/detail/bd-ris-walls.h"

#include "ns3/bd-ris-fisher.h"
#include "ns3/bd-ris-free-space-channel.h"
#include "ns3/bd-ris-matrix-channel.h"

namespace ns3::bdris::detail
{

namespace
{

/// A fix contradicts a track that is more than this many standard deviations away.
constexpr double GATE_SIGMAS = 6;

/// A track lasts this long without a fix, in s.
constexpr double LONGEST_COAST = 2;

/// The speed that is expected of a new target, and the most that a sudden turn changes, in m/s.
constexpr double UNKNOWN_SPEED = 10;
constexpr double SHARPEST_TURN = 40;

/**
 * An echo seems to come from the target's image, which lies behind the wall that reflects it, and
 * is weaker than a wave from there would be. The station knows the buildings, but not who moves
 * among them.
 * \return whether a path with the amplitude \p gain to \p station may be the line of sight from
 * \p point
 */
bool
MayBeLineOfSight(const BaseStationPhy& station, const Point& point, double gain)
{
    const Medium& medium = *station.GetMedium();
    const Point own = station.GetArray().pose.position;
    const bool free = DynamicCast<FreeSpaceChannel>(medium.GetChannel()) != nullptr;
    const bool walled =
        !free && (medium.HasBlockage() || !DynamicCast<MatrixChannel>(medium.GetChannel()));
    const double expected = std::abs(medium.UnobstructedHop(point, own)) *
                            PatternGain(station.GetPattern(), point - own) *
                            (free ? std::sqrt(medium.GetDirectPath()) : 1);
    return 20 * std::log10(expected / gain) <= station.GetLineOfSightMargin() &&
           !(walled && IsWalledOff(point, own));
}

/// \return whether \p a and \p b, in so many \p dimensions, are too far apart to be one position
bool
Differ(const PositionFix& a, const PositionFix& b, int dimensions)
{
    const Point gap = a.position - b.position;
    return gap.dot(Covariance(a.covariance + b.covariance, dimensions) * gap) >
           GATE_SIGMAS * GATE_SIGMAS;
}

/// \return \p fix with the covariance that its claimed error \p sigma stands for
PositionFix
Claim(PositionFix fix, double sigma)
{
    fix.covariance *= sigma * sigma / fix.covariance.trace();
    return fix;
}

} // namespace

void
DirectFix::Add(const TrackerContext& context,
               const BaseStationPhy& station,
               const std::optional<Measurement>& measurement,
               BurstEstimate& estimate)
{
    const LoopSettings& settings = context.settings;
    SurfaceEstimate& direct = *estimate.direct;
    if (!settings.fixFromSurfaces)
    {
        estimate.track.reset();
    }
    if (measurement)
    {
        direct.bearing.direction = measurement->direction;
        direct.bearing.information = measurement->information;
        direct.bearing.delay = measurement->delay;
        std::vector<Bearing> bearings{direct.bearing};
        for (const SurfaceEstimate& surface : estimate.surfaces)
        {
            if (settings.fixFromSurfaces && surface.found)
            {
                bearings.push_back(surface.bearing);
            }
        }
        const CheckedFix all = FixAndCheck(bearings, settings.height);
        // It must improve the surfaces' fix, or where they have none, agree with their track.
        direct.found = all.fix && all.dropped.empty() &&
                       MayBeLineOfSight(station,
                                        all.fix->position,
                                        measurement->amplitude / std::sqrt(context.power)) &&
                       (estimate.fix ? all.sigma <= estimate.sigma
                                     : !estimate.track || !Differ(Claim(*all.fix, all.sigma),
                                                                  *estimate.track,
                                                                  estimate.dimensions));
        direct.dropped = !direct.found && (all.fix || estimate.fix);
        if (direct.found)
        {
            estimate.fix = all.fix;
            estimate.sigma = all.sigma;
        }
    }
    if (const auto track = Follow(context, estimate); direct.found || !estimate.track)
    {
        estimate.track = track;
    }
}

std::optional<PositionFix>
DirectFix::Follow(const TrackerContext& context, const BurstEstimate& estimate)
{
    const auto [place, fresh] = m_tracks.try_emplace(context.target);
    PositionFilter& filter = place->second;
    const double interval = context.time - filter.GetTime();
    const bool alive = !fresh && interval <= LONGEST_COAST;
    if (!estimate.fix)
    {
        if (alive)
        {
            return filter.Predict(context.time);
        }
        m_tracks.erase(place);
        return std::nullopt;
    }
    const PositionFix fix = Claim(*estimate.fix, estimate.sigma);
    const int dimensions = estimate.dimensions;
    const PositionFix expected = filter.Predict(context.time);
    if (!alive)
    {
        filter.Start(context.time, fix, Point::Zero(), UNKNOWN_SPEED, dimensions);
        return fix;
    }
    if (Differ(fix, expected, dimensions))
    {
        const double speed = (fix.position - expected.position).norm() / interval;
        filter.Start(context.time, fix, Point::Zero(), std::min(speed, SHARPEST_TURN), dimensions);
        return fix;
    }
    // Each coordinate is taken against what those before it say of its error.
    filter.Advance(context.time);
    Eigen::Matrix3d slopes = Eigen::Matrix3d::Identity();
    for (int i = 0; i < dimensions; ++i)
    {
        const Point slope = slopes.col(i);
        const Point cross = fix.covariance * slope;
        const double variance = slope.dot(cross);
        filter.Observe(slope, fix.position, 0, variance);
        slopes -= slope * (cross.transpose() * slopes / variance).eval();
    }
    filter.Combine();
    return filter.Predict(context.time);
}

void
DirectFix::Forget(uint32_t target)
{
    m_tracks.erase(target);
}

} // namespace ns3::bdris::detail
