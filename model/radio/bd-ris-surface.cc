// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-surface.h"

#include "detail/bd-ris-burst.h"

#include "ns3/bd-ris-circuit.h"
#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-geometry.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::bdris
{

NS_LOG_COMPONENT_DEFINE("BdRisSurface");
NS_OBJECT_ENSURE_REGISTERED(Surface);

TypeId
Surface::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::Surface")
            .SetParent<Object>()
            .SetGroupName("BdRis")
            .AddConstructor<Surface>()
            .AddAttribute("Columns",
                          "Elements in a row.",
                          UintegerValue(64),
                          MakeUintegerAccessor(&Surface::m_columns),
                          MakeUintegerChecker<uint32_t>(1, MAX_ELEMENTS))
            .AddAttribute("Rows",
                          "Rows of elements; more than one measures elevation too.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Surface::m_rows),
                          MakeUintegerChecker<uint32_t>(1, MAX_ELEMENTS))
            .AddAttribute(
                "Spacing",
                "Between elements, in wavelengths. More than 0.5 would make angles ambiguous.",
                DoubleValue(0.5),
                MakeDoubleAccessor(&Surface::m_spacing),
                MakeDoubleChecker<double>(0.05, 0.5))
            .AddAttribute("Azimuth",
                          "Of the normal, from +x towards +y, in degrees.",
                          DoubleValue(-90),
                          MakeDoubleAccessor(&Surface::m_azimuth),
                          MakeDoubleChecker<double>(-360, 360))
            .AddAttribute("Elevation",
                          "Of the normal, above the horizontal, in degrees.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Surface::m_elevation),
                          MakeDoubleChecker<double>(-90, 90))
            .AddAttribute("Roll",
                          "About the normal, raising the left side, in degrees.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Surface::m_roll),
                          MakeDoubleChecker<double>(-360, 360))
            .AddAttribute(
                "GroupSize",
                "Consecutive elements that are connected: 1 is diagonal, 0 is all of them.",
                UintegerValue(0),
                MakeUintegerAccessor(&Surface::m_groupSize),
                MakeUintegerChecker<uint32_t>(0, MAX_ELEMENTS))
            .AddAttribute("Reciprocal",
                          "Whether the scattering matrix must be symmetric.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Surface::m_reciprocal),
                          MakeBooleanChecker())
            .AddAttribute("InsertionLoss",
                          "Of a reflection, in dB.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Surface::m_insertionLossDb),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("Bits",
                          "Resolution of each phase or susceptance; 0 is continuous.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Surface::m_bits),
                          MakeUintegerChecker<uint32_t>(0, 16))
            .AddAttribute("SwitchingTime",
                          "How long it reflects nothing after each change.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&Surface::m_switchingTime),
                          MakeTimeChecker(Seconds(0), Seconds(10)))
            .AddAttribute("ElementPattern",
                          "Of one element, with +x along the normal; none is unit gain.",
                          PointerValue(),
                          MakePointerAccessor(&Surface::m_pattern),
                          MakePointerChecker<AntennaModel>())
            .AddTraceSource("Configured",
                            "It holds a new configuration.",
                            MakeTraceSourceAccessor(&Surface::m_configured),
                            "ns3::bdris::Surface::ConfiguredCallback");
    return tid;
}

void
Surface::DoDispose()
{
    m_medium = nullptr;
    m_mobility = nullptr;
    m_pattern = nullptr;
    m_bursts.clear();
    Object::DoDispose();
}

void
Surface::SetMedium(Ptr<Medium> medium)
{
    m_medium = medium;
}

MobilityModel&
Surface::GetMobility() const
{
    if (!m_mobility)
    {
        m_mobility = GetObject<MobilityModel>();
    }
    if (!m_mobility)
    {
        throw Error("a surface must be aggregated to a node that has a MobilityModel");
    }
    return *m_mobility;
}

ArrayGeometry
Surface::GetGeometry() const
{
    const ArrayGeometry geometry{m_columns, m_rows, m_spacing};
    if (geometry.Size() > MAX_ELEMENTS)
    {
        throw Error("a surface of ",
                    m_rows,
                    " Rows by ",
                    m_columns,
                    " Columns exceeds the limit of ",
                    MAX_ELEMENTS,
                    " elements");
    }
    return geometry;
}

PlacedArray
Surface::GetArray() const
{
    if (!m_medium)
    {
        throw Error(
            "a surface needs a Medium: call SetMedium, or install it with LocalizationHelper");
    }
    PlacedArray array{
        GetGeometry(),
        {ToPoint(GetMobility().GetPosition()), m_orientation.Axes(m_azimuth, m_elevation, m_roll)}};
    array.geometry.wavelength = m_medium->GetWavelength();
    return array;
}

Point
Surface::GetVelocity() const
{
    return ToPoint(GetMobility().GetVelocity());
}

