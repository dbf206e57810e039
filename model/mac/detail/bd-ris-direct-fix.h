// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_DIRECT_FIX_H
#define BD_RIS_DIRECT_FIX_H

#include "../../estimation/detail/bd-ris-position-filter.h"

#include "ns3/bd-ris-base-station-phy.h"
#include "ns3/bd-ris-burst-estimate.h"
#include "ns3/bd-ris-tracker.h"

#include <map>

namespace ns3::bdris::detail
{

/// Brings the path that goes straight to the station into the fixes and the tracks. No beam aims at
/// it, so nothing vouches that it is a line of sight until it has been checked here.
class DirectFix
{
  public:
    /**
     * \param context the burst
     * \param station has measured the path
     * \param measurement what it found, if anything
     * \param estimate has what the surfaces give; gets the direct path, and its fix and track
     */
    void Add(const TrackerContext& context,
             const BaseStationPhy& station,
             const std::optional<Measurement>& measurement,
             BurstEstimate& estimate);

    /// Drops the track of \p target.
    void Forget(uint32_t target);

  private:
    /// Takes the fix of \p estimate, if any, into the track of the target of \p context.
    /// \return that track
    std::optional<PositionFix> Follow(const TrackerContext& context, const BurstEstimate& estimate);

    std::map<uint32_t, PositionFilter> m_tracks; ///< They follow the fixes, by target.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_DIRECT_FIX_H
