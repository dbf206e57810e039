// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_POOL_H
#define BD_RIS_POOL_H

#include "bd-ris-cell-report.h"

#include "ns3/bd-ris-base-station-phy.h"
#include "ns3/bd-ris-burst-estimate.h"
#include "ns3/bd-ris-pilot-processor.h"

#include <map>

namespace ns3::bdris::detail
{

/**
 * Pools one cell's measurements with its neighbours'. Each shared surface is aimed at the station
 * that hears it best, which is asked to listen to the burst and reports what it finds. To the
 * control loop this is a PilotProcessor that gives those reports in place of its own results.
 */
class Pool : public PilotProcessor
{
  public:
    /// A station of the network.
    struct Station
    {
        Ptr<BaseStationPhy> phy;  ///< Its receiver.
        Ptr<Transport> transport; ///< Carries its reports.
    };

    /// For number \p own of \p stations, whose bursts \p processor reads.
    Pool(std::vector<Station> stations, uint32_t own, Ptr<PilotProcessor> processor);

    /// \return how long after its own result the cell waits for the reports
    Time GetWait() const;

    /// Replaces \p views, the cell's own, by those of the stations that listen.
    void Redirect(std::vector<SurfaceView>& views) const;

    /// Asks the other stations to listen to \p plan, whose targets have \p beams under \p settings,
    /// which must outlive the burst.
    void Request(const BurstPlan& plan,
                 const std::vector<std::vector<Beam>>& beams,
                 const LoopSettings& settings);

    /// Has the station number \p station act on \p request, which has reached it from this cell.
    void Listen(uint32_t station, ReportReader& request);

    /// Keeps the measurements in \p report, which has reached this cell.
    void Collect(ReportReader& report);

    /// Lets Process() give the reports on \p burst, and forgets earlier bursts. \return the bits
    /// that its requests and reports took
    uint64_t Open(uint64_t burst);

    /// Notes in \p estimate which station listened through each surface.
    void Label(BurstEstimate& estimate) const;

    std::optional<Measurement> Process(const LoopSettings& settings,
                                       const SurfaceObservation& observation) override;

  private:
    /// Who listens through one of the cell's surfaces.
    struct Ear
    {
        uint32_t station;    ///< The station's number.
        std::size_t surface; ///< The surface's place among that station's.
    };

    /// A burst that other stations were asked to hear.
    struct Burst
    {
        BurstPlan plan;                       ///< The burst.
        std::vector<std::vector<Beam>> beams; ///< For each of its targets, each surface's beam.
        uint64_t bits = 0;                    ///< What its requests and reports took.
        /// What has been reported, by target and surface.
        std::map<std::pair<uint32_t, uint32_t>, Measurement> measured = {};
    };

    /// Has \p station report what it finds in its \p observation of the burst \p id.
    void Measure(uint32_t station, uint64_t id, const Observation& observation);

    std::vector<Station> m_stations;          ///< All of the network.
    uint32_t m_own;                           ///< The cell's number.
    Ptr<PilotProcessor> m_processor;          ///< Reads the cell's bursts, whoever hears them.
    const LoopSettings* m_settings = nullptr; ///< The cell's.
    std::vector<Ear> m_ears;                  ///< One for each of its surfaces.
    std::map<uint64_t, Burst> m_bursts;       ///< By id, from the one that is open on.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_POOL_H
