// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-burst-protection.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(BurstProtection);

TypeId
BurstProtection::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::BurstProtection").SetParent<Object>().SetGroupName("BdRis");
    return tid;
}

} // namespace ns3::bdris
