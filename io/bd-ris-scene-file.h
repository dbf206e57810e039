// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SCENE_FILE_H
#define BD_RIS_SCENE_FILE_H

#include "ns3/box.h"
#include "ns3/vector.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// A flag or an attribute that a scene sets.
struct SceneSetting
{
    std::string name;  ///< The flag's name without dashes, or the attribute's name.
    std::string value; ///< Its value, as it would be written on the command line.
    size_t line = 0;   ///< Its line in the scene's file, or 0 if it is from elsewhere.
};

/// A base station or a surface of a scene.
struct SceneSite
{
    Vector position; ///< The centre of its array, in m.
    /// Attributes of its BaseStationPhy or Surface, by their short names, such as `Azimuth`.
    std::vector<SceneSetting> attributes = {};
    size_t line = 0; ///< The line on which its table starts, or 0.
};

/// A building of a scene.
struct SceneBuilding
{
    Box box;                                  ///< Its extent, in m.
    SceneSetting material = {"material", {}}; ///< What it is made of; empty for the default.
};

/// The flat ground of a scene.
struct SceneGround
{
    double z = 0;                             ///< Its height, in m.
    SceneSetting material = {"material", {}}; ///< What it is made of; empty for the default.
};

/// What a scene file says. The class Scene checks the settings, and acts on them.
struct SceneDescription
{
    std::string path; ///< The file as the user named it; empty if there is none.
    std::string text; ///< The file's content.
    /// The top-level keys. File names among them are as the working folder sees them.
    std::vector<SceneSetting> flags;
    /// Defaults of attributes, by their full names, such as `ns3::bdris::Medium::Doppler`.
    std::vector<SceneSetting> attributes;
    std::vector<SceneSite> stations;      ///< The base stations, in the order of their numbers.
    std::vector<SceneSite> surfaces;      ///< The surfaces, in the order of their numbers.
    std::vector<SceneBuilding> buildings; ///< The buildings.
    std::optional<SceneGround> ground;    ///< The ground.
};

/**
 * Reads a scene file, which is TOML.
 * \param path the file
 * \return what it says
 * \throws Error that starts with `FILE:LINE:`
 */
SceneDescription ReadScene(const std::string& path);

/**
 * Writes a scene file, with the names of other files made relative to it.
 * \param path the file, which is replaced only when the new one is complete
 * \param scene what it is to say
 * \param comment one line to head it
 * \throws Error if it cannot be written
 */
void WriteScene(const std::string& path, const SceneDescription& scene, const std::string& comment);

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_SCENE_FILE_H
