// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-angle-tracker.h"

#include "../estimation/detail/bd-ris-angle-track.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(AngleTracker);

TypeId
AngleTracker::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::AngleTracker")
                            .SetParent<Tracker>()
                            .SetGroupName("BdRis")
                            .AddConstructor<AngleTracker>();
    return tid;
}

AngleTracker::AngleTracker() = default;
AngleTracker::~AngleTracker() = default;

std::vector<detail::AngleTrack>&
AngleTracker::GetTracks(const TrackerContext& context)
{
    std::vector<detail::AngleTrack>& tracks = m_tracks[context.target];
    while (tracks.size() < context.views.size())
    {
        tracks.emplace_back(context.settings, tracks.size());
    }
    return tracks;
}

std::vector<Beam>
AngleTracker::Predict(const TrackerContext& context)
{
    std::vector<Beam> beams;
    beams.reserve(context.views.size());
    for (const detail::AngleTrack& track : GetTracks(context))
    {
        beams.push_back(track.GetBeam(context.time));
    }
    return beams;
}

std::optional<PositionFix>
AngleTracker::Update(const TrackerContext& context, std::vector<SurfaceReport>& reports)
{
    std::vector<detail::AngleTrack>& tracks = GetTracks(context);
    bool lost = false;
    for (std::size_t s = 0; s < reports.size(); ++s)
    {
        SurfaceReport& report = reports[s];
        const Mode mode = report.beam.mode;
        if (mode == Mode::SWEEP)
        {
            if (const auto find = tracks[s].Sweep(context.time, report.beam, report.measurement))
            {
                tracks[s].Acquire(find->time, find->measurement);
            }
        }
        else if (mode == Mode::CONFIRM || mode == Mode::TRACK)
        {
            report.trusted = tracks[s].Follow(context.time, report.beam, report.measurement);
            lost |= mode == Mode::TRACK && !report.trusted;
        }
    }
    // What made one surface lose the target may have put it in a sidelobe of another.
    for (std::size_t s = 0; lost && s < tracks.size(); ++s)
    {
        tracks[s].RequestConfirmation();
    }
    return std::nullopt;
}

void
AngleTracker::Forget(uint32_t target)
{
    m_tracks.erase(target);
}

} // namespace ns3::bdris
