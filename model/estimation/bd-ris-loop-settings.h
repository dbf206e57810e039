// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_LOOP_SETTINGS_H
#define BD_RIS_LOOP_SETTINGS_H

#include "ns3/bd-ris-channel-matrix.h"
#include "ns3/bd-ris-scattering-matrix.h"

#include <memory>
#include <optional>
#include <vector>

namespace ns3::bdris
{

struct BandChannel;
class Designer;
class Estimator;
struct OfdmBand;

/// \addtogroup bd-ris
/// @{

/// What stays the same about one surface for a whole run.
struct SurfaceSettings
{
    ArrayGeometry array;           ///< Its elements.
    Architecture architecture;     ///< Their wiring.
    Unknowns unknowns;             ///< What it measures.
    uint32_t confirmingFrames = 0; ///< The configurations in a burst that confirms a direction.
    uint32_t aimedFrames = 0;      ///< The frames that any aimed burst should have room for.
    double detectionThreshold = 0; ///< The energy, over the noise, at which an aimed burst detects.
    bool transmitting = false;     ///< Whether it serves targets behind it too.
};

/// What a base station knows of one surface at one instant.
struct SurfaceView
{
    PlacedArray array; ///< The surface's elements, and the pose that it is believed to have.
    /// G, the channel to the station's antennas, with any error in the station's knowledge of it.
    /// It is null if no path leads to the station.
    std::shared_ptr<const ChannelMatrix> channel;
    /// u₁ᴴG, the channel to the station's strongest receiving beam; null if the channel is.
    std::shared_ptr<const ChannelMatrix> combined;
    /// The channel over the band of OFDM pilots; null without them. G is then its value at the
    /// carrier, and both hold only the first strong path and those close to it.
    std::shared_ptr<const BandChannel> band = nullptr;
};

/// The Controller's attributes as they stand when it prepares, in the form that its parts use.
/// Nothing here leads to a target.
struct LoopSettings
{
    std::vector<SurfaceSettings> surfaces;      ///< One for each surface, by number.
    std::shared_ptr<const Designer> designer;   ///< Designs for established tracks.
    std::shared_ptr<const Estimator> estimator; ///< Finds the direction in an aimed burst.
    NormalSource normal;                        ///< Serves designers that draw at random.
    /// Gives the most frames that fit in a burst of so many surfaces and so many targets.
    std::function<uint32_t(std::size_t, std::size_t)> mostFrames;

    uint32_t sweepFrames = 0;     ///< The frames that a burst has with its shortest codes.
    uint32_t configurations = 0;  ///< K, as the user set it; 0 leaves it to the designer.
    uint32_t targetsPerBurst = 1; ///< The most targets that may share a burst.
    double sumShare = 0;          ///< ρ, the power in a pair's sum beam; 0 adapts it.
    bool uncertainAim = false;    ///< Whether the user asked for designs over three angles.
    double falseAlarmRate = 0;    ///< The probability that an aimed burst finds what is not there.
    double sweepFalseAlarmRate = 0; ///< The probability that a sweep finds what is not there.
    uint32_t retries = 0;           ///< The misses in a row that a track survives.
    double angularRate = 0;         ///< The RMS rate expected of a new target's angle, in rad/s.
    double curvature = 0;           ///< A typical inverse range, in 1/m; 0 if none is estimated.
    double maxOffset = 0;           ///< The largest Doppler shift searched, in rad/s; 0 for none.
    double duration = 0;            ///< The duration of a burst, in s.
    double energyToNoise = 0;       ///< A burst's pilots over the thermal noise power, in 1/W.
    std::optional<double> height;   ///< The z of all targets, in m; empty if fixes are 3-D.
    std::shared_ptr<const OfdmBand> band; ///< The subcarriers; null for pilots in one narrow band.
    bool fixFromSurfaces = true;          ///< Whether fixes use the paths through the surfaces.
    bool fixFromDirect = false;           ///< Whether they use the direct path to the station.
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_LOOP_SETTINGS_H
