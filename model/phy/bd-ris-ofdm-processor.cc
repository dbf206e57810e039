// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-ofdm-processor.h"

#include "../estimation/detail/bd-ris-delay-profile.h"
#include "../estimation/detail/bd-ris-doppler.h"
#include "../estimation/detail/bd-ris-offset-search.h"
#include "../estimation/detail/bd-ris-path-fit.h"
#include "../math/detail/bd-ris-linear-algebra.h"

#include "ns3/bd-ris-detection.h"
#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-estimator.h"
#include "ns3/bd-ris-path-truth.h"
#include "ns3/bd-ris-sweep.h"
#include "ns3/uinteger.h"

#include <map>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(OfdmProcessor);

namespace
{

using Eigen::Index;

/// How far from the aim an estimate is believed, in RMS beamwidths.
constexpr double REACH = 1.2;

/// The probability that noise passes for an echo at one delay.
constexpr double FALSE_ECHO_RATE = 2e-5;

/// The probability that noise alone makes a confirming burst look as if it came from a sidelobe,
/// and the share of a strong path's energy that may stay unexplained in one.
constexpr double MISFIT_RATE = 1e-4;
constexpr double MISFIT_SHARE = 0.15;

/// The unexplained energy is averaged over about the inverse of this many bursts.
constexpr double MISFIT_GAIN = 0.15;

/// An echo that cannot be told from the first path has a random phase. Its part in phase biases the
/// angles, and its part in quadrature stays unexplained, so the second tells how large the first
/// is. It is one sample for each angle, and the variance is this much wider to cover its error.
constexpr double MISFIT_MARGIN = 3;

/// A sweep's delay is searched for a direction if one beam has this share of the energy that
/// detection takes. A target between four beams gives each about so much.
constexpr double SWEEP_SHARE = 0.4;

/// The running excesses of a χ² over the noise's, on one link.
struct Misfits
{
    double all = 0;        ///< For FittedPath::unexplained.
    double quadrature = 0; ///< For FittedPath::quadrature.
};

/// Takes \p misfit, a χ² with so many degrees of \p freedom, into the \p usual excess.
/// \return the excess that noise does not explain
double
ShowMisfit(double misfit, double freedom, double& usual)
{
    const double excess = misfit - freedom;
    const double noise = std::sqrt(2 * freedom);
    const double outlier = 4 * noise + 6;
    // One bad burst must not darken many after it.
    usual += MISFIT_GAIN * (std::min(excess, 4 * usual + 4 * outlier) - usual);
    return std::max(excess > outlier ? excess : 0, usual > noise + 0.5 ? usual : 0);
}

/// \return the model of the path that \p observation is aimed at
detail::PathModel
ModelSurface(const OfdmBand& band, const SurfaceObservation& observation)
{
    const SurfaceProgram& program = *observation.role.program;
    const BandChannel& channel = *observation.view.band;
    const auto nodes = static_cast<Index>(channel.beams.size());
    const Index beams = channel.beams[0].cols();
    const Index elements = channel.beams[0].rows();
    CMatrix outgoing(elements, beams * nodes);
    for (Index i = 0; i < outgoing.cols(); ++i)
    {
        outgoing.col(i) = channel.beams[i % nodes].col(i / nodes);
    }
    // Each column of these, as a row, takes the field that arrives to one output at one node.
    std::vector<CMatrix> incoming;
    for (const ScatteringMatrix& phi : program.configurations)
    {
        CMatrix& columns = incoming.emplace_back(phi.ApplyAdjoint(outgoing));
        for (Index i = 0; program.mask.size() > 0 && i < columns.cols(); ++i)
        {
            detail::Multiply(&columns(0, i), &columns(0, i), program.mask.data(), elements);
        }
    }
    const auto observe = [&, nodes, elements, incoming = std::move(incoming)](
                             const Direction& direction) {
        const RVector& weights = observation.snapshots.weights;
        const Index each = incoming[0].cols();
        CMatrix observed(weights.size() * each, 1 + observation.role.program->unknowns.Count());
        for (Index j = 0; j < nodes; ++j)
        {
            const CMatrix response = band.Retune(observation.view.array.geometry,
                                                 observation.view.band->nodes.frequencies[j])
                                         .Response(direction, observation.role.program->unknowns);
            for (Index row = j; row < observed.rows(); row += nodes)
            {
                for (Index c = 0; c < observed.cols(); ++c)
                {
                    observed(row, c) =
                        weights[row / each] * detail::Dot(&incoming[row / each](0, row % each),
                                                          &response(0, c),
                                                          elements);
                }
            }
        }
        return observed;
    };
    const Beam& beam = observation.beam;
    return {observe,
            program.unknowns,
            beam.direction,
            beam.aperture.Sharpness(beam.direction).cwiseMax(1e-9),
            REACH,
            0,
            0};
}

/// \return the direction from which a plane wave best matches \p outputs on \p array
Direction
Scan(const ArrayGeometry& array, const CVector& outputs)
{
    const Direction sharpness = array.Sharpness();
    const auto across = static_cast<int>(std::ceil(2 * sharpness[HORIZONTAL]));
    const auto down = static_cast<int>(std::ceil(2 * sharpness[VERTICAL]));
    Direction best = Direction::Zero();
    double most = 0;
    for (int row = -down; row <= down; ++row)
    {
        for (int column = -across; column <= across; ++column)
        {
            const Direction direction(column / (across + 0.5), row / (down + 0.5), 0);
            const double match = std::norm(
                detail::Dot(array.Steer(direction).data(), outputs.data(), outputs.size()));
            best = match > most ? direction : best;
            most = std::max(most, match);
        }
    }
    return best;
}

} // namespace

