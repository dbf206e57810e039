// SPDX-License-Identifier: GPL-2.0-or-later

#include "../../math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-blocks.h"
#include "bd-ris-methods.h"
#include "bd-ris-objective.h"

#include "ns3/bd-ris-error.h"

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

constexpr int DRAWS = 1000;

/**
 * The semidefinite relaxation for a diagonal surface φ: g is concave in X = φφᴴ, and X ⪰ 0 with a
 * unit diagonal is a convex set. X is held as Y·Yᴴ (Burer and Monteiro). The point is the rows of
 * Y, and its columns enter the objective as configurations do.
 */
class Relaxation : public Spheres
{
  public:
    Relaxation(const DesignProblem& problem, Index rank)
        : Spheres(rank),
          m_objective(problem, rank),
          m_rank(rank),
          m_elements(problem.channel->GetElements())
    {
    }

    /// \return Y
    CMatrix GetFactor() const
    {
        return Eigen::Map<const CMatrix>(GetPoint().data(), m_rank, m_elements).transpose();
    }

    /**
     * The objective is concave and grows in proportion to X, so its tangent at the current point
     * bounds it: as a multiple of its value there it is at most tr(QX), with Q = Σ FᴴF and
     * F = G·diag(m) over the objective's mixtures m. For any positive diagonal D,
     * tr(QX) ≤ tr(D)·λmax(D^(−1/2)·Q·D^(−1/2)). The current point supplies D too, and the bound
     * meets its value if it is optimal.
     *
     * \return the relaxation's information at the current point, and a bound on it at every point
     */
    std::pair<double, double> Certify()
    {
        const double information = m_objective.ToInformation(Value(GetPoint()));
        const CVector slope = Slope(GetPoint());
        const CMatrix mixed = m_objective.Mix(m_objective.waves);
        const Index modes = m_objective.modes.cols();
        CMatrix scaled(m_elements, modes * mixed.cols());
        double trace = 0;
        for (Index n = 0; n < m_elements; ++n)
        {
            const double dual = 0.5 * std::sqrt(Power(&slope[n * m_rank], m_rank)) + 1e-14;
            trace += dual;
            for (Index t = 0; t < mixed.cols(); ++t)
            {
                scaled.block(n, t * modes, 1, modes) =
                    std::conj(mixed(n, t)) / std::sqrt(dual) * m_objective.modes.row(n);
            }
        }
        return {information, information * trace * std::pow(Decompose(scaled).values[0], 2)};
    }

  private:
    double Value(const CVector& point) override
    {
        CMatrix columns = std::sqrt(m_rank) *
                          Eigen::Map<const CMatrix>(point.data(), m_rank, m_elements).transpose();
        columns.resize(columns.size(), 1);
        return m_objective.Evaluate(BlockProduct(columns, m_objective.waves));
    }

    CVector Slope(const CVector& point) override
    {
        CMatrix columns = BlockOuter(m_objective.PullBack(), m_objective.Mix(m_objective.waves), 1);
        columns.resize(m_elements, m_rank);
        const CMatrix rows = std::sqrt(m_rank) * columns.transpose();
        return Eigen::Map<const CVector>(rows.data(), rows.size());
    }

    Objective m_objective;
    Index m_rank;
    Index m_elements;
};

} // namespace

Design
SolveRelaxation(const DesignProblem& problem)
{
    const NormalSource& normal = RequireNormal(problem);
    const Index n = problem.channel->GetElements();
    const auto aims = static_cast<Index>(problem.aims.size());
    const Index waves = aims * problem.aims[0].response.cols();
    // Some optimum has a rank whose square is at most the number of constraints.
    const Index rank = 2 + static_cast<Index>(std::sqrt(n + 2 * waves));
    const Index count = problem.configurations;
    if (n * std::max(rank, count) * std::max(waves, problem.channel->GetRank()) >
        16 * MAX_CLIMBED_ENTRIES)
    {
        throw Error("the problem is too large for the method \"sdr\": use \"ascent\"");
    }
    CMatrix start = ComplexNormal(rank, n, normal);
    DesignProblem diagonal = problem;
    diagonal.architecture.groupSize = 1;
    CMatrix best;
    if (HasPrevious(diagonal))
    {
        const CMatrix previous = Stack(PreviousConfigurations(diagonal), 1);
        start.row(0) = 10 * std::sqrt(rank) * previous.topRows(n).transpose();
        // Another method's design must not come back under this one's name.
        if (problem.previous->relaxationBound > 0)
        {
            best = previous;
        }
    }
    Relaxation relaxation(problem, rank);
    relaxation.SetPoint(Eigen::Map<CVector>(start.data(), start.size()));
    const Ascent ascent = Climb(relaxation, {IterationsFor(problem, 5000), 1e-14, 0.5 * n});

    Design design;
    design.iterations = ascent.iterations;
    design.stopReason = ascent.stopReason;
    const auto [relaxed, bound] = relaxation.Certify();
    design.relaxationBound = bound;
    design.dualityGap = std::max(0.0, 1 - relaxed / bound);

    // Gaussian randomisation: draw from CN(0, X), keep the phases, and take the best draw.
    const CMatrix factor = relaxation.GetFactor();
    Objective objective(problem, count);
    double highest = best.size() > 0 ? objective.Evaluate(BlockProduct(best, objective.waves)) : 0;
    for (int draw = 0; draw < DRAWS; ++draw)
    {
        CMatrix phases = Product(factor, ComplexNormal(rank, count, normal)).unaryExpr(&PhaseOf);
        phases.resize(phases.size(), 1);
        const double value = objective.Evaluate(BlockProduct(phases, objective.waves));
        if (best.size() == 0 || value > highest)
        {
            highest = value;
            best = phases;
        }
    }
    design.configurations = Unstack(best, n, true);
    design.aimedAt = problem.aims[0].response.col(0);
    return design;
}

} // namespace ns3::bdris::detail
