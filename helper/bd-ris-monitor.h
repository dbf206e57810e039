// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MONITOR_H
#define BD_RIS_MONITOR_H

#include "ns3/bd-ris-cell-network.h"
#include "ns3/bd-ris-records.h"
#include "ns3/bd-ris-target-phy.h"

#include <set>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Sets the controller's estimates beside the truth and the bounds. It only listens to trace
 * sources, so nothing that it knows can reach the control loop.
 */
class Monitor : public Object
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /// Listens to a base station's \p phy and \p controller. Stations are numbered in this order.
    void Watch(Ptr<BaseStationPhy> phy, Ptr<Controller> controller);

    /// Listens to the \p phy of the controller's target number \p target, logged as \p name.
    void Watch(Ptr<TargetPhy> phy, uint32_t target, const std::string& name);

    /// Listens to the hand-overs of \p network.
    void Watch(Ptr<CellNetwork> network);

    /// The signature of the trace source Burst. \param record of one burst
    using BurstCallback = void (*)(const BurstRecord& record);

  protected:
    void DoDispose() override;

  private:
    /// A target.
    struct Target
    {
        std::string name;   ///< For the log.
        Ptr<TargetPhy> phy; ///< Its radio.
        Time nextPaths;     ///< When its paths are next due to be sampled.
        std::optional<uint32_t>
            handedTo; ///< The station that has taken it over, until its first burst.
    };

    /// A target's pilots, until their estimate comes.
    struct Sending
    {
        uint32_t target; ///< Its number.
        Time start;      ///< When they began.
        Time end;        ///< When they ended.
        Point position;  ///< Where it was as they began.
        Point velocity;  ///< How it moved then.
    };

    /// The truth about one path of some pilots.
    struct Heard
    {
        uint32_t station; ///< The number of the station that listened.
        Time start;       ///< When the pilots began.
        PathTruth truth;  ///< The truth, with that station's own number for the surface.
    };

    /// Notes where \p pilots are sent from.
    void OnPilots(const PilotSignalParameters& pilots);
    /// Notes that \p target has gone \p from one station \p to another.
    void OnHandOver(uint32_t target, uint32_t from, uint32_t to);
    /// Has \p monitor keep the \p truth from \p station for the estimate that follows.
    static void OnTruth(Ptr<Monitor> monitor, uint32_t station, const PathTruth& truth);
    /// Has \p monitor make the record of the \p estimate from \p station.
    static void OnEstimate(Ptr<Monitor> monitor, uint32_t station, const BurstEstimate& estimate);
    /// \return the pilots that \p estimate is from, which it forgets; or the target as it is now,
    /// if it sent none
    Sending TakeSending(const BurstEstimate& estimate);
    /// Sets each surface of the \p estimate from \p station beside the truth at \p position.
    void CompareSurfaces(uint32_t station, const BurstEstimate& estimate, const Point& position);
    /// Makes the record of the \p estimate from \p station.
    void Record(uint32_t station, const BurstEstimate& estimate);
    /// Adds the strongest paths to the record of \p target and its \p pilots, if a sample is due.
    void SamplePaths(Target& target, const Sending& pilots);

    Time m_pathInterval;                         ///< Attribute PathInterval.
    uint32_t m_pathCount = 0;                    ///< Attribute PathCount.
    std::vector<Ptr<BaseStationPhy>> m_stations; ///< Those that are watched, in order.
    std::set<std::pair<uint32_t, uint32_t>>
        m_sampled;                      ///< The stations and surfaces whose link is logged.
    bool m_warned = false;              ///< Whether a target was off the height that fixes assume.
    std::vector<Target> m_targets;      ///< By number.
    std::vector<Sending> m_sendings;    ///< Those that have no estimate yet.
    std::vector<Heard> m_truths;        ///< About those.
    std::vector<PathTruth> m_bySurface; ///< Those of one target, with an entry for every surface.
    BurstRecord m_record;               ///< Reused from burst to burst.
    std::vector<Bearing> m_applied; ///< The bearings, with the information that they really had.
    std::vector<Bearing> m_limit;   ///< The bearings, with the most information possible.
    TracedCallback<const BurstRecord&> m_burst; ///< Trace source Burst.
};

} // namespace ns3::bdris

#endif // BD_RIS_MONITOR_H
