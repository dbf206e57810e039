// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-methods.h"

#include "../../math/detail/bd-ris-linear-algebra.h"

#include "ns3/bd-ris-error.h"

#include <algorithm>

namespace ns3::bdris::detail
{

using Eigen::Index;

void
RequireNew(double left, double whole, Index column)
{
    if (!(left > 1e-22 * whole))
    {
        throw Error(
            "unknown number ",
            column,
            " is unidentifiable: the wave on the surface's elements does not change with it");
    }
}

CMatrix
OrthonormalResponse(const CMatrix& response)
{
    CMatrix basis = response;
    const Index n = basis.rows();
    for (Index column = 0; column < basis.cols(); ++column)
    {
        Complex* x = &basis(0, column);
        double known = 0;
        for (Index earlier = 0; earlier < column; ++earlier)
        {
            const Complex overlap = Dot(&basis(0, earlier), x, n);
            AddScaled(x, -overlap, &basis(0, earlier), n);
            known += std::norm(overlap);
        }
        const double left = std::pow(Normalise(x, n), 2);
        RequireNew(left, left + known, std::max<Index>(column, 1));
    }
    return basis;
}

double
MeanInformation(const DesignProblem& problem, const Configurations& configurations)
{
    const double largest = problem.channel->GetSingularValues()[0];
    double weights = 0;
    double bounds = 0;
    for (const Aim& aim : problem.aims)
    {
        const CMatrix observed = Observe(*problem.channel, configurations, aim.response);
        // The direction of an h that is only rounding means nothing, and so does g.
        const double noise =
            1e-26 * largest * largest * Power(aim.response.data(), aim.response.rows());
        if (Power(observed.data(), observed.rows()) <= noise)
        {
            return 0;
        }
        weights += aim.weight;
        bounds += aim.weight / InformationMatrix(observed)(0, 0);
    }
    return weights / bounds;
}

bool
HasPrevious(const DesignProblem& problem)
{
    if (problem.previous == nullptr)
    {
        return false;
    }
    const Configurations& previous = problem.previous->configurations;
    return previous.size() == problem.configurations &&
           std::all_of(previous.begin(), previous.end(), [&](const ScatteringMatrix& phi) {
               return Suits(problem, phi);
           });
}

Configurations
PreviousConfigurations(const DesignProblem& problem)
{
    const Index n = problem.channel->GetElements();
    Configurations configurations = problem.previous->configurations;
    const CVector& before = problem.previous->aimedAt;
    if (problem.aims.size() > 1 || before.size() != n ||
        (problem.architecture.GroupSizeFor(n) > 1 && problem.architecture.reciprocal))
    {
        return configurations;
    }
    // Phases at the input make the new wave look like the old one.
    const CVector turns =
        before.cwiseProduct(problem.aims[0].response.col(0).conjugate()).unaryExpr(&PhaseOf);
    for (ScatteringMatrix& phi : configurations)
    {
        phi = phi.Steered(turns);
    }
    return configurations;
}

CVector
Chirp(Index size, Index number)
{
    CVector chirp(size);
    for (Index i = 0; i < size; ++i)
    {
        const auto x = static_cast<double>((i + 1) * (i + 2 * number + 2) * (number + 1));
        chirp[i] = std::polar(1.0, 2 * PI * std::fmod(x * 0.6180339887498949, 1.0));
    }
    return chirp;
}

const NormalSource&
RequireNormal(const DesignProblem& problem)
{
    if (!problem.normal)
    {
        throw Error("this method draws at random: set DesignProblem::normal");
    }
    return problem.normal;
}

void
RequireEntries(const DesignProblem& problem, Index most)
{
    const Index n = problem.channel->GetElements();
    const Index entries = problem.configurations * n * problem.architecture.GroupSizeFor(n);
    if (entries > most)
    {
        throw Error("this method holds every entry of the scattering matrices, and ",
                    entries,
                    " is more than its limit of ",
                    most,
                    ": use smaller groups, or the method \"pair\"");
    }
}

} // namespace ns3::bdris::detail
