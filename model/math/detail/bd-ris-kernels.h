// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_KERNELS_H
#define BD_RIS_KERNELS_H

#include <array>
#include <complex>
#include <cstddef>

// The inner loops. On x86-64 each is built with and without AVX2 and FMA, and chosen when the
// library loads. The two round differently in the last bit.

namespace ns3::bdris::detail
{

/// \return x·y, without the care for infinities that makes the operator slow
[[gnu::always_inline]] inline std::complex<double>
Times(std::complex<double> x, std::complex<double> y)
{
    return {x.real() * y.real() - x.imag() * y.imag(), x.real() * y.imag() + x.imag() * y.real()};
}

/// \return xᴴy over n entries
std::complex<double> Dot(const std::complex<double>* x,
                         const std::complex<double>* y,
                         std::ptrdiff_t n);

/// \return ‖x‖² over n entries
double SquaredNorm(const std::complex<double>* x, std::ptrdiff_t n);

/// \return Re((x − a·h)ᴴ(y − b·h)) over n entries, with the differences formed first
double ResidualDot(const std::complex<double>* x,
                   std::complex<double> a,
                   const std::complex<double>* y,
                   std::complex<double> b,
                   const std::complex<double>* h,
                   std::ptrdiff_t n);

/// A matrix, or a part of one, that is stored by columns.
template <typename Entry>
struct Panel
{
    Entry* data;            ///< Its first entry.
    std::ptrdiff_t rows;    ///< The entries in a column.
    std::ptrdiff_t columns; ///< The entries in a row.
    std::ptrdiff_t stride;  ///< From one column to the next.
};

/// y += A·x. It is fastest where the rows are a multiple of eight.
void AddProduct(std::complex<double>* y,
                const Panel<const std::complex<double>>& matrix,
                const std::complex<double>* x);

/// A += x·yᵀ.
void AddOuter(const Panel<std::complex<double>>& matrix,
              const std::complex<double>* x,
              const std::complex<double>* y);

/// y = A·x for three vectors at once, and the 4×n matrix A whose columns are \p stride apart. That
/// reads the matrix a third as often. The products are \p stride apart in \p y.
void FourRowsThrice(std::complex<double>* y,
                    const std::complex<double>* matrix,
                    std::ptrdiff_t stride,
                    const std::array<const std::complex<double>*, 3>& x,
                    std::ptrdiff_t n);

/// y += scale·x over n entries.
void AddScaled(std::complex<double>* y,
               std::complex<double> scale,
               const std::complex<double>* x,
               std::ptrdiff_t n);

/// out = scale·x over n entries; out may be x.
void Scaled(std::complex<double>* out,
            std::complex<double> scale,
            const std::complex<double>* x,
            std::ptrdiff_t n);

/// out = a·x + b·y over n entries; out may be x or y.
void Mix(std::complex<double>* out,
         std::complex<double> a,
         const std::complex<double>* x,
         std::complex<double> b,
         const std::complex<double>* y,
         std::ptrdiff_t n);

/// out = x∘y over n entries; out may be x or y.
void Multiply(std::complex<double>* out,
              const std::complex<double>* x,
              const std::complex<double>* y,
              std::ptrdiff_t n);

/// out[i] = j·(first + i·step)·x[i] over n entries.
void TurnedRamp(std::complex<double>* out,
                const std::complex<double>* x,
                double first,
                double step,
                std::ptrdiff_t n);

/// out[i] = first·stepⁱ, by recurrence.
void Geometric(std::complex<double>* out,
               std::complex<double> first,
               std::complex<double> step,
               std::ptrdiff_t n);

/// A row of elements at the offsets s = first + i·step, lit by a point source.
struct LitRow
{
    double first;      ///< In m.
    double step;       ///< In m.
    double cosine;     ///< Of the source, along the row.
    double curvature;  ///< κ, the inverse of its range from the array's centre.
    double excess;     ///< (ratio² − 1)/κ at s = 0, where ratio is a range over the centre's.
    double wavelength; ///< In m.
};

/// Writes the amplitude 1/ratio and the phase in turns, relative to the centre's, of n elements.
void PointSource(double* amplitude, double* turns, const LitRow& row, int n);

/// out[i] = amplitude[i]·exp(2πj·turns[i]), to 1e-15 for |turns| < 2⁵⁰.
void Phasors(std::complex<double>* out,
             const double* amplitude,
             const double* turns,
             std::ptrdiff_t n);

/// out[i] = √(−ln x[i]) for 0 < x[i] < 1, to the last bit or two; out may be x.
void RayleighQuantiles(double* out, const double* x, std::ptrdiff_t n);

} // namespace ns3::bdris::detail

#endif // BD_RIS_KERNELS_H
