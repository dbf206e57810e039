// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-error-gauges.h"

#include "ns3/bd-ris-fisher.h"

#include <algorithm>

namespace ns3::bdris::detail
{

namespace
{

/// Over a longer time than this, in s, a walker's motion is not smooth.
constexpr double LONGEST_SPAN = 0.3;

/// The median of the square of a standard normal value.
constexpr double MEDIAN_SQUARE = 0.455;

/// A residual is averaged over about so many bursts.
constexpr double MEMORY = 10;

/// A bias counts once its square is this many times what noise leaves in the averages.
constexpr double SIGNIFICANT = 16;

/// \return the median of an odd number of \p values, none of them negative. For so few, counting is
///         faster than std::nth_element, whose branches cannot be predicted.
template <std::size_t COUNT>
double
Median(const std::array<double, COUNT>& values)
{
    double median = 0;
    for (const double value : values)
    {
        double below = 0;
#pragma GCC unroll 16
        for (const double other : values)
        {
            below += other < value ? 1 : 0;
        }
        median = std::max(median, 2 * below < COUNT ? value : 0);
    }
    return median;
}

} // namespace

double
ScatterGauge::Add(double time, double value, double variance)
{
    m_last[m_count % m_last.size()] = {time, value, variance};
    ++m_count;
    const double span = time - m_last[m_count % m_last.size()][0];
    double difference = 0;
    double noise = 0;
    for (const auto& sample : m_last)
    {
        double divisor = 1;
        for (const auto& other : m_last)
        {
            divisor *= &other == &sample ? 1 : sample[0] - other[0];
        }
        difference += sample[1] / divisor;
        noise += sample[2] / (divisor * divisor);
    }
    const bool valid = m_count >= m_last.size() && span < LONGEST_SPAN;
    m_squares[m_count % m_squares.size()] = valid ? difference * difference / noise : 0;
    return Median(m_squares) / MEDIAN_SQUARE;
}

void
BiasGauge::Add(const std::vector<Residual>& residuals, int dimensions)
{
    Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
    Point score = Point::Zero();
    for (const Residual& residual : residuals)
    {
        normal += residual.slope * residual.slope.transpose();
        score += residual.slope * residual.miss;
    }
    const Eigen::Matrix3d dilution = Covariance(normal, dimensions);
    if (!dilution.allFinite())
    {
        return;
    }
    const Point step = dilution * score;
    double squares = 0;
    double noise = 0;
    for (const Residual& residual : residuals)
    {
        m_means.resize(std::max(m_means.size(), residual.number + 1));
        Mean& mean = m_means[residual.number];
        const double gain = 1 / std::min(++mean.count, MEMORY);
        mean.value += gain * (residual.miss - residual.slope.dot(step) - mean.value);
        mean.variance = (1 - gain) * (1 - gain) * mean.variance + gain * gain * residual.variance;
        squares += mean.value * mean.value;
        noise += mean.variance;
    }
    const auto count = static_cast<double>(residuals.size());
    const double variance = squares / (count - dimensions);
    m_variance = variance > SIGNIFICANT * noise / count ? variance : 0;
    m_covariance = m_variance * dilution;
}

} // namespace ns3::bdris::detail
