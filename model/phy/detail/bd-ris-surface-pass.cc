// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-surface-pass.h"

#include "../../math/detail/bd-ris-kernels.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-lossless-response.h"

#include <typeinfo>

namespace ns3::bdris::detail
{

namespace
{

/**
 * \param observed columns h and its derivatives along the line of sight
 * \param outputs what all paths give together
 * \param unknowns those of the derivatives
 * \return the first Gauss-Newton step that an estimator of one path would take from the truth
 */
Direction
BiasStep(const CMatrix& observed, const CVector& outputs, Unknowns unknowns)
{
    const Eigen::Index n = observed.rows();
    const Complex* h = observed.data();
    const Complex gain = Dot(h, outputs.data(), n) / Dot(h, h, n).real();
    Eigen::Vector3d score = Eigen::Vector3d::Zero();
    for (int i = 0; i < unknowns.Count(); ++i)
    {
        const Complex* slope = &observed(0, i + 1);
        score[i] =
            (std::conj(gain) * (Dot(slope, outputs.data(), n) - gain * Dot(slope, h, n))).real();
    }
    const Eigen::Vector3d step =
        Covariance(std::norm(gain) * InformationMatrix(observed), unknowns.Count()) * score;
    Direction bias = Direction::Zero();
    for (int i = 0; i < unknowns.Count(); ++i)
    {
        bias[unknowns[i]] = step[i];
    }
    return bias;
}

/// \return where that estimator ends, if h is linear in the direction. The parameters are the same.
Direction
FirstOrderBias(CMatrix observed, const CVector& outputs, Unknowns unknowns)
{
    // Near a null of the beam, a small step changes h a lot, and one step would overshoot.
    constexpr double SETTLED = 0.05;
    Direction bias = Direction::Zero();
    for (int iteration = 0; iteration < 8; ++iteration)
    {
        const Direction step = BiasStep(observed, outputs, unknowns);
        bias += step;
        CVector change = CVector::Zero(observed.rows());
        for (int i = 0; i < unknowns.Count(); ++i)
        {
            AddScaled(change.data(), step[unknowns[i]], &observed(0, i + 1), change.size());
        }
        if (!(change.squaredNorm() > SETTLED * SETTLED * observed.col(0).squaredNorm()))
        {
            break;
        }
        observed.col(0) += change;
    }
    return bias;
}

} // namespace

std::shared_ptr<const SurfaceProgram>
GetProgramFor(const SurfaceState& state, const Illumination& illumination)
{
    if (!state.order || state.order->program->behind == illumination.behind)
    {
        return state.order ? state.order->program : nullptr;
    }
    auto program = std::make_shared<SurfaceProgram>(*state.order->program);
    for (ScatteringMatrix& phi : program->configurations)
    {
        std::optional<ScatteringMatrix> block =
            state.surface->GetResponse()->GetBlock(phi, {program->behind}, {illumination.behind});
        if (!block)
        {
            return nullptr;
        }
        phi = std::move(*block);
    }
    return program;
}

void
Illumination::Find(const Medium& medium,
                   const Emitter& emitter,
                   const SurfaceState& state,
                   Paths& paths,
                   Illumination& strays)
{
    medium.FindPaths(emitter.end, state.end, paths);
    const bool back = state.surface->ServesFromBehind(state.link.array.pose, emitter.end.position);
    Collect(medium, emitter, state, paths, back);
    strays.waves.clear();
    if (state.surface->IsTransmitting())
    {
        (waves.empty() ? *this : strays).Collect(medium, emitter, state, paths, !back);
    }
}

void
Illumination::Collect(const Medium& medium,
                      const Emitter& emitter,
                      const SurfaceState& state,
                      const Paths& paths,
                      bool back)
{
    behind = back;
    state.surface->Collect(FaceOf(state.link.array.pose, back), paths, emitter.antenna, waves);
    const auto first = std::find_if(waves.begin(), waves.end(), [&](const Wave& wave) {
        return paths[wave.path].straight;
    });
    straight = first != waves.end();
    lineOfSight = straight && !paths[first->path].obstructed;
    if (straight)
    {
        std::iter_swap(waves.begin(), first);
    }
    rangeRates.clear();
    delays.clear();
    for (Wave& wave : waves)
    {
        wave.amplitude *= emitter.amplitude;
        wave.direction[CURVATURE] *= medium.HasSphericalWaves() ? 1 : 0;
        delays.push_back(paths[wave.path].delay);
        rangeRates.push_back(paths[wave.path].GetRangeRate(emitter.end, state.end));
    }
}

void
SetLimits(PathTruth& truth,
          const SurfaceState& state,
          const Illumination& illumination,
          Unknowns unknowns,
          double energyToNoise)
{
    truth.visible = illumination.lineOfSight && state.link.lineOfSight;
    if (!illumination.straight)
    {
        return;
    }
    const ArrayGeometry& array = state.link.array.geometry;
    const Wave& wave = illumination.waves.front();
    const Surface& surface = *state.surface;
    const double gain =
        std::norm(wave.amplitude * surface.GetWhitenedGain(*state.link.channel)) * energyToNoise;
    if (surface.IsCoupled())
    {
        const CMatrix response =
            surface.Whiten(array.Response(wave.direction, unknowns), illumination.behind);
        truth.focusedSnr = gain * response.col(0).squaredNorm();
        truth.limit = 2 * gain * InformationMatrix(response);
        return;
    }
    truth.focusedSnr = gain * static_cast<double>(array.Size());
    if (wave.direction[CURVATURE] != 0 || unknowns.Count() > 1)
    {
        truth.limit = 2 * gain * InformationMatrix(array.Response(wave.direction, unknowns));
        return;
    }
    // One angle of a plane wave, the common case, has a closed form.
    truth.limit(0, 0) = 2 * truth.focusedSnr * std::pow(array.Sharpness()[HORIZONTAL], 2);
}

SurfacePass::SurfacePass(const Medium& medium,
                         const SurfaceState& state,
                         const Illumination& illumination,
                         Unknowns unknowns,
                         const RVector& weights)
    : m_medium(medium),
      m_state(state),
      m_illumination(illumination),
      m_weights(weights),
      m_unknowns(unknowns)
{
    if (illumination.straight)
    {
        m_scattered = medium.DrawMultipath(state.link.array.geometry);
        m_scattered *= illumination.waves.front().amplitude;
    }
}

CMatrix
SurfacePass::Observe(const SurfaceProgram& program,
                     const CMatrix& incoming,
                     const RVector& weights) const
{
    const ChannelMatrix& channel = *m_state.link.channel;
    const Configurations& configurations = program.configurations;
    const SurfaceResponse& response = *m_state.surface->GetResponse();
    if (weights.size() > 0 && typeid(response) == typeid(LosslessResponse))
    {
        // The same product, but what leaves a connected surface is never formed.
        return bdris::Observe(channel, configurations, incoming, weights);
    }
    const Eigen::Index antennas = channel.GetAntennas();
    const auto count = static_cast<Eigen::Index>(configurations.size());
    CMatrix observed(count * antennas, incoming.cols());
    for (Eigen::Index k = 0; k < count; ++k)
    {
        const CMatrix leaving =
            response.Reflect(configurations[k], incoming, m_medium.GetFrequency());
        if (leaving.rows() != incoming.rows() || leaving.cols() != incoming.cols())
        {
            throw Error(
                "the surface's Response must return a matrix of the shape that it is given");
        }
        observed.middleRows(k * antennas, antennas) = channel.Apply(leaving);
        if (weights.size() > 0)
        {
            observed.middleRows(k * antennas, antennas) *= weights[k];
        }
    }
    return observed;
}

CVector
SurfacePass::GetOutputs(PathTruth& truth) const
{
    const auto program = GetProgramFor(m_state, m_illumination);
    if (!program)
    {
        return {};
    }
    // Only the part of the field that follows the code passes the matched filter.
    const CVector& mask = program->mask;
    const auto observeCoded = [&](CMatrix incoming) {
        if (mask.size() > 0)
        {
            incoming.array().colwise() *= mask.array();
        }
        return Observe(*program, incoming, m_weights);
    };
    const ArrayGeometry& array = m_state.link.array.geometry;
    const std::vector<Wave>& waves = m_illumination.waves;
    if (!m_illumination.straight)
    {
        return observeCoded(Superpose(array, waves));
    }

    const Wave& straight = waves.front();
    CMatrix incoming = array.Response(straight.direction, m_unknowns);
    const Eigen::Index known = incoming.cols();
    const bool hasEchoes = waves.size() > 1 || m_scattered.size() > 0;
    if (hasEchoes) // they go along as one more column, which shares the work on each configuration
    {
        incoming.conservativeResize(Eigen::NoChange, known + 1);
        Complex* echoes = &incoming(0, known);
        std::fill_n(echoes, array.Size(), 0);
        std::copy_n(m_scattered.data(), m_scattered.size(), echoes);
        for (auto wave = waves.begin() + 1; wave != waves.end(); ++wave)
        {
            AddScaled(echoes, wave->amplitude, array.Steer(wave->direction).data(), array.Size());
        }
    }
    CMatrix observed = observeCoded(std::move(incoming));
    CVector outputs = straight.amplitude * observed.col(0);
    truth.snr = outputs.squaredNorm();
    if (hasEchoes)
    {
        outputs += observed.col(known);
        observed.conservativeResize(Eigen::NoChange, known);
        truth.bias = FirstOrderBias(observed, outputs, m_unknowns);
    }
    truth.information = 2 * std::norm(straight.amplitude) * InformationMatrix(observed);
    return outputs;
}

void
SurfacePass::AddField(const Sink& sink, CVector field, double rangeRate) const
{
    const ChannelMatrix& channel = *m_state.link.channel;
    const double offset = m_medium.HasDoppler() ? -2 * PI * (rangeRate + m_state.link.rangeRate) /
                                                      m_medium.GetWavelength()
                                                : 0;
    if (!m_state.order)
    {
        const CMatrix leaving =
            m_state.surface->ReflectHeld(field, m_medium.GetFrequency(), {m_illumination.behind});
        sink(channel.Apply(leaving), nullptr, std::nullopt, offset);
        return;
    }
    const auto acting = GetProgramFor(m_state, m_illumination);
    if (!acting)
    {
        return;
    }
    const SurfaceProgram& program = *acting;
    if (const SurfaceResponse& response = *m_state.surface->GetResponse(); response.IsCircuit())
    {
        // What its flips leave unchanged bears no code, and only Doppler lets it past the filter.
        CMatrix waves(channel.GetAntennas(), program.configurations.size());
        for (Eigen::Index k = 0; k < waves.cols(); ++k)
        {
            waves.col(k) = channel.Apply(
                response.ReflectUncoded(program.configurations[k], field, m_medium.GetFrequency()));
        }
        sink(waves, &program, std::nullopt, offset);
    }
    const auto add = [&](const CVector& part, std::optional<std::size_t> code) {
        CMatrix waves = Observe(program, part, {});
        waves.resize(channel.GetAntennas(), waves.size() / channel.GetAntennas());
        sink(waves, &program, code, offset);
    };
    if (program.mask.size() > 0)
    {
        add(field.array() * (1.0 - program.mask.array()), std::nullopt);
        field.array() *= program.mask.array();
    }
    add(field, m_state.order->code);
}

void
SurfacePass::AddTo(const Sink& sink) const
{
    // Waves with the same Doppler shift are added together. The scattering has the first one's.
    const ArrayGeometry& array = m_state.link.array.geometry;
    const std::vector<double>& rates = m_illumination.rangeRates;
    CVector field = m_scattered.size() > 0 ? m_scattered : CVector(CVector::Zero(array.Size()));
    for (std::size_t i = 0; i < rates.size(); ++i)
    {
        const Wave& wave = m_illumination.waves[i];
        AddScaled(field.data(), wave.amplitude, array.Steer(wave.direction).data(), field.size());
        if (i + 1 == rates.size() || (m_medium.HasDoppler() && rates[i + 1] != rates[i]))
        {
            AddField(sink, field, rates[i]);
            field.setZero();
        }
    }
}

} // namespace ns3::bdris::detail
