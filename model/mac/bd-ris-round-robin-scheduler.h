// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_ROUND_ROBIN_SCHEDULER_H
#define BD_RIS_ROUND_ROBIN_SCHEDULER_H

#include "ns3/bd-ris-scheduler.h"

#include <map>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * A scheduler with one round in each period, in which every target that is present has one turn.
 * Every surface has a code in every burst. Targets that all surfaces follow may share a burst.
 */
class RoundRobinScheduler : public BurstScheduler
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    void AddPresence(uint32_t target, Time start, Time stop) override;
    void EndPresence(uint32_t target) override;
    std::optional<Time> GetNextTime(Time earliest) const override;
    Turn TakeTurn(const TurnRequest& request) override;
    void NoteEnd(Time end) override;

  protected:
    /// \return whether the last round was empty, or there has been none
    bool IsIdle() const;

  private:
    /// A target, and when it leaves.
    struct Entry
    {
        uint32_t target; ///< Its number.
        Time stop;       ///< Its last instant.
    };

    /// Begins a round of \p period at \p time, if the last is over and one is due.
    void Advance(Time time, Time period);

    std::multimap<Time, Entry> m_waiting; ///< Those that are yet to come, by their start.
    std::vector<Entry> m_round;           ///< Those that were present when the round began.
    std::size_t m_turn = 0;               ///< The place in the round of the next to send.
    Time m_nextRound;                     ///< When the next round is due.
    Time m_period;                        ///< The period of the last round.
    Time m_lastStart;                     ///< When the last turn starts.
    bool m_warned = false;                ///< Whether the period has had to stretch.
};

} // namespace ns3::bdris

#endif // BD_RIS_ROUND_ROBIN_SCHEDULER_H
