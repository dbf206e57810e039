// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-objective.h"

#include "../../math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-blocks.h"
#include "bd-ris-methods.h"

#include <algorithm>
#include <array>

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

/// Is added to shares of the information or the power, so that a null has a finite value.
constexpr double LEAST_SHARE = 1e-100;

/// The same for unknowns that cannot be told apart, as a share of their information.
constexpr double RIDGE = 1e-6;

} // namespace

Objective::Objective(const DesignProblem& problem, Index configurations)
    : m_count(configurations),
      m_unknowns(problem.aims[0].response.cols() - 1),
      m_powerWeight(problem.powerWeight)
{
    const ChannelMatrix& channel = *problem.channel;
    const Index n = channel.GetElements();
    const auto aims = static_cast<Index>(problem.aims.size());
    const Index width = 1 + m_unknowns;
    const RVector& values = channel.GetSingularValues();
    waves.resize(m_count * n, width * aims);
    modes.resize(m_count * n, channel.GetRank());
    m_costs.resize(m_unknowns, aims);
    double weights = 0;
    for (Index t = 0; t < aims; ++t)
    {
        const Aim& aim = problem.aims[t];
        const CMatrix basis = OrthonormalResponse(aim.response);
        waves.block(0, width * t, n, width) = aim.response;
        waves.col(width * t).head(n) = basis.col(0);
        for (Index p = 0; p < m_unknowns; ++p)
        {
            // The unknowns are real, so no complex multiple of one derivative may leave another.
            Complex* slope = &waves(0, width * t + p + 1);
            Deflate(slope, basis.data(), n);
            m_costs(p, t) = aim.weight / std::pow(values[0] * Normalise(slope, n), 2);
        }
        weights += aim.weight;
    }
    m_unit = weights / m_costs.sum();
    m_costs /= m_costs.sum();
    for (Index i = 0; i < modes.cols(); ++i)
    {
        Scale(&modes(0, i), values[i] / values[0], &channel.GetRightVectors()(0, i), n);
    }
    for (Index k = 1; k < m_count; ++k)
    {
        waves.middleRows(k * n, n) = waves.topRows(n);
        modes.middleRows(k * n, n) = modes.topRows(n);
    }
    m_observed.resize(m_count * modes.cols(), waves.cols());
    m_residuals.resize(m_observed.rows(), m_unknowns);
    m_mixtures = CMatrix::Zero(width, (m_powerWeight > 0 ? width : m_unknowns) * aims);
}

double
Objective::Weigh(Index aim)
{
    const Index rows = m_observed.rows();
    const auto count = static_cast<double>(m_count);
    const Complex* h = &m_observed(0, (1 + m_unknowns) * aim);
    const double power = Power(h, rows);
    std::array<Complex, 3> centres;
    Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
    for (Index p = 0; p < m_unknowns; ++p)
    {
        Complex* residual = &m_residuals(0, p);
        std::copy_n(h + (p + 1) * rows, rows, residual);
        centres[p] = power > 0 ? Overlap(h, residual, rows) / power : 0.0;
        Add(residual, -centres[p], h, rows);
        for (Index q = 0; q <= p; ++q)
        {
            information(p, q) = information(q, p) =
                Overlap(&m_residuals(0, q), residual, rows).real() / count;
        }
        information(p, p) = information(p, p) * (m_unknowns > 1 ? 1 + RIDGE : 1) + LEAST_SHARE;
    }

    // With the costs C, the bound tr(C·J⁻¹) falls by tr(Fᵀ·dJ·F), where F = J⁻¹·√C.
    const Eigen::Matrix3d covariance = Covariance(information, static_cast<int>(m_unknowns));
    Index mixture = m_mixtures.cols() / m_costs.cols() * aim;
    double bound = 0;
    for (Index p = 0; p < m_unknowns; ++p, ++mixture)
    {
        bound += m_costs(p, aim) * covariance(p, p);
        m_mixtures(0, mixture) = 0;
        for (Index q = 0; q < m_unknowns; ++q)
        {
            const double factor = covariance(q, p) * std::sqrt(m_costs(p, aim));
            m_mixtures(q + 1, mixture) = factor;
            m_mixtures(0, mixture) -= factor * centres[q];
        }
    }
    if (m_powerWeight > 0)
    {
        const double cost = m_powerWeight * m_costs.col(aim).sum();
        const double share = power / count + LEAST_SHARE;
        bound += cost / share;
        m_mixtures(0, mixture) = std::sqrt(cost) / share;
    }
    return bound;
}

