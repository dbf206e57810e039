// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-reception.h"

#include "bd-ris-neighbours.h"
#include "bd-ris-samples.h"

namespace ns3::bdris::detail
{

void
Reception::Await(const BurstPlan& plan)
{
    m_plan = plan;
    m_arrivals.resize(plan.targets.size());
    for (Arrival& arrival : m_arrivals)
    {
        arrival.sender = nullptr;
    }
}

void
Reception::Begin(const Antennas& station,
                 const std::vector<Ptr<Surface>>& surfaces,
                 const std::vector<SurfaceLink>& links)
{
    m_station = station;
    m_surfaces.clear();
    m_observation.views.clear();
    for (std::size_t s = 0; s < m_plan.surfaces.size(); ++s)
    {
        const BurstOrder* order = surfaces[s]->FindOrder(m_plan.id);
        m_surfaces.push_back({PeekPointer(surfaces[s]),
                              surfaces[s]->GetEndpoint(),
                              links[s].GetTruth(),
                              order != nullptr ? std::optional(*order) : std::nullopt});
        m_observation.views.push_back(links[s].GetView());
    }
}

void
Reception::Hear(const Medium& medium,
                const PilotSignalParameters& pilots,
                const Ptr<AntennaModel>& antenna)
{
    const std::vector<uint32_t>& targets = m_plan.targets;
    Arrival& arrival =
        m_arrivals.at(std::find(targets.begin(), targets.end(), pilots.target) - targets.begin());
    arrival.sender = PeekPointer(pilots.txPhy);
    arrival.end = {ToPoint(pilots.position), ToPoint(pilots.velocity), pilots.txPhy->GetMobility()};
    arrival.antenna = antenna;
    arrival.amplitude = std::sqrt(pilots.power);
    arrival.surfaces.resize(m_surfaces.size());
    arrival.strays.resize(m_surfaces.size());
    for (std::size_t s = 0; s < m_surfaces.size(); ++s)
    {
        arrival.surfaces[s].Find(medium,
                                 {arrival.end, antenna, arrival.amplitude},
                                 m_surfaces[s],
                                 m_paths,
                                 arrival.strays[s]);
    }
    medium.FindDirectPaths(arrival.end, m_station.end, arrival.direct);
}

bool
Reception::Includes(const PilotSignalParameters& pilots) const
{
    return pilots.burst == m_plan.id &&
           std::any_of(m_arrivals.begin(), m_arrivals.end(), [&](const Arrival& arrival) {
               return arrival.sender != nullptr && arrival.sender == PeekPointer(pilots.txPhy);
           });
}

const Observation&
Reception::Finish(const Medium& medium, const Receiver& receiver)
{
    const BurstLayout& layout = m_plan.layout;
    const Eigen::Index antennas = m_station.array.geometry.Size();

    // With white noise and no Doppler the codes separate the paths exactly, so the matched
    // filter's outputs, which are a sufficient statistic, can be drawn without the samples.
    std::optional<Samples> samples;
    RVector frameWeights;
    if (receiver.drawSamples || receiver.interference.size() > 0 ||
        (medium.HasDoppler() && !receiver.samples.IsEmpty()))
    {
        RVector noise = RVector::Constant(layout.Pilots(), receiver.noisePower);
        noise.head(receiver.interference.size()) += receiver.interference;
        samples.emplace(layout, antennas, noise, receiver.random);
        frameWeights = FrameWeights(layout, noise);
    }
    else
    {
        frameWeights = FrameWeights(layout, receiver.noisePower);
        if (medium.HasDoppler())
        {
            samples.emplace(layout, antennas, receiver.random);
        }
    }

    const std::optional<Samples> foreign = receiver.neighbours != nullptr
                                               ? receiver.neighbours->Gather(medium,
                                                                             m_plan,
                                                                             m_station,
                                                                             m_surfaces,
                                                                             samples.has_value())
                                               : std::nullopt;
    const std::size_t count = m_plan.surfaces.size();
    const auto filter = [&](const Samples& input, std::size_t i) {
        const SurfaceRole& role = m_plan.surfaces[i % count];
        Snapshots frames = input.Filter(i / count, role.code, frameWeights);
        return role.program->interleaved ? frames : SumFrames(frames, *role.program, layout);
    };

    std::vector<Snapshots>& snapshots = m_observation.snapshots;
    snapshots.assign(m_plan.targets.size() * count, {});
    for (std::size_t i = 0; i < snapshots.size(); ++i)
    {
        const auto& program = m_plan.surfaces[i % count].program;
        RVector weights =
            program ? ConfigurationWeights(frameWeights, *program, layout) : RVector();
        const CMatrix leak = program && foreign ? filter(*foreign, i).outputs : CMatrix();
        const CVector clean = Follow(medium,
                                     receiver,
                                     i / count,
                                     i % count,
                                     weights,
                                     samples ? &*samples : nullptr,
                                     leak.squaredNorm());
        if (program && !samples)
        {
            snapshots[i].outputs = DrawNoise(antennas, weights.size(), receiver.random);
            snapshots[i].weights = std::move(weights);
            Eigen::Map<CVector>(snapshots[i].outputs.data(), clean.size()) += clean;
            if (foreign)
            {
                snapshots[i].outputs += leak;
            }
        }
    }
    if (!samples)
    {
        return m_observation;
    }

    for (std::size_t slot = 0; slot < m_plan.targets.size(); ++slot)
    {
        AddDirectPaths(medium, slot, *samples);
    }
    if (foreign)
    {
        samples->Add(*foreign);
    }
    receiver.samples(samples->Get());
    if (medium.HasDoppler())
    {
        samples->CancelDirectPaths(m_plan.targets.size(), frameWeights);
    }
    for (std::size_t i = 0; i < snapshots.size(); ++i)
    {
        if (m_plan.surfaces[i % count].program)
        {
            snapshots[i] = filter(*samples, i);
        }
    }
    return m_observation;
}

CVector
Reception::Follow(const Medium& medium,
                  const Receiver& receiver,
                  std::size_t slot,
                  std::size_t surface,
                  const RVector& weights,
                  Samples* samples,
                  double interference) const
{
    const Arrival& arrival = m_arrivals[slot];
    const SurfaceState& state = m_surfaces[surface];
    if (arrival.sender == nullptr || !state.link.channel || arrival.surfaces[surface].waves.empty())
    {
        return {};
    }
    const Illumination& illumination = arrival.surfaces[surface];
    const auto& program = m_plan.surfaces[surface].program;
    const Unknowns unknowns = m_plan.surfaces[surface].unknowns;
    PathTruth truth;
    truth.target = m_plan.targets[slot];
    truth.surface = static_cast<uint32_t>(surface);
    truth.interference = interference;
    truth.orderLost = program && !state.order;
    SetLimits(truth, state, illumination, unknowns, m_plan.layout.Pilots() / receiver.noisePower);

    CVector outputs;
    for (const Illumination* side : {&illumination, &arrival.strays[surface]})
    {
        if (side->waves.empty() || (!program && samples == nullptr))
        {
            continue;
        }
        const SurfacePass pass(medium, state, *side, unknowns, weights);
        if (CVector part = pass.GetOutputs(truth); part.size() > 0)
        {
            outputs = outputs.size() > 0 ? CVector(outputs + part) : std::move(part);
        }
        // A surface that runs another cell's order is left to the Neighbours.
        if (samples != nullptr &&
            (state.order || receiver.neighbours == nullptr ||
             !state.surface->IsBusy(m_plan.start, m_plan.start + m_plan.duration)))
        {
            pass.AddTo(
                [&](const CMatrix& waves, const SurfaceProgram* run, auto code, double offset) {
                    samples->Add(slot, waves, run, code, offset);
                });
        }
    }
    receiver.truth(truth);
    return outputs;
}

void
Reception::AddDirectPaths(const Medium& medium, std::size_t slot, Samples& samples) const
{
    const Arrival& arrival = m_arrivals[slot];
    if (arrival.sender == nullptr)
    {
        return;
    }
    for (const Path& path : arrival.direct)
    {
        const Complex gain = arrival.amplitude * path.gain *
                             PatternGain(arrival.antenna, path.departure) *
                             PatternGain(m_station.pattern, path.arrival);
        const double rangeRate =
            medium.HasDoppler() ? path.GetRangeRate(arrival.end, m_station.end) : 0;
        samples.Add(slot,
                    gain * m_station.array.geometry.Steer(
                               m_station.DirectionAlong(path.arrival, path.curvature)),
                    nullptr,
                    std::nullopt,
                    -2 * PI * rangeRate / medium.GetWavelength());
    }
}

} // namespace ns3::bdris::detail
