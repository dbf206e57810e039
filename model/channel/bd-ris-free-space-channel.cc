// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-free-space-channel.h"

#include "ns3/bd-ris-medium.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(FreeSpaceChannel);

TypeId
FreeSpaceChannel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::FreeSpaceChannel")
                            .SetParent<HopChannel>()
                            .SetGroupName("BdRis")
                            .AddConstructor<FreeSpaceChannel>();
    return tid;
}

void
FreeSpaceChannel::FindPaths(const Medium& medium,
                            const Endpoint& from,
                            const Endpoint& to,
                            Paths& paths)
{
    const Point& a = from.position;
    const Point& b = to.position;
    Path& path = paths.emplace_back(Path::Straight(a, b, medium.UnobstructedHop(a, b)));
    path.obstructed = medium.IsBlocked(a, b);
    path.gain *= path.obstructed ? medium.GetBlockageGain() : 1;
}

void
FreeSpaceChannel::FindDirectPaths(const Medium& medium,
                                  const Endpoint& from,
                                  const Endpoint& to,
                                  Paths& paths)
{
    if (const double share = medium.GetDirectPath(); share > 0)
    {
        const Complex gain = std::sqrt(share) * medium.UnobstructedHop(from.position, to.position);
        paths.push_back(Path::Straight(from.position, to.position, gain));
    }
}

void
FreeSpaceChannel::Check(const Medium& /*medium*/) const
{
}

} // namespace ns3::bdris
