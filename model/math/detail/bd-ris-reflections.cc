// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-reflections.h"

#include "bd-ris-linear-algebra.h"

#include "ns3/bd-ris-error.h"

#include <algorithm>

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;
using View = Eigen::Map<CVector>;
using ConstView = Eigen::Map<const CVector>;

/// \return 1/‖x‖, or 0 if x is too small for that
double
InverseNorm(const Complex* x, Index n)
{
    const double power = Power(x, n);
    RequireFinite(power);
    return power < 1e-290 ? 0 : 1 / std::sqrt(power);
}

/// A wave, and the factor that gives it unit norm.
struct UnitWave
{
    const Complex* entries;
    double scale;
};

/// Sets the factors to one reflection, turned in phase, that takes x to y.
void
Reflect(Columns factors, UnitWave x, UnitWave y)
{
    const Index n = factors.rows;
    // The normal x + phase·y has a squared norm of at least 2, so it never cancels.
    const Complex overlap = Overlap(y.entries, x.entries, n) * x.scale * y.scale;
    const Complex phase = PhaseOf(overlap);
    View(factors[0], n).setConstant(-std::conj(phase));
    Mix(factors[2], x.scale, x.entries, phase * y.scale, y.entries, n);
    Scaled(factors[1], std::conj(phase) / (1 + (overlap * std::conj(phase)).real()), factors[2], n);
}

/// \return a square root of the \p phase, which has modulus 1
Complex
HalfPhase(Complex phase)
{
    // It bisects the angle between the phase and 1.
    return phase.real() >= 0 ? PhaseOf(1.0 + phase) : Complex(0, 1) * PhaseOf(1.0 - phase);
}

/**
 * The same for a symmetric block, Hᵀ·D·R·D·H. The reflection H takes x to the first axis. What is
 * left is a symmetric matrix with a given first column: a real reflection R supplies its moduli
 * and the diagonal D its phases.
 */
void
ReflectSymmetrically(Columns factors, UnitWave x, UnitWave y)
{
    const Index n = factors.rows;
    View d(factors[0], n);
    View u(factors[1], n);
    View v(factors[2], n);
    View image(factors[3], n);
    View normal(factors[4], n); // H = I − normal·normalᴴ
    View mirrored(factors[5], n);

    Scale(u.data(), y.scale, y.entries, n);
    Scale(v.data(), x.scale, x.entries, n);
    const Complex pivot = PhaseOf(v[0]);
    const double scale = 1 / std::sqrt(1 + (v[0] * std::conj(pivot)).real());
    v[0] += pivot;
    normal = v * scale;
    mirrored = normal.conjugate();

    // Hx = −pivot·e₁ and R = r·rᵀ − I has first column |z|, so D·R·D must have z = −H*·y/pivot.
    Add(u.data(), -Overlap(mirrored.data(), u.data(), n), mirrored.data(), n);
    const Complex head = -std::conj(pivot) * u[0];
    const double root = std::sqrt(1 + std::sqrt(std::norm(head)));
    const Complex corner = HalfPhase(PhaseOf(head));
    u *= -std::conj(pivot * corner) / root; // D·r
    u[0] = corner * root;
    v = u.conjugate();
    for (Index i = 0; i < n; ++i)
    {
        const double power = std::norm(u[i]);
        d[i] = power > 1e-290 ? u[i] * u[i] * (-1 / power) : -1.0;
    }

    // Multiply by H from the right and by Hᵀ from the left; each adds a term.
    Multiply(image.data(), d.data(), normal.data(), n);
    Add(image.data(), Overlap(v.data(), normal.data(), n), u.data(), n);
    View(factors[6], n) = -image.conjugate();
    Add(factors[6], Overlap(image.data(), mirrored.data(), n), normal.data(), n);
    image = -image;
}

/// Writes to out the block of d and the first few terms, times in.
void
ApplyTerms(Columns factors, Index terms, const Complex* in, Complex* out)
{
    Multiply(out, factors[0], in, factors.rows);
    for (Index u = 1; u < 2 * terms; u += 2)
    {
        Add(out, Overlap(factors[u + 1], in, factors.rows), factors[u], factors.rows);
    }
}

/// A vector's part outside a basis.
struct Outside
{
    double norm; ///< 0 if the part is only rounding.
    bool kept;   ///< Whether it is a large share of the vector, so that little has cancelled.
};

/// Leaves in x its part outside the basis.
Outside
KeepOutside(Complex* x, Columns basis, Index count)
{
    double inside = 0;
    for (Index i = 0; i < count; ++i)
    {
        const Complex overlap = Overlap(basis[i], x, basis.rows);
        Add(x, -overlap, basis[i], basis.rows);
        inside += std::norm(overlap);
    }
    const double outside = Power(x, basis.rows);
    RequireFinite(outside);
    return {outside > 1e-20 * inside + 1e-290 ? std::sqrt(outside) : 0, outside > inside};
}

/// Two vectors of equal norm that differ only along a unit w differ there only by a phase.
void
Turn(Columns factors, const Complex* from, const Complex* to, Columns scratch)
{
    const Index n = factors.rows;
    Complex* w = scratch[1];
    Complex* y = scratch[2];
    ApplyTerms(factors, 1, from, w);
    std::copy_n(to, n, y);
    const Outside fromPart = KeepOutside(w, scratch, 1);
    const Outside toPart = KeepOutside(y, scratch, 1);
    if (fromPart.norm == 0 || toPart.norm == 0)
    {
        return;
    }
    View(w, n) = View(w, n) * (1 / fromPart.norm) - View(y, n) * (1 / toPart.norm);
    const double distance = std::sqrt(Power(w, n));
    // Unless something has cancelled, w is orthogonal to the first wave already.
    const bool clean = distance > 0.1 && fromPart.kept && toPart.kept;
    if (!clean && !ExtendBasis(scratch, 1))
    {
        return;
    }
    const double scale = clean ? 1 / distance : 1;
    const Complex wanted = Overlap(w, y, n) * (scale / toPart.norm);
    Add(factors[3], scale * (PhaseOf(wanted * std::conj(wanted + distance)) - 1.0), w, n);
    Add(factors[4], scale * std::conj(factors[0][0]), w, n);
    Add(factors[4], scale * Overlap(factors[1], w, n), factors[2], n);
}

