// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_PILOT_SIGNAL_PARAMETERS_H
#define BD_RIS_PILOT_SIGNAL_PARAMETERS_H

#include "ns3/bd-ris-compat.h"
#include "ns3/vector.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * A burst of pilots on a SpectrumChannel. The channel's own loss models decide what other radios
 * hear of it. What its own base station hears comes from the Medium and the surfaces.
 */
struct PilotSignalParameters : public detail::PortableSignalParameters<PilotSignalParameters>
{
    uint32_t target = 0; ///< The controller's number for the sender.
    double power = 0;    ///< The power that is sent, in W.
    Vector position;     ///< Where the sender was as it began, in m.
    Vector velocity;     ///< The sender's velocity then, in m/s.
    uint64_t burst = 0;  ///< The id of the burst that the sender was granted.
};

} // namespace ns3::bdris

#endif // BD_RIS_PILOT_SIGNAL_PARAMETERS_H
