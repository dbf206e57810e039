// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SCENE_KEYS_H
#define BD_RIS_SCENE_KEYS_H

#include <string>
#include <string_view>
#include <vector>

// The names that a scene may use.

namespace ns3::bdris::detail
{

/// What the module's attributes start with. A scene may leave it out.
constexpr std::string_view MODULE_PREFIX = "ns3::bdris::";

/// \return the flags of all of the module's programs that a scene may set
const std::vector<std::string>& GetSceneKeys();

/// \return whether the flag or the attribute \p name holds the name of a file that a run reads
bool NamesInput(std::string_view name);

/// \return whether the flag or the attribute \p name holds the name of any file
bool NamesFile(std::string_view name);

/// \return "; did you mean 'NAME'?" for the one of \p names that \p typed is close to, or nothing
std::string Suggest(std::string_view typed, const std::vector<std::string>& names);

} // namespace ns3::bdris::detail

#endif // BD_RIS_SCENE_KEYS_H
