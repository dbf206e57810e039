// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-localization-helper.h"

#include "../model/base/detail/bd-ris-schedule-call.h"
#include "detail/bd-ris-deployment.h"

#include "ns3/bd-ris-blocker.h"
#include "ns3/bd-ris-calibration.h"
#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-free-space-channel.h"
#include "ns3/bd-ris-geometry.h"
#include "ns3/bd-ris-isolated.h"
#include "ns3/bd-ris-net-device.h"
#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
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

/// A run that was neither stopped nor out of events was cut short, as by an exception.
void
FinishRecording(Ptr<Recorder> recorder)
{
    recorder->Finish(Simulator::IsFinished());
}

} // namespace

LocalizationHelper::LocalizationHelper()
    : m_medium(CreateObject<Medium>()),
      m_phy(CreateObject<BaseStationPhy>()),
      m_controller(CreateObject<Controller>()),
      m_monitor(CreateObject<Monitor>()),
      m_lossModel(CreateObject<SurfacePropagationLossModel>()),
      m_summary(std::make_shared<Summary>()),
      m_targets(std::make_shared<std::vector<Ptr<TargetPhy>>>())
{
    m_surfaceFactory.SetTypeId(Surface::GetTypeId());
    m_targetFactory.SetTypeId(TargetPhy::GetTypeId());
    m_phy->SetMedium(m_medium);
    m_lossModel->SetMedium(m_medium);
    m_controller->SetPhy(m_phy);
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
    return m_phy;
}

Ptr<Controller>
LocalizationHelper::GetController() const
{
    return m_controller;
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
    if (m_phy->GetMobility())
    {
        throw Error("set the channel before installing the base station");
    }
    m_phy->SetChannel(channel);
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
    if (!m_phy->GetMedium())
    {
        throw Error("this helper's simulation was destroyed; use a new helper for each run");
    }
}

void
LocalizationHelper::RequireBaseStation(const std::string& what) const
{
    RequireAlive();
    if (!m_phy->GetMobility())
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
    detail::ScheduleCall(Time(), [phy = m_phy] {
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
    if (m_phy->GetMobility())
    {
        throw Error("a helper installs one base station; use another helper for the next");
    }
    m_phy->SetMobility(MobilityFor<Phy>(node, "base station"));
    if (!m_phy->GetChannel())
    {
        m_phy->SetChannel(MakeChannel());
    }
    // From ns-3.36 on, this model is of another kind, which works with the pilots.
    if (const auto model = m_phy->GetChannel()->GetSpectrumPropagationLossModel();
        model &&
        model->GetInstanceTypeId().GetName() == "ns3::ThreeGppSpectrumPropagationLossModel")
    {
        throw Error("pilots can share a channel with ThreeGppSpectrumPropagationLossModel only "
                    "from ns-3.36 on");
    }
    auto device = CreateObject<BaseStationNetDevice>();
    device->Attach(m_phy, m_controller);
    node->AddDevice(device);
    m_phy->GetChannel()->AddRx(m_phy);
    node->AggregateObject(m_medium);
    node->AggregateObject(m_controller->GetTransport());
    node->AggregateObject(m_phy);
    node->AggregateObject(m_controller);
    node->AggregateObject(m_monitor);
    // They then hold each other, until the node is disposed of.
    m_monitor->Watch(m_phy, m_controller);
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
    if (m_controller->IsPrepared())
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
    m_phy->AddSurface(surface);
    m_lossModel->AddSurface(surface);
    return surface;
}

Ptr<Surface>
LocalizationHelper::InstallSurface(const Vector& position)
{
    return InstallSurface(MakeNode(position));
}

uint32_t
LocalizationHelper::InstallTarget(Ptr<Node> node, const std::string& name, Time start, Time stop)
{
    RequireBaseStation("a target");
    auto phy = m_targetFactory.Create<TargetPhy>();
    phy->SetMobility(MobilityFor<Phy>(node, "target"));
    phy->SetChannel(m_phy->GetChannel());
    phy->SetSpectrumModel(m_phy->GetRxSpectrumModel());
    phy->AddListener(m_phy);
    const uint32_t target =
        m_controller->AddTarget([phy](const Grant& grant) { phy->Accept(grant); },
                                phy->GetTxPower());
    m_controller->AddPresence(target, start, stop);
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
    m_monitor->Watch(phy, target, name.empty() ? std::to_string(target) : name);
    return target;
}

void
LocalizationHelper::AddPresence(uint32_t target, Time start, Time stop)
{
    m_controller->AddPresence(target, start, stop);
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
    m_controller->SetGenie([targets = m_targets](uint32_t target, Time time) -> Point {
        const Ptr<MobilityModel> mobility = (*targets)[target]->GetMobility();
        return ToPoint(mobility->GetPosition()) +
               (time - Simulator::Now()).GetSeconds() * ToPoint(mobility->GetVelocity());
    });
}

Ptr<Recorder>
LocalizationHelper::EnableRecording(const std::string& path,
                                    const std::string& program,
                                    Settings settings)
{
    RequireBaseStation("recording");
    m_controller->Prepare();

    const detail::Deployment deployment{m_phy, m_controller, m_targets};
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
    int64_t used = m_phy->AssignStreams(stream);
    used += m_medium->AssignStreams(stream + used);
    return used + m_controller->AssignStreams(stream + used);
}

} // namespace ns3::bdris
