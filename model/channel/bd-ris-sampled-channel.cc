// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-sampled-channel.h"

#include "ns3/bd-ris-medium.h"
#include "ns3/double.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(SampledChannel);

namespace
{

constexpr double SAME_DIRECTION = 0.005; // rad; files round their angles, to 0.1° at worst
constexpr double WRONG_DIRECTION = 0.1;  // rad; no rounding explains this
constexpr double MAX_DELAY = 1e-2;       // s; a longer one is surely in other units
constexpr double OBSTRUCTED = 0.1;       // a line of sight with less of free space's amplitude

/// \return how far a length of about \p metres may be off, from rounding or from c = 3e8 m/s
double
Slack(double metres)
{
    return 0.02 + 1e-3 * metres;
}

/// \return exp(−2πj \p cycles)
Complex
Lag(double cycles)
{
    return std::polar(1.0, -2 * PI * (cycles - std::floor(cycles)));
}

/// \return how far either direction of \p path is from the straight line \p line, in rad
double
Deviation(const TracedPath& path, const Point& line)
{
    return std::max((path.departure - line.normalized()).norm(),
                    (path.arrival + line.normalized()).norm());
}

/// \return the point at which a path of \p length from \p from to \p to turns, if it turns once
std::optional<Point>
FindCorner(const Point& from,
           const Point& to,
           double length,
           const Point& departure,
           const Point& arrival)
{
    const Point line = to - from;
    const double first =
        (length * length - line.squaredNorm()) / (2 * (length - departure.dot(line)));
    const Point corner = from + first * departure;
    if (first > 0 && first < length &&
        (to + (length - first) * arrival - corner).norm() < Slack(length))
    {
        return corner;
    }
    return std::nullopt;
}

/// A path of a sample, with what can be told of the walls that it met.
struct Echo
{
    Echo(const TracedPath& path, const Point& from, const Point& to)
        : traced(path),
          length(path.delay * SPEED_OF_LIGHT)
    {
        const Point out = path.departure;
        const Point in = -path.arrival;
        const auto mirror = [](const Point& normal) -> Eigen::Matrix3d {
            return Eigen::Matrix3d::Identity() -
                   2 / normal.squaredNorm() * normal * normal.transpose();
        };
        if ((out - in).norm() > SAME_DIRECTION && FindCorner(from, to, length, out, -in))
        {
            turn = mirror(out - in);
            once = true;
            return;
        }
        // Upright walls and level floors keep the steepness. An odd number of parallel walls mirror
        // the plan, and let the path advance along them as if they were not there. An even number
        // of any walls turn the plan.
        if (std::abs(std::abs(out.z()) - std::abs(in.z())) > SAME_DIRECTION)
        {
            return;
        }
        turn = Eigen::Matrix3d::Identity();
        if (const Point normal(out.x() - in.x(), out.y() - in.y(), 0);
            normal.norm() > SAME_DIRECTION)
        {
            const Point along = Point(-normal.y(), normal.x(), 0).normalized();
            const double angle = std::atan2(in.y(), in.x()) - std::atan2(out.y(), out.x());
            const bool isReversed = (out + in).head<2>().norm() < SAME_DIRECTION; // by a corner
            if (!isReversed && std::abs(along.dot(to - from - length * out)) < Slack(length))
            {
                turn = mirror(normal);
            }
            else
            {
                *turn << std::cos(angle), -std::sin(angle), 0, std::sin(angle), std::cos(angle), 0,
                    0, 0, 1;
            }
        }
        (*turn)(2, 2) = out.z() * in.z() < 0 ? -1 : 1;
    }

    /// \return the path after its first end has moved by \p first, and its second by \p second
    Path Move(const Point& first, const Point& second, double wavelength) const
    {
        Path path;
        double now = length - traced.departure.dot(first) - traced.arrival.dot(second);
        path.departure = traced.departure;
        path.arrival = traced.arrival;
        if (turn)
        {
            const Point unfolded = length * traced.departure + turn->transpose() * second - first;
            now = unfolded.norm();
            path.departure = unfolded.normalized();
            path.arrival = (length * traced.arrival + *turn * first - second).normalized();
        }
        now = std::max(now, wavelength);
        path.gain = traced.gain * (length / now) * Lag(now / wavelength);
        path.delay = now / SPEED_OF_LIGHT;
        path.curvature = 1 / now;
        return path;
    }

    TracedPath traced;
    double length;
    /// Takes the direction in which it leaves to that in which it travels at last, if that is
    /// known.
    std::optional<Eigen::Matrix3d> turn;
    bool once = false; ///< Whether it has one corner.
};

/// A sample, ready for use.
struct Link
{
    Point from;
    Point to;
    std::optional<Complex> straight; ///< The gain of the line of sight, times its length.
    std::vector<Echo> echoes;
};

} // namespace

