// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-wideband-reception.h"

#include "../../math/detail/bd-ris-linear-algebra.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-lossless-response.h"

#include <iostream>
#include <typeinfo>
#include <utility>

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

/// An echo is left out if its energy in the whole burst is 13 dB under the noise on one output.
constexpr double INAUDIBLE = 0.05;

/// A target's waves on one array, sorted by delay. The straight wave, if any, is alone in the
/// first cluster.
struct Clusters
{
    /// Sorts the waves of \p illumination, for \p band.
    Clusters(const Illumination& illumination, const OfdmBand& band)
        : illumination(illumination),
          members(
              band.Cluster(illumination.delays,
                           illumination.straight ? std::optional<std::size_t>(0) : std::nullopt))
    {
    }

    /// \return the delay of \p cluster, in s
    double GetDelay(std::size_t cluster) const
    {
        return illumination.delays[members[cluster].front()];
    }

    /// \return how fast the path of \p cluster lengthens, in m/s
    double GetRangeRate(std::size_t cluster) const
    {
        return illumination.rangeRates[members[cluster].front()];
    }

    /// \return the least delay, in s
    double GetEarliest() const
    {
        return *std::min_element(illumination.delays.begin(), illumination.delays.end());
    }

    /// \return the field of each cluster on \p array at \p frequency, without the turn that the
    /// cluster's delay gives it, and then the straight wave's derivatives by \p unknowns
    CMatrix GetFields(const ArrayGeometry& array, double frequency, Unknowns unknowns) const
    {
        const auto count = static_cast<Index>(members.size());
        const Index slopes = illumination.straight ? unknowns.Count() : 0;
        CMatrix fields = CMatrix::Zero(array.Size(), count + slopes);
        if (illumination.straight)
        {
            const Wave& wave = illumination.waves.front();
            const CMatrix response = array.Response(wave.direction, unknowns);
            for (Index c = 0; c <= slopes; ++c)
            {
                AddScaled(&fields(0, c == 0 ? 0 : count + c - 1),
                          wave.amplitude,
                          &response(0, c),
                          fields.rows());
            }
        }
        for (Index c = illumination.straight ? 1 : 0; c < count; ++c)
        {
            for (const std::size_t i : members[c])
            {
                const Wave& wave = illumination.waves[i];
                const double lag = illumination.delays[i] - GetDelay(c);
                AddScaled(&fields(0, c),
                          wave.amplitude * std::polar(1.0, -2 * PI * frequency * lag),
                          array.Steer(wave.direction).data(),
                          fields.rows());
            }
        }
        return fields;
    }

    const Illumination& illumination;
    std::vector<std::vector<std::size_t>> members; ///< The numbers of each cluster's waves.
};

/// Adds paths to the tones of a burst.
struct Synthesis
{
    const OfdmBand& band;
    const ToneBasis& nodes;
    double prefix;   ///< The cyclic prefix, in s.
    double earliest; ///< The delay of the first path, at which the receiver's symbols begin.
    double offset;   ///< How late the target sends.
    double shift;    ///< How far its comb lies from the middle one, in Hz.
    const FrameSums& sums;
    CMatrix& tones; ///< A column for each beam in each of the sums.

    /// Adds \p gain times \p turn times the mean of \p values, if all that varies over the band is
    /// inaudible. \return whether it is
    bool AddFlat(const Complex* values, Complex gain, const CVector& turn) const
    {
        const Index count = nodes.frequencies.size();
        CVector means = CVector::Zero(tones.cols());
        for (Index i = 0; i < count * tones.cols(); ++i)
        {
            means[i / count] += nodes.amplitudes[i % count] * values[i];
        }
        if (Power(values, count * tones.cols()) - Power(means) > INAUDIBLE)
        {
            return false;
        }
        for (Index s = 0; s < tones.cols(); ++s)
        {
            AddScaled(&tones(0, s),
                      Times(gain, means[s]) / std::sqrt(band.tones),
                      turn.data(),
                      turn.size());
        }
        return true;
    }

