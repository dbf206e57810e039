// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-burst-reader.h"

#include "ns3/bd-ris-designer.h"
#include "ns3/log.h"

namespace ns3::bdris::detail
{

NS_LOG_COMPONENT_DEFINE("BdRisControllerReading");

namespace
{

/// Along the surface, the two ends of the field of view look alike and the angle has no bound. A
/// bearing must keep this many standard deviations away.
constexpr double ENDFIRE_SIGMAS = 5;

} // namespace

void
BurstReader::ListBearings(const TrackerContext& context)
{
    // A confirming burst always uses a pair, so it must not flatter a method that leaves the target
    // in a null. For those that put power on it, it counts, so that their figures can be compared.
    const Designer& designer = *context.settings.designer;
    const bool confirmingCounts = designer.HasSumBeam() || (designer.WantsAveraging() &&
                                                            context.settings.configurations != 1);
    if (!confirmingCounts)
    {
        m_estimate.track.reset(); // It has their bearings in it.
    }
    m_estimate.surfaces.clear();
    m_bearings.clear();
    m_sources.clear();
    for (std::size_t s = 0; s < m_reports.size(); ++s)
    {
        const SurfaceReport& report = m_reports[s];
        const Mode mode = report.beam.mode;
        SurfaceEstimate& estimate = m_estimate.surfaces.emplace_back(
            SurfaceEstimate{mode,
                            false,
                            {context.views[s].array.pose, context.settings.surfaces[s].unknowns}});
        estimate.transmitting = context.settings.surfaces[s].transmitting;
        NS_LOG_LOGIC("surface " << s << (report.trusted ? " measured" : " has no bearing of")
                                << " target " << context.target);
        if (!report.measurement || mode == Mode::SWEEP || !(report.trusted || report.contradicted))
        {
            continue;
        }
        const Measurement& measurement = *report.measurement;
        estimate.bearing.direction = measurement.direction;
        estimate.bearing.behind = measurement.behind;
        estimate.bearing.information = measurement.information / report.noiseScale;
        estimate.bearing.delay = measurement.delay;
        estimate.bearing.delay.variance *= report.noiseScale;
        const double margin = ENDFIRE_SIGMAS * std::sqrt(measurement.variance.head<2>().maxCoeff());
        const bool usable = measurement.direction.head<2>().norm() + margin < 1 &&
                            (mode == Mode::TRACK || confirmingCounts);
        estimate.dropped = usable && report.contradicted;
        estimate.found = usable && !report.contradicted;
        if (estimate.found)
        {
            m_bearings.push_back(estimate.bearing);
            m_sources.push_back(s);
        }
    }
}

BurstEstimate&
BurstReader::Read(const Input& input, PilotProcessor& processor, Tracker& tracker)
{
    const TrackerContext& context = input.context;
    m_reports.clear();
    for (uint32_t s = 0; s < input.beams.size(); ++s)
    {
        const Beam& beam = input.beams[s];
        SurfaceReport& report = m_reports.emplace_back(SurfaceReport{beam});
        if (beam.mode != Mode::IDLE && context.views[s].channel)
        {
            report.measurement = processor.Process(context.settings,
                                                   {context.target,
                                                    s,
                                                    beam,
                                                    input.plan.surfaces[s],
                                                    context.views[s],
                                                    input.snapshots[s]});
        }
        if (report.measurement)
        {
            report.measurement->behind = beam.behind;
        }
    }
    m_estimate.track = tracker.Update(context, m_reports);
    ListBearings(context);

    m_estimate.throughSurfaces = context.settings.fixFromSurfaces;
    const CheckedFix checked = m_estimate.throughSurfaces
                                   ? FixAndCheck(m_bearings, context.settings.height)
                                   : CheckedFix{};
    for (const std::size_t number : checked.dropped)
    {
        SurfaceEstimate& outlier = m_estimate.surfaces[m_sources[number]];
        outlier.found = false;
        outlier.dropped = true;
    }
    m_estimate.fix = checked.fix;
    m_estimate.sigma = checked.sigma;
    m_estimate.start = input.plan.start;
    m_estimate.target = context.target;
    m_estimate.dimensions = context.settings.height ? 2 : 3;
    if (input.direct != nullptr)
    {
        const auto& [array, pose] = input.direct->station;
        m_estimate.direct = SurfaceEstimate{Mode::TRACK, false, {pose, {array.rows > 1, false}}};
        m_direct.Add(context,
                     input.station,
                     processor.ProcessDirect(context.settings, *input.direct),
                     m_estimate);
    }
    return m_estimate;
}

} // namespace ns3::bdris::detail
