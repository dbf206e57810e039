// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-test-scene.h"

#include "ns3/basic-energy-harvester-helper.h"
#include "ns3/basic-energy-source-helper.h"
#include "ns3/bd-ris-control-agent.h"
#include "ns3/bd-ris-surface-energy-model.h"
#include "ns3/bd-ris-target-energy-model.h"
#include "ns3/double.h"
#include "ns3/rv-battery-model-helper.h"

using namespace ns3;
using namespace ns3::bdris;
using bdris::detail::stock::EnergySource;
using test::Scene;

namespace
{

test::Suite g_suite("bd-ris-energy");

constexpr double BURST = 256 * 4e-6; // s

Ptr<Surface>
SurfaceOf(const Scene& scene, std::size_t number)
{
    return scene.helper.GetBaseStationPhy()->GetSurfaces().at(number);
}

/// \return a source of \p joules on \p node, which is depleted at a tenth of that
Ptr<EnergySource>
InstallBattery(const Ptr<Node>& node, double joules)
{
    // [battery-start]
    BasicEnergySourceHelper batteries;
    batteries.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(joules));
    const auto battery = batteries.Install(node).Get(0);
    if (const auto target = node->GetObject<TargetPhy>())
    {
        target->GetEnergyModel()->DrawFrom(battery);
    }
    if (const auto surface = node->GetObject<Surface>())
    {
        surface->GetEnergyModel()->DrawFrom(battery);
    }
    // [battery-end]
    return battery;
}

/// Runs \p scene until \p seconds, since a source's own events never end.
void
RunUntil(const Scene& scene, double seconds)
{
    Simulator::Stop(Seconds(seconds) - Simulator::Now());
    scene.Run();
}

BD_RIS_TEST(TheLogHoldsTheEnergyThatTheFormulaGives)
{
    for (const auto& [wiring, components] : std::vector<std::pair<test::Attributes, double>>{
             {{}, 16 * 16},
             {{{"Surface::GroupSize", "1"}, {"Controller::TargetsPerBurst", "2"}}, 16},
             {{{"Surface::Response", "ns3::bdris::CircuitResponse[Topology=tree]"}}, 31},
             {{{"Calibration::Reference", "front"}, {"Surface::Reciprocal", "true"}},
              16 * 17 / 2.0}})
    {
        test::Attributes attributes{{"Surface::Columns", "16"},
                                    {"TargetPhy::TxPower", "40"},
                                    {"TargetEnergyModel::Efficiency", "0.25"},
                                    {"TargetEnergyModel::CircuitPower", "2"},
                                    {"SurfaceEnergyModel::ControllerPower", "1e-4"},
                                    {"SurfaceEnergyModel::SwitchingEnergy", "3e-9"}};
        attributes.insert(attributes.end(), wiring.begin(), wiring.end());
        Scene scene(attributes);
        scene.Stand({6, 4, 0}, 12);
        scene.Stand({9, 7, 0}, 12);
        const Summary& summary = scene.Run();

        double expected =
            2 * (1e-4 + components * 1e-6) * (scene.records.back().time + BURST + 1e-5);
        double logged = 0;
        for (const BurstRecord& record : scene.records)
        {
            BD_RIS_EXPECT_NEAR(record.targetEnergy, (10 / 0.25 + 2) * BURST, 1e-12, components);
            expected += record.reconfigurations * components * 3e-9 + 1e-9 * record.controlBits;
            logged += record.surfaceEnergy;
        }
        BD_RIS_EXPECT_NEAR(logged / expected, 1, 1e-9, components);
        const double bursts = summary.GetBursts();
        BD_RIS_EXPECT_NEAR(summary.GetEnergyPerFix(),
                           (expected + bursts * 42 * BURST) / (bursts * summary.GetFixShare()),
                           1e-9,
                           components);
    }
}

void
AddBits(double* bits, Ptr<const Packet> packet)
{
    *bits += 8.0 * packet->GetSize();
}

BD_RIS_TEST(WithPacketsASurfacePaysForTheBitsThatItReallyReceivesAndSends)
{
    Scene scene({{"Controller::Transport", "ns3::bdris::WiredTransport[LossRate=0.1]"},
                 {"SurfaceEnergyModel::ComponentPower", "0"},
                 {"SurfaceEnergyModel::SwitchingEnergy", "0"}});
    double bits = 0;
    for (const char* source : {"Tx", "Rx"})
    {
        ControlAgent::Of(SurfaceOf(scene, 1)->GetObject<Node>())
            ->TraceConnectWithoutContext(source, MakeBoundCallback(&AddBits, &bits));
    }
    scene.Stand({6, 4, 0}, 20);
    RunUntil(scene, 1);
    BD_RIS_EXPECT(bits > 8 * 64 * 128, "the channel was sent: " << bits);
    BD_RIS_EXPECT_NEAR(SurfaceOf(scene, 1)->GetEnergyModel()->GetTotalEnergyConsumption(),
                       1e-9 * bits,
                       1e-15,
                       "");
}

