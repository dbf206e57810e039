// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-burst-layout.h"

namespace ns3::bdris
{

namespace
{

uint32_t
PowerOfTwoFrom(std::size_t least)
{
    uint32_t power = 1;
    while (power < least)
    {
        power *= 2;
    }
    return power;
}

} // namespace

BurstLayout::BurstLayout(uint32_t pilots,
                         std::size_t surfaces,
                         std::size_t targets,
                         Time pilot,
                         Time switching,
                         uint32_t cellCodes)
    : surfaceChips(PowerOfTwoFrom(surfaces + 1)),
      chips(surfaceChips * PowerOfTwoFrom(targets)),
      pilotsPerCode(pilots / chips / cellCodes * cellCodes),
      settling(switching.GetDouble() / pilot.GetDouble()),
      pilotDuration(pilot.GetSeconds()),
      spread(cellCodes)
{
}

uint32_t
BurstLayout::FrameOf(uint32_t pilot) const
{
    const uint32_t longer = pilotsPerCode / spread % frames;
    const uint32_t dwell = pilotsPerCode / spread / frames;
    const uint32_t step = pilot / spread / chips;
    return step < longer * (dwell + 1) ? step / (dwell + 1) : (step - longer) / dwell;
}

} // namespace ns3::bdris
