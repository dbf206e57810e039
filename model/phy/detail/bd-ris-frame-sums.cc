// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-frame-sums.h"

#include "../../math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-samples.h"

namespace ns3::bdris::detail
{

using Eigen::Index;

ToneNoise::ToneNoise(const OfdmBand& band,
                     const BurstLayout& layout,
                     double thermal,
                     const RMatrix& others)
    : weights(FrameWeights(layout, thermal))
{
    colour.resize(others.size() > 0 ? band.tones : 0, others.cols());
    for (Index frame = 0; frame < colour.cols(); ++frame)
    {
        for (Index t = 0; t < colour.rows(); ++t)
        {
            colour(t, frame) =
                1 + others(t * others.rows() / colour.rows(), frame) * band.spacing / thermal;
        }
        const double rise = colour.col(frame).mean();
        colour.col(frame) /= rise;
        weights[frame] /= std::sqrt(rise);
    }
}

FrameSums::FrameSums(const BurstLayout& layout,
                     const ToneNoise& noise,
                     const SurfaceProgram* program,
                     bool apart)
    : m_layout(layout),
      m_noise(noise),
      m_program(program),
      m_apart(apart),
      m_weights(program != nullptr ? ConfigurationWeights(noise.weights, *program, layout)
                                   : RVector(RVector::Constant(1, noise.weights.norm())))
{
}

Index
FrameSums::GetConfiguration(uint32_t frame) const
{
    return m_program != nullptr ? m_program->ConfigurationOf(frame, m_layout) : 0;
}

double
FrameSums::GetTime(uint32_t frame) const
{
    const double twice = m_layout.FirstPilot(frame) + m_layout.FirstPilot(frame + 1);
    return (twice - m_layout.Pilots()) / 2 * m_layout.pilotDuration;
}

Snapshots
FrameSums::Begin(const OfdmBand& band, Index beams, RandomStream* random) const
{
    Snapshots sums{{},
                   m_apart ? m_noise.weights : m_weights,
                   RVector(m_apart ? m_layout.frames : 0)};
    for (uint32_t frame = 0; frame < sums.times.size(); ++frame)
    {
        sums.times[frame] = GetTime(frame);
    }
    const Index columns = sums.weights.size() * beams;
    sums.outputs = random != nullptr ? DrawBulkNoise(band.tones, columns, *random)
                                     : CMatrix(CMatrix::Zero(band.tones, columns));
    if (m_noise.colour.size() == 0)
    {
        return sums;
    }

    RMatrix colour = RMatrix::Zero(band.tones, sums.weights.size());
    RVector overall = RVector::Zero(band.tones);
    for (uint32_t frame = 0; frame < m_layout.frames; ++frame)
    {
        const Index sum = m_apart ? frame : GetConfiguration(frame);
        const RVector part = std::pow(m_noise.weights[frame], 2) * m_noise.colour.col(frame);
        colour.col(sum) += part / std::pow(sums.weights[sum], 2);
        overall += part;
    }
    for (Index c = 0; c < columns; ++c)
    {
        sums.outputs.col(c).array() *= colour.col(c / beams).array().sqrt();
    }
    if (band.tones > 1)
    {
        // A tone moves the delay in proportion to its distance from the carrier.
        const RVector levers = RVector::LinSpaced(band.tones, -1, 1).cwiseAbs2();
        sums.delayNoise = levers.dot(overall) / (levers.sum() * overall.mean());
    }
    return sums;
}

CVector
FrameSums::Spread(const Complex* values, Index each, double offset) const
{
    CVector spread = CVector::Zero(each * (m_apart ? m_layout.frames : m_weights.size()));
    for (uint32_t frame = 0; frame < m_layout.frames; ++frame)
    {
        const Index k = GetConfiguration(frame);
        const double share = m_noise.weights[frame] / m_weights[k];
        const double half = offset / 2 * m_layout.pilotDuration *
                            (m_layout.FirstPilot(frame + 1) - m_layout.FirstPilot(frame));
        const double mean = half != 0 ? std::sin(half) / half : 1;
        Add(&spread[each * (m_apart ? frame : k)],
            mean * std::polar(m_apart ? share : share * share, offset * GetTime(frame)),
            values + each * k,
            each);
    }
    return spread;
}

void
MixShifts(const OfdmBand& band, const std::vector<Snapshots*>& shifts)
{
    CMatrix& all = shifts.front()->outputs;
    const auto turn = [&](std::size_t shift) {
        return band.Turn(static_cast<double>(shift) * band.GetWindow());
    };
    for (std::size_t i = 1; i < shifts.size(); ++i)
    {
        const CVector forth = turn(i);
        all.array() += shifts[i]->outputs.array().colwise() * forth.array();
    }
    for (std::size_t i = 1; i < shifts.size(); ++i)
    {
        const CVector back = turn(i).conjugate();
        shifts[i]->outputs = all.array().colwise() * back.array();
    }
}

} // namespace ns3::bdris::detail
