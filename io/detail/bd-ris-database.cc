// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-database.h"

#include "bd-ris-schema.h"

#include "ns3/bd-ris-error.h"

#include <array>
#include <cmath>
#include <cstring>
#include <sys/stat.h>
#include <system_error>
#include <thread>

namespace ns3::bdris::detail
{

namespace
{

constexpr const char* FOREIGN =
    "it is not a database of bd-ris results, and was left untouched; choose another file";

/// Finds a run that is still being written. A writer commits four times a second, and one of an
/// older release stops with an error when it finds the file upgraded.
constexpr const char* RUN_IN_PROGRESS = "SELECT run_id FROM runs WHERE status = 'unfinished' AND "
                                        "abs(julianday('now') - julianday(saved_at)) * 86400 < 10";

int
Bind(sqlite3_stmt* statement, int index, const Database::Value& value)
{
    if (const auto* integer = std::get_if<int64_t>(&value))
    {
        return sqlite3_bind_int64(statement, index, *integer);
    }
    if (const auto* real = std::get_if<double>(&value); real && std::isfinite(*real))
    {
        return sqlite3_bind_double(statement, index, *real);
    }
    if (const auto* text = std::get_if<std::string>(&value))
    {
        return sqlite3_bind_text64(statement,
                                   index,
                                   text->data(),
                                   text->size(),
                                   SQLITE_STATIC,
                                   SQLITE_UTF8);
    }
    return sqlite3_bind_null(statement, index);
}

} // namespace

Database::Database(const std::string& path, double busySeconds)
    : m_path(path),
      m_busySeconds(busySeconds),
      m_connection(nullptr, sqlite3_close)
{
    CheckPath();
    sqlite3* connection = nullptr;
    const int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    const int code = sqlite3_open_v2(path.c_str(), &connection, flags, nullptr);
    m_connection.reset(connection);
    Check(code);
    CheckHeader();
    sqlite3_busy_handler(connection, WaitForLock, this);

    // The default rollback journal stays: unlike a write-ahead log it leaves a single file, which
    // opens from a read-only folder. Without spills, readers are shut out only during a commit.
    Run("PRAGMA page_size = 16384");
    Run("PRAGMA cache_spill = OFF");
    Run("PRAGMA synchronous = FULL");
}

void
Database::CheckPath() const
{
    if (m_path.empty() || m_path == ":memory:")
    {
        Fail("SQLite would discard a database of that name at the end; give a file's name");
    }
    if (m_path.rfind("file:", 0) == 0)
    {
        Fail("SQLite would read that name as a URI; give a plain path, or put ./ in front");
    }
    if (m_path.find('\0') != std::string::npos)
    {
        Fail("its name holds a null character");
    }
    struct stat status = {};
    if (m_path.back() == '/' || (stat(m_path.c_str(), &status) == 0 && !S_ISREG(status.st_mode)))
    {
        Fail("it is not an ordinary file");
    }
}

void
Database::CheckHeader() const
{
    // A query could write to a foreign database, by replaying its journal. And a descriptor of our
    // own would, once closed, drop the locks of all connections in this process. So we borrow
    // SQLite's.
    sqlite3_file* file = nullptr;
    Check(
        sqlite3_file_control(Get(), "main", SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&file)));
    std::array<unsigned char, 100> header{};
    if (file->pMethods->xRead(file, header.data(), 1, 0) == SQLITE_IOERR_SHORT_READ)
    {
        return;
    }
    if (file->pMethods->xRead(file, header.data(), header.size(), 0) != SQLITE_OK ||
        std::memcmp(header.data(), "SQLite format 3", 16) != 0)
    {
        Fail(FOREIGN);
    }
    const auto bigEndian = [&](size_t at) {
        return int64_t{header[at]} << 24 | header[at + 1] << 16 | header[at + 2] << 8 |
               header[at + 3];
    };
    CheckFormat(bigEndian(68), bigEndian(60));
}

