// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_DATA_BEAM_H
#define BD_RIS_DATA_BEAM_H

#include "ns3/bd-ris-base-station-phy.h"
#include "ns3/bd-ris-burst-estimate.h"
#include "ns3/bd-ris-tracker.h"
#include "ns3/bd-ris-transport.h"

namespace ns3::bdris::detail
{

/// Points one surface between a user and the base station. It is one only, because the phase
/// between two reflections would need the user's position to a fraction of a wavelength.
class DataBeam
{
  public:
    /// What is known of the user after a burst.
    struct Input
    {
        const std::vector<SurfaceView>& views;     ///< The surfaces.
        const std::vector<SurfaceReport>& reports; ///< What each of them found.
        std::vector<Beam> beams; ///< Where each expects the user while the data beam stands.
    };

    /**
     * Orders the surface that hears the user best to serve, and the one that it replaces to be a
     * mirror. If none has found the user, nothing changes.
     * \param input what is known of the user
     * \param phy the base station, which has the surfaces
     * \param transport carries the orders
     * \param estimate the burst's, to which the cost of the orders is added
     */
    void Steer(const Input& input,
               const BaseStationPhy& phy,
               Transport& transport,
               BurstEstimate& estimate);

  private:
    std::optional<std::size_t> m_serving; ///< The surface that was last ordered to serve.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_DATA_BEAM_H
