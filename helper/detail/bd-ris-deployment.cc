// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-deployment.h"

#include "../../io/detail/bd-ris-text.h"
#include "bd-ris-attributes.h"
#include "bd-ris-shorthands.h"

#include "ns3/bd-ris-error.h"
#include "ns3/building-list.h"
#include "ns3/building.h"

#include <cstdlib>
#include <cxxabi.h>
#include <typeinfo>
#include <utility>

namespace ns3::bdris::detail
{

namespace
{

SiteRecord
MakeSite(const char* kind, std::size_t index, const Pose& pose)
{
    return {kind,
            static_cast<uint32_t>(index),
            pose.position.x(),
            pose.position.y(),
            pose.position.z(),
            std::atan2(pose.axes(1, 0), pose.axes(0, 0)),
            std::atan2(pose.axes(2, 0), pose.axes.col(0).head<2>().norm())};
}

/// \return the name of the class of \p estimator
std::string
NameOf(const Estimator& estimator)
{
    const char* mangled = typeid(estimator).name();
    char* plain = abi::__cxa_demangle(mangled, nullptr, nullptr, nullptr);
    std::string name = plain != nullptr ? plain : mangled;
    std::free(plain);
    return name;
}

/// \return the positions of \p sites, as the value of a setting
std::string
ListPositions(const std::vector<SiteRecord>& sites)
{
    std::string text;
    for (const SiteRecord& site : sites)
    {
        text += (text.empty() ? "" : " ") + FormatNumber(site.x) + ":" + FormatNumber(site.y) +
                ":" + FormatNumber(site.z);
    }
    return text;
}

/// \return the boxes of ns-3's buildings in JSON, each as [xMin, xMax, yMin, yMax, zMin, zMax]
std::string
ListBuildings()
{
    std::string text;
    for (auto building = BuildingList::Begin(); building != BuildingList::End(); ++building)
    {
        const Box box = (*building)->GetBoundaries();
        const char* separator = text.empty() ? "[" : ",[";
        for (const double side : {box.xMin, box.xMax, box.yMin, box.yMax, box.zMin, box.zMax})
        {
            text.append(std::exchange(separator, ",")).append(FormatNumber(side));
        }
        text += ']';
    }
    return '[' + text + ']';
}

} // namespace

std::vector<SiteRecord>
Deployment::GetSites() const
{
    std::vector<SiteRecord> sites;
    for (const LocalizationHelper::Station& station : stations)
    {
        sites.push_back(MakeSite("base-station", sites.size(), station.phy->GetArray().pose));
    }
    for (const Ptr<Surface>& surface : surfaces)
    {
        sites.push_back(
            MakeSite("surface", sites.size() - stations.size(), surface->GetArray().pose));
    }
    return sites;
}

Deployment::Settings
Deployment::GetState() const
{
    const auto& [phy, controller] = stations.front();
    std::vector<Ptr<const Object>> objects{phy->GetMedium(), phy->GetMedium()->GetChannel()};
    for (const LocalizationHelper::Station& station : stations)
    {
        const Controller& own = *station.controller;
        objects.insert(objects.end(),
                       {station.phy,
                        station.controller,
                        own.GetTracker(),
                        own.GetScheduler(),
                        own.GetTransport(),
                        own.GetPilotProcessor()});
    }
    if (stations.size() > 1)
    {
        objects.emplace_back(network);
    }
    for (const Ptr<Surface>& surface : surfaces)
    {
        objects.emplace_back(surface);
        objects.emplace_back(surface->GetResponse());
    }
    objects.insert(objects.end(), targets->begin(), targets->end());
    const NamedValues attributes = ListAttributes(objects);
    Settings all(attributes.begin(), attributes.end());
    for (const auto& [flag, attribute] : ATTRIBUTE_OF_FLAG)
    {
        if (const auto value = all.find("ns3::bdris::" + attribute); value != all.end())
        {
            all[flag] = value->second;
        }
    }
    const bool genie = controller->HasGenie();
    all["period"] = FormatNumber(Time(all["period"]).GetDouble() / Seconds(1).GetDouble());
    all["method"] = genie && all["method"] == "pair" ? "genie" : all["method"];
    for (const auto& [flag, part] : PART_OF_FLAG)
    {
        all[flag] = part.GetWord(all["ns3::bdris::" + part.attribute]);
    }
    all["tracker"] = genie ? "genie" : all["tracker"];
    all["noiseFigure"] =
        ParseNumber(all["noiseFigure"]).value_or(-1) < 0 ? "none" : all["noiseFigure"];
    all.emplace("topology", "full"); // Only a CircuitResponse has these two.
    all.emplace("qualityFactor", "0");
    all["clockError"] =
        ParseNumber(all["clockError"]).value_or(-1) < 0 ? "unknown" : all["clockError"];
    all["genie"] = genie ? "true" : "false";
    all["estimator"] = NameOf(controller->GetEstimator());
    all["sites"] = ListPositions(GetSites());
    all["targets"] = std::to_string(targets->size());
    all["antennas"] = std::to_string(phy->GetArray().geometry.Size());
    all["elements"] = std::to_string(surfaces.front()->GetArray().geometry.Size());
    return all;
}

Deployment::Settings
Deployment::GetSettings() const
{
    Settings all = GetState();
    const NamedValues defaults = GetChangedDefaults();
    all.insert(defaults.begin(), defaults.end());
    all["buildings"] = ListBuildings();
    return all;
}

void
Deployment::RequireSettings(const Settings& logged) const
{
    // Programs may set defaults and add buildings later; ns-3's own helpers do the former.
    Settings now = GetState();
    NamedValues exempt = GetChangedDefaults();
    exempt.emplace_back("buildings", "");
    for (const auto& setting : exempt)
    {
        if (const auto found = logged.find(setting.first); found != logged.end())
        {
            now.insert(*found);
        }
    }
    const auto valueIn = [](const Settings& settings, const std::string& name) {
        const auto found = settings.find(name);
        return found != settings.end() ? found->second : "";
    };
    for (const Settings* settings : {&logged, &std::as_const(now)})
    {
        for (const auto& [name, value] : *settings)
        {
            if (valueIn(logged, name) != valueIn(now, name))
            {
                throw Error(name,
                            " was logged as ",
                            Quote(valueIn(logged, name)),
                            " and is ",
                            Quote(valueIn(now, name)),
                            " as the run starts: set it before EnableRecording(), or schedule the "
                            "change after that call");
            }
        }
    }
}

} // namespace ns3::bdris::detail