Architecture
Surface::GetArchitecture() const
{
    return {m_groupSize, m_reciprocal};
}

uint32_t
Surface::GetBits() const
{
    return m_bits;
}

Time
Surface::GetSwitchingTime() const
{
    return m_switchingTime;
}

double
Surface::ElementGain(const Pose& pose, const Point& point) const
{
    if (!pose.Faces(point))
    {
        return 0;
    }
    return PatternGain(m_pattern, pose, point) *
           (m_insertionLossDb > 0 ? std::pow(10.0, -m_insertionLossDb / 40) : 1);
}

ScatteringMatrix
Surface::Realise(ScatteringMatrix phi, const CVector& outgoing) const
{
    const Eigen::Index elements = GetGeometry().Size();
    if (phi.GetSize() != elements)
    {
        throw Error("a surface of ", elements, " elements cannot take a matrix of ", phi.GetSize());
    }
    if (!phi.Fits({m_groupSize, false}))
    {
        throw Error("a surface with GroupSize ",
                    m_groupSize,
                    " cannot take blocks of ",
                    phi.GetGroupSize());
    }
    if (!phi.Fits(GetArchitecture()))
    {
        throw Error("a Reciprocal surface cannot take a matrix that is not symmetric");
    }
    if (m_bits == 0)
    {
        return phi;
    }
    return Quantise(phi,
                    GetArchitecture(),
                    m_bits,
                    outgoing.size() > 0 ? outgoing
                                        : CVector(phi.Apply(CMatrix::Ones(elements, 1))));
}

void
Surface::SetConfiguration(ScatteringMatrix phi, const CVector& outgoing)
{
    Hold(Realise(std::move(phi), outgoing));
}

void
Surface::Hold(ScatteringMatrix phi)
{
    NS_LOG_FUNCTION(this);
    m_held = std::move(phi);
    m_settled = std::max(m_settled, Simulator::Now() + m_switchingTime);
    m_configured(m_held);
}

void
Surface::Focus(const Direction& source, const Point& point)
{
    const auto [array, pose] = GetArray();
    const CVector outgoing = array.Steer(pose.DirectionOf(point)).conjugate();
    // Quantising keeps one beam, which only a symmetric matrix carries in both directions.
    const Architecture reciprocal{m_groupSize, true};
    ScatteringMatrix phi = ScatteringMatrix::Mapping(array.Steer(source), outgoing, reciprocal);
    Hold(m_bits > 0 ? Quantise(phi, reciprocal, m_bits, outgoing) : std::move(phi));
}

const ScatteringMatrix&
Surface::GetConfiguration() const
{
    if (const Eigen::Index elements = GetGeometry().Size(); m_held.GetSize() != elements)
    {
        m_held = ScatteringMatrix::Identity(elements);
    }
    return m_held;
}

CMatrix
Surface::Reflect(const CMatrix& incoming) const
{
    const Time now = Simulator::Now();
    bool switching = now < m_settled;
    for (const auto& [burst, index] : m_bursts)
    {
        const Time end = burst->start + burst->duration;
        if (now < burst->start || now >= end)
        {
            switching |= now >= end && now < end + m_switchingTime;
            continue;
        }
        const detail::Layout& layout = burst->layout;
        const detail::Probe& probe = *burst->probes[index];
        const double pilot =
            (now - burst->start).GetDouble() * layout.Pilots() / burst->duration.GetDouble();
        const uint32_t frame = layout.FrameOf(static_cast<uint32_t>(pilot));
        const double inFrame = pilot - layout.FirstPilot(frame);
        const auto chip = static_cast<uint32_t>(inFrame / layout.Dwell(frame));
        if (inFrame - chip * layout.Dwell(frame) < layout.settling)
        {
            return 0 * incoming;
        }
        const CMatrix reflected =
            probe.configurations[probe.ConfigurationOf(frame, layout)].Apply(incoming);
        const double sign = detail::Layout::SurfaceSign(index, chip);
        if (probe.mask.size() == 0)
        {
            return sign * reflected;
        }
        return reflected + (sign - 1) * (probe.mask.asDiagonal() * reflected);
    }
    return switching ? CMatrix(0 * incoming) : GetConfiguration().Apply(incoming);
}

void
Surface::Load(std::shared_ptr<const detail::Burst> burst, std::size_t index)
{
    NS_LOG_FUNCTION(this << burst->start);
    while (!m_bursts.empty() &&
           m_bursts.front().first->start + m_bursts.front().first->duration + m_switchingTime <=
               Simulator::Now())
    {
        m_bursts.pop_front();
    }
    m_bursts.emplace_back(std::move(burst), index);
}

bool
Surface::HasLoaded(const detail::Burst& burst) const
{
    return std::any_of(m_bursts.begin(), m_bursts.end(), [&](const auto& entry) {
        return entry.first.get() == &burst;
    });
}

} // namespace ns3::bdris
