// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-coupling.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-network.h"

#include <cmath>

namespace ns3::bdris
{

namespace
{

constexpr double ARM = 0.125;          ///< Half of a dipole's length, in wavelengths.
constexpr double WAVE_IMPEDANCE = 377; ///< In Ω.
constexpr double WAVENUMBER = 2 * PI;
constexpr int INTERVALS = 512; ///< Of Simpson's rule; a multiple of 4, as the current has a kink.

/// \return one dipole's field along the other, weighted by that one's sinusoidal current
Complex
InducedEmf(double across, double along)
{
    const auto wave = [across](double offset) {
        const double distance = std::hypot(across, offset);
        return std::polar(1 / distance, -WAVENUMBER * distance);
    };
    const double step = 2 * ARM / INTERVALS;
    Complex sum = 0;
    for (int i = 1; i < INTERVALS; ++i) // The current is zero at the ends.
    {
        const double place = i * step - ARM;
        const double z = along + place;
        const Complex field =
            wave(z - ARM) + wave(z + ARM) - 2 * std::cos(WAVENUMBER * ARM) * wave(z);
        sum += (i % 2 == 1 ? 4 : 2) * std::sin(WAVENUMBER * (ARM - std::abs(place))) * field;
    }
    return Complex(0, WAVE_IMPEDANCE / (4 * PI)) * sum * (step / 3) /
           std::pow(std::sin(WAVENUMBER * ARM), 2);
}

} // namespace

Complex
MutualImpedance(double across, double along)
{
    // Any nearer, and the field would vary too fast for the integration's steps.
    if (!(std::hypot(across, std::max(0.0, std::abs(along) - 2 * ARM)) >= 0.005))
    {
        throw Error("dipoles that are a quarter of a wavelength long touch at this spacing: rows "
                    "need one of at least 0.26");
    }
    return InducedEmf(across, along);
}

double
DipoleResistance()
{
    return InducedEmf(1e-6, 0).real();
}

CMatrix
DipoleImpedances(const ArrayGeometry& array, double self)
{
    const Eigen::Index n = array.Size();
    RequireCouplable(n);
    const Eigen::Index columns = array.columns;
    CVector byOffset(n);
    byOffset[0] = self;
    for (Eigen::Index i = 1; i < n; ++i)
    {
        const Eigen::Index row = i / columns;
        byOffset[i] = MutualImpedance(array.spacing * static_cast<double>(i % columns),
                                      array.spacing * static_cast<double>(row));
    }
    CMatrix impedances(n, n);
    for (Eigen::Index j = 0; j < n; ++j)
    {
        for (Eigen::Index i = 0; i < n; ++i)
        {
            impedances(i, j) = byOffset[std::abs(i / columns - j / columns) * columns +
                                        std::abs(i % columns - j % columns)];
        }
    }
    return impedances;
}

} // namespace ns3::bdris
