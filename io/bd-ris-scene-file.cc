// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-scene-file.h"

#include "detail/bd-ris-file.h"
#include "detail/bd-ris-scene-keys.h"
#include "detail/bd-ris-text.h"
#include "detail/bd-ris-toml.h"

#include "ns3/bd-ris-error.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <sstream>

namespace ns3::bdris
{

using namespace detail;

namespace
{

namespace fs = std::filesystem;
using Kind = TomlValue::Kind;

/// Coordinates lie within this many metres of the origin, as those of a trace do.
constexpr double FARTHEST = 1e9;

/// \return the folder that names in the scene \p path are relative to; a pipe has none
fs::path
FolderOf(const std::string& path)
{
    std::error_code ignored;
    return fs::is_other(path, ignored) ? fs::path() : fs::path(path).parent_path();
}

/// Turns the tree of a TOML file into a scene.
class SceneReader
{
  public:
    explicit SceneReader(SceneDescription& scene)
        : m_scene(scene)
    {
    }

    /// Adds one key or table of the top level.
    void Add(const TomlValue& value)
    {
        const bool tables = value.kind == Kind::ARRAY && !value.items.empty() &&
                            value.items.front().kind == Kind::TABLE;
        if (value.kind == Kind::TABLE)
        {
            AddTable(value.key, value);
        }
        else if (tables)
        {
            for (const TomlValue& table : value.items)
            {
                AddTable(value.key, table);
            }
        }
        else if (value.key == "surface" || value.key == "building")
        {
            throw Error(At(value),
                        "each ",
                        value.key,
                        " is a table that starts with [[",
                        value.key,
                        "]]");
        }
        else
        {
            m_scene.flags.push_back(ToSetting(value.key, value, ','));
        }
    }

  private:
    Place At(const TomlValue& value) const
    {
        return {m_scene.path, value.line};
    }

    void AddTable(const std::string& name, const TomlValue& table)
    {
        if (table.kind != Kind::TABLE)
        {
            throw Error(At(table), "each ", Quote(name), " must be a table");
        }
        if (name == "attributes")
        {
            AddAttributes(table);
        }
        else if (name == "station")
        {
            m_scene.stations.push_back(ToSite(name, table));
        }
        else if (name == "surface")
        {
            m_scene.surfaces.push_back(ToSite(name, table));
        }
        else if (name == "building")
        {
            AddBuilding(table);
        }
        else if (name == "ground")
        {
            AddGround(table);
        }
        else
        {
            const std::string advice =
                Suggest(name, {"attributes", "station", "surface", "building", "ground"});
            throw Error(At(table),
                        "unknown table ",
                        Quote(name),
                        advice.empty()
                            ? "; a scene has attributes, station, surface, building and ground"
                            : advice);
        }
    }

    void AddAttributes(const TomlValue& table)
    {
        for (const TomlValue& value : table.items)
        {
            if (!Contains(value.key, "::"))
            {
                throw Error(
                    At(value),
                    Quote(value.key),
                    " is not of the form \"Class::Attribute\"; a flag goes before the first table");
            }
            const std::string prefix(StartsWith(value.key, "ns3::") ? "" : MODULE_PREFIX);
            m_scene.attributes.push_back(ToSetting(prefix + value.key, value, ':'));
        }
    }

    SceneSite ToSite(const std::string& name, const TomlValue& table) const
    {
        SceneSite site{{}, {}, table.line};
        for (const TomlValue& value : table.items)
        {
            if (value.key != "position" && Suggest(value.key, {"position"}).empty())
            {
                site.attributes.push_back(ToSetting(value.key, value, ':'));
            }
            else if (value.key != "position")
            {
                throw Error(At(value),
                            "unknown key ",
                            Quote(value.key),
                            "; did you mean 'position'?");
            }
        }
        const TomlValue& position = Require(table, "[[" + name + "]]", "position");
        const auto c = ToNumbers(position, position.items.size() == 2 ? 2 : 3, "[x, y, z]");
        site.position = Vector(c[0], c[1], c.size() > 2 ? c[2] : 0);
        return site;
    }

    void AddBuilding(const TomlValue& table)
    {
        SceneBuilding building;
        building.material = ToMaterial(table, "box");
        const TomlValue& box = Require(table, "[[building]]", "box");
        const auto c = ToNumbers(box, 6, "[xMin, xMax, yMin, yMax, zMin, zMax]");
        if (c[0] >= c[1] || c[2] >= c[3] || c[4] >= c[5])
        {
            throw Error(At(box),
                        "box is [xMin, xMax, yMin, yMax, zMin, zMax], and each minimum must be "
                        "below its maximum");
        }
        building.box = Box(c[0], c[1], c[2], c[3], c[4], c[5]);
        m_scene.buildings.push_back(building);
    }

    void AddGround(const TomlValue& table)
    {
        if (m_scene.ground)
        {
            throw Error(At(table), "a scene has one ground");
        }
        m_scene.ground.emplace().material = ToMaterial(table, "z");
        for (const TomlValue& value : table.items)
        {
            if (value.key == "z")
            {
                m_scene.ground->z = ToNumber(value, "z must be a number of metres");
            }
        }
    }

    /// \return the material of \p table, whose only other key may be \p other
    SceneSetting ToMaterial(const TomlValue& table, const std::string& other) const
    {
        SceneSetting material{"material", {}, table.line};
        for (const TomlValue& value : table.items)
        {
            if (value.key == "material")
            {
                if (value.kind != Kind::TEXT || value.text.empty())
                {
                    throw Error(At(value), "material must be a name, such as \"concrete\"");
                }
                material = ToSetting(value.key, value, ',');
            }
            else if (value.key != other)
            {
                throw Error(At(value),
                            "unknown key ",
                            Quote(value.key),
                            "; this table takes ",
                            other,
                            " and material");
            }
        }
        return material;
    }

