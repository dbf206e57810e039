// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-surface-link.h"

#include "../../math/detail/bd-ris-linear-algebra.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"

#include <algorithm>
#include <utility>

namespace ns3::bdris::detail
{

namespace
{

bool
Same(const PlacedArray& a, const PlacedArray& b)
{
    return a.pose.position == b.pose.position && a.pose.axes == b.pose.axes &&
           a.geometry.columns == b.geometry.columns && a.geometry.rows == b.geometry.rows &&
           a.geometry.spacing == b.geometry.spacing;
}

bool
Same(const Medium::LinkSettings& a, const Medium::LinkSettings& b)
{
    return a.frequency == b.frequency && a.exponent == b.exponent && a.model == b.model &&
           a.ricianK == b.ricianK && a.error == b.error && a.stream == b.stream;
}

} // namespace

CMatrix
SurfaceLink::SumPaths(const Medium::LinkSettings& settings,
                      const Surface& owner,
                      const Antennas& station) const
{
    const PlacedArray& surface = m_truth.array;
    const bool spherical = settings.model == "spherical";
    CMatrix channel = CMatrix::Zero(station.array.geometry.Size(), surface.geometry.Size());
    for (Wave wave : m_waves)
    {
        const Path& path = m_paths[wave.path];
        if (spherical && path.straight)
        {
            // Each antenna has its own distance to each element, which gives G a rank above one.
            const double distance = (station.end.position - surface.pose.position).norm();
            CMatrix part = wave.amplitude /
                           HopGain(distance, surface.geometry.wavelength, settings.exponent) *
                           SphericalChannel(surface, station.array, settings.exponent);
            const RVector taper = owner.GetTaper(surface.geometry, wave.direction);
            for (Eigen::Index n = 0; n < taper.size(); ++n)
            {
                part.col(n) *= taper[n];
            }
            channel += part;
            continue;
        }
        wave.direction[CURVATURE] *= spherical ? 1 : 0;
        const CVector arriving = station.array.geometry.Steer(
            station.DirectionAlong(path.departure, wave.direction[CURVATURE]));
        channel += arriving.lazyProduct(owner.Illuminate(surface.geometry, {wave}).transpose());
    }
    return channel;
}

const CMatrix&
SurfaceLink::DrawOnce(const Medium& medium, CMatrix& draws) const
{
    const Eigen::Index antennas = m_station.geometry.Size();
    const Eigen::Index elements = m_truth.array.geometry.Size();
    if (draws.rows() != antennas || draws.cols() != elements)
    {
        draws = ComplexNormal(antennas, elements, medium.GetNormalSource());
    }
    return draws;
}

bool
SurfaceLink::UpdateTruth(const Medium& medium, const Surface& surface, const Antennas& station)
{
    const PlacedArray array = surface.GetArray();
    const Endpoint centre = surface.GetEndpoint();
    medium.FindPaths(station.end, centre, m_paths);
    surface.Collect(array.pose, m_paths, station.pattern, m_fresh);
    const auto strongest =
        std::max_element(m_fresh.begin(), m_fresh.end(), [](const Wave& a, const Wave& b) {
            return std::norm(a.amplitude) < std::norm(b.amplitude);
        });
    m_truth.lineOfSight = HasLineOfSight(m_paths);
    m_truth.rangeRate =
        m_fresh.empty() ? 0 : m_paths[strongest->path].GetRangeRate(station.end, centre);

    const Medium::LinkSettings settings = medium.GetLinkSettings();
    if (m_fresh == m_waves && Same(settings, m_settings) && Same(array, m_truth.array) &&
        Same(station.array, m_station))
    {
        return false;
    }
    const Eigen::Index antennas = station.array.geometry.Size();
    const Eigen::Index elements = array.geometry.Size();
    if (settings.model != "spherical" && settings.model != "far-field" &&
        settings.model != "rician")
    {
        throw Error("BsLink is \"",
                    settings.model,
                    "\"; it must be spherical, far-field or rician");
    }
    if (antennas * elements > MAX_CHANNEL_ENTRIES)
    {
        throw Error(antennas,
                    " antennas times ",
                    elements,
                    " elements exceeds the limit of ",
                    MAX_CHANNEL_ENTRIES);
    }
    if (settings.stream != m_settings.stream) // AssignStreams() came after the draws
    {
        m_scattered = m_error = CMatrix();
        m_poseError = RVector();
        m_round.reset();
    }
    m_settings = settings;
    m_station = station.array;
    m_waves = m_fresh;
    m_truth.array = array;
    m_truth.channel = nullptr;
    if (m_waves.empty() || strongest->amplitude == 0.0)
    {
        return true;
    }
    CMatrix channel = SumPaths(settings, surface, station);
    if (settings.model == "rician")
    {
        channel = RicianChannel(channel, settings.ricianK, DrawOnce(medium, m_scattered));
    }
    m_truth.channel = std::make_shared<ChannelMatrix>(channel);
    return true;
}

void
SurfaceLink::Believe(std::shared_ptr<const ChannelMatrix> channel)
{
    m_view.combined =
        channel ? std::make_shared<ChannelMatrix>(channel->GetSingularValues()[0] *
                                                  channel->GetRightVectors().col(0).adjoint())
                : nullptr;
    m_view.channel = std::move(channel);
}

void
SurfaceLink::Update(const Medium& medium, const Surface& surface, const Antennas& station)
{
    const bool changed = UpdateTruth(medium, surface, station);
    if (!m_calibration)
    {
        m_calibration = surface.GetObject<Calibration>();
    }
    m_view.array = m_truth.array;
    if (m_calibration && m_calibration->HasPoseError())
    {
        if (m_poseError.size() == 0)
        {
            m_poseError.resize(6);
            std::generate_n(m_poseError.data(), m_poseError.size(), medium.GetNormalSource());
        }
        m_view.array.pose = m_calibration->Believe(m_truth.array.pose, m_poseError);
    }

    const std::shared_ptr<const ChannelMatrix>& truth = m_truth.channel;
    if (m_calibration && m_calibration->Learns())
    {
        if (m_settings.error > 0)
        {
            throw Error("the Medium's ChannelError and the Calibration's Reference both say how "
                        "well the station knows G: set one of them");
        }
        // What it has learnt stays as it is while G changes, unless the arrays change their size.
        const bool resized =
            m_view.channel && (m_view.channel->GetAntennas() != m_station.geometry.Size() ||
                               m_view.channel->GetElements() != m_truth.array.geometry.Size());
        if (resized || m_round != m_calibration->GetRound())
        {
            Believe(truth
                        ? std::make_shared<ChannelMatrix>(m_calibration->Learn(medium,
                                                                               truth->GetEntries(),
                                                                               m_view.array.pose,
                                                                               station.noisePower))
                        : nullptr);
            m_round = m_calibration->GetRound();
        }
    }
    else if (std::exchange(m_round, std::nullopt) || changed)
    {
        if (truth && m_settings.error > 0)
        {
            const CMatrix& channel = truth->GetEntries();
            const double power = channel.squaredNorm() / static_cast<double>(channel.size());
            Believe(std::make_shared<ChannelMatrix>(channel + std::sqrt(m_settings.error * power) *
                                                                  DrawOnce(medium, m_error)));
        }
        else
        {
            Believe(truth);
        }
    }
}

} // namespace ns3::bdris::detail
