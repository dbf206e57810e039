// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-antenna-finder.h"

#include "ns3/bd-ris-compat.h"
#include "ns3/net-device.h"
#include "ns3/object-ptr-container.h"
#include "ns3/pointer.h"
#include "ns3/spectrum-channel.h"

#include <array>

namespace ns3::bdris::detail
{

namespace
{

using Findings = std::vector<std::optional<Ptr<AntennaModel>>>;

/// An LTE device leads to its antenna by way of a carrier, a phy and a spectrum phy.
constexpr int DEEPEST_RADIO = 3;

/// Adds the antenna of each SpectrumPhy that the attributes of \p object lead to in \p steps.
void
Collect(const Ptr<Object>& object, int steps, Findings& antennas)
{
    if (const auto phy = DynamicCast<SpectrumPhy>(object))
    {
        antennas.emplace_back(GetAntennaModel(*phy));
        return;
    }
    if (!object || steps == 0)
    {
        return;
    }
    for (TypeId type = object->GetInstanceTypeId(); type.HasParent(); type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            const auto mentions = [&](const char* word) {
                return attribute.name.find(word) != std::string::npos;
            };
            if (attribute.supportLevel != TypeId::SupportLevel::SUPPORTED ||
                !attribute.accessor->HasGetter() ||
                !(mentions("Phy") || mentions("Carrier") || mentions("BandwidthPart")))
            {
                continue;
            }
            PointerValue one;
            ObjectPtrContainerValue many;
            if (attribute.accessor->Get(PeekPointer(object), one))
            {
                Collect(one.GetObject(), steps - 1, antennas);
            }
            else if (attribute.accessor->Get(PeekPointer(object), many))
            {
                for (auto entry = many.Begin(); entry != many.End(); ++entry)
                {
                    Collect(entry->second, steps - 1, antennas);
                }
            }
        }
    }
}

/// \return whether \p model is in the chain of loss models of \p channel
bool
Uses(const Channel& channel, const PropagationLossModel& model)
{
    PointerValue first;
    channel.GetAttributeFailSafe("PropagationLossModel", first);
    Ptr<PropagationLossModel> link = first.Get<PropagationLossModel>();
    while (link && PeekPointer(link) != &model)
    {
        link = link->GetNext();
    }
    return PeekPointer(link) != nullptr;
}

} // namespace

std::optional<Ptr<AntennaModel>>
FindAntenna(const Ptr<Node>& node, const PropagationLossModel& model)
{
    // The best evidence comes first: a stock device on a channel that has the model, then one that
    // does not show its channel, as in LTE, and then this module's own, which only sends pilots.
    std::array<Findings, 3> found;
    bool elsewhere = false;
    for (uint32_t i = 0; node && i < node->GetNDevices(); ++i)
    {
        const Ptr<NetDevice> device = node->GetDevice(i);
        const Ptr<Channel> channel = device->GetChannel();
        if (channel && !Uses(*channel, model))
        {
            elsewhere = true;
            continue;
        }
        const bool ours = device->GetInstanceTypeId().GetGroupName() == "BdRis";
        Findings& antennas = found[ours ? 2 : channel ? 0 : 1];
        const std::size_t before = antennas.size();
        Collect(device, DEEPEST_RADIO, antennas);
        if (channel && antennas.size() == before)
        {
            // Only a SpectrumChannel applies antennas.
            const bool hidden = PeekPointer(DynamicCast<SpectrumChannel>(channel)) != nullptr;
            antennas.push_back(hidden ? std::nullopt : std::optional(Ptr<AntennaModel>()));
        }
    }
    for (const Findings& antennas : found)
    {
        if (!antennas.empty())
        {
            const bool same = std::equal(antennas.begin() + 1, antennas.end(), antennas.begin());
            return same ? antennas.front() : std::nullopt;
        }
    }
    return elsewhere ? std::optional(Ptr<AntennaModel>()) : std::nullopt;
}

} // namespace ns3::bdris::detail
