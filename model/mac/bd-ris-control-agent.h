// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CONTROL_AGENT_H
#define BD_RIS_CONTROL_AGENT_H

#include "ns3/bd-ris-control-header.h"
#include "ns3/bd-ris-transport.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/socket.h"
#include "ns3/traced-callback.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * A node's end of the control network. It owns the node's sockets, acknowledges what arrives from
 * any number of stations, and hands each message to the node's Surface, TargetPhy or Transport.
 * PacketTransport installs it.
 */
class ControlAgent : public Object
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /// \return the agent of \p node, which is aggregated to it now if it has none
    static Ptr<ControlAgent> Of(Ptr<Node> node);

    /// \return the packet socket on which it listens to \p device, which is one of its node's
    Ptr<Socket> Listen(Ptr<NetDevice> device);

    /// \return the UDP socket on which it listens, for IPv6 if \p ipv6 is set and else for IPv4
    /// \throws Error if the node has no internet stack, or the port is taken
    Ptr<Socket> ListenToUdp(bool ipv6);

    /// \return the attribute Port
    uint16_t GetPort() const;

    /// \return the protocol number of its packets on \p device
    static uint16_t GetProtocol(const NetDevice& device);

    /// Sends \p packet through \p socket, which is one of its own, to \p address.
    void Transmit(Ptr<Socket> socket, const Address& address, Ptr<Packet> packet);

    /// \param listener is given each acknowledgement that arrives
    void SetListener(std::function<void(const ControlHeader&)> listener);

    /// The signature of the trace source Late. \param lateness by how much the burst had begun
    using LateCallback = void (*)(Time lateness);

    /// \cond
    /// \return what a packet holds for \p grant
    static std::vector<uint8_t> Encode(const Grant& grant);
    /// \return what a packet holds for the bytes of a standing \p order that is \p due then
    static std::vector<uint8_t> Encode(Time due, const std::vector<uint8_t>& order);
    /// \endcond

  protected:
    void DoDispose() override;

  private:
    /// What it keeps for one station that sends to it.
    struct Station;

    /// Takes the packets that \p socket has.
    void Receive(Ptr<Socket> socket);
    /// Acts on the message in \p bytes from \p station, whose last fragment came with \p header.
    void Handle(Station& station, const ControlHeader& header, std::vector<uint8_t> bytes);
    /// Gives the surface the burst orders of \p station whose tables have arrived.
    void ObeyBurstOrders(Station& station);
    /// Has the surface obey the standing order in \p bytes, which is message \p number of
    /// \p station, when it is due, unless it has obeyed a later one.
    void ObeyStandingOrder(Station& station, uint32_t number, const std::vector<uint8_t>& bytes);
    /// \return whether there is time left before \p start; if not, it fires the trace source Late
    bool IsInTime(Time start);

    uint16_t m_port = 0;                                     ///< Attribute Port.
    std::map<uint32_t, Ptr<Socket>> m_packetSockets;         ///< By the index of their device.
    std::map<bool, Ptr<Socket>> m_udpSockets;                ///< By whether they are for IPv6.
    std::map<uint32_t, std::shared_ptr<Station>> m_stations; ///< Those heard, by their node's id.
    std::function<void(const ControlHeader&)> m_listener;    ///< Is given acknowledgements.
    TracedCallback<Ptr<const Packet>> m_tx;                  ///< Trace source Tx.
    TracedCallback<Ptr<const Packet>> m_rx;                  ///< Trace source Rx.
    TracedCallback<Time> m_late;                             ///< Trace source Late.
};

} // namespace ns3::bdris

#endif // BD_RIS_CONTROL_AGENT_H
