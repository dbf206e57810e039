// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-fisher.h"

#include "detail/bd-ris-kernels.h"

#include "ns3/bd-ris-error.h"

#include <Eigen/LU>
#include <array>
#include <limits>

namespace ns3::bdris
{

namespace
{

using detail::Dot;

/// \return c = hᴴḣ/hᴴh for the derivative in \p column of \p observed, or 0 where h is 0
Complex
Projection(const CMatrix& observed, Eigen::Index column)
{
    const double power = detail::SquaredNorm(observed.data(), observed.rows());
    return power > 0 ? Dot(observed.data(), observed.col(column).data(), observed.rows()) / power
                     : 0.0;
}

void
RequireDerivatives(const CMatrix& columns)
{
    if (columns.cols() < 2 || columns.cols() > 4)
    {
        throw Error("a response needs a vector and 1 to 3 derivatives, not ",
                    columns.cols(),
                    " columns");
    }
}

} // namespace

namespace
{

/// Adds terms (Gu)(vᴴx) to what is observed, three at a time, so that G is read once for them all.
class RankOneTerms
{
  public:
    struct Term
    {
        const Complex* u;
        const Complex* v;
        double weight;
        Eigen::Index row; ///< The first of its configuration.
    };

    RankOneTerms(const ChannelMatrix& channel, const CMatrix& response, CMatrix& observed)
        : m_channel(channel),
          m_response(response),
          m_observed(observed),
          m_images(channel.GetAntennas(), 3)
    {
    }

    void Add(const Term& term)
    {
        m_terms[m_count] = term;
        if (++m_count == m_images.cols())
        {
            Flush();
        }
    }

    void Flush()
    {
        const Eigen::Index antennas = m_images.rows();
        const Eigen::Index elements = m_response.rows();
        const bool together = m_count == 3 && antennas % 4 == 0;
        for (Eigen::Index m = 0; together && m < antennas; m += 4)
        {
            detail::FourRowsThrice(&m_images(m, 0),
                                   &m_channel.GetEntries()(m, 0),
                                   antennas,
                                   {m_terms[0].u, m_terms[1].u, m_terms[2].u},
                                   elements);
        }
        for (Eigen::Index i = 0; i < m_count; ++i)
        {
            const Term& term = m_terms[i];
            if (!together)
            {
                m_channel.Apply(term.u, &m_images(0, i));
            }
            for (Eigen::Index column = 0; column < m_response.cols(); ++column)
            {
                const Complex overlap = detail::Dot(term.v, &m_response(0, column), elements);
                detail::AddScaled(&m_observed(term.row, column),
                                  term.weight * overlap,
                                  &m_images(0, i),
                                  antennas);
            }
        }
        m_count = 0;
    }

