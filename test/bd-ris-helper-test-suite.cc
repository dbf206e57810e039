// SPDX-License-Identifier: GPL-2.0-or-later

#include "../model/base/detail/bd-ris-schedule-call.h"
#include "bd-ris-test-files.h"
#include "bd-ris-test-scene.h"

#include "ns3/double.h"

#include <algorithm>
#include <map>

// The helper's calls, in orders that the examples do not use.

using namespace ns3;
using namespace ns3::bdris;
using test::Scene;

namespace
{

test::Suite g_suite("bd-ris-helper");

/// \return the object of \p scene that has the attributes of \p type; of two surfaces, the second
Ptr<Object>
ObjectOf(const Scene& scene, const Ptr<Node>& target, const std::string& type)
{
    const LocalizationHelper& helper = scene.helper;
    return std::map<std::string, Ptr<Object>>{
        {"Medium", helper.GetMedium()},
        {"Surface", helper.GetBaseStationPhy()->GetSurfaces()[1]},
        {"TargetPhy", target->GetObject<TargetPhy>()},
        {"BaseStationPhy", helper.GetBaseStationPhy()},
        {"ControlLink", helper.GetController()->GetControlLink()},
        {"Controller", helper.GetController()}}
        .at(type);
}

/// An attribute, and a valid value that is not its default.
struct Change
{
    std::string type;
    std::string name;
    std::string value;
};

const std::vector<Change> FIXED{{"Controller", "Pilots", "128"},
                                {"Controller", "Method", "random"},
                                {"Controller", "Configurations", "2"},
                                {"Controller", "SumShare", "0.2"},
                                {"Controller", "UncertainAim", "true"},
                                {"Controller", "TargetsPerBurst", "2"},
                                {"Controller", "FalseAlarmRate", "0.001"},
                                {"Controller", "SweepFalseAlarmRate", "0.001"},
                                {"Controller", "Retries", "3"},
                                {"Controller", "AngularRate", "9"},
                                {"Controller", "EstimateRange", "false"},
                                {"Controller", "MinRange", "5"},
                                {"Controller", "EstimateDoppler", "false"},
                                {"Controller", "MaxSpeed", "5"},
                                {"Controller", "EstimateHeight", "false"},
                                {"Controller", "TargetHeight", "1"},
                                {"Controller", "FixFrom", "both"},
                                {"BaseStationPhy", "Bandwidth", "100e6"},
                                {"BaseStationPhy", "ClockError", "1e-9"},
                                {"ControlLink", "Delay", "1ms"},
                                {"BaseStationPhy", "PilotDuration", "2us"},
                                {"Medium", "Frequency", "24e9"},
                                {"Medium", "SphericalWaves", "true"},
                                {"Medium", "Doppler", "true"},
                                {"Surface", "Columns", "32"},
                                {"Surface", "Rows", "2"},
                                {"Surface", "Spacing", "0.45"},
                                {"Surface", "GroupSize", "1"},
                                {"Surface", "Reciprocal", "true"},
                                {"Surface", "Bits", "2"},
                                {"Surface", "SwitchingTime", "1us"}};

BD_RIS_TEST(AChangeThatTheControllerCannotFollowIsRefused)
{
    [[maybe_unused]] const test::ThrowingEvents throwing;
    std::size_t own = 0;
    for (const Change& change : FIXED)
    {
        Scene scene;
        const Ptr<Node> target = scene.Stand({6, 4, 0}, 10);
        Simulator::Stop(Seconds(0.11));
        scene.Run();
        ObjectOf(scene, target, change.type)->SetAttribute(change.name, StringValue(change.value));
        BD_RIS_EXPECT_REFUSAL(scene.Run(), change.name + " has changed");
        BD_RIS_EXPECT_REFUSAL(scene.Run(), change.name + " has changed"); // nor does it go on
        own += change.type == "Controller" ? 1 : 0;
    }
    for (const char* part : {"Tracker", "Scheduler", "Transport", "PilotProcessor"})
    {
        Scene scene;
        const Ptr<Controller> controller = scene.helper.GetController();
        controller->Prepare();
        ObjectFactoryValue kind;
        controller->GetAttribute(part, kind);
        BD_RIS_EXPECT_REFUSAL(controller->SetAttribute(part, kind), "is in use");
        ++own;
    }
    BD_RIS_EXPECT(own + 1 == Controller::GetTypeId().GetAttributeN(), "all but Period are above");
}

BD_RIS_TEST(TheBandIsFixedWhenTheBaseStationIsInstalled)
{
    for (const Change& change : std::vector<Change>{{"Medium", "Frequency", "24e9"},
                                                    {"BaseStationPhy", "PilotDuration", "2us"}})
    {
        Scene scene;
        ObjectOf(scene, scene.Stand({6, 4, 0}, 1), change.type)
            ->SetAttribute(change.name, StringValue(change.value));
        BD_RIS_EXPECT_REFUSAL(scene.helper.GetController()->Prepare(),
                              change.name + " has changed since the band");
    }
}

BD_RIS_TEST(OtherChangesTakeEffectDuringARun)
{
    for (const Change& change : std::vector<Change>{{"Controller", "Period", "50ms"},
                                                    {"TargetPhy", "TxPower", "26"},
                                                    {"BaseStationPhy", "Noise", "-125"},
                                                    {"BaseStationPhy", "Columns", "16"},
                                                    {"Surface", "InsertionLoss", "1"},
                                                    {"Surface", "Azimuth", "-100"},
                                                    {"Medium", "BsLink", "rician"}})
    {
        Scene scene;
        const Ptr<Node> target = scene.Stand({6, 4, 0}, 440);
        Simulator::Stop(Seconds(0.51));
        scene.Run();
        const BurstRecord before = scene.records.back();
        ObjectOf(scene, target, change.type)->SetAttribute(change.name, StringValue(change.value));
        scene.Run();
        BD_RIS_EXPECT(scene.records.back().pebLimit != before.pebLimit ||
                          scene.records.size() < 240,
                      change.name);
        BD_RIS_EXPECT_WITHIN(scene.Between(1, 11).GetFixShare(), 0.98, 1, change.name);
        BD_RIS_EXPECT_WITHIN(scene.Between(1, 11).GetErrorOverBound(), 0.85, 1.2, change.name);
    }
}

/// Finds nothing.
class BlindEstimator : public Estimator
{
    std::optional<Direction> Estimate(const BurstModel&,
                                      const CVector&,
                                      const Direction&,
                                      const Direction&) const override
    {
        return std::nullopt;
    }
};

BD_RIS_TEST(ARunDoesNotStartWithSettingsOtherThanThoseLogged)
{
    [[maybe_unused]] const test::ThrowingEvents throwing;
    using Late = std::function<void(Scene&, const Ptr<Node>&)>;
    const test::ScratchFolder folder;
    const auto run = [&](const Late& late) {
        Scene scene;
        const Ptr<Node> target = scene.Stand({6, 4, 0}, 4);
        scene.helper.EnableRecording(folder.Path("late.db"));
        late(scene, target);
        scene.Run();
    };
    const auto set = [](const Change& change) -> Late {
        return [change](Scene& scene, const Ptr<Node>& target) {
            ObjectOf(scene, target, change.type)
                ->SetAttribute(change.name, StringValue(change.value));
        };
    };
    BD_RIS_EXPECT_REFUSAL(run(set({"TargetPhy", "TxPower", "30"})), "TxPower was logged as '20'");
    BD_RIS_EXPECT_REFUSAL(run(set({"Surface", "InsertionLoss", "3"})), "InsertionLoss[1]");
    BD_RIS_EXPECT_REFUSAL(run(set({"Controller", "Period", "1s"})), "Period");
    BD_RIS_EXPECT_REFUSAL(run([](Scene& scene, auto) { scene.helper.EnableGenie(); }), "genie");
    BD_RIS_EXPECT_REFUSAL(run([](Scene& scene, auto) { scene.Stand({1, 1, 0}, 4); }), "targets");
    BD_RIS_EXPECT_REFUSAL(run([](Scene& scene, auto) {
                              scene.helper.GetController()->SetEstimator(
                                  std::make_shared<BlindEstimator>());
                          }),
                          "estimator");
    BD_RIS_EXPECT_REFUSAL(run([](Scene& scene, const Ptr<Node>& target) {
                              ObjectOf(scene, target, "Surface")
                                  ->GetObject<MobilityModel>()
                                  ->SetPosition({40, 20, 0});
                          }),
                          "sites");
    BD_RIS_EXPECT(test::Refusal([&] {
                      run([](Scene& scene, auto) {
                          detail::ScheduleCall(Time(), [&scene] { scene.Stand({1, 1, 0}, 4); });
                      });
                  }).empty(),
                  "a change scheduled after the call");
    BD_RIS_EXPECT(test::Refusal([&] {
                      run(set({"TargetPhy", "TxPower", "20"}));
                  }).empty(),
                  "no change");
    Simulator::Destroy();
}

BD_RIS_TEST(StreamsMayBeAssignedLast)
{
    const auto rmse = [](bool assign) {
        Simulator::Destroy();
        LocalizationHelper helper;
        helper.GetMedium()->SetAttribute("BsLink", StringValue("rician"));
        helper.GetMedium()->SetAttribute("ChannelError", DoubleValue(0.01));
        helper.InstallBaseStation(Vector(-10, 0, 0));
        helper.InstallSurface(Vector(0, 20, 0));
        helper.InstallSurface(Vector(15, 20, 0));
        helper.InstallTargets(
            std::vector{Trajectory{"a", {{Time(), 6, 4, 0}, {Seconds(1), 7, 4, 0}}}});
        helper.GetController()->Prepare();
        if (assign)
        {
            helper.AssignStreams(0);
        }
        Simulator::Run();
        return helper.GetSummary().GetPositionRmse();
    };
    BD_RIS_EXPECT(rmse(true) == rmse(true), "the same streams");
    BD_RIS_EXPECT(std::abs(rmse(false) - rmse(false)) > 0, "automatic streams differ");
}

BD_RIS_TEST(AHelperServesForOneRun)
{
    BD_RIS_EXPECT_REFUSAL(LocalizationHelper().GetBaseStationPhy()->GetArray(), "not installed");
    Scene scene;
    scene.Stand({6, 4, 0}, 4);
    scene.Run();
    Simulator::Destroy();
    LocalizationHelper& helper = scene.helper;
    BD_RIS_EXPECT(helper.GetSummary().GetBursts() == 4, "the summary stays");
    BD_RIS_EXPECT_REFUSAL(helper.InstallBaseStation(Vector()), "a new helper");
    BD_RIS_EXPECT_REFUSAL(helper.InstallSurface(Vector()), "a new helper");
    BD_RIS_EXPECT_REFUSAL(scene.Stand({6, 4, 0}, 4), "a new helper");
    BD_RIS_EXPECT_REFUSAL(helper.EnableRecording("unused.db"), "a new helper");
    BD_RIS_EXPECT_REFUSAL(helper.GetController()->Prepare(), "destroyed");
    BD_RIS_EXPECT_REFUSAL(helper.GetController()->Serve(0), "destroyed");
    BD_RIS_EXPECT_REFUSAL(helper.GetController()->GetLatency(), "destroyed");
    BD_RIS_EXPECT_REFUSAL(helper.GetBaseStationPhy()->GetArray(), "destroyed");
}

BD_RIS_TEST(AFixWithNoFiniteBoundIsLeftOutOfTheRatio)
{
    Summary summary;
    BurstRecord record;
    record.error = 3;
    for (const double bound : {2.0, std::numeric_limits<double>::infinity()})
    {
        record.peb = bound;
        summary.Add(record);
    }
    BD_RIS_EXPECT_NEAR(summary.GetErrorOverBound(), 1.5, 1e-15, "");
}

BD_RIS_TEST(ATargetIsSilentBetweenItsVisitsAndIsFoundAgain)
{
    test::Scene scene;
    const Trajectory trajectory{"a",
                                {{Seconds(0), 2, 5, 0},
                                 {Seconds(1), 3, 5, 0},
                                 {Seconds(3), 13, 0, 0},
                                 {Seconds(4), 13, 1, 0}},
                                Seconds(1)};
    scene.helper.InstallTargets(std::vector{trajectory});
    scene.Run();
    const auto absent = [](const BurstRecord& record) {
        return record.time > 1.01 && record.time < 3;
    };
    BD_RIS_EXPECT(std::none_of(scene.records.begin(), scene.records.end(), absent), "no bursts");
    BD_RIS_EXPECT_WITHIN(scene.records.size(), 80, 82, "40 a second while it is there");
    BD_RIS_EXPECT_WITHIN(scene.Between(3, 4).GetFixShare(), 0.9, 1, "back, and 11 m away");
}

} // namespace
