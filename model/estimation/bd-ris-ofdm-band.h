// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_OFDM_BAND_H
#define BD_RIS_OFDM_BAND_H

#include "ns3/bd-ris-delay.h"

#include <optional>
#include <vector>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/**
 * The subcarriers that OFDM pilots use. A target sends on every comb-th subcarrier, and those are
 * its tones. Frequencies are counted from the carrier, in the middle of the band. The inverse of
 * the width is one cell of delay: paths that are a cell apart are orthogonal.
 */
struct OfdmBand
{
    double carrier = 0; ///< In Hz.
    double spacing = 0; ///< Between subcarriers, in Hz.
    uint32_t comb = 1;  ///< Subcarriers from one tone to the next.
    uint32_t tones = 1; ///< How many a target sends on.
    /// The variance of the error with which targets' clocks are known, in s²; infinite if they are
    /// unknown.
    double clockVariance = std::numeric_limits<double>::infinity();
    uint32_t shifts = 1;      ///< The cyclic shifts, on which so many targets can share a comb.
    double carrierOffset = 0; ///< The RMS offset of the targets' carriers, in rad/s.

    /// \return the time after which delays look alike, in s
    double GetPeriod() const
    {
        return 1 / (spacing * comb);
    }

    /// \return the band that the tones stand for, in Hz
    double GetWidth() const
    {
        return tones * spacing * comb;
    }

    /// \return the part of that period which one cyclic shift has, and the receiver searches, in s
    double GetWindow() const
    {
        return GetPeriod() / shifts;
    }

    /// \return where that window begins, in s
    double GetEarliest() const
    {
        return -std::min(GetPeriod() / 8, GetWindow() / 4);
    }

    /// \return the duration of NR's normal cyclic prefix, in s
    double GetPrefix() const
    {
        return 144.0 / 2048 / spacing;
    }

    /// \return e^(−2πj·f·\p delay) for the frequency f of each tone
    CVector Turn(double delay) const;

    /// \return \p array as a wave of \p frequency sees it, which makes its beams squint
    ArrayGeometry Retune(const ArrayGeometry& array, double frequency) const;

    /// \return the least variance of a delay at \p snr, over the whole burst and not in dB
    Delay GetLimit(double snr) const;

    /// \return how many nodes a ToneBasis needs to hold, to 0.3%, any sum of waves whose
    /// delays are within \p spread of zero, in s
    uint32_t CountNodes(double spread) const;

    /**
     * \param delays of some paths, in s
     * \param alone the number of a path that is to be the whole first cluster, if there is one
     * \return the paths' numbers, in clusters whose delays are within a hundredth of a cell
     */
    std::vector<std::vector<std::size_t>> Cluster(const std::vector<double>& delays,
                                                  std::optional<std::size_t> alone) const;
};

/// \return how long a wave takes along the longer side of \p array, in s
double GetCrossingTime(const ArrayGeometry& array);

/**
 * Holds a smooth spectrum by its values at a few frequencies, the nodes of Gauss's quadrature over
 * the tones. Each value is multiplied by its node's amplitude. Sums of products over the nodes
 * then equal means over the tones, and white noise stays white.
 */
struct ToneBasis
{
    /// Makes \p count nodes for \p band. If that is most of the tones, they are the nodes.
    ToneBasis(const OfdmBand& band, uint32_t count);

    RVector frequencies; ///< Those of the nodes, in Hz.
    RVector amplitudes;  ///< The roots of the nodes' weights; their squares add up to 1.
    /// Orthonormal columns, one for each node, that turn the values into those at every tone.
    CMatrix tones;
};

/// The channel from a surface to the base station's receiving beams over a band, without the delay
/// that is common to it.
struct BandChannel
{
    ToneBasis nodes; ///< The frequencies at which it is given.
    /// For each node, a column g for each beam, whose output is gᴴx for the field x that leaves the
    /// elements. It includes the node's amplitude.
    std::vector<CMatrix> beams;
};

/**
 * \param waves a column for each path, of outputs with unit noise; each has an unknown complex gain
 * \param slopes the derivative of the paths' sum by each real parameter, as a column
 * \return the Fisher information on the parameters
 */
RMatrix FisherInformation(const CMatrix& waves, CMatrix slopes);

/// What a burst tells of one path's direction and delay.
struct PathInformation
{
    /// The information on the Unknowns when the delay is unknown too.
    Eigen::Matrix3d direction = Eigen::Matrix3d::Zero();
    Delay delay; ///< The delay's variance and coupling.

    PathInformation() = default;

    /// Splits the Fisher information \p fisher on \p unknowns and then on the delay in s.
    PathInformation(const RMatrix& fisher, Unknowns unknowns);

    /**
     * \param observed columns h and its derivatives by the direction, with unit noise. They hold
     * all nodes of the first output, then all of the next, and so on.
     * \param nodes those nodes
     * \param unknowns those of the derivatives
     */
    PathInformation(const CMatrix& observed, const ToneBasis& nodes, Unknowns unknowns);
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_OFDM_BAND_H
