// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-contact.h"

#include <algorithm>

namespace ns3::bdris::detail
{

namespace
{

/// Scattering gives errors with heavy tails, which a tighter gate cuts off. So does a limit in RMS
/// beamwidths, since an error of a good part of the beam means an echo inside it.
constexpr double SCATTERED_GATE_SIGMAS = 3;
constexpr double SCATTERED_OFFSET = 0.35;

/// The scatter of bearings is averaged over about the inverse of this many bursts.
constexpr double SCATTER_GAIN = 0.04;

/// One innovation counts for at most this many variances in that average.
constexpr double SCATTER_CLIP = 12;

/// The average stays under this value when there is only noise.
constexpr double NOTICEABLE_SCATTER = 2;

/// The ScatterGauge overrules that average when it finds this many times more.
constexpr double FAR_MORE_SCATTER = 30;

/// Above this relative variance of the amplitude, a contact fades. One burst counts for at most
/// DEEPEST_FADE in it, so that a jump does not pass for fading.
constexpr double NOTICEABLE_FADING = 0.02;
constexpr double DEEPEST_FADE = 0.2;

} // namespace

double
Contact::GetNoiseScale() const
{
    return scatter > NOTICEABLE_SCATTER ? scatter : 1;
}

Forecast
Project(const PositionFix& position, const Pose& pose, Unknowns unknowns)
{
    const Direction direction = pose.DirectionOf(position.position);
    const Eigen::Matrix3d jacobian = pose.Jacobian(position.position);
    Forecast forecast;
    for (int i = 0; i < unknowns.Count(); ++i)
    {
        const Coordinate c = unknowns[i];
        const Point slope = jacobian.row(c);
        forecast.direction[c] = direction[c];
        forecast.variance[c] = slope.dot(position.covariance * slope);
    }
    return forecast;
}

void
Contact::Acquire(double time, const Measurement& measurement, bool cluttered)
{
    angles.Acquire(time, measurement);
    probation = cluttered || scatter > 2 * NOTICEABLE_SCATTER ? PERSISTENCE + 1 : 0;
    gauge = {};
    sweptAmplitude = measurement.amplitude;
}

bool
Contact::Follow(const SurfaceReport& report, double time)
{
    std::optional<Measurement> measurement = report.measurement;
    if (measurement && angles.GetHits() > 0)
    {
        const double gauged =
            gauge.Add(time, measurement->direction[HORIZONTAL], measurement->variance[HORIZONTAL]);
        scatter = gauged > FAR_MORE_SCATTER * scatter ? gauged / 2 : scatter;
    }
    if (const double scale = GetNoiseScale(); measurement && scale > 1)
    {
        // Echoes disturb the amplitude less than the angle, as its own noise is larger.
        measurement->variance *= scale;
        measurement->amplitudeError *= std::pow(scale, 0.25);
    }
    if (measurement && angles.GetHits() > 0)
    {
        // A wave from the aim whose amplitude keeps changing is fading, not in a sidelobe.
        const double ratio = measurement->amplitude / angles.GetAmplitude();
        const Direction offset = (measurement->direction - report.beam.direction)
                                     .cwiseProduct(report.beam.aperture.Sharpness());
        if (offset.cwiseAbs().maxCoeff() < SCATTERED_OFFSET)
        {
            const double noise = ratio * report.measurement->amplitudeError;
            const double excess =
                std::min((ratio - 1) * (ratio - 1) - 2 * noise * noise, DEEPEST_FADE);
            fading += SCATTER_GAIN * (std::max(excess, -NOTICEABLE_FADING) - fading);
        }
        if (fading > NOTICEABLE_FADING)
        {
            measurement->amplitude /= std::sqrt(ratio);
            measurement->amplitudeError =
                std::hypot(measurement->amplitudeError, std::sqrt(fading));
        }
    }
    return angles.Follow(time, report.beam, measurement);
}

Verdict
Contact::Judge(const SurfaceReport& report,
               const SurfaceSettings& surface,
               const Expectation& expected)
{
    Verdict verdict;
    const Measurement& measurement = *report.measurement;
    const Direction sharpness = surface.array.Sharpness();
    Direction now = Direction::Zero();
    double vagueness = 0;
    for (int i = 0; i < surface.unknowns.Count(); ++i)
    {
        const Coordinate c = surface.unknowns[i];
        const double miss = measurement.direction[c] - expected.forecast.direction[c];
        now[c] =
            miss / std::sqrt(expected.forecast.variance[c] + scatter * measurement.variance[c] +
                             (c == CURVATURE ? 0 : expected.bias));
        verdict.offset = std::max(verdict.offset, std::abs(miss) * sharpness[c]);
        vagueness = std::max(vagueness, std::sqrt(expected.forecast.variance[c]) * sharpness[c]);
    }
    // The position's mirror image has the same direction, but is not the same wave.
    const bool mirrored = measurement.behind != expected.behind;
    verdict.offset = std::max(verdict.offset, mirrored ? 2 * SAME_WAVE : 0);
    // Where the position is too vague, or the echoes too many, to tell an echo by its
    // direction, its weakness does.
    const bool faint = misses > 0 &&
                       (vagueness > 1 || (GetNoiseScale() > 1 && angles.GetHits() < 2)) &&
                       measurement.amplitude * expected.range < STRENGTH_TOLERANCE * strength;
    // A wide cue that no other surface vouches for may hear the target through a sidelobe.
    const bool leaked = !expected.pinned && angles.GetMode() == Mode::SWEEP &&
                        measurement.amplitude < STRENGTH_TOLERANCE * report.beam.amplitude;
    const double sigmas = now.cwiseAbs().maxCoeff();
    const bool inTail = GetNoiseScale() > 1 &&
                        (sigmas > SCATTERED_GATE_SIGMAS ||
                         verdict.offset > SCATTERED_OFFSET + SCATTERED_GATE_SIGMAS * vagueness);
    verdict.dissents = mirrored || faint || leaked || inTail || sigmas > GATE_SIGMAS;
    dissent = verdict.dissents ? dissent + 1 : 0;
    verdict.doubt += expected.bias / (GetNoiseScale() * measurement.variance[HORIZONTAL]);
    if (verdict.dissents && !faint && !leaked && GetNoiseScale() > 1 &&
        verdict.offset < SCATTERED_OFFSET && dissent < PERSISTENCE)
    {
        // A small disturbance is kept, with a variance that covers it.
        verdict.doubt *= sigmas * sigmas / 2;
        verdict.dissents = false;
    }
    if (!verdict.dissents && vagueness < 1)
    {
        probation = 0;
    }
    if (verdict.offset < SAME_WAVE && dissent < 2)
    {
        // A manoeuvre moves successive innovations alike, so their difference shows the scatter
        // alone.
        const double sample = (now - innovation).squaredNorm() / (2 * surface.unknowns.Count());
        scatter =
            std::max(1.0, scatter * (1 + SCATTER_GAIN * (std::min(sample, SCATTER_CLIP) - 1)));
        innovation = dissent > 0 ? Direction(Direction::Zero()) : now;
    }
    return verdict;
}

} // namespace ns3::bdris::detail
