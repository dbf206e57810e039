// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_ANGLE_TRACK_H
#define BD_RIS_ANGLE_TRACK_H

#include "bd-ris-kalman-filter.h"

#include "ns3/bd-ris-beam.h"
#include "ns3/bd-ris-loop-settings.h"
#include "ns3/bd-ris-measurement.h"

#include <array>

namespace ns3::bdris::detail
{

/// The forecast's RMS error, in RMS beamwidths, beyond which a beam is widened: a third of the
/// estimator's reach.
constexpr double WIDEST_SPREAD = 0.4;

/// A direction that is expected, and how well it is known.
struct Forecast
{
    Direction direction = Direction::Zero(); ///< The mean.
    Direction variance =
        Direction::Zero(); ///< The variance of each Coordinate; 0 for one that is not measured.
};

/// \return the beam of \p array for \p forecast. It is in \p mode if the forecast is sharp enough
/// for
///         the whole array; otherwise it confirms, with as many elements as keep the target in it.
Beam ShapeBeam(const ArrayGeometry& array, const Forecast& forecast, Mode mode);

/// What a sweep has found.
struct Find
{
    double time;             ///< When, in s.
    Measurement measurement; ///< What.
};

/// What one surface knows of one target: whether it is locked on, and a filter for each Coordinate.
class AngleTrack
{
  public:
    /// Starts unlocked. The \p settings, for the surface number \p surface, must outlive it.
    AngleTrack(const LoopSettings& settings, std::size_t surface);

    /// \return what the next burst should do, if the forecast is sharp enough
    Mode GetMode() const
    {
        return m_mode;
    }

    /// \return the aimed bursts that have found the target since it was acquired
    uint32_t GetHits() const
    {
        return m_mode == Mode::SWEEP ? 0 : m_hits;
    }

    /// \return the running |β|, which outlasts the lock; 0 if the target was never heard
    double GetAmplitude() const
    {
        return m_amplitude;
    }

    /// \return the RMS rate of the horizontal cosine, per s
    double GetRmsRate() const
    {
        return m_filters[HORIZONTAL].GetRmsRate();
    }

    /// \return whether the lock is behind the surface; without one, whether the next sweep is
    bool IsBehind() const
    {
        return m_halfSwept ? !m_behind : m_behind;
    }

    /// \return whether a sweep of one side awaits that of the other
    bool IsHalfSwept() const
    {
        return m_halfSwept;
    }

    /// \return the direction expected at \p time, in s; the track must be locked on
    Forecast Predict(double time) const;

    /// \return the beam for a burst at \p time, in s
    Beam GetBeam(double time) const;

    /**
     * Takes in a sweep. A direction says nothing of the side that a wave came from, and echoes and
     * leaks are heard on the wrong one. So a transmitting surface sweeps both before it decides.
     * \param time the burst's, in s
     * \param beam what was swept
     * \param measurement what it found, if anything
     * \return the find to Acquire(), which is the stronger of the two sides'; nothing if there is
     *         none, if the other side is still to be swept, or if there is a track
     */
    std::optional<Find> Sweep(double time,
                              const Beam& beam,
                              const std::optional<Measurement>& measurement);

    /// Starts a tentative track from the \p measurement of a sweep at \p time, unless there is a
    /// track.
    void Acquire(double time, const Measurement& measurement);

    /// Starts an established track from a \p measurement at \p time that something else vouches
    /// for. Its direction changes by about \p rate, in rad/s.
    void Adopt(double time, const Measurement& measurement, double rate);

    /**
     * Takes in an aimed burst.
     * \param time the burst's, in s
     * \param beam how it was aimed
     * \param measurement what it found, if anything
     * \return whether the measurement is to be trusted
     */
    bool Follow(double time, const Beam& beam, const std::optional<Measurement>& measurement);

    /// Has the next burst confirm the track, if there is one.
    void RequestConfirmation();

    /// Gives the track up.
    void Drop()
    {
        m_mode = Mode::SWEEP;
    }

  private:
    /// Starts the filters from \p measurement at \p time, with the RMS \p rate in rad/s.
    void Start(double time, const Measurement& measurement, double rate);

    /// Counts a miss by \p beam, and gives the track up if it was one too many.
    void Miss(const Beam& beam);

    const LoopSettings* m_settings;        ///< What all tracks share.
    const SurfaceSettings* m_surface;      ///< The surface's part of that.
    std::array<KalmanFilter, 3> m_filters; ///< One for each Coordinate.
    Mode m_mode = Mode::SWEEP;             ///< See GetMode().
    uint32_t m_hits = 0;                   ///< See GetHits().
    uint32_t m_misses = 0;                 ///< The aimed bursts in a row that found nothing.
    double m_amplitude = 0;                ///< See GetAmplitude().
    double m_amplitudeError = 0;           ///< Its standard deviation, as a share of it.
    double m_agility = 1;                  ///< Scales the rate that is expected of a new track.
    bool m_behind = false;         ///< The side of the last lock, or of the sweep that waits.
    bool m_halfSwept = false;      ///< See IsHalfSwept().
    std::optional<Find> m_waiting; ///< What the sweep that waits has found.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_ANGLE_TRACK_H
