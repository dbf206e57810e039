// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-subset-search.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::bdris::detail
{

namespace
{

constexpr double INFINITE = std::numeric_limits<double>::infinity();

/// \return the trace of the inverse of \p a + \p b in so many \p dimensions; infinite from (1 km)²
/// on
double
Variance(const PackedInformation& a, const PackedInformation& b, int dimensions)
{
    const double xx = a[0] + b[0];
    const double xy = a[1] + b[1];
    const double yy = a[2] + b[2];
    double determinant = xx * yy - xy * xy;
    double cofactors = xx + yy;
    double scale = xx * yy;
    if (dimensions == 3)
    {
        const double xz = a[3] + b[3];
        const double yz = a[4] + b[4];
        const double zz = a[5] + b[5];
        cofactors = determinant + (xx + yy) * zz - xz * xz - yz * yz;
        determinant = zz * determinant + 2 * xy * xz * yz - xx * yz * yz - yy * xz * xz;
        scale *= zz;
    }
    // Rounding leaves a singular matrix a determinant of about 1e-16 of its diagonal's product.
    const bool covered = determinant > 1e-12 * scale && cofactors < 1e6 * determinant;
    return covered ? cofactors / determinant : INFINITE;
}

} // namespace

SubsetSearch::SubsetSearch(int dimensions)
    : m_dimensions(dimensions)
{
}

void
SubsetSearch::AddCandidate(std::vector<PackedInformation> information)
{
    m_variances.resize(information.size());
    m_rows.push_back(std::move(information));
}

SubsetSearch::Row
SubsetSearch::Sum(const std::vector<std::size_t>& members) const
{
    Row sum(m_variances.size(), PackedInformation{});
    for (const std::size_t member : members)
    {
        for (std::size_t point = 0; point < sum.size(); ++point)
        {
            for (std::size_t i = 0; i < sum[point].size(); ++i)
            {
                sum[point][i] += m_rows[member][point][i];
            }
        }
    }
    return sum;
}

bool
SubsetSearch::Improve(const std::vector<std::size_t>& others,
                      const Row& sum,
                      std::size_t added,
                      Subset& best)
{
    const std::size_t points = sum.size();
    const std::size_t rank = (9 * points + 9) / 10; // So many points lie within the percentile.
    // The margin keeps rounding, in sums of another order, from looking like progress.
    const double toBeat = best.variance * (1 - 1e-12);
    // Most choices are bad, and show it after a tenth of the points.
    const std::size_t tooMany = std::isinf(toBeat) ? best.uncovered : points - rank + 1;
    std::size_t worse = 0;
    for (std::size_t point = 0; point < points; ++point)
    {
        m_variances[point] = Variance(sum[point], m_rows[added][point], m_dimensions);
        if (m_variances[point] >= toBeat && ++worse >= tooMany)
        {
            return false;
        }
    }
    best.members = others;
    best.members.push_back(added);
    best.uncovered = std::count(m_variances.begin(), m_variances.end(), INFINITE);
    const auto percentile = m_variances.begin() + static_cast<std::ptrdiff_t>(rank - 1);
    std::nth_element(m_variances.begin(), percentile, m_variances.end());
    best.variance = *percentile;
    return true;
}

void
SubsetSearch::Enumerate(std::vector<std::size_t>& chosen, std::size_t count, Subset& best)
{
    const bool last = chosen.size() + 1 == count;
    const Row sum = last ? Sum(chosen) : Row();
    const std::size_t end = m_rows.size() - (count - chosen.size() - 1);
    for (std::size_t next = chosen.empty() ? 0 : chosen.back() + 1; next < end; ++next)
    {
        if (last)
        {
            Improve(chosen, sum, next, best);
        }
        else
        {
            chosen.push_back(next);
            Enumerate(chosen, count, best);
            chosen.pop_back();
        }
    }
}

Subset
SubsetSearch::Exchange(std::vector<std::size_t> members)
{
    Subset best;
    // The members take turns at the front, until each has been the best in its place.
    for (std::size_t settled = 0; settled < members.size();)
    {
        const std::vector<std::size_t> others(members.begin() + 1, members.end());
        const Row sum = Sum(others);
        bool improved = false;
        for (std::size_t next = 0; next < m_rows.size(); ++next)
        {
            if (std::find(others.begin(), others.end(), next) == others.end())
            {
                improved = Improve(others, sum, next, best) || improved;
            }
        }
        settled = improved ? 1 : settled + 1;
        const std::size_t kept = improved ? best.members.back() : members.front();
        members = others;
        members.push_back(kept);
    }
    return best;
}

Subset
SubsetSearch::Run(std::size_t count, double effort)
{
    const std::size_t candidates = m_rows.size();
    auto bounds = static_cast<double>(m_variances.size());
    for (std::size_t i = 0; i < count; ++i)
    {
        bounds *= static_cast<double>(candidates - i) / static_cast<double>(i + 1);
    }
    Subset best;
    if (bounds <= effort)
    {
        std::vector<std::size_t> chosen;
        Enumerate(chosen, count, best);
        best.proven = true;
        return best;
    }
    const std::size_t starts = std::min<std::size_t>(candidates, 24);
    for (std::size_t start = 0; start < starts; ++start)
    {
        // The starts are spread over the candidates, and their members lie close or far apart.
        const std::size_t stride = std::max<std::size_t>(1, candidates / count / (1 + start % 3));
        std::vector<std::size_t> members;
        for (std::size_t i = 0; i < count; ++i)
        {
            members.push_back((start * candidates / starts + i * stride) % candidates);
        }
        const Subset found = Exchange(members);
        if (std::pair(found.variance, found.uncovered) < std::pair(best.variance, best.uncovered))
        {
            best = found;
        }
    }
    std::sort(best.members.begin(), best.members.end());
    return best;
}

} // namespace ns3::bdris::detail
