// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-space.h"

#include <cmath>
#include <iterator>

namespace ns3::bdris::detail
{

namespace
{

constexpr double CONTACT = 1e-7;   // m; what is nearer to a plane than this lies in it
constexpr double CLEARANCE = 1e-5; // m; keeps the culling of routes on the safe side of rounding
constexpr double HORIZON = 1e9;    // m; the ground's extent
constexpr double CUBE = 4;         // m; a walker stays in one for about a hundred bursts
constexpr std::size_t MAX_OUTLOOKS = 256;
constexpr std::size_t MAX_CUBES = 1024;

/// \return the part of \p box that is at least \p margin in front of \p face
Extent
InFront(Extent box, const Face& face, double margin)
{
    const double plane = face.extent.low[face.axis] + face.sign * margin;
    if (face.sign > 0)
    {
        box.low[face.axis] = std::max(box.low[face.axis], plane);
    }
    else
    {
        box.high[face.axis] = std::min(box.high[face.axis], plane);
    }
    return box;
}

/// \return the part of \p box below the height \p top
Extent
Below(Extent box, double top)
{
    box.high.z() = std::min(box.high.z(), top);
    return box;
}

/// \return whether a ray from \p image through \p window, a part of \p face, may meet \p box
bool
MayLight(const Point& image, const Face& face, const Extent& window, const Extent& box)
{
    const Extent lit = InFront(box, face, -CLEARANCE);
    if (lit.IsEmpty())
    {
        return false;
    }
    const double depth = -face.HeightOf(image);
    const double one = depth / (depth + std::max(0.0, face.HeightOf(lit.low)));
    const double other = depth / (depth + std::max(0.0, face.HeightOf(lit.high)));
    for (const int axis : {(face.axis + 1) % 3, (face.axis + 2) % 3})
    {
        const double low = lit.low[axis] - image[axis];
        const double high = lit.high[axis] - image[axis];
        if (image[axis] + std::min(low * one, low * other) > window.high[axis] + CLEARANCE ||
            image[axis] + std::max(high * one, high * other) < window.low[axis] - CLEARANCE)
        {
            return false;
        }
    }
    return true;
}

/// \return whether the line from \p image, behind \p face, to \p point meets it, at \p corner
bool
Pierce(const Face& face, const Point& image, const Point& point, Point& corner)
{
    const double behind = -face.HeightOf(image);
    const double ahead = face.HeightOf(point);
    if (ahead < -CONTACT)
    {
        return false;
    }
    corner = image + behind / (behind + ahead) * (point - image);
    corner[face.axis] = face.extent.low[face.axis];
    return face.extent.Holds(corner, CONTACT);
}

/// \return the field of a vertical antenna along \p ray. Straight up or down has the azimuth 0 if
/// \p sign is 1, and 180° if it is -1.
Point
VerticalField(const Point& ray, double sign)
{
    const double level = ray.head<2>().norm();
    return level > 1e-12 ? Point(ray.z() * ray.x() / level, ray.z() * ray.y() / level, -level)
                         : Point(sign * ray.z(), 0, 0);
}

Point
Cross(const Point& a, const Point& b)
{
    return {a.y() * b.z() - a.z() * b.y(),
            a.z() * b.x() - a.x() * b.z(),
            a.x() * b.y() - a.y() * b.x()};
}

/// A polarised wave on its way.
struct Ray
{
    Point direction;
    Point real;      ///< Of the electric field.
    Point imaginary; ///< Of the same.

    Complex FieldAlong(const Point& axis) const
    {
        return {real.dot(axis), imaginary.dot(axis)};
    }

