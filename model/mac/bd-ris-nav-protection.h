// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_NAV_PROTECTION_H
#define BD_RIS_NAV_PROTECTION_H

#include "ns3/bd-ris-burst-protection.h"
#include "ns3/traced-callback.h"

#include <functional>
#include <memory>
#include <vector>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// What a NavProtection needs of an 802.11 radio. WifiRadio provides it for a WifiNetDevice, so
/// that the library itself needs no Wi-Fi.
class NavRadio
{
  public:
    virtual ~NavRadio() = default;

    /// \return the priority interframe space (PIFS), which is shorter than any wait for contention
    virtual Time GetPifs() const = 0;
    /// \return how long a CTS frame lasts
    virtual Time GetCtsDuration() const = 0;
    /// \return when the medium will have been idle for a PIFS, as far as the radio knows now;
    ///         \p ignoreNav leaves its NAV out
    virtual Time GetAccessTime(bool ignoreNav) const = 0;
    /// Sends a CTS to itself now, which sets the NAV of those that hear it until \p end.
    virtual void SendCts(Time end) = 0;
    /// Sets its own NAV until \p end at least.
    virtual void SetNav(Time end) = 0;

    /// The radio calls this with the start and the end of each span in which it sent or sensed a
    /// signal, in order of time.
    std::function<void(Time, Time)> noteBusy;
};

/**
 * Keeps 802.11 radios off the air through their network allocation vector (NAV), the timer that
 * tells a radio that the medium is taken. There are two ways to set it, which can be combined.
 *
 * The *sender* takes the medium before each burst and sends a CTS-to-self frame. That silences
 * every radio that decodes it. The *members* keep a quiet interval for each burst, whether they
 * hear the sender or not. The announcement of those intervals is taken as received.
 *
 * A frame exchange that has begun cannot be stopped. So each radio acts ahead of the burst, by as
 * much as the longest exchange that it has lately sensed.
 *
 * Cells within reach of one sender share one object. Two senders that waited for the same frame to
 * end would send their CTS frames in the same instant.
 */
class NavProtection : public BurstProtection
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    NavProtection();
    ~NavProtection() override;

    /// \param radio sends the CTS frames \throws Error if it is null, or there is a sender already
    void SetSender(std::unique_ptr<NavRadio> radio);
    /// \param radio keeps the quiet intervals \throws Error if it is null
    void AddMember(std::unique_ptr<NavRadio> radio);

    Time GetNotice() const override;
    Time GetGap() const override;
    void Reserve(Time start, Time end) override;

    /// The signature of the trace source Missed. \param start that of the burst
    using MissedCallback = void (*)(Time start);

  protected:
    void DoDispose() override;

  private:
    class Party;

    /// \return a party with \p radio \throws Error if that is null
    static std::shared_ptr<Party> Enlist(std::unique_ptr<NavRadio> radio);

    /// Sends a CTS for the burst from \p start to \p end once the medium is free, unless it is then
    /// too late. \p repeat says that one has been sent already.
    void Claim(Time start, Time end, bool repeat);

    Time m_notice;                                 ///< Attribute Notice.
    Time m_memory;                                 ///< Attribute Memory.
    std::shared_ptr<Party> m_sender;               ///< Sends the CTS frames; it may be null.
    std::vector<std::shared_ptr<Party>> m_members; ///< Keep the quiet intervals.
    Time m_lastStart;                              ///< The start of the last reservation.
    Time m_lastEnd;                                ///< The end of the last reservation.
    TracedCallback<Time> m_missed;                 ///< Trace source Missed.
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_NAV_PROTECTION_H
