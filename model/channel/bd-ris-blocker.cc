// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-blocker.h"

#include "ns3/bd-ris-error.h"
#include "ns3/double.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(Blocker);

namespace
{

/// A screen that takes less of the amplitude, 0.009 dB, is left out. The channel between two
/// things at rest then stays the same while nobody is near it, and need not be formed again.
constexpr double NEGLIGIBLE = 1e-3;

/// Those that have a position. The list is never freed, since a blocker may outlive main().
std::vector<Blocker*>&
Blockers()
{
    static auto* blockers = new std::vector<Blocker*>;
    return *blockers;
}

/**
 * \param offset of the screen's middle from the ray, in one view
 * \param size of the screen in that view
 * \param before the distance along the ray from the source to the screen
 * \param after that from the screen to the receiver
 * \param wavelength in m, like the rest
 * \return the sum of F for two opposite edges, by equation 7.6-30 of TR 38.901
 */
double
Cover(double offset, double size, double before, double after, double wavelength)
{
    double sum = 0;
    for (const double edge : {size / 2 + offset, size / 2 - offset})
    {
        const double detour = std::sqrt(before * before + edge * edge) - before +
                              std::sqrt(after * after + edge * edge) - after;
        sum += std::copysign(std::atan(PI / 2 * std::sqrt(PI / wavelength * std::max(detour, 0.0))),
                             edge) /
               PI;
    }
    return sum;
}

} // namespace

TypeId
Blocker::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::Blocker")
            .SetParent<Object>()
            .SetGroupName("BdRis")
            .AddConstructor<Blocker>()
            .AddAttribute("Width",
                          "The width of the screen, in m.",
                          DoubleValue(0.3),
                          MakeDoubleAccessor(&Blocker::m_width),
                          MakeDoubleChecker<double>(0, 1000))
            .AddAttribute("Height",
                          "The height of the screen, in m.",
                          DoubleValue(1.7),
                          MakeDoubleAccessor(&Blocker::m_height),
                          MakeDoubleChecker<double>(0, 1000))
            .AddAttribute("NodeHeight",
                          "How far the node's position is above the foot of the screen, in m.",
                          DoubleValue(1.5),
                          MakeDoubleAccessor(&Blocker::m_nodeHeight),
                          MakeDoubleChecker<double>(-1000, 1000));
    return tid;
}

Blocker::~Blocker()
{
    Withdraw();
}

Ptr<Blocker>
Blocker::Make(const std::string& kind)
{
    if (kind != "person" && kind != "vehicle")
    {
        throw Error("a blocker is a person or a vehicle, not \"", kind, "\"");
    }
    auto blocker = CreateObject<Blocker>();
    blocker->m_width = kind == "person" ? 0.3 : 4.8;
    blocker->m_height = kind == "person" ? 1.7 : 1.4;
    return blocker;
}

void
Blocker::AddPresence(Time start, Time stop)
{
    m_visits.emplace_back(start, stop);
}

bool
Blocker::IsPresent(Time time) const
{
    return m_visits.empty() ||
           std::any_of(m_visits.begin(), m_visits.end(), [&](const auto& visit) {
               return time >= visit.first && time <= visit.second;
           });
}

void
Blocker::NotifyNewAggregate()
{
    if (m_mobility == nullptr)
    {
        m_mobility = PeekPointer(GetObject<MobilityModel>());
        if (m_mobility != nullptr)
        {
            Blockers().push_back(this);
        }
    }
    Object::NotifyNewAggregate();
}

void
Blocker::DoDispose()
{
    Withdraw();
    Object::DoDispose();
}

void
Blocker::Withdraw()
{
    std::vector<Blocker*>& all = Blockers();
    all.erase(std::remove(all.begin(), all.end(), this), all.end());
}

double
Blocker::GetTransmission(const Point& centre,
                         const Path& path,
                         const Point& from,
                         const Point& to,
                         double wavelength) const
{
    const double length = path.delay * SPEED_OF_LIGHT;
    // A straight part of the path, which begins after it has gone the distance `gone`.
    const auto onLeg = [&](const Point& start, const Point& ray, double legLength, double gone) {
        const Point way = centre - start;
        const double along = way.dot(ray);
        if (!(along > 0 && along < legLength))
        {
            return 1.0;
        }
        const double level = ray.head<2>().norm();
        const Point left =
            level > 0 ? Point(-ray.y() / level, ray.x() / level, 0) : Point(Point::UnitY());
        const Point up(-ray.z() * left.y(), ray.z() * left.x(), level);
        const double before = gone + along;
        const double after = std::max(length - before, 0.0);
        const double taken =
            Cover(way.dot(left), m_width, level * before, level * after, wavelength) *
            Cover(way.dot(up), m_height, before, after, wavelength);
        return taken < NEGLIGIBLE ? 1.0 : 1 - taken;
    };
    if (!path.straight && path.bounces == 0)
    {
        // Its corners are unknown, so each end's direction stands for half of it. A screen that is
        // near both halves is counted once.
        return std::min(onLeg(from, path.departure, length / 2, 0),
                        onLeg(to, path.arrival, length / 2, 0));
    }
    double amplitude = 1;
    double gone = 0;
    for (int leg = 0; leg <= path.bounces; ++leg)
    {
        const Point& start = leg > 0 ? path.corners[leg - 1] : from;
        const Point way = (leg < path.bounces ? path.corners[leg] : to) - start;
        if (const double legLength = way.norm(); legLength > 0)
        {
            amplitude *= onLeg(start, way / legLength, legLength, gone);
            gone += legLength;
        }
    }
    return amplitude;
}

void
Blocker::ShadowAll(const Endpoint& from, const Endpoint& to, double wavelength, Paths& paths)
{
    if (Blockers().empty())
    {
        return;
    }
    const Time now = Simulator::Now();
    std::vector<double> amplitudes(paths.size(), 1);
    for (const Blocker* blocker : Blockers())
    {
        const MobilityModel* own = blocker->m_mobility;
        if (!blocker->IsPresent(now) || own == PeekPointer(from.mobility) ||
            own == PeekPointer(to.mobility))
        {
            continue;
        }
        const Point node = ToPoint(own->GetPosition());
        if (node == from.position || node == to.position) // a mere point that stands for the node
        {
            continue;
        }
        const Point centre = node + Point(0, 0, blocker->m_height / 2 - blocker->m_nodeHeight);
        for (std::size_t i = 0; i < paths.size(); ++i)
        {
            amplitudes[i] *=
                blocker->GetTransmission(centre, paths[i], from.position, to.position, wavelength);
        }
    }
    for (std::size_t i = 0; i < paths.size(); ++i)
    {
        paths[i].gain *= amplitudes[i];
        paths[i].obstructed |= amplitudes[i] < 0.5;
    }
}

} // namespace ns3::bdris
