// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-walls.h"

#include "bd-ris-box-tree.h"

#include "ns3/bd-ris-geometry.h"
#include "ns3/building-list.h"
#include "ns3/building.h"
#include "ns3/simulation-singleton.h"

namespace ns3::bdris::detail
{

namespace
{

/// So many buildings are looked at in each call, one by one.
constexpr uint32_t AT_ONCE = 8;

/// An index of ns-3's buildings, which tell no one when they change.
class Town
{
  public:
    /// \return a tree whose boxes hold the buildings of the same numbers
    const BoxTree& GetTree()
    {
        const uint32_t count = BuildingList::GetNBuildings();
        bool current = count == m_boxes.size();
        for (uint32_t i = 0; current && i < (Simulator::Now().IsZero() ? count : AT_ONCE); ++i)
        {
            m_next = (m_next + 1) % count;
            const Extent box = Measure(m_next);
            current = box.low == m_boxes[m_next].low && box.high == m_boxes[m_next].high;
        }
        if (!current)
        {
            m_boxes.clear();
            for (uint32_t number = 0; number < count; ++number)
            {
                m_boxes.push_back(Measure(number));
            }
            m_tree = BoxTree(m_boxes);
        }
        return m_tree;
    }

  private:
    /// \return a box around the building \p number, with room for rounding
    static Extent Measure(uint32_t number)
    {
        const Box box = BuildingList::GetBuilding(number)->GetBoundaries();
        const Point room = Point::Constant(1e-6);
        return {Point(box.xMin, box.yMin, box.zMin) - room,
                Point(box.xMax, box.yMax, box.zMax) + room};
    }

    std::vector<Extent> m_boxes;
    BoxTree m_tree;
    uint32_t m_next = 0;
};

} // namespace

bool
IsWalledOff(const Point& a, const Point& b)
{
    // The ends are left out, so that something mounted on a wall is on the side that it faces.
    const Point margin = 1e-3 * (b - a).normalized();
    const Vector from = ToVector(a + margin);
    const Vector to = ToVector(b - margin);
    const auto blocks = [&](const Ptr<Building>& building) {
        return building->IsIntersect(from, to) &&
               !(building->IsInside(from) && building->IsInside(to));
    };
    if (BuildingList::GetNBuildings() <= AT_ONCE || a == b)
    {
        return std::any_of(BuildingList::Begin(), BuildingList::End(), blocks);
    }
    const Segment line(a, b, 0);
    return SimulationSingleton<Town>::Get()->GetTree().Search(
        [&](const Extent& box) { return line.Meets(box); },
        [&](std::size_t number) { return blocks(BuildingList::GetBuilding(number)); });
}

} // namespace ns3::bdris::detail
