// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CONTROL_HEADER_H
#define BD_RIS_CONTROL_HEADER_H

#include "ns3/header.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Starts every packet of a PacketTransport. A message is cut into fragments, each of which is
 * acknowledged by a header of its own. On the wire the fields come in the order below, most
 * significant byte first, and the upper half of the first byte is 0xB.
 */
class ControlHeader : public Header
{
  public:
    /// What a packet holds.
    enum Kind : uint8_t
    {
        BURST_ORDER = 0,    ///< A surface's part in a burst.
        STANDING_ORDER = 1, ///< What a surface is to hold between bursts.
        TABLE = 2,          ///< A channel or a design that compact orders name.
        GRANT = 3,          ///< A target's turn.
        REPORT = 4,         ///< What one station tells another.
        ACKNOWLEDGEMENT = 5 ///< Nothing but the number of a fragment that has arrived.
    };

    static constexpr uint32_t SIZE = 16; ///< Its bytes.

    /// \return the type's identifier
    static TypeId GetTypeId();

    /// \return whether a packet whose first byte is \p byte can start with such a header
    static bool Starts(uint8_t byte);

    /// \cond
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& out) const override;
    /// \endcond

    Kind kind = BURST_ORDER; ///< What the packet holds.
    uint8_t attempt = 0;     ///< How often this fragment was sent before.
    uint32_t sender = 0;     ///< The id of the node that sent the packet.
    uint32_t message = 0;    ///< Counts the messages from one station to one node.
    uint16_t fragment = 0;   ///< The number of this part of the message, from 0.
    uint16_t fragments = 1;  ///< How many parts the message has.
    uint16_t length = 0;     ///< The bytes that follow, without any that a device pads them with.
};

} // namespace ns3::bdris

#endif // BD_RIS_CONTROL_HEADER_H
