// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CONTROL_LOOP_H
#define BD_RIS_CONTROL_LOOP_H

#include "bd-ris-burst-planner.h"
#include "bd-ris-burst-reader.h"
#include "bd-ris-data-beam.h"
#include "bd-ris-pool.h"

#include "ns3/bd-ris-burst-protection.h"
#include "ns3/bd-ris-calibration.h"
#include "ns3/event-id.h"

namespace ns3::bdris::detail
{

/// Takes each burst through the parts in their order, at the right times. It decides nothing
/// itself.
class ControlLoop
{
  public:
    /// The parts, as they are when a burst is due.
    struct Parts
    {
        Ptr<BaseStationPhy> phy;         ///< Receives the bursts.
        Ptr<Tracker> tracker;            ///< Says where targets will be.
        Ptr<BurstScheduler> scheduler;   ///< Says who sends next.
        Ptr<Transport> transport;        ///< Carries the orders.
        Ptr<PilotProcessor> processor;   ///< Turns samples into measurements.
        Ptr<BurstProtection> protection; ///< Clears the air; it may be null.
    };

    /**
     * \param check is called before each burst. It must see that Start() has been called, and
     * returns the period. \param report is given each estimate
     */
    ControlLoop(std::function<Time()> check, std::function<void(const BurstEstimate&)> report);

    /// Cancels the next burst.
    ~ControlLoop();

    /// Takes the \p parts and the \p settings, for bursts of at most \p pilots. \throws Error if
    /// they do not fit together
    void Start(Parts parts, LoopSettings settings, uint32_t pilots);

    /// \return whether Start() has succeeded
    bool IsStarted() const
    {
        return m_planner.has_value();
    }

    /// Replaces the \p tracker and the \p estimator, even while bursts are under way.
    void Replace(Ptr<Tracker> tracker, std::shared_ptr<const Estimator> estimator);

    /// \copydoc Controller::AddTarget
    uint32_t AddTarget(std::function<void(const Grant&)> grant, double power);

    /// \copydoc Controller::AddPresence
    void AddPresence(uint32_t target, Time start, Time stop);

    /// \copydoc Controller::TakeOver
    void TakeOver(uint32_t target, Time stop, const std::optional<TrackState>& track);

    /// \copydoc Controller::Release
    std::optional<TrackState> Release(uint32_t target);

    /// \param pool shares the reading of the bursts with other stations from now on
    void SetPool(Ptr<Pool> pool);

    /// \return how long a burst's result waits for other stations' reports
    Time GetWait() const;

    /// \copydoc Controller::ServeAll
    void Serve(const std::vector<uint32_t>& targets);

    /// \copydoc Controller::GetServingSurface
    std::optional<std::size_t> GetServingSurface(uint32_t target) const
    {
        return m_dataBeam.GetSurface(target);
    }

  private:
    /// All that the loop knows of a target, besides what the tracker finds out.
    struct Target
    {
        std::function<void(const Grant&)> grant;     ///< Tells it to send.
        double power;                                ///< What it sends, in W.
        std::optional<Time> lastStop = std::nullopt; ///< The end of its latest span of presence.
        uint32_t pending = 0;         ///< Its bursts that are planned and not yet read.
        Time takenOver = Time::Min(); ///< When this cell last took it over.
    };

    /// A span in which a target is present.
    struct Presence
    {
        uint32_t target; ///< Its number.
        Time start;      ///< Its first instant.
        Time stop;       ///< Its last instant.
    };

    /// A burst that is planned and not yet read.
    struct Pending
    {
        BurstPlan plan;                       ///< The burst.
        std::vector<std::vector<Beam>> beams; ///< For each of its targets, each surface's beam.
        uint32_t reconfigurations = 0;        ///< The changes of Φ that were ordered.
        uint64_t controlBits = 0;             ///< The bits that the orders took.
        uint64_t compactBits = 0;             ///< Those that they take in compact form.
        Time airtime = Time();                ///< Its own, and that of any learning of G before it.
    };

    /// Plans the burst whose turn it is, if any, and arranges the next call.
    void Step();

    /// Gives the air from \p start on to the surfaces whose G is due to be learnt. \return whether
    /// there are any
    bool Calibrate(Time start);

    /// Aims the data beams after a burst of \p target through \p views, which gave \p estimate.
    void SteerData(uint32_t target, const std::vector<SurfaceView>& views, BurstEstimate& estimate);

    /// Takes the air from \p start on, for pilots that last \p duration.
    void Occupy(Time start, Time duration);

    /// Arranges the next Step(), for a burst no sooner than \p earliest.
    void Wake(Time earliest);

    /// Has the parts forget the targets that have left before \p time.
    void ForgetDeparted(Time time);

    /// Designs and orders the burst of \p turn at \p start. \return its duration
    Time Launch(Time start, Turn turn);

    /// Has the \p observation of a burst read, as soon as any other stations have reported too.
    void Await(const Observation& observation);

    /// Has the parts forget \p target.
    void Forget(uint32_t target);

    /// Reads the \p observation of the earliest pending burst, and reports it.
    void Read(const Observation& observation);

    /// \return what the tracker is told of a burst of \p target at \p time, through \p views
    TrackerContext GetContext(uint32_t target,
                              Time time,
                              const std::vector<SurfaceView>& views) const;

    std::function<Time()> m_check;                      ///< Is called before each burst.
    std::function<void(const BurstEstimate&)> m_report; ///< Is given each estimate.
    Parts m_parts;                                      ///< The parts.
    LoopSettings m_settings;                            ///< What they are told.
    std::optional<BurstPlanner> m_planner;              ///< Designs the bursts.
    Ptr<Pool> m_pool;               ///< Reads them with other stations; may be null.
    BurstReader m_reader;           ///< Reads them.
    DataBeam m_dataBeam;            ///< Serves targets between bursts.
    std::vector<Target> m_targets;  ///< The targets, by number.
    std::vector<Presence> m_untold; ///< The spans that came before there was a scheduler to tell.
    std::multimap<Time, uint32_t> m_departures;   ///< The targets, by when they leave.
    std::vector<SurfaceView> m_views;             ///< The surfaces, as the last burst was planned.
    std::deque<Pending> m_pending;                ///< The bursts under way, in order of time.
    std::vector<Ptr<Calibration>> m_calibrations; ///< Those of the surfaces.
    Calibration::Cost m_learning;                 ///< What they have cost since the last burst.
    EventId m_step;                               ///< The next Step().
    Time m_period;                                ///< The period, as the last burst was planned.
    Time m_free;                                  ///< When the next burst can start.
    Time m_lead;                                  ///< How far ahead bursts are planned.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_CONTROL_LOOP_H
