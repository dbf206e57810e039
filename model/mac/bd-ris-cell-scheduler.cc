// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-cell-scheduler.h"

#include "ns3/uinteger.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(CellScheduler);

TypeId
CellScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::CellScheduler")
            .SetParent<InformationScheduler>()
            .SetGroupName("BdRis")
            .AddAttribute("Codes",
                          "The number of orthogonal cell codes, each so many pilots long. A burst "
                          "then has room for that many times fewer frames.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&CellScheduler::m_codes),
                          MakeUintegerChecker<uint32_t>(1, 16));
    return tid;
}

uint32_t
CellScheduler::GetCellCodes() const
{
    return m_codes;
}

} // namespace ns3::bdris
