// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_RELEASE_SCENES_H
#define BD_RIS_RELEASE_SCENES_H

#include "bd-ris-test-scene.h"

#include <map>

// This file uses only what release 1 has, so that it can be compiled against that release too. That
// is how data/release-1-runs.csv was made.

namespace ns3::bdris::test
{

/// Scenes that between them use the effects of release 1, by name.
inline const std::map<std::string, Attributes> RELEASE_SCENES{
    {"default", {}},
    {"diagonal",
     {{"Surface::GroupSize", "1"}, {"Surface::Bits", "3"}, {"Surface::InsertionLoss", "1"}}},
    {"rician",
     {{"Medium::BsLink", "rician"},
      {"Medium::ChannelError", "0.01"},
      {"Surface::Reciprocal", "true"}}},
    {"multipath", {{"Medium::Multipath", "0.1"}, {"Medium::PathLossExponent", "2.1"}}},
    {"doppler", {{"Medium::Doppler", "true"}, {"Surface::SwitchingTime", "1us"}}},
    {"control", {{"ControlLink::Delay", "30ms"}, {"ControlLink::LossRate", "0.005"}}},
    {"planar", {{"Surface::Columns", "16"}, {"Surface::Rows", "8"}}},
    {"spherical", {{"Medium::SphericalWaves", "true"}, {"Surface::Columns", "128"}}},
    {"shared", {{"Controller::TargetsPerBurst", "2"}, {"TargetPhy::TxPower", "25"}}}};

/// \return the fix share, RMSE, bound, limit, and a burst's reconfigurations and control bits, of
/// two
///         walkers in a scene with \p attributes
inline std::vector<double>
RunReleaseScene(const Attributes& attributes)
{
    Scene scene(attributes);
    scene.Walk({{0, 3, 6, 0}, {10, 11, 10, 0}});
    scene.Walk({{0.1, 9, 8, 0}, {10, 4, 11, 0}});
    const Summary& summary = scene.Run();
    double reconfigurations = 0;
    double bits = 0;
    for (const BurstRecord& record : scene.records)
    {
        reconfigurations += record.reconfigurations;
        bits += static_cast<double>(record.controlBits);
    }
    const auto bursts = static_cast<double>(scene.records.size());
    return {summary.GetFixShare(),
            summary.GetPositionRmse(),
            summary.GetPositionBound(),
            summary.GetPositionLimit(),
            reconfigurations / bursts,
            bits / bursts};
}

} // namespace ns3::bdris::test

#endif // BD_RIS_RELEASE_SCENES_H
