// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-target-track.h"

#include "ns3/bd-ris-fisher.h"

#include <algorithm>

namespace ns3::bdris::detail
{

namespace
{

/// A position is given up when its RMS error exceeds this share of the nearest surface's range.
constexpr double VAGUEST = 0.3;

/// Bearings are linear in the position over this share of the range.
constexpr double LINEAR_SHARE = 0.01;

/// A sudden turn changes the velocity by no more than this, in m/s.
constexpr double SHARPEST_TURN = 40;

/// A bearing that misses the position by more than this direction cosine, and by more than its beam
/// and its noise allow, is of another wave. Less may be the bias of a surface that is askew.
constexpr double LARGEST_BIAS = 0.05;

double
RangeOf(const TrackerContext& context, std::size_t surface, const Point& position)
{
    return (position - context.views[surface].array.pose.position).norm();
}

} // namespace

TargetTrack::TargetTrack(const LoopSettings& settings, double scatter)
{
    for (std::size_t s = 0; s < settings.surfaces.size(); ++s)
    {
        m_contacts.emplace_back(Contact{AngleTrack(settings, s)}).scatter = scatter;
    }
}

std::optional<PositionFix>
TargetTrack::Predict(double time) const
{
    return m_alive ? std::optional(m_filter.Predict(time)) : std::nullopt;
}

std::optional<PositionFix>
TargetTrack::Report(double time) const
{
    std::optional<PositionFix> position = Predict(time);
    if (position)
    {
        position->covariance += m_bias.GetCovariance();
    }
    return position;
}

std::optional<TrackState>
TargetTrack::Export() const
{
    if (!m_alive)
    {
        return std::nullopt;
    }
    const double time = m_filter.GetTime();
    return TrackState{time, *Report(time), m_filter.GetVelocity(), m_filter.GetSpeedError()};
}

void
TargetTrack::Adopt(TrackState state, std::optional<double> height)
{
    if (height)
    {
        state.fix.position.z() = *height;
        state.fix.covariance.row(2).setZero();
        state.fix.covariance.col(2).setZero();
        state.velocity.z() = 0;
    }
    m_filter.Start(state.time, state.fix, state.velocity, state.speedError, height ? 2 : 3);
    m_lastHeard = state.time;
    m_alive = true;
    m_pinned = true;
}

void
TargetTrack::GaugeBias(const TrackerContext& context, const Point& position)
{
    const int dimensions = context.settings.height ? 2 : 3;
    if (CountMeasured(context) <= dimensions)
    {
        return;
    }
    std::vector<BiasGauge::Residual> residuals;
    for (const Candidate& candidate : m_candidates)
    {
        const std::size_t s = candidate.surface;
        const Pose& pose = context.views[s].array.pose;
        const Measurement& measurement = *candidate.report->measurement;
        const Direction miss = measurement.direction - pose.DirectionOf(position);
        const Eigen::Matrix3d jacobian = pose.Jacobian(position);
        const SurfaceSettings& surface = context.settings.surfaces[s];
        for (int c = 0; c < (surface.unknowns.vertical ? 2 : 1); ++c)
        {
            const double variance = m_contacts[s].GetNoiseScale() * measurement.variance[c];
            if (std::abs(miss[c]) > LARGEST_BIAS &&
                std::abs(miss[c]) > SAME_WAVE / surface.array.Sharpness()[c] &&
                std::abs(miss[c]) > GATE_SIGMAS * std::sqrt(variance))
            {
                End(); // The other surfaces then search, until the echo is outvoted.
                return;
            }
            residuals.push_back({2 * s + c, jacobian.row(c), miss[c], variance});
        }
    }
    if (static_cast<int>(residuals.size()) > dimensions)
    {
        m_bias.Add(residuals, dimensions);
    }
}

void
TargetTrack::Reject(const std::function<bool(const Candidate&)>& rejected)
{
    m_candidates.erase(std::remove_if(m_candidates.begin(), m_candidates.end(), rejected),
                       m_candidates.end());
}

void
TargetTrack::RejectContradicted()
{
    Reject([](const Candidate& candidate) { return candidate.report->contradicted; });
}

void
TargetTrack::End()
{
    m_alive = false;
    m_pinned = false;
    m_bias = {};
    for (Contact& contact : m_contacts)
    {
        contact.strength = 0;
        contact.dissent = 0;
    }
}

void
TargetTrack::Follow(const TrackerContext& context,
                    std::vector<SurfaceReport>& reports,
                    bool cluttered)
{
    m_candidates.clear();
    std::size_t lost = 0;
    for (std::size_t s = 0; s < reports.size(); ++s)
    {
        SurfaceReport& report = reports[s];
        Contact& contact = m_contacts[s];
        const Mode mode = report.beam.mode;
        const bool locked = contact.angles.GetMode() != Mode::SWEEP;
        if (mode == Mode::IDLE)
        {
            if (m_pinned)
            {
                contact.angles.Drop(); // It would go stale, and the position can cue the surface.
            }
        }
        else if (mode == Mode::SWEEP)
        {
            if (const auto find =
                    contact.angles.Sweep(context.time, report.beam, report.measurement))
            {
                contact.Acquire(find->time, find->measurement, cluttered);
            }
            contact.sweeps += contact.angles.IsHalfSwept() ? 0 : 1;
        }
        else if (locked && contact.probation > 0 &&
                 !(report.measurement &&
                   report.measurement->amplitude > STRENGTH_TOLERANCE * contact.sweptAmplitude))
        {
            // What leaks from other echoes must not keep an echo's lock alive.
            contact.angles.Drop();
            contact.probation = 0;
        }
        else if (locked ? contact.Follow(report, context.time)
                        : m_alive && mode == Mode::CONFIRM && report.measurement)
        {
            contact.probation -= contact.probation > 0 ? 1 : 0;
            m_candidates.push_back({s, &report});
        }
        else
        {
            lost += mode == Mode::TRACK ? 1 : 0;
        }
    }
    // What made one surface lose the target may have put it in a sidelobe of another.
    for (std::size_t s = 0; lost > 0 && s < m_contacts.size(); ++s)
    {
        m_contacts[s].angles.RequestConfirmation();
    }
    if (lost > 1 && lost >= m_candidates.size())
    {
        Reject(
            [](const Candidate& candidate) { return candidate.report->beam.mode == Mode::TRACK; });
    }
}

void
TargetTrack::AllowForTurn(const TrackerContext& context, PositionFix& expected)
{
    for (const Candidate& candidate : m_candidates)
    {
        Contact& contact = m_contacts[candidate.surface];
        const Beam& beam = candidate.report->beam;
        // A lock with its first hit comes from a sweep, whose beams say nothing of a turn.
        if (m_pinned || contact.misses == 0 || contact.amplitude == 0 ||
            contact.angles.GetHits() == 1)
        {
            continue;
        }
        const double error = beam.spread / beam.aperture.Sharpness()[HORIZONTAL];
        const Pose& pose = context.views[candidate.surface].array.pose;
        if (error * error > 4 * Project(expected, pose, {}).variance[HORIZONTAL])
        {
            const double rate = error / (context.time - contact.lastHeard);
            const double range = RangeOf(context, candidate.surface, expected.position);
            m_filter.Loosen(error * range, rate * range);
            expected.covariance.diagonal().head(context.settings.height ? 2 : 3).array() +=
                std::pow(error * range, 2);
            if (contact.angles.GetMode() != Mode::SWEEP)
            {
                contact.angles.Adopt(context.time,
                                     *candidate.report->measurement,
                                     std::max(rate, contact.angles.GetRmsRate()));
            }
        }
    }
}

void
TargetTrack::Compare(const TrackerContext& context, const PositionFix& expected)
{
    for (Candidate& candidate : m_candidates)
    {
        const std::size_t s = candidate.surface;
        const SurfaceSettings& surface = context.settings.surfaces[s];
        const Expectation expectation{
            Project(expected, context.views[s].array.pose, surface.unknowns),
            RangeOf(context, s, expected.position),
            m_bias.GetVariance(),
            m_pinned,
            surface.transmitting && !context.views[s].array.pose.Faces(expected.position)};
        candidate.verdict = m_contacts[s].Judge(*candidate.report, surface, expectation);
    }
}

void
TargetTrack::CompareJointly(const TrackerContext& context, const PositionFix& expected)
{
    const CheckedFix checked = Fix(context);
    if (!checked.fix)
    {
        return;
    }
    const Point gap = checked.fix->position - expected.position;
    const Eigen::Matrix3d weight =
        Covariance(checked.fix->covariance + expected.covariance + m_bias.GetCovariance(),
                   context.settings.height ? 2 : 3);
    if (gap.dot(weight * gap) > 2 * GATE_SIGMAS * GATE_SIGMAS)
    {
        for (Candidate& candidate : m_candidates)
        {
            candidate.verdict.dissents = true;
        }
    }
}

int
TargetTrack::CountMeasured(const TrackerContext& context) const
{
    if (context.settings.band)
    {
        return bdris::CountMeasured(ListBearings(context));
    }
    int measured = 0;
    for (const Candidate& candidate : m_candidates)
    {
        measured += context.settings.surfaces[candidate.surface].unknowns.Count();
    }
    return measured;
}

std::vector<Bearing>
TargetTrack::ListBearings(const TrackerContext& context) const
{
    std::vector<Bearing> bearings;
    for (const Candidate& candidate : m_candidates)
    {
        const std::size_t s = candidate.surface;
        const Measurement& measurement = *candidate.report->measurement;
        const double scale = candidate.verdict.doubt * m_contacts[s].GetNoiseScale();
        bearings.push_back({context.views[s].array.pose,
                            context.settings.surfaces[s].unknowns,
                            measurement.direction,
                            measurement.information / scale,
                            measurement.delay});
        bearings.back().delay.variance *= scale;
        bearings.back().behind = measurement.behind;
    }
    return bearings;
}

CheckedFix
TargetTrack::Fix(const TrackerContext& context) const
{
    return FixAndCheck(ListBearings(context), context.settings.height);
}

bool
TargetTrack::MatchStrength(const TrackerContext& context, const Point& position) const
{
    return std::all_of(m_candidates.begin(), m_candidates.end(), [&](const Candidate& candidate) {
        const Measurement& measurement = *candidate.report->measurement;
        const double usual = m_contacts[candidate.surface].strength;
        const double seen = measurement.amplitude * RangeOf(context, candidate.surface, position);
        const double tolerance = STRENGTH_TOLERANCE / (1 + measurement.amplitudeError);
        return usual == 0 || (seen > tolerance * usual && tolerance * seen < usual);
    });
}

bool
TargetTrack::Resolve(const TrackerContext& context, const PositionFix& expected, double interval)
{
    const auto dissents = [](const Candidate& candidate) { return candidate.verdict.dissents; };
    const auto contradict = [&](const Candidate& candidate) {
        candidate.report->contradicted = true;
        // A surface that follows an echo is needed to look for the line of sight.
        if (candidate.verdict.offset > SAME_WAVE &&
            !std::all_of(m_candidates.begin(), m_candidates.end(), dissents))
        {
            m_contacts[candidate.surface].angles.Drop();
        }
    };

    // First the bearings judge one another.
    const CheckedFix checked = Fix(context);
    for (const std::size_t number : checked.dropped)
    {
        contradict(m_candidates[number]);
    }
    RejectContradicted();
    const int freedom = CountMeasured(context) - (context.settings.height ? 2 : 3);
    bool credible = true;
    double offset = 0;
    double distance = 0;
    for (const Candidate& candidate : m_candidates)
    {
        const Contact& contact = m_contacts[candidate.surface];
        const SurfaceSettings& surface = context.settings.surfaces[candidate.surface];
        if (candidate.verdict.dissents)
        {
            credible &= contact.GetNoiseScale() == 1 || candidate.verdict.offset > SAME_WAVE ||
                        contact.dissent >= PERSISTENCE;
            offset = std::max(offset, candidate.verdict.offset);
            distance = std::max(distance,
                                candidate.verdict.offset / surface.array.Sharpness()[HORIZONTAL] *
                                    RangeOf(context, candidate.surface, expected.position));
        }
    }
    if (offset == 0)
    {
        return false;
    }
    const bool agreed =
        checked.fix && checked.sigma * checked.sigma < 1.01 * checked.fix->covariance.trace();
    if (freedom > 0 && !agreed && offset < SAME_WAVE)
    {
        return false; // No position fits them all, so they have biases, which are gauged next.
    }

    // Then they may overrule the position: the target has turned, or jumped.
    if (agreed && (credible || freedom > 0) &&
        (offset < SAME_WAVE || MatchStrength(context, checked.fix->position)))
    {
        const double speed = (checked.fix->position - expected.position).norm() / interval;
        m_filter.Start(context.time,
                       *checked.fix,
                       m_filter.GetVelocity(),
                       std::min(speed, SHARPEST_TURN),
                       context.settings.height ? 2 : 3);
        m_lastHeard = context.time;
        return true;
    }
    if (freedom < 0 && credible && offset < SAME_WAVE && MatchStrength(context, expected.position))
    {
        m_filter.Loosen(distance, std::min(distance / interval, SHARPEST_TURN));
        return false;
    }
    if (freedom < 0 && credible && MatchStrength(context, expected.position))
    {
        End();
        return true;
    }
    for (const Candidate& candidate : m_candidates)
    {
        if (candidate.verdict.dissents)
        {
            contradict(candidate);
        }
    }
    RejectContradicted();
    return false;
}

void
TargetTrack::Begin(const TrackerContext& context)
{
    const CheckedFix checked = Fix(context);
    if (!checked.fix)
    {
        return;
    }
    for (const std::size_t number : checked.dropped)
    {
        m_candidates[number].report->contradicted = true;
    }
    RejectContradicted();
    double speed = 0;
    for (const Candidate& candidate : m_candidates)
    {
        speed = std::max(speed,
                         m_contacts[candidate.surface].angles.GetRmsRate() *
                             RangeOf(context, candidate.surface, checked.fix->position));
    }
    PositionFix fix = *checked.fix;
    fix.covariance *= checked.sigma * checked.sigma / fix.covariance.trace();
    m_filter.Start(context.time, fix, Point::Zero(), speed, context.settings.height ? 2 : 3);
    m_lastHeard = context.time;
    m_alive = true;
}

void
TargetTrack::Fuse(const TrackerContext& context, const PositionFix& expected)
{
    const Point& origin = expected.position;
    Eigen::Matrix3d unseen = Eigen::Matrix3d::Identity();
    int rank = context.settings.height ? 2 : 3;
    unseen(2, 2) = rank - 2;
    const auto observe = [&](const Point& slope, double miss, double variance) {
        m_filter.Observe(slope, origin, miss, variance);
        if (const Point seen = unseen * slope; rank > 0 && seen.norm() > 0)
        {
            unseen -= seen * seen.transpose() / seen.squaredNorm();
            --rank;
        }
    };
    for (const Candidate& candidate : m_candidates)
    {
        const Pose& pose = context.views[candidate.surface].array.pose;
        const Unknowns unknowns = context.settings.surfaces[candidate.surface].unknowns;
        const Measurement& measurement = *candidate.report->measurement;
        const Direction miss = measurement.direction - pose.DirectionOf(origin);
        const Eigen::Matrix3d jacobian = pose.Jacobian(origin);
        for (int i = 0; i < unknowns.Count(); ++i)
        {
            const Coordinate c = unknowns[i];
            observe(jacobian.row(c),
                    miss[c],
                    candidate.verdict.doubt * m_contacts[candidate.surface].GetNoiseScale() *
                        measurement.variance[c]);
        }
        m_lastHeard = context.time;
    }
    if (context.settings.band)
    {
        // Where the directions suffice, a delay far from the expected one is taken for an echo's.
        const bool spare = rank == 0;
        for (const RangeEquation& range : ListRanges(ListBearings(context), origin))
        {
            const double covering = std::pow(range.miss / GATE_SIGMAS, 2) -
                                    range.slope.dot(expected.covariance * range.slope);
            observe(range.slope,
                    range.miss,
                    spare && covering > range.variance ? range.miss * range.miss : range.variance);
        }
    }
    if (rank > 0)
    {
        m_filter.AllowUnseenTurns(unseen);
    }
    m_filter.Combine();
}

void
TargetTrack::Conclude(const TrackerContext& context, std::vector<SurfaceReport>& reports)
{
    const Point position = m_alive ? m_filter.Predict(context.time).position : Point(Point::Zero());
    const int measured = CountMeasured(context);
    m_pinned = m_alive && measured >= (context.settings.height ? 2 : 3);
    for (const Candidate& candidate : m_candidates)
    {
        Contact& contact = m_contacts[candidate.surface];
        const Measurement& measurement = *candidate.report->measurement;
        candidate.report->trusted = true;
        candidate.report->noiseScale = candidate.verdict.doubt * contact.GetNoiseScale();
        contact.amplitude = measurement.amplitude;
        contact.lastHeard = context.time;
        if (m_alive)
        {
            const double range = RangeOf(context, candidate.surface, position);
            if (m_pinned)
            {
                contact.strength += (contact.strength > 0 ? 0.1 : 1) *
                                    (measurement.amplitude * range - contact.strength);
            }
            if (contact.angles.GetMode() == Mode::SWEEP)
            {
                contact.angles.Adopt(context.time,
                                     measurement,
                                     2 * m_filter.GetVelocity().norm() / range);
            }
        }
    }

    if (m_alive)
    {
        GaugeBias(context, position);
    }

    for (std::size_t s = 0; s < reports.size(); ++s)
    {
        Contact& contact = m_contacts[s];
        SurfaceReport& report = reports[s];
        const bool idle = report.beam.mode == Mode::IDLE;
        contact.misses = report.trusted ? 0 : contact.misses + (idle ? 0 : 1);
        contact.absence = report.trusted ? 0 : idle ? 0.95 * contact.absence : contact.absence + 1;
        contact.lastHeard = m_pinned ? context.time : contact.lastHeard;
        // A search begins anew when another surface can first tell it where.
        const bool hinted = !report.trusted && (contact.hinted || measured > 0);
        contact.sweeps = report.trusted || hinted != contact.hinted ? 0 : contact.sweeps;
        contact.hinted = hinted;
    }
}

void
TargetTrack::Update(const TrackerContext& context,
                    std::vector<SurfaceReport>& reports,
                    bool cluttered,
                    double maxCoast)
{
    PositionFix expected = m_filter.Predict(context.time);
    double nearest = std::numeric_limits<double>::infinity();
    for (std::size_t s = 0; s < reports.size(); ++s)
    {
        nearest = std::min(nearest, RangeOf(context, s, expected.position));
    }
    // A position that the last burst fixed is not too old, however long the period.
    if (m_alive && !m_pinned &&
        (context.time - m_lastHeard > maxCoast ||
         !(expected.covariance.trace() < std::pow(VAGUEST * nearest, 2))))
    {
        End();
    }

    Follow(context, reports, cluttered);
    const double interval = std::max(context.time - m_filter.GetTime(), 1e-9);
    if (m_alive)
    {
        m_filter.Advance(context.time);
        AllowForTurn(context, expected);
        Compare(context, expected);
    }
    Reject([&](const Candidate& candidate) { return m_contacts[candidate.surface].probation > 0; });
    if (m_alive && !m_pinned && CountMeasured(context) > (context.settings.height ? 2 : 3))
    {
        CompareJointly(context, expected);
    }
    const bool dissent =
        std::any_of(m_candidates.begin(), m_candidates.end(), [](const Candidate& candidate) {
            return candidate.verdict.dissents;
        });
    bool fresh = true;
    if (!m_alive)
    {
        Begin(context);
    }
    else if (!dissent || !Resolve(context, expected, interval))
    {
        // Bearings are not linear over a long way, so a vague position is corrected around the fix.
        if (expected.covariance.trace() > std::pow(LINEAR_SHARE * nearest, 2))
        {
            expected.position = Fix(context).fix.value_or(expected).position;
        }
        Fuse(context, expected);
        fresh = false;
    }
    if (fresh && m_alive && cluttered &&
        CountMeasured(context) == (context.settings.height ? 2 : 3))
    {
        m_candidates.clear(); // Among echoes, a fix that nothing can check is not reported.
    }
    Conclude(context, reports);
}

} // namespace ns3::bdris::detail
