// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-hop-channel.h"

#include "ns3/bd-ris-medium.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(HopChannel);

TypeId
HopChannel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::HopChannel").SetParent<Object>().SetGroupName("BdRis");
    return tid;
}

void
HopChannel::FindDirectPaths(const Medium& medium,
                            const Endpoint& from,
                            const Endpoint& to,
                            Paths& paths)
{
    FindPaths(medium, from, to, paths);
}

void
HopChannel::Check(const Medium& medium) const
{
    const char* ignored = medium.GetPathLossExponent() != 2 ? "PathLossExponent"
                          : medium.HasBlockage()            ? "Blockage"
                          : medium.GetDirectPath() != 0     ? "DirectPath"
                                                            : nullptr;
    if (ignored != nullptr)
    {
        throw Error("the Medium's ",
                    ignored,
                    " is a setting of free space, and ",
                    GetInstanceTypeId().GetName(),
                    " finds its own paths: leave it at its default");
    }
}

int64_t
HopChannel::AssignStreams(int64_t /*stream*/)
{
    return 0;
}

} // namespace ns3::bdris
