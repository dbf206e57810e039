// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_PACKET_TRANSPORT_H
#define BD_RIS_PACKET_TRANSPORT_H

#include "ns3/bd-ris-control-agent.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * A transport whose orders, grants and reports are packets on a network of the user's, so that they
 * meet its queues, delays and losses. Each packet is acknowledged, and sent again while that can
 * still be of use. Connect it to every surface of its station, and to every station that it reports
 * to, here or with a ControlNetworkHelper. A target that is not connected gets its grants at once.
 */
class PacketTransport : public Transport
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /**
     * Reaches a node by packet sockets, with no protocol between them and the devices.
     * \param own a device of this station's node
     * \param peer a device on the same channel, whose node has a surface, a target or a station
     */
    void Connect(Ptr<NetDevice> own, Ptr<NetDevice> peer);

    /**
     * Reaches a node over UDP. Both nodes need an internet stack, and routes to each other.
     * \param peer has a surface, a target or a station
     * \param address an Ipv4Address or an Ipv6Address of \p peer
     */
    void Connect(Ptr<Node> peer, const Address& address);

    Time GetDelay() const override;
    uint64_t Carry(Ptr<Surface> surface, const Order& order) override;
    void Invite(uint32_t node,
                const Grant& grant,
                const std::function<void(const Grant&)>& accept) override;
    uint64_t Tell(Ptr<Transport> peer, Report report) override;

    /// Draws nothing, but takes \p stream as a ControlLink does, so that all other models get the
    /// same streams with both. \return 1
    int64_t AssignStreams(int64_t stream) override;

    /**
     * The signature of the trace source GaveUp.
     * \param node the id of the node that the message was for
     * \param kind what it was
     */
    using GaveUpCallback = void (*)(uint32_t node, ControlHeader::Kind kind);

  protected:
    void DoDispose() override;

    /// \return its station's node \throws Error if it is not installed
    Ptr<Node> GetNode() const;

  private:
    /// The way to one node.
    struct Route;

    /// Is called when there is something to send to \p peer, which is not connected. Unless this is
    /// overridden to connect it, it throws an Error.
    virtual void Reach(Ptr<Node> peer);

    /// Sends to \p peer from now on through \p socket, to \p address, in packets of at most \p mtu.
    void AddRoute(const Node& peer, Ptr<Socket> socket, const Address& address, uint32_t mtu);
    /// \return the route to the node of \p part
    Route& GetRoute(const Object& part);
    /**
     * Sends a message.
     * \param route where to
     * \param kind what it is
     * \param bytes what it says
     * \param deadline from when it is of no use
     * \param table its number, if it is a table
     */
    void Send(Route& route,
              ControlHeader::Kind kind,
              std::vector<uint8_t> bytes,
              Time deadline,
              uint64_t table = 0);

    Time m_delay;                                           ///< Attribute Delay.
    bool m_compact = true;                                  ///< Attribute Compact.
    uint32_t m_packetSize = 0;                              ///< Attribute PacketSize.
    uint32_t m_window = 0;                                  ///< Attribute Window.
    uint32_t m_retries = 0;                                 ///< Attribute Retries.
    Time m_minTimeout;                                      ///< Attribute MinTimeout.
    uint32_t m_bitsPerValue = 0;                            ///< Attribute BitsPerValue.
    std::map<uint32_t, std::shared_ptr<Route>> m_routes;    ///< By the id of their node.
    TracedCallback<uint32_t, ControlHeader::Kind> m_gaveUp; ///< Trace source GaveUp.
};

} // namespace ns3::bdris

#endif // BD_RIS_PACKET_TRANSPORT_H
