// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-offset-search.h"

#include "../../math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-doppler.h"
#include "bd-ris-peak-search.h"

namespace ns3::bdris::detail
{

using Eigen::Index;

Snapshots
RemoveOffset(const DelayProfile& profile,
             const Snapshots& frames,
             Index configurations,
             double maxOffset,
             double threshold)
{
    const Index count = frames.weights.size();
    const Index beams = frames.outputs.cols() / count;
    Snapshots sums{{}, RVector::Zero(configurations), {}, frames.clock, frames.delayNoise};
    for (Index f = 0; f < count; ++f)
    {
        sums.weights[f % configurations] += frames.weights[f] * frames.weights[f];
    }
    sums.weights = sums.weights.cwiseSqrt();
    const auto gather = [&](const CMatrix& outputs, double offset) {
        CMatrix gathered = CMatrix::Zero(outputs.rows(), configurations * beams);
        for (Index f = 0; f < count; ++f)
        {
            const Index k = f % configurations;
            Add(&gathered(0, k * beams),
                std::polar(frames.weights[f] / sums.weights[k], -offset * frames.times[f]),
                &outputs(0, f * beams),
                outputs.rows() * beams);
        }
        return gathered;
    };

    double offset = 0;
    if (count > configurations && maxOffset > 0)
    {
        // Beyond half the rate at which a configuration recurs, offsets cannot be told apart.
        const double edge =
            std::min(maxOffset, PI / (frames.times[configurations] - frames.times[0]));
        const int steps = DopplerCells(edge, frames.times[count - 1] - frames.times[0]) - 1;
        const CMatrix delays = profile.Transform(frames.outputs);
        RVector power = RVector::Zero(delays.rows());
        for (int step = 0; step <= steps; ++step)
        {
            const CMatrix gathered = gather(delays, edge * (2.0 * step / steps - 1));
            power = power.cwiseMax(gathered.cwiseAbs2().rowwise().sum());
        }
        // A path too weak for this test may still pass that of the aimed beam.
        Index first = 0;
        power.head(profile.CountOwnDelays()).maxCoeff(&first);
        const std::vector<Index> paths = profile.FindPaths(power, threshold);
        const CMatrix row = delays.row(paths.empty() ? first : paths.front());
        offset = FindPeak([&](double tried) { return gather(row, tried).squaredNorm(); },
                          -edge,
                          edge,
                          steps);
    }
    sums.outputs = gather(frames.outputs, offset);
    return sums;
}

} // namespace ns3::bdris::detail
