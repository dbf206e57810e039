// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_RELEASE_API_H
#define BD_RIS_RELEASE_API_H

// A user's program that includes every public header of release 1, calls every documented function
// with its fewest and its most arguments, and names every field. It is compiled and never run. Add
// to it at each release, and never change what it has.

#include "ns3/bd-ris-array.h"
#include "ns3/bd-ris-base-station-phy.h"
#include "ns3/bd-ris-burst-estimate.h"
#include "ns3/bd-ris-burst-model.h"
#include "ns3/bd-ris-channel-matrix.h"
#include "ns3/bd-ris-circuit.h"
#include "ns3/bd-ris-compat.h"
#include "ns3/bd-ris-control-link.h"
#include "ns3/bd-ris-controller.h"
#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-detection.h"
#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-estimator.h"
#include "ns3/bd-ris-fisher.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-localization-helper.h"
#include "ns3/bd-ris-matrix-file.h"
#include "ns3/bd-ris-medium.h"
#include "ns3/bd-ris-mode.h"
#include "ns3/bd-ris-monitor.h"
#include "ns3/bd-ris-orientation.h"
#include "ns3/bd-ris-phy.h"
#include "ns3/bd-ris-pilot-signal-parameters.h"
#include "ns3/bd-ris-position-fix.h"
#include "ns3/bd-ris-recorder.h"
#include "ns3/bd-ris-records.h"
#include "ns3/bd-ris-scattering-matrix.h"
#include "ns3/bd-ris-summary.h"
#include "ns3/bd-ris-surface-propagation-loss-model.h"
#include "ns3/bd-ris-surface.h"
#include "ns3/bd-ris-target-phy.h"
#include "ns3/bd-ris-trajectory.h"
#include "ns3/bd-ris-types.h"

