// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-designer.h"

#include "../math/detail/bd-ris-linear-algebra.h"
#include "detail/bd-ris-methods.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"

#include <map>

namespace ns3::bdris
{

namespace
{

using detail::Power;
using Eigen::Index;

/// A built-in method for one derivative.
class Method : public Designer
{
  public:
    explicit Method(Design (*solve)(const DesignProblem&))
        : m_solve(solve)
    {
    }

  private:
    Design DoSolve(const DesignProblem& problem) const override
    {
        return m_solve(problem);
    }

    Design (*m_solve)(const DesignProblem&);
};

/// A built-in method that minimises the mean bound of any aims.
class Optimiser : public Method
{
  public:
    using Method::Method;

    bool WantsAveraging() const override
    {
        return true;
    }

    bool AllowsReuse() const override
    {
        return true;
    }

  private:
    uint32_t GetMaxDerivatives() const override
    {
        return 3;
    }
};

class PairMethod : public Method
{
  public:
    PairMethod()
        : Method(detail::SolvePair)
    {
    }

    uint32_t GetDefaultConfigurations(const DesignProblem& problem) const override
    {
        const Index columns = problem.aims.empty() ? 0 : problem.aims[0].response.cols();
        return 2 * std::max<Index>(1, columns - 1);
    }

    bool HasSumBeam() const override
    {
        return true;
    }

