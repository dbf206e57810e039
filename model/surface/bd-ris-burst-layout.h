// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BURST_LAYOUT_H
#define BD_RIS_BURST_LAYOUT_H

#include "ns3/nstime.h"

#include <algorithm>
#include <bitset>
#include <cmath>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * How a burst's pilots are shared out. A burst is a run of frames, a frame a run of chips, and a
 * chip one or more pilots. A surface holds one configuration for a frame and flips its sign from
 * chip to chip by a Walsh code; targets that share the burst flip their pilots by slower ones. No
 * surface has the constant code, so whatever does not flip, like the direct path, is rejected.
 * Where cells share the air, a chip is a whole number of cell codes, which are the rows of a
 * Fourier matrix and turn the pilots' phase.
 */
struct BurstLayout
{
    uint32_t surfaceChips = 2;  ///< The length of the surfaces' codes.
    uint32_t chips = 2;         ///< Chips in a frame: that, times the length of the targets' codes.
    uint32_t pilotsPerCode = 1; ///< The burst's pilots, divided by the chips in a frame.
    uint32_t frames = 1;        ///< Frames in the burst.
    double settling = 0;        ///< Pilots lost at the start of each chip while surfaces switch.
    double pilotDuration = 0;   ///< The duration of one pilot, in s.
    uint32_t spread = 1;        ///< The length of the cell codes, in pilots.
    uint32_t cellCode = 0;      ///< The number of this burst's cell code.

    BurstLayout() = default;

    /**
     * Lays a burst out as one frame.
     * \param pilots the most that may be sent
     * \param surfaces how many take part
     * \param targets how many send
     * \param pilot the duration of one pilot
     * \param switching how long the slowest surface takes to switch
     * \param cellCodes how many cell codes there are
     */
    BurstLayout(uint32_t pilots,
                std::size_t surfaces,
                std::size_t targets,
                Time pilot,
                Time switching,
                uint32_t cellCodes = 1);

    /// \return the fewest pilots in a chip that leave at least half of it usable
    double LeastDwell() const
    {
        return spread * std::max(1.0, std::ceil(2 * settling / spread));
    }

    /// \return the most frames whose chips are that long
    uint32_t MostFrames() const
    {
        return static_cast<uint32_t>(pilotsPerCode / LeastDwell());
    }

    /// \return the pilots sent
    uint32_t Pilots() const
    {
        return chips * pilotsPerCode;
    }

    /// \return the pilots in each chip of \p frame
    uint32_t Dwell(uint32_t frame) const
    {
        const uint32_t units = pilotsPerCode / spread;
        return spread * (units / frames + (frame < units % frames ? 1 : 0));
    }

    /// \return the first pilot of \p frame
    uint32_t FirstPilot(uint32_t frame) const
    {
        const uint32_t units = pilotsPerCode / spread;
        return chips * spread * (frame * (units / frames) + std::min(frame, units % frames));
    }

    /// \return the frame of \p pilot
    uint32_t FrameOf(uint32_t pilot) const;

    /// \return the share of pilot number \p index of a chip that comes after the switching
    double Usable(uint32_t index) const
    {
        return std::clamp(index + 1 - settling, 0.0, 1.0);
    }

    /// \return the sign of Φ in \p chip, on the surface that has the code number \p code
    static double SurfaceSign(std::size_t code, uint32_t chip)
    {
        return Walsh(code + 1, chip);
    }

    /// \return the sign of the pilots of the burst's target number \p slot in \p chip
    double TargetSign(std::size_t slot, uint32_t chip) const
    {
        return Walsh(slot * surfaceChips, chip);
    }

  private:
    /// \return entry \p chip of row \p code of Sylvester's Hadamard matrix
    static double Walsh(std::size_t code, uint32_t chip)
    {
        return std::bitset<32>(code & chip).count() % 2 == 0 ? 1 : -1;
    }
};

} // namespace ns3::bdris

#endif // BD_RIS_BURST_LAYOUT_H
