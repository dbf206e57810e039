// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-run-log.h"

#include "bd-ris-schema.h"

#include "ns3/bd-ris-error.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <new>
#include <optional>

namespace ns3::bdris::detail
{

namespace
{

constexpr size_t INLINE_SURFACES = 2; ///< Surfaces that fit in a row of stored_bursts.
constexpr int ANGLE_NUMBERS = 6;      ///< Columns that each of them has there.
constexpr int BURST_NUMBERS = 17 + INLINE_SURFACES * ANGLE_NUMBERS; ///< Of Batch::bursts.
constexpr int FULL_ANGLE_NUMBERS = 8 + ANGLE_NUMBERS;               ///< Of Batch::angles.

constexpr const char* NOW = "strftime('%Y-%m-%dT%H:%M:%fZ', 'now')";

/// \return the integer that \p text spells, if that is its only spelling (not 007, +7 or -0)
std::optional<int64_t>
CanonicalInteger(const std::string& text)
{
    int64_t value = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error != std::errc() || stop != end || (text != "0" && text[text[0] == '-' ? 1 : 0] == '0'))
    {
        return std::nullopt;
    }
    return value;
}

std::string
JsonString(const std::string& text)
{
    std::string json = "\"";
    for (const char c : text)
    {
        const auto code = static_cast<unsigned char>(c);
        if (code < 0x20 || c == '"' || c == '\\')
        {
            const char* digits = "0123456789abcdef";
            json += {'\\', 'u', '0', '0', digits[code >> 4], digits[code & 15]};
        }
        else
        {
            json += c;
        }
    }
    return json + '"';
}

std::string
JsonObject(const std::map<std::string, std::string>& members)
{
    std::string json;
    for (const auto& [name, value] : members)
    {
        json += (json.empty() ? "" : ", ") + JsonString(name) + ": " + JsonString(value);
    }
    return '{' + json + '}';
}

/// \return the value for the column \p flag of `runs`, whose affinity turns text into a number
Database::Value
FlagValue(const RunDescription& run, const std::string& flag)
{
    const auto found = run.settings.find(flag);
    if (found == run.settings.end() || found->second.empty())
    {
        return nullptr;
    }
    if (flag == "reciprocal" && (found->second == "true" || found->second == "false"))
    {
        return int64_t{found->second == "true"};
    }
    return found->second;
}

/// \return ", nFIRST, ..., nEND-1": a range of the numbers of `staged`
std::string
Numbers(int first, int end)
{
    std::string list;
    for (int i = first; i < end; ++i)
    {
        list += ", n" + std::to_string(i);
    }
    return list;
}

/**
 * The virtual table staged(burst, target, n0, n1, ...), a view of Rows in memory. SQLite reads a
 * whole batch from it in one statement, which costs less than binding each value to an INSERT.
 */
struct Staged
{
    struct Table : sqlite3_vtab
    {
        const Rows* const* rows;
    };

    struct Cursor : sqlite3_vtab_cursor
    {
        const Rows* rows;
        size_t width;
        size_t row;
    };

    static int Connect(sqlite3* db, void* rows, int, const char* const*, sqlite3_vtab** out, char**)
    {
        const std::string declaration =
            "CREATE TABLE staged(burst, target" + Numbers(0, BURST_NUMBERS) + ")";
        if (const int code = sqlite3_declare_vtab(db, declaration.c_str()); code != SQLITE_OK)
        {
            return code;
        }
        *out = new (std::nothrow) Table{{}, static_cast<const Rows* const*>(rows)};
        return *out ? SQLITE_OK : SQLITE_NOMEM;
    }

    static int Open(sqlite3_vtab* table, sqlite3_vtab_cursor** out)
    {
        const Rows* rows = *static_cast<Table*>(table)->rows;
        *out = new (std::nothrow) Cursor{{}, rows, rows->numbers.size() / rows->targets.size(), 0};
        return *out ? SQLITE_OK : SQLITE_NOMEM;
    }

