// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-test-problems.h"
#include "bd-ris-test-scene.h"

#include "ns3/bd-ris-beam-tuning.h"
#include "ns3/bd-ris-circuit-design.h"
#include "ns3/bd-ris-circuit-response.h"
#include "ns3/bd-ris-coupling.h"

using namespace ns3;
using namespace ns3::bdris;
using namespace ns3::bdris::test;
using bdris::detail::AdjointProduct;
using bdris::detail::ComplexNormal;
using bdris::detail::Decompose;
using bdris::detail::Product;
using Eigen::Index;

namespace
{

Suite g_suite("bd-ris-network");

const std::vector<std::string> TOPOLOGIES{"full",
                                          "tree",
                                          "arrowhead",
                                          "band:2",
                                          "stem:2",
                                          "graph:0-3,1-3"};

/// Ideal, lossy, bounded, coarse, and a varactor.
const std::vector<ComponentSettings> COMPONENTS{{},
                                                {30},
                                                {100, 0.05},
                                                {100, 0, 3},
                                                {0, 0, 0, Varactor{}, 50, 3e9}};

std::shared_ptr<const Circuit>
Make(const CircuitSettings& settings)
{
    return std::make_shared<const Circuit>(settings);
}

/// \return |outgoingᴴ·Φ·incoming|² once \p circuit is tuned for that
double
Gain(const std::shared_ptr<const Circuit>& circuit,
     const CVector& incoming,
     const CVector& outgoing,
     bool coded = false)
{
    const TunedCircuit tuned(circuit, TuneBeam(*circuit, incoming, outgoing, coded));
    return std::norm(AdjointProduct(outgoing, tuned.Scatter(incoming))(0));
}

/// \return a walk of \p bursts through the default scene with \p attributes
Summary
Track(const Attributes& attributes, double bursts = 90)
{
    Scene scene(attributes);
    scene.Walk({{0, 4, 5, 0}, {0.025 * bursts, 4 + 0.03 * bursts, 5, 0}});
    scene.Run();
    return scene.Between(0.3, 1e9);
}

const std::pair<std::string, std::string> CIRCUIT{"Surface::Response",
                                                  "ns3::bdris::CircuitResponse"};

BD_RIS_TEST(TopologiesHaveTheComponentsThatTheirFormulasSay)
{
    for (const auto& [name, group, count] :
         std::vector<std::tuple<std::string, uint32_t, Index>>{{"full", 0, 2080},
                                                               {"tree", 0, 127},
                                                               {"arrowhead", 0, 127},
                                                               {"tree", 8, 120},
                                                               {"full", 1, 64},
                                                               {"band:3", 0, 250},
                                                               {"stem:3", 0, 250},
                                                               {"band:99", 4, 160},
                                                               {"graph:0-2,3-0", 4, 96}})
    {
        BD_RIS_EXPECT(Topology(name, 64, group).CountComponents() == count,
                      name << " in " << group);
    }
    for (const char* name : {"ring",
                             "band:0",
                             "stem:",
                             "band:2x",
                             "graph:",
                             "graph:0-0",
                             "graph:0-8",
                             "graph:0-1,1-0"})
    {
        BD_RIS_EXPECT_REFUSAL(Topology(name, 8, 0), "topology");
    }
    BD_RIS_EXPECT_REFUSAL(Topology("full", 4096, 0), "components");
}

BD_RIS_TEST(NoCircuitGivesOutMoreThanItTakesAndALosslessOneIsUnitary)
{
    const auto normal = Normal(1);
    const CMatrix one = CMatrix::Identity(8, 8);
    for (const std::string& topology : TOPOLOGIES)
    {
        for (const ComponentSettings& component : COMPONENTS)
        {
            for (const double self : {0.0, 50.0, DipoleResistance()})
            {
                const Circuit circuit(
                    {8,
                     topology == "tree" ? 4U : 0U,
                     topology,
                     component,
                     self > 0 ? DipoleImpedances({8, 1, 0.45}, self) : CMatrix()});
                RVector values(circuit.GetTopology().CountComponents());
                for (Index i = 0; i < values.size(); ++i)
                {
                    values[i] = circuit.GetComponent(i).Nearest(normal() * std::exp(2 * normal()));
                }
                // Θ = R^½·Φ·R^½, and R^½ = R·R^(−½).
                const CMatrix root =
                    self > 0 ? Product(circuit.GetSettings().impedances.real().cast<Complex>() / 50,
                                       circuit.Whiten(one))
                             : one;
                const CMatrix theta =
                    Product(root, Network(circuit, values, 1.03 * component.carrier).Scatter(root));
                const RVector gains = Decompose(theta).values;
                const bool lossless = component.qualityFactor == 0 && !component.varactor;
                BD_RIS_EXPECT_WITHIN(gains[0], 0, 1 + 1e-9, topology);
                BD_RIS_EXPECT_WITHIN(gains[7],
                                     lossless ? 1 - 1e-9 : 0,
                                     lossless ? 2 : 0.9999,
                                     topology);
                BD_RIS_EXPECT_WITHIN(Distance(theta, theta.transpose()), 0, 1e-9, topology);
            }
        }
    }
}

BD_RIS_TEST(BothPartsOfAFlipAddUpToItsTwoSettings)
{
    const CMatrix waves = ComplexNormal(8, 5, Normal(6));
    for (const char* topology : {"tree", "arrowhead"})
    {
        for (const ComponentSettings& component : COMPONENTS)
        {
            const auto circuit = Make({8, 4, topology, component, {}, component.bits > 0});
            const std::vector<RVector> settings =
                TuneBeam(*circuit, waves.col(0), waves.col(1), true);
            const double frequency = 0.98 * component.carrier;
            const TunedCircuit tuned = TunedCircuit(circuit, settings).At(frequency);
            for (const int k : {0, 1})
            {
                const CMatrix sum =
                    tuned.ScatterUncoded(waves) + (1.0 - 2 * k) * tuned.Scatter(waves);
                BD_RIS_EXPECT_NEAR(
                    Distance(sum, Network(*circuit, settings[k], frequency).Scatter(waves)),
                    0,
                    1e-9,
                    topology);
            }
        }
    }
}

BD_RIS_TEST(ForestsGainWhatNeriniAndClerckxDerive)
{
    const auto normal = Normal(2);
    constexpr int TRIALS = 400;
    for (const auto& [group, expected] : std::vector<std::pair<uint32_t, double>>{{1, 2551.14},
                                                                                  {2, 3225.82},
                                                                                  {4, 3645.87},
                                                                                  {8, 3878.99},
                                                                                  {16, 4001.50},
                                                                                  {64, 4096}})
    {
        const auto circuit = Make({64, group, "tree"});
        double sum = 0;
        for (int trial = 0; trial < TRIALS; ++trial)
        {
            const CMatrix hops = ComplexNormal(64, 2, normal);
            sum += Gain(circuit, hops.col(0), hops.col(1));
        }
        // One draw has a spread of about a fifth, so this is three standard errors.
        BD_RIS_EXPECT_NEAR(sum / TRIALS / expected, 1, 0.03, "trees of " << group);
    }
}

BD_RIS_TEST(EveryConnectedCircuitCarriesAWholeWaveUnderBothSigns)
{
    const auto normal = Normal(3);
    const CMatrix random = ComplexNormal(12, 2, normal);
    CVector window = CVector::Zero(12);
    window.segment(4, 4).setOnes();
    // In all but the first, every voltage has the same phase along some stretch, or is zero.
    const std::vector<std::pair<CVector, CVector>> waves{{random.col(0), random.col(1)},
                                                         {CVector::Ones(12), CVector::Ones(12)},
                                                         {window, CVector::Ones(12)},
                                                         {window, window}};
    for (const char* topology : {"full", "tree", "arrowhead", "band:3", "stem:2"})
    {
        for (const bool coupled : {false, true})
        {
            const auto circuit = Make(
                {12, 0, topology, {}, coupled ? DipoleImpedances({12, 1, 0.3}, 50) : CMatrix()});
            for (const auto& [incoming, outgoing] : waves)
            {
                const double most = circuit->Whiten(incoming).squaredNorm() *
                                    circuit->Whiten(outgoing).squaredNorm();
                for (const bool coded : {false, true})
                {
                    BD_RIS_EXPECT_NEAR(Gain(circuit, incoming, outgoing, coded) / most,
                                       1,
                                       1e-6,
                                       topology << coupled << coded);
                }
            }
        }
    }
}

BD_RIS_TEST(DipolesAndVaractorsHaveThePublishedValues)
{
    BD_RIS_EXPECT_NEAR(std::abs(MutualImpedance(0.5, 0) - Complex(-2.1044, -5.6863)), 0, 1e-3, "");
    BD_RIS_EXPECT_NEAR(std::abs(MutualImpedance(0, 0.5) - Complex(4.2643, -0.7607)), 0, 1e-3, "");
    const CMatrix square = DipoleImpedances({2, 2, 1.0 / 3}, 50);
    BD_RIS_EXPECT_NEAR(std::abs(square(0, 1) - Complex(4.0899, -7.3068)), 0, 1e-3, "in a row");
    BD_RIS_EXPECT_NEAR(std::abs(square(3, 1) - Complex(8.5076, 8.6685)), 0, 1e-3, "in a column");
    BD_RIS_EXPECT_NEAR(DipoleResistance(), 13.44, 0.005, "");
    BD_RIS_EXPECT_REFUSAL(DipoleImpedances({2, 2, 0.25}, 50), "touch");
    BD_RIS_EXPECT_REFUSAL(Make({8, 0, "tree", {}, DipoleImpedances({8, 1, 0.1}, 5)}),
                          "positive definite");

    const Circuit cell({1, 0, "full", {0, 0, 0, Varactor{}, 377, 3e9}});
    Varactor lossless;
    lossless.resistance = 0;
    for (const auto& [farad, size, degrees] :
         {std::array{0.66e-12, 0.975, 134.6}, std::array{0.91e-12, 0.718, -40.1}})
    {
        const double value = 377 * lossless.Admittance(farad, 3e9).imag();
        BD_RIS_EXPECT_NEAR(cell.GetComponent(0).Capacitance(value) / farad, 1, 1e-12, "");
        const Complex reflected =
            Network(cell, RVector::Constant(1, value)).Scatter(CMatrix::Ones(1, 1))(0);
        BD_RIS_EXPECT_NEAR(std::abs(reflected), size, 0.0005, farad);
        BD_RIS_EXPECT_NEAR(std::arg(reflected) / DEGREE, degrees, 0.05, farad);
    }
    BD_RIS_EXPECT_REFUSAL(Make({1, 0, "full", {0, 0, 0, Varactor{}}}), "resonates");
    BD_RIS_EXPECT_REFUSAL(Varactor::Parse("1,2,3"), "L1,L2");
}

BD_RIS_TEST(MatchedUncoupledLosslessCircuitsGiveTheIdealSurfacesNumbers)
{
    for (const uint32_t group : {1U, 4U, 0U})
    {
        for (const char* method : {"best", "pair"})
        {
            const DesignProblem problem =
                LineProblem(ReferenceMatrix("rician-8x16"), {25}, {group, true});
            const double ideal = Solve(method, problem).information;
            const Design design = DesignCircuit(*GetDesigner(method), problem, Make({16, group}));
            BD_RIS_EXPECT_NEAR(design.information / ideal, 1, 1e-5, method << group);

            const ScatteringMatrix& phi = design.configurations[0];
            const Circuit matched({16, group, "full", {}, 50 * CMatrix::Identity(16, 16)});
            const Network network(
                matched,
                dynamic_cast<const TunedCircuit&>(*phi.GetScatterer()).GetSettings()[0]);
            BD_RIS_EXPECT_NEAR(Distance(network.Scatter(CMatrix::Identity(16, 16)), phi.ToDense()),
                               0,
                               1e-9,
                               "Z = 50 I");
        }
    }
}

BD_RIS_TEST(KnowingIsNeverWorseThanIgnoringNorThanADiagonalSurface)
{
    const auto normal = Normal(4);
    for (const char* topology : {"tree", "full"})
    {
        for (std::size_t kind = 1; kind < COMPONENTS.size(); ++kind)
        {
            const CMatrix channel = ComplexNormal(3, 8, normal);
            const auto information = [&](uint32_t group, const std::string& ignored) {
                DesignProblem problem = LineProblem(channel, {10, -30});
                problem.maxIterations = 30;
                const CircuitSettings settings{8,
                                               group,
                                               topology,
                                               COMPONENTS[kind],
                                               kind == 1 ? DipoleImpedances({8}, 20) : CMatrix()};
                const Design design = DesignCircuit(*GetDesigner(kind == 2 ? "pair" : "ascent"),
                                                    problem,
                                                    Make(settings),
                                                    ignored);
                BD_RIS_EXPECT_WITHIN(design.gapDb, 0, 300, topology << kind);
                return design.information;
            };
            const double knowing = information(0, "none");
            BD_RIS_EXPECT_WITHIN(information(0, "loss") / knowing, 0, 1 + 1e-9, topology << kind);
            BD_RIS_EXPECT_WITHIN(kind == 1 ? information(0, "coupling") / knowing : 0,
                                 0,
                                 1 + 1e-9,
                                 topology);
            // A varactor's cell still conducts a little where it is open, so it contains none.
            BD_RIS_EXPECT_WITHIN(kind == 4 ? 0 : information(1, "none") / knowing,
                                 0,
                                 1 + 1e-9,
                                 topology << kind);
        }
    }
}

BD_RIS_TEST(TunedComponentsKeepToTheirRangeAndStatesAndStillGainFromLinks)
{
    const CMatrix waves = ComplexNormal(16, 2, Normal(5));
    for (const ComponentSettings& component :
         {ComponentSettings{300, 0.2}, ComponentSettings{300, 0.2, 5}})
    {
        const auto circuit = Make({16, 0, "tree", component});
        for (const RVector& values : TuneBeam(*circuit, waves.col(0), waves.col(1), true))
        {
            BD_RIS_EXPECT_WITHIN(values.cwiseAbs().maxCoeff() / 50, 0, 0.2 + 1e-12, "");
            for (Index i = 0; component.bits > 0 && i < values.size(); ++i)
            {
                const std::vector<double>& states = circuit->GetComponent(i).GetStates();
                BD_RIS_EXPECT(states.size() == 32 &&
                                  std::count(states.begin(), states.end(), values[i]) == 1,
                              i);
            }
        }
        const double diagonal = std::pow(waves.col(0).cwiseAbs().dot(waves.col(1).cwiseAbs()), 2);
        BD_RIS_EXPECT_WITHIN(Gain(circuit, waves.col(0), waves.col(1), true) / diagonal,
                             1.1,
                             3,
                             component.bits);
    }
}

BD_RIS_TEST(ALosslessTreeTracksAsTheIdealSurfaceDoesForFewerBits)
{
    // This link has one mode, so nothing but the tree's one beam reaches the station.
    const std::pair<std::string, std::string> link{"Medium::BsLink", "far-field"};
    const Summary ideal = Track({link, {"Surface::Reciprocal", "true"}});
    const Summary tree = Track({link, CIRCUIT, {"CircuitResponse::Topology", "tree"}});
    BD_RIS_EXPECT_NEAR(tree.GetFixShare(), 1, 0, "");
    BD_RIS_EXPECT_NEAR(tree.GetPositionBound() / ideal.GetPositionBound(), 1, 0.01, "");
    BD_RIS_EXPECT_NEAR(tree.GetErrorOverBound(), 1, 0.2, "");

    Scene scene({CIRCUIT, {"CircuitResponse::Topology", "tree"}});
    scene.Stand({5, 5, 0}, 10);
    scene.Run();
    BD_RIS_EXPECT(scene.records.back().controlBits == 2 * 2 * 2 * 127 * 16,
                  "surfaces, configurations, signs, components and bits: "
                      << scene.records.back().controlBits);
}

BD_RIS_TEST(RealHardwareTracksAtItsOwnBound)
{
    const Attributes small{CIRCUIT,
                           {"Surface::Columns", "16"},
                           {"TargetPhy::TxPower", "35"},
                           {"CircuitResponse::Topology", "tree"}};
    const double ideal = Track(small).GetPositionBound();
    for (const auto& [extra, least, most] : std::vector<std::tuple<Attributes, double, double>>{
             {{{"CircuitResponse::QualityFactor", "30"}, {"Surface::Bits", "3"}}, 1.05, 1.6},
             {{{"CircuitResponse::QualityFactor", "100"},
               {"Surface::GroupSize", "4"},
               {"Controller::Pilots", "32"}},
              2.8,
              4.5},
             {{{"CircuitResponse::Coupling", "dipoles"},
               {"CircuitResponse::StructuralReflection", "true"}},
              0.8,
              1.2},
             {{{"CircuitResponse::QualityFactor", "100"}, {"Medium::Doppler", "true"}}, 1.01, 1.5}})
    {
        Attributes attributes = small;
        attributes.insert(attributes.end(), extra.begin(), extra.end());
        const Summary summary = Track(attributes);
        BD_RIS_EXPECT_WITHIN(summary.GetFixShare(), 0.97, 1, extra.back().first);
        BD_RIS_EXPECT_NEAR(summary.GetErrorOverBound(), 1, 0.25, extra.back().first);
        BD_RIS_EXPECT_WITHIN(summary.GetPositionBound() / ideal, least, most, extra.back().first);
    }
}

BD_RIS_TEST(InTheLoopKnowingTheLossIsNeverWorseThanIgnoringItOrThanADiagonalSurface)
{
    // The genie and a fixed sum share give every run the same aims.
    const auto bounds = [](Attributes attributes, const Attributes& more) {
        attributes.insert(attributes.end(), more.begin(), more.end());
        Scene scene(attributes);
        scene.helper.EnableGenie();
        scene.Walk({{0, -5, 5, 0}, {0.2, 20, 8, 0}});
        scene.Run();
        std::vector<double> all;
        for (const BurstRecord& record : scene.records)
        {
            all.push_back(record.surfaces[0].angle.crb);
            all.push_back(record.surfaces[1].angle.crb);
        }
        return all;
    };
    for (const auto& [quality, bits] : {std::pair{"30", "0"}, {"30", "3"}, {"3000", "4"}})
    {
        const Attributes tree{CIRCUIT,
                              {"Surface::Columns", "16"},
                              {"Surface::Bits", bits},
                              {"Medium::BsLink", "far-field"},
                              {"Controller::SumShare", "0.1"},
                              {"CircuitResponse::Topology", "tree"},
                              {"CircuitResponse::QualityFactor", quality}};
        const std::vector<double> knowing = bounds(tree, {});
        BD_RIS_EXPECT(knowing.size() >= 16, "");
        for (const Attributes& rival : {Attributes{{"CircuitResponse::Ignore", "loss"}},
                                        Attributes{{"Surface::GroupSize", "1"}}})
        {
            const std::vector<double> other = bounds(tree, rival);
            for (std::size_t i = 0; i < knowing.size(); ++i)
            {
                BD_RIS_EXPECT_WITHIN(Db(knowing[i] / other.at(i)),
                                     -100,
                                     1e-6,
                                     rival[0].first << quality << " " << bits);
            }
        }
    }
}

BD_RIS_TEST(ACircuitRefusesWhatItWasNotTunedFor)
{
    const CMatrix wave = CMatrix::Ones(4, 1);
    const ScatteringMatrix mirror = ScatteringMatrix::Identity(4);
    const auto response = CreateObject<CircuitResponse>();
    Tuning tuning{{4}, {0, true}, 0, wave};
    const ScatteringMatrix held = response->Tune(mirror, tuning);
    BD_RIS_EXPECT_REFUSAL(response->ReflectUncoded(mirror, wave, 28e9), "for a code");
    BD_RIS_EXPECT_REFUSAL(response->ReflectUncoded(held, wave, 28e9), "for a code");

    response->SetAttribute("Coupling", StringValue("dipoles"));
    BD_RIS_EXPECT_REFUSAL(response->Reflect(mirror, wave, 28e9), "Calibration");
    response->SetAttribute("Coupling", StringValue("patches"));
    BD_RIS_EXPECT_REFUSAL(response->Tune(mirror, tuning), "none or dipoles");
    tuning.array.wavelength = 0;
    BD_RIS_EXPECT_REFUSAL(CreateObject<CircuitResponse>()->Tune(mirror, tuning), "needs a Medium");
}

BD_RIS_TEST(AFocusedTreeServesADataLinkInBothDirections)
{
    Scene scene({CIRCUIT, {"CircuitResponse::Topology", "tree"}});
    const Ptr<Surface> surface = scene.helper.GetBaseStationPhy()->GetSurfaces()[0];
    const CMatrix wave = ComplexNormal(64, 1, Normal(8));
    BD_RIS_EXPECT_NEAR(Distance(surface->Reflect(wave), wave), 0, 1e-9, "a mirror at first");

    const auto [array, pose] = surface->GetArray();
    const Direction source(0.3, 0, 0);
    const Point point(2, 18, 0);
    surface->Focus(source, point);
    const CVector far = array.Steer(source);
    const CVector close = array.Steer(pose.DirectionOf(point));
    const double most = far.norm() * close.norm();
    BD_RIS_EXPECT_NEAR(std::abs(AdjointProduct(close.conjugate(), surface->Reflect(far))(0)) / most,
                       1,
                       1e-6,
                       "");
    BD_RIS_EXPECT_NEAR(std::abs(AdjointProduct(far.conjugate(), surface->Reflect(close))(0)) / most,
                       1,
                       1e-6,
                       "");
}

/// A circuit whose flips leave nothing behind, to tell what the residue does.
class WithoutResidue : public CircuitResponse
{
  public:
    CMatrix ReflectUncoded(const ScatteringMatrix& /*phi*/,
                           const CMatrix& incoming,
                           double /*frequency*/) const override
    {
        return 0 * incoming;
    }
};

BD_RIS_TEST(TheResidueOfAFlipPassesTheCodesOnlyWithDoppler)
{
    const auto locate = [](const char* doppler, bool residue) {
        Scene scene({CIRCUIT,
                     {"Surface::Columns", "16"},
                     {"TargetPhy::TxPower", "35"},
                     {"CircuitResponse::Topology", "tree"},
                     {"Medium::BsLink", "rician"},
                     {"Medium::Doppler", doppler}});
        for (const Ptr<Surface>& surface : scene.helper.GetBaseStationPhy()->GetSurfaces())
        {
            surface->SetResponse(residue ? CreateObject<CircuitResponse>()
                                         : Ptr<CircuitResponse>(CreateObject<WithoutResidue>()));
        }
        scene.Walk({{0, 4, 5, 0}, {0.5, 4, 5.7, 0}});
        return scene.Run().GetPositionRmse();
    };
    BD_RIS_EXPECT_NEAR(locate("false", true) / locate("false", false), 1, 0, "");
    BD_RIS_EXPECT_WITHIN(std::abs(locate("true", true) / locate("true", false) - 1), 1e-9, 0.5, "");
}

} // namespace
