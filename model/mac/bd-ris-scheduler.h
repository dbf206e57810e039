// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SCHEDULER_H
#define BD_RIS_SCHEDULER_H

#include "ns3/bd-ris-beam.h"
#include "ns3/bd-ris-loop-settings.h"
#include "ns3/nstime.h"
#include "ns3/object.h"

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// What a BurstScheduler decides for one burst.
struct Turn
{
    std::vector<uint32_t> targets; ///< Those that send; empty if there is no burst after all.
    /// For each of them, a beam for each surface. If targets share a burst, all their beams are in
    /// Mode::TRACK or Mode::IDLE.
    std::vector<std::vector<Beam>> beams;
    /// The surfaces that get a code, in the order of the codes. More surfaces need longer codes,
    /// which leave room for fewer frames.
    std::vector<uint32_t> surfaces;
    uint32_t cellCode =
        0; ///< The burst's cell code, which is below BurstScheduler::GetCellCodes().
};

/// What a BurstScheduler is told when a burst is due.
struct TurnRequest
{
    const LoopSettings& settings;                       ///< The controller's settings.
    Time start;                                         ///< When the burst would start.
    Time period;                                        ///< The Controller's attribute Period.
    std::function<std::vector<Beam>(uint32_t)> predict; ///< Asks the Tracker for a target's beams.
};

/**
 * Answers one question: who sends next, through which surfaces, and with which codes? The
 * Controller's attribute Scheduler chooses the kind.
 */
class BurstScheduler : public Object
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /// Notes that \p target is present from \p start to \p stop inclusive. One that returns has
    /// several such spans, which do not overlap.
    virtual void AddPresence(uint32_t target, Time start, Time stop) = 0;

    /// Ends at once the present span of \p target, which another cell takes over. \throws Error
    /// unless a kind says otherwise
    virtual void EndPresence(uint32_t target);

    /// \return when the next burst is due, no sooner than \p earliest; nothing if no target is left
    virtual std::optional<Time> GetNextTime(Time earliest) const = 0;

    /// \return the burst for \p request
    virtual Turn TakeTurn(const TurnRequest& request) = 0;

    /// Notes that the last turn keeps the air busy until \p end. By default this does nothing.
    virtual void NoteEnd(Time end);

    /// \return how many of \p surfaces a burst must have room for; by default, all of them
    virtual std::size_t GetLeastSurfaces(std::size_t surfaces) const;

    /// \return how many cell codes the bursts must have room for; by default 1
    virtual uint32_t GetCellCodes() const;
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_SCHEDULER_H
