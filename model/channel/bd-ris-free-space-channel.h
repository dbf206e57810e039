// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_FREE_SPACE_CHANNEL_H
#define BD_RIS_FREE_SPACE_CHANNEL_H

#include "ns3/bd-ris-hop-channel.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The default hop channel: one straight path, with the Medium's PathLossExponent and Blockage. The
 * pilots' direct path carries the Medium's share DirectPath of its unobstructed power.
 */
class FreeSpaceChannel : public HopChannel
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    void FindPaths(const Medium& medium,
                   const Endpoint& from,
                   const Endpoint& to,
                   Paths& paths) override;
    void FindDirectPaths(const Medium& medium,
                         const Endpoint& from,
                         const Endpoint& to,
                         Paths& paths) override;
    void Check(const Medium& medium) const override;
};

} // namespace ns3::bdris

#endif // BD_RIS_FREE_SPACE_CHANNEL_H