    /// Adds the path of \p delay that is \p turning rad/s off the carrier. The column \p path of
    /// \p paths has its values at all nodes of each beam of each configuration in turn.
    void Add(const CMatrix& paths, Index path, double delay, double turning) const
    {
        const Index count = nodes.frequencies.size();
        const Complex* values = &paths(0, path);
        CVector spread;
        if (turning != 0 || paths.rows() != count * tones.cols())
        {
            spread = sums.Spread(values, paths.rows() / sums.GetWeights().size(), turning);
            values = spread.data();
        }
        // Only the part of a late symbol that falls in the receiver's window counts.
        const double share = std::min(1.0, 1 - (delay - earliest - prefix) * band.spacing);
        if (share <= 0 || (delay > earliest && Power(values, count * tones.cols()) < INAUDIBLE))
        {
            return;
        }
        const Complex gain = std::polar(share, -2 * PI * shift * (delay + offset));
        const CVector turn = band.Turn(delay + offset);
        CVector shape(turn.size());
        if (AddFlat(values, gain, turn))
        {
            return;
        }
        for (Index j = 0; j < count; ++j)
        {
            Multiply(shape.data(), turn.data(), &nodes.tones(0, j), shape.size());
            for (Index s = 0; s < tones.cols(); ++s)
            {
                AddScaled(&tones(0, s),
                          Times(gain, values[s * count + j]),
                          shape.data(),
                          shape.size());
            }
        }
    }
};

/// Sets the SNR and the bounds in \p truth from \p outputs, which has the columns of
/// Clusters::GetFields() for \p unknowns, at \p nodes, and from the \p delayNoise of Snapshots.
void
SetBounds(PathTruth& truth,
          const CMatrix& outputs,
          const ToneBasis& nodes,
          Unknowns unknowns,
          double delayNoise)
{
    CMatrix observed = outputs.rightCols(1 + unknowns.Count());
    observed.col(0) = outputs.col(0);
    const PathInformation information(observed, nodes, unknowns);
    truth.snr = Power(observed.data(), observed.rows());
    truth.information = information.direction;
    truth.delay.variance = delayNoise * information.delay.variance;
    truth.delay.coupling = information.delay.coupling;
}

/// \return gᴴx for each of \p beams (row) and each column of \p fields
CMatrix
Receive(const std::vector<const Complex*>& beams, const CMatrix& fields)
{
    CMatrix outputs(beams.size(), fields.cols());
    for (Index c = 0; c < fields.cols(); ++c)
    {
        for (Index b = 0; b < outputs.rows(); ++b)
        {
            outputs(b, c) = Dot(beams[b], &fields(0, c), fields.rows());
        }
    }
    return outputs;
}

/// \return what Receive() gives for \p beams once \p fields have met Φ = d·I + Σ u·vᴴ with
/// \p factors, given the \p plain result without Φ
CMatrix
Receive(const std::vector<const Complex*>& beams,
        const CMatrix& fields,
        const CMatrix& factors,
        const CMatrix& plain)
{
    CMatrix outputs = CMatrix::Zero(plain.rows(), plain.cols());
    AddScaled(outputs.data(), factors(0), plain.data(), plain.size());
    CVector image(plain.rows());
    for (Index u = 1; u < factors.cols(); u += 2)
    {
        for (Index b = 0; b < image.size(); ++b)
        {
            image[b] = Dot(beams[b], &factors(0, u), fields.rows());
        }
        for (Index c = 0; c < fields.cols(); ++c)
        {
            Add(&outputs(0, c),
                Dot(&factors(0, u + 1), &fields(0, c), fields.rows()),
                image.data(),
                image.size());
        }
    }
    return outputs;
}

