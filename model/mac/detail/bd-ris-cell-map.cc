// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-cell-map.h"

#include "../../channel/detail/bd-ris-walls.h"

#include "ns3/bd-ris-free-space-channel.h"

#include <numeric>

namespace ns3::bdris::detail
{

namespace
{

/// A target is handed to one of so many stations, which are those around a cell of a square grid.
constexpr std::size_t NEIGHBOURS = 8;

/// A cell that measures one direction only rates as if it had this share of that in the other.
constexpr double UNSEEN_SHARE = 1e-4;

} // namespace

CellMap::CellMap(std::vector<Ptr<BaseStationPhy>> stations)
    : m_stations(std::move(stations))
{
    for (uint32_t own = 0; own < m_stations.size(); ++own)
    {
        const auto distance = [&](uint32_t other) {
            return m_stations[own]->GetMobility()->GetDistanceFrom(
                m_stations[other]->GetMobility());
        };
        std::vector<uint32_t>& others = m_neighbours.emplace_back(m_stations.size());
        std::iota(others.begin(), others.end(), 0);
        others.erase(others.begin() + own);
        std::stable_sort(others.begin(), others.end(), [&](uint32_t a, uint32_t b) {
            return distance(a) < distance(b);
        });
        others.resize(std::min(others.size(), NEIGHBOURS));
    }
}

double
CellMap::Rate(uint32_t station, const Point& position) const
{
    BaseStationPhy& phy = *m_stations[station];
    const Medium& medium = *phy.GetMedium();
    const bool walls = medium.HasBlockage() || !DynamicCast<FreeSpaceChannel>(medium.GetChannel());
    Eigen::Matrix2d information = Eigen::Matrix2d::Zero();
    for (std::size_t s = 0; s < phy.GetSurfaces().size(); ++s)
    {
        const SurfaceView& view = phy.GetLastView(s);
        const auto& [array, pose] = view.array;
        const Surface& surface = *phy.GetSurfaces()[s];
        const Pose face = FaceOf(pose, surface.ServesFromBehind(pose, position));
        const double element = view.channel ? surface.ElementGain(face, position) : 0;
        if (element == 0 || (walls && IsWalledOff(position, pose.position)))
        {
            continue;
        }
        const double snr = std::pow(element * view.channel->GetSingularValues()[0], 2) *
                           static_cast<double>(array.Size()) /
                           ((position - pose.position).squaredNorm() * phy.GetNoisePower());
        const Eigen::Matrix3d jacobian = pose.Jacobian(position);
        for (const Coordinate c : {HORIZONTAL, VERTICAL})
        {
            const Eigen::Vector2d slope = array.Sharpness()[c] * jacobian.row(c).head<2>();
            information += snr * slope * slope.transpose();
        }
    }
    information.diagonal().array() += UNSEEN_SHARE * information.trace();
    const double determinant =
        information(0, 0) * information(1, 1) - std::pow(information(0, 1), 2);
    return determinant > 0 ? determinant / information.trace() : 0;
}

} // namespace ns3::bdris::detail
