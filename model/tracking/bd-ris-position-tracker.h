// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_POSITION_TRACKER_H
#define BD_RIS_POSITION_TRACKER_H

#include "ns3/bd-ris-tracker.h"
#include "ns3/nstime.h"

#include <map>

namespace ns3::bdris
{

namespace detail
{
class SectorSearch;
struct Forecast;
class TargetTrack;
} // namespace detail

/**
 * \ingroup bd-ris
 * The default tracker. It keeps one track for each target, in position, and fuses every surface's
 * bearings into it. The track aims all surfaces, so one that comes into view needs no sweep. It
 * coasts through blockages, and rejects bearings that contradict it. A search for a weak target
 * spans several bursts.
 */
class PositionTracker : public Tracker
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    PositionTracker();
    ~PositionTracker() override;

    std::vector<Beam> Predict(const TrackerContext& context) override;
    std::optional<PositionFix> Update(const TrackerContext& context,
                                      std::vector<SurfaceReport>& reports) override;
    void Forget(uint32_t target) override;
    std::optional<TrackState> Export(uint32_t target) const override;
    void Adopt(const TrackerContext& context, const TrackState& track) override;

  private:
    /// \return the track of the target of \p context
    detail::TargetTrack& GetTrack(const TrackerContext& context);

    /// \return the SNR that \p surface, if focused, is expected to get in \p context from the
    /// target of \p track
    double ExpectSnr(const TrackerContext& context,
                     const detail::TargetTrack& track,
                     std::size_t surface) const;

    /// \return \p forecast, widened for the sudden turn that may be why \p surface has lost the
    /// target of \p track in \p context
    detail::Forecast AllowForTurn(const TrackerContext& context,
                                  const detail::TargetTrack& track,
                                  std::size_t surface,
                                  detail::Forecast forecast) const;

    /// \return the beam of \p surface in \p context for \p track, which expects the target at \p
    /// position
    Beam Aim(const TrackerContext& context,
             const detail::TargetTrack& track,
             std::size_t surface,
             const std::optional<PositionFix>& position) const;

    /// \return the same for a surface that has no lock on the target; nothing if it should sweep
    std::optional<Beam> Cue(const TrackerContext& context,
                            const detail::TargetTrack& track,
                            std::size_t surface,
                            const PositionFix& position) const;

    /// \return the same for a surface that sweeps
    Beam Search(const TrackerContext& context,
                const detail::TargetTrack& track,
                std::size_t surface,
                const std::optional<PositionFix>& position) const;

    Time m_maxCoast;                                                   ///< Attribute MaxCoast.
    double m_searchRange = 0;                                          ///< Attribute SearchRange.
    std::map<uint32_t, std::unique_ptr<detail::TargetTrack>> m_tracks; ///< The tracks, by target.
    std::vector<detail::SectorSearch> m_searches; ///< How each surface searches.
    std::vector<double>
        m_gains; ///< For each surface, the typical |β| of a target that sends 1 W; 0 if unknown.
    double m_scatter = 1; ///< The typical scatter of bearings, which a new track starts from.
    double m_clutter = 0; ///< The running share of finding sweeps that heard echoes too.
};

} // namespace ns3::bdris

#endif // BD_RIS_POSITION_TRACKER_H
