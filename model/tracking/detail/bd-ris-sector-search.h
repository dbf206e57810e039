// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SECTOR_SEARCH_H
#define BD_RIS_SECTOR_SEARCH_H

#include "ns3/bd-ris-beam.h"
#include "ns3/bd-ris-loop-settings.h"

namespace ns3::bdris::detail
{

/**
 * Says which directions one surface sweeps in each burst of a search. Where one burst cannot find
 * a target among all directions, the search cuts them into 2, 4 or more sectors, and takes one
 * in each burst, the likeliest first.
 */
class SectorSearch
{
  public:
    /// Prepares the searches of the surface number \p surface in \p settings.
    SectorSearch(const LoopSettings& settings, std::size_t surface);

    /// \return whether a target that gives a \p focusedSnr needs no sectors
    bool IsQuick(double focusedSnr) const;

    /**
     * \param step how many sweeps the search has had
     * \param focusedSnr what the target is expected to give if the whole surface is focused on it
     * \param hint the direction to begin at
     * \param stagger how many sectors to skip, so that surfaces side by side take different ones
     * \return the next sweep
     */
    Beam GetSweep(uint32_t step, double focusedSnr, const Direction& hint, uint32_t stagger) const;

  private:
    /// One way to cut the directions.
    struct Level
    {
        std::vector<Sector> sectors; ///< The pieces.
        uint32_t beams;              ///< The beams that cover one of them.
        double efficiency;           ///< A beam's SNR, as a share of the focused one.
    };

    std::vector<Level> m_levels; ///< From one sector on, each with twice as many as the last.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_SECTOR_SEARCH_H
