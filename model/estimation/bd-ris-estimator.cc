// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-estimator.h"

#include "../math/detail/bd-ris-kernels.h"
#include "detail/bd-ris-peak-search.h"

namespace ns3::bdris
{

namespace
{

/// A step this short, in squared standard deviations, is the last: what it leaves is far shorter.
constexpr double LAST_STEP = 0.04;

/// \return the Gauss-Newton step from \p direction, and its length in squared standard deviations
std::pair<Direction, double>
Step(const BurstModel& model, const CVector& outputs, const Direction& direction)
{
    using detail::Dot;
    const CMatrix& observed = model.Evaluate(direction);
    const Unknowns unknowns = model.GetUnknowns();
    const Eigen::Index n = observed.rows();
    const Complex* h = observed.data();
    const Complex gain = Dot(h, outputs.data(), n) / detail::SquaredNorm(h, n);
    Eigen::Vector3d score = Eigen::Vector3d::Zero();
    for (int i = 0; i < unknowns.Count(); ++i)
    {
        const Complex* slope = observed.col(i + 1).data();
        score[i] =
            2 *
            (std::conj(gain) * (Dot(slope, outputs.data(), n) - gain * Dot(slope, h, n))).real();
    }
    const Eigen::Vector3d packed =
        Covariance(2 * std::norm(gain) * InformationMatrix(observed), unknowns.Count()) * score;
    Direction step = Direction::Zero();
    for (int i = 0; i < unknowns.Count(); ++i)
    {
        step[unknowns[i]] = packed[i];
    }
    return {step, packed.dot(score)};
}

/// \return the peak that Gauss-Newton steps climb from \p aim, if it is within \p reach
std::optional<Direction>
Climb(const BurstModel& model, const CVector& outputs, const Direction& aim, const Direction& reach)
{
    Direction direction = aim;
    double likelihood = model.Likelihood(direction, outputs);
    for (int iteration = 0; iteration < 30; ++iteration)
    {
        auto [step, length] = Step(model, outputs, direction);
        if (!step.allFinite())
        {
            return std::nullopt;
        }
        for (;; step /= 2, length /= 4)
        {
            if (!(length > LAST_STEP))
            {
                direction += step;
                const bool inside = ((direction - aim).array().abs() <= reach.array()).all();
                return inside ? std::optional(direction) : std::nullopt;
            }
            if ((step.array().abs() > reach.array()).any())
            {
                continue;
            }
            if (const double next = model.Likelihood(direction + step, outputs); next > likelihood)
            {
                direction += step;
                likelihood = next;
                break;
            }
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<Direction>
MaximumLikelihoodEstimator::Estimate(const BurstModel& model,
                                     const CVector& outputs,
                                     const Direction& aim,
                                     const Direction& reach) const
{
    std::optional<Direction> climbed = Climb(model, outputs, aim, reach);
    if (model.GetUnknowns().Count() > 1)
    {
        return climbed;
    }

    const auto noise = static_cast<double>(outputs.size());
    if (climbed && model.GetConfigurationCount() > 1 &&
        outputs.squaredNorm() - 1.1 * model.Likelihood(*climbed, outputs) <
            noise + 6 * std::sqrt(noise))
    {
        return climbed;
    }

    const auto at = [&](double offset) { return Direction(aim + offset * Direction::UnitX()); };
    const double edge = reach[HORIZONTAL];
    const double offset =
        detail::FindPeak([&](double x) { return model.Likelihood(at(x), outputs); },
                         -edge,
                         edge,
                         48);
    if (climbed && model.Likelihood(*climbed, outputs) >= model.Likelihood(at(offset), outputs))
    {
        return climbed;
    }
    return std::abs(offset) < edge ? std::optional(at(offset)) : std::nullopt;
}

} // namespace ns3::bdris
