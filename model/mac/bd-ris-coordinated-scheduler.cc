// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-coordinated-scheduler.h"

#include "detail/bd-ris-slot-table.h"

#include "ns3/bd-ris-error.h"
#include "ns3/double.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(CoordinatedScheduler);

TypeId
CoordinatedScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::CoordinatedScheduler")
            .SetParent<CellScheduler>()
            .SetGroupName("BdRis")
            .AddConstructor<CoordinatedScheduler>()
            .AddAttribute("ReuseDistance",
                          "Stations that share no surface and are further apart than this may use "
                          "the same slot and the same cell code, in m.",
                          DoubleValue(200),
                          MakeDoubleAccessor(&CoordinatedScheduler::m_reuseDistance),
                          MakeDoubleChecker<double>(0));
    return tid;
}

void
CoordinatedScheduler::Join(const std::vector<Cell>& cells, uint32_t own)
{
    const auto first = DynamicCast<CoordinatedScheduler>(cells.front().scheduler);
    for (const Cell& cell : cells)
    {
        const auto other = DynamicCast<CoordinatedScheduler>(cell.scheduler);
        if (!other || cell.period != cells[own].period || other->GetCellCodes() != GetCellCodes() ||
            other->m_reuseDistance != m_reuseDistance)
        {
            throw Error(
                "a CoordinatedScheduler needs every station of its network to have one, with "
                "the same Period, Codes and ReuseDistance");
        }
    }
    m_cell = own;
    m_slots = own > 0 ? first->m_slots
                      : std::make_shared<detail::SlotTable>(cells, GetCellCodes(), m_reuseDistance);
}

std::optional<Time>
CoordinatedScheduler::GetNextTime(Time earliest) const
{
    const std::optional<Time> next = CellScheduler::GetNextTime(earliest);
    return next && m_slots ? m_slots->Book(m_cell, *next) : next;
}

Turn
CoordinatedScheduler::TakeTurn(const TurnRequest& request)
{
    if (!m_slots)
    {
        return CellScheduler::TakeTurn(request);
    }
    if (m_slots->Book(m_cell, request.start) != request.start)
    {
        return {};
    }
    Turn turn = CellScheduler::TakeTurn(request);
    if (!turn.targets.empty())
    {
        turn.cellCode = m_slots->Use(m_cell);
    }
    return turn;
}

} // namespace ns3::bdris
