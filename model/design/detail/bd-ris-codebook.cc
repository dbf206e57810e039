// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-codebook.h"

#include "../../math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-methods.h"

#include <algorithm>

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

/// The widest spread of a design's aims, in RMS beamwidths. A tracker widens the beam beyond it.
constexpr double WIDEST_SPREAD = 0.4;

/// The entries for each doubling of ρ/(1 − ρ). Taking the next one up costs the RMS error
/// under 1.5% while ρ is under 0.1.
constexpr double STEPS_PER_OCTAVE = 3;

/// The most iterations for a design that will be used again and again, and for one that may not.
constexpr uint32_t THOROUGH = 200;
constexpr uint32_t QUICK = 20;

/// After so many uses of an entry, a channel that has changed before counts as standing still.
constexpr uint32_t SETTLED = THOROUGH / QUICK;

/// \return ρ/(1 − ρ) for the sum \p share ρ
double
Odds(double share)
{
    return share / (1 - share);
}

/// \return the derivatives of the aims of \p problem
Index
CountUnknowns(const DesignProblem& problem)
{
    return problem.aims[0].response.cols() - 1;
}

/// \return whether a steered matrix may not fit the surface of \p problem
bool
HasSymmetricGroups(const DesignProblem& problem)
{
    return problem.architecture.reciprocal &&
           problem.architecture.GroupSizeFor(problem.channel->GetElements()) > 1;
}

/// \return \p response with each derivative by RMS beamwidths, and without its part along a
CMatrix
InBeamwidths(CMatrix response)
{
    const Index n = response.rows();
    const CVector unit = response.col(0).normalized();
    for (Index p = 1; p < response.cols(); ++p)
    {
        const double whole = Power(&response(0, p), n);
        Deflate(&response(0, p), unit.data(), n);
        RequireNew(std::pow(Normalise(&response(0, p), n), 2), whole, p);
        response.col(p) *= response.col(0).norm();
    }
    return response;
}

/// \return \p configurations, made ready to be steered; \p beam is the wave to the one receiving
///         beam that they are for, or empty
std::shared_ptr<const BroadsideDesign>
MakeSteerable(const Configurations& configurations, CVector beam)
{
    auto design = std::make_shared<BroadsideDesign>();
    if (beam.size() == 0 ||
        std::all_of(configurations.begin(), configurations.end(), [](const ScatteringMatrix& phi) {
            return phi.GetGroupSize() == 1;
        }))
    {
        design->configurations = configurations;
        return design;
    }
    beam.stableNormalize();
    design->incoming.resize(beam.size(), static_cast<Index>(configurations.size()));
    for (Index k = 0; k < design->incoming.cols(); ++k)
    {
        design->incoming.col(k) = configurations[k].ApplyAdjoint(beam);
    }
    design->outgoing = std::move(beam);
    return design;
}

} // namespace

Configurations
BroadsideDesign::Steer(const DesignProblem& problem) const
{
    const CVector ramp = problem.aims[0].response.col(0).unaryExpr(&PhaseOf);
    Configurations steered;
    steered.reserve(problem.configurations);
    for (const ScatteringMatrix& phi : configurations)
    {
        steered.push_back(phi.Steered(ramp.conjugate()));
    }
    // A ramp breaks the symmetry of a group, but a symmetric group can map any one wave.
    for (Index k = 0; k < incoming.cols(); ++k)
    {
        steered.push_back(ScatteringMatrix::Mapping(incoming.col(k).cwiseProduct(ramp),
                                                    outgoing,
                                                    problem.architecture));
    }
    return steered;
}

DesignProblem
Averaged(DesignProblem problem)
{
    // Over an error of s RMS beamwidths in D unknowns, the mean bound is D/(1 − ρ) + (s²/D + λ)/ρ
    // times its limit, to second order. That is least where (ρ/(1 − ρ))² = (s²/D + λ)/D.
    const auto unknowns = static_cast<double>(CountUnknowns(problem));
    const double wanted = unknowns * Odds(problem.sumShare);
    const double spread = std::min(wanted, WIDEST_SPREAD);
    problem.powerWeight = (wanted - spread) * (wanted + spread) / unknowns;

    // Two aims for each unknown have the variance s²/D of its error. With one unknown, they and the
    // centre are the three points of Gauss-Hermite quadrature.
    const double offset = spread * std::sqrt((2 + unknowns) / unknowns);
    std::vector<Aim> aims;
    for (const Aim& aim : problem.aims)
    {
        const CMatrix centre = InBeamwidths(aim.response);
        aims.push_back({centre, aim.weight});
        for (Index p = 1; p < centre.cols(); ++p)
        {
            for (const double side : {-offset, offset})
            {
                CMatrix response = centre;
                for (Index i = 0; i < response.rows(); ++i)
                {
                    response.row(i) *= std::polar(1.0, side * (centre(i, p) / centre(i, 0)).imag());
                }
                aims.push_back({response, aim.weight / 4});
            }
        }
    }
    problem.aims = std::move(aims);
    return problem;
}

