// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SCENE_BUILDINGS_H
#define BD_RIS_SCENE_BUILDINGS_H

#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-medium.h"
#include "ns3/bd-ris-scene-file.h"

// A scene's buildings and its ground.

namespace ns3::bdris::detail
{

/// \throws Error that names the line of a material in \p scene that is unknown
void CheckMaterials(const SceneDescription& scene);

/// Gives the ReflectionChannel the ground of \p scene, or none, as its default. Attributes on the
/// \p commandLine hold.
void SetGroundDefaults(const SceneDescription& scene, const Flags& commandLine);

/**
 * Creates the buildings of \p scene, and notes if \p medium will make nothing of them.
 * \throws Error that names the line of a material which is not known at the medium's frequency
 */
void InstallBuildings(const SceneDescription& scene, const Medium& medium);

} // namespace ns3::bdris::detail

#endif // BD_RIS_SCENE_BUILDINGS_H
