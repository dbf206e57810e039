// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-burst-planner.h"

#include "../../estimation/detail/bd-ris-delay-profile.h"
#include "../../estimation/detail/bd-ris-doppler.h"
#include "bd-ris-ofdm-planning.h"

#include "ns3/bd-ris-detection.h"
#include "ns3/bd-ris-error.h"

#include <iostream>

namespace ns3::bdris::detail
{

namespace
{

/// The receiver looks for a carrier within so many standard deviations of the clocks' drift.
constexpr double CARRIER_SIGMAS = 4;

} // namespace

BurstPlanner::BurstPlanner(LoopSettings& settings,
                           BaseStationPhy& phy,
                           uint32_t pilots,
                           const BurstScheduler& scheduler)
    : m_settings(settings),
      m_pilots(pilots),
      m_cellCodes(scheduler.GetCellCodes()),
      m_pilotDuration(phy.GetPilotDuration()),
      m_bursts(phy.GetBurstBase())
{
    if (settings.band && m_cellCodes > 1)
    {
        throw Error("the Scheduler's Codes are for one narrow band, so they cannot be used with a "
                    "Bandwidth");
    }
    const std::vector<Ptr<Surface>>& surfaces = phy.GetSurfaces();
    const std::size_t leastSurfaces = scheduler.GetLeastSurfaces(surfaces.size());
    for (const Ptr<Surface>& surface : surfaces)
    {
        m_switching = std::max(m_switching, surface->GetSwitchingTime());
    }
    const BurstLayout layout = MakeLayout(leastSurfaces, 1);
    settings.sweepFrames = layout.MostFrames();
    settings.duration = layout.Pilots() * layout.pilotDuration;
    settings.energyToNoise = layout.Pilots() / phy.GetNoisePower();
    if (settings.band)
    {
        // A symbol counts without its prefix, and a sweep has a chance of an alarm at every delay.
        settings.energyToNoise /= settings.band->spacing * m_pilotDuration.GetSeconds();
        settings.sweepFalseAlarmRate /=
            static_cast<double>(DelayProfile::CountDelays(*settings.band));
        settings.maxOffset += CARRIER_SIGMAS * settings.band->carrierOffset;
    }
    settings.mostFrames = [this](std::size_t codes, std::size_t targets) {
        return MakeLayout(codes, targets).MostFrames();
    };
    for (const Ptr<Surface>& surface : surfaces)
    {
        settings.surfaces.push_back(Describe(*surface));
    }
    for (std::size_t s = 0; s < surfaces.size(); ++s)
    {
        m_surfaces.emplace_back(settings, s, surfaces[s]);
        settings.surfaces[s].aimedFrames = CheckDesign(phy, s, leastSurfaces);
    }
}

BurstLayout
BurstPlanner::MakeLayout(std::size_t surfaces, std::size_t targets) const
{
    const BurstLayout narrow(m_pilots,
                             surfaces,
                             targets,
                             m_pilotDuration,
                             m_switching,
                             m_cellCodes);
    return m_settings.band ? LayOutSymbols(*m_settings.band,
                                           m_pilots * m_pilotDuration,
                                           surfaces,
                                           targets,
                                           m_switching)
                           : narrow;
}

SurfaceSettings
BurstPlanner::Describe(const Surface& surface) const
{
    const ArrayGeometry array = surface.GetArray().geometry;
    const Unknowns unknowns{array.rows > 1, m_settings.curvature > 0};
    surface.GetArchitecture().GroupSizeFor(array.Size());
    if (array.columns < 2)
    {
        throw Error("the angle is unidentifiable with one element in a row: use two or more (for a "
                    "vertical line, set Roll to 90)");
    }
    if (unknowns.curvature && array.columns < 3)
    {
        throw Error("the range is unidentifiable with two elements in a row: use three or more, or "
                    "turn EstimateRange off");
    }
    // A confirming burst has a pair for each angle, and one for the curvature or the guard.
    const uint32_t frames = unknowns.vertical ? 6 : 4;
    const double cells =
        m_settings.band ? static_cast<double>(DelayProfile::CountDelays(*m_settings.band))
        : m_settings.maxOffset > 0 ? DopplerCells(m_settings.maxOffset, m_settings.duration)
                                   : 1;
    return {array,
            surface.GetArchitecture(),
            unknowns,
            frames,
            frames,
            DetectionThreshold(1 + unknowns.Count(), m_settings.falseAlarmRate / cells),
            surface.IsTransmitting()};
}

void
BurstPlanner::RequireRoom(std::size_t surfaces, std::size_t targets, std::size_t frames) const
{
    const BurstLayout layout = MakeLayout(surfaces, targets);
    if (layout.MostFrames() < frames)
    {
        const double symbol = m_settings.band
                                  ? (1 / m_settings.band->spacing + m_settings.band->GetPrefix()) /
                                        m_pilotDuration.GetSeconds()
                                  : 1;
        throw Error(
            m_pilots,
            " pilots are too few: ",
            frames,
            " configurations under codes of ",
            layout.chips,
            " chips need ",
            std::ceil(static_cast<double>(frames * layout.chips) * layout.LeastDwell() * symbol),
            layout.settling > 0 ? " at this SwitchingTime" : "");
    }
}

uint32_t
BurstPlanner::CheckDesign(BaseStationPhy& phy, std::size_t surface, std::size_t surfaces)
{
    const uint32_t confirming = m_settings.surfaces[surface].confirmingFrames;
    RequireRoom(surfaces, 1, confirming);
    const SurfaceView view = phy.GetView(surface);
    if (!view.channel)
    {
        return confirming;
    }
    const uint32_t targets = m_settings.targetsPerBurst;
    std::vector<Beam> beams(targets);
    m_beams.clear();
    for (uint32_t i = 0; i < targets; ++i)
    {
        beams[i] = {Mode::TRACK, Direction(0.9 * i / targets, 0, 0), view.array.geometry};
        m_beams.push_back(&beams[i]);
    }
    Design design;
    const std::size_t configurations = m_surfaces[surface]
                                           .Plan(m_beams, view, m_settings.sweepFrames, design)
                                           .program->configurations.size();
    RequireRoom(surfaces, targets, configurations);
    if (m_settings.band && configurations < 2)
    {
        throw Error("with a Bandwidth the station listens to the strong modes of G only, so a "
                    "burst needs two or more Configurations; the Method gave one");
    }
    phy.RequireIdentifiable(surface, configurations);

    // Each configuration must recur twice in a turn of the fastest Doppler shift.
    const auto most = std::max(static_cast<uint32_t>(configurations), confirming);
    const double recurring = most * m_settings.duration * m_settings.maxOffset / PI;
    if (recurring > m_settings.sweepFrames)
    {
        const double resolved = m_settings.maxOffset * m_settings.sweepFrames / recurring;
        const double carrier =
            m_settings.band ? CARRIER_SIGMAS * m_settings.band->carrierOffset : 0;
        if (carrier > resolved)
        {
            throw Error(
                "the configurations of surface ",
                surface,
                " recur too slowly for a CarrierOffset at this ClockDrift: keep that under ",
                resolved / (CARRIER_SIGMAS * 2 * PI * m_settings.band->carrier),
                ", or use a larger SubcarrierSpacing");
        }
        std::clog << "warning: the configurations of surface " << surface
                  << " recur too slowly for MaxSpeed; above "
                  << (resolved - carrier) * view.array.geometry.wavelength / (2 * PI)
                  << " m/s targets will be lost\n";
    }
    return std::max(
        most,
        static_cast<uint32_t>(std::ceil(std::min<double>(recurring, m_settings.sweepFrames))));
}

void
BurstPlanner::Check(const Turn& turn) const
{
    const std::size_t count = m_surfaces.size();
    if (turn.cellCode >= m_cellCodes)
    {
        throw Error("the Scheduler named cell code ", turn.cellCode, ", and has ", m_cellCodes);
    }
    if (turn.beams.size() != turn.targets.size())
    {
        throw Error("the Scheduler must give beams for each target of a turn");
    }
    for (const std::vector<Beam>& beams : turn.beams)
    {
        if (beams.size() != count)
        {
            throw Error("the Tracker must give one beam for each of the ",
                        count,
                        " surfaces, not ",
                        beams.size());
        }
        if (turn.targets.size() > 1 &&
            std::any_of(beams.begin(), beams.end(), [](const Beam& beam) {
                return beam.mode == Mode::SWEEP || beam.mode == Mode::CONFIRM;
            }))
        {
            throw Error("the Scheduler must give a burst of its own to a target that a surface "
                        "searches for or confirms");
        }
        if (!std::all_of(turn.beams.begin(), turn.beams.end(), [&](const auto& others) {
                return HaveSameSides(beams, others);
            }))
        {
            throw Error("the Scheduler must not let targets on two sides of a Transmitting surface "
                        "share a burst");
        }
    }
    for (auto surface = turn.surfaces.begin(); surface != turn.surfaces.end(); ++surface)
    {
        if (*surface >= count || std::find(turn.surfaces.begin(), surface, *surface) != surface)
        {
            throw Error("the Scheduler named surface ", *surface, " twice, or there is none such");
        }
    }
}

BurstPlan
BurstPlanner::Plan(Time start, Turn& turn, const std::vector<SurfaceView>& views)
{
    Check(turn);
    BurstPlan plan{++m_bursts,
                   start,
                   Time(),
                   MakeLayout(std::max<std::size_t>(turn.surfaces.size(), 1), turn.targets.size()),
                   turn.targets,
                   {}};
    BurstLayout& layout = plan.layout;
    plan.duration = (m_settings.band ? m_pilots : layout.Pilots()) * m_pilotDuration;
    layout.cellCode = turn.cellCode;
    plan.direct = m_settings.fixFromDirect;
    for (std::size_t slot = 0; m_settings.band && slot < turn.beams.size(); ++slot)
    {
        SharePower(m_settings, views, turn.surfaces, turn.beams[slot]);
    }
    if (plan.direct && m_settings.maxOffset > 0)
    {
        layout.frames = layout.MostFrames(); // Even without a surface, they show the offset.
    }
    plan.surfaces.resize(m_surfaces.size());
    for (std::size_t code = 0; code < turn.surfaces.size(); ++code)
    {
        const uint32_t s = turn.surfaces[code];
        m_beams.clear();
        std::vector<Design>* designs = nullptr;
        for (std::size_t slot = 0; slot < turn.targets.size(); ++slot)
        {
            if (Beam& beam = turn.beams[slot][s]; beam.mode != Mode::IDLE)
            {
                beam.aperture =
                    beam.aperture.Size() > 1 ? beam.aperture : m_settings.surfaces[s].array;
                m_beams.push_back(&beam);
                designs = designs != nullptr ? designs : &m_designs[turn.targets[slot]];
            }
        }
        if (designs == nullptr || !views[s].channel)
        {
            continue;
        }
        designs->resize(m_surfaces.size());
        SurfaceRole& role = plan.surfaces[s] =
            m_surfaces[s].Plan(m_beams, views[s], layout.MostFrames(), (*designs)[s]);
        role.code = static_cast<uint32_t>(code);
        const auto count = static_cast<uint32_t>(role.program->configurations.size());
        if (count > layout.MostFrames())
        {
            throw Error("the designer gave ",
                        count,
                        " configurations, and a burst holds ",
                        layout.MostFrames());
        }
        layout.frames =
            std::max(layout.frames, role.program->interleaved ? layout.MostFrames() : count);
    }
    for (std::size_t s = 0; s < m_surfaces.size(); ++s)
    {
        plan.surfaces[s].unknowns = m_settings.surfaces[s].unknowns;
        for (std::size_t slot = 0; !plan.surfaces[s].program && slot < turn.targets.size(); ++slot)
        {
            turn.beams[slot][s].mode = Mode::IDLE;
        }
    }
    return plan;
}

void
BurstPlanner::NoteNoise(const BurstPlan& plan, const Observation& observation)
{
    for (std::size_t s = 0; s < m_surfaces.size(); ++s)
    {
        if (plan.surfaces[s].program)
        {
            m_surfaces[s].NoteNoise(observation.snapshots[s].weights.squaredNorm());
        }
    }
}

void
BurstPlanner::Forget(uint32_t target)
{
    m_designs.erase(target);
}

} // namespace ns3::bdris::detail
