// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-xml.h"

#include "bd-ris-text.h"

#include <algorithm>
#include <charconv>

namespace ns3::bdris::detail
{
namespace
{

constexpr size_t MAX_ATTRIBUTES = 1000;

/// \return the character that `&name;` stands for, or 0
uint32_t
Dereference(std::string_view name)
{
    constexpr std::pair<std::string_view, char> NAMED[] = {{"amp", '&'},
                                                           {"lt", '<'},
                                                           {"gt", '>'},
                                                           {"quot", '"'},
                                                           {"apos", '\''}};
    for (const auto& [known, character] : NAMED)
    {
        if (name == known)
        {
            return character;
        }
    }
    if (!StartsWith(name, "#"))
    {
        return 0;
    }
    const bool hex = StartsWith(name, "#x");
    const char* end = name.data() + name.size();
    uint32_t code = 0;
    const auto result = std::from_chars(name.data() + (hex ? 2 : 1), end, code, hex ? 16 : 10);
    return result.ptr == end && IsCharacter(code) ? code : 0;
}

} // namespace

XmlReader::XmlReader(std::string_view text, std::string_view file)
    : m_rest(text),
      m_tag(text.data()),
      m_place{file, 1}
{
}

bool
XmlReader::Next()
{
    if (m_closed)
    {
        m_path.pop_back();
        m_closed = false;
    }
    while (true)
    {
        Accept("");
        if (m_rest.empty() && m_path.empty())
        {
            return false;
        }
        if (!m_rest.empty())
        {
            m_place.line += std::count(m_tag, m_rest.data(), '\n');
            m_tag = m_rest.data();
        }
        if (Accept("<!--"))
        {
            TakeUntil("-->");
        }
        else if (Accept("<?"))
        {
            TakeUntil("?>");
        }
        else if (StartsWith(m_rest, "<!"))
        {
            throw Error(m_place, "a DOCTYPE or CDATA, which SUMO does not write, cannot be read");
        }
        else if (m_started && m_path.empty())
        {
            Expected("nothing after the root element");
        }
        else if (!m_path.empty() && Accept("</"))
        {
            if (!Accept(m_path.back()) || !Accept(">"))
            {
                Expected(std::string("</").append(m_path.back()).append(">"));
            }
            m_path.pop_back();
        }
        else if (Accept("<"))
        {
            ReadStartTag();
            return true;
        }
        else
        {
            Expected("a tag");
        }
    }
}

void
XmlReader::ReadStartTag()
{
    m_started = true;
    m_path.push_back(TakeName());
    m_attributes.clear();
    while (!(m_closed = Accept("/>")) && !Accept(">"))
    {
        const auto name = TakeName();
        if (!Accept("=") || !(Accept("\"") || Accept("'")))
        {
            Expected("=\"value\"");
        }
        const auto value = TakeUntil({m_rest.data() - 1, 1});
        if (Contains(value, "<"))
        {
            throw Error(m_place, "the value of ", Quote(name), " has no closing quote");
        }
        for (const auto& attribute : m_attributes)
        {
            if (attribute.first == name)
            {
                throw Error(m_place, "the attribute ", Quote(name), " is given twice");
            }
        }
        if (m_attributes.size() == MAX_ATTRIBUTES)
        {
            throw Error(m_place, "more than the limit of ", MAX_ATTRIBUTES, " attributes");
        }
        m_attributes.emplace_back(name, value);
    }
}

const std::vector<std::string_view>&
XmlReader::GetPath() const
{
    return m_path;
}

std::optional<std::string>
XmlReader::Find(std::string_view name) const
{
    const auto named = [name](const auto& attribute) { return attribute.first == name; };
    const auto attribute = std::find_if(m_attributes.begin(), m_attributes.end(), named);
    if (attribute == m_attributes.end())
    {
        return std::nullopt;
    }
    std::string value;
    std::string_view rest = Trim(attribute->second);
    for (size_t begin; (begin = rest.find('&')) != std::string_view::npos;)
    {
        const size_t end = rest.find(';', begin);
        const uint32_t code =
            end < rest.size() ? Dereference(rest.substr(begin + 1, end - begin - 1)) : 0;
        if (code == 0)
        {
            throw Error(m_place, "a bad & reference in ", Quote(attribute->second));
        }
        value += rest.substr(0, begin);
        AppendUtf8(value, code);
        rest.remove_prefix(end + 1);
    }
    value += rest;
    return value;
}

Place
XmlReader::GetPlace() const
{
    return m_place;
}

bool
XmlReader::Accept(std::string_view token)
{
    while (!m_rest.empty() && IsSpace(m_rest[0]))
    {
        m_rest.remove_prefix(1);
    }
    const bool found = StartsWith(m_rest, token);
    m_rest.remove_prefix(found ? token.size() : 0);
    return found;
}

std::string_view
XmlReader::TakeUntil(std::string_view end)
{
    const auto text = m_rest.substr(0, m_rest.find(end));
    m_rest.remove_prefix(text.size());
    if (!Accept(end))
    {
        Expected(end);
    }
    return text;
}

std::string_view
XmlReader::TakeName()
{
    const auto ends = [](char c) {
        return IsSpace(c) || c == '=' || c == '/' || c == '>' || c == '<' || c == '"' || c == '\'';
    };
    const size_t length = std::find_if(m_rest.begin(), m_rest.end(), ends) - m_rest.begin();
    if (length == 0)
    {
        Expected("a name");
    }
    const auto name = m_rest.substr(0, length);
    m_rest.remove_prefix(length);
    return name;
}

void
XmlReader::Expected(std::string_view what) const
{
    if (Trim(m_rest).empty())
    {
        throw Error(m_place, "the XML is cut short; did the program that wrote it finish?");
    }
    throw Error(m_place, "expected ", what, ", not ", Quote(m_rest.substr(0, m_rest.find('\n'))));
}

} // namespace ns3::bdris::detail
