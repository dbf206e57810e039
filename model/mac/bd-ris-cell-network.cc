// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-cell-network.h"

#include "../base/detail/bd-ris-schedule-call.h"
#include "detail/bd-ris-cell-map.h"
#include "detail/bd-ris-pool.h"

#include "ns3/bd-ris-calibration.h"
#include "ns3/bd-ris-coordinated-scheduler.h"
#include "ns3/boolean.h"
#include "ns3/double.h"

namespace ns3::bdris
{

using detail::ReportKind;
using detail::ReportReader;
using detail::ReportWriter;

NS_OBJECT_ENSURE_REGISTERED(CellNetwork);

namespace
{

/// An offer is sent again if it is not confirmed within the way there and back and this, in s.
constexpr double PATIENCE = 5e-3;

/// Writes or reads the parts of \p track, as \p report does.
template <typename Report, typename Track>
void
Convey(Report& report, Track& track)
{
    report(track.time)(track.fix.position)(track.fix.covariance)(track.velocity)(track.speedError);
}

/// Calls \p action with \p estimate. Callbacks take lambdas only in later releases of ns-3.
void
Forward(std::shared_ptr<std::function<void(const BurstEstimate&)>> action, // NOLINT(performance-*)
        const BurstEstimate& estimate)
{
    (*action)(estimate);
}

CellScheduler::Cell
Describe(const BaseStationPhy& phy, const Controller& controller)
{
    CellScheduler::Cell cell;
    TimeValue period;
    controller.GetAttribute("Period", period);
    cell.station = phy.GetArray().pose.position;
    cell.period = period.Get();
    cell.wideband = phy.GetOfdmBand() != nullptr;
    cell.scheduler = controller.GetScheduler();
    Time switching;
    for (std::size_t s = 0; s < phy.GetSurfaces().size(); ++s)
    {
        cell.surfaces.push_back(phy.GetSurfaceNumber(s));
        switching = std::max(switching, phy.GetSurfaces()[s]->GetSwitchingTime());
    }
    cell.burst = controller.GetBurstDuration() + std::max(phy.GetGuardTime(), switching);
    if (const Ptr<BurstProtection> protection = controller.GetProtection())
    {
        cell.burst += protection->GetGap();
    }
    return cell;
}

} // namespace

TypeId
CellNetwork::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::CellNetwork")
            .SetParent<Object>()
            .SetGroupName("BdRis")
            .AddConstructor<CellNetwork>()
            .AddAttribute("HandOver",
                          "Whether targets are handed over. If not, each stays in its first cell.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&CellNetwork::m_handOver),
                          MakeBooleanChecker())
            .AddAttribute("Hysteresis",
                          "By how much another cell's squared position bound must be lower for a "
                          "target to be handed to it, in dB.",
                          DoubleValue(2),
                          MakeDoubleAccessor(&CellNetwork::m_hysteresis),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("ReviewInterval",
                          "How often the cells are compared for a target.",
                          TimeValue(MilliSeconds(200)),
                          MakeTimeAccessor(&CellNetwork::m_reviewInterval),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute(
                "MaxSilence",
                "How long a target goes without a fix before it searches for a cell anew.",
                TimeValue(Seconds(1)),
                MakeTimeAccessor(&CellNetwork::m_maxSilence),
                MakeTimeChecker(Seconds(0)))
            .AddAttribute(
                "Pooling",
                "Whether each shared surface is aimed at the station that hears it best, "
                "which reports its measurements to the serving one. It is read before the "
                "first burst.",
                BooleanValue(false),
                MakeBooleanAccessor(&CellNetwork::m_pooling),
                MakeBooleanChecker())
            .AddTraceSource("HandOver",
                            "A station has taken a target over from another.",
                            MakeTraceSourceAccessor(&CellNetwork::m_handedOver),
                            "ns3::bdris::CellNetwork::HandOverCallback");
    return tid;
}

CellNetwork::CellNetwork() = default;
CellNetwork::~CellNetwork() = default;

void
CellNetwork::DoDispose()
{
    m_stations.clear();
    m_search = nullptr;
    m_map.reset();
    m_handedOver = {};
    Object::DoDispose();
}

void
CellNetwork::AddStation(Ptr<BaseStationPhy> phy, Ptr<Controller> controller)
{
    if (m_map || !m_targets.empty())
    {
        throw Error("add every base station to a network before its targets, and before Prepare()");
    }
    m_stations.push_back({phy, controller, nullptr});
}

void
CellNetwork::SetCellSearch(CellSearch search)
{
    m_search = std::move(search);
}

void
CellNetwork::AddPresence(uint32_t target, Time start, Time stop)
{
    m_targets.resize(std::max<std::size_t>(m_targets.size(), target + 1));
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
    detail::ScheduleCall(std::max(start - Simulator::Now(), Time()),
                         [this, target, stop] { Admit(target, stop); });
}

std::optional<uint32_t>
CellNetwork::GetStation(uint32_t target) const
{
    return target < m_targets.size() && Simulator::Now() <= m_targets[target].stop
               ? m_targets[target].station
               : std::nullopt;
}

void
CellNetwork::Check() const
{
    if (m_stations.empty() || !m_search)
    {
        throw Error("a CellNetwork needs stations and a cell search");
    }
    const auto top = [](const Station& station) {
        return std::prev(station.phy->GetRxSpectrumModel()->End())->fh;
    };
    for (const Station& station : m_stations)
    {
        if (top(station) != top(m_stations.front()))
        {
            throw Error("the stations of a network share their targets, so they need the same "
                        "PilotDuration and Bandwidth");
        }
        if (station.phy->GetOfdmBand() &&
            (m_pooling || !DynamicCast<CoordinatedScheduler>(station.controller->GetScheduler())))
        {
            throw Error(
                m_pooling ? "Pooling" : "a Scheduler that lets cells send at once",
                " is modelled in one narrow band only, so it cannot be used with a Bandwidth");
        }
        for (const Ptr<Surface>& surface : station.phy->GetSurfaces())
        {
            if (const auto known = surface->GetObject<Calibration>(); known && known->Learns())
            {
                throw Error("the Calibration's Reference learns G for one station, so it cannot be "
                            "used with several");
            }
        }
    }
}

void
CellNetwork::Prepare()
{
    if (m_map)
    {
        return;
    }
    Check();
    std::vector<CellScheduler::Cell> cells;
    std::vector<Ptr<BaseStationPhy>> phys;
    std::vector<detail::Pool::Station> ends;
    for (const Station& station : m_stations)
    {
        try
        {
            station.controller->Prepare();
        }
        catch (const Error& error)
        {
            throw Error("station ", cells.size(), ": ", error.what());
        }
        cells.push_back(Describe(*station.phy, *station.controller));
        phys.push_back(station.phy);
        ends.push_back({station.phy, station.controller->GetTransport()});
    }
    for (uint32_t number = 0; number < cells.size(); ++number)
    {
        if (const auto scheduler = DynamicCast<CellScheduler>(cells[number].scheduler))
        {
            scheduler->Join(cells, number);
        }
    }
    for (uint32_t number = 0; number < cells.size(); ++number)
    {
        Station& station = m_stations[number];
        if (m_pooling)
        {
            station.pool =
                CreateObject<detail::Pool>(ends, number, station.controller->GetPilotProcessor());
            station.controller->SetPool(station.pool);
        }
        ends[number].transport->SetListener(
            [this, number](const Transport::Report& report) { Receive(number, report); });
        const auto review = std::make_shared<std::function<void(const BurstEstimate&)>>(
            [this, number](const BurstEstimate& estimate) { Review(number, estimate); });
        station.controller->TraceConnectWithoutContext("Estimate",
                                                       MakeBoundCallback(&Forward, review));
    }
    m_map = std::make_unique<detail::CellMap>(std::move(phys));
}

void
CellNetwork::Admit(uint32_t target, Time stop)
{
    Prepare();
    Target& state = m_targets[target];
    state.stop = stop;
    state.confirmed = ++state.moves; // An offer from its last visit is void.
    state.lastFix = Simulator::Now();
    state.station = m_search(target).value_or(0);
    m_stations.at(*state.station).controller->TakeOver(target, stop, std::nullopt);
}

std::optional<uint32_t>
CellNetwork::FindBetter(uint32_t station, const Point& position) const
{
    std::optional<uint32_t> best;
    double bar = m_map->Rate(station, position) * std::pow(10.0, m_hysteresis / 10);
    for (const uint32_t other : m_map->GetNeighbours(station))
    {
        if (const double rate = m_map->Rate(other, position); rate > bar)
        {
            best = other;
            bar = rate;
        }
    }
    return best;
}

void
CellNetwork::Review(uint32_t station, const BurstEstimate& estimate)
{
    const Time now = Simulator::Now();
    if (!m_handOver || GetStation(estimate.target) != station)
    {
        return;
    }
    Target& state = m_targets[estimate.target];
    const std::optional<PositionFix>& known = estimate.track ? estimate.track : estimate.fix;
    std::optional<uint32_t> next;
    // A miss may mean that the target has just turned a corner, so it does not wait for the review.
    if (known &&
        (now >= state.nextReview || (!estimate.fix && now < state.lastFix + m_reviewInterval)))
    {
        state.nextReview = now + m_reviewInterval;
        next = FindBetter(station, known->position);
    }
    // A track that has led nowhere for so long would only send the target back.
    const bool withTrack = next.has_value();
    if (estimate.fix)
    {
        state.lastFix = now;
    }
    else if (!next && now > state.lastFix + m_maxSilence)
    {
        state.lastFix = now;
        next = m_search(estimate.target);
    }
    if (next && *next != station)
    {
        // The loop is still in the midst of this burst.
        detail::ScheduleCall(Time(),
                             [this, target = estimate.target, station, to = *next, withTrack] {
                                 HandOver(target, station, to, withTrack);
                             });
    }
}

void
CellNetwork::HandOver(uint32_t target, uint32_t from, uint32_t to, bool withTrack)
{
    if (GetStation(target) != from)
    {
        return;
    }
    Target& state = m_targets[target];
    state.station.reset();
    const std::optional<TrackState> track = m_stations[from].controller->Release(target);
    ReportWriter offer(ReportKind::HAND_OVER, from);
    offer(target)(++state.moves)(withTrack && track);
    if (withTrack && track)
    {
        Convey(offer, *track);
    }
    Offer(target, state.moves, from, to, offer.Get());
}

void
CellNetwork::Offer(uint32_t target,
                   uint32_t move,
                   uint32_t from,
                   uint32_t to,
                   const Transport::Report& offer)
{
    const Target& state = m_targets[target];
    if (state.confirmed >= move || Simulator::Now() > state.stop)
    {
        return;
    }
    const Ptr<Transport> own = m_stations[from].controller->GetTransport();
    const Ptr<Transport> other = m_stations.at(to).controller->GetTransport();
    own->Tell(other, offer);
    if (state.confirmed < move)
    {
        detail::ScheduleCall(
            own->GetDelay() + other->GetDelay() + Seconds(PATIENCE),
            [this, target, move, from, to, offer] { Offer(target, move, from, to, offer); });
    }
}

void
CellNetwork::Take(uint32_t station, ReportReader& offer)
{
    uint32_t target = 0;
    uint32_t move = 0;
    bool tracked = false;
    std::optional<TrackState> track;
    offer(target)(move)(tracked);
    if (tracked)
    {
        Convey(offer, track.emplace());
    }
    const Ptr<Controller> controller = m_stations[station].controller;
    if (Target& state = m_targets.at(target);
        move == state.moves && !state.station && Simulator::Now() <= state.stop)
    {
        state.station = station;
        state.nextReview = Simulator::Now() + m_reviewInterval;
        controller->TakeOver(target, state.stop, track);
        m_handedOver(target, offer.sender, station);
    }
    controller->GetTransport()->Tell(m_stations.at(offer.sender).controller->GetTransport(),
                                     ReportWriter(ReportKind::TAKEN, station)(target)(move).Get());
}

void
CellNetwork::Receive(uint32_t station, const Transport::Report& report)
{
    ReportReader reader(report);
    uint32_t target = 0;
    uint32_t move = 0;
    switch (reader.kind)
    {
    case ReportKind::HAND_OVER:
        Take(station, reader);
        break;
    case ReportKind::TAKEN:
        reader(target)(move);
        m_targets.at(target).confirmed = std::max(m_targets[target].confirmed, move);
        break;
    case ReportKind::LISTEN:
        m_stations.at(reader.sender).pool->Listen(station, reader);
        break;
    case ReportKind::MEASURED:
        m_stations[station].pool->Collect(reader);
        break;
    }
}

} // namespace ns3::bdris
