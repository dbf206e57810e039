// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-test-scene.h"

#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/lte-enb-net-device.h"
#include "ns3/lte-helper.h"
#include "ns3/lte-ue-net-device.h"
#include "ns3/lte-ue-phy.h"

using namespace ns3;
using namespace ns3::bdris;

namespace
{

test::Suite g_suite("bd-ris-lte");

void
NotePower(double* power,
          uint16_t /*cell*/,
          uint16_t /*rnti*/,
          double rsrp,
          double /*sinr*/,
          uint8_t /*carrier*/)
{
    *power = rsrp;
}

/**
 * \param aim where a parabolic antenna at the eNB points, in degrees; NaN for an isotropic one
 * \param focused whether the surface is focused, or a mirror
 * \return the power that a handset measures, in dB over that of the two-hop formula
 */
double
MeasurePower(double aim, bool focused)
{
    // 2.12 GHz is the default downlink carrier.
    test::Scene scene(
        {{"Medium::Frequency", "2.12e9"}, {"Surface::Columns", "16"}, {"Surface::Rows", "16"}},
        {{0, 20, 0}});
    const Ptr<Surface> surface = scene.helper.GetBaseStationPhy()->GetSurfaces()[0];
    if (focused)
    {
        surface->Focus(surface->GetArray().pose.DirectionOf({6, 4, 0}), {-10, 0, 0});
    }
    const auto makeNode = [](const Vector& position) {
        auto node = CreateObject<Node>();
        node->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
        node->GetObject<MobilityModel>()->SetPosition(position);
        return node;
    };

    // [lte-start]
    auto lte = CreateObject<LteHelper>();
    lte->SetPathlossModelType(SurfacePropagationLossModel::GetTypeId());
    lte->SetPathlossModelAttribute("DirectPath", BooleanValue(false));
    lte->Initialize();
    for (const auto& channel : {lte->GetDownlinkSpectrumChannel(), lte->GetUplinkSpectrumChannel()})
    {
        auto model = DynamicCast<SurfacePropagationLossModel>(channel->GetPropagationLossModel());
        model->SetMedium(scene.helper.GetMedium());
        model->AddSurface(surface);
    }
    // [lte-end]
    if (!std::isnan(aim))
    {
        lte->SetEnbAntennaModelType("ns3::ParabolicAntennaModel");
        lte->SetEnbAntennaModelAttribute("Beamwidth", DoubleValue(60));
        lte->SetEnbAntennaModelAttribute("Orientation", DoubleValue(aim));
    }
    const NetDeviceContainer station = lte->InstallEnbDevice(makeNode({-10, 0, 0}));
    const NetDeviceContainer handset = lte->InstallUeDevice(makeNode({6, 4, 0}));
    lte->Attach(handset, station.Get(0));
    double power = 0;
    DynamicCast<LteUeNetDevice>(handset.Get(0))
        ->GetPhy()
        ->TraceConnectWithoutContext("ReportCurrentCellRsrpSinr",
                                     MakeBoundCallback(&NotePower, &power));
    Simulator::Stop(MilliSeconds(100));
    Simulator::Run();

    // 1 W over 25 resource blocks of 12 subcarriers.
    const double hops =
        std::pow(299792458 / 2.12e9 / (4 * PI), 2) / (std::hypot(6, 16) * std::hypot(10, 20));
    return test::Db(power) - test::Db(std::pow(256 * hops, 2) / 300);
}

BD_RIS_TEST(AStockLteHandsetMeasuresTheTwoHopPower)
{
    BD_RIS_EXPECT_NEAR(MeasurePower(NAN, true), 0, 0.05, "");
    BD_RIS_EXPECT_WITHIN(MeasurePower(NAN, false), -100, -3, "a mirror gives less");
}

BD_RIS_TEST(AStockAntennasGainIsTakenTowardsTheSurface)
{
    const double toSurface = std::atan2(20, 10) * 180 / PI;
    const double toUser = std::atan2(4, 16) * 180 / PI;
    BD_RIS_EXPECT_NEAR(MeasurePower(toSurface, true), 0, 0.05, "");
    BD_RIS_EXPECT_NEAR(MeasurePower(toUser, true),
                       -12 * std::pow((toSurface - toUser) / 60, 2),
                       0.05,
                       "");
}

} // namespace
