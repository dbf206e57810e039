// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-transport.h"

#include "../base/detail/bd-ris-schedule-call.h"
#include "../surface/detail/bd-ris-order-codec.h"

#include "ns3/bd-ris-surface.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(Transport);

TypeId
Transport::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::Transport").SetParent<Object>().SetGroupName("BdRis");
    return tid;
}

std::size_t
Transport::CountSettings(const Surface& surface, const Order& order)
{
    const auto* burst = std::get_if<BurstOrder>(&order);
    const std::size_t signs = surface.GetResponse()->IsCircuit() ? 2 : 1;
    return burst != nullptr ? signs * burst->program->configurations.size() : 1;
}

uint64_t
Transport::CountValueBits(const Surface& surface, std::size_t settings, uint32_t bitsPerValue)
{
    return settings * surface.CountComponents() *
           (surface.GetBits() > 0 ? surface.GetBits() : bitsPerValue);
}

uint64_t
Transport::CountCompactBits(const Surface& surface, const Order& order)
{
    std::shared_ptr<detail::OrderEncoder>& counter = m_counters[&surface];
    if (!counter)
    {
        counter = std::make_shared<detail::OrderEncoder>();
    }
    return counter->CountBits(order);
}

void
Transport::Invite(uint32_t /*node*/,
                  const Grant& grant,
                  const std::function<void(const Grant&)>& accept)
{
    accept(grant);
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
