// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BURST_READER_H
#define BD_RIS_BURST_READER_H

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
    };

    /// \return what \p processor and \p tracker make of \p input, without the costs; valid until
    /// the next call
    BurstEstimate& Read(const Input& input, PilotProcessor& processor, Tracker& tracker);

    /// \return each surface's report in the last Read()
    const std::vector<SurfaceReport>& GetReports() const
    {
        return m_reports;
    }

  private:
    /// Fills in the estimate's surfaces from the reports, for \p context.
    void ListBearings(const TrackerContext& context);

    /// \return the fix from \p surfaces' fix and the direct path of \p input, read by \p processor
    CheckedFix AddDirect(const Input& input, PilotProcessor& processor, CheckedFix surfaces);

    BurstEstimate m_estimate;             ///< The result.
    std::vector<SurfaceReport> m_reports; ///< One for each surface.
    std::vector<Bearing> m_bearings;      ///< Those that may go into the fix.
    std::vector<std::size_t> m_sources;   ///< The surface that each of them comes from.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_BURST_READER_H
