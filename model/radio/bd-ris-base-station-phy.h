// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BASE_STATION_PHY_H
#define BD_RIS_BASE_STATION_PHY_H

#include "ns3/bd-ris-phy.h"
#include "ns3/bd-ris-pilot-signal-parameters.h"
#include "ns3/bd-ris-surface.h"

namespace ns3::bdris
{

namespace detail
{
class FrontEnd;
class Receiver;
} // namespace detail

/// \ingroup bd-ris
/// The truth about one target's line of sight through one surface in one burst.
struct PathTruth
{
    uint32_t target = 0;  ///< The controller's number for the target.
    uint32_t surface = 0; ///< The surface's number.
    bool visible = false; ///< Whether no building obstructs either hop.
    double snr = 0;       ///< After the matched filter, over all antennas and pilots; not in dB.
    /// The Fisher information on the surface's Unknowns, for the configurations really applied.
    Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
    /// What no configurations could exceed, with every pilot usable and thermal noise alone.
    Eigen::Matrix3d limit = Eigen::Matrix3d::Zero();
    /// The SNR if the whole surface were focused on the target for the whole burst; not in dB.
    double focusedSnr = 0;
    bool orderLost = false; ///< Whether the surface had a part, and its order had not arrived.
    /// The error that the other paths cause in the estimate of each Coordinate, to first order.
    Direction bias = Direction::Zero();
};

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
    /// \return the surfaces, in the order in which they were added
    const std::vector<Ptr<Surface>>& GetSurfaces() const;

    /// \return its antennas, and their pose now
    PlacedArray GetArray() const;
    /// \return the thermal noise on one sample, in W
    double GetNoisePower() const;
    /// \return the duration of one pilot
    Time GetPilotDuration() const;
    /// \return how long it waits after a burst, for the propagation delay
    Time GetGuardTime() const;

    /// \return one band around the carrier, 1/PilotDuration wide; fixed at the first call
    Ptr<const SpectrumModel> GetRxSpectrumModel() const override;
    void StartRx(Ptr<SpectrumSignalParameters> params) override;

    /// Fixes the random \p stream. \return the number of streams used
    int64_t AssignStreams(int64_t stream);

    /// The signature of the trace source RxBegin. \param pilots what begins to arrive
    using RxBeginCallback = void (*)(const PilotSignalParameters& pilots);
    /// The signature of the trace source Samples. \param samples M×L, in √W
    using SamplesCallback = void (*)(const CMatrix& samples);
    /// The signature of the trace source Truth. \param truth of one path
    using TruthCallback = void (*)(const PathTruth& truth);

    /// \cond
    detail::FrontEnd& GetFrontEnd();
    /// \endcond

  protected:
    void DoDispose() override;

  private:
    friend class detail::Receiver;

    /// \param dbm the attribute Noise
    void SetNoise(double dbm);
    /// \return the attribute Noise
    double GetNoise() const;

    uint32_t m_columns = 0;      ///< Attribute Columns.
    uint32_t m_rows = 0;         ///< Attribute Rows.
    double m_spacing = 0;        ///< Attribute Spacing.
    double m_azimuth = 0;        ///< Attribute Azimuth.
    double m_elevation = 0;      ///< Attribute Elevation.
    double m_roll = 0;           ///< Attribute Roll.
    Ptr<AntennaModel> m_pattern; ///< Attribute ElementPattern.
    double m_noisePower = 0;     ///< Attribute Noise, in W.
    Time m_pilotDuration;        ///< Attribute PilotDuration.
    Time m_guardTime;            ///< Attribute GuardTime.
    bool m_interference = false; ///< Attribute Interference.
    bool m_samples = false;      ///< Attribute DrawSamples.

    Ptr<Medium> m_medium;                                   ///< The propagation.
    std::vector<Ptr<Surface>> m_surfaces;                   ///< Those it hears through.
    mutable Ptr<const SpectrumModel> m_model;               ///< Its band.
    mutable detail::Orientation m_orientation;              ///< Its axes.
    Ptr<UniformRandomVariable> m_noise;                     ///< Draws the noise.
    std::unique_ptr<detail::Receiver> m_receiver;           ///< Does the work.
    TracedCallback<const PilotSignalParameters&> m_rxBegin; ///< Trace source RxBegin.
    TracedCallback<const CMatrix&> m_samplesTrace;          ///< Trace source Samples.
    TracedCallback<const PathTruth&> m_truth;               ///< Trace source Truth.
};

} // namespace ns3::bdris

#endif // BD_RIS_BASE_STATION_PHY_H
