// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-control-loop.h"

#include "../../base/detail/bd-ris-schedule-call.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::bdris::detail
{

NS_LOG_COMPONENT_DEFINE("BdRisController");

ControlLoop::ControlLoop(std::function<Time()> check,
                         std::function<void(const BurstEstimate&)> report)
    : m_check(std::move(check)),
      m_report(std::move(report))
{
}

ControlLoop::~ControlLoop()
{
    if (EventImpl* step = m_step.PeekEventImpl())
    {
        step->Cancel(); // Simulator::Cancel() would start a new simulator after Destroy().
    }
}

void
ControlLoop::Start(Parts parts, LoopSettings settings, uint32_t pilots)
{
    m_parts = std::move(parts);
    m_settings = std::move(settings);
    m_lead = std::max(m_parts.transport->GetDelay(),
                      m_parts.protection ? m_parts.protection->GetNotice() : Time());
    m_planner.emplace(m_settings, *m_parts.phy, pilots, *m_parts.scheduler);
    for (const Ptr<Surface>& surface : m_parts.phy->GetSurfaces())
    {
        if (const auto calibration = surface->GetObject<Calibration>())
        {
            m_calibrations.push_back(calibration);
        }
    }
    for (const Presence& presence : m_untold)
    {
        m_parts.scheduler->AddPresence(presence.target, presence.start, presence.stop);
    }
    m_untold = {};
}

void
ControlLoop::Replace(Ptr<Tracker> tracker, std::shared_ptr<const Estimator> estimator)
{
    m_parts.tracker = tracker;
    m_settings.estimator = std::move(estimator);
}

uint32_t
ControlLoop::AddTarget(std::function<void(const Grant&)> grant, double power)
{
    if (m_targets.size() == MAX_TARGETS)
    {
        throw Error("a run can have at most ", MAX_TARGETS, " targets");
    }
    m_targets.push_back({std::move(grant), power});
    return static_cast<uint32_t>(m_targets.size() - 1);
}

void
ControlLoop::AddPresence(uint32_t target, Time start, Time stop)
{
    if (target >= m_targets.size())
    {
        throw Error("there is no target ", target, ": there are ", m_targets.size());
    }
    std::optional<Time>& lastStop = m_targets[target].lastStop;
    if (lastStop && start <= *lastStop)
    {
        throw Error("target ",
                    target,
                    " cannot return at ",
                    start.GetSeconds(),
                    " s: it is present until ",
                    lastStop->GetSeconds(),
                    " s");
    }
    lastStop = stop;
    m_departures.emplace(stop, target);
    if (IsStarted())
    {
        m_parts.scheduler->AddPresence(target, start, stop);
        m_step.Cancel();
        Wake(Simulator::Now() + m_lead);
        return;
    }
    if (m_untold.empty())
    {
        m_step = Simulator::ScheduleNow(&ControlLoop::Step, this);
    }
    m_untold.push_back({target, start, stop});
}

void
ControlLoop::TakeOver(uint32_t target, Time stop, const std::optional<TrackState>& track)
{
    const Time now = Simulator::Now();
    AddPresence(target, now, stop);
    m_targets[target].takenOver = now;
    Forget(target);
    if (track)
    {
        m_views.resize(m_settings.surfaces.size());
        m_parts.tracker->Adopt(GetContext(target, now, m_views), *track);
    }
}

std::optional<TrackState>
ControlLoop::Release(uint32_t target)
{
    m_targets.at(target).lastStop.reset();
    m_parts.scheduler->EndPresence(target);
    m_departures.emplace(Simulator::Now(), target);
    return m_parts.tracker->Export(target);
}

void
ControlLoop::SetPool(Ptr<Pool> pool)
{
    m_pool = pool;
}

Time
ControlLoop::GetWait() const
{
    return m_pool ? m_pool->GetWait() : Time();
}

void
ControlLoop::Serve(const std::vector<uint32_t>& targets)
{
    for (const uint32_t target : targets)
    {
        if (target >= m_targets.size())
        {
            throw Error("cannot serve target ", target, ": there are ", m_targets.size());
        }
        if (std::count(targets.begin(), targets.end(), target) > 1)
        {
            throw Error("target ", target, " is named twice among those to be served");
        }
    }
    m_dataBeam.SetUsers(targets);
}

TrackerContext
ControlLoop::GetContext(uint32_t target, Time time, const std::vector<SurfaceView>& views) const
{
    return {m_settings, views, target, time.GetSeconds(), m_targets.at(target).power};
}

void
ControlLoop::Occupy(Time start, Time duration)
{
    m_free = start + duration + m_parts.phy->GetGuardTime();
    if (m_parts.protection)
    {
        m_parts.protection->Reserve(start, m_free);
        m_free += m_parts.protection->GetGap();
    }
}

void
ControlLoop::Wake(Time earliest)
{
    earliest = std::max(earliest, m_free);
    if (const auto next = m_parts.scheduler->GetNextTime(earliest))
    {
        m_step = Simulator::Schedule(std::max(*next, earliest) - m_lead - Simulator::Now(),
                                     &ControlLoop::Step,
                                     this);
    }
}

void
ControlLoop::ForgetDeparted(Time time)
{
    while (!m_departures.empty() && m_departures.begin()->first < time &&
           m_targets[m_departures.begin()->second].pending == 0)
    {
        const auto [left, target] = *m_departures.begin();
        m_departures.erase(m_departures.begin());
        if (left >= m_targets[target].takenOver) // else it has been handed back since
        {
            Forget(target);
        }
    }
}

void
ControlLoop::Forget(uint32_t target)
{
    m_parts.tracker->Forget(target);
    m_parts.processor->Forget(target);
    m_planner->Forget(target);
    m_reader.Forget(target);
    m_dataBeam.Forget(target);
}

bool
ControlLoop::Calibrate(Time start)
{
    // At least one burst goes between two rounds, and its record carries their cost.
    if (!m_learning.airtime.IsZero())
    {
        return false;
    }
    for (const Ptr<Calibration>& calibration : m_calibrations)
    {
        const Calibration::Cost cost = calibration->Renew(start, m_parts.phy->GetPilotDuration());
        m_learning.airtime += cost.airtime;
        m_learning.reconfigurations += cost.reconfigurations;
    }
    if (m_learning.airtime.IsZero())
    {
        return false;
    }
    Occupy(start, m_learning.airtime);
    return true;
}

void
ControlLoop::Step()
{
    try
    {
        m_period = m_check();
    }
    catch (const Error&)
    {
        // The step stays due, so that the run neither goes on without it nor counts as finished.
        m_step = Simulator::ScheduleNow(&ControlLoop::Step, this);
        throw;
    }
    const Time start = Simulator::Now() + m_lead;
    ForgetDeparted(start);
    const bool learns = Calibrate(start);
    m_views.resize(m_settings.surfaces.size());
    for (std::size_t s = 0; s < m_views.size(); ++s)
    {
        m_views[s] = m_parts.phy->GetView(s);
    }
    if (m_pool)
    {
        m_pool->Redirect(m_views);
    }
    if (learns)
    {
        Wake(start);
        return;
    }
    const auto predict = [&](uint32_t target) {
        return m_parts.tracker->Predict(GetContext(target, start, m_views));
    };
    Turn turn = m_parts.scheduler->TakeTurn({m_settings, start, m_period, predict});
    if (!turn.targets.empty())
    {
        Occupy(start, Launch(start, std::move(turn)));
        m_parts.scheduler->NoteEnd(m_free);
    }
    Wake(start);
}

Time
ControlLoop::Launch(Time start, Turn turn)
{
    BurstPlan planned = m_planner->Plan(start, turn, m_views);
    Pending& pending = m_pending.emplace_back(Pending{std::move(planned), std::move(turn.beams)});
    const BurstPlan& plan = pending.plan;
    pending.airtime = plan.duration + m_learning.airtime;
    pending.reconfigurations = m_learning.reconfigurations;
    m_learning = {};
    NS_LOG_LOGIC("burst at " << start << " for target " << plan.targets.front() << " in "
                             << plan.layout.frames << " frames");
    for (std::size_t s = 0; s < plan.surfaces.size(); ++s)
    {
        if (plan.surfaces[s].program)
        {
            const Ptr<Surface>& surface = m_parts.phy->GetSurfaces()[s];
            const Order order = plan.GetOrder(s);
            pending.reconfigurations += std::get<BurstOrder>(order).CountReconfigurations();
            pending.controlBits += m_parts.transport->Carry(surface, order);
            pending.compactBits += m_parts.transport->CountCompactBits(*surface, order);
        }
    }
    if (m_pool)
    {
        m_pool->Request(plan, pending.beams, m_settings);
    }
    m_parts.phy->Listen(plan, [this](const Observation& observation) { Await(observation); });
    for (std::size_t slot = 0; slot < plan.targets.size(); ++slot)
    {
        Target& target = m_targets.at(plan.targets[slot]);
        ++target.pending;
        target.grant(plan.GetGrant(slot));
    }
    return plan.duration;
}

void
ControlLoop::Await(const Observation& observation)
{
    if (!m_pool)
    {
        Read(observation);
        return;
    }
    Observation pooled = observation;
    m_pool->Redirect(pooled.views);
    CallAfter(m_pool->GetWait(), [this, pooled = std::move(pooled)] { Read(pooled); });
}

void
ControlLoop::SteerData(uint32_t target,
                       const std::vector<SurfaceView>& views,
                       BurstEstimate& estimate)
{
    // Pooled views lead to the stations that listen, but the data go to this one.
    std::vector<SurfaceView> own;
    for (std::size_t s = 0; m_pool && s < views.size(); ++s)
    {
        own.push_back(m_parts.phy->GetView(s));
    }
    // The beam stays until the next burst's result, so aim for the middle of that time.
    const Time middle = Simulator::Now() + m_parts.transport->GetDelay() + m_period / 2;
    m_dataBeam.Steer({target,
                      m_pool ? own : views,
                      m_reader.GetReports(),
                      m_parts.tracker->Predict(GetContext(target, middle, views))},
                     *m_parts.phy,
                     *m_parts.transport,
                     estimate);
}

void
ControlLoop::Read(const Observation& observation)
{
    Pending& pending = m_pending.front();
    const BurstPlan& plan = pending.plan;
    const uint64_t reportBits = m_pool ? m_pool->Open(plan.id) : 0;
    const std::vector<SurfaceView>& views = observation.views;
    m_planner->NoteNoise(plan, observation);
    for (std::size_t slot = 0; slot < plan.targets.size(); ++slot)
    {
        const uint32_t target = plan.targets[slot];
        --m_targets[target].pending;
        std::optional<DirectObservation> direct;
        if (plan.direct)
        {
            direct.emplace(
                DirectObservation{target, observation.station, observation.direct[slot]});
        }
        BurstEstimate& estimate = m_reader.Read({GetContext(target, plan.start, views),
                                                 plan,
                                                 pending.beams[slot],
                                                 &observation.snapshots[slot * views.size()],
                                                 direct ? &*direct : nullptr,
                                                 *m_parts.phy},
                                                m_pool ? *m_pool : *m_parts.processor,
                                                *m_parts.tracker);
        if (m_pool)
        {
            m_pool->Label(estimate);
        }
        estimate.reconfigurations = slot == 0 ? pending.reconfigurations : 0;
        estimate.controlBits = slot == 0 ? pending.controlBits + reportBits : 0;
        estimate.compactBits = slot == 0 ? pending.compactBits + reportBits : 0;
        estimate.airtime = slot == 0 ? pending.airtime : Time();
        if (m_dataBeam.HasUser(target))
        {
            SteerData(target, views, estimate);
        }
        m_report(estimate);
    }
    m_pending.pop_front();
}

} // namespace ns3::bdris::detail
