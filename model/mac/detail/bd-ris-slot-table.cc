// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-slot-table.h"

#include "ns3/simulator.h"

#include <bitset>

namespace ns3::bdris::detail
{

SlotTable::SlotTable(const std::vector<CellScheduler::Cell>& cells,
                     uint32_t codes,
                     double reuseDistance)
    : m_cells(cells.size()),
      m_codes(codes),
      m_length(1)
{
    for (uint32_t i = 0; i < cells.size(); ++i)
    {
        const CellScheduler::Cell& own = cells[i];
        m_length = std::max(m_length, own.burst.GetTimeStep());
        for (uint32_t j = 0; j < cells.size(); ++j)
        {
            const CellScheduler::Cell& other = cells[j];
            // What OFDM pilots do to another cell is not modelled, so they must never overlap.
            const bool exclusive =
                own.wideband || std::find_first_of(own.surfaces.begin(),
                                                   own.surfaces.end(),
                                                   other.surfaces.begin(),
                                                   other.surfaces.end()) != own.surfaces.end();
            if (j != i && (exclusive || (own.station - other.station).norm() <= reuseDistance))
            {
                m_cells[i].rivals.push_back({j, exclusive});
            }
        }
        // Cells that keep to a code which their rivals avoid seldom stand in each other's way.
        std::vector<int> users(codes);
        for (const Rival& rival : m_cells[i].rivals)
        {
            users[m_cells[rival.cell].code] += rival.cell < i ? 1 : 0;
        }
        m_cells[i].code =
            static_cast<uint32_t>(std::min_element(users.begin(), users.end()) - users.begin());
    }
    // The slots repeat with the period, so that a round can begin exactly one period after the
    // last.
    m_frame = std::max(cells.front().period.GetTimeStep(), m_length);
    m_perFrame = m_frame / m_length;
}

Time
SlotTable::GetStart(int64_t slot) const
{
    return TimeStep(slot / m_perFrame * m_frame + slot % m_perFrame * m_length);
}

std::optional<uint32_t>
SlotTable::FindCode(uint32_t cell, int64_t slot) const
{
    std::bitset<32> taken;
    for (const Rival& rival : m_cells[cell].rivals)
    {
        const auto note = [&](const Booking& booking) {
            if (booking.slot == slot)
            {
                rival.exclusive ? taken.set() : taken.set(booking.code);
            }
        };
        const Entry& entry = m_cells[rival.cell];
        std::for_each(entry.used.begin(), entry.used.end(), note);
        if (entry.booked)
        {
            note(*entry.booked);
        }
    }
    for (uint32_t i = 0; i < m_codes; ++i)
    {
        if (const uint32_t code = (m_cells[cell].code + i) % m_codes; !taken[code])
        {
            return code;
        }
    }
    return std::nullopt;
}

Time
SlotTable::Book(uint32_t cell, Time earliest)
{
    const int64_t ticks = earliest.GetTimeStep();
    int64_t slot = ticks / m_frame * m_perFrame +
                   std::min((ticks % m_frame + m_length - 1) / m_length, m_perFrame);
    std::optional<uint32_t> code;
    while (!(code = FindCode(cell, slot)))
    {
        ++slot;
    }
    m_cells[cell].booked = {slot, *code};
    return GetStart(slot);
}

uint32_t
SlotTable::Use(uint32_t cell)
{
    std::vector<Booking>& used = m_cells[cell].used;
    const auto isPast = [&](const Booking& old) { return GetStart(old.slot) < Simulator::Now(); };
    used.erase(std::remove_if(used.begin(), used.end(), isPast), used.end());
    used.push_back(m_cells[cell].booked.value());
    m_cells[cell].booked.reset();
    return used.back().code;
}

} // namespace ns3::bdris::detail
