// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_OBJECTIVE_H
#define BD_RIS_OBJECTIVE_H

#include "bd-ris-climb.h"

namespace ns3::bdris::detail
{

/**
 * Minus the logarithm of the weighted mean of the aims' bounds, with the problem's powerWeight, in
 * units of that mean at their limits. Matrices have a row for each element of each configuration in
 * turn.
 */
class Objective
{
  public:
    /// For the channel and aims of \p problem, and \p configurations of them.
    Objective(const DesignProblem& problem, Eigen::Index configurations);

    /// \return the objective where the surface turns `waves` into \p outgoing
    double Evaluate(const CMatrix& outgoing);

    /**
     * To first order, the last Evaluate() rises with the power that is received from a few mixtures
     * of each aim's waves: v − c·u for one unknown, and u if power has a weight.
     *
     * \param columns laid out as `waves` are
     * \return those mixtures of them, scaled so that the powers received add up to 1
     */
    CMatrix Mix(const CMatrix& columns) const;

    /// \return L, such that twice the derivative of Evaluate() by conj(Φ) is L·Mix(waves)ᴴ
    CMatrix PullBack() const;

    /// \return the information that \p value stands for
    double ToInformation(double value) const
    {
        return m_unit * std::exp(value);
    }

    CMatrix waves; ///< For each aim the unit columns u, along a, and v, along each ȧ⊥.
    CMatrix modes; ///< The columns σᵢ/σ₁·vᵢ of the channel, up to its rank.

  private:
    /// Sets the mixtures of \p aim, but for their common scale. \return its part of the mean bound
    double Weigh(Eigen::Index aim);

    Eigen::Index m_count;    ///< K.
    Eigen::Index m_unknowns; ///< The derivatives of each aim.
    double m_powerWeight;    ///< λ.
    double m_unit;           ///< The information at value 0.
    RMatrix m_costs;         ///< For each unknown and aim, the weight over the limit, with sum 1.
    CMatrix m_observed;      ///< What each mode receives from each wave, in each configuration.
    CMatrix m_residuals;     ///< One aim's ḣ − c·h for each unknown.
    CMatrix m_mixtures;      ///< The columns of Mix(), as multiples of their own aim's waves.
};

/// The objective over diagonal surfaces; the point is their entries.
class Phases : public Spheres
{
  public:
    /// \param objective which must outlive this
    explicit Phases(Objective& objective)
        : Spheres(1),
          m_objective(objective)
    {
    }

  private:
    double Value(const CVector& point) override;
    CVector Slope(const CVector& point) override;

    Objective& m_objective; ///< What is climbed.
};

/// The objective over unitary blocks. A step is skew-Hermitian blocks Ω, as one vector, and takes Φ
/// to R·Φ with R ≈ exp(Ω), or a symmetric Φ to R·Φ·Rᵀ with R ≈ exp(Ω/2).
class Unitaries : public Landscape
{
  public:
    /// Starts on \p objective, which must outlive this, at \p blocks, which stay \p symmetric or
    /// not.
    Unitaries(Objective& objective, CMatrix blocks, bool symmetric);

    double Try(const CVector& step) override;
    CVector Accept() override;

    /// \return R for exactly the geodesic of \p step
    CMatrix Geodesic(const CVector& step) const;
    /// \return the value after \p rotation R is applied \p times; if once, Accept() moves there
    double TryRotation(CMatrix rotation, int times = 1);

    /// \return the current point
    const CMatrix& GetBlocks() const
    {
        return m_blocks;
    }

  private:
    Objective& m_objective; ///< What is climbed.
    CMatrix m_blocks;       ///< Φ.
    bool m_symmetric;       ///< Whether Φ = Φᵀ is kept.
    CMatrix m_rotation;     ///< R as last tried; empty for none.
    CMatrix m_outgoing;     ///< The waves as turned there.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_OBJECTIVE_H
