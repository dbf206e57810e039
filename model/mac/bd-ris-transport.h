// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TRANSPORT_H
#define BD_RIS_TRANSPORT_H

#include "ns3/bd-ris-order.h"
#include "ns3/object.h"

namespace ns3::bdris
{

class Surface;

/**
 * \ingroup bd-ris
 * Answers one question: when does this order arrive, if at all? The Controller's attribute
 * Transport chooses the kind. Until an order arrives, and for good if it is lost, a surface keeps
 * the configuration that it holds.
 */
class Transport : public Object
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /// \return how long an order takes at most; the controller plans each burst this far ahead
    virtual Time GetDelay() const = 0;

    /**
     * Sends an order, and calls Surface::Obey() with it when it arrives.
     * \param surface where it goes
     * \param order what it says
     * \return the bits to be logged as its cost
     */
    virtual uint64_t Carry(Ptr<Surface> surface, const Order& order) = 0;

    /// Fixes any random streams, from \p stream on. \return the number of streams used
    virtual int64_t AssignStreams(int64_t stream);
};

} // namespace ns3::bdris

#endif // BD_RIS_TRANSPORT_H