void
Database::CheckFormat(int64_t applicationId, int64_t version) const
{
    if (applicationId != APPLICATION_ID || version < 1)
    {
        Fail(FOREIGN);
    }
    if (version > FORMAT_VERSION)
    {
        Fail("its format, version " + std::to_string(version) + ", is newer than this release's (" +
             std::to_string(FORMAT_VERSION) +
             "), so it was left untouched; update bd-ris or choose another file");
    }
}

int64_t
Database::Lock()
{
    const auto start = std::chrono::steady_clock::now();
    for (;;)
    {
        Run("BEGIN IMMEDIATE");
        // Under the lock, since another process may have got here first.
        const int64_t applicationId = Run("PRAGMA application_id");
        if (applicationId == 0 && Run("SELECT count(*) FROM sqlite_master") == 0)
        {
            return 0;
        }
        const int64_t version = Run("PRAGMA user_version");
        CheckFormat(applicationId, version);
        const int64_t running = version < FORMAT_VERSION ? Run(RUN_IN_PROGRESS) : 0;
        if (running == 0)
        {
            return version;
        }
        Run("ROLLBACK");
        if (std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() >=
            m_busySeconds)
        {
            Fail("an older release is still writing run " + std::to_string(running) +
                 " to it, and upgrading the file would stop that run; wait for it, or choose "
                 "another file");
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
}

void
Database::Begin()
{
    const int64_t version = Lock();
    if (version == FORMAT_VERSION)
    {
        return;
    }
    if (version == 0)
    {
        Run("PRAGMA application_id = " + std::to_string(APPLICATION_ID));
        Execute(TABLES_OF_1, "");
    }
    const std::string context = "it could not be upgraded from format 1, and was left as it was: ";
    Execute(ADDED_IN_2, context);
    Execute(VIEWS, context);
    Run("PRAGMA user_version = " + std::to_string(FORMAT_VERSION));
}

void
Database::Execute(const char* script, const std::string& context)
{
    const int code = sqlite3_exec(Get(), script, nullptr, nullptr, nullptr);
    if (code == SQLITE_ERROR) // as when a table of the user's has a name that the format needs
    {
        Fail(context + sqlite3_errmsg(Get()));
    }
    Check(code);
}

int64_t
Database::Run(const std::string& sql, const std::vector<Value>& parameters)
{
    sqlite3_stmt* statement = nullptr;
    Check(sqlite3_prepare_v2(Get(), sql.c_str(), -1, &statement, nullptr));
    const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> owner(statement, sqlite3_finalize);
    int index = 0;
    for (const auto& parameter : parameters)
    {
        Check(Bind(statement, ++index, parameter));
    }
    const int code = sqlite3_step(statement);
    Check(code);
    return code == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : 0;
}

void
Database::Check(int code) const
{
    if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE)
    {
        return;
    }
    if (code == SQLITE_BUSY)
    {
        Fail(Error("another program has kept it locked for ",
                   m_busySeconds,
                   " s; close that program, or raise ns3::bdris::Recorder::BusyTimeout")
                 .what());
    }
    if (sqlite3_extended_errcode(Get()) == SQLITE_READONLY_DBMOVED)
    {
        Fail("it was moved or deleted during the run");
    }
    int cause = 0;
    if (code == SQLITE_IOERR)
    {
        sqlite3_file_control(Get(), "main", SQLITE_FCNTL_LAST_ERRNO, &cause);
    }
    if (cause == 0 && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN))
    {
        cause = sqlite3_system_errno(Get());
    }
    const std::string reason = sqlite3_errmsg(Get());
    Fail(cause == 0 ? reason : reason + " (" + std::generic_category().message(cause) + ")");
}

void
Database::Fail(const std::string& reason) const
{
    throw Error("cannot write results to '", m_path, "': ", reason);
}

int
Database::WaitForLock(void* self, int attempts)
{
    // SQLite's own handler backs off to 100 ms, at which a writer starves among busy ones.
    auto* database = static_cast<Database*>(self);
    const auto now = std::chrono::steady_clock::now();
    if (attempts == 0)
    {
        database->m_busySince = now;
    }
    if (std::chrono::duration<double>(now - database->m_busySince).count() >=
        database->m_busySeconds)
    {
        return 0;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1 + attempts % 7));
    return 1;
}

} // namespace ns3::bdris::detail
