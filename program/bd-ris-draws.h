// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_DRAWS_H
#define BD_RIS_DRAWS_H

#include "ns3/bd-ris-types.h"

#include <cstdint>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/**
 * \param stream the number of one of ns-3's random streams, or -1 to let ns-3 choose
 * \return standard normal values from the start of that stream. They depend on RngSeed and RngRun,
 * and on no attribute default.
 */
NormalSource MakeNormalSource(int64_t stream = -1);

/**
 * \param rows the number of rows
 * \param columns the number of columns
 * \param normal the source of the draws
 * \return independent, circularly symmetric complex normal entries of unit variance
 */
CMatrix DrawComplexNormal(Eigen::Index rows, Eigen::Index columns, const NormalSource& normal);

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_DRAWS_H
