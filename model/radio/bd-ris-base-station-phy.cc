// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-base-station-phy.h"

#include "detail/bd-ris-band.h"
#include "detail/bd-ris-receiver.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-geometry.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3::bdris
{

NS_LOG_COMPONENT_DEFINE("BdRisBaseStationPhy");
NS_OBJECT_ENSURE_REGISTERED(BaseStationPhy);

TypeId
BaseStationPhy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::BaseStationPhy")
            .SetParent<Phy>()
            .SetGroupName("BdRis")
            .AddConstructor<BaseStationPhy>()
            .AddAttribute("Columns",
                          "Antennas in a row.",
                          UintegerValue(8),
                          MakeUintegerAccessor(&BaseStationPhy::m_columns),
                          MakeUintegerChecker<uint32_t>(1, MAX_ANTENNAS))
            .AddAttribute("Rows",
                          "Rows of antennas.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&BaseStationPhy::m_rows),
                          MakeUintegerChecker<uint32_t>(1, MAX_ANTENNAS))
            .AddAttribute("Spacing",
                          "Between antennas, in wavelengths.",
                          DoubleValue(0.5),
                          MakeDoubleAccessor(&BaseStationPhy::m_spacing),
                          MakeDoubleChecker<double>(0.05, 1000))
            .AddAttribute("Azimuth",
                          "Of the array's normal, from +x towards +y, in degrees.",
                          DoubleValue(90),
                          MakeDoubleAccessor(&BaseStationPhy::m_azimuth),
                          MakeDoubleChecker<double>(-360, 360))
            .AddAttribute("Elevation",
                          "Of the array's normal, above the horizontal, in degrees.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&BaseStationPhy::m_elevation),
                          MakeDoubleChecker<double>(-90, 90))
            .AddAttribute("Roll",
                          "About the array's normal, raising the left side, in degrees.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&BaseStationPhy::m_roll),
                          MakeDoubleChecker<double>(-360, 360))
            .AddAttribute("ElementPattern",
                          "Of one antenna, with +x along the normal; none is unit gain all round.",
                          PointerValue(),
                          MakePointerAccessor(&BaseStationPhy::m_pattern),
                          MakePointerChecker<AntennaModel>())
            .AddAttribute("Noise",
                          "Thermal noise on each sample of each antenna, in dBm.",
                          DoubleValue(-120),
                          MakeDoubleAccessor(&BaseStationPhy::SetNoise, &BaseStationPhy::GetNoise),
                          MakeDoubleChecker<double>(-200, 100))
            .AddAttribute("PilotDuration",
                          "Of one pilot; its inverse is the bandwidth.",
                          TimeValue(MicroSeconds(4)),
                          MakeTimeAccessor(&BaseStationPhy::m_pilotDuration),
                          MakeTimeChecker(NanoSeconds(1), Seconds(1)))
            .AddAttribute("GuardTime",
                          "Follows each burst. Pilots that are delayed by more are not received.",
                          TimeValue(MicroSeconds(10)),
                          MakeTimeAccessor(&BaseStationPhy::m_guardTime),
                          MakeTimeChecker(Seconds(0), Seconds(1)))
            .AddAttribute("Interference",
                          "Whether other signals on the channel add to the noise.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&BaseStationPhy::m_interference),
                          MakeBooleanChecker())
            .AddAttribute("DrawSamples",
                          "Whether to draw every sample of a burst even where the matched filter's "
                          "outputs can be drawn directly, with the same distribution.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&BaseStationPhy::m_samples),
                          MakeBooleanChecker())
            .AddTraceSource("RxBegin",
                            "Awaited pilots begin to arrive.",
                            MakeTraceSourceAccessor(&BaseStationPhy::m_rxBegin),
                            "ns3::bdris::BaseStationPhy::RxBeginCallback")
            .AddTraceSource("Samples",
                            "The samples of a burst, if they were drawn.",
                            MakeTraceSourceAccessor(&BaseStationPhy::m_samplesTrace),
                            "ns3::bdris::BaseStationPhy::SamplesCallback")
            .AddTraceSource("Truth",
                            "Pilots came through a surface. For logging only.",
                            MakeTraceSourceAccessor(&BaseStationPhy::m_truth),
                            "ns3::bdris::BaseStationPhy::TruthCallback");
    return tid;
}

BaseStationPhy::BaseStationPhy()
    : m_noise(CreateObject<UniformRandomVariable>()),
      m_receiver(std::make_unique<detail::Receiver>(*this))
{
}

BaseStationPhy::~BaseStationPhy() = default;

void
BaseStationPhy::DoDispose()
{
    m_receiver.reset();
    m_surfaces.clear();
    m_medium = nullptr;
    m_pattern = nullptr;
    m_truth = {};
    Phy::DoDispose();
}

void
BaseStationPhy::SetMedium(Ptr<Medium> medium)
{
    m_medium = medium;
}

Ptr<Medium>
BaseStationPhy::GetMedium() const
{
    return m_medium;
}

void
BaseStationPhy::AddSurface(Ptr<Surface> surface)
{
    m_surfaces.push_back(surface);
}

const std::vector<Ptr<Surface>>&
BaseStationPhy::GetSurfaces() const
{
    return m_surfaces;
}

PlacedArray
BaseStationPhy::GetArray() const
{
    if (!m_medium || !GetMobility())
    {
        throw Error("this base station is not installed, or its simulation was destroyed");
    }
    if (m_columns * m_rows > MAX_ANTENNAS)
    {
        throw Error("a base station of ",
                    m_rows,
                    " Rows by ",
                    m_columns,
                    " Columns exceeds the limit of ",
                    MAX_ANTENNAS,
                    " antennas");
    }
    return {{m_columns, m_rows, m_spacing, m_medium->GetWavelength()},
            {ToPoint(GetMobility()->GetPosition()),
             m_orientation.Axes(m_azimuth, m_elevation, m_roll)}};
}

void
BaseStationPhy::SetNoise(double dbm)
{
    m_noisePower = std::pow(10.0, dbm / 10 - 3);
}

double
BaseStationPhy::GetNoise() const
{
    return 10 * std::log10(m_noisePower) + 30;
}

double
BaseStationPhy::GetNoisePower() const
{
    return m_noisePower;
}

Time
BaseStationPhy::GetPilotDuration() const
{
    return m_pilotDuration;
}

Time
BaseStationPhy::GetGuardTime() const
{
    return m_guardTime;
}

Ptr<const SpectrumModel>
BaseStationPhy::GetRxSpectrumModel() const
{
    if (!m_model)
    {
        m_model = Create<SpectrumModel>(Bands{detail::PilotBand(*this)});
    }
    return m_model;
}

void
BaseStationPhy::StartRx(Ptr<SpectrumSignalParameters> params)
{
    NS_LOG_FUNCTION(this << params->duration);
    m_receiver->Hear(params);
}

int64_t
BaseStationPhy::AssignStreams(int64_t stream)
{
    m_noise->SetStream(stream);
    return 1;
}

detail::FrontEnd&
BaseStationPhy::GetFrontEnd()
{
    return *m_receiver;
}

} // namespace ns3::bdris