  private:
    const ChannelMatrix& m_channel;
    const CMatrix& m_response;
    CMatrix& m_observed;
    CMatrix m_images; ///< Gu for each term.
    std::array<Term, 3> m_terms{};
    Eigen::Index m_count = 0;
};

} // namespace

CMatrix
Observe(const ChannelMatrix& channel,
        const Configurations& configurations,
        const CMatrix& response,
        const RVector& weights)
{
    const auto count = static_cast<Eigen::Index>(configurations.size());
    if (weights.size() != 0 && weights.size() != count)
    {
        throw Error(count, " configurations were given ", weights.size(), " weights");
    }
    const Eigen::Index antennas = channel.GetAntennas();
    CMatrix observed = CMatrix::Zero(count * antennas, response.cols());
    CMatrix plain; // G·response
    RankOneTerms terms(channel, response, observed);
    for (Eigen::Index k = 0; k < count; ++k)
    {
        const double weight = weights.size() > 0 ? weights[k] : 1 / std::sqrt(count);
        const CMatrix* factors = configurations[k].GetLowRankFactors();
        if (factors == nullptr || factors->rows() != response.rows())
        {
            observed.middleRows(k * antennas, antennas) =
                weight * channel.Apply(configurations[k].Apply(response));
            continue;
        }
        // G·Φ·x = d·Gx + Σ (Gu)(vᴴx), and Gx serves every configuration.
        if (plain.size() == 0)
        {
            plain = channel.Apply(response);
        }
        for (Eigen::Index column = 0; column < response.cols(); ++column)
        {
            detail::AddScaled(&observed(k * antennas, column),
                              weight * (*factors)(0),
                              &plain(0, column),
                              antennas);
        }
        for (Eigen::Index u = 1; u < factors->cols(); u += 2)
        {
            terms.Add({&(*factors)(0, u), &(*factors)(0, u + 1), weight, k * antennas});
        }
    }
    terms.Flush();
    return observed;
}

Eigen::Matrix3d
InformationMatrix(const CMatrix& observed)
{
    RequireDerivatives(observed);
    Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
    const Eigen::Index n = observed.rows();
    const Complex* h = observed.data();
    const double power = detail::SquaredNorm(h, n);
    if (power == 0)
    {
        return information;
    }
    // The residuals are formed first: ‖ḣ‖² − |hᴴḣ|²/‖h‖² would cancel.
    std::array<Complex, 3> c;
    const auto product = [&](Eigen::Index i, Eigen::Index j) {
        return detail::ResidualDot(&observed(0, i + 1), c[i], &observed(0, j + 1), c[j], h, n);
    };
    for (Eigen::Index i = 0; i + 1 < observed.cols(); ++i)
    {
        c[i] = Dot(h, &observed(0, i + 1), n) / power;
        const double own = product(i, i);
        if (own < 1e-22 * std::norm(c[i]) * power)
        {
            continue; // Only rounding is left.
        }
        information(i, i) = own;
        for (Eigen::Index j = 0; j < i; ++j)
        {
            information(i, j) = information(j, i) = information(j, j) == 0 ? 0 : product(i, j);
        }
    }
    return information;
}

double
Information(const ChannelMatrix& channel,
            const Configurations& configurations,
            const CMatrix& response)
{
    // With rank one and one configuration only rounding is left, and at a null it can be large.
    const bool parallel = configurations.size() == 1 && channel.GetRank() < 2;
    const double information = InformationMatrix(Observe(channel, configurations, response))(0, 0);
    return parallel ? 0 : information;
}

double
InformationLimit(const ChannelMatrix& channel, const CMatrix& response)
{
    const double largest = channel.GetSingularValues()[0];
    return largest * largest * InformationMatrix(response)(0, 0);
}

CMatrix
InformationGradient(const ChannelMatrix& channel,
                    const ScatteringMatrix& phi,
                    const CMatrix& response)
{
    RequireDerivatives(response);
    const CMatrix observed = channel.Apply(phi.Apply(response));
    const Complex c = Projection(observed, 1);
    const CVector left = channel.ApplyAdjoint(observed.col(1) - c * observed.col(0));
    const CVector right = response.col(1) - c * response.col(0);
    return left.lazyProduct(right.adjoint());
}

double
CramerRaoBound(double information, double energyToNoise)
{
    const double fisher = 2 * energyToNoise * information;
    return fisher > 0 ? 1 / fisher : std::numeric_limits<double>::infinity();
}

Eigen::Matrix3d
Covariance(const Eigen::Matrix3d& information, int count)
{
    Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
    if (count == 1)
    {
        covariance(0, 0) =
            information(0, 0) > 0 ? 1 / information(0, 0) : std::numeric_limits<double>::infinity();
        return covariance;
    }
    if (const double both = information(0, 0) * information(1, 1);
        count == 2 && both > 1e-290 && both < 1e290 && information(0, 0) > 0)
    {
        // The common case needs no scaling.
        if (information.topLeftCorner<2, 2>().determinant() > 1e-13 * both)
        {
            covariance.topLeftCorner<2, 2>() = information.topLeftCorner<2, 2>().inverse();
            return covariance;
        }
    }
    // As a correlation matrix, its determinant tells singularity whatever the units.
    Eigen::Vector3d scale = Eigen::Vector3d::Zero();
    scale.head(count) = information.diagonal().head(count).cwiseSqrt().cwiseInverse();
    Eigen::Matrix3d correlation = scale.asDiagonal() * information * scale.asDiagonal();
    correlation.diagonal().setOnes();
    if (scale.allFinite() && correlation.determinant() > 1e-13)
    {
        return scale.asDiagonal() * correlation.inverse() * scale.asDiagonal();
    }
    covariance.topLeftCorner(count, count).setConstant(std::numeric_limits<double>::infinity());
    return covariance;
}

void
RequireIdentifiable(const ChannelMatrix& channel, std::size_t configurations)
{
    if (channel.GetElements() < 2)
    {
        throw Error("the angle is unidentifiable with one element: use two or more");
    }
    if (channel.GetRank() == 0)
    {
        throw Error("the angle is unidentifiable: the channel is zero, so nothing reaches the base "
                    "station");
    }
    if (channel.GetRank() == 1 && configurations < 2)
    {
        throw Error(
            "the angle is unidentifiable: over a channel of rank one, one configuration gives "
            "zero information. Use two or more configurations (the method \"pair\"), or "
            "several antennas on a channel of higher rank (spherical wavefronts or Rician "
            "scattering)");
    }
}

} // namespace ns3::bdris
