// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-run.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <iostream>
#include <unistd.h>

namespace ns3::bdris
{

namespace
{

volatile std::sig_atomic_t g_signal = 0;

/// Looks for a signal after each burst, and keeps a line on the terminal up to date.
class Progress
{
  public:
    explicit Progress(Time last)
        : m_last(last.GetSeconds())
    {
    }

    ~Progress()
    {
        std::cerr << (m_shown ? "\r\033[K" : "");
    }

    void Update(const BurstRecord& record)
    {
        if (g_signal != 0)
        {
            Simulator::Stop();
        }
        if (m_terminal && std::chrono::steady_clock::now() >= m_next)
        {
            m_next = std::chrono::steady_clock::now() + std::chrono::milliseconds(100);
            m_shown = true;
            std::cerr << "\rsimulating: "
                      << static_cast<int>(100 * record.time / std::max(m_last, 1e-9)) << "% of "
                      << m_last << " s\033[K";
        }
    }

  private:
    double m_last;
    bool m_terminal = isatty(STDERR_FILENO) != 0;
    bool m_shown = false;
    std::chrono::steady_clock::time_point m_next;
};

} // namespace

int
RunAndSummarise(const LocalizationHelper& helper,
                Time last,
                const Ptr<Recorder>& recorder,
                const std::string& path)
{
    for (const int signal : {SIGINT, SIGTERM})
    {
        std::signal(signal, [](int received) { g_signal = received; });
    }
    {
        Progress progress(last);
        helper.GetMonitor()->TraceConnectWithoutContext("Burst",
                                                        MakeCallback(&Progress::Update, &progress));
        Simulator::Stop(last + helper.GetLatency());
        Simulator::Run();
    }
    const int received = g_signal;
    if (recorder)
    {
        recorder->Finish(received == 0);
    }
    if (received != 0)
    {
        std::cerr << "interrupted at " << Simulator::Now().GetSeconds()
                  << " s; the figures are for the bursts until then\n";
    }
    helper.GetSummary().Print(std::cout);
    if (recorder)
    {
        std::cout << "database           " << std::filesystem::absolute(path).string() << ", run "
                  << recorder->GetRunId() << '\n';
    }
    Simulator::Destroy();
    return received == 0 ? 0 : 128 + received;
}

} // namespace ns3::bdris
