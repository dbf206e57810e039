// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-draws.h"

#include "../model/math/detail/bd-ris-linear-algebra.h"

#include "ns3/bd-ris-isolated.h"
#include "ns3/random-variable-stream.h"

namespace ns3::bdris
{

NormalSource
MakeNormalSource(int64_t stream)
{
    auto variable = CreateIsolated<NormalRandomVariable>();
    if (stream >= 0)
    {
        variable->SetStream(stream);
    }
    return [variable] { return variable->GetValue(); };
}

CMatrix
DrawComplexNormal(Eigen::Index rows, Eigen::Index columns, const NormalSource& normal)
{
    return detail::ComplexNormal(rows, columns, normal);
}

} // namespace ns3::bdris
