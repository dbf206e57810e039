// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-beamformed-link.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-ofdm-band.h"

namespace ns3::bdris::detail
{

namespace
{

/// A path's gain is taken to be the same at all frequencies. As for OFDM pilots, that is accepted
/// within this share of the carrier.
constexpr double FARTHEST = 1.0 / 8;

/// Steps of frequency that differ by less than this, in Hz, differ only by rounding.
constexpr double SAME_STEP = 1e-3;

} // namespace

BeamformedLink::BeamformedLink(const Medium& medium,
                               const std::vector<Ptr<Surface>>& surfaces,
                               const BeamformedEnd& from,
                               const BeamformedEnd& to,
                               bool direct)
    : m_carrier(medium.GetFrequency()),
      m_zero(CMatrix::Zero(to.ports, from.ports))
{
    for (const Ptr<Surface>& surface : surfaces)
    {
        const ArrayGeometry array = surface->GetArray().geometry;
        if (array.wavelength != medium.GetWavelength())
        {
            throw Error("the loss model and its surface have different Frequency: pass the "
                        "surface's Medium to SetMedium()");
        }
        for (const Passage passage : surface->ListPassages())
        {
            Reflection reflection{surface,
                                  array,
                                  FindHop(medium, *surface, from, passage.fromBehind),
                                  FindHop(medium, *surface, to, passage.toBehind),
                                  passage};
            if (!reflection.in.waves.empty() && !reflection.out.waves.empty())
            {
                m_reflections.push_back(std::move(reflection));
            }
        }
    }
    if (direct)
    {
        Paths paths;
        medium.FindPaths(from.end, to.end, paths);
        for (const Path& path : paths)
        {
            m_rays.push_back(
                {path.gain * to.gain(path.arrival) * from.gain(path.departure).transpose(),
                 path.delay});
        }
    }
}

BeamformedLink::Hop
BeamformedLink::FindHop(const Medium& medium,
                        const Surface& surface,
                        const BeamformedEnd& radio,
                        bool behind)
{
    const auto [array, pose] = surface.GetArray();
    Paths paths;
    medium.FindPaths(radio.end, surface.GetEndpoint(), paths);
    Hop hop;
    surface.Collect(FaceOf(pose, behind), paths, nullptr, hop.waves);
    if (hop.waves.empty())
    {
        return hop;
    }
    // Very close by, the elements together would collect more power than was sent.
    const double excess = std::max(1.0, surface.Illuminate(array, hop.waves).norm());
    hop.gains.resize(static_cast<Eigen::Index>(hop.waves.size()), radio.ports);
    for (Eigen::Index w = 0; w < hop.gains.rows(); ++w)
    {
        const Path& path = paths[hop.waves[w].path];
        hop.delays.push_back(path.delay);
        hop.gains.row(w) = radio.gain(path.departure).transpose() / excess;
    }
    return hop;
}

CMatrix
BeamformedLink::Illuminate(const Reflection& reflection,
                           Hop& hop,
                           double offset,
                           bool sameStep) const
{
    const Eigen::Index waves = hop.gains.rows();
    if (sameStep)
    {
        // The phase on each element is linear in the frequency.
        hop.steering.array() *= hop.turn.array();
    }
    else
    {
        const ArrayGeometry array = OfdmBand{m_carrier}.Retune(reflection.array, offset);
        CMatrix steering(array.Size(), waves);
        for (Eigen::Index w = 0; w < waves; ++w)
        {
            steering.col(w) =
                reflection.surface->Illuminate(array, {{hop.waves[w].direction, 1.0}});
        }
        if (hop.steering.size() > 0)
        {
            hop.turn = steering.cwiseQuotient(hop.steering);
        }
        hop.steering = std::move(steering);
    }
    CMatrix field = CMatrix::Zero(hop.steering.rows(), hop.gains.cols());
    for (Eigen::Index w = 0; w < waves; ++w)
    {
        const Complex amplitude =
            hop.waves[w].amplitude * std::polar(1.0, -2 * PI * offset * hop.delays[w]);
        for (Eigen::Index port = 0; port < field.cols(); ++port)
        {
            field.col(port) += (amplitude * hop.gains(w, port)) * hop.steering.col(w);
        }
    }
    return field;
}

CMatrix
BeamformedLink::At(double frequency)
{
    const double offset = frequency - m_carrier;
    if (!(std::abs(offset) <= FARTHEST * m_carrier))
    {
        throw Error("a radio sends at ",
                    frequency,
                    " Hz, but the surfaces' Medium has the Frequency ",
                    m_carrier,
                    " Hz; they must be within an eighth of it");
    }
    const bool sameStep = m_step && std::abs(frequency - *m_last - *m_step) < SAME_STEP;
    if (m_last && !sameStep)
    {
        m_step = frequency - *m_last;
    }
    m_last = frequency;

    CMatrix gain = m_zero;
    for (Reflection& reflection : m_reflections)
    {
        const CMatrix arriving = Illuminate(reflection, reflection.in, offset, sameStep);
        const CMatrix listening = Illuminate(reflection, reflection.out, offset, sameStep);
        gain += listening.transpose().lazyProduct(
            reflection.surface->Reflect(arriving, frequency, reflection.passage));
    }
    for (const Ray& ray : m_rays)
    {
        gain += std::polar(1.0, -2 * PI * offset * ray.delay) * ray.gain;
    }
    return gain;
}

} // namespace ns3::bdris::detail
