// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SPACE_H
#define BD_RIS_SPACE_H

#include "bd-ris-box-tree.h"

#include "ns3/bd-ris-path.h"

#include <map>
#include <optional>

namespace ns3::bdris::detail
{

/// A layer of material at the carrier's frequency.
struct Slab
{
    Complex permittivity; ///< Relative.
    double depth;         ///< Its thickness times the wavenumber, in rad.
};

/// A box and what it is made of.
struct Solid
{
    Extent extent; ///< The box.
    Slab slab;     ///< Each of its sides.
};

/// A rectangle that reflects on one side.
struct Face
{
    Extent extent; ///< The rectangle, which is flat along the axis.
    int axis;      ///< Of its normal: 0, 1 or 2 for x, y or z.
    double sign;   ///< 1 if it faces up that axis, -1 if down.
    Slab slab;     ///< What it is made of.

    /// \return how far \p point is in front of its plane, in m
    double HeightOf(const Point& point) const
    {
        return sign * (point[axis] - extent.low[axis]);
    }

    /// \return the image of \p point in its plane
    Point Mirror(Point point) const
    {
        point[axis] = 2 * extent.low[axis] - point[axis];
        return point;
    }
};

/// A place in which waves travel, the outdoors or a room, and the method of images in it.
class Space
{
  public:
    /**
     * \param solids the obstacles
     * \param ground the ground, outdoors; only the top of its extent counts
     * \param room the walls, floor and ceiling, indoors
     */
    Space(const std::vector<Solid>& solids,
          const std::optional<Solid>& ground,
          const std::optional<Solid>& room);

    /// \return whether no obstacle stands between \p from and \p to
    bool IsClear(const Point& from, const Point& to) const;

    /// Adds to \p paths those from \p from to \p to that are reflected up to \p order times, at
    /// \p wavelength in m.
    void AddReflections(const Endpoint& from,
                        const Endpoint& to,
                        uint32_t order,
                        double wavelength,
                        Paths& paths);

  private:
    /// The faces that a path meets, in order. The second is null for a single reflection.
    using Route = std::array<const Face*, 2>;

    /// The routes that may lead away from one point. Most hops have an end that stands still.
    struct Outlook
    {
        Point eye;                 ///< The point.
        double top;                ///< The routes serve paths that stay below this height.
        std::vector<Route> routes; ///< They include every route that a path takes.
        uint64_t used;             ///< When it was last asked for, by m_clock.
        /// For each cube that the other end has been in, the few routes that may lead there.
        std::map<std::array<double, 3>, std::vector<Route>> cubes;

        /// \return the routes that may lead to \p point
        const std::vector<Route>& GetRoutesTo(const Point& point);
    };

    /// Adds the sides of \p solid as faces that look out of it, or with \p sign -1 into it.
    void AddFaces(const Solid& solid, double sign);
    /// \return an outlook from \p from or from \p to, for the paths between them
    Outlook& GetOutlook(const Endpoint& from, const Endpoint& to);
    /// \return the routes from \p eye, for paths below the height \p top
    std::vector<Route> FindRoutes(const Point& eye, double top) const;
    /// \return whether one obstacle hides all of \p patch from \p eye, which is an image in
    /// \p mirror unless that is null
    bool IsHidden(const Point& eye, const Extent& patch, const Face* mirror) const;
    /// \return the unobstructed path from \p from to \p to along \p route, without its gain
    std::optional<Path> Trace(const Point& from, const Point& to, const Route& route) const;

    std::vector<Extent> m_obstacles;   ///< The solids' boxes.
    BoxTree m_obstacleTree;            ///< Over those.
    std::vector<Face> m_faces;         ///< All that reflect.
    BoxTree m_faceTree;                ///< Over those that are not the ground, which is the last.
    bool m_hasGround;                  ///< Whether there is a ground.
    std::optional<Extent> m_room;      ///< What no path may leave.
    double m_overhang = -HUGE_VAL;     ///< The height of the highest face that looks down.
    std::vector<Outlook> m_outlooks;   ///< The most recently used.
    uint64_t m_clock = 0;              ///< Counts the calls.
    std::optional<Point> m_passedOver; ///< The end that the newest outlook was not made for.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_SPACE_H
