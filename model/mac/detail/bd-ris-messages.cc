// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-messages.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::bdris::detail
{

namespace
{

/// The wait for an acknowledgement doubles with each attempt, so many times at most.
constexpr int MOST_DOUBLINGS = 6;

/// A receiver remembers so many messages of one station, and takes older ones for copies.
constexpr std::size_t REMEMBERED = 4096;

} // namespace

MessageSender::MessageSender(Settings settings, std::function<void(Ptr<Packet>)> transmit)
    : m_settings(std::move(settings)),
      m_transmit(std::move(transmit))
{
}

MessageSender::~MessageSender()
{
    if (EventImpl* timer = m_timer.PeekEventImpl())
    {
        timer->Cancel(); // Simulator::Cancel() would start a new simulator after Destroy().
    }
}

void
MessageSender::Send(ControlHeader::Kind kind,
                    Bytes bytes,
                    Time deadline,
                    std::function<void()> gaveUp)
{
    const std::size_t room = m_settings.packetSize - ControlHeader::SIZE;
    const std::size_t fragments = std::max<std::size_t>(1, (bytes.size() + room - 1) / room);
    if (fragments > UINT16_MAX)
    {
        throw Error("a control message of ",
                    bytes.size(),
                    " bytes needs more than ",
                    UINT16_MAX,
                    " packets of ",
                    m_settings.packetSize,
                    " bytes: use compact orders, or larger packets");
    }
    ControlHeader header;
    header.kind = kind;
    header.sender = m_settings.node;
    header.message = m_messages++;
    header.fragments = static_cast<uint16_t>(fragments);
    m_waiting.push_back(
        std::make_shared<Message>(Message{header, std::move(bytes), deadline, std::move(gaveUp)}));
    Proceed();
}

bool
MessageSender::MayRetry(const Fragment& fragment, Time time) const
{
    return fragment.header.attempt < m_settings.retries && time < fragment.message->deadline;
}

Time
MessageSender::GetWait(const Fragment& fragment) const
{
    const Time wait = std::max(m_settings.minTimeout, m_roundTrip * 3 / 2) *
                      (1 << std::min<int>(fragment.header.attempt, MOST_DOUBLINGS));
    return MayRetry(fragment, Simulator::Now() + wait) ? wait : std::max(wait, m_settings.lastWait);
}

void
MessageSender::Transmit(Fragment& fragment)
{
    const Bytes& bytes = fragment.message->bytes;
    const std::size_t room = m_settings.packetSize - ControlHeader::SIZE;
    const std::size_t first = fragment.header.fragment * room;
    const auto size = static_cast<uint16_t>(std::min(room, bytes.size() - first));
    const Ptr<Packet> packet = size > 0 ? Create<Packet>(&bytes[first], size) : Create<Packet>();
    fragment.header.length = size;
    packet->AddHeader(fragment.header);
    fragment.due = Simulator::Now() + GetWait(fragment);
    m_transmit(packet);
}

void
MessageSender::Acknowledge(const ControlHeader& acknowledgement)
{
    const auto found = std::find_if(m_flying.begin(), m_flying.end(), [&](const Fragment& each) {
        return each.header.message == acknowledgement.message &&
               each.header.fragment == acknowledgement.fragment;
    });
    if (found == m_flying.end())
    {
        return;
    }
    if (acknowledgement.attempt == 0)
    {
        m_roundTrip = Simulator::Now() - found->firstSent;
    }
    // Those that left after it have been queued behind it, so their wait begins only now.
    for (auto later = m_flying.erase(found); later != m_flying.end(); ++later)
    {
        later->due = std::max(later->due, Simulator::Now() + m_settings.minTimeout);
    }
    Proceed();
}

void
MessageSender::Expire()
{
    const Time now = Simulator::Now();
    for (Fragment& fragment : m_flying)
    {
        if (fragment.due > now || !fragment.message->gaveUp)
        {
            continue;
        }
        if (MayRetry(fragment, now))
        {
            ++fragment.header.attempt;
            Transmit(fragment);
        }
        else
        {
            std::exchange(fragment.message->gaveUp, nullptr)();
        }
    }
    m_flying.erase(std::remove_if(m_flying.begin(),
                                  m_flying.end(),
                                  [](const Fragment& each) { return !each.message->gaveUp; }),
                   m_flying.end());
    Proceed();
}

void
MessageSender::Proceed()
{
    const Time now = Simulator::Now();
    while (!m_waiting.empty())
    {
        Message& message = *m_waiting.front();
        const bool sent = message.header.fragment == message.header.fragments;
        if (!sent && message.gaveUp && now >= message.deadline)
        {
            std::exchange(message.gaveUp, nullptr)();
        }
        if (sent || !message.gaveUp)
        {
            m_waiting.pop_front();
            continue;
        }
        if (m_flying.size() >= m_settings.window)
        {
            break;
        }
        Transmit(m_flying.emplace_back(Fragment{m_waiting.front(), message.header, now}));
        ++message.header.fragment;
    }
    m_timer.Cancel();
    const auto next =
        std::min_element(m_flying.begin(),
                         m_flying.end(),
                         [](const Fragment& a, const Fragment& b) { return a.due < b.due; });
    if (next != m_flying.end())
    {
        m_timer = Simulator::Schedule(next->due - now, &MessageSender::Expire, this);
    }
}

std::optional<Bytes>
MessageAssembler::Add(const ControlHeader& header, const Packet& payload)
{
    if (m_messages.size() > REMEMBERED)
    {
        m_messages.erase(m_messages.begin());
    }
    if (m_messages.size() == REMEMBERED && header.message < m_messages.begin()->first)
    {
        return std::nullopt;
    }
    Partial& partial = m_messages[header.message];
    if (partial.complete)
    {
        return std::nullopt;
    }
    Bytes& own = partial.fragments[header.fragment];
    own.resize(header.length);
    payload.CopyData(own.data(), header.length);
    if (partial.fragments.size() < header.fragments)
    {
        return std::nullopt;
    }
    Bytes bytes;
    for (const auto& [number, fragment] : partial.fragments)
    {
        bytes.insert(bytes.end(), fragment.begin(), fragment.end());
    }
    partial = {{}, true};
    return bytes;
}

} // namespace ns3::bdris::detail
