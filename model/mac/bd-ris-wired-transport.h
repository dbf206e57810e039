// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_WIRED_TRANSPORT_H
#define BD_RIS_WIRED_TRANSPORT_H

#include "ns3/bd-ris-packet-transport.h"
#include "ns3/bd-ris-random-stream.h"
#include "ns3/data-rate.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * A PacketTransport that needs no network of the user's. To each surface and station that it is
 * not connected to, it lays a cable of its own: a SimpleChannel between two SimpleNetDevices.
 */
class WiredTransport : public PacketTransport
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    int64_t AssignStreams(int64_t stream) override;

  private:
    void Reach(Ptr<Node> peer) override;

    /// Writes all that the station sends and receives to a file, if the attribute Pcap names one.
    void Capture();

    DataRate m_dataRate;      ///< Attribute DataRate.
    Time m_latency;           ///< Attribute Latency.
    double m_lossRate = 0;    ///< Attribute LossRate.
    std::string m_pcap;       ///< Attribute Pcap.
    bool m_capturing = false; ///< Whether Capture() has been called.
    RandomStream m_random;    ///< Decides the losses.
};

} // namespace ns3::bdris

#endif // BD_RIS_WIRED_TRANSPORT_H
