// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-measured-circuit-response.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-touchstone.h"
#include "ns3/string.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(MeasuredCircuitResponse);

TypeId
MeasuredCircuitResponse::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::MeasuredCircuitResponse")
            .SetParent<CircuitResponse>()
            .SetGroupName("BdRis")
            .AddConstructor<MeasuredCircuitResponse>()
            .AddAttribute("File",
                          "The elements' own and mutual impedances: a Touchstone file, or a matrix "
                          "in ohm. It is read when the surface is first configured.",
                          StringValue(""),
                          MakeStringAccessor(&MeasuredCircuitResponse::m_file),
                          MakeStringChecker());
    return tid;
}

CMatrix
MeasuredCircuitResponse::GetImpedances(const ArrayGeometry& array) const
{
    if (m_file.empty() || CircuitResponse::GetImpedances(array).size() > 0)
    {
        throw Error("a MeasuredCircuitResponse needs a File, which takes the place of Coupling");
    }
    return ReadImpedances(m_file, SPEED_OF_LIGHT / array.wavelength);
}

} // namespace ns3::bdris
