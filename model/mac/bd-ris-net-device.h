// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_NET_DEVICE_H
#define BD_RIS_NET_DEVICE_H

#include "ns3/bd-ris-controller.h"
#include "ns3/bd-ris-target-phy.h"
#include "ns3/non-communicating-net-device.h"

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// A base station, as a device of its node. It shows the receiver, the controller and the medium to
/// Config paths and to other radios. It carries no packets.
class BaseStationNetDevice : public NonCommunicatingNetDevice
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /// Becomes the device of \p phy, which is on its channel already, and of \p controller.
    void Attach(Ptr<BaseStationPhy> phy, Ptr<Controller> controller);

    /// \return the controller
    Ptr<Controller> GetController() const;

    /// \return the medium
    Ptr<Medium> GetMedium() const;

  protected:
    void DoDispose() override;

  private:
    Ptr<Controller> m_controller; ///< Attribute Controller.
};

/// A surface, as a device of its node. It has no radio of its own, and carries no packets.
class SurfaceNetDevice : public NonCommunicatingNetDevice
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /// Becomes the device of \p surface.
    void Attach(Ptr<Surface> surface);

    /// \return the surface
    Ptr<Surface> GetSurface() const;

  protected:
    void DoDispose() override;

  private:
    Ptr<Surface> m_surface; ///< Attribute Surface.
};

/// A target's transmitter, as a device of its node. It sends pilots, and carries no packets.
class TargetNetDevice : public NonCommunicatingNetDevice
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /// Becomes the device of \p phy, which is on its channel already.
    void Attach(Ptr<TargetPhy> phy);
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_NET_DEVICE_H
