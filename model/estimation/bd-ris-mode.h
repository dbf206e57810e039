// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MODE_H
#define BD_RIS_MODE_H

namespace ns3::bdris
{

/// \ingroup bd-ris
/// What a surface did for a target in one burst.
enum class Mode
{
    SWEEP = 0,   ///< Looked for it everywhere.
    CONFIRM = 1, ///< Aimed at a tentative direction, or with a widened beam.
    TRACK = 2,   ///< Aimed the designer's configurations at an established track.
    IDLE = 3     ///< Had no part: the scheduler left it out, or it cannot see the target.
};

} // namespace ns3::bdris

#endif // BD_RIS_MODE_H
