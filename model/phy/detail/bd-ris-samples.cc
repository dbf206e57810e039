// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-samples.h"

#include "../../math/detail/bd-ris-kernels.h"
#include "bd-ris-direct-path.h"

#include <array>

namespace ns3::bdris::detail
{

namespace
{

/// Calls visit(pilot, chip, usable share) for each pilot of \p frame.
template <typename Visit>
void
ForEachPilot(const BurstLayout& layout, uint32_t frame, Visit visit)
{
    uint32_t pilot = layout.FirstPilot(frame);
    const uint32_t dwell = layout.Dwell(frame);
    for (uint32_t chip = 0; chip < layout.chips; ++chip)
    {
        for (uint32_t index = 0; index < dwell; ++index)
        {
            visit(pilot++, chip, layout.Usable(index));
        }
    }
}

double
UsablePilots(const BurstLayout& layout, uint32_t frame)
{
    return layout.chips * (layout.Dwell(frame) - layout.settling);
}

/// \return DrawNoise(), with each entry's phase from \p phase, which is passed the uniform draw
/// that
///         gave its power and returns turns
template <typename Phase>
CMatrix
DrawPolar(Eigen::Index rows, Eigen::Index columns, RandomStream& random, Phase phase)
{
    // An exponential power and a uniform phase: cheaper than two normal draws.
    constexpr Eigen::Index BATCH = 32;
    CMatrix noise(rows, columns);
    std::array<double, BATCH> amplitude;
    std::array<double, BATCH> turns;
    for (Eigen::Index done = 0; done < noise.size(); done += BATCH)
    {
        const Eigen::Index count = std::min(BATCH, noise.size() - done);
        for (Eigen::Index i = 0; i < count; ++i)
        {
            // A draw has 32 bits. Drawing small ones again keeps the tail from ending at 2e-10.
            double scale = 1;
            double draw = random.Uniform();
            for (; draw < 0x1p-10; draw = random.Uniform())
            {
                scale *= 0x1p-10;
            }
            amplitude[i] = std::sqrt(-std::log(scale * draw));
            turns[i] = phase(draw);
        }
        Phasors(noise.data() + done, amplitude.data(), turns.data(), count);
    }
    return noise;
}

/// \return the turns in the lowest 12 of the 32 bits of a uniform \p draw. They change a power by a
///         millionth, so they can give its phase, and that halves the draws that samples need.
double
LowBits(double draw)
{
    return draw * 0x1p20;
}

} // namespace

CMatrix
DrawNoise(Eigen::Index rows, Eigen::Index columns, RandomStream& random)
{
    return DrawPolar(rows, columns, random, [&](double /*draw*/) { return random.Uniform(); });
}

CMatrix
DrawBulkNoise(Eigen::Index rows, Eigen::Index columns, RandomStream& random)
{
    // Single precision is enough for an amplitude, and its logarithms go four at a time.
    constexpr Eigen::Index BATCH = 64;
    CMatrix noise(rows, columns);
    Eigen::Array<float, BATCH, 1> draws = Eigen::Array<float, BATCH, 1>::Ones();
    std::array<double, BATCH> turns;
    for (Eigen::Index done = 0; done < noise.size(); done += BATCH)
    {
        const Eigen::Index count = std::min(BATCH, noise.size() - done);
        for (Eigen::Index i = 0; i < count; ++i)
        {
            double scale = 1;
            double draw = random.Uniform();
            for (; draw < 0x1p-10; draw = random.Uniform())
            {
                scale *= 0x1p-10;
            }
            draws[i] = static_cast<float>(scale * draw);
            turns[i] = LowBits(draw);
        }
        const Eigen::Array<float, BATCH, 1> roots = draws.log().abs().sqrt();
        const Eigen::Array<double, BATCH, 1> amplitudes = roots.cast<double>();
        Phasors(noise.data() + done, amplitudes.data(), turns.data(), count);
    }
    return noise;
}

Samples::Samples(const BurstLayout& layout,
                 Eigen::Index antennas,
                 const RVector& noise,
                 RandomStream& random)
    : m_layout(layout),
      m_samples(DrawPolar(antennas, layout.Pilots(), random, LowBits))
{
    for (Eigen::Index pilot = 0; pilot < m_samples.cols(); ++pilot)
    {
        m_samples.col(pilot) *= std::sqrt(noise[pilot]);
    }
}

Samples::Samples(const BurstLayout& layout, CMatrix samples)
    : m_layout(layout),
      m_samples(std::move(samples))
{
}

void
Samples::Add(const Samples& other)
{
    m_samples += other.m_samples;
}

void
Samples::Add(std::size_t slot,
             const CMatrix& waves,
             const SurfaceProgram* program,
             std::optional<std::size_t> code,
             double offset)
{
    CVector turning(m_samples.cols());
    const double step = offset * m_layout.pilotDuration;
    Geometric(turning.data(), std::polar(1.0, step / 2), std::polar(1.0, step), turning.size());
    for (uint32_t frame = 0; frame < m_layout.frames; ++frame)
    {
        const Complex* wave =
            waves.col(program != nullptr ? program->ConfigurationOf(frame, m_layout) : 0).data();
        ForEachPilot(m_layout, frame, [&](uint32_t pilot, uint32_t chip, double usable) {
            const double sign = m_layout.TargetSign(slot, chip) *
                                (code ? BurstLayout::SurfaceSign(*code, chip) : 1);
            AddScaled(m_samples.col(pilot).data(),
                      sign * std::sqrt(usable) * turning[pilot],
                      wave,
                      m_samples.rows());
        });
    }
}

void
Samples::CancelDirectPaths(std::size_t targets, const RVector& weights)
{
    detail::CancelDirectPaths(m_samples, m_layout, targets, weights);
}

Snapshots
Samples::Filter(std::size_t slot, std::size_t code, const RVector& weights) const
{
    Snapshots frames{CMatrix::Zero(m_samples.rows(), m_layout.frames),
                     weights,
                     RVector(m_layout.frames)};
    for (uint32_t frame = 0; frame < m_layout.frames; ++frame)
    {
        const double scale = weights[frame] / UsablePilots(m_layout, frame);
        ForEachPilot(m_layout, frame, [&](uint32_t pilot, uint32_t chip, double usable) {
            const double sign =
                m_layout.TargetSign(slot, chip) * BurstLayout::SurfaceSign(code, chip);
            AddScaled(frames.outputs.col(frame).data(),
                      sign * scale * std::sqrt(usable),
                      m_samples.col(pilot).data(),
                      m_samples.rows());
        });
        const double twiceMiddle = m_layout.FirstPilot(frame) + m_layout.FirstPilot(frame + 1);
        frames.times[frame] = (twiceMiddle - m_layout.Pilots()) / 2 * m_layout.pilotDuration;
    }
    return frames;
}

RVector
FrameWeights(const BurstLayout& layout, const RVector& noise)
{
    RVector weights(layout.frames);
    for (uint32_t frame = 0; frame < layout.frames; ++frame)
    {
        double total = 0;
        ForEachPilot(layout, frame, [&](uint32_t pilot, uint32_t /*chip*/, double usable) {
            total += usable * noise[pilot];
        });
        weights[frame] = UsablePilots(layout, frame) / std::sqrt(total);
    }
    return weights;
}

RVector
FrameWeights(const BurstLayout& layout, double noise)
{
    RVector weights(layout.frames);
    for (uint32_t frame = 0; frame < layout.frames; ++frame)
    {
        weights[frame] = std::sqrt(UsablePilots(layout, frame) / noise);
    }
    return weights;
}

RVector
ConfigurationWeights(const RVector& frames,
                     const SurfaceProgram& program,
                     const BurstLayout& layout)
{
    RVector weights = RVector::Zero(static_cast<Eigen::Index>(program.configurations.size()));
    for (uint32_t frame = 0; frame < layout.frames; ++frame)
    {
        weights[program.ConfigurationOf(frame, layout)] += frames[frame] * frames[frame];
    }
    weights = weights.cwiseSqrt();
    return weights;
}

Snapshots
SumFrames(const Snapshots& frames, const SurfaceProgram& program, const BurstLayout& layout)
{
    const auto count = static_cast<Eigen::Index>(program.configurations.size());
    Snapshots sums{CMatrix::Zero(frames.outputs.rows(), count),
                   ConfigurationWeights(frames.weights, program, layout),
                   {}};
    for (uint32_t frame = 0; frame < layout.frames; ++frame)
    {
        const uint32_t k = program.ConfigurationOf(frame, layout);
        sums.outputs.col(k) += frames.weights[frame] / sums.weights[k] * frames.outputs.col(frame);
    }
    return sums;
}

} // namespace ns3::bdris::detail
