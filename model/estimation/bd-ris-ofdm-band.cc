// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-ofdm-band.h"

#include "../math/detail/bd-ris-linear-algebra.h"

#include <algorithm>
#include <gsl/gsl_eigen.h>
#include <numeric>
#include <tuple>

namespace ns3::bdris
{

namespace
{

using Eigen::Index;

/// \return b(\p degree) in x·p(n) = b(n + 1)·p(n + 1) + b(n)·p(n − 1), the recurrence of the
/// polynomials that are orthonormal over so many \p points, a unit apart and centred on 0
double
Recurrence(Index degree, Index points)
{
    const auto n = static_cast<double>(degree * degree);
    return std::sqrt(n * (static_cast<double>(points * points) - n) / (4 * (4 * n - 1)));
}

} // namespace

CVector
OfdmBand::Turn(double delay) const
{
    CVector turn(tones);
    const double step = -2 * PI * delay / GetPeriod();
    detail::Geometric(turn.data(),
                      std::polar(1.0, -step * (tones - 1) / 2),
                      std::polar(1.0, step),
                      tones);
    return turn;
}

ArrayGeometry
OfdmBand::Retune(const ArrayGeometry& array, double frequency) const
{
    const double ratio = 1 + frequency / carrier;
    return {array.columns, array.rows, array.spacing * ratio, array.wavelength / ratio};
}

Delay
OfdmBand::GetLimit(double snr) const
{
    const double meanSquare = (std::pow(tones, 2) - 1) / 12 * std::pow(2 * PI / GetPeriod(), 2);
    Delay delay;
    delay.variance = snr * meanSquare > 0 ? 1 / (2 * snr * meanSquare) : delay.variance;
    delay.clockVariance = clockVariance;
    return delay;
}

uint32_t
OfdmBand::CountNodes(double spread) const
{
    // A polynomial through n nodes misses a wave by 2·(x/2)ⁿ/n!, for a phase of x at the band's
    // edge.
    const double half = PI * GetWidth() * spread / 2;
    uint32_t count = 0;
    for (double logError = std::log(2.0);
         count < tones && (count < 3 || logError > std::log(3e-3));)
    {
        logError += std::log(half / ++count);
    }
    return count;
}

std::vector<std::vector<std::size_t>>
OfdmBand::Cluster(const std::vector<double>& delays, std::optional<std::size_t> alone) const
{
    std::vector<std::size_t> order(delays.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
        return std::make_tuple(a != alone, delays[a], a) <
               std::make_tuple(b != alone, delays[b], b);
    });
    std::vector<std::vector<std::size_t>> clusters;
    for (const std::size_t path : order)
    {
        if (clusters.empty() || clusters.back().front() == alone ||
            (delays[path] - delays[clusters.back().front()]) * GetWidth() > 0.01)
        {
            clusters.emplace_back();
        }
        clusters.back().push_back(path);
    }
    return clusters;
}

double
GetCrossingTime(const ArrayGeometry& array)
{
    return (std::max(array.columns, array.rows) - 1) * array.spacing * array.wavelength /
           SPEED_OF_LIGHT;
}

