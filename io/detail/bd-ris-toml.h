// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TOML_H
#define BD_RIS_TOML_H

#include <string>
#include <string_view>
#include <vector>

// TOML as a plain tree, so that one file alone depends on toml++.

namespace ns3::bdris::detail
{

/// A value in a TOML file.
struct TomlValue
{
    /// What a value is.
    enum class Kind
    {
        TEXT,   ///< A string.
        NUMBER, ///< An integer or a float.
        SWITCH, ///< True or false.
        ARRAY,  ///< Values in order.
        TABLE   ///< Values by their keys.
    };

    Kind kind = Kind::TABLE;      ///< What it is.
    std::string key;              ///< Its key, if it is in a table.
    std::string text;             ///< The value as text, unless it is an array or a table.
    size_t line = 1;              ///< The line on which it starts.
    std::vector<TomlValue> items; ///< What an array or a table holds, in the file's order.
};

/**
 * \param text the file's decoded content
 * \param file its name, for messages
 * \return its top table
 * \throws Error that names the line, or the package to install if the module was built without it
 */
TomlValue ParseToml(const std::string& text, const std::string& file);

/// \return \p text in quotes, as a string of both TOML and JSON
std::string QuoteString(std::string_view text);

} // namespace ns3::bdris::detail

#endif // BD_RIS_TOML_H
