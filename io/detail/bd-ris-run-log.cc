// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-run-log.h"

#include "bd-ris-schema.h"
#include "bd-ris-text.h"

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
constexpr int ANGLE_NUMBERS = 8;      ///< Columns that each of them has there.

// The numeric columns of each table, in the order in which Batch::Add() appends their values.
// clang-format off
const std::vector<std::string> BURST_COLUMNS{
    "time_s", "true_x_m", "true_y_m", "true_z_m", "x_m", "y_m", "z_m",
    "error_m", "peb_m", "peb_limit_m", "crb_x_m2", "crb_y_m2", "crb_z_m2", "crb_xy_m2",
    "reconfigurations", "control_bits", "airtime_s", "station", "sigma_m",
    "track_x_m", "track_y_m", "track_z_m", "track_error_m", "track_sigma_m",
    "bias_m", "bias_x_m", "bias_y_m", "bias_z_m", "cause", "shortfall_db", "interference_db",
    "compact_bits", "target_energy_j", "surface_energy_j",
    "mode_0", "visible_0", "true_angle_0", "angle_0", "crb_0", "snr_0", "bias_0", "dropped_0",
    "mode_1", "visible_1", "true_angle_1", "angle_1", "crb_1", "snr_1", "bias_1", "dropped_1"};
const std::vector<std::string> ANGLE_COLUMNS{
    "time_s", "surface",
    "mode", "visible", "true_angle_rad", "angle_rad", "crb_rad2", "snr_db", "bias_rad", "dropped",
    "true_elevation_rad", "elevation_rad", "elevation_crb_rad2", "elevation_bias_rad",
    "true_range_m", "range_m", "range_crb_m2", "range_bias_m",
    "true_delay_s", "delay_s", "delay_crb_s2", "clock_offset_s"};
const std::vector<std::string> PATH_COLUMNS{
    "time_s", "path", "surface", "to_station", "line_of_sight",
    "gain_db", "delay_s", "azimuth_rad", "elevation_rad"};
// clang-format on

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

