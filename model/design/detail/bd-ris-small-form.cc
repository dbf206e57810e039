// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-small-form.h"

#include "../../math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-blocks.h"
#include "bd-ris-methods.h"

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

/// What is left of a unit vector beside a basis is only rounding if its norm is less than this.
constexpr double ROUNDING = 1e-13;

/**
 * Makes a column of a basis a unit vector that is orthogonal to those before it, in each group.
 *
 * \param basis orthonormal columns, then the candidate, whose norm is at most 1 in each group
 * \param column the candidate's number
 * \param size the rows of a group
 * \param symmetric if not null, the Φ for which each column b must be Φ·conj(b)
 */
void
Orthonormalise(CMatrix& basis, Index column, Index size, const ScatteringMatrix* symmetric)
{
    // A pass in which much cancels magnifies the rounding, and another pass takes that out.
    bool cancelled = true;
    for (int pass = 0; cancelled && pass < 6; ++pass)
    {
        if (symmetric != nullptr)
        {
            basis.col(column) =
                0.5 * (basis.col(column) + symmetric->Apply(basis.col(column).conjugate()));
        }
        cancelled = false;
        for (Index start = 0; start < basis.rows(); start += size)
        {
            Complex* x = &basis(start, column);
            for (Index earlier = 0; earlier < column; ++earlier)
            {
                Deflate(x, &basis(start, earlier), size);
            }
            const double left = Normalise(x, size);
            cancelled |= left < 0.5;
            if (left < ROUNDING)
            {
                // The candidate adds nothing to the span, so any other vector will do.
                basis.col(column).segment(start, size) =
                    Chirp(size, column + pass) / std::sqrt(size);
            }
        }
    }
}

/// \return a basis for each group of \p size rows of the columns \p spanning, with twice as many
///         columns if there is a \p symmetric matrix as in Orthonormalise()
CMatrix
Basis(const CMatrix& spanning, Index size, const ScatteringMatrix* symmetric)
{
    const Index parts = symmetric != nullptr ? 2 : 1;
    CMatrix basis(spanning.rows(), parts * spanning.cols());
    for (Index column = 0; column < basis.cols(); ++column)
    {
        basis.col(column) =
            spanning.col(column / parts) * (column % parts == 0 ? 1.0 : Complex(0, 1));
        for (Index start = 0; start < basis.rows(); start += size)
        {
            Normalise(&basis(start, column), size);
        }
        Orthonormalise(basis, column, size, symmetric);
    }
    return basis;
}

} // namespace

SmallForm::SmallForm(const DesignProblem& problem, Configurations start, bool dense)
    : m_start(std::move(start)),
      m_symmetric(problem.architecture.reciprocal),
      m_objective(problem, problem.configurations),
      m_landscape(m_objective, Reduce(problem, dense), m_symmetric)
{
}

CMatrix
SmallForm::Reduce(const DesignProblem& problem, bool dense)
{
    const Index n = problem.channel->GetElements();
    const Index size = problem.architecture.GroupSizeFor(n);
    const Index waves = m_objective.waves.cols();
    const Index modes = m_objective.modes.cols();
    const Index dimension = (m_symmetric ? 2 : 1) * (waves + modes);
    if (dense || dimension >= size)
    {
        RequireEntries(problem, MAX_CLIMBED_ENTRIES);
        return Stack(m_start, size);
    }
    CMatrix spanning(n, waves + modes);
    spanning.rightCols(modes) = m_objective.modes.topRows(n);
    CMatrix reduced(problem.configurations * n / size * dimension, spanning.cols());
    Index row = 0;
    for (const ScatteringMatrix& phi : m_start)
    {
        spanning.leftCols(waves) = phi.Apply(m_objective.waves.topRows(n));
        const CMatrix& basis =
            m_bases.emplace_back(Basis(spanning, size, m_symmetric ? &phi : nullptr));
        for (Index start = 0; start < n; start += size, row += dimension)
        {
            reduced.middleRows(row, dimension) =
                AdjointProduct(basis.middleRows(start, size), spanning.middleRows(start, size));
        }
    }
    m_objective.waves = reduced.leftCols(waves);
    m_objective.modes = reduced.rightCols(modes);
    return BlockAffine(CMatrix::Zero(reduced.rows(), dimension), 0, 1);
}

Configurations
SmallForm::GetConfigurations() const
{
    const CMatrix& blocks = m_landscape.GetBlocks();
    Configurations configurations =
        Unstack(blocks, blocks.rows() / static_cast<Index>(m_start.size()), m_symmetric);
    for (std::size_t k = 0; k < m_bases.size(); ++k)
    {
        configurations[k] = m_start[k].Turned(m_bases[k], configurations[k].ToBlocks());
    }
    return configurations;
}

} // namespace ns3::bdris::detail
