// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-cell-search.h"

namespace ns3::bdris
{

namespace
{

/// So many stations are tried: a cell of a square grid and those around it.
constexpr std::size_t NEAREST = 9;

/// The share by which the strongest path counts, which settles it where no cell has two.
constexpr double STRONGEST_SHARE = 1e-4;

/// \return how well \p target at \p end hears \p station
double
Measure(const TargetPhy& target, const Endpoint& end, const BaseStationPhy& station)
{
    std::vector<double> powers(2, 0.0);
    Paths paths;
    std::vector<Wave> waves;
    for (std::size_t s = 0; s < station.GetSurfaces().size(); ++s)
    {
        const Surface& surface = *station.GetSurfaces()[s];
        const SurfaceView& view = station.GetLastView(s);
        if (!view.channel)
        {
            continue;
        }
        const PlacedArray array = surface.GetArray();
        station.GetMedium()->FindPaths(end, surface.GetEndpoint(), paths);
        const bool behind = surface.ServesFromBehind(array.pose, end.position);
        surface.Collect(FaceOf(array.pose, behind), paths, target.GetPattern(), waves);
        double& power = powers.emplace_back(0);
        for (const Wave& wave : waves)
        {
            power =
                std::max(power, std::norm(wave.amplitude * view.channel->GetSingularValues()[0]));
        }
        power *= static_cast<double>(array.geometry.Size());
    }
    std::sort(powers.rbegin(), powers.rend());
    return (powers[1] + STRONGEST_SHARE * powers[0]) / station.GetNoisePower();
}

} // namespace

std::optional<uint32_t>
SearchForCell(const TargetPhy& target, const std::vector<Ptr<BaseStationPhy>>& stations)
{
    const Endpoint end = Endpoint::Of(target.GetMobility());
    std::vector<std::pair<double, uint32_t>> nearest;
    for (uint32_t number = 0; number < stations.size(); ++number)
    {
        nearest.emplace_back(stations[number]->GetMobility()->GetDistanceFrom(end.mobility),
                             number);
    }
    std::sort(nearest.begin(), nearest.end());
    nearest.resize(std::min(nearest.size(), NEAREST));
    std::optional<uint32_t> best;
    double strongest = 0;
    for (const auto& [distance, number] : nearest)
    {
        if (const double strength = Measure(target, end, *stations[number]); strength > strongest)
        {
            best = number;
            strongest = strength;
        }
    }
    return best;
}

} // namespace ns3::bdris
