// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-base-station-phy.h"

#include "../base/detail/bd-ris-schedule-call.h"
#include "detail/bd-ris-interference.h"
#include "detail/bd-ris-neighbours.h"
#include "detail/bd-ris-wideband-reception.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

#include <iostream>
#include <utility>

namespace ns3::bdris
{

NS_LOG_COMPONENT_DEFINE("BdRisBaseStationPhy");
NS_OBJECT_ENSURE_REGISTERED(BaseStationPhy);

namespace
{

constexpr double DEFAULT_NOISE_DBM = -120;
constexpr double THERMAL_DBM_PER_HZ = -174;
constexpr double MOST_TONES = 65536;

/// ns-3 converts between two spectra in a time that grows with the product of their sizes.
constexpr double MOST_PARTS = 2048;

/// The echoes that are fitted, and the sidelobes of the next shift, need so many cells.
constexpr uint32_t LEAST_TONES_PER_SHIFT = 32;

/// A surface is beyond any Reach if the gain of its hop to the station is under this, 180 dB down.
constexpr double FAINTEST_LINK = 1e-9;

/// The ids of bursts have the station's number above so many bits.
constexpr int BURST_BITS = 48;

double
ToWatts(double dbm)
{
    return std::pow(10.0, dbm / 10 - 3);
}

/// An array's element pattern, which has its own axes, as seen in the scene's.
class TurnedPattern : public AntennaModel
{
  public:
    double GetGainDb(Angles angles) override
    {
        const double level = std::sin(angles.GetInclination());
        const Point ray(level * std::cos(angles.GetAzimuth()),
                        level * std::sin(angles.GetAzimuth()),
                        std::cos(angles.GetInclination()));
        return 20 * std::log10(gainAlong(ray));
    }

