// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CHAIN_H
#define BD_RIS_CHAIN_H

#include "ns3/bd-ris-network.h"

namespace ns3::bdris::detail
{

// A tridiagonal circuit under a code is the common case in the control loop. Each step of its
// recurrences waits for the last, so its two settings are solved side by side for the price of one.

/// \return the factors L·D·Lᵀ of I + Y for the settings \p plus and \p minus of \p circuit, which
///         is a chain, at \p frequency
RMatrix FactoriseChains(const Circuit& circuit,
                        const RVector& plus,
                        const RVector& minus,
                        double frequency);

/// \return (I + Y₊)⁻¹·\p x + \p sign·(I + Y₋)⁻¹·\p x, given the \p factors
CMatrix SolveChains(const RMatrix& factors, const CMatrix& x, double sign);

} // namespace ns3::bdris::detail

#endif // BD_RIS_CHAIN_H
