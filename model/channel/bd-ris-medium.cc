// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-medium.h"

#include "../math/detail/bd-ris-linear-algebra.h"
#include "detail/bd-ris-walls.h"

#include "ns3/bd-ris-blocker.h"
#include "ns3/bd-ris-channel-matrix.h"
#include "ns3/bd-ris-free-space-channel.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(Medium);

TypeId
Medium::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::Medium")
            .SetParent<Object>()
            .SetGroupName("BdRis")
            .AddConstructor<Medium>()
            .AddAttribute("Frequency",
                          "The carrier's frequency, in Hz.",
                          DoubleValue(28e9),
                          MakeDoubleAccessor(&Medium::m_frequency),
                          MakeDoubleChecker<double>(1e6, 1e13))
            .AddAttribute("PathLossExponent",
                          "The power of the distance by which a free-space hop fades beyond 1 m; 2 "
                          "is a vacuum.",
                          DoubleValue(2),
                          MakeDoubleAccessor(&Medium::m_exponent),
                          MakeDoubleChecker<double>(1, 8))
            .AddAttribute("BsLink",
                          "How waves cross from a surface to the base station's array: spherical, "
                          "far-field (plane waves, so one path has rank one), or rician (far-field "
                          "plus scattering that is drawn once a run).",
                          StringValue("spherical"),
                          MakeStringAccessor(&Medium::m_link),
                          MakeStringChecker())
            .AddAttribute(
                "RicianK",
                "The rician link's line-of-sight power over its scattered power; not in dB.",
                DoubleValue(10),
                MakeDoubleAccessor(&Medium::m_ricianK),
                MakeDoubleChecker<double>(0, 1e12))
            .AddAttribute(
                "ChannelError",
                "The power of the error in what the base station knows of the channel from a "
                "surface, over the power of that channel. The error is drawn once a run.",
                DoubleValue(0),
                MakeDoubleAccessor(&Medium::m_channelError),
                MakeDoubleChecker<double>(0, 100))
            .AddAttribute("SphericalWaves",
                          "Whether a target's pilots reach a surface as a spherical wave.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Medium::m_spherical),
                          MakeBooleanChecker())
            .AddAttribute("Doppler",
                          "Whether motion turns the phase of the pilots within a burst.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Medium::m_doppler),
                          MakeBooleanChecker())
            .AddAttribute(
                "DirectPath",
                "The share of the pilots' unobstructed power that leaks straight to the base "
                "station in free space. Other channels find the direct path themselves.",
                DoubleValue(0),
                MakeDoubleAccessor(&Medium::m_directPath),
                MakeDoubleChecker<double>(0, 1))
            .AddAttribute("Multipath",
                          "The power that reaches a surface from a target by random scattering, "
                          "over the power along the straight line.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Medium::m_multipath),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("Paths",
                          "How many plane waves carry the power of Multipath. They are drawn anew "
                          "for each burst.",
                          UintegerValue(8),
                          MakeUintegerAccessor(&Medium::m_paths),
                          MakeUintegerChecker<uint32_t>(1, 1000))
            .AddAttribute(
                "Blockage",
                "Whether the walls and roofs of ns-3's Buildings obstruct each free-space hop.",
                BooleanValue(false),
                MakeBooleanAccessor(&Medium::m_blockage),
                MakeBooleanChecker())
            .AddAttribute("BlockageLoss",
                          "The loss of a hop that Blockage obstructs, in dB.",
                          DoubleValue(200),
                          MakeDoubleAccessor(&Medium::m_blockageLossDb),
                          MakeDoubleChecker<double>(0, 300))
            .AddAttribute(
                "Channel",
                "The kind of HopChannel that finds the paths of every hop.",
                Part<HopChannel>::Default<FreeSpaceChannel>(),
                MakeObjectFactoryAccessor(&Medium::SetChannelFactory, &Medium::GetChannelFactory),
                MakeObjectFactoryChecker());
    return tid;
}

