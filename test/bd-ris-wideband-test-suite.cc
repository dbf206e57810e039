// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-test-scene.h"

#include "ns3/bd-ris-free-space-channel.h"
#include "ns3/bd-ris-ofdm-band.h"
#include "ns3/bd-ris-ofdm-processor.h"
#include "ns3/bd-ris-survey.h"
#include "ns3/building.h"
#include "ns3/spectrum-channel.h"

using namespace ns3;
using namespace ns3::bdris;
using namespace ns3::bdris::test;

namespace
{

Suite g_suite("bd-ris-wideband");

const std::string BANDWIDTH = "BaseStationPhy::Bandwidth";
const std::string CLOCK_ERROR = "BaseStationPhy::ClockError";

/// \return the diagonal of the inverse of the positive definite \p matrix
RVector
InverseDiagonal(RMatrix matrix)
{
    for (Eigen::Index k = 0; k < matrix.rows(); ++k)
    {
        const double pivot = matrix(k, k);
        const RVector column = matrix.col(k);
        for (Eigen::Index i = 0; i < matrix.size(); ++i)
        {
            matrix(i) -= column[i % column.size()] * column[i / column.size()] / pivot;
        }
        matrix.col(k) = column / pivot;
        matrix.row(k) = column.transpose() / pivot;
        matrix(k, k) = -1 / pivot;
    }
    return -matrix.diagonal();
}

/**
 * The scenario of Keykhosravi, Keskin, Seco-Granados and Wymeersch (arXiv:2011.02391): one antenna,
 * a direct path, a diagonal surface of 64 by 64 with random phases, and an unknown clock.
 * \return the position bound, in m, for so many \p subcarriers and \p symbols at \p distance
 */
double
PublishedBound(uint32_t subcarriers, int symbols, double distance)
{
    const OfdmBand band{3e10, 120e3 * SPEED_OF_LIGHT / 3e8, 1, subcarriers}; // for its c of 3e8 m/s
    const ToneBasis nodes(band, 32);
    const ArrayGeometry array{64, 64, 0.5, 0.01};
    const Pose pose{Point::Zero(), Pose::Axes(PI / 2)};
    const Point station(5, 5, 0);
    const Point user(-distance / std::sqrt(2), distance / std::sqrt(2), -10);
    const CMatrix response =
        array.Response(pose.DirectionOf(user).cwiseProduct(Point(1, 1, 0)), {true, false});
    const Eigen::Matrix3d jacobian = pose.Jacobian(user);
    const double amplitude =
        std::sqrt(0.1 / (1e-3 * std::pow(10, -16.6) * 120e3)) * 0.01 / (4 * PI);
    const double direct = (user - station).norm();

    CMatrix waves(32 * symbols, 2);
    CMatrix slopes(waves.rows(), 4);
    uint64_t state = 1;
    for (int symbol = 0; symbol < symbols; ++symbol)
    {
        std::array<Complex, 3> sums{};
        for (int n = 0; n < 4096; ++n)
        {
            state = 48271 * state % 2147483647;
            const Complex phase = std::polar(1.0, 2 * PI * static_cast<double>(state) / 2147483647);
            for (int c = 0; c < 3; ++c)
            {
                sums[c] += phase * response((63 - n % 64) * 64 + n / 64, c);
            }
        }
        for (int j = 0; j < 32; ++j)
        {
            const int row = 32 * symbol + j;
            // Its gains are real at the first subcarrier, but their phases are unknown anyway.
            const Complex perMetre(0, -2 * PI * nodes.frequencies[j] / SPEED_OF_LIGHT);
            const auto wave = [&](double gain, double length) {
                return amplitude * gain * nodes.amplitudes[j] *
                       std::exp((perMetre - Complex(0, PI * (subcarriers - 1) * 120e3 / 3e8)) *
                                length);
            };
            const Complex through =
                wave(0.01 / (4 * PI) / user.norm() / station.norm(), user.norm() + station.norm());
            waves(row, 0) = wave(1 / direct, direct);
            waves(row, 1) = through * sums[0];
            for (int i = 0; i < 3; ++i)
            {
                slopes(row, i) = perMetre * (waves(row, 0) * (user - station)[i] / direct +
                                             waves(row, 1) * user.normalized()[i]) +
                                 through * (sums[1] * jacobian(0, i) + sums[2] * jacobian(1, i));
            }
            slopes(row, 3) = perMetre * (waves(row, 0) + waves(row, 1));
        }
    }
    return std::sqrt(InverseDiagonal(FisherInformation(waves, slopes)).head(3).sum());
}

/// Keeps what the last aimed burst was like.
class Spy : public OfdmProcessor
{
  public:
    std::optional<Measurement> Process(const LoopSettings& settings,
                                       const SurfaceObservation& observation) override
    {
        program = observation.role.program;
        view = observation.view;
        snapshots[observation.target] = observation.snapshots;
        return OfdmProcessor::Process(settings, observation);
    }

