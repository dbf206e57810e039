// SPDX-License-Identifier: GPL-2.0-or-later

#include "../../math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-combiner.h"
#include "bd-ris-methods.h"
#include "bd-ris-objective.h"
#include "bd-ris-polish.h"

#include <algorithm>
#include <map>

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

constexpr double COLD_TOLERANCE = 1e-10;
constexpr double WARM_TOLERANCE = 1e-6;

/**
 * Bends the wave whose groups, scaled to the norms of those of \p outgoing, make z, until uᴴz is
 * \p sum. Newton's method adds a multiple of u, which turns the weakest groups most and so costs
 * the least information.
 */
void
Balance(CVector& wave, const CVector& outgoing, const Complex* u, Index size, Complex sum)
{
    for (int iteration = 0; iteration < 30; ++iteration)
    {
        // Adding λ·u changes uᴴz by even·λ − odd·conj(λ).
        Complex error = sum;
        double even = 0;
        Complex odd = 0;
        for (Index start = 0; start < wave.size(); start += size)
        {
            double power = 1e-100;
            double reach = 0;
            double own = 0;
            Complex overlap = 0;
            for (Index i = start; i < start + size; ++i)
            {
                power += std::norm(wave[i]);
                reach += std::norm(outgoing[i]);
                own += std::norm(u[i]);
                overlap += std::conj(u[i]) * wave[i];
            }
            const double inverse = 1 / power;
            const double scale = std::sqrt(reach * inverse);
            error -= scale * overlap;
            even += scale * (own - 0.5 * inverse * std::norm(overlap));
            odd += 0.5 * scale * inverse * overlap * overlap;
        }
        const double determinant = even * even - std::norm(odd);
        if (std::norm(error) < 1e-28 || !(determinant > 1e-12 * even * even))
        {
            return;
        }
        const Complex step = (even * error + odd * std::conj(error)) / determinant;
        if (size > 1)
        {
            AddScaled(wave.data(),
                      step / std::max(1.0, std::sqrt(std::norm(step))),
                      u,
                      wave.size());
            continue;
        }
        // A lone element only turns: its modulus must keep saying what a turn costs.
        for (Index i = 0; i < wave.size(); ++i)
        {
            const double turn = (step * u[i] * std::conj(wave[i])).imag();
            wave[i] *= PhaseOf({std::norm(wave[i]), turn});
        }
    }
}

/// Designs for one aim through the base station's combiner.
class OneAim
{
  public:
    explicit OneAim(const DesignProblem& problem)
        : m_problem(problem),
          m_size(problem.architecture.GroupSizeFor(problem.channel->GetElements())),
          m_basis(OrthonormalResponse(problem.aims[0].response)),
          // A lone element's norm has a kink, which half an element's worth of spread rounds off.
          m_spread(m_size == 1 ? 0.5 / static_cast<double>(m_basis.rows()) : 0),
          m_search(*problem.channel, m_basis.data(), &m_basis(0, 1), m_size, m_spread)
    {
    }

    /// \return the combiners at the highest distinct peaks found, highest first
    std::vector<CVector> Survey()
    {
        const ChannelMatrix& channel = *m_problem.channel;
        const Index affordable = (Index{1} << 18) / channel.GetEntries().size();
        const Index starts = channel.GetRank() == 1 ? 1 : std::clamp<Index>(affordable, 4, 64);
        std::multimap<double, CVector, std::greater<>> peaks;
        for (Index i = 0; i < starts; ++i)
        {
            CVector start = channel.GetLeftVectors().col(0);
            if (i > 0)
            {
                // Half of the starts lean towards the strong modes.
                start = i % 2 == 0 ? Chirp(channel.GetAntennas(), i)
                                   : CVector(channel.Apply(Chirp(m_basis.rows(), i)));
            }
            const double value = m_search.Run(start, 1e-8, 200).value;
            peaks.emplace(value, m_search.GetPoint());
        }
        std::vector<CVector> combiners;
        double last = 1;
        for (const auto& [value, combiner] : peaks)
        {
            if (combiners.size() < 6 && value < last - 1e-5)
            {
                combiners.push_back(combiner);
                last = value;
            }
        }
        return combiners;
    }