namespace ns3::bdris::test
{

/// \return a value of any type
template <typename T>
T& Any();

/// Takes any values.
template <typename... T>
void Use(const T&... values);

/// Takes what converts to a T.
template <typename T>
void Gives(const std::common_type_t<T>& value);

/// Takes fields of exactly these types.
template <typename... T>
void Holds(std::add_lvalue_reference_t<T>... fields);

/// Uses the whole interface.
inline void
UseRelease1()
{
    // bd-ris-array.h
    Use(Coordinate::HORIZONTAL, Coordinate::VERTICAL, Coordinate::CURVATURE);
    Use(Any<Direction>());
    Gives<CMatrix>(LineResponse(Any<uint32_t>(), Any<double>()));
    Gives<Eigen::Index>(Any<const ArrayGeometry>().Size());
    Gives<Point>(Any<const ArrayGeometry>().Offset(Any<Eigen::Index>()));
    Gives<CVector>(Any<const ArrayGeometry>().Steer(Any<Direction>()));
    Gives<CMatrix>(Any<const ArrayGeometry>().Response(Any<Direction>(), Any<Unknowns>()));
    Gives<Direction>(Any<const ArrayGeometry>().Sharpness());
    Gives<Direction>(Any<const ArrayGeometry>().Sharpness(Any<Direction>()));
    {
        auto& x = Any<ArrayGeometry>();
        Holds<uint32_t, uint32_t, double, double>(x.columns, x.rows, x.spacing, x.wavelength);
    }
    Gives<Eigen::Matrix3d>(Pose::Axes(Any<double>()));
    Gives<Eigen::Matrix3d>(Pose::Axes(Any<double>(), Any<double>(), Any<double>()));
    Gives<Point>(Any<const Pose>().ToLocal(Any<Point>()));
    Gives<bool>(Any<const Pose>().Faces(Any<Point>()));
    Gives<Direction>(Any<const Pose>().DirectionOf(Any<Point>()));
    Gives<Point>(Any<const Pose>().Ray(Any<Direction>()));
    Gives<Eigen::Matrix3d>(Any<const Pose>().Jacobian(Any<Point>()));
    {
        auto& x = Any<Pose>();
        Holds<Point, Eigen::Matrix3d>(x.position, x.axes);
    }
    Gives<int>(Any<const Unknowns>().Count());
    Gives<Coordinate>(Any<const Unknowns>().operator[](Any<int>()));
    {
        auto& x = Any<Unknowns>();
        Holds<bool, bool>(x.vertical, x.curvature);
    }

    // bd-ris-base-station-phy.h
    Use(Any<BaseStationPhy::RxBeginCallback>());
    Use(Any<BaseStationPhy::SamplesCallback>());
    Use(Any<BaseStationPhy::TruthCallback>());
    Use(BaseStationPhy());
    Any<BaseStationPhy>().SetMedium(Any<Ptr<Medium>>());
    Gives<Ptr<Medium>>(Any<const BaseStationPhy>().GetMedium());
    Any<BaseStationPhy>().AddSurface(Any<Ptr<Surface>>());
    Gives<std::vector<Ptr<Surface>>>(Any<const BaseStationPhy>().GetSurfaces());
    Gives<PlacedArray>(Any<const BaseStationPhy>().GetArray());
    Gives<double>(Any<const BaseStationPhy>().GetNoisePower());
    Gives<Time>(Any<const BaseStationPhy>().GetPilotDuration());
    Gives<Time>(Any<const BaseStationPhy>().GetGuardTime());
    Gives<Ptr<const SpectrumModel>>(Any<const BaseStationPhy>().GetRxSpectrumModel());
    Any<BaseStationPhy>().StartRx(Any<Ptr<SpectrumSignalParameters>>());
    Gives<int64_t>(Any<BaseStationPhy>().AssignStreams(Any<int64_t>()));
    {
        auto& x = Any<PathTruth>();
        Holds<uint32_t, uint32_t, bool, double, Eigen::Matrix3d, Eigen::Matrix3d>(x.target,
                                                                                  x.surface,
                                                                                  x.visible,
                                                                                  x.snr,
                                                                                  x.information,
                                                                                  x.limit);
    }

    // bd-ris-burst-estimate.h
    {
        auto& x = Any<BurstEstimate>();
        Holds<Time,
              uint32_t,
              std::vector<SurfaceEstimate>,
              std::optional<PositionFix>,
              int,
              uint32_t,
              uint64_t,
              Time>(x.start,
                    x.target,
                    x.surfaces,
                    x.fix,
                    x.dimensions,
                    x.reconfigurations,
                    x.controlBits,
                    x.airtime);
    }
    {
        auto& x = Any<SurfaceEstimate>();
        Holds<Mode, bool, Bearing>(x.mode, x.found, x.bearing);
    }

    // bd-ris-burst-model.h
    Use(BurstModel(Any<ChannelMatrix>(),
                   Any<Configurations>(),
                   Any<RVector>(),
                   Any<ArrayGeometry>()));
    Use(BurstModel(Any<ChannelMatrix>(),
                   Any<Configurations>(),
                   Any<RVector>(),
                   Any<ArrayGeometry>(),
                   Any<Unknowns>(),
                   Any<CVector>()));
    Gives<CMatrix>(Any<const BurstModel>().Evaluate(Any<Direction>()));
    Gives<double>(Any<const BurstModel>().Likelihood(Any<Direction>(), Any<CVector>()));
    Any<BurstModel>().AllowExtrapolation(Any<double>());
    Gives<Unknowns>(Any<const BurstModel>().GetUnknowns());
    Gives<std::size_t>(Any<const BurstModel>().GetConfigurationCount());

    // bd-ris-channel-matrix.h
    Use(ChannelMatrix(Any<CMatrix>()));
    Gives<CMatrix>(Any<const ChannelMatrix>().GetEntries());
    Gives<Eigen::Index>(Any<const ChannelMatrix>().GetAntennas());
    Gives<Eigen::Index>(Any<const ChannelMatrix>().GetElements());
    Gives<RVector>(Any<const ChannelMatrix>().GetSingularValues());
    Gives<CMatrix>(Any<const ChannelMatrix>().GetLeftVectors());
    Gives<CMatrix>(Any<const ChannelMatrix>().GetRightVectors());
    Gives<Eigen::Index>(Any<const ChannelMatrix>().GetRank());
    Gives<CMatrix>(Any<const ChannelMatrix>().Apply(Any<CMatrix>()));
    Gives<CMatrix>(Any<const ChannelMatrix>().ApplyAdjoint(Any<CMatrix>()));
    Gives<Complex>(HopGain(Any<double>(), Any<double>()));
    Gives<Complex>(HopGain(Any<double>(), Any<double>(), Any<double>()));
    Gives<CMatrix>(FarFieldChannel(Any<PlacedArray>(), Any<PlacedArray>()));
    Gives<CMatrix>(FarFieldChannel(Any<PlacedArray>(), Any<PlacedArray>(), Any<double>()));
    Gives<CMatrix>(SphericalChannel(Any<PlacedArray>(), Any<PlacedArray>()));
    Gives<CMatrix>(SphericalChannel(Any<PlacedArray>(), Any<PlacedArray>(), Any<double>()));
    Gives<CMatrix>(RicianChannel(Any<CMatrix>(), Any<double>(), Any<CMatrix>()));
    {
        auto& x = Any<PlacedArray>();
        Holds<ArrayGeometry, Pose>(x.geometry, x.pose);
    }

    // bd-ris-circuit.h
    Gives<RMatrix>(Susceptance(Any<ScatteringMatrix>()));
    Gives<RMatrix>(Susceptance(Any<ScatteringMatrix>(), Any<double>(), Any<double>()));
    Gives<double>(RealisablePhase(Any<ScatteringMatrix>()));
    Gives<uint64_t>(TunableComponents(Any<Eigen::Index>(), Any<Architecture>()));
    Gives<ScatteringMatrix>(
        Quantise(Any<ScatteringMatrix>(), Any<Architecture>(), Any<uint32_t>(), Any<CVector>()));

    // bd-ris-control-link.h
    Use(Any<ControlLink::SentCallback>());
    Gives<Time>(Any<const ControlLink>().GetDelay());
    Gives<uint64_t>(
        Any<ControlLink>().Send(Any<Surface>(), Any<std::size_t>(), Any<std::function<void()>>()));
    Gives<int64_t>(Any<ControlLink>().AssignStreams(Any<int64_t>()));

    // bd-ris-controller.h
    Use(Any<Controller::Genie>());
    Use(Any<Controller::EstimateCallback>());
    Use(Controller());
    Any<Controller>().SetPhy(Any<Ptr<BaseStationPhy>>());
    Gives<Ptr<ControlLink>>(Any<const Controller>().GetControlLink());
    Any<Controller>().SetEstimator(Any<std::shared_ptr<const Estimator>>());
    Any<Controller>().Serve(Any<uint32_t>());
    Any<Controller>().SetGenie(Any<Controller::Genie>());
    Any<Controller>().Prepare();
    Gives<Time>(Any<const Controller>().GetLatency());
    Gives<int64_t>(Any<Controller>().AssignStreams(Any<int64_t>()));

    // bd-ris-designer.h
    Gives<Design>(Any<const Designer>().Solve(Any<DesignProblem>()));
    Gives<Design>(Any<const Designer>().Configure(Any<DesignProblem>()));
    Gives<uint32_t>(Any<const Designer>().GetDefaultConfigurations(Any<DesignProblem>()));
    Use(StopReason::CLOSED_FORM, StopReason::CONVERGED, StopReason::ITERATION_LIMIT);
    RegisterDesigner(Any<std::string>(), Any<std::shared_ptr<const Designer>>());
    Gives<std::shared_ptr<const Designer>>(GetDesigner(Any<std::string>()));
    Gives<std::vector<std::string>>(GetDesignerNames());
    {
        auto& x = Any<Aim>();
        Holds<CMatrix, double>(x.response, x.weight);
    }
    {
        auto& x = Any<Design>();
        Holds<Configurations,
              double,
              double,
              double,
              uint32_t,
              StopReason,
              double,
              double,
              CMatrix,
              CVector>(x.configurations,
                       x.information,
                       x.limit,
                       x.gapDb,
                       x.iterations,
                       x.stopReason,
                       x.relaxationBound,
                       x.dualityGap,
                       x.combiners,
                       x.aimedAt);
    }
    {
        auto& x = Any<DesignProblem>();
        Holds<std::shared_ptr<const ChannelMatrix>,
              std::vector<Aim>,
              Architecture,
              uint32_t,
              double,
              const Design*,
              NormalSource,
              uint32_t,
              std::function<void(double)>>(x.channel,
                                           x.aims,
                                           x.architecture,
                                           x.configurations,
                                           x.sumShare,
                                           x.previous,
                                           x.normal,
                                           x.maxIterations,
                                           x.progress);
    }

    // bd-ris-detection.h
    Gives<double>(DetectionStatistic(Any<CMatrix>(), Any<CVector>()));
    Gives<double>(DetectionThreshold(Any<int>(), Any<double>()));

    // bd-ris-estimator.h
    Gives<std::optional<Direction>>(Any<const Estimator>().Estimate(Any<BurstModel>(),
                                                                    Any<CVector>(),
                                                                    Any<Direction>(),
                                                                    Any<Direction>()));
    Gives<std::optional<Direction>>(
        Any<const MaximumLikelihoodEstimator>().Estimate(Any<BurstModel>(),
                                                         Any<CVector>(),
                                                         Any<Direction>(),
                                                         Any<Direction>()));

    // bd-ris-fisher.h
    Use(Any<Configurations>());
    Gives<CMatrix>(Observe(Any<ChannelMatrix>(), Any<Configurations>(), Any<CMatrix>()));
    Gives<CMatrix>(
        Observe(Any<ChannelMatrix>(), Any<Configurations>(), Any<CMatrix>(), Any<RVector>()));
    Gives<Eigen::Matrix3d>(InformationMatrix(Any<CMatrix>()));
    Gives<double>(Information(Any<ChannelMatrix>(), Any<Configurations>(), Any<CMatrix>()));
    Gives<double>(InformationLimit(Any<ChannelMatrix>(), Any<CMatrix>()));
    Gives<CMatrix>(
        InformationGradient(Any<ChannelMatrix>(), Any<ScatteringMatrix>(), Any<CMatrix>()));
    Gives<double>(CramerRaoBound(Any<double>(), Any<double>()));
    Gives<Eigen::Matrix3d>(Covariance(Any<Eigen::Matrix3d>(), Any<int>()));
    RequireIdentifiable(Any<ChannelMatrix>(), Any<std::size_t>());

    // bd-ris-limits.h
    Use(MAX_ELEMENTS);
    Use(MAX_DENSE_ELEMENTS);
    Use(MAX_ANTENNAS);
    Use(MAX_CHANNEL_ENTRIES);
    Use(MAX_PILOTS);
    Use(MAX_CONFIGURATIONS);
    Use(MAX_TARGETS);
    Use(MAX_FILE_BYTES);
    Use(MAX_SECONDS);

    // bd-ris-localization-helper.h
    Use(LocalizationHelper());
    Gives<Ptr<Medium>>(Any<const LocalizationHelper>().GetMedium());
    Gives<Ptr<BaseStationPhy>>(Any<const LocalizationHelper>().GetBaseStationPhy());
    Gives<Ptr<Controller>>(Any<const LocalizationHelper>().GetController());
    Gives<Ptr<Monitor>>(Any<const LocalizationHelper>().GetMonitor());
    Gives<Summary>(Any<const LocalizationHelper>().GetSummary());
    Gives<Ptr<SurfacePropagationLossModel>>(Any<const LocalizationHelper>().GetLossModel());
    Any<LocalizationHelper>().SetChannel(Any<Ptr<SpectrumChannel>>());
    Any<LocalizationHelper>().SetSurfaceAttribute(Any<std::string>(), Any<AttributeValue>());
    Any<LocalizationHelper>().SetTargetAttribute(Any<std::string>(), Any<AttributeValue>());
    Any<LocalizationHelper>().InstallBaseStation(Any<Ptr<Node>>());
    Gives<Ptr<Node>>(Any<LocalizationHelper>().InstallBaseStation(Any<Vector>()));
    Gives<Ptr<Surface>>(Any<LocalizationHelper>().InstallSurface(Any<Ptr<Node>>()));
    Gives<Ptr<Surface>>(Any<LocalizationHelper>().InstallSurface(Any<Vector>()));
    Gives<uint32_t>(Any<LocalizationHelper>().InstallTarget(Any<Ptr<Node>>()));
    Gives<uint32_t>(Any<LocalizationHelper>().InstallTarget(Any<Ptr<Node>>(),
                                                            Any<std::string>(),
                                                            Any<Time>(),
                                                            Any<Time>()));
    Any<LocalizationHelper>().InstallTargets(Any<NodeContainer>());
    Gives<NodeContainer>(Any<LocalizationHelper>().InstallTargets(Any<std::vector<Trajectory>>()));
    Any<LocalizationHelper>().EnableGenie();
    Gives<Ptr<Recorder>>(Any<LocalizationHelper>().EnableRecording(Any<std::string>()));
    Gives<Ptr<Recorder>>(Any<LocalizationHelper>().EnableRecording(
        Any<std::string>(),
        Any<std::string>(),
        Any<std::vector<std::pair<std::string, std::string>>>()));
    Gives<int64_t>(Any<LocalizationHelper>().AssignStreams(Any<int64_t>()));

    // bd-ris-matrix-file.h
    Gives<CMatrix>(ReadMatrix(Any<std::string>()));
    WriteMatrix(Any<std::string>(), Any<CMatrix>());

    // bd-ris-medium.h
    Gives<double>(Any<const Medium>().GetWavelength());
    Gives<bool>(Any<const Medium>().HasSphericalWaves());
    Gives<bool>(Any<const Medium>().HasDoppler());
    Gives<bool>(Any<const Medium>().IsBlocked(Any<Point>(), Any<Point>()));
    Gives<double>(Any<const Medium>().Transmission(Any<Point>(), Any<Point>()));
    Gives<Complex>(Any<const Medium>().Hop(Any<Point>(), Any<Point>()));
    Gives<int64_t>(Any<Medium>().AssignStreams(Any<int64_t>()));

    // bd-ris-mode.h
    Use(Mode::SWEEP, Mode::CONFIRM, Mode::TRACK);

    // bd-ris-monitor.h
    Use(Any<Monitor::BurstCallback>());
    Any<Monitor>().Watch(Any<Ptr<BaseStationPhy>>(), Any<Ptr<Controller>>());
    Any<Monitor>().Watch(Any<Ptr<TargetPhy>>(), Any<uint32_t>(), Any<std::string>());

    // bd-ris-phy.h
    Any<Phy>().SetDevice(Any<Ptr<NetDevice>>());
    Gives<Ptr<NetDevice>>(Any<const Phy>().GetDevice());
    Any<Phy>().SetMobility(Any<Ptr<MobilityModel>>());
    Gives<Ptr<MobilityModel>>(Any<const Phy>().GetMobility());
    Any<Phy>().SetChannel(Any<Ptr<SpectrumChannel>>());
    Gives<Ptr<SpectrumChannel>>(Any<const Phy>().GetChannel());

    // bd-ris-pilot-signal-parameters.h
    {
        auto& x = Any<PilotSignalParameters>();
        Holds<uint32_t, double, Vector, Vector>(x.target, x.power, x.position, x.velocity);
    }

    // bd-ris-position-fix.h
    Gives<Eigen::Matrix3d>(
        PositionCovariance(Any<std::vector<Bearing>>(), Any<Point>(), Any<int>()));
    Gives<std::optional<PositionFix>>(
        FixPosition(Any<std::vector<Bearing>>(), Any<std::optional<double>>()));
    {
        auto& x = Any<Bearing>();
        Holds<Pose, Unknowns, Direction, Eigen::Matrix3d>(x.pose,
                                                          x.unknowns,
                                                          x.direction,
                                                          x.information);
    }
    {
        auto& x = Any<PositionFix>();
        Holds<Point, Eigen::Matrix3d>(x.position, x.covariance);
    }

    // bd-ris-recorder.h
    Use(Recorder());
    Any<Recorder>().Open(Any<std::string>(),
                         Any<std::string>(),
                         Any<std::vector<std::pair<std::string, std::string>>>(),
                         Any<std::vector<SiteRecord>>());
    Any<Recorder>().Record(Any<BurstRecord>());
    Any<Recorder>().Finish();
    Any<Recorder>().Finish(Any<bool>());
    Gives<int64_t>(Any<const Recorder>().GetRunId());

    // bd-ris-records.h
    Use(MISSING);
    {
        auto& x = Any<AngleRecord>();
        Holds<Mode, bool, Comparison, Comparison, Comparison, double>(x.mode,
                                                                      x.visible,
                                                                      x.angle,
                                                                      x.elevation,
                                                                      x.range,
                                                                      x.snrDb);
    }
    {
        auto& x = Any<BurstRecord>();
        Holds<double,
              std::string,
              Comparison,
              Comparison,
              Comparison,
              double,
              double,
              double,
              double,
              uint32_t,
              uint64_t,
              double,
              std::vector<AngleRecord>>(x.time,
                                        x.target,
                                        x.x,
                                        x.y,
                                        x.z,
                                        x.crbXy,
                                        x.error,
                                        x.peb,
                                        x.pebLimit,
                                        x.reconfigurations,
                                        x.controlBits,
                                        x.airtime,
                                        x.surfaces);
    }
    {
        auto& x = Any<Comparison>();
        Holds<double, double, double>(x.truth, x.estimate, x.crb);
    }
    {
        auto& x = Any<SiteRecord>();
        Holds<std::string, uint32_t, double, double, double, double>(x.kind,
                                                                     x.index,
                                                                     x.x,
                                                                     x.y,
                                                                     x.z,
                                                                     x.azimuth);
    }

    // bd-ris-scattering-matrix.h
    Gives<ScatteringMatrix>(ScatteringMatrix::Identity(Any<Eigen::Index>()));
    Gives<ScatteringMatrix>(ScatteringMatrix::Diagonal(Any<CVector>()));
    Gives<ScatteringMatrix>(ScatteringMatrix::FromBlocks(Any<CMatrix>()));
    Gives<ScatteringMatrix>(ScatteringMatrix::FromDense(Any<CMatrix>()));
    Gives<ScatteringMatrix>(
        ScatteringMatrix::Mapping(Any<CVector>(), Any<CVector>(), Any<Architecture>()));
    Gives<ScatteringMatrix>(ScatteringMatrix::Mapping(Any<CVector>(),
                                                      Any<CVector>(),
                                                      Any<Architecture>(),
                                                      Any<CVector>(),
                                                      Any<CVector>()));
    Gives<Eigen::Index>(Any<const ScatteringMatrix>().GetSize());
    Gives<Eigen::Index>(Any<const ScatteringMatrix>().GetGroupSize());
    Gives<bool>(Any<const ScatteringMatrix>().Fits(Any<Architecture>()));
    Gives<CMatrix>(Any<const ScatteringMatrix>().Apply(Any<CMatrix>()));
    Gives<CMatrix>(Any<const ScatteringMatrix>().ApplyAdjoint(Any<CMatrix>()));
    Gives<CMatrix>(Any<const ScatteringMatrix>().ToBlocks());
    Gives<CMatrix>(Any<const ScatteringMatrix>().ToDense());
    Gives<Eigen::Index>(Any<const Architecture>().GroupSizeFor(Any<Eigen::Index>()));
    {
        auto& x = Any<Architecture>();
        Holds<uint32_t, bool>(x.groupSize, x.reciprocal);
    }

    // bd-ris-summary.h
    Any<Summary>().Add(Any<BurstRecord>());
    Gives<uint64_t>(Any<const Summary>().GetBursts());
    Gives<double>(Any<const Summary>().GetFixShare());
    Gives<double>(Any<const Summary>().GetFixShareInView());
    Gives<double>(Any<const Summary>().GetAngleRmse());
    Gives<double>(Any<const Summary>().GetAngleBound());
    Gives<double>(Any<const Summary>().GetPositionRmse());
    Gives<double>(Any<const Summary>().GetPositionBound());
    Gives<double>(Any<const Summary>().GetPositionLimit());
    Gives<double>(Any<const Summary>().GetErrorOverBound());
    Gives<double>(Any<const Summary>().GetPositionQuantile(Any<double>()));
    Gives<double>(Any<const Summary>().GetAirtime());
    Any<const Summary>().Print(Any<std::ostream>());

    // bd-ris-surface-propagation-loss-model.h
    Any<SurfacePropagationLossModel>().SetMedium(Any<Ptr<Medium>>());
    Any<SurfacePropagationLossModel>().AddSurface(Any<Ptr<Surface>>());

    // bd-ris-surface.h
    Use(Any<Surface::ConfiguredCallback>());
    Any<Surface>().SetMedium(Any<Ptr<Medium>>());
    Gives<PlacedArray>(Any<const Surface>().GetArray());
    Gives<Point>(Any<const Surface>().GetVelocity());
    Gives<Architecture>(Any<const Surface>().GetArchitecture());
    Gives<uint32_t>(Any<const Surface>().GetBits());
    Gives<Time>(Any<const Surface>().GetSwitchingTime());
    Gives<double>(Any<const Surface>().ElementGain(Any<Pose>(), Any<Point>()));
    Gives<ScatteringMatrix>(Any<const Surface>().Realise(Any<ScatteringMatrix>(), Any<CVector>()));
    Any<Surface>().SetConfiguration(Any<ScatteringMatrix>());
    Any<Surface>().SetConfiguration(Any<ScatteringMatrix>(), Any<CVector>());
    Any<Surface>().Focus(Any<Direction>(), Any<Point>());
    Gives<ScatteringMatrix>(Any<const Surface>().GetConfiguration());
    Gives<CMatrix>(Any<const Surface>().Reflect(Any<CMatrix>()));

    // bd-ris-target-phy.h
    Use(Any<TargetPhy::TxBeginCallback>());
    Any<TargetPhy>().SetSpectrumModel(Any<Ptr<const SpectrumModel>>());
    Gives<Ptr<const SpectrumModel>>(Any<const TargetPhy>().GetRxSpectrumModel());
    Any<TargetPhy>().StartRx(Any<Ptr<SpectrumSignalParameters>>());

    // bd-ris-trajectory.h
    Gives<std::vector<Trajectory>>(ReadTrajectories(Any<std::string>()));
    Gives<std::vector<Trajectory>>(ReadTrajectories(Any<std::string>(), Any<Vector>()));
    Gives<Ptr<MobilityModel>>(MakeMobility(Any<Trajectory>()));
    {
        auto& x = Any<Trajectory>();
        Holds<std::string, std::vector<TrajectoryPoint>>(x.id, x.points);
    }
    {
        auto& x = Any<TrajectoryPoint>();
        Holds<Time, double, double, double>(x.time, x.x, x.y, x.z);
    }

    // bd-ris-types.h
    Use(Any<Complex>());
    Use(Any<CMatrix>());
    Use(Any<CVector>());
    Use(Any<RMatrix>());
    Use(Any<RVector>());
    Use(Any<Point>());
    Use(Any<NormalSource>());
    Use(PI);
    Use(SPEED_OF_LIGHT);
}

} // namespace ns3::bdris::test

#endif // BD_RIS_RELEASE_API_H
