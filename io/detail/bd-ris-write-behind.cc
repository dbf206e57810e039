// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-write-behind.h"

#include <csignal>
#include <iostream>
#include <pthread.h>

namespace ns3::bdris::detail
{

namespace
{

/// Age at which a batch is written.
constexpr std::chrono::milliseconds COMMIT_AFTER(250);

/// Age of the oldest unsaved record at which the simulation waits for the disk.
constexpr std::chrono::milliseconds HOLD_AFTER(750);

/// Blocks all signals while it lives. A thread started meanwhile inherits that.
class SignalBlock
{
  public:
    SignalBlock()
    {
        sigset_t all;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &m_before);
    }

    ~SignalBlock()
    {
        pthread_sigmask(SIG_SETMASK, &m_before, nullptr);
    }

  private:
    sigset_t m_before{}; ///< The mask to put back.
};

} // namespace

WriteBehind::WriteBehind(const std::string& path, double busySeconds, const RunDescription& run)
{
    {
        // The program's handlers must run on its own thread. And with SIGXFSZ blocked, a limit on
        // the file's size is an error that we can report instead of the end of the process.
        const SignalBlock block;
        m_thread = std::thread(&WriteBehind::Work, this, path, busySeconds, run);
    }
    std::unique_lock lock(m_mutex);
    m_changed.wait(lock, [this] { return m_runId != 0 || m_failure; });
    if (m_failure)
    {
        lock.unlock();
        m_thread.join();
        Rethrow();
    }
}

WriteBehind::~WriteBehind()
{
    if (!m_thread.joinable())
    {
        return;
    }
    Join(RunStatus::UNFINISHED);
    if (!m_failureThrown)
    {
        try
        {
            Rethrow();
        }
        catch (const std::exception& error)
        {
            std::cerr << "bd-ris: the last results were not saved: " << error.what() << '\n';
        }
    }
}

void
WriteBehind::Add(const BurstRecord& record)
{
    const auto now = Clock::now();
    std::unique_lock lock(m_mutex);
    m_changed.wait(lock, [&] {
        const auto oldest = m_writingSince.value_or(m_queued.IsEmpty() ? now : m_queuedSince);
        return m_failure || (now - oldest <= HOLD_AFTER && !m_queued.IsFull());
    });
    Rethrow();
    const bool first = m_queued.IsEmpty();
    m_queued.Add(record);
    if (first)
    {
        m_queuedSince = now;
    }
    if (first || m_queued.IsFull())
    {
        m_changed.notify_all();
    }
}

void
WriteBehind::Close(RunStatus status)
{
    Join(status);
    Rethrow();
}

void
WriteBehind::Join(RunStatus status)
{
    {
        const std::lock_guard lock(m_mutex);
        m_closing = status;
    }
    m_changed.notify_all();
    m_thread.join();
}

void
WriteBehind::Rethrow()
{
    if (m_failure)
    {
        m_failureThrown = true;
        std::rethrow_exception(m_failure);
    }
}

void
WriteBehind::Work(const std::string& path, double busySeconds, const RunDescription& run)
{
    try
    {
        RunLog log(path, busySeconds, run);
        Drain(log);
    }
    catch (const std::exception&)
    {
        const std::lock_guard lock(m_mutex);
        m_failure = std::current_exception();
        m_changed.notify_all();
    }
}

void
WriteBehind::Drain(RunLog& log)
{
    Batch batch;
    std::unique_lock lock(m_mutex);
    m_runId = log.GetRunId();
    std::optional<RunStatus> closing;
    while (!closing)
    {
        m_changed.notify_all();
        m_changed.wait(lock, [this] { return m_closing || !m_queued.IsEmpty(); });
        m_changed.wait_until(lock, m_queuedSince + COMMIT_AFTER, [this] {
            return m_closing || m_queued.IsFull();
        });
        std::swap(batch, m_queued);
        m_writingSince = m_queuedSince;
        closing = m_closing;
        lock.unlock();
        m_changed.notify_all();

        log.Commit(batch, closing.value_or(RunStatus::UNFINISHED));
        batch.Clear();

        lock.lock();
        m_writingSince.reset();
    }
}

} // namespace ns3::bdris::detail
