// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_NEIGHBOURS_H
#define BD_RIS_NEIGHBOURS_H

#include "bd-ris-leakage.h"
#include "bd-ris-surface-pass.h"

#include "ns3/bd-ris-pilot-signal-parameters.h"

#include <map>

namespace ns3::bdris::detail
{

/**
 * Works out what other cells add to one station's bursts: their targets' pilots, directly and
 * through every surface, and the station's own pilots through the surfaces that they are running.
 */
class Neighbours
{
  public:
    /// What the station listens to.
    struct Scope
    {
        double range;       ///< Senders and surfaces beyond this distance are left out, in m.
        bool otherNetworks; ///< Whether it hears stations that have another Medium.
    };

    /// For a station on \p air.
    explicit Neighbours(Ptr<Air> air);

    /// \return the air
    Air& GetAir() const
    {
        return *m_air;
    }

    /// \param scope what the station listens to from now on
    void SetScope(Scope scope)
    {
        m_scope = scope;
    }

    /// Lets all stations hear \p pilots, which go into \p medium through \p antenna for \p plan.
    void Announce(const Medium& medium,
                  const BurstPlan& plan,
                  const PilotSignalParameters& pilots,
                  const Ptr<AntennaModel>& antenna);

    /// \return whether Gather() takes care of the pilots of \p burst, for a station with \p medium
    bool Covers(uint64_t burst, const Medium& medium) const;

    /**
     * \param medium the station's
     * \param plan its burst, which has just ended
     * \param station its antennas, as that began
     * \param own its surfaces, as that began
     * \param everySample whether the samples are needed, or only the matched filter's outputs
     * \return the samples that other cells cause, without noise; nothing if they cause none
     */
    std::optional<Samples> Gather(const Medium& medium,
                                  const BurstPlan& plan,
                                  const Antennas& station,
                                  const std::vector<SurfaceState>& own,
                                  bool everySample);

  private:
    /// A surface through which something may reach the station.
    struct Audible
    {
        const Surface* surface; ///< The surface.
        double gain; ///< No wave of unit power on each element gives more at the station.
    };

    /// The parameters of Gather().
    struct Listener
    {
        const Medium& medium;                 ///< The station's.
        const BurstPlan& plan;                ///< Its burst.
        const Antennas& station;              ///< Its antennas.
        const std::vector<SurfaceState>& own; ///< Its surfaces.
        double floor;                         ///< The least power that counts, in W.
        bool everySample; ///< Whether even what its codes reject exactly must be worked out.
    };

    /// Lists the surfaces that \p listener may hear.
    void Survey(const Listener& listener);
    /// \return whether \p listener hears \p sender, another cell's target
    bool Hears(const Listener& listener, const Transmission& sender);
    /// \return whether the cell code of \p listener rejects exactly what \p sender gives, through
    /// \p surface or, if that is null, directly
    static bool Rejects(const Listener& listener,
                        const Transmission& sender,
                        const Surface* surface);
    /// Adds the direct paths from \p sender to \p listener.
    void AddDirect(const Listener& listener, const Transmission& sender);
    /// Adds the paths from \p sender through \p audible to \p listener.
    void AddThrough(const Listener& listener, const Transmission& sender, const Audible& audible);
    /// Adds what \p pass gives in \p plan, while m_state's surface runs its orders and between
    /// them.
    void AddPass(const BurstPlan& plan, const SurfacePass& pass);

    Ptr<Air> m_air;                                ///< Has the pilots and the surfaces.
    Scope m_scope{};                               ///< What the station listens to.
    std::vector<Audible> m_audible;                ///< As Survey() last found them.
    Time m_nextSurvey;                             ///< When it is due again.
    std::size_t m_surveyed = 0;                    ///< The surfaces that there were then.
    std::map<const Surface*, SurfaceLink> m_links; ///< The hops from other cells' surfaces.
    Leakage m_leakage;                             ///< The result.
    SurfaceState m_state;                          ///< The surface in hand.
    Illumination m_illumination;                   ///< What arrives there.
    Illumination m_strays;                         ///< What arrives at its other side.
    Paths m_paths;                                 ///< Reused from hop to hop.
    bool m_warned = false;                         ///< Whether another network was left out.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_NEIGHBOURS_H
