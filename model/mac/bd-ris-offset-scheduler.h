// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_OFFSET_SCHEDULER_H
#define BD_RIS_OFFSET_SCHEDULER_H

#include "ns3/bd-ris-cell-scheduler.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The scheduler of a cell that does not coordinate with its neighbours. Its rounds begin at a fixed
 * offset within the period, and it keeps one cell code. Where bursts overlap all the same, they
 * interfere, and a shared surface obeys the order that came first.
 */
class OffsetScheduler : public CellScheduler
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    void Join(const std::vector<Cell>& cells, uint32_t own) override;
    std::optional<Time> GetNextTime(Time earliest) const override;
    Turn TakeTurn(const TurnRequest& request) override;

  private:
    double m_offset = -1; ///< Attribute Offset.
    Time m_period;        ///< The period; zero unless it has joined a network.
    Time m_phase;         ///< When the first round may begin.
    uint32_t m_code = 0;  ///< Its cell code.
};

} // namespace ns3::bdris

#endif // BD_RIS_OFFSET_SCHEDULER_H
