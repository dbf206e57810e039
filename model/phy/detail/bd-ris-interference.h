// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_INTERFERENCE_H
#define BD_RIS_INTERFERENCE_H

#include "ns3/bd-ris-burst-plan.h"
#include "ns3/spectrum-signal-parameters.h"
#include "ns3/spectrum-value.h"

namespace ns3::bdris::detail
{

/// The other signals that a base station hears in its band.
class Interference
{
  public:
    /// Notes the power in \p band of a \p signal that begins to arrive \p now.
    void Add(const SpectrumSignalParameters& signal, const BandInfo& band, Time now);

    /// Forgets the signals that were over by \p time.
    void Forget(Time time);

    /// \return the mean power during each pilot of \p burst, in W; empty if nothing overlaps it
    RVector During(const BurstPlan& burst) const;

  private:
    /// One signal.
    struct Signal
    {
        Time start;   ///< Of its arrival.
        Time end;     ///< Of its arrival.
        double power; ///< In the band, in W.
    };

    std::vector<Signal> m_signals; ///< Those not forgotten.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_INTERFERENCE_H
