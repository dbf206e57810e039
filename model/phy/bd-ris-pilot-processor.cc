// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-pilot-processor.h"

#include "ns3/bd-ris-error.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(PilotProcessor);

TypeId
PilotProcessor::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::PilotProcessor").SetParent<Object>().SetGroupName("BdRis");
    return tid;
}

std::optional<Measurement>
PilotProcessor::ProcessDirect(const LoopSettings& /*settings*/,
                              const DirectObservation& /*observation*/)
{
    throw Error(GetInstanceTypeId().GetName(),
                " cannot measure the direct path that FixFrom asks for");
}

void
PilotProcessor::Check(const LoopSettings& settings) const
{
    if (settings.band)
    {
        throw Error(
            GetInstanceTypeId().GetName(),
            " cannot process the OFDM pilots of a Bandwidth: use ns3::bdris::OfdmProcessor");
    }
}

void
PilotProcessor::Forget(uint32_t /*target*/)
{
}

} // namespace ns3::bdris