    static int Column(sqlite3_vtab_cursor* base, sqlite3_context* result, int column)
    {
        const auto& cursor = *static_cast<Cursor*>(base);
        if (column >= 2)
        {
            const double value = cursor.rows->numbers[cursor.row * cursor.width + column - 2];
            if (std::isfinite(value))
            {
                sqlite3_result_double(result, value);
            }
            return SQLITE_OK;
        }
        const std::string& name = cursor.rows->targets[cursor.row];
        if (const auto id = column == 0 ? cursor.rows->bursts[cursor.row] : CanonicalInteger(name))
        {
            sqlite3_result_int64(result, *id);
        }
        else
        {
            sqlite3_result_text64(result, name.data(), name.size(), SQLITE_STATIC, SQLITE_UTF8);
        }
        return SQLITE_OK;
    }

    static sqlite3_module Module()
    {
        sqlite3_module module{};
        module.xConnect = Connect;
        module.xOpen = Open;
        module.xColumn = Column;
        module.xBestIndex = [](sqlite3_vtab*, sqlite3_index_info*) { return SQLITE_OK; };
        module.xDisconnect = [](sqlite3_vtab* table) {
            delete static_cast<Table*>(table);
            return SQLITE_OK;
        };
        module.xClose = [](sqlite3_vtab_cursor* cursor) {
            delete static_cast<Cursor*>(cursor);
            return SQLITE_OK;
        };
        module.xFilter = [](sqlite3_vtab_cursor* cursor, int, const char*, int, sqlite3_value**) {
            static_cast<Cursor*>(cursor)->row = 0;
            return SQLITE_OK;
        };
        module.xNext = [](sqlite3_vtab_cursor* cursor) {
            ++static_cast<Cursor*>(cursor)->row;
            return SQLITE_OK;
        };
        module.xEof = [](sqlite3_vtab_cursor* base) {
            const auto* cursor = static_cast<Cursor*>(base);
            return static_cast<int>(cursor->row == cursor->rows->targets.size());
        };
        return module;
    }
};

bool
IsKnown(const Comparison& quantity)
{
    return std::isfinite(quantity.truth) || std::isfinite(quantity.estimate) ||
           std::isfinite(quantity.crb);
}

bool
FitsInline(const BurstRecord& record, size_t surface)
{
    return surface < std::min(INLINE_SURFACES, record.surfaces.size()) &&
           !IsKnown(record.surfaces[surface].elevation) && !IsKnown(record.surfaces[surface].range);
}

void
Append(Rows& rows, std::initializer_list<double> numbers)
{
    rows.numbers.insert(rows.numbers.end(), numbers);
}

void
AppendAngle(Rows& rows, const AngleRecord& surface)
{
    Append(rows,
           {static_cast<double>(surface.mode),
            static_cast<double>(surface.visible),
            surface.angle.truth,
            surface.angle.estimate,
            surface.angle.crb,
            surface.snrDb});
}

} // namespace

void
Batch::Add(const BurstRecord& record)
{
    if (!std::isfinite(record.time))
    {
        throw Error("a burst of target '", record.target, "' has no finite time");
    }
    const auto burst = static_cast<int64_t>(bursts.targets.size());
    surfaces = std::max(surfaces, record.surfaces.size());
    bursts.bursts.push_back(burst);
    bursts.targets.push_back(record.target);
    Append(bursts, {record.time, record.x.truth, record.y.truth, record.z.truth});
    Append(bursts, {record.x.estimate, record.y.estimate, record.z.estimate});
    Append(bursts, {record.error, record.peb, record.pebLimit});
    Append(bursts, {record.x.crb, record.y.crb, record.z.crb, record.crbXy});
    Append(bursts,
           {static_cast<double>(record.reconfigurations),
            static_cast<double>(record.controlBits),
            record.airtime});
    for (size_t i = 0; i < std::max(INLINE_SURFACES, record.surfaces.size()); ++i)
    {
        if (FitsInline(record, i))
        {
            AppendAngle(bursts, record.surfaces[i]);
            continue;
        }
        if (i < INLINE_SURFACES)
        {
            bursts.numbers.insert(bursts.numbers.end(), ANGLE_NUMBERS, MISSING);
        }
        if (i < record.surfaces.size())
        {
            const AngleRecord& surface = record.surfaces[i];
            angles.bursts.push_back(burst);
            angles.targets.push_back(record.target);
            Append(angles, {record.time, static_cast<double>(i)});
            AppendAngle(angles, surface);
            for (const Comparison& quantity : {surface.elevation, surface.range})
            {
                Append(angles, {quantity.truth, quantity.estimate, quantity.crb});
            }
        }
    }
}

