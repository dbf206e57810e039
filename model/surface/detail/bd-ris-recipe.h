// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_RECIPE_H
#define BD_RIS_RECIPE_H

#include "../../design/detail/bd-ris-codebook.h"

#include "ns3/bd-ris-surface.h"
#include "ns3/bd-ris-sweep.h"

// The steps from a few parameters to a surface's program. The station takes them to plan a burst,
// and the surface's side takes the same ones to rebuild the program from a compact order.

namespace ns3::bdris::detail
{

/// All that a program follows from, besides the surface's own hardware, its Unknowns and
/// the side that the program serves.
struct Recipe
{
    Mode mode = Mode::SWEEP;                      ///< What the program is for.
    std::shared_ptr<const ChannelMatrix> channel; ///< G to track; else u₁ᴴG.
    uint32_t configurations = 0; ///< K to track, and the most beams of a sweep; 0 to confirm.

    Sector sector;        ///< What a sweep covers.
    double curvature = 0; ///< What its beams are focused for.

    std::vector<Direction> directions; ///< Where to aim: one for each target.
    ArrayGeometry aperture;            ///< The central elements that confirm.
    double sumShare = 0;               ///< ρ.
    bool oneWay = false;               ///< Whether to design as if it need not be reciprocal.
    CMatrix combiners;                 ///< What the pair of a surface with groups starts from.
    std::shared_ptr<const BroadsideDesign> broadside; ///< The design to steer; null for a pair.

    /// u₁ᴴG with a row for each of some frequencies, times the root of its share of the band. If it
    /// is set, the design for the one direction is made to serve the whole band.
    std::shared_ptr<const ChannelMatrix> spectrum;
    RVector frequencies; ///< Those of its rows, in Hz from the carrier.
};

/**
 * Builds a sweep.
 * \param recipe in Mode::SWEEP
 * \param surface runs it
 * \param falseAlarmRate for the search through what the beams return
 * \param program has its side, and gets the configurations and the mask
 * \return the sweep
 */
std::shared_ptr<const Sweep> MakeSweep(const Recipe& recipe,
                                       const Surface& surface,
                                       double falseAlarmRate,
                                       SurfaceProgram& program);

/**
 * Poses the problem of an aimed burst, but for its sum share and number of configurations.
 * \param recipe in Mode::CONFIRM or Mode::TRACK
 * \param surface runs it
 * \param array its elements
 * \param program has its unknowns, and gets its mask
 * \return the problem
 */
DesignProblem PoseProblem(const Recipe& recipe,
                          const Surface& surface,
                          const ArrayGeometry& array,
                          SurfaceProgram& program);

/// Replaces the ideal configurations of \p program, which serve \p problem, by those that
/// \p surface takes for the burst of \p recipe.
void Realise(const Recipe& recipe,
             const Surface& surface,
             const DesignProblem& problem,
             SurfaceProgram& program);

/// Gives \p program, which has its unknowns and side, the configurations and the mask that \p
/// recipe leads to on \p surface.
void Rebuild(const Recipe& recipe, const Surface& surface, SurfaceProgram& program);

} // namespace ns3::bdris::detail

#endif // BD_RIS_RECIPE_H
