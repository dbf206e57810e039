// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-kalman-filter.h"

#include <algorithm>
#include <cmath>

namespace ns3::bdris::detail
{

void
KalmanFilter::Start(double time, Belief first, double rate)
{
    m_time = time;
    m_value = first.value;
    m_variance = first.variance;
    m_rate = 0;
    m_covariance = 0;
    m_rateVariance = rate * rate;
    m_diffusion = 0.1 * m_rateVariance; // a rate is forgotten in ten seconds
    m_leastDiffusion = 1e-4 * m_diffusion;
}

KalmanFilter::Belief
KalmanFilter::Predict(double time) const
{
    const double dt = time - m_time;
    return {m_value + dt * m_rate,
            m_variance + dt * (2 * m_covariance + dt * (m_rateVariance + dt * m_diffusion / 3))};
}

double
KalmanFilter::Update(double time, Belief measurement)
{
    const double dt = time - m_time;
    const Belief prior = Predict(time);
    m_variance = prior.variance;
    m_covariance += dt * (m_rateVariance + dt * m_diffusion / 2);
    m_rateVariance += dt * m_diffusion;

    const double innovation = measurement.value - prior.value;
    const double surprise = innovation * innovation / (m_variance + measurement.variance);
    if (surprise > 16 && dt > 0)
    {
        // Beyond 4σ the target has turned. Put it down to a change of rate since the last burst.
        const double excess = innovation * innovation;
        m_variance += excess;
        m_covariance += excess / dt;
        m_rateVariance += 1.5 * excess / (dt * dt);
    }
    m_diffusion = std::max(m_leastDiffusion, m_diffusion * (0.9 + 0.1 * std::min(surprise, 16.0)));

    const double total = m_variance + measurement.variance;
    m_value = prior.value + m_variance / total * innovation;
    m_rate += m_covariance / total * innovation;
    m_rateVariance -= m_covariance * m_covariance / total;
    m_covariance *= measurement.variance / total;
    m_variance *= measurement.variance / total;
    m_time = time;
    return surprise;
}

double
KalmanFilter::GetRmsRate() const
{
    return std::sqrt(m_rate * m_rate + m_rateVariance);
}

void
KalmanFilter::AddVariance(double variance)
{
    m_variance += variance;
}

} // namespace ns3::bdris::detail
