// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-matrix-rays.h"

#include "ns3/bd-ris-error.h"
#include "ns3/node.h"
#include "ns3/three-gpp-channel-model.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <type_traits>

// No release macro exists in every build of ns-3, so overloads find out what this release has.
// Each takes a last argument of 0: the one with `int` is preferred, and that with `long` is for
// the releases on which it does not compile.

namespace ns3::bdris::detail
{

namespace
{

using Model = MatrixBasedChannelModel;
using Gains = std::vector<Complex>;

template <typename Matrix>
auto
GetGains(const Matrix& matrix, int)
    -> decltype(matrix.m_channel.GetNumPages(), Gains()) // from 3.38
{
    Gains gains;
    for (std::size_t n = 0; n < matrix.m_channel.GetNumPages(); ++n)
    {
        gains.push_back(matrix.m_channel(0, 0, n));
    }
    return gains;
}

template <typename Matrix>
Gains
GetGains(const Matrix& matrix, long)
{
    return matrix.m_channel.empty() || matrix.m_channel[0].empty() ? Gains()
                                                                   : matrix.m_channel[0][0];
}

template <typename AnyModel>
auto
GetParams(const AnyModel& model,
          const Model::ChannelMatrix&,
          const Ptr<MobilityModel>& a,
          const Ptr<MobilityModel>& b,
          int) -> decltype(PeekPointer(model.GetParams(a, b))) // from 3.36
{
    return PeekPointer(model.GetParams(a, b)); // the model keeps them
}

template <typename AnyModel>
const Model::ChannelMatrix*
GetParams(const AnyModel&,
          const Model::ChannelMatrix& matrix,
          const Ptr<MobilityModel>&,
          const Ptr<MobilityModel>&,
          long)
{
    return &matrix;
}

Point
RayAt(double azimuth, double zenith)
{
    return {std::sin(zenith) * std::cos(azimuth),
            std::sin(zenith) * std::sin(azimuth),
            std::cos(zenith)};
}

Path
MakePath(Complex gain, double delay, const Point& departure, const Point& arrival)
{
    Path path;
    path.gain = gain;
    path.delay = delay;
    path.departure = departure;
    path.arrival = arrival;
    return path;
}

/// Names the parameters that ThreeGppChannelModel keeps, which are protected before 3.47.
struct ThreeGppHeir : ThreeGppChannelModel
{
    /// \return the rays of TR 38.901's step 11, if \p params are of that model
    template <typename Params,
              typename Heir = ThreeGppHeir,
              typename Own = typename Heir::ThreeGppChannelParams>
    static std::optional<Paths> GetRays(const Params& params, int)
    {
        const auto* own = dynamic_cast<const Own*>(&params);
        if (own == nullptr)
        {
            return std::nullopt;
        }
        const bool hasLineOfSight = own->m_losCondition == ChannelCondition::LOS;
        const double share = hasLineOfSight ? 1 / (1 + std::pow(10.0, own->m_K_factor / 10)) : 1;
        Paths rays;
        std::size_t added = own->m_reducedClusterNumber;
        for (std::size_t n = 0; n < own->m_reducedClusterNumber; ++n)
        {
            // ns-3 gives some rays of the two strongest clusters to two later sub-clusters each.
            const bool isSplit = n == own->m_cluster1st || n == own->m_cluster2nd;
            const std::size_t count = own->m_rayAodRadian[n].size();
            for (std::size_t m = 0; m < count; ++m)
            {
                const std::size_t cluster =
                    !isSplit || m < 9 || m > 18 ? n : added + (m >= 13 && m <= 16 ? 1 : 0);
                rays.push_back(
                    MakePath(std::polar(std::sqrt(share * own->m_clusterPower[n] /
                                                  static_cast<double>(count)),
                                        own->m_clusterPhase[n][m][0]),
                             own->m_delay.at(cluster),
                             RayAt(own->m_rayAodRadian[n][m], own->m_rayZodRadian[n][m]),
                             RayAt(own->m_rayAoaRadian[n][m], own->m_rayZoaRadian[n][m])));
            }
            added += isSplit ? 2 : 0;
        }
        return rays;
    }

