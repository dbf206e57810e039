// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_DELAY_PROFILE_H
#define BD_RIS_DELAY_PROFILE_H

#include "ns3/bd-ris-ofdm-band.h"

#include <memory>

namespace ns3::bdris::detail
{

/// Turns the tones of an OFDM burst into a grid of delays, at least two to a cell, and tells the
/// peaks that are paths from those that are sidelobes.
class DelayProfile
{
  public:
    /// Prepares the transform for \p band.
    explicit DelayProfile(const OfdmBand& band);
    ~DelayProfile();

    /// \return how many delays the grid has for \p band
    static Eigen::Index CountDelays(const OfdmBand& band);

    /// \return how many of them, from the first on, belong to the target's own cyclic shift
    Eigen::Index CountOwnDelays() const
    {
        return m_size / m_band.shifts;
    }

    /// \return the delay of the grid's \p point, in s
    double GetDelay(Eigen::Index point) const;

    /// \return for each column of \p tones, the matched filter's output at each delay. Unit noise
    /// stays so. The columns share an arbitrary phase at each delay.
    CMatrix Transform(const CMatrix& tones) const;

    /**
     * \param power at each delay
     * \param threshold what noise alone is not expected to exceed
     * \param spectrum what a path gives on each tone, which sets its sidelobes; empty if it is flat
     * \return the peaks among the target's own delays that neither noise nor the sidelobes of
     * stronger ones explain, earliest first
     */
    std::vector<Eigen::Index> FindPaths(const RVector& power,
                                        double threshold,
                                        const RVector& spectrum = {}) const;

  private:
    struct Fourier;

    /// \return the amplitude that a path with \p spectrum has so many points after its peak, as a
    /// share of that peak's; empty if the spectrum is so even that its edges decide
    RVector GetLobes(const RVector& spectrum) const;

    OfdmBand m_band;                    ///< The tones.
    Eigen::Index m_size;                ///< The delays in the grid.
    std::unique_ptr<Fourier> m_fourier; ///< GSL's tables.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_DELAY_PROFILE_H