/// \return what \p clusters give at the station's beams through the surface in \p state, for each
/// of its link's taps, under \p program. The rows are those that PathInformation takes, with \p
/// weights for the configurations, and the columns are those of Clusters::GetFields().
std::vector<CMatrix>
Reflect(const OfdmBand& band,
        const ToneBasis& nodes,
        const SurfaceState& state,
        const SurfaceProgram& program,
        const Clusters& clusters,
        const RVector& weights)
{
    const std::vector<LinkTap>& taps = *state.link.taps;
    const SurfaceResponse& response = *state.surface->GetResponse();
    const Index count = nodes.frequencies.size();
    const Index beams = taps[0].beams[0].cols();
    std::vector<CMatrix> outputs(taps.size());
    for (Index j = 0; j < count; ++j)
    {
        const double frequency = nodes.frequencies[j];
        CMatrix fields = clusters.GetFields(band.Retune(state.link.array.geometry, frequency),
                                            frequency,
                                            program.unknowns);
        const Index n = fields.rows();
        // Only the part of the field that follows the code passes the matched filter.
        for (Index c = 0; program.mask.size() > 0 && c < fields.cols(); ++c)
        {
            Multiply(&fields(0, c), &fields(0, c), program.mask.data(), n);
        }
        std::vector<const Complex*> rows;
        for (std::size_t q = 0; q < taps.size(); ++q)
        {
            outputs[q].resize(weights.size() * beams * count, fields.cols());
            for (Index b = 0; b < beams; ++b)
            {
                rows.push_back(&taps[q].beams[j](0, b));
            }
        }
        CMatrix plain;
        for (Index k = 0; k < weights.size(); ++k)
        {
            const ScatteringMatrix& phi = program.configurations[k];
            CMatrix received;
            if (typeid(response) == typeid(LosslessResponse) && phi.GetLowRankFactors() != nullptr)
            {
                plain = plain.size() > 0 ? std::move(plain) : Receive(rows, fields);
                received = Receive(rows, fields, *phi.GetLowRankFactors(), plain);
            }
            else
            {
                const CMatrix leaving = response.Reflect(phi, fields, band.carrier + frequency);
                if (leaving.rows() != n || leaving.cols() != fields.cols())
                {
                    throw Error("the surface's Response must return a matrix of the shape that it "
                                "is given");
                }
                received = Receive(rows, leaving);
            }
            for (Index c = 0; c < received.cols(); ++c)
            {
                for (Index row = 0; row < received.rows(); ++row)
                {
                    outputs[row / beams]((k * beams + row % beams) * count + j, c) =
                        weights[k] * received(row, c);
                }
            }
        }
    }
    return outputs;
}

} // namespace

TargetClocks::TargetClocks(double largest, double drift)
    : m_largest(largest),
      m_drift(drift)
{
}

double
TargetClocks::GetOffset(uint32_t target, double time, RandomStream& random)
{
    const auto [clock, fresh] = m_clocks.try_emplace(target);
    auto& [start, drift] = clock->second;
    if (fresh)
    {
        start = 2 * m_largest * random.Uniform();
        drift = m_drift * random.Normal();
    }
    return m_largest > 0 ? std::remainder(start + drift * time, 2 * m_largest) : 0;
}

WidebandReception::WidebandReception(std::shared_ptr<Wideband> shared)
    : m_shared(std::move(shared))
{
}

WidebandReception::Timing
WidebandReception::DrawTiming(const Medium& medium, std::size_t slot, RandomStream& random)
{
    const OfdmBand& band = *m_shared->band;
    const uint32_t target = m_plan.targets[slot];
    Timing timing{};
    timing.offset = m_shared->clocks.GetOffset(target, m_plan.start.GetSeconds(), random);
    if (std::isfinite(band.clockVariance))
    {
        timing.told = timing.offset + std::sqrt(band.clockVariance) * random.Normal();
    }
    const std::size_t combs = std::min<std::size_t>(m_plan.targets.size(), band.comb);
    timing.shift =
        (static_cast<double>(slot % combs) - static_cast<double>(combs - 1) / 2) * band.spacing;
    if (band.carrierOffset > 0)
    {
        timing.carrier = -2 * PI * band.carrier * m_shared->clocks.GetDrift(target);
    }
    timing.perSpeed = medium.HasDoppler() ? -2 * PI / medium.GetWavelength() : 0;
    return timing;
}

const Observation&
WidebandReception::Finish(const Medium& medium, const Receiver& receiver)
{
    const OfdmBand& band = *m_shared->band;
    const ToneNoise noise(band,
                          m_plan.layout,
                          receiver.noisePower * m_shared->noiseRatio,
                          m_shared->others->DensityDuring(m_plan));
    const std::size_t count = m_plan.surfaces.size();
    const std::size_t slots = m_plan.targets.size();
    m_observation.snapshots.assign(slots * count, {});
    m_observation.direct.assign(m_plan.direct ? slots : 0, {});
    m_observation.station = m_station.array;
    for (std::size_t slot = 0; slot < slots; ++slot)
    {
        const Timing timing = DrawTiming(medium, slot, receiver.random);
        // The cyclic shifts of a comb share the noise that the first of them draws.
        RandomStream* random = slot / band.comb % band.shifts == 0 ? &receiver.random : nullptr;
        for (std::size_t s = 0; s < count; ++s)
        {
            Snapshots& snapshots = m_observation.snapshots[slot * count + s];
            std::optional<FrameSums> sums;
            if (const auto& program = m_plan.surfaces[s].program)
            {
                const auto& channel = m_observation.views[s].band;
                sums.emplace(m_plan.layout, noise, program.get(), program->interleaved);
                snapshots = sums->Begin(band, channel ? channel->beams[0].cols() : 1, random);
                snapshots.clock = timing.told;
            }
            AddSurface(receiver, sums, slot, s, timing, snapshots);
        }
        if (m_plan.direct)
        {
            const bool turns = medium.HasDoppler() || band.carrierOffset > 0;
            const FrameSums sums(m_plan.layout, noise, nullptr, turns);
            Snapshots& snapshots = m_observation.direct[slot];
            snapshots = sums.Begin(band, m_station.array.geometry.Size(), random);
            snapshots.clock = timing.told;
            AddDirect(receiver, sums, slot, timing, snapshots);
        }
    }
    ShareCombs(m_observation.snapshots);
    ShareCombs(m_observation.direct);
    return m_observation;
}