  private:
    uint32_t GetMaxDerivatives() const override
    {
        return 3;
    }
};

std::map<std::string, std::shared_ptr<const Designer>>&
Registry()
{
    static std::map<std::string, std::shared_ptr<const Designer>> designers{
        {"algorithm1", std::make_shared<Optimiser>(detail::SolveAlgorithm1)},
        {"ascent", std::make_shared<Optimiser>(detail::SolveAscent)},
        {"best", std::make_shared<Optimiser>(detail::SolveBest)},
        {"conjugate-gradient", std::make_shared<Optimiser>(detail::SolveConjugateGradient)},
        {"random", std::make_shared<Method>(detail::SolveRandom)},
        {"sdr", std::make_shared<Optimiser>(detail::SolveRelaxation)},
        {"closed-form", std::make_shared<Method>(detail::SolveClosedForm)},
        {"pair", std::make_shared<PairMethod>()},
    };
    return designers;
}

void
RequireAims(const DesignProblem& problem, Index maxDerivatives)
{
    if (problem.aims.empty() || problem.aims.size() > MAX_CONFIGURATIONS)
    {
        throw Error("a design needs 1 to ", MAX_CONFIGURATIONS, " aims, not ", problem.aims.size());
    }
    const Index columns = problem.aims[0].response.cols();
    for (const Aim& aim : problem.aims)
    {
        if (aim.response.rows() != problem.channel->GetElements())
        {
            throw Error("an aim is for ",
                        aim.response.rows(),
                        " elements, but the channel has ",
                        problem.channel->GetElements());
        }
        if (columns < 2 || columns > 4 || aim.response.cols() != columns)
        {
            throw Error("every aim needs a steering vector and the same 1 to 3 derivatives");
        }
        if (!std::isfinite(Power(aim.response.data(), aim.response.size())))
        {
            throw Error("an aim has an entry that is not a finite number");
        }
        if (!(aim.weight >= 1e-30 && aim.weight <= 1e30))
        {
            throw Error("an aim's weight must lie between 1e-30 and 1e30, not ", aim.weight);
        }
    }
    if (columns - 1 > maxDerivatives)
    {
        throw Error("this method designs for ",
                    maxDerivatives,
                    " unknown, not ",
                    columns - 1,
                    ": use the method \"pair\" or \"best\" to estimate elevation or range as well");
    }
    if (!(problem.powerWeight >= 0 && problem.powerWeight <= 1e30))
    {
        throw Error("powerWeight must lie between 0 and 1e30, not ", problem.powerWeight);
    }
}

/// \return InformationLimit() \throws Error if that is of no use
double
RequireLimit(const ChannelMatrix& channel, const Aim& aim)
{
    const double limit = InformationLimit(channel, aim.response);
    if (!(limit > 1e-250 && limit < 1e250))
    {
        throw Error("the angle is unidentifiable: the wave on the surface does not change with it, "
                    "or is out of the range of a number");
    }
    return limit;
}

/**
 * Aims compete for the channel's strong modes. For any β ≥ 0, Σ β·g is at most Σ σᵢ²·λᵢ, where λ
 * are the eigenvalues of Σ β·ȧ⊥ȧ⊥ᴴ (von Neumann), and Σ w/g ≥ (Σ √(wβ))²/Σ β·g (Cauchy and
 * Schwarz).
 *
 * \return the least of the bounds on the harmonic mean from each aim alone and from two such β
 */
double
SharedLimit(const DesignProblem& problem)
{
    const auto count = static_cast<Index>(problem.aims.size());
    const RVector& values = problem.channel->GetSingularValues();
    CMatrix slopes(problem.channel->GetElements(), count);
    RVector costs(count); // w/limit
    double weights = 0;
    for (Index t = 0; t < count; ++t)
    {
        const Aim& aim = problem.aims[t];
        costs[t] = aim.weight / RequireLimit(*problem.channel, aim);
        slopes.col(t) = detail::OrthonormalResponse(aim.response).col(1);
        weights += aim.weight;
    }
    const double alone = weights / costs.sum();
    costs /= costs.sum();
    const CMatrix gram = detail::AdjointProduct(slopes, slopes);
    const Index modes = std::min(count, values.size());
    const RVector gains = (values.head(modes) / values[0]).cwiseAbs2();
    double share = 1;
    for (const RVector& root : {RVector(RVector::Ones(count)), RVector(costs.cwiseSqrt())})
    {
        const RVector spectrum =
            detail::Decompose(root.asDiagonal() * gram * root.asDiagonal()).values;
        share =
            std::min(share,
                     gains.dot(spectrum.head(modes)) / std::pow(root.dot(costs.cwiseSqrt()), 2));
    }
    return share * alone;
}

void
RequireAnswer(const DesignProblem& problem, const Design& design)
{
    if (design.configurations.size() != problem.configurations)
    {
        throw Error("the designer returned ",
                    design.configurations.size(),
                    " configurations where ",
                    problem.configurations,
                    " were asked for");
    }
    for (const ScatteringMatrix& phi : design.configurations)
    {
        if (!detail::Suits(problem, phi))
        {
            throw Error("the designer returned a scattering matrix that does not fit the surface's "
                        "size, groups or reciprocity");
        }
    }
}

} // namespace

Design
Designer::Configure(const DesignProblem& problem) const
{
    if (!problem.channel)
    {
        throw Error("a design needs a channel");
    }
    RequireAims(problem, GetMaxDerivatives());
    if (problem.configurations == 0)
    {
        DesignProblem complete = problem;
        complete.configurations = std::max(1U, GetDefaultConfigurations(problem));
        return Configure(complete);
    }
    if (problem.configurations > MAX_CONFIGURATIONS)
    {
        throw Error("a burst holds 1 to ",
                    MAX_CONFIGURATIONS,
                    " configurations, not ",
                    problem.configurations);
    }
    problem.architecture.GroupSizeFor(problem.channel->GetElements());
    RequireIdentifiable(*problem.channel, problem.configurations);
    const double largest = problem.channel->GetSingularValues()[0];
    if (!(largest > 1e-60 && largest < 1e60))
    {
        throw Error("the channel's largest singular value must lie between 1e-60 and 1e60, not ",
                    largest);
    }
    Design design = DoSolve(problem);
    RequireAnswer(problem, design);
    design.information = design.limit = design.gapDb = 0;
    return design;
}

Design
Designer::Solve(const DesignProblem& problem) const
{
    Design design = Configure(problem);
    const double limit = problem.aims.size() == 1 ? RequireLimit(*problem.channel, problem.aims[0])
                                                  : SharedLimit(problem);
    design.limit = limit;
    design.information = detail::MeanInformation(problem, design.configurations);
    if (!(design.information > 1e-24 * limit))
    {
        throw Error("the angle is unidentifiable with the configurations that this method found: "
                    "they give no information. Use more configurations or another method");
    }
    // Rounding can lift an optimum a few parts in 1e16 over the limit.
    if (design.information > limit && design.information < limit * (1 + 1e-12))
    {
        design.information = limit;
    }
    design.gapDb = 10 * std::log10(limit / design.information);
    return design;
}

uint32_t
Designer::GetDefaultConfigurations(const DesignProblem& problem) const
{
    return 1;
}

bool
Designer::HasSumBeam() const
{
    return false;
}

bool
Designer::WantsAveraging() const
{
    return false;
}

bool
Designer::AllowsReuse() const
{
    return false;
}

uint32_t
Designer::GetMaxDerivatives() const
{
    return 1;
}

void
RegisterDesigner(const std::string& name, std::shared_ptr<const Designer> designer)
{
    if (name.empty() || !designer)
    {
        throw Error("a method needs a name and a designer");
    }
    if (!Registry().emplace(name, std::move(designer)).second)
    {
        throw Error("there is already a method \"", name, "\"");
    }
}

std::shared_ptr<const Designer>
GetDesigner(const std::string& name)
{
    const auto found = Registry().find(name);
    if (found != Registry().end())
    {
        return found->second;
    }
    std::string names;
    for (const std::string& known : GetDesignerNames())
    {
        names += (names.empty() ? "" : ", ") + known;
    }
    throw Error("there is no method \"", name, "\"; the methods are ", names);
}

std::vector<std::string>
GetDesignerNames()
{
    std::vector<std::string> names;
    for (const auto& [name, designer] : Registry())
    {
        names.push_back(name);
    }
    return names;
}

} // namespace ns3::bdris
