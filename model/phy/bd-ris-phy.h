// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_PHY_H
#define BD_RIS_PHY_H

#include "ns3/bd-ris-compat.h"
#include "ns3/mobility-model.h"
#include "ns3/net-device.h"
#include "ns3/spectrum-channel.h"

namespace ns3::bdris
{

/// \ingroup bd-ris
/// What the target's and the base station's SpectrumPhy share: device, mobility, channel and
/// antenna.
class Phy : public detail::PortableSpectrumPhy
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    void SetDevice(Ptr<NetDevice> device) override;
    Ptr<NetDevice> GetDevice() const override;
    void SetMobility(Ptr<MobilityModel> mobility) override;
    Ptr<MobilityModel> GetMobility() const override;
    void SetChannel(Ptr<SpectrumChannel> channel) override;

    /// \return the channel that it is on
    Ptr<SpectrumChannel> GetChannel() const;

    /// \return the pattern of one of its antennas, in the scene's axes; null if it is isotropic
    virtual Ptr<AntennaModel> GetPattern() const;

  protected:
    void DoDispose() override;

    /// \return what the channel is to apply: the pattern, or an array of one element with that
    ///         pattern if the channel's model needs a phased array
    Ptr<Object> GetChannelAntenna() const override;

  private:
    Ptr<NetDevice> m_device;        ///< Its device, which may be null.
    Ptr<MobilityModel> m_mobility;  ///< Where it is.
    Ptr<SpectrumChannel> m_channel; ///< What it is on.
    mutable Ptr<Object> m_array;    ///< The array of one element, once it has been needed.
};

} // namespace ns3::bdris

#endif // BD_RIS_PHY_H
