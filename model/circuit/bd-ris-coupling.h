// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_COUPLING_H
#define BD_RIS_COUPLING_H

#include "ns3/bd-ris-array.h"

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/**
 * The mutual impedance of two thin, parallel dipoles, each a quarter of a wavelength long in all,
 * by the induced-EMF method with η₀ = 377 Ω.
 *
 * \param across the distance between their axes, in wavelengths
 * \param along the offset of their centres along the axes, in wavelengths
 * \return the impedance, in Ω
 * \throws Error if they touch
 */
Complex MutualImpedance(double across, double along);

/// \return the radiation resistance of one such dipole by the same integral: 13.44 Ω
double DipoleResistance();

/**
 * \param array the elements, which are such dipoles, parallel to its columns
 * \param self each one's own impedance in Ω, with its reactance tuned out
 * \return the N×N impedance matrix, in Ω
 */
CMatrix DipoleImpedances(const ArrayGeometry& array, double self);

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_COUPLING_H
