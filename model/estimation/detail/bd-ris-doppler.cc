// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-doppler.h"

#include "../../math/detail/bd-ris-kernels.h"

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

/// The search ends at a step this small a share of a cell. Newton's method leaves far less.
constexpr double LAST_STEP = 1e-3;

/// Adds up the frames of each configuration, turned back by a frequency offset.
class Gatherer
{
  public:
    /// For \p frames, which must outlive it, in which so many \p configurations take turns.
    Gatherer(const Snapshots& frames, Index configurations)
        : m_frames(frames.outputs),
          m_each((m_frames.cols() + configurations - 1) / configurations),
          m_weights(RVector::Zero(configurations)),
          m_shares(RVector::Zero(m_each * configurations)),
          m_times(m_shares)
    {
        for (Index k = 0; k < configurations; ++k)
        {
            for (Index f = k, i = k * m_each; f < m_frames.cols(); f += configurations, ++i)
            {
                m_shares[i] = frames.weights[f];
                m_times[i] = frames.times[f];
            }
            m_weights[k] = m_shares.segment(k * m_each, m_each).norm();
            m_shares.segment(k * m_each, m_each) /= m_weights[k];
        }
    }

    /// \return the sums at \p offset, in rad/s
    Snapshots Gather(double offset) const
    {
        Snapshots sums{{}, m_weights, {}};
        Sum(Turn(m_shares, offset), sums.outputs);
        return sums;
    }

    /// \return which of the offsets \p first + i·\p step, for i up to \p last, gathers most energy
    int Scan(double first, double step, int last) const
    {
        CVector factors = Turn(m_shares, first);
        const CVector advance = Turn(RVector::Ones(m_shares.size()), step);
        CMatrix sums;
        std::pair<double, int> best{0, 0};
        for (int i = 0; i <= last; ++i)
        {
            Sum(factors, sums);
            const double energy = SquaredNorm(sums.data(), sums.size());
            best = energy > best.first ? std::pair(energy, i) : best;
            Multiply(factors.data(), factors.data(), advance.data(), factors.size());
        }
        return best.second;
    }

    /// \return the peak of the energy within one \p cell of \p offset
    double Refine(double offset, double cell) const
    {
        double low = offset - cell;
        double high = offset + cell;
        std::array<CMatrix, 3> moments; // The sums, with each frame weighed by 1, t and t².
        const auto overlap = [&](int a, int b) {
            return Dot(moments[a].data(), moments[b].data(), moments[a].size());
        };
        for (double step = cell; std::abs(step) > LAST_STEP * cell; offset += step)
        {
            CVector factors = Turn(m_shares, offset);
            for (CMatrix& moment : moments)
            {
                Sum(factors, moment);
                factors = factors.cwiseProduct(m_times);
            }
            const double slope = overlap(0, 1).imag();
            const double newton = offset + slope / (overlap(0, 2) - overlap(1, 1)).real();
            (slope > 0 ? low : high) = offset;
            // Bisection takes over where Newton's steps leave the bracket, or do not shrink.
            const bool sound = newton >= low && newton <= high &&
                               std::abs(newton - offset) < 0.75 * std::abs(step);
            step = (sound ? newton : (low + high) / 2) - offset;
        }
        return offset;
    }

  private:
    /// \return \p sizes·exp(−j·\p offset·t) for the frames' times t
    CVector Turn(const RVector& sizes, double offset) const
    {
        const RVector turns = m_times * (-offset / (2 * PI));
        CVector factors(sizes.size());
        Phasors(factors.data(), sizes.data(), turns.data(), factors.size());
        return factors;
    }

    /// Sets a column of \p sums for each configuration to the sum of its frames times \p factors.
    void Sum(const CVector& factors, CMatrix& sums) const
    {
        const Index antennas = m_frames.rows();
        const Index count = m_weights.size();
        sums.setZero(antennas, count);
        for (Index k = 0; k < std::min(count, m_frames.cols()); ++k)
        {
            const Index own = m_each - ((m_each - 1) * count + k < m_frames.cols() ? 0 : 1);
            AddProduct(&sums(0, k),
                       {&m_frames(0, k), antennas, own, count * antennas},
                       &factors[k * m_each]);
        }
    }

    const CMatrix& m_frames; ///< A column for each frame.
    Index m_each;            ///< The most frames that a configuration has.
    RVector m_weights;       ///< Of each configuration's sum.
    RVector m_shares;        ///< Each frame's part in its sum, with m_each for each configuration.
    RVector m_times;         ///< Each frame's time, in the same order.
};

} // namespace

int
DopplerCells(double maxOffset, double duration)
{
    // A step turns the phase by 2 rad over the burst, a third of the way to the first null.
    return 3 + 2 * static_cast<int>(std::min(maxOffset * duration / 2, 1e5));
}

Snapshots
RemoveDoppler(const Snapshots& frames, Eigen::Index configurations, double maxOffset)
{
    const Gatherer gatherer(frames, configurations);
    const Index count = frames.outputs.cols();
    if (count <= configurations)
    {
        return gatherer.Gather(0);
    }
    // Beyond half the rate at which a configuration recurs, offsets cannot be told apart.
    const double duration = frames.times[count - 1] - frames.times[0];
    const double edge = std::min(maxOffset, PI / (frames.times[configurations] - frames.times[0]));
    const int last = DopplerCells(edge, duration) - 1;
    const double cell = 2 * edge / last;
    const int best = gatherer.Scan(-edge, cell, last);
    const double offset = best * cell - edge;
    return gatherer.Gather(best == 0 || best == last ? offset : gatherer.Refine(offset, cell));
}

} // namespace ns3::bdris::detail
