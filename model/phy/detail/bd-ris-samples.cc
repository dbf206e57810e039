// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-samples.h"

#include "../../math/detail/bd-ris-kernels.h"
#include "bd-ris-direct-path.h"

#include <array>
#include <utility>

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
            amplitude[i] = scale * draw;
            turns[i] = phase(draw);
        }
        RayleighQuantiles(amplitude.data(), amplitude.data(), count);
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
    return DrawPolar(rows, columns, random, [](double draw) { return LowBits(draw); });
}

CVector
PilotCode(const BurstLayout& layout, std::size_t slot, std::optional<std::size_t> code)
{
    // The longer frames come first, and frames of one length are alike.
    CVector factors(layout.Pilots());
    for (uint32_t frame = 0, first = 0, last = 0; frame < layout.frames; ++frame, first += last)
    {
        const uint32_t length = layout.chips * layout.Dwell(frame);
        if (std::exchange(last, length) == length)
        {
            factors.segment(first, length) = factors.segment(first - length, length);
            continue;
        }
        ForEachPilot(layout, frame, [&](uint32_t pilot, uint32_t chip, double usable) {
            factors[pilot] = layout.TargetSign(slot, chip) * std::sqrt(usable) *
                             (code ? BurstLayout::SurfaceSign(*code, chip) : 1);
        });
    }
    return factors;
}

CMatrix
SumPilots(const Eigen::Ref<const CMatrix>& samples,
          const CVector& code,
          const BurstLayout& layout,
          const RVector& weights)
{
    CMatrix sums = CMatrix::Zero(samples.rows(), layout.frames);
    for (uint32_t frame = 0, first = 0; frame < layout.frames; ++frame)
    {
        const uint32_t length = layout.chips * layout.Dwell(frame);
        Complex* sum = &sums(0, frame);
        AddProduct(sum,
                   {samples.col(first).data(), samples.rows(), length, samples.outerStride()},
                   &code[first]);
        Scaled(sum, weights[frame] / UsablePilots(layout, frame), sum, sums.rows());
        first += length;
    }
    return sums;
}

Samples::Samples(const BurstLayout& layout,
                 Eigen::Index antennas,
                 const RVector& noise,
                 RandomStream& random)
    : m_layout(layout),
      m_samples(DrawBulkNoise(antennas, layout.Pilots(), random))
{
    for (Eigen::Index pilot = 0; pilot < m_samples.cols(); ++pilot)
    {
        m_samples.col(pilot) *= std::sqrt(noise[pilot]);
    }
}

Samples::Samples(const BurstLayout& layout, Eigen::Index antennas, RandomStream& random)
    : m_layout(layout),
      m_samples(CMatrix::Zero(antennas, layout.Pilots())),
      m_lateNoise(&random)
{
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
    Multiply(turning.data(),
             turning.data(),
             PilotCode(m_layout, slot, code).data(),
             turning.size());
    const Eigen::Index antennas = m_samples.rows();
    for (uint32_t frame = 0, first = 0; frame < m_layout.frames; ++frame)
    {
        const uint32_t length = m_layout.chips * m_layout.Dwell(frame);
        AddOuter({&m_samples(0, first), antennas, length, antennas},
                 &waves(0, program != nullptr ? program->ConfigurationOf(frame, m_layout) : 0),
                 &turning[first]);
        first += length;
    }
}

void
Samples::CancelDirectPaths(std::size_t targets, const RVector& weights)
{
    detail::CancelDirectPaths(m_samples, m_layout, targets, weights, m_lateNoise);
}

Snapshots
Samples::Filter(std::size_t slot, std::size_t code, const RVector& weights) const
{
    Snapshots frames{SumPilots(m_samples, PilotCode(m_layout, slot, code), m_layout, weights),
                     weights,
                     RVector(m_layout.frames)};
    if (m_lateNoise != nullptr)
    {
        frames.outputs += DrawBulkNoise(m_samples.rows(), m_layout.frames, *m_lateNoise);
    }
    for (uint32_t frame = 0; frame < m_layout.frames; ++frame)
    {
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
