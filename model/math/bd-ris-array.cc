// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-array.h"

#include "detail/bd-ris-kernels.h"

#include <array>

namespace ns3::bdris
{

namespace
{

/// \return how far element \p index of \p count lies from the centre, in spacings
double
Place(Eigen::Index index, uint32_t count)
{
    return 0.5 * (count - 1) - static_cast<double>(index);
}

void
PlaneWave(const ArrayGeometry& array, const Direction& direction, Complex* out)
{
    const double across = 2 * PI * array.spacing * direction[HORIZONTAL];
    const double down = 2 * PI * array.spacing * direction[VERTICAL];
    const Complex step = std::conj(std::polar(1.0, across));
    const double phase = across * Place(0, array.columns) + down * Place(0, array.rows);
    detail::Geometric(out, std::polar(1.0, phase), step, array.columns);
    if (array.rows == 1)
    {
        return;
    }
    // Each pass doubles the rows that are known, so rounding does not pile up.
    std::fill(out + array.columns, out + array.Size(), 0);
    Complex turn = std::polar(1.0, -down);
    for (Eigen::Index known = array.columns; known < array.Size(); known *= 2, turn *= turn)
    {
        detail::AddScaled(out + known, turn, out, std::min(known, array.Size() - known));
    }
}

void
SphericalWave(const ArrayGeometry& array, const Direction& direction, Complex* out)
{
    constexpr uint32_t BATCH = 128;
    std::array<double, BATCH> amplitude;
    std::array<double, BATCH> turns;
    const double pitch = array.spacing * array.wavelength;
    for (uint32_t row = 0; row < array.rows; ++row)
    {
        const double up = pitch * Place(row, array.rows);
        const double excess = up * (direction[CURVATURE] * up - 2 * direction[VERTICAL]);
        for (uint32_t column = 0; column < array.columns; column += BATCH)
        {
            const auto count = static_cast<int>(std::min(BATCH, array.columns - column));
            detail::PointSource(amplitude.data(),
                                turns.data(),
                                {pitch * Place(column, array.columns),
                                 -pitch,
                                 direction[HORIZONTAL],
                                 direction[CURVATURE],
                                 excess,
                                 array.wavelength},
                                count);
            detail::Phasors(out, amplitude.data(), turns.data(), count);
            out += count;
        }
    }
}

} // namespace

Eigen::Matrix3d
Pose::Axes(double azimuth, double elevation, double roll)
{
    const Point level(std::cos(azimuth), std::sin(azimuth), 0);
    const Point left(-level.y(), level.x(), 0);
    const Point up = std::cos(elevation) * Point::UnitZ() - std::sin(elevation) * level;
    Eigen::Matrix3d axes;
    axes.col(0) = std::cos(elevation) * level + std::sin(elevation) * Point::UnitZ();
    axes.col(1) = std::cos(roll) * left + std::sin(roll) * up;
    axes.col(2) = std::cos(roll) * up - std::sin(roll) * left;
    return axes;
}

Point
Pose::ToLocal(const Point& point) const
{
    return axes.transpose() * (point - position);
}

bool
Pose::Faces(const Point& point) const
{
    // The margin keeps a point in the array's plane out, whichever way cos(π/2) was rounded.
    const Point local = ToLocal(point);
    return local.x() > 1e-12 * local.norm();
}

Direction
Pose::DirectionOf(const Point& point) const
{
    const Point local = ToLocal(point);
    const double range = local.norm();
    return range > 0 ? Direction(Direction(local.y(), local.z(), 1) / range) : Direction::Zero();
}

Point
Pose::Ray(const Direction& direction) const
{
    const double forward = std::sqrt(std::max(0.0, 1 - direction.head<2>().squaredNorm()));
    return (axes * Point(forward, direction[HORIZONTAL], direction[VERTICAL])).normalized();
}

Eigen::Matrix3d
Pose::Jacobian(const Point& point) const
{
    const double curvature = 1 / (point - position).norm();
    const Point ray = (point - position) * curvature;
    Eigen::Matrix3d jacobian;
    jacobian.row(HORIZONTAL) = (axes.col(1) - ray * ray.dot(axes.col(1))) * curvature;
    jacobian.row(VERTICAL) = (axes.col(2) - ray * ray.dot(axes.col(2))) * curvature;
    jacobian.row(CURVATURE) = -ray * (curvature * curvature);
    return jacobian;
}

Point
ArrayGeometry::Offset(Eigen::Index element) const
{
    return spacing * wavelength *
           Point(0, Place(element % columns, columns), Place(element / columns, rows));
}

CVector
ArrayGeometry::Steer(const Direction& direction) const
{
    CVector steering(Size());
    if (direction[CURVATURE] == 0)
    {
        PlaneWave(*this, direction, steering.data());
    }
    else
    {
        SphericalWave(*this, direction, steering.data());
    }
    return steering;
}

CMatrix
ArrayGeometry::Response(const Direction& direction, Unknowns unknowns) const
{
    CMatrix response(Size(), 1 + unknowns.Count());
    const double curvature = direction[CURVATURE];
    if (curvature == 0 && !unknowns.curvature)
    {
        PlaneWave(*this, direction, response.data());
        const double phase = 2 * PI * spacing;
        for (uint32_t row = 0; row < rows; ++row)
        {
            const Eigen::Index first = static_cast<Eigen::Index>(row) * columns;
            const Complex* field = &response(first, 0);
            detail::TurnedRamp(&response(first, 1),
                               field,
                               phase * Place(0, columns),
                               -phase,
                               columns);
            if (unknowns.vertical)
            {
                detail::TurnedRamp(&response(first, 2),
                                   field,
                                   phase * Place(row, rows),
                                   0,
                                   columns);
            }
        }
        return response;
    }

    SphericalWave(*this, direction, response.data());
    const double wavenumber = 2 * PI / wavelength;
    for (Eigen::Index n = 0; n < Size(); ++n)
    {
        const Point offset = Offset(n);
        const double ratio = 1 / std::sqrt(std::norm(response(n))); // its range over the centre's
        const Complex perOffset = response(n) * Complex(curvature / ratio, wavenumber) / ratio;
        response(n, 1) = perOffset * offset.y();
        if (unknowns.vertical)
        {
            response(n, 2) = perOffset * offset.z();
        }
        if (unknowns.curvature)
        {
            const double squared = offset.squaredNorm();
            const double along = offset.tail<2>().dot(direction.head<2>());
            const double path =
                (squared - along * along) / (ratio * (1 - curvature * along + ratio));
            const double spread = (curvature * squared - along) / (ratio * ratio);
            response(n, unknowns.Count()) = -response(n) * Complex(spread, wavenumber * path);
        }
    }
    return response;
}

Direction
ArrayGeometry::Sharpness(const Direction& direction) const
{
    // The variances of an element's place, and of its square, along a line of n.
    const auto second = [](double n) { return (n * n - 1) * (1.0 / 12); };
    const auto fourth = [](double n) { return (n * n - 1) * (n * n - 4) * (1.0 / 180); };
    const double phase = 2 * PI * spacing;
    const double across = direction[HORIZONTAL] * direction[HORIZONTAL];
    const double down = direction[VERTICAL] * direction[VERTICAL];
    const double bend = (1 - across) * (1 - across) * fourth(columns) +
                        (1 - down) * (1 - down) * fourth(rows) +
                        4 * across * down * second(columns) * second(rows);
    return {phase * std::sqrt(second(columns)),
            phase * std::sqrt(second(rows)),
            phase * spacing * wavelength / 2 * std::sqrt(bend)};
}

CMatrix
LineResponse(uint32_t elements, double angle)
{
    CMatrix response = ArrayGeometry{elements}.Response({std::sin(angle), 0, 0}, {});
    response.col(1) *= std::cos(angle);
    return response;
}

} // namespace ns3::bdris
