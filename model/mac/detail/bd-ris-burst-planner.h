// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BURST_PLANNER_H
#define BD_RIS_BURST_PLANNER_H

#include "bd-ris-surface-planner.h"

#include "ns3/bd-ris-base-station-phy.h"
#include "ns3/bd-ris-scheduler.h"

#include <deque>

namespace ns3::bdris::detail
{

/// Turns a scheduler's Turn into a BurstPlan: the layout of the pilots, and each surface's role.
class BurstPlanner
{
  public:
    /**
     * Completes the settings, and designs once for each surface, so that what cannot work is
     * refused at once.
     * \param settings has the controller's attributes, and gets all that follows from them and the
     *        surfaces; it must outlive this
     * \param phy the base station, which has the surfaces
     * \param pilots the most in a burst
     * \param scheduler says how many surfaces and cell codes a burst must have room for
     * \throws Error if an angle is unidentifiable, or the settings do not fit together
     */
    BurstPlanner(LoopSettings& settings,
                 BaseStationPhy& phy,
                 uint32_t pilots,
                 const BurstScheduler& scheduler);

    /// \return the burst at \p start for \p turn, through \p views. Beams that get no part become
    /// Mode::IDLE.
    BurstPlan Plan(Time start, Turn& turn, const std::vector<SurfaceView>& views);

    /// Notes the noise and interference that the \p observation of \p plan met, for the next
    /// designs.
    void NoteNoise(const BurstPlan& plan, const Observation& observation);

    /// Drops the designs for \p target, which has left.
    void Forget(uint32_t target);

  private:
    /// \return the layout, in one frame, of a burst for so many \p surfaces and \p targets
    BurstLayout MakeLayout(std::size_t surfaces, std::size_t targets) const;

    /// \return what stays the same about \p surface
    SurfaceSettings Describe(const Surface& surface) const;

    /// Designs once for \p surface of \p phy, in bursts of \p surfaces. \return the frames that its
    /// aimed bursts should have
    uint32_t CheckDesign(BaseStationPhy& phy, std::size_t surface, std::size_t surfaces);

    /// \throws Error unless \p frames fit in a burst for so many \p surfaces and \p targets
    void RequireRoom(std::size_t surfaces, std::size_t targets, std::size_t frames) const;

    /// \throws Error if a scheduler's \p turn makes no sense
    void Check(const Turn& turn) const;

    const LoopSettings& m_settings;        ///< The controller's settings.
    uint32_t m_pilots;                     ///< The most pilots in a burst.
    uint32_t m_cellCodes;                  ///< How many cell codes there are.
    Time m_pilotDuration;                  ///< The duration of one pilot.
    Time m_switching;                      ///< The switching time of the slowest surface.
    std::deque<SurfacePlanner> m_surfaces; ///< One for each surface.
    std::map<uint32_t, std::vector<Design>>
        m_designs;                    ///< Each target's last design on each surface.
    uint64_t m_bursts;                ///< The id of the last one that was planned.
    std::vector<const Beam*> m_beams; ///< Reused from surface to surface.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_BURST_PLANNER_H
