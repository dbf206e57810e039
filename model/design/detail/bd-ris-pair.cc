// SPDX-License-Identifier: GPL-2.0-or-later

#include "../../math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-combiner.h"
#include "bd-ris-methods.h"

#include "ns3/bd-ris-error.h"

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

/**
 * The two waves of a pair that serves several aims, stacked.
 *
 * Adding up the aims' own pairs is right only while they lie far apart, so that sum is the start of
 * a descent on Σ weight·((1 − ρ)²/g + ρ²/p), where g is an aim's information and p its received
 * power. For a lone aim that cost is least at p = ρ and g = 1 − ρ.
 */
class SharedPair : public Spheres
{
  public:
    /**
     * \param problem the aims' weights, ρ and the architecture
     * \param bases each aim's orthonormal response
     * \param derivative the column of those that this pair measures
     * \param outgoing the wave to the base station
     */
    SharedPair(const DesignProblem& problem,
               const std::vector<CMatrix>& bases,
               Index derivative,
               const CVector& outgoing)
        : Spheres(problem.architecture.GroupSizeFor(outgoing.size())),
          m_problem(problem),
          m_waves(outgoing.size(), 2 * bases.size()),
          m_sensitivity(2, m_waves.cols())
    {
        const Index n = outgoing.size();
        const double share = problem.sumShare;
        CVector start = CVector::Zero(2 * n);
        CVector own(2 * n);
        for (Index aim = 0; aim < m_waves.cols() / 2; ++aim)
        {
            const auto u = m_waves.col(2 * aim) = bases[aim].col(0);
            const auto v = m_waves.col(2 * aim + 1) = bases[aim].col(derivative);
            own.head(n) = std::sqrt(1 - share) * v + std::sqrt(share) * u;
            own.tail(n) = std::sqrt(1 - share) * v - std::sqrt(share) * u;
            // In phase with the sum so far, so that neighbours do not cancel; but not exactly,
            // since the symmetric sum can be a saddle.
            const Complex phase = PhaseOf(Dot(own.data(), start.data(), 2 * n) +
                                          std::polar(0.2, static_cast<double>(aim * aim)));
            const double weight = problem.aims[aim].weight / problem.aims[0].weight;
            AddScaled(start.data(), std::pow(weight, 0.25) * phase, own.data(), 2 * n);
        }
        SetPoint(std::move(start));
        const Index size = problem.architecture.GroupSizeFor(n);
        for (Index first = 0; first < n; first += size)
        {
            m_waves.middleRows(first, size) *= std::sqrt(Power(&outgoing[first], size));
        }
    }

  private:
    double Value(const CVector& point) override
    {
        const Index n = m_waves.rows();
        const double share = m_problem.sumShare;
        const auto receive = [&](Index column) {
            return Eigen::Vector2cd(Dot(&m_waves(0, column), &point[0], n),
                                    Dot(&m_waves(0, column), &point[n], n));
        };
        double cost = 0;
        for (Index aim = 0; aim < m_waves.cols() / 2; ++aim)
        {
            const Eigen::Vector2cd h = receive(2 * aim);
            const Eigen::Vector2cd slope = receive(2 * aim + 1);
            const double power = h.squaredNorm() + 1e-30;
            const Complex c = h.dot(slope) / power;
            const Eigen::Vector2cd r = slope - c * h;
            const double information = r.squaredNorm() + 1e-30;
            const double weight = m_problem.aims[aim].weight;
            const double forAngle = weight * (1 - share) * (1 - share) / information;
            const double forPower = weight * share * share / power;
            cost += forAngle + forPower;
            m_sensitivity.col(2 * aim + 1) = forAngle / information * r;
            m_sensitivity.col(2 * aim) =
                forPower / power * h - forAngle / information * std::conj(c) * r;
        }
        m_sensitivity *= 2 / cost;
        return -std::log(cost);
    }

    CVector Slope(const CVector& point) override
    {
        const Index n = m_waves.rows();
        CVector slope = CVector::Zero(2 * n);
        for (Index column = 0; column < m_waves.cols(); ++column)
        {
            AddScaled(&slope[0], m_sensitivity(0, column), &m_waves(0, column), n);
            AddScaled(&slope[n], m_sensitivity(1, column), &m_waves(0, column), n);
        }
        return slope;
    }

    const DesignProblem& m_problem;
    CMatrix m_waves;       ///< u and v of each aim, each group scaled by its outgoing norm.
    CMatrix m_sensitivity; ///< Of the value, to what each wave gives in each configuration.
};

void
Count(Design& design, const Ascent& ascent)
{
    design.iterations += ascent.iterations;
    if (design.stopReason != StopReason::ITERATION_LIMIT)
    {
        design.stopReason = ascent.stopReason;
    }
}

} // namespace

Design
SolvePair(const DesignProblem& problem)
{
    const ChannelMatrix& channel = *problem.channel;
    const Index n = channel.GetElements();
    const Index size = problem.architecture.GroupSizeFor(n);
    const Index derivatives = problem.aims[0].response.cols() - 1;
    if (problem.configurations != 2 * derivatives)
    {
        throw Error("the method \"pair\" takes two configurations for each unknown, so ",
                    2 * derivatives,
                    ", not ",
                    problem.configurations);
    }
    if (!(problem.sumShare > 0 && problem.sumShare < 1))
    {
        throw Error("sumShare must lie between 0 and 1, not ", problem.sumShare);
    }
    const double spread = std::sqrt(problem.sumShare / (1 - problem.sumShare));
    const CMatrix basis = OrthonormalResponse(problem.aims[0].response);
    std::vector<CMatrix> bases;
    for (std::size_t aim = 0; problem.aims.size() > 1 && aim < problem.aims.size(); ++aim)
    {
        bases.push_back(OrthonormalResponse(problem.aims[aim].response));
    }

    Design design;
    design.configurations.reserve(problem.configurations);
    design.combiners.resize(channel.GetAntennas(), size < n ? derivatives : 0);
    CVector outgoing = channel.GetRightVectors().col(0);
    const auto add = [&](const CVector& wave) {
        design.configurations.push_back(
            ScatteringMatrix::Mapping(wave, outgoing, problem.architecture));
    };
    for (Index p = 1; p <= derivatives; ++p)
    {
        Complex centre = 0;
        if (size < n)
        {
            CombinerSearch search(channel, basis.data(), &basis(0, p), size, spread);
            const bool warm = HasCombiners(problem, derivatives);
            Count(design,
                  search.Run(warm ? problem.previous->combiners.col(p - 1)
                                  : channel.GetLeftVectors().col(0),
                             1e-6,
                             IterationsFor(problem, 100)));
            design.combiners.col(p - 1) = search.GetPoint();
            outgoing = search.GetOutgoing();
            centre = search.GetCentre();
        }
        if (bases.empty())
        {
            CVector wave(n);
            for (const double sum : {spread, -spread})
            {
                Mix(wave.data(), 1, &basis(0, p), sum - centre, basis.data(), n);
                add(wave);
            }
            continue;
        }
        SharedPair pair(problem, bases, p, outgoing);
        Count(design, Climb(pair, {IterationsFor(problem, 50), 1e-3, 0.5 * n / size}));
        add(pair.GetPoint().head(n));
        add(pair.GetPoint().tail(n));
    }
    return design;
}

} // namespace ns3::bdris::detail
