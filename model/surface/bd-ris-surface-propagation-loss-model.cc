// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-surface-propagation-loss-model.h"

#include "../math/detail/bd-ris-kernels.h"
#include "../math/detail/bd-ris-linear-algebra.h"
#include "detail/bd-ris-antenna-finder.h"

#include "ns3/bd-ris-error.h"
#include "ns3/boolean.h"
#include "ns3/pointer.h"

#include <iostream>
#include <utility>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(SurfacePropagationLossModel);

TypeId
SurfacePropagationLossModel::GetTypeId()
{
    using Model = SurfacePropagationLossModel;
    static TypeId tid =
        TypeId("ns3::bdris::SurfacePropagationLossModel")
            .SetParent<PropagationLossModel>()
            .SetGroupName("BdRis")
            .AddConstructor<Model>()
            .AddAttribute("DirectPath",
                          "Whether radios hear one another by paths that meet no surface.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Model::SetDirectPath, &Model::GetDirectPath),
                          MakeBooleanChecker())
            .AddAttribute(
                "DirectModel",
                "A loss model that gives the direct path's power in place of the Medium's channel. "
                "The path keeps the phase and the blockage of free space.",
                PointerValue(),
                MakePointerAccessor(&Model::SetDirectModel, &Model::GetDirectModel),
                MakePointerChecker<PropagationLossModel>());
    return tid;
}

void
SurfacePropagationLossModel::SetDirectPath(bool present)
{
    m_shared->directPath = present;
}

bool
SurfacePropagationLossModel::GetDirectPath() const
{
    return m_shared->directPath;
}

void
SurfacePropagationLossModel::SetDirectModel(Ptr<PropagationLossModel> model)
{
    m_shared->directModel = model;
}

Ptr<PropagationLossModel>
SurfacePropagationLossModel::GetDirectModel() const
{
    return m_shared->directModel;
}

void
SurfacePropagationLossModel::SetMedium(Ptr<Medium> medium)
{
    m_shared->medium = medium;
}

void
SurfacePropagationLossModel::AddSurface(Ptr<Surface> surface)
{
    std::vector<Reflector>& reflectors = m_shared->reflectors;
    if (!surface || std::any_of(reflectors.begin(), reflectors.end(), [&](const Reflector& r) {
            return r.surface == surface;
        }))
    {
        throw Error("AddSurface() needs a surface that the loss model does not have yet");
    }
    reflectors.push_back({surface, {}});
}

Ptr<Medium>
SurfacePropagationLossModel::GetMedium() const
{
    return m_shared->medium;
}

std::vector<Ptr<Surface>>
SurfacePropagationLossModel::GetSurfaces() const
{
    std::vector<Ptr<Surface>> surfaces;
    for (const Reflector& reflector : m_shared->reflectors)
    {
        surfaces.push_back(reflector.surface);
    }
    return surfaces;
}

void
SurfacePropagationLossModel::SetAntenna(Ptr<MobilityModel> mobility, Ptr<AntennaModel> antenna)
{
    if (!mobility)
    {
        throw Error("SetAntenna() needs the MobilityModel of the radio, not a null pointer");
    }
    m_shared->antennas[mobility] = antenna;
}

Ptr<SurfacePropagationLossModel>
SurfacePropagationLossModel::Share() const
{
    auto other = CreateObject<SurfacePropagationLossModel>();
    other->m_shared = m_shared;
    return other;
}

SurfacePropagationLossModel::Radio
SurfacePropagationLossModel::GetRadio(const Ptr<MobilityModel>& mobility) const
{
    Radio radio{Endpoint::Of(mobility), nullptr};
    const Ptr<Node> node = mobility->GetObject<Node>();
    if (!m_shared->antennas.empty())
    {
        // A wrap-around model passes a copy of the mobility, which still leads to the node.
        const auto told =
            m_shared->antennas.find(node ? node->GetObject<MobilityModel>() : mobility);
        if (told != m_shared->antennas.end())
        {
            radio.antenna = told->second;
            return radio;
        }
    }
    const uint32_t devices = node ? node->GetNDevices() : 0;
    const auto [entry, isNew] = m_found.try_emplace(node ? node->GetId() : UINT32_MAX);
    if (isNew || entry->second.devices != devices)
    {
        const auto antenna = detail::FindAntenna(node, *this);
        entry->second = {devices, antenna.value_or(nullptr)};
        if (!antenna && !std::exchange(m_warnedOfAntenna, true))
        {
            std::clog
                << "warning: the surfaces' loss model cannot tell which antenna the radio at "
                << mobility->GetPosition()
                << " has. If it is directional, its gain is taken along the straight line and not "
                   "towards each surface; SetAntenna() on the loss model mends that\n";
        }
    }
    radio.antenna = entry->second.antenna;
    return radio;
}

