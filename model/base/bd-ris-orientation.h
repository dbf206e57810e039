// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_ORIENTATION_H
#define BD_RIS_ORIENTATION_H

#include "ns3/bd-ris-array.h"

namespace ns3::bdris::detail
{

/// \cond
/// Turns an array's attributes Azimuth, Elevation and Roll into axes, anew only when they change.
class Orientation
{
  public:
    const Eigen::Matrix3d& Axes(double azimuth, double elevation, double roll)
    {
        if (const Eigen::Vector3d degrees(azimuth, elevation, roll); degrees != m_degrees)
        {
            m_degrees = degrees;
            m_axes = Pose::Axes(azimuth * PI / 180, elevation * PI / 180, roll * PI / 180);
        }
        return m_axes;
    }

  private:
    Eigen::Vector3d m_degrees = Eigen::Vector3d::Zero();
    Eigen::Matrix3d m_axes = Eigen::Matrix3d::Identity();
};

/// \endcond

} // namespace ns3::bdris::detail

#endif // BD_RIS_ORIENTATION_H
