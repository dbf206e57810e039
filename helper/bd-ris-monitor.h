// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MONITOR_H
#define BD_RIS_MONITOR_H

#include "ns3/bd-ris-controller.h"
#include "ns3/bd-ris-records.h"
#include "ns3/bd-ris-target-phy.h"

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

    /// Listens to a base station's \p phy and \p controller.
    void Watch(Ptr<BaseStationPhy> phy, Ptr<Controller> controller);

    /// Listens to the \p phy of the controller's target number \p target, logged as \p name.
    void Watch(Ptr<TargetPhy> phy, uint32_t target, const std::string& name);

    /// The signature of the trace source Burst. \param record of one burst
    using BurstCallback = void (*)(const BurstRecord& record);

  protected:
    void DoDispose() override;

  private:
    /// A target, in its last burst.
    struct Target
    {
        std::string name;               ///< For the log.
        Point position = Point::Zero(); ///< As the burst began.
        Point velocity = Point::Zero(); ///< At that time.
        Ptr<TargetPhy> phy;             ///< Its radio.
        Time nextPaths;                 ///< When its paths are next due to be sampled.
    };

    /// Notes where \p pilots are sent from.
    void OnPilots(const PilotSignalParameters& pilots);
    /// Keeps \p truth for the estimate that follows.
    void OnTruth(const PathTruth& truth);
    /// Makes the record of \p estimate.
    void OnEstimate(const BurstEstimate& estimate);
    /// Adds the strongest paths to the record of \p target, if a sample of them is due.
    void SamplePaths(Target& target);

    Time m_pathInterval;                         ///< Attribute PathInterval.
    uint32_t m_pathCount = 0;                    ///< Attribute PathCount.
    std::vector<Ptr<BaseStationPhy>> m_stations; ///< Those that are watched, in order.
    std::vector<bool> m_stationSampled; ///< By surface: whether its link's paths are logged.
    bool m_warned = false;              ///< Whether a target was off the height that fixes assume.
    std::vector<Target> m_targets;      ///< By number.
    std::vector<PathTruth> m_truths;    ///< Of the burst that has just ended.
    std::vector<PathTruth> m_bySurface; ///< Those of one target, with an entry for every surface.
    BurstRecord m_record;               ///< Reused from burst to burst.
    std::vector<Bearing> m_applied; ///< The bearings, with the information that they really had.
    std::vector<Bearing> m_limit;   ///< The bearings, with the most information possible.
    TracedCallback<const BurstRecord&> m_burst; ///< Trace source Burst.
};

} // namespace ns3::bdris

#endif // BD_RIS_MONITOR_H
