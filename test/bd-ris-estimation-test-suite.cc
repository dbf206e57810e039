// SPDX-License-Identifier: GPL-2.0-or-later

#include "../model/estimation/detail/bd-ris-doppler.h"
#include "../model/estimation/detail/bd-ris-kalman-filter.h"
#include "../model/math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-test.h"

#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-detection.h"
#include "ns3/bd-ris-estimator.h"
#include "ns3/bd-ris-position-fix.h"
#include "ns3/bd-ris-sweep.h"

using namespace ns3;
using namespace ns3::bdris;
using detail::ComplexNormal;

namespace
{

test::Suite g_suite("bd-ris-estimation");

/// \return the exact bearing of \p point from a line at \p position that faces \p azimuth degrees,
///         with a standard deviation of \p sigma in the angle
Bearing
BearingOf(const Point& point, const Point& position, double azimuth, double sigma)
{
    Bearing bearing{{position, Pose::Axes(azimuth * PI / 180)}, {}};
    const double sine = std::sin(std::atan2(point.y() - position.y(), point.x() - position.x()) -
                                 azimuth * PI / 180);
    bearing.direction[HORIZONTAL] = sine;
    bearing.information(0, 0) = 1 / (sigma * sigma * (1 - sine * sine));
    return bearing;
}

BD_RIS_TEST(ThresholdsMatchTheClosedForms)
{
    for (const double rate : {0.5, 1e-3, 1e-15})
    {
        BD_RIS_EXPECT_NEAR(DetectionThreshold(1, rate), -std::log(rate), 1e-9, rate);
        const double t = DetectionThreshold(2, rate);
        BD_RIS_EXPECT_NEAR((1 + t) * std::exp(-t) / rate, 1, 1e-9, rate);
    }
    BD_RIS_EXPECT_REFUSAL(DetectionThreshold(2, 0), "false-alarm rate");
}

BD_RIS_TEST(NoisePassesTheDetectionTestAtTheStatedRate)
{
    const NormalSource normal = test::Normal(1);
    CMatrix observed = ComplexNormal(16, 3, normal);
    observed.col(1) += 100 * observed.col(0);
    const double threshold = DetectionThreshold(3, 0.05);
    int alarms = 0;
    for (int trial = 0; trial < 20000; ++trial)
    {
        alarms += DetectionStatistic(observed, ComplexNormal(16, 1, normal)) > threshold ? 1 : 0;
    }
    BD_RIS_EXPECT_NEAR(alarms, 1000, 4 * 31, "binomial, 4 sigma");
}

BD_RIS_TEST(TheEstimateIsTheLikelihoodsGlobalPeak)
{
    const NormalSource normal = test::Normal(2);
    const ArrayGeometry array{16};
    const double reach = 1.2 / array.Sharpness()[HORIZONTAL];
    for (int trial = 0; trial < 60; ++trial)
    {
        DesignProblem problem;
        problem.channel = std::make_shared<ChannelMatrix>(ComplexNormal(4, 16, normal));
        const Direction aim(0.3 * normal(), 0, 0);
        problem.aims = {{array.Response(aim, {})}};
        const Configurations phis =
            GetDesigner(trial % 2 == 0 ? "pair" : "closed-form")->Solve(problem).configurations;
        const BurstModel model(*problem.channel, phis, {}, array);
        const CVector clean = model.Evaluate(aim + Direction(0.2 * reach * normal(), 0, 0)).col(0);
        const CVector y = 20 * clean.normalized() + ComplexNormal(clean.size(), 1, normal);

        double best = 0;
        for (int i = -1000; i <= 1000; ++i)
        {
            best = std::max(best, model.Likelihood(aim + Direction(reach * i / 1000, 0, 0), y));
        }
        const auto found =
            MaximumLikelihoodEstimator().Estimate(model, y, aim, Direction::Constant(reach));
        BD_RIS_EXPECT(found && model.Likelihood(*found, y) > best - 0.01, "trial " << trial);
    }
}

BD_RIS_TEST(ExtrapolationStaysUnderATenthOfTheNoise)
{
    const NormalSource normal = test::Normal(7);
    const ArrayGeometry array{8, 4, 0.5, 0.01};
    const Unknowns all{true, true};
    const ChannelMatrix channel(ComplexNormal(8, 32, normal));
    const Configurations phis{
        ScatteringMatrix::Mapping(ComplexNormal(32, 1, normal), ComplexNormal(32, 1, normal), {})};
    const BurstModel exact(channel, phis, {}, array, all);
    double worst = 0;
    for (int trial = 0; trial < 3000; ++trial)
    {
        const double amplitude = std::pow(10.0, trial % 4);
        BurstModel quick(channel, phis, {}, array, all);
        quick.AllowExtrapolation(amplitude);
        const Direction aim(0.3, -0.2, 0.5);
        quick.Evaluate(aim);
        const Direction near =
            aim + 0.02 / std::sqrt(amplitude) *
                      Direction::NullaryExpr(normal).cwiseQuotient(array.Sharpness());
        worst = std::max(worst,
                         amplitude *
                             (quick.Evaluate(near).col(0) - exact.Evaluate(near).col(0)).norm());
    }
    BD_RIS_EXPECT_WITHIN(worst, 1e-3, 0.1, "");
}

BD_RIS_TEST(ASweepFindsEveryDirectionAndRarelyNoise)
{
    const NormalSource normal = test::Normal(3);
    const ArrayGeometry array{32};
    const ChannelMatrix channel(array.Steer({0.4, 0, 0}).transpose());
    Configurations phis;
    const Sweep sweep({array, {}, 64, 0, 0.1},
                      channel.GetEntries().adjoint(),
                      [&](ScatteringMatrix phi) -> const ScatteringMatrix& {
                          return phis.emplace_back(std::move(phi));
                      });
    const RVector weights = RVector::Ones(32);
    for (int i = -90; i <= 90; ++i)
    {
        Sweep::Evidence evidence;
        const CVector y = 0.5 * Observe(channel, phis, array.Steer({0.01 * i, 0, 0}), weights) +
                          ComplexNormal(32, 1, normal);
        const auto sighting = sweep.Search(y, weights, evidence);
        NS_TEST_ASSERT_MSG_EQ(sighting.has_value(), true, "at " << i);
        BD_RIS_EXPECT_NEAR(sighting->direction[HORIZONTAL],
                           0.01 * i,
                           4 * std::sqrt(sighting->variance[HORIZONTAL]),
                           i);
        BD_RIS_EXPECT_NEAR(sighting->amplitude, 0.5, 0.1, i);
    }
    Sweep::Evidence evidence;
    int alarms = 0;
    for (int trial = 0; trial < 2000; ++trial)
    {
        alarms += sweep.Search(ComplexNormal(32, 1, normal), weights, evidence) ? 1 : 0;
    }
    BD_RIS_EXPECT_WITHIN(alarms, 10, 200, "the stated rate is a bound");
}

BD_RIS_TEST(TheKalmanFilterPredictsAsWellAsItSays)
{
    const NormalSource normal = test::Normal(4);
    detail::KalmanFilter filter;
    filter.Start(0, {0, 1e-6}, 0.1);
    double value = 0;
    double rate = 0.2;
    double error = 0;
    double variance = 0;
    for (int step = 1; step < 5000; ++step)
    {
        rate += 0.003 * normal();
        value += 0.025 * rate;
        const auto belief = filter.Predict(0.025 * step);
        error += step > 100 ? std::pow(belief.value - value, 2) : 0;
        variance += step > 100 ? belief.variance : 0;
        filter.Update(0.025 * step, {value + 1e-3 * normal(), 1e-6});
    }
    BD_RIS_EXPECT_WITHIN(error / variance, 0.6, 1.6, "consistency");
    BD_RIS_EXPECT_WITHIN(error / 4900, 0, 1e-6, "a prediction beats a measurement");
}

BD_RIS_TEST(RemovingDopplerGathersAllTheEnergy)
{
    for (const double offset : {-8800.0, 0.0, 123.0, 15000.0})
    {
        Snapshots frames{CMatrix(1, 64),
                         RVector::Ones(64),
                         RVector::LinSpaced(64, -504e-6, 504e-6)};
        for (int f = 0; f < 64; ++f)
        {
            frames.outputs(0, f) =
                std::polar(f % 2 == 0 ? 1.0 : 2.0, offset * frames.times[f] + f % 2);
        }
        const Snapshots sums = detail::RemoveDoppler(frames, 2, 20000);
        BD_RIS_EXPECT_NEAR(std::abs(sums.outputs(0, 0) - std::sqrt(32.0)), 0, 1e-4, offset);
        BD_RIS_EXPECT_NEAR(std::abs(sums.outputs(0, 1) - std::polar(2 * std::sqrt(32.0), 1.0)),
                           0,
                           1e-4,
                           offset);
    }
}

BD_RIS_TEST(TwoBearingsGiveTheirCrossingAndTheTriangulationBound)
{
    const NormalSource normal = test::Normal(5);
    const Point a(0, 20, 0);
    const Point b(15, 20, 0);
    for (int trial = 0; trial < 100; ++trial)
    {
        const Point target(7 + 4 * normal(), 3 + 3 * normal(), 0);
        const auto fix =
            FixPosition({BearingOf(target, a, -90, 1e-3), BearingOf(target, b, -120, 2e-3)}, 0.0);
        NS_TEST_ASSERT_MSG_EQ(fix.has_value(), true, "trial " << trial);
        BD_RIS_EXPECT_NEAR((fix->position - target).norm(), 0, 1e-9, trial);
        const double cosine = (target - a).normalized().dot((target - b).normalized());
        const double bound =
            (1e-6 * (target - a).squaredNorm() + 4e-6 * (target - b).squaredNorm()) /
            (1 - cosine * cosine);
        BD_RIS_EXPECT_NEAR(fix->covariance.trace() / bound, 1, 1e-8, trial);
    }
}

BD_RIS_TEST(BearingsThatFixNothingGiveNoFix)
{
    const Point a(0, 0, 0);
    const Point b(20, 0, 0);
    const auto fixes = [](const std::vector<Bearing>& bearings) {
        return FixPosition(bearings, 0.0).has_value();
    };
    BD_RIS_EXPECT(!fixes({}), "none");
    BD_RIS_EXPECT(!fixes({BearingOf({5, 5, 0}, a, 90, 1e-3)}), "one");
    BD_RIS_EXPECT(!fixes({BearingOf({-5, 5, 0}, a, 90, 1e-3), BearingOf({25, 5, 0}, b, 90, 1e-3)}),
                  "they meet behind");
    const NormalSource normal = test::Normal(6);
    for (int trial = 0; trial < 2000; ++trial)
    {
        BD_RIS_EXPECT(!fixes({BearingOf({8, 8e-3 * normal(), 0}, a, 0, 1e-3),
                              BearingOf({8, 12e-3 * normal(), 0}, b, 180, 1e-3)}),
                      "in line, trial " << trial);
    }
}

} // namespace
