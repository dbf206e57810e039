// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-position-tracker.h"

#include "detail/bd-ris-sector-search.h"
#include "detail/bd-ris-target-track.h"

#include "ns3/bd-ris-sides.h"
#include "ns3/double.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(PositionTracker);

namespace
{

/// The position aims a surface unless that is this many standard deviations from the surface's own
/// forecast.
constexpr double AGREEMENT_SIGMAS = 3;

/// A scene counts as cluttered if more than this share of its sweeps hears echoes.
constexpr double CLUTTERED = 0.2;

/// A beam is widened no further than keeps this SNR, which detection needs.
constexpr double DETECTABLE_SNR = 50;

/// \return the amplitude that \p power, in W, gives at a range of 1 m from \p view, in free space
double
FreeSpaceStrength(double power, const SurfaceView& view)
{
    return std::sqrt(power) * view.array.geometry.wavelength / (4 * PI);
}

} // namespace

TypeId
PositionTracker::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::PositionTracker")
            .SetParent<Tracker>()
            .SetGroupName("BdRis")
            .AddConstructor<PositionTracker>()
            .AddAttribute("MaxCoast",
                          "How long a target's track lasts when no surface hears the target.",
                          TimeValue(Seconds(2)),
                          MakeTimeAccessor(&PositionTracker::m_maxCoast),
                          MakeTimeChecker(Seconds(0), Seconds(1e6)))
            .AddAttribute("SearchRange",
                          "The range, in m, at which the first target is expected. It decides over "
                          "how many bursts a search is spread, until a target has been heard.",
                          DoubleValue(15),
                          MakeDoubleAccessor(&PositionTracker::m_searchRange),
                          MakeDoubleChecker<double>(1e-2, 1e6));
    return tid;
}

PositionTracker::PositionTracker() = default;
PositionTracker::~PositionTracker() = default;

detail::TargetTrack&
PositionTracker::GetTrack(const TrackerContext& context)
{
    while (m_searches.size() < context.views.size())
    {
        m_searches.emplace_back(context.settings, m_searches.size());
        m_gains.push_back(0);
    }
    std::unique_ptr<detail::TargetTrack>& track = m_tracks[context.target];
    if (!track)
    {
        track = std::make_unique<detail::TargetTrack>(context.settings, m_scatter);
    }
    return *track;
}

double
PositionTracker::ExpectSnr(const TrackerContext& context,
                           const detail::TargetTrack& track,
                           std::size_t surface) const
{
    const SurfaceView& view = context.views[surface];
    double amplitude = track.GetContact(surface).amplitude;
    if (amplitude == 0)
    {
        amplitude = m_gains[surface] > 0 ? m_gains[surface] * std::sqrt(context.power)
                                         : FreeSpaceStrength(context.power, view) / m_searchRange;
    }
    return std::pow(amplitude * view.channel->GetSingularValues()[0], 2) *
           static_cast<double>(view.array.geometry.Size()) * context.settings.energyToNoise;
}

detail::Forecast
PositionTracker::AllowForTurn(const TrackerContext& context,
                              const detail::TargetTrack& track,
                              std::size_t surface,
                              detail::Forecast forecast) const
{
    const detail::Contact& contact = track.GetContact(surface);
    if (contact.misses == 0 || contact.amplitude == 0 || track.IsPinned() || m_clutter > CLUTTERED)
    {
        return forecast;
    }
    // The SNR is in proportion to the aperture that collects, and to the groups that send on.
    const SurfaceSettings& own = context.settings.surfaces[surface];
    const double needed = DETECTABLE_SNR / ExpectSnr(context, track, surface);
    const double group = static_cast<double>(own.architecture.GroupSizeFor(own.array.Size())) /
                         static_cast<double>(own.array.Size());
    const double share = std::min(std::sqrt(needed), needed / group);
    const double side = own.unknowns.vertical ? std::sqrt(share) : share;
    const double drift = std::max(context.settings.angularRate, contact.angles.GetRmsRate()) *
                         (context.time - contact.lastHeard);
    const double error =
        std::min(drift, detail::WIDEST_SPREAD / (side * own.array.Sharpness()[HORIZONTAL]));
    forecast.variance[HORIZONTAL] = std::max(forecast.variance[HORIZONTAL], error * error);
    return forecast;
}

Beam
PositionTracker::Search(const TrackerContext& context,
                        const detail::TargetTrack& track,
                        std::size_t surface,
                        const std::optional<PositionFix>& position) const
{
    std::optional<Point> likeliest = position ? std::optional(position->position) : std::nullopt;
    for (std::size_t s = 0; !likeliest && s < context.views.size(); ++s)
    {
        // Another surface's bearing, and the strength of what it hears, give a rough position.
        if (const detail::AngleTrack& other = track.GetContact(s).angles; other.GetHits() > 0)
        {
            const Pose pose = FaceOf(context.views[s].array.pose, other.IsBehind());
            Direction direction = other.Predict(context.time).direction;
            direction.head<2>() /= std::max(1.0, direction.head<2>().norm());
            likeliest = pose.position + pose.Ray(direction) *
                                            FreeSpaceStrength(context.power, context.views[s]) /
                                            other.GetAmplitude();
        }
    }
    const Direction hint = likeliest ? context.views[surface].array.pose.DirectionOf(*likeliest)
                                     : Direction(Direction::Zero());
    const bool staggered = !likeliest && context.views.size() > 3;
    const detail::Contact& contact = track.GetContact(surface);
    Beam beam = m_searches[surface].GetSweep(contact.sweeps,
                                             ExpectSnr(context, track, surface),
                                             hint,
                                             staggered ? static_cast<uint32_t>(surface) : 0);
    beam.behind = contact.angles.IsBehind();
    return beam;
}

