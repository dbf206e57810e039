// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-nav-protection.h"

#include "../base/detail/bd-ris-schedule-call.h"

#include "ns3/bd-ris-error.h"

#include <algorithm>
#include <deque>
#include <utility>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(NavProtection);

namespace
{

/// The largest value of a frame's Duration field, in µs.
constexpr int LONGEST_NAV = 32767;

/// Calls \p action at \p time, or in an event of this instant if that has passed.
template <typename Action>
void
CallAt(Time time, Action action)
{
    detail::ScheduleCall(std::max(time - Simulator::Now(), Time()), std::move(action));
}

} // namespace

/// A radio, and what it has learnt of the exchanges around it.
class NavProtection::Party : public std::enable_shared_from_this<Party>
{
  public:
    /// \param radio senses the exchanges
    explicit Party(std::unique_ptr<NavRadio> radio)
        : m_radio(std::move(radio))
    {
        m_radio->noteBusy = [this](Time start, Time end) { NoteBusy(start, end); };
    }

    /// \return the radio
    NavRadio& GetRadio() const
    {
        return *m_radio;
    }

    /// \return the time for a CTS after a busy medium, and one more PIFS for it to arrive. That is
    ///         also more than an acknowledgement takes which the radio does not sense.
    Time GetMargin() const
    {
        return 2 * m_radio->GetPifs() + m_radio->GetCtsDuration();
    }

    /// \return how long before a burst the radio must act, going by the exchanges of the last
    ///         \p memory. It is \p notice at most, and also if there were none.
    Time GetLead(Time memory, Time notice)
    {
        while (!m_longest.empty() && m_longest.front().end < Simulator::Now() - memory)
        {
            m_longest.pop_front();
        }
        return m_longest.empty() ? notice
                                 : std::min(notice, m_longest.front().Length() + GetMargin());
    }

    /// Keeps the radio from starting an exchange until \p end.
    void Hold(Time end)
    {
        m_heldUntil = std::max(m_heldUntil, end);
        m_radio->SetNav(m_heldUntil);
    }

    /// Holds the radio for a burst from \p start to \p end, whose pilots are no exchange.
    void Expect(Time start, Time end)
    {
        CallAt(start, [self = shared_from_this(), start, end] {
            self->m_burst = {start, end};
            self->Hold(end);
        });
    }

  private:
    /// A span of time.
    struct Span
    {
        Time start; ///< Its first instant.
        Time end;   ///< Its last instant.

        /// \return how long it is
        Time Length() const
        {
            return end - start;
        }
    };

    /// Notes a signal from \p start to \p end.
    void NoteBusy(Time start, Time end)
    {
        if (Simulator::Now() < m_heldUntil)
        {
            // The frame may be a CF-End, which is about to clear the NAV.
            CallAt(Simulator::Now(), [self = shared_from_this()] { self->Hold(Time()); });
        }
        if (start >= m_burst.start && start < m_burst.end)
        {
            return;
        }
        // Nobody can come between frames that are less than a PIFS apart.
        Span exchange{start, end};
        if (!m_longest.empty() && start - m_longest.back().end < m_radio->GetPifs())
        {
            exchange = {m_longest.back().start, std::max(end, m_longest.back().end)};
        }
        while (!m_longest.empty() && m_longest.back().Length() <= exchange.Length())
        {
            m_longest.pop_back();
        }
        m_longest.push_back(exchange);
    }

    std::unique_ptr<NavRadio> m_radio; ///< The radio.
    std::deque<Span> m_longest; ///< The exchanges that are longer than all later ones, in order.
    Span m_burst;               ///< The last burst that has begun.
    Time m_heldUntil;           ///< The end of the NAV that it was given.
};