TracedPath
TracedPath::Of(const Path& path, double frequency)
{
    return {path.gain * Lag(-frequency * path.delay), path.delay, path.departure, path.arrival};
}

std::size_t
PathSample::FindLineOfSight() const
{
    const Point line = to - from;
    std::size_t best = paths.size();
    for (std::size_t i = 0; i < paths.size(); ++i)
    {
        const TracedPath& path = paths[i];
        if (std::abs(path.delay * SPEED_OF_LIGHT - line.norm()) < Slack(line.norm()) &&
            Deviation(path, line) < 2 * SAME_DIRECTION + 0.01 / line.norm() &&
            (best == paths.size() ||
             std::make_pair(path.delay, -std::abs(path.gain)) <
                 std::make_pair(paths[best].delay, -std::abs(paths[best].gain))))
        {
            best = i;
        }
    }
    return best;
}

void
PathSample::Check() const
{
    const auto refuse = [&](const auto&... parts) {
        throw Error("a path from ", ToVector(from), " to ", ToVector(to), " ", parts...);
    };
    const double distance = (to - from).norm();
    if (!std::isfinite(distance))
    {
        refuse("has an end that is not finite");
    }
    const bool hasLineOfSight = FindLineOfSight() < paths.size();
    for (const TracedPath& path : paths)
    {
        const double excess = path.delay * SPEED_OF_LIGHT - distance;
        if (!(std::abs(path.gain) <= 1))
        {
            refuse("has a gain of size ",
                   std::abs(path.gain),
                   ": it must be an amplitude of at most 1, and not in dB");
        }
        if (!(excess > -Slack(distance) && path.delay >= 0 && path.delay < MAX_DELAY))
        {
            refuse("has a delay of ",
                   path.delay,
                   " s, and the straight line takes ",
                   distance / SPEED_OF_LIGHT,
                   " s: it must be the whole time of flight, in seconds");
        }
        if (!(std::abs(path.departure.norm() - 1) < 1e-6 &&
              std::abs(path.arrival.norm() - 1) < 1e-6))
        {
            refuse("has a direction that is not a unit vector");
        }
        if (!hasLineOfSight && excess < 1e-3 && distance > 1 &&
            Deviation(path, to - from) > WRONG_DIRECTION)
        {
            refuse("has the delay of the straight line but not its directions: angles must be in "
                   "degrees and in the scene's axes, and each must point away from its own end");
        }
    }
}

/// The samples, in a k-d tree over the six coordinates of their ends.
class SampledChannel::Atlas
{
  public:
    using Key = std::array<double, 6>;

    /// A sample, taken in one direction.
    struct Entry
    {
        Key key;
        std::size_t link;
        bool reversed;
        std::size_t axis; ///< That along which it parts its branch.
    };

    static Key KeyOf(const Point& a, const Point& b)
    {
        return {a.x(), a.y(), a.z(), b.x(), b.y(), b.z()};
    }

    explicit Atlas(const std::vector<PathSample>& samples)
    {
        for (const PathSample& sample : samples)
        {
            m_entries.push_back({KeyOf(sample.from, sample.to), links.size(), false, 0});
            m_entries.push_back({KeyOf(sample.to, sample.from), links.size(), true, 0});
            Link& link = links.emplace_back(Link{sample.from, sample.to, std::nullopt, {}});
            const std::size_t straight = sample.FindLineOfSight();
            for (std::size_t i = 0; i < sample.paths.size(); ++i)
            {
                if (i == straight)
                {
                    link.straight = sample.paths[i].gain * (sample.to - sample.from).norm();
                }
                else
                {
                    link.echoes.emplace_back(sample.paths[i], sample.from, sample.to);
                }
            }
        }
        Arrange(0, m_entries.size());
    }

    /// \return the entry nearest to \p key, and its distance
    std::pair<const Entry*, double> FindNearest(const Key& key) const
    {
        std::pair<const Entry*, double> best{m_entries.data(), HUGE_VAL};
        Search(key, 0, m_entries.size(), best);
        return {best.first, std::sqrt(best.second)};
    }

    std::vector<Link> links;

  private:
    void Arrange(std::size_t first, std::size_t last)
    {
        if (last - first < 2)
        {
            return;
        }
        Entry* begin = m_entries.data() + first;
        Entry* end = m_entries.data() + last;
        std::size_t axis = 0;
        const auto isBefore = [&axis](const Entry& a, const Entry& b) {
            return a.key[axis] < b.key[axis];
        };
        Key spread{};
        for (; axis < spread.size(); ++axis)
        {
            const auto [least, greatest] = std::minmax_element(begin, end, isBefore);
            spread[axis] = greatest->key[axis] - least->key[axis];
        }
        axis = std::max_element(spread.begin(), spread.end()) - spread.begin();
        const std::size_t middle = (first + last) / 2;
        std::nth_element(begin, m_entries.data() + middle, end, isBefore);
        m_entries[middle].axis = axis;
        Arrange(first, middle);
        Arrange(middle + 1, last);
    }

