// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MEASUREMENT_H
#define BD_RIS_MEASUREMENT_H

#include "ns3/bd-ris-delay.h"

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// The matched filter's outputs for one target through one surface, scaled to unit noise. With
/// OFDM pilots the outputs have a row for each tone instead, and a column for each receiving beam
/// of the first configuration or frame, then for each of the next, and so on.
struct Snapshots
{
    CMatrix outputs;  ///< A row for each antenna, and a column for each configuration or frame.
    RVector weights;  ///< For each column, √(its pilots / the noise power).
    RVector times;    ///< Each frame's middle, in s from the burst's; empty for configurations.
    double clock = 0; ///< What the station knows of how late the target sends, in s.
    /// What interference on some tones does to a delay's variance, against the same power on all.
    double delayNoise = 1;
};

/// What one burst says of a target through one surface. It has as many dimensions as the surface
/// has Unknowns, and with OFDM pilots a delay.
struct Measurement
{
    Direction direction = Direction::Zero(); ///< Where the target is.
    Direction variance = Direction::Zero();  ///< The variance of each Coordinate.
    double amplitude = 0;      ///< |β|, the strength of the target's wave at the surface, in √W.
    double amplitudeError = 0; ///< The standard deviation of the amplitude, as a share of it.
    /// The Fisher information, in the order of the Unknowns. A sweep gives none.
    Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
    /// Whether a sweep heard more than noise and this one wave, so that the wave may be an echo.
    bool cluttered = false;
    Delay delay = {};    ///< The first path's delay from the target to the surface.
    bool behind = false; ///< Whether the wave came through the back of a surface that transmits.
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_MEASUREMENT_H