void
WidebandReception::ShareCombs(std::vector<Snapshots>& snapshots) const
{
    const OfdmBand& band = *m_shared->band;
    const std::size_t stride = snapshots.size() / m_plan.targets.size() * band.comb;
    for (std::size_t first = 0; band.shifts > 1 && first < snapshots.size(); ++first)
    {
        if (first / stride % band.shifts != 0 || snapshots[first].outputs.size() == 0)
        {
            continue;
        }
        std::vector<Snapshots*> shifts;
        for (std::size_t i = first; i < snapshots.size() && shifts.size() < band.shifts;
             i += stride)
        {
            shifts.push_back(&snapshots[i]);
        }
        MixShifts(band, shifts);
    }
}

bool
WidebandReception::IsInTime(double delay)
{
    const OfdmBand& band = *m_shared->band;
    const double latest = band.GetEarliest() + band.GetWindow() - 0.5 / band.GetWidth();
    if (delay < latest || band.tones == 1)
    {
        return true;
    }
    if (!std::exchange(m_shared->warnedOfRange, true))
    {
        std::clog << "warning: pilots came from " << delay * SPEED_OF_LIGHT
                  << " m away, where their delay is ambiguous, so they were not received; a "
                     "smaller Comb, CyclicShifts or SubcarrierSpacing reaches further\n";
    }
    return false;
}

void
WidebandReception::AddSurface(const Receiver& receiver,
                              const std::optional<FrameSums>& sums,
                              std::size_t slot,
                              std::size_t surface,
                              const Timing& timing,
                              Snapshots& snapshots)
{
    const Arrival& arrival = m_arrivals[slot];
    const SurfaceState& state = m_surfaces[surface];
    const auto& channel = m_observation.views[surface].band;
    if (arrival.sender == nullptr || !state.link.channel || !channel ||
        arrival.surfaces[surface].waves.empty())
    {
        return;
    }
    const OfdmBand& band = *m_shared->band;
    const Illumination& illumination = arrival.surfaces[surface];
    const SurfaceRole& role = m_plan.surfaces[surface];
    PathTruth truth;
    truth.target = m_plan.targets[slot];
    truth.surface = static_cast<uint32_t>(surface);
    truth.orderLost = role.program && !state.order;
    SetLimits(truth,
              state,
              illumination,
              role.unknowns,
              m_plan.layout.Pilots() / (receiver.noisePower * m_shared->noiseRatio));
    truth.delayLimit = band.GetLimit(truth.focusedSnr);
    truth.clockOffset = timing.offset - timing.told;
    truth.delay.value =
        (arrival.end.position - state.end.position).norm() / SPEED_OF_LIGHT + truth.clockOffset;
    truth.delay.clockVariance = band.clockVariance;

    for (const Illumination* side : {&illumination, &arrival.strays[surface]})
    {
        const auto program = side->waves.empty() ? nullptr : GetProgramFor(state, *side);
        if (!sums || !program)
        {
            continue;
        }
        const Clusters clusters(*side, band);
        if (!IsInTime(clusters.GetEarliest() + timing.offset))
        {
            continue;
        }
        const std::vector<LinkTap>& taps = *state.link.taps;
        const std::vector<CMatrix> outputs =
            Reflect(band, channel->nodes, state, *program, clusters, sums->GetWeights());
        const Synthesis synthesis{band,
                                  channel->nodes,
                                  m_plan.layout.pilotDuration - 1 / band.spacing,
                                  clusters.GetEarliest(),
                                  timing.offset,
                                  timing.shift,
                                  *sums,
                                  snapshots.outputs};
        for (std::size_t q = 0; q < taps.size(); ++q)
        {
            for (std::size_t c = 0; c < clusters.members.size(); ++c)
            {
                synthesis.Add(outputs[q],
                              static_cast<Index>(c),
                              clusters.GetDelay(c) + taps[q].delay,
                              timing.carrier + timing.perSpeed * (clusters.GetRangeRate(c) +
                                                                  state.link.rangeRate));
            }
        }
        if (side->straight)
        {
            SetBounds(truth, outputs[0], channel->nodes, role.unknowns, snapshots.delayNoise);
        }
        if (side != &illumination || side->waves.size() > 1 || taps.size() > 1)
        {
            truth.bias.setConstant(std::numeric_limits<double>::quiet_NaN());
        }
    }
    receiver.truth(truth);
}