    void Search(const Key& key,
                std::size_t first,
                std::size_t last,
                std::pair<const Entry*, double>& best) const
    {
        if (first == last)
        {
            return;
        }
        const std::size_t middle = (first + last) / 2;
        const Entry& entry = m_entries[middle];
        double square = 0;
        for (std::size_t i = 0; i < key.size(); ++i)
        {
            square += (key[i] - entry.key[i]) * (key[i] - entry.key[i]);
        }
        if (square < best.second)
        {
            best = {&entry, square};
        }
        const double beyond = key[entry.axis] - entry.key[entry.axis];
        Search(key, beyond < 0 ? first : middle + 1, beyond < 0 ? middle : last, best);
        if (beyond * beyond < best.second)
        {
            Search(key, beyond < 0 ? middle + 1 : first, beyond < 0 ? last : middle, best);
        }
    }

    std::vector<Entry> m_entries;
};

TypeId
SampledChannel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::SampledChannel")
            .SetParent<HopChannel>()
            .SetGroupName("BdRis")
            .AddConstructor<SampledChannel>()
            .AddAttribute("MaxDistance",
                          "How far the ends of a hop may be from those of the nearest sample, in "
                          "m. A hop that is farther from every sample is an error.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&SampledChannel::m_maxDistance),
                          MakeDoubleChecker<double>(0, 1e6));
    return tid;
}

SampledChannel::SampledChannel() = default;
SampledChannel::~SampledChannel() = default;

void
SampledChannel::SetSamples(const std::vector<PathSample>& samples,
                           const std::string& source,
                           double frequency)
{
    if (samples.empty())
    {
        throw Error(source, ": there are no paths");
    }
    for (const PathSample& sample : samples)
    {
        try
        {
            sample.Check();
        }
        catch (const Error& error)
        {
            throw Error(source, ": ", error.what());
        }
    }
    m_atlas = std::make_unique<Atlas>(samples);
    m_source = source;
    m_frequency = frequency;
}

bool
SampledChannel::HasSamples() const
{
    return m_atlas != nullptr;
}

void
SampledChannel::ClearSamples()
{
    m_atlas.reset();
}

void
SampledChannel::FindPaths(const Medium& medium,
                          const Endpoint& from,
                          const Endpoint& to,
                          Paths& paths)
{
    if (!m_atlas)
    {
        throw Error("this SampledChannel has no samples: call SetSamples()");
    }
    if (m_frequency > 0 && std::abs(medium.GetFrequency() / m_frequency - 1) > 0.05)
    {
        throw Error(m_source,
                    " was traced at ",
                    m_frequency / 1e9,
                    " GHz, and the carrier is at ",
                    medium.GetFrequency() / 1e9,
                    " GHz");
    }
    const Point& a = from.position;
    const Point& b = to.position;
    // Both directions ask the same question, and so get the same one of two samples equally near.
    const bool swapped = Atlas::KeyOf(b, a) < Atlas::KeyOf(a, b);
    const auto [entry, distance] =
        m_atlas->FindNearest(swapped ? Atlas::KeyOf(b, a) : Atlas::KeyOf(a, b));
    const Link& link = m_atlas->links[entry->link];
    const bool reversed = swapped != entry->reversed;
    if (!(distance <= m_maxDistance + 1e-9))
    {
        throw Error(m_source,
                    " has no paths between ",
                    ToVector(a),
                    " and ",
                    ToVector(b),
                    ". The nearest sample, between ",
                    ToVector(reversed ? link.to : link.from),
                    " and ",
                    ToVector(reversed ? link.from : link.to),
                    ", is ",
                    distance,
                    " m off, and ns3::bdris::SampledChannel::MaxDistance allows ",
                    m_maxDistance,
                    " m");
    }

    const double wavelength = medium.GetWavelength();
    if (link.straight)
    {
        const Complex share = *link.straight * (4 * PI / wavelength);
        paths.push_back(Path::Straight(a, b, share * medium.UnobstructedHop(a, b)));
        paths.back().obstructed = std::abs(share) < OBSTRUCTED;
    }
    const Point first = (reversed ? b : a) - link.from;
    const Point second = (reversed ? a : b) - link.to;
    for (const Echo& echo : link.echoes)
    {
        Path& path = paths.emplace_back(echo.Move(first, second, wavelength));
        if (reversed)
        {
            std::swap(path.departure, path.arrival);
        }
        if (const auto corner =
                echo.once ? FindCorner(a, b, 1 / path.curvature, path.departure, path.arrival)
                          : std::nullopt)
        {
            path.bounces = 1;
            path.corners[0] = *corner;
        }
    }
}

} // namespace ns3::bdris
