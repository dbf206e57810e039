// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-pool.h"

#include "ns3/simulator.h"

namespace ns3::bdris::detail
{

namespace
{

/// \return the SNR that \p phy gets through its \p surface, but for what is the same for any
/// station
double
Hearing(BaseStationPhy& phy, std::size_t surface)
{
    const SurfaceView& view = phy.GetView(surface);
    return view.channel ? std::pow(view.channel->GetSingularValues()[0], 2) / phy.GetNoisePower()
                        : 0;
}

/// Writes or reads the parts of a narrowband \p measurement, as \p report does.
template <typename Report, typename Measured>
void
Convey(Report& report, Measured& measurement)
{
    report(measurement.direction)(measurement.variance)(measurement.information);
    report(measurement.amplitude)(measurement.amplitudeError)(measurement.cluttered);
}

} // namespace

Pool::Pool(std::vector<Station> stations, uint32_t own, Ptr<PilotProcessor> processor)
    : m_stations(std::move(stations)),
      m_own(own),
      m_processor(processor)
{
    BaseStationPhy& phy = *m_stations[own].phy;
    for (std::size_t s = 0; s < phy.GetSurfaces().size(); ++s)
    {
        Ear& ear = m_ears.emplace_back(Ear{own, s});
        for (uint32_t station = 0; station < m_stations.size(); ++station)
        {
            BaseStationPhy& other = *m_stations[station].phy;
            const std::vector<Ptr<Surface>>& theirs = other.GetSurfaces();
            const auto place = static_cast<std::size_t>(
                std::find(theirs.begin(), theirs.end(), phy.GetSurfaces()[s]) - theirs.begin());
            if (place < theirs.size() &&
                Hearing(other, place) > Hearing(*m_stations[ear.station].phy, ear.surface))
            {
                ear = {station, place};
            }
        }
    }
}

Time
Pool::GetWait() const
{
    const Time own = m_stations[m_own].phy->GetGuardTime();
    Time wait;
    for (const Ear& ear : m_ears)
    {
        const Station& station = m_stations[ear.station];
        wait = std::max(wait, station.phy->GetGuardTime() + station.transport->GetDelay() - own);
    }
    // A report that arrives at the last instant must come first.
    return wait.IsZero() ? wait : wait + TimeStep(1);
}

void
Pool::Redirect(std::vector<SurfaceView>& views) const
{
    for (std::size_t s = 0; s < views.size(); ++s)
    {
        if (m_ears[s].station != m_own)
        {
            views[s] = m_stations[m_ears[s].station].phy->GetView(m_ears[s].surface);
        }
    }
}

void
Pool::Request(const BurstPlan& plan,
              const std::vector<std::vector<Beam>>& beams,
              const LoopSettings& settings)
{
    m_settings = &settings;
    Burst& burst = m_bursts.emplace(plan.id, Burst{plan, beams}).first->second;
    std::map<uint32_t, ReportWriter> requests;
    for (uint32_t s = 0; s < m_ears.size(); ++s)
    {
        if (const uint32_t station = m_ears[s].station;
            station != m_own && plan.surfaces[s].program)
        {
            // The beams are what a station needs to work the configurations out for itself.
            const auto [request, fresh] = requests.try_emplace(station, ReportKind::LISTEN, m_own);
            if (fresh)
            {
                request->second(plan.id)(plan.start.GetTimeStep())(plan.layout);
            }
            for (const std::vector<Beam>& own : beams)
            {
                request->second(s)(own[s].mode)(own[s].direction)(own[s].spread)(own[s].amplitude);
                if (settings.surfaces[s].transmitting)
                {
                    request->second(own[s].behind);
                }
            }
        }
    }
    for (const auto& [station, request] : requests)
    {
        burst.bits +=
            m_stations[m_own].transport->Tell(m_stations[station].transport, request.Get());
    }
}

void
Pool::Listen(uint32_t station, ReportReader& request)
{
    uint64_t id = 0;
    request(id);
    const auto burst = m_bursts.find(id);
    if (burst == m_bursts.end() || burst->second.plan.start < Simulator::Now())
    {
        return; // It came too late.
    }
    BaseStationPhy& phy = *m_stations[station].phy;
    BurstPlan plan = burst->second.plan;
    plan.surfaces.assign(phy.GetSurfaces().size(), {});
    for (std::size_t s = 0; s < m_ears.size(); ++s)
    {
        if (m_ears[s].station == station)
        {
            plan.surfaces[m_ears[s].surface] = burst->second.plan.surfaces[s];
        }
    }
    phy.Listen(plan,
               [this, station, id](const Observation& heard) { Measure(station, id, heard); });
}

void
Pool::Measure(uint32_t station, uint64_t id, const Observation& observation)
{
    const auto found = m_bursts.find(id);
    if (found == m_bursts.end())
    {
        return;
    }
    Burst& burst = found->second;
    const BurstPlan& plan = burst.plan;
    ReportWriter report(ReportKind::MEASURED, station);
    report(id);
    for (std::size_t slot = 0; slot < plan.targets.size(); ++slot)
    {
        for (uint32_t s = 0; s < m_ears.size(); ++s)
        {
            const Ear& ear = m_ears[s];
            const Beam& beam = burst.beams[slot][s];
            if (ear.station != station || beam.mode == Mode::IDLE ||
                !observation.views[ear.surface].channel)
            {
                continue;
            }
            if (const auto measurement = m_processor->Process(
                    *m_settings,
                    {plan.targets[slot],
                     s,
                     beam,
                     plan.surfaces[s],
                     observation.views[ear.surface],
                     observation.snapshots[slot * observation.views.size() + ear.surface]}))
            {
                Convey(report(true)(plan.targets[slot])(s), *measurement);
            }
        }
    }
    burst.bits +=
        m_stations[station].transport->Tell(m_stations[m_own].transport, report(false).Get());
}

void
Pool::Collect(ReportReader& report)
{
    uint64_t id = 0;
    bool more = false;
    report(id)(more);
    for (const auto burst = m_bursts.find(id); more && burst != m_bursts.end(); report(more))
    {
        std::pair<uint32_t, uint32_t> key;
        report(key.first)(key.second);
        Convey(report, burst->second.measured[key]);
    }
}

uint64_t
Pool::Open(uint64_t burst)
{
    m_bursts.erase(m_bursts.begin(), m_bursts.find(burst));
    return m_bursts.at(burst).bits;
}

void
Pool::Label(BurstEstimate& estimate) const
{
    for (std::size_t s = 0; s < m_ears.size(); ++s)
    {
        estimate.surfaces[s].listener = m_ears[s].station;
    }
}

std::optional<Measurement>
Pool::Process(const LoopSettings& settings, const SurfaceObservation& observation)
{
    if (m_ears[observation.surface].station == m_own)
    {
        return m_processor->Process(settings, observation);
    }
    const auto& measured = m_bursts.begin()->second.measured;
    const auto found = measured.find({observation.target, observation.surface});
    return found != measured.end() ? std::optional(found->second) : std::nullopt;
}

} // namespace ns3::bdris::detail
