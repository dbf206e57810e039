// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CELL_SCHEDULER_H
#define BD_RIS_CELL_SCHEDULER_H

#include "ns3/bd-ris-information-scheduler.h"

namespace ns3::bdris
{

namespace detail
{
class SlotTable;
} // namespace detail

/**
 * \ingroup bd-ris
 * What the schedulers for one cell among several have in common. Within its cell such a scheduler
 * works as the InformationScheduler does. Cells that send at once can be kept apart by cell codes.
 */
class CellScheduler : public InformationScheduler
{
  public:
    /// One cell, as the schedulers of a network are told of it.
    struct Cell
    {
        Point station;                  ///< Where its station is, in m.
        std::vector<uint32_t> surfaces; ///< The network's numbers for its surfaces, in order.
        Time period;                    ///< Its Controller's attribute Period.
        Time burst;                    ///< The longest that a burst keeps it and its surfaces busy.
        bool wideband = false;         ///< Whether it has OFDM pilots.
        Ptr<BurstScheduler> scheduler; ///< Its scheduler, of whatever kind.
    };

    /// \return the type's identifier
    static TypeId GetTypeId();

    /// Is told, before the first burst, that it serves number \p own of \p cells. Lower numbers
    /// have been told already. \throws Error if it cannot work beside the others
    virtual void Join(const std::vector<Cell>& cells, uint32_t own) = 0;

    uint32_t GetCellCodes() const override;

  private:
    uint32_t m_codes = 1; ///< Attribute Codes.
};

} // namespace ns3::bdris

#endif // BD_RIS_CELL_SCHEDULER_H
