// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_WAVE_H
#define BD_RIS_WAVE_H

#include "ns3/bd-ris-array.h"

#include <vector>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// One path, as an array at its end sees it.
struct Wave
{
    Direction direction = Direction::Zero(); ///< Where it comes from, in the array's coordinates.
    /// What it gives on an element at the array's centre, with the antennas at both ends.
    Complex amplitude = 0;
    std::size_t path = 0; ///< Its number among the paths of its hop.

    /// \return whether \p other gives the same field
    bool operator==(const Wave& other) const
    {
        return amplitude == other.amplitude && direction == other.direction;
    }
};

/// \return the field that \p waves, of which there is at least one, give on each element of \p
/// array
inline CVector
Superpose(const ArrayGeometry& array, const std::vector<Wave>& waves)
{
    CVector field = array.Steer(waves.front().direction);
    field *= waves.front().amplitude;
    for (auto wave = waves.begin() + 1; wave != waves.end(); ++wave)
    {
        field += wave->amplitude * array.Steer(wave->direction);
    }
    return field;
}

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_WAVE_H