/// \return the symmetric unitary matrix that takes the direction of p to that of q
Eigen::Matrix2cd
SymmetricTurn(Eigen::Vector2cd p, Eigen::Vector2cd q)
{
    p.normalize();
    q.normalize();
    const Complex twist = PhaseOf(q[0] * std::conj(p[1]) - q[1] * std::conj(p[0]));
    const Eigen::Vector2cd across(-std::conj(q[1]), std::conj(q[0]));
    return q * p.adjoint() - twist * twist * across * Eigen::RowVector2cd(-p[1], p[0]);
}

/**
 * The same for a symmetric block Φ. With orthonormal columns B = Φ·conj(B) and a symmetric unitary
 * S, Φ + B(S − I)Bᵀ is symmetric and unitary again. Two such columns hold the first wave and what
 * reciprocity forces with it; two more hold the difference to be made.
 */
void
TurnSymmetrically(Columns factors, const Complex* from, const Complex* to, Columns basis)
{
    const Index n = factors.rows;
    View x(basis[5], n);
    View y(basis[6], n);
    View wave(basis[7], n);
    View spare(basis[8], n);
    const auto conjugate = [&](const Complex* in, Complex* out) {
        spare = ConstView(in, n).conjugate();
        ApplyTerms(factors, 3, spare.data(), out);
    };
    const Conjugation conjugation = std::cref(conjugate);
    Index count = 0;
    const auto span = [&] {
        View real(basis[count], n);
        conjugate(wave.data(), real.data());
        real = (real + wave) * 0.5;
        wave = (wave - real) * Complex(0, 1);
        count += ExtendBasis(basis, count, conjugation) ? 1 : 0;
        View(basis[count], n) = wave;
        count += ExtendBasis(basis, count, conjugation) ? 1 : 0;
    };
    wave = View(basis[0], n);
    span();
    const Index fixed = count;
    ApplyTerms(factors, 3, from, x.data());
    y = ConstView(to, n);
    const double fromNorm = KeepOutside(x.data(), basis, fixed).norm;
    const double toNorm = KeepOutside(y.data(), basis, fixed).norm;
    if (fromNorm == 0 || toNorm == 0)
    {
        return;
    }
    x *= 1 / fromNorm;
    y *= 1 / toNorm;
    wave = x - y;
    span();
    const Index free = count - fixed;
    Eigen::Vector2cd p = Eigen::Vector2cd::Zero();
    Eigen::Vector2cd q = Eigen::Vector2cd::Zero();
    for (Index i = 0; i < free; ++i)
    {
        p[i] = Overlap(basis[fixed + i], x.data(), n);
        q[i] = Overlap(basis[fixed + i], y.data(), n);
    }
    if (std::min(p.squaredNorm(), q.squaredNorm()) < 1e-60)
    {
        return;
    }
    const Eigen::Matrix2cd change = SymmetricTurn(p, q) - Eigen::Matrix2cd::Identity();
    for (Index j = 0; j < free; ++j)
    {
        for (Index i = 0; i < free; ++i)
        {
            Add(factors[7 + 2 * j], change(i, j), basis[fixed + i], n);
        }
        View(factors[8 + 2 * j], n) = View(basis[fixed + j], n).conjugate();
    }
}

} // namespace

void
RequireFinite(double power)
{
    if (!std::isfinite(power))
    {
        throw Error("cannot map a wave that is not finite");
    }
}

void
MapWave(Columns factors, const Complex* from, const Complex* to, bool symmetric)
{
    const UnitWave x{from, InverseNorm(from, factors.rows)};
    const UnitWave y{to, InverseNorm(to, factors.rows)};
    if (x.scale > 0 && y.scale > 0)
    {
        (symmetric ? ReflectSymmetrically : Reflect)(factors, x, y);
        return;
    }
    for (Index column = 0; column < (symmetric ? 7 : 3); ++column)
    {
        std::fill_n(factors[column], factors.rows, column == 0 ? 1.0 : 0.0);
    }
}

void
MapSecondWave(Columns factors,
              const Complex* first,
              const Complex* from,
              const Complex* to,
              bool symmetric,
              Columns scratch)
{
    Scale(scratch[0], InverseNorm(first, factors.rows), first, factors.rows);
    (symmetric ? TurnSymmetrically : Turn)(factors, from, to, scratch);
}

bool
ExtendBasis(Columns basis, Index count, const Conjugation& conjugation)
{
    const Index n = basis.rows;
    Complex* x = basis[count];
    // Where most of x cancels, rounding is a large share of the rest, and another pass removes it.
    for (int pass = 0; pass < 3; ++pass)
    {
        if (pass > 0 && conjugation)
        {
            conjugation(x, basis[count + 1]);
            View(x, n) = (View(x, n) + View(basis[count + 1], n)) * 0.5;
        }
        for (Index i = 0; i < count; ++i)
        {
            Deflate(x, basis[i], n);
        }
        const double left = Normalise(x, n);
        if (left < 1e-12 || left > 0.1)
        {
            return left > 0.1;
        }
    }
    return false;
}

} // namespace ns3::bdris::detail
