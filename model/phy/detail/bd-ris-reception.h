// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_RECEPTION_H
#define BD_RIS_RECEPTION_H

#include "bd-ris-surface-pass.h"

#include "ns3/bd-ris-burst-plan.h"
#include "ns3/bd-ris-pilot-signal-parameters.h"
#include "ns3/traced-callback.h"

namespace ns3::bdris::detail
{

class Neighbours;
class Samples;

/// Works out what a base station receives in one burst. It knows the truth, and the Observation
/// that it makes does not. One object serves for many bursts in turn, to keep its memory.
class Reception
{
  public:
    /// The receiver's noise and its trace sources, as the burst ends.
    struct Receiver
    {
        double noisePower;    ///< The thermal noise on one sample, in W.
        RVector interference; ///< The other signals' power during each pilot, in W; may be empty.
        bool drawSamples;     ///< Whether to draw every sample even if that is not needed.
        RandomStream& random; ///< Draws the noise.
        const TracedCallback<const PathTruth&>& truth; ///< Is told the truth about each path.
        const TracedCallback<const CMatrix&>& samples; ///< Is shown the samples, if they are drawn.
        Neighbours* neighbours = nullptr; ///< Adds what other cells cause; null if there are none.
    };

    virtual ~Reception() = default;

    /// Forgets any earlier burst, and waits for that of \p plan.
    void Await(const BurstPlan& plan);

    /// \return the plan of the burst
    const BurstPlan& GetPlan() const
    {
        return m_plan;
    }

    /// Notes the \p station, and its \p surfaces with their up-to-date \p links, as the burst
    /// begins.
    void Begin(const Antennas& station,
               const std::vector<Ptr<Surface>>& surfaces,
               const std::vector<SurfaceLink>& links);

    /// Finds the paths through \p medium of \p pilots that begin to be sent, by way of \p antenna.
    void Hear(const Medium& medium,
              const PilotSignalParameters& pilots,
              const Ptr<AntennaModel>& antenna);

    /// \return whether \p pilots are among those that Hear() was given
    bool Includes(const PilotSignalParameters& pilots) const;

    /// \return what the matched filter of \p receiver gives, with the effects of \p medium
    virtual const Observation& Finish(const Medium& medium, const Receiver& receiver);

  protected:
    /// The pilots of one target.
    struct Arrival
    {
        const SpectrumPhy* sender = nullptr; ///< Null if they were not heard.
        std::vector<Illumination> surfaces;  ///< How they reach each surface.
        std::vector<Illumination> strays;    ///< How they reach the other side of each.
        Endpoint end;                        ///< The sender, as it began.
        Ptr<AntennaModel> antenna;           ///< The sender's pattern.
        double amplitude = 0;                ///< What it sends, in √W.
        Paths direct;                        ///< How they reach the station without a surface.
    };

    BurstPlan m_plan;                     ///< The burst.
    Antennas m_station;                   ///< The antennas, as it began.
    std::vector<SurfaceState> m_surfaces; ///< The surfaces, as it began.
    std::vector<Arrival> m_arrivals;      ///< One for each slot.
    Observation m_observation;            ///< For the controller.

  private:
    /**
     * Follows one target's pilots through one surface, and tells the trace source the truth.
     * \param medium the propagation settings
     * \param receiver has the noise and the trace source
     * \param slot the target's place in the burst
     * \param surface the surface's number
     * \param weights for each configuration, √(pilots / noise power)
     * \param samples if not null, gets the waves added
     * \param interference the energy that other cells leave in the outputs
     * \return the matched filter's outputs without noise, stacked; empty if there are none
     */
    CVector Follow(const Medium& medium,
                   const Receiver& receiver,
                   std::size_t slot,
                   std::size_t surface,
                   const RVector& weights,
                   Samples* samples,
                   double interference) const;

    /// Adds to \p samples the direct paths through \p medium of the target in \p slot.
    void AddDirectPaths(const Medium& medium, std::size_t slot, Samples& samples) const;

    Paths m_paths; ///< Reused from hop to hop.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_RECEPTION_H
