// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BASE_STATION_PHY_H
#define BD_RIS_BASE_STATION_PHY_H

#include "ns3/bd-ris-burst-plan.h"
#include "ns3/bd-ris-path-truth.h"
#include "ns3/bd-ris-phy.h"
#include "ns3/bd-ris-pilot-signal-parameters.h"
#include "ns3/bd-ris-surface.h"

#include <functional>

namespace ns3::bdris
{

namespace detail
{
class Interference;
class Neighbours;
class Reception;
class SurfaceLink;
struct Antennas;
struct Wideband;
} // namespace detail

/**
 * \ingroup bd-ris
 * The base station's array receiver. It listens for each burst through the surfaces that were
 * added to it, and hands the controller the matched filter's noisy outputs.
 */
class BaseStationPhy : public Phy
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    BaseStationPhy();
    ~BaseStationPhy() override;

    /// \param medium the propagation of the pilots
    void SetMedium(Ptr<Medium> medium);
    /// \return the medium
    Ptr<Medium> GetMedium() const;

    /// \param surface one more through which it hears targets
    void AddSurface(Ptr<Surface> surface);
    /// \return the surfaces, in the order in which they were added. From when the controller is
    /// prepared, these are only the ones within the Reach.
    const std::vector<Ptr<Surface>>& GetSurfaces() const;
    /// \return how many surfaces were added before its number \p surface, within the Reach or not
    uint32_t GetSurfaceNumber(std::size_t surface) const;

    /// \return its antennas, and their pose now
    PlacedArray GetArray() const;
    /// \return the thermal noise on one sample, in W
    double GetNoisePower() const;
    /// \return the duration of one pilot
    Time GetPilotDuration() const;
    /// \return how long it waits after a burst, for the propagation delay
    Time GetGuardTime() const;

    /// \return the subcarriers of its OFDM pilots, fixed at the first call; null without a
    /// Bandwidth \throws Error if the attributes give no such band
    std::shared_ptr<const OfdmBand> GetOfdmBand() const;
    /// \return the variance with which it knows the targets' clocks, in s²; infinite if it does not
    double GetClockVariance() const;
    /// \return the attribute LineOfSightMargin, in dB
    double GetLineOfSightMargin() const;

    /// \return one band around the carrier, Bandwidth or else 1/PilotDuration wide; fixed at the
    /// first call. With a Bandwidth and Interference, it is divided into a part for each tone.
    Ptr<const SpectrumModel> GetRxSpectrumModel() const override;
    void StartRx(Ptr<SpectrumSignalParameters> params) override;

    Ptr<AntennaModel> GetPattern() const override;

    /// \return what the station knows now of its surface number \p surface
    const SurfaceView& GetView(std::size_t surface);

    /// \return what the station knew of its surface number \p surface when it last looked
    const SurfaceView& GetLastView(std::size_t surface) const;

    /// Receives the burst of \p plan, and calls \p done when its guard time is over, whatever was
    /// heard.
    void Listen(const BurstPlan& plan, std::function<void(const Observation&)> done);

    /// Takes \p pilots that a target begins to send through \p antenna, if they are awaited.
    void Hear(const PilotSignalParameters& pilots, const Ptr<AntennaModel>& antenna);

    /// Fixes the random \p stream. \return the number of streams used
    int64_t AssignStreams(int64_t stream);

    /// The signature of the trace source RxBegin. \param pilots what begins to arrive
    using RxBeginCallback = void (*)(const PilotSignalParameters& pilots);
    /// The signature of the trace source Samples. \param samples M×L, in √W
    using SamplesCallback = void (*)(const CMatrix& samples);
    /// The signature of the trace source Truth. \param truth of one path
    using TruthCallback = void (*)(const PathTruth& truth);

    /// \cond
    /// Adds itself to its channel's receivers only once Interference or RxBegin needs that, since
    /// the channel copies every burst for every receiver.
    void ReceiveOnDemand();
    /// Joins the other stations on its channel, and keeps the surfaces within its Reach.
    void Join();
    /// \return a number that the ids of its bursts count on from, so that they are its own
    uint64_t GetBurstBase() const;
    /// Refuses settings that cannot work, and warns of those that are not physical.
    void Check();
    /// \throws Error if so many configurations tell nothing through the surface. Its view cannot
    /// show that, since an error in the known G raises its rank.
    void RequireIdentifiable(std::size_t surface, std::size_t configurations);
    /// \endcond

  protected:
    void DoDispose() override;

