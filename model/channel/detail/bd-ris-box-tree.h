// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BOX_TREE_H
#define BD_RIS_BOX_TREE_H

#include "ns3/bd-ris-types.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace ns3::bdris::detail
{

/// A closed box along the scene's axes. It may be flat.
struct Extent
{
    Point low;  ///< Its least x, y and z.
    Point high; ///< Its greatest.

    /// \return whether \p point is in it, or within \p margin of it on each axis
    bool Holds(const Point& point, double margin) const
    {
        return (point.array() >= low.array() - margin).all() &&
               (point.array() <= high.array() + margin).all();
    }

    /// \return whether it has no points
    bool IsEmpty() const
    {
        return (low.array() > high.array()).any();
    }
};

/// A straight line between two points, without the very ends, which may lie on a wall.
class Segment
{
  public:
    /// \param from one end \param to the other \param margin what is left out at each, in m
    Segment(const Point& from, const Point& to, double margin)
        : m_from(from),
          m_inverse((to - from).cwiseInverse()),
          m_margin(margin / (to - from).norm())
    {
    }

    /// \return whether it has a point in \p box
    bool Meets(const Extent& box) const
    {
        double enter = m_margin;
        double leave = 1 - m_margin;
        for (int axis = 0; axis < 3; ++axis)
        {
            const double low = box.low[axis] - m_from[axis];
            const double high = box.high[axis] - m_from[axis];
            if (std::isinf(m_inverse[axis]))
            {
                if (low > 0 || high < 0)
                {
                    return false;
                }
                continue;
            }
            enter = std::max(enter, std::min(low * m_inverse[axis], high * m_inverse[axis]));
            leave = std::min(leave, std::max(low * m_inverse[axis], high * m_inverse[axis]));
        }
        return enter <= leave;
    }

  private:
    Point m_from;    ///< The first end.
    Point m_inverse; ///< The inverse of each component of the way to the second.
    double m_margin; ///< The share of its length that is left out at each end.
};

/// A bounding-volume hierarchy: finds the few boxes that matter among many.
class BoxTree
{
  public:
    BoxTree() = default;

    /// \param boxes are known by their numbers in this list
    explicit BoxTree(const std::vector<Extent>& boxes)
    {
        std::vector<std::size_t> order(boxes.size());
        std::iota(order.begin(), order.end(), 0);
        if (!order.empty())
        {
            Add(boxes, order.begin(), order.end());
        }
    }

    /**
     * \param matters takes an Extent, and must hold for any box around one for which it holds
     * \param visit takes the number of each box that matters, and returns true to stop
     * \return whether \p visit stopped the search
     */
    template <typename Matters, typename Visit>
    bool Search(const Matters& matters, const Visit& visit) const
    {
        for (std::size_t i = 0; i < m_branches.size();)
        {
            const Branch& branch = m_branches[i];
            if (!matters(branch.extent))
            {
                i = branch.end;
            }
            else if (++i == branch.end && visit(branch.box))
            {
                return true;
            }
        }
        return false;
    }

  private:
    /// A box, or a group of them. Its own branches follow it in the list.
    struct Branch
    {
        Extent extent;   ///< Around all its boxes.
        std::size_t box; ///< The number of one of them.
        std::size_t end; ///< The first branch that is not its own.
    };

    /// Adds the branch for those of \p boxes whose numbers are from \p first to before \p last.
    void Add(const std::vector<Extent>& boxes,
             std::vector<std::size_t>::iterator first,
             std::vector<std::size_t>::iterator last)
    {
        Extent all = boxes[*first];
        for (auto box = first; box != last; ++box)
        {
            all = {all.low.cwiseMin(boxes[*box].low), all.high.cwiseMax(boxes[*box].high)};
        }
        const std::size_t own = m_branches.size();
        m_branches.push_back({all, *first, 0});
        if (last - first > 1)
        {
            // Buildings stand side by side, so heights would not part them.
            const int axis = all.high.x() - all.low.x() >= all.high.y() - all.low.y() ? 0 : 1;
            const auto middle = first + (last - first) / 2;
            std::nth_element(first, middle, last, [&](std::size_t a, std::size_t b) {
                return boxes[a].low[axis] + boxes[a].high[axis] <
                       boxes[b].low[axis] + boxes[b].high[axis];
            });
            Add(boxes, first, middle);
            Add(boxes, middle, last);
        }
        m_branches[own].end = m_branches.size();
    }

    std::vector<Branch> m_branches; ///< Depth first.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_BOX_TREE_H
