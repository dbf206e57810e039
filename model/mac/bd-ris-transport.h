// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TRANSPORT_H
#define BD_RIS_TRANSPORT_H

#include "ns3/bd-ris-burst-plan.h"
#include "ns3/object.h"

#include <functional>
#include <map>

namespace ns3::bdris
{

class Surface;

namespace detail
{
class OrderEncoder;
}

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

    /**
     * Measures an order in its compact form, whatever form Carry() gives it. Call it once for each.
     * \param surface where it goes
     * \param order what it says
     * \return its bits, with those of any channel or design that no earlier order has named
     */
    uint64_t CountCompactBits(const Surface& surface, const Order& order);

    /**
     * Sends a grant to a target. By default it arrives at once.
     * \param node the id of the target's node
     * \param grant what it says
     * \param accept hands it to the target, for a kind that does not reach the node itself
     */
    virtual void Invite(uint32_t node,
                        const Grant& grant,
                        const std::function<void(const Grant&)>& accept);

    /// What one base station tells another.
    using Report = std::vector<uint8_t>;

    /**
     * Sends a report to another base station, and calls Deliver() there if it arrives. By default
     * it does, after GetDelay().
     * \param peer the other station's transport, which is aggregated to its node
     * \param report what it says
     * \return the bits to be logged as its cost
     */
    virtual uint64_t Tell(Ptr<Transport> peer, Report report);

    /// Hands a \p report that has arrived to this station's listener, if it has one.
    void Deliver(const Report& report) const;

    /// \param listener is given each report that arrives from another station
    void SetListener(std::function<void(const Report&)> listener);

    /// Fixes any random streams, from \p stream on. \return the number of streams used
    virtual int64_t AssignStreams(int64_t stream);

  protected:
    void DoDispose() override;

    /// \return the settings of every component of \p surface that \p order stands for
    static std::size_t CountSettings(const Surface& surface, const Order& order);

    /// \return the bits of so many \p settings of \p surface, at its Bits or else \p bitsPerValue
    static uint64_t CountValueBits(const Surface& surface,
                                   std::size_t settings,
                                   uint32_t bitsPerValue);

  private:
    std::function<void(const Report&)> m_listener; ///< Is given the reports that arrive.
    /// For each surface, what CountCompactBits() has seen.
    std::map<const Surface*, std::shared_ptr<detail::OrderEncoder>> m_counters;
};

} // namespace ns3::bdris

#endif // BD_RIS_TRANSPORT_H
