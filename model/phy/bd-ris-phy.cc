// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-phy.h"

#include "ns3/bd-ris-isolated.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"
#include "ns3/uniform-planar-array.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(Phy);

TypeId
Phy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::Phy").SetParent<SpectrumPhy>().SetGroupName("BdRis");
    return tid;
}

void
Phy::DoDispose()
{
    m_device = nullptr;
    m_mobility = nullptr;
    m_channel = nullptr;
    m_array = nullptr;
    SpectrumPhy::DoDispose();
}

void
Phy::SetDevice(Ptr<NetDevice> device)
{
    m_device = device;
}

Ptr<NetDevice>
Phy::GetDevice() const
{
    return m_device;
}

void
Phy::SetMobility(Ptr<MobilityModel> mobility)
{
    m_mobility = mobility;
}

Ptr<MobilityModel>
Phy::GetMobility() const
{
    return m_mobility;
}

void
Phy::SetChannel(Ptr<SpectrumChannel> channel)
{
    m_channel = channel;
}

Ptr<SpectrumChannel>
Phy::GetChannel() const
{
    return m_channel;
}

Ptr<AntennaModel>
Phy::GetPattern() const
{
    return nullptr;
}

Ptr<Object>
Phy::GetChannelAntenna() const
{
    if (!m_channel || !detail::NeedsPhasedArrays(*m_channel))
    {
        return GetPattern();
    }
    if (!m_array)
    {
        const auto array = CreateIsolated<UniformPlanarArray>();
        array->SetAttribute("NumColumns", UintegerValue(1));
        array->SetAttribute("NumRows", UintegerValue(1));
        if (const Ptr<AntennaModel> pattern = GetPattern())
        {
            array->SetAttribute("AntennaElement", PointerValue(pattern));
        }
        PhasedArrayModel::ComplexVector weights(1);
        weights[0] = 1;
        array->SetBeamformingVector(weights);
        m_array = array;
    }
    return m_array;
}

} // namespace ns3::bdris
