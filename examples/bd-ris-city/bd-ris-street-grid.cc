// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-street-grid.h"

#include "ns3/bd-ris-types.h"

#include <algorithm>
#include <set>
#include <tuple>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

constexpr double PITCH = 60;       ///< From one crossing to the next, in m.
constexpr double HALF_STREET = 15; ///< From the middle of a street to the buildings, in m.
constexpr double ROOF = 20;        ///< The height of the buildings, in m.
constexpr double MAST = 6;         ///< The height of the stations, in m.
constexpr double MOUNT = 3;        ///< The height of the surfaces, in m.
constexpr double BRACKET = 0.5; ///< How far they stand out from their corners on each axis, in m.
constexpr int TURN_STEPS = 16;  ///< The straight pieces of a turn.

} // namespace

StreetGrid::StreetGrid(uint32_t cells)
{
    const int radius = static_cast<int>(std::sqrt(cells)) + 1;
    for (int x = -radius; x <= radius; ++x)
    {
        for (int y = -radius; y <= radius; ++y)
        {
            m_crossings.push_back({x, y});
        }
    }
    // Of those at one distance, opposite ones are taken together.
    const auto rank = [](const Crossing& c) {
        return std::make_tuple(c[0] * c[0] + c[1] * c[1], -c[0] * c[1], c[0] * c[0], c);
    };
    std::sort(m_crossings.begin(), m_crossings.end(), [&](const Crossing& a, const Crossing& b) {
        return rank(a) < rank(b);
    });
    m_crossings.resize(cells);
}

SceneDescription
StreetGrid::Describe() const
{
    SceneDescription town;
    std::set<Crossing> blocks; // Each is known by the crossing at its south-west.
    for (const auto& [column, row] : m_crossings)
    {
        town.stations.push_back({Vector(PITCH * column, PITCH * row, MAST)});
        for (const auto& [east, north] : {Crossing{1, 1}, {-1, 1}, {-1, -1}, {1, -1}})
        {
            const double out = HALF_STREET - BRACKET;
            const long azimuth = std::lround(std::atan2(-north, -east) * 180 / PI);
            town.surfaces.push_back(
                {Vector(PITCH * column + out * east, PITCH * row + out * north, MOUNT),
                 {{"Azimuth", std::to_string(azimuth)}}});
            blocks.insert({column + (east - 1) / 2, row + (north - 1) / 2});
        }
    }
    for (const auto& [column, row] : blocks)
    {
        const double x = PITCH * column + HALF_STREET;
        const double y = PITCH * row + HALF_STREET;
        const double side = PITCH - 2 * HALF_STREET;
        town.buildings.push_back({Box(x, x + side, y, y + side, 0, ROOF)});
    }
    return town;
}

StreetGrid::Crossing
StreetGrid::ChooseNext(const Crossing& here, const Crossing& last, RandomStream& random) const
{
    std::vector<Crossing> choices;
    for (const Crossing& other : m_crossings)
    {
        if (std::abs(other[0] - here[0]) + std::abs(other[1] - here[1]) == 1 && other != last)
        {
            choices.push_back(other);
        }
    }
    return choices.empty() ? last
                           : choices[static_cast<std::size_t>(random.Uniform() *
                                                              static_cast<double>(choices.size()))];
}

Trajectory
StreetGrid::Wander(const std::string& name,
                   const Gait& gait,
                   double duration,
                   RandomStream& random) const
{
    const auto between = [&](double low, double high) {
        return low + (high - low) * random.Uniform();
    };
    const double speed = between(gait.slowest, gait.fastest);
    Point lane(0, 0, ANTENNA_HEIGHT);
    for (int axis = 0; axis < 2; ++axis)
    {
        lane[axis] = between(gait.nearest, gait.furthest);
        lane[axis] *= random.Uniform() < 0.5 ? -1 : 1;
    }
    const auto place = [&](const Crossing& c) -> Point {
        return lane + PITCH * Point(c[0], c[1], 0);
    };

    // The way is laid from the middle of a street, and the target starts somewhere along it.
    Crossing last =
        m_crossings[static_cast<std::size_t>(between(0, static_cast<double>(m_crossings.size())))];
    Crossing here = ChooseNext(last, last, random);
    double time = -between(0, PITCH / speed);
    std::vector<std::pair<double, Point>> way{{time, (place(last) + place(here)) / 2}};
    while (time < duration)
    {
        const Crossing next = ChooseNext(here, last, random);
        const Point corner = place(here);
        const Point in = corner + gait.turning / PITCH * (place(last) - corner);
        const Point out = corner + gait.turning / PITCH * (place(next) - corner);
        time += (in - way.back().second).norm() / speed;
        way.emplace_back(time, in);
        for (int step = 1; step <= TURN_STEPS; ++step)
        {
            // On this parabola the velocity changes evenly from that of one street to the next.
            const double t = static_cast<double>(step) / TURN_STEPS;
            time += 2 * gait.turning / speed / TURN_STEPS;
            way.emplace_back(time, (1 - t) * (1 - t) * in + 2 * t * (1 - t) * corner + t * t * out);
        }
        last = here;
        here = next;
    }
    Trajectory trajectory{name, {}};
    for (std::size_t i = 1; i < way.size(); ++i)
    {
        const auto& [before, from] = way[i - 1];
        const auto& [after, to] = way[i];
        if (before <= 0 && after > 0)
        {
            const Point start = from + before / (before - after) * (to - from);
            trajectory.points.push_back({Time(), start.x(), start.y(), start.z()});
        }
        if (Seconds(after).IsStrictlyPositive())
        {
            trajectory.points.push_back({Seconds(after), to.x(), to.y(), to.z()});
        }
    }
    return trajectory;
}
