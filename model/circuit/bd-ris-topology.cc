// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-topology.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-scattering-matrix.h"

#include <algorithm>
#include <charconv>
#include <set>
#include <string_view>

namespace ns3::bdris
{

namespace
{

using Eigen::Index;
using Links = std::vector<Topology::Branch>;

constexpr Index MAX_COMPONENTS = 1 << 20;

/// \return the whole number that is all of \p text, or else −1
Index
ParseIndex(std::string_view text)
{
    int number = -1;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
    return failure == std::errc() && end == text.data() + text.size() ? number : -1;
}

Links
ParseGraph(const std::string& list, Index size)
{
    std::set<std::pair<Index, Index>> seen;
    Links links;
    std::istringstream items(list + ",");
    for (std::string item; std::getline(items, item, ',');)
    {
        const std::size_t dash = item.find('-');
        const Index a = ParseIndex(item.substr(0, dash));
        const Index b = dash == std::string::npos ? -1 : ParseIndex(item.substr(dash + 1));
        const Topology::Branch link{std::min(a, b), std::max(a, b)};
        if (link.first < 0 || link.second >= size || a == b ||
            !seen.emplace(link.first, link.second).second)
        {
            throw Error("the topology's link \"",
                        item,
                        "\" must join two elements from 0 to ",
                        size - 1,
                        ", as in graph:0-1,1-2, and be listed once");
        }
        links.push_back(link);
    }
    return links;
}

/// \return the links that \p name gives each of so many \p groups of \p size elements
Links
ListLinks(const std::string& name, Index size, Index groups)
{
    if (name.rfind("graph:", 0) == 0)
    {
        return ParseGraph(name.substr(6), size);
    }
    const bool stem = name == "arrowhead" || name.rfind("stem:", 0) == 0;
    Index width = name == "full" ? size : -1;
    if (name == "tree" || name == "arrowhead")
    {
        width = 1;
    }
    else if (stem || name.rfind("band:", 0) == 0)
    {
        width = ParseIndex(name.substr(5));
    }
    if (width < 1)
    {
        throw Error("the topology \"",
                    name,
                    "\" is not one of full, tree, arrowhead, band:Q and stem:Q with Q from 1, or "
                    "a list such as graph:0-1,1-2");
    }
    width = std::min(width, size - 1);
    if (groups * (width + 1) * (2 * size - width) / 2 > MAX_COMPONENTS)
    {
        throw Error("the topology \"",
                    name,
                    "\" has over ",
                    MAX_COMPONENTS,
                    " components: use smaller groups or a sparser one");
    }
    Links links;
    for (Index second = stem ? size - width : 1; second < size; ++second)
    {
        for (Index first = stem ? 0 : std::max<Index>(0, second - width); first < second; ++first)
        {
            links.push_back({first, second});
        }
    }
    return links;
}

} // namespace

Topology::Topology(const std::string& name, Index elements, uint32_t groupSize)
    : m_elements(elements),
      m_groupSize(Architecture{groupSize}.GroupSizeFor(elements))
{
    const Links links = ListLinks(name, m_groupSize, elements / m_groupSize);
    for (Index element = 0; element < elements; ++element)
    {
        m_branches.push_back({element, element});
    }
    for (Index start = 0; start < elements; start += m_groupSize)
    {
        for (const Branch& link : links)
        {
            m_branches.push_back({start + link.first, start + link.second});
        }
    }
    Span();
}

void
Topology::Span()
{
    std::vector<std::vector<Index>> linksAt(m_elements);
    for (Index branch = m_elements; branch < CountComponents(); ++branch)
    {
        linksAt[m_branches[branch].first].push_back(branch);
        linksAt[m_branches[branch].second].push_back(branch);
    }
    std::vector<bool> reached(m_elements);
    for (Index root = m_elements - 1; root >= 0; --root)
    {
        if (reached[root])
        {
            continue;
        }
        reached[root] = true;
        std::vector<Twig>& tree = m_trees.emplace_back(1, Twig{root, root, root});
        for (std::size_t next = 0; next < tree.size(); ++next)
        {
            const Index parent = tree[next].element;
            for (const Index branch : linksAt[parent])
            {
                const Index other = m_branches[branch].first + m_branches[branch].second - parent;
                if (!reached[other])
                {
                    reached[other] = true;
                    tree.push_back({other, parent, branch});
                }
            }
        }
        std::reverse(tree.begin(), tree.end());
    }
}

} // namespace ns3::bdris
