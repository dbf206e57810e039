// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_RECORDER_H
#define BD_RIS_RECORDER_H

#include "ns3/bd-ris-records.h"
#include "ns3/nstime.h"
#include "ns3/object.h"

#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace ns3::bdris
{

namespace detail
{
class WriteBehind;
}

/**
 * \ingroup bd-ris
 * Logs runs to an SQLite database, which other processes may be adding to at the same time.
 *
 * A thread of its own commits the records four times a wall-clock second, so that a killed
 * process loses less than a second of work. Disposal or destruction without Finish() saves what
 * it can and leaves the run marked as unfinished.
 */
class Recorder : public Object
{
  public:
    /// \return the object's TypeId
    static TypeId GetTypeId();

    Recorder();
    ~Recorder() override;

    /**
     * Starts a run. The seed, the run number and the versions are logged with it.
     *
     * \param path a new or empty file, or a database that this module wrote
     * \param program the program's name
     * \param settings names and values: flags by their names, attributes as ns3::bdris::Class::Name
     * \param sites the fixed parts of the scene
     * \throws Error if the file is of another kind or a newer format (it is left untouched), cannot
     *         be written or stays locked, or if a run is open already
     */
    void Open(const std::string& path,
              const std::string& program,
              const std::vector<std::pair<std::string, std::string>>& settings,
              const std::vector<SiteRecord>& sites);

    /**
     * Logs one burst; a trace sink. Values that are not finite become NULL.
     *
     * \param record the burst
     * \throws Error if no run is open, or if earlier records could not be written
     */
    void Record(const BurstRecord& record);

    /**
     * Writes what is left and closes the run. Does nothing if no run is open.
     *
     * \param complete false if the simulation was cut short: the run is logged as interrupted
     * \throws Error if anything could not be written
     */
    void Finish(bool complete = true);

    /// \return the run_id of the run that was opened last, or 0 if there has been none
    int64_t GetRunId() const;

  protected:
    void DoDispose() override;

  private:
    Time m_busyTimeout;                            ///< Longest wait for a lock, by the wall clock.
    int64_t m_runId = 0;                           ///< Of the run opened last.
    std::unique_ptr<detail::WriteBehind> m_writer; ///< Null unless a run is open.
};

} // namespace ns3::bdris

#endif // BD_RIS_RECORDER_H
