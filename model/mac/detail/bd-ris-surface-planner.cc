// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-surface-planner.h"

#include "../../surface/detail/bd-ris-squint.h"

#include "ns3/bd-ris-limits.h"

namespace ns3::bdris::detail
{

SurfacePlanner::SurfacePlanner(const LoopSettings& settings,
                               std::size_t number,
                               Ptr<const Surface> surface)
    : m_settings(settings),
      m_own(settings.surfaces[number]),
      m_surface(surface),
      m_pair(GetDesigner("pair")),
      m_energyToNoise(settings.energyToNoise)
{
    // A single configuration is averaged only over the three angles of UncertainAim.
    if (settings.designer->WantsAveraging() &&
        !(settings.uncertainAim && settings.configurations == 1))
    {
        m_codebook.emplace(settings.designer,
                           m_own.array.Response(Direction::Zero(), m_own.unknowns),
                           surface->GetBits() > 0 || surface->GetResponse()->IsCircuit());
    }
}

SurfaceRole
SurfacePlanner::PlanSweep(const Beam& beam, const SurfaceView& view, uint32_t frames)
{
    const Sector& sector = beam.sector;
    if (view.combined != m_sweptChannel)
    {
        m_sweptChannel = view.combined;
        m_sweeps.clear();
    }
    SurfaceRole& role = m_sweeps[{sector.horizontal,
                                  sector.vertical,
                                  sector.halfWidth,
                                  sector.halfHeight,
                                  static_cast<double>(frames),
                                  beam.behind ? 1.0 : 0.0}];
    if (!role.program)
    {
        auto recipe = std::make_shared<Recipe>();
        recipe->channel = view.combined;
        recipe->configurations = std::min(frames, MAX_CONFIGURATIONS);
        recipe->sector = sector;
        recipe->curvature = m_settings.curvature;
        auto program = std::make_shared<SurfaceProgram>();
        program->behind = beam.behind;
        role.sweep = MakeSweep(*recipe, *m_surface, m_settings.sweepFalseAlarmRate, *program);
        program->recipe = std::move(recipe);
        program->unknowns = role.unknowns = m_own.unknowns;
        role.program = program;
    }
    return role;
}

void
SurfacePlanner::Widen(const std::vector<const Beam*>& beams, DesignProblem& problem) const
{
    std::vector<Aim> aims;
    for (std::size_t i = 0; i < beams.size(); ++i)
    {
        // Three-point Gauss-Hermite quadrature over the prediction's error. The floor keeps
        // enough power off the null for the target to be detected.
        const Beam& beam = *beams[i];
        const double offset =
            std::sqrt(3.0) * std::max(beam.spread, 0.2) / beam.aperture.Sharpness()[HORIZONTAL];
        aims.push_back(std::move(problem.aims[i]));
        for (const double side : {-offset, offset})
        {
            const Direction direction = beam.direction + side * Direction::UnitX();
            aims.push_back({m_own.array.Response(direction, m_own.unknowns), 0.25});
        }
    }
    problem.aims = std::move(aims);
}

double
SurfacePlanner::SumShare(const Beam& beam, double gain) const
{
    if (m_settings.sumShare > 0)
    {
        return m_settings.sumShare;
    }
    if (beam.amplitude == 0)
    {
        return 0.25;
    }
    // A pair's mean square error is 1/(1 − ρ) + s²/ρ times the limit's, which is least at
    // ρ = s/(1 + s). The sum beam must also stand 4.5σ above the detection threshold. An
    // averaged design for D unknowns is best at s/(D + s), since they share one sum beam.
    const double snr =
        beam.amplitude * beam.amplitude * gain * static_cast<double>(beam.aperture.Size());
    const double s = std::sqrt(beam.spread * beam.spread + 1 / snr);
    const double detectable = std::pow(std::sqrt(m_own.detectionThreshold) + 3.2, 2) / snr;
    const int sharing = m_codebook && beam.mode == Mode::TRACK ? m_own.unknowns.Count() : 1;
    return std::clamp(std::max({s / (sharing + s), detectable, beam.sumShare}),
                      beam.mode == Mode::CONFIRM ? 0.2 : 0.02,
                      0.5);
}

Configurations
SurfacePlanner::Configure(DesignProblem& problem, Design& design, Recipe& recipe)
{
    const Designer& designer = *m_settings.designer;
    const uint32_t least = m_codebook ? 2 * m_own.unknowns.Count() : 0;
    problem.configurations = m_settings.configurations > 0
                                 ? m_settings.configurations
                                 : std::max(least, designer.GetDefaultConfigurations(problem));
    recipe.configurations = problem.configurations;
    problem.normal = [this] { return m_settings.normal(); };
    if (m_codebook)
    {
        return m_codebook->Configure(problem, design, &recipe.broadside);
    }
    recipe.combiners = design.combiners;
    problem.previous =
        design.configurations.empty() && design.combiners.size() == 0 ? nullptr : &design;
    design = designer.Configure(problem);
    // A method with a sum beam starts from its last combiners alone, so its configurations need no
    // copy.
    return designer.HasSumBeam() ? std::move(design.configurations)
                                 : Configurations(design.configurations);
}

void
SurfacePlanner::AddSpectrum(const SurfaceView& view, Recipe& recipe)
{
    // Rounding and circuits keep only one wave. The correction serves only one target and one mode.
    const Eigen::Index elements = m_own.array.Size();
    if (!view.band || !MaySquint(*m_settings.band, m_own.array) ||
        m_own.architecture.GroupSizeFor(elements) < elements || m_surface->GetBits() > 0 ||
        m_surface->GetResponse()->IsCircuit() || recipe.directions.size() > 1 ||
        (recipe.broadside && view.band->beams[0].cols() > 1))
    {
        return;
    }
    if (view.band != m_band)
    {
        m_band = view.band;
        m_spectrum = GetSpectrum(*m_band);
    }
    recipe.spectrum = m_spectrum;
    recipe.frequencies = m_band->nodes.frequencies;
}

SurfaceRole
SurfacePlanner::Plan(const std::vector<const Beam*>& beams,
                     const SurfaceView& view,
                     uint32_t frames,
                     Design& design)
{
    const Beam& first = *beams.front();
    if (first.mode == Mode::SWEEP)
    {
        return PlanSweep(first, view, frames);
    }
    auto program = std::make_shared<SurfaceProgram>();
    program->unknowns = m_own.unknowns;
    program->interleaved = m_settings.maxOffset > 0;
    program->behind = first.behind;

    const bool confirms = first.mode == Mode::CONFIRM;
    const bool paired = m_settings.designer == m_pair;
    auto recipe = std::make_shared<Recipe>();
    recipe->mode = confirms ? Mode::CONFIRM : Mode::TRACK;
    recipe->channel = confirms ? view.combined : view.channel;
    recipe->aperture = first.aperture;
    // A circuit keeps only the pair's beam, which costs less to find without reciprocity.
    recipe->oneWay = paired && m_surface->GetResponse()->IsCircuit();
    for (const Beam* beam : beams)
    {
        recipe->directions.push_back(beam->direction);
    }
    DesignProblem problem = PoseProblem(*recipe, *m_surface, m_own.array, *program);

    double gain = std::pow(view.channel->GetSingularValues()[0], 2) * m_energyToNoise /
                  static_cast<double>(beams.size());
    gain *= program->mask.size() > 0 ? program->mask.real().mean() : 1;
    for (const Beam* beam : beams)
    {
        recipe->sumShare = std::max(recipe->sumShare, SumShare(*beam, gain));
    }
    problem.sumShare = recipe->sumShare;
    if (!confirms && m_settings.uncertainAim && !m_codebook)
    {
        Widen(beams, problem);
    }
    program->configurations =
        confirms ? m_pair->Configure(problem).configurations : Configure(problem, design, *recipe);
    // Any other design may depend on what its method remembers or draws, so it has no short form.
    if (confirms || paired || recipe->broadside)
    {
        AddSpectrum(view, *recipe);
        CorrectSquint(*recipe,
                      m_own.array,
                      problem.architecture.reciprocal,
                      program->configurations);
        program->recipe = recipe;
    }
    Realise(*recipe, *m_surface, problem, *program);
    return {program, nullptr, 0, m_own.unknowns};
}

} // namespace ns3::bdris::detail