TypeId
NavProtection::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::NavProtection")
            .SetParent<BurstProtection>()
            .SetGroupName("BdRis")
            .AddConstructor<NavProtection>()
            .AddAttribute("Notice",
                          "The most time before a burst at which radios are silenced. It should "
                          "exceed the longest frame exchange, and bursts are planned this far "
                          "ahead.",
                          TimeValue(MilliSeconds(6)),
                          MakeTimeAccessor(&NavProtection::m_notice),
                          MakeTimeChecker(Seconds(0), MicroSeconds(LONGEST_NAV)))
            .AddAttribute("Memory",
                          "For how long a radio allows for a frame exchange that it has sensed. "
                          "With 0 it is always silenced the whole Notice before a burst.",
                          TimeValue(MilliSeconds(250)),
                          MakeTimeAccessor(&NavProtection::m_memory),
                          MakeTimeChecker(Seconds(0)))
            .AddTraceSource("Missed",
                            "The medium was busy for so long that a burst gets no CTS frame.",
                            MakeTraceSourceAccessor(&NavProtection::m_missed),
                            "ns3::bdris::NavProtection::MissedCallback");
    return tid;
}

NavProtection::NavProtection() = default;

NavProtection::~NavProtection() = default;

void
NavProtection::DoDispose()
{
    m_sender.reset();
    m_members.clear();
    m_missed = {};
    BurstProtection::DoDispose();
}

std::shared_ptr<NavProtection::Party>
NavProtection::Enlist(std::unique_ptr<NavRadio> radio)
{
    if (!radio)
    {
        throw Error("a NavProtection needs a radio, not a null pointer");
    }
    return std::make_shared<Party>(std::move(radio));
}

void
NavProtection::SetSender(std::unique_ptr<NavRadio> radio)
{
    if (m_sender)
    {
        throw Error("this NavProtection has a sender of CTS frames already");
    }
    m_sender = Enlist(std::move(radio));
}

void
NavProtection::AddMember(std::unique_ptr<NavRadio> radio)
{
    m_members.push_back(Enlist(std::move(radio)));
}

Time
NavProtection::GetNotice() const
{
    return m_notice;
}

Time
NavProtection::GetGap() const
{
    return m_sender ? m_sender->GetMargin() : Time();
}

void
NavProtection::Reserve(Time start, Time end)
{
    if (start >= m_lastStart && end <= m_lastEnd)
    {
        return; // Another cell has reserved the same slot.
    }
    const auto prepare = [&](Party& party) {
        party.Expect(start, end);
        return start - (m_memory.IsZero() ? m_notice : party.GetLead(m_memory, m_notice));
    };
    for (const std::shared_ptr<Party>& member : m_members)
    {
        CallAt(prepare(*member), [member, end] { member->Hold(end); });
    }
    if (m_sender)
    {
        const Time inReach = end - MicroSeconds(LONGEST_NAV);
        if (inReach > start - GetGap())
        {
            throw Error("a CTS frame reserves the air for ",
                        LONGEST_NAV,
                        " us at most, too little for pilots that last ",
                        (end - start).GetMicroSeconds(),
                        " us: send fewer, or use quiet intervals alone");
        }
        if (m_notice < GetGap())
        {
            throw Error("a Notice of ",
                        m_notice.GetMicroSeconds(),
                        " us leaves no time for a CTS frame, which needs ",
                        GetGap().GetMicroSeconds(),
                        " us");
        }
        CallAt(std::max({prepare(*m_sender), m_lastEnd, inReach}),
               [self = Ptr<NavProtection>(this), start, end] { self->Claim(start, end, false); });
    }
    m_lastStart = start;
    m_lastEnd = end;
}

void
NavProtection::Claim(Time start, Time end, bool repeat)
{
    if (!m_sender)
    {
        return;
    }
    NavRadio& radio = m_sender->GetRadio();
    const Time now = Simulator::Now();
    Time next = std::max(now, radio.GetAccessTime(repeat));
    if (next + radio.GetCtsDuration() >= start)
    {
        if (!repeat)
        {
            m_missed(start);
        }
        return;
    }
    if (next == now)
    {
        radio.SendCts(end);
        m_sender->Hold(end);
        // A radio that began to send in the same instant has missed the frame. A second one reaches
        // it, in time that is reserved anyway.
        if (std::exchange(repeat, true))
        {
            return;
        }
        next = radio.GetAccessTime(repeat);
    }
    CallAt(next, [self = Ptr<NavProtection>(this), start, end, repeat] {
        self->Claim(start, end, repeat);
    });
}

} // namespace ns3::bdris
