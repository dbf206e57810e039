// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_PLACEMENT_H
#define BD_RIS_PLACEMENT_H

#include "ns3/bd-ris-survey.h"
#include "ns3/bd-ris-trajectory.h"
#include "ns3/box.h"

#include <vector>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// A place where a surface could hang.
struct Mount
{
    Vector position; ///< The surface's centre, in m.
    double azimuth;  ///< The azimuth of its normal, in degrees.
};

/**
 * Divides a wall into equal parts, and puts a mount in the middle of each.
 * \param from one end of the wall, at the height of the mounts
 * \param to the other end
 * \param step about how long a part is, in m
 * \param station the mounts face the side of the wall that this is on
 * \return the mounts; none if the station is in line with the wall
 * \throws Error if there would be over a million
 */
std::vector<Mount> ListMounts(const Vector& from,
                              const Vector& to,
                              double step,
                              const Vector& station);

/**
 * \param building its extent
 * \param height the mounts' z, in m
 * \param step about how far apart they are, in m
 * \param station if it is in the building, the mounts are indoors too
 * \param windows whether the mounts are in the walls themselves, for surfaces that transmit
 * \return mounts 0.1 m in front of the walls that face the station and reach \p height
 */
std::vector<Mount> ListMounts(const Box& building,
                              double height,
                              double step,
                              const Vector& station,
                              bool windows = false);

/// \return \p count positions of \p trajectories, evenly spaced over the time that targets are
/// present
std::vector<Point> SamplePositions(const std::vector<Trajectory>& trajectories, std::size_t count);

/// The surfaces that ChoosePlacement() chose.
struct Placement
{
    std::vector<std::size_t> surfaces; ///< Their numbers in the survey, in rising order.
    /// The 90th percentile of the position bound, in m; infinite if under 90% are covered.
    double bound = 0;
    double covered = 0;  ///< The share of the points whose bound is under 1 km.
    bool proven = false; ///< Whether every possible choice was compared.
};

/**
 * Chooses the surfaces with the least 90th percentile of the position bound. If no choice covers
 * 90% of the points, it chooses those that cover most.
 *
 * \param survey has one surface for each candidate
 * \param points where targets may be
 * \param count how many surfaces to choose
 * \param effort the most bounds that may be worked out in comparing every choice. Beyond that, it
 * exchanges one surface at a time for as long as that helps, from several starts.
 * \return the choice
 * \throws Error if there are too few candidates or no points, or too many of both
 */
Placement ChoosePlacement(const Survey& survey,
                          const std::vector<Point>& points,
                          std::size_t count,
                          double effort = 1e9);

/**
 * Finds where a trace is best seen: with the least mean logarithm of the position bound, out of
 * the buildings' shadows, and not so near a surface that a beam cannot follow.
 *
 * \param survey the deployment
 * \param trajectories the trace
 * \return the displacement, to 0.1 m. It lifts a trace that has no heights to the assumed one.
 * \throws Error if no surface could see it anywhere
 */
Vector FindBestOffset(const Survey& survey, const std::vector<Trajectory>& trajectories);

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_PLACEMENT_H