    const TomlValue& Require(const TomlValue& table, const std::string& name, const char* key) const
    {
        for (const TomlValue& value : table.items)
        {
            if (value.key == key)
            {
                return value;
            }
        }
        throw Error(At(table), "this ", name, " has no ", key);
    }

    double ToNumber(const TomlValue& value, const std::string& complaint) const
    {
        const auto number = ParseNumber(value.text);
        if (value.kind != Kind::NUMBER || !number || std::abs(*number) > FARTHEST)
        {
            throw Error(At(value), complaint, ", within 1e9 of 0");
        }
        return *number;
    }

    std::vector<double> ToNumbers(const TomlValue& array, size_t count, const char* form) const
    {
        const std::string complaint = array.key + " must be " + form + " in metres";
        if (array.kind != Kind::ARRAY || array.items.size() != count)
        {
            throw Error(At(array), complaint);
        }
        std::vector<double> numbers;
        for (const TomlValue& item : array.items)
        {
            numbers.push_back(ToNumber(item, complaint));
        }
        return numbers;
    }

    /// \return \p value as on the command line, where \p separator joins a list's members, and
    /// colons join lists
    std::string ToText(const TomlValue& value, char separator) const
    {
        if (value.kind == Kind::TABLE)
        {
            throw Error(
                At(value),
                "a table cannot stand here; write an object as \"TYPE[Attribute=value|...]\"");
        }
        std::string text = value.text;
        for (const TomlValue& item : value.items)
        {
            if (&item != &value.items.front())
            {
                text += item.kind == Kind::ARRAY ? ':' : separator;
            }
            text += ToText(item, separator);
        }
        return text;
    }

    SceneSetting ToSetting(const std::string& name, const TomlValue& value, char separator) const
    {
        const std::string text = ToText(value, separator);
        if (text.find('\0') != std::string::npos)
        {
            throw Error(At(value), "a value cannot hold a zero byte");
        }
        const bool file = NamesFile(name) && !text.empty();
        return {name, file ? (FolderOf(m_scene.path) / text).string() : text, value.line};
    }

    SceneDescription& m_scene;
};

/// \return the value of \p setting in TOML, for a scene in \p folder
std::string
ToToml(const SceneSetting& setting, const fs::path& folder)
{
    const std::string& text = setting.value;
    if (NamesFile(setting.name) && !text.empty())
    {
        std::error_code failure;
        const fs::path file = fs::absolute(text);
        const fs::path relative = fs::relative(file, fs::absolute(folder / "."), failure);
        return QuoteString((failure || relative.empty() ? file : relative).string());
    }
    // Longer runs of digits could overflow TOML's integers.
    const auto number = text.size() < 19 ? ParseNumber(text) : std::nullopt;
    const bool whole =
        number && std::abs(*number) < 1e15 && std::to_string(std::llround(*number)) == text;
    const bool bare =
        whole || (number && FormatNumber(*number) == text) || text == "true" || text == "false";
    return bare ? text : QuoteString(text);
}

std::string
ToToml(const std::vector<double>& numbers)
{
    std::string text;
    for (const double number : numbers)
    {
        text += (text.empty() ? "[" : ", ") + FormatNumber(number);
    }
    return text + "]";
}

} // namespace

SceneDescription
ReadScene(const std::string& path)
{
    SceneDescription scene;
    scene.path = path;
    scene.text = DecodeText(ReadBytes(path), path);
    SceneReader reader(scene);
    for (const TomlValue& value : ParseToml(scene.text, path).items)
    {
        reader.Add(value);
    }
    return scene;
}

void
WriteScene(const std::string& path, const SceneDescription& scene, const std::string& comment)
{
    std::ostringstream out;
    const auto write = [&](const SceneSetting& setting) {
        std::string key = setting.name;
        key.erase(0, StartsWith(key, MODULE_PREFIX) ? MODULE_PREFIX.size() : 0);
        if (setting.name != "material" || !setting.value.empty())
        {
            out << (Contains(key, ":") ? QuoteString(key) : key) << " = "
                << ToToml(setting, FolderOf(path)) << '\n';
        }
    };
    const auto writeSite = [&](const char* name, const SceneSite& site) {
        const Vector& p = site.position;
        out << "\n[[" << name << "]]\nposition = " << ToToml({p.x, p.y, p.z}) << '\n';
        std::for_each(site.attributes.begin(), site.attributes.end(), write);
    };

    out << "# " << Printable(comment) << '\n';
    std::for_each(scene.flags.begin(), scene.flags.end(), write);
    out << (scene.attributes.empty() ? "" : "\n[attributes]\n");
    std::for_each(scene.attributes.begin(), scene.attributes.end(), write);
    for (const SceneSite& station : scene.stations)
    {
        writeSite("station", station);
    }
    for (const SceneSite& surface : scene.surfaces)
    {
        writeSite("surface", surface);
    }
    if (scene.ground)
    {
        out << "\n[ground]\nz = " << FormatNumber(scene.ground->z) << '\n';
        write(scene.ground->material);
    }
    for (const auto& [box, material] : scene.buildings)
    {
        out << "\n[[building]]\nbox = "
            << ToToml({box.xMin, box.xMax, box.yMin, box.yMax, box.zMin, box.zMax}) << '\n';
        write(material);
    }
    ReplaceFile(path, [&](std::FILE* file) { std::fputs(out.str().c_str(), file); });
}

} // namespace ns3::bdris
