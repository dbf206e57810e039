// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SWEEP_H
#define BD_RIS_SWEEP_H

#include "ns3/bd-ris-beam.h"
#include "ns3/bd-ris-fisher.h"
#include "ns3/bd-ris-measurement.h"

#include <optional>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// \return 1 for each element of \p array in the centred rectangle of \p aperture, else 0
CVector Window(const ArrayGeometry& array, const ArrayGeometry& aperture);

/// \return \p window widened to whole groups of \p architecture; empty if that is every element
CVector GroupMask(const CVector& window, Architecture architecture);

/**
 * A set of beams that covers a Sector of directions in one burst, and the search through what they
 * return. Where the elements outnumber the beams, only a central aperture is used, so that the
 * beams are wide enough.
 */
class Sweep
{
  public:
    /// Likelihoods summed over a target's last few sweeps, to find one that is too weak for one.
    struct Evidence
    {
        RVector sum;    ///< The sum for each direction of the grid.
        int sweeps = 0; ///< How many went into it.
    };

    /// What a Sweep is built for.
    struct Settings
    {
        ArrayGeometry array;       ///< The surface's elements.
        Architecture architecture; ///< Their wiring.
        uint32_t beams = 0;        ///< The most that fit in a burst.
        double curvature = 0;      ///< The middle of the curvatures expected, which start at 0.
        double falseAlarmRate = 0; ///< A bound on the probability that noise passes for a target.
        Sector sector = {};        ///< The directions to cover.
    };

    /// What a Sweep would be like.
    struct Outline
    {
        ArrayGeometry aperture; ///< The central elements that it uses.
        uint32_t columns = 1;   ///< Its beams, side by side.
        uint32_t rows = 1;      ///< Its beams, one above another.
        /// A beam's SNR, as a share of what the whole surface gives when it is focused for the
        /// whole burst.
        double efficiency = 0;
    };

    /// \return the outline of the Sweep for \p settings, which costs far less than building it
    static Outline Sketch(const Settings& settings);

    /// Takes each beam's ideal configuration, and returns the one that the hardware makes of it.
    using Realiser = std::function<const ScatteringMatrix&(ScatteringMatrix)>;

    /// Builds the beams for \p settings that leave along \p outgoing, Gᴴu₁, through \p realise.
    Sweep(const Settings& settings, const CVector& outgoing, const Realiser& realise);

    /// \return the elements that take part; empty if all do
    const CVector& GetMask() const
    {
        return m_mask;
    }

    /**
     * \param outputs u₁ᴴy for each beam, with unit noise
     * \param weights each beam's √(pilots / noise power)
     * \param evidence of the same target's earlier sweeps; updated
     * \return the most likely direction, if it passes the threshold
     */
    std::optional<Measurement> Search(const CVector& outputs,
                                      const RVector& weights,
                                      Evidence& evidence) const;

  private:
    /// \return the middle of \p cell, where the sector is cut into \p columns by \p rows
    Direction CellDirection(Eigen::Index cell, Eigen::Index columns, Eigen::Index rows) const;

    /// \return the direction of \p point of the grid
    Direction GridDirection(Eigen::Index point) const;
    /// \return the mean and variance of the posterior exp(\p likelihood) around its \p peak
    Measurement Summarise(const RVector& likelihood, Eigen::Index peak) const;

    Sector m_sector;    ///< The directions that are covered.
    double m_curvature; ///< The curvature that the beams are focused for.

    CVector m_mask;                   ///< The elements that take part.
    Eigen::Index m_gridColumns;       ///< Horizontal directions searched.
    Eigen::Index m_gridRows;          ///< Vertical directions searched.
    CMatrix m_responses;              ///< Each beam's (row) response to each direction (column).
    RMatrix m_powers;                 ///< Their squared moduli.
    std::vector<double> m_thresholds; ///< The thresholds for 1, 2 and more summed sweeps.
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_SWEEP_H
