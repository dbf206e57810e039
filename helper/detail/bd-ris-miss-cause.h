// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MISS_CAUSE_H
#define BD_RIS_MISS_CAUSE_H

#include "ns3/bd-ris-base-station-phy.h"
#include "ns3/bd-ris-burst-estimate.h"
#include "ns3/bd-ris-records.h"

#include <vector>

namespace ns3::bdris::detail
{

/**
 * Works out why a burst gave no fix. It rules surfaces out step by step: those that face away,
 * then those that are hidden, and so on. The cause is the step that leaves too few for a fix.
 *
 * \param estimate what the controller made of the burst
 * \param truths the truth about each surface's path; a surface without a path has the default
 * \param position where the target was
 * \param record receives the cause and, for a weak target, the shortfall
 */
void ExplainMiss(const BurstEstimate& estimate,
                 const std::vector<PathTruth>& truths,
                 const Point& position,
                 BurstRecord& record);

} // namespace ns3::bdris::detail

#endif // BD_RIS_MISS_CAUSE_H
