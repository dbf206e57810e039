// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-hardware-fit.h"

namespace ns3::bdris::detail
{

namespace
{

/// \return the wave whose gain matters most when \p phi serves \p problem: the one that the base
///         station would send back for the strongest of the aim's beams
CVector
Outgoing(const DesignProblem& problem, const ScatteringMatrix& phi)
{
    const CMatrix received =
        problem.channel->Apply(phi.Apply(problem.aims.front().response.colwise().normalized()));
    Eigen::Index strongest = 0;
    received.colwise().squaredNorm().maxCoeff(&strongest);
    return problem.channel->ApplyAdjoint(received.col(strongest));
}

/// \return the bound that \p configurations give over the least one, up to a factor, summed over
///         the unknowns and the weighted aims of \p problem
double
SumBounds(const DesignProblem& problem, const Configurations& configurations)
{
    double sum = 0;
    for (const Aim& aim : problem.aims)
    {
        const auto unknowns = static_cast<int>(aim.response.cols() - 1);
        const Eigen::Matrix3d bound =
            Covariance(InformationMatrix(Observe(*problem.channel, configurations, aim.response)),
                       unknowns);
        sum += aim.weight * bound.diagonal().head(unknowns).dot(
                                InformationMatrix(aim.response).diagonal().head(unknowns));
    }
    return sum;
}

} // namespace

Configurations
FitHardware(const SurfaceResponse& response,
            Tuning tuning,
            const DesignProblem& problem,
            Configurations ideal)
{
    const Eigen::Index elements = tuning.array.Size();
    const bool connected = problem.architecture.GroupSizeFor(elements) == elements;
    for (ScatteringMatrix& phi : ideal)
    {
        // Only circuits and rounding need the wave that matters most, and finding it is costly.
        if (response.IsCircuit() && connected)
        {
            tuning.outgoing = problem.channel->GetRightVectors().col(0);
        }
        else if (response.IsCircuit() || tuning.bits > 0)
        {
            tuning.outgoing = Outgoing(problem, phi);
        }
        phi = response.Tune(std::move(phi), tuning);
    }
    return ideal;
}

Configurations
FitHardwareBest(const SurfaceResponse& response,
                Tuning tuning,
                const DesignProblem& problem,
                Configurations ideal,
                bool paired)
{
    const std::vector<Shortcut> shortcuts = response.ListShortcuts(tuning);
    if (shortcuts.empty())
    {
        return FitHardware(response, std::move(tuning), problem, std::move(ideal));
    }
    DesignProblem unlinked = problem;
    unlinked.architecture.groupSize = 1;
    unlinked.previous = nullptr;
    Configurations phases;

    Configurations best = FitHardware(response, tuning, problem, ideal);
    double least = SumBounds(problem, best);
    for (const Shortcut& shortcut : shortcuts)
    {
        const bool redesigned = shortcut.diagonal && paired;
        if (redesigned && phases.empty())
        {
            phases = GetDesigner("pair")->Configure(unlinked).configurations;
        }
        tuning.shortcut = shortcut;
        Configurations rival = redesigned ? FitHardware(response, tuning, unlinked, phases)
                                          : FitHardware(response, tuning, problem, ideal);
        if (const double bound = SumBounds(problem, rival); bound < least)
        {
            least = bound;
            best = std::move(rival);
        }
    }
    return best;
}

} // namespace ns3::bdris::detail
