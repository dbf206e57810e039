// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-trace-flags.h"

#include "../io/detail/bd-ris-text.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-placement.h"
#include "ns3/bd-ris-sampled-channel.h"
#include "ns3/node.h"

#include <algorithm>
#include <iomanip>
#include <iostream>
#include <sstream>

namespace ns3::bdris
{

using detail::FormatNumber;

TraceFlags::TraceFlags(Flags& flags, const std::string& help)
    : m_flags(flags)
{
    flags.Add("trace", help, m_path);
    flags.Add("offset",
              "A displacement that is added to the trace's positions, in m; auto moves the trace "
              "to where the surfaces see best",
              m_options.offset);
    flags.AllowWord("offset", "auto");
    flags.Add("columns",
              "The trace's columns in order, as in frame,id,x,y,- where a dash skips one; needed "
              "if no header names them",
              m_options.columns);
    flags.Add("frameRate",
              "The frames in a second, for a trace that counts frames; 0 if it gives times",
              m_options.frameRate,
              1e-9,
              1e9);
    flags.Add("scale",
              "The metres in one unit of the trace's positions, applied before the offset",
              m_options.scale,
              1e-9,
              1e9);
    flags.Add("rebase",
              "Whether to move the trace's times so that it starts at 0",
              m_options.rebase);
    flags.Add("maxGap",
              "A target is absent while its rows in the trace are further apart than this, in s; "
              "with 0 it never is",
              m_options.maxGap,
              0,
              MAX_SECONDS);
}

const std::vector<std::string>&
TraceFlags::GetNames()
{
    static const std::vector<std::string>
        names{"trace", "offset", "columns", "frameRate", "scale", "rebase", "maxGap"};
    return names;
}

void
TraceFlags::SetFallback(const std::string& path)
{
    m_fallback = path;
}

const std::string&
TraceFlags::GetPath() const
{
    return m_path.empty() ? m_fallback : m_path;
}

void
TraceFlags::Check() const
{
    for (const std::string& name : GetNames())
    {
        // An empty --trace takes away a scene's trace, and with it what the scene says about that.
        const bool meant = m_flags.WasChosen(name) || !m_flags.WasChosen("trace");
        if (GetPath().empty() && meant && m_flags.WasChanged(name))
        {
            throw Error("--",
                        name,
                        name == "offset" ? " moves" : " applies to",
                        " a trace, and there is no --trace");
        }
    }
}

std::vector<Trajectory>
TraceFlags::Read(const LocalizationHelper& helper)
{
    if (GetPath().empty())
    {
        throw Error("there is no trace: give --trace, or the key trace in the scene");
    }
    const bool automatic = m_flags.GetValue("offset") == "auto";
    m_options.offset = automatic ? Vector() : m_options.offset;
    std::vector<Trajectory> trajectories = ReadTrajectories(GetPath(), m_options);
    m_read = true;
    if (!automatic)
    {
        return trajectories;
    }
    if (DynamicCast<SampledChannel>(helper.GetMedium()->GetChannel()))
    {
        throw Error(
            "--offset=auto would move the trace away from the places that --paths was traced for");
    }
    m_options.offset = FindBestOffset(Survey(helper), trajectories);
    for (Trajectory& trajectory : trajectories)
    {
        for (TrajectoryPoint& point : trajectory.points)
        {
            point.x += m_options.offset.x;
            point.y += m_options.offset.y;
            point.z += m_options.offset.z;
        }
    }
    std::cerr << "note: the trace was moved by --offset=" << GetOffset() << '\n';
    return trajectories;
}

std::string
TraceFlags::GetOffset() const
{
    const Vector& offset = m_options.offset;
    return m_read ? FormatNumber(offset.x) + "," + FormatNumber(offset.y) + "," +
                        FormatNumber(offset.z)
                  : m_flags.GetValue("offset");
}

Time
InstallTrace(LocalizationHelper& helper, const std::vector<Trajectory>& trajectories, Time end)
{
    Time first = Time::Max();
    Time last;
    for (const Trajectory& trajectory : trajectories)
    {
        auto node = CreateObject<Node>();
        node->AggregateObject(MakeMobility(trajectory));
        const std::vector<Visit> visits = trajectory.GetVisits();
        const uint32_t target = helper.InstallTarget(node,
                                                     trajectory.id,
                                                     visits[0].start,
                                                     std::min(visits[0].stop, end));
        for (std::size_t i = 1; i < visits.size() && visits[i].start <= end; ++i)
        {
            helper.AddPresence(target, visits[i].start, std::min(visits[i].stop, end));
        }
        first = std::min(first, visits.front().start);
        last = std::max(last, std::min(visits.back().stop, end));
    }
    if (!trajectories.empty() && first > end)
    {
        constexpr int DIGITS = 12; // A time since 1970 is shown in full.
        std::ostringstream start;
        start << std::setprecision(DIGITS) << first.GetSeconds();
        std::cerr << "warning: the trace starts at " << start.str() << " s, after the run ends at "
                  << end.GetSeconds() << " s; --rebase makes it start at 0\n";
    }
    return last;
}

} // namespace ns3::bdris