/// The tables for one band, and what is remembered of each target.
class OfdmProcessor::Receiver
{
  public:
    /// Works under \p settings, and fits at most so many \p echoes, which must outlive it.
    Receiver(const LoopSettings& settings, const uint32_t& echoes)
        : m_band(*settings.band),
          m_profile(m_band),
          m_echoes(echoes),
          m_rate(settings.falseAlarmRate / 2 /
                 static_cast<double>(detail::DelayProfile::CountDelays(m_band))),
          m_sweepRate(settings.sweepFalseAlarmRate),
          m_maxOffset(settings.maxOffset)
    {
        m_rate /= m_maxOffset > 0 ? detail::DopplerCells(m_maxOffset, settings.duration) : 1;
    }

    /// \return the sums of \p frames for each of so many \p configurations
    Snapshots Gather(const Snapshots& frames, Index configurations)
    {
        const Index outputs = frames.outputs.cols() / frames.weights.size() * configurations;
        return detail::RemoveOffset(m_profile,
                                    frames,
                                    configurations,
                                    m_maxOffset,
                                    GetThreshold(outputs, m_rate));
    }

    /// \return the first path that the sweep in \p observation finds
    std::optional<Measurement> Search(const SurfaceObservation& observation) const
    {
        const Snapshots& snapshots = observation.snapshots;
        const Index count = snapshots.weights.size();
        CMatrix tones(snapshots.outputs.rows(), count);
        for (Index k = 0; k < count; ++k)
        {
            tones.col(k) = snapshots.outputs.col(k * (snapshots.outputs.cols() / count));
        }
        const CMatrix delays = m_profile.Transform(tones);
        const RVector power = delays.cwiseAbs2().rowwise().maxCoeff();
        const double threshold =
            SWEEP_SHARE * std::log(static_cast<double>(32 * delays.size()) / m_sweepRate);
        for (const Index peak : m_profile.FindPaths(power, threshold))
        {
            Sweep::Evidence alone;
            if (auto found = observation.role.sweep->Search(delays.row(peak).transpose(),
                                                            snapshots.weights,
                                                            alone))
            {
                return found;
            }
        }
        return std::nullopt;
    }

    /// \return what the aimed burst in \p observation measures
    std::optional<Measurement> Measure(const SurfaceObservation& observation)
    {
        const ToneBasis& nodes = observation.view.band->nodes;
        const CMatrix& tones = observation.snapshots.outputs;
        detail::PathModel model = ModelSurface(m_band, observation);
        const CMatrix atAim = model.observe(model.aim);
        model.observe = [&atAim, aim = model.aim, exact = std::move(model.observe)](
                            const Direction& direction) {
            return direction == aim ? atAim : exact(direction);
        };
        std::optional<Index> peak = FindAimed(tones, nodes, atAim);
        // A target well off the aim is heard by the difference beams.
        peak = peak ? peak : FindAny(m_profile.Transform(tones));
        const auto path = peak ? Fit(model, nodes, tones, *peak) : std::nullopt;
        if (!path || (observation.beam.mode == Mode::CONFIRM &&
                      path->unexplained > std::max(GetThreshold(tones.cols() - 1, MISFIT_RATE),
                                                   MISFIT_SHARE * path->snr)))
        {
            return std::nullopt;
        }
        return Conclude(*path,
                        model,
                        observation.snapshots,
                        {observation.target, observation.surface});
    }

