// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MATERIAL_H
#define BD_RIS_MATERIAL_H

#include "ns3/bd-ris-types.h"
#include "ns3/building.h"

#include <string>
#include <vector>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// What a wall or the ground is made of: one layer of a material of ITU-R P.2040-3, Table 3.
class Material
{
  public:
    /**
     * \param name one of GetNames(), such as "concrete"
     * \param thickness in m
     * \throws Error if there is no such material, or the thickness is not positive
     */
    explicit Material(const std::string& name, double thickness = 0.1);

    /// \return the names of all materials
    static std::vector<std::string> GetNames();

    /// \return its name
    std::string GetName() const;

    /// \return its thickness, in m
    double GetThickness() const
    {
        return m_thickness;
    }

    /**
     * \param frequency in Hz
     * \return the relative permittivity, whose negative imaginary part holds the conductivity
     * \throws Error if the recommendation gives no values at that frequency
     */
    Complex GetPermittivity(double frequency) const;

    /// \return whether \p other is the same material, and as thick
    bool operator==(const Material& other) const
    {
        return m_row == other.m_row && m_thickness == other.m_thickness;
    }

  private:
    std::size_t m_row = 0; ///< The material's first row in the table.
    double m_thickness;    ///< In m.
};

/// Makes the walls, the floor and the roof of \p building of \p material.
void SetMaterial(const Ptr<Building>& building, const Material& material);

/// \return what SetMaterial() gave \p building. Without that, its ExternalWallsType decides:
/// Wood is wood, StoneBlocks is marble, and the others are concrete.
Material GetMaterial(const Ptr<Building>& building);

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_MATERIAL_H
