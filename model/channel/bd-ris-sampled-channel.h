// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SAMPLED_CHANNEL_H
#define BD_RIS_SAMPLED_CHANNEL_H

#include "ns3/bd-ris-hop-channel.h"

#include <memory>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// A path as a ray tracer reports it.
struct TracedPath
{
    /// The amplitude gain between isotropic, vertical antennas, without exp(−2πj f·delay).
    Complex gain;
    double delay;    ///< The time of flight, in s.
    Point departure; ///< The unit vector along which it leaves the first end.
    Point arrival;   ///< The unit vector from the second end back along it.

    /// \return \p path, of a carrier of \p frequency in Hz, in this form
    static TracedPath Of(const Path& path, double frequency);
};

/// The paths between two positions. They serve in both directions.
struct PathSample
{
    Point from;                    ///< The first end.
    Point to;                      ///< The second end.
    std::vector<TracedPath> paths; ///< Empty if nothing gets through.

    /// \return the number of the path that is the line of sight; that of the paths if none is
    std::size_t FindLineOfSight() const;

    /// \throws Error if no wave could take one of the paths, as happens with the wrong units
    void Check() const;
};

/**
 * Paths that were traced beforehand at some positions. A hop takes those of the nearest sample,
 * and each is carried to the true ends as an image in flat walls would be.
 */
class SampledChannel : public HopChannel
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    SampledChannel();
    ~SampledChannel() override;

    /**
     * \param samples replace any that it had
     * \param source what messages call them, such as the name of their file
     * \param frequency the carrier that they were traced for, in Hz; 0 if that is not known
     * \throws Error if there are none, or one fails PathSample::Check()
     */
    void SetSamples(const std::vector<PathSample>& samples,
                    const std::string& source,
                    double frequency = 0);

    /// Finds the paths. The parameters are those of HopChannel::FindPaths().
    /// \throws Error if no sample is within MaxDistance, or the samples are for another carrier
    void FindPaths(const Medium& medium,
                   const Endpoint& from,
                   const Endpoint& to,
                   Paths& paths) override;

  protected:
    /// \return whether it has samples
    bool HasSamples() const;
    /// Forgets the samples.
    void ClearSamples();

  private:
    class Atlas;

    double m_maxDistance = 0;       ///< Attribute MaxDistance.
    std::string m_source;           ///< Where the samples are from.
    double m_frequency = 0;         ///< Their carrier, or 0.
    std::unique_ptr<Atlas> m_atlas; ///< The samples.
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_SAMPLED_CHANNEL_H
