// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BURST_PLAN_H
#define BD_RIS_BURST_PLAN_H

#include "ns3/bd-ris-loop-settings.h"
#include "ns3/bd-ris-measurement.h"
#include "ns3/bd-ris-order.h"

namespace ns3::bdris
{

class Sweep;

/// \addtogroup bd-ris
/// @{

/// Tells a target when to send its pilots.
struct Grant
{
    uint64_t burst = 0;  ///< The burst's id.
    uint32_t target = 0; ///< The controller's number for the target.
    Time start;          ///< When the first pilot is to be sent.
    Time duration;       ///< How long the pilots last.
};

/// One surface's part in a burst.
struct SurfaceRole
{
    std::shared_ptr<const SurfaceProgram> program; ///< What it runs; null if it has no part.
    std::shared_ptr<const Sweep> sweep;            ///< What its beams cover; null unless it sweeps.
    uint32_t code = 0; ///< The number of the code by which it flips its sign.
    Unknowns unknowns; ///< What it measures, or would if it had a part.
};

/// A burst as the controller plans it. It is a value, and holds nothing about where targets are.
/// Each surface and each target is told only its own part, and they name the burst by its id.
struct BurstPlan
{
    uint64_t id = 0;                   ///< Counts the controller's bursts, from 1.
    Time start;                        ///< When the first pilot is sent.
    Time duration;                     ///< How long the pilots last.
    BurstLayout layout;                ///< How they are shared out.
    std::vector<uint32_t> targets;     ///< Those that send. A target's place here is its slot.
    std::vector<SurfaceRole> surfaces; ///< One for each of the station's surfaces.
    bool direct = false;               ///< Whether the station listens to the direct path too.

    /// \return the order for surface number \p surface, which must have a part
    BurstOrder GetOrder(std::size_t surface) const
    {
        return {id, start, duration, layout, surfaces[surface].code, surfaces[surface].program};
    }

    /// \return the grant for the target in \p slot
    Grant GetGrant(std::size_t slot) const
    {
        return {id, targets[slot], start, duration};
    }
};

/// All that the controller learns from a burst.
struct Observation
{
    std::vector<SurfaceView> views;   ///< One for each surface, as the burst began.
    std::vector<Snapshots> snapshots; ///< For each slot in turn, one for each surface.
    /// For each slot, what came by the direct path, with a column for each antenna; empty unless
    /// the plan asks for it.
    std::vector<Snapshots> direct = {};
    PlacedArray station = {}; ///< The station's antennas, if there are direct snapshots.
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_BURST_PLAN_H
