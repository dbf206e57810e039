// SPDX-License-Identifier: GPL-2.0-or-later

// Ordinary uses of ns-3 beside the module.

#include "bd-ris-test-scene.h"

#include "ns3/bd-ris-net-device.h"
#include "ns3/boolean.h"
#include "ns3/building.h"
#include "ns3/channel-condition-model.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/cosine-antenna-model.h"
#include "ns3/double.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/pointer.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"
#include "ns3/waveform-generator.h"
#include "ns3/wifi-mac-helper.h"

#include <iostream>
#include <sstream>
#include <sys/wait.h>
#include <unistd.h>

using namespace ns3;
using namespace ns3::bdris;
using test::Scene;

namespace
{

test::Suite g_suite("bd-ris-wifi-neighbours");

Ptr<Node>
NodeAt(const Vector& position)
{
    auto node = CreateObject<Node>();
    node->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
    node->GetObject<MobilityModel>()->SetPosition(position);
    return node;
}

/// Adds a walker to \p scene, and runs it. \return the accuracy
const Summary&
Walk(Scene& scene)
{
    scene.Walk({{0, 2, 5, 0}, {5, 8, 6.5, 0}});
    Simulator::Stop(Seconds(5));
    return scene.Run();
}

/// Installs the default scene with a walker in \p helper, and runs it. \return the accuracy
const Summary&
InstallAndWalk(LocalizationHelper& helper)
{
    helper.InstallBaseStation(Vector(-10, 0, 0));
    helper.InstallSurface(Vector(0, 20, 0));
    helper.InstallSurface(Vector(15, 20, 0));
    helper.InstallTargets(
        std::vector{Trajectory{"walker", {{Seconds(0), 2, 5, 0}, {Seconds(5), 8, 6.5, 0}}}});
    Simulator::Run();
    return helper.GetSummary();
}

/// Keeps what is written to std::clog while it lives.
struct Warnings
{
    std::ostringstream text;
    std::streambuf* original = std::clog.rdbuf(text.rdbuf());

    ~Warnings()
    {
        std::clog.rdbuf(original);
    }

