// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CONTACT_H
#define BD_RIS_CONTACT_H

#include "../../estimation/detail/bd-ris-angle-track.h"
#include "bd-ris-error-gauges.h"

#include "ns3/bd-ris-tracker.h"

namespace ns3::bdris::detail
{

/// A bearing dissents if one of its coordinates is this many standard deviations off.
constexpr double GATE_SIGMAS = 4.5;

/// Within this many RMS beamwidths, a bearing is a disturbed one of the target, not of an echo.
constexpr double SAME_WAVE = 1.5;

/// Among echoes, a new lock's first hits, so many of them, are not trusted, and dissent must last
/// this many bursts. An echo that changes from burst to burst passes each test about one time in
/// ten.
constexpr uint32_t PERSISTENCE = 3;

/// A wave that is weaker or stronger than expected by this factor, about 4 dB, is not the line of
/// sight.
constexpr double STRENGTH_TOLERANCE = 0.6;

/// What a target's position leads one surface to expect.
struct Expectation
{
    Forecast forecast; ///< The target's direction.
    double range;      ///< Its distance, in m.
    double bias;       ///< The mean square of the steady bias of an angle.
    bool pinned;       ///< Whether the last burst fixed the position.
    bool behind;       ///< Whether it is behind a surface that transmits.
};

/// How a bearing compares with an Expectation.
struct Verdict
{
    bool dissents = false; ///< Whether it disagrees.
    double offset = 0;     ///< How far off it is, in RMS beamwidths.
    double doubt = 1;      ///< Multiplies its variance, beyond its contact's scale.
};

/// What one surface has had to do with one target.
struct Contact
{
    AngleTrack angles;         ///< Its own lock on the target.
    uint32_t sweeps = 0;       ///< The sweeps of its present search.
    bool hinted = false;       ///< Whether another surface has told that search where to begin.
    uint32_t misses = 0;       ///< Its bursts in a row that gave no trusted bearing.
    double absence = 0;        ///< The same count, but it fades while the surface is idle.
    uint32_t probation = 0;    ///< The hits that a new lock needs before it is trusted.
    double sweptAmplitude = 0; ///< The |β| that the sweep behind that lock found.
    uint32_t dissent = 0;      ///< Its bearings in a row that disagreed with the position.
    double lastHeard = 0;      ///< When it, or the others together, last heard the target, in s.
    double amplitude = 0;      ///< The last trusted |β|; 0 if there was none.
    double strength = 0;       ///< The running product of |β| and range; 0 if it is unknown.
    double scatter = 1;        ///< The running variance of its bearings, over what noise explains.
    ScatterGauge gauge = {};   ///< Notices a scatter that is too large for that average.
    double fading = 0; ///< The running relative variance of its amplitude, beyond the noise.
    Direction innovation = Direction::Zero(); ///< Its last innovation, in standard deviations.

    /// \return the factor for its bearings' variance: 1 unless they clearly scatter more than noise
    /// explains
    double GetNoiseScale() const;

    /// Starts a lock from a sweep's \p measurement at \p time, on probation if the scene is \p
    /// cluttered.
    void Acquire(double time, const Measurement& measurement, bool cluttered);

    /// \return whether the lock accepts \p report at \p time, allowing for scatter and fading
    bool Follow(const SurfaceReport& report, double time);

    /// Learns how the bearings of \p surface scatter. \return how that in \p report compares with
    /// what is \p expected
    Verdict Judge(const SurfaceReport& report,
                  const SurfaceSettings& surface,
                  const Expectation& expected);
};

/// \return the direction of the uncertain \p position from \p pose, in the coordinates of \p
/// unknowns
Forecast Project(const PositionFix& position, const Pose& pose, Unknowns unknowns);

} // namespace ns3::bdris::detail

#endif // BD_RIS_CONTACT_H
