// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_HOP_CHANNEL_H
#define BD_RIS_HOP_CHANNEL_H

#include "ns3/bd-ris-path.h"
#include "ns3/object.h"

namespace ns3::bdris
{

class Medium;

/**
 * \ingroup bd-ris
 * Answers one question: which paths lead from here to there, now? The Medium's attribute Channel
 * chooses the kind. Both hops of the pilots, their direct path, interference and data links all
 * ask the same channel.
 */
class HopChannel : public Object
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /**
     * \param medium gives the carrier
     * \param from one end
     * \param to the other end; swapping the ends must give the same paths, reversed
     * \param paths is empty, and gets the paths
     */
    virtual void FindPaths(const Medium& medium,
                           const Endpoint& from,
                           const Endpoint& to,
                           Paths& paths) = 0;

    /// Finds the paths by which pilots go from a target to a base station without meeting a
    /// surface. They are those of FindPaths(), which has the same parameters, unless a kind says
    /// otherwise.
    virtual void FindDirectPaths(const Medium& medium,
                                 const Endpoint& from,
                                 const Endpoint& to,
                                 Paths& paths);

    /// \throws Error if \p medium has a setting that this kind would ignore. Unless a kind says
    /// otherwise, those are PathLossExponent, Blockage and DirectPath.
    virtual void Check(const Medium& medium) const;

    /// Fixes any random streams, from \p stream on. \return the number of streams used
    virtual int64_t AssignStreams(int64_t stream);
};

} // namespace ns3::bdris

#endif // BD_RIS_HOP_CHANNEL_H
