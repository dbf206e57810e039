// SPDX-License-Identifier: GPL-2.0-or-later

#include "../model/design/detail/bd-ris-codebook.h"
#include "../model/design/detail/bd-ris-objective.h"
#include "bd-ris-test-problems.h"
#include "bd-ris-test-scene.h"

#include <array>

using namespace ns3;
using namespace ns3::bdris;
using namespace ns3::bdris::test;
using bdris::detail::Averaged;
using bdris::detail::Codebook;
using bdris::detail::ComplexNormal;

namespace
{

Suite g_suite("bd-ris-optimisers");

constexpr ArrayGeometry LINE{32};
constexpr ArrayGeometry PLANE{8, 4};

/// \return what \p array measures of a plane wave
Unknowns
Angles(const ArrayGeometry& array)
{
    return {array.rows > 1};
}

/// \return the problem of one target in \p direction from \p array, as the control loop poses it
DesignProblem
LoopProblem(const CMatrix& channel,
            const ArrayGeometry& array,
            const Direction& direction,
            Architecture architecture = {})
{
    DesignProblem problem = LineProblem(channel, {}, architecture, 2 * Angles(array).Count());
    problem.aims = {{array.Response(direction, Angles(array))}};
    return problem;
}

/// \return the mean bound that \p problem asks to be lowered, from the public Fisher information
double
MeanBound(const DesignProblem& problem, const Configurations& configurations)
{
    const double gain = std::pow(problem.channel->GetSingularValues()[0], 2);
    double bounds = 0;
    double weights = 0;
    for (const auto& [response, weight] : problem.aims)
    {
        const auto count = static_cast<int>(response.cols() - 1);
        const CMatrix observed = Observe(*problem.channel, configurations, response);
        const double power = observed.col(0).squaredNorm() / (gain * response.col(0).squaredNorm());
        const double limit =
            InformationMatrix(response).diagonal().head(count).cwiseInverse().sum() / gain;
        bounds += weight * (Covariance(InformationMatrix(observed), count).trace() +
                            problem.powerWeight / power * limit);
        weights += weight;
    }
    return bounds / weights;
}

BD_RIS_TEST(TheSmallFormHasTheIteratesOfTheDenseOne)
{
    // With two antennas, a group of 32 is larger than every span here, reciprocal or not.
    const CMatrix channel = ComplexNormal(2, 64, Normal(1));
    std::vector<DesignProblem> problems{LineProblem(channel, {25}),
                                        Averaged(LoopProblem(channel, {64}, {0.3, 0, 0})),
                                        LoopProblem(channel, {8, 8}, {0.3, -0.2, 0}),
                                        LineProblem(channel, {10, 10}, {}, 2)};
    problems[2].configurations = 2;
    problems[2].powerWeight = 0.1;
    int number = 0;
    for (DesignProblem& problem : problems)
    {
        for (const Architecture architecture : {Architecture{32}, {32, true}, {0, ++number > 2}})
        {
            for (const char* method : {"algorithm1", "conjugate-gradient"})
            {
                std::array<std::vector<double>, 2> history;
                std::array<Design, 2> designs;
                for (const int dense : {0, 1})
                {
                    problem.architecture = architecture;
                    problem.maxIterations = 8;
                    problem.normal = Normal(2);
                    problem.dense = dense == 1;
                    problem.progress = [&](double value) { history[dense].push_back(value); };
                    designs[dense] = Solve(method, problem);
                }
                const std::string context = std::string(method) + ", problem " +
                                            std::to_string(number) + ", " + Describe(architecture);
                BD_RIS_EXPECT(history[0].size() == 9 && history[1].size() == 9, context);
                BD_RIS_EXPECT(history[1].back() > 5 * history[1].front(), context);
                for (std::size_t i = 0; i < history[0].size(); ++i)
                {
                    BD_RIS_EXPECT_NEAR(history[0][i] / history[1].at(i), 1, 1e-8, context);
                }
                for (std::size_t k = 0; k < designs[0].configurations.size(); ++k)
                {
                    const ScatteringMatrix& small = designs[0].configurations[k];
                    const CMatrix dense = designs[1].configurations[k].ToDense();
                    BD_RIS_EXPECT_WITHIN(Distance(small.ToDense(), dense), 0, 1e-8, context);
                    BD_RIS_EXPECT_WITHIN(Defect(small, architecture), 0, 1e-12, context);
                }
            }
        }
    }
}

BD_RIS_TEST(AWarmClimbNeverFormsALargeMatrix)
{
    // Neither 8,192 by 8,192 entries nor the dense form's iterations could be afforded here.
    for (const bool reciprocal : {false, true})
    {
        DesignProblem problem =
            LoopProblem(ComplexNormal(2, 8192, Normal(1)), {8192}, {0.3, 0, 0}, {0, reciprocal});
        const Design pair = Solve("pair", problem);
        problem.previous = &pair;
        for (const char* method : {"algorithm1", "conjugate-gradient"})
        {
            BD_RIS_EXPECT_WITHIN(Solve(method, problem).gapDb, 0, pair.gapDb / 20, method);
        }
        problem.dense = true;
        BD_RIS_EXPECT_REFUSAL(Solve("algorithm1", problem), "limit");
    }
}

BD_RIS_TEST(ManyWarmStartsKeepAMatrixUnitaryAndSymmetric)
{
    const CMatrix channel = ComplexNormal(2, 16, Normal(1));
    Design design;
    for (int burst = 0; burst < 300; ++burst)
    {
        DesignProblem problem = LineProblem(channel, {40 * std::sin(burst)}, {0, true});
        problem.previous = &design;
        problem.maxIterations = 3;
        design = Solve("conjugate-gradient", problem);
    }
    BD_RIS_EXPECT_WITHIN(Defect(design.configurations[0], {0, true}), 0, 1e-11, "");
}

BD_RIS_TEST(TheObjectiveIsTheMeanBoundAndItsGradientIsItsSlope)
{
    const auto normal = Normal(1);
    for (int unknowns = 1; unknowns <= 3; ++unknowns)
    {
        for (const double powerWeight : {0.0, 0.3})
        {
            DesignProblem problem = LineProblem(ComplexNormal(3, 7, normal), {}, {1}, 2);
            problem.aims = {{ComplexNormal(7, 1 + unknowns, normal), 1},
                            {ComplexNormal(7, 1 + unknowns, normal), 3}};
            problem.powerWeight = powerWeight;
            bdris::detail::Objective objective(problem, 2);
            bdris::detail::Phases landscape(objective);
            landscape.SetPoint(ComplexNormal(14, 1, normal));
            const double value = landscape.Try({});
            const CVector gradient = landscape.Accept();
            const CVector point = landscape.GetPoint();
            const double bound = MeanBound(problem,
                                           {ScatteringMatrix::Diagonal(point.head(7)),
                                            ScatteringMatrix::Diagonal(point.tail(7))});
            BD_RIS_EXPECT_NEAR(objective.ToInformation(value) * bound, 1, 1e-5, unknowns);

            const CVector step = 1e-6 * ComplexNormal(14, 1, normal);
            const double rise = (landscape.Try(step) - landscape.Try(-step)) / 2;
            BD_RIS_EXPECT_NEAR(gradient.dot(step).real() / rise, 1, 1e-4, unknowns);
        }
    }
    DesignProblem problem = LineProblem(ReferenceMatrix("rician-8x16"), {25});
    problem.powerWeight = 0.1;
    BD_RIS_EXPECT_REFUSAL(Solve("closed-form", problem), "powerWeight");
    problem.powerWeight = -1;
    BD_RIS_EXPECT_REFUSAL(Solve("best", problem), "powerWeight");
}

BD_RIS_TEST(TheAveragedOptimumPutsTheSumShareOnTheTargetFromAnyStart)
{
    // Over one receiving beam, a pair is the optimum to second order in the spread.
    const CMatrix channel = ComplexNormal(1, 32, Normal(1));
    for (const ArrayGeometry& array : {LINE, PLANE})
    {
        for (const double share : {0.03, 0.15, 0.5})
        {
            DesignProblem plain = LoopProblem(channel, array, {0.3, 0.1, 0});
            plain.sumShare = share;
            const Design pair = Solve("pair", plain);
            DesignProblem problem = Averaged(plain);
            const double paired = MeanBound(problem, pair.configurations);
            problem.maxIterations = 400;
            for (const bool warm : {false, true})
            {
                problem.previous = warm ? &pair : nullptr;
                const Design design = Solve(warm ? "algorithm1" : "conjugate-gradient", problem);
                const std::string context =
                    std::to_string(array.rows) + " rows, share " + std::to_string(share);
                const double bound = MeanBound(problem, design.configurations);
                BD_RIS_EXPECT_WITHIN(bound / paired, 0.85, warm ? 1 : 1.005, context);
                BD_RIS_EXPECT_WITHIN(PowerShare(plain, design) / share, 0.85, 1.3, context);
            }
        }
    }
}

BD_RIS_TEST(TheRelaxationBoundsDiagonalSurfacesThatMeasureTwoAngles)
{
    DesignProblem problem = LoopProblem(ReferenceMatrix("rician-8x16"), {4, 4}, {0.3, 0.1, 0}, {1});
    problem.powerWeight = 0.05;
    const Design relaxed = Solve("sdr", problem);
    BD_RIS_EXPECT_WITHIN(relaxed.dualityGap, 0, 1e-4, "");
    const Design best = Solve("best", problem);
    BD_RIS_EXPECT_WITHIN(relaxed.relaxationBound * MeanBound(problem, best.configurations),
                         1,
                         1.1,
                         "");

    // A start that is better than any draw is still not the method's own answer.
    problem.previous = &best;
    BD_RIS_EXPECT(MeanBound(problem, Solve("sdr", problem).configurations) >
                      1.001 * MeanBound(problem, best.configurations),
                  "");
}

/// Passes its problems on to "best", and keeps them.
class Recording : public Designer
{
  public:
    Recording(bool averaging, bool reuse)
        : m_averaging(averaging),
          m_reuse(reuse)
    {
    }

