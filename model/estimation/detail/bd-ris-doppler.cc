// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-doppler.h"

#include "../../math/detail/bd-ris-kernels.h"
#include "bd-ris-peak-search.h"

namespace ns3::bdris::detail
{

int
DopplerCells(double maxOffset, double duration)
{
    // A step turns the phase by 2 rad over the burst, a third of the way to the first null.
    return 3 + 2 * static_cast<int>(std::min(maxOffset * duration / 2, 1e5));
}

Snapshots
RemoveDoppler(const Snapshots& frames, Eigen::Index configurations, double maxOffset)
{
    const Eigen::Index count = frames.outputs.cols();
    Snapshots sums{CMatrix(frames.outputs.rows(), configurations),
                   RVector::Zero(configurations),
                   {}};
    for (Eigen::Index f = 0; f < count; ++f)
    {
        sums.weights[f % configurations] += frames.weights[f] * frames.weights[f];
    }
    sums.weights = sums.weights.cwiseSqrt();
    // The search gathers dozens of times, so each configuration's frames are put side by side, in a
    // column for each antenna.
    const Eigen::Index antennas = frames.outputs.rows();
    const Eigen::Index each = (count + configurations - 1) / configurations;
    CMatrix sorted = CMatrix::Zero(each * configurations, antennas);
    RVector shares = RVector::Zero(sorted.rows());
    RVector times = shares;
    for (Eigen::Index f = 0; f < count; ++f)
    {
        const Eigen::Index row = f % configurations * each + f / configurations;
        sorted.row(row) = frames.outputs.col(f).transpose();
        shares[row] = frames.weights[f] / sums.weights[f % configurations];
        times[row] = frames.times[f];
    }

    CVector phasors(sorted.rows());
    RVector turns(sorted.rows());
    const auto gather = [&](double offset) {
        turns = times * (offset / (2 * PI));
        Phasors(phasors.data(), shares.data(), turns.data(), phasors.size());
        for (Eigen::Index k = 0; k < configurations; ++k)
        {
            for (Eigen::Index m = 0; m < antennas; ++m)
            {
                sums.outputs(m, k) = Dot(&phasors[k * each], &sorted(k * each, m), each);
            }
        }
        return sums.outputs.squaredNorm();
    };
    double offset = 0;
    if (count > configurations)
    {
        // Beyond half the rate at which a configuration recurs, offsets cannot be told apart.
        const double duration = frames.times[count - 1] - frames.times[0];
        const double edge =
            std::min(maxOffset, PI / (frames.times[configurations] - frames.times[0]));
        offset = FindPeak(gather, -edge, edge, DopplerCells(edge, duration) - 1);
    }
    gather(offset);
    return sums;
}

} // namespace ns3::bdris::detail
