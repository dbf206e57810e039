// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-material.h"

#include "ns3/bd-ris-error.h"

#include <array>
#include <cmath>
#include <string_view>

namespace ns3::bdris
{

namespace
{

constexpr double VACUUM_PERMITTIVITY = 8.8541878128e-12; // F/m

/// With f in GHz from lowest to highest, the permittivity is a·f^b and the conductivity c·f^d S/m.
struct Row
{
    std::string_view name;
    double lowest;
    double highest;
    double a;
    double b;
    double c;
    double d;
};

constexpr std::array<Row, 16> TABLE{{
    {"concrete", 1, 100, 5.24, 0, 0.0462, 0.7822},
    {"brick", 1, 40, 3.91, 0, 0.0238, 0.16},
    {"plasterboard", 1, 100, 2.73, 0, 0.0085, 0.9395},
    {"wood", 0.001, 100, 1.99, 0, 0.0047, 1.0718},
    {"glass", 0.1, 100, 6.31, 0, 0.0036, 1.3394},
    {"glass", 220, 450, 5.79, 0, 0.0004, 1.658},
    {"ceiling_board", 1, 100, 1.48, 0, 0.0011, 1.075},
    {"ceiling_board", 220, 450, 1.52, 0, 0.0029, 1.029},
    {"chipboard", 1, 100, 2.58, 0, 0.0217, 0.78},
    {"plywood", 1, 40, 2.71, 0, 0.33, 0},
    {"marble", 1, 60, 7.074, 0, 0.0055, 0.9262},
    {"floorboard", 50, 100, 3.66, 0, 0.0044, 1.3515},
    {"metal", 1, 100, 1, 0, 1e7, 0},
    {"very_dry_ground", 1, 10, 3, 0, 0.00015, 2.52},
    {"medium_dry_ground", 1, 10, 15, -0.1, 0.035, 1.63},
    {"wet_ground", 1, 10, 30, -0.4, 0.15, 1.3},
}};

/// Aggregated to a Building that was given a material.
class Cladding : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::bdris::Cladding").SetParent<Object>().SetGroupName("BdRis");
        return tid;
    }

    Material material{"concrete"};
};

} // namespace

Material::Material(const std::string& name, double thickness)
    : m_thickness(thickness)
{
    while (m_row < TABLE.size() && TABLE[m_row].name != name)
    {
        ++m_row;
    }
    if (m_row == TABLE.size())
    {
        std::string names;
        for (const std::string& known : GetNames())
        {
            names += (names.empty() ? "" : ", ") + known;
        }
        throw Error("there is no material \"", name, "\"; the materials are ", names);
    }
    if (!(thickness > 0 && std::isfinite(thickness)))
    {
        throw Error("the thickness of ", name, " must be above 0 m, not ", thickness);
    }
}

std::vector<std::string>
Material::GetNames()
{
    std::vector<std::string> names;
    for (const Row& row : TABLE)
    {
        if (names.empty() || names.back() != row.name)
        {
            names.emplace_back(row.name);
        }
    }
    return names;
}

std::string
Material::GetName() const
{
    return std::string(TABLE[m_row].name);
}

Complex
Material::GetPermittivity(double frequency) const
{
    const double f = frequency / 1e9;
    const std::string_view name = TABLE[m_row].name;
    std::size_t end = m_row;
    for (; end < TABLE.size() && TABLE[end].name == name; ++end)
    {
        if (const Row& row = TABLE[end]; f >= row.lowest && f <= row.highest)
        {
            const double conductivity = row.c * std::pow(f, row.d);
            return {row.a * std::pow(f, row.b),
                    -conductivity / (2 * PI * frequency * VACUUM_PERMITTIVITY)};
        }
    }
    std::ostringstream ranges;
    for (std::size_t i = m_row; i < end; ++i)
    {
        ranges << (i > m_row ? " and from " : "from ") << TABLE[i].lowest << " to "
               << TABLE[i].highest;
    }
    throw Error("ITU-R P.2040 describes ",
                name,
                " ",
                ranges.str(),
                " GHz, and the carrier is at ",
                f,
                " GHz: choose another material");
}

void
SetMaterial(const Ptr<Building>& building, const Material& material)
{
    if (!building)
    {
        throw Error("SetMaterial() needs a Building, not a null pointer");
    }
    if (!building->GetObject<Cladding>())
    {
        building->AggregateObject(CreateObject<Cladding>());
    }
    building->GetObject<Cladding>()->material = material;
}

Material
GetMaterial(const Ptr<Building>& building)
{
    if (const auto cladding = building->GetObject<Cladding>())
    {
        return cladding->material;
    }
    static const Material wood("wood");
    static const Material stone("marble");
    static const Material concrete("concrete");
    const Building::ExtWallsType_t type = building->GetExtWallsType();
    return type == Building::Wood ? wood : type == Building::StoneBlocks ? stone : concrete;
}

} // namespace ns3::bdris
