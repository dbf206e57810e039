// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TOUCHSTONE_H
#define BD_RIS_TOUCHSTONE_H

#include "ns3/bd-ris-types.h"

#include <string>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/**
 * Reads the impedance matrix of a surface's elements.
 *
 * \param path a Touchstone file of version 1 with S or Z parameters, if it ends in `.sNp` for N
 *        ports; otherwise a matrix in Ω, as ReadMatrix() takes it
 * \param frequency in Hz. A Touchstone file is interpolated linearly, and must cover it.
 * \return the matrix, in Ω
 * \throws Error that names the file, and the line if one is at fault
 */
CMatrix ReadImpedances(const std::string& path, double frequency);

/**
 * Writes a Touchstone file of version 1.
 *
 * \param path ends in `.sNp` for N ports; replaced only once the new content is complete
 * \param scattering the N×N scattering parameters
 * \param frequency at which they hold, in Hz
 * \param impedance that they refer to, in Ω
 * \throws Error if the name or the file will not do
 */
void WriteTouchstone(const std::string& path,
                     const CMatrix& scattering,
                     double frequency,
                     double impedance);

/// \return N if \p path ends in `.sNp`, as a Touchstone file's name does, or else 0
Eigen::Index CountTouchstonePorts(const std::string& path);

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_TOUCHSTONE_H
