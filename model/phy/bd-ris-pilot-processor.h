// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_PILOT_PROCESSOR_H
#define BD_RIS_PILOT_PROCESSOR_H

#include "ns3/bd-ris-beam.h"
#include "ns3/bd-ris-burst-plan.h"
#include "ns3/object.h"

namespace ns3::bdris
{

/// \ingroup bd-ris
/// What came back from one target through one surface in one burst, and what had been asked for.
struct SurfaceObservation
{
    uint32_t target;            ///< The target's number.
    uint32_t surface;           ///< The surface's number.
    const Beam& beam;           ///< How the surface was to look for the target.
    const SurfaceRole& role;    ///< What it was told to run; there is a program.
    const SurfaceView& view;    ///< What is known of it; there is a channel.
    const Snapshots& snapshots; ///< What the matched filter gave.
};

/// \ingroup bd-ris
/// What came straight from one target to the station in one burst.
struct DirectObservation
{
    uint32_t target;            ///< The target's number.
    const PlacedArray& station; ///< The station's antennas.
    const Snapshots& snapshots; ///< What the matched filter gave.
};

/**
 * \ingroup bd-ris
 * Answers one question: what do these samples measure, and how well? The Controller's attribute
 * PilotProcessor chooses the kind.
 */
class PilotProcessor : public Object
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /// \return what \p observation measures under \p settings; nothing if no target is detected
    virtual std::optional<Measurement> Process(const LoopSettings& settings,
                                               const SurfaceObservation& observation) = 0;

    /// \return what \p observation measures under \p settings, in the station's own coordinates.
    /// \throws Error unless a kind says otherwise
    virtual std::optional<Measurement> ProcessDirect(const LoopSettings& settings,
                                                     const DirectObservation& observation);

    /// \throws Error if this kind cannot work with \p settings. Unless a kind says otherwise, it
    /// takes pilots in one narrow band only.
    virtual void Check(const LoopSettings& settings) const;

    /// Drops anything that is kept about \p target, which has left.
    virtual void Forget(uint32_t target);
};

} // namespace ns3::bdris

#endif // BD_RIS_PILOT_PROCESSOR_H
