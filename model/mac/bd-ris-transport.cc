// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-transport.h"

#include "../base/detail/bd-ris-schedule-call.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(Transport);

TypeId
Transport::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::Transport").SetParent<Object>().SetGroupName("BdRis");
    return tid;
}

uint64_t
Transport::Tell(Ptr<Transport> peer, Report report)
{
    const uint64_t bits = 8 * report.size();
    detail::CallAfter(GetDelay(), [peer, report = std::move(report)] { peer->Deliver(report); });
    return bits;
}

void
Transport::Deliver(const Report& report) const
{
    if (m_listener)
    {
        m_listener(report);
    }
}

void
Transport::SetListener(std::function<void(const Report&)> listener)
{
    m_listener = std::move(listener);
}

void
Transport::DoDispose()
{
    m_listener = nullptr;
    Object::DoDispose();
}

int64_t
Transport::AssignStreams(int64_t /*stream*/)
{
    return 0;
}

} // namespace ns3::bdris
