// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BURST_PROTECTION_H
#define BD_RIS_BURST_PROTECTION_H

#include "ns3/nstime.h"
#include "ns3/object.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Keeps other radios off the air during bursts. It is told of each burst ahead of time and never
 * moves one, so it works with any BurstScheduler. Controller::SetProtection() takes it.
 */
class BurstProtection : public Object
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /// \return how long before a burst it must know of it; the controller plans at least this far
    ///         ahead
    virtual Time GetNotice() const = 0;

    /// \return the air time that it needs between one burst and the next
    virtual Time GetGap() const = 0;

    /**
     * Clears the air for a burst, or for the learning of a channel. Calls come in order of time.
     * \param start when the first pilot is sent
     * \param end when the last one has arrived
     */
    virtual void Reserve(Time start, Time end) = 0;
};

} // namespace ns3::bdris

#endif // BD_RIS_BURST_PROTECTION_H
