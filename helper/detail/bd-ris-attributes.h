// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_ATTRIBUTES_H
#define BD_RIS_ATTRIBUTES_H

#include "ns3/object.h"

#include <string>
#include <utility>
#include <vector>

// Writes ns-3's attributes as text, for the log.

namespace ns3::bdris::detail
{

/// Settings, each as its name and its value.
using NamedValues = std::vector<std::pair<std::string, std::string>>;

/// \return the present default of every ns3::bdris:: attribute, at full precision, sorted by name
NamedValues GetAttributeDefaults();

/// \return every attribute default that has been set, in any of ns-3's modules
NamedValues GetChangedDefaults();

/**
 * \return the attributes of \p objects as they stand, inherited ones too. Of several objects of one
 * type, number i appears as Class::Name[i], and only where it differs from the first.
 */
NamedValues ListAttributes(const std::vector<Ptr<const Object>>& objects);

} // namespace ns3::bdris::detail

#endif // BD_RIS_ATTRIBUTES_H
