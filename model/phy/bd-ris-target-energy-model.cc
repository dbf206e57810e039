// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-target-energy-model.h"

#include "ns3/double.h"
#include "ns3/simulator.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(TargetEnergyModel);

TypeId
TargetEnergyModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::TargetEnergyModel")
            .SetParent<EnergyModel>()
            .SetGroupName("BdRis")
            .AddConstructor<TargetEnergyModel>()
            .AddAttribute("Efficiency",
                          "The share of its power that a target's amplifier radiates.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&TargetEnergyModel::m_efficiency),
                          MakeDoubleChecker<double>(1e-6, 1))
            .AddAttribute("CircuitPower",
                          "The power that the rest of the transmitter draws while it sends, in W.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&TargetEnergyModel::m_circuitPower),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("IdlePower",
                          "The power that a target draws all the time, whether it sends or not, "
                          "in W.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&TargetEnergyModel::m_idlePower),
                          MakeDoubleChecker<double>(0, 1e6));
    return tid;
}

bool
TargetEnergyModel::Transmit(double power, Time duration)
{
    UpdateSource();
    Draw((power / m_efficiency + m_circuitPower) * duration.GetSeconds(),
         Simulator::Now(),
         duration);
    return !IsDepleted();
}

double
TargetEnergyModel::GetSteadyPower() const
{
    return m_idlePower;
}

} // namespace ns3::bdris
