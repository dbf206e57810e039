// SPDX-License-Identifier: GPL-2.0-or-later

#include "../model/phy/detail/bd-ris-samples.h"
#include "bd-ris-test-scene.h"

#include "ns3/building.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/propagation-delay-model.h"

using namespace ns3;
using namespace ns3::bdris;
using test::Attributes;
using test::Db;
using test::Scene;

namespace
{

test::Suite g_suite("bd-ris-effects");

const Vector TARGET(6, 4, 0);
const double FIRST_HOP = std::hypot(6, 16);   ///< To the first surface, in m.
const double SECOND_HOP = std::hypot(10, 20); ///< From there to the base station, in m.

/// One surface with a pair of share 0.2 aimed by the genie, over a rank-one link, for one burst.
class Aimed : public Scene
{
  public:
    explicit Aimed(const Attributes& attributes, int bursts = 1)
        : Scene(WithBasics(attributes), {{0, 20, 0}})
    {
        helper.EnableGenie();
        helper.GetBaseStationPhy()->TraceConnectWithoutContext(
            "Samples",
            MakeCallback(&Aimed::KeepSamples, this));
        if (bursts > 0)
        {
            Stand(TARGET, bursts);
        }
    }

    /// \return the first burst's SNR over the two-hop formula's, in dB
    double ExcessDb()
    {
        Run();
        return records.at(0).surfaces[0].snrDb - Db(256 * 8 * SamplePower() / 1e-15);
    }

    /// \return what the formula gives for each sample, in W
    static double SamplePower()
    {
        return 0.1 * 0.2 *
               std::pow(64 * std::pow(test::WAVELENGTH / (4 * PI), 2) / (FIRST_HOP * SECOND_HOP),
                        2);
    }

    std::vector<CMatrix> samples;

  private:
    static Attributes WithBasics(Attributes attributes)
    {
        attributes.insert(attributes.begin(),
                          {{"Medium::BsLink", "far-field"}, {"Controller::SumShare", "0.2"}});
        return attributes;
    }

