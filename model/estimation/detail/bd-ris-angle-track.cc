// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-angle-track.h"

namespace ns3::bdris::detail
{

namespace
{

/// A target outside the main lobe can pass for one within the estimator's reach, but at no more
/// than 0.4 of its amplitude.
constexpr double FAINTEST = 0.55;

/// The share by which an amplitude may change from burst to burst through motion alone.
constexpr double AMPLITUDE_DRIFT = 0.05;

/// A further change of this many standard deviations has the next burst confirm the track.
constexpr double SUSPECT_SIGMAS = 2.5;

/// A change of this many standard deviations, and of REJECT_CHANGE, also rejects the measurement.
constexpr double REJECT_SIGMAS = 3.5;
constexpr double REJECT_CHANGE = 0.2;

/// An innovation of 5σ and half an RMS beamwidth is more likely a sidelobe than a turn.
constexpr double SWERVE_SURPRISE = 25;
constexpr double SWERVE_OFFSET = 0.5;

/// The relative error of the amplitude at an SNR of 13 dB, where a sweep is no false alarm.
constexpr double CLEAR_AMPLITUDE_ERROR = 0.16;

} // namespace

Beam
ShapeBeam(const ArrayGeometry& array, const Forecast& forecast, Mode mode)
{
    Beam beam{mode, forecast.direction, array};
    // Keep the aim a direction: no cosine beyond 1.
    beam.direction.head<2>() /= std::max(1.0, beam.direction.head<2>().norm() / 0.99999);
    for (ArrayGeometry& aperture = beam.aperture;; beam.mode = Mode::CONFIRM)
    {
        const Direction parts =
            aperture.Sharpness(beam.direction).cwiseAbs2().cwiseProduct(forecast.variance);
        beam.spread = std::sqrt(parts.sum());
        const bool narrowRows = parts[CURVATURE] > parts.head<2>().maxCoeff()
                                    ? aperture.rows > aperture.columns
                                    : parts[VERTICAL] > parts[HORIZONTAL];
        uint32_t& side = narrowRows ? aperture.rows : aperture.columns;
        if (beam.spread <= WIDEST_SPREAD || side <= 3)
        {
            return beam;
        }
        side -= 1 + side / 16;
    }
}

AngleTrack::AngleTrack(const LoopSettings& settings, std::size_t surface)
    : m_settings(&settings),
      m_surface(&settings.surfaces[surface])
{
}

Forecast
AngleTrack::Predict(double time) const
{
    Forecast forecast;
    const Unknowns unknowns = m_surface->unknowns;
    for (int i = 0; i < unknowns.Count(); ++i)
    {
        const KalmanFilter::Belief belief = m_filters[unknowns[i]].Predict(time);
        forecast.direction[unknowns[i]] = belief.value;
        forecast.variance[unknowns[i]] = belief.variance;
    }
    return forecast;
}

Beam
AngleTrack::GetBeam(double time) const
{
    Beam beam = m_mode == Mode::SWEEP ? Beam{} : ShapeBeam(m_surface->array, Predict(time), m_mode);
    beam.amplitude = m_amplitude;
    beam.behind = IsBehind();
    return beam;
}

std::optional<Find>
AngleTrack::Sweep(double time, const Beam& beam, const std::optional<Measurement>& measurement)
{
    if (m_mode != Mode::SWEEP)
    {
        return std::nullopt;
    }
    const std::optional<Find> find =
        measurement ? std::optional(Find{time, *measurement}) : std::nullopt;
    if (!m_surface->transmitting)
    {
        return find;
    }
    if (!m_halfSwept || beam.behind == m_behind)
    {
        m_halfSwept = true;
        m_behind = beam.behind;
        m_waiting = find;
        return std::nullopt;
    }
    m_halfSwept = false;
    return !m_waiting || (find && measurement->amplitude > m_waiting->measurement.amplitude)
               ? find
               : m_waiting;
}

void
AngleTrack::Start(double time, const Measurement& measurement, double rate)
{
    for (const Coordinate c : {HORIZONTAL, VERTICAL, CURVATURE})
    {
        m_filters[c].Start(time,
                           {measurement.direction[c], measurement.variance[c]},
                           rate * (c == CURVATURE ? m_settings->curvature : 1));
    }
    m_misses = 0;
    m_behind = measurement.behind;
    m_halfSwept = false;
    m_amplitude = measurement.amplitude;
    m_amplitudeError = measurement.amplitudeError;
}

void
AngleTrack::Acquire(double time, const Measurement& measurement)
{
    if (m_mode == Mode::SWEEP)
    {
        Start(time, measurement, m_agility * m_settings->angularRate);
        m_mode = Mode::CONFIRM;
        m_hits = 0;
    }
}

void
AngleTrack::Adopt(double time, const Measurement& measurement, double rate)
{
    Start(time, measurement, std::max(rate, m_settings->angularRate));
    m_mode = Mode::TRACK;
    m_hits = 1;
}

bool
AngleTrack::Follow(double time, const Beam& beam, const std::optional<Measurement>& measurement)
{
    if (m_mode == Mode::SWEEP || beam.behind != m_behind)
    {
        return false; // The burst was planned before the track was given up.
    }
    // The first amplitude comes from a sweep, which picks the luckiest of many beams. With OFDM
    // pilots it also counts near echoes, which an aimed burst takes apart.
    const double first = m_settings->band ? 0.5 : std::max(0.5, 1 - m_amplitudeError);
    const double ratio = measurement ? measurement->amplitude / m_amplitude : 0;
    if (ratio < FAINTEST * (m_hits == 0 ? first : 1))
    {
        Miss(beam);
        return false;
    }

    // A confirming burst rejects sidelobes by itself. In any other, a target that has jumped into
    // one shows by a change of amplitude or of course, and the next burst checks.
    const bool confirming = beam.mode == Mode::CONFIRM;
    const double noise = std::hypot(ratio * measurement->amplitudeError, m_amplitudeError);
    const double change = confirming ? 0 : (std::abs(ratio - 1) - AMPLITUDE_DRIFT) / noise;
    m_mode = change > SUSPECT_SIGMAS ? Mode::CONFIRM : Mode::TRACK;
    if (change > REJECT_SIGMAS && std::abs(ratio - 1) > REJECT_CHANGE)
    {
        return false;
    }
    const Unknowns unknowns = m_surface->unknowns;
    const Direction offset = (measurement->direction - beam.direction)
                                 .cwiseProduct(beam.aperture.Sharpness(beam.direction));
    bool swerved = false;
    for (int i = 0; i < unknowns.Count(); ++i)
    {
        const Coordinate c = unknowns[i];
        const double surprise =
            m_filters[c].Update(time, {measurement->direction[c], measurement->variance[c]});
        swerved |= surprise > SWERVE_SURPRISE && std::abs(offset[c]) > SWERVE_OFFSET;
    }
    if (swerved && !confirming)
    {
        m_mode = Mode::CONFIRM;
        return false;
    }

    const double gain = m_hits == 0 ? 1 : 0.25;
    m_amplitude += gain * (measurement->amplitude - m_amplitude);
    m_amplitudeError =
        std::hypot((1 - gain) * m_amplitudeError, gain * measurement->amplitudeError);
    m_misses = 0;
    if (++m_hits == 20)
    {
        m_agility = std::max(1.0, m_agility / 2);
    }
    return true;
}

void
AngleTrack::RequestConfirmation()
{
    m_mode = m_mode == Mode::TRACK ? Mode::CONFIRM : m_mode;
}

void
AngleTrack::Miss(const Beam& beam)
{
    if (m_hits > 0 && m_misses++ < m_settings->retries)
    {
        m_mode = Mode::CONFIRM;
        const Direction sharpness = beam.aperture.Sharpness(beam.direction);
        for (int i = 0; i < m_surface->unknowns.Count(); ++i)
        {
            const Coordinate c = m_surface->unknowns[i];
            m_filters[c].AddVariance(std::pow(0.2 / std::max(sharpness[c], 1.0), 2));
        }
        return;
    }
    // A clear find that could not be held was of something faster than expected.
    if (m_hits < 3 && m_amplitudeError < CLEAR_AMPLITUDE_ERROR)
    {
        m_agility = m_agility < 64 ? 3 * m_agility : 1;
    }
    m_mode = Mode::SWEEP;
}

} // namespace ns3::bdris::detail