BD_RIS_TEST(AStockSourceLosesWhatTheModelsCount)
{
    Scene scene(test::Attributes{{"TargetEnergyModel::IdlePower", "0.003"},
                                 {"ControlLink::Delay", "30ms"}});
    const Ptr<Node> target = scene.Stand({6, 4, 0}, 40);
    scene.helper.GetController()->Serve(0);
    const Ptr<EnergySource> own = InstallBattery(target, 1);
    const Ptr<EnergySource> panel = InstallBattery(SurfaceOf(scene, 0)->GetObject<Node>(), 1);
    RunUntil(scene, 1.2);
    const double bursts = scene.helper.GetSummary().GetBursts();
    // Some releases of ns-3 round each of a source's steps to a nanojoule.
    BD_RIS_EXPECT_NEAR(1 - own->GetRemainingEnergy(), bursts * 0.1 * BURST + 1.2 * 0.003, 2e-7, "");
    const double counted = SurfaceOf(scene, 0)->GetEnergyModel()->GetTotalEnergyConsumption();
    BD_RIS_EXPECT(counted > 1.2 * 4096e-6 + bursts * 131072e-9, counted);
    BD_RIS_EXPECT_NEAR(1 - panel->GetRemainingEnergy(), counted, 4e-7, "");
    BD_RIS_EXPECT_REFUSAL(target->GetObject<TargetPhy>()->GetEnergyModel()->DrawFrom(own),
                          "already");
}

BD_RIS_TEST(ABatteryModelIsDrainedToo)
{
    const auto level = [](const char* power) {
        Scene scene(test::Attributes{{"TargetPhy::TxPower", power}});
        const Ptr<Node> target = scene.Stand({6, 4, 0}, 10);
        const auto battery = RvBatteryModelHelper().Install(target).Get(0);
        target->GetObject<TargetPhy>()->GetEnergyModel()->DrawFrom(battery);
        RunUntil(scene, 0.3);
        return battery->GetEnergyFraction();
    };
    BD_RIS_EXPECT_WITHIN((1 - level("30")) / (1 - level("20")), 9.5, 10.5, "");
}

BD_RIS_TEST(ADepletedTargetIsSilentUntilItIsRecharged)
{
    // The source is depleted once 90% are gone, which is during the 21st burst.
    Scene scene;
    const Ptr<Node> target = scene.Stand({6, 4, 0}, 80);
    const Ptr<EnergySource> battery = InstallBattery(target, 20.5 * 0.1 * BURST / 0.9);
    RunUntil(scene, 1);
    BD_RIS_EXPECT(scene.Between(0, 0.51).GetDiagnosis().GetCount(MissCause::SILENT) == 0, "");
    BD_RIS_EXPECT(scene.Between(0.51, 1).GetDiagnosis().GetCount(MissCause::SILENT) == 19, "");

    BasicEnergyHarvesterHelper harvesters;
    harvesters.Set("HarvestablePower", StringValue("ns3::ConstantRandomVariable[Constant=0.01]"));
    Simulator::ScheduleNow(&Object::Initialize, Ptr<Object>(harvesters.Install(battery).Get(0)));
    RunUntil(scene, 2);
    BD_RIS_EXPECT_NEAR(scene.Between(1.3, 2).GetFixShare(), 1, 0, "");
}

BD_RIS_TEST(ADepletedSurfaceIsAMirrorAndDrawsNothing)
{
    for (const char* transport :
         {"ns3::bdris::ControlLink[Delay=30ms]", "ns3::bdris::WiredTransport"})
    {
        // Holding alone takes 4.096 mW, so 2 mJ last under half a second.
        Scene scene({{"Controller::Transport", transport},
                     {"SurfaceEnergyModel::BitEnergy", "1e-12"},
                     {"SurfaceEnergyModel::SwitchingEnergy", "1e-11"}});
        scene.Stand({6, 4, 0}, 40);
        const Ptr<Surface> surface = SurfaceOf(scene, 1);
        surface->Focus({0.3, 0, 0}, {-10, 0, 0});
        InstallBattery(surface->GetObject<Node>(), 2e-3);
        RunUntil(scene, 0.5);
        const double used = surface->GetEnergyModel()->GetTotalEnergyConsumption();
        BD_RIS_EXPECT_WITHIN(used, 1.8e-3, 2e-3, transport);
        surface->Focus({0.3, 0, 0}, {-10, 0, 0});
        RunUntil(scene, 1);
        BD_RIS_EXPECT_NEAR(surface->GetEnergyModel()->GetTotalEnergyConsumption(),
                           used,
                           0,
                           transport);
        BD_RIS_EXPECT(surface->GetConfiguration().ToDense().isIdentity(), transport);
        BD_RIS_EXPECT(scene.Between(0, 0.25).GetFixShare() > 0.3, transport);
        const Summary after = scene.Between(0.5, 1);
        BD_RIS_EXPECT(after.GetDiagnosis().GetCount(MissCause::ORDER_LOST) == after.GetBursts(),
                      transport);
    }
}

} // namespace
