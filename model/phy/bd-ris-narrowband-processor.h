// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_NARROWBAND_PROCESSOR_H
#define BD_RIS_NARROWBAND_PROCESSOR_H

#include "ns3/bd-ris-pilot-processor.h"
#include "ns3/bd-ris-sweep.h"

#include <map>
#include <tuple>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The default pilot processor, for pilots in one narrow band. It searches a sweep for its strongest
 * direction. It tests an aimed burst for a target, and then has the Estimator find the direction.
 */
class NarrowbandProcessor : public PilotProcessor
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    std::optional<Measurement> Process(const LoopSettings& settings,
                                       const SurfaceObservation& observation) override;
    void Forget(uint32_t target) override;

  private:
    /// \return what the sweep in \p observation finds, together with the sweeps before it
    std::optional<Measurement> Search(const SurfaceObservation& observation);
    /// \return what the aimed burst in \p observation measures under \p settings
    std::optional<Measurement> Measure(const LoopSettings& settings,
                                       const SurfaceObservation& observation);
    /// \return the energy that a confirming burst of \p frames may leave unexplained
    double GetMisfitThreshold(uint32_t frames);

    /// What sweeps that found nothing have gathered, by target, surface and side.
    std::map<std::tuple<uint32_t, uint32_t, bool>, Sweep::Evidence> m_evidence;
    std::map<uint32_t, double> m_misfitThresholds; ///< Those worked out so far, by frames.
};

} // namespace ns3::bdris

#endif // BD_RIS_NARROWBAND_PROCESSOR_H
