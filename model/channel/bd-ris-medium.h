// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MEDIUM_H
#define BD_RIS_MEDIUM_H

#include "ns3/bd-ris-hop-channel.h"
#include "ns3/bd-ris-part.h"
#include "ns3/bd-ris-random-stream.h"
#include "ns3/random-variable-stream.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The air between targets, surfaces and base station: the carrier, the HopChannel that finds the
 * paths, and the statistical effects that can be laid over any channel. The defaults are the ideal
 * scene: free space, plane waves from the target, and no direct path.
 */
class Medium : public Object
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /// \param channel replaces the one that the attribute Channel made
    void SetChannel(Ptr<HopChannel> channel);
    /// \return what finds the paths
    Ptr<HopChannel> GetChannel() const;

    /// Replaces \p paths by those that lead from \p from to \p to now.
    /// \throws Error if the channel would ignore one of the attributes
    void FindPaths(const Endpoint& from, const Endpoint& to, Paths& paths) const;
    /// Replaces \p paths by those of the pilots from a \p target straight to a \p station.
    void FindDirectPaths(const Endpoint& target, const Endpoint& station, Paths& paths) const;

    /// \return the carrier's frequency, in Hz
    double GetFrequency() const;
    /// \return the carrier's wavelength, in m
    double GetWavelength() const;
    /// \return whether a target's wave is curved across a surface
    bool HasSphericalWaves() const;
    /// \return whether motion turns the phase within a burst
    bool HasDoppler() const;

    /// \name Free space
    /// These describe the straight line, whichever channel is in use.
    /// @{

    /// \return the attribute PathLossExponent
    double GetPathLossExponent() const;
    /// \return the attribute DirectPath
    double GetDirectPath() const;
    /// \return the attribute Blockage
    bool HasBlockage() const;
    /// \return the amplitude that the attribute BlockageLoss leaves
    double GetBlockageGain() const;
    /// \return whether Blockage is on and a building's wall or roof stands between \p a and \p b
    bool IsBlocked(const Point& a, const Point& b) const;
    /// \return the amplitude that buildings leave of a wave from \p a to \p b
    double Transmission(const Point& a, const Point& b) const;
    /// \return the complex gain from \p a to \p b, between unit-gain antennas; never above 1
    Complex UnobstructedHop(const Point& a, const Point& b) const;
    /// \return the same gain from \p a to \p b, less what buildings take
    Complex Hop(const Point& a, const Point& b) const;
    /// @}

    /// Fixes the random streams, from \p stream on. \return the number of streams used
    int64_t AssignStreams(int64_t stream);

    /// \cond
    /// The attributes that decide G, besides the paths.
    struct LinkSettings
    {
        double frequency = 0;
        double exponent = 0;
        std::string model;
        double ricianK = 0;
        double error = 0;
        uint64_t stream = 0;
    };

    LinkSettings GetLinkSettings() const;
    NormalSource GetNormalSource() const;
    /// \return one draw of the scattered field on an array, relative to the line of sight's;
    ///         empty without multipath
    CVector DrawMultipath(const ArrayGeometry& array) const;
    /// \endcond

  protected:
    void DoDispose() override;

  private:
    /// \return the channel \throws Error if it was let go with the simulation
    HopChannel& RequireChannel() const;
    /// \param factory the attribute Channel
    void SetChannelFactory(ObjectFactory factory);
    /// \return the attribute Channel
    ObjectFactory GetChannelFactory() const;

    double m_frequency = 0;        ///< Attribute Frequency.
    double m_exponent = 0;         ///< Attribute PathLossExponent.
    std::string m_link;            ///< Attribute BsLink.
    double m_ricianK = 0;          ///< Attribute RicianK.
    double m_channelError = 0;     ///< Attribute ChannelError.
    bool m_spherical = false;      ///< Attribute SphericalWaves.
    bool m_doppler = false;        ///< Attribute Doppler.
    double m_directPath = 0;       ///< Attribute DirectPath.
    double m_multipath = 0;        ///< Attribute Multipath.
    uint32_t m_paths = 0;          ///< Attribute Paths.
    bool m_blockage = false;       ///< Attribute Blockage.
    double m_blockageLossDb = 0;   ///< Attribute BlockageLoss.
    Part<HopChannel> m_channel;    ///< Attribute Channel.
    mutable RandomStream m_random; ///< Draws the scattering and the error in G.
};

} // namespace ns3::bdris

#endif // BD_RIS_MEDIUM_H