    /// \return what the station's antennas measure in \p observation
    std::optional<Measurement> Measure(const DirectObservation& observation)
    {
        const ArrayGeometry& array = observation.station.geometry;
        const Snapshots& snapshots = observation.snapshots;
        const CMatrix delays = m_profile.Transform(snapshots.outputs);
        const std::optional<Index> peak = FindAny(delays);
        if (!peak)
        {
            return std::nullopt;
        }
        if (!m_directNodes)
        {
            m_directNodes.emplace(m_band, m_band.CountNodes(GetCrossingTime(array) / 2));
        }
        const Unknowns unknowns{array.rows > 1, false};
        const auto observe = [&](const Direction& direction) {
            const Index nodes = m_directNodes->frequencies.size();
            CMatrix observed(nodes * array.Size(), 1 + unknowns.Count());
            for (Index j = 0; j < nodes; ++j)
            {
                const CMatrix response = m_band.Retune(array, m_directNodes->frequencies[j])
                                             .Response(direction, unknowns);
                for (Index i = 0; i < response.size(); ++i)
                {
                    observed(i * nodes + j) =
                        snapshots.weights[0] * m_directNodes->amplitudes[j] * response(i);
                }
            }
            return observed;
        };
        const detail::PathModel model{observe,
                                      unknowns,
                                      Scan(array, delays.row(*peak).transpose()),
                                      array.Sharpness().cwiseMax(1e-9),
                                      REACH,
                                      0,
                                      0};
        const auto path = Fit(model, *m_directNodes, snapshots.outputs, *peak);
        return path ? Conclude(*path, model, snapshots, {observation.target, PathTruth::DIRECT})
                    : std::nullopt;
    }

    /// Drops what is remembered of \p target.
    void Forget(uint32_t target)
    {
        m_misfits.erase(m_misfits.lower_bound({target, 0}), m_misfits.lower_bound({target + 1, 0}));
    }

  private:
    /// \return the energy that noise in so many \p dimensions exceeds at \p rate
    double GetThreshold(Index dimensions, double rate)
    {
        double& threshold = m_thresholds[{dimensions, rate}];
        if (threshold == 0)
        {
            threshold = DetectionThreshold(static_cast<int>(dimensions), rate);
        }
        return threshold;
    }

    /// \return the first path in \p tones that matches \p expected, which is given at \p nodes
    std::optional<Index> FindAimed(const CMatrix& tones,
                                   const ToneBasis& nodes,
                                   const CMatrix& expected)
    {
        const Index count = nodes.frequencies.size();
        const Index size = tones.rows();
        const double energy = detail::Power(expected.data(), expected.rows());
        if (!(energy > 0))
        {
            return std::nullopt;
        }
        const double scale = std::sqrt(static_cast<double>(size) / energy);
        CMatrix matched = CMatrix::Zero(size, 1);
        CVector spectrum(size);
        RVector shape = RVector::Zero(size);
        for (Index s = 0; s < tones.cols(); ++s)
        {
            spectrum.setZero();
            for (Index j = 0; j < count; ++j)
            {
                detail::AddScaled(spectrum.data(),
                                  scale * std::conj(expected(s * count + j, 0)),
                                  &nodes.tones(0, j),
                                  size);
            }
            shape += spectrum.cwiseAbs2();
            detail::Multiply(spectrum.data(), spectrum.data(), &tones(0, s), size);
            detail::AddScaled(matched.data(), 1.0, spectrum.data(), size);
        }
        const std::vector<Index> paths =
            m_profile.FindPaths(m_profile.Transform(matched).cwiseAbs2(),
                                GetThreshold(1, m_rate),
                                shape);
        return paths.empty() ? std::nullopt : std::optional(paths.front());
    }

    /// \return the first path in the energy of all outputs' \p delays together
    std::optional<Index> FindAny(const CMatrix& delays)
    {
        const std::vector<Index> paths = m_profile.FindPaths(delays.cwiseAbs2().rowwise().sum(),
                                                             GetThreshold(delays.cols(), m_rate));
        return paths.empty() ? std::nullopt : std::optional(paths.front());
    }

    /// \return the path of \p model, which is given at \p nodes, near \p peak in \p tones
    std::optional<detail::FittedPath> Fit(detail::PathModel model,
                                          const ToneBasis& nodes,
                                          const CMatrix& tones,
                                          Index peak)
    {
        model.echoes = m_echoes;
        model.echoThreshold = GetThreshold(tones.cols(), FALSE_ECHO_RATE);
        const detail::DelayGate& gate =
            m_gates.try_emplace(nodes.frequencies.size(), m_band, nodes).first->second;
        return detail::FitFirstPath(gate, model, tones, m_profile.GetDelay(peak));
    }

