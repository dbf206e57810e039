// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MEASURED_CIRCUIT_RESPONSE_H
#define BD_RIS_MEASURED_CIRCUIT_RESPONSE_H

#include "ns3/bd-ris-circuit-response.h"

namespace ns3::bdris
{

/// \ingroup bd-ris
/// A CircuitResponse whose elements have the impedances in a file, as ReadImpedances() takes it.
class MeasuredCircuitResponse : public CircuitResponse
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

  protected:
    CMatrix GetImpedances(const ArrayGeometry& array) const override;

  private:
    std::string m_file; ///< Attribute File.
};

} // namespace ns3::bdris

#endif // BD_RIS_MEASURED_CIRCUIT_RESPONSE_H
