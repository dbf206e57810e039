// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-design-benchmark.h"

#include "bd-ris-benchmark-table.h"

#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-draws.h"
#include "ns3/bd-ris-error.h"

// Every time is that of Designer::Configure(), as in the tracking loop. The quality of each design
// is checked apart from the timing.

namespace ns3::bdris
{

namespace
{

using namespace benchmark;

constexpr double ANGLE = 25 * PI / 180;
constexpr double NEAR = 0.9977; ///< 0.01 dB.
constexpr int RANDOM_STARTS = 3;

/// \return the default scene's first surface and its base station, with Rician \p factor
DesignProblem
Scene(uint32_t elements, double factor)
{
    const double wavelength = SPEED_OF_LIGHT / 28e9;
    const CMatrix sight =
        SphericalChannel({{elements, 1, 0.5, wavelength}, {Point(0, 20, 0), Pose::Axes(-PI / 2)}},
                         {{8, 1, 0.5, wavelength}, {Point(-10, 0, 0), Pose::Axes(PI / 2)}});
    DesignProblem problem;
    problem.channel = std::make_shared<ChannelMatrix>(
        RicianChannel(sight, factor, DrawComplexNormal(8, elements, MakeNormalSource(1))));
    problem.aims = {{LineResponse(elements, ANGLE)}};
    problem.configurations = 1;
    return problem;
}

/**
 * Times \p method on \p problem against the dense Algorithm 1 from a random start, stopped within
 * 0.01 dB of the method's answer, or of its own peak if that is lower. Of several starts, the one
 * with the median count of iterations is timed.
 */
Times
AgainstAlgorithm1(const std::string& method, const DesignProblem& problem)
{
    const auto ours = GetDesigner(method);
    const auto theirs = GetDesigner("algorithm1");
    const double goal = ours->Solve(problem).information;

    struct Reached
    {
    };

    DesignProblem cold = problem;
    cold.previous = nullptr;
    cold.dense = true;
    std::vector<std::pair<uint32_t, int>> runs;
    for (int start = 0; start < RANDOM_STARTS; ++start)
    {
        std::vector<double> history;
        cold.normal = MakeNormalSource(2 + start);
        cold.progress = [&](double information) {
            history.push_back(information);
            if (information >= goal * NEAR)
            {
                throw Reached();
            }
        };
        try
        {
            theirs->Configure(cold);
            const auto near =
                std::lower_bound(history.begin(), history.end(), history.back() * NEAR);
            history.erase(near + 1, history.end());
        }
        catch (const Reached&)
        {
        }
        runs.emplace_back(history.size() - 1, start);
    }
    std::sort(runs.begin(), runs.end());
    cold.progress = nullptr;
    cold.maxIterations = runs[RANDOM_STARTS / 2].first;
    return Compare([&] { Keep(ours->Configure(problem)); },
                   [&] {
                       cold.normal = MakeNormalSource(2 + runs[RANDOM_STARTS / 2].second);
                       Keep(theirs->Configure(cold));
                   },
                   0.5);
}

/// Times 50 iterations of \p method on \p elements in its small form, against the same ones dense.
Times
AgainstDense(const std::string& method, uint32_t elements)
{
    const auto designer = GetDesigner(method);
    DesignProblem small = Scene(elements, 10);
    small.normal = MakeNormalSource(2);
    const Design start = GetDesigner("random")->Configure(small);
    small.previous = &start;
    small.maxIterations = 50;
    DesignProblem dense = small;
    dense.dense = true;
    if (!(std::abs(designer->Solve(small).information / designer->Solve(dense).information - 1) <
          1e-3))
    {
        throw Error("the small form of ", method, " left the dense one's path");
    }
    return Compare([&] { Keep(designer->Configure(small)); },
                   [&] { Keep(designer->Configure(dense)); });
}

} // namespace

void
BenchmarkDesign(std::ostream& out)
{
    // Algorithm 1 is at its fastest without a line of sight.
    for (const auto& [name, factor] : {std::pair("Rician", 10.0), std::pair("Rayleigh", 0.0)})
    {
        PrintSpeedUp(out,
                     std::string("optimal design, N=64, ") + name + " / Algorithm 1",
                     AgainstAlgorithm1("closed-form", Scene(64, factor)));
    }
    for (const std::string method : {"algorithm1", "conjugate-gradient"})
    {
        for (const uint32_t elements : {64, 128})
        {
            PrintSpeedUp(out,
                         method + ", N=" + std::to_string(elements) + ", small form / dense",
                         AgainstDense(method, elements));
        }
    }
    const auto closedForm = GetDesigner("closed-form");
    for (const uint32_t elements : {64, 256, 1024, 4096})
    {
        const DesignProblem problem = Scene(elements, 10);
        if (closedForm->Solve(problem).gapDb > 1e-9)
        {
            throw Error("the closed form missed the limit");
        }
        CVector steering(elements);
        PrintCost(out,
                  "optimal design, N=" + std::to_string(elements) + " / std::polar steering vector",
                  Compare([&] { Keep(closedForm->Configure(problem)); },
                          [&] { PolarSteering(steering); }));
    }
    for (const uint32_t size : {1, 4, 16})
    {
        DesignProblem problem = Scene(64, 10);
        problem.architecture.groupSize = size;
        const Design previous = GetDesigner("ascent")->Solve(problem);
        problem.previous = &previous;
        problem.aims = {{LineResponse(64, ANGLE + 0.005)}};
        PrintSpeedUp(out,
                     "warm design, groups of " + std::to_string(size) +
                         ", Rician / cold Algorithm 1",
                     AgainstAlgorithm1("ascent", problem));
    }
}

} // namespace ns3::bdris
