// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-surface-planner.h"

#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-sweep.h"

namespace ns3::bdris::detail
{

namespace
{

/// \return the wave whose gain matters most when \p phi serves \p problem: the one that the base
///         station would send back for the strongest of the aim's beams
CVector
Outgoing(const DesignProblem& problem, const ScatteringMatrix& phi)
{
    const CMatrix received =
        problem.channel->Apply(phi.Apply(problem.aims.front().response.colwise().normalized()));
    Eigen::Index strongest = 0;
    received.colwise().squaredNorm().maxCoeff(&strongest);
    return problem.channel->ApplyAdjoint(received.col(strongest));
}

/// Replaces the ideal configurations of \p program, which serve \p problem, by those that \p
/// surface takes. It has the elements \p array.
void
Realise(const Surface& surface,
        const ArrayGeometry& array,
        const DesignProblem& problem,
        SurfaceProgram& program)
{
    const SurfaceResponse& response = *surface.GetResponse();
    Tuning tuning{array, surface.GetArchitecture(), surface.GetBits(), {}, true, program.mask};
    const bool connected = problem.architecture.GroupSizeFor(array.Size()) == array.Size();
    for (ScatteringMatrix& phi : program.configurations)
    {
        // Only circuits and rounding need the wave that matters most, and finding it is costly.
        if (response.IsCircuit() && connected)
        {
            tuning.outgoing = problem.channel->GetRightVectors().col(0);
        }
        else if (response.IsCircuit() || tuning.bits > 0)
        {
            tuning.outgoing = Outgoing(problem, phi);
        }
        phi = response.Tune(std::move(phi), tuning);
    }
    if (response.IsCircuit())
    {
        program.mask = {}; // Its configurations are the coded part already.
    }
}

} // namespace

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
SurfacePlanner::PlanSweep(const Sector& sector, const SurfaceView& view, uint32_t frames)
{
    if (view.combined != m_sweptChannel)
    {
        m_sweptChannel = view.combined;
        m_sweeps.clear();
    }
    SurfaceRole& role = m_sweeps[{sector.horizontal,
                                  sector.vertical,
                                  sector.halfWidth,
                                  sector.halfHeight,
                                  static_cast<double>(frames)}];
    if (!role.program)
    {
        const CVector outgoing = view.combined->GetEntries().adjoint();
        const Sweep::Settings settings{m_own.array,
                                       m_own.architecture,
                                       std::min(frames, MAX_CONFIGURATIONS),
                                       m_settings.curvature,
                                       m_settings.sweepFalseAlarmRate,
                                       sector};
        auto program = std::make_shared<SurfaceProgram>();
        const SurfaceResponse& response = *m_surface->GetResponse();
        const CVector mask =
            GroupMask(Window(m_own.array, Sweep::Sketch(settings).aperture), m_own.architecture);
        const Tuning tuning{m_own.array,
                            m_own.architecture,
                            m_surface->GetBits(),
                            outgoing,
                            true,
                            mask};
        const auto realise = [&](ScatteringMatrix phi) -> const ScatteringMatrix& {
            return program->configurations.emplace_back(response.Tune(std::move(phi), tuning));
        };
        role.sweep = std::make_shared<Sweep>(settings, outgoing, realise);
        program->mask = response.IsCircuit() ? CVector() : mask;
        program->unknowns = role.unknowns = m_own.unknowns;
        role.program = program;
    }
    return role;
}

void
SurfacePlanner::AddAims(const Beam& beam, DesignProblem& problem) const
{
    const auto add = [&](double offset, double weight) {
        const Direction direction = beam.direction + offset * Direction::UnitX();
        problem.aims.push_back({m_own.array.Response(direction, m_own.unknowns), weight});
    };
    add(0, 1);
    if (m_settings.uncertainAim && !m_codebook)
    {
        // Three-point Gauss-Hermite quadrature over the prediction's error. The floor keeps
        // enough power off the null for the target to be detected.
        const double offset =
            std::sqrt(3.0) * std::max(beam.spread, 0.2) / beam.aperture.Sharpness()[HORIZONTAL];
        add(-offset, 0.25);
        add(offset, 0.25);
    }
}

Aim
SurfacePlanner::GuardedAim(const Beam& beam, const CVector& window) const
{
    // The guard is a pair with a quadratic taper. It is blind at the aim but hears a target in a
    // sidelobe more strongly than the sum beam does. A pair for the curvature is such a pair.
    const ArrayGeometry& array = m_own.array;
    CMatrix response = array.Response(beam.direction, m_own.unknowns);
    if (!m_own.unknowns.curvature && std::max(beam.aperture.columns, beam.aperture.rows) > 2)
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
SurfacePlanner::Configure(DesignProblem& problem, Design& design)
{
    const Designer& designer = *m_settings.designer;
    const uint32_t least = m_codebook ? 2 * m_own.unknowns.Count() : 0;
    problem.configurations = m_settings.configurations > 0
                                 ? m_settings.configurations
                                 : std::max(least, designer.GetDefaultConfigurations(problem));
    problem.normal = [this] { return m_settings.normal(); };
    if (m_codebook)
    {
        return m_codebook->Configure(problem, design);
    }
    problem.previous =
        design.configurations.empty() && design.combiners.size() == 0 ? nullptr : &design;
    design = designer.Configure(problem);
    // A method with a sum beam starts from its last combiners alone, so its configurations need no
    // copy.
    return designer.HasSumBeam() ? std::move(design.configurations)
                                 : Configurations(design.configurations);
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
        return PlanSweep(first.sector, view, frames);
    }
    auto program = std::make_shared<SurfaceProgram>();
    program->unknowns = m_own.unknowns;
    program->interleaved = m_settings.maxOffset > 0;

    DesignProblem problem;
    problem.architecture = m_own.architecture;
    if (m_surface->GetResponse()->IsCircuit() && m_settings.designer == m_pair)
    {
        // A circuit keeps only the pair's beam, which costs less to find without reciprocity.
        problem.architecture.reciprocal = false;
    }
    double gain = std::pow(view.channel->GetSingularValues()[0], 2) * m_energyToNoise /
                  static_cast<double>(beams.size());
    if (first.mode == Mode::CONFIRM)
    {
        const CVector window = Window(m_own.array, first.aperture);
        program->mask = GroupMask(window, problem.architecture);
        gain *= program->mask.size() > 0 ? program->mask.real().mean() : 1;
        problem.channel = view.combined;
        problem.aims.push_back(GuardedAim(first, window));
        problem.sumShare = SumShare(first, gain);
        program->configurations = m_pair->Configure(problem).configurations;
    }
    else
    {
        problem.channel = view.channel;
        problem.sumShare = 0;
        for (const Beam* beam : beams)
        {
            AddAims(*beam, problem);
            problem.sumShare = std::max(problem.sumShare, SumShare(*beam, gain));
        }
        program->configurations = Configure(problem, design);
    }
    Realise(*m_surface, m_own.array, problem, *program);
    return {program, nullptr, 0, m_own.unknowns};
}

} // namespace ns3::bdris::detail
