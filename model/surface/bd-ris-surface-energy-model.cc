// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-surface-energy-model.h"

#include "ns3/double.h"
#include "ns3/simulator.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(SurfaceEnergyModel);

namespace
{

/// \return the time over which the energy of an instant is drawn, since a source knows only
/// currents
Time
Moment()
{
    return MicroSeconds(100);
}

} // namespace

TypeId
SurfaceEnergyModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::SurfaceEnergyModel")
            .SetParent<EnergyModel>()
            .SetGroupName("BdRis")
            .AddConstructor<SurfaceEnergyModel>()
            .AddAttribute("ControllerPower",
                          "The power that a surface draws whatever its size, in W.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&SurfaceEnergyModel::m_controllerPower),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("ComponentPower",
                          "The power that holds one tunable component at its value, in W.",
                          DoubleValue(1e-6),
                          MakeDoubleAccessor(&SurfaceEnergyModel::m_componentPower),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute("SwitchingEnergy",
                          "The energy that changes one component, in J. Every component changes at "
                          "every reconfiguration, sign flips included.",
                          DoubleValue(1e-10),
                          MakeDoubleAccessor(&SurfaceEnergyModel::m_switchingEnergy),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("BitEnergy",
                          "The energy that a surface spends on one bit of its control link, in J.",
                          DoubleValue(1e-9),
                          MakeDoubleAccessor(&SurfaceEnergyModel::m_bitEnergy),
                          MakeDoubleChecker<double>(0, 1));
    return tid;
}

void
SurfaceEnergyModel::DoDispose()
{
    m_count = nullptr;
    m_turnOff = nullptr;
    EnergyModel::DoDispose();
}

void
SurfaceEnergyModel::Attach(std::function<uint64_t()> count, std::function<void()> depleted)
{
    m_count = std::move(count);
    m_turnOff = std::move(depleted);
}

double
SurfaceEnergyModel::GetComponents() const
{
    // Until the run begins, the surface's size and wiring may still be set.
    if (m_count && (m_components == 0 || Simulator::Now().IsZero()))
    {
        m_components = m_count();
    }
    return static_cast<double>(m_components);
}

double
SurfaceEnergyModel::GetSteadyPower() const
{
    return m_controllerPower + GetComponents() * m_componentPower;
}

void
SurfaceEnergyModel::NoteReconfigurations(uint32_t count, Time start, Time duration)
{
    Draw(count * GetComponents() * m_switchingEnergy, start, duration);
}

void
SurfaceEnergyModel::NoteReconfiguration()
{
    NoteReconfigurations(1, Simulator::Now(), Moment());
}

void
SurfaceEnergyModel::NoteBits(uint64_t bits)
{
    Draw(static_cast<double>(bits) * m_bitEnergy, Simulator::Now(), Moment());
}

void
SurfaceEnergyModel::NotifyDepleted()
{
    if (m_turnOff)
    {
        m_turnOff();
    }
}

} // namespace ns3::bdris
