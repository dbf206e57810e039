// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_ANGLE_TRACKER_H
#define BD_RIS_ANGLE_TRACKER_H

#include "ns3/bd-ris-tracker.h"

#include <map>

namespace ns3::bdris
{

namespace detail
{
class AngleTrack;
}

/**
 * \ingroup bd-ris
 * A tracker in which each surface follows its own angle and learns nothing from the others. A
 * surface without a track sweeps all directions in every burst. It estimates no position.
 */
class AngleTracker : public Tracker
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    AngleTracker();
    ~AngleTracker() override;

    std::vector<Beam> Predict(const TrackerContext& context) override;
    std::optional<PositionFix> Update(const TrackerContext& context,
                                      std::vector<SurfaceReport>& reports) override;
    void Forget(uint32_t target) override;

  private:
    /// \return the tracks of the target of \p context, one for each surface
    std::vector<detail::AngleTrack>& GetTracks(const TrackerContext& context);

    std::map<uint32_t, std::vector<detail::AngleTrack>> m_tracks; ///< The tracks, by target.
};

} // namespace ns3::bdris

#endif // BD_RIS_ANGLE_TRACKER_H
