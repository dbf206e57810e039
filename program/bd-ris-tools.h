// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TOOLS_H
#define BD_RIS_TOOLS_H

#include <string>
#include <vector>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Runs one of the module's Python tools, without a shell, and waits for it. It shares this
 * program's standard streams.
 *
 * The tool is taken from $BD_RIS_TOOLS if that is set; otherwise from bd-ris/utils beside the
 * installed library, or else from utils in the sources that the library was built from.
 *
 * \param name the launcher's file name, such as "report"
 * \param arguments passed as they are
 * \throws Error if the tool is missing, cannot start, or ends with anything but status 0
 */
void RunTool(const std::string& name, const std::vector<std::string>& arguments);

/**
 * \ingroup bd-ris
 * Finds a file that ships with the module, such as an example's data.
 *
 * \param name the file's path from the module's top folder
 * \return its path, in bd-ris beside the installed library or else in the sources
 * \throws Error if it is in neither
 */
std::string FindShipped(const std::string& name);

} // namespace ns3::bdris

#endif // BD_RIS_TOOLS_H