    bool WantsAveraging() const override
    {
        return m_averaging;
    }

    bool AllowsReuse() const override
    {
        return m_reuse;
    }

    mutable std::vector<DesignProblem> problems;

  private:
    uint32_t GetMaxDerivatives() const override
    {
        return 3;
    }

    Design DoSolve(const DesignProblem& problem) const override
    {
        problems.push_back(problem);
        return GetDesigner("best")->Configure(problem);
    }

    bool m_averaging;
    bool m_reuse;
};

BD_RIS_TEST(ASteeredDesignServesEveryDirectionAsWellAsBroadside)
{
    const CMatrix channel = ComplexNormal(3, 32, Normal(1));
    for (const ArrayGeometry& array : {LINE, PLANE})
    {
        for (const Architecture architecture :
             {Architecture{}, {0, true}, {4}, {2, true}, {1, true}})
        {
            const auto designer = std::make_shared<Recording>(true, true);
            Codebook codebook(designer, array.Response(Direction::Zero(), Angles(array)), false);
            DesignProblem problem = LoopProblem(channel, array, Direction::Zero(), architecture);
            Design last;
            codebook.Configure(problem, last);

            // A reciprocal group keeps what reaches one receiving beam, and that is what it is for.
            DesignProblem asked = designer->problems.at(0);
            const auto bound = [&](const Direction& direction) {
                problem.aims = {{array.Response(direction, Angles(array))}};
                const Configurations steered = codebook.Configure(problem, last);
                BD_RIS_EXPECT_WITHIN(Defect(steered[0], architecture), 0, 1e-12, "");
                asked.aims = Averaged(problem).aims;
                return MeanBound(asked, steered);
            };
            const double broadside = bound(Direction::Zero());
            for (const Direction& direction : {Direction(0.37, 0.1, 0), Direction(-0.8, -0.45, 0)})
            {
                BD_RIS_EXPECT_NEAR(bound(direction) / broadside, 1, 1e-9, Describe(architecture));
            }
            BD_RIS_EXPECT(designer->problems.size() == 1, Describe(architecture));
        }
    }
}

BD_RIS_TEST(ADesignIsMadeAnewWhereSteeringWouldNotGiveIt)
{
    const auto normal = Normal(1);
    const ArrayGeometry array{32, 1, 0.5, WAVELENGTH};
    const auto designer = std::make_shared<Recording>(true, true);
    Codebook codebook(designer, array.Response(Direction::Zero(), {}), false);
    DesignProblem problem = LoopProblem(ComplexNormal(2, 32, normal), array, {0.3, 0, 0});
    Design last;
    const auto solves = [&] {
        designer->problems.clear();
        codebook.Configure(problem, last);
        codebook.Configure(problem, last);
        return designer->problems.size();
    };
    BD_RIS_EXPECT(solves() == 1, "the first design");
    BD_RIS_EXPECT(solves() == 0, "the same problem again");
    problem.sumShare *= 2;
    BD_RIS_EXPECT(solves() == 1, "more power on the target");
    BD_RIS_EXPECT_WITHIN(designer->problems[0].sumShare / problem.sumShare, 1, 1.26, "");
    problem.channel = std::make_shared<ChannelMatrix>(ComplexNormal(2, 32, normal));
    BD_RIS_EXPECT(solves() == 1, "another channel");
    problem.aims = {{array.Response({0.7, 0, 10}, {})}};
    BD_RIS_EXPECT(solves() == 2, "a target 10 cm from the surface");
    problem.aims = {{array.Response({0.7, 0, 0}, {})}, {array.Response({-0.2, 0, 0}, {})}};
    BD_RIS_EXPECT(solves() == 2 && designer->problems[0].aims.size() == 6, "two targets");
}

/// \return the accuracy with which two walkers are followed for 5 s, with \p attributes
Summary
Follow(const Attributes& attributes)
{
    Scene scene(attributes);
    scene.Walk({{0, 2, 4, 0}, {5, 7, 7, 0}});
    scene.Walk({{0, 13, 10, 0}, {5, 10, 5, 0}});
    return scene.Run();
}

BD_RIS_TEST(EveryOptimiserTracksByDefault)
{
    for (const std::string method : {"best", "ascent", "algorithm1", "conjugate-gradient", "sdr"})
    {
        const Summary summary = Follow({{"Controller::Method", method}});
        // A diagonal surface keeps 3/4 of the information at most.
        const double loss = summary.GetPositionBound() / summary.GetPositionLimit();
        BD_RIS_EXPECT_WITHIN(loss,
                             method == "sdr" ? 1.15 : 1,
                             method == "sdr" ? 1.3 : 1.08,
                             method);
        BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.97, 1, method);
        BD_RIS_EXPECT_NEAR(summary.GetPositionRmse() / summary.GetPositionBound(), 1, 0.15, method);
    }
    const Summary single =
        Follow({{"Controller::Method", "best"}, {"Controller::Configurations", "1"}});
    BD_RIS_EXPECT_WITHIN(single.GetFixShare(), 0, 0.5, "the single optimum nulls the target");
}

