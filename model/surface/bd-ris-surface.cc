// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-surface.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-lossless-response.h"
#include "ns3/bd-ris-surface-energy-model.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <utility>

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
                          "The number of elements in a row.",
                          UintegerValue(64),
                          MakeUintegerAccessor(&Surface::m_columns),
                          MakeUintegerChecker<uint32_t>(1, MAX_ELEMENTS))
            .AddAttribute("Rows",
                          "The number of rows of elements. With more than one, the surface "
                          "measures elevation too.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Surface::m_rows),
                          MakeUintegerChecker<uint32_t>(1, MAX_ELEMENTS))
            .AddAttribute("Spacing",
                          "The distance between neighbouring elements, in wavelengths. More than "
                          "0.5 would make angles ambiguous.",
                          DoubleValue(0.5),
                          MakeDoubleAccessor(&Surface::m_spacing),
                          MakeDoubleChecker<double>(0.05, 0.5))
            .AddAttribute("Azimuth",
                          "The azimuth of the surface's normal, from +x towards +y, in degrees.",
                          DoubleValue(-90),
                          MakeDoubleAccessor(&Surface::m_azimuth),
                          MakeDoubleChecker<double>(-360, 360))
            .AddAttribute("Elevation",
                          "The elevation of the surface's normal above the horizontal, in degrees.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Surface::m_elevation),
                          MakeDoubleChecker<double>(-90, 90))
            .AddAttribute("Roll",
                          "The angle by which the surface is turned about its normal, raising its "
                          "left side, in degrees.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Surface::m_roll),
                          MakeDoubleChecker<double>(-360, 360))
            .AddAttribute("GroupSize",
                          "How many consecutive elements are wired together: 1 is a diagonal "
                          "surface, and 0 connects them all.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Surface::m_groupSize),
                          MakeUintegerChecker<uint32_t>(0, MAX_ELEMENTS))
            .AddAttribute("Reciprocal",
                          "Whether the scattering matrix must be symmetric.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Surface::m_reciprocal),
                          MakeBooleanChecker())
            .AddAttribute("Transmitting",
                          "Whether each element has a second antenna on the back, so that the "
                          "surface also serves targets behind it. The base station is in front.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Surface::m_transmitting),
                          MakeBooleanChecker())
            .AddAttribute("InsertionLoss",
                          "The power that a wave loses as the surface reflects it, in dB.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Surface::m_insertionLossDb),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("Bits",
                          "The bits that set each phase or susceptance; 0 makes them continuous.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Surface::m_bits),
                          MakeUintegerChecker<uint32_t>(0, 16))
            .AddAttribute(
                "SwitchingTime",
                "How long the surface reflects nothing after each change of configuration.",
                TimeValue(Seconds(0)),
                MakeTimeAccessor(&Surface::m_switchingTime),
                MakeTimeChecker(Seconds(0), Seconds(10)))
            .AddAttribute("ElementPattern",
                          "The antenna pattern of one element, with +x along the normal. Without "
                          "one, Element decides.",
                          PointerValue(),
                          MakePointerAccessor(&Surface::m_pattern),
                          MakePointerChecker<AntennaModel>())
            .AddAttribute("Element",
                          "The gain of one element: unit, which is 1 in all directions in front, "
                          "or aperture, which follows from the area that the element has and the "
                          "angle at which it is seen.",
                          StringValue("unit"),
                          MakeStringAccessor(&Surface::SetElement, &Surface::GetElement),
                          MakeStringChecker())
            .AddAttribute("Response",
                          "The kind of SurfaceResponse, which says what leaves the surface.",
                          Part<SurfaceResponse>::Default<LosslessResponse>(),
                          MakeObjectFactoryAccessor(&Surface::SetResponseFactory,
                                                    &Surface::GetResponseFactory),
                          MakeObjectFactoryChecker())
            .AddAttribute("EnergyModel",
                          "What counts the surface's energy.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Surface::GetEnergyModel),
                          MakePointerChecker<SurfaceEnergyModel>())
            .AddTraceSource("Configured",
                            "The surface holds a new configuration between bursts.",
                            MakeTraceSourceAccessor(&Surface::m_configured),
                            "ns3::bdris::Surface::ConfiguredCallback");
    return tid;
}

Surface::Surface()
    : m_energy(CreateObject<SurfaceEnergyModel>())
{
    m_energy->Attach([this] { return CountComponents(); }, [this] { TurnOff(); });
}

Surface::~Surface() = default;

