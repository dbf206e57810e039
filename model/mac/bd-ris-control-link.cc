// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-control-link.h"

#include "../base/detail/bd-ris-schedule-call.h"

#include "ns3/bd-ris-surface-energy-model.h"
#include "ns3/bd-ris-surface.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(ControlLink);

TypeId
ControlLink::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::ControlLink")
            .SetParent<Transport>()
            .SetGroupName("BdRis")
            .AddConstructor<ControlLink>()
            .AddAttribute(
                "Delay",
                "The time that an order takes. The controller plans each burst this far ahead.",
                TimeValue(Seconds(0)),
                MakeTimeAccessor(&ControlLink::m_delay),
                MakeTimeChecker(Seconds(0), Seconds(10)))
            .AddAttribute(
                "LossRate",
                "The probability that an order, or a report to another station, never arrives.",
                DoubleValue(0),
                MakeDoubleAccessor(&ControlLink::m_lossRate),
                MakeDoubleChecker<double>(0, 1))
            .AddAttribute("GrantLossRate",
                          "The probability that a target misses its grant, and so sends nothing.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&ControlLink::m_grantLossRate),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute(
                "BitsPerValue",
                "The bits that are counted for each component of a surface whose Bits is 0.",
                UintegerValue(16),
                MakeUintegerAccessor(&ControlLink::m_bitsPerValue),
                MakeUintegerChecker<uint32_t>(1, 64))
            .AddTraceSource("Sent",
                            "An order leaves.",
                            MakeTraceSourceAccessor(&ControlLink::m_sent),
                            "ns3::bdris::ControlLink::SentCallback");
    return tid;
}

Time
ControlLink::GetDelay() const
{
    return m_delay;
}

uint64_t
ControlLink::Carry(Ptr<Surface> surface, const Order& order)
{
    return Send(*surface, CountSettings(*surface, order), [surface, order] {
        surface->Obey(order);
    });
}

void
ControlLink::Invite(uint32_t /*node*/,
                    const Grant& grant,
                    const std::function<void(const Grant&)>& accept)
{
    if (!Loses(m_grantLossRate))
    {
        accept(grant);
    }
}

uint64_t
ControlLink::Tell(Ptr<Transport> peer, Report report)
{
    return Loses(m_lossRate) ? 8 * report.size() : Transport::Tell(peer, std::move(report));
}

bool
ControlLink::Loses(double rate)
{
    return rate > 0 && m_random.Uniform() < rate;
}

uint64_t
ControlLink::Send(const Surface& surface, std::size_t configurations, std::function<void()> deliver)
{
    const uint64_t bits = CountValueBits(surface, configurations, m_bitsPerValue);
    const bool lost = Loses(m_lossRate);
    m_sent(bits, lost);
    if (!lost)
    {
        detail::CallAfter(m_delay,
                          [energy = surface.GetEnergyModel(), bits, deliver = std::move(deliver)] {
                              energy->NoteBits(bits);
                              deliver();
                          });
    }
    return bits;
}

int64_t
ControlLink::AssignStreams(int64_t stream)
{
    m_random.SetStream(stream);
    return 1;
}

} // namespace ns3::bdris
