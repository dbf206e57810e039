// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_RECORDS_H
#define BD_RIS_RECORDS_H

#include "ns3/bd-ris-mode.h"

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// Marks a value that does not exist, such as the estimate of a miss. It is logged as NULL.
constexpr double MISSING = std::numeric_limits<double>::quiet_NaN();

/// One quantity in one burst.
struct Comparison
{
    double truth = MISSING;    ///< Its true value.
    double estimate = MISSING; ///< This burst's estimate.
    double crb = MISSING;      ///< The bound on its variance, for the configurations applied.
};

/// What one surface gave in one burst.
struct AngleRecord
{
    Mode mode = Mode::SWEEP; ///< What the surface did.
    bool visible = false;    ///< Whether a path led through it.
    Comparison angle;        ///< θ of a line or azimuth of a plane, anticlockwise, in rad.
    Comparison elevation;    ///< In rad; planar surfaces only.
    Comparison range;        ///< In m; only where the range is estimated.
    double snrDb = MISSING;  ///< After the matched filter, over all antennas and pilots.
};

/// One scheduled burst of one target, whether or not it gave a fix.
struct BurstRecord
{
    double time = 0;           ///< When the burst began and the truth was taken, in s.
    std::string target;        ///< The target's name: a trace's own id.
    Comparison x;              ///< In m.
    Comparison y;              ///< In m.
    Comparison z;              ///< In m; estimated only in a 3-D fix.
    double crbXy = MISSING;    ///< The bound's covariance of x and y, in m².
    double error = MISSING;    ///< Distance from estimate to truth in the coordinates fixed, in m.
    double peb = MISSING;      ///< Position error bound for the configurations applied, in m.
    double pebLimit = MISSING; ///< The same at the information limit, in m.
    uint32_t reconfigurations = 0; ///< Changes of Φ that the burst asked for, sign flips included.
    uint64_t controlBits = 0;      ///< Bits sent to the surfaces for it.
    double airtime = 0;            ///< Its pilots' time on the air, in s.
    std::vector<AngleRecord> surfaces; ///< One for each surface, in the order of installation.
};

/// A fixed part of the scene, for the log.
struct SiteRecord
{
    std::string kind;   ///< "surface" or "base-station".
    uint32_t index = 0; ///< Its number among those of its kind.
    double x = 0;       ///< At the start of the run, in m.
    double y = 0;       ///< In m.
    double z = 0;       ///< In m.
    double azimuth = 0; ///< Of its normal, in rad.
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_RECORDS_H
