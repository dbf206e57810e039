// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_COMPAT_H
#define BD_RIS_COMPAT_H

#include "ns3/antenna-model.h"
#include "ns3/spectrum-phy.h"
#include "ns3/spectrum-signal-parameters.h"

#include <type_traits>

// All that differs between ns-3 releases. No release macro exists in every build, so these classes
// define both spellings of a virtual function, without `override`, and the right one takes effect.

/// \cond
namespace ns3::energy
{
}

/// \endcond

namespace ns3::bdris::detail
{

/// \cond

/// The classes of ns-3's energy module, which moved into ns3::energy in 3.42.
namespace stock
{
using namespace ::ns3;
using namespace ::ns3::energy;
} // namespace stock

// NOLINTBEGIN(modernize-use-override)

/// A SpectrumPhy that gives its antenna to the channel in one way.
class PortableSpectrumPhy : public SpectrumPhy
{
  public:
    Ptr<AntennaModel> GetRxAntenna() const // 3.35
    {
        return DynamicCast<AntennaModel>(GetChannelAntenna());
    }

    Ptr<Object> GetAntenna() const
    {
        return GetChannelAntenna();
    }

  protected:
    virtual Ptr<Object> GetChannelAntenna() const = 0;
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

/// Whether this is ns-3.36 or later, where a SpectrumPhy's antenna can be a phased array.
template <typename Phy, typename = void>
inline constexpr bool HAS_PHASED_ARRAYS = false;
template <typename Phy>
inline constexpr bool HAS_PHASED_ARRAYS<Phy, std::void_t<decltype(&Phy::GetAntenna)>> = true;

/// \return the antenna of any SpectrumPhy; null if it has none, or a phased array
template <typename Phy>
Ptr<AntennaModel>
GetAntennaModel(Phy& phy)
{
    if constexpr (HAS_PHASED_ARRAYS<Phy>)
    {
        return DynamicCast<AntennaModel>(phy.GetAntenna());
    }
    else
    {
        return phy.GetRxAntenna();
    }
}

/// \return whether a SpectrumChannel has a model that needs a phased array at each end
template <typename Channel, typename Phy = SpectrumPhy>
bool
NeedsPhasedArrays([[maybe_unused]] Channel& channel)
{
    if constexpr (HAS_PHASED_ARRAYS<Phy>)
    {
        return PeekPointer(channel.GetPhasedArraySpectrumPropagationLossModel()) != nullptr;
    }
    return false;
}

/// \endcond

} // namespace ns3::bdris::detail

#endif // BD_RIS_COMPAT_H