    void KeepSamples(const CMatrix& burst)
    {
        samples.push_back(burst);
    }
};

/// Sends \p density W/Hz from \p low to \p high Hz off the carrier, from now for \p duration.
void
Jam(Ptr<BaseStationPhy> phy, double density, double low, double high, Time duration)
{
    auto signal = Create<SpectrumSignalParameters>();
    signal->txPhy = CreateObject<TargetPhy>(); // with no position, so with no path loss
    signal->duration = duration;
    signal->psd = Create<SpectrumValue>(
        Create<SpectrumModel>(Bands{{28e9 + low, 28e9 + (low + high) / 2, 28e9 + high}}));
    *signal->psd = density;
    phy->GetChannel()->StartTx(signal);
}

void
NoteTime(Time* time, const PilotSignalParameters& /*pilots*/)
{
    *time = Simulator::Now();
}

BD_RIS_TEST(PilotsArriveAfterThePropagationDelayAndTakeTheirAirtime)
{
    Aimed scene({});
    Time arrival;
    scene.helper.GetBaseStationPhy()->TraceConnectWithoutContext(
        "RxBegin",
        MakeBoundCallback(&NoteTime, &arrival));
    BD_RIS_EXPECT_NEAR(scene.ExcessDb(), 0, 1e-9, "");
    BD_RIS_EXPECT_NEAR(arrival.GetSeconds(), std::hypot(16, 4) / 299792458, 1e-9, "");
    BD_RIS_EXPECT_NEAR(scene.records[0].airtime, 256 * 4e-6, 1e-12, "");

    Aimed late(Attributes{{"BaseStationPhy::GuardTime", "20ns"}});
    late.Run();
    BD_RIS_EXPECT(late.records.size() == 1 &&
                      std::isnan(late.records[0].surfaces[0].angle.estimate),
                  "too late: a row, and a miss");
}

BD_RIS_TEST(TheSamplesHoldTheSignalAndTheNoise)
{
    Aimed quiet(test::Attributes{{"BaseStationPhy::DrawSamples", "true"},
                                 {"BaseStationPhy::Noise", "-200"}});
    quiet.Run();
    BD_RIS_EXPECT(quiet.samples.at(0).rows() == 8 && quiet.samples[0].cols() == 256, "M by L");
    BD_RIS_EXPECT_NEAR(quiet.samples[0].cwiseAbs2().mean() / Aimed::SamplePower(), 1, 1e-4, "");

    Aimed loud(test::Attributes{{"BaseStationPhy::DrawSamples", "true"},
                                {"BaseStationPhy::Noise", "-60"}});
    loud.Run();
    BD_RIS_EXPECT_NEAR(loud.samples.at(0).cwiseAbs2().mean() / 1e-9, 1, 4 / std::sqrt(2048.0), "");
}

BD_RIS_TEST(TheNoiseIsCircularGaussianIntoItsTail)
{
    RandomStream random;
    random.SetStream(9);
    const CMatrix noise = detail::DrawNoise(999, 2001, random);
    const auto count = static_cast<double>(noise.size());
    BD_RIS_EXPECT_NEAR(std::abs(noise.mean()), 0, 3 / std::sqrt(count), "");
    BD_RIS_EXPECT_NEAR(std::abs(noise.array().square().mean()), 0, 5 / std::sqrt(count), "");
    for (const double power : {0.5, 3.0, 7.0, 10.0})
    {
        const double expected = count * std::exp(-power);
        BD_RIS_EXPECT_NEAR((noise.cwiseAbs2().array() > power).count(),
                           expected,
                           4 * std::sqrt(expected),
                           power);
    }
}

BD_RIS_TEST(SamplesAndDirectOutputsGiveTheSameDistribution)
{
    std::array<std::vector<double>, 2> errors;
    for (int drawn = 0; drawn < 2; ++drawn)
    {
        Scene scene({{"BaseStationPhy::DrawSamples", drawn == 1 ? "true" : "false"},
                     {"Controller::Pilots", "52"},
                     {"Surface::SwitchingTime", "5us"},
                     {"TargetPhy::TxPower", "27"}});
        scene.helper.EnableGenie();
        scene.Stand(TARGET, 4000);
        scene.Run();
        for (const BurstRecord& record : scene.records)
        {
            for (const AngleRecord& surface : record.surfaces)
            {
                const double error =
                    (surface.angle.estimate - surface.angle.truth) / std::sqrt(surface.angle.crb);
                errors[drawn].push_back(std::isfinite(error) ? error : 99);
            }
        }
        std::sort(errors[drawn].begin(), errors[drawn].end());
        BD_RIS_EXPECT_WITHIN(scene.Efficiency(0), 0.92, 1.1, drawn);
    }
    double distance = 0;
    for (std::size_t i = 0; i < errors[0].size(); ++i)
    {
        const auto below =
            std::upper_bound(errors[1].begin(), errors[1].end(), errors[0][i]) - errors[1].begin();
        distance =
            std::max(distance,
                     std::abs(static_cast<double>(below) - static_cast<double>(i + 1)) / 8000);
    }
    BD_RIS_EXPECT_WITHIN(distance,
                         1e-6,
                         1.95 * std::sqrt(2.0 / 8000),
                         "Kolmogorov-Smirnov at 0.1%");
}

BD_RIS_TEST(LossesAndPatternsMoveTheSnrByTheirFormulas)
{
    BD_RIS_EXPECT_NEAR(Aimed(Attributes{{"Surface::InsertionLoss", "3"}}).ExcessDb(), -3, 1e-9, "");
    BD_RIS_EXPECT_NEAR(Aimed(Attributes{{"Medium::PathLossExponent", "2.5"}}).ExcessDb(),
                       -0.5 * Db(FIRST_HOP * SECOND_HOP),
                       1e-9,
                       "");

    // A parabolic pattern loses 12 (angle/beamwidth)² dB. Newer ns-3 releases round an angle to
    // 1e-11 of a turn, which is up to 1.2e-9 dB here.
    const std::string pattern = "ns3::ParabolicAntennaModel[Beamwidth=90|MaxAttenuation=100]";
    const auto loss = [](double across, double along) {
        return -12 * std::pow(std::atan2(across, along) / (PI / 2), 2);
    };
    BD_RIS_EXPECT_NEAR(Aimed({{"Surface::ElementPattern", pattern}}).ExcessDb(),
                       loss(6, 16) + loss(10, 20),
                       1e-8,
                       "");
    BD_RIS_EXPECT_NEAR(Aimed({{"BaseStationPhy::ElementPattern", pattern}}).ExcessDb(),
                       loss(10, 20),
                       1e-8,
                       "");
    BD_RIS_EXPECT_NEAR(Aimed({{"TargetPhy::Antenna", pattern}}).ExcessDb(), loss(16, -6), 1e-8, "");
}

BD_RIS_TEST(ABuildingCostsEachHopThatItCuts)
{
    Aimed scene(test::Attributes{{"Medium::Blockage", "true"}, {"Medium::BlockageLoss", "7"}});
    CreateObject<Building>()->SetBoundaries(Box(-20, 20, 10, 11, -1, 1));
    BD_RIS_EXPECT_NEAR(scene.ExcessDb(), -14, 1e-9, "");
    BD_RIS_EXPECT(!scene.records[0].surfaces[0].visible, "");
}

BD_RIS_TEST(ASurfaceOnAWallIsNotInsideItsBuilding)
{
    Aimed scene(Attributes{{"Medium::Blockage", "true"}});
    CreateObject<Building>()->SetBoundaries(Box(-5, 5, 20, 25, -1, 1));
    BD_RIS_EXPECT_NEAR(scene.ExcessDb(), 0, 1e-9, "");
}

BD_RIS_TEST(SwitchingCostsItsShareOfEveryChip)
{
    // Two configurations under a code of two chips: four chips of 256 µs.
    BD_RIS_EXPECT_NEAR(Aimed(Attributes{{"Surface::SwitchingTime", "50us"}}).ExcessDb(),
                       Db(1 - 50.0 / 256),
                       1e-9,
                       "");
}

BD_RIS_TEST(QuantisedPhasesLoseTheSincOfHalfAStep)
{
    const auto information = [](const char* bits) {
        Aimed scene(
            {{"Surface::GroupSize", "1"}, {"Surface::Columns", "1024"}, {"Surface::Bits", bits}});
        scene.Run();
        return 1 / scene.records.at(0).surfaces[0].angle.crb;
    };
    BD_RIS_EXPECT_NEAR(Db(information("2") / information("0")),
                       2 * Db(std::sin(PI / 4) / (PI / 4)),
                       0.15,
                       "");
}

BD_RIS_TEST(InterferenceCountsByItsOverlapInTimeAndFrequency)
{
    // 100 of its 400 kHz lie in the band, for three times the noise, during the second
    // configuration and during half of the first.
    for (const bool on : {true, false})
    {
        Aimed scene(Attributes{{"BaseStationPhy::Interference", on ? "true" : "false"}});
        Simulator::Schedule(MicroSeconds(256),
                            &Jam,
                            scene.helper.GetBaseStationPhy(),
                            3e-15 / 100e3,
                            25e3,
                            425e3,
                            MilliSeconds(5));
        Simulator::Schedule(MicroSeconds(0),
                            &Jam,
                            scene.helper.GetBaseStationPhy(),
                            1.0,
                            126e3,
                            1e6,
                            MilliSeconds(5));
        BD_RIS_EXPECT_NEAR(scene.ExcessDb(), on ? Db(0.5 / 2.5 + 0.5 / 4) : 0, 1e-6, on);
    }
}

BD_RIS_TEST(InterferenceComesThroughTheBaseStationsPattern)
{
    const auto snrDb = [](double power, const Vector& sender) {
        Aimed scene({{"BaseStationPhy::Interference", "true"},
                     {"BaseStationPhy::ElementPattern",
                      "ns3::ParabolicAntennaModel[Beamwidth=90|MaxAttenuation=100]"}});
        const Ptr<BaseStationPhy> phy = scene.helper.GetBaseStationPhy();
        auto signal = Create<SpectrumSignalParameters>();
        signal->txPhy = CreateObject<TargetPhy>();
        signal->txPhy->SetMobility(CreateObject<ConstantPositionMobilityModel>());
        signal->txPhy->GetMobility()->SetPosition(sender);
        signal->duration = Seconds(1);
        signal->psd = Create<SpectrumValue>(phy->GetRxSpectrumModel());
        *signal->psd = power / 250e3;
        phy->GetChannel()->StartTx(signal);
        scene.Run();
        return scene.records.at(0).surfaces[0].snrDb;
    };
    // From 1 m, a hundred times the noise reaches the array: along its normal, then 12 dB off it.
    const double power = 100e-15 * std::pow(4 * PI / test::WAVELENGTH, 2);
    const double quiet = snrDb(0, {-10, 1, 0});
    BD_RIS_EXPECT_NEAR(quiet - snrDb(power, {-10, 1, 0}), Db(101), 1e-3, "");
    BD_RIS_EXPECT_NEAR(quiet - snrDb(power, {-9, 0, 0}), Db(1 + std::pow(10, 0.8)), 1e-3, "");
}

BD_RIS_TEST(TheBoundHoldsUnderInterference)
{
    Aimed scene({{"BaseStationPhy::Interference", "true"},
                 {"Controller::Pilots", "32"},
                 {"TargetPhy::TxPower", "35"}},
                2000);
    for (int i = 0; i < 2000; ++i)
    {
        Simulator::Schedule(MicroSeconds(25000 * i + i % 120),
                            &Jam,
                            scene.helper.GetBaseStationPhy(),
                            2e-14 / 250e3,
                            -1e6,
                            1e6,
                            MicroSeconds(30));
    }
    scene.Run();
    BD_RIS_EXPECT_WITHIN(scene.Efficiency(0), 0.9, 1.12, "");
}

BD_RIS_TEST(TheDirectPathLeaksInAndTheCodesRejectIt)
{
    Aimed scene({{"Medium::DirectPath", "0.5"},
                 {"Medium::Blockage", "true"},
                 {"BaseStationPhy::DrawSamples", "true"}},
                400);
    CreateObject<Building>()->SetBoundaries(Box(-3, 0, -5, 5, -1, 5)); // what it leaks through
    scene.Run();
    const double friis = 0.1 * std::pow(test::WAVELENGTH / (4 * PI * std::hypot(16, 4)), 2);
    BD_RIS_EXPECT_NEAR(scene.samples.at(0).cwiseAbs2().mean() / (0.5 * friis), 1, 1e-3, "");
    BD_RIS_EXPECT_WITHIN(scene.Efficiency(0), 0.75, 1.3, "although it is 56 dB stronger");
}

BD_RIS_TEST(TheNoiseOnTheSamplesIsCircularAndGaussian)
{
    RandomStream random;
    random.SetStream(1);
    const BurstLayout layout(4096, 1, 1, MicroSeconds(4), Time());
    const CMatrix noise = bdris::detail::Samples(layout, 64, RVector::Ones(4096), random).Get();
    const Eigen::ArrayXXd parts = noise.real();
    // These are the moments of CN(0, 1), within four standard errors.
    const double error = 4 / std::sqrt(noise.size());
    BD_RIS_EXPECT_WITHIN(std::abs(noise.mean()), 0, error, "");
    BD_RIS_EXPECT_WITHIN(std::abs(noise.array().square().mean()), 0, 1.5 * error, "");
    BD_RIS_EXPECT_NEAR(parts.square().mean(), 0.5, 0.71 * error, "");
    BD_RIS_EXPECT_NEAR(parts.square().square().mean(), 0.75, 2.5 * error, "");
    BD_RIS_EXPECT_NEAR((parts > 2).cast<double>().mean(), 0.5 * std::erfc(2), 0.05 * error, "");
}

BD_RIS_TEST(DirectPathsAreCancelledAndTheSurfacesWaveIsKept)
{
    // Every wave comes from one direction, so no null could part them. Offsets are in rad/s.
    struct Trial
    {
        uint32_t frames;
        std::size_t targets;
        Time switching;
        std::vector<double> offsets;
    };

    const CVector wave = ArrayGeometry{4}.Steer({0.3, 0, 0});
    for (const auto& [frames, targets, switching, offsets] : {Trial{64, 1, Time(), {900}},
                                                              {64, 1, Time(), {-20000}},
                                                              {64, 1, Time(), {900, -700, 100}},
                                                              {64, 1, Time(), {9000, -7000}},
                                                              {32, 2, Time(), {900}},
                                                              {21, 1, MicroSeconds(5), {3000}},
                                                              {2, 1, Time(), {900}}})
    {
        BurstLayout layout(256, 2, targets, MicroSeconds(4), switching);
        layout.frames = frames;
        const RVector weights = bdris::detail::FrameWeights(layout, 1.0);
        RandomStream random;
        random.SetStream(1);
        bdris::detail::Samples samples(layout, 4, RVector::Ones(256), random);
        samples.Add(0, wave, nullptr, 1, 500);
        const auto output = [&] { return samples.Filter(0, 1, weights).outputs; };
        const CMatrix wanted = output();
        for (std::size_t slot = 0; slot < targets; ++slot)
        {
            for (const double offset : offsets)
            {
                samples.Add(slot,
                            1000 * wave,
                            nullptr,
                            std::nullopt,
                            slot == 0 ? offset : -offset / 2);
            }
        }
        // The energy that leaks into the whole burst, where the noise on each output has 1.
        const std::string context =
            std::to_string(frames) + " frames, " + std::to_string(offsets[0]);
        BD_RIS_EXPECT_WITHIN((output() - wanted).squaredNorm(), 1e3, 1e9, context);
        samples.CancelDirectPaths(targets, weights);
        BD_RIS_EXPECT_WITHIN((output() - wanted).squaredNorm(), 0, 3, context);
    }
}

BD_RIS_TEST(AStrongDirectPathCostsMovingTargetsNothing)
{
    for (const double speed : {1.5, 15.0})
    {
        Scene scene(test::Attributes{{"Medium::Doppler", "true"}, {"Medium::DirectPath", "1"}});
        scene.Walk({{0, 0, 4, 0}, {15 / speed, 15, 4, 0}});
        const Summary& summary = scene.Run();
        BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), speed < 2 ? 0.97 : 0.7, 1, speed);
        BD_RIS_EXPECT_NEAR(summary.GetPositionRmse() / summary.GetPositionBound(), 1, 0.3, speed);
    }
}

