// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-localization-helper.h"

#include "../model/base/detail/bd-ris-schedule-call.h"
#include "detail/bd-ris-deployment.h"

#include "ns3/bd-ris-blocker.h"
#include "ns3/bd-ris-calibration.h"
#include "ns3/bd-ris-cell-search.h"
#include "ns3/bd-ris-coordinated-scheduler.h"
#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-free-space-channel.h"
#include "ns3/bd-ris-geometry.h"
#include "ns3/bd-ris-isolated.h"
#include "ns3/bd-ris-net-device.h"
#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/node.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/simulator.h"

namespace ns3::bdris
{

namespace
{

using Settings = std::vector<std::pair<std::string, std::string>>;

Ptr<Node>
MakeNode(const Ptr<MobilityModel>& mobility)
{
    auto node = CreateObject<Node>();
    node->AggregateObject(mobility);
    return node;
}

Ptr<Node>
MakeNode(const Vector& position)
{
    auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition(position);
    return MakeNode(mobility);
}

/// \return the MobilityModel of \p node, which is to get a \p Part as \p role and has none yet
template <typename Part>
Ptr<MobilityModel>
MobilityFor(const Ptr<Node>& node, const char* role)
{
    if (!node || !node->GetObject<MobilityModel>())
    {
        throw Error("the node of a ", role, " needs a MobilityModel");
    }
    if (node->GetObject<Part>())
    {
        throw Error("node ",
                    node->GetId(),
                    " cannot be a ",
                    role,
                    ": it has a ",
                    Part::GetTypeId().GetName(),
                    " already");
    }
    return node->GetObject<MobilityModel>();
}

/// ObjectFactory::Set, with an Error where that would abort.
void
SetChecked(ObjectFactory& factory, const std::string& name, const AttributeValue& value)
{
    TypeId::AttributeInformation information;
    if (!factory.GetTypeId().LookupAttributeByName(name, &information) ||
        !information.checker->CreateValidValue(value))
    {
        throw Error(factory.GetTypeId().GetName(),
                    " has no attribute ",
                    name,
                    " that takes this value");
    }
    factory.Set(name, value);
}

void
AddToSummary(std::shared_ptr<Summary> summary,
             const BurstRecord& record) // NOLINT(performance-unnecessary-value-param)
{
    summary->Add(record);
}

/// Has \p controller coordinate with other cells, if it has the scheduler that is meant for one.
void
UseCoordination(Controller& controller)
{
    const Ptr<BurstScheduler> own = controller.GetScheduler();
    if (own->GetInstanceTypeId() == InformationScheduler::GetTypeId())
    {
        DoubleValue gain;
        own->GetAttribute("MinGain", gain);
        controller.SetScheduler(CreateObjectWithAttributes<CoordinatedScheduler>("MinGain", gain));
    }
}

/// A run that was neither stopped nor out of events was cut short, as by an exception.
void
FinishRecording(Ptr<Recorder> recorder)
{
    recorder->Finish(Simulator::IsFinished());
}

} // namespace

LocalizationHelper::LocalizationHelper()
    : m_medium(CreateObject<Medium>()),
      m_network(CreateObject<CellNetwork>()),
      m_monitor(CreateObject<Monitor>()),
      m_lossModel(CreateObject<SurfacePropagationLossModel>()),
      m_summary(std::make_shared<Summary>()),
      m_targets(std::make_shared<std::vector<Ptr<TargetPhy>>>())
{
    m_surfaceFactory.SetTypeId(Surface::GetTypeId());
    m_targetFactory.SetTypeId(TargetPhy::GetTypeId());
    GetStation(0);
    m_lossModel->SetMedium(m_medium);
    m_monitor->Watch(m_network);
    m_monitor->TraceConnectWithoutContext("Burst", MakeBoundCallback(&AddToSummary, m_summary));
}

Ptr<Medium>
LocalizationHelper::GetMedium() const
{
    return m_medium;
}

Ptr<BaseStationPhy>
LocalizationHelper::GetBaseStationPhy() const
{
    return m_stations.front().phy;
}

Ptr<Controller>
LocalizationHelper::GetController() const
{
    return m_stations.front().controller;
}

uint32_t
LocalizationHelper::GetStationCount() const
{
    return m_installed;
}

LocalizationHelper::Station
LocalizationHelper::GetStation(uint32_t number) const
{
    if (number > m_installed)
    {
        throw Error("there is no base station ", number, ": ", m_installed, " are installed");
    }
    if (number == m_stations.size())
    {
        const Station station{CreateObject<BaseStationPhy>(), CreateObject<Controller>()};
        station.phy->SetMedium(m_medium);
        station.controller->SetPhy(station.phy);
        if (m_genie)
        {
            station.controller->SetGenie(m_genie);
        }
        for (const Ptr<Surface>& surface : m_surfaces)
        {
            station.phy->AddSurface(surface);
        }
        m_stations.push_back(station);
    }
    return m_stations[number];
}

Ptr<CellNetwork>
LocalizationHelper::GetNetwork() const
{
    return m_network;
}

const std::vector<Ptr<Surface>>&
LocalizationHelper::GetSurfaces() const
{
    return m_surfaces;
}

Ptr<Monitor>
LocalizationHelper::GetMonitor() const
{
    return m_monitor;
}

const Summary&
LocalizationHelper::GetSummary() const
{
    return *m_summary;
}

Ptr<SurfacePropagationLossModel>
LocalizationHelper::GetLossModel() const
{
    // A channel chains its other models to the one that it is given, which must not reach anyone
    // else.
    return m_lossModel->GetReferenceCount() == 1 ? m_lossModel : m_lossModel->Share();
}

void
LocalizationHelper::SetChannel(Ptr<SpectrumChannel> channel)
{
    if (m_installed > 0)
    {
        throw Error("set the channel before installing the base station");
    }
    GetBaseStationPhy()->SetChannel(channel);
}

void
LocalizationHelper::SetSurfaceAttribute(const std::string& name, const AttributeValue& value)
{
    SetChecked(m_surfaceFactory, name, value);
}

void
LocalizationHelper::SetTargetAttribute(const std::string& name, const AttributeValue& value)
{
    SetChecked(m_targetFactory, name, value);
}

void
LocalizationHelper::RequireAlive() const
{
    if (!GetBaseStationPhy()->GetMedium())
    {
        throw Error("this helper's simulation was destroyed; use a new helper for each run");
    }
}

void
LocalizationHelper::RequireBaseStation(const std::string& what) const
{
    RequireAlive();
    if (m_installed == 0)
    {
        throw Error("install the base station before ", what);
    }
}

Ptr<SpectrumChannel>
LocalizationHelper::MakeChannel() const
{
    auto channel = CreateIsolated<MultiModelSpectrumChannel>();
    channel->SetPropagationDelayModel(CreateIsolated<ConstantSpeedPropagationDelayModel>());
    if (!DynamicCast<FreeSpaceChannel>(m_medium->GetChannel()))
    {
        auto loss = CreateIsolated<SurfacePropagationLossModel>();
        loss->SetMedium(m_medium);
        channel->AddPropagationLossModel(loss);
        return channel;
    }
    auto loss = CreateIsolated<FriisPropagationLossModel>();
    loss->SetFrequency(m_medium->GetFrequency());
    channel->AddPropagationLossModel(loss);
    detail::ScheduleCall(Time(), [phy = GetBaseStationPhy()] {
        BooleanValue interference;
        phy->GetAttribute("Interference", interference);
        if (interference.Get() && !DynamicCast<FreeSpaceChannel>(phy->GetMedium()->GetChannel()))
        {
            throw Error("Interference would travel through free space: set the Medium's Channel "
                        "before installing the base station");
        }
    });
    return channel;
}

void
LocalizationHelper::InstallBaseStation(Ptr<Node> node)
{
    RequireAlive();
    if (m_installed > 0 && (m_connected || !m_targets->empty() || GetController()->IsPrepared()))
    {
        throw Error(
            "install every base station before the targets, and before recording or running");
    }
    const Ptr<MobilityModel> mobility = MobilityFor<Phy>(node, "base station");
    const auto [phy, controller] = GetStation(m_installed);
    phy->SetMobility(mobility);
    const Ptr<SpectrumChannel> shared = GetBaseStationPhy()->GetChannel();
    phy->SetChannel(shared ? shared : MakeChannel());
    // From ns-3.36 on, this model is of another kind, which works with the pilots.
    if (const auto model = phy->GetChannel()->GetSpectrumPropagationLossModel();
        model &&
        model->GetInstanceTypeId().GetName() == "ns3::ThreeGppSpectrumPropagationLossModel")
    {
        throw Error("pilots can share a channel with ThreeGppSpectrumPropagationLossModel only "
                    "from ns-3.36 on");
    }
    auto device = CreateObject<BaseStationNetDevice>();
    device->Attach(phy, controller);
    node->AddDevice(device);
    m_installed == 0 ? phy->GetChannel()->AddRx(phy) : phy->ReceiveOnDemand();
    node->AggregateObject(controller->GetTransport());
    node->AggregateObject(phy);
    node->AggregateObject(controller);
    // They then hold each other, until the node is disposed of.
    m_monitor->Watch(phy, controller);
    if (m_installed++ == 0)
    {
        node->AggregateObject(m_medium);
        node->AggregateObject(m_monitor);
        node->AggregateObject(m_network);
        return;
    }
    UseCoordination(*GetController());
    UseCoordination(*controller);
}

Ptr<Node>
LocalizationHelper::InstallBaseStation(const Vector& position)
{
    Ptr<Node> node = MakeNode(position);
    InstallBaseStation(node);
    return node;
}

Ptr<Surface>
LocalizationHelper::InstallSurface(Ptr<Node> node)
{
    RequireAlive();
    MobilityFor<Surface>(node, "surface");
    if (std::any_of(m_stations.begin(), m_stations.end(), [](const Station& station) {
            return station.controller->IsPrepared();
        }))
    {
        throw Error("install every surface before recording or running");
    }
    auto surface = m_surfaceFactory.Create<Surface>();
    surface->SetMedium(m_medium);
    node->AggregateObject(surface);
    if (!node->GetObject<Calibration>())
    {
        node->AggregateObject(CreateObject<Calibration>());
    }
    auto device = CreateObject<SurfaceNetDevice>();
    device->Attach(surface);
    node->AddDevice(device);
    for (const Station& station : m_stations)
    {
        station.phy->AddSurface(surface);
    }
    m_surfaces.push_back(surface);
    m_lossModel->AddSurface(surface);
    return surface;
}

Ptr<Surface>
LocalizationHelper::InstallSurface(const Vector& position)
{
    return InstallSurface(MakeNode(position));
}

void
LocalizationHelper::Connect()
{
    if (m_installed < 2 || m_connected)
    {
        return;
    }
    m_connected = true;
    std::vector<Ptr<BaseStationPhy>> phys;
    for (uint32_t number = 0; number < m_installed; ++number)
    {
        m_network->AddStation(m_stations[number].phy, m_stations[number].controller);
        phys.push_back(m_stations[number].phy);
    }
    m_network->SetCellSearch([phys, targets = m_targets](uint32_t target) {
        return SearchForCell(*targets->at(target), phys);
    });
}

uint32_t
LocalizationHelper::InstallTarget(Ptr<Node> node, const std::string& name, Time start, Time stop)
{
    RequireBaseStation("a target");
    auto phy = m_targetFactory.Create<TargetPhy>();
    phy->SetMobility(MobilityFor<Phy>(node, "target"));
    phy->SetChannel(GetBaseStationPhy()->GetChannel());
    phy->SetSpectrumModel(GetBaseStationPhy()->GetRxSpectrumModel());
    Connect();
    uint32_t target = 0;
    for (uint32_t number = 0; number < m_installed; ++number)
    {
        phy->AddListener(m_stations[number].phy);
        const Ptr<Controller>& controller = m_stations[number].controller;
        target = controller->AddTarget(
            [transport = controller->GetTransport(), id = node->GetId(), phy](const Grant& grant) {
                transport->Invite(id, grant, [radio = PeekPointer(phy)](const Grant& own) {
                    radio->Accept(own);
                });
            },
            phy->GetTxPower());
    }
    auto device = CreateObject<TargetNetDevice>();
    device->Attach(phy);
    node->AddDevice(device);
    node->AggregateObject(phy);
    if (phy->GetBody() != "none" && !node->GetObject<Blocker>())
    {
        const Ptr<Blocker> body = Blocker::Make(phy->GetBody());
        body->AddPresence(start, stop);
        node->AggregateObject(body);
    }
    m_targets->push_back(phy);
    Announce(target, start, stop);
    m_monitor->Watch(phy, target, name.empty() ? std::to_string(target) : name);
    return target;
}

void
LocalizationHelper::Announce(uint32_t target, Time start, Time stop) const
{
    // The controller refuses a target that there is not.
    if (m_connected && target < m_targets->size())
    {
        m_network->AddPresence(target, start, stop);
    }
    else
    {
        GetController()->AddPresence(target, start, stop);
    }
}

void
LocalizationHelper::AddPresence(uint32_t target, Time start, Time stop)
{
    Announce(target, start, stop);
    if (target < m_targets->size() && (*m_targets)[target]->GetBody() != "none")
    {
        (*m_targets)[target]->GetObject<Blocker>()->AddPresence(start, stop);
    }
}

void
LocalizationHelper::InstallTargets(const NodeContainer& nodes)
{
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        InstallTarget(nodes.Get(i));
    }
}

