// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_COORDINATED_SCHEDULER_H
#define BD_RIS_COORDINATED_SCHEDULER_H

#include "ns3/bd-ris-cell-scheduler.h"

#include <memory>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The default scheduler where there are several stations. The period is divided into slots of one
 * burst, which the cells book as they need them. A slot gives a cell all its surfaces, so cells
 * that share one never send at once. Other cells within the ReuseDistance may, on different cell
 * codes.
 */
class CoordinatedScheduler : public CellScheduler
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    void Join(const std::vector<Cell>& cells, uint32_t own) override;
    /// Books the slot that it returns for \p earliest, in place of any that it booked and did not
    /// use.
    std::optional<Time> GetNextTime(Time earliest) const override;
    Turn TakeTurn(const TurnRequest& request) override;

  private:
    double m_reuseDistance = 0;                 ///< Attribute ReuseDistance.
    std::shared_ptr<detail::SlotTable> m_slots; ///< The network's bookings; null outside one.
    uint32_t m_cell = 0;                        ///< Its cell's number.
};

} // namespace ns3::bdris

#endif // BD_RIS_COORDINATED_SCHEDULER_H