/**
 * The virtual table staged(burst, text, n0, n1, ...), a view of Rows in memory. SQLite reads a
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
        std::string declaration = "CREATE TABLE staged(burst, text";
        for (size_t i = 0; i < BURST_COLUMNS.size(); ++i)
        {
            declaration += ", n" + std::to_string(i);
        }
        declaration += ')';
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
        *out = new (std::nothrow) Cursor{{}, rows, rows->numbers.size() / rows->texts.size(), 0};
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
        const std::string& name = cursor.rows->texts[cursor.row];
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
            return static_cast<int>(cursor->row == cursor->rows->texts.size());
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
           record.surfaces[surface].number.value_or(surface) == surface &&
           !IsKnown(record.surfaces[surface].elevation) &&
           !IsKnown(record.surfaces[surface].range) && !IsKnown(record.surfaces[surface].delay);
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
            surface.snrDb,
            surface.angle.bias,
            static_cast<double>(surface.dropped)});
}

/// \return \p points as JSON, to the millimetre; empty if there are none, or one is not finite
std::string
JsonPoints(const std::vector<std::array<double, 3>>& points)
{
    std::string json;
    for (const auto& [x, y, z] : points)
    {
        if (!std::isfinite(x + y + z))
        {
            return "";
        }
        const auto text = [](double value) { return FormatNumber(std::round(1e3 * value) / 1e3); };
        json += (json.empty() ? "[[" : ",[") + text(x) + ',' + text(y) + ',' + text(z) + ']';
    }
    return json.empty() ? json : json + ']';
}

void
AppendPaths(Rows& rows, const BurstRecord& record, int64_t burst)
{
    for (size_t i = 0; i < record.paths.size(); ++i)
    {
        const PathRecord& path = record.paths[i];
        rows.bursts.push_back(burst);
        rows.texts.push_back(JsonPoints(path.points));
        Append(rows, {record.time, static_cast<double>(i), static_cast<double>(path.surface)});
        Append(rows, {static_cast<double>(path.toStation), static_cast<double>(path.lineOfSight)});
        Append(rows, {path.gainDb, path.delay, path.azimuth, path.elevation});
    }
}

/// \return whether every row of \p rows, which are \p width wide, has one value in \p column
bool
IsConstant(const Rows& rows, size_t width, size_t column)
{
    const double first = rows.numbers[column];
    for (size_t i = column; i < rows.numbers.size(); i += width)
    {
        if (rows.numbers[i] != first && (std::isfinite(first) || std::isfinite(rows.numbers[i])))
        {
            return false;
        }
    }
    return true;
}

} // namespace

void
Batch::Add(const BurstRecord& record)
{
    if (!std::isfinite(record.time))
    {
        throw Error("a burst of target '", record.target, "' has no finite time");
    }
    const auto burst = static_cast<int64_t>(bursts.texts.size());
    if (const size_t count = record.surfaces.size(); count > 0)
    {
        surfaces =
            std::max<size_t>(surfaces, record.surfaces.back().number.value_or(count - 1) + 1);
    }
    bursts.bursts.push_back(burst);
    bursts.texts.push_back(record.target);
    Append(bursts, {record.time, record.x.truth, record.y.truth, record.z.truth});
    Append(bursts, {record.x.estimate, record.y.estimate, record.z.estimate});
    Append(bursts, {record.error, record.peb, record.pebLimit});
    Append(bursts, {record.x.crb, record.y.crb, record.z.crb, record.crbXy});
    Append(bursts,
           {static_cast<double>(record.reconfigurations),
            static_cast<double>(record.controlBits),
            record.airtime});
    Append(bursts, {static_cast<double>(record.station), record.sigma});
    Append(bursts, {record.trackX, record.trackY, record.trackZ});
    Append(bursts, {record.trackError, record.trackSigma});
    Append(bursts, {record.bias, record.x.bias, record.y.bias, record.z.bias});
    Append(bursts, {static_cast<double>(record.cause), record.shortfallDb, record.interferenceDb});
    Append(bursts,
           {static_cast<double>(record.compactBits), record.targetEnergy, record.surfaceEnergy});
    AppendPaths(paths, record, burst);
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
            angles.texts.push_back(record.target);
            Append(angles, {record.time, static_cast<double>(surface.number.value_or(i))});
            AppendAngle(angles, surface);
            for (const Comparison& quantity : {surface.elevation, surface.range})
            {
                Append(angles, {quantity.truth, quantity.estimate, quantity.crb, quantity.bias});
            }
            const Comparison& delay = surface.delay;
            Append(angles, {delay.truth, delay.estimate, delay.crb, surface.clockOffset});
        }
    }
}

void
Batch::Clear()
{
    for (Rows* rows : {&bursts, &angles, &paths})
    {
        rows->numbers.clear();
        rows->bursts.clear();
        rows->texts.clear();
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
            "INSERT INTO sites(run_id, kind, number, x_m, y_m, z_m, azimuth_rad, elevation_rad) "
            "VALUES(?, ?, ?, ?, ?, ?, ?, ?)",
            {m_runId,
             site.kind,
             int64_t{site.index},
             site.x,
             site.y,
             site.z,
             site.azimuth,
             site.elevation});
    }
    m_database.Run("COMMIT");
}

void
RunLog::Commit(const Batch& batch, RunStatus status)
{
    constexpr std::array statusNames{"unfinished", "interrupted", "complete"};

    m_database.Begin();
    Insert(batch.bursts, "stored_bursts", "target", BURST_COLUMNS);
    Insert(batch.angles, "stored_angles", "target", ANGLE_COLUMNS);
    Insert(batch.paths, "stored_paths", "points", PATH_COLUMNS);
    for (; m_surfaces < batch.surfaces; ++m_surfaces)
    {
        m_database.Run("INSERT INTO stored_surfaces VALUES(?, ?)",
                       {m_runId, static_cast<int64_t>(m_surfaces)});
    }
    m_bursts += static_cast<int64_t>(batch.bursts.texts.size());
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
RunLog::Insert(const Rows& rows,
               const std::string& table,
               const std::string& text,
               const std::vector<std::string>& numbers)
{
    if (rows.texts.empty())
    {
        return;
    }
    std::string columns = "run_id, burst, " + text;
    std::string sources = "?, ? + burst, text";
    std::vector<Database::Value> parameters{m_runId, m_bursts};
    // A value from `staged` costs several times what a parameter does, and many columns never
    // change within a batch: those of the third dimension, of biases, of the bursts' cost.
    for (size_t i = 0; i < numbers.size(); ++i)
    {
        columns += ", " + numbers[i];
        if (IsConstant(rows, numbers.size(), i))
        {
            sources += ", ?";
            parameters.emplace_back(rows.numbers[i]);
        }
        else
        {
            sources += ", n" + std::to_string(i);
        }
    }
    m_staged = &rows;
    // OR ROLLBACK spares SQLite a journal for the statement alone.
    m_database.Run("INSERT OR ROLLBACK INTO " + table + "(" + columns + ") SELECT " + sources +
                       " FROM staged",
                   parameters);
}

} // namespace ns3::bdris::detail
