// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-kernels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__AVX2__)
#if __GNUC__ >= 12
// It would join the parts of a complex argument through the stack, which stalls every call.
#pragma GCC optimize("no-tree-slp-vectorize")
#define BD_RIS_KERNEL __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define BD_RIS_KERNEL __attribute__((target_clones("avx2", "default")))
#endif
#else
#define BD_RIS_KERNEL
#endif

// Macros, because a function that takes or returns a Pack has two calling conventions.
#define BD_RIS_LOAD(p) (*reinterpret_cast<const LoosePack*>(p))
#define BD_RIS_STORE(p) (*reinterpret_cast<LoosePack*>(p))
#define BD_RIS_SWAP(v) (Pack{(v)[1], (v)[0], (v)[3], (v)[2]})
#define BD_RIS_TIMES(z, v) ((v) * (z).real() + BD_RIS_SWAP(v) * (Pack{-1, 1, -1, 1} * (z).imag()))

namespace ns3::bdris::detail
{

namespace
{

using Complex = std::complex<double>;
/// Four doubles, or two complex numbers.
using Pack = double __attribute__((vector_size(32)));
// NOLINTNEXTLINE(modernize-use-using): clang lowers an alignment only in a typedef
typedef double LoosePack __attribute__((vector_size(32), aligned(8), may_alias));

/// The Taylor coefficients of cos (first = 0) or of sin(x)/x (first = 1), in powers of x².
constexpr std::array<double, 9>
Series(int first)
{
    std::array<double, 9> terms{1.0};
    for (int i = 1; i < 9; ++i)
    {
        terms[i] = -terms[i - 1] / ((2 * i + first - 1) * (2 * i + first));
    }
    return terms;
}

/// \return the value of another type that has the bits of \p from
template <typename To, typename From>
[[gnu::always_inline]] inline To
BitCast(From from)
{
    To to;
    std::memcpy(&to, &from, sizeof to);
    return to;
}

/// AddProduct() for the 2·PACKS rows from \p first.
template <int PACKS>
[[gnu::always_inline]] inline void
AddProductRows(Complex* y,
               const Panel<const Complex>& matrix,
               const Complex* x,
               std::ptrdiff_t first)
{
    // Sums for the real and the imaginary parts of x are kept apart, so the loop has no shuffles.
    std::array<Pack, PACKS> byReal{};
    std::array<Pack, PACKS> byImag{};
    const Complex* column = matrix.data + first;
    for (std::ptrdiff_t j = 0; j < matrix.columns; ++j, column += matrix.stride)
    {
#pragma GCC unroll 4
        for (std::ptrdiff_t k = 0; k < PACKS; ++k)
        {
            const Pack entries = BD_RIS_LOAD(column + 2 * k);
            byReal[k] += entries * x[j].real();
            byImag[k] += entries * x[j].imag();
        }
    }
#pragma GCC unroll 4
    for (std::ptrdiff_t k = 0; k < PACKS; ++k)
    {
        BD_RIS_STORE(y + first + 2 * k) += byReal[k] + BD_RIS_SWAP(byImag[k]) * Pack{-1, 1, -1, 1};
    }
}

/// AddOuter() for the 2·PACKS rows from \p first.
template <int PACKS>
[[gnu::always_inline]] inline void
AddOuterRows(Panel<Complex> matrix, const Complex* x, const Complex* y, std::ptrdiff_t first)
{
    std::array<Pack, PACKS> plain{};
    std::array<Pack, PACKS> turned{};
#pragma GCC unroll 4
    for (std::ptrdiff_t k = 0; k < PACKS; ++k)
    {
        plain[k] = BD_RIS_LOAD(x + first + 2 * k);
        turned[k] = BD_RIS_SWAP(plain[k]) * Pack{-1, 1, -1, 1};
    }
    Complex* column = matrix.data + first;
    for (std::ptrdiff_t j = 0; j < matrix.columns; ++j, column += matrix.stride)
    {
        const double real = y[j].real();
        const double imag = y[j].imag();
#pragma GCC unroll 4
        for (std::ptrdiff_t k = 0; k < PACKS; ++k)
        {
            BD_RIS_STORE(column + 2 * k) =
                BD_RIS_LOAD(column + 2 * k) + plain[k] * real + turned[k] * imag;
        }
    }
}

} // namespace

BD_RIS_KERNEL Complex
Dot(const Complex* x, const Complex* y, std::ptrdiff_t n)
{
    Pack straight0{};
    Pack crossed0{};
    Pack straight1{};
    Pack crossed1{};
    std::ptrdiff_t i = 0;
    for (; i + 4 <= n; i += 4)
    {
        const Pack x0 = BD_RIS_LOAD(x + i);
        const Pack y0 = BD_RIS_LOAD(y + i);
        const Pack x1 = BD_RIS_LOAD(x + i + 2);
        const Pack y1 = BD_RIS_LOAD(y + i + 2);
        straight0 += x0 * y0;
        crossed0 += x0 * BD_RIS_SWAP(y0);
        straight1 += x1 * y1;
        crossed1 += x1 * BD_RIS_SWAP(y1);
    }
    const Pack straight = straight0 + straight1;
    const Pack crossed = crossed0 + crossed1;
    Complex sum((straight[0] + straight[2]) + (straight[1] + straight[3]),
                (crossed[0] + crossed[2]) - (crossed[1] + crossed[3]));
    for (; i < n; ++i)
    {
        sum += Times(std::conj(x[i]), y[i]);
    }
    return sum;
}

BD_RIS_KERNEL double
SquaredNorm(const Complex* x, std::ptrdiff_t n)
{
    std::array<Pack, 4> sums{};
    std::ptrdiff_t i = 0;
    for (; i + 8 <= n; i += 8)
    {
#pragma GCC unroll 4
        for (std::ptrdiff_t k = 0; k < 4; ++k)
        {
            const Pack v = BD_RIS_LOAD(x + i + 2 * k);
            sums[k] += v * v;
        }
    }
    const Pack all = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    double sum = (all[0] + all[2]) + (all[1] + all[3]);
    for (; i < n; ++i)
    {
        sum += std::norm(x[i]);
    }
    return sum;
}

BD_RIS_KERNEL double
ResidualDot(const Complex* x,
            Complex a,
            const Complex* y,
            Complex b,
            const Complex* h,
            std::ptrdiff_t n)
{
    Pack all{};
    std::ptrdiff_t i = 0;
    for (; i + 2 <= n; i += 2)
    {
        const Pack v = BD_RIS_LOAD(h + i);
        all +=
            (BD_RIS_LOAD(x + i) - BD_RIS_TIMES(a, v)) * (BD_RIS_LOAD(y + i) - BD_RIS_TIMES(b, v));
    }
    const double sum = (all[0] + all[2]) + (all[1] + all[3]);
    return i < n ? sum + Times(std::conj(x[i] - Times(a, h[i])), y[i] - Times(b, h[i])).real()
                 : sum;
}

BD_RIS_KERNEL void
AddProduct(Complex* y, const Panel<const Complex>& matrix, const Complex* x)
{
    std::ptrdiff_t i = 0;
    for (; i + 8 <= matrix.rows; i += 8)
    {
        AddProductRows<4>(y, matrix, x, i);
    }
    for (; i + 2 <= matrix.rows; i += 2)
    {
        AddProductRows<1>(y, matrix, x, i);
    }
    for (std::ptrdiff_t j = 0; i < matrix.rows && j < matrix.columns; ++j)
    {
        y[i] += Times(matrix.data[i + j * matrix.stride], x[j]);
    }
}

BD_RIS_KERNEL void
AddOuter(const Panel<Complex>& matrix, const Complex* x, const Complex* y)
{
    std::ptrdiff_t i = 0;
    for (; i + 8 <= matrix.rows; i += 8)
    {
        AddOuterRows<4>(matrix, x, y, i);
    }
    for (; i + 2 <= matrix.rows; i += 2)
    {
        AddOuterRows<1>(matrix, x, y, i);
    }
    for (std::ptrdiff_t j = 0; i < matrix.rows && j < matrix.columns; ++j)
    {
        matrix.data[i + j * matrix.stride] += Times(x[i], y[j]);
    }
}

BD_RIS_KERNEL void
FourRowsThrice(Complex* y,
               const Complex* matrix,
               std::ptrdiff_t stride,
               const std::array<const Complex*, 3>& x,
               std::ptrdiff_t n)
{
    std::array<Pack, 6> byReal{};
    std::array<Pack, 6> byImag{};
    for (std::ptrdiff_t i = 0; i < n; ++i, matrix += stride)
    {
        const Pack upper = BD_RIS_LOAD(matrix);
        const Pack lower = BD_RIS_LOAD(matrix + 2);
#pragma GCC unroll 3
        for (std::ptrdiff_t k = 0; k < 3; ++k)
        {
            const Complex factor = x[k][i];
            byReal[2 * k] += upper * factor.real();
            byReal[2 * k + 1] += lower * factor.real();
            byImag[2 * k] += upper * factor.imag();
            byImag[2 * k + 1] += lower * factor.imag();
        }
    }
#pragma GCC unroll 6
    for (std::ptrdiff_t k = 0; k < 6; ++k)
    {
        BD_RIS_STORE(y + k / 2 * stride + k % 2 * 2) =
            byReal[k] + BD_RIS_SWAP(byImag[k]) * Pack{-1, 1, -1, 1};
    }
}

BD_RIS_KERNEL void
AddScaled(Complex* y, Complex scale, const Complex* x, std::ptrdiff_t n)
{
    std::ptrdiff_t i = 0;
    for (; i + 2 <= n; i += 2)
    {
        const Pack v = BD_RIS_LOAD(x + i);
        BD_RIS_STORE(y + i) += BD_RIS_TIMES(scale, v);
    }
    if (i < n)
    {
        y[i] += Times(scale, x[i]);
    }
}

BD_RIS_KERNEL void
Scaled(Complex* out, Complex scale, const Complex* x, std::ptrdiff_t n)
{
    std::ptrdiff_t i = 0;
    for (; i + 2 <= n; i += 2)
    {
        const Pack v = BD_RIS_LOAD(x + i);
        BD_RIS_STORE(out + i) = BD_RIS_TIMES(scale, v);
    }
    if (i < n)
    {
        out[i] = Times(scale, x[i]);
    }
}

BD_RIS_KERNEL void
Mix(Complex* out, Complex a, const Complex* x, Complex b, const Complex* y, std::ptrdiff_t n)
{
    std::ptrdiff_t i = 0;
    for (; i + 2 <= n; i += 2)
    {
        const Pack u = BD_RIS_LOAD(x + i);
        const Pack v = BD_RIS_LOAD(y + i);
        BD_RIS_STORE(out + i) = BD_RIS_TIMES(a, u) + BD_RIS_TIMES(b, v);
    }
    if (i < n)
    {
        out[i] = Times(a, x[i]) + Times(b, y[i]);
    }
}

BD_RIS_KERNEL void
Multiply(Complex* out, const Complex* x, const Complex* y, std::ptrdiff_t n)
{
    std::ptrdiff_t i = 0;
    for (; i + 2 <= n; i += 2)
    {
        const Pack a = BD_RIS_LOAD(x + i);
        const Pack b = BD_RIS_LOAD(y + i);
        BD_RIS_STORE(out + i) = a * Pack{b[0], b[0], b[2], b[2]} +
                                BD_RIS_SWAP(a) * Pack{b[1], b[1], b[3], b[3]} * Pack{-1, 1, -1, 1};
    }
    if (i < n)
    {
        out[i] = x[i] * y[i];
    }
}

BD_RIS_KERNEL void
TurnedRamp(Complex* out, const Complex* x, double first, double step, std::ptrdiff_t n)
{
    const Pack turn{-1, 1, -1, 1};
    Pack index{0, 0, 1, 1};
    std::ptrdiff_t i = 0;
    for (; i + 2 <= n; i += 2, index += 2)
    {
        const Pack v = BD_RIS_LOAD(x + i);
        BD_RIS_STORE(out + i) = BD_RIS_SWAP(v) * (turn * first + turn * step * index);
    }
    if (i < n)
    {
        out[i] = Complex(0, first + step * index[0]) * x[i];
    }
}

BD_RIS_KERNEL void
Geometric(Complex* out, Complex first, Complex step, std::ptrdiff_t n)
{
    // Each pass doubles the part that is known, so no product waits for the one before it.
    if (n == 1)
    {
        out[0] = first;
        return;
    }
    const Complex second = Times(first, step);
    BD_RIS_STORE(out) = Pack{first.real(), first.imag(), second.real(), second.imag()};
    for (std::ptrdiff_t known = 2; known < n; known *= 2)
    {
        step = Times(step, step);
        const std::ptrdiff_t count = std::min(known, n - known);
        std::ptrdiff_t i = 0;
        for (; i + 2 <= count; i += 2)
        {
            const Pack v = BD_RIS_LOAD(out + i);
            BD_RIS_STORE(out + known + i) = BD_RIS_TIMES(step, v);
        }
        if (i < count)
        {
            out[known + i] = Times(out[i], step);
        }
    }
}

BD_RIS_KERNEL void
PointSource(double* amplitude, double* turns, const LitRow& row, int n)
{
    const auto [first, step, cosine, curvature, base, wavelength] = row;
    const double perMetre = -1 / wavelength;
    for (int i = 0; i < n; ++i)
    {
        const double offset = first + step * i;
        const double excess = base + offset * (curvature * offset - 2 * cosine);
        const double ratio = std::sqrt(std::abs(1 + curvature * excess) + 1e-24);
        // One division serves the amplitude and the extra path, excess/(1 + ratio).
        const double inverse = 1 / (ratio * (1 + ratio));
        amplitude[i] = inverse * (1 + ratio);
        turns[i] = perMetre * excess * inverse * ratio;
    }
}

BD_RIS_KERNEL void
Phasors(Complex* out, const double* amplitude, const double* turns, std::ptrdiff_t n)
{
    constexpr double ROUNDER = 0x1.8p52; // adding it pushes the fraction out of the mantissa
    constexpr double HALF_PI = 1.57079632679489661923;
    constexpr auto COSINE = Series(0);
    constexpr auto SINE = Series(1);
    for (std::ptrdiff_t i = 0; i < n; i += 4)
    {
        const std::ptrdiff_t count = std::min<std::ptrdiff_t>(4, n - i);
        Pack t{};
        Pack scale{};
        if (count == 4)
        {
            t = BD_RIS_LOAD(turns + i);
            scale = BD_RIS_LOAD(amplitude + i);
        }
        else
        {
            std::memcpy(&t, turns + i, count * sizeof(double));
            std::memcpy(&scale, amplitude + i, count * sizeof(double));
        }
        // A quarter of the angle lies within ±π/4, where the series are short; then square twice.
        const Pack x = (t - ((t + ROUNDER) - ROUNDER)) * HALF_PI;
        const Pack x2 = x * x;
        Pack c = x2 * COSINE[8] + COSINE[7];
        Pack s = x2 * SINE[8] + SINE[7];
#pragma GCC unroll 7
        for (int k = 6; k >= 0; --k)
        {
            c = c * x2 + COSINE[k];
            s = s * x2 + SINE[k];
        }
        s *= x;
        const Pack c2 = c * c - s * s;
        const Pack s2 = 2.0 * c * s;
        const Pack real = (c2 * c2 - s2 * s2) * scale;
        const Pack imag = 2.0 * c2 * s2 * scale;
        if (count == 4)
        {
            BD_RIS_STORE(out + i) = Pack{real[0], imag[0], real[1], imag[1]};
            BD_RIS_STORE(out + i + 2) = Pack{real[2], imag[2], real[3], imag[3]};
        }
        else
        {
            for (std::ptrdiff_t k = 0; k < count; ++k)
            {
                out[i + k] = {real[k], imag[k]};
            }
        }
    }
}

BD_RIS_KERNEL void
RayleighQuantiles(double* out, const double* x, std::ptrdiff_t n)
{
    // With x = 2ᵉ·m and m between √½ and √2, ln x = e·ln 2 + 2·atanh((m − 1)/(m + 1)). Unlike
    // std::log, this has no table and no branch, so the compiler takes several entries at a time.
    constexpr uint64_t ROOT_HALF = 0x3fe6a09e667f3bcd;
    constexpr uint64_t ONE = 0x3ff0000000000000;
    constexpr uint64_t INTEGER = 0x4330000000000000; // 2⁵², whose last bit counts 1
    constexpr double LN_2 = 0.693147180559945309417;
    for (std::ptrdiff_t i = 0; i < n; ++i)
    {
        const auto bits = BitCast<uint64_t>(x[i]);
        const uint64_t biased = (bits + ONE - ROOT_HALF) >> 52;
        const double exponent = BitCast<double>(INTEGER + biased) - (0x1p52 + 1023);
        const auto m = BitCast<double>(bits + ONE - (biased << 52));
        const double s = (m - 1) / (m + 1);
        double series = 0;
#pragma GCC unroll 10
        for (int k = 19; k > 0; k -= 2)
        {
            series = series * (s * s) + 2.0 / k;
        }
        out[i] = std::sqrt(-(exponent * LN_2 + s * series));
    }
}

} // namespace ns3::bdris::detail
