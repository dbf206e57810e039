// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SURFACE_ENERGY_MODEL_H
#define BD_RIS_SURFACE_ENERGY_MODEL_H

#include "ns3/bd-ris-energy-model.h"

#include <functional>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The energy of a surface: to hold its tunable components, to change them, and to receive its
 * orders. Every Surface has one. While its source is depleted, the surface is a mirror and obeys
 * no order.
 */
class SurfaceEnergyModel : public EnergyModel
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /**
     * \param count gives the surface's tunable components. It is not asked again once the run has
     *        begun.
     * \param depleted is called when the source is depleted
     */
    void Attach(std::function<uint64_t()> count, std::function<void()> depleted);

    /// Charges for \p count changes of every component, within \p duration from \p start.
    void NoteReconfigurations(uint32_t count, Time start, Time duration);

    /// Charges for one change of every component, now.
    void NoteReconfiguration();

    /// Charges for \p bits that the surface's end of a control link has just received or sent.
    void NoteBits(uint64_t bits);

  protected:
    void DoDispose() override;

  private:
    double GetSteadyPower() const override;
    void NotifyDepleted() override;
    /// \return the surface's tunable components
    double GetComponents() const;

    double m_controllerPower = 0;      ///< Attribute ControllerPower.
    double m_componentPower = 0;       ///< Attribute ComponentPower.
    double m_switchingEnergy = 0;      ///< Attribute SwitchingEnergy.
    double m_bitEnergy = 0;            ///< Attribute BitEnergy.
    std::function<uint64_t()> m_count; ///< Counts the components.
    std::function<void()> m_turnOff;   ///< Tells the surface of depletion.
    mutable uint64_t m_components = 0; ///< What m_count gave; 0 before it is asked.
};

} // namespace ns3::bdris

#endif // BD_RIS_SURFACE_ENERGY_MODEL_H
