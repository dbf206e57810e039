// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-genie-tracker.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-sides.h"
#include "ns3/simulator.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(GenieTracker);

TypeId
GenieTracker::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::GenieTracker")
                            .SetParent<Tracker>()
                            .SetGroupName("BdRis")
                            .AddConstructor<GenieTracker>();
    return tid;
}

void
GenieTracker::DoDispose()
{
    m_genie = nullptr;
    Tracker::DoDispose();
}

void
GenieTracker::SetGenie(Genie genie)
{
    m_genie = std::move(genie);
}

std::vector<Beam>
GenieTracker::Predict(const TrackerContext& context)
{
    if (!m_genie)
    {
        throw Error("a GenieTracker must be told the truth: call "
                    "LocalizationHelper::EnableGenie(), or give --method=genie");
    }
    // Rounding must not take a time of now into the past.
    const Point position =
        m_genie(context.target, std::max(Seconds(context.time), Simulator::Now()));
    std::vector<double>& amplitudes = m_amplitudes[context.target];
    amplitudes.resize(context.views.size());
    std::vector<Beam> beams;
    for (std::size_t s = 0; s < context.views.size(); ++s)
    {
        const auto& [array, pose] = context.views[s].array;
        const bool behind = context.settings.surfaces[s].transmitting && !pose.Faces(position);
        Beam& beam =
            beams.emplace_back(Beam{FaceOf(pose, behind).Faces(position) ? Mode::TRACK : Mode::IDLE,
                                    pose.DirectionOf(position),
                                    array});
        beam.behind = behind;
        beam.direction[CURVATURE] *= context.settings.surfaces[s].unknowns.curvature ? 1 : 0;
        beam.amplitude = amplitudes[s];
        beam.range = (position - pose.position).norm();
        if (beam.mode == Mode::TRACK)
        {
            beam.information = ExpectInformation(context, s, beam, position);
        }
    }
    return beams;
}

std::optional<PositionFix>
GenieTracker::Update(const TrackerContext& context, std::vector<SurfaceReport>& reports)
{
    std::vector<double>& amplitudes = m_amplitudes[context.target];
    amplitudes.resize(reports.size());
    for (std::size_t s = 0; s < reports.size(); ++s)
    {
        if (reports[s].measurement && reports[s].beam.mode != Mode::SWEEP)
        {
            reports[s].trusted = true;
            amplitudes[s] = reports[s].measurement->amplitude;
        }
    }
    return std::nullopt;
}

void
GenieTracker::Forget(uint32_t target)
{
    m_amplitudes.erase(target);
}

} // namespace ns3::bdris
