// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-diagnosis.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

namespace ns3::bdris
{

namespace
{

/// Weak targets farther than this from every surface, in m, were probably put there by mistake.
constexpr double FAR_AWAY = 100;

std::size_t
Index(MissCause cause)
{
    return static_cast<std::size_t>(cause);
}

} // namespace

void
Diagnosis::Add(const BurstRecord& record)
{
    if (std::isfinite(record.error))
    {
        return;
    }
    Tally& tally = m_tallies.at(Index(record.cause));
    ++tally.count;
    tally.x += record.x.truth;
    tally.y += record.y.truth;
    tally.distance += record.distance;
    tally.shortfallDb += record.shortfallDb;
}

uint64_t
Diagnosis::GetCount(MissCause cause) const
{
    return m_tallies.at(Index(cause)).count;
}

std::vector<std::pair<std::string, uint64_t>>
Diagnosis::List() const
{
    std::vector<std::pair<std::string, uint64_t>> list{
        {"behind or hidden", GetCount(MissCause::BEHIND) + GetCount(MissCause::HIDDEN)},
        {"too weak", GetCount(MissCause::WEAK)},
        {"still searching", GetCount(MissCause::SEARCHING)},
        {"poor geometry", GetCount(MissCause::GEOMETRY)},
        {"orders lost", GetCount(MissCause::ORDER_LOST)},
        {"contradictory", GetCount(MissCause::CONTRADICTED)},
        {"no pilots sent", GetCount(MissCause::SILENT)}};
    std::stable_sort(list.begin(), list.end(), [](const auto& a, const auto& b) {
        return a.second > b.second;
    });
    return list;
}

// The report gives the same advice, from utils/bd_ris/diagnosis.py; a test compares the two.
std::string
Diagnosis::GetRemedy() const
{
    const auto commonest =
        std::max_element(m_tallies.begin() + 1, m_tallies.end(), [](const auto& a, const auto& b) {
            return a.count < b.count;
        });
    if (commonest->count == 0)
    {
        return "";
    }
    const auto count = static_cast<double>(commonest->count);
    std::ostringstream text;
    text << std::fixed << std::setprecision(0);
    const auto where = [&] {
        text << "The targets were around (" << std::lround(commonest->x / count) << ", "
             << std::lround(commonest->y / count) << ") m, ";
    };
    switch (static_cast<MissCause>(commonest - m_tallies.begin()))
    {
    case MissCause::BEHIND:
        where();
        text << "behind the surfaces. Move a trace into view with --offset=auto, or turn the "
                "surfaces in a --scene file.";
        break;
    case MissCause::HIDDEN:
        where();
        text << "with the line of sight through the surfaces blocked. Move or add surfaces in a "
                "--scene file; bd-ris-coverage shows what they see.";
        break;
    case MissCause::WEAK:
        if (commonest->distance / count > FAR_AWAY)
        {
            where();
            text << commonest->distance / count
                 << " m from the nearest surface and too far away to hear. Move a trace closer "
                    "with --offset=auto, and check its unit (--scale). ";
        }
        text << "The pilots are on average " << std::ceil(commonest->shortfallDb / count)
             << " dB too weak even for a focused surface, and tracking needs a few dB to spare. "
                "Raise --txPower, --pilots or --elements.";
        break;
    case MissCause::SEARCHING:
        text << "The targets could be heard, but the beams had not found them or had lost them. "
                "Raise --txPower or --pilots, shorten --period for fast targets, or run for "
                "longer; --method=genie shows what perfect aim would give.";
        break;
    case MissCause::GEOMETRY:
        where();
        text << "where the bearings are too few, too nearly parallel or too oblique to give a "
                "position. Add surfaces or spread them out in a --scene file, or move a trace "
                "with --offset=auto.";
        break;
    case MissCause::ORDER_LOST:
        text << "The surfaces' orders were lost or came late. Give the control link less loss, "
                "less delay or a higher rate (the attributes of ns3::bdris::ControlLink). With "
                "packets, plan further ahead (ns3::bdris::PacketTransport::Delay).";
        break;
    case MissCause::SILENT:
        text << "The targets sent no pilots, because their grants were lost or came late, or "
                "because their energy sources were depleted.";
        break;
    default:
        text << "The bearings contradicted each other or the track, as reflections make them do. "
                "Add surfaces in a --scene file, or raise --elements for narrower beams.";
    }
    return text.str();
}

} // namespace ns3::bdris
