// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_WIDEBAND_RECEPTION_H
#define BD_RIS_WIDEBAND_RECEPTION_H

#include "bd-ris-reception.h"

#include "ns3/bd-ris-ofdm-band.h"

#include <map>

namespace ns3::bdris::detail
{

/// The targets' clocks as a base station's symbols see them. Each drifts, and the timing advance
/// sets it back whenever it is too far off.
class TargetClocks
{
  public:
    /// Keeps offsets within \p largest, in s, for clocks with an RMS \p drift, in s/s.
    TargetClocks(double largest, double drift);

    /// \return how late \p target sends at \p time, in s. A new clock is drawn from \p random.
    double GetOffset(uint32_t target, double time, RandomStream& random);

    /// \return whether it was made with \p largest and \p drift
    bool Has(double largest, double drift) const
    {
        return largest == m_largest && drift == m_drift;
    }

  private:
    double m_largest;                                       ///< The largest offset.
    double m_drift;                                         ///< The RMS drift.
    std::map<uint32_t, std::pair<double, double>> m_clocks; ///< Each offset at time 0, and drift.
};

/// What a base station's wideband receptions have in common.
struct Wideband
{
    std::shared_ptr<const OfdmBand> band; ///< The subcarriers.
    TargetClocks clocks;                  ///< The targets' clocks.
    double noiseRatio;                    ///< A symbol's noise power over a narrowband pilot's.
    std::optional<ToneBasis> directNodes = std::nullopt; ///< Those that hold a direct path.
    bool warnedOfRange = false; ///< Whether a first path has come too late.
};

/**
 * Works out what a base station receives in a burst of OFDM symbols. The codes and combs separate
 * surfaces and targets exactly, so it draws each tone's sum over the symbols of a configuration,
 * which is a sufficient statistic.
 */
class WidebandReception : public Reception
{
  public:
    /// Receives with what \p shared holds.
    explicit WidebandReception(std::shared_ptr<Wideband> shared);

    const Observation& Finish(const Medium& medium, const Receiver& receiver) override;

  private:
    /// One target's timing in the burst.
    struct Timing
    {
        double offset; ///< How late it sends, in s.
        double told;   ///< What the station knows of that, in s.
        double shift;  ///< How far its comb lies from the middle one, in Hz.
    };

    /// \return whether a first path of \p delay, in s, lies within the period that is searched
    bool IsInTime(double delay);

    /// Adds to \p snapshots what the target in \p slot, with \p timing, sends through \p surface
    /// in \p medium, and tells \p receiver the truth.
    void AddSurface(const Medium& medium,
                    const Receiver& receiver,
                    std::size_t slot,
                    std::size_t surface,
                    const Timing& timing,
                    Snapshots& snapshots);

    /// Adds to \p snapshots what the target in \p slot, with \p timing, sends past the surfaces,
    /// and tells \p receiver the truth.
    void AddDirect(const Receiver& receiver,
                   std::size_t slot,
                   const Timing& timing,
                   Snapshots& snapshots);

    std::shared_ptr<Wideband> m_shared; ///< The band and the clocks.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_WIDEBAND_RECEPTION_H
