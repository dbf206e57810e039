// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-energy-model.h"

#include "detail/bd-ris-schedule-call.h"

#include "ns3/bd-ris-error.h"

#include <algorithm>
#include <utility>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(EnergyModel);

namespace
{

/// \return \p time in seconds; Time::GetSeconds() takes 128-bit arithmetic for that
double
InSeconds(Time time)
{
    return time.GetDouble() / Time::FromInteger(1, Time::S).GetDouble();
}

} // namespace

TypeId
EnergyModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::EnergyModel")
            .SetParent<detail::stock::DeviceEnergyModel>()
            .SetGroupName("BdRis")
            .AddTraceSource("Depleted",
                            "The device's energy source is depleted, or has been recharged.",
                            MakeTraceSourceAccessor(&EnergyModel::m_depletedTrace),
                            "ns3::bdris::EnergyModel::DepletedCallback");
    return tid;
}

EnergyModel::EnergyModel()
    : m_settled(Simulator::Now())
{
}

void
EnergyModel::DoDispose()
{
    m_source = nullptr;
    m_depletedTrace = {};
    DeviceEnergyModel::DoDispose();
}

void
EnergyModel::DrawFrom(Ptr<detail::stock::EnergySource> source)
{
    SetEnergySource(source);
    source->AppendDeviceEnergyModel(this);
}

void
EnergyModel::SetEnergySource(Ptr<detail::stock::EnergySource> source)
{
    if (!source || !source->GetNode())
    {
        throw Error("an energy model needs an energy source that is installed on a node");
    }
    if (m_source)
    {
        throw Error("this energy model has an energy source already");
    }
    m_source = source;
    if (Simulator::Now().IsStrictlyPositive())
    {
        ChangePower();
    }
    for (const Pulse& pulse : m_pulses)
    {
        Announce(pulse);
    }
}

double
EnergyModel::GetTotalEnergyConsumption() const
{
    const Time now = Simulator::Now();
    if (now <= m_settled)
    {
        return m_total;
    }
    double total = m_total + (m_depleted ? 0 : GetSteadyPower() * InSeconds(now - m_settled));
    for (const Pulse& pulse : m_pulses)
    {
        const Time overlap = std::min(pulse.end, now) - std::max(pulse.start, m_settled);
        total += overlap.IsStrictlyPositive() ? pulse.power * InSeconds(overlap) : 0;
    }
    return total;
}

void
EnergyModel::Settle()
{
    m_total = GetTotalEnergyConsumption();
    m_settled = Simulator::Now();
    m_pulses.erase(std::remove_if(m_pulses.begin(),
                                  m_pulses.end(),
                                  [&](const Pulse& pulse) { return pulse.end <= m_settled; }),
                   m_pulses.end());
}

double
EnergyModel::Collect()
{
    Settle();
    return m_total - std::exchange(m_collected, m_total);
}

void
EnergyModel::Draw(double joules, Time start, Time duration)
{
    if (m_depleted || joules == 0)
    {
        return;
    }
    if (m_pulses.size() == m_pulses.capacity())
    {
        Settle();
    }
    duration = std::max(duration, TimeStep(1));
    m_pulses.push_back({start, start + duration, joules / InSeconds(duration)});
    if (m_source)
    {
        Announce(m_pulses.back());
    }
}

void
EnergyModel::Announce(const Pulse& pulse)
{
    for (const Time& edge : {pulse.start, pulse.end})
    {
        detail::ScheduleCall(std::max(edge - Simulator::Now(), Time()),
                             [self = Ptr<EnergyModel>(this)] { self->ChangePower(); });
    }
}

void
EnergyModel::UpdateSource()
{
    if (m_source)
    {
        m_source->UpdateEnergySource();
    }
}

void
EnergyModel::ChangePower()
{
    UpdateSource();
    Settle();
    m_pulsePower = 0;
    for (const Pulse& pulse : m_pulses)
    {
        m_pulsePower += pulse.start <= m_settled ? pulse.power : 0;
    }
}

double
EnergyModel::DoGetCurrentA() const
{
    const double voltage = m_source ? m_source->GetSupplyVoltage() : 0;
    return voltage > 0 ? ((m_depleted ? 0 : GetSteadyPower()) + m_pulsePower) / voltage : 0;
}

void
EnergyModel::ChangeState(int /*state*/)
{
    throw Error(GetInstanceTypeId().GetName(), " has no states to change: it follows its device");
}

void
EnergyModel::HandleEnergyDepletion()
{
    if (m_depleted)
    {
        return;
    }
    Settle();
    m_pulses.erase(std::remove_if(m_pulses.begin(),
                                  m_pulses.end(),
                                  [&](const Pulse& pulse) { return pulse.start > m_settled; }),
                   m_pulses.end());
    m_depleted = true;
    NotifyDepleted();
    m_depletedTrace(true);
}

void
EnergyModel::HandleEnergyRecharged()
{
    if (m_depleted)
    {
        Settle();
        m_depleted = false;
        m_depletedTrace(false);
    }
}

void
EnergyModel::HandleEnergyChanged()
{
}

void
EnergyModel::NotifyDepleted()
{
}

} // namespace ns3::bdris
