// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-recorder.h"

#include "detail/bd-ris-write-behind.h"

#include "ns3/bd-ris-error.h"
#include "ns3/log.h"
#include "ns3/rng-seed-manager.h"

namespace ns3::bdris
{

NS_LOG_COMPONENT_DEFINE("BdRisRecorder");
NS_OBJECT_ENSURE_REGISTERED(Recorder);

TypeId
Recorder::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::Recorder")
            .SetParent<Object>()
            .SetGroupName("BdRis")
            .AddConstructor<Recorder>()
            .AddAttribute("BusyTimeout",
                          "How long to wait, by the wall clock, for another process's lock on the "
                          "database before giving up with an error.",
                          TimeValue(Seconds(30)),
                          MakeTimeAccessor(&Recorder::m_busyTimeout),
                          MakeTimeChecker(Seconds(0)));
    return tid;
}

Recorder::Recorder() = default;

Recorder::~Recorder() = default;

void
Recorder::Open(const std::string& path,
               const std::string& program,
               const std::vector<std::pair<std::string, std::string>>& settings,
               const std::vector<SiteRecord>& sites)
{
    NS_LOG_FUNCTION(this << path << program);
    if (m_writer)
    {
        throw Error("the recorder is still writing run ", m_runId, "; call Finish() before Open()");
    }
    detail::RunDescription run;
    run.program = program;
    run.seed = RngSeedManager::GetSeed();
    run.runNumber = RngSeedManager::GetRun();
    for (const auto& [name, value] : settings)
    {
        run.settings[name] = value;
    }
    run.sites = sites;
    m_writer = std::make_unique<detail::WriteBehind>(path, m_busyTimeout.GetSeconds(), run);
    m_runId = m_writer->GetRunId();
}

void
Recorder::Record(const BurstRecord& record)
{
    if (!m_writer)
    {
        throw Error("the recorder has no open run; call Open() before Record()");
    }
    m_writer->Add(record);
}

void
Recorder::Finish(bool complete)
{
    NS_LOG_FUNCTION(this << complete);
    if (const auto writer = std::move(m_writer))
    {
        writer->Close(complete ? detail::RunStatus::COMPLETE : detail::RunStatus::INTERRUPTED);
    }
}

int64_t
Recorder::GetRunId() const
{
    return m_runId;
}

void
Recorder::DoDispose()
{
    m_writer.reset();
    Object::DoDispose();
}

} // namespace ns3::bdris
