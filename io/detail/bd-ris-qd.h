// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_QD_H
#define BD_RIS_QD_H

#include "ns3/bd-ris-path-file.h"

#include <cmath>
#include <optional>

namespace ns3::bdris::detail
{

/// \return the unit vector at \p azimuth from +x towards +y, and \p elevation above the
/// horizontal, in degrees
inline Point
RayAt(double azimuth, double elevation)
{
    const double level = std::cos(elevation * PI / 180);
    return {level * std::cos(azimuth * PI / 180),
            level * std::sin(azimuth * PI / 180),
            std::sin(elevation * PI / 180)};
}

/// \return the Q-D scenario's folder that \p path is or lies in, if \p path is a folder or one of
/// the scenario's QdFiles \throws Error if it is any other folder
std::optional<std::string> FindQdScenario(const std::string& path);

/// \return the paths in the Q-D scenario in \p folder, which NIST's qd-realization wrote as text or
/// as JSON \throws Error
PathFile ReadQd(const std::string& folder);

} // namespace ns3::bdris::detail

#endif // BD_RIS_QD_H
