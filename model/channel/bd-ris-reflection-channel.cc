// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-reflection-channel.h"

#include "detail/bd-ris-space.h"

#include "ns3/bd-ris-medium.h"
#include "ns3/building-list.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <deque>
#include <map>
#include <tuple>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(ReflectionChannel);

namespace
{

constexpr double ON_WALL = 1e-7; // m
constexpr std::size_t MAX_KEPT_HOPS = 64;

/// All that the paths depend on in a Building.
struct Blueprint
{
    explicit Blueprint(const Ptr<Building>& building)
        : rooms(building->GetNRoomsX(), building->GetNRoomsY(), building->GetNFloors()),
          material(GetMaterial(building))
    {
        const Box box = building->GetBoundaries();
        extent = {{box.xMin, box.yMin, box.zMin}, {box.xMax, box.yMax, box.zMax}};
    }

    bool operator==(const Blueprint& other) const
    {
        return extent.low == other.extent.low && extent.high == other.extent.high &&
               rooms == other.rooms && material == other.material;
    }

    detail::Extent extent;
    Point rooms; ///< How many there are along each axis.
    Material material;
};

/// \return whether \p point is within the walls and under the roof of \p box; it may be on the
/// floor
bool
IsInside(const detail::Extent& box, const Point& point)
{
    return (point.array() < box.high.array() - ON_WALL).all() &&
           (point.array() > box.low.array() + Eigen::Array3d(ON_WALL, ON_WALL, -ON_WALL)).all();
}

} // namespace

/// A copy of the buildings and the ground, divided into the outdoors and the rooms.
class ReflectionChannel::Town
{
  public:
    Town(double frequency, const std::optional<Material>& ground, double groundHeight)
        : m_frequency(frequency),
          m_ground(ground),
          m_groundHeight(groundHeight)
    {
        std::vector<detail::Extent> extents;
        for (auto building = BuildingList::Begin(); building != BuildingList::End(); ++building)
        {
            const Blueprint& plan = m_plans.emplace_back(*building);
            if (plan.extent.IsEmpty() || !plan.extent.low.allFinite() ||
                !plan.extent.high.allFinite())
            {
                throw Error("building ",
                            (*building)->GetId(),
                            " has the boundaries ",
                            (*building)->GetBoundaries(),
                            ": each must be finite, and no minimum above its maximum");
            }
            extents.push_back(plan.extent);
            m_solids.push_back({plan.extent, ToSlab(plan.material)});
        }
        m_tree = detail::BoxTree(extents);
    }

    /// \return whether it is still a true copy
    bool IsCurrent(double frequency, const std::optional<Material>& ground, double groundHeight)
    {
        if (frequency != m_frequency || !(ground == m_ground) || groundHeight != m_groundHeight ||
            BuildingList::GetNBuildings() != m_plans.size())
        {
            return false;
        }
        // Looking at every building would take longer than finding the paths. Once the simulation
        // runs, it is done for each hop in a small town, and spread over the hops in a large one.
        constexpr std::size_t AT_ONCE = 8;
        const std::size_t count =
            Simulator::Now().IsZero() ? m_plans.size() : std::min(m_plans.size(), AT_ONCE);
        for (std::size_t i = 0; i < count; ++i)
        {
            m_next = (m_next + 1) % m_plans.size();
            if (!(Blueprint(BuildingList::GetBuilding(m_next)) == m_plans[m_next]))
            {
                return false;
            }
        }
        return true;
    }

    /// Gives \p paths those from \p from to \p to in \p medium, with up to \p order reflections.
    void FindPaths(const Medium& medium,
                   const Endpoint& from,
                   const Endpoint& to,
                   uint32_t order,
                   Paths& paths)
    {
        if (!from.velocity.isZero(0) || !to.velocity.isZero(0))
        {
            Trace(medium, from, to, order, paths);
            return;
        }
        // The hops between things at rest are asked for in every burst.
        for (const Hop& hop : m_hops)
        {
            if (hop.from == from.position && hop.to == to.position && hop.order == order)
            {
                paths = hop.paths;
                return;
            }
        }
        Trace(medium, from, to, order, paths);
        if (m_hops.size() == MAX_KEPT_HOPS)
        {
            m_hops.pop_front();
        }
        m_hops.push_back({from.position, to.position, order, paths});
    }

  private:
    struct Hop
    {
        Point from;
        Point to;
        uint32_t order;
        Paths paths;
    };

    void Trace(const Medium& medium,
               const Endpoint& from,
               const Endpoint& to,
               uint32_t order,
               Paths& paths)
    {
        const Point& a = from.position;
        const Point& b = to.position;
        detail::Space* space = GetSpace(a, b);
        if (space == nullptr)
        {
            return;
        }
        if (space->IsClear(a, b))
        {
            paths.push_back(Path::Straight(a, b, medium.UnobstructedHop(a, b)));
        }
        if (order > 0)
        {
            space->AddReflections(from, to, order, medium.GetWavelength(), paths);
        }
        // The order, and so the rounding of any sum, does not depend on which end the search began
        // at.
        std::sort(paths.begin(), paths.end(), [](const Path& p, const Path& q) {
            return std::tie(p.delay, p.arrival.x(), p.arrival.y(), p.arrival.z()) <
                   std::tie(q.delay, q.arrival.x(), q.arrival.y(), q.arrival.z());
        });
    }

