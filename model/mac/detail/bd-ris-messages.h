// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MESSAGES_H
#define BD_RIS_MESSAGES_H

#include "../../base/detail/bd-ris-bytes.h"

#include "ns3/bd-ris-control-header.h"
#include "ns3/event-id.h"
#include "ns3/packet.h"

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>

// Messages of any size over packets that can be lost. Unlike in a stream, a message that is lost
// holds up no later one, and one that has become useless is not sent again.

namespace ns3::bdris::detail
{

/// Cuts the messages for one node into fragments, and sends each until it is acknowledged.
class MessageSender
{
  public:
    /// How it sends.
    struct Settings
    {
        uint32_t node;       ///< The id of its own node.
        uint32_t packetSize; ///< The most bytes in a packet, with the header.
        uint32_t window;     ///< The most fragments that may await their acknowledgement.
        uint32_t retries;    ///< How often a fragment may be sent again.
        Time minTimeout;     ///< The least wait before it is.
        Time lastWait;       ///< The least wait before a message is given up.
    };

    /// Sends as the \p settings say, by calling \p transmit.
    MessageSender(Settings settings, std::function<void(Ptr<Packet>)> transmit);
    MessageSender(const MessageSender&) = delete;
    MessageSender& operator=(const MessageSender&) = delete;
    ~MessageSender();

    /**
     * Sends a message.
     * \param kind what it is
     * \param bytes what it says
     * \param deadline from when none of it is sent any more
     * \param gaveUp is called if not all of it is acknowledged
     */
    void Send(ControlHeader::Kind kind, Bytes bytes, Time deadline, std::function<void()> gaveUp);

    /// Takes the \p acknowledgement of a fragment.
    void Acknowledge(const ControlHeader& acknowledgement);

  private:
    struct Message
    {
        ControlHeader header;         ///< That of its next fragment that has never been sent.
        Bytes bytes;                  ///< What it says.
        Time deadline;                ///< From when none of it is sent.
        std::function<void()> gaveUp; ///< Is called once at most; empty after that.
    };

    /// A fragment that awaits its acknowledgement.
    struct Fragment
    {
        std::shared_ptr<Message> message; ///< What it is part of.
        ControlHeader header;             ///< As it was last sent.
        Time firstSent;                   ///< When its first attempt left.
        Time due = Time();                ///< When it is sent again, or given up.
    };

    /// \return how long to wait for the acknowledgement of \p fragment from now
    Time GetWait(const Fragment& fragment) const;
    /// \return whether \p fragment may be sent again at \p time
    bool MayRetry(const Fragment& fragment, Time time) const;
    /// Puts \p fragment into a packet.
    void Transmit(Fragment& fragment);
    /// Sends again or gives up the fragments that are due.
    void Expire();
    /// Sends new fragments while the window has room, and sets the timer.
    void Proceed();

    Settings m_settings;                            ///< How it sends.
    std::function<void(Ptr<Packet>)> m_transmit;    ///< Hands a packet to the socket.
    std::deque<std::shared_ptr<Message>> m_waiting; ///< Those with fragments yet to be sent.
    std::deque<Fragment> m_flying;                  ///< In the order of their first attempts.
    uint32_t m_messages = 0;                        ///< How many there have been.
    Time m_roundTrip;                               ///< The latest that was measured.
    EventId m_timer;                                ///< The next Expire().
};

/// Joins the fragments from one station into messages, and gives each message once.
class MessageAssembler
{
  public:
    /// \return the message that \p payload, which came with \p header, completes, if it does
    std::optional<Bytes> Add(const ControlHeader& header, const Packet& payload);

  private:
    struct Partial
    {
        std::map<uint16_t, Bytes> fragments; ///< Those that have arrived, by number.
        bool complete = false;               ///< Whether it has been given.
    };

    std::map<uint32_t, Partial> m_messages; ///< The latest, by number.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_MESSAGES_H
