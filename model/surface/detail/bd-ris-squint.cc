// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-squint.h"

#include "../../math/detail/bd-ris-linear-algebra.h"

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

/// A surface that a wave crosses in fewer cells than this loses under 0.3 dB at any angles.
constexpr double HARMLESS_CELLS = 0.2;

/// A new configuration must bring this much more power, which is 0.2 dB.
constexpr double WORTHWHILE = 1.05;

/// A dimension is left out if no wave has this share of the strongest one's power in it.
constexpr double NEGLIGIBLE = 1e-3;

/// \return few orthonormal columns that span \p waves, by Gram and Schmidt with pivoting
CMatrix
Span(CMatrix waves)
{
    const Index n = waves.rows();
    RVector powers = waves.colwise().squaredNorm();
    const double least = NEGLIGIBLE * powers.maxCoeff();
    CMatrix basis(n, waves.cols());
    Index count = 0;
    for (Index pivot = 0; count < waves.cols() && powers.maxCoeff(&pivot) > least; ++count)
    {
        basis.col(count) = waves.col(pivot);
        Normalise(&basis(0, count), n);
        for (Index c = 0; c < waves.cols(); ++c)
        {
            Deflate(&waves(0, c), &basis(0, count), n);
            powers[c] = Power(&waves(0, c), n);
        }
    }
    return basis.leftCols(count);
}

/// \return the unitary matrix, symmetric if \p reciprocal, that takes the columns of \p from
/// nearest to those of \p to. The columns of each have a power of 1 together.
ScatteringMatrix
MapAll(const CMatrix& from, const CMatrix& to, bool reciprocal)
{
    CMatrix waves(from.rows(), (reciprocal ? 4 : 2) * from.cols());
    if (reciprocal) // A symmetric block stays symmetric in a real basis.
    {
        waves << from.real().cast<Complex>(), from.imag().cast<Complex>(),
            to.real().cast<Complex>(), to.imag().cast<Complex>();
    }
    else
    {
        waves << from, to;
    }
    const CMatrix basis = Span(std::move(waves));
    CMatrix cross = Product(AdjointProduct(basis, to), AdjointProduct(from, basis));
    if (reciprocal)
    {
        cross += cross.transpose().eval();
    }
    cross.diagonal().array() += 1e-5; // It decides the dimensions that do not matter.
    const Svd svd = Decompose(cross);
    CMatrix turn = Product(svd.left, svd.right.adjoint());
    if (reciprocal)
    {
        turn = 0.5 * (turn + turn.transpose()).eval();
    }
    return ScatteringMatrix::Identity(from.rows()).Turned(basis, turn);
}

/// \return the share of the power of \p from that \p phi sends along \p to, column by column
double
Efficiency(const ScatteringMatrix& phi, const CMatrix& from, const CMatrix& to)
{
    const CMatrix leaving = phi.Apply(from);
    double share = 0;
    for (Index j = 0; j < from.cols(); ++j)
    {
        share +=
            std::norm(Dot(&to(0, j), &leaving(0, j), from.rows())) / Power(&to(0, j), to.rows());
    }
    return share;
}

} // namespace

bool
MaySquint(const OfdmBand& band, const ArrayGeometry& array)
{
    return band.tones > 1 && GetCrossingTime(array) * band.GetWidth() > HARMLESS_CELLS;
}

std::shared_ptr<const ChannelMatrix>
GetSpectrum(const BandChannel& channel)
{
    CMatrix rows(channel.beams.size(), channel.beams[0].rows());
    for (Index j = 0; j < rows.rows(); ++j)
    {
        rows.row(j) = channel.beams[j].col(0).adjoint();
    }
    return std::make_shared<ChannelMatrix>(rows);
}

void
CorrectSquint(const Recipe& recipe,
              const ArrayGeometry& array,
              bool reciprocal,
              std::vector<ScatteringMatrix>& configurations)
{
    if (!recipe.spectrum)
    {
        return;
    }
    CMatrix to = recipe.spectrum->GetEntries().adjoint();
    Normalise(to.data(), to.size());
    const OfdmBand band{SPEED_OF_LIGHT / array.wavelength};
    const Direction& aim = recipe.directions.front();
    const CVector back = array.Steer(aim).cwiseInverse();
    CMatrix squints(to.rows(), to.cols());
    for (Index j = 0; j < to.cols(); ++j)
    {
        squints.col(j) = to.col(j).norm() *
                         band.Retune(array, recipe.frequencies[j]).Steer(aim).cwiseProduct(back);
    }
    for (ScatteringMatrix& phi : configurations)
    {
        const CVector heard = phi.ApplyAdjoint(recipe.channel->GetRightVectors().col(0));
        CMatrix from = squints.array().colwise() * heard.array();
        Normalise(from.data(), from.size());
        const double needed = WORTHWHILE * Efficiency(phi, from, to);
        if (needed >= 1)
        {
            continue;
        }
        if (ScatteringMatrix wide = MapAll(from, to, reciprocal);
            Efficiency(wide, from, to) > needed)
        {
            phi = std::move(wide);
        }
    }
}

} // namespace ns3::bdris::detail