  private:
    /// \return its antennas now
    detail::Antennas GetAntennas() const;
    /// \return the band that the pilots take up, by the attributes as they stand now
    BandInfo GetBand() const;
    /// \return the noise of a receiver with a noise figure of 0 dB, in W
    double GetThermalNoise() const;
    /// \return how many parts of the band are told apart, by the attributes as they stand now
    uint32_t CountParts() const;
    /// \return the subcarriers, by the attributes as they stand now
    OfdmBand MakeOfdmBand() const;
    /// \throws Error that names a setting which OFDM pilots would ignore, or which needs them
    void CheckWideband() const;
    /// Joins its channel's receivers, if ReceiveOnDemand() has put that off and it is needed now.
    void ReceiveIfNeeded();
    /// Notes the state of the deployment as \p reception begins.
    void Begin(detail::Reception& reception);
    /// Gives \p done the result of the reception that has \p ended.
    void Finish(const detail::Reception* ended,
                const std::function<void(const Observation&)>& done);

    /// \param reach the attribute Reach
    void SetReach(double reach);
    /// \return the attribute Reach
    double GetReach() const;
    /// \param dbm the attribute Noise
    void SetNoise(double dbm);
    /// \return the attribute Noise
    double GetNoise() const;

    uint32_t m_columns = 0;         ///< Attribute Columns.
    uint32_t m_rows = 0;            ///< Attribute Rows.
    double m_spacing = 0;           ///< Attribute Spacing.
    double m_azimuth = 0;           ///< Attribute Azimuth.
    double m_elevation = 0;         ///< Attribute Elevation.
    double m_roll = 0;              ///< Attribute Roll.
    Ptr<AntennaModel> m_pattern;    ///< Attribute ElementPattern.
    double m_noisePower = 0;        ///< Attribute Noise, in W.
    double m_noiseFigure = -1;      ///< Attribute NoiseFigure.
    Time m_pilotDuration;           ///< Attribute PilotDuration.
    Time m_guardTime;               ///< Attribute GuardTime.
    bool m_interference = false;    ///< Attribute Interference.
    bool m_samples = false;         ///< Attribute DrawSamples.
    double m_bandwidth = 0;         ///< Attribute Bandwidth.
    double m_subcarrierSpacing = 0; ///< Attribute SubcarrierSpacing.
    uint32_t m_comb = 0;            ///< Attribute Comb.
    double m_clockError = -1;       ///< Attribute ClockError.
    double m_clockOffset = 0;       ///< Attribute ClockOffset.
    double m_clockDrift = 0;        ///< Attribute ClockDrift.
    uint32_t m_shifts = 0;          ///< Attribute CyclicShifts.
    bool m_carrierOffset = false;   ///< Attribute CarrierOffset.
    double m_lineOfSightMargin = 0; ///< Attribute LineOfSightMargin.
    double m_reach = 0;             ///< Attribute Reach.
    double m_interferenceRange = 0; ///< Attribute InterferenceRange.

    Ptr<Medium> m_medium;                             ///< The propagation.
    std::vector<Ptr<Surface>> m_surfaces;             ///< Those it hears through.
    std::vector<uint32_t> m_numbers;                  ///< Their places among all that were added.
    std::unique_ptr<detail::Neighbours> m_neighbours; ///< The other cells; null before Join().
    uint64_t m_burstBase = 0;                         ///< See GetBurstBase().
    mutable Ptr<const SpectrumModel> m_model;         ///< Its band.
    mutable BandInfo m_band{};                        ///< The whole of that.
    mutable detail::Orientation m_orientation;        ///< Its axes.
    mutable Ptr<AntennaModel> m_turnedPattern;        ///< ElementPattern in the scene's axes.
    RandomStream m_noise;                             ///< Draws the noise.
    std::vector<detail::SurfaceLink> m_links;         ///< The hop from each surface.
    mutable std::shared_ptr<detail::Wideband> m_wideband; ///< Its subcarriers and the clocks.
    /// The bursts that are awaited or on the air.
    std::deque<std::unique_ptr<detail::Reception>> m_receptions;
    std::unique_ptr<detail::Reception> m_spare;     ///< One that is over, to be used again.
    std::unique_ptr<detail::Interference> m_others; ///< The other signals in the band.
    bool m_deferred = false;      ///< Whether it has yet to join its channel's receivers.
    bool m_warnedOfDelay = false; ///< Whether pilots have come too late.
    TracedCallback<const PilotSignalParameters&> m_rxBegin; ///< Trace source RxBegin.
    TracedCallback<const CMatrix&> m_samplesTrace;          ///< Trace source Samples.
    TracedCallback<const PathTruth&> m_truth;               ///< Trace source Truth.
};

} // namespace ns3::bdris

#endif // BD_RIS_BASE_STATION_PHY_H
