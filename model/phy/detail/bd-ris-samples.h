// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SAMPLES_H
#define BD_RIS_SAMPLES_H

#include "ns3/bd-ris-burst-plan.h"
#include "ns3/bd-ris-random-stream.h"

#include <optional>

namespace ns3::bdris::detail
{

/// \return a matrix of \p rows by \p columns independent CN(0, 1) entries, made from \p random
CMatrix DrawNoise(Eigen::Index rows, Eigen::Index columns, RandomStream& random);

/// \return as DrawNoise() for \p rows, \p columns and \p random, with half as many draws, and
/// phases of 12 bits
CMatrix DrawBulkNoise(Eigen::Index rows, Eigen::Index columns, RandomStream& random);

/// \return for each pilot of \p layout, the factor on a steady wave from the target in \p slot that
///         bears the surface's \p code, if any: its sign times the root of its usable share
CVector PilotCode(const BurstLayout& layout, std::size_t slot, std::optional<std::size_t> code);

/// \return for each frame of \p layout, the sum of its columns of \p samples, each times its
/// pilot's
///         \p code. It has unit noise, given the frames' \p weights.
CMatrix SumPilots(const Eigen::Ref<const CMatrix>& samples,
                  const CVector& code,
                  const BurstLayout& layout,
                  const RVector& weights);

/// A burst's M×L samples: how they are built up from paths and noise, and the matched filter.
class Samples
{
  public:
    /**
     * Starts with noise.
     * \param layout of the burst; must outlive this
     * \param antennas M
     * \param noise the power during each pilot, in W
     * \param random draws it
     */
    Samples(const BurstLayout& layout,
            Eigen::Index antennas,
            const RVector& noise,
            RandomStream& random);

    /**
     * Starts empty, and adds the noise to each sum that is taken instead, which needs fewer draws.
     * That is the same if every pilot has the same noise, since the codes are orthogonal, and if
     * no sum is asked for twice.
     * \param layout of the burst; must outlive this
     * \param antennas M
     * \param random draws the noise; must outlive this
     */
    Samples(const BurstLayout& layout, Eigen::Index antennas, RandomStream& random);

    /// Starts with the given \p samples, in √W, of a burst with \p layout, which must outlive this.
    Samples(const BurstLayout& layout, CMatrix samples);

    /// Adds the \p other samples of the same burst.
    void Add(const Samples& other);

    /**
     * Adds one path.
     * \param slot the sender's place in the burst
     * \param waves what it gives at the antennas: a column for each configuration
     * \param program says which column each frame has; null if there is one column
     * \param code the surface's code that it bears, if any
     * \param offset its Doppler shift, in rad/s
     */
    void Add(std::size_t slot,
             const CMatrix& waves,
             const SurfaceProgram* program,
             std::optional<std::size_t> code,
             double offset);

    /// Takes out what so many \p targets send past the surfaces, given the frames' \p weights.
    void CancelDirectPaths(std::size_t targets, const RVector& weights);

    /// \return each frame's output for the target in \p slot and the surface with \p code, given
    /// the frames' \p weights
    Snapshots Filter(std::size_t slot, std::size_t code, const RVector& weights) const;

    /// \return the samples, in √W
    const CMatrix& Get() const
    {
        return m_samples;
    }

  private:
    const BurstLayout& m_layout;         ///< Of the burst.
    CMatrix m_samples;                   ///< M×L.
    RandomStream* m_lateNoise = nullptr; ///< If set, it draws the noise that they lack.
};

/// \return √(usable pilots / noise power) for each frame of \p layout, given each pilot's \p noise
RVector FrameWeights(const BurstLayout& layout, const RVector& noise);

/// \return the same where every pilot has the same \p noise
RVector FrameWeights(const BurstLayout& layout, double noise);

/// \return the same for each configuration of \p program in \p layout, from its \p frames' weights
RVector ConfigurationWeights(const RVector& frames,
                             const SurfaceProgram& program,
                             const BurstLayout& layout);

/// \return \p frames summed into a column for each configuration of \p program in \p layout
Snapshots SumFrames(const Snapshots& frames,
                    const SurfaceProgram& program,
                    const BurstLayout& layout);

} // namespace ns3::bdris::detail

#endif // BD_RIS_SAMPLES_H
