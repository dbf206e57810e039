// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-controller.h"

#include "detail/bd-ris-control-loop.h"
#include "detail/bd-ris-fixed-settings.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-free-space-channel.h"
#include "ns3/bd-ris-genie-tracker.h"
#include "ns3/bd-ris-information-scheduler.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-narrowband-processor.h"
#include "ns3/bd-ris-ofdm-processor.h"
#include "ns3/bd-ris-position-tracker.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/node.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(Controller);

namespace
{

/// \throws Error unless \p phy can measure the direct path, as the attribute \p fixFrom asks
void
CheckDirect(const std::string& fixFrom, const BaseStationPhy& phy)
{
    if (fixFrom != "direct" && fixFrom != "both")
    {
        throw Error("FixFrom is \"", fixFrom, "\"; it must be surfaces, direct or both");
    }
    const ArrayGeometry array = phy.GetArray().geometry;
    if (!phy.GetOfdmBand() || array.columns < 2 || array.spacing > 0.5)
    {
        throw Error("FixFrom=",
                    fixFrom,
                    " needs a Bandwidth, and a station with two or more Columns at a Spacing of at "
                    "most 0.5");
    }
    const Medium& medium = *phy.GetMedium();
    if (DynamicCast<FreeSpaceChannel>(medium.GetChannel()) && medium.GetDirectPath() == 0)
    {
        throw Error(
            "FixFrom=",
            fixFrom,
            " needs a direct path, and free space has none unless the Medium's DirectPath is set");
    }
}

} // namespace

template <auto part>
void
Controller::SetFactory(ObjectFactory factory)
{
    if ((this->*part).Get())
    {
        RequireReplaceable(*(this->*part).Get());
    }
    (this->*part).Make(factory);
}

template <auto part>
ObjectFactory
Controller::GetFactory() const
{
    return (this->*part).GetFactory();
}