NodeContainer
LocalizationHelper::InstallTargets(const std::vector<Trajectory>& trajectories)
{
    NodeContainer nodes;
    for (const Trajectory& trajectory : trajectories)
    {
        const Ptr<Node> node = MakeNode(MakeMobility(trajectory));
        const std::vector<Visit> visits = trajectory.GetVisits();
        const uint32_t target = InstallTarget(node, trajectory.id, visits[0].start, visits[0].stop);
        for (std::size_t i = 1; i < visits.size(); ++i)
        {
            AddPresence(target, visits[i].start, visits[i].stop);
        }
        nodes.Add(node);
    }
    return nodes;
}

void
LocalizationHelper::EnableGenie()
{
    m_genie = [targets = m_targets](uint32_t target, Time time) -> Point {
        const Ptr<MobilityModel> mobility = (*targets)[target]->GetMobility();
        return ToPoint(mobility->GetPosition()) +
               (time - Simulator::Now()).GetSeconds() * ToPoint(mobility->GetVelocity());
    };
    for (const Station& station : m_stations)
    {
        station.controller->SetGenie(m_genie);
    }
}

void
LocalizationHelper::Prepare()
{
    Connect();
    m_connected ? m_network->Prepare() : GetController()->Prepare();
}

Time
LocalizationHelper::GetLatency() const
{
    Time latency;
    for (uint32_t number = 0; number < m_installed; ++number)
    {
        latency = std::max(latency, m_stations[number].controller->GetLatency());
    }
    return latency;
}

