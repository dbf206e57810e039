// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SHORTHANDS_H
#define BD_RIS_SHORTHANDS_H

#include <map>
#include <string>

namespace ns3::bdris::detail
{

/// The flags of bd-ris-tracking that are short names for attributes. Every run logs them.
inline const std::map<std::string, std::string> ATTRIBUTE_OF_FLAG{
    {"period", "Controller::Period"},
    {"frequency", "Medium::Frequency"},
    {"txPower", "TargetPhy::TxPower"},
    {"noise", "BaseStationPhy::Noise"},
    {"noiseFigure", "BaseStationPhy::NoiseFigure"},
    {"bandwidth", "BaseStationPhy::Bandwidth"},
    {"clockError", "BaseStationPhy::ClockError"},
    {"element", "Surface::Element"},
    {"paths", "PathFileChannel::File"},
    {"pilots", "Controller::Pilots"},
    {"rows", "Surface::Rows"},
    {"groupSize", "Surface::GroupSize"},
    {"reciprocal", "Surface::Reciprocal"},
    {"transmitting", "Surface::Transmitting"},
    {"topology", "CircuitResponse::Topology"},
    {"qualityFactor", "CircuitResponse::QualityFactor"},
    {"method", "Controller::Method"},
    {"bsLink", "Medium::BsLink"},
    {"ricianK", "Medium::RicianK"},
    {"height", "Controller::TargetHeight"}};

/// A flag that chooses the kind of a replaceable part by a short word.
struct PartFlag
{
    std::string attribute;                    ///< The attribute that holds the kind.
    std::map<std::string, std::string> kinds; ///< The type that each word stands for.

    /// \return the word for \p kind, which is `TYPE` or `TYPE[...]`; the type if it has none
    std::string GetWord(const std::string& kind) const
    {
        std::string type = kind.substr(0, kind.find('['));
        for (const auto& [word, each] : kinds)
        {
            if (each == type)
            {
                return word;
            }
        }
        return type;
    }
};

/// Those flags, by name. Every run logs them.
inline const std::map<std::string, PartFlag> PART_OF_FLAG{
    {"propagation",
     {"Medium::Channel",
      {{"free-space", "ns3::bdris::FreeSpaceChannel"},
       {"reflections", "ns3::bdris::ReflectionChannel"},
       {"3gpp", "ns3::bdris::MatrixChannel"},
       {"paths", "ns3::bdris::PathFileChannel"}}}},
    {"control",
     {"Controller::Transport",
      {{"ideal", "ns3::bdris::ControlLink"}, {"packets", "ns3::bdris::WiredTransport"}}}},
    {"tracker",
     {"Controller::Tracker",
      {{"position", "ns3::bdris::PositionTracker"}, {"angles", "ns3::bdris::AngleTracker"}}}}};

} // namespace ns3::bdris::detail

#endif // BD_RIS_SHORTHANDS_H
