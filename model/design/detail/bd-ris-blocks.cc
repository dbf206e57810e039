// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-blocks.h"

#include "../../math/detail/bd-ris-linear-algebra.h"

#include <utility>

namespace ns3::bdris::detail
{

using Eigen::Index;

namespace
{

/// The columns that BlockInverse() eliminates together.
constexpr Index PANEL = 8;

/// \return which of \p n \p entries to divide by: the first, unless another is twice as large
Index
FindPivot(const Complex* entries, Index n)
{
    Index pivot = 0;
    double largest = 4 * std::norm(entries[0]);
    for (Index i = 1; i < n; ++i)
    {
        if (std::norm(entries[i]) > largest)
        {
            largest = std::norm(entries[i]);
            pivot = i;
        }
    }
    return pivot;
}

} // namespace

CMatrix
BlockProduct(const CMatrix& blocks, const CMatrix& x)
{
    const Index size = blocks.cols();
    CMatrix product = CMatrix::Zero(x.rows(), x.cols());
    for (Index column = 0; column < x.cols(); ++column)
    {
        if (size == 1)
        {
            Multiply(&product(0, column), blocks.data(), &x(0, column), x.rows());
            continue;
        }
        for (Index start = 0; start < x.rows(); start += size)
        {
            AddProduct(&product(start, column),
                       {&blocks(start, 0), size, size, blocks.rows()},
                       &x(start, column));
        }
    }
    return product;
}

CMatrix
BlockTranspose(const CMatrix& blocks)
{
    const Index size = blocks.cols();
    CMatrix transposed(blocks.rows(), size);
    for (Index start = 0; start < blocks.rows(); start += size)
    {
        transposed.middleRows(start, size) = blocks.middleRows(start, size).transpose();
    }
    return transposed;
}

CMatrix
BlockOuter(const CMatrix& left, const CMatrix& right, Index size)
{
    CMatrix blocks = CMatrix::Zero(left.rows(), size);
    for (Index term = 0; term < left.cols(); ++term)
    {
        if (size == 1)
        {
            blocks.col(0) += left.col(term).cwiseProduct(right.col(term).conjugate());
            continue;
        }
        for (Index start = 0; start < left.rows(); start += size)
        {
            for (Index j = 0; j < size; ++j)
            {
                const Complex scale = std::conj(right(start + j, term));
                Add(&blocks(start, j), scale, &left(start, term), size);
            }
        }
    }
    return blocks;
}

CMatrix
BlockAffine(const CMatrix& blocks, Complex scale, Complex shift)
{
    CMatrix result = scale * blocks;
    for (Index start = 0; start < blocks.rows(); start += blocks.cols())
    {
        result.middleRows(start, blocks.cols()).diagonal().array() += shift;
    }
    return result;
}

CMatrix
BlockInverse(CMatrix blocks)
{
    // Gauss-Jordan elimination in place, with partial pivoting. A few columns are eliminated among
    // themselves, and then from each of the others in one pass.
    const Index size = blocks.cols();
    std::vector<Index> pivots(size);
    CVector column(size);
    std::array<Complex, PANEL> row;
    for (Index start = 0; start < blocks.rows(); start += size)
    {
        auto block = blocks.middleRows(start, size);
        for (Index first = 0; first < size; first += PANEL)
        {
            const Index width = std::min(PANEL, size - first);
            for (Index k = first; k < first + width; ++k)
            {
                pivots[k] = k + FindPivot(&block(k, k), size - k);
                if (pivots[k] != k)
                {
                    block.row(k).swap(block.row(pivots[k]));
                }
                const Complex inverse = std::conj(block(k, k)) * (1 / std::norm(block(k, k)));
                for (Index i = 0; i < size; ++i)
                {
                    column[i] = -std::exchange(block(i, k), 0);
                }
                for (Index j = 0; j < width; ++j)
                {
                    row[j] = first + j == k ? inverse : Times(inverse, block(k, first + j));
                }
                AddOuter({&block(0, first), size, width, blocks.rows()}, column.data(), row.data());
                for (Index j = 0; j < width; ++j)
                {
                    block(k, first + j) = row[j];
                }
            }
            for (Index j = 0; j < size; ++j)
            {
                if (j < first || j >= first + width)
                {
                    for (Index i = 0; i < width; ++i)
                    {
                        row[i] = std::exchange(block(first + i, j), 0);
                    }
                    AddProduct(&block(0, j),
                               {&block(0, first), size, width, blocks.rows()},
                               row.data());
                }
            }
        }
        for (Index k = size - 1; k >= 0; --k)
        {
            if (pivots[k] != k)
            {
                block.col(k).swap(block.col(pivots[k]));
            }
        }
    }
    return blocks;
}

CMatrix
Cayley(const CMatrix& blocks)
{
    return BlockAffine(BlockInverse(BlockAffine(blocks, 1, 1)), 2, -1);
}

CMatrix
BlockExponential(const CMatrix& blocks)
{
    const Index size = blocks.cols();
    if (size == 1)
    {
        const RVector amplitudes = RVector::Ones(blocks.rows());
        const RVector turns = blocks.imag() / (2 * PI);
        CMatrix phases(blocks.rows(), 1);
        Phasors(phases.data(), amplitudes.data(), turns.data(), blocks.rows());
        return phases;
    }
    double power = 0;
    for (Index start = 0; start < blocks.rows(); start += size)
    {
        power = std::max(power, blocks.middleRows(start, size).squaredNorm());
    }
    // Diagonal Padé approximants are exactly unitary. That of order 1 is within 1e-5 up to a norm
    // of 1/20, and that of order 3 within 1e-7 up to 1/2.
    if (power < 0.0025)
    {
        return Cayley(-0.5 * blocks);
    }
    const int squarings = power > 0.25 ? std::ilogb(4 * power) / 2 + 1 : 0;
    const CMatrix x = std::ldexp(1.0, -squarings) * blocks;
    const CMatrix square = BlockProduct(x, x);
    const CMatrix odd = BlockProduct(x, BlockAffine(square, 1.0 / 120, 0.5));
    const CMatrix even = BlockAffine(square, 0.1, 1);
    CMatrix result = BlockProduct(BlockInverse(even - odd), even + odd);
    for (int i = 0; i < squarings; ++i)
    {
        result = BlockProduct(result, result);
    }
    return result;
}

CMatrix
Stack(const Configurations& configurations, Index size)
{
    const Index n = configurations.front().GetSize();
    CMatrix stack = CMatrix::Zero(n * static_cast<Index>(configurations.size()), size);
    Index first = 0;
    for (const ScatteringMatrix& phi : configurations)
    {
        const CMatrix blocks = phi.ToBlocks();
        const Index own = blocks.cols();
        const Index run = own == size ? n : own;
        for (Index start = 0; start < n; start += run)
        {
            stack.block(first + start, start % size, run, own) = blocks.middleRows(start, run);
        }
        first += n;
    }
    return stack;
}

Configurations
Unstack(CMatrix blocks, Index elements, bool symmetric)
{
    if (blocks.cols() > 1)
    {
        if (symmetric)
        {
            blocks = 0.5 * (blocks + BlockTranspose(blocks));
        }
        // One Newton step towards the nearest unitary matrix, which keeps symmetry.
        const CMatrix gram = BlockProduct(BlockTranspose(blocks).conjugate(), blocks);
        blocks = BlockProduct(blocks, BlockAffine(gram, -0.5, 1.5));
    }
    Configurations configurations;
    for (Index first = 0; first < blocks.rows(); first += elements)
    {
        configurations.push_back(ScatteringMatrix::FromBlocks(blocks.middleRows(first, elements)));
    }
    return configurations;
}

} // namespace ns3::bdris::detail