void
WidebandReception::AddDirect(const Receiver& receiver,
                             const FrameSums& sums,
                             std::size_t slot,
                             const Timing& timing,
                             Snapshots& snapshots)
{
    const Arrival& arrival = m_arrivals[slot];
    if (arrival.sender == nullptr)
    {
        return;
    }
    Illumination illumination;
    for (const Path& path : arrival.direct)
    {
        if (!m_station.array.pose.Faces(m_station.array.pose.position + path.arrival))
        {
            continue; // The antennas are a panel, and hear no target from behind.
        }
        illumination.rangeRates.push_back(path.GetRangeRate(arrival.end, m_station.end));
        illumination.waves.push_back(
            {m_station.DirectionAlong(path.arrival, 0),
             arrival.amplitude * path.gain * PatternGain(arrival.antenna, path.departure) *
                 PatternGain(m_station.pattern, path.arrival)});
        illumination.delays.push_back(path.delay);
        if (path.straight)
        {
            illumination.straight = true;
            std::swap(illumination.waves.front(), illumination.waves.back());
            std::swap(illumination.delays.front(), illumination.delays.back());
            std::swap(illumination.rangeRates.front(), illumination.rangeRates.back());
        }
    }
    if (illumination.waves.empty())
    {
        return;
    }
    const OfdmBand& band = *m_shared->band;
    const Clusters clusters(illumination, band);
    if (!IsInTime(clusters.GetEarliest() + timing.offset))
    {
        return;
    }
    const ArrayGeometry& array = m_station.array.geometry;
    if (!m_shared->directNodes)
    {
        m_shared->directNodes.emplace(band, band.CountNodes(GetCrossingTime(array) / 2));
    }
    const ToneBasis& nodes = *m_shared->directNodes;
    const Index count = nodes.frequencies.size();
    const Unknowns unknowns{array.rows > 1, false};
    CMatrix outputs;
    for (Index j = 0; j < count; ++j)
    {
        const double frequency = nodes.frequencies[j];
        const CMatrix fields =
            clusters.GetFields(band.Retune(array, frequency), frequency, unknowns);
        outputs.resize(count * fields.rows(), fields.cols());
        for (Index i = 0; i < fields.size(); ++i)
        {
            outputs(i * count + j) = sums.GetWeights()[0] * nodes.amplitudes[j] * fields(i);
        }
    }
    const Synthesis synthesis{band,
                              nodes,
                              m_plan.layout.pilotDuration - 1 / band.spacing,
                              clusters.GetEarliest(),
                              timing.offset,
                              timing.shift,
                              sums,
                              snapshots.outputs};
    for (std::size_t c = 0; c < clusters.members.size(); ++c)
    {
        synthesis.Add(outputs,
                      static_cast<Index>(c),
                      clusters.GetDelay(c),
                      timing.carrier + timing.perSpeed * clusters.GetRangeRate(c));
    }

    PathTruth truth;
    truth.target = m_plan.targets[slot];
    truth.surface = PathTruth::DIRECT;
    truth.visible = illumination.straight && HasLineOfSight(arrival.direct);
    truth.clockOffset = timing.offset - timing.told;
    truth.delay.value =
        (arrival.end.position - m_station.end.position).norm() / SPEED_OF_LIGHT + truth.clockOffset;
    truth.delay.clockVariance = band.clockVariance;
    if (illumination.straight)
    {
        SetBounds(truth, outputs, nodes, unknowns, snapshots.delayNoise);
    }
    truth.focusedSnr = truth.snr;
    truth.limit = truth.information;
    truth.delayLimit = truth.delay;
    receiver.truth(truth);
}

} // namespace ns3::bdris::detail
