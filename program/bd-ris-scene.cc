// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-scene.h"

#include "../helper/detail/bd-ris-shorthands.h"
#include "../io/detail/bd-ris-attribute-parser.h"
#include "../io/detail/bd-ris-file.h"
#include "../io/detail/bd-ris-scene-keys.h"
#include "../io/detail/bd-ris-text.h"
#include "../io/detail/bd-ris-toml.h"
#include "detail/bd-ris-scene-buildings.h"
#include "detail/bd-ris-setting-stack.h"

#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-error.h"
#include "ns3/hash.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <iomanip>
#include <iostream>
#include <set>
#include <sstream>

namespace ns3::bdris
{

using namespace detail;

namespace
{

constexpr const char* STATION = "BaseStationPhy";
constexpr const char* SURFACE = "Surface";

/// Calls \p action, and starts the message of any Error with the \p line of \p scene and \p about.
void
AtLine(const SceneDescription& scene,
       size_t line,
       const std::string& about,
       const std::function<void()>& action)
{
    try
    {
        action();
    }
    catch (const Error& error)
    {
        if (line == 0)
        {
            throw;
        }
        throw Error(Place{scene.path, line},
                    Printable(about),
                    about.empty() ? "" : ": ",
                    error.what());
    }
}

template <typename List>
bool
IsAmong(const std::string& name, const List& names)
{
    return std::find(names.begin(), names.end(), name) != names.end();
}

/// \return what the full names of the attributes of \p type start with
std::string
PrefixOf(const std::string& type)
{
    return std::string(MODULE_PREFIX) + type + "::";
}

/// \throws Error that names the line, unless \p setting is valid for the attribute \p prefix + its
/// name
void
CheckAttribute(const SceneDescription& scene,
               const std::string& prefix,
               const SceneSetting& setting)
{
    // ns-3 takes any text for these, and their owners would object only later, with no line.
    const std::map<std::string, std::vector<std::string>> choices{
        {"ns3::bdris::Controller::Method", GetDesignerNames()},
        {"ns3::bdris::Medium::BsLink", {"spherical", "far-field", "rician"}},
        {"ns3::bdris::Surface::Element", {"unit", "aperture"}}};
    AtLine(scene, setting.line, setting.name, [&] {
        ParseAttribute(prefix + setting.name, setting.value);
        const auto words = choices.find(prefix + setting.name);
        if (words != choices.end() && !IsAmong(setting.value, words->second))
        {
            std::string list;
            for (const std::string& word : words->second)
            {
                list += (list.empty() ? "" : ", ") + word;
            }
            throw Error("expected one of ", list);
        }
    });
}

void
CheckAttributes(const SceneDescription& scene)
{
    const auto check = [&](const std::string& prefix, const std::vector<SceneSetting>& settings) {
        for (const SceneSetting& setting : settings)
        {
            CheckAttribute(scene, prefix, setting);
        }
    };
    check("", scene.attributes);
    for (const SceneSite& station : scene.stations)
    {
        check(PrefixOf(STATION), station.attributes);
    }
    for (const SceneSite& surface : scene.surfaces)
    {
        check(PrefixOf(SURFACE), surface.attributes);
    }
}

/// \return the defaults \p base under the top level of \p scene, a \p site of it, and the command
/// line
SettingStack
Stack(const SettingMap& base,
      const SceneDescription& scene,
      const SettingLayer& site,
      const Flags& commandLine)
{
    SettingLayer top;
    size_t noiseLine = 0;
    for (const auto& [name, value, line] : scene.attributes)
    {
        top.attributes[name] = value;
        noiseLine = Contains(name, "::Noise") ? line : noiseLine;
    }
    for (const auto& [name, value, line] : scene.flags)
    {
        if (IsRadioFlag(name))
        {
            top.flags[name] = value;
            noiseLine = StartsWith(name, "noise") ? line : noiseLine;
        }
    }
    SettingStack stack(base);
    AtLine(scene, noiseLine, "", [&] { stack.Add(top); });
    stack.Add(site);
    stack.Add(SettingLayer::Of(commandLine));
    return stack;
}

/// \return the files within \p path if it is a folder, and otherwise \p path itself
std::set<std::string>
ListFiles(const std::string& path)
{
    std::error_code ignored;
    if (!std::filesystem::is_directory(path, ignored))
    {
        return {path};
    }
    std::set<std::string> files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(path, ignored))
    {
        if (entry.is_regular_file(ignored))
        {
            files.insert(entry.path().string());
        }
    }
    return files;
}

/// \return a checksum of the file \p path in hexadecimal, or nothing for a pipe
std::string
Checksum(const std::string& path)
{
    std::error_code ignored;
    std::ostringstream text;
    if (std::filesystem::is_regular_file(path, ignored))
    {
        text << std::hex << std::setfill('0') << std::setw(16)
             << Hasher().GetHash64(ReadBytes(path));
    }
    return text.str();
}

} // namespace

