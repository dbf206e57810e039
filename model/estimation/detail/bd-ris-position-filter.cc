// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-position-filter.h"

#include <algorithm>
#include <cmath>

namespace ns3::bdris::detail
{

namespace
{

/// Each filter's process noise: how fast the variance of its velocity grows, in m²/s³.
constexpr std::array<double, 4> DIFFUSIONS{0.002, 0.04, 1, 30};

/// How often a target changes its way of moving, per s. A walker takes about two steps a second.
constexpr double SWITCHING_RATE = 2;

/// The time over which the filter learns how often each way of moving occurs, in s.
constexpr double HABIT_TIME = 5;

/// Where no bearing can tell the filters apart, the velocity is forgotten at this rate, per s. It
/// is taken to be at least 1 m/s.
constexpr double FORGETTING_RATE = 0.1;

/// No way of moving is ever thought rarer than this, or it would be noticed too late.
constexpr double RAREST = 0.01;

} // namespace

double
PositionFilter::SwitchingProbability(double interval)
{
    return SWITCHING_RATE * interval / (1 + SWITCHING_RATE * interval);
}

void
PositionFilter::Start(double time,
                      const PositionFix& fix,
                      const Point& velocity,
                      double speedError,
                      int dimensions)
{
    m_time = time;
    m_dimensions = dimensions;
    m_overall = {};
    m_overall.mean << fix.position, velocity;
    m_overall.covariance.topLeftCorner<3, 3>() = fix.covariance;
    for (int i = 0; i < dimensions; ++i)
    {
        m_overall.covariance(3 + i, 3 + i) = speedError * speedError;
    }
    for (std::size_t k = 0; k < COUNT; ++k)
    {
        m_beliefs[k] = m_overall;
        m_beliefs[k].weight = m_habits[k];
    }
}

PositionFix
PositionFilter::Predict(double time) const
{
    const double dt = time - m_time;
    const double switching = SwitchingProbability(dt);
    double diffusion = 0;
    for (std::size_t k = 0; k < COUNT; ++k)
    {
        diffusion +=
            DIFFUSIONS[k] * ((1 - switching) * m_beliefs[k].weight + switching * m_habits[k]);
    }
    const Spread& p = m_overall.covariance;
    PositionFix fix{m_overall.mean.head<3>() + dt * m_overall.mean.tail<3>(), Eigen::Matrix3d()};
    for (int j = 0; j < 3; ++j)
    {
        for (int i = 0; i < 3; ++i)
        {
            fix.covariance(i, j) =
                p(i, j) + dt * (p(i, j + 3) + p(i + 3, j) + dt * p(i + 3, j + 3));
        }
        fix.covariance(j, j) += j < m_dimensions ? diffusion * dt * dt * dt / 3 : 0;
    }
    return fix;
}

void
PositionFilter::Advance(double time)
{
    const double dt = m_interval = time - m_time;
    const double switching = SwitchingProbability(dt);
    m_time = time;
    for (std::size_t k = 0; k < COUNT; ++k)
    {
        // The target has either kept to this way of moving, or come to it from the mixture.
        Belief& belief = m_beliefs[k];
        Spread& p = belief.covariance;
        const double arriving = switching * m_habits[k];
        belief.weight = (1 - switching) * belief.weight + arriving;
        const double share = arriving > 0 ? arriving / belief.weight : 0;
        const State gap = m_overall.mean - belief.mean;
        belief.mean += share * gap;
        p += share * (m_overall.covariance - p + ((1 - share) * gap).lazyProduct(gap.transpose()));

        belief.mean.head<3>() += dt * belief.mean.tail<3>();
        p.topRows<3>() += dt * p.bottomRows<3>();
        p.leftCols<3>() += dt * p.rightCols<3>();
        const double growth = DIFFUSIONS[k] * dt;
        for (int i = 0; i < m_dimensions; ++i)
        {
            p(i, i) += growth * dt * dt / 3;
            p(i, i + 3) += growth * dt / 2;
            p(i + 3, i) += growth * dt / 2;
            p(i + 3, i + 3) += growth;
        }
        belief.misfit = 0;
        belief.volume = 1;
    }
}

void
PositionFilter::Loosen(double distance, double speed)
{
    for (Belief& belief : m_beliefs)
    {
        for (int i = 0; i < m_dimensions; ++i)
        {
            belief.covariance(i, i) += distance * distance;
            belief.covariance(i + 3, i + 3) += speed * speed;
        }
    }
}

void
PositionFilter::AllowUnseenTurns(const Eigen::Matrix3d& unseen)
{
    const double growth = FORGETTING_RATE * m_interval * std::max(1.0, GetVelocity().squaredNorm());
    for (Belief& belief : m_beliefs)
    {
        belief.covariance.block(3, 3, m_dimensions, m_dimensions) +=
            growth * unseen.topLeftCorner(m_dimensions, m_dimensions);
    }
}

void
PositionFilter::Observe(const Point& slope, const Point& origin, double value, double variance)
{
    for (Belief& belief : m_beliefs)
    {
        const State cross = belief.covariance.leftCols<3>().lazyProduct(slope);
        const double total = std::max(0.0, slope.dot(cross.head<3>())) + variance;
        const double innovation = value - slope.dot(belief.mean.head<3>() - origin);
        const State gain = cross / total;
        belief.mean += innovation * gain;
        belief.covariance -= gain.lazyProduct(cross.transpose());
        belief.misfit += innovation * innovation / total;
        belief.volume *= total / variance;
    }
}

void
PositionFilter::Combine()
{
    double least = m_beliefs[0].misfit;
    for (const Belief& belief : m_beliefs)
    {
        least = std::min(least, belief.misfit);
    }
    double total = 0;
    for (Belief& belief : m_beliefs)
    {
        // The floor keeps the weights from all rounding to zero.
        belief.weight = std::max(1e-200,
                                 belief.weight * std::exp((least - belief.misfit) / 2) /
                                     std::sqrt(belief.volume));
        total += belief.weight;
    }
    m_overall = {};
    const double learning = m_interval / (m_interval + HABIT_TIME);
    for (std::size_t k = 0; k < COUNT; ++k)
    {
        Belief& belief = m_beliefs[k];
        belief.weight /= total;
        m_overall.mean += belief.weight * belief.mean;
        m_habits[k] += learning * (RAREST + (1 - COUNT * RAREST) * belief.weight - m_habits[k]);
    }
    for (const Belief& belief : m_beliefs)
    {
        const State gap = belief.mean - m_overall.mean;
        m_overall.covariance +=
            belief.weight * (belief.covariance + gap.lazyProduct(gap.transpose()));
    }
}

} // namespace ns3::bdris::detail