Complex
SurfacePropagationLossModel::Direct(double txPowerDbm, const Radio& from, const Radio& to) const
{
    const Medium& medium = *m_shared->medium;
    if (const Ptr<PropagationLossModel>& model = m_shared->directModel)
    {
        const Point& a = from.end.position;
        const Point& b = to.end.position;
        const double gainDb =
            model->CalcRxPower(txPowerDbm, from.end.mobility, to.end.mobility) - txPowerDbm;
        const Complex gain = detail::PhaseOf(medium.UnobstructedHop(a, b)) *
                             medium.Transmission(a, b) * std::pow(10.0, gainDb / 20);
        m_paths.assign(1, Path::Straight(a, b, gain));
    }
    else
    {
        medium.FindPaths(from.end, to.end, m_paths);
    }
    Complex field = 0;
    for (const Path& path : m_paths)
    {
        field += path.gain * PatternGain(from.antenna, path.departure) *
                 PatternGain(to.antenna, path.arrival);
    }
    return field;
}

Complex
SurfacePropagationLossModel::Reflection(Reflector& reflector,
                                        const Radio& from,
                                        const Radio& to,
                                        Passage passage) const
{
    const Surface& surface = *reflector.surface;
    const PlacedArray placed = surface.GetArray();
    const ArrayGeometry& array = placed.geometry;
    if (array.wavelength != m_shared->medium->GetWavelength())
    {
        throw Error("the loss model and its surface have different Frequency: pass the surface's "
                    "Medium to SetMedium()");
    }
    const Endpoint centre = surface.GetEndpoint();
    for (std::size_t end = 0; end < 2; ++end)
    {
        const Radio& radio = end == 0 ? from : to;
        m_shared->medium->FindPaths(radio.end, centre, m_paths);
        surface.Collect(FaceOf(placed.pose, end == 0 ? passage.fromBehind : passage.toBehind),
                        m_paths,
                        radio.antenna,
                        m_waves[end]);
        if (m_waves[end].empty())
        {
            return 0;
        }
    }

    const auto holds = [&](const Field& field, const std::vector<Wave>& waves) {
        return field.waves == waves && field.geometry.columns == array.columns &&
               field.geometry.rows == array.rows && field.geometry.spacing == array.spacing &&
               field.geometry.wavelength == array.wavelength;
    };
    auto& fields = reflector.fields;
    if (holds(fields[0], m_waves[1]) || holds(fields[1], m_waves[0]))
    {
        std::swap(fields[0], fields[1]);
    }
    for (std::size_t end = 0; end < 2; ++end)
    {
        if (Field& field = fields[end]; !holds(field, m_waves[end]))
        {
            field.waves = m_waves[end];
            field.geometry = array;
            field.values = surface.Illuminate(array, field.waves);
            field.conjugate.resize(0, 0);
            // Very close by, the elements together would collect more power than was sent.
            if (const double power = detail::Power(field.values.data(), field.values.size());
                power > 1)
            {
                field.values /= std::sqrt(power);
            }
        }
    }
    if (fields[1].conjugate.size() == 0)
    {
        fields[1].conjugate = fields[1].values.conjugate();
    }
    const CMatrix reflected = surface.Reflect(fields[0].values, passage);
    return detail::Dot(fields[1].conjugate.data(), reflected.data(), reflected.size());
}

void
SurfacePropagationLossModel::WarnOfSecondLoss() const
{
    // GetNext() is not const in ns-3.
    Ptr<PropagationLossModel> next = const_cast<SurfacePropagationLossModel*>(this)->GetNext();
    if (!next || std::exchange(m_checkedChain, true))
    {
        return;
    }
    for (; next; next = next->GetNext())
    {
        const std::string name = next->GetInstanceTypeId().GetName();
        for (const char* family : {"Friis",
                                   "LogDistance",
                                   "TwoRay",
                                   "ThreeGpp",
                                   "Hata",
                                   "Cost231",
                                   "ItuR1411",
                                   "Kun2600",
                                   "Buildings",
                                   "bdris::Surface"})
        {
            if (name.find(family) != std::string::npos)
            {
                std::clog
                    << "warning: " << name
                    << " is chained to the surfaces' loss model, so that channel counts the path "
                       "loss twice. To use it for the direct path alone, make it the DirectModel\n";
                return;
            }
        }
    }
}

double
SurfacePropagationLossModel::DoCalcRxPower(double txPowerDbm,
                                           Ptr<MobilityModel> a,
                                           Ptr<MobilityModel> b) const
{
    WarnOfSecondLoss();
    const Radio from = GetRadio(a);
    const Radio to = GetRadio(b);
    Complex field = m_shared->directPath ? Direct(txPowerDbm, from, to) : 0.0;
    for (Reflector& reflector : m_shared->reflectors)
    {
        for (const Passage passage : reflector.surface->ListPassages())
        {
            field += Reflection(reflector, from, to, passage);
        }
    }
    // No path at all is -1000 dB, as in ns-3's own models, and not minus infinity.
    const double gainDb = 10 * std::log10(std::clamp(std::norm(field), 1e-100, 1.0));
    if (!from.antenna && !to.antenna)
    {
        return txPowerDbm + gainDb;
    }
    const Point line = to.end.position - from.end.position;
    const double straight = PatternGain(from.antenna, line) * PatternGain(to.antenna, -line);
    return txPowerDbm + gainDb - 20 * std::log10(std::max(straight, 1e-150));
}

int64_t
SurfacePropagationLossModel::DoAssignStreams(int64_t stream)
{
    return m_shared->directModel ? m_shared->directModel->AssignStreams(stream) : 0;
}

} // namespace ns3::bdris
