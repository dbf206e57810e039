// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CONTROL_LINK_H
#define BD_RIS_CONTROL_LINK_H

#include "ns3/bd-ris-random-stream.h"
#include "ns3/bd-ris-transport.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <functional>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The default transport: a link with a fixed delay that loses orders, reports and grants at
 * random, and never sends one twice.
 */
class ControlLink : public Transport
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    Time GetDelay() const override;
    uint64_t Carry(Ptr<Surface> surface, const Order& order) override;
    void Invite(uint32_t node,
                const Grant& grant,
                const std::function<void(const Grant&)>& accept) override;
    uint64_t Tell(Ptr<Transport> peer, Report report) override;

    /**
     * Sends an order of the caller's own making.
     * \param surface where to
     * \param configurations how many it describes
     * \param deliver is called when it arrives
     * \return its size in bits: a value for each tunable component of each configuration
     */
    uint64_t Send(const Surface& surface,
                  std::size_t configurations,
                  std::function<void()> deliver);

    int64_t AssignStreams(int64_t stream) override;

    /**
     * The signature of the trace source Sent.
     * \param bits the order's size
     * \param lost whether it will never arrive
     */
    using SentCallback = void (*)(uint64_t bits, bool lost);

  private:
    /// \return whether something is lost, which has the probability \p rate
    bool Loses(double rate);

    Time m_delay;                          ///< Attribute Delay.
    double m_lossRate = 0;                 ///< Attribute LossRate.
    double m_grantLossRate = 0;            ///< Attribute GrantLossRate.
    uint32_t m_bitsPerValue = 0;           ///< Attribute BitsPerValue.
    RandomStream m_random;                 ///< Decides the losses.
    TracedCallback<uint64_t, bool> m_sent; ///< Trace source Sent.
};

} // namespace ns3::bdris

#endif // BD_RIS_CONTROL_LINK_H