TypeId
Controller::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::Controller")
            .SetParent<Object>()
            .SetGroupName("BdRis")
            .AddConstructor<Controller>()
            .AddAttribute("Period",
                          "The time between a target's bursts. It stretches if the targets' turns "
                          "do not fit.",
                          TimeValue(MilliSeconds(25)),
                          MakeTimeAccessor(&Controller::m_period),
                          MakeTimeChecker(NanoSeconds(1), Seconds(1e6)))
            .AddAttribute("Pilots",
                          "The number of pilots in a burst. Those beyond a multiple of the code "
                          "length are not sent.",
                          UintegerValue(256),
                          MakeUintegerAccessor(&Controller::m_pilots),
                          MakeUintegerChecker<uint32_t>(1, MAX_PILOTS))
            .AddAttribute("Method",
                          "The designer for established tracks, by its registered name.",
                          StringValue("pair"),
                          MakeStringAccessor(&Controller::m_method),
                          MakeStringChecker())
            .AddAttribute(
                "Configurations",
                "The number of configurations that the designer gives for a burst; 0 leaves it to "
                "the method. With 1, an optimiser minimises the bound at the prediction alone.",
                UintegerValue(0),
                MakeUintegerAccessor(&Controller::m_configurations),
                MakeUintegerChecker<uint32_t>(0, MAX_CONFIGURATIONS))
            .AddAttribute(
                "SumShare",
                "The share of the power that a pair, or an optimiser's averaged design, puts in "
                "its sum beam; 0 chooses it from the SNR and the track's variance.",
                DoubleValue(0),
                MakeDoubleAccessor(&Controller::m_sumShare),
                MakeDoubleChecker<double>(0, 0.5))
            .AddAttribute(
                "UncertainAim",
                "Whether to design for three weighted angles around the prediction, not for one. "
                "It is not for pair, and the optimisers do so anyway unless Configurations is 1.",
                BooleanValue(false),
                MakeBooleanAccessor(&Controller::m_uncertainAim),
                MakeBooleanChecker())
            .AddAttribute("TargetsPerBurst",
                          "How many established targets may share a burst and its design, with "
                          "orthogonal pilots.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Controller::m_targetsPerBurst),
                          MakeUintegerChecker<uint32_t>(1, 64))
            .AddAttribute("FalseAlarmRate",
                          "The probability that noise passes the detection test of an aimed burst, "
                          "for each surface.",
                          DoubleValue(1e-6),
                          MakeDoubleAccessor(&Controller::m_falseAlarmRate),
                          MakeDoubleChecker<double>(1e-15, 0.5))
            .AddAttribute("SweepFalseAlarmRate",
                          "A bound on the probability that noise passes for a target in a sweep. "
                          "Such an alarm only wastes a burst.",
                          DoubleValue(0.1),
                          MakeDoubleAccessor(&Controller::m_sweepFalseAlarmRate),
                          MakeDoubleChecker<double>(1e-15, 0.5))
            .AddAttribute("Retries",
                          "The number of misses in a row that a confirmed track survives before "
                          "sweeping resumes.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Controller::m_retries),
                          MakeUintegerChecker<uint32_t>(0, 1000))
            .AddAttribute("AngularRate",
                          "The RMS rate expected of a new target's angle, in degrees a second. The "
                          "tracker adapts from there.",
                          DoubleValue(6),
                          MakeDoubleAccessor(&Controller::m_angularRate),
                          MakeDoubleChecker<double>(1e-3, 1e4))
            .AddAttribute("EstimateRange",
                          "Whether to estimate the range too, where the Medium has SphericalWaves.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Controller::m_estimateRange),
                          MakeBooleanChecker())
            .AddAttribute("MinRange",
                          "The least range at which a target is looked for when the range is "
                          "estimated, in m.",
                          DoubleValue(3),
                          MakeDoubleAccessor(&Controller::m_minRange),
                          MakeDoubleChecker<double>(1e-2, 1e6))
            .AddAttribute("EstimateDoppler",
                          "Whether to interleave the configurations and estimate the frequency "
                          "offset, where the Medium has Doppler.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Controller::m_estimateDoppler),
                          MakeBooleanChecker())
            .AddAttribute("MaxSpeed",
                          "The fastest change of a path's length that the Doppler estimate allows "
                          "for, in m/s.",
                          DoubleValue(40),
                          MakeDoubleAccessor(&Controller::m_maxSpeed),
                          MakeDoubleChecker<double>(1e-3, 1e4))
            .AddAttribute("EstimateHeight",
                          "Whether fixes are 3-D, where a surface is planar or rolled.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Controller::m_estimateHeight),
                          MakeBooleanChecker())
            .AddAttribute("TargetHeight",
                          "The height at which 2-D fixes assume the targets to be, as z in m.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Controller::m_targetHeight),
                          MakeDoubleChecker<double>(-1e7, 1e7))
            .AddAttribute("FixFrom",
                          "The paths that a fix uses: surfaces, direct or both. The direct path "
                          "gives the station's own angle and a delay, and needs a Bandwidth.",
                          StringValue("surfaces"),
                          MakeStringAccessor(&Controller::m_fixFrom),
                          MakeStringChecker())
            .AddAttribute(
                "Tracker",
                "The kind of Tracker, which says where targets will be.",
                Part<Tracker>::Default<PositionTracker>(),
                MakeObjectFactoryAccessor(&Controller::SetFactory<&Controller::m_tracker>,
                                          &Controller::GetFactory<&Controller::m_tracker>),
                MakeObjectFactoryChecker())
            .AddAttribute(
                "Scheduler",
                "The kind of BurstScheduler, which says who sends next, and through which "
                "surfaces.",
                Part<BurstScheduler>::Default<InformationScheduler>(),
                MakeObjectFactoryAccessor(&Controller::SetFactory<&Controller::m_scheduler>,
                                          &Controller::GetFactory<&Controller::m_scheduler>),
                MakeObjectFactoryChecker())
            .AddAttribute(
                "Transport",
                "The kind of Transport, which carries orders to the surfaces.",
                Part<Transport>::Default<ControlLink>(),
                MakeObjectFactoryAccessor(&Controller::SetFactory<&Controller::m_transport>,
                                          &Controller::GetFactory<&Controller::m_transport>),
                MakeObjectFactoryChecker())
            .AddAttribute(
                "PilotProcessor",
                "The kind of PilotProcessor, which turns samples into measurements. With a "
                "Bandwidth, an OfdmProcessor takes the place of the default.",
                Part<PilotProcessor>::Default<NarrowbandProcessor>(),
                MakeObjectFactoryAccessor(&Controller::SetFactory<&Controller::m_processor>,
                                          &Controller::GetFactory<&Controller::m_processor>),
                MakeObjectFactoryChecker())
            .AddTraceSource("Estimate",
                            "A target's burst is over, with or without a fix.",
                            MakeTraceSourceAccessor(&Controller::m_estimate),
                            "ns3::bdris::Controller::EstimateCallback");
    return tid;
}