void
Batch::Clear()
{
    for (Rows* rows : {&bursts, &angles})
    {
        rows->numbers.clear();
        rows->bursts.clear();
        rows->targets.clear();
    }
}

RunLog::RunLog(const std::string& path, double busySeconds, const RunDescription& run)
    : m_database(path, busySeconds)
{
    static const sqlite3_module staged = Staged::Module();
    m_database.Check(
        sqlite3_create_module(m_database.Get(), "staged", &staged, static_cast<void*>(&m_staged)));

    const std::string runNumber = std::to_string(run.runNumber);
    const auto smallRunNumber = CanonicalInteger(runNumber);
    std::string columns = "program, seed, run_number, version, ns3_version, settings";
    std::string marks = "?, ?, ?, ?, ?, ?";
    std::vector<Database::Value> values{run.program,
                                        int64_t{run.seed},
                                        smallRunNumber ? Database::Value(*smallRunNumber)
                                                       : Database::Value(runNumber),
                                        std::string(BD_RIS_VERSION),
                                        std::string(BD_RIS_NS3_VERSION),
                                        JsonObject(run.settings)};
    for (const std::string flag : FLAG_COLUMNS)
    {
        columns += ", " + flag;
        marks += ", ?";
        values.push_back(FlagValue(run, flag));
    }

    m_database.Begin();
    m_database.Run("INSERT INTO runs(" + columns +
                       ", sqlite_version, status, finished, bursts, started_at, saved_at) VALUES(" +
                       marks + ", sqlite_version(), 'unfinished', 0, 0, " + NOW + ", " + NOW + ")",
                   values);
    m_runId = sqlite3_last_insert_rowid(m_database.Get());
    for (const SiteRecord& site : run.sites)
    {
        m_database.Run(
            "INSERT INTO sites VALUES(?, ?, ?, ?, ?, ?, ?)",
            {m_runId, site.kind, int64_t{site.index}, site.x, site.y, site.z, site.azimuth});
    }
    m_database.Run("COMMIT");
}

void
RunLog::Commit(const Batch& batch, RunStatus status)
{
    const std::string burstColumns = "?1, n0, ?2 + burst, target" + Numbers(1, BURST_NUMBERS);
    const std::string angleColumns =
        "?1, n0, ?2 + burst, n1, target" + Numbers(2, FULL_ANGLE_NUMBERS);
    constexpr std::array statusNames{"unfinished", "interrupted", "complete"};

    m_database.Begin();
    Insert(batch.bursts, "stored_bursts", burstColumns);
    Insert(batch.angles, "stored_angles", angleColumns);
    for (; m_surfaces < batch.surfaces; ++m_surfaces)
    {
        m_database.Run("INSERT INTO stored_surfaces VALUES(?, ?)",
                       {m_runId, static_cast<int64_t>(m_surfaces)});
    }
    m_bursts += static_cast<int64_t>(batch.bursts.targets.size());
    m_database.Run(
        std::string("UPDATE runs SET status = ?, finished = ?, bursts = ?, saved_at = ") + NOW +
            " WHERE run_id = ?",
        {std::string(statusNames.at(static_cast<size_t>(status))),
         int64_t{status == RunStatus::COMPLETE},
         m_bursts,
         m_runId});
    if (sqlite3_changes(m_database.Get()) != 1)
    {
        m_database.Fail("run " + std::to_string(m_runId) + " was deleted from it while running");
    }
    m_database.Run("COMMIT");
}

void
RunLog::Insert(const Rows& rows, const std::string& table, const std::string& columns)
{
    if (!rows.targets.empty())
    {
        m_staged = &rows;
        // OR ROLLBACK spares SQLite a journal for the statement alone.
        m_database.Run("INSERT OR ROLLBACK INTO " + table + " SELECT " + columns + " FROM staged",
                       {m_runId, m_bursts});
    }
}

} // namespace ns3::bdris::detail
