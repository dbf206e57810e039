// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-placement.h"

#include "../model/channel/detail/bd-ris-walls.h"
#include "detail/bd-ris-subset-search.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-geometry.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::bdris
{

namespace
{

/// How far a surface stands off a building's wall, in m.
constexpr double STAND_OFF = 0.1;

/// Nearer than this to a surface, in m, a walker turns faster than a new track expects.
constexpr double CLEARANCE = 10;

/// \return the sum over \p points, moved by \p offset, of the logarithm of the squared bound; 0 if
/// none is seen
double
Unfitness(const Survey& survey, const std::vector<Point>& points, const Point& offset)
{
    // With this much known beforehand, in 1/m², a point that is not seen costs a finite amount.
    constexpr double PRIOR = 1e-4;
    double sum = 0;
    for (const Point& original : points)
    {
        const Point point = original + offset;
        Eigen::Matrix2d information = Eigen::Matrix2d::Zero();
        for (std::size_t s = 0; s < survey.GetSurfaceCount(); ++s)
        {
            const Pose& pose = survey.GetPose(s);
            if (survey.Serves(s, point) && !detail::IsWalledOff(point, pose.position))
            {
                // Information grows as the inverse fourth power of the distance. Undo that, and
                // more.
                const double nearness = std::min(1.0, (point - pose.position).norm() / CLEARANCE);
                information += std::pow(nearness, 8) *
                               survey.GetFreeSpaceInformation(s, point).topLeftCorner<2, 2>();
            }
        }
        const double trace = information.trace() / PRIOR;
        const double determinant =
            (information(0, 0) * information(1, 1) - information(0, 1) * information(1, 0)) /
            (PRIOR * PRIOR);
        // Rounding leaves a singular matrix a determinant of about 1e-16 of its squared trace.
        const double sound = determinant > 1e-12 * trace * trace ? determinant : 0;
        // The last term tells places apart where there is only one bearing.
        sum += std::log((1 + trace / 2) / (1 + trace + sound)) - 1e-3 * std::log1p(trace);
    }
    return sum;
}

} // namespace

std::vector<Mount>
ListMounts(const Vector& from, const Vector& to, double step, const Vector& station)
{
    const double dx = to.x - from.x;
    const double dy = to.y - from.y;
    const double side = dx * (station.y - from.y) - dy * (station.x - from.x);
    const double parts = std::max(1.0, std::round(std::hypot(dx, dy) / step));
    if (!(parts <= 1e6))
    {
        throw Error("a wall would have over a million places for a surface; raise --wallStep");
    }
    const double azimuth = (side > 0 ? std::atan2(dx, -dy) : std::atan2(-dx, dy)) * 180 / PI + 0.0;
    std::vector<Mount> mounts;
    for (int i = 0; side != 0 && i < parts; ++i)
    {
        const double share = (i + 0.5) / parts;
        mounts.push_back({Vector(from.x + share * dx, from.y + share * dy, from.z), azimuth});
    }
    return mounts;
}

std::vector<Mount>
ListMounts(const Box& building, double height, double step, const Vector& station, bool windows)
{
    const bool indoors = building.IsInside(station);
    const double out = windows ? 0 : indoors ? -STAND_OFF : STAND_OFF;
    std::vector<Mount> mounts;
    const auto add = [&](bool faces, double x0, double y0, double x1, double y1) {
        if ((indoors || faces) && height > building.zMin && height < building.zMax)
        {
            const auto wall =
                ListMounts(Vector(x0, y0, height), Vector(x1, y1, height), step, station);
            mounts.insert(mounts.end(), wall.begin(), wall.end());
        }
    };
    const double west = building.xMin - out;
    const double east = building.xMax + out;
    const double south = building.yMin - out;
    const double north = building.yMax + out;
    add(station.x < west, west, building.yMin, west, building.yMax);
    add(station.x > east, east, building.yMin, east, building.yMax);
    add(station.y < south, building.xMin, south, building.xMax, south);
    add(station.y > north, building.xMin, north, building.xMax, north);
    return mounts;
}

std::vector<Point>
SamplePositions(const std::vector<Trajectory>& trajectories, std::size_t count)
{
    std::vector<std::pair<const TrajectoryPoint*, double>> legs; // the first point, and the seconds
    std::vector<Point> positions;
    double total = 0;
    for (const Trajectory& trajectory : trajectories)
    {
        for (std::size_t i = 1; i < trajectory.points.size(); ++i)
        {
            const Time span = trajectory.points[i].time - trajectory.points[i - 1].time;
            if (!trajectory.maxGap || span <= *trajectory.maxGap)
            {
                total += legs.emplace_back(&trajectory.points[i - 1], span.GetSeconds()).second;
            }
        }
    }
    const auto at = [](const TrajectoryPoint& point) { return Point(point.x, point.y, point.z); };
    double before = 0;
    for (const auto& [start, seconds] : legs)
    {
        double time = 0;
        while ((time = (static_cast<double>(positions.size()) + 0.5) * total /
                       static_cast<double>(count)) < before + seconds)
        {
            positions.emplace_back(at(start[0]) +
                                   (time - before) / seconds * (at(start[1]) - at(start[0])));
        }
        before += seconds;
    }
    for (std::size_t i = 0; legs.empty() && !trajectories.empty() && i < count; ++i)
    {
        positions.push_back(at(trajectories[i * trajectories.size() / count].points.at(0)));
    }
    return positions;
}

Placement
ChoosePlacement(const Survey& survey,
                const std::vector<Point>& points,
                std::size_t count,
                double effort)
{
    constexpr double MOST_PAIRS = 1e7; // Each takes 48 bytes.
    const std::size_t candidates = survey.GetSurfaceCount();
    if (survey.HasDelays())
    {
        throw Error("a placement is chosen by directions alone, so it cannot be used with a "
                    "Bandwidth: choose it with --bandwidth=0");
    }
    if (count == 0 || count > candidates || points.empty())
    {
        throw Error("cannot choose ",
                    count,
                    " surfaces from ",
                    candidates,
                    " places for ",
                    points.size(),
                    " points");
    }
    if (static_cast<double>(candidates) * static_cast<double>(points.size()) > MOST_PAIRS)
    {
        throw Error(candidates,
                    " places for a surface and ",
                    points.size(),
                    " points are too many; raise --wallStep or --step");
    }
    detail::SubsetSearch search(survey.GetDimensions());
    for (std::size_t s = 0; s < candidates; ++s)
    {
        std::vector<detail::PackedInformation> row;
        for (const Point& point : points)
        {
            const Eigen::Matrix3d f = survey.GetInformation(s, point);
            row.push_back({f(0, 0), f(0, 1), f(1, 1), f(0, 2), f(1, 2), f(2, 2)});
        }
        search.AddCandidate(std::move(row));
    }
    const detail::Subset best = search.Run(count, effort);
    return {best.members,
            std::sqrt(best.variance),
            1 - static_cast<double>(best.uncovered) / static_cast<double>(points.size()),
            best.proven};
}

Vector
FindBestOffset(const Survey& survey, const std::vector<Trajectory>& trajectories)
{
    constexpr std::size_t SAMPLES = 48;
    const std::vector<Point> points = SamplePositions(trajectories, SAMPLES);
    Point centre = Point::Zero();
    for (const Point& point : points)
    {
        centre += point / static_cast<double>(points.size());
    }
    double radius = 0;
    bool flat = true;
    for (const Point& point : points)
    {
        radius = std::max(radius, (point - centre).norm());
        flat = flat && point.z() == 0;
    }

    Point best = Point::Zero();
    double least = 0;
    // The middle is a copy, since it may be the best place so far.
    const auto tryAround = [&](const Point middle, double step, int steps) {
        for (int i = -steps; i <= steps; ++i)
        {
            for (int j = -steps; j <= steps; ++j)
            {
                const Point offset(middle.x() + i * step,
                                   middle.y() + j * step,
                                   flat ? survey.GetTargetHeight() : 0);
                if (const double unfitness = Unfitness(survey, points, offset); unfitness < least)
                {
                    least = unfitness;
                    best = offset;
                }
            }
        }
    };
    // A grid around each surface, and then ever finer ones around the best place.
    constexpr int STEPS = 8;
    const double step = (radius + 2 * CLEARANCE) / STEPS;
    for (std::size_t s = 0; s < survey.GetSurfaceCount(); ++s)
    {
        tryAround(survey.GetPose(s).position - centre, step, STEPS);
    }
    if (least == 0)
    {
        throw Error("--offset=auto finds no place from which a surface would pass the pilots on to "
                    "the base station");
    }
    for (double finer = step / 2; finer > 0.04; finer /= 2)
    {
        tryAround(best, finer, 2);
    }
    return {std::round(10 * best.x()) / 10 + 0.0, std::round(10 * best.y()) / 10 + 0.0, best.z()};
}

} // namespace ns3::bdris
