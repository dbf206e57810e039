// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_RECORDS_H
#define BD_RIS_RECORDS_H

#include "ns3/bd-ris-mode.h"

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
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
    double bias = MISSING;     ///< The error that other paths cause in it, to first order.
};

/// Why a burst gave no fix. Where several causes hold, the one listed first is given.
enum class MissCause
{
    NONE = 0,         ///< The burst gave a fix, or the cause is not known.
    BEHIND = 1,       ///< Too few surfaces face the target.
    HIDDEN = 2,       ///< Too few of them have a line of sight to the target and the station.
    WEAK = 3,         ///< Too few of them could hear the target, even if they were focused on it.
    GEOMETRY = 4,     ///< The bearings are too few, too nearly parallel or too oblique.
    ORDER_LOST = 5,   ///< Too few surfaces had received their orders.
    SEARCHING = 6,    ///< The beams had not found the target yet, or had lost it.
    CONTRADICTED = 7, ///< The bearings disagreed with each other or with the track.
    SILENT = 8        ///< The target sent no pilots. This cause goes before all others.
};

/// The number of values of MissCause.
constexpr std::size_t MISS_CAUSES = 9;

/// One propagation path between a surface and the target, or between a surface and the station.
struct PathRecord
{
    uint32_t surface = 0;     ///< The surface at which the path starts.
    bool toStation = false;   ///< Whether it ends at the station, and not at the target.
    bool lineOfSight = false; ///< Whether it is the straight line between its ends.
    double gainDb = MISSING;  ///< Its power gain between isotropic antennas.
    double delay = MISSING;   ///< Its time of flight, in s.
    /// The direction in which it leaves the surface, from +x towards +y, in rad.
    double azimuth = MISSING;
    double elevation = MISSING; ///< The angle of that direction above the horizontal, in rad.
    /// The x, y and z of its start, each bounce and its end, in m; empty if the bounces are
    /// unknown.
    std::vector<std::array<double, 3>> points{};
};

/// What one surface gave in one burst.
struct AngleRecord
{
    Mode mode = Mode::SWEEP; ///< What the surface did.
    bool visible = false;    ///< Whether both hops through it had a line of sight.
    Comparison angle;        ///< θ of a line or azimuth of a plane, anticlockwise, in rad.
    Comparison elevation;    ///< In rad; planar surfaces only.
    Comparison range;        ///< In m; only where the range is estimated.
    double snrDb = MISSING;  ///< After the matched filter, over all antennas and pilots.
    bool dropped = false;    ///< Whether the fix left this bearing out, as others contradict it.
    /// From the target to the surface, in s; only with OFDM pilots. It includes clockOffset.
    Comparison delay{};
    double clockOffset = MISSING; ///< What the station did not know of the target's clock, in s.
    /// The surface's number, where it is not this record's place among those of its burst.
    std::optional<uint32_t> number = std::nullopt;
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
    std::vector<AngleRecord> surfaces; ///< One for each of the station's surfaces, in order.
    uint32_t station = 0;              ///< The number of the station that served the target.
    double sigma = MISSING;      ///< The RMS error that the receiver claims for the fix, in m.
    double trackX = MISSING;     ///< The tracker's x, from this burst and earlier ones, in m.
    double trackY = MISSING;     ///< The tracker's y, in m.
    double trackZ = MISSING;     ///< The tracker's z, in m, if it tracks in 3-D.
    double trackError = MISSING; ///< The distance from the track to the truth, in m.
    double trackSigma = MISSING; ///< The RMS error that the tracker claims, in m.
    double bias = MISSING;       ///< The length of the fix's bias from other paths, in m.
    MissCause cause = MissCause::NONE; ///< Why there is no fix.
    double shortfallDb = MISSING;      ///< The SNR that was lacking, if the cause is WEAK.
    double distance = MISSING;         ///< From the target to the nearest surface, in m.
    std::vector<PathRecord> paths{};   ///< The strongest paths; only a sample of bursts has them.
    bool handedOver = false; ///< Whether another station served the target's burst before this one.
    /// The most that other cells left in one surface's outputs, on the scale of the SNR, in dB.
    double interferenceDb = MISSING;
    uint64_t compactBits = 0;      ///< What controlBits come to with the orders in compact form.
    double targetEnergy = MISSING; ///< What the target has used since its last record, in J.
    /// What the station's surfaces have used since a record last counted them, in J.
    double surfaceEnergy = MISSING;
};

/// A fixed part of the scene, for the log.
struct SiteRecord
{
    std::string kind;           ///< "surface" or "base-station".
    uint32_t index = 0;         ///< Its number among those of its kind.
    double x = 0;               ///< At the start of the run, in m.
    double y = 0;               ///< In m.
    double z = 0;               ///< In m.
    double azimuth = 0;         ///< Of its normal, in rad.
    double elevation = MISSING; ///< Of its normal above the horizontal, in rad.
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_RECORDS_H
