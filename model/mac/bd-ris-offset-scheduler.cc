// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-offset-scheduler.h"

#include "ns3/double.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(OffsetScheduler);

TypeId
OffsetScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::OffsetScheduler")
            .SetParent<CellScheduler>()
            .SetGroupName("BdRis")
            .AddConstructor<OffsetScheduler>()
            .AddAttribute("Offset",
                          "By how much each station's rounds begin later than those of the station "
                          "before it, as a share of the period. A negative value spreads the "
                          "stations evenly.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&OffsetScheduler::m_offset),
                          MakeDoubleChecker<double>(-1, 1));
    return tid;
}

void
OffsetScheduler::Join(const std::vector<Cell>& cells, uint32_t own)
{
    const double step = m_offset < 0 ? 1.0 / static_cast<double>(cells.size()) : m_offset;
    m_period = cells[own].period;
    m_phase = TimeStep(std::llround(std::fmod(step * own, 1.0) * m_period.GetDouble()));
    m_code = own % GetCellCodes();
}

std::optional<Time>
OffsetScheduler::GetNextTime(Time earliest) const
{
    const std::optional<Time> next = CellScheduler::GetNextTime(earliest);
    if (!next || !IsIdle() || m_period.IsZero())
    {
        return next; // Rounds that follow one another keep their phase.
    }
    const int64_t period = m_period.GetTimeStep();
    return m_phase + TimeStep(((*next - m_phase).GetTimeStep() + period - 1) / period * period);
}

Turn
OffsetScheduler::TakeTurn(const TurnRequest& request)
{
    Turn turn = CellScheduler::TakeTurn(request);
    turn.cellCode = m_code;
    return turn;
}

} // namespace ns3::bdris
