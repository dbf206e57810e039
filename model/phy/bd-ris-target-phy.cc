// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-target-phy.h"

#include "../base/detail/bd-ris-schedule-call.h"

#include "ns3/bd-ris-target-energy-model.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

namespace ns3::bdris
{

NS_LOG_COMPONENT_DEFINE("BdRisTargetPhy");
NS_OBJECT_ENSURE_REGISTERED(TargetPhy);

TypeId
TargetPhy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::TargetPhy")
            .SetParent<Phy>()
            .SetGroupName("BdRis")
            .AddConstructor<TargetPhy>()
            .AddAttribute("TxPower",
                          "The power at which the target sends its pilots, in dBm.",
                          DoubleValue(20),
                          MakeDoubleAccessor(&TargetPhy::m_txPowerDbm),
                          MakeDoubleChecker<double>(-200, 100))
            .AddAttribute(
                "Antenna",
                "The target's antenna pattern, in the scene's axes. Without one it is isotropic.",
                PointerValue(),
                MakePointerAccessor(&TargetPhy::m_antenna),
                MakePointerChecker<AntennaModel>())
            .AddAttribute(
                "Body",
                "What carries the target, and shadows the paths of others while it is present: "
                "none, person or vehicle. LocalizationHelper installs it as a Blocker.",
                StringValue("none"),
                MakeStringAccessor(&TargetPhy::SetBody, &TargetPhy::GetBody),
                MakeStringChecker())
            .AddAttribute("EnergyModel",
                          "What counts the target's energy.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&TargetPhy::GetEnergyModel),
                          MakePointerChecker<TargetEnergyModel>())
            .AddTraceSource("TxBegin",
                            "The target begins to send a burst of pilots.",
                            MakeTraceSourceAccessor(&TargetPhy::m_txBegin),
                            "ns3::bdris::TargetPhy::TxBeginCallback");
    return tid;
}

TargetPhy::TargetPhy()
    : m_energy(CreateObject<TargetEnergyModel>())
{
}

TargetPhy::~TargetPhy() = default;

Ptr<TargetEnergyModel>
TargetPhy::GetEnergyModel() const
{
    return m_energy;
}

void
TargetPhy::DoDispose()
{
    m_energy->Dispose();
    m_antenna = nullptr;
    m_model = nullptr;
    m_listeners.clear();
    m_txBegin = {};
    Phy::DoDispose();
}

void
TargetPhy::SetBody(std::string body)
{
    if (body != "none" && body != "person" && body != "vehicle")
    {
        throw Error("Body is \"", body, "\"; it must be none, person or vehicle");
    }
    m_body = std::move(body);
}

std::string
TargetPhy::GetBody() const
{
    return m_body;
}

void
TargetPhy::SetSpectrumModel(Ptr<const SpectrumModel> model)
{
    m_model = model;
}

Ptr<const SpectrumModel>
TargetPhy::GetRxSpectrumModel() const
{
    return m_model;
}

void
TargetPhy::StartRx(Ptr<SpectrumSignalParameters> /*params*/)
{
}

void
TargetPhy::AddListener(Ptr<BaseStationPhy> station)
{
    m_listeners.push_back(station);
}

double
TargetPhy::GetTxPower() const
{
    return std::pow(10.0, m_txPowerDbm / 10 - 3);
}

Ptr<AntennaModel>
TargetPhy::GetPattern() const
{
    return m_antenna;
}

void
TargetPhy::Accept(const Grant& grant)
{
    const Time wait = grant.start - Simulator::Now();
    if (wait.IsZero())
    {
        Send(grant);
    }
    else if (wait.IsStrictlyPositive())
    {
        // A station that hears of the burst after the target has must still begin to listen first.
        detail::ScheduleCall(wait, [this, grant] {
            detail::ScheduleCall(Time(), [this, grant] { Send(grant); });
        });
    }
}

void
TargetPhy::Send(const Grant& grant)
{
    const double power = GetTxPower();
    if (!m_energy->Transmit(power, grant.duration))
    {
        return;
    }
    NS_LOG_LOGIC("target " << grant.target << " sends for " << grant.duration);
    auto pilots = Create<PilotSignalParameters>();
    pilots->target = grant.target;
    pilots->burst = grant.burst;
    pilots->power = power;
    pilots->position = GetMobility()->GetPosition();
    pilots->velocity = GetMobility()->GetVelocity();
    pilots->duration = grant.duration;
    pilots->txPhy = this;
    pilots->txAntenna = DynamicCast<AntennaModel>(GetChannelAntenna());
    pilots->psd = Create<SpectrumValue>(m_model);
    *pilots->psd = pilots->power / (std::prev(m_model->End())->fh - m_model->Begin()->fl);
    m_txBegin(*pilots);
    // The SpectrumChannel judges a signal by the straight line, and may drop it. The pilots' way
    // through the surfaces must not depend on that.
    for (const Ptr<BaseStationPhy>& station : m_listeners)
    {
        station->Hear(*pilots, m_antenna);
    }
    GetChannel()->StartTx(pilots);
}

} // namespace ns3::bdris