BD_RIS_TEST(MultipathAddsItsShareOfPower)
{
    // Through a beam w, paths uniform in angle give their share times the mean of |wᴴa(θ)|².
    Aimed scene({{"Medium::Multipath", "4"},
                 {"Surface::Columns", "2"},
                 {"Controller::SumShare", "0.5"},
                 {"Controller::Pilots", "8"},
                 {"BaseStationPhy::DrawSamples", "true"},
                 {"BaseStationPhy::Noise", "-200"}},
                3000);
    scene.Run();
    double power = 0;
    for (const CMatrix& burst : scene.samples)
    {
        power += burst.cwiseAbs2().mean() / 3000;
    }
    // With two elements and a share of one half the beams are a basis, so that mean is 1.
    BD_RIS_EXPECT_NEAR(power / (Aimed::SamplePower() / 0.2 * 0.5 / (32 * 32)), 1 + 4, 0.3, "");
}

BD_RIS_TEST(DopplerTurnsThePhaseAndIsEstimated)
{
    const auto drive = [](Scene& scene, double seconds) {
        const double travel = 15 * seconds / FIRST_HOP; // straight away from the surface
        scene.Walk({{0, 6, 4, 0}, {seconds, 6 + 6 * travel, 4 - 16 * travel, 0}});
        scene.Run();
    };
    Aimed quiet({{"Medium::Doppler", "true"}, {"BaseStationPhy::Noise", "-200"}}, 0);
    drive(quiet, 0.01);
    // Pilots 4 apart have the same configuration and sign.
    const double step = std::arg(quiet.samples.at(0)(0, 4) / quiet.samples[0](0, 0)) / 4;
    BD_RIS_EXPECT_NEAR(256 * step, -2 * PI * 15 / test::WAVELENGTH * 1.024e-3, 0.02, "about 9 rad");

    Aimed estimated({{"Medium::Doppler", "true"}, {"Controller::Period", "1.1ms"}}, 0);
    drive(estimated, 1.5);
    BD_RIS_EXPECT_WITHIN(estimated.Efficiency(0), 0.88, 1.15, "");

    Aimed ignored({{"Medium::Doppler", "true"},
                   {"Controller::Period", "1.1ms"},
                   {"Controller::EstimateDoppler", "false"}},
                  0);
    drive(ignored, 0.1);
    BD_RIS_EXPECT(!(ignored.Efficiency(0) < 3), "ignoring it costs: " << ignored.Efficiency(0));
}

