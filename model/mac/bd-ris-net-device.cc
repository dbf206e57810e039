// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-net-device.h"

#include "ns3/pointer.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(BaseStationNetDevice);
NS_OBJECT_ENSURE_REGISTERED(SurfaceNetDevice);
NS_OBJECT_ENSURE_REGISTERED(TargetNetDevice);

TypeId
BaseStationNetDevice::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::BaseStationNetDevice")
                            .SetParent<NonCommunicatingNetDevice>()
                            .SetGroupName("BdRis")
                            .AddConstructor<BaseStationNetDevice>()
                            .AddAttribute("Controller",
                                          "The base station's control loop.",
                                          TypeId::ATTR_GET,
                                          PointerValue(),
                                          MakePointerAccessor(&BaseStationNetDevice::GetController),
                                          MakePointerChecker<Controller>())
                            .AddAttribute("Medium",
                                          "The propagation of the base station's pilots.",
                                          TypeId::ATTR_GET,
                                          PointerValue(),
                                          MakePointerAccessor(&BaseStationNetDevice::GetMedium),
                                          MakePointerChecker<Medium>());
    return tid;
}

void
BaseStationNetDevice::Attach(Ptr<BaseStationPhy> phy, Ptr<Controller> controller)
{
    m_controller = controller;
    SetPhy(phy);
    SetChannel(phy->GetChannel());
    phy->SetDevice(this);
}

Ptr<Controller>
BaseStationNetDevice::GetController() const
{
    return m_controller;
}

Ptr<Medium>
BaseStationNetDevice::GetMedium() const
{
    const auto phy = DynamicCast<BaseStationPhy>(GetPhy());
    return phy ? phy->GetMedium() : nullptr;
}

void
BaseStationNetDevice::DoDispose()
{
    // The base class keeps its DoDispose() private, so its pointers are dropped here.
    m_controller = nullptr;
    SetPhy(nullptr);
    SetChannel(nullptr);
    SetNode(nullptr);
    NetDevice::DoDispose();
}

TypeId
SurfaceNetDevice::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::SurfaceNetDevice")
                            .SetParent<NonCommunicatingNetDevice>()
                            .SetGroupName("BdRis")
                            .AddConstructor<SurfaceNetDevice>()
                            .AddAttribute("Surface",
                                          "The surface that the device stands for.",
                                          TypeId::ATTR_GET,
                                          PointerValue(),
                                          MakePointerAccessor(&SurfaceNetDevice::GetSurface),
                                          MakePointerChecker<Surface>());
    return tid;
}

void
SurfaceNetDevice::Attach(Ptr<Surface> surface)
{
    m_surface = surface;
}

Ptr<Surface>
SurfaceNetDevice::GetSurface() const
{
    return m_surface;
}

void
SurfaceNetDevice::DoDispose()
{
    m_surface = nullptr;
    SetNode(nullptr);
    NetDevice::DoDispose();
}

TypeId
TargetNetDevice::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::TargetNetDevice")
                            .SetParent<NonCommunicatingNetDevice>()
                            .SetGroupName("BdRis")
                            .AddConstructor<TargetNetDevice>();
    return tid;
}

void
TargetNetDevice::Attach(Ptr<TargetPhy> phy)
{
    SetPhy(phy);
    SetChannel(phy->GetChannel());
    phy->SetDevice(this);
}

} // namespace ns3::bdris
