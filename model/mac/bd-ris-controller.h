// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CONTROLLER_H
#define BD_RIS_CONTROLLER_H

#include "ns3/bd-ris-base-station-phy.h"
#include "ns3/bd-ris-burst-estimate.h"
#include "ns3/bd-ris-burst-protection.h"
#include "ns3/bd-ris-control-link.h"
#include "ns3/bd-ris-estimator.h"
#include "ns3/bd-ris-pilot-processor.h"
#include "ns3/bd-ris-scheduler.h"
#include "ns3/bd-ris-tracker.h"
#include "ns3/event-id.h"

namespace ns3::bdris
{

namespace detail
{
class ControlLoop;
class FixedSettings;
class Pool;
} // namespace detail

/**
 * \ingroup bd-ris
 * The base station's control loop. It holds the settings and four replaceable parts: the Tracker,
 * the BurstScheduler, the Transport and the PilotProcessor. Of a target it is told a number, when
 * it comes and goes, its transmit power, and a way to grant it a burst, but never a position. Its
 * attributes, but for Period, are fixed by Prepare(); after a change the next burst throws.
 */
class Controller : public Object
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    Controller();
    ~Controller() override;

    /// \param phy the receiver, which has the surfaces
    void SetPhy(Ptr<BaseStationPhy> phy);

    /// \name Parts
    /// Each setter replaces the part that the attribute of the same name made, and throws an Error
    /// after Prepare(). The Transport is aggregated to the node, so set it before installing the
    /// base station.
    /// @{

    /// \param tracker says where targets will be
    void SetTracker(Ptr<Tracker> tracker);

    /// \return what says where targets will be
    Ptr<Tracker> GetTracker() const;

    /// \param scheduler says who sends next
    void SetScheduler(Ptr<BurstScheduler> scheduler);

    /// \return what says who sends next
    Ptr<BurstScheduler> GetScheduler() const;

    /// \param transport carries the orders to the surfaces
    void SetTransport(Ptr<Transport> transport);

    /// \return what carries the orders to the surfaces
    Ptr<Transport> GetTransport() const;

    /// \param processor turns samples into measurements
    void SetPilotProcessor(Ptr<PilotProcessor> processor);

    /// \return what turns samples into measurements
    Ptr<PilotProcessor> GetPilotProcessor() const;

    /// @}

    /// \param protection keeps other radios off the air during bursts; by default nothing does
    /// \throws Error after Prepare()
    void SetProtection(Ptr<BurstProtection> protection);

    /// \return what keeps other radios off the air during bursts; null if nothing does
    Ptr<BurstProtection> GetProtection() const;

    /// \return the transport if it is a ControlLink, as it is by default; else null
    Ptr<ControlLink> GetControlLink() const;

    /// \param estimator replaces the MaximumLikelihoodEstimator
    void SetEstimator(std::shared_ptr<const Estimator> estimator);

    /// \return what finds the direction in an aimed burst
    const Estimator& GetEstimator() const;

    /**
     * Between bursts, aims the surface that hears a target best so that a radio there and one at
     * the base station's position receive the most power from each other.
     * \param target the target's number; it replaces those served before
     */
    void Serve(uint32_t target);

    /**
     * As Serve(), for several targets. Each gets a surface of its own, among those that hear it
     * within 10 dB of its best. Where there are too few, they take turns of one Period.
     * \param targets their numbers; they replace those served before
     * \throws Error if one is unknown, or is named twice
     */
    void ServeAll(const std::vector<uint32_t>& targets);

    /// \return the number of the surface whose last order was to serve \p target; nothing if there
    ///         is none. It changes only just before the trace source Estimate fires.
    std::optional<std::size_t> GetServingSurface(uint32_t target) const;

    /// Gives the position of a target, by its number, at a time that is now or just ahead.
    using Genie = std::function<Point(uint32_t, Time)>;

    /// Replaces the tracker by a GenieTracker that \p genie tells the truth. An empty one undoes
    /// that.
    void SetGenie(Genie genie);

    /// \return whether the tracker is a GenieTracker
    bool HasGenie() const;

    /**
     * Makes a target known. It has no turns until AddPresence() is called.
     * \param grant tells it to send
     * \param power what it sends, in W; it only guides the search
     * \return its number
     */
    uint32_t AddTarget(std::function<void(const Grant&)> grant, double power);

    /// Gives \p target turns from \p start to \p stop inclusive. \throws Error unless that is after
    /// its earlier spans
    void AddPresence(uint32_t target, Time start, Time stop);

