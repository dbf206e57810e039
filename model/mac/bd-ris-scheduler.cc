// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-scheduler.h"

#include "ns3/bd-ris-error.h"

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
BurstScheduler::EndPresence(uint32_t /*target*/)
{
    throw Error(
        GetInstanceTypeId().GetName(),
        " cannot hand a target over: override EndPresence(), or turn CellNetwork::HandOver off");
}

uint32_t
BurstScheduler::GetCellCodes() const
{
    return 1;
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
