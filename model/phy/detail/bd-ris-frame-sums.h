// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_FRAME_SUMS_H
#define BD_RIS_FRAME_SUMS_H

#include "ns3/bd-ris-burst-plan.h"
#include "ns3/bd-ris-ofdm-band.h"
#include "ns3/bd-ris-random-stream.h"

namespace ns3::bdris::detail
{

/// The noise in a burst of OFDM symbols.
struct ToneNoise
{
    /**
     * \param band the tones
     * \param layout the burst's
     * \param thermal the receiver's own noise on one subcarrier, in W
     * \param others the density of other signals in W/Hz, in equal parts of the band (row) and each
     * frame (column); may be empty
     */
    ToneNoise(const OfdmBand& band,
              const BurstLayout& layout,
              double thermal,
              const RMatrix& others);

    RVector weights; ///< For each frame, √(its symbols / the noise's mean over the tones).
    RMatrix colour; ///< Each tone's (row) noise in each frame over that mean; empty if it is white.
};

/// How the matched filter adds up the frames of a burst of OFDM symbols, for one surface or for the
/// direct path. It gives one sum for each configuration, unless it keeps the frames apart so that
/// the processor can find a frequency offset.
class FrameSums
{
  public:
    /**
     * The parameters must outlive this.
     * \param layout the burst's
     * \param noise the burst's
     * \param program the surface's; null for the direct path, which is one configuration
     * \param apart whether each frame is a sum of its own
     */
    FrameSums(const BurstLayout& layout,
              const ToneNoise& noise,
              const SurfaceProgram* program,
              bool apart);

    /// \return for each configuration, √(its symbols / the noise power)
    const RVector& GetWeights() const
    {
        return m_weights;
    }

    /// \return the sums on so many \p beams in \p band, without a signal. They hold noise from
    /// \p random unless that is null.
    Snapshots Begin(const OfdmBand& band, Eigen::Index beams, RandomStream* random) const;

    /// \return what a wave gives in each sum in turn, if it is \p offset rad/s off the carrier and
    /// would otherwise give so many \p values for \p each configuration in turn
    CVector Spread(const Complex* values, Eigen::Index each, double offset) const;

  private:
    /// \return the configuration in \p frame
    Eigen::Index GetConfiguration(uint32_t frame) const;
    /// \return the middle of \p frame, in s from the burst's
    double GetTime(uint32_t frame) const;

    const BurstLayout& m_layout;     ///< The burst's.
    const ToneNoise& m_noise;        ///< The burst's.
    const SurfaceProgram* m_program; ///< Null for the direct path.
    bool m_apart;                    ///< Whether each frame is a sum.
    RVector m_weights;               ///< See GetWeights().
};

/// Lets the targets that share a comb in \p band hear one another. \p shifts has the sums of each,
/// as if it were alone, in the order of their cyclic shifts; only the first holds noise.
void MixShifts(const OfdmBand& band, const std::vector<Snapshots*>& shifts);

} // namespace ns3::bdris::detail

#endif // BD_RIS_FRAME_SUMS_H