    std::function<double(const Point&)> gainAlong; ///< Gives the amplitude along a ray.
};

/// \return whether \p own and any \p other are on one node. The channels of ns-3.35 pass on such a
///         signal, and later ones do not.
bool
ShareNode(const SpectrumPhy& own, const Ptr<SpectrumPhy>& other)
{
    return other && other->GetDevice() && own.GetDevice() &&
           other->GetDevice()->GetNode() == own.GetDevice()->GetNode();
}

} // namespace

TypeId
BaseStationPhy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::BaseStationPhy")
            .SetParent<Phy>()
            .SetGroupName("BdRis")
            .AddConstructor<BaseStationPhy>()
            .AddAttribute("Columns",
                          "The number of antennas in a row.",
                          UintegerValue(8),
                          MakeUintegerAccessor(&BaseStationPhy::m_columns),
                          MakeUintegerChecker<uint32_t>(1, MAX_ANTENNAS))
            .AddAttribute("Rows",
                          "The number of rows of antennas.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&BaseStationPhy::m_rows),
                          MakeUintegerChecker<uint32_t>(1, MAX_ANTENNAS))
            .AddAttribute("Spacing",
                          "The distance between neighbouring antennas, in wavelengths.",
                          DoubleValue(0.5),
                          MakeDoubleAccessor(&BaseStationPhy::m_spacing),
                          MakeDoubleChecker<double>(0.05, 1000))
            .AddAttribute("Azimuth",
                          "The azimuth of the array's normal, from +x towards +y, in degrees.",
                          DoubleValue(90),
                          MakeDoubleAccessor(&BaseStationPhy::m_azimuth),
                          MakeDoubleChecker<double>(-360, 360))
            .AddAttribute("Elevation",
                          "The elevation of the array's normal above the horizontal, in degrees.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&BaseStationPhy::m_elevation),
                          MakeDoubleChecker<double>(-90, 90))
            .AddAttribute("Roll",
                          "The angle by which the array is turned about its normal, raising its "
                          "left side, in degrees.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&BaseStationPhy::m_roll),
                          MakeDoubleChecker<double>(-360, 360))
            .AddAttribute("ElementPattern",
                          "The pattern of one antenna, with +x along the normal. Without one it is "
                          "isotropic.",
                          PointerValue(),
                          MakePointerAccessor(&BaseStationPhy::m_pattern),
                          MakePointerChecker<AntennaModel>())
            .AddAttribute("Noise",
                          "The receiver's noise on each sample of each antenna, in dBm, unless "
                          "NoiseFigure gives it.",
                          DoubleValue(DEFAULT_NOISE_DBM),
                          MakeDoubleAccessor(&BaseStationPhy::SetNoise, &BaseStationPhy::GetNoise),
                          MakeDoubleChecker<double>(-200, 100))
            .AddAttribute(
                "NoiseFigure",
                "The receiver's noise figure, in dB. The noise is then -174 dBm/Hz plus this, over "
                "the pilots' band. A negative value leaves the noise to Noise.",
                DoubleValue(-1),
                MakeDoubleAccessor(&BaseStationPhy::m_noiseFigure),
                MakeDoubleChecker<double>(-1, 100))
            .AddAttribute("PilotDuration",
                          "The duration of one pilot. Its inverse is the band in which Noise is "
                          "given, and which the pilots fill unless there is a Bandwidth.",
                          TimeValue(MicroSeconds(4)),
                          MakeTimeAccessor(&BaseStationPhy::m_pilotDuration),
                          MakeTimeChecker(NanoSeconds(1), Seconds(1)))
            .AddAttribute("GuardTime",
                          "The silence that follows each burst. Pilots that are delayed by more "
                          "are not received.",
                          TimeValue(MicroSeconds(10)),
                          MakeTimeAccessor(&BaseStationPhy::m_guardTime),
                          MakeTimeChecker(Seconds(0), Seconds(1)))
            .AddAttribute(
                "Interference",
                "Whether it hears the rest of the channel: other radios as noise, and the pilots "
                "of other networks as they are. It always hears those of its own network.",
                BooleanValue(false),
                MakeBooleanAccessor(&BaseStationPhy::m_interference),
                MakeBooleanChecker())
            .AddAttribute("InterferenceRange",
                          "Other cells' targets and surfaces that are further from the station are "
                          "left out, in m. 0 leaves out none.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&BaseStationPhy::m_interferenceRange),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("Reach",
                          "The station uses only the surfaces within this distance that have a "
                          "path to it when the run begins, in m. With 0 it uses all.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&BaseStationPhy::SetReach, &BaseStationPhy::GetReach),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("DrawSamples",
                          "Whether to draw every sample of a burst even where the matched filter's "
                          "outputs can be drawn directly, with the same distribution.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&BaseStationPhy::m_samples),
                          MakeBooleanChecker())
            .AddAttribute("Bandwidth",
                          "The band of OFDM pilots, in Hz. A burst keeps its airtime and energy, "
                          "and the noise its density. 0 sends the pilots in one narrow band.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&BaseStationPhy::m_bandwidth),
                          MakeDoubleChecker<double>(0, 1e11))
            .AddAttribute("SubcarrierSpacing",
                          "The spacing of the subcarriers of OFDM pilots, in Hz: 15 kHz times a "
                          "power of two, up to 960 kHz.",
                          DoubleValue(120e3),
                          MakeDoubleAccessor(&BaseStationPhy::m_subcarrierSpacing),
                          MakeDoubleChecker<double>(15e3, 960e3))
            .AddAttribute("Comb",
                          "A target sends OFDM pilots on one subcarrier in so many: 1, 2, 4 or 8. "
                          "So many targets can share a burst without longer codes.",
                          UintegerValue(8),
                          MakeUintegerAccessor(&BaseStationPhy::m_comb),
                          MakeUintegerChecker<uint32_t>(1, 8))
            .AddAttribute("CyclicShifts",
                          "How many targets can share each comb: 1, 2, 4 or 8. Each gets an equal "
                          "part of the delays that the comb tells apart, so the reach shrinks.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&BaseStationPhy::m_shifts),
                          MakeUintegerChecker<uint32_t>(1, 8))
            .AddAttribute("ClockError",
                          "The RMS error with which the station knows a target's clock in each "
                          "burst, in s. A negative value leaves the clock unknown, so that only "
                          "differences of delays count.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&BaseStationPhy::m_clockError),
                          MakeDoubleChecker<double>(-1, 1))
            .AddAttribute(
                "ClockOffset",
                "The largest offset of a target's clock that the timing advance leaves, in s.",
                DoubleValue(50e-9),
                MakeDoubleAccessor(&BaseStationPhy::m_clockOffset),
                MakeDoubleChecker<double>(0, 1))
            .AddAttribute("ClockDrift",
                          "The RMS rate at which the targets' clocks drift, in seconds a second.",
                          DoubleValue(1e-7),
                          MakeDoubleAccessor(&BaseStationPhy::m_clockDrift),
                          MakeDoubleChecker<double>(0, 1e-3))
            .AddAttribute("CarrierOffset",
                          "Whether the drift of a target's clock moves its carrier too, so that "
                          "the receiver of OFDM pilots must find that offset in each burst.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&BaseStationPhy::m_carrierOffset),
                          MakeBooleanChecker())
            .AddAttribute("LineOfSightMargin",
                          "A direct path that is more than this many dB weaker than it would be "
                          "in free space is taken for an echo, and left out of the fix.",
                          DoubleValue(10),
                          MakeDoubleAccessor(&BaseStationPhy::m_lineOfSightMargin),
                          MakeDoubleChecker<double>(0, 300))
            .AddTraceSource("RxBegin",
                            "The SpectrumChannel begins to deliver pilots that the station awaits.",
                            MakeTraceSourceAccessor(&BaseStationPhy::m_rxBegin),
                            "ns3::bdris::BaseStationPhy::RxBeginCallback")
            .AddTraceSource("Samples",
                            "A burst is over, and its samples were drawn.",
                            MakeTraceSourceAccessor(&BaseStationPhy::m_samplesTrace),
                            "ns3::bdris::BaseStationPhy::SamplesCallback")
            .AddTraceSource(
                "Truth",
                "Pilots came through a surface. The truth about them is for logging only.",
                MakeTraceSourceAccessor(&BaseStationPhy::m_truth),
                "ns3::bdris::BaseStationPhy::TruthCallback");
    return tid;
}

