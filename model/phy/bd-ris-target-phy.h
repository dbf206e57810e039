// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TARGET_PHY_H
#define BD_RIS_TARGET_PHY_H

#include "ns3/bd-ris-base-station-phy.h"
#include "ns3/bd-ris-phy.h"
#include "ns3/bd-ris-pilot-signal-parameters.h"
#include "ns3/traced-callback.h"

namespace ns3::bdris
{

class TargetEnergyModel;

/// \ingroup bd-ris
/// A target's transmitter. It sends pilots when the controller grants a burst, and hears nothing.
class TargetPhy : public Phy
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    TargetPhy();
    ~TargetPhy() override;

    /// \return what counts its energy, and can draw that from a source
    Ptr<TargetEnergyModel> GetEnergyModel() const;

    /// \param model the one band that the pilots fill, from BaseStationPhy::GetRxSpectrumModel()
    void SetSpectrumModel(Ptr<const SpectrumModel> model);
    /// \param station one more that listens for this target's pilots through its surfaces
    void AddListener(Ptr<BaseStationPhy> station);
    /// \return the power of the pilots, in W
    double GetTxPower() const;

    /// \return the attribute Body
    std::string GetBody() const;

    Ptr<AntennaModel> GetPattern() const override;
    Ptr<const SpectrumModel> GetRxSpectrumModel() const override;
    void StartRx(Ptr<SpectrumSignalParameters> params) override;

    /// The signature of the trace source TxBegin. \param pilots what is sent
    using TxBeginCallback = void (*)(const PilotSignalParameters& pilots);

    /// Sends pilots when \p grant says, unless that is past or it has no energy then.
    void Accept(const Grant& grant);

  protected:
    void DoDispose() override;

  private:
    /// \param body the attribute Body
    void SetBody(std::string body);
    /// Sends the pilots of \p grant now.
    void Send(const Grant& grant);

    std::vector<Ptr<BaseStationPhy>> m_listeners;           ///< The stations that await its pilots.
    double m_txPowerDbm = 0;                                ///< Attribute TxPower.
    std::string m_body;                                     ///< Attribute Body.
    Ptr<AntennaModel> m_antenna;                            ///< Attribute Antenna.
    Ptr<TargetEnergyModel> m_energy;                        ///< Attribute EnergyModel.
    Ptr<const SpectrumModel> m_model;                       ///< The pilots' band.
    TracedCallback<const PilotSignalParameters&> m_txBegin; ///< Trace source TxBegin.
};

} // namespace ns3::bdris

#endif // BD_RIS_TARGET_PHY_H