Scene::Scene(const std::string& path)
    : m_ownFlags(std::make_unique<Flags>("this program", "")),
      m_flags(*m_ownFlags),
      m_base(GetDefaults()),
      m_path(path),
      m_trace(m_flags, ""),
      m_radio(m_flags)
{
    m_flags.Add("scene", "", m_path);
    m_flags.AddOption("PrintInputs");
    Load();
}

Scene::Scene(Flags& flags, const std::string& traceHelp)
    : m_flags(flags),
      m_base(GetDefaults()),
      m_trace(flags, traceHelp),
      m_radio(flags)
{
    flags.Add(
        "scene",
        "A TOML file with the base station, surfaces, buildings and any flags or attributes; the "
        "command line wins over it, and the option PrintInputs lists the files that a run reads",
        m_path);
    flags.AddOption("PrintInputs");
}

void
Scene::Load(const SceneDescription& fallback)
{
    if (!m_path.empty() || m_ownFlags)
    {
        m_description = ReadScene(m_path);
    }
    SupplyFlags();
    CheckAttributes(m_description);
    CheckMaterials(m_description);
    m_trace.Check();
    if (m_flags.WasGiven("PrintInputs"))
    {
        for (const std::string& input : GetInputs())
        {
            std::cout << input << '\n';
        }
        std::exit(std::cout.flush() ? 0 : 1);
    }
    Complete(fallback);
    const SettingStack stack = Stack(m_base, m_description, {}, m_flags);
    stack.SetDefaults(m_flags);
    if (stack.GetWord("propagation") == "reflections")
    {
        SetGroundDefaults(m_description, m_flags);
    }
}

void
Scene::SupplyFlags()
{
    const NamedValues& others = m_flags.GetOthers();
    for (const SceneSetting& key : m_description.flags)
    {
        const Place place{m_path, key.line};
        if (key.name == "scene")
        {
            throw Error(place, "a scene cannot name another scene");
        }
        if (m_flags.Has(key.name))
        {
            AtLine(m_description, key.line, key.name, [&] { m_flags.Supply(key.name, key.value); });
        }
        else if (key.name == "RngRun" || key.name == "RngSeed")
        {
            if (std::none_of(others.begin(), others.end(), [&](const auto& other) {
                    return other.first == key.name;
                }))
            {
                AtLine(m_description, key.line, key.name, [&] {
                    SetGlobalOrDefault(key.name, key.value);
                });
            }
        }
        else if (IsAmong(key.name, GetSceneKeys()))
        {
            std::cerr << "note: " << place << m_flags.GetProgram() << " has no use for " << key.name
                      << '\n';
        }
        else
        {
            const std::string advice = Contains(key.name, "::")
                                           ? "; an attribute goes in the table [attributes]"
                                           : Suggest(key.name, GetSceneKeys());
            throw Error(place,
                        "unknown key ",
                        Quote(key.name),
                        advice.empty()
                            ? "; a key before the first table is one of the programs' flags"
                            : advice);
        }
    }
}

void
Scene::Complete(const SceneDescription& fallback)
{
    SceneDescription& scene = m_description;
    m_ownSites = !scene.stations.empty() || !scene.surfaces.empty();
    if (!m_ownSites && scene.buildings.empty())
    {
        scene.buildings = fallback.buildings;
        scene.ground = scene.ground ? scene.ground : fallback.ground;
    }
    if (scene.stations.empty() && !fallback.stations.empty())
    {
        scene.stations = fallback.stations;
        if (m_ownSites)
        {
            std::cerr << "note: " << m_path
                      << " has no [[station]], so the program's own is used\n";
        }
    }
    if (scene.surfaces.empty() && !fallback.surfaces.empty())
    {
        scene.surfaces = fallback.surfaces;
        if (m_ownSites)
        {
            std::cerr << "note: " << m_path
                      << " has no [[surface]], so the program's own are used\n";
        }
    }
}

SceneDescription&
Scene::GetDescription()
{
    return m_description;
}

bool
Scene::HasOwnSites() const
{
    return m_ownSites;
}

TraceFlags&
Scene::GetTrace()
{
    return m_trace;
}