BaseStationPhy::BaseStationPhy()
    : m_others(std::make_unique<detail::Interference>())
{
}

BaseStationPhy::~BaseStationPhy() = default;

void
BaseStationPhy::DoDispose()
{
    m_receptions.clear();
    m_spare.reset();
    m_neighbours.reset();
    m_links.clear();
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
    if (!surface)
    {
        throw Error("AddSurface() needs a surface, not a null pointer");
    }
    if (std::find(m_surfaces.begin(), m_surfaces.end(), surface) != m_surfaces.end())
    {
        throw Error("this surface serves this base station already");
    }
    m_numbers.push_back(m_numbers.empty() ? 0 : m_numbers.back() + 1);
    m_surfaces.push_back(surface);
    m_links.emplace_back();
}

const std::vector<Ptr<Surface>>&
BaseStationPhy::GetSurfaces() const
{
    return m_surfaces;
}

uint32_t
BaseStationPhy::GetSurfaceNumber(std::size_t surface) const
{
    return m_numbers.at(surface);
}

void
BaseStationPhy::SetReach(double reach)
{
    if (m_neighbours && reach != m_reach)
    {
        throw Error("Reach has chosen the surfaces already: set it before recording or running");
    }
    m_reach = reach;
}

double
BaseStationPhy::GetReach() const
{
    return m_reach;
}

void
BaseStationPhy::ReceiveOnDemand()
{
    m_deferred = true;
    ReceiveIfNeeded();
}

void
BaseStationPhy::ReceiveIfNeeded()
{
    if (m_deferred && (m_interference || !m_rxBegin.IsEmpty()))
    {
        m_deferred = false;
        GetChannel()->AddRx(this);
    }
}

