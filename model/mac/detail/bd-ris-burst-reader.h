// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BURST_READER_H
#define BD_RIS_BURST_READER_H

#include "bd-ris-direct-fix.h"

#include "ns3/bd-ris-burst-estimate.h"
#include "ns3/bd-ris-pilot-processor.h"
#include "ns3/bd-ris-tracker.h"

namespace ns3::bdris::detail
{

/// Turns what came back from one target in one burst into measurements, an update of its track, and
/// a fix.
class BurstReader
{
  public:
    /// One target's part in a burst that is over.
    struct Input
    {
        const TrackerContext& context;   ///< Names the target.
        const BurstPlan& plan;           ///< The burst.
        const std::vector<Beam>& beams;  ///< How each surface looked for the target.
        const Snapshots* snapshots;      ///< What came back through each surface.
        const DirectObservation* direct; ///< What came by the direct path; null if it is not used.
        const BaseStationPhy& station;   ///< The receiver.
    };

    /// \return what \p processor and \p tracker make of \p input, without the costs; valid until
    /// the next call
    BurstEstimate& Read(const Input& input, PilotProcessor& processor, Tracker& tracker);

    /// \return each surface's report in the last Read()
    const std::vector<SurfaceReport>& GetReports() const
    {
        return m_reports;
    }

    /// Drops what is kept about \p target.
    void Forget(uint32_t target)
    {
        m_direct.Forget(target);
    }

  private:
    /// Fills in the estimate's surfaces from the reports, for \p context.
    void ListBearings(const TrackerContext& context);

    DirectFix m_direct;                   ///< Adds the direct path.
    BurstEstimate m_estimate;             ///< The result.
    std::vector<SurfaceReport> m_reports; ///< One for each surface.
    std::vector<Bearing> m_bearings;      ///< Those that may go into the fix.
    std::vector<std::size_t> m_sources;   ///< The surface that each of them comes from.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_BURST_READER_H