Ptr<Recorder>
LocalizationHelper::EnableRecording(const std::string& path,
                                    const std::string& program,
                                    Settings settings)
{
    RequireBaseStation("recording");
    Prepare();

    const detail::Deployment deployment{{m_stations.begin(), m_stations.begin() + m_installed},
                                        m_surfaces,
                                        m_network,
                                        m_targets};
    const detail::Deployment::Settings logged = deployment.GetSettings();
    // Whatever the program says, the usual flags are logged as they took effect.
    detail::Deployment::Settings all = logged;
    all.insert(settings.begin(), settings.end());
    settings.assign(all.begin(), all.end());

    auto recorder = CreateObject<Recorder>();
    recorder->Open(path, program, settings, deployment.GetSites());
    detail::ScheduleCall(Time(), [=] {
        try
        {
            deployment.RequireSettings(logged);
        }
        catch (const Error&)
        {
            recorder->Finish(false);
            throw;
        }
    });
    m_monitor->TraceConnectWithoutContext("Burst", MakeCallback(&Recorder::Record, recorder));
    Simulator::ScheduleDestroy(&FinishRecording, recorder);
    return recorder;
}

int64_t
LocalizationHelper::AssignStreams(int64_t stream)
{
    int64_t used = GetBaseStationPhy()->AssignStreams(stream);
    used += m_medium->AssignStreams(stream + used);
    used += GetController()->AssignStreams(stream + used);
    for (uint32_t number = 1; number < m_installed; ++number)
    {
        used += m_stations[number].phy->AssignStreams(stream + used);
        used += m_stations[number].controller->AssignStreams(stream + used);
    }
    return used;
}

} // namespace ns3::bdris