Controller::Controller()
    : m_estimator(std::make_shared<MaximumLikelihoodEstimator>()),
      m_fixed(std::make_unique<detail::FixedSettings>())
{
    const auto check = [this] {
        Prepare();
        HoldSettings();
        return m_period;
    };
    m_loop = std::make_unique<detail::ControlLoop>(check, [this](const BurstEstimate& estimate) {
        m_estimate(estimate);
    });
}

Controller::~Controller() = default;

void
Controller::NotifyConstructionCompleted()
{
    // The parts take their automatic streams first.
    m_random.emplace();
    Object::NotifyConstructionCompleted();
}

void
Controller::DoDispose()
{
    m_loop.reset();
    m_phy = nullptr;
    m_estimate = {};
    m_tracker->Dispose();
    m_scheduler->Dispose();
    m_processor->Dispose();
    m_protection = nullptr;                    // Other controllers may share it.
    if (!m_transport->GetObject<Controller>()) // else it is disposed of with the node
    {
        m_transport->Dispose();
    }
    // A part that is aggregated with this object would keep both alive.
    m_transport = {};
    Object::DoDispose();
}

detail::ControlLoop&
Controller::GetLoop() const
{
    if (!m_loop)
    {
        throw Error("this controller's simulation was destroyed");
    }
    return *m_loop;
}

void
Controller::SetPhy(Ptr<BaseStationPhy> phy)
{
    m_phy = phy;
}

void
Controller::RequireReplaceable(const Object& part) const
{
    const std::string name = part.GetInstanceTypeId().GetName();
    if (IsPrepared())
    {
        throw Error(
            name,
            " is in use, as the controller is prepared: replace it before recording or running");
    }
    if (part.GetObject<Node>())
    {
        throw Error(name, " is on its node already: replace it before installing the base station");
    }
}

void
Controller::SetTracker(Ptr<Tracker> tracker)
{
    RequireReplaceable(*m_tracker.Get());
    m_tracker.Set(tracker);
}

Ptr<Tracker>
Controller::GetTracker() const
{
    return m_tracker.Get();
}

void
Controller::SetScheduler(Ptr<BurstScheduler> scheduler)
{
    RequireReplaceable(*m_scheduler.Get());
    m_scheduler.Set(scheduler);
}

Ptr<BurstScheduler>
Controller::GetScheduler() const
{
    return m_scheduler.Get();
}

void
Controller::SetTransport(Ptr<Transport> transport)
{
    RequireReplaceable(*m_transport.Get());
    m_transport.Set(transport);
}

Ptr<Transport>
Controller::GetTransport() const
{
    return m_transport.Get();
}

void
Controller::SetPilotProcessor(Ptr<PilotProcessor> processor)
{
    RequireReplaceable(*m_processor.Get());
    m_processor.Set(processor);
}

Ptr<PilotProcessor>
Controller::GetPilotProcessor() const
{
    return m_processor.Get();
}

void
Controller::SetProtection(Ptr<BurstProtection> protection)
{
    if (IsPrepared())
    {
        throw Error("the controller is prepared: protect its bursts before recording or running");
    }
    m_protection = protection;
}

Ptr<BurstProtection>
Controller::GetProtection() const
{
    return m_protection;
}

Ptr<ControlLink>
Controller::GetControlLink() const
{
    return DynamicCast<ControlLink>(m_transport.Get() ? m_transport.Get()
                                                      : Ptr<Transport>(GetObject<Transport>()));
}

void
Controller::SetEstimator(std::shared_ptr<const Estimator> estimator)
{
    if (!estimator)
    {
        throw Error("the controller needs an estimator, not a null pointer");
    }
    m_estimator = std::move(estimator);
    GetLoop().Replace(m_tracker.Get(), m_estimator);
}

