// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SIDES_H
#define BD_RIS_SIDES_H

#include "ns3/bd-ris-array.h"

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// The sides on which a wave meets and leaves a surface. Only one that transmits has a back.
struct Passage
{
    bool fromBehind = false; ///< Whether the wave arrives at the back.
    bool toBehind = false;   ///< Whether it leaves from the back.

    /// \return whether it is transmitted, and not reflected
    bool Crosses() const
    {
        return fromBehind != toBehind;
    }
};

/// \return \p pose, with its normal reversed if \p behind. Left and up stay as they are, so a point
///         and its mirror image have one Direction, and only Faces() and Ray() tell them apart.
inline Pose
FaceOf(Pose pose, bool behind)
{
    pose.axes.col(0) *= behind ? -1 : 1;
    return pose;
}

/// \return \p rows, one for each element, on the ports of a transmitting surface: those at the back
///         if \p behind, and else those in front. Port 2n is the front of element n, and the next
///         is its back.
inline CMatrix
ToPorts(const CMatrix& rows, bool behind)
{
    CMatrix ports = CMatrix::Zero(2 * rows.rows(), rows.cols());
    for (Eigen::Index n = 0; n < rows.rows(); ++n)
    {
        ports.row(2 * n + (behind ? 1 : 0)) = rows.row(n);
    }
    return ports;
}

/// \return the rows of \p ports that ToPorts() fills for \p behind
inline CMatrix
FromPorts(const CMatrix& ports, bool behind)
{
    CMatrix rows(ports.rows() / 2, ports.cols());
    for (Eigen::Index n = 0; n < rows.rows(); ++n)
    {
        rows.row(n) = ports.row(2 * n + (behind ? 1 : 0));
    }
    return rows;
}

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_SIDES_H
