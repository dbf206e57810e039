// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-data-beam.h"

#include <algorithm>
#include <utility>

namespace ns3::bdris::detail
{

namespace
{

/// The serving surface's advantage in amplitude. These 2 dB keep noise from handing the user back
/// and forth.
constexpr double HYSTERESIS = 1.26;

/// The least amplitude of a surface that is worth using, relative to the user's best. From an SNR
/// of 20 dB, these 10 dB halve the capacity, as taking turns on the best surface does.
constexpr double WORTH_USING = 0.316;

/// \return the place of \p target among \p users, or their end
template <typename Users>
auto
FindUser(Users& users, uint32_t target)
{
    return std::find_if(users.begin(), users.end(), [&](const auto& user) {
        return user.target == target;
    });
}

} // namespace

void
DataBeam::SetUsers(const std::vector<uint32_t>& targets)
{
    std::vector<User> queue;
    for (const uint32_t target : targets)
    {
        const auto known = FindUser(m_queue, target);
        queue.push_back(known != m_queue.end() ? *known : User{target});
    }
    m_queue = std::move(queue);
}

bool
DataBeam::HasUser(uint32_t target) const
{
    return FindUser(m_queue, target) != m_queue.end();
}

void
DataBeam::Forget(uint32_t target)
{
    if (const auto user = FindUser(m_queue, target); user != m_queue.end())
    {
        user->aims.clear();
    }
}

std::optional<std::size_t>
DataBeam::GetSurface(uint32_t target) const
{
    for (const auto& [surface, served] : m_serving)
    {
        if (served == target)
        {
            return surface;
        }
    }
    return std::nullopt;
}

std::vector<DataBeam::Aim>
DataBeam::FindAims(const Input& input, const BurstEstimate& estimate) const
{
    const std::optional<std::size_t> serving = GetSurface(input.target);
    std::vector<Aim> aims;
    for (std::size_t s = 0; s < input.views.size(); ++s)
    {
        if (!estimate.surfaces[s].found || !input.views[s].channel)
        {
            continue;
        }
        const SurfaceView& view = input.views[s];
        const Beam& beam = input.beams.at(s);
        const bool aimed = beam.mode == Mode::TRACK || beam.mode == Mode::CONFIRM;
        Direction direction = aimed ? beam.direction : estimate.surfaces[s].bearing.direction;
        if (beam.range > 0)
        {
            direction[CURVATURE] = 1 / beam.range;
        }
        else if (estimate.fix)
        {
            direction[CURVATURE] = view.array.pose.DirectionOf(estimate.fix->position)[CURVATURE];
        }
        const double strength =
            input.reports[s].measurement->amplitude * view.channel->GetSingularValues()[0] *
            std::sqrt(view.array.geometry.Size()) * (s == serving ? HYSTERESIS : 1);
        if (strength > 0)
        {
            aims.push_back({s, direction, strength, beam.behind});
        }
    }
    std::stable_sort(aims.begin(), aims.end(), [](const Aim& a, const Aim& b) {
        return a.strength > b.strength;
    });
    while (!aims.empty() && aims.back().strength < WORTH_USING * aims.front().strength)
    {
        aims.pop_back();
    }
    return aims;
}

void
DataBeam::Rotate()
{
    std::stable_partition(m_queue.begin(), m_queue.end(), [&](const User& user) {
        return !GetSurface(user.target);
    });
    for (User& user : m_queue)
    {
        user.heard = false;
    }
}

// NOLINTBEGIN(misc-no-recursion): each level tries another surface
bool
DataBeam::Assign(std::size_t place, Assignment& assignment, std::vector<bool>& tried) const
{
    const std::vector<Aim>& aims = m_queue[place].aims;
    for (const Aim& aim : aims)
    {
        if (assignment.try_emplace(aim.surface, place).second)
        {
            return true;
        }
    }
    for (const Aim& aim : aims)
    {
        if (tried[aim.surface])
        {
            continue;
        }
        tried[aim.surface] = true;
        if (Assign(assignment[aim.surface], assignment, tried))
        {
            assignment[aim.surface] = place;
            return true;
        }
    }
    return false;
}

// NOLINTEND(misc-no-recursion)

void
DataBeam::Steer(const Input& input,
                const BaseStationPhy& phy,
                Transport& transport,
                BurstEstimate& estimate)
{
    if (FindUser(m_queue, input.target)->heard)
    {
        Rotate();
    }
    User& user = *FindUser(m_queue, input.target);
    user.heard = true;
    std::vector<Aim> aims = FindAims(input, estimate);
    const bool found = !aims.empty();
    if (found)
    {
        user.aims = std::move(aims);
    }

    Assignment assignment;
    for (std::size_t place = 0; place < m_queue.size(); ++place)
    {
        std::vector<bool> tried(input.views.size());
        Assign(place, assignment, tried);
    }
    if (assignment.empty())
    {
        return;
    }

    const auto send = [&](std::size_t surface, const Order& order) {
        ++estimate.reconfigurations;
        estimate.controlBits += transport.Carry(phy.GetSurfaces()[surface], order);
        estimate.compactBits += transport.CountCompactBits(*phy.GetSurfaces()[surface], order);
    };
    const std::map<std::size_t, uint32_t> before = std::exchange(m_serving, {});
    for (const auto& entry : before)
    {
        if (assignment.count(entry.first) == 0)
        {
            send(entry.first, MirrorOrder{});
        }
    }
    for (const auto& [surface, place] : assignment)
    {
        const User& served = m_queue[place];
        m_serving[surface] = served.target;
        const auto last = before.find(surface);
        const bool sameUser = last != before.end() && last->second == served.target;
        const bool newAim = found && served.target == input.target;
        for (const Aim& aim : served.aims)
        {
            if (aim.surface == surface && (newAim || !sameUser))
            {
                send(surface, FocusOrder{aim.direction, phy.GetArray().pose.position, aim.behind});
            }
        }
    }
}

} // namespace ns3::bdris::detail
