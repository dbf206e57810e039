// SPDX-License-Identifier: GPL-2.0-or-later

#include "../../math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-methods.h"

#include "ns3/bd-ris-error.h"

namespace ns3::bdris::detail
{

Design
SolveClosedForm(const DesignProblem& problem)
{
    const ChannelMatrix& channel = *problem.channel;
    const Eigen::Index n = channel.GetElements();
    if (problem.architecture.GroupSizeFor(n) != n || problem.aims.size() > 1)
    {
        throw Error("the method \"closed-form\" is for a fully connected surface and one angle: "
                    "use \"ascent\" or \"pair\" for groups or several angles");
    }
    if (problem.powerWeight > 0)
    {
        throw Error(
            "the method \"closed-form\" cannot weigh power: use \"best\" with a powerWeight");
    }
    // Only the directions of u and v matter to a mapping, so they are not scaled to unit norm.
    const CVector u = problem.aims[0].response.col(0);
    CVector v = problem.aims[0].response.col(1);
    const double power = Power(u);
    const Complex centre = Dot(u.data(), v.data(), n) / power;
    AddScaled(v.data(), -centre, u.data(), n);
    const double spread = Power(v) / power;
    RequireNew(spread, spread + std::norm(centre), 1);
    const CVector strongest = channel.GetRightVectors().col(0);
    Design design;
    design.configurations.reserve(problem.configurations);
    if (channel.GetRank() == 1)
    {
        // The limit is a supremum here: at Φv = v₁ nothing is received. Sum beams that cancel over
        // the burst come as near to it as they are weak.
        for (uint32_t k = 0; k < problem.configurations; ++k)
        {
            const CVector wave = v + std::sqrt(spread) * SumBeam(k, problem.configurations) * u;
            design.configurations.push_back(
                ScatteringMatrix::Mapping(wave, strongest, problem.architecture));
        }
        return design;
    }
    CVector second = channel.GetRightVectors().col(1);
    if (problem.architecture.reciprocal)
    {
        // Φv = v₁ forces Φ·conj(v₁) = conj(v). Add the free part of Φu in phase with the forced.
        second *=
            PhaseOf(strongest.cwiseProduct(u).sum() * std::conj(second.cwiseProduct(v).sum()));
    }
    design.configurations.push_back(
        ScatteringMatrix::Mapping(v, strongest, problem.architecture, u, second));
    design.configurations.resize(problem.configurations, design.configurations.front());
    return design;
}

} // namespace ns3::bdris::detail
