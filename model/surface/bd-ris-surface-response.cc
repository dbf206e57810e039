// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-surface-response.h"

#include "ns3/bd-ris-error.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(SurfaceResponse);

TypeId
SurfaceResponse::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::SurfaceResponse").SetParent<Object>().SetGroupName("BdRis");
    return tid;
}

ScatteringMatrix
SurfaceResponse::Realise(ScatteringMatrix phi,
                         Architecture /*architecture*/,
                         uint32_t bits,
                         const CVector& /*outgoing*/) const
{
    if (bits > 0)
    {
        throw Error("the surface has Bits, which its Response ",
                    GetInstanceTypeId().GetName(),
                    " does not model");
    }
    return phi;
}

} // namespace ns3::bdris