    template <typename Params>
    static std::optional<Paths> GetRays(const Params&, long)
    {
        return std::nullopt;
    }
};

/// \return whether \p model is ns-3.48's Sionna model, whose angles are in rad and whose gains hold
/// the carrier's phase
bool
IsSionna(const Model& model)
{
    TypeId sionna;
    const TypeId type = model.GetInstanceTypeId();
    return TypeId::LookupByNameFailSafe("ns3::SionnaRtChannelModel", &sionna) &&
           (type == sionna || type.IsChildOf(sionna));
}

} // namespace

MatrixRays
ReadRays(const Model& model,
         const Model::ChannelMatrix& matrix,
         const Ptr<MobilityModel>& from,
         const Ptr<MobilityModel>& to,
         double frequency)
{
    const Gains gains = GetGains(matrix, 0);
    if (gains.empty())
    {
        return {};
    }
    const auto* params = GetParams(model, matrix, from, to, 0);
    const auto isShort = [&](const std::vector<double>& list) {
        return list.size() < gains.size();
    };
    if (params == nullptr || isShort(params->m_delay) || params->m_angle.size() < 4 ||
        std::any_of(params->m_angle.begin(), params->m_angle.begin() + 4, isShort))
    {
        throw Error(model.GetInstanceTypeId().GetName(),
                    " does not give a delay and four angles for each of its clusters");
    }

    const bool isSionna = IsSionna(model);
    const std::optional<Paths> rays = ThreeGppHeir::GetRays(*params, 0);
    MatrixRays result{0, rays.value_or(Paths())};
    Paths& paths = result.others;
    for (std::size_t n = 0; !rays && n < gains.size(); ++n)
    {
        const auto angle = [&](std::size_t which) {
            return params->m_angle[which][n] * (isSionna ? 1 : PI / 180);
        };
        if (gains[n] != 0.0)
        {
            paths.push_back(MakePath(gains[n],
                                     params->m_delay[n],
                                     RayAt(angle(Model::AOD_INDEX), angle(Model::ZOD_INDEX)),
                                     RayAt(angle(Model::AOA_INDEX), angle(Model::ZOA_INDEX))));
        }
    }
    if (paths.empty())
    {
        return {};
    }

    // What the rays leave of the model's own sum is its line of sight.
    Complex straight = rays ? std::accumulate(gains.begin(), gains.end(), Complex(0)) : 0;
    const bool reversed = params->m_nodeIds.first != from->GetObject<Node>()->GetId();
    for (Path& path : paths)
    {
        straight -= rays ? path.gain : 0;
        path.gain *= isSionna ? 1 : std::polar(1.0, -2 * PI * frequency * path.delay);
        if (reversed)
        {
            std::swap(path.departure, path.arrival);
        }
    }
    const Point line = ToPoint(to->GetPosition() - from->GetPosition());
    const auto first =
        std::min_element(paths.begin(), paths.end(), [](const Path& a, const Path& b) {
            return a.delay < b.delay;
        });
    // Most models subtract the first delay from all.
    const double origin = std::min(first->delay, line.norm() / SPEED_OF_LIGHT);
    if (rays && std::abs(straight) < 1e-9)
    {
        straight = 0;
    }
    if (!rays && (first->departure - line.normalized()).norm() < 1e-3 &&
        (first->arrival + line.normalized()).norm() < 1e-3)
    {
        straight = first->gain;
        paths.erase(first);
    }
    result.straight = std::abs(straight);
    for (Path& path : paths)
    {
        path.delay -= origin;
        path.gain *= straight != 0.0 ? result.straight / straight : 1;
    }
    return result;
}

} // namespace ns3::bdris::detail
