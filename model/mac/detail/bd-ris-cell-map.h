// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CELL_MAP_H
#define BD_RIS_CELL_MAP_H

#include "ns3/bd-ris-base-station-phy.h"

namespace ns3::bdris::detail
{

/// What a network knows of where its cells serve well, from its own sites and the buildings.
class CellMap
{
  public:
    /// For \p stations, which are prepared.
    explicit CellMap(std::vector<Ptr<BaseStationPhy>> stations);

    /// \return the few stations nearest to the number \p station, without itself
    const std::vector<uint32_t>& GetNeighbours(uint32_t station) const
    {
        return m_neighbours[station];
    }

    /// \return how well the number \p station would locate a target at \p position, at a known
    /// height: the inverse of the squared bound in free space, but for a factor that all cells
    /// share
    double Rate(uint32_t station, const Point& position) const;

  private:
    std::vector<Ptr<BaseStationPhy>> m_stations;     ///< By number.
    std::vector<std::vector<uint32_t>> m_neighbours; ///< Those of each.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_CELL_MAP_H
