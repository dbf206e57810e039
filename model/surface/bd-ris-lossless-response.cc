// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-lossless-response.h"

#include "ns3/bd-ris-circuit.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(LosslessResponse);

TypeId
LosslessResponse::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::LosslessResponse")
                            .SetParent<SurfaceResponse>()
                            .SetGroupName("BdRis")
                            .AddConstructor<LosslessResponse>();
    return tid;
}

ScatteringMatrix
LosslessResponse::Realise(ScatteringMatrix phi,
                          Architecture architecture,
                          uint32_t bits,
                          const CVector& outgoing) const
{
    if (bits == 0)
    {
        return phi;
    }
    return Quantise(phi, architecture, bits, outgoing);
}

CMatrix
LosslessResponse::Reflect(const ScatteringMatrix& phi,
                          const CMatrix& incoming,
                          double /*frequency*/) const
{
    return phi.Apply(incoming);
}

} // namespace ns3::bdris
