// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_KALMAN_FILTER_H
#define BD_RIS_KALMAN_FILTER_H

namespace ns3::bdris::detail
{

/**
 * Follows one coordinate with a constant-rate model. The process noise tunes itself until the
 * innovations are as large as predicted, so walkers and vehicles need no different settings.
 */
class KalmanFilter
{
  public:
    /// A value and its variance.
    struct Belief
    {
        double value = 0;    ///< The mean.
        double variance = 0; ///< Around it.
    };

    /**
     * Starts afresh.
     * \param time in s
     * \param first what is known of the coordinate then
     * \param rate the standard deviation of its rate, per s; it also scales the process noise
     */
    void Start(double time, Belief first, double rate);

    /// \return the coordinate expected at \p time
    Belief Predict(double time) const;

    /// Takes in a \p measurement made at \p time. \return its squared innovation over the expected
    double Update(double time, Belief measurement);

    /// Adds \p variance to the coordinate's.
    void AddVariance(double variance);

    /// \return the RMS value of the rate, as far as it is known, per s
    double GetRmsRate() const;

  private:
    double m_time = 0;           ///< Of the state, in s.
    double m_value = 0;          ///< The coordinate.
    double m_rate = 0;           ///< Its rate.
    double m_variance = 0;       ///< Of the coordinate.
    double m_covariance = 0;     ///< Of the coordinate and its rate.
    double m_rateVariance = 0;   ///< Of the rate.
    double m_diffusion = 0;      ///< Growth of the rate's variance, per s.
    double m_leastDiffusion = 0; ///< Keeps a target at rest from freezing the filter.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_KALMAN_FILTER_H
