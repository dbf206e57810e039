// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-chain.h"

#include "ns3/bd-ris-error.h"

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;
using Lanes = Eigen::Array2d;

/// An element's column of the factors: the entry of L left of the diagonal, then the inverse of D.
constexpr Index LOWER = 0;
constexpr Index PIVOT = 4;
constexpr Index ROWS = 8;

/// A complex number for each of the two settings.
struct Twin
{
    Lanes real = Lanes::Zero();
    Lanes imag = Lanes::Zero();

    static Twin Load(const double* place)
    {
        return {Lanes::Map(place), Lanes::Map(place + 2)};
    }

    void Store(double* place) const
    {
        Lanes::Map(place) = real;
        Lanes::Map(place + 2) = imag;
    }

    Twin operator+(const Twin& other) const
    {
        return {real + other.real, imag + other.imag};
    }

    Twin operator-(const Twin& other) const
    {
        return {real - other.real, imag - other.imag};
    }

    Twin operator*(const Twin& other) const
    {
        return {real * other.real - imag * other.imag, real * other.imag + imag * other.real};
    }
};

} // namespace

[[gnu::flatten]] RMatrix
FactoriseChains(const Circuit& circuit, const RVector& plus, const RVector& minus, double frequency)
{
    const Index n = circuit.GetSettings().elements;
    const auto admittance = [&](Index branch) {
        const Complex a = circuit.GetComponent(branch).Admittance(plus[branch], frequency);
        const Complex b = circuit.GetComponent(branch).Admittance(minus[branch], frequency);
        return Twin{{a.real(), b.real()}, {a.imag(), b.imag()}};
    };
    RMatrix factors = RMatrix::Zero(ROWS, n + 1);
    for (Index branch = n; branch < plus.size(); ++branch)
    {
        admittance(branch).Store(
            &factors(LOWER, circuit.GetTopology().GetBranches()[branch].second));
    }
    Twin inverse;
    for (Index i = 0; i < n; ++i)
    {
        const Twin link = Twin::Load(&factors(LOWER, i));
        Twin pivot = admittance(i) + link + Twin::Load(&factors(LOWER, i + 1));
        pivot.real += 1;
        pivot = pivot - link * link * inverse;
        (Twin{} - link * inverse).Store(&factors(LOWER, i));
        const Lanes scale = (pivot.real.square() + pivot.imag.square()).inverse();
        inverse = {pivot.real * scale, -pivot.imag * scale};
        inverse.Store(&factors(PIVOT, i));
    }
    return factors;
}

[[gnu::flatten]] CMatrix
SolveChains(const RMatrix& factors, const CMatrix& x, double sign)
{
    const Index n = factors.cols() - 1;
    if (x.rows() != n)
    {
        throw Error("a circuit of ", n, " elements was given ", x.rows());
    }
    CMatrix result(n, x.cols());
    RMatrix halfway(4, n);
    for (Index column = 0; column < x.cols(); ++column)
    {
        Twin last;
        for (Index i = 0; i < n; ++i)
        {
            const Twin given{Lanes::Constant(x(i, column).real()),
                             Lanes::Constant(x(i, column).imag())};
            last = given - Twin::Load(&factors(LOWER, i)) * last;
            (last * Twin::Load(&factors(PIVOT, i))).Store(&halfway(0, i));
        }
        for (Index i = n - 1; i >= 0; --i)
        {
            last = Twin::Load(&halfway(0, i)) - Twin::Load(&factors(LOWER, i + 1)) * last;
            result(i, column) = {last.real[0] + sign * last.real[1],
                                 last.imag[0] + sign * last.imag[1]};
        }
    }
    return result;
}

} // namespace ns3::bdris::detail
