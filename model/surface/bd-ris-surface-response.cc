// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-surface-response.h"

#include "ns3/bd-ris-circuit.h"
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

bool
SurfaceResponse::IsCircuit() const
{
    return false;
}

ScatteringMatrix
SurfaceResponse::Tune(ScatteringMatrix phi, const Tuning& tuning) const
{
    return Realise(std::move(phi), tuning.architecture, tuning.bits, tuning.outgoing);
}

CMatrix
SurfaceResponse::ReflectUncoded(const ScatteringMatrix& /*phi*/,
                                const CMatrix& /*incoming*/,
                                double /*frequency*/) const
{
    return {};
}

std::vector<Shortcut>
SurfaceResponse::ListShortcuts(const Tuning& /*tuning*/) const
{
    return {};
}

std::optional<ScatteringMatrix>
SurfaceResponse::GetBlock(const ScatteringMatrix& phi, Passage tuned, Passage asked) const
{
    return tuned.Crosses() == asked.Crosses() ? std::optional(phi) : std::nullopt;
}

bool
SurfaceResponse::IsCoupled(const Tuning& /*tuning*/) const
{
    return false;
}

CMatrix
SurfaceResponse::Whiten(const CMatrix& waves, const Tuning& /*tuning*/) const
{
    return waves;
}

uint64_t
SurfaceResponse::CountComponents(Eigen::Index elements, Architecture architecture) const
{
    return TunableComponents(elements, architecture);
}

} // namespace ns3::bdris
