// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TRACKER_H
#define BD_RIS_TRACKER_H

#include "ns3/bd-ris-beam.h"
#include "ns3/bd-ris-loop-settings.h"
#include "ns3/bd-ris-measurement.h"
#include "ns3/bd-ris-position-fix.h"
#include "ns3/object.h"

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// One target's burst, as a Tracker is told of it. Nothing here leads to where the target is.
struct TrackerContext
{
    const LoopSettings& settings; ///< The controller's settings; the same object for a whole run.
    const std::vector<SurfaceView>& views; ///< What the station knows of each surface.
    uint32_t target;                       ///< The target's number.
    double time;                           ///< When the burst starts, in s.
    double power; ///< The power at which the target was installed to send, in W.
};

/// What one surface did and found in a burst, and what the Tracker makes of it.
struct SurfaceReport
{
    Beam beam; ///< How it looked for the target; Mode::IDLE if it had no part.
    std::optional<Measurement> measurement = std::nullopt; ///< What it found.
    bool trusted = false; ///< The tracker sets this if the measurement may go into the burst's fix.
    bool contradicted =
        false; ///< The tracker sets this if the track shows the measurement to be wrong.
    /// The tracker raises this where measurements scatter by more than their variance says. It
    /// multiplies the variance.
    double noiseScale = 1;
};

/// What one station's Tracker hands to another's with a target.
struct TrackState
{
    double time = 0;                ///< When it holds, in s.
    PositionFix fix = {};           ///< Where the target is then.
    Point velocity = Point::Zero(); ///< How it moves, in m/s.
    double speedError = 0;          ///< The standard deviation of each entry of that.
};

/**
 * Answers one question: where will the target be, and how sure is that? The Controller's attribute
 * Tracker chooses the kind. With a control delay, several bursts are predicted before the first of
 * them is reported.
 */
class Tracker : public Object
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /**
     * Says how each surface should look for a target. The burst may never take place, so this must
     * not change what is known of the target.
     * \param context the burst
     * \return one beam for each surface
     */
    virtual std::vector<Beam> Predict(const TrackerContext& context) = 0;

    /**
     * Takes in a burst.
     * \param context the burst
     * \param reports one for each surface, to be judged
     * \return where the target was at the burst's start, if this kind knows
     */
    virtual std::optional<PositionFix> Update(const TrackerContext& context,
                                              std::vector<SurfaceReport>& reports) = 0;

    /// Drops anything that is kept about \p target, which has left.
    virtual void Forget(uint32_t target);

    /// \return the track of \p target, for a hand-over; nothing unless a kind says otherwise
    virtual std::optional<TrackState> Export(uint32_t target) const;

    /// Starts the target of \p context from another station's \p track. By default this does
    /// nothing.
    virtual void Adopt(const TrackerContext& context, const TrackState& track);

  protected:
    /// \return a value for Beam::information: what \p beam of the surface number \p surface would
    /// tell in the burst of \p context of a target at \p position
    static Eigen::Matrix3d ExpectInformation(const TrackerContext& context,
                                             std::size_t surface,
                                             const Beam& beam,
                                             const Point& position);
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_TRACKER_H
