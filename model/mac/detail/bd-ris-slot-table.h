// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SLOT_TABLE_H
#define BD_RIS_SLOT_TABLE_H

#include "ns3/bd-ris-cell-scheduler.h"

namespace ns3::bdris::detail
{

/// Who sends when, and on which cell code, in a coordinated network. Slots go to the first to ask.
class SlotTable
{
  public:
    /// For \p cells with so many \p codes, of which those beyond \p reuseDistance may share one.
    SlotTable(const std::vector<CellScheduler::Cell>& cells, uint32_t codes, double reuseDistance);

    /// Books for \p cell its first free slot from \p earliest on, and gives up any that it has
    /// booked but not used. \return when the slot begins
    Time Book(uint32_t cell, Time earliest);

    /// Makes the booking of \p cell final. \return its cell code
    uint32_t Use(uint32_t cell);

  private:
    /// A slot that a cell has.
    struct Booking
    {
        int64_t slot;  ///< Its number, counted from time 0.
        uint32_t code; ///< The cell code.
    };

    /// Another cell that cannot be ignored.
    struct Rival
    {
        uint32_t cell;  ///< Its number.
        bool exclusive; ///< Whether a code is not enough to keep the two apart.
    };

    /// What is kept about one cell.
    struct Entry
    {
        std::vector<Rival> rivals;     ///< The cells that it must avoid.
        std::vector<Booking> used;     ///< Its bursts that are planned and may not have begun.
        std::optional<Booking> booked; ///< Its next.
        uint32_t code = 0;             ///< The cell code that it tries first.
    };

    /// \return when \p slot begins
    Time GetStart(int64_t slot) const;
    /// \return a code on which \p cell can have \p slot; nothing if it cannot
    std::optional<uint32_t> FindCode(uint32_t cell, int64_t slot) const;

    std::vector<Entry> m_cells; ///< By number.
    uint32_t m_codes;           ///< How many cell codes there are.
    int64_t m_length;           ///< Of a slot, in ticks.
    int64_t m_frame;            ///< The period, or one slot if that is longer, in ticks.
    int64_t m_perFrame;         ///< The slots in it.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_SLOT_TABLE_H
