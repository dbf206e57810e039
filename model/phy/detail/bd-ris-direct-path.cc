// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-direct-path.h"

#include "../../math/detail/bd-ris-linear-algebra.h"

#include <vector>

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

/// The least correlation of one frame's sum with the next one's. Below it the wave is weaker than
/// a frame's noise, or is not a wave at all, and what it leaks does not matter.
constexpr double LEAST_COHERENCE = 0.5;

/// The most rounds of estimates. Each takes out what other paths and targets spoilt in the last.
constexpr int ROUNDS = 8;

/// Fits one target's direct paths: a tone, times a polynomial in time for each antenna. The
/// polynomial takes up the error in the tone's frequency, and paths with other Doppler shifts.
class Canceller
{
  public:
    /// For the target in \p slot of \p layout, with the frames' \p weights.
    Canceller(const BurstLayout& layout, std::size_t slot, const RVector& weights)
        : m_code(layout.Pilots()),
          m_filter(layout.Pilots()),
          m_frames(layout.Pilots()),
          m_count(layout.frames)
    {
        for (uint32_t frame = 0, pilot = 0; frame < layout.frames; ++frame)
        {
            const uint32_t dwell = layout.Dwell(frame);
            const double scale = weights[frame] / (layout.chips * (dwell - layout.settling));
            for (uint32_t chip = 0; chip < layout.chips; ++chip)
            {
                for (uint32_t index = 0; index < dwell; ++index, ++pilot)
                {
                    m_code[pilot] = layout.TargetSign(slot, chip) * std::sqrt(layout.Usable(index));
                    m_filter[pilot] = scale * m_code[pilot];
                    m_frames[pilot] = frame;
                }
            }
        }
        // From the middle of the first frame to that of the last.
        const double ends =
            0.5 * layout.chips * (layout.Dwell(0) + layout.Dwell(layout.frames - 1));
        m_spacing = (layout.Pilots() - ends) / (layout.frames - 1);
    }

    /// Subtracts from \p samples what stands out of the noise. \return whether anything did
    bool Subtract(CMatrix& samples) const
    {
        const Index antennas = samples.rows();
        const Index pilots = samples.cols();
        const CMatrix sums = Sum(samples.data(), antennas);
        const Index pairs = sums.size() - antennas;
        const Complex advance = Dot(sums.data(), sums.data() + antennas, pairs);
        if (!(std::abs(advance) >
              LEAST_COHERENCE *
                  std::sqrt(Power(sums.data(), pairs) * Power(sums.data() + antennas, pairs))))
        {
            return false;
        }

        // Polynomials of a higher degree would swing wildly between the frames.
        const auto degrees = 1 + std::min(m_count / 4, static_cast<Index>(2 * std::sqrt(m_count)));
        // Noise alone gives a term this much energy less than once in a thousand times.
        const double threshold = static_cast<double>(antennas) + 4 * std::sqrt(antennas) + 4;
        const RVector times = RVector::LinSpaced(pilots, -1, 1);
        CMatrix shapes(pilots, degrees);
        CMatrix images(m_count, degrees); // The shapes' sums, which are orthonormal.
        Geometric(shapes.data(), 1, std::polar(1.0, std::arg(advance) / m_spacing), pilots);
        shapes.col(0) = shapes.col(0).cwiseProduct(m_code);
        bool subtracted = false;
        // A term can vanish by symmetry, so the series ends only after two that are lost in noise.
        for (Index degree = 0, lost = 0; degree < degrees && lost < 2; ++degree)
        {
            Complex* shape = &shapes(0, degree);
            Complex* image = &images(0, degree);
            if (degree > 0)
            {
                shapes.col(degree) = shapes.col(degree - 1).cwiseProduct(times);
            }
            images.col(degree) = Sum(shape, 1).transpose();
            for (Index lower = 0; lower < degree; ++lower)
            {
                const Complex overlap = Dot(&images(0, lower), image, m_count);
                AddScaled(image, -overlap, &images(0, lower), m_count);
                AddScaled(shape, -overlap, &shapes(0, lower), pilots);
            }
            Scale(shape, 1 / Normalise(image, m_count), shape, pilots);
            CVector amplitudes = CVector::Zero(antennas);
            for (Index frame = 0; frame < m_count; ++frame)
            {
                Add(amplitudes.data(), std::conj(image[frame]), &sums(0, frame), antennas);
            }
            lost = Power(amplitudes) > threshold ? 0 : lost + 1;
            for (Index pilot = 0; lost == 0 && pilot < pilots; ++pilot)
            {
                Add(&samples(0, pilot), -shape[pilot], amplitudes.data(), antennas);
            }
            subtracted |= lost == 0;
        }
        return subtracted;
    }

  private:
    /// \return each frame's sum, at unit noise, of \p rows of \p samples for each pilot
    CMatrix Sum(const Complex* samples, Index rows) const
    {
        CMatrix sums = CMatrix::Zero(rows, m_count);
        for (Index pilot = 0; pilot < m_filter.size(); ++pilot)
        {
            Add(&sums(0, m_frames[pilot]), m_filter[pilot], samples + pilot * rows, rows);
        }
        return sums;
    }

    RVector m_code;                 ///< What a constant wave from the target gives in each pilot.
    RVector m_filter;               ///< The weight of each pilot in its frame's sum.
    std::vector<uint32_t> m_frames; ///< The frame of each pilot.
    Index m_count;                  ///< The frames.
    double m_spacing;               ///< The mean time from one frame to the next, in pilots.
};

} // namespace

void
CancelDirectPaths(CMatrix& samples,
                  const BurstLayout& layout,
                  std::size_t targets,
                  const RVector& weights)
{
    if (layout.frames < 2)
    {
        return; // One sum shows no frequency.
    }
    std::vector<Canceller> cancellers;
    for (std::size_t slot = 0; slot < targets; ++slot)
    {
        cancellers.emplace_back(layout, slot, weights);
    }
    bool subtracted = true;
    for (int round = 0; subtracted && round < ROUNDS; ++round)
    {
        subtracted = false;
        for (const Canceller& canceller : cancellers)
        {
            subtracted |= canceller.Subtract(samples);
        }
    }
}

} // namespace ns3::bdris::detail
