// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_HARDWARE_FIT_H
#define BD_RIS_HARDWARE_FIT_H

#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-surface-response.h"

namespace ns3::bdris::detail
{

/// \return what \p response makes, under \p tuning, of the \p ideal configurations for \p problem
Configurations FitHardware(const SurfaceResponse& response,
                           Tuning tuning,
                           const DesignProblem& problem,
                           Configurations ideal);

/**
 * Does the same, and also tries each Shortcut that the hardware lists.
 * \param response the hardware
 * \param tuning what it is tuned under
 * \param problem what the configurations serve
 * \param ideal the designer's answer
 * \param paired whether the pair designs the diagonal surface anew; else \p ideal stands for it
 * \return the configurations with the lowest mean bound at the problem's aims
 */
Configurations FitHardwareBest(const SurfaceResponse& response,
                               Tuning tuning,
                               const DesignProblem& problem,
                               Configurations ideal,
                               bool paired);

} // namespace ns3::bdris::detail

#endif // BD_RIS_HARDWARE_FIT_H