std::optional<Beam>
PositionTracker::Cue(const TrackerContext& context,
                     const detail::TargetTrack& track,
                     std::size_t surface,
                     const PositionFix& position) const
{
    const SurfaceView& view = context.views[surface];
    const detail::Contact& contact = track.GetContact(surface);
    const SurfaceSettings& own = context.settings.surfaces[surface];
    const bool behind = !view.array.pose.Faces(position.position);
    if (behind && !own.transmitting)
    {
        return track.IsPinned() ? std::optional(Beam{Mode::IDLE}) : std::nullopt;
    }
    // Unless other surfaces vouch for the position, the target may as well have jumped as be
    // hidden. A sweep of all directions that is likely to succeed serves for both.
    const bool quick =
        m_clutter < CLUTTERED && m_searches[surface].IsQuick(ExpectSnr(context, track, surface));
    const bool due = quick ? contact.misses % 4 == 1 || contact.misses == 0
                           : contact.misses < 4 || contact.misses % 2 == 1;
    if (!track.IsPinned() && !due)
    {
        return std::nullopt;
    }
    Beam beam =
        detail::ShapeBeam(own.array,
                          AllowForTurn(context,
                                       track,
                                       surface,
                                       detail::Project(position, view.array.pose, own.unknowns)),
                          Mode::CONFIRM);
    const double strength =
        contact.strength > 0 ? contact.strength : FreeSpaceStrength(context.power, view);
    beam.amplitude = strength / (position.position - view.array.pose.position).norm();
    beam.behind = behind;
    return beam;
}

Beam
PositionTracker::Aim(const TrackerContext& context,
                     const detail::TargetTrack& track,
                     std::size_t surface,
                     const std::optional<PositionFix>& position) const
{
    const SurfaceView& view = context.views[surface];
    const detail::Contact& contact = track.GetContact(surface);
    if (!view.channel)
    {
        return {Mode::IDLE};
    }
    if (contact.angles.GetMode() == Mode::SWEEP)
    {
        const std::optional<Beam> cue =
            position ? Cue(context, track, surface, *position) : std::nullopt;
        return cue ? *cue : Search(context, track, surface, position);
    }

    // A bias in what this surface measures, or a sharp turn, shows in its own forecast first.
    const SurfaceSettings& own = context.settings.surfaces[surface];
    detail::Forecast forecast = contact.angles.Predict(context.time);
    if (position)
    {
        const detail::Forecast fused = detail::Project(*position, view.array.pose, own.unknowns);
        const Direction gap = fused.direction - forecast.direction;
        const Direction allowed =
            AGREEMENT_SIGMAS * AGREEMENT_SIGMAS * (fused.variance + forecast.variance);
        if ((gap.cwiseAbs2().array() <= allowed.array()).all() &&
            fused.variance[HORIZONTAL] < forecast.variance[HORIZONTAL])
        {
            forecast = fused;
        }
    }
    Beam beam = detail::ShapeBeam(own.array,
                                  AllowForTurn(context, track, surface, forecast),
                                  contact.angles.GetMode());
    beam.amplitude = contact.angles.GetAmplitude();
    beam.behind = contact.angles.IsBehind();
    return beam;
}

std::vector<Beam>
PositionTracker::Predict(const TrackerContext& context)
{
    const detail::TargetTrack& track = GetTrack(context);
    const std::optional<PositionFix> position = track.Predict(context.time);
    std::vector<Beam> beams;
    beams.reserve(context.views.size());
    for (std::size_t s = 0; s < context.views.size(); ++s)
    {
        Beam& beam = beams.emplace_back(Aim(context, track, s, position));
        if (track.IsPinned() && beam.mode != Mode::SWEEP && beam.mode != Mode::IDLE)
        {
            // A surface that keeps missing is likely to be hidden, and gives way to the others.
            const detail::Contact& contact = track.GetContact(s);
            beam.range = (position->position - context.views[s].array.pose.position).norm();
            if (context.views.size() > 2) // With fewer there is nothing to choose.
            {
                beam.information = ExpectInformation(context, s, beam, position->position) /
                                   (contact.GetNoiseScale() * std::pow(1 + contact.absence, 3));
            }
        }
    }
    return beams;
}

std::optional<PositionFix>
PositionTracker::Update(const TrackerContext& context, std::vector<SurfaceReport>& reports)
{
    detail::TargetTrack& track = GetTrack(context);
    bool cluttered = false;
    for (const SurfaceReport& report : reports)
    {
        if (report.beam.mode == Mode::SWEEP && report.measurement)
        {
            cluttered |= report.measurement->cluttered;
            m_clutter += 0.15 * ((report.measurement->cluttered ? 1 : 0) - m_clutter);
        }
    }
    track.Update(context, reports, cluttered || m_clutter > CLUTTERED, m_maxCoast.GetSeconds());
    for (std::size_t s = 0; s < reports.size(); ++s)
    {
        if (reports[s].trusted)
        {
            const double gain = reports[s].measurement->amplitude / std::sqrt(context.power);
            m_scatter += 0.01 * (track.GetContact(s).GetNoiseScale() - m_scatter);
            m_gains[s] += (m_gains[s] > 0 ? 0.01 : 1) * (gain - m_gains[s]);
        }
    }
    return track.Report(context.time);
}

std::optional<TrackState>
PositionTracker::Export(uint32_t target) const
{
    const auto track = m_tracks.find(target);
    return track != m_tracks.end() ? track->second->Export() : std::nullopt;
}

void
PositionTracker::Adopt(const TrackerContext& context, const TrackState& track)
{
    GetTrack(context).Adopt(track, context.settings.height);
}

void
PositionTracker::Forget(uint32_t target)
{
    m_tracks.erase(target);
}

} // namespace ns3::bdris
