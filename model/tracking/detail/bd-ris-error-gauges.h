// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_ERROR_GAUGES_H
#define BD_RIS_ERROR_GAUGES_H

#include "ns3/bd-ris-types.h"

#include <array>
#include <vector>

namespace ns3::bdris::detail
{

/// Notices within ten bursts that one surface's bearings scatter far more than their noise
/// explains. It uses their third differences, in which smooth motion cancels, so it needs no
/// filter.
class ScatterGauge
{
  public:
    /// Takes in a \p value that was measured at \p time, in s, with \p variance.
    /// \return the variance of the recent values, over their noise's; 0 if there are too few
    double Add(double time, double value, double variance);

  private:
    std::array<std::array<double, 3>, 4>
        m_last{}; ///< The time, value and variance of the last four.
    std::array<double, 9>
        m_squares{};         ///< The last normalised squares. A jump raises up to four of them.
    std::size_t m_count = 0; ///< The values taken in.
};

/// Estimates the steady bias of a target's bearings from what no position can explain. That takes
/// more bearings than the position needs.
class BiasGauge
{
  public:
    /// One angle of one bearing.
    struct Residual
    {
        std::size_t number; ///< Identifies the angle from burst to burst.
        Point slope;        ///< Its derivative by the position.
        double miss;        ///< Its measured value, less that of a position near the target's.
        double variance;    ///< Its noise.
    };

    /// Takes in the \p residuals of a burst, of which there are more than the position's \p
    /// dimensions.
    void Add(const std::vector<Residual>& residuals, int dimensions);

    /// \return the mean square of an angle's bias; 0 unless it stands out from the noise
    double GetVariance() const
    {
        return m_variance;
    }

    /// \return what such biases add to the covariance of the position, in m²
    const Eigen::Matrix3d& GetCovariance() const
    {
        return m_covariance;
    }

  private:
    /// The running mean of one angle's residual.
    struct Mean
    {
        double value = 0;    ///< The mean.
        double variance = 0; ///< The variance that noise gives it.
        double count = 0;    ///< The bursts in it.
    };

    std::vector<Mean> m_means;                              ///< The means, by number.
    double m_variance = 0;                                  ///< See GetVariance().
    Eigen::Matrix3d m_covariance = Eigen::Matrix3d::Zero(); ///< See GetCovariance().
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_ERROR_GAUGES_H
