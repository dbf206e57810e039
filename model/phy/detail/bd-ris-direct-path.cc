// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-direct-path.h"

#include "../../math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-samples.h"

#include <vector>

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

/// The least correlation of one frame's sum with the next one's. Below it the wave is weaker than
/// a frame's noise, or is not a wave at all, and what it leaks does not matter.
constexpr double LEAST_COHERENCE = 0.5;

/// Sums with less than this share of their noise's energy could only raise a false alarm, so their
/// noise need not be drawn.
constexpr double FAINT = 0.01;

/// The most rounds of estimates. Each takes out what other paths and targets spoilt in the last.
constexpr int ROUNDS = 8;

/// Fits one target's direct paths: a tone, times a polynomial in time for each antenna. The
/// polynomial takes up the error in the tone's frequency, and paths with other Doppler shifts.
class Canceller
{
  public:
    /// For the target in \p slot of \p layout, with the frames' \p weights; both must outlive it.
    Canceller(const BurstLayout& layout, std::size_t slot, const RVector& weights)
        : m_layout(layout),
          m_weights(weights),
          m_code(PilotCode(layout, slot, std::nullopt)),
          m_count(layout.frames)
    {
        // From the middle of the first frame to that of the last.
        const double ends =
            0.5 * layout.chips * (layout.Dwell(0) + layout.Dwell(layout.frames - 1));
        m_spacing = (layout.Pilots() - ends) / (layout.frames - 1);
    }

    /// Subtracts from \p samples what stands out of the noise, which \p lateNoise draws if it is
    /// not null. \return whether anything did
    bool Subtract(CMatrix& samples, RandomStream* lateNoise)
    {
        const Index antennas = samples.rows();
        const Index pilots = samples.cols();
        CMatrix sums = SumPilots(samples, m_code, m_layout, m_weights);
        if (lateNoise != nullptr && m_noise.size() == 0)
        {
            if (Power(sums.data(), sums.size()) < FAINT * static_cast<double>(sums.size()))
            {
                return false;
            }
            m_noise = DrawBulkNoise(antennas, m_count, *lateNoise);
        }
        AddScaled(sums.data(), 1, m_noise.data(), m_noise.size());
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
            images.col(degree) =
                SumPilots(Eigen::Map<const CMatrix>(shape, 1, pilots), m_code, m_layout, m_weights)
                    .transpose();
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
            if (lost == 0)
            {
                amplitudes = -amplitudes;
                AddOuter({samples.data(), antennas, pilots, antennas}, amplitudes.data(), shape);
                subtracted = true;
            }
        }
        return subtracted;
    }

  private:
    const BurstLayout& m_layout; ///< Of the burst.
    const RVector& m_weights;    ///< Of its frames.
    CVector m_code;              ///< What a constant wave from the target gives in each pilot.
    CMatrix m_noise;  ///< What the frames' sums lack; empty if nothing, or until it is drawn.
    Index m_count;    ///< The frames.
    double m_spacing; ///< The mean time from one frame to the next, in pilots.
};

} // namespace

void
CancelDirectPaths(CMatrix& samples,
                  const BurstLayout& layout,
                  std::size_t targets,
                  const RVector& weights,
                  RandomStream* lateNoise)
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
        for (Canceller& canceller : cancellers)
        {
            subtracted |= canceller.Subtract(samples, lateNoise);
        }
    }
}

} // namespace ns3::bdris::detail
