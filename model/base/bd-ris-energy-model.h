// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_ENERGY_MODEL_H
#define BD_RIS_ENERGY_MODEL_H

#include "ns3/bd-ris-compat.h"
#include "ns3/device-energy-model.h"
#include "ns3/energy-source.h"
#include "ns3/nstime.h"
#include "ns3/traced-callback.h"

#include <vector>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The energy of a device that draws a steady power, and more in pulses. It counts joules with or
 * without an energy source. While its source is depleted it is off, and begins no pulse.
 */
class EnergyModel : public detail::stock::DeviceEnergyModel
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    EnergyModel();

    /// Draws from \p source from now on, and tells it so. \throws Error if it has one already
    void DrawFrom(Ptr<detail::stock::EnergySource> source);

    /// \return whether its source is depleted
    bool IsDepleted() const
    {
        return m_depleted;
    }

    /// \return the joules used since the last call, for the log
    double Collect();

    /// \param source supplies it; the caller must also append this model to the source
    void SetEnergySource(Ptr<detail::stock::EnergySource> source) override;
    /// \return the joules used until now
    double GetTotalEnergyConsumption() const override;
    /// \param state is refused: the device's own activity sets the power \throws Error always
    void ChangeState(int state) override;
    /// Turns the device off. Pulses that have begun run their course.
    void HandleEnergyDepletion() override;
    /// Turns the device on again.
    void HandleEnergyRecharged() override;
    /// Does nothing, as the power does not depend on what is left.
    void HandleEnergyChanged() override;

    /// The signature of the trace source Depleted. \param depleted whether it is off now
    using DepletedCallback = void (*)(bool depleted);

  protected:
    void DoDispose() override;

    /// Uses \p joules evenly over \p duration from \p start, which must not be in the past.
    void Draw(double joules, Time start, Time duration);

    /// Brings the source up to date, which may find that it is depleted.
    void UpdateSource();

  private:
    /// A span of extra power.
    struct Pulse
    {
        Time start;   ///< Its first instant.
        Time end;     ///< The first instant after it.
        double power; ///< In W.
    };

    /// \return the power that it draws all the time while it is on, in W
    virtual double GetSteadyPower() const = 0;
    /// Is called when it has been turned off.
    virtual void NotifyDepleted();

    double DoGetCurrentA() const override;
    /// Counts the energy until now, and drops the pulses that are over.
    void Settle();
    /// Has the source charge for the power until now, and shows it the power from now on.
    void ChangePower();
    /// Arranges for ChangePower() as \p pulse begins and as it ends.
    void Announce(const Pulse& pulse);

    Ptr<detail::stock::EnergySource> m_source; ///< Supplies it; may be null.
    std::vector<Pulse> m_pulses;               ///< Those that are not over.
    Time m_settled;                            ///< Until when m_total counts.
    double m_total = 0;                        ///< In J.
    double m_collected = 0;                    ///< The total at the last Collect(), in J.
    double m_pulsePower = 0;                   ///< What the source sees of the pulses, in W.
    bool m_depleted = false;                   ///< Whether it is off.
    TracedCallback<bool> m_depletedTrace;      ///< Trace source Depleted.
};

} // namespace ns3::bdris

#endif // BD_RIS_ENERGY_MODEL_H