BD_RIS_TEST(AnOptimiserIsNoWorseThanThePairOnAnySurface)
{
    const std::vector<Attributes> cases{
        {{"Surface::GroupSize", "2"},
         {"Surface::Reciprocal", "true"},
         {"Medium::BsLink", "rician"}},
        {{"Surface::Columns", "16"}, {"Surface::Rows", "8"}},
        {{"Surface::GroupSize", "8"}, {"Surface::Bits", "2"}, {"Medium::BsLink", "rician"}},
        {{"Medium::SphericalWaves", "true"}},
        {{"Medium::BsLink", "far-field"}, {"TargetPhy::TxPower", "12"}},
        {{"Controller::TargetsPerBurst", "2"},
         {"Surface::GroupSize", "1"},
         {"TargetPhy::TxPower", "25"}}};
    for (Attributes attributes : cases)
    {
        const std::string context = attributes[0].first + " = " + attributes[0].second;
        const Summary pair = Follow(attributes);
        attributes.emplace_back("Controller::Method", "best");
        const Summary best = Follow(attributes);
        BD_RIS_EXPECT_WITHIN(best.GetFixShare() / pair.GetFixShare(), 0.95, 1.05, context);
        BD_RIS_EXPECT_WITHIN(best.GetPositionBound() / pair.GetPositionBound(), 0.8, 1.03, context);
    }
}

