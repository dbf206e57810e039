// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-pilot-processor.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(PilotProcessor);

TypeId
PilotProcessor::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::PilotProcessor").SetParent<Object>().SetGroupName("BdRis");
    return tid;
}

void
PilotProcessor::Forget(uint32_t /*target*/)
{
}

} // namespace ns3::bdris
