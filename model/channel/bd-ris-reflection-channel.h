// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_REFLECTION_CHANNEL_H
#define BD_RIS_REFLECTION_CHANNEL_H

#include "ns3/bd-ris-hop-channel.h"
#include "ns3/bd-ris-material.h"

#include <memory>
#include <optional>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The line of sight, and the images in a flat ground and in the walls and roofs of ns-3's
 * Buildings, to second order. Between two ends in one building it uses that building's walls,
 * floor and ceiling, and any buildings within it. No wave passes through a wall or bends round it.
 * SetMaterial() says what a building is made of.
 */
class ReflectionChannel : public HopChannel
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    ReflectionChannel();
    ~ReflectionChannel() override;

    /// Finds the paths, shortest first. The parameters are those of HopChannel::FindPaths().
    /// \throws Error if an end is under the ground, or a material is unknown at the frequency
    void FindPaths(const Medium& medium,
                   const Endpoint& from,
                   const Endpoint& to,
                   Paths& paths) override;

  protected:
    void DoDispose() override;

  private:
    class Town;

    /// \param name the attribute Ground
    void SetGround(std::string name);
    /// \return the attribute Ground
    std::string GetGround() const;

    std::optional<Material> m_ground; ///< Attribute Ground.
    double m_groundHeight = 0;        ///< Attribute GroundHeight.
    uint32_t m_order = 0;             ///< Attribute Order.
    std::unique_ptr<Town> m_town;     ///< The buildings as they were last seen.
};

} // namespace ns3::bdris

#endif // BD_RIS_REFLECTION_CHANNEL_H
