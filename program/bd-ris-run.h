// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_RUN_H
#define BD_RIS_RUN_H

#include "ns3/bd-ris-localization-helper.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Runs a program's simulation, with progress on a terminal, then prints its table. Ctrl-C or
 * SIGTERM stops it after the burst under way, and the run is logged as interrupted.
 *
 * \param helper the deployment
 * \param last the targets' last instant
 * \param recorder null if nothing is logged
 * \param path the recorder's database
 * \return the exit status: 0, or 128 plus the signal that stopped it
 */
int RunAndSummarise(const LocalizationHelper& helper,
                    Time last,
                    const Ptr<Recorder>& recorder,
                    const std::string& path);

} // namespace ns3::bdris

#endif // BD_RIS_RUN_H
