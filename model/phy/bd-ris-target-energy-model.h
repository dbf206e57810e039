// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TARGET_ENERGY_MODEL_H
#define BD_RIS_TARGET_ENERGY_MODEL_H

#include "ns3/bd-ris-energy-model.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The energy of a target's pilots. Every TargetPhy has one. While its source is depleted, the
 * target sends nothing.
 */
class TargetEnergyModel : public EnergyModel
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /**
     * Charges for pilots that begin now, unless the source is depleted.
     * \param power what is radiated, in W
     * \param duration how long they last
     * \return whether they can be sent
     */
    bool Transmit(double power, Time duration);

  private:
    double GetSteadyPower() const override;

    double m_efficiency = 1;   ///< Attribute Efficiency.
    double m_circuitPower = 0; ///< Attribute CircuitPower.
    double m_idlePower = 0;    ///< Attribute IdlePower.
};

} // namespace ns3::bdris

#endif // BD_RIS_TARGET_ENERGY_MODEL_H
