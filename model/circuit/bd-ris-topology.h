// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TOPOLOGY_H
#define BD_RIS_TOPOLOGY_H

#include "ns3/bd-ris-types.h"

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Where a surface's circuit has tunable components. One joins each element to ground, and the
 * others, the links, each join two elements of a group.
 */
class Topology
{
  public:
    /// The place of one component.
    struct Branch
    {
        Eigen::Index first;  ///< One element.
        Eigen::Index second; ///< A later one; or the same, for a component to ground.
    };

    /// An element of a spanning tree.
    struct Twig
    {
        Eigen::Index element; ///< The element.
        Eigen::Index parent;  ///< The next one towards the root; the same for the root.
        Eigen::Index branch;  ///< The link between them; the root's component to ground.
    };

    /**
     * \param name the links within each group: `full` for all; `tree` between neighbours;
     *        `band:Q` up to Q apart; `stem:Q` from each of the last Q elements to all others;
     *        `arrowhead`, which is `stem:1`; or `graph:0-1,1-3`, a list that counts from 0
     * \param elements N
     * \param groupSize consecutive elements that form a group; 0 stands for all
     * \throws Error if the name is none of those, or the circuit is too large
     */
    Topology(const std::string& name, Eigen::Index elements, uint32_t groupSize);

    /// \return N
    Eigen::Index GetElements() const
    {
        return m_elements;
    }

    /// \return the size of a group
    Eigen::Index GetGroupSize() const
    {
        return m_groupSize;
    }

    /// \return the N components to ground, and then the links
    const std::vector<Branch>& GetBranches() const
    {
        return m_branches;
    }

    /// \return how many components there are
    Eigen::Index CountComponents() const
    {
        return static_cast<Eigen::Index>(m_branches.size());
    }

    /// \return whether every two elements of a group have a link
    bool IsComplete() const
    {
        return CountComponents() == m_elements * (m_groupSize + 1) / 2;
    }

    /// \return a spanning tree of each connected part, with every element before its parent
    const std::vector<std::vector<Twig>>& GetTrees() const
    {
        return m_trees;
    }

  private:
    /// Finds the spanning trees.
    void Span();

    Eigen::Index m_elements;                ///< N.
    Eigen::Index m_groupSize;               ///< The size of a group.
    std::vector<Branch> m_branches;         ///< The components.
    std::vector<std::vector<Twig>> m_trees; ///< The spanning trees.
};

} // namespace ns3::bdris

#endif // BD_RIS_TOPOLOGY_H
