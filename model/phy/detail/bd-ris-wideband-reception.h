// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_WIDEBAND_RECEPTION_H
#define BD_RIS_WIDEBAND_RECEPTION_H

#include "bd-ris-frame-sums.h"
#include "bd-ris-interference.h"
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

    /// \return the drift of \p target, which GetOffset() has been asked for, in s/s
    double GetDrift(uint32_t target) const
    {
        return m_clocks.at(target).second;
    }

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
    const Interference* others = nullptr; ///< The other signals that the station hears.
    std::optional<ToneBasis> directNodes = std::nullopt; ///< Those that hold a direct path.
    bool warnedOfRange = false; ///< Whether a first path has come too late.
};

/**
 * Works out what a base station receives in a burst of OFDM symbols. The codes and combs separate
 * surfaces and targets exactly, so it draws each tone's sum over the symbols of a configuration,
 * or of a frame if the phase turns. That is a sufficient statistic.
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
        double offset;   ///< How late it sends, in s.
        double told;     ///< What the station knows of that, in s.
        double shift;    ///< How far its comb lies from the middle one, in Hz.
        double carrier;  ///< How far its carrier is off, in rad/s.
        double perSpeed; ///< What a path adds to that for each m/s at which it lengthens.
    };

    /// \return the timing of the target in \p slot, in \p medium, with draws from \p random
    Timing DrawTiming(const Medium& medium, std::size_t slot, RandomStream& random);

    /// Lets the targets that share a comb and a code hear one another in \p snapshots, which has
    /// the same number for each slot in turn.
    void ShareCombs(std::vector<Snapshots>& snapshots) const;

    /// \return whether a first path of \p delay, in s, lies within the window that is searched
    bool IsInTime(double delay);

    /// Adds to \p snapshots, which hold \p sums, what the target in \p slot, with \p timing, sends
    /// through \p surface, and tells \p receiver the truth. Without a program there are no sums.
    void AddSurface(const Receiver& receiver,
                    const std::optional<FrameSums>& sums,
                    std::size_t slot,
                    std::size_t surface,
                    const Timing& timing,
                    Snapshots& snapshots);

    /// Adds to \p snapshots, which hold \p sums, what the target in \p slot, with \p timing, sends
    /// past the surfaces, and tells \p receiver the truth.
    void AddDirect(const Receiver& receiver,
                   const FrameSums& sums,
                   std::size_t slot,
                   const Timing& timing,
                   Snapshots& snapshots);

    std::shared_ptr<Wideband> m_shared; ///< The band and the clocks.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_WIDEBAND_RECEPTION_H