ToneBasis::ToneBasis(const OfdmBand& band, uint32_t count)
{
    const Index points = band.tones;
    RVector places(points);
    for (Index t = 0; t < points; ++t)
    {
        places[t] = static_cast<double>(2 * t + 1 - points) / 2;
    }
    const double even = 1 / std::sqrt(static_cast<double>(points));
    // The recurrence loses its accuracy as the degree nears the number of points.
    if (count > 2 * band.tones / 3)
    {
        frequencies = places / band.GetPeriod();
        amplitudes = RVector::Constant(points, even);
        tones = CMatrix::Identity(points, points);
        return;
    }

    // Golub and Welsch: the nodes are the eigenvalues of the recurrence's matrix.
    const Index n = count;
    RMatrix jacobi = RMatrix::Zero(n, n);
    for (Index degree = 1; degree < n; ++degree)
    {
        jacobi(degree, degree - 1) = jacobi(degree - 1, degree) = Recurrence(degree, points);
    }
    RMatrix vectors(n, n); // GSL stores by rows, so each row here is an eigenvector.
    frequencies.resize(n);
    gsl_matrix_view matrixView = gsl_matrix_view_array(jacobi.data(), count, count);
    gsl_matrix_view vectorsView = gsl_matrix_view_array(vectors.data(), count, count);
    gsl_vector_view valuesView = gsl_vector_view_array(frequencies.data(), count);
    gsl_eigen_symmv_workspace* workspace = gsl_eigen_symmv_alloc(count);
    gsl_eigen_symmv(&matrixView.matrix, &valuesView.vector, &vectorsView.matrix, workspace);
    gsl_eigen_symmv_free(workspace);
    gsl_eigen_symmv_sort(&valuesView.vector, &vectorsView.matrix, GSL_EIGEN_SORT_VAL_ASC);
    frequencies /= band.GetPeriod();
    amplitudes = vectors.col(0).cwiseAbs();

    tones = CMatrix::Zero(points, n);
    for (Index t = 0; t < points; ++t)
    {
        double earlier = 0;
        double value = even;
        for (Index degree = 0; degree < n; ++degree)
        {
            for (Index node = 0; node < n; ++node)
            {
                tones(t, node) += value * vectors(node, degree) * (vectors(node, 0) < 0 ? -1 : 1);
            }
            const double back = degree > 0 ? Recurrence(degree, points) * earlier : 0;
            earlier = value;
            value = (places[t] * value - back) / Recurrence(degree + 1, points);
        }
    }
}

RMatrix
FisherInformation(const CMatrix& waves, CMatrix slopes)
{
    const Index n = waves.rows();
    CMatrix basis = waves;
    for (Index i = 0; i < basis.cols(); ++i)
    {
        for (Index earlier = 0; earlier < i; ++earlier)
        {
            detail::Deflate(&basis(0, i), &basis(0, earlier), n);
        }
        detail::Normalise(&basis(0, i), n);
        for (Index column = 0; column < slopes.cols(); ++column)
        {
            detail::Deflate(&slopes(0, column), &basis(0, i), n);
        }
    }
    RMatrix fisher(slopes.cols(), slopes.cols());
    for (Index i = 0; i < fisher.rows(); ++i)
    {
        for (Index j = 0; j <= i; ++j)
        {
            fisher(i, j) = fisher(j, i) = 2 * detail::Dot(&slopes(0, i), &slopes(0, j), n).real();
        }
    }
    return fisher;
}

PathInformation::PathInformation(const RMatrix& fisher, Unknowns unknowns)
{
    const int count = unknowns.Count();
    const bool measured = fisher(count, count) > 0;
    delay.variance = measured ? 1 / fisher(count, count) : delay.variance;
    for (int i = 0; i < count; ++i)
    {
        const double coupling = measured ? -fisher(i, count) * delay.variance : 0;
        delay.coupling[unknowns[i]] = coupling;
        for (int j = 0; j < count; ++j)
        {
            direction(i, j) = fisher(i, j) + coupling * fisher(count, j);
        }
    }
}

PathInformation::PathInformation(const CMatrix& observed, const ToneBasis& nodes, Unknowns unknowns)
{
    const int count = unknowns.Count();
    CMatrix slopes(observed.rows(), count + 1);
    std::copy_n(&observed(0, 1), observed.rows() * count, slopes.data());
    for (Index row = 0; row < observed.rows(); ++row)
    {
        const double frequency = nodes.frequencies[row % nodes.frequencies.size()];
        slopes(row, count) = detail::Times({0, -2 * PI * frequency}, observed(row, 0));
    }
    *this = {FisherInformation(observed.col(0), std::move(slopes)), unknowns};
}

} // namespace ns3::bdris
