// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-receiver.h"

#include "bd-ris-samples.h"
#include "bd-ris-schedule-call.h"

#include "ns3/bd-ris-geometry.h"

#include <iostream>
#include <utility>

namespace ns3::bdris::detail
{

namespace
{

/// \return how fast the distance from \p a to \p b grows, when \p b moves at \p velocity from \p a
double
RangeRate(const Point& a, const Point& b, const Point& velocity)
{
    return (b - a).normalized().dot(velocity);
}

/// \return InformationMatrix(\p response), for the \p response of \p array to \p direction
Eigen::Matrix3d
ArrayInformation(const ArrayGeometry& array, const Direction& direction, const CMatrix& response)
{
    if (direction[CURVATURE] != 0 || response.cols() > 2)
    {
        return InformationMatrix(response);
    }
    // One angle of a plane wave, the common case, has a closed form.
    Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
    information(0, 0) =
        static_cast<double>(array.Size()) * std::pow(array.Sharpness()[HORIZONTAL], 2);
    return information;
}

/// \return the amplitude that \p pilots leave their sender with towards \p point, in √W
double
Radiated(const PilotSignalParameters& pilots, const Point& point)
{
    return std::sqrt(pilots.power) *
           PatternGain(pilots.txAntenna, {ToPoint(pilots.position)}, point);
}

} // namespace

Receiver::Receiver(BaseStationPhy& phy)
    : m_phy(phy)
{
}

SurfaceView
Receiver::View(std::size_t surface)
{
    m_links.resize(m_phy.m_surfaces.size());
    const Surface& object = *m_phy.m_surfaces[surface];
    const PlacedArray array = object.GetArray();
    const PlacedArray station = m_phy.GetArray();
    const double gain = object.ElementGain(array.pose, station.pose.position) *
                        PatternGain(m_phy.m_pattern, station.pose, array.pose.position) *
                        m_phy.m_medium->Transmission(array.pose.position, station.pose.position);
    m_links[surface].Update(*m_phy.m_medium, array, station, gain);
    return {array, m_links[surface].GetKnown()};
}

void
Receiver::RequireIdentifiable(std::size_t surface, std::size_t configurations) const
{
    bdris::RequireIdentifiable(*m_links[surface].GetTrue(), configurations);
}

void
Receiver::Listen(std::shared_ptr<const Burst> burst, std::function<void(const Observation&)> done)
{
    const auto reception = m_receptions.emplace(m_receptions.end());
    reception->arrivals.resize(burst->targets.size());
    reception->burst = std::move(burst);
    const Time wait = reception->burst->start - Simulator::Now();
    CallAfter(wait, [this, reception] { Begin(*reception); });
    ScheduleCall(wait + reception->burst->duration + m_phy.m_guardTime,
                 [this, reception, done = std::move(done)] {
                     Finish(*reception);
                     done(reception->observation);
                     m_receptions.erase(reception);
                 });
}

void
Receiver::Hear(const Ptr<SpectrumSignalParameters>& signal)
{
    const Time now = Simulator::Now();
    const auto pilots = DynamicCast<PilotSignalParameters>(signal);
    for (Reception& reception : m_receptions)
    {
        if (!pilots || pilots->burst != reception.burst)
        {
            continue;
        }
        const Time delay = now - pilots->burst->start;
        if (delay <= m_phy.m_guardTime)
        {
            const std::vector<uint32_t>& targets = pilots->burst->targets;
            reception.arrivals[std::find(targets.begin(), targets.end(), pilots->target) -
                               targets.begin()] = pilots;
            m_phy.m_rxBegin(*pilots);
            return;
        }
        if (!std::exchange(m_warned, true))
        {
            std::clog << "warning: pilots took " << delay.GetSeconds()
                      << " s to arrive, which is more than GuardTime, so they were not received\n";
        }
    }
    if (m_phy.m_interference)
    {
        m_interference.Forget(
            m_receptions.empty() ? now : std::min(now, m_receptions.front().burst->start));
        // The channel does not know the pattern. A sender with no position has no direction.
        const Ptr<MobilityModel> sender = signal->txPhy ? signal->txPhy->GetMobility() : nullptr;
        const double gain = sender ? PatternGain(m_phy.m_pattern,
                                                 m_phy.GetArray().pose,
                                                 ToPoint(sender->GetPosition()))
                                   : 1;
        m_interference.Add(*signal, gain * gain, *m_phy.GetRxSpectrumModel()->Begin(), now);
    }
}

void
Receiver::Begin(Reception& reception)
{
    const std::size_t count = reception.burst->probes.size();
    reception.station = m_phy.GetArray();
    reception.surfaces.reserve(count);
    reception.observation.views.reserve(count);
    for (std::size_t s = 0; s < count; ++s)
    {
        const Surface& surface = *m_phy.m_surfaces[s];
        reception.observation.views.push_back(View(s));
        reception.surfaces.push_back(
            {m_links[s].GetTrue(), surface.GetVelocity(), surface.HasLoaded(*reception.burst)});
    }
}

void
Receiver::Finish(Reception& reception)
{
    const Burst& burst = *reception.burst;
    const Layout& layout = burst.layout;
    const Eigen::Index antennas = reception.station.geometry.Size();

    // With white noise and no Doppler the codes separate the paths exactly, so the matched
    // filter's outputs, which are a sufficient statistic, can be drawn without the samples.
    std::optional<Samples> samples;
    RVector frameWeights;
    RVector noise = m_interference.During(burst);
    if (m_phy.m_samples || m_phy.m_medium->HasDoppler() || noise.size() > 0)
    {
        noise = (noise.size() > 0 ? noise : RVector::Zero(layout.Pilots())).array() +
                m_phy.GetNoisePower();
        samples.emplace(layout, antennas, noise, *m_phy.m_noise);
        frameWeights = FrameWeights(layout, noise);
    }
    else
    {
        frameWeights = FrameWeights(layout, m_phy.GetNoisePower());
    }

    const std::size_t count = burst.probes.size();
    std::vector<Snapshots>& snapshots = reception.observation.snapshots;
    snapshots.resize(burst.targets.size() * count);
    for (std::size_t i = 0; i < snapshots.size(); ++i)
    {
        const auto& probe = burst.probes[i % count];
        RVector weights = probe ? ConfigurationWeights(frameWeights, *probe, layout) : RVector();
        const CVector clean =
            Propagate(reception, i / count, i % count, weights, samples ? &*samples : nullptr);
        if (probe && !samples)
        {
            snapshots[i].outputs = DrawNoise(antennas, weights.size(), *m_phy.m_noise);
            snapshots[i].weights = std::move(weights);
            Eigen::Map<CVector>(snapshots[i].outputs.data(), clean.size()) += clean;
        }
    }
    if (!samples)
    {
        return;
    }

    for (std::size_t slot = 0; slot < burst.targets.size(); ++slot)
    {
        Leak(reception, slot, *samples);
    }
    m_phy.m_samplesTrace(samples->Get());
    for (std::size_t i = 0; i < snapshots.size(); ++i)
    {
        if (const auto& probe = burst.probes[i % count])
        {
            Snapshots frames = samples->Filter(i / count, i % count, frameWeights);
            snapshots[i] =
                probe->interleaved ? std::move(frames) : SumFrames(frames, *probe, layout);
        }
    }
}

CVector
Receiver::Propagate(const Reception& reception,
                    std::size_t slot,
                    std::size_t surface,
                    const RVector& weights,
                    Samples* samples)
{
    const PilotSignalParameters* pilots = PeekPointer(reception.arrivals[slot]);
    const SurfaceState& state = reception.surfaces[surface];
    const auto& [array, pose] = reception.observation.views[surface].array;
    if (pilots == nullptr || !state.channel || !pose.Faces(ToPoint(pilots->position)))
    {
        return {};
    }
    const Medium& medium = *m_phy.m_medium;
    const Surface& object = *m_phy.m_surfaces[surface];
    const Point position = ToPoint(pilots->position);
    const Point& station = reception.station.pose.position;
    const Complex gain = Radiated(*pilots, pose.position) * medium.Hop(position, pose.position) *
                         object.ElementGain(pose, position);
    Direction direction = pose.DirectionOf(position);
    direction[CURVATURE] *= medium.HasSphericalWaves() ? 1 : 0;

    const Probe* probe = reception.burst->probes[surface].get();
    CMatrix response = array.Response(direction, probe != nullptr ? probe->unknowns : Unknowns{});
    PathTruth truth;
    truth.target = pilots->target;
    truth.surface = static_cast<uint32_t>(surface);
    truth.visible =
        !medium.IsBlocked(position, pose.position) && !medium.IsBlocked(pose.position, station);
    const double bestGain = std::norm(gain * state.channel->GetSingularValues()[0]);
    truth.focusedSnr =
        bestGain * array.Size() * reception.burst->layout.Pilots() / m_phy.GetNoisePower();
    truth.orderLost = probe != nullptr && !state.loaded;
    truth.limit = 2 * bestGain * reception.burst->layout.Pilots() / m_phy.GetNoisePower() *
                  ArrayInformation(array, direction, response);

    // The part of the field that follows the code gives the outputs; the rest stands still.
    CVector scattered = medium.DrawMultipath(array);
    CVector still;
    if (samples != nullptr)
    {
        still =
            scattered.size() > 0 ? CVector(response.col(0) + scattered) : CVector(response.col(0));
    }
    CVector clean;
    if (probe != nullptr && state.loaded)
    {
        if (probe->mask.size() > 0)
        {
            response.array().colwise() *= probe->mask.array();
            scattered.array() *= probe->mask.head(scattered.size()).array();
            still.array() *= 1.0 - probe->mask.head(still.size()).array();
        }
        const CMatrix observed = Observe(*state.channel, probe->configurations, response, weights);
        truth.information = 2 * std::norm(gain) * InformationMatrix(observed);
        clean = gain * observed.col(0);
        truth.snr = clean.squaredNorm();
        if (scattered.size() > 0)
        {
            clean += gain * Observe(*state.channel, probe->configurations, scattered, weights);
        }
    }
    m_phy.m_truth(truth);
    if (samples == nullptr)
    {
        return clean;
    }

    const double rangeRate =
        RangeRate(pose.position, position, ToPoint(pilots->velocity) - state.velocity) +
        RangeRate(pose.position,
                  station,
                  ToPoint(m_phy.GetMobility()->GetVelocity()) - state.velocity);
    const double offset = medium.HasDoppler() ? -2 * PI * rangeRate / array.wavelength : 0;
    if (clean.size() == 0)
    {
        samples->Add(slot,
                     gain * state.channel->Apply(object.GetConfiguration().Apply(still)),
                     nullptr,
                     std::nullopt,
                     offset);
        return clean;
    }
    const auto perPilot = [&](const CMatrix& stacked) -> CMatrix {
        return Eigen::Map<const CMatrix>(stacked.data(),
                                         state.channel->GetAntennas(),
                                         weights.size()) *
               weights.cwiseInverse().asDiagonal();
    };
    samples->Add(slot, perPilot(clean), probe, surface, offset);
    if (probe->mask.size() > 0)
    {
        samples->Add(
            slot,
            perPilot(gain * Observe(*state.channel, probe->configurations, still, weights)),
            probe,
            std::nullopt,
            offset);
    }
    return clean;
}

void
Receiver::Leak(const Reception& reception, std::size_t slot, Samples& samples) const
{
    const Medium& medium = *m_phy.m_medium;
    const PilotSignalParameters* pilots = PeekPointer(reception.arrivals[slot]);
    if (pilots == nullptr || medium.GetDirectPath() == 0)
    {
        return;
    }
    const auto& [array, pose] = reception.station;
    const Point position = ToPoint(pilots->position);
    const Complex gain = std::sqrt(medium.GetDirectPath()) * Radiated(*pilots, pose.position) *
                         medium.Hop(position, pose.position) /
                         medium.Transmission(position, pose.position) *
                         PatternGain(m_phy.m_pattern, pose, position);
    const double rangeRate =
        RangeRate(pose.position,
                  position,
                  ToPoint(pilots->velocity) - ToPoint(m_phy.GetMobility()->GetVelocity()));
    samples.Add(slot,
                gain * array.Steer(pose.DirectionOf(position)),
                nullptr,
                std::nullopt,
                medium.HasDoppler() ? -2 * PI * rangeRate / array.wavelength : 0);
}

} // namespace ns3::bdris::detail
