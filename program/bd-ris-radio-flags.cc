// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-radio-flags.h"

#include "../helper/detail/bd-ris-attributes.h"
#include "../helper/detail/bd-ris-shorthands.h"
#include "../io/detail/bd-ris-attribute-parser.h"

#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/config.h"
#include "ns3/uinteger.h"

#include <iostream>

namespace ns3::bdris
{

namespace
{

/// Sets the default Columns of \p type, so that it has the \p total of \p flag in its Rows.
void
SetTotal(const std::string& type, const char* flag, uint32_t total)
{
    const auto rows = std::stoul(GetAttributeDefault(type + "::Rows"));
    if (total % rows != 0)
    {
        throw Error("--",
                    flag,
                    "=",
                    total,
                    " do not fill ",
                    type == "Surface" ? "--rows=" : "Rows=",
                    rows);
    }
    Config::SetDefault("ns3::bdris::" + type + "::Columns", UintegerValue(total / rows));
}

} // namespace

std::string
GetAttributeDefault(const std::string& attribute)
{
    for (const auto& [name, value] : detail::GetAttributeDefaults())
    {
        if (name == "ns3::bdris::" + attribute)
        {
            return value;
        }
    }
    throw Error("there is no attribute ns3::bdris::", attribute);
}

RadioFlags::RadioFlags(Flags& flags)
    : m_flags(flags)
{
    std::vector<std::string> methods = GetDesignerNames();
    methods.emplace_back("genie");
    flags.Add("period",
              "The time between two bursts of pilots from one target, in s",
              m_period,
              1e-9,
              1e6);
    flags.Add("frequency", "The carrier frequency, in Hz", m_frequency, 1e6, 1e13);
    flags.Add("txPower",
              "The power at which a target sends its pilots, in dBm",
              m_txPower,
              -200,
              100);
    flags.Add("noise",
              "The noise power on each sample at the base station, in dBm",
              m_noise,
              -200,
              100);
    flags.Add("pilots", "The number of pilots in a burst", m_pilots, 1, MAX_PILOTS);
    flags.Add("antennas",
              "The number of antennas at the base station",
              m_antennas,
              1,
              MAX_ANTENNAS);
    flags.Add("elements", "The number of elements in each surface", m_elements, 1, MAX_ELEMENTS);
    flags.Add(
        "rows",
        "The number of rows that a surface's elements stand in; more than one gives 3-D fixes",
        m_rows,
        1,
        MAX_ELEMENTS);
    flags.Add("groupSize",
              "The number of elements that are connected together; 1 is a diagonal surface, and 0 "
              "connects them all",
              m_groupSize,
              0,
              MAX_ELEMENTS);
    flags.Add("reciprocal", "Whether the scattering matrices must be symmetric", m_reciprocal);
    flags.Add("method",
              "The method that designs the surfaces' configurations; genie is a pair of beams "
              "aimed at the true position",
              m_method,
              methods);
    flags.Add("bsLink",
              "The model of the channel from a surface to the base station",
              m_bsLink,
              {"spherical", "far-field", "rician"});
    flags.Add("ricianK",
              "The line-of-sight power over the scattered power of a rician bsLink, as a ratio and "
              "not in dB",
              m_ricianK,
              0,
              1e12);
    flags.Add("height",
              "The height of the targets that 2-D fixes assume, in m",
              m_height,
              -1e7,
              1e7);
}

void
RadioFlags::Apply() const
{
    for (const auto& [flag, value] : m_flags.GetValues())
    {
        if (detail::ATTRIBUTE_OF_FLAG.count(flag) > 0 && m_flags.WasSet(flag))
        {
            detail::SetGlobalOrDefault("ns3::bdris::" + detail::ATTRIBUTE_OF_FLAG.at(flag),
                                       value == "genie" ? "pair" : value);
        }
    }
    if (m_flags.WasSet("antennas"))
    {
        SetTotal("BaseStationPhy", "antennas", m_antennas);
    }
    const bool ownColumns = m_flags.WasGiven("ns3::bdris::Surface::Columns");
    if (m_flags.WasSet("elements") || (m_flags.WasSet("rows") && !ownColumns))
    {
        SetTotal("Surface", "elements", m_elements);
    }
    const auto elements = std::stoul(GetAttributeDefault("Surface::Rows")) *
                          std::stoul(GetAttributeDefault("Surface::Columns"));
    const auto groupSize = std::stoul(GetAttributeDefault("Surface::GroupSize"));
    if (groupSize > 0 && elements % groupSize != 0)
    {
        throw Error("--groupSize=", groupSize, " does not divide --elements=", elements);
    }
    if (m_flags.WasChanged("ricianK") && GetAttributeDefault("Medium::BsLink") != "rician")
    {
        std::cerr << "warning: --ricianK has no effect without --bsLink=rician\n";
    }
}

bool
RadioFlags::HasGenie() const
{
    return m_method == "genie";
}

} // namespace ns3::bdris
