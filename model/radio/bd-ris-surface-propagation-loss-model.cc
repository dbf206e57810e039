// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-surface-propagation-loss-model.h"

#include "../math/detail/bd-ris-kernels.h"
#include "../math/detail/bd-ris-linear-algebra.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-geometry.h"
#include "ns3/boolean.h"
#include "ns3/pointer.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(SurfacePropagationLossModel);

TypeId
SurfacePropagationLossModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::SurfacePropagationLossModel")
            .SetParent<PropagationLossModel>()
            .SetGroupName("BdRis")
            .AddConstructor<SurfacePropagationLossModel>()
            .AddAttribute("DirectPath",
                          "Whether there is a direct path at all.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&SurfacePropagationLossModel::m_directPath),
                          MakeBooleanChecker())
            .AddAttribute("DirectModel",
                          "Gives the direct path's power in place of the Medium's path loss. Its "
                          "phase and blockage stay the Medium's.",
                          PointerValue(),
                          MakePointerAccessor(&SurfacePropagationLossModel::m_directModel),
                          MakePointerChecker<PropagationLossModel>());
    return tid;
}

void
SurfacePropagationLossModel::DoDispose()
{
    m_medium = nullptr;
    m_directModel = nullptr;
    m_reflectors.clear();
    PropagationLossModel::DoDispose();
}

void
SurfacePropagationLossModel::SetMedium(Ptr<Medium> medium)
{
    m_medium = medium;
}

void
SurfacePropagationLossModel::AddSurface(Ptr<Surface> surface)
{
    if (!surface || std::any_of(m_reflectors.begin(), m_reflectors.end(), [&](const Reflector& r) {
            return r.surface == surface;
        }))
    {
        throw Error("AddSurface() needs a surface that the loss model does not have yet");
    }
    m_reflectors.push_back({surface, {}});
}

Complex
SurfacePropagationLossModel::Reflection(const Reflector& reflector,
                                        const Point& from,
                                        const Point& to) const
{
    const Surface& surface = *reflector.surface;
    const PlacedArray array = surface.GetArray();
    const Pose& pose = array.pose;
    if (array.geometry.wavelength != m_medium->GetWavelength())
    {
        throw Error("the loss model and its surface have different Frequency: pass the surface's "
                    "Medium to SetMedium()");
    }
    if (!pose.Faces(from) || !pose.Faces(to))
    {
        return 0;
    }
    const auto holds = [&](const Wave& wave, const Direction& direction) {
        return wave.direction == direction && wave.geometry.columns == array.geometry.columns &&
               wave.geometry.rows == array.geometry.rows &&
               wave.geometry.spacing == array.geometry.spacing &&
               wave.geometry.wavelength == array.geometry.wavelength;
    };
    const std::array<Direction, 2> directions{pose.DirectionOf(from), pose.DirectionOf(to)};
    auto& waves = reflector.waves;
    if (holds(waves[0], directions[1]) || holds(waves[1], directions[0]))
    {
        std::swap(waves[0], waves[1]);
    }

    Complex gain = 1;
    for (std::size_t end = 0; end < 2; ++end)
    {
        Wave& wave = waves[end];
        if (!holds(wave, directions[end]))
        {
            wave = {directions[end], array.geometry, array.geometry.Steer(directions[end]), 0};
            wave.norm = std::sqrt(
                detail::Dot(wave.steering.data(), wave.steering.data(), wave.steering.size())
                    .real());
        }
        // Very close by, the elements together would collect more power than was sent.
        const Point& point = end == 0 ? from : to;
        const Complex hop = m_medium->Hop(point, pose.position) * surface.ElementGain(pose, point);
        gain *= hop / std::max(1.0, std::sqrt(std::norm(hop)) * wave.norm);
    }
    if (waves[1].conjugate.size() == 0)
    {
        waves[1].conjugate = waves[1].steering.conjugate();
    }
    const CMatrix reflected = surface.Reflect(waves[0].steering);
    return gain * detail::Dot(waves[1].conjugate.data(), reflected.data(), reflected.size());
}

double
SurfacePropagationLossModel::DoCalcRxPower(double txPowerDbm,
                                           Ptr<MobilityModel> a,
                                           Ptr<MobilityModel> b) const
{
    const Point from = ToPoint(a->GetPosition());
    const Point to = ToPoint(b->GetPosition());
    Complex field = m_directPath ? m_medium->Hop(from, to) : 0.0;
    if (m_directPath && m_directModel)
    {
        const double gainDb = m_directModel->CalcRxPower(txPowerDbm, a, b) - txPowerDbm;
        field =
            detail::PhaseOf(field) * m_medium->Transmission(from, to) * std::pow(10.0, gainDb / 20);
    }
    for (const Reflector& reflector : m_reflectors)
    {
        field += Reflection(reflector, from, to);
    }
    // No path at all is -1000 dB, as in ns-3's own models, and not minus infinity.
    return txPowerDbm + 10 * std::log10(std::clamp(std::norm(field), 1e-100, 1.0));
}

int64_t
SurfacePropagationLossModel::DoAssignStreams(int64_t stream)
{
    return m_directModel ? m_directModel->AssignStreams(stream) : 0;
}

} // namespace ns3::bdris
