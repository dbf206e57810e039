// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-delay-profile.h"

#include <algorithm>
#include <gsl/gsl_fft_complex.h>

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

/// A peak 25 dB below the strongest does not count. So faint a wave has come by the sidelobes of
/// the beams, and no direction could be taken from it.
constexpr double FAINTEST = 3e-3;

/// A path may lie between two points of the grid, and so have sidelobes this much above those that
/// its peak suggests.
constexpr double STRADDLE = 1.4;

/// A spectrum counts as even while it stays above this share of its highest value.
constexpr double EVEN = 0.7;

} // namespace

struct DelayProfile::Fourier
{
    std::unique_ptr<gsl_fft_complex_wavetable, void (*)(gsl_fft_complex_wavetable*)> table;
    std::unique_ptr<gsl_fft_complex_workspace, void (*)(gsl_fft_complex_workspace*)> workspace;
};

DelayProfile::DelayProfile(const OfdmBand& band)
    : m_band(band),
      m_size(CountDelays(band)),
      m_fourier(
          new Fourier{{gsl_fft_complex_wavetable_alloc(m_size), gsl_fft_complex_wavetable_free},
                      {gsl_fft_complex_workspace_alloc(m_size), gsl_fft_complex_workspace_free}})
{
}

DelayProfile::~DelayProfile() = default;

Index
DelayProfile::CountDelays(const OfdmBand& band)
{
    Index size = band.tones > 1 ? 8 : 1;
    while (size < 2 * (Index{band.tones} - 1))
    {
        size *= 2;
    }
    return size;
}

double
DelayProfile::GetDelay(Index point) const
{
    return m_band.GetEarliest() +
           m_band.GetPeriod() * static_cast<double>(point) / static_cast<double>(m_size);
}

CMatrix
DelayProfile::Transform(const CMatrix& tones) const
{
    CMatrix delays = CMatrix::Zero(m_size, tones.cols());
    delays.topRows(tones.rows()) = tones * (1 / std::sqrt(m_band.tones));
    const Index early =
        std::lround(-m_band.GetEarliest() / m_band.GetPeriod() * static_cast<double>(m_size));
    for (Index column = 0; column < tones.cols(); ++column)
    {
        Complex* first = &delays(0, column);
        gsl_fft_complex_backward(reinterpret_cast<double*>(first),
                                 1,
                                 m_size,
                                 m_fourier->table.get(),
                                 m_fourier->workspace.get());
        // The end holds the delays before zero.
        std::rotate(first, first + m_size - early, first + m_size);
    }
    return delays;
}

RVector
DelayProfile::GetLobes(const RVector& spectrum) const
{
    if (spectrum.size() == 0 || spectrum.minCoeff() > EVEN * spectrum.maxCoeff())
    {
        return {};
    }
    RVector lobes = Transform(spectrum.cast<Complex>()).cwiseAbs2().cwiseSqrt();
    Index peak = 0;
    const double highest = lobes.maxCoeff(&peak);
    std::rotate(lobes.data(), lobes.data() + peak, lobes.data() + m_size);
    return lobes / highest;
}

std::vector<Index>
DelayProfile::FindPaths(const RVector& power, double threshold, const RVector& spectrum) const
{
    const double edges =
        spectrum.size() > 0
            ? std::max(1.0, (spectrum[0] + spectrum[spectrum.size() - 1]) / (2 * spectrum.mean()))
            : 1;
    const RVector lobes = GetLobes(spectrum);
    const double least = std::max(threshold, FAINTEST * power.head(CountOwnDelays()).maxCoeff());
    std::vector<Index> peaks;
    for (Index i = 0; i < m_size; ++i)
    {
        if (power[i] > least && power[i] >= power[(i + 1) % m_size] &&
            power[i] >= power[(i + m_size - 1) % m_size])
        {
            peaks.push_back(i);
        }
    }
    std::sort(peaks.begin(), peaks.end(), [&](Index a, Index b) {
        return std::make_pair(-power[a], a) < std::make_pair(-power[b], b);
    });
    std::vector<Index> paths;
    for (const Index peak : peaks)
    {
        double explained = std::sqrt(threshold);
        for (const Index path : paths)
        {
            const Index gap = std::abs(peak - path);
            double share = edges / (m_band.tones * std::sin(PI * static_cast<double>(gap) /
                                                            static_cast<double>(m_size)));
            if (lobes.size() > 0)
            {
                share = std::max({share, lobes[gap], lobes[(gap + 1) % m_size]});
            }
            explained += STRADDLE * share * std::sqrt(power[path]);
        }
        if (std::sqrt(power[peak]) > explained)
        {
            paths.push_back(peak);
        }
    }
    std::sort(paths.begin(), paths.end());
    paths.erase(std::lower_bound(paths.begin(), paths.end(), CountOwnDelays()), paths.end());
    return paths;
}

} // namespace ns3::bdris::detail
