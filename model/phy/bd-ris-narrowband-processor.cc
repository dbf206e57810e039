// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-narrowband-processor.h"

#include "../estimation/detail/bd-ris-doppler.h"

#include "ns3/bd-ris-detection.h"
#include "ns3/bd-ris-estimator.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(NarrowbandProcessor);

namespace
{

/// How far from the aim an estimate is believed, in RMS beamwidths. Nearer to the first null, at
/// 1.81, a target on the far side of the opposite null gives the same outputs.
constexpr double REACH = 1.2;

/// The probability that noise alone makes a confirming burst look as if it came from a sidelobe.
constexpr double MISFIT_RATE = 1e-4;

/// The share of the explained energy that may stay unexplained in a strong confirming burst. It
/// allows for errors of the model, and is well below what a target in a sidelobe leaves.
constexpr double MISFIT_SHARE = 0.15;

/// \return \p snapshots as the best beam of the base station on \p channel hears them
Snapshots
Combine(const Snapshots& snapshots, const ChannelMatrix& channel)
{
    return {channel.GetLeftVectors().col(0).adjoint().lazyProduct(snapshots.outputs),
            snapshots.weights,
            snapshots.times};
}

} // namespace

TypeId
NarrowbandProcessor::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::NarrowbandProcessor")
                            .SetParent<PilotProcessor>()
                            .SetGroupName("BdRis")
                            .AddConstructor<NarrowbandProcessor>();
    return tid;
}

std::optional<Measurement>
NarrowbandProcessor::Process(const LoopSettings& settings, const SurfaceObservation& observation)
{
    return observation.role.sweep ? Search(observation) : Measure(settings, observation);
}

void
NarrowbandProcessor::Forget(uint32_t target)
{
    m_evidence.erase(m_evidence.lower_bound({target, 0, false}),
                     m_evidence.lower_bound({target + 1, 0, false}));
}

std::optional<Measurement>
NarrowbandProcessor::Search(const SurfaceObservation& observation)
{
    const Snapshots& snapshots = observation.snapshots;
    // Only sweeps of all directions follow one another closely enough to be summed.
    Sweep::Evidence alone;
    return observation.role.sweep->Search(
        Combine(snapshots, *observation.view.channel).outputs.transpose(),
        snapshots.weights,
        observation.beam.sector == Sector{}
            ? m_evidence[{observation.target, observation.surface, observation.beam.behind}]
            : alone);
}

double
NarrowbandProcessor::GetMisfitThreshold(uint32_t frames)
{
    double& threshold = m_misfitThresholds[frames];
    if (threshold == 0)
    {
        threshold = DetectionThreshold(static_cast<int>(frames) - 1, MISFIT_RATE);
    }
    return threshold;
}

std::optional<Measurement>
NarrowbandProcessor::Measure(const LoopSettings& settings, const SurfaceObservation& observation)
{
    const SurfaceSettings& surface = settings.surfaces[observation.surface];
    const SurfaceProgram& program = *observation.role.program;
    const SurfaceView& view = observation.view;
    const Beam& beam = observation.beam;
    const bool confirming = beam.mode == Mode::CONFIRM;
    Snapshots reduced;
    const Snapshots* sums = confirming ? &(reduced = Combine(observation.snapshots, *view.channel))
                                       : &observation.snapshots;
    if (program.interleaved)
    {
        sums = &(reduced =
                     detail::RemoveDoppler(*sums,
                                           static_cast<Eigen::Index>(program.configurations.size()),
                                           settings.maxOffset));
    }
    const CVector outputs = Eigen::Map<const CVector>(sums->outputs.data(), sums->outputs.size());
    const Unknowns unknowns = program.unknowns;
    BurstModel model(confirming ? *view.combined : *view.channel,
                     program.configurations,
                     sums->weights,
                     surface.array,
                     unknowns,
                     program.mask);
    model.AllowExtrapolation(confirming ? 0 : beam.amplitude);
    if (DetectionStatistic(model.Evaluate(beam.direction), outputs) < surface.detectionThreshold)
    {
        return std::nullopt;
    }

    const Direction sharpness = beam.aperture.Sharpness(beam.direction).cwiseMax(1e-9);
    const auto direction = settings.estimator->Estimate(model,
                                                        outputs,
                                                        beam.direction,
                                                        REACH * sharpness.cwiseInverse());
    if (!direction || !(direction->head<2>().squaredNorm() < 1))
    {
        return std::nullopt;
    }
    const double explained = model.Likelihood(*direction, outputs);
    if (confirming &&
        outputs.squaredNorm() - explained >
            std::max(GetMisfitThreshold(surface.confirmingFrames), MISFIT_SHARE * explained))
    {
        return std::nullopt;
    }

    const CMatrix& observed = model.Evaluate(*direction);
    const double power = explained / observed.col(0).squaredNorm();
    Measurement measurement{*direction,
                            Direction::Zero(),
                            std::sqrt(power),
                            std::sqrt(0.5 / explained),
                            2 * power * InformationMatrix(observed)};
    const Eigen::Matrix3d covariance = Covariance(measurement.information, unknowns.Count());
    for (int i = 0; i < unknowns.Count(); ++i)
    {
        // An estimate as vague as the search was wide says nothing.
        if (!(3 * std::sqrt(covariance(i, i)) * sharpness[unknowns[i]] < REACH))
        {
            return std::nullopt;
        }
        measurement.variance[unknowns[i]] = covariance(i, i);
    }
    return measurement;
}

} // namespace ns3::bdris