void
Medium::DoDispose()
{
    // A channel may hold on to the node that this is aggregated to. Another Medium may share it,
    // so it is let go and not disposed of. Free space holds nothing, and stays usable.
    if (!DynamicCast<FreeSpaceChannel>(m_channel.Get()))
    {
        m_channel = {};
    }
    Object::DoDispose();
}

HopChannel&
Medium::RequireChannel() const
{
    if (!m_channel.Get())
    {
        throw Error("this Medium's simulation was destroyed");
    }
    return *m_channel.Get();
}

void
Medium::SetChannelFactory(ObjectFactory factory)
{
    m_channel.Make(factory);
}

ObjectFactory
Medium::GetChannelFactory() const
{
    return m_channel.GetFactory();
}

void
Medium::SetChannel(Ptr<HopChannel> channel)
{
    m_channel.Set(channel);
}

Ptr<HopChannel>
Medium::GetChannel() const
{
    return m_channel.Get();
}

void
Medium::FindPaths(const Endpoint& from, const Endpoint& to, Paths& paths) const
{
    RequireChannel().Check(*this);
    paths.clear();
    RequireChannel().FindPaths(*this, from, to, paths);
    Blocker::ShadowAll(from, to, GetWavelength(), paths);
}

void
Medium::FindDirectPaths(const Endpoint& target, const Endpoint& station, Paths& paths) const
{
    paths.clear();
    RequireChannel().FindDirectPaths(*this, target, station, paths);
    Blocker::ShadowAll(target, station, GetWavelength(), paths);
}

double
Medium::GetFrequency() const
{
    return m_frequency;
}

double
Medium::GetWavelength() const
{
    return SPEED_OF_LIGHT / m_frequency;
}

bool
Medium::HasSphericalWaves() const
{
    return m_spherical;
}

bool
Medium::HasDoppler() const
{
    return m_doppler;
}

double
Medium::GetPathLossExponent() const
{
    return m_exponent;
}

bool
Medium::HasBlockage() const
{
    return m_blockage;
}

double
Medium::GetBlockageGain() const
{
    return std::pow(10.0, -m_blockageLossDb / 20);
}

bool
Medium::IsBlocked(const Point& a, const Point& b) const
{
    return m_blockage && detail::IsWalledOff(a, b);
}

double
Medium::Transmission(const Point& a, const Point& b) const
{
    return IsBlocked(a, b) ? GetBlockageGain() : 1;
}

Complex
Medium::UnobstructedHop(const Point& a, const Point& b) const
{
    const double wavelength = GetWavelength();
    return HopGain(std::max((a - b).norm(), wavelength / (4 * PI)), wavelength, m_exponent);
}

Complex
Medium::Hop(const Point& a, const Point& b) const
{
    return Transmission(a, b) * UnobstructedHop(a, b);
}

int64_t
Medium::AssignStreams(int64_t stream)
{
    m_random.SetStream(stream);
    return 1 + RequireChannel().AssignStreams(stream + 1);
}

Medium::LinkSettings
Medium::GetLinkSettings() const
{
    return {m_frequency, m_exponent, m_link, m_ricianK, m_channelError, m_random.GetIndex()};
}

double
Medium::GetDirectPath() const
{
    return m_directPath;
}

NormalSource
Medium::GetNormalSource() const
{
    return [this] { return m_random.Normal(); };
}

CVector
Medium::DrawMultipath(const ArrayGeometry& array) const
{
    if (m_multipath == 0)
    {
        return {};
    }
    const NormalSource normal = GetNormalSource();
    const CMatrix gains =
        std::sqrt(m_multipath / m_paths) * detail::ComplexNormal(m_paths, 1, normal);
    CVector field = CVector::Zero(array.Size());
    for (uint32_t path = 0; path < m_paths; ++path)
    {
        // Uniform in angle before a line, and over the half-space before a plane.
        Point ray = Point::Zero();
        for (int i = 0; i < (array.rows > 1 ? 3 : 2); ++i)
        {
            ray[i] = normal();
        }
        ray.normalize();
        field += gains(path) * array.Steer({ray.y(), ray.z(), 0});
    }
    return field;
}

} // namespace ns3::bdris
