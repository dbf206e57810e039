// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-control-header.h"

#include <array>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(ControlHeader);

namespace
{

/// Is added to the kind. No IP packet starts with it.
constexpr uint8_t MARK = 0xB0;

} // namespace

TypeId
ControlHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::ControlHeader")
                            .SetParent<Header>()
                            .SetGroupName("BdRis")
                            .AddConstructor<ControlHeader>();
    return tid;
}

bool
ControlHeader::Starts(uint8_t byte)
{
    return byte >= MARK && byte <= MARK + ACKNOWLEDGEMENT;
}

TypeId
ControlHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
ControlHeader::GetSerializedSize() const
{
    return SIZE;
}

void
ControlHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(MARK + kind);
    start.WriteU8(attempt);
    start.WriteHtonU32(sender);
    start.WriteHtonU32(message);
    start.WriteHtonU16(fragment);
    start.WriteHtonU16(fragments);
    start.WriteHtonU16(length);
}

uint32_t
ControlHeader::Deserialize(Buffer::Iterator start)
{
    kind = static_cast<Kind>(start.ReadU8() - MARK);
    attempt = start.ReadU8();
    sender = start.ReadNtohU32();
    message = start.ReadNtohU32();
    fragment = start.ReadNtohU16();
    fragments = start.ReadNtohU16();
    length = start.ReadNtohU16();
    return SIZE;
}

void
ControlHeader::Print(std::ostream& out) const
{
    constexpr std::array names{"burst order",
                               "standing order",
                               "table",
                               "grant",
                               "report",
                               "acknowledgement"};
    out << (kind < names.size() ? names[kind] : "unknown") << " from node " << sender
        << ", message " << message << ", fragment " << fragment + 1 << " of " << fragments
        << ", attempt " << attempt + 1 << ", " << length << " bytes";
}

} // namespace ns3::bdris