    /// Reflects it by the coefficients of a single layer in ITU-R P.2040.
    void Reflect(const Face& face)
    {
        const double cosine = std::abs(direction[face.axis]);
        const Complex permittivity = face.slab.permittivity;
        const Complex root = std::sqrt(permittivity - (1 - cosine * cosine));
        const Complex roundTrip = std::exp(Complex(0, -2 * face.slab.depth) * root);
        const auto ofLayer = [&](Complex outer) {
            const Complex interface = (outer - root) / (outer + root);
            return interface * (1.0 - roundTrip) / (1.0 - interface * interface * roundTrip);
        };

        // Head on, there is no plane of incidence, and any will do.
        Point across = Cross(direction, Point::Unit(face.axis));
        across = across.norm() > 1e-9 ? Point(across.normalized())
                                      : Point(Point::Unit((face.axis + 1) % 3));
        const Complex te = ofLayer(cosine) * FieldAlong(across);
        const Complex tm = ofLayer(permittivity * cosine) * FieldAlong(Cross(across, direction));
        direction[face.axis] *= -1;
        const Point within = Cross(across, direction);
        real = te.real() * across + tm.real() * within;
        imaginary = te.imag() * across + tm.imag() * within;
    }
};

} // namespace

Space::Space(const std::vector<Solid>& solids,
             const std::optional<Solid>& ground,
             const std::optional<Solid>& room)
    : m_hasGround(ground.has_value())
{
    if (room)
    {
        m_room = room->extent;
        AddFaces(*room, -1);
    }
    for (const Solid& solid : solids)
    {
        m_obstacles.push_back(solid.extent);
        AddFaces(solid, 1);
    }
    m_obstacleTree = BoxTree(m_obstacles);

    std::vector<Extent> rectangles;
    for (const Face& face : m_faces)
    {
        rectangles.push_back(face.extent);
        if (face.axis == 2 && face.sign < 0)
        {
            m_overhang = std::max(m_overhang, face.extent.low.z());
        }
    }
    m_faceTree = BoxTree(rectangles);
    if (ground)
    {
        const double z = ground->extent.high.z();
        m_faces.push_back({{{-HORIZON, -HORIZON, z}, {HORIZON, HORIZON, z}}, 2, 1, ground->slab});
    }
}

void
Space::AddFaces(const Solid& solid, double sign)
{
    for (int axis = 0; axis < 3; ++axis)
    {
        Extent low = solid.extent;
        low.high[axis] = low.low[axis];
        m_faces.push_back({low, axis, -sign, solid.slab});
        Extent high = solid.extent;
        high.low[axis] = high.high[axis];
        m_faces.push_back({high, axis, sign, solid.slab});
    }
}

bool
Space::IsClear(const Point& from, const Point& to) const
{
    const Segment segment(from, to, 10 * CONTACT);
    return !m_obstacleTree.Search([&](const Extent& box) { return segment.Meets(box); },
                                  [](std::size_t) { return true; });
}

bool
Space::IsHidden(const Point& eye, const Extent& patch, const Face* mirror) const
{
    // The shadow of a box is convex, so it covers a rectangle if it covers the corners.
    const auto visible = [&](const Extent& box) {
        return mirror != nullptr ? InFront(box, *mirror, CLEARANCE) : box;
    };
    const auto shadows = [](const Extent& box, const Segment& sight) {
        return !box.IsEmpty() && sight.Meets(box);
    };
    const Segment central(eye, (patch.low + patch.high) / 2, CLEARANCE);
    return m_obstacleTree.Search([&](const Extent& box) { return shadows(visible(box), central); },
                                 [&](std::size_t obstacle) {
                                     const Extent box = visible(m_obstacles[obstacle]);
                                     for (int i = 0; i < 8; ++i)
                                     {
                                         const Point corner(
                                             ((i & 1) != 0 ? patch.high : patch.low).x(),
                                             ((i & 2) != 0 ? patch.high : patch.low).y(),
                                             ((i & 4) != 0 ? patch.high : patch.low).z());
                                         if (!shadows(box, Segment(eye, corner, CLEARANCE)))
                                         {
                                             return false;
                                         }
                                     }
                                     return true;
                                 });
}

std::vector<Space::Route>
Space::FindRoutes(const Point& eye, double top) const
{
    // What is under the ground is out of reach.
    const auto reachable = [&](const Extent& box) {
        return Below(m_hasGround ? InFront(box, m_faces.back(), 0) : box, top);
    };
    const auto isBuried = [&](const Face& face) {
        return m_hasGround && face.axis == 2 && &face != &m_faces.back() &&
               m_faces.back().HeightOf(face.extent.low) <= CONTACT;
    };
    std::vector<Route> routes;
    for (const Face& first : m_faces)
    {
        const Extent window = reachable(first.extent);
        if (first.HeightOf(eye) <= CONTACT || window.IsEmpty() || isBuried(first) ||
            IsHidden(eye, window, nullptr))
        {
            continue;
        }
        routes.push_back({&first, nullptr});
        const Point image = first.Mirror(eye);
        const auto consider = [&](std::size_t number) {
            const Face& second = m_faces[number];
            const Extent patch = InFront(reachable(second.extent), first, 0);
            const bool parallel = second.axis == first.axis;
            if (second.HeightOf(image) > CONTACT && !patch.IsEmpty() && !isBuried(second) &&
                (!parallel || first.HeightOf(patch.low) > CONTACT) &&
                !IsHidden(image, patch, &first))
            {
                routes.push_back({&first, &second});
            }
            return false;
        };
        m_faceTree.Search(
            [&](const Extent& box) { return MayLight(image, first, window, reachable(box)); },
            consider);
        if (m_hasGround)
        {
            consider(m_faces.size() - 1);
        }
    }
    return routes;
}

const std::vector<Space::Route>&
Space::Outlook::GetRoutesTo(const Point& point)
{
    const Point low = CUBE * (point / CUBE).array().floor();
    if (cubes.size() == MAX_CUBES)
    {
        cubes.clear();
    }
    const auto [entry, isNew] = cubes.try_emplace({low.x(), low.y(), low.z()});
    if (!isNew)
    {
        return entry->second;
    }
    const Extent cube{low, low + Point::Constant(CUBE)};
    const auto mayLead = [&](const Route& route) {
        const auto& [first, second] = route;
        const Point image = first->Mirror(eye);
        if (second == nullptr)
        {
            return MayLight(image, *first, first->extent, cube);
        }
        const Point one = second->Mirror(cube.low);
        const Point other = second->Mirror(cube.high);
        return MayLight(second->Mirror(image), *second, second->extent, cube) &&
               MayLight(image, *first, first->extent, {one.cwiseMin(other), one.cwiseMax(other)});
    };
    std::copy_if(routes.begin(), routes.end(), std::back_inserter(entry->second), mayLead);
    return entry->second;
}

Space::Outlook&
Space::GetOutlook(const Endpoint& from, const Endpoint& to)
{
    // Only a face that looks down can turn a path that rises, so none gets higher than this.
    const double top = std::max({from.position.z(), to.position.z(), m_overhang}) + CLEARANCE;
    ++m_clock;
    Outlook* known = nullptr;
    for (Outlook& outlook : m_outlooks)
    {
        if (outlook.eye == from.position || outlook.eye == to.position)
        {
            known = &outlook;
            if (top <= outlook.top)
            {
                outlook.used = m_clock;
                return outlook;
            }
        }
    }
    if (known == nullptr)
    {
        const bool stays =
            m_passedOver == from.position || (from.velocity.isZero(0) && !to.velocity.isZero(0));
        m_passedOver = (stays ? to : from).position;
        known = m_outlooks.size() < MAX_OUTLOOKS
                    ? &m_outlooks.emplace_back()
                    : &*std::min_element(
                          m_outlooks.begin(),
                          m_outlooks.end(),
                          [](const Outlook& a, const Outlook& b) { return a.used < b.used; });
        known->eye = (stays ? from : to).position;
    }
    // The other end may be climbing, so this leaves it room.
    known->top = top + (top - known->eye.z()) / 2;
    known->routes = FindRoutes(known->eye, known->top);
    known->cubes.clear();
    known->used = m_clock;
    return *known;
}

std::optional<Path>
Space::Trace(const Point& from, const Point& to, const Route& route) const
{
    const int bounces = route[1] != nullptr ? 2 : 1;
    const Face& last = *route[bounces - 1];
    if (route[0]->HeightOf(from) <= CONTACT || last.HeightOf(to) <= CONTACT)
    {
        return std::nullopt;
    }
    const Point first = route[0]->Mirror(from);
    const Point image = bounces == 2 ? last.Mirror(first) : first;
    std::array<Point, 2> corners{Point::Zero(), Point::Zero()};
    if (last.HeightOf(image) >= 0 || !Pierce(last, image, to, corners[bounces - 1]) ||
        (bounces == 2 && !Pierce(*route[0], first, corners[1], corners[0])))
    {
        return std::nullopt;
    }
    for (int leg = 0; leg <= bounces; ++leg)
    {
        const Point& end = leg < bounces ? corners[leg] : to;
        if ((m_room && !m_room->Holds(end, CLEARANCE)) ||
            (m_hasGround && m_faces.back().HeightOf(end) < -CLEARANCE) ||
            !IsClear(leg > 0 ? corners[leg - 1] : from, end))
        {
            return std::nullopt;
        }
    }

    const double length = (image - to).norm();
    Path path;
    path.delay = length / SPEED_OF_LIGHT;
    path.curvature = 1 / length;
    path.arrival = (image - to) / length;
    path.departure = -path.arrival;
    for (int i = 0; i < bounces; ++i)
    {
        path.departure[route[i]->axis] *= -1;
    }
    path.bounces = bounces;
    path.corners = corners;
    return path;
}

void
Space::AddReflections(const Endpoint& from,
                      const Endpoint& to,
                      uint32_t order,
                      double wavelength,
                      Paths& paths)
{
    Outlook& outlook = GetOutlook(from, to);
    const bool reversed = outlook.eye != from.position;
    for (Route route : outlook.GetRoutesTo((reversed ? from : to).position))
    {
        if (route[1] != nullptr && order < 2)
        {
            continue;
        }
        if (route[1] != nullptr && reversed)
        {
            std::swap(route[0], route[1]);
        }
        const std::optional<Path> path = Trace(from.position, to.position, route);
        // A path that meets the very edge between two faces is found through each of them.
        if (!path || std::any_of(paths.begin(), paths.end(), [&](const Path& other) {
                return other.bounces == path->bounces &&
                       std::abs(other.delay - path->delay) * SPEED_OF_LIGHT < CONTACT &&
                       (other.arrival - path->arrival).norm() < 1e-9;
            }))
        {
            continue;
        }
        Ray ray{path->departure, VerticalField(path->departure, 1), Point::Zero()};
        for (int i = 0; i < path->bounces; ++i)
        {
            ray.Reflect(*route[i]);
        }
        const double waves = 1 / (path->curvature * wavelength);
        paths.emplace_back(*path).gain =
            ray.FieldAlong(VerticalField(path->arrival, -1)) *
            std::polar(std::min(1.0, 1 / (4 * PI * waves)), -2 * PI * (waves - std::floor(waves)));
    }
}

} // namespace ns3::bdris::detail
