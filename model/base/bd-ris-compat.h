// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_COMPAT_H
#define BD_RIS_COMPAT_H

#include "ns3/antenna-model.h"
#include "ns3/spectrum-phy.h"
#include "ns3/spectrum-signal-parameters.h"

// All that differs between ns-3 releases. No release macro exists in every build, so these classes
// define both spellings of a virtual function, without `override`, and the right one takes effect.

namespace ns3::bdris::detail
{

/// \cond
// NOLINTBEGIN(modernize-use-override)

/// A SpectrumPhy whose antennas the channel does not know.
class PortableSpectrumPhy : public SpectrumPhy
{
  public:
    Ptr<AntennaModel> GetRxAntenna() const // 3.35
    {
        return nullptr;
    }

    Ptr<Object> GetAntenna() const
    {
        return nullptr;
    }
};

/// Signal parameters that are copied as a Derived.
template <typename Derived>
struct PortableSignalParameters : public SpectrumSignalParameters
{
    Ptr<SpectrumSignalParameters> Copy() // 3.35 and 3.36
    {
        return static_cast<const PortableSignalParameters*>(this)->Copy();
    }

    Ptr<SpectrumSignalParameters> Copy() const
    {
        return Create<Derived>(*static_cast<const Derived*>(this));
    }
};

// NOLINTEND(modernize-use-override)
/// \endcond

} // namespace ns3::bdris::detail

#endif // BD_RIS_COMPAT_H
