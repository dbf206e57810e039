// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-miss-cause.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace ns3::bdris::detail
{

namespace
{

/// The focused SNR, in dB, below which a surface counts as too weak. A pair of beams then has at
/// most half of it, 40, on the target, and detection at a false-alarm rate of 1e-6 takes 17. Below
/// this even perfect aim begins to miss.
constexpr double LEAST_SNR_DB = 19;

/// FixPosition() gives no fix whose bound exceeds this share of the nearest surface's range.
constexpr double LARGEST_BOUND = 0.1;

/// A bearing within this many standard deviations of the surface's own plane is not reported.
constexpr double GRAZING_MARGIN = 5;

/// A real design has about half the information of the limit when the target is hard to hear.
constexpr double SHARE_OF_LIMIT = 0.5;

/// The surfaces that could still have contributed to a fix.
class Candidates
{
  public:
    Candidates(const BurstEstimate& estimate, const std::vector<PathTruth>& truths)
        : m_estimate(estimate),
          m_truths(truths),
          m_surfaces(estimate.surfaces.size())
    {
        std::iota(m_surfaces.begin(), m_surfaces.end(), 0);
    }

    /// Keeps the surfaces for which \p test holds. \return whether they measure enough for a fix
    template <typename Test>
    bool Keep(Test test)
    {
        m_surfaces.erase(std::remove_if(m_surfaces.begin(),
                                        m_surfaces.end(),
                                        [&](std::size_t s) { return !test(s); }),
                         m_surfaces.end());
        std::vector<Bearing> bearings;
        for (const std::size_t s : m_surfaces)
        {
            bearings.push_back(GetBearing(s));
        }
        return CountMeasured(bearings) >= m_estimate.dimensions;
    }

    /// \return whether the bearings, each with \p information, would be sharp enough for a fix
    template <typename Information>
    bool CanFix(const Point& position, Information information) const
    {
        std::vector<Bearing> bearings;
        double range = std::numeric_limits<double>::infinity();
        for (const std::size_t s : m_surfaces)
        {
            bearings.emplace_back(GetBearing(s)).information = information(s);
            range = std::min(range, (position - bearings.back().pose.position).norm());
        }
        return std::sqrt(PositionCovariance(bearings, position, m_estimate.dimensions).trace()) <=
               LARGEST_BOUND * range;
    }

  private:
    /// \return the bearing of \p surface, with any delay that it could measure
    Bearing GetBearing(std::size_t surface) const
    {
        Bearing bearing = m_estimate.surfaces[surface].bearing;
        bearing.delay = m_truths[surface].delayLimit;
        return bearing;
    }

    const BurstEstimate& m_estimate;
    const std::vector<PathTruth>& m_truths;
    std::vector<std::size_t> m_surfaces;
};

double
FocusedSnrDb(const PathTruth& truth)
{
    return 10 * std::log10(truth.focusedSnr);
}

/// \return the least gain, in dB, with which enough of \p visible would be strong enough
double
Shortfall(const Candidates& visible, const std::vector<PathTruth>& truths)
{
    double best = -std::numeric_limits<double>::infinity();
    for (const PathTruth& weakest : truths)
    {
        if (FocusedSnrDb(weakest) > best && Candidates(visible).Keep([&](std::size_t s) {
                return truths[s].focusedSnr >= weakest.focusedSnr;
            }))
        {
            best = FocusedSnrDb(weakest);
        }
    }
    return LEAST_SNR_DB - best;
}

MissCause
FindCause(const BurstEstimate& estimate,
          const std::vector<PathTruth>& truths,
          const Point& position,
          double& shortfallDb)
{
    const std::vector<SurfaceEstimate>& surfaces = estimate.surfaces;
    Candidates left(estimate, truths);
    if (!left.Keep([](std::size_t) { return true; }))
    {
        return MissCause::GEOMETRY;
    }
    if (!left.Keep([&](std::size_t s) {
            return surfaces[s].transmitting || surfaces[s].bearing.pose.Faces(position);
        }))
    {
        return MissCause::BEHIND;
    }
    if (!left.Keep([&](std::size_t s) { return truths[s].visible && truths[s].focusedSnr > 0; }))
    {
        return MissCause::HIDDEN;
    }
    const Candidates visible = left;
    if (!left.Keep([&](std::size_t s) { return FocusedSnrDb(truths[s]) >= LEAST_SNR_DB; }))
    {
        shortfallDb = Shortfall(visible, truths);
        return MissCause::WEAK;
    }
    const auto attainable = [&](std::size_t s) -> Eigen::Matrix3d {
        return SHARE_OF_LIMIT * truths[s].limit;
    };
    const auto clearOfThePlane = [&](std::size_t s) {
        const double cosine = surfaces[s].bearing.pose.DirectionOf(position).head<2>().norm();
        return cosine + GRAZING_MARGIN / std::sqrt(attainable(s)(0, 0)) < 1;
    };
    if (!left.Keep(clearOfThePlane) || !left.CanFix(position, attainable))
    {
        return MissCause::GEOMETRY;
    }
    if (!left.Keep([&](std::size_t s) { return !truths[s].orderLost; }))
    {
        return MissCause::ORDER_LOST;
    }
    if (!left.Keep([&](std::size_t s) { return surfaces[s].found || surfaces[s].dropped; }))
    {
        return MissCause::SEARCHING;
    }
    // There were bearings enough. Those that were dropped, or that did not meet, are at odds.
    if (!left.Keep([&](std::size_t s) { return !surfaces[s].dropped; }))
    {
        return MissCause::CONTRADICTED;
    }
    // The fix judges its bound at the estimate and not at the truth, hence the factor to spare.
    return left.CanFix(position,
                       [&](std::size_t s) -> Eigen::Matrix3d {
                           return SHARE_OF_LIMIT * surfaces[s].bearing.information;
                       })
               ? MissCause::CONTRADICTED
               : MissCause::GEOMETRY;
}

} // namespace

void
ExplainMiss(const BurstEstimate& estimate,
            const std::vector<PathTruth>& truths,
            const Point& position,
            BurstRecord& record)
{
    record.cause = FindCause(estimate, truths, position, record.shortfallDb);
}

} // namespace ns3::bdris::detail
