// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SUBSET_SEARCH_H
#define BD_RIS_SUBSET_SEARCH_H

#include <array>
#include <cstddef>
#include <limits>
#include <vector>

namespace ns3::bdris::detail
{

/// A symmetric Fisher matrix on a position, as its entries xx, xy, yy, xz, yz and zz.
using PackedInformation = std::array<double, 6>;

/// A choice of candidates, and how good it is.
struct Subset
{
    std::vector<std::size_t> members; ///< The candidates' numbers.
    /// The 90th percentile of the squared position bound, in m².
    double variance = std::numeric_limits<double>::infinity();
    /// The number of points whose bound is 1 km or more, which counts as infinite.
    std::size_t uncovered = std::numeric_limits<std::size_t>::max();
    bool proven = false; ///< Whether it was compared with every other choice.
};

/// Searches for the candidates whose summed information gives the best Subset: the one of least
/// variance or, while that is infinite, with the fewest points uncovered.
class SubsetSearch
{
  public:
    /// \param dimensions 2 if the height is known, else 3
    explicit SubsetSearch(int dimensions);

    /// Adds a candidate with its \p information at each point. All have the same points.
    void AddCandidate(std::vector<PackedInformation> information);

    /// \return the best \p count candidates that it finds. It compares all choices if that takes no
    /// more than \p effort bounds.
    Subset Run(std::size_t count, double effort);

  private:
    /// The information at each point.
    using Row = std::vector<PackedInformation>;

    /// \return the summed information of \p members
    Row Sum(const std::vector<std::size_t>& members) const;
    /// Makes \p others, whose information is \p sum, and \p added the \p best subset if they are
    /// better. \return whether they were
    bool Improve(const std::vector<std::size_t>& others,
                 const Row& sum,
                 std::size_t added,
                 Subset& best);
    /// Compares \p best with every way to extend \p chosen to \p count members with higher numbers.
    void Enumerate(std::vector<std::size_t>& chosen, std::size_t count, Subset& best);
    /// \return the subset that \p members lead to, when one is exchanged at a time while that helps
    Subset Exchange(std::vector<std::size_t> members);

    int m_dimensions;                ///< The coordinates that are unknown.
    std::vector<Row> m_rows;         ///< One for each candidate.
    std::vector<double> m_variances; ///< Room for the squared bound at each point.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_SUBSET_SEARCH_H