    /**
     * \param combiner where to climb from
     * \param tolerance of the climb
     * \param sums the sum beams, in units of SumBeam()
     * \param side on which the element at the null lies, ±1
     * \return the design at the peak; its information is what the search promises
     */
    Design Build(const CVector& combiner, double tolerance, double sums = 1, double side = 1)
    {
        const ChannelMatrix& channel = *m_problem.channel;
        const Ascent ascent = m_search.Run(combiner, tolerance, IterationsFor(m_problem, 500));
        const CVector& outgoing = m_search.GetOutgoing();
        const CVector u = m_basis.col(0);
        Design design;
        design.iterations = ascent.iterations;
        design.stopReason = ascent.stopReason;
        design.information = std::exp(2 * ascent.value);
        design.combiners = m_search.GetPoint();
        for (uint32_t k = 0; k < m_problem.configurations; ++k, side = -side)
        {
            CVector wave = m_basis.col(1);
            AddScaled(wave.data(), side * m_spread - m_search.GetCentre(), u.data(), u.size());
            Balance(wave, outgoing, u.data(), m_size, sums * SumBeam(k, m_problem.configurations));
            design.configurations.push_back(
                channel.GetRank() == 1
                    ? ScatteringMatrix::Mapping(wave, outgoing, m_problem.architecture)
                    : ScatteringMatrix::Mapping(wave,
                                                outgoing,
                                                m_problem.architecture,
                                                u,
                                                channel.GetRightVectors().col(1)));
        }
        return design;
    }

  private:
    const DesignProblem& m_problem;
    Index m_size;
    CMatrix m_basis;
    double m_spread;
    CombinerSearch m_search;
};

/// \return what \p problem asks to be raised, as an information, at \p configurations
double
Score(const DesignProblem& problem, const Configurations& configurations)
{
    if (problem.aims[0].response.cols() == 2 && problem.powerWeight == 0)
    {
        return MeanInformation(problem, configurations);
    }
    const Index n = problem.channel->GetElements();
    Objective objective(problem, problem.configurations);
    CMatrix outgoing = objective.waves;
    for (Index k = 0; k < problem.configurations; ++k)
    {
        outgoing.middleRows(k * n, n) = configurations[k].Apply(objective.waves.topRows(n));
    }
    return objective.ToInformation(objective.Evaluate(outgoing));
}

/// Keeps the best of the designs offered for one group size.
class Contest
{
  public:
    explicit Contest(const DesignProblem& problem)
        : m_problem(problem),
          m_size(problem.architecture.groupSize)
    {
    }

    /// \return the information of \p design
    double Offer(Design design)
    {
        const double information = Score(m_problem, design.configurations);
        if (m_best.configurations.empty() || information > m_best.information)
        {
            m_best = std::move(design);
            m_best.information = information;
        }
        return information;
    }

    /// Offers the peak above \p start, unless the blocks are too large to climb.
    void ClimbFrom(const Configurations& start)
    {
        if (m_size == 1 ||
            m_problem.configurations * start[0].GetSize() * m_size <= MAX_CLIMBED_ENTRIES)
        {
            Offer(Polish(m_problem, start, COLD_TOLERANCE, m_size == 1 ? 2000 : 500));
        }
    }

    const Design& GetBest() const
    {
        return m_best;
    }

  private:
    const DesignProblem& m_problem;
    Index m_size;
    Design m_best;
};

/// \return a start with a beam for every aim, different for each \p number
Configurations
Superposition(const DesignProblem& problem, Index number)
{
    const ChannelMatrix& channel = *problem.channel;
    const Index n = channel.GetElements();
    Configurations start;
    for (uint32_t k = 0; k < problem.configurations; ++k)
    {
        const CVector phases = Chirp(static_cast<Index>(problem.aims.size()), number);
        CVector wave = 0.2 / std::sqrt(n) * Chirp(n, number + k);
        for (Index t = 0; t < phases.size(); ++t)
        {
            const CMatrix basis = OrthonormalResponse(problem.aims[t].response);
            wave += phases[t] *
                    (basis.col(1) + 20.0 * SumBeam(k, problem.configurations) * basis.col(0));
            for (Index p = 1; p + 1 < basis.cols(); ++p)
            {
                // Each further unknown runs through phases of its own over the configurations.
                const double turns = 0.25 - static_cast<double>(k) / problem.configurations;
                wave += phases[t] * std::polar(1.0, 2 * PI * turns * p) * basis.col(p + 1);
            }
        }
        const CVector outgoing = channel.ApplyAdjoint(channel.Apply(Chirp(n, number + k + 1)));
        start.push_back(
            ScatteringMatrix::Mapping(wave, outgoing.stableNormalized(), problem.architecture));
    }
    return start;
}

