// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_ATTRIBUTE_PARSER_H
#define BD_RIS_ATTRIBUTE_PARSER_H

#include "ns3/attribute.h"
#include "ns3/vector.h"

#include <cstdint>
#include <string>

// Reads the values of ns-3's attributes and global values from text, and checks them in full.

namespace ns3::bdris::detail
{

/// The largest RngSeed: one less than the smaller modulus of MRG32k3a.
constexpr uint32_t MAX_SEED = 4294944442;

/// \return \p text as true or false \throws Error if it is neither
bool ParseSwitch(const std::string& text);

/// \return \p text, which is `x,y` or `x,y,z`, as a vector \throws Error if it is neither
Vector ParseDisplacement(const std::string& text);

/**
 * Checks a value and sets nothing. It may fork.
 * \param name the attribute's full name, `Type::Attribute`
 * \param text the value
 * \return the value, fit to be set
 * \throws Error that says what is valid
 */
Ptr<AttributeValue> ParseAttribute(const std::string& name, const std::string& text);

/**
 * Sets a global value or, if \p name is `Type::Attribute`, a default. It may fork, so call it
 * before any thread starts.
 * \return false if \p name is neither
 * \throws Error that says what is valid, if \p text is not; nothing has changed then
 */
bool SetGlobalOrDefault(const std::string& name, const std::string& text);

} // namespace ns3::bdris::detail

#endif // BD_RIS_ATTRIBUTE_PARSER_H