const Estimator&
Controller::GetEstimator() const
{
    return *m_estimator;
}

void
Controller::Serve(uint32_t target)
{
    ServeAll({target});
}

void
Controller::ServeAll(const std::vector<uint32_t>& targets)
{
    GetLoop().Serve(targets);
}

std::optional<std::size_t>
Controller::GetServingSurface(uint32_t target) const
{
    return GetLoop().GetServingSurface(target);
}

void
Controller::SetGenie(Genie genie)
{
    if (!HasGenie())
    {
        m_ownTracker = m_tracker;
    }
    if (genie)
    {
        const auto tracker = CreateObject<GenieTracker>();
        tracker->SetGenie(std::move(genie));
        m_tracker.Set(tracker);
    }
    else if (m_ownTracker.Get())
    {
        m_tracker = m_ownTracker;
    }
    GetLoop().Replace(m_tracker.Get(), m_estimator);
}

bool
Controller::HasGenie() const
{
    return PeekPointer(DynamicCast<GenieTracker>(m_tracker.Get())) != nullptr;
}

uint32_t
Controller::AddTarget(std::function<void(const Grant&)> grant, double power)
{
    return GetLoop().AddTarget(std::move(grant), power);
}

void
Controller::AddPresence(uint32_t target, Time start, Time stop)
{
    GetLoop().AddPresence(target, start, stop);
}

void
Controller::TakeOver(uint32_t target, Time stop, const std::optional<TrackState>& track)
{
    Prepare();
    GetLoop().TakeOver(target, stop, track);
}

std::optional<TrackState>
Controller::Release(uint32_t target)
{
    Prepare();
    return GetLoop().Release(target);
}

void
Controller::SetPool(Ptr<detail::Pool> pool)
{
    GetLoop().SetPool(pool);
}

LoopSettings
Controller::MakeSettings()
{
    const Medium& medium = *m_phy->GetMedium();
    LoopSettings settings;
    settings.designer = GetDesigner(m_method);
    if (m_uncertainAim && settings.designer->HasSumBeam())
    {
        throw Error("UncertainAim is for methods such as \"ascent\"; a pair allows for the aim's "
                    "error through SumShare");
    }
    settings.estimator = m_estimator;
    settings.normal = [this] { return m_random->Normal(); };
    settings.configurations = m_configurations;
    settings.targetsPerBurst = m_targetsPerBurst;
    settings.sumShare = m_sumShare;
    settings.uncertainAim = m_uncertainAim;
    settings.falseAlarmRate = m_falseAlarmRate;
    settings.sweepFalseAlarmRate = m_sweepFalseAlarmRate;
    settings.retries = m_retries;
    settings.angularRate = m_angularRate * PI / 180;
    settings.curvature = medium.HasSphericalWaves() && m_estimateRange ? 0.5 / m_minRange : 0;
    settings.maxOffset =
        medium.HasDoppler() && m_estimateDoppler ? 2 * PI * m_maxSpeed / medium.GetWavelength() : 0;
    settings.height = m_targetHeight;
    for (const Ptr<Surface>& surface : m_phy->GetSurfaces())
    {
        // A height needs a planar surface, or a tilted line beside two others.
        const auto [array, pose] = surface->GetArray();
        if (m_estimateHeight && (array.rows > 1 || (m_phy->GetSurfaces().size() > 2 &&
                                                    std::abs(pose.axes(2, 1)) > 0.1)))
        {
            settings.height.reset();
        }
    }
    settings.band = m_phy->GetOfdmBand();
    settings.fixFromSurfaces = m_fixFrom != "direct";
    settings.fixFromDirect = m_fixFrom != "surfaces";
    if (settings.fixFromDirect)
    {
        CheckDirect(m_fixFrom, *m_phy);
    }
    return settings;
}

