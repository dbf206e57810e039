// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SCHEDULE_CALL_H
#define BD_RIS_SCHEDULE_CALL_H

#include "ns3/event-impl.h"
#include "ns3/simulator.h"

namespace ns3::bdris::detail
{

/// Calls \p action after \p delay. Simulator::Schedule takes lambdas only from ns-3.36 on.
template <typename Action>
EventId
ScheduleCall(const Time& delay, Action action)
{
    struct Call : public EventImpl
    {
        explicit Call(Action&& action)
            : m_action(std::move(action))
        {
        }

        void Notify() override
        {
            m_action();
        }

        Action m_action;
    };

    return Simulator::Schedule(delay, Ptr<EventImpl>(new Call(std::move(action)), false));
}

/// Calls \p action after \p delay; at once, without an event, if that is zero.
template <typename Action>
void
CallAfter(const Time& delay, Action action)
{
    if (delay.IsZero())
    {
        action();
    }
    else
    {
        ScheduleCall(delay, std::move(action));
    }
}

} // namespace ns3::bdris::detail

#endif // BD_RIS_SCHEDULE_CALL_H
