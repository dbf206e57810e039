// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CIRCUIT_DESIGN_H
#define BD_RIS_CIRCUIT_DESIGN_H

#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-network.h"

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/**
 * \param settings a circuit's
 * \param ignored `none`; `loss`, for the same without conductance; or `coupling`, for the same
 *        with matched, uncoupled elements and no structural reflection
 * \return the circuit that a designer who ignores that takes it for
 * \throws Error for another word, or if the circuit does not have what is ignored
 */
CircuitSettings Ignoring(CircuitSettings settings, const std::string& ignored);

/**
 * Designs the components' values for the lowest mean bound on one angle.
 *
 * The method designs an ideal, reciprocal surface. Ideal components take its answer exactly if the
 * groups are complete, and its strongest beam otherwise, which loses nothing for one aim and one
 * tree. In other cases an ascent on the real components follows. The answer is never worse than the
 * design that ignores the loss or the coupling, nor than that of the same circuit with every link
 * open, for each of those is a candidate.
 *
 * \param method designs the ideal surface
 * \param problem what for; its architecture is taken from the circuit
 * \param circuit the hardware
 * \param ignored what the design does not allow for, as Ignoring() takes it
 * \return configurations whose scatterers are each a TunedCircuit, with the information that
 *         \p circuit really gives. The limit allows for coupling, and is four times as high with
 *         the structural reflection, which can double an amplitude.
 */
Design DesignCircuit(const Designer& method,
                     DesignProblem problem,
                     const std::shared_ptr<const Circuit>& circuit,
                     const std::string& ignored = "none");

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_CIRCUIT_DESIGN_H
