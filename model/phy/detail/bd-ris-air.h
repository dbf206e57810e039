// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_AIR_H
#define BD_RIS_AIR_H

#include "ns3/bd-ris-surface.h"
#include "ns3/spectrum-channel.h"

namespace ns3::bdris::detail
{

/// One target's pilots, in one narrow band, as any station may hear them.
struct Transmission
{
    uint64_t burst;            ///< The id of their burst.
    Time start;                ///< When they begin.
    Time duration;             ///< How long they last.
    BurstLayout layout;        ///< That of their burst.
    std::size_t slot;          ///< The sender's place in it.
    const Medium* network;     ///< The medium that the stations of the sender's network share.
    double frequency;          ///< The carrier, in Hz.
    Endpoint end;              ///< The sender, as it began.
    Ptr<AntennaModel> antenna; ///< The sender's pattern.
    double amplitude;          ///< What it sends, in √W.
};

/// What the base stations on one SpectrumChannel have in common: the surfaces, and the pilots that
/// have lately been sent. It is aggregated to the channel.
class Air : public Object
{
  public:
    /// A surface, and the network that it belongs to.
    struct Reflector
    {
        Ptr<Surface> surface;  ///< The surface.
        const Medium* network; ///< The medium that its stations share.
        double frequency;      ///< The carrier that it is built for, in Hz.
    };

    /// \return the type's identifier
    static TypeId GetTypeId();

    /// \return the air of \p channel, which is made if there is none yet
    static Ptr<Air> Of(const Ptr<SpectrumChannel>& channel);

    /// Adds a station that has \p medium and \p surfaces.
    /// \return a number that no other station has here, nor at those surfaces from another channel
    uint32_t Join(const Medium& medium, const std::vector<Ptr<Surface>>& surfaces);

    /// \return whether there is more than one station
    bool IsShared() const
    {
        return m_stations > 1;
    }

    /// Has pilots and orders kept long enough for a station that listens for \p span.
    void KeepFor(Time span);

    /// Adds \p transmission, which begins now.
    void Add(Transmission transmission);

    /// \return the pilots that any burst under way may overlap, in order of their start
    const std::deque<Transmission>& GetTransmissions() const
    {
        return m_transmissions;
    }

    /// \return the surfaces of all stations
    const std::vector<Reflector>& GetReflectors() const
    {
        return m_reflectors;
    }

  protected:
    void DoDispose() override;

  private:
    uint32_t m_stations = 0;                  ///< How many have joined.
    uint32_t m_freeNumber = 0;                ///< One more than the last one's number.
    Time m_memory;                            ///< How long what is over is kept.
    std::vector<Reflector> m_reflectors;      ///< Each surface, once.
    std::deque<Transmission> m_transmissions; ///< The recent pilots.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_AIR_H
