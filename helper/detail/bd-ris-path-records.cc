// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-path-records.h"

#include <algorithm>
#include <cmath>

namespace ns3::bdris::detail
{

void
AppendStrongestPaths(const Medium& medium,
                     const Surface& surface,
                     const Endpoint& other,
                     const PathRecord& hop,
                     std::size_t most,
                     std::vector<PathRecord>& records)
{
    Paths paths;
    const Endpoint start = Endpoint::Of(surface.GetObject<MobilityModel>());
    medium.FindPaths(start, other, paths);
    if (paths.size() == 1 && paths.front().straight)
    {
        return;
    }
    const Point normal = surface.GetArray().pose.axes.col(0);
    const bool twoSided = surface.IsTransmitting() && !hop.toStation;
    paths.erase(std::remove_if(
                    paths.begin(),
                    paths.end(),
                    [&](const Path& path) { return !twoSided && path.departure.dot(normal) <= 0; }),
                paths.end());
    std::sort(paths.begin(), paths.end(), [](const Path& a, const Path& b) {
        return std::norm(a.gain) > std::norm(b.gain);
    });
    for (std::size_t i = 0; i < std::min(most, paths.size()) && std::norm(paths[i].gain) > 0; ++i)
    {
        const Path& path = paths[i];
        PathRecord& record = records.emplace_back(hop);
        record.lineOfSight = path.straight && !path.obstructed;
        record.gainDb = 10 * std::log10(std::norm(path.gain));
        record.delay = path.delay;
        record.azimuth = std::atan2(path.departure.y(), path.departure.x());
        record.elevation = std::atan2(path.departure.z(), path.departure.head<2>().norm());
        if (path.straight || path.bounces > 0)
        {
            const auto add = [&](const Point& point) {
                record.points.push_back({point.x(), point.y(), point.z()});
            };
            add(start.position);
            std::for_each_n(path.corners.begin(), path.bounces, add);
            add(other.position);
        }
    }
}

} // namespace ns3::bdris::detail