void
BaseStationPhy::Join()
{
    ReceiveIfNeeded();
    if (m_neighbours || !GetChannel())
    {
        return;
    }
    const Point position = GetArray().pose.position;
    const Ptr<detail::Air> air = detail::Air::Of(GetChannel());
    m_burstBase = uint64_t{air->Join(*m_medium, m_surfaces)} << BURST_BITS;
    m_neighbours = std::make_unique<detail::Neighbours>(air);
    for (auto s = static_cast<std::ptrdiff_t>(m_surfaces.size()) - 1; m_reach > 0 && s >= 0; --s)
    {
        if ((m_surfaces[s]->GetEndpoint().position - position).norm() > m_reach ||
            !GetView(s).channel || GetLastView(s).channel->GetSingularValues()[0] < FAINTEST_LINK)
        {
            m_surfaces.erase(m_surfaces.begin() + s);
            m_numbers.erase(m_numbers.begin() + s);
            m_links.erase(m_links.begin() + s);
        }
    }
    m_links.shrink_to_fit();
    if (m_surfaces.empty())
    {
        throw Error("no surface within the Reach of ",
                    m_reach,
                    " m has a path to the base station");
    }
}

uint64_t
BaseStationPhy::GetBurstBase() const
{
    return m_burstBase;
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
    m_noisePower = ToWatts(dbm);
}

double
BaseStationPhy::GetNoise() const
{
    return 10 * std::log10(GetNoisePower()) + 30;
}

double
BaseStationPhy::GetNoisePower() const
{
    return m_noiseFigure < 0 ? m_noisePower
                             : GetThermalNoise() * std::pow(10.0, m_noiseFigure / 10);
}

double
BaseStationPhy::GetThermalNoise() const
{
    return ToWatts(THERMAL_DBM_PER_HZ) / m_pilotDuration.GetSeconds();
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
        m_band = GetBand();
        const uint32_t count = CountParts();
        const double width = (m_band.fh - m_band.fl) / count;
        Bands parts(count, m_band);
        for (uint32_t i = 0; count > 1 && i < count; ++i)
        {
            const double low = m_band.fl + i * width;
            parts[i] = {low, low + width / 2, i + 1 < count ? low + width : m_band.fh};
        }
        m_model = Create<SpectrumModel>(parts);
    }
    return m_model;
}

uint32_t
BaseStationPhy::CountParts() const
{
    const double tones = m_interference ? m_bandwidth / (m_subcarrierSpacing * m_comb) : 1;
    return static_cast<uint32_t>(std::clamp(tones, 1.0, MOST_PARTS));
}

BandInfo
BaseStationPhy::GetBand() const
{
    if (Seconds(1e-6).IsZero() || m_pilotDuration.IsZero())
    {
        throw Error("the resolution of ns-3's clock is too coarse for the pilots: give "
                    "Time::SetResolution() microseconds or finer, and a PilotDuration of at least "
                    "one tick");
    }
    const double carrier = SPEED_OF_LIGHT / m_medium->GetWavelength();
    const double half = m_bandwidth > 0 ? m_bandwidth / 2 : 0.5 / m_pilotDuration.GetSeconds();
    return {carrier - half, carrier, carrier + half};
}

double
BaseStationPhy::GetClockVariance() const
{
    return m_clockError < 0 ? std::numeric_limits<double>::infinity() : m_clockError * m_clockError;
}

double
BaseStationPhy::GetLineOfSightMargin() const
{
    return m_lineOfSightMargin;
}

