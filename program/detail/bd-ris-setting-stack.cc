// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-setting-stack.h"

#include "../../helper/detail/bd-ris-attributes.h"
#include "../../helper/detail/bd-ris-shorthands.h"
#include "../../io/detail/bd-ris-attribute-parser.h"
#include "../../io/detail/bd-ris-scene-keys.h"
#include "../../io/detail/bd-ris-text.h"

#include "ns3/bd-ris-error.h"
#include "ns3/type-id.h"

#include <algorithm>
#include <iostream>
#include <utility>

namespace ns3::bdris::detail
{

namespace
{

/// The flag that gives the number of elements in each type of array.
const SettingMap FLAG_OF_TOTAL{{"Surface", "elements"}, {"BaseStationPhy", "antennas"}};

std::string
FullName(const std::string& attribute)
{
    return std::string(MODULE_PREFIX) + attribute;
}

/// \return whether \p layer sets what \p flag stands for, in either way
bool
Sets(const SettingLayer& layer, const std::string& flag)
{
    return layer.flags.count(flag) > 0 ||
           layer.attributes.count(FullName(ATTRIBUTE_OF_FLAG.at(flag))) > 0;
}

/// Makes a circuit the surfaces' response if \p changes have moved one of its attributes from \p
/// base, unless they choose a response. \throws Error if that one has no such attribute
void
ChooseResponse(const SettingMap& base, const SettingMap& changes)
{
    const std::string response = FullName("Surface::Response");
    const auto chosen = changes.find(response);
    // The names are sorted, so a MeasuredCircuitResponse comes last and holds.
    for (const auto& [name, value] : changes)
    {
        const std::string type = name.substr(0, name.rfind("::"));
        if (!EndsWith(type, "CircuitResponse") || base.count(name) == 0 ||
            GetDefaults().at(name) == base.at(name))
        {
            continue;
        }
        if (chosen == changes.end())
        {
            SetGlobalOrDefault(response, type);
            continue;
        }
        const std::string given = GetDefaults().at(response);
        const TypeId kind = TypeId::LookupByName(given.substr(0, given.find('[')));
        if (kind.GetName() != type && !kind.IsChildOf(TypeId::LookupByName(type)))
        {
            throw Error(name,
                        "=",
                        Printable(value),
                        " has no effect, as Surface::Response is ",
                        kind.GetName());
        }
    }
}

} // namespace

bool
IsRadioFlag(const std::string& name)
{
    return ATTRIBUTE_OF_FLAG.count(name) > 0 || name == "elements" || name == "antennas" ||
           PART_OF_FLAG.count(name) > 0;
}

SettingMap
GetDefaults()
{
    const NamedValues defaults = GetAttributeDefaults();
    return {defaults.begin(), defaults.end()};
}

SettingLayer
SettingLayer::Of(const Flags& commandLine)
{
    SettingLayer layer;
    for (const auto& [name, value] : commandLine.GetOthers())
    {
        if (Contains(name, "::"))
        {
            layer.attributes[name] = value;
        }
    }
    for (const auto& [name, value] : commandLine.GetValues())
    {
        if (IsRadioFlag(name) && commandLine.WasChosen(name))
        {
            layer.flags[name] = value;
        }
    }
    return layer;
}

SettingStack::SettingStack(SettingMap base)
    : m_base(std::move(base))
{
}

void
SettingStack::Add(const SettingLayer& layer)
{
    for (const auto& [type, flag] : FLAG_OF_TOTAL)
    {
        if (layer.flags.count(flag) > 0)
        {
            m_totals[type] =
                static_cast<uint32_t>(ParseNumber(Trim(layer.flags.at(flag))).value_or(0));
        }
        else if (layer.attributes.count(FullName(type + "::Columns")) > 0)
        {
            m_totals.erase(type);
        }
        else if (type == "Surface" && layer.flags.count("rows") > 0)
        {
            // The flag rearranges the elements that there are.
            m_totals.emplace(
                type,
                static_cast<uint32_t>(
                    std::min(GetNumber("Surface::Rows") * GetNumber("Surface::Columns"), 4e9)));
        }
    }
    for (const auto& [name, value] : layer.attributes)
    {
        m_changes[name] = value;
    }
    for (const auto& [flag, value] : layer.flags)
    {
        const bool unset = (flag == "noiseFigure" && value == "none") ||
                           (flag == "clockError" && value == "unknown") ||
                           (flag == "paths" && value.empty());
        if (ATTRIBUTE_OF_FLAG.count(flag) > 0 && unset)
        {
            m_changes.erase(FullName(ATTRIBUTE_OF_FLAG.at(flag)));
        }
        else if (ATTRIBUTE_OF_FLAG.count(flag) > 0)
        {
            Set(ATTRIBUTE_OF_FLAG.at(flag), flag == "method" && value == "genie" ? "pair" : value);
        }
    }
    for (const auto& [type, total] : m_totals)
    {
        const auto rows = static_cast<uint32_t>(GetNumber(type + "::Rows"));
        if (total % rows == 0)
        {
            Set(type + "::Columns", std::to_string(total / rows));
        }
    }
    AddNoise(layer);
    AddParts(layer);
}

void
SettingStack::AddNoise(const SettingLayer& layer)
{
    const bool figure = GetNumber("BaseStationPhy::NoiseFigure") >= 0;
    if (figure && Sets(layer, "noise") && Sets(layer, "noiseFigure"))
    {
        throw Error("--noise and --noiseFigure both give the receiver's noise: use one of them");
    }
    if (figure && Sets(layer, "noise"))
    {
        Set("BaseStationPhy::NoiseFigure", "-1");
    }
    else if (figure && m_changes.count(FullName("BaseStationPhy::Noise")) > 0)
    {
        Set("BaseStationPhy::Noise", m_base.at(FullName("BaseStationPhy::Noise")));
    }
}

void
SettingStack::AddParts(const SettingLayer& layer)
{
    for (const auto& [flag, part] : PART_OF_FLAG)
    {
        if (const auto word = layer.flags.find(flag); word != layer.flags.end())
        {
            // A part of the same kind keeps the attributes in its brackets.
            Set(part.attribute,
                GetWord(flag) == word->second ? Get(part.attribute) : part.kinds.at(word->second));
        }
    }
    // A file of paths chooses its channel, unless something else has.
    const PartFlag& propagation = PART_OF_FLAG.at("propagation");
    if (const auto file = layer.flags.find("paths");
        file != layer.flags.end() && !file->second.empty())
    {
        m_changes.emplace(FullName(propagation.attribute), propagation.kinds.at("paths"));
    }
}

std::string
SettingStack::GetWord(const std::string& flag) const
{
    const PartFlag& part = PART_OF_FLAG.at(flag);
    return part.GetWord(Get(part.attribute));
}

const SettingMap&
SettingStack::GetChanges() const
{
    return m_changes;
}

SettingLayer
SettingStack::Flatten() const
{
    SettingLayer layer{m_changes, {}};
    const bool figure = GetNumber("BaseStationPhy::NoiseFigure") >= 0;
    layer.attributes.erase(
        FullName(figure ? "BaseStationPhy::Noise" : "BaseStationPhy::NoiseFigure"));
    for (const auto& [flag, attribute] : ATTRIBUTE_OF_FLAG)
    {
        // The flag rows would change Columns, and the flag period takes no unit.
        if (flag != "rows" && flag != "period" && layer.attributes.erase(FullName(attribute)) > 0)
        {
            layer.flags[flag] = Get(attribute);
        }
    }
    for (const auto& [flag, part] : PART_OF_FLAG)
    {
        const std::string word = GetWord(flag);
        if (part.kinds.count(word) > 0 && !Contains(Get(part.attribute), "=") &&
            layer.attributes.erase(FullName(part.attribute)) > 0)
        {
            layer.flags[flag] = word;
        }
    }
    return layer;
}

std::string
SettingStack::Get(const std::string& attribute) const
{
    for (const SettingMap* values : {&m_changes, &m_base})
    {
        if (const auto found = values->find(FullName(attribute)); found != values->end())
        {
            return found->second;
        }
    }
    return "";
}

double
SettingStack::GetNumber(const std::string& attribute) const
{
    return ParseNumber(Trim(Get(attribute))).value_or(-1);
}

void
SettingStack::Set(const std::string& attribute, const std::string& value)
{
    m_changes[FullName(attribute)] = value;
}

void
SettingStack::CheckArray(const std::string& type) const
{
    const auto rows = static_cast<uint64_t>(GetNumber(type + "::Rows"));
    if (const auto total = m_totals.find(type);
        total != m_totals.end() && total->second % rows != 0)
    {
        throw Error("--",
                    FLAG_OF_TOTAL.at(type),
                    "=",
                    total->second,
                    " do not fill ",
                    type == "Surface" ? "--rows=" : "Rows=",
                    rows);
    }
    const uint64_t elements = rows * static_cast<uint64_t>(GetNumber(type + "::Columns"));
    const auto groupSize = static_cast<uint64_t>(GetNumber("Surface::GroupSize"));
    if (type == "Surface" && groupSize > 0 && elements % groupSize != 0)
    {
        throw Error("--groupSize=", groupSize, " does not divide --elements=", elements);
    }
}

void
SettingStack::SetDefaults(const Flags& commandLine) const
{
    const std::string channel = Get("Medium::Channel");
    const std::string propagation = GetWord("propagation");
    if (propagation == "paths" && Get(ATTRIBUTE_OF_FLAG.at("paths")).empty() &&
        !Contains(channel, "="))
    {
        throw Error("--propagation=paths needs --paths=FILE, such as bd-ris-paths writes");
    }
    for (const auto& [name, value] : m_changes)
    {
        try
        {
            SetGlobalOrDefault(name, value);
        }
        catch (const Error& error)
        {
            throw Error(name, "=", Printable(value), ": ", error.what());
        }
    }
    ChooseResponse(m_base, m_changes);
    // A program may start with Blockage on. These channels deal with buildings in their own way.
    if ((propagation == "reflections" || propagation == "paths") &&
        m_changes.count(FullName("Medium::Blockage")) == 0)
    {
        SetGlobalOrDefault(FullName("Medium::Blockage"), "false");
    }
    if (commandLine.WasChanged("tracker") && commandLine.GetValue("method") == "genie")
    {
        std::cerr
            << "warning: --tracker has no effect with --method=genie, which aims at the truth\n";
    }
    if (commandLine.WasChanged("ricianK") && Get("Medium::BsLink") != "rician")
    {
        std::cerr << "warning: --ricianK has no effect without --bsLink=rician\n";
    }
    if (commandLine.WasChosen("paths") && commandLine.WasChanged("paths") && propagation != "paths")
    {
        std::cerr << "warning: --paths has no effect without --propagation=paths\n";
    }
}

} // namespace ns3::bdris::detail
