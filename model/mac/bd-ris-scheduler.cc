// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-scheduler.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(BurstScheduler);

TypeId
BurstScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::BurstScheduler").SetParent<Object>().SetGroupName("BdRis");
    return tid;
}

void
BurstScheduler::NoteEnd(Time /*end*/)
{
}

std::size_t
BurstScheduler::GetLeastSurfaces(std::size_t surfaces) const
{
    return surfaces;
}

} // namespace ns3::bdris