void
SearchOneAim(const DesignProblem& problem, Contest& contest)
{
    OneAim aim(problem);
    const std::vector<CVector> combiners = aim.Survey();
    const double limit = InformationLimit(*problem.channel, problem.aims[0].response);
    const bool diagonal = problem.architecture.groupSize == 1;
    const Design top = aim.Build(combiners[0], COLD_TOLERANCE * 1e-2);
    // The promise is kept unless the null leaves nothing to receive, or rests on a lone element.
    const bool kept = contest.Offer(top) > 0.999 * top.information * limit;
    for (std::size_t i = 0; diagonal && i < 2 * combiners.size(); ++i)
    {
        contest.ClimbFrom(
            aim.Build(combiners[i / 2], COLD_TOLERANCE, 1, i % 2 == 0 ? 1 : -1).configurations);
    }
    if (problem.configurations > 1 && combiners.size() > 1)
    {
        // Configurations that use different combiners can make up for one another.
        Configurations mixed = top.configurations;
        mixed[0] = aim.Build(combiners[1], COLD_TOLERANCE, 10).configurations[0];
        contest.ClimbFrom(mixed);
    }
    const Index n = problem.channel->GetElements();
    for (Index i = 0; (diagonal || !kept) && i < std::clamp<Index>(256 / n, 1, 32); ++i)
    {
        contest.ClimbFrom(Superposition(problem, i));
    }
}

/// \return the best design found for each group size that divides the problem's
std::map<Index, Design>
SearchCold(DesignProblem problem)
{
    const Index largest = problem.architecture.GroupSizeFor(problem.channel->GetElements());
    const uint32_t count = problem.configurations;
    std::map<Index, Design> single;
    if (count > 1 && problem.channel->GetRank() > 1)
    {
        problem.configurations = 1;
        single = SearchCold(problem);
        problem.configurations = count;
    }
    std::map<Index, Design> designs;
    for (Index size = 1; size <= largest; ++size)
    {
        if (largest % size != 0)
        {
            continue;
        }
        problem.architecture.groupSize = size;
        Contest contest(problem);
        // A smaller group's design fits as it is, and so does one configuration used K times.
        for (const auto& [smaller, design] : designs)
        {
            if (size % smaller == 0)
            {
                contest.Offer(design);
            }
        }
        if (!single.empty())
        {
            Design repeated = single[size];
            repeated.configurations.resize(count, single[size].configurations[0]);
            contest.Offer(std::move(repeated));
        }
        if (IsSingleBound(problem))
        {
            SearchOneAim(problem, contest);
        }
        else
        {
            if (size > 1)
            {
                contest.ClimbFrom(Configurations(contest.GetBest().configurations));
            }
            for (Index i = 0; i < (size == 1 ? 16 : 1); ++i)
            {
                contest.ClimbFrom(Superposition(problem, i));
            }
        }
        designs[size] = contest.GetBest();
    }
    return designs;
}

} // namespace

Design
SolveAscent(const DesignProblem& problem)
{
    const Index n = problem.channel->GetElements();
    const Index size = problem.architecture.GroupSizeFor(n);
    const bool single = IsSingleBound(problem);
    if (single && size > 1 && HasCombiners(problem, 1))
    {
        return OneAim(problem).Build(problem.previous->combiners, WARM_TOLERANCE);
    }
    if (HasPrevious(problem) &&
        (!single || problem.configurations * n * size <= MAX_CLIMBED_ENTRIES))
    {
        return Polish(problem, PreviousConfigurations(problem), WARM_TOLERANCE, 200);
    }
    if (!single)
    {
        RequireEntries(problem, MAX_CLIMBED_ENTRIES);
    }
    Design design = SearchCold(problem)[size];
    design.aimedAt = problem.aims[0].response.col(0);
    return design;
}

Design
SolveBest(const DesignProblem& problem)
{
    const Index n = problem.channel->GetElements();
    if (!IsSingleBound(problem) || problem.architecture.GroupSizeFor(n) < n ||
        problem.channel->GetRank() == 1)
    {
        return SolveAscent(problem);
    }
    Design design = SolveClosedForm(problem);
    // On a channel of rank two, reciprocity can force the whole of Φu out of its reach.
    if (problem.architecture.reciprocal &&
        MeanInformation(problem, design.configurations) <
            (1 - 1e-9) * InformationLimit(*problem.channel, problem.aims[0].response))
    {
        return SolveAscent(problem);
    }
    return design;
}

} // namespace ns3::bdris::detail
