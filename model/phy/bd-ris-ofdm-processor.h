// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_OFDM_PROCESSOR_H
#define BD_RIS_OFDM_PROCESSOR_H

#include "ns3/bd-ris-pilot-processor.h"

#include <memory>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The pilot processor for OFDM pilots. It looks for the first path and not for the strongest, in
 * sweeps too. In an aimed burst it fits that path's direction and delay together with the echoes
 * near it, and widens the variances by what the fit leaves unexplained. A Controller whose station
 * has a Bandwidth takes it in place of the NarrowbandProcessor.
 */
class OfdmProcessor : public PilotProcessor
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    OfdmProcessor();
    ~OfdmProcessor() override;

    void Check(const LoopSettings& settings) const override;
    std::optional<Measurement> Process(const LoopSettings& settings,
                                       const SurfaceObservation& observation) override;
    std::optional<Measurement> ProcessDirect(const LoopSettings& settings,
                                             const DirectObservation& observation) override;
    void Forget(uint32_t target) override;

  private:
    class Receiver;

    /// \return the receiver for \p settings
    Receiver& GetReceiver(const LoopSettings& settings);

    uint32_t m_echoes = 0;                ///< Attribute Echoes.
    std::unique_ptr<Receiver> m_receiver; ///< Does the work, once the band is known.
};

} // namespace ns3::bdris

#endif // BD_RIS_OFDM_PROCESSOR_H