OfdmBand
BaseStationPhy::MakeOfdmBand() const
{
    const double numerology = std::log2(m_subcarrierSpacing / 15e3);
    if (std::abs(numerology - std::round(numerology)) > 1e-9)
    {
        throw Error("SubcarrierSpacing is ",
                    m_subcarrierSpacing,
                    " Hz; it must be 15 kHz times a power of two");
    }
    if ((m_comb & (m_comb - 1)) != 0)
    {
        throw Error("Comb is ", m_comb, "; it must be 1, 2, 4 or 8");
    }
    const double carrier = m_medium->GetFrequency();
    const double tones = std::max(1.0, std::floor(m_bandwidth / (m_subcarrierSpacing * m_comb)));
    if (m_bandwidth < m_subcarrierSpacing || m_bandwidth > carrier / 4 || tones > MOST_TONES)
    {
        throw Error("Bandwidth is ",
                    m_bandwidth,
                    " Hz; it must hold from one subcarrier of ",
                    m_subcarrierSpacing,
                    " Hz to ",
                    MOST_TONES * m_comb,
                    " of them, and be at most a quarter of the Frequency");
    }
    if ((m_shifts & (m_shifts - 1)) != 0 ||
        (m_shifts > 1 && tones < LEAST_TONES_PER_SHIFT * m_shifts))
    {
        throw Error("CyclicShifts is ",
                    m_shifts,
                    "; it must be 1, 2, 4 or 8, and each shift needs ",
                    LEAST_TONES_PER_SHIFT,
                    " of the Bandwidth's ",
                    tones,
                    " tones");
    }
    const OfdmBand band{carrier,
                        m_subcarrierSpacing,
                        m_comb,
                        static_cast<uint32_t>(tones),
                        GetClockVariance(),
                        m_shifts,
                        m_carrierOffset ? 2 * PI * carrier * m_clockDrift : 0};
    if (m_clockOffset > -band.GetEarliest() / 2)
    {
        throw Error("a ClockOffset of ",
                    m_clockOffset,
                    " s makes delays ambiguous: keep it under ",
                    -band.GetEarliest() / 2,
                    " s, or use a smaller Comb, CyclicShifts or SubcarrierSpacing");
    }
    return band;
}

std::shared_ptr<const OfdmBand>
BaseStationPhy::GetOfdmBand() const
{
    if (!m_wideband && m_bandwidth > 0)
    {
        GetArray(); // It refuses a station that is not installed.
        m_wideband = std::make_shared<detail::Wideband>(
            detail::Wideband{std::make_shared<OfdmBand>(MakeOfdmBand()),
                             {m_clockOffset, m_clockDrift},
                             m_pilotDuration.GetSeconds() * m_subcarrierSpacing,
                             m_others.get()});
    }
    return m_wideband ? m_wideband->band : nullptr;
}

void
BaseStationPhy::CheckWideband() const
{
    const auto band = GetOfdmBand();
    if (!band)
    {
        if (m_clockError >= 0)
        {
            throw Error("ClockError (--clockError) needs a Bandwidth (--bandwidth): pilots in one "
                        "narrow band measure no delay");
        }
        if (m_shifts > 1 || m_carrierOffset)
        {
            throw Error(m_carrierOffset ? "CarrierOffset" : "CyclicShifts",
                        " needs a Bandwidth (--bandwidth)");
        }
        return;
    }
    const std::size_t parts = GetRxSpectrumModel()->GetNumBands();
    const char* changed =
        band->spacing != m_subcarrierSpacing                   ? "SubcarrierSpacing"
        : band->comb != m_comb                                 ? "Comb"
        : band->clockVariance != GetClockVariance()            ? "ClockError"
        : !m_wideband->clocks.Has(m_clockOffset, m_clockDrift) ? "ClockOffset or ClockDrift"
        : m_wideband->noiseRatio != m_pilotDuration.GetSeconds() * m_subcarrierSpacing
            ? "PilotDuration"
        : band->shifts != m_shifts                                           ? "CyclicShifts"
        : (band->carrierOffset > 0) != (m_carrierOffset && m_clockDrift > 0) ? "CarrierOffset"
        : GetBand().fh != m_band.fh                                          ? "Bandwidth"
        : parts < CountParts()                                               ? "Interference"
                                                                             : nullptr;
    if (changed != nullptr)
    {
        throw Error(
            changed,
            " has changed since the band was fixed: set it before installing the base station");
    }
    DoubleValue multipath;
    m_medium->GetAttribute("Multipath", multipath);
    const char* refused = multipath.Get() > 0 ? "Multipath" : m_samples ? "DrawSamples" : nullptr;
    if (refused != nullptr)
    {
        throw Error(refused,
                    " is modelled in one narrow band only, so it cannot be used with a Bandwidth");
    }
}

