// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-radio-flags.h"

#include "../helper/detail/bd-ris-shorthands.h"
#include "../io/detail/bd-ris-text.h"
#include "detail/bd-ris-setting-stack.h"

#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"

namespace ns3::bdris
{

std::string
GetAttributeDefault(const std::string& attribute)
{
    const detail::SettingMap defaults = detail::GetDefaults();
    const auto found = defaults.find("ns3::bdris::" + attribute);
    if (found == defaults.end())
    {
        throw Error("there is no attribute ns3::bdris::", attribute);
    }
    return found->second;
}

RadioFlags::RadioFlags(Flags& flags)
    : m_flags(flags),
      m_base(detail::GetDefaults())
{
    const detail::SettingStack defaults(m_base);
    const auto number = [&](const std::string& attribute) {
        return detail::ParseNumber(defaults.Get(attribute)).value_or(-1);
    };
    for (const auto& [flag, attribute] : detail::ATTRIBUTE_OF_FLAG)
    {
        m_words[flag] = defaults.Get(attribute);
        m_numbers[flag] = number(attribute);
    }
    for (const char* flag : {"pilots", "rows", "groupSize"})
    {
        m_counts[flag] = static_cast<uint32_t>(m_numbers[flag]);
    }
    m_counts["elements"] =
        static_cast<uint32_t>(number("Surface::Rows") * number("Surface::Columns"));
    m_counts["antennas"] =
        static_cast<uint32_t>(number("BaseStationPhy::Rows") * number("BaseStationPhy::Columns"));
    m_numbers["period"] = std::stod(m_words["period"]) / 1e9; // The text is in ns.
    for (const char* flag : {"control", "propagation", "tracker"})
    {
        m_words[flag] = defaults.GetWord(flag);
    }
    m_reciprocal = m_words["reciprocal"] == "true";
    m_transmitting = m_words["transmitting"] == "true";

    const auto addNumber = [&](const char* name, const char* help, double low, double high) {
        flags.Add(name, help, m_numbers.at(name), low, high);
    };
    const auto addCount = [&](const char* name, const char* help, uint32_t low, uint32_t high) {
        flags.Add(name, help, m_counts.at(name), low, high);
    };
    const auto addWord =
        [&](const char* name, const char* help, const std::vector<std::string>& choices) {
            flags.Add(name, help, m_words.at(name), choices);
        };
    std::vector<std::string> methods = GetDesignerNames();
    methods.emplace_back("genie");

    addNumber("period", "The time between two bursts of pilots from one target, in s", 1e-9, 1e6);
    addNumber("frequency", "The carrier frequency, in Hz", 1e6, 1e13);
    addNumber("txPower", "The power at which a target sends its pilots, in dBm", -200, 100);
    addNumber("noise", "The noise power on each sample at the base station, in dBm", -200, 100);
    const bool noFigure = m_numbers["noiseFigure"] < 0;
    m_numbers["noiseFigure"] = noFigure ? 0 : m_numbers["noiseFigure"];
    addNumber("noiseFigure",
              "The base station's noise figure, in dB, from which the noise power in the pilots' "
              "band follows; it takes the place of the flag noise",
              0,
              100);
    flags.AllowWord("noiseFigure", "none", noFigure);
    addNumber("bandwidth",
              "The band of OFDM pilots, which tell the first path from echoes and measure its "
              "delay, in Hz; 0 sends pilots in one narrow band",
              0,
              1e11);
    const bool noClock = m_numbers["clockError"] < 0;
    m_numbers["clockError"] = noClock ? 0 : m_numbers["clockError"];
    addNumber("clockError",
              "The RMS error with which the station knows a target's clock, in s; if that is "
              "unknown, only differences between delays count",
              0,
              1);
    flags.AllowWord("clockError", "unknown", noClock);
    addCount("pilots", "The number of pilots in a burst", 1, MAX_PILOTS);
    addCount("antennas", "The number of antennas at the base station", 1, MAX_ANTENNAS);
    addCount("elements", "The number of elements in each surface", 1, MAX_ELEMENTS);
    addCount("rows",
             "The number of rows that a surface's elements stand in; more than one gives 3-D fixes",
             1,
             MAX_ELEMENTS);
    addWord("element",
            "The gain of a surface's element: 1 in every direction in front, or what its area "
            "collects from that direction",
            {"unit", "aperture"});
    addCount("groupSize",
             "The number of elements that are connected together; 1 is a diagonal surface, and 0 "
             "connects them all",
             0,
             MAX_ELEMENTS);
    flags.Add("reciprocal", "Whether the scattering matrices must be symmetric", m_reciprocal);
    flags.Add(
        "transmitting",
        "Whether the surfaces transmit as well as reflect, and so serve targets behind them too",
        m_transmitting);
    addWord("topology",
            "The links within each group: full, tree, arrowhead, band:Q, stem:Q, or a list such as "
            "graph:0-1,1-2; all but full make the surfaces reciprocal circuits",
            {});
    addNumber("qualityFactor",
              "The susceptance of a surface's component over its conductance, which makes the "
              "surfaces reciprocal circuits; 0 stands for no loss",
              0,
              1e12);
    addWord("method",
            "The method that designs the surfaces' configurations; genie is a pair of beams aimed "
            "at the true position",
            methods);
    addWord("tracker",
            "What predicts where to aim: one filter of a target's position for all surfaces, or a "
            "filter of its angle for each",
            {"position", "angles"});
    addWord("control",
            "How orders reach the surfaces: over an ideal link, or as packets on a cable to each",
            {"ideal", "packets"});
    addWord("propagation",
            "How waves travel: along the straight line, also by way of the ground and walls, by "
            "the statistics of 3GPP TR 38.901, or along the paths in a file",
            {"free-space", "reflections", "3gpp", "paths"});
    addWord("paths",
            "A file of ray-traced paths, or the folder of a Q-D scenario, for propagation=paths",
            {});
    addWord("bsLink",
            "The model of the channel from a surface to the base station",
            {"spherical", "far-field", "rician"});
    addNumber("ricianK",
              "The line-of-sight power over the scattered power of a rician bsLink, as a ratio and "
              "not in dB",
              0,
              1e12);
    addNumber("height", "The height of the targets that 2-D fixes assume, in m", -1e7, 1e7);
}

void
RadioFlags::Apply() const
{
    detail::SettingStack stack(m_base);
    stack.Add(detail::SettingLayer::Of(m_flags));
    stack.CheckArray("BaseStationPhy");
    stack.CheckArray("Surface");
    stack.SetDefaults(m_flags);
}

bool
RadioFlags::HasGenie() const
{
    // An attribute on the command line wins over a scene's flag.
    return m_words.at("method") == "genie" &&
           (m_flags.WasChosen("method") || !m_flags.WasGiven("ns3::bdris::Controller::Method"));
}

} // namespace ns3::bdris
