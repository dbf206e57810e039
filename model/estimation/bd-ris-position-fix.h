// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_POSITION_FIX_H
#define BD_RIS_POSITION_FIX_H

#include "ns3/bd-ris-delay.h"

#include <optional>
#include <vector>

namespace ns3::bdris
{

/// \ingroup bd-ris
/// A direction from one surface, with any delay, and how well they are known.
struct Bearing
{
    Pose pose;                               ///< The surface's.
    Unknowns unknowns;                       ///< The coordinates that were measured.
    Direction direction = Direction::Zero(); ///< Their values.
    /// Their Fisher information, in the order of the unknowns, in the top left corner.
    Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
    Delay delay = {};    ///< The delay from the target, where the pilots measure one.
    bool behind = false; ///< Whether the target is behind a surface that transmits.
};

/// \ingroup bd-ris
/// \return how many numbers \p bearings tell of a position; an unknown clock takes up one delay
int CountMeasured(const std::vector<Bearing>& bearings);

/// \ingroup bd-ris
/// What delays say of a position near some point: slope·(position − point) = miss.
struct RangeEquation
{
    Point slope;     ///< The derivative of a range, or of a difference of ranges, by the position.
    double miss;     ///< The measured value less that at the point, in m.
    double variance; ///< The variance of the measured value, in m².
};

/// \ingroup bd-ris
/// \return what the delays of \p bearings say near \p point once the clock is eliminated. The
/// equations' errors are independent of one another and of the directions' errors.
std::vector<RangeEquation> ListRanges(const std::vector<Bearing>& bearings, const Point& point);

/// \ingroup bd-ris
/// A position and its uncertainty.
struct PositionFix
{
    Point position;             ///< The estimate.
    Eigen::Matrix3d covariance; ///< Its bound, in m²; zero for a height that was given.
};

/**
 * \ingroup bd-ris
 * \param bearings only their poses, their information and their delays' variances count
 * \param point where the target is
 * \param dimensions 2 if its height is known, else 3
 * \return the inverse of the summed Fisher information, in m²; infinite if the bearings do not
 *         determine a position. The root of its trace is the position error bound.
 */
Eigen::Matrix3d PositionCovariance(const std::vector<Bearing>& bearings,
                                   const Point& point,
                                   int dimensions);

/**
 * \ingroup bd-ris
 * Finds a position by weighted least squares.
 *
 * \param bearings the measurements
 * \param height the target's z in m, if it is known
 * \return nothing where a fix could be wild: the bearings are too few, meet on the wrong side of a
 *         surface, or are so nearly parallel that the bound exceeds a tenth of the nearest
 * surface's range
 */
std::optional<PositionFix> FixPosition(const std::vector<Bearing>& bearings,
                                       std::optional<double> height);

/// \ingroup bd-ris
/// A fix whose bearings have been tested against one another.
struct CheckedFix
{
    std::optional<PositionFix> fix; ///< The position that the bearings which were kept give.
    /// The RMS error that is claimed, in m. It exceeds the fix's bound if the bearings that were
    /// kept disagree by more than their noise explains.
    double sigma = 0;
    std::vector<std::size_t> dropped; ///< The numbers of the bearings that the others contradict.
};

/**
 * \ingroup bd-ris
 * Finds a position as FixPosition() does, without any bearings that a majority contradicts.
 *
 * \param bearings the measurements
 * \param height the target's z in m, if it is known
 * \return the result; it has no fix if the claimed error would exceed a tenth of the range
 */
CheckedFix FixAndCheck(const std::vector<Bearing>& bearings, std::optional<double> height);

} // namespace ns3::bdris

#endif // BD_RIS_POSITION_FIX_H
