// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-air.h"

#include "ns3/simulator.h"

#include <set>

namespace ns3::bdris::detail
{

TypeId
Air::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::detail::Air")
                            .SetParent<Object>()
                            .SetGroupName("BdRis")
                            .HideFromDocumentation();
    return tid;
}

Ptr<Air>
Air::Of(const Ptr<SpectrumChannel>& channel)
{
    if (!channel->GetObject<Air>())
    {
        channel->AggregateObject(CreateObject<Air>());
    }
    return channel->GetObject<Air>();
}

uint32_t
Air::Join(const Medium& medium, const std::vector<Ptr<Surface>>& surfaces)
{
    std::set<const Surface*> known;
    for (const Reflector& reflector : m_reflectors)
    {
        known.insert(PeekPointer(reflector.surface));
    }
    uint32_t number = m_freeNumber;
    for (const Ptr<Surface>& surface : surfaces)
    {
        number = std::max(number, surface->GetFreeStationNumber());
    }
    for (const Ptr<Surface>& surface : surfaces)
    {
        surface->NoteStation(number);
        if (known.count(PeekPointer(surface)) == 0)
        {
            surface->KeepOrdersFor(m_memory);
            m_reflectors.push_back({surface, &medium, medium.GetFrequency()});
        }
    }
    ++m_stations;
    m_freeNumber = number + 1;
    return number;
}

void
Air::KeepFor(Time span)
{
    if (span > m_memory)
    {
        m_memory = span;
        for (const Reflector& reflector : m_reflectors)
        {
            reflector.surface->KeepOrdersFor(span);
        }
    }
}

void
Air::Add(Transmission transmission)
{
    while (!m_transmissions.empty() &&
           m_transmissions.front().start + m_transmissions.front().duration + m_memory <
               Simulator::Now())
    {
        m_transmissions.pop_front();
    }
    m_transmissions.push_back(std::move(transmission));
}

void
Air::DoDispose()
{
    m_reflectors.clear();
    m_transmissions.clear();
    Object::DoDispose();
}

} // namespace ns3::bdris::detail
