// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-scattering-matrix.h"

#include "detail/bd-ris-kernels.h"
#include "detail/bd-ris-linear-algebra.h"
#include "detail/bd-ris-reflections.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"

namespace ns3::bdris
{

namespace
{

using detail::Add;
using detail::Overlap;
using detail::PhaseOf;
using Eigen::Index;

constexpr double TOLERANCE = 1e-8;

/// The low-rank terms that map one wave, and those that map a second.
constexpr Index
FirstTerms(bool reciprocal)
{
    return reciprocal ? 3 : 1;
}

constexpr Index
SecondTerms(bool reciprocal)
{
    return reciprocal ? 2 : 1;
}

void
RequireSameSize(const CVector& from, const CVector& to)
{
    if (to.size() != from.size())
    {
        throw Error("cannot map a wave on ", from.size(), " elements to one on ", to.size());
    }
}

void
RequireIdeal(const ScatteringMatrix& phi)
{
    if (phi.GetScatterer() != nullptr)
    {
        throw Error("the response of a circuit cannot be steered or turned; tune it anew");
    }
}

/// \return whether \p columns are orthonormal within each group of \p size rows
bool
IsOrthonormal(const CMatrix& columns, Index size)
{
    for (Index start = 0; start < columns.rows(); start += size)
    {
        for (Index j = 0; j < columns.cols(); ++j)
        {
            for (Index i = 0; i <= j; ++i)
            {
                const Complex overlap = Overlap(&columns(start, i), &columns(start, j), size);
                if (!(std::norm(overlap - (i == j ? 1.0 : 0.0)) <= TOLERANCE * TOLERANCE))
                {
                    return false;
                }
            }
        }
    }
    return true;
}

} // namespace

Index
Architecture::GroupSizeFor(Index elements) const
{
    if (elements < 1 || (groupSize != 0 && elements % groupSize != 0))
    {
        throw Error("groupSize ", groupSize, " does not divide the ", elements, " elements");
    }
    return groupSize == 0 ? elements : groupSize;
}

ScatteringMatrix::ScatteringMatrix(Index size, Index groupSize)
    : m_size(size),
      m_groupSize(groupSize)
{
    if (size < 1 || size > MAX_ELEMENTS)
    {
        throw Error("a scattering matrix needs 1 to ", MAX_ELEMENTS, " elements, not ", size);
    }
}

ScatteringMatrix
ScatteringMatrix::Identity(Index elements)
{
    ScatteringMatrix phi(elements, 1);
    phi.m_factors = CMatrix::Ones(elements, 1);
    return phi;
}

ScatteringMatrix
ScatteringMatrix::Diagonal(const CVector& entries)
{
    ScatteringMatrix phi(entries.size(), 1);
    if (!((entries.cwiseAbs2().array() - 1).abs() <= TOLERANCE).all())
    {
        throw Error("a diagonal scattering matrix is not unitary: every entry needs modulus 1");
    }
    phi.m_factors = entries;
    return phi;
}

ScatteringMatrix
ScatteringMatrix::FromBlocks(const CMatrix& blocks)
{
    const Index size = blocks.cols();
    if (size < 1 || blocks.rows() % size != 0)
    {
        throw Error("blocks of ", size, " columns do not fill ", blocks.rows(), " rows");
    }
    if (size == 1)
    {
        return Diagonal(blocks);
    }
    ScatteringMatrix phi(blocks.rows(), size);
    for (Index start = 0; start < blocks.rows(); start += size)
    {
        for (Index j = 0; j < size; ++j)
        {
            for (Index i = 0; i <= j; ++i)
            {
                const Complex overlap = Overlap(&blocks(start, i), &blocks(start, j), size);
                if (!(std::norm(overlap - (i == j ? 1.0 : 0.0)) <= TOLERANCE * TOLERANCE))
                {
                    throw Error("the scattering matrix is not unitary, in the block from row ",
                                start + 1);
                }
                phi.m_symmetric &=
                    std::norm(blocks(start + i, j) - blocks(start + j, i)) <= TOLERANCE * TOLERANCE;
            }
        }
    }
    phi.m_blocks = blocks;
    return phi;
}

ScatteringMatrix
ScatteringMatrix::FromDense(const CMatrix& matrix)
{
    const Index n = matrix.rows();
    if (n < 1 || matrix.cols() != n)
    {
        throw Error("a scattering matrix must be square, not ", n, " by ", matrix.cols());
    }
    const auto holds = [&](Index size) {
        for (Index i = 0; i < matrix.size(); ++i)
        {
            if (i % n / size != i / n / size && !(std::norm(matrix(i)) <= TOLERANCE * TOLERANCE))
            {
                return false;
            }
        }
        return true;
    };
    Index size = 1;
    while (n % size != 0 || !holds(size))
    {
        ++size;
    }
    CMatrix blocks(n, size);
    for (Index start = 0; start < n; start += size)
    {
        blocks.middleRows(start, size) = matrix.block(start, start, size, size);
    }
    return FromBlocks(blocks);
}

ScatteringMatrix
ScatteringMatrix::FromScatterer(std::shared_ptr<const Scatterer> scatterer,
                                Index elements,
                                Index groupSize)
{
    ScatteringMatrix phi(elements, groupSize);
    if (!scatterer || groupSize < 1 || elements % groupSize != 0)
    {
        throw Error("a scatterer is needed, with groups that divide its ", elements, " elements");
    }
    phi.m_scatterer = std::move(scatterer);
    return phi;
}

ScatteringMatrix
ScatteringMatrix::Reflection(const CVector& from,
                             const CVector& to,
                             Architecture architecture,
                             Index spare)
{
    RequireSameSize(from, to);
    const Index n = from.size();
    const Index size = architecture.GroupSizeFor(n);
    ScatteringMatrix phi(n, size);
    if (size == 1)
    {
        detail::RequireFinite(detail::Power(from) + detail::Power(to));
        phi.m_factors.resize(n, 1);
        for (Index i = 0; i < n; ++i)
        {
            phi.m_factors(i) = PhaseOf(detail::Times(to[i], std::conj(from[i])));
        }
        return phi;
    }
    phi.m_symmetric = architecture.reciprocal;
    phi.m_uniform = size == n && !architecture.reciprocal;
    phi.m_factors.resize(n, 1 + 2 * (FirstTerms(architecture.reciprocal) + spare));
    phi.m_factors.rightCols(2 * spare).setZero();
    for (Index start = 0; start < n; start += size)
    {
        detail::MapWave({&phi.m_factors(start), size, n},
                        &from[start],
                        &to[start],
                        architecture.reciprocal);
    }
    return phi;
}

ScatteringMatrix
ScatteringMatrix::Mapping(const CVector& from, const CVector& to, Architecture architecture)
{
    return Reflection(from, to, architecture, 0);
}

ScatteringMatrix
ScatteringMatrix::Mapping(const CVector& from,
                          const CVector& to,
                          Architecture architecture,
                          const CVector& thenFrom,
                          const CVector& thenTo)
{
    RequireSameSize(thenFrom, thenTo);
    if (thenFrom.size() != from.size())
    {
        throw Error("cannot map waves on ", from.size(), " and ", thenFrom.size(), " elements");
    }
    const Index size = architecture.GroupSizeFor(from.size());
    if (size == 1)
    {
        return Mapping(from, to, architecture);
    }
    ScatteringMatrix phi = Reflection(from, to, architecture, SecondTerms(architecture.reciprocal));
    CMatrix scratch(size, architecture.reciprocal ? detail::SECOND_WAVE_SCRATCH : 3);
    for (Index start = 0; start < phi.m_size; start += size)
    {
        detail::MapSecondWave({&phi.m_factors(start), size, phi.m_size},
                              &to[start],
                              &thenFrom[start],
                              &thenTo[start],
                              architecture.reciprocal,
                              {scratch.data(), size, size});
    }
    return phi;
}

ScatteringMatrix
ScatteringMatrix::Steered(const CVector& phases) const
{
    RequireIdeal(*this);
    if (phases.size() != m_size || !((phases.cwiseAbs2().array() - 1).abs() <= TOLERANCE).all())
    {
        throw Error("steering a scattering matrix takes ", m_size, " phases, each of modulus 1");
    }
    ScatteringMatrix phi = *this;
    phi.m_symmetric = m_groupSize == 1;
    phi.m_uniform = false;
    if (m_blocks.size() > 0)
    {
        for (Index i = 0; i < m_size; ++i)
        {
            const Index start = i - i % m_groupSize;
            phi.m_blocks.col(i - start).segment(start, m_groupSize) *= phases[i];
        }
        return phi;
    }
    detail::Multiply(phi.m_factors.data(), m_factors.data(), phases.data(), m_size);
    const CVector back = phases.conjugate();
    for (Index v = 2; v < m_factors.cols(); v += 2)
    {
        detail::Multiply(&phi.m_factors(0, v), &m_factors(0, v), back.data(), m_size);
    }
    return phi;
}

ScatteringMatrix
ScatteringMatrix::Turned(const CMatrix& basis, const CMatrix& turns) const
{
    RequireIdeal(*this);
    const ScatteringMatrix small = FromBlocks(turns);
    const Index count = turns.cols();
    const Index groups = turns.rows() / count;
    const Index size = m_size / groups;
    if (basis.rows() != m_size || basis.cols() != count || m_size % (groups * m_groupSize) != 0 ||
        !IsOrthonormal(basis, size))
    {
        throw Error("turning a scattering matrix takes, for each group, a unitary block and as "
                    "many orthonormal columns");
    }
    // The result is Φ + U·Vᴴ in each group, with U = B·(S − I) and V = Φᴴ·B.
    CMatrix left = -basis;
    for (Index group = 0; group < groups; ++group)
    {
        left.middleRows(group * size, size) +=
            detail::Product(basis.middleRows(group * size, size),
                            turns.middleRows(group * count, count));
    }
    const CMatrix right = ApplyAdjoint(basis);
    ScatteringMatrix phi(m_size, size);
    phi.m_symmetric = m_symmetric && small.m_symmetric &&
                      (right - basis.conjugate()).cwiseAbs2().maxCoeff() <= TOLERANCE * TOLERANCE;
    const Index held = m_factors.cols();
    if (held > 0 && (held == 1 || m_groupSize == size) && held + 2 * count < size)
    {
        phi.m_factors.resize(m_size, held + 2 * count);
        phi.m_factors.leftCols(held) = m_factors;
        for (Index j = 0; j < count; ++j)
        {
            phi.m_factors.col(held + 2 * j) = left.col(j);
            phi.m_factors.col(held + 2 * j + 1) = right.col(j);
        }
        return phi;
    }
    phi.m_blocks = CMatrix::Zero(m_size, size);
    const CMatrix own = ToBlocks();
    for (Index start = 0; start < m_size; start += m_groupSize)
    {
        phi.m_blocks.block(start, start % size, m_groupSize, m_groupSize) =
            own.middleRows(start, m_groupSize);
    }
    for (Index start = 0; start < m_size; start += size)
    {
        auto block = phi.m_blocks.middleRows(start, size);
        block +=
            detail::Product(left.middleRows(start, size), right.middleRows(start, size).adjoint());
        if (phi.m_symmetric)
        {
            // Rounding would otherwise grow from one turn to the next.
            block = 0.5 * (block + block.transpose()).eval();
        }
    }
    return phi;
}

bool
ScatteringMatrix::Fits(Architecture architecture) const
{
    return architecture.GroupSizeFor(m_size) % m_groupSize == 0 &&
           (m_symmetric || !architecture.reciprocal);
}

CMatrix
ScatteringMatrix::Multiply(const CMatrix& x, bool adjoint) const
{
    if (x.rows() != m_size)
    {
        throw Error("a scattering matrix of ", m_size, " elements was given ", x.rows());
    }
    if (m_scatterer)
    {
        return adjoint ? CMatrix(m_scatterer->ScatterBack(x.conjugate()).conjugate())
                       : m_scatterer->Scatter(x);
    }
    const Index size = m_groupSize;
    CMatrix y(m_size, x.cols());
    for (Index k = 0; k < x.cols(); ++k)
    {
        const Complex* in = x.col(k).data();
        Complex* out = y.col(k).data();
        if (m_blocks.size() > 0)
        {
            y.col(k).setZero();
            for (Index start = 0; start < m_size; start += size)
            {
                if (!adjoint)
                {
                    detail::AddProduct(out + start,
                                       {&m_blocks(start), size, size, m_size},
                                       in + start);
                }
                for (Index j = 0; adjoint && j < size; ++j)
                {
                    out[start + j] = Overlap(&m_blocks(start, j), in + start, size);
                }
            }
            continue;
        }
        if (adjoint)
        {
            y.col(k) = m_factors.col(0).conjugate();
        }
        detail::Multiply(out, adjoint ? out : m_factors.data(), in, m_size);
        for (Index term = 1; term < m_factors.cols(); term += 2)
        {
            const Complex* u = m_factors.col(adjoint ? term + 1 : term).data();
            const Complex* v = m_factors.col(adjoint ? term : term + 1).data();
            for (Index start = 0; start < m_size; start += size)
            {
                Add(out + start, Overlap(v + start, in + start, size), u + start, size);
            }
        }
    }
    return y;
}

CMatrix
ScatteringMatrix::Apply(const CMatrix& x) const
{
    return Multiply(x, false);
}

CMatrix
ScatteringMatrix::ApplyAdjoint(const CMatrix& x) const
{
    return Multiply(x, true);
}

CMatrix
ScatteringMatrix::ToBlocks() const
{
    if (m_blocks.size() > 0)
    {
        return m_blocks;
    }
    if (m_groupSize > MAX_DENSE_ELEMENTS)
    {
        throw Error("a block of ",
                    m_groupSize,
                    " elements is too large to form; the limit is ",
                    MAX_DENSE_ELEMENTS);
    }
    return Apply(CMatrix::Identity(m_groupSize, m_groupSize).replicate(m_size / m_groupSize, 1));
}

CMatrix
ScatteringMatrix::ToDense() const
{
    if (m_size > MAX_DENSE_ELEMENTS)
    {
        throw Error("a matrix of ",
                    m_size,
                    " elements is too large to form; the limit is ",
                    MAX_DENSE_ELEMENTS);
    }
    const CMatrix blocks = ToBlocks();
    CMatrix matrix = CMatrix::Zero(m_size, m_size);
    for (Index start = 0; start < m_size; start += m_groupSize)
    {
        matrix.block(start, start, m_groupSize, m_groupSize) =
            blocks.middleRows(start, m_groupSize);
    }
    return matrix;
}

} // namespace ns3::bdris