SceneSite
Scene::Resolve(const SceneSite& site, const std::string& type) const
{
    const std::string prefix = PrefixOf(type);
    SettingLayer own;
    for (const SceneSetting& setting : site.attributes)
    {
        own.attributes[prefix + setting.name] = setting.value;
    }
    const SettingStack defaults = Stack(m_base, m_description, {}, m_flags);
    SceneSite resolved{site.position, {}, site.line};
    AtLine(m_description, site.line, "", [&] {
        const SettingStack stack = Stack(m_base, m_description, own, m_flags);
        stack.CheckArray(type);
        for (const auto& [name, value] : stack.GetChanges())
        {
            if (StartsWith(name, prefix) &&
                (own.attributes.count(name) > 0 ||
                 value != defaults.Get(name.substr(MODULE_PREFIX.size()))))
            {
                resolved.attributes.push_back({name.substr(prefix.size()), value, site.line});
            }
        }
    });
    return resolved;
}

void
Scene::Install(LocalizationHelper& helper) const
{
    const auto configure = [&](Object& object, const SceneSite& site, const std::string& type) {
        for (const SceneSetting& setting : Resolve(site, type).attributes)
        {
            AtLine(m_description, site.line, setting.name, [&] {
                object.SetAttribute(setting.name,
                                    *ParseAttribute(PrefixOf(type) + setting.name, setting.value));
            });
        }
    };
    if (m_description.stations.empty())
    {
        throw Error(m_path, m_path.empty() ? "" : ": ", "the scene has no [[station]]");
    }
    InstallBuildings(m_description, *helper.GetMedium());
    for (const SceneSite& site : m_description.stations)
    {
        configure(*helper.GetStation(helper.GetStationCount()).phy, site, STATION);
        helper.InstallBaseStation(site.position);
    }
    for (const SceneSite& site : m_description.surfaces)
    {
        configure(*helper.InstallSurface(site.position), site, SURFACE);
    }
    if (m_radio.HasGenie())
    {
        helper.EnableGenie();
    }
}

std::vector<std::string>
Scene::GetInputs() const
{
    std::vector<std::string> inputs{m_path, m_flags.GetValue("trace")};
    const SettingStack stack = Stack(m_base, m_description, {}, m_flags);
    const bool traced = stack.GetWord("propagation") == "paths";
    for (const auto& [name, value] : stack.GetChanges())
    {
        if (NamesInput(name) && (traced || !EndsWith(name, ATTRIBUTE_OF_FLAG.at("paths"))))
        {
            const std::set<std::string> files = ListFiles(value);
            inputs.insert(inputs.end(), files.begin(), files.end());
        }
    }
    inputs.erase(std::remove(inputs.begin(), inputs.end(), ""), inputs.end());
    return inputs;
}

NamedValues
Scene::GetSettings() const
{
    SettingMap settings;
    for (const NamedValues& values : {m_flags.GetOthers(), m_flags.GetValues()})
    {
        for (const auto& [name, value] : values)
        {
            // The helper logs the attributes, and the recorder the seed and the run.
            if (!Contains(name, "::") && name != "RngRun" && name != "RngSeed")
            {
                settings[name] = value;
            }
        }
    }
    settings["offset"] = m_trace.GetOffset();
    settings["sceneText"] = m_description.text;
    std::string inputs;
    for (const std::string& input : GetInputs())
    {
        inputs +=
            (inputs.empty() ? "" : ",") + QuoteString(input) + ":" + QuoteString(Checksum(input));
    }
    settings["inputs"] = "{" + inputs + "}";
    return {settings.begin(), settings.end()};
}

SceneDescription
Scene::Describe() const
{
    SceneDescription scene = m_description;
    scene.flags.clear();
    scene.attributes.clear();
    for (const std::string& name : TraceFlags::GetNames())
    {
        if (m_flags.WasChanged(name) && !m_trace.GetPath().empty())
        {
            scene.flags.push_back(
                {name, name == "offset" ? m_trace.GetOffset() : m_flags.GetValue(name)});
        }
    }
    for (const SceneSetting& key : m_description.flags)
    {
        if (!IsRadioFlag(key.name) && !IsAmong(key.name, TraceFlags::GetNames()))
        {
            scene.flags.push_back(
                {key.name, m_flags.Has(key.name) ? m_flags.GetValue(key.name) : key.value});
        }
    }
    SettingLayer radios = Stack(m_base, m_description, {}, m_flags).Flatten();
    if (m_radio.HasGenie())
    {
        radios.flags["method"] = "genie";
    }
    for (const auto& [name, value] : radios.flags)
    {
        scene.flags.push_back({name, value});
    }
    for (const auto& [name, value] : radios.attributes)
    {
        scene.attributes.push_back({name, value});
    }
    for (SceneSite& station : scene.stations)
    {
        station = Resolve(station, STATION);
    }
    for (SceneSite& surface : scene.surfaces)
    {
        surface = Resolve(surface, SURFACE);
    }
    return scene;
}

} // namespace ns3::bdris