BD_RIS_TEST(AUsersDesignerGetsThePlainProblemForEveryBurstUnlessItAsks)
{
    for (const int asks : {0, 1, 2})
    {
        const auto designer = std::make_shared<Recording>(asks > 0, asks > 1);
        const std::string name = "recording-" + std::to_string(asks);
        RegisterDesigner(name, designer);
        Scene scene(
            {{"Controller::Method", name}, {"Medium::BsLink", "rician"}, {"Medium::RicianK", "1"}});
        scene.Stand({6, 4, 0}, 40);
        scene.Run();
        double bursts = 2; // Each surface is tried once before the run.
        for (const BurstRecord& record : scene.records)
        {
            for (const AngleRecord& surface : record.surfaces)
            {
                bursts += surface.mode == Mode::TRACK ? 1 : 0;
            }
        }
        BD_RIS_EXPECT_WITHIN(bursts, 60, 82, name);
        BD_RIS_EXPECT_WITHIN(designer->problems.size() / bursts,
                             asks < 2 ? 1 : 0,
                             asks < 2 ? 1 : 0.3,
                             name);
        for (const DesignProblem& problem : designer->problems)
        {
            BD_RIS_EXPECT(
                problem.aims.size() == (asks > 0 ? 3 : 1) &&
                    problem.configurations == (asks > 0 ? 2 : 1) &&
                    (asks > 0 || (problem.powerWeight == 0 && problem.maxIterations == 0)),
                name);
        }
    }
}

} // namespace