    bool Mention(const std::string& words) const
    {
        return text.str().find(words) != std::string::npos;
    }
};

// The resolution can be set once in a process, and only before any run. So this case comes first,
// and tries each in a child.
BD_RIS_TEST(AClockThatIsTooCoarseIsRefused)
{
    for (const Time::Unit unit : {Time::MS, Time::US, Time::PS})
    {
        const pid_t child = fork();
        if (child == 0)
        {
            Time::SetResolution(unit);
            double share = 0;
            const std::string refusal = test::Refusal([&] {
                LocalizationHelper helper;
                share = InstallAndWalk(helper).GetFixShare();
            });
            _exit((unit == Time::MS ? refusal.find("SetResolution") != std::string::npos
                                    : share > 0.98)
                      ? 0
                      : 1);
        }
        int status = -1;
        waitpid(child, &status, 0);
        BD_RIS_EXPECT(status == 0, "unit " << unit << ": status " << status);
    }
}

BD_RIS_TEST(AStockWifiRadioListensOnThePilotsChannel)
{
    Scene scene(test::Attributes{{"Medium::Frequency", "5.18e9"}});
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(scene.helper.GetBaseStationPhy()->GetChannel());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    wifi.Install(phy, mac, NodeAt({30, 0, 0}));
    BD_RIS_EXPECT_WITHIN(Walk(scene).GetFixShare(), 0.98, 1, "");
}

BD_RIS_TEST(TheStationDoesNotHearItsOwnNode)
{
    for (const bool own : {true, false})
    {
        Scene scene(test::Attributes{{"BaseStationPhy::Interference", "true"}});
        const Ptr<BaseStationPhy> station = scene.helper.GetBaseStationPhy();
        const Ptr<Node> node = own ? station->GetDevice()->GetNode() : NodeAt({-10, 1, 0});
        auto device = CreateObject<NonCommunicatingNetDevice>();
        node->AddDevice(device);
        auto density = Create<SpectrumValue>(station->GetRxSpectrumModel());
        *density = 0.1 / 20e6;
        auto source = CreateObject<WaveformGenerator>();
        source->SetChannel(station->GetChannel());
        source->SetDevice(device);
        source->SetMobility(node->GetObject<MobilityModel>());
        source->SetTxPowerSpectralDensity(density);
        source->SetPeriod(MicroSeconds(1024));
        source->SetDutyCycle(0.9);
        source->Start();
        BD_RIS_EXPECT_NEAR(Walk(scene).GetFixShare(), own ? 1 : 0, 0.02, own);
        source->Dispose();
    }
}

BD_RIS_TEST(AChannelsRangeLimitSparesTheReflections)
{
    Config::SetDefault("ns3::bdris::Medium::Blockage", BooleanValue(true));
    CreateObject<Building>()->SetBoundaries(Box(-6, -4, -2, 3, 0, 10));
    LocalizationHelper helper;
    auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->SetAttribute("MaxLossDb", DoubleValue(150));
    channel->AddPropagationLossModel(helper.GetLossModel());
    helper.SetChannel(channel);
    BD_RIS_EXPECT_WITHIN(InstallAndWalk(helper).GetFixShare(), 0.98, 1, "");
}

BD_RIS_TEST(WithinOneBuildingThereIsALineOfSight)
{
    Scene scene(test::Attributes{{"Medium::Blockage", "true"}});
    CreateObject<Building>()->SetBoundaries(Box(-20, 30, -10, 30, -1, 5));
    BD_RIS_EXPECT_WITHIN(Walk(scene).GetFixShare(), 0.98, 1, "");
}

BD_RIS_TEST(ConfigPathsReachEveryPart)
{
    Scene scene;
    scene.Walk({{0, 2, 5, 0}, {5, 8, 6.5, 0}});
    const std::string device = "/NodeList/*/DeviceList/*/$ns3::bdris::";
    const std::vector<std::pair<std::string, std::size_t>> paths{
        {"/NodeList/*/$ns3::bdris::Medium", 1},
        {device + "BaseStationNetDevice/Controller", 1},
        {device + "BaseStationNetDevice/Medium", 1},
        {device + "BaseStationNetDevice/Phy", 1},
        {device + "SurfaceNetDevice/Surface", 2},
        {device + "TargetNetDevice/Phy", 1}};
    for (const auto& [path, count] : paths)
    {
        BD_RIS_EXPECT(Config::LookupMatches(path).GetN() == count, path);
    }
    // A fix needs both orders, so at most 64% of the bursts give one.
    Config::Set("/NodeList/*/$ns3::bdris::ControlLink/LossRate", DoubleValue(0.2));
    BD_RIS_EXPECT_WITHIN(scene.Run().GetFixShare(), 0.45, 0.72, "");
}

BD_RIS_TEST(OtherModelsDefaultsChangeNothing)
{
    const auto rmse = [](const test::Attributes& defaults) {
        Simulator::Destroy();
        Config::Reset();
        Config::SetDefault("ns3::bdris::ControlLink::LossRate", DoubleValue(0.2));
        Config::SetDefault("ns3::bdris::Medium::Multipath", DoubleValue(0.1));
        Config::SetDefault("ns3::bdris::Medium::BsLink", StringValue("rician"));
        for (const auto& [name, value] : defaults)
        {
            Config::SetDefault("ns3::" + name, StringValue(value));
        }
        LocalizationHelper helper;
        helper.AssignStreams(0);
        return InstallAndWalk(helper).GetPositionRmse();
    };
    const double plain = rmse({});
    for (const auto& other : test::Attributes{{"UniformRandomVariable::Max", "100"},
                                              {"NormalRandomVariable::Variance", "9"},
                                              {"NormalRandomVariable::Bound", "1"},
                                              {"RandomVariableStream::Antithetic", "true"},
                                              {"SpectrumChannel::MaxLossDb", "86"},
                                              {"FriisPropagationLossModel::MinLoss", "200"},
                                              {"ConstantSpeedPropagationDelayModel::Speed", "340"}})
    {
        BD_RIS_EXPECT_NEAR(rmse({other}), plain, 0, other.first);
    }
}

BD_RIS_TEST(ALateRunNumberTakesEffectOrIsRefused)
{
    const auto rmse = [](uint64_t before, uint64_t after) {
        RngSeedManager::SetRun(before);
        Scene scene;
        RngSeedManager::SetRun(after);
        return Walk(scene).GetPositionRmse();
    };
    BD_RIS_EXPECT_NEAR(rmse(1, 2), rmse(2, 2), 0, "");
    BD_RIS_EXPECT(rmse(1, 2) != rmse(1, 3), "");

    [[maybe_unused]] const test::ThrowingEvents throwing;
    Scene scene;
    scene.helper.GetController()->Prepare();
    RngSeedManager::SetRun(4);
    BD_RIS_EXPECT_REFUSAL(Walk(scene), "RngRun has changed");
    RngSeedManager::SetRun(1);
}

BD_RIS_TEST(AChannelsOwnLossModelReachesNoOtherUserOfOurs)
{
    const Warnings warnings;
    Scene scene;
    const auto a = NodeAt({-10, 0, 0})->GetObject<MobilityModel>();
    const auto b = NodeAt({6, 4, 0})->GetObject<MobilityModel>();
    const double alone = scene.helper.GetLossModel()->CalcRxPower(0, a, b);
    BD_RIS_EXPECT_NEAR(alone,
                       2 * test::Db(test::WAVELENGTH / (4 * PI * std::hypot(16, 4))),
                       0.1,
                       "");

    auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(CreateObject<FriisPropagationLossModel>());
    channel->AddPropagationLossModel(scene.helper.GetLossModel());
    BD_RIS_EXPECT_NEAR(scene.helper.GetLossModel()->CalcRxPower(0, a, b), alone, 0, "");
    channel->GetPropagationLossModel()->CalcRxPower(0, a, b);
    BD_RIS_EXPECT(warnings.Mention("counts the path loss twice"), warnings.text.str());
}

BD_RIS_TEST(AnAntennaThatCannotBeFoundIsNamedAndCanBeTold)
{
    const Warnings warnings;
    Scene scene({}, {{0, 20, 0}});
    const Ptr<SurfacePropagationLossModel> model = scene.helper.GetLossModel();
    model->SetAttribute("DirectPath", BooleanValue(false));
    const auto a = NodeAt({-10, 0, 0})->GetObject<MobilityModel>();
    const auto b = NodeAt({6, 4, 0})->GetObject<MobilityModel>();
    const double isotropic = model->CalcRxPower(0, a, b);
    BD_RIS_EXPECT(warnings.Mention("SetAntenna()"), warnings.text.str());

    // The channel will add the gain along the straight line, which the model must take out.
    auto antenna = CreateObject<CosineAntennaModel>();
    model->SetAntenna(a, antenna);
    const auto gain = [&](const Vector& to) {
        return antenna->GetGainDb(Angles(to, a->GetPosition()));
    };
    BD_RIS_EXPECT_NEAR(model->CalcRxPower(0, a, b) + gain({6, 4, 0}),
                       isotropic + gain({0, 20, 0}),
                       1e-9,
                       "");
}

/// Gives \p channel the 3GPP model, in the way that this release of ns-3 takes it.
template <typename Channel>
void
AddThreeGpp(Channel& channel)
{
    const auto model =
        CreateObject<std::conditional_t<true, ThreeGppSpectrumPropagationLossModel, Channel>>();
    model->SetChannelModelAttribute("Frequency", DoubleValue(28e9));
    model->SetChannelModelAttribute("Scenario", StringValue("InH-OfficeOpen"));
    model->SetChannelModelAttribute("ChannelConditionModel",
                                    PointerValue(CreateObject<AlwaysLosChannelConditionModel>()));
    if constexpr (detail::HAS_PHASED_ARRAYS<std::conditional_t<true, SpectrumPhy, Channel>>)
    {
        channel.AddPhasedArraySpectrumPropagationLossModel(model);
    }
}

BD_RIS_TEST(PilotsCanShareAChannelThatHasTheThreeGppModel)
{
    LocalizationHelper helper;
    auto channel = CreateObject<MultiModelSpectrumChannel>();
    AddThreeGpp(*channel);
    helper.SetChannel(channel);
    BD_RIS_EXPECT_WITHIN(InstallAndWalk(helper).GetFixShare(), 0.98, 1, "");
}

BD_RIS_TEST(AnotherHelpersStationSharesTheSurfacesAndAClashIsALostOrder)
{
    Scene scene;
    LocalizationHelper other;
    other.InstallBaseStation(Vector(30, 0, 0));
    const Ptr<BaseStationPhy> station = other.GetBaseStationPhy();
    for (const Ptr<Surface>& surface : scene.helper.GetBaseStationPhy()->GetSurfaces())
    {
        station->AddSurface(surface);
        BD_RIS_EXPECT_REFUSAL(station->AddSurface(surface), "already");
    }
    // Both stations begin their rounds at the same instants, and this one's orders arrive first.
    other.InstallTargets(
        std::vector{Trajectory{"second", {{Seconds(0), 12, 8, 0}, {Seconds(2), 11, 9, 0}}}});
    Walk(scene);
    BD_RIS_EXPECT_WITHIN(other.GetSummary().GetFixShare(), 0.95, 1, "");
    const Summary clash = scene.Between(0, 1.99);
    BD_RIS_EXPECT(clash.GetDiagnosis().GetCount(MissCause::ORDER_LOST) == clash.GetBursts(), "");
    BD_RIS_EXPECT_WITHIN(scene.Between(2.5, 5).GetFixShare(), 0.98, 1, "");
}

} // namespace