Ptr<SurfaceEnergyModel>
Surface::GetEnergyModel() const
{
    return m_energy;
}

void
Surface::TurnOff()
{
    while (!m_bursts.empty() && m_bursts.back().start > Simulator::Now())
    {
        m_bursts.pop_back();
    }
    m_held = Realise(ScatteringMatrix::Identity(GetGeometry().Size()), {});
    m_heldFor = {};
    m_configured(m_held);
}

void
Surface::DoDispose()
{
    m_energy->Dispose();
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

void
Surface::SetResponseFactory(ObjectFactory factory)
{
    m_response.Make(factory);
}

ObjectFactory
Surface::GetResponseFactory() const
{
    return m_response.GetFactory();
}

void
Surface::SetResponse(Ptr<SurfaceResponse> response)
{
    m_response.Set(response);
}

const Ptr<SurfaceResponse>&
Surface::GetResponse() const
{
    return m_response.Get();
}

void
Surface::SetElement(std::string element)
{
    if (element != "unit" && element != "aperture")
    {
        throw Error("Element is \"", element, "\"; it must be unit or aperture");
    }
    m_aperture = element == "aperture";
}

std::string
Surface::GetElement() const
{
    return m_aperture ? "aperture" : "unit";
}

void
Surface::Check() const
{
    if (m_aperture && m_pattern)
    {
        throw Error("a surface's Element=aperture and its ElementPattern both give the gain of an "
                    "element: use one of them");
    }
    if (m_transmitting && m_bits > 0 && !m_response->IsCircuit())
    {
        throw Error("the Bits of a Transmitting surface are those of a circuit for both sides: set "
                    "its Response to ns3::bdris::CircuitResponse");
    }
}

bool
Surface::OverstatesAperture() const
{
    return !m_aperture && !m_pattern && m_spacing < 0.5;
}

const Ptr<MobilityModel>&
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
    return m_mobility;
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
    PlacedArray array{GetGeometry(),
                      {ToPoint(GetMobility()->GetPosition()),
                       m_orientation.Axes(m_azimuth, m_elevation, m_roll)}};
    array.geometry.wavelength = m_medium->GetWavelength();
    return array;
}

Endpoint
Surface::GetEndpoint() const
{
    return Endpoint::Of(GetMobility());
}

Point
Surface::GetVelocity() const
{
    return ToPoint(GetMobility()->GetVelocity());
}

Architecture
Surface::GetArchitecture() const
{
    return {m_groupSize, m_reciprocal || m_response->IsCircuit()};
}

bool
Surface::IsTransmitting() const
{
    return m_transmitting;
}

bool
Surface::ServesFromBehind(const Pose& pose, const Point& point) const
{
    return m_transmitting && !pose.Faces(point);
}

const std::vector<Passage>&
Surface::ListPassages() const
{
    static const std::vector<Passage> front(1);
    static const std::vector<Passage> all{{false, false},
                                          {true, false},
                                          {false, true},
                                          {true, true}};
    return m_transmitting ? all : front;
}

uint64_t
Surface::CountComponents() const
{
    const uint32_t sides = m_transmitting ? 2 : 1;
    return m_response->CountComponents(sides * GetGeometry().Size(),
                                       {sides * m_groupSize, GetArchitecture().reciprocal});
}

Tuning
Surface::GetTuning(Passage passage) const
{
    Tuning tuning{GetGeometry(), GetArchitecture(), m_bits, {}};
    tuning.array.wavelength = m_medium ? m_medium->GetWavelength() : 0;
    tuning.transmitting = m_transmitting;
    tuning.passage = passage;
    return tuning;
}

bool
Surface::IsCoupled() const
{
    return m_response->IsCircuit() && m_response->IsCoupled(GetTuning());
}

CMatrix
Surface::Whiten(const CMatrix& waves, bool behind) const
{
    return m_response->Whiten(m_transmitting ? ToPorts(waves, behind) : waves, GetTuning());
}

