// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CIRCUIT_ASCENT_H
#define BD_RIS_CIRCUIT_ASCENT_H

#include "../../design/detail/bd-ris-climb.h"

#include "ns3/bd-ris-network.h"

namespace ns3::bdris::detail
{

/// The values of a circuit's components in each of several settings.
using CircuitValues = std::vector<RVector>;

/// How an objective depends on one setting's Φ: it changes by Re tr(leftᵀ·dΦ·right).
struct Sensitivity
{
    CMatrix left;  ///< N rows.
    CMatrix right; ///< Of the same shape.
};

/// Returns a logarithm to be maximised, given each setting's network, and sets each one's
/// sensitivity.
using CircuitObjective =
    std::function<double(const std::vector<Network>&, std::vector<Sensitivity>&)>;

/// \return \p objective for \p circuit at \p values
double Evaluate(const Circuit& circuit,
                const CircuitObjective& objective,
                const CircuitValues& values);

/// Climbs \p objective from \p values, which it replaces, over the lossy and bounded components of
/// \p circuit, as if they were continuous. It stops after \p iterations, or at \p tolerance.
Ascent ClimbCircuit(const Circuit& circuit,
                    const CircuitObjective& objective,
                    CircuitValues& values,
                    uint32_t iterations,
                    double tolerance);

/// Moves one component of \p circuit after another to the state that raises |leftᵀ·Φ·right| most,
/// where Φ is that of the one setting in \p values, or the difference between the two.
void ClimbStates(const Circuit& circuit,
                 const CVector& left,
                 const CVector& right,
                 CircuitValues& values);

} // namespace ns3::bdris::detail

#endif // BD_RIS_CIRCUIT_ASCENT_H
