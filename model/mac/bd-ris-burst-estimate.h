// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BURST_ESTIMATE_H
#define BD_RIS_BURST_ESTIMATE_H

#include "ns3/bd-ris-mode.h"
#include "ns3/bd-ris-position-fix.h"
#include "ns3/nstime.h"

namespace ns3::bdris
{

/// \ingroup bd-ris
/// What the controller learnt from one surface in one burst.
struct SurfaceEstimate
{
    Mode mode = Mode::SWEEP; ///< What the surface did.
    bool found = false;      ///< Whether the bearing has a direction and its information.
    Bearing bearing;         ///< From this burst alone, unfiltered.
    bool dropped = false;    ///< Whether the fix left the bearing out, as the others contradict it.
    /// The station that measured it, where stations pool their measurements.
    std::optional<uint32_t> listener = std::nullopt;
    bool transmitting = false; ///< Whether the surface serves targets behind it too.
};

/// \ingroup bd-ris
/// What the controller learnt of one target in one burst. Targets that share a burst have one
/// each, and the first bears the costs.
struct BurstEstimate
{
    Time start;                            ///< Of the burst.
    uint32_t target = 0;                   ///< The target's number, in the order of installation.
    std::vector<SurfaceEstimate> surfaces; ///< One for each surface.
    std::optional<PositionFix> fix;        ///< The position, if the bearings give one.
    int dimensions = 2;                    ///< 2 where the height is given, else 3.
    uint32_t reconfigurations = 0; ///< Changes of Φ that were ordered, sign flips included.
    uint64_t controlBits = 0;      ///< Bits sent to the surfaces.
    Time airtime;                  ///< Of the pilots.
    /// The tracker's estimate for the burst's start, from this burst and those before it.
    std::optional<PositionFix> track;
    /// The RMS error that the receiver claims for the fix, in m. It exceeds the fix's bound where
    /// the residuals show that the model is wrong.
    double sigma = 0;
    /// What the station's own antennas measured of the direct path, if FixFrom asks for it.
    std::optional<SurfaceEstimate> direct;
    bool throughSurfaces = true; ///< Whether FixFrom lets the fix use the surfaces' bearings.
    uint64_t compactBits = 0; ///< The bits of the same messages, with the orders in compact form.
};

} // namespace ns3::bdris

#endif // BD_RIS_BURST_ESTIMATE_H
