// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_XML_H
#define BD_RIS_XML_H

#include "bd-ris-file.h"

#include <optional>
#include <vector>

namespace ns3::bdris::detail
{

/// The names of the open elements, from the root inwards.
using XmlPath = std::vector<std::string>;

/// An element's start tag. It is valid only during the call that it is given to.
struct XmlElement
{
    XmlPath path; ///< Ends with this element.
    Place place;  ///< Where the tag ends.
    /// Names, and values as libxml2 gives them.
    std::vector<std::pair<std::string_view, std::string_view>> attributes;

    /// \return the attribute \p name, trimmed, with references such as &amp; replaced
    std::optional<std::string> Find(std::string_view name) const;
};

/// Takes an element's start tag.
using XmlElementHandler = std::function<void(const XmlElement&)>;

/// Takes text that is not blank, with the elements round it and its place.
using XmlTextHandler = std::function<void(std::string_view, const XmlPath&, const Place&)>;

/**
 * Streams XML through libxml2, which builds no tree. A DOCTYPE is refused, so no entity can be
 * declared, and neither another file nor the network is ever opened.
 * \param text decoded, whatever its declaration says
 * \param file its name, for messages
 * \param onElement is called for each element; it may throw
 * \param onText is called for text and CDATA; it may throw
 * \throws Error that names the line, if the XML is not well-formed
 */
void ReadXml(std::string_view text,
             const std::string& file,
             const XmlElementHandler& onElement,
             const XmlTextHandler& onText);

} // namespace ns3::bdris::detail

#endif // BD_RIS_XML_H
