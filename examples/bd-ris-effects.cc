// SPDX-License-Identifier: GPL-2.0-or-later

// Turns the optional effects on one at a time, and prints what each costs in accuracy.

#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-localization-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/waveform-generator.h"

#include <iomanip>
#include <iostream>
#include <map>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

/// The default scene with some attributes changed.
struct Effect
{
    const char* name;
    NamedValues attributes;
    bool drone = false; ///< Whether the second surface flies.
};

const std::vector<Effect> EFFECTS{
    {"none", {}},
    {"interference", {{"BaseStationPhy::Interference", "true"}}},
    {"direct path -40 dB", {{"Medium::DirectPath", "1e-4"}}},
    {"Doppler", {{"Medium::Doppler", "true"}}},
    {"Doppler, not estimated",
     {{"Medium::Doppler", "true"}, {"Controller::EstimateDoppler", "false"}}},
    {"Doppler, direct path 0 dB", {{"Medium::Doppler", "true"}, {"Medium::DirectPath", "1"}}},
    {"multipath -10 dB", {{"Medium::Multipath", "0.1"}}},
    {"error in G -20 dB", {{"Medium::ChannelError", "0.01"}}},
    {"Rician link, K = 10", {{"Medium::BsLink", "rician"}}},
    {"path-loss exponent 2.2", {{"Medium::PathLossExponent", "2.2"}}},
    {"120 degree elements",
     {{"Surface::ElementPattern", "ns3::ParabolicAntennaModel[Beamwidth=120]"}}},
    {"spherical waves", {{"Medium::SphericalWaves", "true"}}},
    {"the same, range ignored",
     {{"Medium::SphericalWaves", "true"}, {"Controller::EstimateRange", "false"}}},
    {"8 by 8 planar, 3-D", {{"Surface::Columns", "8"}, {"Surface::Rows", "8"}}},
    {"a surface on a drone", {}, true},
    {"insertion loss 3 dB", {{"Surface::InsertionLoss", "3"}}},
    {"diagonal", {{"Surface::GroupSize", "1"}}},
    {"diagonal, 2 bits", {{"Surface::GroupSize", "1"}, {"Surface::Bits", "2"}}},
    {"reciprocal groups of 8, 2 bits",
     {{"Surface::GroupSize", "8"}, {"Surface::Reciprocal", "true"}, {"Surface::Bits", "2"}}},
    {"switching time 2 us", {{"Surface::SwitchingTime", "2us"}}},
    {"control delay 20 ms", {{"ControlLink::Delay", "20ms"}}},
    {"control loss 5%", {{"ControlLink::LossRate", "0.05"}}},
};

/// Starts a source that the base station on \p phy hears 6 dB above its noise, half of the time.
Ptr<WaveformGenerator>
StartInterferer(const Ptr<BaseStationPhy>& phy)
{
    auto density = Create<SpectrumValue>(phy->GetRxSpectrumModel());
    *density = 4 * phy->GetNoisePower() * phy->GetPilotDuration().GetSeconds();
    auto source = CreateObject<WaveformGenerator>(); // with no position, so with no path loss
    source->SetChannel(phy->GetChannel());
    source->SetTxPowerSpectralDensity(density);
    source->SetPeriod(MicroSeconds(730));
    source->SetDutyCycle(0.5);
    source->Start();
    return source;
}

/// \return the accuracy with \p effect for three walkers, over \p duration
Summary
Simulate(const Effect& effect, Time duration)
{
    LocalizationHelper helper;
    const std::map<std::string, Ptr<Object>> objects{
        {"Medium", helper.GetMedium()},
        {"BaseStationPhy", helper.GetBaseStationPhy()},
        {"Controller", helper.GetController()},
        {"ControlLink", helper.GetController()->GetControlLink()}};
    for (const auto& [name, value] : effect.attributes)
    {
        const std::string owner = name.substr(0, name.find("::"));
        const std::string attribute = name.substr(owner.size() + 2);
        if (owner == "Surface")
        {
            helper.SetSurfaceAttribute(attribute, StringValue(value));
        }
        else
        {
            objects.at(owner)->SetAttribute(attribute, StringValue(value));
        }
    }

    helper.InstallBaseStation(Vector(-10, 0, 0));
    helper.InstallSurface(Vector(0, 20, 0));
    const double flight = effect.drone ? 10 : 0;
    auto carrier = CreateObject<Node>();
    carrier->AggregateObject(MakeMobility(
        {"", {{Time(), 15 - flight / 2, 20, 0}, {Seconds(10), 15 + flight / 2, 20, 0}}}));
    helper.InstallSurface(carrier);
    helper.InstallTargets({{"a", {{Time(), 1, -2, 0}, {Seconds(10), 12, 3, 0}}},
                           {"b", {{Time(), 14, 12, 0}, {Seconds(10), 9, 0, 0}}},
                           {"c", {{Time(), 2, 6, 0}, {Seconds(10), 13, 10, 0}}}});
    helper.AssignStreams(0);
    const Ptr<WaveformGenerator> interferer = StartInterferer(helper.GetBaseStationPhy());
    Simulator::Stop(duration);
    Simulator::Run();
    Simulator::Destroy();

    return helper.GetSummary();
}

int
Main(int argc, char** argv)
{
    double duration = 10;
    Flags flags(__FILE__, "Prints what each optional effect costs in accuracy.");
    flags.Add("duration", "The simulated time of each run, in s", duration, 0.1, 10);
    flags.Parse(argc, argv);

    std::cout << "effect                           fix %  RMSE cm  bound cm\n"
              << std::fixed << std::setprecision(2);
    for (const Effect& effect : EFFECTS)
    {
        const Summary summary = Simulate(effect, Seconds(duration));
        std::cout << std::left << std::setw(31) << effect.name << std::right << std::setw(7)
                  << 100 * summary.GetFixShare() << std::setw(9) << 100 * summary.GetPositionRmse()
                  << std::setw(10) << 100 * summary.GetPositionBound() << std::endl;
    }
    return 0;
}

} // namespace

int
main(int argc, char** argv)
{
    return GuardedMain(argc, argv, Main);
}
