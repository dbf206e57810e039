// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-transport.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(Transport);

TypeId
Transport::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::Transport").SetParent<Object>().SetGroupName("BdRis");
    return tid;
}

int64_t
Transport::AssignStreams(int64_t /*stream*/)
{
    return 0;
}

} // namespace ns3::bdris
