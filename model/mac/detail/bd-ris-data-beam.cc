// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-data-beam.h"

namespace ns3::bdris::detail
{

namespace
{

/// The serving surface's advantage in amplitude. These 2 dB keep noise from handing the user back
/// and forth.
constexpr double HYSTERESIS = 1.26;

} // namespace

void
DataBeam::Steer(const Input& input,
                const BaseStationPhy& phy,
                Transport& transport,
                BurstEstimate& estimate)
{
    std::size_t best = 0;
    double strongest = 0;
    for (std::size_t s = 0; s < input.views.size(); ++s)
    {
        if (!estimate.surfaces[s].found)
        {
            continue;
        }
        const SurfaceView& view = input.views[s];
        const double strength =
            input.reports[s].measurement->amplitude * view.channel->GetSingularValues()[0] *
            std::sqrt(view.array.geometry.Size()) * (s == m_serving ? HYSTERESIS : 1);
        if (strength > strongest)
        {
            best = s;
            strongest = strength;
        }
    }
    if (strongest == 0)
    {
        return;
    }

    const Beam& beam = input.beams.at(best);
    const bool aimed = beam.mode == Mode::TRACK || beam.mode == Mode::CONFIRM;
    Direction direction = aimed ? beam.direction : estimate.surfaces[best].bearing.direction;
    if (beam.range > 0)
    {
        direction[CURVATURE] = 1 / beam.range;
    }
    else if (estimate.fix)
    {
        direction[CURVATURE] =
            input.views[best].array.pose.DirectionOf(estimate.fix->position)[CURVATURE];
    }
    const auto send = [&](std::size_t surface, const Order& order) {
        ++estimate.reconfigurations;
        estimate.controlBits += transport.Carry(phy.GetSurfaces()[surface], order);
    };
    if (m_serving && m_serving != best)
    {
        send(*m_serving, MirrorOrder{});
    }
    m_serving = best;
    send(best, FocusOrder{direction, phy.GetArray().pose.position});
}

} // namespace ns3::bdris::detail
