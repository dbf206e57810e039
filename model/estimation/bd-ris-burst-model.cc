// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-burst-model.h"

#include "../math/detail/bd-ris-kernels.h"

#include "ns3/bd-ris-error.h"

namespace ns3::bdris
{

BurstModel::BurstModel(const ChannelMatrix& channel,
                       const Configurations& configurations,
                       RVector weights,
                       const ArrayGeometry& array,
                       Unknowns unknowns,
                       CVector mask)
    : m_channel(channel),
      m_configurations(configurations),
      m_weights(std::move(weights)),
      m_array(array),
      m_unknowns(unknowns),
      m_mask(std::move(mask))
{
    if (m_mask.size() != 0 && m_mask.size() != array.Size())
    {
        throw Error("a mask of ", m_mask.size(), " does not fit ", array.Size(), " elements");
    }
}

void
BurstModel::AllowExtrapolation(double amplitude)
{
    // At x RMS beamwidths the remainder of a(θ) is under x²·‖a‖, and H stretches it by
    // σ₁·‖weights‖.
    const double strongest = amplitude * m_channel.GetSingularValues()[0] *
                             (m_weights.size() > 0 ? m_weights.norm() : 1) *
                             std::sqrt(m_array.Size());
    m_scale = amplitude > 0
                  ? Direction(m_array.Sharpness() * std::max(20.0, std::sqrt(strongest / 0.1)))
                  : Direction::Zero();
}

const CMatrix&
BurstModel::Evaluate(const Direction& direction) const
{
    if (m_observed.size() > 0 && direction == m_direction)
    {
        return m_observed;
    }
    m_direction = direction;
    const Direction step = direction - m_anchor;
    if (m_observed.size() > 0 && m_scale[HORIZONTAL] > 0 && step.cwiseAbs().dot(m_scale) < 1)
    {
        m_observed.col(0) = m_anchored;
        for (int i = 0; i < m_unknowns.Count(); ++i)
        {
            m_observed.col(0) += step[m_unknowns[i]] * m_observed.col(i + 1);
        }
        return m_observed;
    }
    CMatrix response = m_array.Response(direction, m_unknowns);
    if (m_mask.size() > 0)
    {
        response.array().colwise() *= m_mask.array();
    }
    m_observed = Observe(m_channel, m_configurations, response, m_weights);
    m_anchor = direction;
    m_anchored = m_observed.col(0);
    return m_observed;
}

double
BurstModel::Likelihood(const Direction& direction, const CVector& outputs) const
{
    const CMatrix& observed = Evaluate(direction);
    if (outputs.size() != observed.rows())
    {
        throw Error("a burst of ", observed.rows(), " outputs was given ", outputs.size());
    }
    const double power = detail::SquaredNorm(observed.data(), outputs.size());
    return power > 0
               ? std::norm(detail::Dot(observed.data(), outputs.data(), outputs.size())) / power
               : 0;
}

} // namespace ns3::bdris
