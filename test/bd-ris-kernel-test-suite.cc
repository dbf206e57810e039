// SPDX-License-Identifier: GPL-2.0-or-later

// The code that is written for speed, against the plain way of computing the same.

#include "../model/design/detail/bd-ris-blocks.h"
#include "../model/estimation/detail/bd-ris-doppler.h"
#include "../model/math/detail/bd-ris-linear-algebra.h"
#include "../model/phy/detail/bd-ris-samples.h"
#include "bd-ris-test.h"

using namespace ns3;
using namespace ns3::bdris;
using namespace ns3::bdris::detail;
using namespace ns3::bdris::test;
using Eigen::Index;

namespace
{

Suite g_suite("bd-ris-kernel");

BD_RIS_TEST(KernelsMatchEigenAtEveryLength)
{
    const NormalSource normal = Normal(1);
    const Complex a(0.3, -1.1);
    const Complex b(-0.7, 0.2);
    for (Index n = 1; n < 20; ++n)
    {
        const CVector x = ComplexNormal(n, 1, normal);
        const CVector y = ComplexNormal(n, 1, normal);
        CVector out = ComplexNormal(n, 1, normal);
        BD_RIS_EXPECT_NEAR(SquaredNorm(x.data(), n), x.squaredNorm(), 1e-13, n);
        BD_RIS_EXPECT_NEAR(ResidualDot(x.data(), a, y.data(), b, out.data(), n),
                           (x - a * out).dot(y - b * out).real(),
                           1e-13,
                           n);
        Scaled(out.data(), a, x.data(), n);
        Mix(out.data(), b, out.data(), a, y.data(), n);
        BD_RIS_EXPECT_NEAR((out - (a * b * x + a * y)).norm(), 0, 1e-13, n);

        // The panel leaves out the last row, which must stay as it is.
        const CVector z = ComplexNormal(3, 1, normal);
        const CMatrix before = ComplexNormal(n + 1, 3, normal);
        out = y;
        AddProduct(out.data(), {before.data(), n, 3, n + 1}, z.data());
        BD_RIS_EXPECT_NEAR((out - y - Product(before.topRows(n), z)).norm(), 0, 1e-13, n);
        CMatrix after = before;
        AddOuter({after.data(), n, 3, n + 1}, x.data(), z.data());
        after.topRows(n) -= Product(x, z.transpose());
        BD_RIS_EXPECT_NEAR((after - before).norm(), 0, 1e-13, n);
    }
}

BD_RIS_TEST(RayleighQuantilesAreGoodToTheLastBits)
{
    std::vector<double> draws;
    for (int i = 1; i < 2000; ++i)
    {
        draws.insert(draws.end(), {i / 2000.0, std::pow(0.9, i), 1 - std::pow(0.987, i)});
    }
    std::vector<double> roots(draws.size());
    RayleighQuantiles(roots.data(), draws.data(), static_cast<Index>(draws.size()));
    for (std::size_t i = 0; i < draws.size(); ++i)
    {
        BD_RIS_EXPECT_NEAR(roots[i] / std::sqrt(-std::log(draws[i])), 1, 1e-15, draws[i]);
    }
}

BD_RIS_TEST(BlocksAreInvertedThoughTheirDiagonalIsZero)
{
    const NormalSource normal = Normal(2);
    for (const Index size : {2, 3, 8, 9, 16, 21})
    {
        CMatrix blocks = ComplexNormal(2 * size, size, normal);
        blocks.bottomRows(size).diagonal().setZero();
        const CMatrix inverse = BlockInverse(blocks);
        for (const Index start : {Index{0}, size})
        {
            const CMatrix one =
                Product(blocks.middleRows(start, size), inverse.middleRows(start, size));
            BD_RIS_EXPECT_NEAR((one - CMatrix::Identity(size, size)).norm(), 0, 1e-11, size);
        }
    }
}

BD_RIS_TEST(TheDopplerSearchBeatsEveryOffsetOfAFineGrid)
{
    // The configurations have unequal numbers of frames, and those have unequal weights.
    const NormalSource normal = Normal(3);
    for (int trial = 0; trial < 10; ++trial)
    {
        Snapshots frames{ComplexNormal(3, 20, normal),
                         RVector::LinSpaced(20, 1, 2),
                         RVector::LinSpaced(20, -500e-6, 500e-6)};
        const double truth = 3000 * normal();
        for (Index f = 0; f < 20; ++f)
        {
            frames.outputs.col(f).array() += std::polar(frames.weights[f], truth * frames.times[f]);
        }
        double best = 0;
        for (int step = -100; step <= 100; ++step)
        {
            CMatrix sums = CMatrix::Zero(3, 3);
            RVector norms = RVector::Zero(3);
            for (Index f = 0; f < 20; ++f)
            {
                const double phase = -(truth + 10 * step) * frames.times[f];
                sums.col(f % 3) += std::polar(frames.weights[f], phase) * frames.outputs.col(f);
                norms[f % 3] += frames.weights[f] * frames.weights[f];
            }
            best = std::max(best, sums.colwise().squaredNorm().dot(norms.cwiseInverse()));
        }
        BD_RIS_EXPECT_WITHIN(RemoveDoppler(frames, 3, 15000).outputs.squaredNorm() / best,
                             1 - 1e-12,
                             1 + 1e-5,
                             truth);
    }
}

BD_RIS_TEST(NoiseOnTheSumsLeavesWhatNoiseOnTheSamplesLeaves)
{
    // With few frames the direct path's fit is rough, so its noise shows in what it leaves behind.
    constexpr int TRIALS = 300;
    for (const uint32_t frames : {2, 3})
    {
        BurstLayout layout(48, 2, 1, MicroSeconds(4), MicroSeconds(1));
        layout.frames = frames;
        const RVector weights = FrameWeights(layout, 3.0);
        RandomStream random;
        random.SetStream(4);
        std::array<double, 2> powers{};
        for (int trial = 0; trial < 2 * TRIALS; ++trial)
        {
            Samples samples = trial % 2 == 0 ? Samples(layout, 4, RVector::Constant(48, 3), random)
                                             : Samples(layout, 4, random);
            samples.Add(0, CMatrix::Constant(4, 1, 30), nullptr, std::nullopt, 30000);
            samples.CancelDirectPaths(1, weights);
            powers[trial % 2] += samples.Filter(0, 1, weights).outputs.cwiseAbs2().mean() / TRIALS;
        }
        BD_RIS_EXPECT_WITHIN(powers[0], 1.1, 2, frames);
        BD_RIS_EXPECT_NEAR(powers[1] / powers[0], 1, 4 / std::sqrt(2.0 * frames * TRIALS), frames);
    }
}

} // namespace
