// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-surface-link.h"

#include "../../math/detail/bd-ris-linear-algebra.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-lossless-response.h"
#include "ns3/bd-ris-ofdm-band.h"

#include <algorithm>
#include <tuple>
#include <typeinfo>
#include <utility>

namespace ns3::bdris::detail
{

namespace
{

/// With OFDM pilots, the station's beams follow the first path that has this share of the
/// strongest one's power.
constexpr double STRONG = 0.1;

/// Paths within so many cells of that one keep their phase to it across the band, and are part of
/// the G that designs are made for.
constexpr double COHERENT_CELLS = 0.2;

/// Paths within so many cells could not be told from it, so the station must know them.
constexpr double KNOWN_CELLS = 1;

/// Both leave out a path with less than this share of its power.
constexpr double FAINT = 1e-4;

/// It forms a beam for each mode of G that has this share of the strongest one's amplitude.
constexpr double WEAKEST_MODE = 0.1;

/// The most cells of delay that a wave may spend in crossing the arrays.
constexpr double WIDEST_SQUINT = 2;

/// The further nodes that hold a surface's response where it may depend on the frequency.
constexpr uint32_t RESPONSE_NODES = 4;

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
SurfaceLink::SumPaths(const std::vector<Wave>& waves,
                      const Surface& owner,
                      const Antennas& station,
                      double frequency) const
{
    PlacedArray surface = m_truth.array;
    PlacedArray antennas = station.array;
    if (frequency != 0)
    {
        surface.geometry = station.band->Retune(surface.geometry, frequency);
        antennas.geometry = station.band->Retune(antennas.geometry, frequency);
    }
    const bool spherical = m_settings.model == "spherical";
    CMatrix channel = CMatrix::Zero(antennas.geometry.Size(), surface.geometry.Size());
    for (Wave wave : waves)
    {
        const Path& path = m_paths[wave.path];
        if (spherical && path.straight)
        {
            // Each antenna has its own distance to each element, which gives G a rank above one.
            const double distance = (station.end.position - surface.pose.position).norm();
            CMatrix part = wave.amplitude /
                           HopGain(distance, surface.geometry.wavelength, m_settings.exponent) *
                           SphericalChannel(surface, antennas, m_settings.exponent);
            const RVector taper = owner.GetTaper(surface.geometry, wave.direction);
            for (Eigen::Index n = 0; n < taper.size(); ++n)
            {
                part.col(n) *= taper[n];
            }
            channel += part;
            continue;
        }
        wave.direction[CURVATURE] *= spherical ? 1 : 0;
        const CVector arriving = antennas.geometry.Steer(
            station.DirectionAlong(path.departure, wave.direction[CURVATURE]));
        channel += arriving.lazyProduct(owner.Illuminate(surface.geometry, {wave}).transpose());
    }
    return channel;
}

const Wave&
SurfaceLink::GetFirstStrongWave() const
{
    double strongest = 0;
    for (const Wave& wave : m_waves)
    {
        strongest = std::max(strongest, std::norm(wave.amplitude));
    }
    const auto rank = [&](const Wave& wave) {
        return std::make_tuple(std::norm(wave.amplitude) < STRONG * strongest,
                               m_paths[wave.path].delay,
                               -std::norm(wave.amplitude));
    };
    return *std::min_element(m_waves.begin(), m_waves.end(), [&](const Wave& a, const Wave& b) {
        return rank(a) < rank(b);
    });
}

bool
SurfaceLink::IsNearFirst(const Wave& wave,
                         const Wave& first,
                         const OfdmBand& band,
                         double cells) const
{
    return std::abs(m_paths[wave.path].delay - m_paths[first.path].delay) * (band.tones - 1) <=
               cells * band.GetPeriod() &&
           std::norm(wave.amplitude) >= FAINT * std::norm(first.amplitude);
}

void
SurfaceLink::UpdateBand(const Surface& surface, const Antennas& station)
{
    m_truth.taps = nullptr;
    m_view.band = nullptr;
    if (!m_truth.channel || !m_view.channel)
    {
        return;
    }
    // A wave may cross half of the surface on its way in, and again on its way out.
    const OfdmBand& band = *station.band;
    const double spread =
        GetCrossingTime(m_truth.array.geometry) + GetCrossingTime(station.array.geometry) / 2;
    if (spread * band.GetWidth() > WIDEST_SQUINT)
    {
        throw Error("a surface of ",
                    m_truth.array.geometry.columns,
                    " Columns and ",
                    m_truth.array.geometry.rows,
                    " Rows squints out of its own beam over this Bandwidth: use at most ",
                    WIDEST_SQUINT / spread,
                    " Hz");
    }
    const SurfaceResponse& response = *surface.GetResponse();
    const uint32_t spare = typeid(response) == typeid(LosslessResponse) ? 0 : RESPONSE_NODES;
    const Wave& first = GetFirstStrongWave();
    std::vector<std::vector<Wave>> clusters{{first}};
    std::vector<Wave> others;
    std::vector<double> delays;
    const auto lagOf = [&](const Wave& wave) {
        return m_paths[wave.path].delay - m_paths[first.path].delay;
    };
    double latest = 0;
    for (const Wave& wave : m_waves)
    {
        if (!IsNearFirst(wave, first, band, KNOWN_CELLS))
        {
            others.push_back(wave);
            delays.push_back(lagOf(wave));
        }
        else if (&wave != &first)
        {
            clusters[0].push_back(wave);
            latest = std::max(latest, std::abs(lagOf(wave)));
        }
    }
    for (const std::vector<std::size_t>& members : band.Cluster(delays, std::nullopt))
    {
        clusters.emplace_back();
        for (const std::size_t i : members)
        {
            clusters.back().push_back(others[i]);
        }
    }

    BandChannel believed{{band, band.CountNodes(spread + latest) + spare}, {}};
    const ToneBasis& nodes = believed.nodes;
    const RVector& modes = m_view.channel->GetSingularValues();
    const CMatrix beams = m_view.channel->GetLeftVectors().leftCols(
        (modes.array() >= WEAKEST_MODE * modes[0]).count());
    const CMatrix error =
        AdjointProduct(m_view.channel->GetEntries() - m_truth.channel->GetEntries(), beams);

    std::vector<LinkTap> taps;
    for (const std::vector<Wave>& cluster : clusters)
    {
        LinkTap& tap = taps.emplace_back(LinkTap{lagOf(cluster.front()), {}});
        for (Eigen::Index j = 0; j < nodes.frequencies.size(); ++j)
        {
            const double frequency = nodes.frequencies[j];
            std::vector<Wave> waves = cluster;
            for (Wave& wave : waves)
            {
                wave.amplitude *= std::polar(nodes.amplitudes[j],
                                             -2 * PI * frequency * (lagOf(wave) - tap.delay));
            }
            tap.beams.push_back(
                AdjointProduct(SumPaths(waves, surface, station, frequency), beams));
        }
    }
    for (Eigen::Index j = 0; j < nodes.frequencies.size(); ++j)
    {
        believed.beams.emplace_back(taps[0].beams[j] + nodes.amplitudes[j] * error);
    }
    m_truth.taps = std::make_shared<std::vector<LinkTap>>(std::move(taps));
    m_view.band = std::make_shared<BandChannel>(std::move(believed));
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
    if (station.band && settings.model == "rician")
    {
        throw Error("BsLink=rician gives its scattering no delays, so it cannot be used with a "
                    "Bandwidth: use --propagation=3gpp");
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
    std::vector<Wave> waves = m_waves;
    if (station.band)
    {
        const Wave& first = GetFirstStrongWave();
        const auto isEcho = [&](const Wave& wave) {
            return !IsNearFirst(wave, first, *station.band, COHERENT_CELLS);
        };
        waves.erase(std::remove_if(waves.begin(), waves.end(), isEcho), waves.end());
    }
    CMatrix channel = SumPaths(waves, surface, station);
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
        if (station.band)
        {
            throw Error("the Calibration's Reference learns G in one narrow band, so it cannot be "
                        "used with a Bandwidth");
        }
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
        if (station.band)
        {
            UpdateBand(surface, station);
        }
    }
}

} // namespace ns3::bdris::detail
