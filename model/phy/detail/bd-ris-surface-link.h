// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SURFACE_LINK_H
#define BD_RIS_SURFACE_LINK_H

#include "ns3/bd-ris-calibration.h"
#include "ns3/bd-ris-loop-settings.h"
#include "ns3/bd-ris-surface.h"

namespace ns3::bdris::detail
{

/// A base station's antennas at one instant.
struct Antennas
{
    PlacedArray array;         ///< Their geometry and pose.
    Endpoint end;              ///< Their centre, as one end of a hop.
    Ptr<AntennaModel> pattern; ///< The pattern of each, in the scene's axes; null is isotropic.
    double noisePower = 0;     ///< On each sample of each, in W.
    std::shared_ptr<const OfdmBand> band = nullptr; ///< The subcarriers; null for one narrow band.

    /// \return the direction, in the array's coordinates, of \p ray with \p curvature
    Direction DirectionAlong(const Point& ray, double curvature) const
    {
        return {array.pose.axes.col(1).dot(ray), array.pose.axes.col(2).dot(ray), curvature};
    }
};

/// The paths from a surface to the base station that have about one delay.
struct LinkTap
{
    double delay;               ///< How much later they are than the path that G holds, in s.
    std::vector<CMatrix> beams; ///< What they give, as BandChannel::beams says.
};

/// The hop from one surface to the base station as it really is, at one instant.
struct LinkTruth
{
    PlacedArray array;                            ///< The surface's elements and pose.
    std::shared_ptr<const ChannelMatrix> channel; ///< G; null if no path leads to the station.
    bool lineOfSight = false;                     ///< Whether one of its paths is a line of sight.
    double rangeRate = 0; ///< How fast its strongest path lengthens, in m/s.
    /// With OFDM pilots, all its paths, at the nodes of the view's band. The first tap holds those
    /// that the station knows: the first strong path and those close to it.
    std::shared_ptr<const std::vector<LinkTap>> taps = nullptr;
};

/// Forms the channel G from the paths between one surface and the base station, anew only when
/// something changes, and keeps what the station believes of it.
class SurfaceLink
{
  public:
    /// Brings the link from \p surface through \p medium to \p station up to date.
    void Update(const Medium& medium, const Surface& surface, const Antennas& station);

    /// Brings only the truth up to date, with the parameters of Update(). \return whether G has
    /// changed
    bool UpdateTruth(const Medium& medium, const Surface& surface, const Antennas& station);

    /// \return the link as it is
    const LinkTruth& GetTruth() const
    {
        return m_truth;
    }

    /// \return the link as the base station believes it to be
    const SurfaceView& GetView() const
    {
        return m_view;
    }

  private:
    /// Lets the station believe that G is \p channel, which may be null.
    void Believe(std::shared_ptr<const ChannelMatrix> channel);
    /// \return \p draws, which are drawn from \p medium unless they have the shape of G already
    const CMatrix& DrawOnce(const Medium& medium, CMatrix& draws) const;
    /// \return the sum over \p waves on \p owner, for \p station, at \p frequency from the carrier
    /// and without the turn that their delays give it there
    CMatrix SumPaths(const std::vector<Wave>& waves,
                     const Surface& owner,
                     const Antennas& station,
                     double frequency = 0) const;
    /// \return the first of the strong waves, on which OFDM pilots are focused
    const Wave& GetFirstStrongWave() const;
    /// \return whether \p wave is within so many \p cells of the \p first in \p band, and not faint
    bool IsNearFirst(const Wave& wave, const Wave& first, const OfdmBand& band, double cells) const;
    /// Forms the taps and the view's band for \p surface and \p station.
    void UpdateBand(const Surface& surface, const Antennas& station);

    Paths m_paths;                   ///< From the station to the surface.
    std::vector<Wave> m_fresh;       ///< Those paths on the surface, to compare with m_waves.
    std::vector<Wave> m_waves;       ///< The waves that G was formed from.
    Medium::LinkSettings m_settings; ///< The settings that G was formed with.
    PlacedArray m_station;           ///< The antennas that G was formed for.
    CMatrix m_scattered;             ///< The Rician part, of unit power.
    CMatrix m_error;                 ///< The error in the station's knowledge, of unit power.
    RVector m_poseError;             ///< The errors in its knowledge of the pose, of unit variance.
    Ptr<Calibration> m_calibration;  ///< The surface's, if it has one.
    std::optional<uint64_t> m_round; ///< Its round when G was last learnt; empty if G is told.
    LinkTruth m_truth;               ///< The link.
    SurfaceView m_view;              ///< What the station believes.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_SURFACE_LINK_H
