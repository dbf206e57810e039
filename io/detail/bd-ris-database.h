// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_DATABASE_H
#define BD_RIS_DATABASE_H

#include <chrono>
#include <cstdint>
#include <memory>
#include <sqlite3.h>
#include <string>
#include <variant>
#include <vector>

namespace ns3::bdris::detail
{

/// A connection to a file of results. Its failures are Errors that name the file.
class Database
{
  public:
    /// A parameter of a statement. A double that is not finite is NULL.
    using Value = std::variant<std::nullptr_t, int64_t, double, std::string>;

    /**
     * Opens or creates \p path, and refuses a file that is not ours without writing to it.
     * \param busySeconds the longest wait for a lock
     */
    Database(const std::string& path, double busySeconds);

    Database(const Database&) = delete;
    Database& operator=(const Database&) = delete;

    /// Starts a write transaction, in which a new file gets its tables and an older one is
    /// upgraded. Closing rolls it back, the upgrade included.
    void Begin();

    /// Runs one statement. \return the first value of its first row, or 0 if it has none
    int64_t Run(const std::string& sql, const std::vector<Value>& parameters = {});

    /// Throws unless \p code is one of SQLite's codes of success.
    void Check(int code) const;

    /// Throws an Error that gives the file's name and \p reason.
    [[noreturn]] void Fail(const std::string& reason) const;

    /// \return SQLite's handle
    sqlite3* Get() const
    {
        return m_connection.get();
    }

  private:
    /// Refuses a path that does not, or might not, name an ordinary file.
    void CheckPath() const;

    /// Refuses a foreign or newer file by its first bytes.
    void CheckHeader() const;

    /// Refuses another application's id, and a format that is newer than ours.
    void CheckFormat(int64_t applicationId, int64_t version) const;

    /// Takes the write lock, once no run of format 1 is in progress. \return the file's format,
    /// or 0 for a new file
    int64_t Lock();

    /// Runs the statements in \p script. A failure is reported after the words \p context.
    void Execute(const char* script, const std::string& context);

    /// SQLite's busy handler. \return whether to try again
    static int WaitForLock(void* self, int attempts);

    std::string m_path;                                       ///< As the user gave it.
    double m_busySeconds;                                     ///< The longest wait for a lock.
    std::chrono::steady_clock::time_point m_busySince;        ///< When the present wait began.
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> m_connection; ///< The open file.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_DATABASE_H
