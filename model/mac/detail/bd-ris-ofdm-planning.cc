// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-ofdm-planning.h"

#include "ns3/bd-ris-ofdm-band.h"
#include "ns3/bd-ris-position-fix.h"
#include "ns3/bd-ris-sides.h"

#include <array>

namespace ns3::bdris::detail
{

namespace
{

/// The shares that are tried. The first path is looked for in the sum beam, which needs the least.
constexpr std::array SHARES{0.1, 0.16, 0.24, 0.35, 0.5};

} // namespace

BurstLayout
LayOutSymbols(const OfdmBand& band,
              Time airtime,
              std::size_t surfaces,
              std::size_t targets,
              Time switching)
{
    const double symbol = 1 / band.spacing + band.GetPrefix();
    const auto symbols = static_cast<uint32_t>(std::min(airtime.GetSeconds() / symbol, 1e9));
    const uint32_t uncoded = band.comb * band.shifts;
    BurstLayout layout(symbols, surfaces, (targets + uncoded - 1) / uncoded, airtime, Time());
    layout.pilotDuration = layout.Pilots() > 0 ? airtime.GetSeconds() / layout.Pilots() : symbol;
    // Half of the prefix hides a quick switch. A slower one spoils whole symbols.
    layout.settling =
        std::max(0.0,
                 std::ceil((switching.GetSeconds() - band.GetPrefix() / 2) / layout.pilotDuration));
    return layout;
}

void
SharePower(const LoopSettings& settings,
           const std::vector<SurfaceView>& views,
           const std::vector<uint32_t>& surfaces,
           std::vector<Beam>& beams)
{
    if (settings.band->tones == 1)
    {
        return;
    }
    std::vector<uint32_t> aimed;
    for (const uint32_t s : surfaces)
    {
        if (beams[s].mode == Mode::TRACK && beams[s].range > 0 && beams[s].amplitude > 0 &&
            views[s].channel)
        {
            aimed.push_back(s);
        }
    }
    double best = SHARES[0];
    double least = std::numeric_limits<double>::infinity();
    std::vector<Bearing> bearings;
    for (std::size_t i = 0; i < SHARES.size() && !aimed.empty(); ++i)
    {
        const double share = SHARES[i];
        bearings.clear();
        for (const uint32_t s : aimed)
        {
            const Beam& beam = beams[s];
            const double snr =
                std::pow(beam.amplitude * views[s].channel->GetSingularValues()[0], 2) *
                static_cast<double>(beam.aperture.Size()) * settings.energyToNoise;
            const Unknowns unknowns = settings.surfaces[s].unknowns;
            const Direction sharpness = beam.aperture.Sharpness(beam.direction);
            // The unknowns share the difference beams, and an error of aim brings in the sum beam's
            // noise.
            const double loss = unknowns.Count() / (1 - share) + beam.spread * beam.spread / share;
            Bearing& bearing = bearings.emplace_back(Bearing{views[s].array.pose, unknowns});
            for (int c = 0; c < unknowns.Count(); ++c)
            {
                bearing.information(c, c) = 2 * snr * std::pow(sharpness[unknowns[c]], 2) / loss;
            }
            bearing.delay = settings.band->GetLimit(share * snr);
        }
        const Beam& first = beams[aimed[0]];
        const Pose pose = FaceOf(bearings[0].pose, first.behind);
        const double bound =
            PositionCovariance(bearings,
                               pose.position + first.range * pose.Ray(first.direction),
                               settings.height ? 2 : 3)
                .trace();
        if (!(bound < least))
        {
            break;
        }
        least = bound;
        best = share;
    }
    for (Beam& beam : beams)
    {
        beam.sumShare = std::max(beam.sumShare, best);
    }
}

} // namespace ns3::bdris::detail
