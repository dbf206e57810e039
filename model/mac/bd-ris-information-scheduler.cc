// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-information-scheduler.h"

#include "ns3/bd-ris-fisher.h"
#include "ns3/double.h"

#include <algorithm>
#include <numeric>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(InformationScheduler);

namespace
{

/// So many surfaces share codes of four chips, the shortest that serve more than one.
constexpr std::size_t FEWEST = 3;

/// So many surfaces are used whatever they add, since spare bearings show which one is wrong.
constexpr std::size_t ALWAYS_WORTH = 7;

/// A target that shares bursts has one to itself in so many, to take on other surfaces.
constexpr uint32_t REVIEW = 16;

/// The information that there is before any bearing, in 1/m². It keeps the sums invertible.
constexpr double PRIOR = 1e-2;

bool
IsAimed(const Beam& beam)
{
    return beam.mode == Mode::CONFIRM || beam.mode == Mode::TRACK;
}

} // namespace

TypeId
InformationScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::InformationScheduler")
            .SetParent<RoundRobinScheduler>()
            .SetGroupName("BdRis")
            .AddConstructor<InformationScheduler>()
            .AddAttribute(
                "MinGain",
                "The share by which more surfaces must cut the predicted position bound for the "
                "codes to be doubled in length. It applies from the eighth surface on.",
                DoubleValue(0.1),
                MakeDoubleAccessor(&InformationScheduler::m_minGain),
                MakeDoubleChecker<double>(0, 1));
    return tid;
}

std::size_t
InformationScheduler::GetLeastSurfaces(std::size_t surfaces) const
{
    return std::min(surfaces, FEWEST);
}

std::vector<uint32_t>
InformationScheduler::RankAimed(const LoopSettings& settings, const Turn& turn) const
{
    // A beam whose worth the tracker cannot tell comes first: it has a track to keep alive.
    std::vector<uint32_t> ranked;
    std::vector<uint32_t> rest;
    for (const uint32_t s : turn.surfaces)
    {
        bool aimed = false;
        bool known = false;
        for (const std::vector<Beam>& beams : turn.beams)
        {
            aimed |= IsAimed(beams[s]);
            known |= beams[s].information.trace() > 0;
        }
        if (aimed)
        {
            (known ? rest : ranked).push_back(s);
        }
    }

    const int dimensions = settings.height ? 2 : 3;
    std::vector<Eigen::Matrix3d> sums(turn.targets.size(), PRIOR * Eigen::Matrix3d::Identity());
    std::vector<double> gains;
    std::size_t worthwhile = 0; // The length of the list when the codes were last full.
    double worthwhileBound = 0;
    while (!rest.empty())
    {
        // This is how far a bearing of one angle cuts the covariance's trace, and near it for more.
        gains.assign(rest.size(), 0);
        for (std::size_t t = 0; t < sums.size(); ++t)
        {
            const Eigen::Matrix3d covariance = Covariance(sums[t], dimensions);
            const Eigen::Matrix3d squared = covariance * covariance;
            for (std::size_t i = 0; i < rest.size(); ++i)
            {
                const Eigen::Matrix3d& added = turn.beams[t][rest[i]].information;
                gains[i] +=
                    squared.cwiseProduct(added).sum() / (1 + covariance.cwiseProduct(added).sum());
            }
        }
        const auto best =
            rest.begin() + (std::max_element(gains.begin(), gains.end()) - gains.begin());
        double variance = 0;
        for (std::size_t t = 0; t < sums.size(); ++t)
        {
            sums[t] += turn.beams[t][*best].information;
            variance += Covariance(sums[t], dimensions).trace();
        }
        ranked.push_back(*best);
        rest.erase(best);

        const bool full = (ranked.size() & (ranked.size() + 1)) == 0;
        if (ranked.size() >= ALWAYS_WORTH && (full || rest.empty()))
        {
            if (worthwhile > 0 && std::sqrt(variance) > (1 - m_minGain) * worthwhileBound)
            {
                ranked.resize(worthwhile);
                break;
            }
            worthwhile = ranked.size();
            worthwhileBound = std::sqrt(variance);
        }
    }
    return ranked;
}

InformationScheduler::History&
InformationScheduler::GetHistory(uint32_t target)
{
    m_histories.resize(std::max<std::size_t>(m_histories.size(), target + 1));
    return m_histories[target];
}

std::vector<Beam>
InformationScheduler::Spare(uint32_t target, std::vector<Beam> beams)
{
    const auto tracks = [](const Beam& beam) { return beam.mode == Mode::TRACK; };
    if (static_cast<std::size_t>(std::count_if(beams.begin(), beams.end(), tracks)) >= FEWEST &&
        GetHistory(target).turns % REVIEW != 0)
    {
        for (Beam& beam : beams)
        {
            beam.mode = tracks(beam) ? Mode::TRACK : Mode::IDLE;
        }
    }
    return beams;
}

Turn
InformationScheduler::TakeTurn(const TurnRequest& request)
{
    const LoopSettings& settings = request.settings;
    const auto predict = [&](uint32_t target) { return Spare(target, request.predict(target)); };
    Turn turn =
        settings.targetsPerBurst > 1
            ? RoundRobinScheduler::TakeTurn({settings, request.start, request.period, predict})
            : RoundRobinScheduler::TakeTurn(request);
    const auto count = static_cast<uint32_t>(turn.surfaces.size());
    if (turn.targets.empty() || count <= FEWEST)
    {
        return turn;
    }
    for (const uint32_t target : turn.targets)
    {
        ++GetHistory(target).turns;
    }
    std::vector<uint32_t> chosen;
    uint32_t frames = 0;
    const auto admit = [&](uint32_t surface, uint32_t needed) {
        needed = std::max(frames, needed);
        if (chosen.size() >= FEWEST &&
            settings.mostFrames(chosen.size() + 1, turn.targets.size()) < needed)
        {
            return false;
        }
        frames = needed;
        chosen.push_back(surface);
        return true;
    };
    for (const uint32_t s : RankAimed(settings, turn))
    {
        admit(s, settings.surfaces[s].aimedFrames);
    }

    // The surfaces that search take turns. Once enough are locked on, the others make do with the
    // frames that are left, or they would never be heard again.
    const bool locked = chosen.size() >= FEWEST;
    // Neighbours in the list tend to stand side by side, where their bearings would hardly cross.
    // A step near the golden section of the list keeps any few of them far apart.
    uint64_t step = std::max(1U, count * 38 / 100);
    while (std::gcd(step, count) != 1)
    {
        ++step;
    }
    uint32_t& sweeps = GetHistory(turn.targets.front()).sweeps;
    for (uint32_t i = sweeps, end = sweeps + count; i < end; ++i)
    {
        const auto s = static_cast<uint32_t>(i * step % count);
        const Beam& beam = turn.beams.front()[s];
        if (beam.mode == Mode::SWEEP)
        {
            const uint32_t wanted = beam.beams > 0 ? beam.beams : settings.sweepFrames;
            if (!admit(s, locked ? settings.surfaces[s].confirmingFrames : wanted))
            {
                break;
            }
            sweeps = (i + 1) % count;
        }
    }
    std::sort(chosen.begin(), chosen.end());
    turn.surfaces = std::move(chosen);
    return turn;
}

} // namespace ns3::bdris