    /// \return the measurement of \p path, fitted by \p model to \p snapshots on the target's and
    /// surface's \p link
    std::optional<Measurement> Conclude(const detail::FittedPath& path,
                                        const detail::PathModel& model,
                                        const Snapshots& snapshots,
                                        std::pair<uint32_t, uint32_t> link)
    {
        const int count = model.unknowns.Count();
        const auto freedom =
            static_cast<double>(std::max<Index>(1, 2 * snapshots.outputs.cols() - 2 - count));
        Misfits& misfits = m_misfits[link];
        double shown = ShowMisfit(2 * path.unexplained, freedom, misfits.all);
        if (link.second == PathTruth::DIRECT)
        {
            // Among so many antennas, the noise would hide an echo from nearly the same direction.
            shown = std::max(shown, ShowMisfit(2 * path.quadrature, count, misfits.quadrature));
        }
        const double scale = 1 + MISFIT_MARGIN * shown / count;

        Measurement measurement{path.direction,
                                Direction::Zero(),
                                path.amplitude,
                                std::sqrt(0.5 * scale / path.snr),
                                path.information.direction / scale};
        const Eigen::Matrix3d covariance = Covariance(measurement.information, count);
        for (int i = 0; i < count; ++i)
        {
            // An estimate as vague as the search was wide says nothing.
            const Coordinate c = model.unknowns[i];
            if (!(3 * std::sqrt(covariance(i, i) / scale) * model.sharpness[c] < REACH))
            {
                return std::nullopt;
            }
            measurement.variance[c] = covariance(i, i);
        }
        if (Delay& delay = measurement.delay; path.information.delay.IsMeasured())
        {
            delay = path.information.delay;
            delay.value -= snapshots.clock;
            delay.variance *= scale * snapshots.delayNoise;
            delay.clockVariance = m_band.clockVariance;
        }
        return path.direction.head<2>().squaredNorm() < 1 ? std::optional(measurement)
                                                          : std::nullopt;
    }

    OfdmBand m_band;                ///< The tones.
    detail::DelayProfile m_profile; ///< Finds first paths.
    const uint32_t& m_echoes;       ///< The most that are fitted.
    double m_rate;      ///< Of false alarms in an aimed burst, for each test at each delay.
    double m_sweepRate; ///< Of false alarms in a sweep.
    double m_maxOffset; ///< The largest frequency offset that is searched, in rad/s.
    std::optional<ToneBasis> m_directNodes;                     ///< Those that hold a direct path.
    std::map<Index, detail::DelayGate> m_gates;                 ///< By the nodes of the path.
    std::map<std::pair<Index, double>, double> m_thresholds;    ///< By dimensions and rate.
    std::map<std::pair<uint32_t, uint32_t>, Misfits> m_misfits; ///< By target and surface.
};

TypeId
OfdmProcessor::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::OfdmProcessor")
                            .SetParent<PilotProcessor>()
                            .SetGroupName("BdRis")
                            .AddConstructor<OfdmProcessor>()
                            .AddAttribute("Echoes",
                                          "The most echoes that are fitted together with the first "
                                          "path; 0 fits that path alone.",
                                          UintegerValue(4),
                                          MakeUintegerAccessor(&OfdmProcessor::m_echoes),
                                          MakeUintegerChecker<uint32_t>(0, 10));
    return tid;
}

OfdmProcessor::OfdmProcessor() = default;
OfdmProcessor::~OfdmProcessor() = default;

void
OfdmProcessor::Check(const LoopSettings& settings) const
{
    if (!settings.band)
    {
        throw Error("ns3::bdris::OfdmProcessor needs a Bandwidth (--bandwidth)");
    }
    if (dynamic_cast<const MaximumLikelihoodEstimator*>(settings.estimator.get()) == nullptr)
    {
        throw Error("an Estimator finds directions in one narrow band, so it cannot be used with a "
                    "Bandwidth: derive a PilotProcessor instead");
    }
}

OfdmProcessor::Receiver&
OfdmProcessor::GetReceiver(const LoopSettings& settings)
{
    Check(settings); // An Estimator can be set while the bursts run.
    if (!m_receiver)
    {
        m_receiver = std::make_unique<Receiver>(settings, m_echoes);
    }
    return *m_receiver;
}

std::optional<Measurement>
OfdmProcessor::Process(const LoopSettings& settings, const SurfaceObservation& observation)
{
    Receiver& receiver = GetReceiver(settings);
    if (const auto& [target, surface, beam, role, view, frames] = observation;
        frames.times.size() > 0)
    {
        const auto count = static_cast<Index>(role.program->configurations.size());
        return receiver.Measure(
            SurfaceObservation{target, surface, beam, role, view, receiver.Gather(frames, count)});
    }
    return observation.role.sweep ? receiver.Search(observation) : receiver.Measure(observation);
}

std::optional<Measurement>
OfdmProcessor::ProcessDirect(const LoopSettings& settings, const DirectObservation& observation)
{
    Receiver& receiver = GetReceiver(settings);
    if (const auto& [target, station, frames] = observation; frames.times.size() > 0)
    {
        return receiver.Measure(DirectObservation{target, station, receiver.Gather(frames, 1)});
    }
    return receiver.Measure(observation);
}

void
OfdmProcessor::Forget(uint32_t target)
{
    if (m_receiver)
    {
        m_receiver->Forget(target);
    }
}

} // namespace ns3::bdris
