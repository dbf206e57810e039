// SPDX-License-Identifier: GPL-2.0-or-later

#include "../model/surface/detail/bd-ris-beamformed-link.h"
#include "bd-ris-test-problems.h"
#include "bd-ris-test-scene.h"

#include "ns3/bd-ris-circuit-response.h"
#include "ns3/bd-ris-surface-propagation-loss-model.h"
#include "ns3/constant-position-mobility-model.h"

using namespace ns3;
using namespace ns3::bdris;
using namespace ns3::bdris::test;
using bdris::detail::ComplexNormal;

namespace
{

Suite g_suite("bd-ris-transmitting");

const std::pair<std::string, std::string> CIRCUIT{"Surface::Response",
                                                  "ns3::bdris::CircuitResponse"};

/// \return \p attributes for small surfaces that transmit
Attributes
Transmitting(Attributes attributes = {})
{
    attributes.insert(attributes.begin(),
                      {{"Surface::Transmitting", "true"},
                       {"Surface::Columns", "16"},
                       {"TargetPhy::TxPower", "35"}});
    return attributes;
}

BD_RIS_TEST(WhatArrivesOnEitherSideIsReflectedOrTransmittedAndNeverGains)
{
    const CMatrix wave = ComplexNormal(16, 1, Normal(1)).normalized();
    for (const auto& [attributes, least] : std::vector<std::pair<Attributes, double>>{
             {{}, 1 - 1e-9},
             {{CIRCUIT, {"CircuitResponse::Topology", "tree"}}, 1 - 1e-6},
             {{CIRCUIT, {"Surface::GroupSize", "1"}, {"Surface::Bits", "3"}}, 1 - 1e-9},
             {{CIRCUIT, {"Surface::GroupSize", "2"}, {"CircuitResponse::QualityFactor", "30"}},
              0.5}})
    {
        Scene scene(Transmitting(attributes));
        const Ptr<Surface> surface = scene.helper.GetBaseStationPhy()->GetSurfaces()[0];
        for (const bool behind : {false, true})
        {
            surface->Focus({0.3, 0, 0}, {2, 10, 0}, behind);
            for (const bool from : {false, true})
            {
                const double power = surface->Reflect(wave, {from, false}).squaredNorm() +
                                     surface->Reflect(wave, {from, true}).squaredNorm();
                BD_RIS_EXPECT_WITHIN(power, least, 1 + 1e-6, attributes.size() << behind << from);
            }
        }
    }
}

BD_RIS_TEST(ADataLinkPassesThroughAFocusedSurfaceInBothDirectionsAndOnlyThen)
{
    for (const Attributes& attributes :
         {Attributes{}, Attributes{CIRCUIT, {"CircuitResponse::Topology", "tree"}}})
    {
        Scene scene(Transmitting(attributes));
        const Ptr<Surface> surface = scene.helper.GetBaseStationPhy()->GetSurfaces()[0];
        const auto model =
            CreateObjectWithAttributes<SurfacePropagationLossModel>("DirectPath",
                                                                    StringValue("false"));
        model->SetMedium(scene.helper.GetMedium());
        model->AddSurface(surface);
        const auto at = [](double x, double y) {
            const auto mobility = CreateObject<ConstantPositionMobilityModel>();
            mobility->SetPosition({x, y, 0});
            return mobility;
        };
        const auto station = at(-12, 4); // 20 m from the surface
        const auto inside = at(6, 28);   // 10 m behind it
        const auto image = at(6, 12);
        const double friis = 2 * Db(16 * std::pow(WAVELENGTH / (4 * PI), 2) / (20 * 10));
        const Direction direction = surface->GetArray().pose.DirectionOf({6, 28, 0});

        surface->Obey(DeserializeOrder(Serialize(FocusOrder{direction, {-12, 4, 0}, true})));
        BD_RIS_EXPECT_NEAR(model->CalcRxPower(0, inside, station), friis, 0.01, "");
        BD_RIS_EXPECT_NEAR(model->CalcRxPower(0, station, inside), friis, 0.01, "");
        BD_RIS_EXPECT(model->CalcRxPower(0, image, station) < friis - 60, "it does not reflect");
        const auto omni = [](const Point&) { return CVector(CVector::Ones(1)); };
        bdris::detail::BeamformedLink arrays(*scene.helper.GetMedium(),
                                             {surface},
                                             {Endpoint::Of(inside), 1, omni},
                                             {Endpoint::Of(station), 1, omni},
                                             false);
        BD_RIS_EXPECT_NEAR(Db(std::norm(arrays.At(28e9)(0))), friis, 0.01, "between arrays");

        surface->Focus(direction, {-12, 4, 0});
        BD_RIS_EXPECT_NEAR(model->CalcRxPower(0, image, station), friis, 0.01, "");
        BD_RIS_EXPECT(model->CalcRxPower(0, inside, station) < friis - 60, "it does not transmit");
    }
}

BD_RIS_TEST(BetweenBurstsASurfaceIsFocusedAcrossOnAUserBehindIt)
{
    Scene scene(Transmitting());
    scene.Stand({5, 32, 0}, 20);
    scene.helper.GetController()->Serve(0);
    Simulator::Stop(MilliSeconds(410));
    scene.Run();
    double most = 0;
    for (const Ptr<Surface>& surface : scene.helper.GetBaseStationPhy()->GetSurfaces())
    {
        const auto [array, pose] = surface->GetArray();
        const CVector user = array.Steer(pose.DirectionOf({5, 32, 0}));
        const CVector station = array.Steer(pose.DirectionOf({-10, 0, 0}));
        const CVector leaving = surface->Reflect(user, Passage{true, false});
        most = std::max(most, std::abs(station.cwiseProduct(leaving).sum()));
    }
    BD_RIS_EXPECT_NEAR(most, 16, 0.2, "all elements add in phase");
}

BD_RIS_TEST(ATargetAndItsMirrorImageAreToldApartAndEquallyWellLocated)
{
    // Both surfaces stand on the line y = 20, so the two targets have the same direction cosines.
    for (const Attributes& attributes :
         std::vector<Attributes>{{},
                                 {{"Controller::Tracker", "ns3::bdris::AngleTracker"}},
                                 {{"Controller::TargetsPerBurst", "2"}},
                                 {{"ControlLink::Delay", "30ms"}},
                                 {CIRCUIT, {"CircuitResponse::Topology", "tree"}}})
    {
        Scene scene(Transmitting(attributes));
        scene.Stand({5, 8, 0}, 40);
        scene.Stand({5, 32, 0}, 40);
        scene.Run();
        const Summary late = scene.Between(0.4, 1);
        BD_RIS_EXPECT_WITHIN(late.GetFixShare(), 0.97, 1, attributes.size());
        BD_RIS_EXPECT_NEAR(late.GetErrorOverBound(), 1, 0.3, attributes.size());
        const BurstRecord& last = scene.records.back();
        const BurstRecord& other = scene.records[scene.records.size() - 2];
        BD_RIS_EXPECT(last.target != other.target, "");
        BD_RIS_EXPECT_NEAR(last.pebLimit / other.pebLimit, 1, 1e-9, "");
        BD_RIS_EXPECT_NEAR(last.peb / other.peb, 1, 0.1, "");
        for (const BurstRecord& record : scene.records)
        {
            BD_RIS_EXPECT(!(record.error > 1), "a fix on the wrong side at " << record.time);
            BD_RIS_EXPECT(!(record.error < 1 && record.trackError > 1),
                          "the track at " << record.time);
        }
    }
}

BD_RIS_TEST(AnglesStraightBehindAreLoggedWithoutAJump)
{
    Scene scene(Transmitting());
    scene.Stand({0, 30, 0}, 100);
    scene.Run();
    BD_RIS_EXPECT_NEAR(std::abs(scene.records.back().surfaces[0].angle.truth), PI, 1e-9, "");
    BD_RIS_EXPECT_NEAR(scene.Efficiency(0), 1, 0.45, "");
    BD_RIS_EXPECT_NEAR(scene.Efficiency(1), 1, 0.45, "");
}

BD_RIS_TEST(ATargetThatJumpsToItsMirrorImageIsFoundThere)
{
    // A circuit of few bits leaks from the side that it is not tuned for.
    for (const Attributes& attributes :
         {Attributes{}, Attributes{CIRCUIT, {"Surface::GroupSize", "1"}, {"Surface::Bits", "2"}}})
    {
        Scene scene(Transmitting(attributes));
        scene.Walk({{0, 5, 8, 0}, {0.51, 5, 8, 0}, {0.511, 5, 32, 0}, {1.2, 5, 32, 0}});
        scene.Run();
        BD_RIS_EXPECT_WITHIN(scene.Between(0.9, 2).GetFixShare(), 0.9, 1, attributes.size());
        for (const BurstRecord& record : scene.records)
        {
            BD_RIS_EXPECT(!(record.error > 1), "a fix on the wrong side at " << record.time);
            BD_RIS_EXPECT(!(record.error < 1 && record.trackError > 1),
                          "the track at " << record.time);
        }
    }
}

BD_RIS_TEST(ControlCountsTheComponentsOfBothSides)
{
    Scene scene(Transmitting({CIRCUIT, {"CircuitResponse::Topology", "tree"}}));
    scene.Stand({5, 32, 0}, 10);
    scene.Run();
    BD_RIS_EXPECT(scene.records.back().controlBits == 2 * 2 * 2 * 63 * 16,
                  "surfaces, configurations, signs, components and bits: "
                      << scene.records.back().controlBits);
}

BD_RIS_TEST(WhatCannotWorkIsRefusedByName)
{
    [[maybe_unused]] const ThrowingEvents throwing;
    const auto run = [](const Attributes& attributes) {
        Scene scene(Transmitting(attributes));
        scene.Stand({5, 32, 0}, 2);
        scene.Run();
    };
    BD_RIS_EXPECT_REFUSAL(run({{"Surface::Bits", "3"}}), "Bits of a Transmitting");
    BD_RIS_EXPECT_REFUSAL(run({CIRCUIT, {"CircuitResponse::Coupling", "dipoles"}}), "one side");

    Scene plain;
    BD_RIS_EXPECT_REFUSAL(
        plain.helper.GetBaseStationPhy()->GetSurfaces()[0]->Focus({0, 0, 0}, {0, 0, 0}, true),
        "only a Transmitting");
}

} // namespace
