// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-position-fix.h"

#include "ns3/bd-ris-fisher.h"
#include "ns3/bd-ris-sides.h"

#include <algorithm>
#include <limits>

namespace ns3::bdris
{

namespace
{

/// The largest RMS error of a fix, as a share of the range to the nearest surface.
constexpr double VAGUEST = 0.1;

/// \return the pose of the side of its array that \p bearing was taken from
Pose
GetFace(const Bearing& bearing)
{
    return FaceOf(bearing.pose, bearing.behind);
}

/// The normal equations of the least-squares problem, linearised at a point.
struct NormalEquations
{
    Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
    Point score = Point::Zero();
    double misfit = 0; ///< χ².

    NormalEquations(const std::vector<Bearing>& bearings, const Point& point)
    {
        for (const Bearing& bearing : bearings)
        {
            const Eigen::Matrix3d jacobian = bearing.pose.Jacobian(point);
            const Direction miss = bearing.direction - bearing.pose.DirectionOf(point);
            for (int i = 0; i < bearing.unknowns.Count(); ++i)
            {
                for (int j = 0; j < bearing.unknowns.Count(); ++j)
                {
                    const Point row = bearing.information(i, j) * jacobian.row(bearing.unknowns[i]);
                    information += row * jacobian.row(bearing.unknowns[j]);
                    score += row * miss[bearing.unknowns[j]];
                    misfit += miss[bearing.unknowns[i]] * bearing.information(i, j) *
                              miss[bearing.unknowns[j]];
                }
            }
        }
        for (const RangeEquation& range : ListRanges(bearings, point))
        {
            const Point row = range.slope / range.variance;
            information += row * range.slope.transpose();
            score += row * range.miss;
            misfit += range.miss * range.miss / range.variance;
        }
    }
};

/// \return the range that \p bearing gives by itself, for a target at any known \p height; 0 if
/// none
double
GuessRange(const Bearing& bearing, std::optional<double> height)
{
    const Delay& delay = bearing.delay;
    const double range = SPEED_OF_LIGHT * delay.value;
    if (delay.IsMeasured() && delay.clockVariance < std::pow(VAGUEST * delay.value, 2) && range > 0)
    {
        return range;
    }
    if (delay.IsMeasured() && height && bearing.unknowns.vertical)
    {
        const double fall = GetFace(bearing).Ray(bearing.direction).z();
        return std::abs(fall) > 1e-3 ? (*height - bearing.pose.position.z()) / fall : 0;
    }
    return bearing.unknowns.curvature && bearing.direction[CURVATURE] > 0
               ? 1 / bearing.direction[CURVATURE]
               : 0;
}

/// \return the point nearest to all the rays, and to the ranges that are known; in two dimensions,
///         as seen from above
Point
CrossRays(const std::vector<Bearing>& bearings, std::optional<double> height)
{
    Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
    Point right = Point::Zero();
    for (const Bearing& bearing : bearings)
    {
        Point ray = GetFace(bearing).Ray(bearing.direction);
        const double forward = height ? ray.head<2>().norm() : 1;
        if (height)
        {
            ray = Point(ray.x(), ray.y(), 0).normalized();
        }
        const Eigen::Matrix3d across = Eigen::Matrix3d::Identity() - ray * ray.transpose();
        normal += across;
        right += across * bearing.pose.position;
        if (const double range = GuessRange(bearing, height); range > 0)
        {
            // A range is far less sharp than a bearing, and only decides where the rays do not.
            const Eigen::Matrix3d along = 1e-4 * ray * ray.transpose();
            normal += along;
            right += along * (bearing.pose.position + ray * forward * range);
        }
    }
    Point point = Covariance(normal, height ? 2 : 3) * right;
    point.z() = height.value_or(point.z());
    return point;
}

/// A fix, and its χ².
struct Candidate
{
    PositionFix fix;
    double misfit = 0;
};

/// \return the sound fix, if any, that Gauss-Newton steps reach from \p start in \p dimensions
std::optional<Candidate>
Descend(const std::vector<Bearing>& bearings, const Point& start, int dimensions)
{
    Candidate candidate{{start, Eigen::Matrix3d::Zero()}};
    PositionFix& fix = candidate.fix;
    for (int iteration = 0; iteration < 40 && fix.position.allFinite(); ++iteration)
    {
        double range = std::numeric_limits<double>::infinity();
        bool inFront = true;
        for (const Bearing& bearing : bearings)
        {
            range = std::min(range, (fix.position - bearing.pose.position).norm());
            inFront = inFront && GetFace(bearing).Faces(fix.position);
        }
        const NormalEquations equations(bearings, fix.position);
        fix.covariance = Covariance(equations.information, dimensions);
        candidate.misfit = equations.misfit;
        const Point step = fix.covariance * equations.score;
        fix.position += std::min(1.0, 0.4 * range / step.norm()) * step;
        if (step.dot(equations.score) < 1e-4) // in squared standard deviations
        {
            return inFront && fix.covariance.trace() <= VAGUEST * VAGUEST * range * range
                       ? std::optional(candidate)
                       : std::nullopt;
        }
    }
    return std::nullopt;
}

} // namespace

int
CountMeasured(const std::vector<Bearing>& bearings)
{
    int measured = 0;
    bool clock = false;
    for (const Bearing& bearing : bearings)
    {
        measured += bearing.unknowns.Count();
        if (bearing.delay.IsMeasured())
        {
            measured += clock || std::isfinite(bearing.delay.clockVariance) ? 1 : 0;
            clock = true;
        }
    }
    return measured;
}

std::vector<RangeEquation>
ListRanges(const std::vector<Bearing>& bearings, const Point& point)
{
    // Each delay is taken against what the prior and the delays before it say of the clock.
    std::vector<RangeEquation> ranges;
    std::optional<RangeEquation> clock;
    for (const Bearing& bearing : bearings)
    {
        const Delay& delay = bearing.delay;
        if (!delay.IsMeasured())
        {
            continue;
        }
        constexpr double SQUARE = SPEED_OF_LIGHT * SPEED_OF_LIGHT;
        const Point line = point - bearing.pose.position;
        const Direction coupling = SPEED_OF_LIGHT * delay.coupling;
        const RangeEquation own{
            line.normalized() - bearing.pose.Jacobian(point).transpose() * coupling,
            SPEED_OF_LIGHT * delay.value - line.norm() -
                coupling.dot(bearing.direction - bearing.pose.DirectionOf(point)),
            SQUARE * delay.variance};
        if (!clock && std::isinf(delay.clockVariance))
        {
            clock = own;
            continue;
        }
        clock = clock.value_or(RangeEquation{Point::Zero(), 0, SQUARE * delay.clockVariance});
        const RangeEquation& range =
            ranges.emplace_back(RangeEquation{own.slope - clock->slope,
                                              own.miss - clock->miss,
                                              own.variance + clock->variance});
        const double gain = clock->variance / range.variance;
        clock = {clock->slope + gain * range.slope,
                 clock->miss + gain * range.miss,
                 gain * own.variance};
    }
    return ranges;
}

Eigen::Matrix3d
PositionCovariance(const std::vector<Bearing>& bearings, const Point& point, int dimensions)
{
    return Covariance(NormalEquations(bearings, point).information, dimensions);
}

std::optional<PositionFix>
FixPosition(const std::vector<Bearing>& bearings, std::optional<double> height)
{
    const int dimensions = height ? 2 : 3;
    bool tilted = false;
    for (const Bearing& bearing : bearings)
    {
        tilted = tilted || (!bearing.unknowns.vertical && std::abs(bearing.pose.axes(2, 1)) > 0.05);
    }
    if (CountMeasured(bearings) < dimensions)
    {
        return std::nullopt;
    }
    std::optional<Candidate> best = Descend(bearings, CrossRays(bearings, height), dimensions);
    if (best && !tilted)
    {
        return best->fix;
    }

    // A line measures a cone, not a ray. Cones can meet where their rays do not, and more than
    // once.
    std::vector<Candidate> found;
    if (best)
    {
        found.push_back(*best);
    }
    const double baseline =
        std::max(1.0, (bearings.front().pose.position - bearings.back().pose.position).norm());
    for (const Bearing& bearing : bearings)
    {
        for (const double distance : {0.1, 0.4, 1.5, 6.0})
        {
            const Pose face = GetFace(bearing);
            Point start = face.position +
                          distance * baseline * (face.axes.col(0) + face.Ray(bearing.direction));
            start.z() = height.value_or(start.z());
            if (const auto candidate = Descend(bearings, start, dimensions))
            {
                found.push_back(*candidate);
                best = best && best->misfit <= candidate->misfit ? best : candidate;
            }
        }
    }
    const auto rivals = [&](const Candidate& other) {
        return other.misfit < best->misfit + 25 &&
               (other.fix.position - best->fix.position).squaredNorm() >
                   best->fix.covariance.trace();
    };
    return best && std::none_of(found.begin(), found.end(), rivals) ? std::optional(best->fix)
                                                                    : std::nullopt;
}

namespace
{

/// A fix from some of the bearings, and how well they agree on it.
struct Subset
{
    std::vector<Bearing> bearings;
    std::vector<std::size_t> dropped;
    std::optional<PositionFix> fix = std::nullopt;
    int freedom = 0; ///< The measured coordinates beyond those of the position.
    double misfit = std::numeric_limits<double>::infinity(); ///< χ² for each of these.

