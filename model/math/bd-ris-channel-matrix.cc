// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-channel-matrix.h"

#include "detail/bd-ris-kernels.h"
#include "detail/bd-ris-linear-algebra.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"

namespace ns3::bdris
{

ChannelMatrix::ChannelMatrix(const CMatrix& entries)
{
    if (entries.size() == 0 || entries.rows() > MAX_ANTENNAS || entries.cols() > MAX_ELEMENTS ||
        entries.size() > MAX_CHANNEL_ENTRIES)
    {
        throw Error("a channel of ",
                    entries.rows(),
                    " antennas by ",
                    entries.cols(),
                    " elements is outside the limits: 1 to ",
                    MAX_ANTENNAS,
                    " antennas, 1 to ",
                    MAX_ELEMENTS,
                    " elements and ",
                    MAX_CHANNEL_ENTRIES,
                    " entries");
    }
    if (!entries.allFinite())
    {
        throw Error("the channel has an entry that is not a finite number");
    }
    m_entries = entries;
    m_adjoint = entries.adjoint();
    detail::Svd svd = detail::Decompose(entries);
    m_left = std::move(svd.left);
    m_values = std::move(svd.values);
    m_right = std::move(svd.right);
}

Eigen::Index
ChannelMatrix::GetRank() const
{
    return (m_values.array() > 1e-10 * m_values[0]).count();
}

void
ChannelMatrix::Apply(const Complex* x, Complex* y) const
{
    Eigen::Index m = GetAntennas() / 8 * 8;
    std::fill_n(y, m, 0.0);
    detail::AddProduct(y, {m_entries.data(), m, GetElements(), GetAntennas()}, x);
    for (; m < GetAntennas(); ++m)
    {
        y[m] = detail::Dot(m_adjoint.col(m).data(), x, GetElements());
    }
}

CMatrix
ChannelMatrix::Apply(const CMatrix& x) const
{
    if (x.rows() != GetElements())
    {
        throw Error("a channel from ", GetElements(), " elements was given ", x.rows());
    }
    CMatrix y(GetAntennas(), x.cols());
    Eigen::Index k = 0;
    for (; y.rows() % 4 == 0 && k + 3 <= y.cols(); k += 3)
    {
        for (Eigen::Index m = 0; m < y.rows(); m += 4)
        {
            detail::FourRowsThrice(&y(m, k),
                                   &m_entries(m, 0),
                                   y.rows(),
                                   {&x(0, k), &x(0, k + 1), &x(0, k + 2)},
                                   x.rows());
        }
    }
    for (; k < y.cols(); ++k)
    {
        Apply(x.col(k).data(), y.col(k).data());
    }
    return y;
}

CMatrix
ChannelMatrix::ApplyAdjoint(const CMatrix& y) const
{
    if (y.rows() != GetAntennas())
    {
        throw Error("a channel to ", GetAntennas(), " antennas was given ", y.rows());
    }
    CMatrix x = CMatrix::Zero(GetElements(), y.cols());
    for (Eigen::Index k = 0; k < y.cols(); ++k)
    {
        detail::AddProduct(&x(0, k), {m_adjoint.data(), x.rows(), y.rows(), x.rows()}, &y(0, k));
    }
    return x;
}

Complex
HopGain(double distance, double wavelength, double exponent)
{
    const double spreading =
        exponent == 2 || distance < 1 ? distance : std::pow(distance, exponent / 2);
    const double turns = distance / wavelength;
    return std::polar(wavelength / (4 * PI * spreading), -2 * PI * (turns - std::floor(turns)));
}

CMatrix
FarFieldChannel(const PlacedArray& surface, const PlacedArray& station, double exponent)
{
    const auto towards = [](const PlacedArray& from, const PlacedArray& to) {
        Direction direction = from.pose.DirectionOf(to.pose.position);
        direction[CURVATURE] = 0;
        return from.geometry.Steer(direction);
    };
    const double distance = (station.pose.position - surface.pose.position).norm();
    const CVector arriving =
        HopGain(distance, surface.geometry.wavelength, exponent) * towards(station, surface);
    return arriving.lazyProduct(towards(surface, station).transpose());
}

CMatrix
SphericalChannel(const PlacedArray& surface, const PlacedArray& station, double exponent)
{
    CMatrix channel(station.geometry.Size(), surface.geometry.Size());
    for (Eigen::Index m = 0; m < channel.rows(); ++m)
    {
        const Point antenna =
            station.pose.position + station.pose.axes * station.geometry.Offset(m);
        const Complex gain = HopGain((antenna - surface.pose.position).norm(),
                                     surface.geometry.wavelength,
                                     exponent);
        channel.row(m) = gain * surface.geometry.Steer(surface.pose.DirectionOf(antenna));
    }
    return channel;
}

CMatrix
RicianChannel(const CMatrix& lineOfSight, double factor, const CMatrix& scattered)
{
    const double power = lineOfSight.squaredNorm() / static_cast<double>(lineOfSight.size());
    return std::sqrt(factor / (1 + factor)) * lineOfSight +
           std::sqrt(power / (1 + factor)) * scattered;
}

} // namespace ns3::bdris
