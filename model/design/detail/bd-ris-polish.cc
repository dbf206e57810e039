// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-polish.h"

#include "bd-ris-blocks.h"
#include "bd-ris-methods.h"
#include "bd-ris-small-form.h"

namespace ns3::bdris::detail
{

Design
Polish(const DesignProblem& problem,
       const Configurations& start,
       double tolerance,
       uint32_t iterations)
{
    const Eigen::Index n = problem.channel->GetElements();
    const Eigen::Index size = problem.architecture.GroupSizeFor(n);
    const Eigen::Index groups = problem.configurations * n / size;
    const Effort effort{IterationsFor(problem, iterations), tolerance, 0.5 * groups};
    Design design;
    Ascent ascent;
    if (size == 1)
    {
        Objective objective(problem, problem.configurations);
        Phases landscape(objective);
        landscape.SetPoint(Stack(start, 1));
        ascent = Climb(landscape, effort);
        design.configurations = Unstack(landscape.GetPoint(), n, true);
    }
    else
    {
        SmallForm form(problem, start, false);
        ascent = Climb(form.GetLandscape(), effort);
        design.configurations = form.GetConfigurations();
    }
    design.iterations = ascent.iterations;
    design.stopReason = ascent.stopReason;
    design.aimedAt = problem.aims[0].response.col(0);
    return design;
}

} // namespace ns3::bdris::detail
