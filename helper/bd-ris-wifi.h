// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_WIFI_H
#define BD_RIS_WIFI_H

// All of this is inline, so that only a program that uses it links ns-3's wifi module. It is left
// out without that module, and before ns-3.37, whose MAC first shows its channel access. The
// second header exists only before that, and tells an old tree from a newer installation beside it.
#if defined(DOXYGEN) ||                                                                            \
    (__has_include("ns3/wifi-mpdu.h") && !__has_include("ns3/wifi-mac-queue-item.h"))

/// Defined if this ns-3 lets bursts be protected from Wi-Fi.
#define BD_RIS_HAS_WIFI_PROTECTION

#include "ns3/bd-ris-controller.h"
#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-nav-protection.h"
#include "ns3/channel-access-manager.h"
#include "ns3/net-device-container.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-remote-station-manager.h"
#include "ns3/wifi-utils.h"

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// Lets a NavProtection work with a stock WifiNetDevice, through that device's public interface.
class WifiRadio : public NavRadio
{
  public:
    /// \param device an installed WifiNetDevice \throws Error unless it is one, with one link
    explicit WifiRadio(const Ptr<NetDevice>& device)
        : m_device(DynamicCast<WifiNetDevice>(device))
    {
        if (!m_device || m_device->GetNPhys() != 1 || !m_device->GetMac())
        {
            throw Error("bursts can be protected only by an installed WifiNetDevice with one link");
        }
        m_state = m_device->GetPhy()->GetState();
        m_state->TraceConnectWithoutContext("State", MakeCallback(&WifiRadio::NoteState, this));
    }

    ~WifiRadio() override
    {
        m_state->TraceDisconnectWithoutContext("State", MakeCallback(&WifiRadio::NoteState, this));
    }

    WifiRadio(const WifiRadio&) = delete;
    WifiRadio& operator=(const WifiRadio&) = delete;

    Time GetPifs() const override
    {
        return m_device->GetPhy()->GetPifs();
    }

    Time GetCtsDuration() const override
    {
        return WifiPhy::CalculateTxDuration(GetCtsSize(),
                                            GetCtsVector(),
                                            m_device->GetPhy()->GetPhyBand());
    }

    Time GetAccessTime(bool ignoreNav) const override
    {
        // ns-3's time includes the short interframe space, which is one slot less than a PIFS.
        return m_device->GetMac()->GetChannelAccessManager()->GetAccessGrantStart(ignoreNav) +
               m_device->GetPhy()->GetSlot();
    }

    void SendCts(Time end) override
    {
        WifiMacHeader cts(WIFI_MAC_CTL_CTS);
        cts.SetDsNotFrom();
        cts.SetDsNotTo();
        cts.SetNoMoreFragments();
        cts.SetNoRetry();
        cts.SetAddr1(m_device->GetMac()->GetAddress());
        cts.SetDuration(end - Simulator::Now() - GetCtsDuration());
        const Ptr<const WifiPsdu> frame = Create<WifiPsdu>(Create<Packet>(), cts);
        m_device->GetPhy()->Send(frame, GetCtsVector());
    }

    void SetNav(Time end) override
    {
        if (const Time left = end - Simulator::Now(); left.IsStrictlyPositive())
        {
            m_device->GetMac()->GetChannelAccessManager()->NotifyNavStartNow(left);
        }
    }

  private:
    /// \return how the device sends a CTS to itself
    WifiTxVector GetCtsVector() const
    {
        return m_device->GetRemoteStationManager()->GetCtsToSelfTxVector();
    }

    /// Hears that the radio is in \p state for \p duration from \p start on.
    void NoteState(Time start, Time duration, WifiPhyState state)
    {
        if (noteBusy && (state == WifiPhyState::TX || state == WifiPhyState::RX ||
                         state == WifiPhyState::CCA_BUSY))
        {
            noteBusy(start, start + duration);
        }
    }

    Ptr<WifiNetDevice> m_device;     ///< The radio.
    Ptr<WifiPhyStateHelper> m_state; ///< Reports what it senses.
};

/**
 * Keeps stock Wi-Fi off a controller's bursts. Call it before recording or running.
 * \param controller plans the bursts
 * \param sender the WifiNetDevice that sends a CTS-to-self before each; it may be null
 * \param members the WifiNetDevices that keep a quiet interval for each; the sender may be among
 *        them
 * \return the protection, which the controller now has
 * \throws Error if there is neither a sender nor a member
 */
inline Ptr<NavProtection>
ProtectFromWifi(const Ptr<Controller>& controller,
                const Ptr<NetDevice>& sender,
                const NetDeviceContainer& members = {})
{
    if (!controller || (!sender && members.GetN() == 0))
    {
        throw Error("ProtectFromWifi() needs a controller, and a sender or members");
    }
    auto protection = CreateObject<NavProtection>();
    if (sender)
    {
        protection->SetSender(std::make_unique<WifiRadio>(sender));
    }
    for (auto member = members.Begin(); member != members.End(); ++member)
    {
        // The sender keeps its own reservation; an earlier quiet interval would hold back its CTS.
        if (!sender || *member != sender)
        {
            protection->AddMember(std::make_unique<WifiRadio>(*member));
        }
    }
    controller->SetProtection(protection);
    return protection;
}

/// @}

} // namespace ns3::bdris

#endif

#endif // BD_RIS_WIFI_H
