// SPDX-License-Identifier: GPL-2.0-or-later

// The part of ControlLoop that turns what a burst brought into tracks, a fix and a data beam.

#include "bd-ris-control-loop.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::bdris::detail
{

NS_LOG_COMPONENT_DEFINE("BdRisControllerReading");

SurfaceEstimate
ControlLoop::ReadSurface(const Pending& pending,
                         const Observation& observation,
                         std::size_t slot,
                         std::size_t surface)
{
    SurfaceAgent& agent = m_agents[surface];
    const SurfaceAgent::Order& order = pending.orders[surface];
    const Aiming& aiming = pending.aimings[surface][slot];
    const SurfaceView& view = observation.views[surface];
    const Snapshots& snapshots = observation.snapshots[slot * m_agents.size() + surface];
    Knowledge& knowledge = (*pending.knowledge[slot])[surface];
    const double time = pending.burst->start.GetSeconds();

    SurfaceEstimate estimate{aiming.mode,
                             false,
                             {view.array.pose, agent.GetTrackSettings().unknowns}};
    if (!order.probe || !view.channel)
    {
        return estimate;
    }
    if (order.sweep)
    {
        if (const auto sighting =
                agent.Search(order, view, snapshots, knowledge.track.GetEvidence()))
        {
            knowledge.track.Acquire(time, *sighting);
        }
        return estimate;
    }

    const auto measurement =
        agent.Measure(order, aiming, view, snapshots, *m_controller.m_estimator);
    const auto sighting = measurement ? std::optional(measurement->sighting) : std::nullopt;
    if (m_controller.m_genie ? !sighting : !knowledge.track.Follow(time, aiming, sighting))
    {
        NS_LOG_LOGIC("surface " << surface << " missed target " << pending.burst->targets[slot]);
        return estimate;
    }
    knowledge.amplitude = sighting->amplitude;
    // Along the surface, the two ends of the field of view look alike and the angle has no bound.
    const double margin = 5 * std::sqrt(sighting->variance.head<2>().maxCoeff());
    estimate.found = sighting->direction.head<2>().norm() + margin < 1 &&
                     (aiming.mode == Mode::TRACK || m_reportConfirming);
    estimate.bearing.direction = sighting->direction;
    estimate.bearing.information = measurement->information;
    return estimate;
}

void
ControlLoop::Read(const Pending& pending, const Observation& observation)
{
    const Burst& burst = *pending.burst;
    for (std::size_t slot = 0; slot < burst.targets.size(); ++slot)
    {
        BurstEstimate& estimate = m_estimate;
        estimate.start = burst.start;
        estimate.target = burst.targets[slot];
        estimate.dimensions = m_height ? 2 : 3;
        estimate.reconfigurations = slot == 0 ? pending.reconfigurations : 0;
        estimate.controlBits = slot == 0 ? pending.controlBits : 0;
        estimate.airtime = slot == 0 ? burst.duration : Time();
        estimate.surfaces.clear();
        m_bearings.clear();
        for (std::size_t s = 0; s < m_agents.size(); ++s)
        {
            if (estimate.surfaces.emplace_back(ReadSurface(pending, observation, slot, s)).found)
            {
                m_bearings.push_back(estimate.surfaces.back().bearing);
            }
        }
        // What made one surface lose the target may have put it in a sidelobe of another.
        if (std::any_of(estimate.surfaces.begin(),
                        estimate.surfaces.end(),
                        [](const SurfaceEstimate& e) { return e.mode == Mode::TRACK && !e.found; }))
        {
            for (Knowledge& knowledge : *pending.knowledge[slot])
            {
                knowledge.track.Question();
            }
        }
        estimate.fix = FixPosition(m_bearings, m_height);
        estimate.sigma = estimate.fix ? std::sqrt(estimate.fix->covariance.trace()) : 0;
        if (estimate.target == m_controller.m_served)
        {
            SteerDataBeam(*pending.knowledge[slot], observation.views, estimate);
        }
        m_controller.m_estimate(estimate);
    }
}

void
ControlLoop::SteerDataBeam(const std::vector<Knowledge>& knowledge,
                           const std::vector<SurfaceView>& views,
                           BurstEstimate& estimate)
{
    // The beam stays until the next burst's result, so aim for the middle of that time.
    const Time middle = Simulator::Now() + m_lead + m_controller.m_period / 2;
    std::vector<DataBeam::Candidate> candidates;
    for (std::size_t s = 0; s < views.size(); ++s)
    {
        if (!estimate.surfaces[s].found)
        {
            continue;
        }
        const Pose& pose = views[s].array.pose;
        Direction direction = knowledge[s].track.Plan(middle.GetSeconds()).direction;
        if (m_controller.m_genie)
        {
            direction = pose.DirectionOf(m_controller.m_genie(estimate.target, middle));
        }
        else if (estimate.fix)
        {
            direction[CURVATURE] = pose.DirectionOf(estimate.fix->position)[CURVATURE];
        }
        const double gain =
            views[s].channel->GetSingularValues()[0] * std::sqrt(views[s].array.geometry.Size());
        candidates.push_back({s, direction, knowledge[s].amplitude * gain});
    }
    const BaseStationPhy& phy = *m_controller.m_phy;
    const auto [orders, bits] = m_dataBeam.Steer(candidates,
                                                 phy.GetSurfaces(),
                                                 phy.GetArray().pose.position,
                                                 *m_controller.m_link);
    estimate.reconfigurations += orders;
    estimate.controlBits += bits;
}

} // namespace ns3::bdris::detail
