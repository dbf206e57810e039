// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_XML_H
#define BD_RIS_XML_H

#include "bd-ris-file.h"

#include <optional>
#include <vector>

namespace ns3::bdris::detail
{

/**
 * Steps through the elements of XML that keeps its data in attributes, as SUMO's does. Anything
 * else (text, CDATA, a DOCTYPE with its entities) is refused. That subset is too small to be worth
 * a library that every ns-3 tree would then need.
 */
class XmlReader
{
  public:
    /// \param text decoded; must outlive this object \param file its name, for messages
    XmlReader(std::string_view text, std::string_view file);

    /// Moves to the next element's start. \return false at the end \throws Error if ill-formed
    bool Next();

    /// \return the names of the elements from the root to the present one
    const std::vector<std::string_view>& GetPath() const;

    /// \return the present element's attribute \p name, with references such as &amp; replaced
    std::optional<std::string> Find(std::string_view name) const;

    /// \return where the present element starts
    Place GetPlace() const;

  private:
    /// Skips white space. \return whether \p token came next, which it skips too
    bool Accept(std::string_view token);
    /// \return the text before \p end, and skips both
    std::string_view TakeUntil(std::string_view end);
    /// \return the name that comes next
    std::string_view TakeName();
    /// Reads what follows the "<" of a start tag.
    void ReadStartTag();
    /// \throws Error that \p what was expected here
    [[noreturn]] void Expected(std::string_view what) const;

    std::string_view m_rest;              ///< Not yet read.
    const char* m_tag;                    ///< Where the present tag starts.
    Place m_place;                        ///< Of m_tag.
    std::vector<std::string_view> m_path; ///< Open elements.
    bool m_closed = false;                ///< Whether the present tag ended with "/>".
    bool m_started = false;               ///< Whether the root has been seen.
    /// Names and raw values.
    std::vector<std::pair<std::string_view, std::string_view>> m_attributes;
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_XML_H
