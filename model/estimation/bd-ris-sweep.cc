// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-sweep.h"

#include "../math/detail/bd-ris-kernels.h"

#include "ns3/bd-ris-detection.h"

namespace ns3::bdris
{

namespace
{

using detail::Dot;
using Eigen::Index;

constexpr Index OVERSAMPLING = 4; ///< Directions searched for each beam, along each axis.
constexpr int MOST_SUMMED = 4;    ///< Sweeps; over more, a target would leave its beam.

/// By this many standard deviations, the energy that the peak leaves must exceed the noise's for a
/// sweep to count as cluttered.
constexpr double CLUTTER_SIGMAS = 2.5;

/// \return the orthogonal beams of a line of \p elements that cover \p share of all directions
uint32_t
BeamCount(uint32_t elements, double spacing, double share)
{
    return elements == 1
               ? 1
               : std::max(2U, static_cast<uint32_t>(std::ceil(2 * spacing * elements * share)));
}

/// \return the middle of cell \p index of \p count that divide the direction cosines
double
CellCentre(Index index, Index count)
{
    return static_cast<double>(2 * index + 1) / static_cast<double>(count) - 1;
}

} // namespace

CVector
Window(const ArrayGeometry& array, const ArrayGeometry& aperture)
{
    CVector window = CVector::Zero(array.Size());
    const Index top = (array.rows - aperture.rows) / 2;
    const Index left = (array.columns - aperture.columns) / 2;
    for (Index row = top; row < top + aperture.rows; ++row)
    {
        window.segment(row * array.columns + left, aperture.columns).setOnes();
    }
    return window;
}

CVector
GroupMask(const CVector& window, Architecture architecture)
{
    const Index size = architecture.GroupSizeFor(window.size());
    CVector mask(window.size());
    for (Index start = 0; start < window.size(); start += size)
    {
        mask.segment(start, size).setConstant(window.segment(start, size).real().maxCoeff());
    }
    return mask.real().minCoeff() > 0 ? CVector() : mask;
}

Sweep::Outline
Sweep::Sketch(const Settings& settings)
{
    // Take the largest aperture whose beams fit in a burst and stay in focus at every range.
    Outline outline{settings.array};
    ArrayGeometry& aperture = outline.aperture;
    for (;; --(aperture.columns > aperture.rows ? aperture.columns : aperture.rows))
    {
        outline.columns = BeamCount(aperture.columns, aperture.spacing, settings.sector.halfWidth);
        outline.rows = BeamCount(aperture.rows, aperture.spacing, settings.sector.halfHeight);
        if (std::max(aperture.columns, aperture.rows) <= 2 ||
            (outline.columns * outline.rows <= settings.beams &&
             aperture.Sharpness()[CURVATURE] * settings.curvature <= 0.5))
        {
            break;
        }
    }
    // The aperture collects the wave, and the groups that it touches send it on.
    const Index elements = settings.array.Size();
    const Index sending =
        std::max<Index>(aperture.Size(), settings.architecture.GroupSizeFor(elements));
    outline.efficiency = static_cast<double>(aperture.Size() * sending) /
                         static_cast<double>(elements * elements) /
                         (outline.columns * outline.rows);
    return outline;
}

Sweep::Sweep(const Settings& settings, const CVector& outgoing, const Realiser& realise)
    : m_sector(settings.sector),
      m_curvature(settings.curvature)
{
    const Outline outline = Sketch(settings);
    const ArrayGeometry& aperture = outline.aperture;
    const CVector window = Window(settings.array, aperture);
    m_mask = GroupMask(window, settings.architecture);
    const auto inWindow = [&](const CVector& whole) {
        CVector part(aperture.Size());
        for (Index n = 0, kept = 0; n < whole.size(); ++n)
        {
            if (window[n].real() > 0)
            {
                part[kept++] = whole[n];
            }
        }
        return part;
    };

    const Index columns = outline.columns;
    const Index rows = outline.rows;
    CMatrix beams(aperture.Size(), columns * rows);
    for (Index k = 0; k < beams.cols(); ++k)
    {
        const Direction direction = CellDirection(k, columns, rows);
        const CVector incoming = settings.array.Steer(direction).cwiseProduct(window);
        const ScatteringMatrix& phi =
            realise(ScatteringMatrix::Mapping(incoming, outgoing, settings.architecture));
        beams.col(k) = inWindow(phi.ApplyAdjoint(outgoing));
    }

    m_gridColumns = OVERSAMPLING * columns;
    m_gridRows = rows > 1 ? OVERSAMPLING * rows : 1;
    m_responses = CMatrix::Zero(beams.cols(), m_gridColumns * m_gridRows);
    for (Index point = 0; point < m_responses.cols(); ++point)
    {
        const Direction direction = GridDirection(point);
        if (direction.head<2>().squaredNorm() < 1)
        {
            const CVector steering = inWindow(settings.array.Steer(direction));
            for (Index k = 0; k < beams.cols(); ++k)
            {
                m_responses(k, point) = Dot(beams.col(k).data(), steering.data(), steering.size());
            }
        }
    }
    m_powers = m_responses.cwiseAbs2();

    // A union bound, over the grid and over the two tests: this sweep, and the sum.
    const double rate = settings.falseAlarmRate / static_cast<double>(2 * m_responses.cols());
    for (int sweeps = 1; sweeps <= MOST_SUMMED; ++sweeps)
    {
        m_thresholds.push_back(DetectionThreshold(sweeps, rate));
    }
}

Direction
Sweep::CellDirection(Index cell, Index columns, Index rows) const
{
    return {m_sector.horizontal + m_sector.halfWidth * CellCentre(cell % columns, columns),
            m_sector.vertical + m_sector.halfHeight * CellCentre(cell / columns, rows),
            m_curvature};
}

Direction
Sweep::GridDirection(Index point) const
{
    return CellDirection(point, m_gridColumns, m_gridRows);
}

std::optional<Measurement>
Sweep::Search(const CVector& outputs, const RVector& weights, Evidence& evidence) const
{
    const CVector weighted = outputs.cwiseProduct(weights);
    const RVector energies = weights.cwiseAbs2();
    RVector likelihood(m_responses.cols());
    for (Index point = 0; point < likelihood.size(); ++point)
    {
        const double power = m_powers.col(point).dot(energies);
        const Complex match = Dot(m_responses.col(point).data(), weighted.data(), weighted.size());
        likelihood[point] = power > 0 ? std::norm(match) / power : 0;
    }
    if (evidence.sweeps == MOST_SUMMED || evidence.sum.size() != likelihood.size() ||
        likelihood.maxCoeff() > m_thresholds[0])
    {
        evidence = {RVector::Zero(likelihood.size()), 0};
    }
    evidence.sum += likelihood;
    ++evidence.sweeps;

    Index peak = 0;
    const double best = evidence.sum.maxCoeff(&peak);
    if (best <= m_thresholds[evidence.sweeps - 1])
    {
        return std::nullopt;
    }
    Measurement measurement = Summarise(evidence.sum, peak);
    const double snr = best / evidence.sweeps - 1;
    measurement.amplitude = std::sqrt(snr / m_powers.col(peak).dot(energies));
    measurement.amplitudeError = std::sqrt(0.5 / (snr * evidence.sweeps));
    const auto others = static_cast<double>(outputs.size() - 1);
    const double excess = outputs.squaredNorm() - likelihood[peak] - others;
    // The grid and the curvature alone leave up to a tenth of a strong wave unexplained.
    measurement.cluttered = excess > CLUTTER_SIGMAS * std::sqrt(others) + 0.15 * likelihood[peak];
    evidence = {};
    return measurement;
}

Measurement
Sweep::Summarise(const RVector& likelihood, Index peak) const
{
    const Direction step(2 * m_sector.halfWidth / static_cast<double>(m_gridColumns),
                         2 * m_sector.halfHeight / static_cast<double>(m_gridRows),
                         0);
    const Direction centre = GridDirection(peak);
    double total = 0;
    Direction mean = Direction::Zero();
    Direction square = Direction::Zero();
    for (Index point = 0; point < likelihood.size(); ++point)
    {
        const Direction offset = GridDirection(point) - centre;
        if ((offset.array().abs() <= (OVERSAMPLING + 0.5) * step.array()).all())
        {
            const double weight = std::exp(likelihood[point] - likelihood[peak]);
            total += weight;
            mean += weight * offset;
            square += weight * offset.cwiseAbs2();
        }
    }
    mean /= total;
    Measurement measurement;
    measurement.direction = centre + mean;
    measurement.variance = square / total - mean.cwiseAbs2() + step.cwiseAbs2() / 12;
    measurement.variance[CURVATURE] = m_curvature * m_curvature / 3;
    return measurement;
}

} // namespace ns3::bdris
