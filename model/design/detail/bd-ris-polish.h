// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_POLISH_H
#define BD_RIS_POLISH_H

#include "ns3/bd-ris-designer.h"

namespace ns3::bdris::detail
{

/**
 * Climbs the objective itself by limited-memory BFGS, for any aims and architecture. Large groups
 * are climbed in their SmallForm.
 *
 * \param problem what to climb
 * \param start where to start
 * \param tolerance the relative gain that is not worth another step
 * \param iterations at most, unless the problem says
 * \return the configurations reached, the iterations and why they stopped
 */
Design Polish(const DesignProblem& problem,
              const Configurations& start,
              double tolerance,
              uint32_t iterations);

} // namespace ns3::bdris::detail

#endif // BD_RIS_POLISH_H