Ptr<AntennaModel>
BaseStationPhy::GetPattern() const
{
    if (!m_pattern)
    {
        return nullptr;
    }
    if (!m_turnedPattern)
    {
        auto turned = CreateObject<TurnedPattern>();
        turned->gainAlong = [this](const Point& ray) {
            return PatternGain(m_pattern,
                               m_orientation.Axes(m_azimuth, m_elevation, m_roll).transpose() *
                                   ray);
        };
        m_turnedPattern = turned;
    }
    return m_turnedPattern;
}

detail::Antennas
BaseStationPhy::GetAntennas() const
{
    return {GetArray(), Endpoint::Of(GetMobility()), GetPattern(), GetNoisePower(), GetOfdmBand()};
}

const SurfaceView&
BaseStationPhy::GetView(std::size_t surface)
{
    const detail::Antennas antennas = GetAntennas();
    m_links.at(surface).Update(*m_medium, *m_surfaces[surface], antennas);
    return m_links[surface].GetView();
}

const SurfaceView&
BaseStationPhy::GetLastView(std::size_t surface) const
{
    return m_links.at(surface).GetView();
}

void
BaseStationPhy::RequireIdentifiable(std::size_t surface, std::size_t configurations)
{
    if (GetView(surface).channel && m_links[surface].GetTruth().channel)
    {
        bdris::RequireIdentifiable(*m_links[surface].GetTruth().channel, configurations);
    }
}

void
BaseStationPhy::Check()
{
    GetRxSpectrumModel(); // It fixes the band.
    if (const BandInfo now = GetBand(); m_band.fc != now.fc || m_band.fh != now.fh)
    {
        throw Error(
            m_band.fc != now.fc             ? "Frequency"
            : m_bandwidth > 0 || m_wideband ? "Bandwidth"
                                            : "PilotDuration",
            " has changed since the band was fixed: set it before installing the base station");
    }
    CheckWideband();
    if (m_noiseFigure >= 0 && m_noisePower != ToWatts(DEFAULT_NOISE_DBM) &&
        std::abs(m_noisePower / GetNoisePower() - 1) > 1e-3)
    {
        throw Error(
            "the base station's Noise and NoiseFigure both give its noise: set one of them");
    }
    if (GetNoisePower() < 0.99 * GetThermalNoise())
    {
        std::clog
            << "warning: Noise is " << GetNoise() << " dBm, which is below the thermal noise of "
            << 10 * std::log10(GetThermalNoise()) + 30
            << " dBm in the pilots' band; NoiseFigure (--noiseFigure) derives it from the band\n";
    }
    if (std::any_of(m_surfaces.begin(), m_surfaces.end(), [](const Ptr<Surface>& surface) {
            return surface->OverstatesAperture();
        }))
    {
        std::clog
            << "warning: at a Spacing under 0.5, elements of unit gain can collect more power than "
               "falls on the surface; Element=aperture (--element=aperture) gives each its area\n";
    }
    for (std::size_t s = 0; s < m_surfaces.size(); ++s)
    {
        m_surfaces[s]->Check();
        if (const SurfaceView& view = GetView(s); !view.channel)
        {
            const bool faces = view.array.pose.Faces(GetArray().pose.position);
            std::clog << "warning: the base station is " << (faces ? "hidden from" : "behind")
                      << " surface " << m_numbers[s] << ", so nothing reaches it that way\n";
        }
        else if (!m_links[s].GetTruth().lineOfSight && m_medium->HasBlockage())
        {
            std::clog << "warning: a building stands between surface " << m_numbers[s]
                      << " and the base station\n";
        }
    }
}

void
BaseStationPhy::Listen(const BurstPlan& plan, std::function<void(const Observation&)> done)
{
    if (GetOfdmBand())
    {
        CheckWideband(); // Some of what it refuses can be turned on at any time.
    }
    ReceiveIfNeeded();
    if (!m_spare)
    {
        m_spare = m_wideband ? std::make_unique<detail::WidebandReception>(m_wideband)
                             : std::make_unique<detail::Reception>();
    }
    detail::Reception* reception = m_receptions.emplace_back(std::move(m_spare)).get();
    reception->Await(plan);
    if (m_neighbours)
    {
        m_neighbours->GetAir().KeepFor(plan.duration + m_guardTime);
    }
    const Time wait = plan.start - Simulator::Now();
    detail::CallAfter(wait, [this, reception] { Begin(*reception); });
    detail::ScheduleCall(wait + plan.duration + m_guardTime,
                         [this, reception, done = std::move(done)] { Finish(reception, done); });
}

