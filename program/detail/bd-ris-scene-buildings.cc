// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-scene-buildings.h"

#include "../../helper/detail/bd-ris-attributes.h"
#include "../../io/detail/bd-ris-attribute-parser.h"
#include "../../io/detail/bd-ris-file.h"
#include "../../io/detail/bd-ris-scene-keys.h"
#include "../../io/detail/bd-ris-text.h"

#include "ns3/bd-ris-free-space-channel.h"
#include "ns3/bd-ris-reflection-channel.h"
#include "ns3/building-list.h"
#include "ns3/building.h"
#include "ns3/string.h"

#include <algorithm>
#include <iostream>

namespace ns3::bdris::detail
{

namespace
{

constexpr const char* GROUND = "ns3::bdris::ReflectionChannel::Ground";
constexpr const char* GROUND_HEIGHT = "ns3::bdris::ReflectionChannel::GroundHeight";

/// \throws Error that names the line of a material in \p scene that is unknown, or has no values at
/// a \p frequency that is not 0
void
Check(const SceneDescription& scene, double frequency)
{
    const auto check = [&](const SceneSetting& material) {
        try
        {
            if (!material.value.empty())
            {
                const Material known(material.value);
                if (frequency > 0)
                {
                    known.GetPermittivity(frequency);
                }
            }
        }
        catch (const Error& error)
        {
            throw Error(Place{scene.path, material.line},
                        error.what(),
                        frequency > 0 ? "" : Suggest(material.value, Material::GetNames()));
        }
    };
    for (const SceneBuilding& building : scene.buildings)
    {
        check(building.material);
    }
    if (scene.ground)
    {
        check(scene.ground->material);
    }
}

} // namespace

void
CheckMaterials(const SceneDescription& scene)
{
    Check(scene, 0);
}

void
SetGroundDefaults(const SceneDescription& scene, const Flags& commandLine)
{
    if (!scene.ground)
    {
        const NamedValues changed = GetChangedDefaults();
        const auto isGround = [](const auto& setting) { return StartsWith(setting.first, GROUND); };
        if (std::none_of(changed.begin(), changed.end(), isGround))
        {
            SetGlobalOrDefault(GROUND, "none");
        }
        return;
    }
    if (!commandLine.WasGiven(GROUND) && !scene.ground->material.value.empty())
    {
        SetGlobalOrDefault(GROUND, scene.ground->material.value);
    }
    if (!commandLine.WasGiven(GROUND_HEIGHT))
    {
        SetGlobalOrDefault(GROUND_HEIGHT, FormatNumber(scene.ground->z));
    }
}

void
InstallBuildings(const SceneDescription& scene, const Medium& medium)
{
    for (const auto& [box, material] : scene.buildings)
    {
        const auto building = CreateObject<Building>();
        building->SetBoundaries(box);
        if (!material.value.empty())
        {
            SetMaterial(building, Material(material.value));
        }
    }
    const Ptr<HopChannel> channel = medium.GetChannel();
    if (DynamicCast<ReflectionChannel>(channel))
    {
        Check(scene, medium.GetFrequency());
        StringValue ground;
        channel->GetAttribute("Ground", ground);
        if (ground.Get() == "none" && BuildingList::GetNBuildings() == 0)
        {
            std::cerr << "note: nothing reflects, as there is no --scene with a [ground] or a "
                         "[[building]]\n";
        }
    }
    else if (DynamicCast<FreeSpaceChannel>(channel) && !medium.HasBlockage() &&
             !scene.path.empty() && !scene.buildings.empty())
    {
        std::cerr << "note: waves pass through the scene's buildings; --propagation=reflections or "
                     "--ns3::bdris::Medium::Blockage=true makes them block\n";
    }
}

} // namespace ns3::bdris::detail
