// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_LOSSLESS_RESPONSE_H
#define BD_RIS_LOSSLESS_RESPONSE_H

#include "ns3/bd-ris-surface-response.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The default surface response: Φ·x, at every frequency. Where the surface has Bits, each
 * component is rounded to one of its states by Quantise().
 */
class LosslessResponse : public SurfaceResponse
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    ScatteringMatrix Realise(ScatteringMatrix phi,
                             Architecture architecture,
                             uint32_t bits,
                             const CVector& outgoing) const override;
    CMatrix Reflect(const ScatteringMatrix& phi,
                    const CMatrix& incoming,
                    double frequency) const override;
};

} // namespace ns3::bdris

#endif // BD_RIS_LOSSLESS_RESPONSE_H
