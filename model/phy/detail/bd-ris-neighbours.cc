// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-neighbours.h"

#include <iostream>
#include <utility>

namespace ns3::bdris::detail
{

namespace
{

/// A path is left out if, even perfectly focused and summed over all antennas and pilots, it would
/// have less than this share of the noise in one output of the matched filter.
constexpr double NEGLIGIBLE = 0.01;

/// A surface is left out if its paths to the station are weaker than this, 180 dB down.
constexpr double FAINTEST_HOP = 1e-18;

/// How often the surfaces that a station may hear are listed anew, in s.
constexpr double SURVEY_INTERVAL = 1;

/// \return the most power that \p waves can give together
double
PeakPower(const std::vector<Wave>& waves)
{
    double sum = 0;
    for (const Wave& wave : waves)
    {
        sum += std::sqrt(std::norm(wave.amplitude));
    }
    return sum * sum;
}

} // namespace

Neighbours::Neighbours(Ptr<Air> air)
    : m_air(air)
{
}

void
Neighbours::Announce(const Medium& medium,
                     const BurstPlan& plan,
                     const PilotSignalParameters& pilots,
                     const Ptr<AntennaModel>& antenna)
{
    const auto slot = std::find(plan.targets.begin(), plan.targets.end(), pilots.target);
    m_air->Add({plan.id,
                plan.start,
                plan.duration,
                plan.layout,
                static_cast<std::size_t>(slot - plan.targets.begin()),
                &medium,
                medium.GetFrequency(),
                {ToPoint(pilots.position), ToPoint(pilots.velocity), pilots.txPhy->GetMobility()},
                antenna,
                std::sqrt(pilots.power)});
}

bool
Neighbours::Covers(uint64_t burst, const Medium& medium) const
{
    const std::deque<Transmission>& all = m_air->GetTransmissions();
    return std::any_of(all.rbegin(), all.rend(), [&](const Transmission& sender) {
        return sender.burst == burst && sender.frequency == medium.GetFrequency();
    });
}

void
Neighbours::Survey(const Listener& listener)
{
    const Antennas& station = listener.station;
    m_nextSurvey = listener.plan.start + Seconds(SURVEY_INTERVAL);
    m_surveyed = m_air->GetReflectors().size();
    m_audible.clear();
    for (const auto& [surface, network, frequency] : m_air->GetReflectors())
    {
        const Endpoint centre = surface->GetEndpoint();
        if (frequency != listener.medium.GetFrequency() ||
            (network != &listener.medium && !m_scope.otherNetworks) ||
            (centre.position - station.end.position).norm() > m_scope.range)
        {
            continue;
        }
        const PlacedArray array = surface->GetArray();
        listener.medium.FindPaths(station.end, centre, m_paths);
        surface->Collect(array.pose, m_paths, station.pattern, m_illumination.waves);
        if (const double power = PeakPower(m_illumination.waves); power > FAINTEST_HOP)
        {
            const auto elements = static_cast<double>(array.geometry.Size());
            const auto antennas = static_cast<double>(station.array.geometry.Size());
            m_audible.push_back({PeekPointer(surface), power * antennas * elements * elements});
        }
    }
}

bool
Neighbours::Hears(const Listener& listener, const Transmission& sender)
{
    if (sender.frequency != listener.medium.GetFrequency() ||
        (sender.end.position - listener.station.end.position).norm() > m_scope.range)
    {
        return false;
    }
    if (sender.network == &listener.medium || m_scope.otherNetworks)
    {
        return true;
    }
    if (!std::exchange(m_warned, true))
    {
        std::clog << "warning: another network's pilots overlap this station's on its channel, and "
                     "are ignored; set BaseStationPhy::Interference to hear them\n";
    }
    return false;
}

bool
Neighbours::Rejects(const Listener& listener, const Transmission& sender, const Surface* surface)
{
    // Two cell codes cancel wherever nothing else changes while they run their length.
    const BurstPlan& plan = listener.plan;
    const auto inStep = [&](const auto& other) {
        return other.start == plan.start && other.layout.spread == plan.layout.spread &&
               other.layout.pilotDuration == plan.layout.pilotDuration &&
               other.layout.settling == 0;
    };
    const auto harmless = [&](const BurstOrder& order) {
        return order.start >= plan.start + plan.duration || inStep(order) ||
               order.start + order.duration + surface->GetSwitchingTime() <= plan.start;
    };
    return sender.layout.cellCode != plan.layout.cellCode && !listener.everySample &&
           inStep(plan) && inStep(sender) &&
           (surface == nullptr ||
            std::all_of(surface->GetOrders().begin(), surface->GetOrders().end(), harmless));
}

void
Neighbours::AddDirect(const Listener& listener, const Transmission& sender)
{
    const Antennas& station = listener.station;
    listener.medium.FindDirectPaths(sender.end, station.end, m_paths);
    for (const Path& path : m_paths)
    {
        const Complex gain = sender.amplitude * path.gain *
                             PatternGain(sender.antenna, path.departure) *
                             PatternGain(station.pattern, path.arrival);
        if (std::norm(gain) * static_cast<double>(station.array.geometry.Size()) < listener.floor)
        {
            continue;
        }
        const CVector wave = gain * station.array.geometry.Steer(
                                        station.DirectionAlong(path.arrival, path.curvature));
        const double rangeRate =
            listener.medium.HasDoppler() ? path.GetRangeRate(sender.end, station.end) : 0;
        m_leakage.AddSteady(wave.data(),
                            sender.start,
                            sender.start + sender.duration,
                            -2 * PI * rangeRate / listener.medium.GetWavelength());
    }
}

void
Neighbours::AddThrough(const Listener& listener, const Transmission& sender, const Audible& audible)
{
    const BurstPlan& plan = listener.plan;
    const Surface& surface = *audible.surface;
    const auto found = std::find_if(listener.own.begin(),
                                    listener.own.end(),
                                    [&](const auto& state) { return state.surface == &surface; });
    const SurfaceState* own = found != listener.own.end() ? &*found : nullptr;
    if (sender.burst == plan.id)
    {
        // The Reception follows its own pilots through its own surfaces, unless another cell has
        // them. A surface that stands still is rejected by the codes, but for Doppler.
        const bool busy = surface.IsBusy(plan.start, plan.start + plan.duration);
        if (own != nullptr ? own->order || !busy : !busy && !listener.medium.HasDoppler())
        {
            return;
        }
    }
    m_state.surface = &surface;
    m_state.end = own != nullptr ? own->end : surface.GetEndpoint();
    m_state.link.array = own != nullptr ? own->link.array : surface.GetArray();
    m_illumination.Find(listener.medium,
                        {sender.end, sender.antenna, sender.amplitude},
                        m_state,
                        m_paths,
                        m_strays);
    if ((PeakPower(m_illumination.waves) + PeakPower(m_strays.waves)) * audible.gain <
        listener.floor)
    {
        return;
    }
    if (own == nullptr)
    {
        m_links[&surface].UpdateTruth(listener.medium, surface, listener.station);
    }
    m_state.link = own != nullptr ? own->link : m_links[&surface].GetTruth();
    const RVector unweighted;
    for (const Illumination* side : {&m_illumination, &m_strays})
    {
        if (m_state.link.channel && !side->waves.empty())
        {
            AddPass(plan, SurfacePass(listener.medium, m_state, *side, {}, unweighted));
        }
    }
}

void
Neighbours::AddPass(const BurstPlan& plan, const SurfacePass& pass)
{
    const Time end = plan.start + plan.duration;
    Time done = plan.start;
    const auto holdUntil = [&](Time until) {
        m_state.order.reset();
        if (done < until)
        {
            pass.AddTo(
                [&](const CMatrix& wave, const SurfaceProgram*, auto /*code*/, double offset) {
                    m_leakage.AddSteady(wave.data(), done, until, offset);
                });
        }
    };
    for (const BurstOrder& order : m_state.surface->GetOrders())
    {
        const Time settled = order.start + order.duration + m_state.surface->GetSwitchingTime();
        if (order.start < end && settled > plan.start)
        {
            holdUntil(order.start);
            m_state.order = order;
            pass.AddTo([&](const CMatrix& waves, const SurfaceProgram*, auto code, double offset) {
                m_leakage.AddOrdered(order, waves, code.has_value(), offset);
            });
            done = settled;
        }
    }
    holdUntil(end);
}

std::optional<Samples>
Neighbours::Gather(const Medium& medium,
                   const BurstPlan& plan,
                   const Antennas& station,
                   const std::vector<SurfaceState>& own,
                   bool everySample)
{
    const Listener listener{medium,
                            plan,
                            station,
                            own,
                            NEGLIGIBLE * station.noisePower / plan.layout.Pilots(),
                            everySample};
    if (plan.start >= m_nextSurvey || m_surveyed != m_air->GetReflectors().size())
    {
        Survey(listener);
    }
    m_leakage.Reset(plan, station.array.geometry.Size(), everySample);
    for (const Transmission& sender : m_air->GetTransmissions())
    {
        const bool ours = sender.burst == plan.id;
        if (sender.start >= plan.start + plan.duration ||
            sender.start + sender.duration <= plan.start || !(ours || Hears(listener, sender)))
        {
            continue;
        }
        m_leakage.SetSender(sender);
        if (!ours && !Rejects(listener, sender, nullptr))
        {
            AddDirect(listener, sender);
        }
        for (const Audible& audible : m_audible)
        {
            if (!Rejects(listener, sender, audible.surface))
            {
                AddThrough(listener, sender, audible);
            }
        }
    }
    return m_leakage.Get();
}

} // namespace ns3::bdris::detail