void
BaseStationPhy::Begin(detail::Reception& reception)
{
    const detail::Antennas antennas = GetAntennas();
    for (std::size_t s = 0; s < m_surfaces.size(); ++s)
    {
        m_links[s].Update(*m_medium, *m_surfaces[s], antennas);
    }
    reception.Begin(antennas, m_surfaces, m_links);
}

void
BaseStationPhy::Hear(const PilotSignalParameters& pilots, const Ptr<AntennaModel>& antenna)
{
    const auto awaited =
        std::find_if(m_receptions.begin(), m_receptions.end(), [&](const auto& reception) {
            return reception->GetPlan().id == pilots.burst;
        });
    if (awaited == m_receptions.end())
    {
        return;
    }
    // The serving station knows the pilots' codes, so it is the one to show them to the others.
    if (const BurstPlan& plan = (*awaited)->GetPlan();
        m_neighbours && !m_wideband && (plan.id ^ m_burstBase) >> BURST_BITS == 0)
    {
        m_neighbours->Announce(*m_medium, plan, pilots, antenna);
    }
    const double delay =
        CalculateDistance(pilots.position, GetMobility()->GetPosition()) / SPEED_OF_LIGHT;
    if (Seconds(delay) <= m_guardTime)
    {
        (*awaited)->Hear(*m_medium, pilots, antenna);
    }
    else if (!std::exchange(m_warnedOfDelay, true))
    {
        std::clog << "warning: pilots took " << delay
                  << " s to arrive, which is more than GuardTime, so they were not received\n";
    }
}

void
BaseStationPhy::StartRx(Ptr<SpectrumSignalParameters> params)
{
    NS_LOG_FUNCTION(this << params->duration);
    const auto* pilots = dynamic_cast<const PilotSignalParameters*>(PeekPointer(params));
    if (pilots != nullptr &&
        std::any_of(m_receptions.begin(), m_receptions.end(), [&](const auto& reception) {
            return reception->Includes(*pilots);
        }))
    {
        m_rxBegin(*pilots);
    }
    else if (m_interference && !ShareNode(*this, params->txPhy) &&
             !(pilots != nullptr && m_neighbours && !m_wideband &&
               m_neighbours->Covers(pilots->burst, *m_medium)))
    {
        const Time now = Simulator::Now();
        Time earliest = now;
        for (const auto& reception : m_receptions)
        {
            earliest = std::min(earliest, reception->GetPlan().start);
        }
        m_others->Forget(earliest);
        const std::size_t parts = GetRxSpectrumModel()->GetNumBands();
        m_others->Add(*params, m_band, now, parts);
    }
}

void
BaseStationPhy::Finish(const detail::Reception* ended,
                       const std::function<void(const Observation&)>& done)
{
    const auto found = std::find_if(m_receptions.begin(),
                                    m_receptions.end(),
                                    [&](const auto& other) { return other.get() == ended; });
    std::unique_ptr<detail::Reception> reception = std::move(*found);
    m_receptions.erase(found);
    const bool shared = m_neighbours && m_neighbours->GetAir().IsShared();
    if (shared)
    {
        m_neighbours->SetScope(
            {m_interferenceRange > 0 ? m_interferenceRange : HUGE_VAL, m_interference});
    }
    done(reception->Finish(*m_medium,
                           {GetNoisePower(),
                            m_others->During(reception->GetPlan()),
                            m_samples,
                            m_noise,
                            m_truth,
                            m_samplesTrace,
                            shared ? m_neighbours.get() : nullptr}));
    m_spare = std::move(reception);
}

int64_t
BaseStationPhy::AssignStreams(int64_t stream)
{
    m_noise.SetStream(stream);
    return 1;
}

} // namespace ns3::bdris