    void Solve(std::optional<double> height)
    {
        freedom = CountMeasured(bearings) - (height ? 2 : 3);
        fix = FixPosition(bearings, height);
        misfit = !fix          ? std::numeric_limits<double>::infinity()
                 : freedom > 0 ? NormalEquations(bearings, fix->position).misfit / freedom
                               : 0;
    }

    /// \return whether χ² is within about \p sigmas of what noise gives, by Wilson and Hilferty's
    /// rule
    bool Agrees(double sigmas) const
    {
        const double variance = 2.0 / (9 * std::max(freedom, 1));
        const double root = 1 - variance + sigmas * std::sqrt(variance);
        return misfit <= root * root * root;
    }
};

constexpr double OUTLIER_SIGMAS = 4.5; ///< Beyond this, bearings are dropped.
constexpr double MISMATCH_SIGMAS = 3;  ///< Beyond this, the claimed error grows.

/// Bearings are dropped only if the rest would agree so well by luck, were all equally bad, with
/// no more than this probability.
constexpr double LUCK = 0.1;

/// \return the best subset of \p all that lacks one more bearing, if it can still be checked
std::optional<Subset>
DropWorst(const Subset& all, std::optional<double> height)
{
    std::optional<Subset> best;
    for (std::size_t i = 0; i < all.bearings.size(); ++i)
    {
        Subset rest{all.bearings, all.dropped};
        rest.bearings.erase(rest.bearings.begin() + static_cast<std::ptrdiff_t>(i));
        rest.Solve(height);
        if (rest.fix && rest.freedom > 0 && (!best || rest.misfit < best->misfit))
        {
            // The bearing's number in the whole list counts those dropped before it.
            std::size_t number = i;
            auto place = rest.dropped.begin();
            for (; place != rest.dropped.end() && *place <= number; ++place)
            {
                ++number;
            }
            rest.dropped.insert(place, number);
            best = std::move(rest);
        }
    }
    return best;
}

} // namespace

CheckedFix
FixAndCheck(const std::vector<Bearing>& bearings, std::optional<double> height)
{
    Subset kept{bearings, {}};
    kept.Solve(height);
    double doubt = 0; // What the chance of such luck adds to the variance, as a share of it.
    if (!kept.Agrees(OUTLIER_SIGMAS) && kept.freedom > 1)
    {
        const double misfit = kept.misfit;
        const double total = misfit * kept.freedom;
        double least = LUCK;
        double choices = 1;
        for (std::optional<Subset> rest = DropWorst(kept, height);
             rest && 2 * rest->bearings.size() > bearings.size() && !kept.Agrees(OUTLIER_SIGMAS);
             rest = DropWorst(*rest, height))
        {
            // This is the leading term of an F-test's tail, summed over the ways to choose the
            // subset.
            choices *= static_cast<double>(rest->bearings.size() + 1) /
                       static_cast<double>(rest->dropped.size());
            const double luck =
                choices *
                std::pow(std::max(rest->misfit, 1.0) * rest->freedom / total, 0.5 * rest->freedom);
            if (std::isinf(total) ? rest->Agrees(OUTLIER_SIGMAS) : luck < least)
            {
                kept = *rest;
                least = luck;
                doubt = std::isinf(total) ? 0 : luck * misfit;
            }
        }
    }
    if (!kept.fix)
    {
        return {};
    }
    const double scale = (kept.Agrees(MISMATCH_SIGMAS) ? 1 : kept.misfit) + doubt;
    const double sigma = std::sqrt(scale * kept.fix->covariance.trace());
    const bool vague =
        std::any_of(kept.bearings.begin(), kept.bearings.end(), [&](const Bearing& bearing) {
            return sigma > VAGUEST * (kept.fix->position - bearing.pose.position).norm();
        });
    return vague && scale > 1 ? CheckedFix{} : CheckedFix{kept.fix, sigma, std::move(kept.dropped)};
}

} // namespace ns3::bdris
