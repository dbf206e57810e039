// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-round-robin-scheduler.h"

#include <algorithm>
#include <iostream>
#include <numeric>
#include <utility>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(RoundRobinScheduler);

TypeId
RoundRobinScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::RoundRobinScheduler")
                            .SetParent<BurstScheduler>()
                            .SetGroupName("BdRis")
                            .AddConstructor<RoundRobinScheduler>();
    return tid;
}

void
RoundRobinScheduler::AddPresence(uint32_t target, Time start, Time stop)
{
    m_waiting.emplace(start, Entry{target, stop});
}

void
RoundRobinScheduler::EndPresence(uint32_t target)
{
    for (Entry& entry : m_round)
    {
        entry.stop = entry.target == target ? Time::Min() : entry.stop;
    }
    for (auto& [start, entry] : m_waiting)
    {
        entry.stop = entry.target == target ? Time::Min() : entry.stop;
    }
}

bool
RoundRobinScheduler::IsIdle() const
{
    return m_round.empty();
}

std::optional<Time>
RoundRobinScheduler::GetNextTime(Time earliest) const
{
    if (m_turn < m_round.size())
    {
        return earliest;
    }
    const Time due = std::max(earliest, m_nextRound);
    if (!m_round.empty())
    {
        return due;
    }
    if (m_waiting.empty())
    {
        return std::nullopt;
    }
    // Skip the empty rounds before the next arrival.
    const int64_t wait = (m_waiting.begin()->first - due).GetTimeStep();
    const int64_t period = m_period.GetTimeStep();
    return wait > 0 && period > 0 ? due + TimeStep((wait + period - 1) / period * period) : due;
}

void
RoundRobinScheduler::Advance(Time time, Time period)
{
    if (m_turn < m_round.size() || time < m_nextRound)
    {
        return;
    }
    for (; !m_waiting.empty() && m_waiting.begin()->first <= time;
         m_waiting.erase(m_waiting.begin()))
    {
        m_round.push_back(m_waiting.begin()->second);
    }
    const auto hasLeft = [&](const Entry& entry) { return entry.stop < time; };
    m_round.erase(std::remove_if(m_round.begin(), m_round.end(), hasLeft), m_round.end());
    m_turn = 0;
    m_period = period;
    m_nextRound = time + period;
}

Turn
RoundRobinScheduler::TakeTurn(const TurnRequest& request)
{
    Advance(request.start, request.period);
    m_lastStart = request.start;
    Turn turn;
    turn.surfaces.resize(request.settings.surfaces.size());
    std::iota(turn.surfaces.begin(), turn.surfaces.end(), 0);
    for (bool open = true; open && m_turn < m_round.size(); ++m_turn)
    {
        const Entry& entry = m_round[m_turn];
        if (entry.stop < request.start)
        {
            continue;
        }
        // A target that a surface must search for or confirm gets a burst to itself.
        std::vector<Beam> beams = request.predict(entry.target);
        const bool established = std::all_of(beams.begin(), beams.end(), [](const Beam& beam) {
            return beam.mode == Mode::TRACK || beam.mode == Mode::IDLE;
        });
        const auto fits = [&](const std::vector<Beam>& others) {
            return established && HaveSameSides(beams, others);
        };
        if (!std::all_of(turn.beams.begin(), turn.beams.end(), fits))
        {
            break;
        }
        turn.targets.push_back(entry.target);
        turn.beams.push_back(std::move(beams));
        open = established && turn.targets.size() < request.settings.targetsPerBurst;
    }
    return turn;
}

void
RoundRobinScheduler::NoteEnd(Time end)
{
    if (end > m_nextRound && !std::exchange(m_warned, true))
    {
        std::clog << "warning: at " << m_lastStart.GetSeconds() << " s the turns of "
                  << m_round.size() << " target(s) do not fit in the period of "
                  << m_period.GetSeconds() << " s; it is stretched whenever they do not\n";
    }
}

} // namespace ns3::bdris
