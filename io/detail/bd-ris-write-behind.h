// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_WRITE_BEHIND_H
#define BD_RIS_WRITE_BEHIND_H

#include "bd-ris-run-log.h"

#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <optional>
#include <thread>

namespace ns3::bdris::detail
{

/**
 * Feeds a RunLog from a thread of its own. The thread is what saves the last records when no
 * further one comes, and it keeps the waits for the disk out of the simulation.
 */
class WriteBehind
{
  public:
    /// Returns once the run is in the database. The parameters are RunLog's.
    WriteBehind(const std::string& path, double busySeconds, const RunDescription& run);

    /// Saves what it can; a failure that nobody has been told of goes to standard error.
    ~WriteBehind();

    /// Queues \p record. Waits while the disk lags, which bounds the memory and the work at risk.
    void Add(const BurstRecord& record);

    /// Writes what is queued and sets the run's \p status. Call it once at most.
    void Close(RunStatus status);

    /// \return the run's run_id
    int64_t GetRunId() const
    {
        return m_runId;
    }

  private:
    using Clock = std::chrono::steady_clock;

    /// The thread's body.
    void Work(const std::string& path, double busySeconds, const RunDescription& run);

    /// Commits batches to \p log until the run is closed.
    void Drain(RunLog& log);

    /// Has the thread end the run with \p status, and waits for it.
    void Join(RunStatus status);

    /// Throws the thread's failure, if there has been one.
    void Rethrow();

    std::mutex m_mutex;                              ///< Guards the members up to m_failure.
    std::condition_variable m_changed;               ///< Signals a change in them.
    int64_t m_runId = 0;                             ///< 0 until the run is in the database.
    Batch m_queued;                                  ///< Records that the thread has not taken yet.
    Clock::time_point m_queuedSince;                 ///< When the first of them came.
    std::optional<Clock::time_point> m_writingSince; ///< The same for the batch being written.
    std::optional<RunStatus> m_closing;              ///< Set when no more records will come.
    std::exception_ptr m_failure;                    ///< What ended the thread early.
    bool m_failureThrown = false;                    ///< Whether the caller has seen it.
    std::thread m_thread;                            ///< Does all the work on the database.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_WRITE_BEHIND_H