    /// Gives \p target turns from now to \p stop, starting from another station's \p track if there
    /// is one. It prepares the controller.
    void TakeOver(uint32_t target, Time stop, const std::optional<TrackState>& track);

    /// Gives \p target no more turns, as another station takes it over. \return its track, if any
    std::optional<TrackState> Release(uint32_t target);

    /**
     * Reads the attributes and checks them against the surfaces, which must all be installed.
     * The first burst does this if nothing has before.
     * \throws Error if the angle is unidentifiable, or the settings do not fit together
     */
    void Prepare();

    /// \return whether Prepare() has succeeded
    bool IsPrepared() const;

    /// \return the longest that a burst's pilots last
    Time GetBurstDuration() const;

    /// \return how long after a target's last instant its last estimate can come
    Time GetLatency() const;

    /// Fixes the random streams, from \p stream on. \return the number of streams used
    int64_t AssignStreams(int64_t stream);

    /// The signature of the trace source Estimate. \param estimate what one burst gave
    using EstimateCallback = void (*)(const BurstEstimate& estimate);

    /// \cond
    /// Reads its bursts together with other stations, through \p pool.
    void SetPool(Ptr<detail::Pool> pool);
    /// \endcond

  protected:
    void NotifyConstructionCompleted() override;
    void DoDispose() override;

  private:
    /// \return the loop \throws Error after disposal
    detail::ControlLoop& GetLoop() const;

    /// \return the attributes, in the form that the parts use
    LoopSettings MakeSettings();

    /// Notes the settings that Prepare() builds on. \throws Error that names one that has changed
    /// since
    void HoldSettings();

    /// \throws Error if it is too late to replace \p part
    void RequireReplaceable(const Object& part) const;

    /// Sets the attribute that chooses \p part to \p factory.
    template <auto part>
    void SetFactory(ObjectFactory factory);

    /// \return the attribute that chooses \p part
    template <auto part>
    ObjectFactory GetFactory() const;

    Time m_period;                    ///< Attribute Period.
    uint32_t m_pilots = 0;            ///< Attribute Pilots.
    std::string m_method;             ///< Attribute Method.
    uint32_t m_configurations = 0;    ///< Attribute Configurations.
    double m_sumShare = 0;            ///< Attribute SumShare.
    bool m_uncertainAim = false;      ///< Attribute UncertainAim.
    uint32_t m_targetsPerBurst = 0;   ///< Attribute TargetsPerBurst.
    double m_falseAlarmRate = 0;      ///< Attribute FalseAlarmRate.
    double m_sweepFalseAlarmRate = 0; ///< Attribute SweepFalseAlarmRate.
    uint32_t m_retries = 0;           ///< Attribute Retries.
    double m_angularRate = 0;         ///< Attribute AngularRate.
    bool m_estimateRange = false;     ///< Attribute EstimateRange.
    double m_minRange = 0;            ///< Attribute MinRange.
    bool m_estimateDoppler = false;   ///< Attribute EstimateDoppler.
    double m_maxSpeed = 0;            ///< Attribute MaxSpeed.
    bool m_estimateHeight = false;    ///< Attribute EstimateHeight.
    double m_targetHeight = 0;        ///< Attribute TargetHeight.
    std::string m_fixFrom;            ///< Attribute FixFrom.
    Part<Tracker> m_tracker;          ///< Attribute Tracker.
    Part<BurstScheduler> m_scheduler; ///< Attribute Scheduler.
    Part<Transport> m_transport;      ///< Attribute Transport.
    Part<PilotProcessor> m_processor; ///< Attribute PilotProcessor.

    Ptr<BaseStationPhy> m_phy;                       ///< The receiver.
    Ptr<BurstProtection> m_protection;               ///< Clears the air; it may be null.
    std::optional<RandomStream> m_random;            ///< Serves designers that draw at random.
    std::shared_ptr<const Estimator> m_estimator;    ///< Finds the direction in an aimed burst.
    Part<Tracker> m_ownTracker;                      ///< The tracker that a genie has replaced.
    std::string m_preparedMethod;                    ///< The attribute Method when Prepare() ran.
    std::unique_ptr<detail::FixedSettings> m_fixed;  ///< The other settings then.
    std::unique_ptr<detail::ControlLoop> m_loop;     ///< Runs the bursts.
    TracedCallback<const BurstEstimate&> m_estimate; ///< Trace source Estimate.
};

} // namespace ns3::bdris

#endif // BD_RIS_CONTROLLER_H