void
Controller::HoldSettings()
{
    detail::FixedSettings& fixed = *m_fixed;
    fixed.Rewind();
    fixed.Hold("Pilots", m_pilots);
    fixed.Hold("Method", m_method == m_preparedMethod);
    fixed.Hold("Configurations", m_configurations);
    fixed.Hold("SumShare", m_sumShare);
    fixed.Hold("UncertainAim", m_uncertainAim);
    fixed.Hold("TargetsPerBurst", m_targetsPerBurst);
    fixed.Hold("FalseAlarmRate", m_falseAlarmRate);
    fixed.Hold("SweepFalseAlarmRate", m_sweepFalseAlarmRate);
    fixed.Hold("Retries", m_retries);
    fixed.Hold("AngularRate", m_angularRate);
    fixed.Hold("EstimateRange", m_estimateRange);
    fixed.Hold("MinRange", m_minRange);
    fixed.Hold("EstimateDoppler", m_estimateDoppler);
    fixed.Hold("MaxSpeed", m_maxSpeed);
    fixed.Hold("EstimateHeight", m_estimateHeight);
    fixed.Hold("TargetHeight", m_targetHeight);
    fixed.Hold("FixFrom", m_fixFrom == "surfaces" ? 0 : m_fixFrom == "direct" ? 1 : 2);
    fixed.Hold("Bandwidth", m_phy->GetOfdmBand() != nullptr);
    fixed.Hold("ClockError", m_phy->GetClockVariance());
    fixed.Hold("Delay", m_transport->GetDelay().GetTimeStep());
    fixed.Hold("Notice", m_protection ? m_protection->GetNotice().GetTimeStep() : 0);
    fixed.Hold("PilotDuration", m_phy->GetPilotDuration().GetTimeStep());
    const Medium& medium = *m_phy->GetMedium();
    fixed.Hold("Frequency", medium.GetWavelength());
    fixed.Hold("SphericalWaves", medium.HasSphericalWaves());
    fixed.Hold("Doppler", medium.HasDoppler());
    fixed.Hold("RngSeed", RngSeedManager::GetSeed());
    fixed.Hold("RngRun", RngSeedManager::GetRun());
    fixed.Hold("the number of surfaces", m_phy->GetSurfaces().size());
    for (const Ptr<Surface>& surface : m_phy->GetSurfaces())
    {
        const ArrayGeometry array = surface->GetArray().geometry;
        const Architecture architecture = surface->GetArchitecture();
        fixed.Hold("a surface's Columns", array.columns);
        fixed.Hold("a surface's Rows", array.rows);
        fixed.Hold("a surface's Spacing", array.spacing);
        fixed.Hold("a surface's GroupSize", architecture.groupSize);
        fixed.Hold("a surface's Reciprocal", architecture.reciprocal);
        fixed.Hold("a surface's Bits", surface->GetBits());
        fixed.Hold("a surface's SwitchingTime", surface->GetSwitchingTime().GetTimeStep());
    }
}

void
Controller::Prepare()
{
    if (IsPrepared())
    {
        return;
    }
    if (!m_phy || m_phy->GetSurfaces().empty())
    {
        throw Error("the controller needs a base station with at least one surface");
    }
    m_phy->Join();
    m_phy->Check();
    if (m_phy->GetOfdmBand() &&
        m_processor->GetInstanceTypeId() == NarrowbandProcessor::GetTypeId())
    {
        m_processor.Make(Part<PilotProcessor>::Default<OfdmProcessor>().Get());
    }
    LoopSettings settings = MakeSettings();
    m_processor->Check(settings);
    GetLoop().Start({m_phy,
                     m_tracker.Get(),
                     m_scheduler.Get(),
                     m_transport.Get(),
                     m_processor.Get(),
                     m_protection},
                    std::move(settings),
                    m_pilots);
    m_preparedMethod = m_method;
    HoldSettings();
}

bool
Controller::IsPrepared() const
{
    return GetLoop().IsStarted();
}

Time
Controller::GetBurstDuration() const
{
    if (!m_phy)
    {
        throw Error("this controller has no base station, or its simulation was destroyed");
    }
    return m_pilots * m_phy->GetPilotDuration();
}

Time
Controller::GetLatency() const
{
    const Time burst = GetBurstDuration();
    return burst + m_phy->GetGuardTime() + m_loop->GetWait() + TimeStep(1);
}

int64_t
Controller::AssignStreams(int64_t stream)
{
    GetLoop();
    m_random->SetStream(stream);
    return 1 + m_transport->AssignStreams(stream + 1);
}

} // namespace ns3::bdris
