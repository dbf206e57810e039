// SPDX-License-Identifier: GPL-2.0-or-later

#include "../../math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-blocks.h"
#include "bd-ris-methods.h"
#include "bd-ris-small-form.h"

#include "ns3/bd-ris-limits.h"

// The paper's Algorithm 1, and two of the methods that it compares that with.

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

/// ε of Algorithm 1: the relative change in g at which it stops.
constexpr double TOLERANCE = 1e-8;
constexpr uint32_t ITERATIONS = 20000;

/// \return Haar-distributed blocks, or U·Uᵀ of such for a reciprocal surface
Configurations
RandomConfigurations(const DesignProblem& problem)
{
    const Index n = problem.channel->GetElements();
    const Index size = problem.architecture.GroupSizeFor(n);
    CMatrix blocks = ComplexNormal(n * problem.configurations, size, RequireNormal(problem));
    for (Index start = 0; start < blocks.rows(); start += size)
    {
        for (Index j = 0; j < size; ++j)
        {
            for (Index i = 0; i < j; ++i)
            {
                Deflate(&blocks(start, j), &blocks(start, i), size);
            }
            Normalise(&blocks(start, j), size);
        }
    }
    const bool symmetric = problem.architecture.reciprocal;
    return Unstack(symmetric ? BlockProduct(blocks, BlockTranspose(blocks)) : blocks, n, symmetric);
}

/// The state of a climb over unitary blocks, from the previous design or a random one.
class UnitaryClimb
{
  public:
    explicit UnitaryClimb(const DesignProblem& problem)
        : m_problem(problem),
          m_form(problem, Start(problem), problem.dense),
          landscape(m_form.GetLandscape()),
          value(landscape.Try({})),
          gradient(landscape.Accept())
    {
        m_design.stopReason = StopReason::CONVERGED;
        Report();
    }

    /// Moves to the point last tried, where the value is \p reached. \return whether to go on
    bool Advance(double reached)
    {
        const double change = std::expm1(reached - value);
        value = reached;
        gradient = landscape.Accept();
        ++m_design.iterations;
        Report();
        if (change > TOLERANCE && m_design.iterations >= IterationsFor(m_problem, ITERATIONS))
        {
            m_design.stopReason = StopReason::ITERATION_LIMIT;
            return false;
        }
        return change > TOLERANCE;
    }

    Design Finish()
    {
        m_design.configurations = m_form.GetConfigurations();
        m_design.aimedAt = m_problem.aims[0].response.col(0);
        return m_design;
    }

  private:
    static Configurations Start(const DesignProblem& problem)
    {
        if (HasPrevious(problem))
        {
            return PreviousConfigurations(problem);
        }
        RequireEntries(problem, MAX_CLIMBED_ENTRIES);
        return RandomConfigurations(problem);
    }

    void Report() const
    {
        if (m_problem.progress)
        {
            m_problem.progress(m_form.GetObjective().ToInformation(value));
        }
    }

    const DesignProblem& m_problem;
    SmallForm m_form;
    Design m_design;

  public:
    Unitaries& landscape;
    double value;     ///< log g at the current point.
    CVector gradient; ///< Its gradient.
};

} // namespace

Design
SolveAlgorithm1(const DesignProblem& problem)
{
    UnitaryClimb climb(problem);
    Unitaries& landscape = climb.landscape;
    double mu = 0;
    double reached = 0;
    do
    {
        // Equation (24) is g times the gradient of log g.
        const double g = std::exp(climb.value);
        const CVector direction = g * climb.gradient;
        const double eta = 0.5 * Power(direction);
        if (!(eta > 1e-24 * g * g))
        {
            break;
        }
        mu = mu > 0 ? mu : 0.25 / std::sqrt(eta);
        // Unlike the printed loops, these keep R = exp(μ·direction) as μ changes.
        CMatrix rotation = landscape.Geodesic(mu * direction);
        while (std::exp(landscape.TryRotation(rotation)) - g < mu / 2 * eta && mu * eta > 1e-15 * g)
        {
            mu /= 2;
            rotation = landscape.Geodesic(mu * direction);
        }
        while (std::exp(landscape.TryRotation(rotation, 2)) - g >= mu * eta)
        {
            mu *= 2;
            rotation = BlockProduct(rotation, rotation);
        }
        reached = landscape.TryRotation(std::move(rotation));
    } while (climb.Advance(reached));
    return climb.Finish();
}

Design
SolveConjugateGradient(const DesignProblem& problem)
{
    UnitaryClimb climb(problem);
    CVector direction = climb.gradient;
    double expected = std::sqrt(Power(direction));
    while (Power(climb.gradient) > 1e-24)
    {
        // Try the step that would gain as much as the last did, then the peak of the parabola.
        const double slope = Inner(climb.gradient, direction);
        const double probe = std::min(expected / slope, 2 / std::sqrt(Power(direction)));
        const double gain = climb.landscape.Try(probe * direction) - climb.value;
        const double length = probe * 0.5 / std::clamp(1 - gain / (probe * slope), 0.125, 5.0);
        CVector step = length * direction;
        double reached = climb.value;
        if (!Backtrack(climb.landscape, step, length * slope, reached))
        {
            break;
        }
        expected = 2 * (reached - climb.value);
        const CVector before = climb.gradient;
        if (!climb.Advance(reached))
        {
            break;
        }
        // Polak and Ribière's rule, with a restart where it does not lead uphill.
        const double beta = Inner(climb.gradient, climb.gradient - before) / Power(before);
        direction = climb.gradient + std::max(beta, 0.0) * direction;
        if (Inner(climb.gradient, direction) <= 0)
        {
            direction = climb.gradient;
        }
    }
    return climb.Finish();
}

Design
SolveRandom(const DesignProblem& problem)
{
    RequireEntries(problem, Index{MAX_DENSE_ELEMENTS} * MAX_DENSE_ELEMENTS / 4);
    Design design;
    design.configurations = RandomConfigurations(problem);
    return design;
}

} // namespace ns3::bdris::detail