double
Objective::Evaluate(const CMatrix& outgoing)
{
    const Index n = modes.rows() / m_count;
    for (Index wave = 0; wave < outgoing.cols(); ++wave)
    {
        for (Index k = 0, row = 0; k < m_count; ++k)
        {
            for (Index i = 0; i < modes.cols(); ++i, ++row)
            {
                m_observed(row, wave) = Dot(&modes(k * n, i), &outgoing(k * n, wave), n);
            }
        }
    }
    double total = 0;
    for (Index aim = 0; aim < m_costs.cols(); ++aim)
    {
        total += Weigh(aim);
    }
    m_mixtures *= 1 / std::sqrt(total);
    return -std::log(total);
}

CMatrix
Objective::Mix(const CMatrix& columns) const
{
    const Index width = m_mixtures.rows();
    const Index each = m_mixtures.cols() / m_costs.cols();
    CMatrix mixed = CMatrix::Zero(columns.rows(), m_mixtures.cols());
    for (Index j = 0; j < mixed.cols(); ++j)
    {
        for (Index i = 0; i < width; ++i)
        {
            Add(&mixed(0, j), m_mixtures(i, j), &columns(0, j / each * width + i), mixed.rows());
        }
    }
    return mixed;
}

CMatrix
Objective::PullBack() const
{
    const Index n = modes.rows() / m_count;
    const double scale = 2 / static_cast<double>(m_count);
    const CMatrix received = Mix(m_observed);
    CMatrix left = CMatrix::Zero(modes.rows(), received.cols());
    for (Index j = 0; j < left.cols(); ++j)
    {
        for (Index k = 0, row = 0; k < m_count; ++k)
        {
            for (Index i = 0; i < modes.cols(); ++i, ++row)
            {
                AddScaled(&left(k * n, j), scale * received(row, j), &modes(k * n, i), n);
            }
        }
    }
    return left;
}

double
Phases::Value(const CVector& point)
{
    return m_objective.Evaluate(BlockProduct(point, m_objective.waves));
}

CVector
Phases::Slope(const CVector& point)
{
    return BlockOuter(m_objective.PullBack(), m_objective.Mix(m_objective.waves), 1);
}

Unitaries::Unitaries(Objective& objective, CMatrix blocks, bool symmetric)
    : m_objective(objective),
      m_blocks(std::move(blocks)),
      m_symmetric(symmetric && m_blocks.cols() > 1)
{
}

double
Unitaries::Try(const CVector& step)
{
    if (step.size() == 0)
    {
        return TryRotation({}, 0);
    }
    const Eigen::Map<const CMatrix> omega(step.data(), m_blocks.rows(), m_blocks.cols());
    return TryRotation(Cayley((m_symmetric ? -0.25 : -0.5) * omega));
}

CMatrix
Unitaries::Geodesic(const CVector& step) const
{
    const Eigen::Map<const CMatrix> omega(step.data(), m_blocks.rows(), m_blocks.cols());
    return BlockExponential((m_symmetric ? 0.5 : 1) * omega);
}

double
Unitaries::TryRotation(CMatrix rotation, int times)
{
    m_rotation = std::move(rotation);
    m_outgoing = m_objective.waves;
    for (int i = 0; m_symmetric && i < times; ++i)
    {
        m_outgoing = BlockProduct(BlockTranspose(m_rotation), m_outgoing);
    }
    m_outgoing = BlockProduct(m_blocks, m_outgoing);
    for (int i = 0; i < times; ++i)
    {
        m_outgoing = BlockProduct(m_rotation, m_outgoing);
    }
    return m_objective.Evaluate(m_outgoing);
}

CVector
Unitaries::Accept()
{
    if (m_rotation.size() > 0)
    {
        m_blocks = BlockProduct(m_rotation, m_blocks);
        if (m_symmetric)
        {
            m_blocks = BlockProduct(m_blocks, BlockTranspose(m_rotation));
        }
    }
    // The skew-Hermitian part of Γ·Φᴴ, where Γ is the Euclidean gradient or its symmetric part.
    const Index size = m_blocks.cols();
    const CMatrix left = m_objective.PullBack();
    CMatrix product = BlockOuter(left, m_objective.Mix(m_outgoing), size);
    if (m_symmetric)
    {
        product += BlockOuter(m_objective.Mix(m_objective.waves).conjugate(),
                              BlockProduct(m_blocks, left.conjugate()),
                              size);
    }
    product -= (size == 1 ? product : BlockTranspose(product)).conjugate().eval();
    return (m_symmetric ? 0.25 : 0.5) * Eigen::Map<CVector>(product.data(), product.size());
}

} // namespace ns3::bdris::detail