Codebook::Codebook(std::shared_ptr<const Designer> designer, CMatrix broadside, bool quantised)
    : m_designer(std::move(designer)),
      m_pair(GetDesigner("pair")),
      m_broadside(std::move(broadside)),
      m_quantised(quantised)
{
}

bool
Codebook::CanSteer(const DesignProblem& problem) const
{
    const bool single = problem.configurations == 1;
    if (!m_designer->AllowsReuse() || problem.aims.size() > 1 ||
        (single && HasSymmetricGroups(problem)))
    {
        return false;
    }
    // Phases cannot follow the amplitudes of a spherical wave. Those act as an error of aim does,
    // so they may differ by a part of the error that the design allows for.
    const auto wave = problem.aims[0].response.col(0);
    const double ripple = 0.5 * std::sqrt((wave.cwiseAbs2().array() - 1).square().mean());
    return ripple < (single ? 1e-9 : 0.5 * Odds(problem.sumShare));
}

Design
Codebook::Solve(DesignProblem problem, CVector* beam, uint32_t iterations) const
{
    if (problem.configurations == 1)
    {
        for (Aim& aim : problem.aims)
        {
            aim.response = InBeamwidths(aim.response);
        }
        return m_designer->Configure(problem);
    }
    const ChannelMatrix& channel = *problem.channel;
    DesignProblem paired = problem;
    paired.configurations = 0;
    paired.previous = nullptr;
    Design start = m_pair->Configure(paired);
    if (beam != nullptr)
    {
        const CMatrix& beams =
            start.combiners.size() > 0 ? start.combiners : channel.GetLeftVectors();
        *beam = channel.ApplyAdjoint(beams.col(0));
        problem.channel = paired.channel = std::make_shared<ChannelMatrix>(beam->adjoint());
        start = m_pair->Configure(paired);
    }
    if (start.configurations.size() == problem.configurations)
    {
        problem.previous = &start;
        problem.maxIterations = iterations;
    }
    return m_designer->Configure(Averaged(problem));
}

const Codebook::Entry&
Codebook::Find(const DesignProblem& problem)
{
    if (problem.channel != m_channel)
    {
        m_changed = m_channel != nullptr;
        m_channel = problem.channel;
        m_entries.clear();
    }
    const bool single = problem.configurations == 1;
    const double step =
        single ? 0 : std::ceil(STEPS_PER_OCTAVE * std::log2(Odds(problem.sumShare)));
    Entry& entry = m_entries[static_cast<int>(step)];
    const uint32_t uses = entry.uses;
    if (uses == 0 || (m_changed && uses == SETTLED))
    {
        DesignProblem broadside = problem;
        broadside.aims = {{m_broadside}};
        broadside.sumShare = 1 / (1 + std::exp2(-step / STEPS_PER_OCTAVE));
        broadside.previous = m_latest.configurations.empty() ? nullptr : &m_latest;
        const bool grouped = problem.architecture.GroupSizeFor(m_broadside.rows()) > 1;
        const bool oneBeam = grouped && (m_quantised || problem.architecture.reciprocal);
        CVector beam;
        m_latest =
            Solve(broadside, oneBeam ? &beam : nullptr, m_changed && uses == 0 ? QUICK : THOROUGH);
        entry.design = MakeSteerable(m_latest.configurations, std::move(beam));
    }
    entry.uses = std::min(uses, SETTLED) + 1;
    return entry;
}

Configurations
Codebook::Configure(const DesignProblem& problem,
                    Design& last,
                    std::shared_ptr<const BroadsideDesign>* steered)
{
    if (!CanSteer(problem))
    {
        const bool grouped = problem.architecture.GroupSizeFor(m_broadside.rows()) > 1;
        DesignProblem warm = problem;
        warm.previous = last.configurations.empty() ? nullptr : &last;
        CVector beam;
        last = Solve(std::move(warm), grouped && m_quantised ? &beam : nullptr, QUICK);
        return last.configurations;
    }
    const Entry& entry = Find(problem);
    if (steered != nullptr)
    {
        *steered = entry.design;
    }
    return entry.design->Steer(problem);
}

} // namespace ns3::bdris::detail
