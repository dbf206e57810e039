// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_METHODS_H
#define BD_RIS_METHODS_H

#include "ns3/bd-ris-designer.h"

// The built-in methods, each for a valid problem with K set, and what they share.

namespace ns3::bdris::detail
{

/// The most entries, over all blocks of all configurations, that an iteration will hold.
constexpr Eigen::Index MAX_CLIMBED_ENTRIES = 1 << 20;

Design SolvePair(const DesignProblem& problem);
Design SolveClosedForm(const DesignProblem& problem);
Design SolveAscent(const DesignProblem& problem);
Design SolveBest(const DesignProblem& problem);
Design SolveAlgorithm1(const DesignProblem& problem);
Design SolveConjugateGradient(const DesignProblem& problem);
Design SolveRelaxation(const DesignProblem& problem);
Design SolveRandom(const DesignProblem& problem);

/// \throws Error if, of the power \p whole of a response's \p column, only rounding is \p left
///         beside the columns before it
void RequireNew(double left, double whole, Eigen::Index column);

/// \return the columns of \p response made orthonormal in turn: u, then a v for each derivative
/// \throws Error if a derivative adds nothing to those before it
CMatrix OrthonormalResponse(const CMatrix& response);

/// \return the weighted harmonic mean of g for \p configurations over the aims of \p problem
double MeanInformation(const DesignProblem& problem, const Configurations& configurations);

/// \return whether the surface of \p problem can take \p phi
inline bool
Suits(const DesignProblem& problem, const ScatteringMatrix& phi)
{
    return phi.GetSize() == problem.channel->GetElements() && phi.Fits(problem.architecture);
}

/// \return whether \p problem comes with configurations to start from
bool HasPrevious(const DesignProblem& problem);

/// \return those configurations of \p problem, steered to a lone new aim if they can be
Configurations PreviousConfigurations(const DesignProblem& problem);

/// \return whether \p problem asks for the bound of one unknown at one aim, and for nothing else
inline bool
IsSingleBound(const DesignProblem& problem)
{
    return problem.aims.size() == 1 && problem.aims[0].response.cols() == 2 &&
           problem.powerWeight == 0;
}

/// \return \p size phases that follow no pattern of a channel's, different for each \p number. They
///         take the place of random draws where a result must repeat exactly.
CVector Chirp(Eigen::Index size, Eigen::Index number);

/// \return the random source of \p problem \throws Error if it has none
const NormalSource& RequireNormal(const DesignProblem& problem);

/// \throws Error if the blocks of \p problem have more than \p most entries
void RequireEntries(const DesignProblem& problem, Eigen::Index most);

/// \return the amplitude of a sum beam, 40 dB down, for configuration \p k; they add up to zero
///         over all \p count
inline Complex
SumBeam(uint32_t k, uint32_t count)
{
    return count > 1 ? std::polar(0.01, 2 * PI * k / count) : 0.0;
}

/// \return the iterations that \p problem allows, or \p usual if it does not say
inline uint32_t
IterationsFor(const DesignProblem& problem, uint32_t usual)
{
    return problem.maxIterations > 0 ? problem.maxIterations : usual;
}

/// \return whether \p problem comes with \p count combiners to start from
inline bool
HasCombiners(const DesignProblem& problem, Eigen::Index count)
{
    return problem.previous != nullptr && problem.previous->combiners.cols() == count &&
           problem.previous->combiners.rows() == problem.channel->GetAntennas() &&
           problem.previous->combiners.allFinite();
}

} // namespace ns3::bdris::detail

#endif // BD_RIS_METHODS_H
