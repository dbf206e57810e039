// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SURVEY_H
#define BD_RIS_SURVEY_H

#include "ns3/antenna-model.h"
#include "ns3/bd-ris-localization-helper.h"

#include <vector>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Tells how well a deployment could locate a target at any point, without running it. Each surface
 * is taken to reach the information limit, along the line of sight alone. It sees the surfaces as
 * they are when it is made. With OFDM pilots the bound counts the delays too, and the
 * direct path if the Controller's FixFrom asks for it. The limit allows for coupling, and not for
 * a circuit's wiring, loss or bits.
 */
class Survey
{
  public:
    /**
     * \param helper has the base station and the surfaces
     * \param together how many surfaces share a burst, which decides how many pilots fit; 0 for all
     */
    explicit Survey(const LocalizationHelper& helper, std::size_t together = 0);

    /// \return the number of surfaces
    std::size_t GetSurfaceCount() const;
    /// \return the pose of \p surface
    const Pose& GetPose(std::size_t surface) const;
    /// \return whether \p point is on a side of \p surface that it serves
    bool Serves(std::size_t surface, const Point& point) const;
    /// \return the height of the targets that the controller assumes, in m
    double GetTargetHeight() const;
    /// \return 3 if the controller would estimate the targets' height too, else 2
    int GetDimensions() const;

    /// \return whether the pilots measure delays, whose information does not add up by surface
    bool HasDelays() const;

    /// \return the Fisher information on a position at \p point that the direction from \p surface
    /// gives, in 1/m²
    Eigen::Matrix3d GetInformation(std::size_t surface, const Point& point) const;
    /// \return the same for \p surface and \p point with nothing but free space between them
    Eigen::Matrix3d GetFreeSpaceInformation(std::size_t surface, const Point& point) const;

    /// \return the position error bound at \p point from all paths, in m, in so many
    /// \p dimensions; infinite where they do not determine a position
    double GetBound(const Point& point, int dimensions) const;

  private:
    /// What stays the same about one surface.
    struct Site
    {
        Ptr<Surface> surface; ///< The surface.
        PlacedArray array;    ///< Its elements and pose.
        Unknowns unknowns;    ///< What it measures.
        double gain; ///< The largest singular value of its whitened channel to the station.
        Eigen::Matrix3d planeWave; ///< The information on a plane wave, the same in all directions.
        bool coupled; ///< Whether its elements are coupled, so that planeWave does not hold.

        /// \return the pose of the side that would serve \p point
        Pose GetFace(const Point& point) const;
        /// \return the whitened steering vector for \p point, and its derivatives
        CMatrix GetResponse(const Point& point) const;
    };

    /// \return the information from \p site on \p point, whose line of sight has the amplitude \p
    /// hop
    Eigen::Matrix3d GetInformation(const Site& site, const Point& point, double hop) const;

    /// \return the amplitude of the line of sight from \p point to \p site; 0 if there is none
    double FindHop(const Site& site, const Point& point) const;
    /// \return the SNR for each element of \p site from \p point, whose line of sight has \p hop
    double GetSnr(const Site& site, const Point& point, double hop) const;

    /// \return how well the station's own antennas measure the line of sight from \p point
    Bearing GetDirectBearing(const Point& point) const;

    Ptr<BaseStationPhy> m_station;          ///< Null unless the direct path counts.
    bool m_throughSurfaces = true;          ///< Whether the surfaces count.
    std::shared_ptr<const OfdmBand> m_band; ///< The subcarriers; null for one narrow band.
    Ptr<Medium> m_medium;                   ///< Finds the lines of sight.
    Ptr<AntennaModel> m_antenna;            ///< A target's; null is isotropic.
    double m_energyToNoise;    ///< The energy that a target sends in a burst, over the noise.
    double m_height;           ///< The targets' assumed height.
    int m_dimensions = 2;      ///< The coordinates that are estimated.
    std::vector<Site> m_sites; ///< One for each surface.
};

} // namespace ns3::bdris

#endif // BD_RIS_SURVEY_H
