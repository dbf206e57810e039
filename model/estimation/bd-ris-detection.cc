// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-detection.h"

#include "../math/detail/bd-ris-kernels.h"

#include "ns3/bd-ris-error.h"

#include <gsl/gsl_cdf.h>

namespace ns3::bdris
{

double
DetectionStatistic(const CMatrix& observed, const CVector& outputs)
{
    using detail::Dot;
    const Eigen::Index n = observed.rows();
    if (outputs.size() != n)
    {
        throw Error("a burst of ", n, " outputs was given ", outputs.size());
    }
    CMatrix basis = observed;
    double energy = 0;
    for (Eigen::Index i = 0; i < basis.cols(); ++i)
    {
        Complex* column = basis.col(i).data();
        const double before = detail::SquaredNorm(column, n);
        for (Eigen::Index j = 0; j < i; ++j)
        {
            const Complex* earlier = basis.col(j).data();
            detail::AddScaled(column, -Dot(earlier, column, n), earlier, n);
        }
        const double power = detail::SquaredNorm(column, n);
        detail::Scaled(column, power > 1e-20 * before ? 1 / std::sqrt(power) : 0.0, column, n);
        energy += std::norm(Dot(column, outputs.data(), n));
    }
    return energy;
}

double
DetectionThreshold(int dimensions, double falseAlarmRate)
{
    if (dimensions < 1 || !(falseAlarmRate >= 1e-30 && falseAlarmRate <= 0.5))
    {
        throw Error("no detection threshold for ",
                    dimensions,
                    " dimensions at a false-alarm rate of ",
                    falseAlarmRate,
                    ": the rate must be from 1e-30 to 0.5");
    }
    // Bisection on the tail, because GSL's own inverse aborts the program when it gives up.
    double low = 0;
    double high = 2.0 * dimensions + 200;
    for (int i = 0; i < 60; ++i)
    {
        const double middle = (low + high) / 2;
        (gsl_cdf_gamma_Q(middle, dimensions, 1) > falseAlarmRate ? low : high) = middle;
    }
    return high;
}

} // namespace ns3::bdris
