// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SCENE_H
#define BD_RIS_SCENE_H

#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-localization-helper.h"
#include "ns3/bd-ris-radio-flags.h"
#include "ns3/bd-ris-scene-file.h"
#include "ns3/bd-ris-trace-flags.h"

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * A scene file put to use: it sets the attributes' defaults, and installs the buildings, the base
 * stations and the surfaces with a LocalizationHelper. Make it before the helper.
 *
 * \code
 * Scene scene("street.toml");
 * LocalizationHelper helper;
 * scene.Install(helper);
 * helper.InstallTargets(scene.GetTrace().Read(helper));
 * \endcode
 *
 * A program with a command line gives its Flags to the other constructor, and calls Load() after
 * Flags::Parse(). The command line then wins over the file.
 */
class Scene
{
  public:
    /// Reads the file \p path, and sets the defaults. \throws Error that starts with `FILE:LINE:`
    explicit Scene(const std::string& path);

    /**
     * Adds `--scene`, `--PrintInputs`, the RadioFlags and the TraceFlags. A program sets any
     * attribute defaults of its own before this.
     * \param flags the command line, which must outlive this object
     * \param traceHelp describes `--trace`
     */
    Scene(Flags& flags, const std::string& traceHelp);

    Scene(const Scene&) = delete;
    Scene& operator=(const Scene&) = delete;

    /**
     * Reads the file that `--scene` names, if any, gives its keys to the flags, and sets the
     * defaults. With `--PrintInputs` it prints GetInputs(), a file a line, and exits.
     * \param fallback has the program's own base station and surfaces, each for a scene that has
     * none, and its buildings and ground, for a scene that has neither sites nor buildings
     * \throws Error that starts with `FILE:LINE:` if the fault is in the file
     */
    void Load(const SceneDescription& fallback = {});

    /// \return what the file says, whose sites and buildings may be changed before Install()
    SceneDescription& GetDescription();

    /// \return whether the file itself has a base station or a surface
    bool HasOwnSites() const;

    /// \return the trace, and how to read it
    TraceFlags& GetTrace();

    /**
     * Creates the buildings, and installs the base stations and the surfaces.
     * \param helper was made after the scene was loaded
     * \throws Error if there is no base station, or a site's settings do not fit together
     */
    void Install(LocalizationHelper& helper) const;

    /// \return the files that a run reads: the scene, its trace, and any that an attribute names
    std::vector<std::string> GetInputs() const;

    /**
     * \return what to give LocalizationHelper::EnableRecording(): every flag, the global values on
     * the command line, the scene's text as `sceneText`, and a checksum of each input as `inputs`
     */
    NamedValues GetSettings() const;

    /// \return a scene that gives the same radios, sites and trace without the command line
    SceneDescription Describe() const;

  private:
    /// Gives the file's top-level keys to the flags.
    void SupplyFlags();
    /// Takes from \p fallback what the file lacks.
    void Complete(const SceneDescription& fallback);
    /// \return \p site, whose class is \p type, with the attributes that the command line leaves it
    SceneSite Resolve(const SceneSite& site, const std::string& type) const;

    std::unique_ptr<Flags> m_ownFlags;         ///< Stands in for a command line, if there is none.
    Flags& m_flags;                            ///< The command line.
    std::map<std::string, std::string> m_base; ///< The attributes' defaults before it was parsed.
    std::string m_path;                        ///< The flag `--scene`.
    TraceFlags m_trace;                        ///< The flags of the trace.
    RadioFlags m_radio;                        ///< The flags that stand for attributes.
    SceneDescription m_description;            ///< What the file says.
    bool m_ownSites = false;                   ///< Whether it has a base station or a surface.
};

} // namespace ns3::bdris

#endif // BD_RIS_SCENE_H
