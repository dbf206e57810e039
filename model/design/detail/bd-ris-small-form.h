// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SMALL_FORM_H
#define BD_RIS_SMALL_FORM_H

#include "bd-ris-objective.h"

namespace ns3::bdris::detail
{

/**
 * A climb over unitary blocks, in the few dimensions that it can change.
 *
 * Only the outgoing waves ΦA and the channel's modes V enter the objective. Its gradient turns each
 * group within their span, and a step leaves that span as it is. So with an orthonormal basis B of
 * it, every iterate is (I + B·(S − I)·Bᴴ)·Φ₀, and a climb over the small blocks S takes the same
 * steps as one over Φ. A reciprocal surface needs twice the dimensions, so that B = Φ₀·conj(B).
 * Groups that have no more elements than that are held whole.
 */
class SmallForm
{
  public:
    /**
     * \param problem what to climb
     * \param start Φ₀ for each configuration
     * \param dense whether to hold the groups whole in any case
     * \throws Error if whole groups are too large to hold
     */
    SmallForm(const DesignProblem& problem, Configurations start, bool dense);

    SmallForm(const SmallForm&) = delete;
    SmallForm& operator=(const SmallForm&) = delete;

    /// \return what to climb
    Unitaries& GetLandscape()
    {
        return m_landscape;
    }

    /// \return the objective behind it
    const Objective& GetObjective() const
    {
        return m_objective;
    }

    /// \return the configurations at the landscape's current point
    Configurations GetConfigurations() const;

  private:
    /// Sets the bases and moves the objective into them, unless \p dense or that saves nothing.
    /// \return the blocks at which the climb of \p problem starts
    CMatrix Reduce(const DesignProblem& problem, bool dense);

    Configurations m_start;       ///< Φ₀.
    bool m_symmetric;             ///< Whether the surface is reciprocal.
    Objective m_objective;        ///< In the bases, if there are any.
    std::vector<CMatrix> m_bases; ///< B for each configuration; none if groups are held whole.
    Unitaries m_landscape;        ///< Over S, or over Φ.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_SMALL_FORM_H
