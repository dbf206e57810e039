// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_LINEAR_ALGEBRA_H
#define BD_RIS_LINEAR_ALGEBRA_H

#include "bd-ris-kernels.h"

#include "ns3/bd-ris-types.h"

// Eigen's large products and decompositions take long to compile, so each is instantiated once,
// behind these functions.

namespace ns3::bdris::detail
{

/// \return a·b
CMatrix Product(const CMatrix& a, const CMatrix& b);

/// \return aᴴ·b
CMatrix AdjointProduct(const CMatrix& a, const CMatrix& b);

/// A thin singular value decomposition: left·diag(values)·rightᴴ, largest value first.
struct Svd
{
    CMatrix left;   ///< Left singular vectors.
    RVector values; ///< Singular values.
    CMatrix right;  ///< Right singular vectors.
};

/// \return the decomposition of a, accurate for small singular values too
Svd Decompose(const CMatrix& a);

/// \return a matrix of independent CN(0, 1) entries
CMatrix ComplexNormal(Eigen::Index rows, Eigen::Index columns, const NormalSource& normal);

/// Below this many entries, calling a kernel costs more than it saves.
constexpr Eigen::Index SHORT_VECTOR = 7;

/// \return Dot(), for vectors that may be short
inline Complex
Overlap(const Complex* x, const Complex* y, Eigen::Index n)
{
    if (n >= SHORT_VECTOR)
    {
        return Dot(x, y, n);
    }
    Complex sum = 0;
    for (Eigen::Index i = 0; i < n; ++i)
    {
        sum += Times(std::conj(x[i]), y[i]);
    }
    return sum;
}

/// AddScaled(), for vectors that may be short.
inline void
Add(Complex* y, Complex scale, const Complex* x, Eigen::Index n)
{
    if (n >= SHORT_VECTOR)
    {
        AddScaled(y, scale, x, n);
        return;
    }
    for (Eigen::Index i = 0; i < n; ++i)
    {
        y[i] += Times(scale, x[i]);
    }
}

/// \return ‖x‖² over n entries
inline double
Power(const Complex* x, Eigen::Index n)
{
    return n >= SHORT_VECTOR ? SquaredNorm(x, n) : Overlap(x, x, n).real();
}

/// \return ‖x‖²
inline double
Power(const CVector& x)
{
    return Power(x.data(), x.size());
}

/// out = scale·x over n entries; out may be x.
inline void
Scale(Complex* out, double scale, const Complex* x, Eigen::Index n)
{
    if (n >= SHORT_VECTOR)
    {
        Scaled(out, scale, x, n);
        return;
    }
    Eigen::Map<CVector>(out, n) = Eigen::Map<const CVector>(x, n) * scale;
}

/// Takes from x its part along the unit vector, over n entries.
inline void
Deflate(Complex* x, const Complex* unit, Eigen::Index n)
{
    Add(x, -Overlap(unit, x, n), unit, n);
}

/// Scales x to unit norm over n entries, unless it is zero. \return the norm that it had
inline double
Normalise(Complex* x, Eigen::Index n)
{
    const double norm = std::sqrt(Power(x, n));
    Scale(x, norm > 0 ? 1 / norm : 0, x, n);
    return norm;
}

/// \return z/|z|, or 1 for 0
inline Complex
PhaseOf(Complex z)
{
    const double squared = std::norm(z);
    // std::abs is slow, and needed only where the square leaves the range of a double.
    const double size = squared > 1e-290 && squared < 1e290 ? std::sqrt(squared) : std::abs(z);
    return size > 0 ? z / size : 1.0;
}

} // namespace ns3::bdris::detail

#endif // BD_RIS_LINEAR_ALGEBRA_H
