// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_RUN_LOG_H
#define BD_RIS_RUN_LOG_H

#include "bd-ris-database.h"

#include "ns3/bd-ris-records.h"

#include <map>
#include <string>
#include <vector>

namespace ns3::bdris::detail
{

/// What is known of a run at its start.
struct RunDescription
{
    std::string program;                         ///< The program's name.
    uint32_t seed = 0;                           ///< RngSeed.
    uint64_t runNumber = 0;                      ///< RngRun.
    std::map<std::string, std::string> settings; ///< Flags and attributes.
    std::vector<SiteRecord> sites;               ///< The fixed parts of the scene.
};

/// How far a run got.
enum class RunStatus
{
    UNFINISHED,
    INTERRUPTED,
    COMPLETE
};

/// Rows on their way to one table.
struct Rows
{
    std::vector<double> numbers;    ///< Row after row, the table's numeric columns.
    std::vector<int64_t> bursts;    ///< Each row's burst, counted from the batch's first.
    std::vector<std::string> texts; ///< Each row's one text: its target, or a path's points.
};

/// The records of one transaction, laid out as the tables hold them.
struct Batch
{
    Rows bursts;         ///< For stored_bursts.
    Rows angles;         ///< For stored_angles.
    Rows paths;          ///< For stored_paths.
    size_t surfaces = 0; ///< The most that a record has had.

    /// Appends \p record.
    void Add(const BurstRecord& record);

    /// Empties the batch and keeps its memory.
    void Clear();

    /// \return whether it holds no record
    bool IsEmpty() const
    {
        return bursts.texts.empty();
    }

    /// \return whether it is as large as a transaction should be, about 2 MB
    bool IsFull() const
    {
        return bursts.texts.size() + angles.texts.size() + paths.texts.size() >= 4096;
    }
};

/// Writes one run to a database.
class RunLog
{
  public:
    /// Adds \p run to the database at \p path, as unfinished; waits \p busySeconds for a lock.
    RunLog(const std::string& path, double busySeconds, const RunDescription& run);

    /// Saves \p batch and the run's \p status, all or nothing. After a failure, destroy the log.
    void Commit(const Batch& batch, RunStatus status);

    /// \return the run's run_id
    int64_t GetRunId() const
    {
        return m_runId;
    }

  private:
    /// Inserts \p rows into \p table, their texts into the column \p text and their numbers into
    /// the columns \p numbers.
    void Insert(const Rows& rows,
                const std::string& table,
                const std::string& text,
                const std::vector<std::string>& numbers);

    Database m_database;            ///< The file.
    int64_t m_runId = 0;            ///< The run's row in it.
    int64_t m_bursts = 0;           ///< Saved so far.
    size_t m_surfaces = 0;          ///< Its rows in stored_surfaces.
    const Rows* m_staged = nullptr; ///< What the virtual table `staged` shows.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_RUN_LOG_H