double
Surface::GetWhitenedGain(const ChannelMatrix& channel) const
{
    return IsCoupled() ? ChannelMatrix(Whiten(channel.GetEntries().transpose(), false).transpose())
                             .GetSingularValues()[0]
                       : channel.GetSingularValues()[0];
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
Surface::GainAlong(const Point& ray) const
{
    // The margin keeps a ray in the surface's plane out, whichever way cos(π/2) was rounded.
    if (!(ray.x() > 1e-12))
    {
        return 0;
    }
    Check();
    // An element of area s²λ² has the gain 4πs², times the cosine at which it is seen.
    const double gain =
        m_aperture ? m_spacing * std::sqrt(4 * PI * ray.x()) : PatternGain(m_pattern, ray);
    return m_insertionLossDb > 0 ? gain * std::pow(10.0, -m_insertionLossDb / 40) : gain;
}

double
Surface::ElementGain(const Pose& pose, const Point& point) const
{
    return GainAlong(pose.ToLocal(point).normalized());
}

void
Surface::Collect(const Pose& pose,
                 const Paths& paths,
                 const Ptr<AntennaModel>& antenna,
                 std::vector<Wave>& waves) const
{
    waves.clear();
    for (std::size_t i = 0; i < paths.size(); ++i)
    {
        const Path& path = paths[i];
        const Point ray = pose.axes.transpose() * path.arrival;
        // A path of no length has no direction.
        const double gain =
            path.straight && path.curvature == 0 && path.delay == 0 ? 0 : GainAlong(ray);
        if (gain > 0 && path.gain != 0.0)
        {
            waves.push_back({{ray.y(), ray.z(), path.curvature},
                             gain * PatternGain(antenna, path.departure) * path.gain,
                             i});
        }
    }
}

RVector
Surface::GetTaper(const ArrayGeometry& array, const Direction& direction) const
{
    if (!m_aperture || direction[CURVATURE] == 0)
    {
        return {};
    }
    // The cosine at which an element sees a source falls with their distance, as the amplitude
    // does.
    return array.Steer(direction).cwiseAbs2().cwiseSqrt().cwiseSqrt();
}

CVector
Surface::Illuminate(const ArrayGeometry& array, const std::vector<Wave>& waves) const
{
    if (!m_aperture)
    {
        return Superpose(array, waves);
    }
    CVector field = CVector::Zero(array.Size());
    for (const Wave& wave : waves)
    {
        CVector steering = array.Steer(wave.direction);
        if (const RVector taper = GetTaper(array, wave.direction); taper.size() > 0)
        {
            steering.array() *= taper.array();
        }
        field += wave.amplitude * steering;
    }
    return field;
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
    Tuning tuning = GetTuning();
    tuning.outgoing =
        outgoing.size() > 0 ? outgoing : CVector(phi.Apply(CMatrix::Ones(elements, 1)));
    return m_response->Tune(std::move(phi), tuning);
}

void
Surface::SetConfiguration(ScatteringMatrix phi, const CVector& outgoing)
{
    Hold(Realise(std::move(phi), outgoing));
}

void
Surface::Hold(ScatteringMatrix phi, Passage passage)
{
    NS_LOG_FUNCTION(this);
    if (m_energy->IsDepleted())
    {
        return;
    }
    m_energy->NoteReconfiguration();
    m_held = std::move(phi);
    m_heldFor = passage;
    m_settled = std::max(m_settled, Simulator::Now() + m_switchingTime);
    m_configured(m_held);
}

void
Surface::Focus(const Direction& source, const Point& point, bool behind)
{
    if (behind && !m_transmitting)
    {
        throw Error("only a Transmitting surface can be focused on a source behind it");
    }
    const auto [array, pose] = GetArray();
    Tuning tuning = GetTuning({behind, ServesFromBehind(pose, point)});
    tuning.outgoing = array.Steer(pose.DirectionOf(point)).conjugate();
    // Quantising keeps one beam, which only a symmetric matrix carries in both directions.
    tuning.architecture.reciprocal = true;
    ScatteringMatrix phi =
        ScatteringMatrix::Mapping(array.Steer(source), tuning.outgoing, tuning.architecture);
    Hold(m_response->Tune(std::move(phi), tuning), tuning.passage);
}

const ScatteringMatrix&
Surface::GetConfiguration() const
{
    if (const Eigen::Index elements = GetGeometry().Size(); m_held.GetSize() != elements)
    {
        const ScatteringMatrix mirror = ScatteringMatrix::Identity(elements);
        m_held = m_response->IsCircuit() ? Realise(mirror, {}) : mirror;
    }
    return m_held;
}

const ScatteringMatrix*
Surface::FindBlock(const ScatteringMatrix& phi,
                   Passage tuned,
                   Passage asked,
                   std::optional<ScatteringMatrix>& block) const
{
    if (tuned.fromBehind == asked.fromBehind && tuned.toBehind == asked.toBehind)
    {
        return &phi;
    }
    block = m_transmitting ? m_response->GetBlock(phi, tuned, asked) : std::nullopt;
    return block ? &*block : nullptr;
}

CMatrix
Surface::ReflectHeld(const CMatrix& incoming, double frequency, Passage passage) const
{
    std::optional<ScatteringMatrix> block;
    const ScatteringMatrix* phi = FindBlock(GetConfiguration(), m_heldFor, passage, block);
    return phi != nullptr ? m_response->Reflect(*phi, incoming, frequency) : CMatrix(0 * incoming);
}

CMatrix
Surface::Reflect(const CMatrix& incoming, Passage passage) const
{
    return Reflect(incoming, m_medium ? m_medium->GetFrequency() : 0, passage);
}

CMatrix
Surface::Reflect(const CMatrix& incoming, double frequency, Passage passage) const
{
    const Time now = Simulator::Now();
    bool switching = now < m_settled;
    for (const BurstOrder& burst : m_bursts)
    {
        const Time end = burst.start + burst.duration;
        if (now < burst.start || now >= end)
        {
            switching |= now >= end && now < end + m_switchingTime;
            continue;
        }
        const BurstLayout& layout = burst.layout;
        const SurfaceProgram& program = *burst.program;
        const double pilot =
            (now - burst.start).GetDouble() * layout.Pilots() / burst.duration.GetDouble();
        const uint32_t frame = layout.FrameOf(static_cast<uint32_t>(pilot));
        const double inFrame = pilot - layout.FirstPilot(frame);
        const auto chip = static_cast<uint32_t>(inFrame / layout.Dwell(frame));
        std::optional<ScatteringMatrix> block;
        const ScatteringMatrix* phi =
            FindBlock(program.configurations[program.ConfigurationOf(frame, layout)],
                      {program.behind},
                      passage,
                      block);
        if (phi == nullptr || inFrame - chip * layout.Dwell(frame) < layout.settling)
        {
            return 0 * incoming;
        }
        const CMatrix reflected = m_response->Reflect(*phi, incoming, frequency);
        const double sign = BurstLayout::SurfaceSign(burst.code, chip);
        if (m_response->IsCircuit())
        {
            return sign * reflected + m_response->ReflectUncoded(*phi, incoming, frequency);
        }
        if (program.mask.size() == 0)
        {
            return sign * reflected;
        }
        return reflected + (sign - 1) * (program.mask.asDiagonal() * reflected);
    }
    return switching ? CMatrix(0 * incoming) : ReflectHeld(incoming, frequency, passage);
}

void
Surface::Obey(const Order& order)
{
    NS_LOG_FUNCTION(this << order.index());
    const Time now = Simulator::Now();
    if (const auto* burst = std::get_if<BurstOrder>(&order))
    {
        while (!m_bursts.empty() &&
               m_bursts.front().start + m_bursts.front().duration + m_switchingTime + m_memory <=
                   now)
        {
            m_bursts.pop_front();
        }
        if (burst->start >= now && !m_energy->IsDepleted() &&
            !IsBusy(burst->start, burst->start + burst->duration))
        {
            const auto isLater = [&](const BurstOrder& other) {
                return other.start > burst->start;
            };
            m_bursts.insert(std::find_if(m_bursts.begin(), m_bursts.end(), isLater), *burst);
            m_energy->NoteReconfigurations(burst->CountReconfigurations(),
                                           burst->start,
                                           burst->duration);
        }
    }
    else if (const auto* focus = std::get_if<FocusOrder>(&order))
    {
        Focus(focus->source, focus->point, focus->behind);
    }
    else
    {
        SetConfiguration(ScatteringMatrix::Identity(GetGeometry().Size()));
    }
}

const std::deque<BurstOrder>&
Surface::GetOrders() const
{
    return m_bursts;
}

bool
Surface::IsBusy(Time from, Time to) const
{
    return std::any_of(m_bursts.begin(), m_bursts.end(), [&](const BurstOrder& order) {
        return order.start < to && order.start + order.duration > from;
    });
}

void
Surface::KeepOrdersFor(Time span)
{
    m_memory = std::max(m_memory, span);
}

uint32_t
Surface::GetFreeStationNumber() const
{
    return m_freeStation;
}

void
Surface::NoteStation(uint32_t number)
{
    m_freeStation = std::max(m_freeStation, number + 1);
}

const BurstOrder*
Surface::FindOrder(uint64_t burst) const
{
    const auto found = std::find_if(m_bursts.begin(), m_bursts.end(), [&](const BurstOrder& order) {
        return order.burst == burst;
    });
    return found != m_bursts.end() ? &*found : nullptr;
}

} // namespace ns3::bdris
