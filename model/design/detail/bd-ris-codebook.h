// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CODEBOOK_H
#define BD_RIS_CODEBOOK_H

#include "ns3/bd-ris-designer.h"

#include <map>

namespace ns3::bdris::detail
{

/**
 * \param problem with one aim for each target, at its predicted direction
 * \return the problem of the bound averaged over the predictions' errors. Their spread is the one
 *         for which the best design spends the problem's sumShare on a sum beam, up to the widest
 *         that a track has; beyond that, a powerWeight buys the rest of that power.
 */
DesignProblem Averaged(DesignProblem problem);

/// A design for a plane wave along the surface's normal, in the form that steering needs: either
/// its configurations, or the one beam of each that groups can keep.
struct BroadsideDesign
{
    Configurations configurations; ///< As the method gave them; empty if only a beam is kept.
    CVector outgoing;              ///< The wave to the one receiving beam that it is for.
    CMatrix incoming;              ///< What each configuration turns into that wave.

    /// \return its configurations for the one aim of \p problem
    Configurations Steer(const DesignProblem& problem) const;
};

/**
 * Serves the control loop with the designs of a method that WantsAveraging(), for one surface.
 *
 * A plane wave from one direction becomes that from another by a ramp of phases, and so does the
 * design for it. So a method that AllowsReuse() is asked once for each channel and each of a few
 * sum shares, at broadside, and its answers are steered to the targets.
 */
class Codebook
{
  public:
    /**
     * \param designer the method
     * \param broadside the surface's response to a plane wave along its normal
     * \param quantised whether the surface has few states, so that a group keeps only one beam
     */
    Codebook(std::shared_ptr<const Designer> designer, CMatrix broadside, bool quantised);

    /**
     * \param problem with one aim for each target, and its configurations and sumShare set. A
     *        single configuration is designed for the aims as they are, and more for Averaged().
     * \param last the last design that was made for these targets alone; replaced by any new one
     * \param steered if not null, is set to the design that was steered, if one was
     * \return the configurations for a burst
     */
    Configurations Configure(const DesignProblem& problem,
                             Design& last,
                             std::shared_ptr<const BroadsideDesign>* steered = nullptr);

  private:
    /// A design at broadside.
    struct Entry
    {
        std::shared_ptr<const BroadsideDesign> design; ///< Ready to be steered.
        uint32_t uses = 0;                             ///< How many bursts it has served.
    };

    /// \return whether steering a design gives the one for \p problem
    bool CanSteer(const DesignProblem& problem) const;
    /// \return the entry for the channel and the sum share of \p problem, made if need be
    const Entry& Find(const DesignProblem& problem);
    /**
     * \param problem as for Configure()
     * \param beam if not null, the design is for one receiving beam of the base station only, and
     *        this is set to the wave to that beam
     * \param iterations the most that a climb from a pair may take
     * \return the method's answer
     */
    Design Solve(DesignProblem problem, CVector* beam, uint32_t iterations) const;

    std::shared_ptr<const Designer> m_designer;     ///< The method.
    std::shared_ptr<const Designer> m_pair;         ///< Gives it a start.
    CMatrix m_broadside;                            ///< What the entries are aimed at.
    bool m_quantised;                               ///< Whether the surface has few states.
    std::shared_ptr<const ChannelMatrix> m_channel; ///< What the entries are for.
    bool m_changed = false;                         ///< Whether there was another channel before.
    std::map<int, Entry> m_entries;                 ///< By the step of their sum share.
    Design m_latest;                                ///< That of the entry last made.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_CODEBOOK_H
