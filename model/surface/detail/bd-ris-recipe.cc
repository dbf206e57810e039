// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-recipe.h"

#include "bd-ris-hardware-fit.h"
#include "bd-ris-squint.h"

#include "ns3/bd-ris-error.h"

namespace ns3::bdris::detail
{

namespace
{

/// \return what \p surface is tuned under for a burst of \p program, without the wave
Tuning
GetTuning(const Surface& surface, const SurfaceProgram& program)
{
    if (program.behind && !surface.IsTransmitting())
    {
        throw Error("a beam was asked for behind a surface that is not Transmitting");
    }
    Tuning tuning = surface.GetTuning({program.behind});
    tuning.coded = true;
    tuning.mask = program.mask;
    return tuning;
}

/// \return the aim of the confirming burst of \p recipe for \p unknowns, within \p window of \p
/// array
Aim
GuardedAim(const Recipe& recipe,
           const ArrayGeometry& array,
           Unknowns unknowns,
           const CVector& window)
{
    // The guard is a pair with a quadratic taper. It is blind at the aim but hears a target in a
    // sidelobe more strongly than the sum beam does. A pair for the curvature is such a pair.
    CMatrix response = array.Response(recipe.directions.front(), unknowns);
    if (!unknowns.curvature && std::max(recipe.aperture.columns, recipe.aperture.rows) > 2)
    {
        response.conservativeResize(Eigen::NoChange, response.cols() + 1);
        for (Eigen::Index n = 0; n < response.rows(); ++n)
        {
            response(n, response.cols() - 1) =
                Complex(0, array.Offset(n).squaredNorm()) * response(n, 0);
        }
    }
    response.array().colwise() *= window.array();
    return {response};
}

} // namespace

std::shared_ptr<const Sweep>
MakeSweep(const Recipe& recipe,
          const Surface& surface,
          double falseAlarmRate,
          SurfaceProgram& program)
{
    const ArrayGeometry array = surface.GetArray().geometry;
    const Architecture architecture = surface.GetArchitecture();
    const CVector outgoing = recipe.channel->GetEntries().adjoint();
    const Sweep::Settings settings{array,
                                   architecture,
                                   recipe.configurations,
                                   recipe.curvature,
                                   falseAlarmRate,
                                   recipe.sector};
    const SurfaceResponse& response = *surface.GetResponse();
    Tuning tuning = GetTuning(surface, program);
    tuning.outgoing = outgoing;
    tuning.mask = GroupMask(Window(array, Sweep::Sketch(settings).aperture), architecture);
    const auto realise = [&](ScatteringMatrix phi) -> const ScatteringMatrix& {
        return program.configurations.emplace_back(response.Tune(std::move(phi), tuning));
    };
    program.mask = response.IsCircuit() ? CVector() : tuning.mask;
    return std::make_shared<Sweep>(settings, outgoing, realise);
}

DesignProblem
PoseProblem(const Recipe& recipe,
            const Surface& surface,
            const ArrayGeometry& array,
            SurfaceProgram& program)
{
    DesignProblem problem;
    problem.channel = recipe.channel;
    problem.architecture = surface.GetArchitecture();
    problem.architecture.reciprocal &= !recipe.oneWay;
    if (recipe.mode == Mode::CONFIRM)
    {
        const CVector window = Window(array, recipe.aperture);
        program.mask = GroupMask(window, problem.architecture);
        problem.aims.push_back(GuardedAim(recipe, array, program.unknowns, window));
        return problem;
    }
    for (const Direction& direction : recipe.directions)
    {
        problem.aims.push_back({array.Response(direction, program.unknowns)});
    }
    return problem;
}

void
Realise(const Recipe& recipe,
        const Surface& surface,
        const DesignProblem& problem,
        SurfaceProgram& program)
{
    const SurfaceResponse& response = *surface.GetResponse();
    Configurations& configurations = program.configurations;
    if (response.IsCircuit() && recipe.mode == Mode::TRACK)
    {
        // Only the pair is designed one way, and only it can be asked again with no side effect.
        configurations = FitHardwareBest(response,
                                         GetTuning(surface, program),
                                         problem,
                                         std::move(configurations),
                                         recipe.oneWay);
    }
    else
    {
        configurations =
            FitHardware(response, GetTuning(surface, program), problem, std::move(configurations));
    }
    if (response.IsCircuit())
    {
        program.mask = {}; // Its configurations are the coded part already.
    }
}

void
Rebuild(const Recipe& recipe, const Surface& surface, SurfaceProgram& program)
{
    if (recipe.mode == Mode::SWEEP)
    {
        // The surface does not search, so any rate of false alarms will do.
        MakeSweep(recipe, surface, 0.1, program);
        return;
    }
    const ArrayGeometry array = surface.GetArray().geometry;
    DesignProblem problem = PoseProblem(recipe, surface, array, program);
    problem.sumShare = recipe.sumShare;
    problem.configurations = recipe.configurations;
    Design last;
    last.combiners = recipe.combiners;
    problem.previous = &last;
    program.configurations = recipe.broadside
                                 ? recipe.broadside->Steer(problem)
                                 : GetDesigner("pair")->Configure(problem).configurations;
    CorrectSquint(recipe, array, problem.architecture.reciprocal, program.configurations);
    Realise(recipe, surface, problem, program);
}

} // namespace ns3::bdris::detail
