// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BEAM_H
#define BD_RIS_BEAM_H

#include "ns3/bd-ris-array.h"
#include "ns3/bd-ris-mode.h"

#include <vector>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// A rectangle of directions, in the cosines HORIZONTAL and VERTICAL. By default it holds them all.
struct Sector
{
    double horizontal = 0; ///< The first cosine of its centre.
    double vertical = 0;   ///< The second cosine of its centre.
    double halfWidth = 1;  ///< How far it reaches to each side.
    double halfHeight = 1; ///< How far it reaches up and down.

    /// \return whether \p other is the same rectangle
    bool operator==(const Sector& other) const
    {
        return horizontal == other.horizontal && vertical == other.vertical &&
               halfWidth == other.halfWidth && halfHeight == other.halfHeight;
    }
};

/**
 * How one surface should look for one target in a burst.
 *
 * Errors of aim are counted in RMS beamwidths. One RMS beamwidth is the inverse of
 * ArrayGeometry::Sharpness(), and the first null of a line of elements is 1.81 of them from its
 * aim.
 */
struct Beam
{
    Mode mode = Mode::SWEEP;                 ///< What to do. A sweep needs only the sector.
    Direction direction = Direction::Zero(); ///< Where the target is predicted to be.
    ArrayGeometry aperture = {};             ///< The central elements to use; fewer widen the beam.
    double spread = 0;                       ///< The prediction's RMS error, in RMS beamwidths.
    double amplitude = 0; ///< The expected |β| of the target's wave, in √W; 0 if it is unknown.
    double range = 0;     ///< The predicted distance to the target, in m; 0 if it is unknown.
    Sector sector = {};   ///< What a sweep covers.
    uint32_t beams = 0;   ///< The beams that a sweep should have; 0 for as many as fit in a burst.
    /// The information on the target's position that this beam is expected to bring, in 1/m², for
    /// a scheduler that chooses among surfaces. It is zero if the tracker cannot tell.
    Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
    /// The least share of the power that the sum beam should have, for the sake of the delay.
    double sumShare = 0;
    bool behind = false; ///< Whether it looks out of the back of a surface that transmits.
};

/// \return whether the targets of \p beams and \p others, which have a beam for each surface, are
///         on the same side of every surface that serves both. Only then can they share a burst.
inline bool
HaveSameSides(const std::vector<Beam>& beams, const std::vector<Beam>& others)
{
    for (std::size_t s = 0; s < beams.size() && s < others.size(); ++s)
    {
        if (beams[s].mode != Mode::IDLE && others[s].mode != Mode::IDLE &&
            beams[s].behind != others[s].behind)
        {
            return false;
        }
    }
    return true;
}

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_BEAM_H
