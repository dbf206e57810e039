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
    /// Notes the power of a \p signal that begins to arrive \p now, in each of so many equal
    /// \p parts of \p band.
    void Add(const SpectrumSignalParameters& signal,
             const BandInfo& band,
             Time now,
             std::size_t parts = 1);

    /// Forgets the signals that were over by \p time.
    void Forget(Time time);

    /// \return the mean power during each pilot of \p burst, in W; empty if nothing overlaps it
    RVector During(const BurstPlan& burst) const;

    /// \return the mean density, in W/Hz, in each part of the band (row) over the usable pilots of
    /// each frame (column) of \p burst; empty if nothing overlaps it
    RMatrix DensityDuring(const BurstPlan& burst) const;

  private:
    /// One signal.
    struct Signal
    {
        Time start;      ///< Of its arrival.
        Time end;        ///< Of its arrival.
        double power;    ///< In the band, in W.
        RVector density; ///< In each part of the band, in W/Hz.
    };

    std::vector<Signal> m_signals; ///< Those not forgotten.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_INTERFERENCE_H
