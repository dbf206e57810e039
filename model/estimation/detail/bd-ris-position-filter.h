// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_POSITION_FILTER_H
#define BD_RIS_POSITION_FILTER_H

#include "ns3/bd-ris-position-fix.h"

#include <array>

namespace ns3::bdris::detail
{

/**
 * Follows a position with interacting constant-velocity Kalman filters, whose process noises range
 * from a steady walk to a swerving car. It learns how often each of them is right, so walkers and
 * vehicles need no different settings. In two dimensions the height keeps its first value.
 */
class PositionFilter
{
  public:
    /**
     * Starts afresh, but keeps what it has learnt about the target's way of moving.
     * \param time in s
     * \param fix where the target is then
     * \param velocity how it is thought to move, in m/s
     * \param speedError the standard deviation of each entry of that
     * \param dimensions 2 or 3
     */
    void Start(double time,
               const PositionFix& fix,
               const Point& velocity,
               double speedError,
               int dimensions);

    /// \return the position that is expected at \p time, in s, with its covariance
    PositionFix Predict(double time) const;

    /// \return the velocity, in m/s
    Point GetVelocity() const
    {
        return m_overall.mean.tail<3>();
    }

    /// \return the largest standard deviation among the velocity's entries, in m/s
    double GetSpeedError() const
    {
        return std::sqrt(m_overall.covariance.diagonal().tail<3>().maxCoeff());
    }

    /// \return the time of the last Start() or Advance(), in s
    double GetTime() const
    {
        return m_time;
    }

    /// Moves on to \p time, in s. Call Observe() for each measurement made then, and then
    /// Combine().
    void Advance(double time);

    /// Allows for a sudden turn that has taken the target \p distance off course, at \p speed.
    void Loosen(double distance, double speed);

    /// Allows for turns since the last burst that nothing could have seen, along the axes of the
    /// projector \p unseen.
    void AllowUnseenTurns(const Eigen::Matrix3d& unseen);

    /// Takes in that `slope`·(position − `origin`) was measured as \p value, with \p variance.
    void Observe(const Point& slope, const Point& origin, double value, double variance);

    /// Weighs the filters by how well they foresaw the measurements.
    void Combine();

  private:
    using State = Eigen::Matrix<double, 6, 1, Eigen::DontAlign>;  ///< Position, then velocity.
    using Spread = Eigen::Matrix<double, 6, 6, Eigen::DontAlign>; ///< A State's covariance.

    /// One filter.
    struct Belief
    {
        State mean = State::Zero();         ///< Its estimate.
        Spread covariance = Spread::Zero(); ///< The covariance of that.
        double weight = 0;                  ///< The probability that it is the right filter.
        double misfit = 0; ///< The sum of its squared, normalised innovations since Advance().
        double volume = 1; ///< The product of their variances, each over the measurement's.
    };

    static constexpr std::size_t COUNT = 4; ///< The number of filters.

    /// \return the probability that the target's way of moving is drawn anew within \p interval, in
    /// s
    static double SwitchingProbability(double interval);

    std::array<Belief, COUNT> m_beliefs; ///< The filters, from the steadiest on.
    std::array<double, COUNT> m_habits{0.3, 0.55, 0.13, 0.02}; ///< How often each has been right.
    Belief m_overall;                                          ///< Their mixture.
    double m_time = 0;     ///< The time that they are for, in s.
    double m_interval = 0; ///< The length of the last Advance(), in s.
    int m_dimensions = 2;  ///< The coordinates that move.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_POSITION_FILTER_H
