// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-calibration.h"

#include "../math/detail/bd-ris-linear-algebra.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-surface-energy-model.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <sstream>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(Calibration);

namespace
{

constexpr double FRONT_DISTANCE = 2; // m

} // namespace

TypeId
Calibration::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::Calibration")
            .SetParent<Object>()
            .SetGroupName("BdRis")
            .AddConstructor<Calibration>()
            .AddAttribute("PositionError",
                          "The RMS error in each coordinate of where the station believes the "
                          "surface to be, in m. It is drawn once a run.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Calibration::m_positionError),
                          MakeDoubleChecker<double>(0, 1000))
            .AddAttribute("OrientationError",
                          "The RMS error in each of the believed azimuth, elevation and roll, in "
                          "degrees. It is drawn once a run.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Calibration::m_orientationError),
                          MakeDoubleChecker<double>(0, 90))
            .AddAttribute("PositionOffset",
                          "A fixed error in the believed position, as x:y:z in m.",
                          VectorValue(),
                          MakeVectorAccessor(&Calibration::m_positionOffset),
                          MakeVectorChecker())
            .AddAttribute("OrientationOffset",
                          "A fixed error in the believed orientation, as azimuth:elevation:roll in "
                          "degrees about the surface's own axes.",
                          VectorValue(),
                          MakeVectorAccessor(&Calibration::m_orientationOffset),
                          MakeVectorChecker())
            .AddAttribute(
                "Reference",
                "Where the transmitter is from whose pilots the station learns the channel from "
                "the surface: x:y:z in m, or front, which is fixed 2 m before the surface. With "
                "none, the station is told that channel.",
                StringValue("none"),
                MakeStringAccessor(&Calibration::SetReferenceText, &Calibration::GetReferenceText),
                MakeStringChecker())
            .AddAttribute("TxPower",
                          "The power of the reference transmitter, in dBm.",
                          DoubleValue(20),
                          MakeDoubleAccessor(&Calibration::m_txPowerDbm),
                          MakeDoubleChecker<double>(-200, 100))
            .AddAttribute(
                "Pilots",
                "How many pilots the reference sends for each configuration of the surface.",
                UintegerValue(16),
                MakeUintegerAccessor(&Calibration::m_pilots),
                MakeUintegerChecker<uint32_t>(1, 65536))
            .AddAttribute("Interval",
                          "The time after which the channel is learnt again; 0 learns it once.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&Calibration::m_interval),
                          MakeTimeChecker(Seconds(0)));
    return tid;
}

void
Calibration::SetReferenceText(std::string text)
{
    const Reference kind = text == "none"    ? Reference::NONE
                           : text == "front" ? Reference::FRONT
                                             : Reference::PLACED;
    if (kind == Reference::PLACED)
    {
        std::istringstream stream(text);
        Vector position;
        if (char rest = 0; !(stream >> position) || stream >> rest)
        {
            throw Error("Reference is \"",
                        text,
                        "\"; it must be none, front, or a position as x:y:z");
        }
        m_position = position;
    }
    m_reference = kind;
    m_referenceText = std::move(text);
}

std::string
Calibration::GetReferenceText() const
{
    return m_referenceText;
}

const Surface&
Calibration::GetSurface() const
{
    const Surface* surface = PeekPointer(GetObject<Surface>());
    if (surface == nullptr)
    {
        throw Error("a Calibration must be aggregated to a Surface");
    }
    return *surface;
}

bool
Calibration::HasPoseError() const
{
    return m_positionError > 0 || m_orientationError > 0 || !ToPoint(m_positionOffset).isZero(0) ||
           !ToPoint(m_orientationOffset).isZero(0);
}

Pose
Calibration::Believe(const Pose& pose, const RVector& draws) const
{
    const Point turn =
        PI / 180 * (ToPoint(m_orientationOffset) + m_orientationError * draws.tail<3>());
    return {pose.position + ToPoint(m_positionOffset) + m_positionError * draws.head<3>(),
            pose.axes * Pose::Axes(turn[0], turn[1], turn[2])};
}

std::optional<Point>
Calibration::GetReference(const Pose& pose) const
{
    if (!Learns())
    {
        return std::nullopt;
    }
    return m_reference == Reference::FRONT
               ? Point(pose.position + FRONT_DISTANCE * pose.axes.col(0))
               : ToPoint(m_position);
}

uint32_t
Calibration::CountConfigurations() const
{
    // Each element flips its sign by a Walsh code of its own. None has the constant code, which
    // takes all that does not come by this surface.
    uint32_t count = 2;
    for (const Eigen::Index elements = GetSurface().GetArray().geometry.Size(); count <= elements;)
    {
        count *= 2;
    }
    return count;
}

Calibration::Cost
Calibration::Renew(Time time, Time pilotDuration)
{
    if (!Learns() || (m_round > 0 && (m_interval.IsZero() || time < m_learnt + m_interval)))
    {
        return {};
    }
    ++m_round;
    m_learnt = time;
    const uint32_t count = CountConfigurations();
    const Time airtime = count * (m_pilots * pilotDuration + GetSurface().GetSwitchingTime());
    GetSurface().GetEnergyModel()->NoteReconfigurations(count,
                                                        std::max(time, Simulator::Now()),
                                                        airtime);
    return {airtime, count};
}

CMatrix
Calibration::Learn(const Medium& medium,
                   const CMatrix& channel,
                   const Pose& believed,
                   double noisePower) const
{
    const Surface& surface = GetSurface();
    const auto [array, pose] = surface.GetArray();
    const Point assumed = GetReference(believed).value();
    const double gain = surface.ElementGain(believed, assumed);
    if (gain == 0)
    {
        throw Error("the Reference at ",
                    ToVector(assumed),
                    " is not in front of the surface at ",
                    ToVector(pose.position));
    }

    Paths paths;
    std::vector<Wave> waves;
    medium.FindPaths({*GetReference(pose)}, surface.GetEndpoint(), paths);
    surface.Collect(pose, paths, nullptr, waves);
    const CMatrix arriving =
        waves.empty() ? CVector(CVector::Zero(array.Size())) : surface.Illuminate(array, waves);
    const CVector leaving = surface.GetResponse()->Reflect(ScatteringMatrix::Identity(array.Size()),
                                                           arriving,
                                                           medium.GetFrequency());

    // Correlating with an element's code leaves its column of G, times the field on it, and noise.
    // The station divides by the field that a line of sight would give.
    const CVector expected = gain * medium.UnobstructedHop(assumed, believed.position) *
                             array.Steer(believed.DirectionOf(assumed));
    const double energy = std::pow(10.0, m_txPowerDbm / 10 - 3) * m_pilots * CountConfigurations();
    CMatrix estimate =
        std::sqrt(noisePower / energy) *
        detail::ComplexNormal(channel.rows(), channel.cols(), medium.GetNormalSource());
    for (Eigen::Index n = 0; n < array.Size(); ++n)
    {
        estimate.col(n) = (estimate.col(n) + leaving[n] * channel.col(n)) * (1.0 / expected[n]);
    }
    return estimate;
}

} // namespace ns3::bdris
