// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-wired-transport.h"

#include "ns3/bd-ris-error.h"
#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/pcap-file-wrapper.h"
#include "ns3/simple-channel.h"
#include "ns3/simple-net-device.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <fstream>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(WiredTransport);

namespace
{

/// The first of the link types that pcap keeps for private use.
constexpr uint32_t DLT_USER0 = 147;

/// Loses the packets that a function picks. A RateErrorModel would draw from a stream of its own.
class PickedLoss : public ErrorModel
{
  public:
    std::function<bool()> picks; ///< Says whether the next packet is lost.

  private:
    bool DoCorrupt(Ptr<Packet> /*packet*/) override
    {
        return picks();
    }

    void DoReset() override
    {
    }
};

void
Write(Ptr<PcapFileWrapper> file, Ptr<const Packet> packet)
{
    file->Write(Simulator::Now(), packet);
}

} // namespace

TypeId
WiredTransport::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::WiredTransport")
            .SetParent<PacketTransport>()
            .SetGroupName("BdRis")
            .AddConstructor<WiredTransport>()
            .AddAttribute("DataRate",
                          "The rate of each cable, in each direction.",
                          DataRateValue(DataRate("1Gb/s")),
                          MakeDataRateAccessor(&WiredTransport::m_dataRate),
                          MakeDataRateChecker())
            .AddAttribute("Latency",
                          "The time that a bit takes along a cable.",
                          TimeValue(MicroSeconds(100)),
                          MakeTimeAccessor(&WiredTransport::m_latency),
                          MakeTimeChecker(Seconds(0), Seconds(10)))
            .AddAttribute("LossRate",
                          "The probability that a cable loses a packet, in either direction.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&WiredTransport::m_lossRate),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("Pcap",
                          "If not empty, the control packets that a station sends and receives go "
                          "to a file whose name is this, a hyphen, its node's id and .pcap.",
                          StringValue(""),
                          MakeStringAccessor(&WiredTransport::m_pcap),
                          MakeStringChecker());
    return tid;
}

void
WiredTransport::Reach(Ptr<Node> peer)
{
    if (m_latency >= GetDelay())
    {
        throw Error("every order would be late: the WiredTransport's Latency of ",
                    m_latency.GetSeconds(),
                    " s must be less than ns3::bdris::PacketTransport::Delay, which is ",
                    GetDelay().GetSeconds(),
                    " s");
    }
    Capture();
    const auto loss = CreateObject<PickedLoss>();
    loss->picks = [this] { return m_lossRate > 0 && m_random.Uniform() < m_lossRate; };
    const auto cable = CreateObject<SimpleChannel>();
    cable->SetAttribute("Delay", TimeValue(m_latency));
    const auto plug = [&](const Ptr<Node>& node) {
        auto device = CreateObject<SimpleNetDevice>();
        device->SetAttribute("DataRate", DataRateValue(m_dataRate));
        device->SetAddress(Mac48Address::Allocate());
        device->SetReceiveErrorModel(loss);
        device->SetChannel(cable);
        node->AddDevice(device);
        return device;
    };
    const Ptr<NetDevice> own = plug(GetNode());
    Connect(own, plug(peer));
}

void
WiredTransport::Capture()
{
    if (m_capturing || m_pcap.empty())
    {
        return;
    }
    m_capturing = true;
    const std::string path = m_pcap + "-" + std::to_string(GetNode()->GetId()) + ".pcap";
    const auto file = CreateObject<PcapFileWrapper>();
    // ns-3 asserts where it cannot open the file.
    if (!std::ofstream(path))
    {
        throw Error("cannot write the WiredTransport's Pcap to ", path);
    }
    file->Open(path, std::ios::out);
    file->Init(DLT_USER0);
    for (const char* source : {"Tx", "Rx"})
    {
        ControlAgent::Of(GetNode())->TraceConnectWithoutContext(source,
                                                                MakeBoundCallback(&Write, file));
    }
}

int64_t
WiredTransport::AssignStreams(int64_t stream)
{
    m_random.SetStream(stream);
    return 1;
}

} // namespace ns3::bdris