    /// \return the space that holds both \p a and \p b; null if a wall parts them
    detail::Space* GetSpace(const Point& a, const Point& b)
    {
        // An end on a wall is on the side on which the other end is.
        const Point middle = (a + b) / 2;
        std::optional<std::size_t> smallest;
        const auto volume = [&](std::size_t i) {
            return (m_plans[i].extent.high - m_plans[i].extent.low).prod();
        };
        m_tree.Search(
            [&](const detail::Extent& box) {
                return box.Holds(a, ON_WALL) && box.Holds(b, ON_WALL);
            },
            [&](std::size_t i) {
                if (IsInside(m_plans[i].extent, middle) &&
                    (!smallest || volume(i) < volume(*smallest)))
                {
                    smallest = i;
                }
                return false;
            });
        return smallest ? GetRoom(*smallest, a, b) : GetOutdoors(a, b);
    }

    detail::Slab ToSlab(const Material& material) const
    {
        return {material.GetPermittivity(m_frequency),
                2 * PI * m_frequency / SPEED_OF_LIGHT * material.GetThickness()};
    }

    detail::Space* GetOutdoors(const Point& a, const Point& b)
    {
        if (const Point& lower = a.z() < b.z() ? a : b;
            m_ground && lower.z() < m_groundHeight - ON_WALL)
        {
            throw Error("something at ",
                        ToVector(lower),
                        " is under the ground, which is at z = ",
                        m_groundHeight,
                        ": raise it, or lower the ReflectionChannel's GroundHeight");
        }
        if (!m_outdoors)
        {
            std::optional<detail::Solid> ground;
            if (m_ground)
            {
                const Point level(0, 0, m_groundHeight);
                ground = {{level, level}, ToSlab(*m_ground)};
            }
            m_outdoors.emplace(m_solids, ground, std::nullopt);
        }
        return &*m_outdoors;
    }

    detail::Space* GetRoom(std::size_t building, const Point& a, const Point& b)
    {
        const Blueprint& plan = m_plans[building];
        const Eigen::Array3d size =
            (plan.extent.high - plan.extent.low).array() / plan.rooms.array().max(1);
        const Eigen::Array3d index =
            (((a + b) / 2 - plan.extent.low).array() / size).floor().max(0);
        const detail::Extent room{plan.extent.low.array() + index * size,
                                  plan.extent.low.array() + (index + 1) * size};
        if (!room.Holds(a, ON_WALL) || !room.Holds(b, ON_WALL))
        {
            return nullptr;
        }
        const std::array<double, 4> key{static_cast<double>(building),
                                        index.x(),
                                        index.y(),
                                        index.z()};
        auto found = m_rooms.find(key);
        if (found == m_rooms.end())
        {
            std::vector<detail::Solid> contents;
            for (const detail::Solid& solid : m_solids)
            {
                const detail::Extent& box = solid.extent;
                const bool overlaps = (box.low.array() < room.high.array() - ON_WALL).all() &&
                                      (box.high.array() > room.low.array() + ON_WALL).all();
                if (overlaps && !(box.Holds(room.low, ON_WALL) && box.Holds(room.high, ON_WALL)))
                {
                    contents.push_back(solid);
                }
            }
            found = m_rooms
                        .try_emplace(key,
                                     contents,
                                     std::nullopt,
                                     detail::Solid{room, m_solids[building].slab})
                        .first;
        }
        return &found->second;
    }

    double m_frequency;
    std::optional<Material> m_ground;
    double m_groundHeight;
    std::vector<Blueprint> m_plans;
    std::size_t m_next = 0; ///< The plan that was last compared with its building.
    std::vector<detail::Solid> m_solids;
    detail::BoxTree m_tree;
    std::deque<Hop> m_hops; ///< The latest between ends at rest.
    std::optional<detail::Space> m_outdoors;
    std::map<std::array<double, 4>, detail::Space> m_rooms; ///< By building, and place in it.
};

TypeId
ReflectionChannel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::ReflectionChannel")
            .SetParent<HopChannel>()
            .SetGroupName("BdRis")
            .AddConstructor<ReflectionChannel>()
            .AddAttribute(
                "Ground",
                "The material of the flat ground, by its name in ITU-R P.2040, or none.",
                StringValue("concrete"),
                MakeStringAccessor(&ReflectionChannel::SetGround, &ReflectionChannel::GetGround),
                MakeStringChecker())
            .AddAttribute("GroundHeight",
                          "The z of the ground, in m.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&ReflectionChannel::m_groundHeight),
                          MakeDoubleChecker<double>(-1e7, 1e7))
            .AddAttribute("Order",
                          "How often a path may be reflected. With 0 there is only the line of "
                          "sight, which buildings block.",
                          UintegerValue(2),
                          MakeUintegerAccessor(&ReflectionChannel::m_order),
                          MakeUintegerChecker<uint32_t>(0, 2));
    return tid;
}

ReflectionChannel::ReflectionChannel() = default;
ReflectionChannel::~ReflectionChannel() = default;

void
ReflectionChannel::DoDispose()
{
    m_town.reset();
    HopChannel::DoDispose();
}

void
ReflectionChannel::SetGround(std::string name)
{
    m_ground = name == "none" ? std::nullopt : std::optional(Material(name));
}

std::string
ReflectionChannel::GetGround() const
{
    return m_ground ? m_ground->GetName() : "none";
}

void
ReflectionChannel::FindPaths(const Medium& medium,
                             const Endpoint& from,
                             const Endpoint& to,
                             Paths& paths)
{
    if (!m_town || !m_town->IsCurrent(medium.GetFrequency(), m_ground, m_groundHeight))
    {
        m_town = std::make_unique<Town>(medium.GetFrequency(), m_ground, m_groundHeight);
    }
    m_town->FindPaths(medium, from, to, m_order, paths);
}

} // namespace ns3::bdris