    std::shared_ptr<const SurfaceProgram> program;
    SurfaceView view;
    std::map<uint32_t, Snapshots> snapshots; ///< By target.
};

/// Free space, and for a moving end an echo that is later and twice as strong.
class StrongEcho : public FreeSpaceChannel
{
  public:
    void FindPaths(const Medium& medium,
                   const Endpoint& from,
                   const Endpoint& to,
                   Paths& paths) override
    {
        FreeSpaceChannel::FindPaths(medium, from, to, paths);
        if (from.position.x() > 0)
        {
            Path echo = Path::Straight(from.position + Point(aside, 0, 0),
                                       to.position,
                                       2.0 * paths[0].gain);
            echo.delay = paths[0].delay + lag;
            echo.straight = false;
            paths.push_back(echo);
        }
    }

    double aside = 0; ///< How far from the target the echo seems to come from, in m.
    double lag = 0;   ///< In s.
};

/// \return the RMS of the fixes' errors over their bounds in \p scene
double
ErrorOverBound(const Scene& scene)
{
    double sum = 0;
    double count = 0;
    for (const BurstRecord& record : scene.records)
    {
        sum += std::isfinite(record.error) ? std::pow(record.error / record.peb, 2) : 0;
        count += std::isfinite(record.error) ? 1 : 0;
    }
    return count > 0.9 * static_cast<double>(scene.records.size()) ? std::sqrt(sum / count)
                                                                   : MISSING;
}

BD_RIS_TEST(TheBoundMatchesAPublishedScenario)
{
    // From NumPy, over every subcarrier.
    for (const auto& [distance, few] :
         {std::pair{1.0, 1.518588}, {10.0, 3.051252}, {35.0, 49.79667}})
    {
        BD_RIS_EXPECT_NEAR(PublishedBound(300, 16, distance) / few, 1, 1e-4, distance);
    }
    for (const auto& [distance, many] :
         {std::pair{1.0, 0.088001}, {10.0, 0.089209}, {35.0, 1.2967}})
    {
        BD_RIS_EXPECT_NEAR(PublishedBound(3000, 256, distance) / many, 1, 1e-4, distance);
    }
}

BD_RIS_TEST(TheLoggedBoundsMatchFiniteDifferencesWithSquint)
{
    Scene scene({{BANDWIDTH, "400e6"}, {"Surface::Columns", "96"}, {"Controller::SumShare", "0.3"}},
                {{0, 20, 0}});
    const auto spy = CreateObject<Spy>();
    scene.helper.GetController()->SetPilotProcessor(spy);
    scene.helper.EnableGenie();
    const Point target(14, 6, 0);
    scene.Stand({target.x(), target.y(), 0}, 1);
    scene.Run();
    const AngleRecord& logged = scene.records.at(0).surfaces[0];

    // The field of every element at every tone, from distances alone. The configurations get 58 and
    // 56 symbols, and the noise is -120 dBm in 250 kHz.
    const PlacedArray& surface = spy->view.array;
    const PlacedArray station = scene.helper.GetBaseStationPhy()->GetArray();
    const double hop = (station.pose.position - surface.pose.position).norm();
    const double scale = std::sqrt(0.1 / (1e-15 * 120 / 250) / 416) *
                         std::pow(WAVELENGTH / (4 * PI), 2) /
                         (target - surface.pose.position).norm();
    const auto findBounds = [&](double squint) {
        constexpr double STEP = 1e-6;
        CMatrix columns(2 * 416, 4);
        for (int t = 0; t < 416; ++t)
        {
            const double frequency = (t - 207.5) * 960e3;
            const double wavenumber = 2 * PI * (28e9 + squint * frequency) / SPEED_OF_LIGHT;
            CVector row = CVector::Zero(96);
            CMatrix fields(96, 3);
            for (int n = 0; n < 96; ++n)
            {
                const Point element =
                    surface.pose.position + surface.pose.axes * surface.geometry.Offset(n);
                for (int m = 0; m < 8; ++m)
                {
                    const double length = (station.pose.position +
                                           station.pose.axes * station.geometry.Offset(m) - element)
                                              .norm();
                    row[n] += spy->view.channel->GetLeftVectors()(m, 0) *
                              std::polar(1 / length, wavenumber * (length - hop));
                }
                for (int i = 0; i < 3; ++i)
                {
                    const double sine = std::sin(logged.angle.truth + (i - 1) * STEP);
                    fields(n, i) =
                        std::polar(scale, wavenumber * surface.geometry.Offset(n).y() * sine);
                }
            }
            for (int k = 0; k < 2; ++k)
            {
                const CMatrix leaving =
                    std::sqrt(58 - 2 * k) * spy->program->configurations[k].Apply(fields);
                const Complex output = row.dot(leaving.col(1));
                const auto delayed = [&](double ns) {
                    return output * std::polar(1.0, -2e-9 * PI * frequency * ns);
                };
                columns(2 * t + k, 0) =
                    (row.dot(leaving.col(2)) - row.dot(leaving.col(0))) / (2 * STEP);
                columns(2 * t + k, 1) = (delayed(STEP) - delayed(-STEP)) / (2 * STEP);
                columns(2 * t + k, 2) = output;
                columns(2 * t + k, 3) = output * Complex(0, 1);
            }
        }
        RMatrix fisher(4, 4);
        for (int i = 0; i < 16; ++i)
        {
            fisher(i) = 2 * columns.col(i % 4).dot(columns.col(i / 4)).real();
        }
        return InverseDiagonal(fisher);
    };
    const RVector bounds = findBounds(1);
    BD_RIS_EXPECT_NEAR(logged.angle.crb / bounds[0], 1, 1e-4, "the angle");
    BD_RIS_EXPECT_NEAR(logged.delay.crb * 1e18 / bounds[1], 1, 1e-4, "the delay");
    BD_RIS_EXPECT(std::abs(findBounds(0)[0] / bounds[0] - 1) > 2e-3, "the squint must matter");
}

BD_RIS_TEST(ErrorsMeetTheirBoundsWhateverIsKnownOfTheClock)
{
    double unknown = 0;
    for (const char* clockError : {"-1", "5e-11"})
    {
        Scene scene(
            {{BANDWIDTH, "100e6"}, {CLOCK_ERROR, clockError}, {"TargetPhy::TxPower", "25"}});
        scene.Walk({{0, 2, 0, 0}, {10, 12, 4, 0}});
        scene.Run();
        for (const std::size_t s : {0, 1})
        {
            BD_RIS_EXPECT_WITHIN(std::sqrt(scene.Efficiency(s)), 0.9, 1.2, clockError);
            BD_RIS_EXPECT_WITHIN(std::sqrt(scene.Efficiency(s, &AngleRecord::delay)),
                                 0.9,
                                 1.2,
                                 clockError);
        }
        BD_RIS_EXPECT_WITHIN(ErrorOverBound(scene), 0.9, 1.2, clockError);
        const BurstRecord& last = scene.records.back();
        BD_RIS_EXPECT_NEAR(Survey(scene.helper).GetBound({last.x.truth, last.y.truth, 0}, 2) /
                               last.pebLimit,
                           1,
                           0.01,
                           clockError);
        BD_RIS_EXPECT(unknown == 0 || last.pebLimit < unknown, "knowing the clock helps");
        BD_RIS_EXPECT(std::abs(last.surfaces[0].clockOffset) < (unknown == 0 ? 50e-9 : 25e-11),
                      clockError);
        unknown = last.pebLimit;
    }
}

BD_RIS_TEST(OneSurfaceFixesInThreeDimensionsOnlyWithAKnownClock)
{
    for (const bool known : {true, false})
    {
        Scene scene({{BANDWIDTH, "100e6"},
                     {CLOCK_ERROR, known ? "1e-10" : "-1"},
                     {"Surface::Columns", "8"},
                     {"Surface::Rows", "8"}},
                    {{0, 20, 3}});
        scene.Stand({3, 12, 1}, known ? 250 : 20);
        const double share = scene.Run().GetFixShare();
        BD_RIS_EXPECT(known ? std::isfinite(scene.records.back().z.estimate) : share == 0, known);
        BD_RIS_EXPECT(!known || std::abs(ErrorOverBound(scene) - 1) < 0.15, ErrorOverBound(scene));
    }
}

BD_RIS_TEST(OneSubcarrierGivesTheNarrowbandResult)
{
    std::vector<BurstRecord> last;
    for (const char* bandwidth : {"0", "120e3"})
    {
        Scene scene({{BANDWIDTH, bandwidth}, {"Controller::SumShare", "0.2"}});
        scene.helper.EnableGenie();
        scene.Stand({6, 4, 0}, 300);
        scene.Run();
        BD_RIS_EXPECT_WITHIN(ErrorOverBound(scene), 0.9, 1.1, bandwidth);
        last.push_back(scene.records.back());
    }
    // The receiver drops the prefixes, and keeps 112 symbols of 1/120 ms.
    BD_RIS_EXPECT_NEAR(std::pow(last[0].peb / last[1].peb, 2), 112 / 120e3 / 1.024e-3, 1e-4, "");
    BD_RIS_EXPECT(last[0].airtime == last[1].airtime, last[1].airtime);
    BD_RIS_EXPECT(std::isnan(last[1].surfaces[0].delay.estimate), "one tone has no delay");
}

BD_RIS_TEST(TheFirstPathWinsOverAStrongerEcho)
{
    // One echo is in another beam and misleads a search. The other is in the same beam, a cell
    // late.
    for (const auto& [aside, lag] : {std::pair{4.0, 60e-9}, {0.15, 10e-9}})
    {
        for (const char* bandwidth : {"0", "100e6"})
        {
            Scene scene({{BANDWIDTH, bandwidth}});
            const auto channel = CreateObject<StrongEcho>();
            channel->aside = aside;
            channel->lag = lag;
            scene.helper.GetMedium()->SetChannel(channel);
            scene.Stand({6, 4, 0}, 40);
            scene.Run();
            const auto near =
                std::count_if(scene.records.begin(),
                              scene.records.end(),
                              [](const BurstRecord& record) { return record.error < 0.04; });
            BD_RIS_EXPECT(std::string(bandwidth) == "0" ? near < 10 : near >= 34,
                          near << " at " << bandwidth << " and " << lag);
        }
    }
}

BD_RIS_TEST(TargetsShareABurstOnCombsAndCyclicShifts)
{
    for (const bool shifted : {false, true})
    {
        // Codes for four targets would leave 48 pilots no room for a pair.
        Scene scene({{BANDWIDTH, "30e6"},
                     {"BaseStationPhy::Comb", shifted ? "2" : "8"},
                     {"BaseStationPhy::CyclicShifts", shifted ? "2" : "1"},
                     {"Controller::TargetsPerBurst", "4"},
                     {"Controller::Pilots", "48"},
                     {"TargetPhy::TxPower", "35"}});
        const auto spy = CreateObject<Spy>();
        scene.helper.GetController()->SetPilotProcessor(spy);
        scene.helper.EnableGenie();
        for (const double x : {1, 5, 9, 13})
        {
            scene.Stand({x, 4, 0}, 40);
        }
        scene.Run();
        const auto riders =
            std::count_if(scene.records.begin(),
                          scene.records.end(),
                          [](const BurstRecord& record) { return record.airtime == 0; });
        BD_RIS_EXPECT(riders >= 100, riders << " of " << scene.records.size());
        BD_RIS_EXPECT_WITHIN(ErrorOverBound(scene), 0.85, 1.2, shifted);

        // Two targets on one comb are read from the same tones.
        const double energy = spy->snapshots[0].outputs.squaredNorm();
        const auto alike =
            std::count_if(spy->snapshots.begin(), spy->snapshots.end(), [&](const auto& other) {
                return std::abs(other.second.outputs.squaredNorm() / energy - 1) < 1e-9;
            });
        BD_RIS_EXPECT(alike == (shifted ? 2 : 1), alike);
    }
}

BD_RIS_TEST(AConnectedSurfaceIsDesignedForTheWholeBand)
{
    const auto findBound = [](const char* bandwidth, const Attributes& wiring) {
        Attributes attributes{{BANDWIDTH, bandwidth},
                              {"Surface::Columns", "256"},
                              {"Controller::SumShare", "0.2"}};
        attributes.insert(attributes.end(), wiring.begin(), wiring.end());
        Scene scene(attributes, {{15, 20, 0}});
        scene.helper.EnableGenie();
        scene.Stand({0, 4, 0}, 1);
        scene.Run();
        return scene.records.at(0).surfaces[0].angle.crb;
    };
    const double narrow = findBound("120e3", {});
    BD_RIS_EXPECT_WITHIN(Db(findBound("400e6", {}) / narrow), -0.1, 0.5, "connected");
    BD_RIS_EXPECT_WITHIN(Db(findBound("400e6", {{"Surface::Reciprocal", "true"}}) / narrow),
                         -0.1,
                         0.5,
                         "reciprocal");
    const Attributes diagonal{{"Surface::GroupSize", "1"}};
    BD_RIS_EXPECT(Db(findBound("400e6", diagonal) / findBound("120e3", diagonal)) > 3,
                  "a diagonal surface must squint");
}

BD_RIS_TEST(TheLobesOfASquintingBeamAreNotTakenForEarlierPaths)
{
    Scene scene({{BANDWIDTH, "400e6"}, {"Surface::Columns", "256"}, {"Surface::GroupSize", "1"}});
    scene.helper.EnableGenie();
    scene.Stand({-4, 5, 0}, 12);
    BD_RIS_EXPECT(scene.Run().GetFixShare() == 1 && ErrorOverBound(scene) < 1.6,
                  ErrorOverBound(scene));
}

BD_RIS_TEST(OtherSignalsCountOnTheTonesThatTheyCover)
{
    std::vector<AngleRecord> logged;
    for (const bool disturbed : {false, true})
    {
        Scene scene({{BANDWIDTH, "48e6"},
                     {"BaseStationPhy::Interference", "true"},
                     {"Controller::SumShare", "0.3"},
                     {"TargetPhy::TxPower", "30"}});
        scene.helper.EnableGenie();
        scene.Stand({6, 4, 0}, disturbed ? 300 : 1);
        // It has 20 times the noise's density in the top tenth of the band, and more beyond it.
        const auto signal = Create<SpectrumSignalParameters>();
        signal->psd = Create<SpectrumValue>(
            Create<SpectrumModel>(Bands{{28e9 + 19.2e6, 28e9 + 29.2e6, 28e9 + 39.2e6}}));
        *signal->psd = disturbed ? 20 * 1e-15 / 250e3 : 0;
        signal->duration = Seconds(100);
        signal->txPhy = CreateObject<TargetPhy>(); // It is nowhere, so its signal loses nothing.
        scene.helper.GetBaseStationPhy()->GetChannel()->StartTx(signal);
        scene.Run();
        logged.push_back(scene.records.back().surfaces[0]);
        for (const auto quantity : {&AngleRecord::angle, &AngleRecord::delay})
        {
            const double ratio =
                std::sqrt((scene.Efficiency(0, quantity) + scene.Efficiency(1, quantity)) / 2);
            BD_RIS_EXPECT(!disturbed || std::abs(ratio - 1) < 0.1, ratio);
        }
    }
    // An angle takes all tones alike, and a delay weighs them by the square of their frequency.
    BD_RIS_EXPECT_NEAR(logged[1].angle.crb / logged[0].angle.crb, 1 + 20 * 0.1, 0.01, "angle");
    BD_RIS_EXPECT_NEAR(logged[1].delay.crb / logged[0].delay.crb,
                       1 + 10 * (1 - std::pow(0.8, 3)),
                       0.02,
                       "delay");
}

BD_RIS_TEST(TheDriftOfAClockTurnsItsCarrierAndTheReceiverFollows)
{
    Scene scene({{BANDWIDTH, "20e6"},
                 {"BaseStationPhy::CarrierOffset", "true"},
                 {"BaseStationPhy::ClockDrift", "3e-8"},
                 {"TargetPhy::TxPower", "50"}});
    const auto spy = CreateObject<Spy>();
    scene.helper.GetController()->SetPilotProcessor(spy);
    scene.Stand({6, 4, 0}, 100);
    scene.Run();
    BD_RIS_EXPECT_WITHIN(ErrorOverBound(scene), 0.8, 1.2, "");
    const double drift =
        (scene.records[1].surfaces[0].clockOffset - scene.records[0].surfaces[0].clockOffset) /
        (scene.records[1].time - scene.records[0].time);
    const Snapshots& frames = spy->snapshots[0];
    const double turn = -2 * PI * 28e9 * drift * (frames.times[2] - frames.times[0]);
    BD_RIS_EXPECT(std::abs(turn) > 0.05, turn);
    BD_RIS_EXPECT_NEAR(std::arg(frames.outputs.col(0).dot(frames.outputs.col(2))), turn, 0.02, "");
}

BD_RIS_TEST(AFastTargetIsFollowedOnlyIfItsDopplerShiftIsEstimated)
{
    for (const bool estimated : {true, false})
    {
        Scene scene({{BANDWIDTH, "20e6"},
                     {"Medium::Doppler", "true"},
                     {"Controller::MaxSpeed", "30"},
                     {"Controller::EstimateDoppler", estimated ? "true" : "false"}});
        scene.helper.EnableGenie();
        scene.Walk({{0, 7, -12, 0}, {1, 7, 10, 0}});
        const double share = scene.Run().GetFixShare();
        BD_RIS_EXPECT(estimated ? std::abs(ErrorOverBound(scene) - 1) < 0.3 : share < 0.5,
                      share << " and " << ErrorOverBound(scene));
    }
}

BD_RIS_TEST(TheDirectPathGivesAFixAloneAndSharpensTheSurfaces)
{
    std::map<std::string, double> bounds;
    for (const char* paths : {"surfaces", "direct", "both"})
    {
        Scene scene({{BANDWIDTH, "50e6"},
                     {CLOCK_ERROR, "1e-10"},
                     {"Medium::DirectPath", "1e-4"},
                     {"Controller::FixFrom", paths}});
        scene.Stand({2, 9, 0}, 150);
        scene.Run();
        BD_RIS_EXPECT_WITHIN(ErrorOverBound(scene), 0.82, 1.2, paths);
        bounds[paths] = scene.records.back().pebLimit;
        BD_RIS_EXPECT_NEAR(Survey(scene.helper).GetBound({2, 9, 0}, 2) / bounds[paths],
                           1,
                           0.01,
                           paths);
        double fixes = 0;
        double tracks = 0;
        double claims = 0;
        for (std::size_t i = 20; i < scene.records.size(); ++i)
        {
            fixes += std::pow(scene.records[i].peb, 2);
            tracks += std::pow(scene.records[i].trackError, 2);
            claims += std::pow(scene.records[i].trackSigma, 2);
        }
        BD_RIS_EXPECT(tracks < 0.5 * fixes && tracks < 1.5 * claims, paths << tracks / fixes);
    }
    BD_RIS_EXPECT(bounds["both"] < 0.99 * std::min(bounds["surfaces"], bounds["direct"]),
                  bounds["both"]);
}

BD_RIS_TEST(TheDirectPathServesInFrontOfTheStationOnly)
{
    // The first target is behind both surfaces, and the second behind the station.
    for (const auto& [y, paths] : {std::pair{25.0, "both"}, {-5.0, "direct"}})
    {
        Scene scene({{BANDWIDTH, "50e6"},
                     {CLOCK_ERROR, "1e-10"},
                     {"Medium::DirectPath", "1"},
                     {"Controller::FixFrom", paths}});
        scene.Stand({2, y, 0}, 5);
        scene.Run();
        const BurstRecord& last = scene.records.back();
        BD_RIS_EXPECT(y > 0 ? last.error < 0.2 && last.trackError < 0.2
                            : std::isnan(last.error) && std::isnan(last.trackError),
                      paths);
    }
}

BD_RIS_TEST(AnEchoIsNotTakenForTheDirectPath)
{
    // A wall at x = 10 reflects the target, and no line of sight is left.
    class Mirror : public HopChannel
    {
      public:
        void FindPaths(const Medium& medium,
                       const Endpoint& from,
                       const Endpoint& to,
                       Paths& paths) override
        {
            const Point image(20 - from.position.x(), from.position.y(), 0);
            if (from.position.x() == 2)
            {
                paths.push_back(Path::Straight(image,
                                               to.position,
                                               gain * medium.UnobstructedHop(image, to.position)));
                paths.back().straight = false;
            }
        }

        double gain = 0;
    };

    // Only a strong echo from a wall that the station does not know deceives it.
    for (const auto& [gain, known] : {std::pair{0.9, true}, {0.25, false}, {0.4, false}})
    {
        Scene scene(
            {{BANDWIDTH, "50e6"}, {CLOCK_ERROR, "1e-10"}, {"Controller::FixFrom", "direct"}});
        const auto channel = CreateObject<Mirror>();
        channel->gain = gain;
        scene.helper.GetMedium()->SetChannel(channel);
        if (known)
        {
            CreateObject<Building>()->SetBoundaries({10, 11, 0, 15, -1, 5});
        }
        scene.Stand({2, 9, 0}, 3);
        BD_RIS_EXPECT(scene.Run().GetFixShare() == (gain == 0.4 ? 1 : 0), gain);
    }
}

BD_RIS_TEST(TheBandAndTheClocksCannotChangeDuringARun)
{
    [[maybe_unused]] const ThrowingEvents throwing;
    for (const auto& [name, value] : Attributes{{"Bandwidth", "40e6"},
                                                {"SubcarrierSpacing", "60e3"},
                                                {"Comb", "4"},
                                                {"CyclicShifts", "2"},
                                                {"CarrierOffset", "true"},
                                                {"ClockDrift", "0"},
                                                {"Interference", "true"}})
    {
        Scene scene({{BANDWIDTH, "20e6"}});
        scene.Stand({6, 4, 0}, 4);
        Simulator::Stop(Seconds(0.04));
        scene.Run();
        scene.helper.GetBaseStationPhy()->SetAttribute(name, StringValue(value));
        const std::string message = Refusal([&] { scene.Run(); });
        BD_RIS_EXPECT(message.find(name) != std::string::npos, name << ": " << message);
    }
}

BD_RIS_TEST(WhatOfdmPilotsWouldIgnoreIsRefusedByName)
{
    const auto refusal = [](const Attributes& attributes) {
        return Refusal([&] { Scene(attributes).helper.GetController()->Prepare(); });
    };
    for (const auto& [name, value] : Attributes{{"Medium::Multipath", "0.1"},
                                                {"Medium::BsLink", "rician"},
                                                {"BaseStationPhy::CyclicShifts", "3"},
                                                {"BaseStationPhy::CyclicShifts", "8"},
                                                {"BaseStationPhy::CarrierOffset", "true"},
                                                {"BaseStationPhy::DrawSamples", "true"},
                                                {"BaseStationPhy::Comb", "3"},
                                                {"BaseStationPhy::SubcarrierSpacing", "100e3"},
                                                {"BaseStationPhy::ClockOffset", "1e-6"},
                                                {"Calibration::Reference", "front"},
                                                {"Controller::FixFrom", "direct"},
                                                {"Controller::FixFrom", "all"},
                                                {"Controller::Method", "closed-form"},
                                                {"Surface::Columns", "1024"},
                                                {BANDWIDTH, "1e3"},
                                                {BANDWIDTH, "1e10"}})
    {
        const std::string message = refusal({{BANDWIDTH, "400e6"}, {name, value}});
        BD_RIS_EXPECT(message.find(name.substr(name.rfind(':') + 1)) != std::string::npos,
                      name << ": " << message);
    }
    for (const auto& setting :
         Attributes{{CLOCK_ERROR, "0"},
                    {"Controller::FixFrom", "both"},
                    {"BaseStationPhy::CyclicShifts", "2"},
                    {"BaseStationPhy::CarrierOffset", "true"},
                    {"Controller::PilotProcessor", "ns3::bdris::OfdmProcessor"}})
    {
        BD_RIS_EXPECT(refusal({setting}).find("needs a Bandwidth") != std::string::npos,
                      setting.first);
    }
    BD_RIS_EXPECT(refusal({{BANDWIDTH, "400e6"}}).empty(), "the band alone is fine");
}

} // namespace
