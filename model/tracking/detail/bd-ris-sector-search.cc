// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-sector-search.h"

#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-sweep.h"

#include <algorithm>

namespace ns3::bdris::detail
{

namespace
{

/// At this SNR in a beam, a sweep finds a target nine times in ten.
constexpr double CLEAR_SNR = 15;

/// Sweeps of all directions are summed, and so make do with this SNR.
constexpr double SUMMED_SNR = 5;

/// A sweep with OFDM pilots searches delays too, and is not summed with others. Its SNR is worth
/// this share of a narrowband sweep's.
constexpr double WIDEBAND_WORTH = 0.5;

constexpr std::size_t MOST_LEVELS = 7; ///< The finest has 64 sectors.

/// A search that has failed for two passes, and at least so many sweeps, suspects a weaker target.
constexpr uint32_t PATIENCE = 8;

} // namespace

SectorSearch::SectorSearch(const LoopSettings& settings, std::size_t surface)
{
    const SurfaceSettings& own = settings.surfaces[surface];
    Sweep::Settings sweep{own.array,
                          own.architecture,
                          std::min(settings.sweepFrames, MAX_CONFIGURATIONS),
                          settings.curvature};
    for (int columns = 1, rows = 1; m_levels.size() < MOST_LEVELS;)
    {
        sweep.sector = {0, 0, 1.0 / columns, 1.0 / rows};
        const Sweep::Outline outline = Sweep::Sketch(sweep);
        if (!m_levels.empty() && outline.efficiency <= m_levels.back().efficiency)
        {
            break;
        }
        Level& level =
            m_levels.emplace_back(Level{{}, outline.columns * outline.rows, outline.efficiency});
        for (int cell = 0; cell < columns * rows; ++cell)
        {
            const int column = cell % columns;
            const int row = cell / columns;
            Sector sector = sweep.sector;
            sector.horizontal = (2 * column + 1) * sector.halfWidth - 1;
            sector.vertical = (2 * row + 1) * sector.halfHeight - 1;
            // In the corners the two cosines make no direction.
            if (std::hypot(std::max(0.0, std::abs(sector.horizontal) - sector.halfWidth),
                           std::max(0.0, std::abs(sector.vertical) - sector.halfHeight)) < 1)
            {
                level.sectors.push_back(sector);
            }
        }
        (outline.rows > outline.columns ? rows : columns) *= 2;
    }
    for (Level& level : m_levels)
    {
        level.efficiency *= settings.band ? WIDEBAND_WORTH : 1;
    }
}

bool
SectorSearch::IsQuick(double focusedSnr) const
{
    return focusedSnr * m_levels.front().efficiency >= SUMMED_SNR;
}

Beam
SectorSearch::GetSweep(uint32_t step,
                       double focusedSnr,
                       const Direction& hint,
                       uint32_t stagger) const
{
    std::size_t number = 0;
    while (!IsQuick(focusedSnr) && number + 1 < m_levels.size() &&
           focusedSnr * m_levels[number].efficiency < CLEAR_SNR)
    {
        ++number;
    }
    // In the long run, every other sweep looks for a target that is 6 to 12 dB weaker.
    const uint32_t patience =
        std::max(PATIENCE, 2 * static_cast<uint32_t>(m_levels[number].sectors.size()));
    if (step >= patience)
    {
        const bool deeper = (step - patience) % 2 == 1;
        number = std::min(number + (deeper ? 3 : 0), m_levels.size() - 1);
        step = (step - patience) / 2;
    }

    const Level& level = m_levels[number];
    std::vector<Sector> sectors = level.sectors;
    const auto distance = [&](const Sector& sector) {
        return std::make_tuple(
            std::hypot(sector.horizontal - hint[HORIZONTAL], sector.vertical - hint[VERTICAL]),
            sector.horizontal,
            sector.vertical);
    };
    const auto chosen =
        sectors.begin() + static_cast<std::ptrdiff_t>((step + stagger) % sectors.size());
    std::nth_element(sectors.begin(), chosen, sectors.end(), [&](const Sector& a, const Sector& b) {
        return distance(a) < distance(b);
    });
    Beam beam;
    beam.sector = *chosen;
    beam.beams = level.beams;
    return beam;
}

} // namespace ns3::bdris::detail