BD_RIS_TEST(AnErrorInTheKnownChannelMisalignsTheBeam)
{
    // With one antenna, the share of power kept is 1/(1 + error) for many elements.
    const auto snr = [](const char* error) {
        return Aimed({{"Medium::ChannelError", error},
                      {"BaseStationPhy::Columns", "1"},
                      {"Surface::Columns", "8192"}})
            .ExcessDb();
    };
    BD_RIS_EXPECT_NEAR(snr("1") - snr("0"), Db(0.5), 0.2, "");
}

BD_RIS_TEST(TheRicianLinkSplitsItsPowerByK)
{
    // With many elements, σ₁² is the line of sight's M·N·K/(K + 1) plus the scattered N/(K + 1).
    const auto snr = [](const char* link) {
        return Aimed({{"Medium::BsLink", link},
                      {"Medium::RicianK", "1"},
                      {"Surface::Columns", "8192"}})
            .ExcessDb();
    };
    BD_RIS_EXPECT_NEAR(snr("rician") - snr("far-field"), Db(0.5 + 0.5 / 8), 0.1, "");
}

BD_RIS_TEST(ALostOrderIsAMissAndNeverAWrongAngle)
{
    Aimed scene({{"ControlLink::LossRate", "0.3"}, {"ControlLink::Delay", "40ms"}}, 2000);
    scene.Run();
    double misses = 0;
    for (const BurstRecord& record : scene.records)
    {
        const Comparison& angle = record.surfaces[0].angle;
        misses += std::isnan(angle.estimate) ? 1 : 0;
        BD_RIS_EXPECT(std::isnan(angle.estimate) == std::isinf(angle.crb),
                      "the bound is for what was applied");
    }
    BD_RIS_EXPECT_NEAR(misses / 2000, 0.3, 0.04, "");
    BD_RIS_EXPECT_NEAR(scene.records.at(0).time,
                       0.04,
                       1e-12,
                       "the first burst waits for its order");
    BD_RIS_EXPECT_WITHIN(scene.Efficiency(0), 0.87, 1.15, "");
}

BD_RIS_TEST(ControlBitsAndReconfigurationsAreCounted)
{
    Aimed connected(Attributes{{"Surface::Reciprocal", "true"}});
    connected.Run();
    BD_RIS_EXPECT(connected.records.at(0).controlBits == 2UL * (64 * 65 / 2) * 16,
                  connected.records[0].controlBits);
    BD_RIS_EXPECT(connected.records[0].reconfigurations == 5, "+A, -A, +B, -B and back");
    Aimed diagonal(test::Attributes{{"Surface::GroupSize", "1"}, {"Surface::Bits", "3"}});
    diagonal.Run();
    BD_RIS_EXPECT(diagonal.records.at(0).controlBits == 2UL * 64 * 3,
                  diagonal.records[0].controlBits);
}

} // namespace
