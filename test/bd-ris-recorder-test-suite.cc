// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-test-files.h"
#include "bd-ris-test-scene.h"

#include "ns3/bd-ris-recorder.h"

#include <chrono>
#include <csignal>
#include <fstream>
#include <iostream>
#include <sqlite3.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

using namespace ns3;
using namespace ns3::bdris;
using namespace std::chrono_literals;

namespace
{

test::Suite g_suite("bd-ris-recorder");

/// A folder, and a database in it that is not made yet.
struct Folder : test::ScratchFolder
{
    std::string db = Path("results.db");
};

/// Another program's connection.
class Connection
{
  public:
    explicit Connection(const std::string& path)
    {
        sqlite3_open(path.c_str(), &m_db);
        sqlite3_busy_timeout(m_db, 30000);
    }

    ~Connection()
    {
        sqlite3_close(m_db);
    }

    /// \return the rows of \p sql, with commas between values and semicolons between rows
    std::string operator()(const std::string& sql) const
    {
        std::string rows;
        const auto add = [](void* out, int count, char** values, char**) {
            auto& text = *static_cast<std::string*>(out);
            for (int i = 0; i < count; ++i)
            {
                text += i > 0 ? "," : (text.empty() ? "" : ";");
                text += values[i] ? values[i] : "NULL";
            }
            return 0;
        };
        if (sqlite3_exec(m_db, sql.c_str(), add, &rows, nullptr) != SQLITE_OK)
        {
            throw Error(sql, ": ", sqlite3_errmsg(m_db));
        }
        return rows;
    }

  private:
    sqlite3* m_db = nullptr;
};

#define EXPECT_ROWS(path, sql, rows)                                                               \
    do                                                                                             \
    {                                                                                              \
        const std::string found = Connection(path)(sql);                                           \
        BD_RIS_EXPECT(found == (rows), (sql) << " gave " << found << ", not " << (rows));          \
    } while (false)

Ptr<Recorder>
Start(const std::string& path, double busySeconds = 30)
{
    auto recorder = CreateObject<Recorder>();
    recorder->SetAttribute("BusyTimeout", TimeValue(Seconds(busySeconds)));
    recorder->Open(path, "test", {}, {});
    return recorder;
}

/// \return a burst in which every field has a value of its own
BurstRecord
Burst(double time, const std::string& target = "1")
{
    BurstRecord
        burst{time, target, {1, 2, 3}, {4, 5, 6}, {7, 8, 9}, 10, 11, 12, 13, 14, 15, 16, {}};
    burst.surfaces = {{Mode::TRACK, true, {21, 22, 23}, {}, {}, 24},
                      {Mode::CONFIRM, false, {31, 32, 33}, {}, {}, 34}};
    return burst;
}

void
Feed(const Ptr<Recorder>& recorder, int bursts, const std::string& target = "1")
{
    BurstRecord burst = Burst(0, target);
    for (int i = 0; i < bursts; ++i)
    {
        burst.time = i;
        recorder->Record(burst);
    }
}

/// Runs \p body in a child process, whose exit status is 0 if it returns true.
pid_t
Fork(const std::function<bool()>& body)
{
    const pid_t child = fork();
    if (child < 0)
    {
        throw Error("cannot fork");
    }
    if (child == 0)
    {
        alarm(120);
        bool passed = false;
        const std::string refusal = test::Refusal([&] { passed = body(); });
        std::cerr << refusal;
        _exit(passed ? 0 : 1);
    }
    return child;
}

int
Wait(pid_t child)
{
    int status = -1;
    waitpid(child, &status, 0);
    return status;
}

BD_RIS_TEST(EveryFieldLandsInItsColumn)
{
    const Folder folder;
    auto recorder = Start(folder.db);
    BurstRecord burst = Burst(0.5, "17");
    burst.surfaces.push_back({Mode::SWEEP, true, {41, 42, 43}, {44, 45, 46}, {47, 48, 49}, 50});
    recorder->Record(burst);
    recorder->Finish();
    EXPECT_ROWS(folder.db,
                "SELECT run_id, time_s, target, burst, true_x_m, x_m, crb_x_m2, true_y_m, y_m, "
                "crb_y_m2, true_z_m, z_m, crb_z_m2, crb_xy_m2, error_m, peb_m, peb_limit_m, "
                "reconfigurations, control_bits, airtime_s FROM position_estimates",
                "1,0.5,17,0,1.0,2.0,3.0,4.0,5.0,6.0,7.0,8.0,9.0,10.0,11.0,12.0,13.0,14,15,16.0");
    EXPECT_ROWS(folder.db,
                "SELECT run_id, time_s, target, burst, surface, mode, visible, true_angle_rad, "
                "angle_rad, crb_rad2, true_elevation_rad, elevation_rad, elevation_crb_rad2, "
                "true_range_m, range_m, range_crb_m2, snr_db FROM angle_estimates ORDER BY surface",
                "1,0.5,17,0,0,track,1,21.0,22.0,23.0,NULL,NULL,NULL,NULL,NULL,NULL,24.0;"
                "1,0.5,17,0,1,confirm,0,31.0,32.0,33.0,NULL,NULL,NULL,NULL,NULL,NULL,34.0;"
                "1,0.5,17,0,2,sweep,1,41.0,42.0,43.0,44.0,45.0,46.0,47.0,48.0,49.0,50.0");
}

BD_RIS_TEST(TracksBiasesCausesAndPathsLandInTheirColumns)
{
    const Folder folder;
    auto recorder = Start(folder.db);
    BurstRecord burst = Burst(0.5, "17");
    burst.surfaces.push_back({Mode::IDLE, true, {}, {0, 0, 0, 44}, {0, 0, 0, 45}});
    for (int i = 0; i < 3; ++i)
    {
        burst.surfaces[i].angle.bias = 41 + i;
        burst.surfaces[i].dropped = i > 0;
    }
    burst.station = 2;
    double value = 50;
    for (double* field : {&burst.sigma,
                          &burst.trackX,
                          &burst.trackY,
                          &burst.trackZ,
                          &burst.trackError,
                          &burst.trackSigma,
                          &burst.bias,
                          &burst.x.bias,
                          &burst.y.bias,
                          &burst.z.bias,
                          &burst.shortfallDb})
    {
        *field = ++value;
    }
    burst.paths = {{1, false, false, -90, 2, 3, 4, {{0, 20, 0}, {1.23449, -2, 3}, {4, 5, 6}}},
                   {0, true, true, -80, 5, 6, 7}};
    recorder->Record(burst);
    for (std::size_t cause = 1; cause < MISS_CAUSES; ++cause)
    {
        BurstRecord miss = Burst(1);
        miss.cause = static_cast<MissCause>(cause);
        recorder->Record(miss);
    }
    recorder->Finish();
    EXPECT_ROWS(folder.db,
                "SELECT station, sigma_m, track_x_m, track_y_m, track_z_m, track_error_m, "
                "track_sigma_m, bias_m, bias_x_m, bias_y_m, bias_z_m, shortfall_db "
                "FROM position_estimates WHERE burst < 2",
                "2,51.0,52.0,53.0,54.0,55.0,56.0,57.0,58.0,59.0,60.0,61.0;"
                "0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL");
    EXPECT_ROWS(folder.db,
                "SELECT cause FROM position_estimates",
                "NULL;behind;hidden;weak;geometry;order-lost;searching;contradicted;silent");
    EXPECT_ROWS(folder.db,
                "SELECT mode, dropped, bias_rad, elevation_bias_rad, range_bias_m "
                "FROM angle_estimates WHERE burst = 0 ORDER BY surface",
                "track,0,41.0,NULL,NULL;confirm,1,42.0,NULL,NULL;idle,1,43.0,44.0,45.0");
    EXPECT_ROWS(folder.db,
                "SELECT *, json_array_length(points) FROM strongest_paths",
                "1,0.5,17,0,1,target,0,-90.0,2.0,3.0,4.0,[[0,20,0],[1.234,-2,3],[4,5,6]],3;"
                "1,0.5,17,0,0,station,1,-80.0,5.0,6.0,7.0,NULL,NULL");
}

BD_RIS_TEST(EachSurfaceHasOneRowWhateverTheirNumberAndKind)
{
    const Folder folder;
    auto recorder = Start(folder.db);
    for (int surfaces = 0; surfaces < 5; ++surfaces)
    {
        for (int ranging = 0; ranging < 1 << surfaces; ++ranging)
        {
            BurstRecord burst = Burst(surfaces);
            burst.surfaces = std::vector<AngleRecord>(surfaces);
            for (int i = 0; i < surfaces; ++i)
            {
                burst.surfaces[i].angle.truth = i;
                burst.surfaces[i].range.estimate = (ranging >> i & 1) != 0 ? i : MISSING;
            }
            recorder->Record(burst);
        }
    }
    recorder->Finish();
    EXPECT_ROWS(folder.db, "SELECT count(*), max(burst) FROM position_estimates", "31,30");
    // n surfaces: 2^n bursts, n rows each, half of them with a range.
    EXPECT_ROWS(folder.db,
                "SELECT count(*), count(DISTINCT burst || ' ' || surface), "
                "sum(true_angle_rad = surface), sum(range_m = surface) FROM angle_estimates "
                "GROUP BY time_s",
                "2,2,2,1;8,8,8,4;24,24,24,12;64,64,64,32");
}

BD_RIS_TEST(WhatIsNotFiniteIsNull)
{
    const Folder folder;
    auto recorder = Start(folder.db);
    BurstRecord burst = Burst(0);
    burst.x.estimate = MISSING;
    burst.peb = std::numeric_limits<double>::infinity();
    burst.surfaces[1].snrDb = -burst.peb;
    recorder->Record(burst);
    BD_RIS_EXPECT_REFUSAL(recorder->Record(Burst(MISSING)), "no finite time");
    recorder->Finish();
    EXPECT_ROWS(folder.db, "SELECT x_m, peb_m, y_m FROM position_estimates", "NULL,NULL,5.0");
    EXPECT_ROWS(folder.db, "SELECT snr_db FROM angle_estimates ORDER BY surface", "24.0;NULL");
}

BD_RIS_TEST(TargetsKeepTheirOwnIds)
{
    const Folder folder;
    auto recorder = Start(folder.db);
    for (const char* name : {"0",
                             "-12",
                             "9223372036854775807",
                             "9223372036854775808",
                             "007",
                             "-0",
                             "+1",
                             "1.0",
                             "1e3",
                             " 1",
                             "",
                             "-",
                             "bus');--"})
    {
        recorder->Record(Burst(0, name));
    }
    recorder->Finish();
    EXPECT_ROWS(folder.db,
                "SELECT quote(target) FROM position_estimates ORDER BY burst",
                "0;-12;9223372036854775807;'9223372036854775808';'007';'-0';'+1';'1.0';'1e3';' 1';"
                "'';'-';'bus'');--'");
}

BD_RIS_TEST(RunsHoldSettingsSeedsAndSites)
{
    const Folder folder;
    auto recorder = CreateObject<Recorder>();
    RngSeedManager::SetSeed(5);
    RngSeedManager::SetRun(9);
    const std::string odd = "a\"b\\c\n'\xc3\xa9";
    recorder->Open(folder.db,
                   "demo",
                   {{"elements", "64"},
                    {"frequency", "2.8e+10"},
                    {"reciprocal", "true"},
                    {"trace", "007"},
                    {"ns3::bdris::A::B", odd}},
                   {{"surface", 1, 2, 3, 4, 5, 6}});
    RngSeedManager::SetSeed(1);
    RngSeedManager::SetRun(1);
    recorder->Finish();
    EXPECT_ROWS(folder.db,
                "SELECT program, seed, run_number, elements = 64, frequency = 28e9, reciprocal, "
                "trace, pilots, sqlite_version = sqlite_version(), ns3_version LIKE '3%' FROM runs",
                "demo,5,9,1,1,1,007,NULL,1,1");
    EXPECT_ROWS(folder.db, "SELECT value FROM settings WHERE name = 'ns3::bdris::A::B'", odd);
    EXPECT_ROWS(folder.db, "SELECT * FROM sites", "1,surface,1,2.0,3.0,4.0,5.0,6.0");
    EXPECT_ROWS(folder.db, "PRAGMA user_version", "2");
}

BD_RIS_TEST(ARunThatThrewIsNotLoggedAsComplete)
{
    [[maybe_unused]] const test::ThrowingEvents throwing;
    const Folder folder;
    for (const std::string end : {"out of events", "stopped", "refused"})
    {
        test::Scene scene;
        scene.Stand({6, 4, 0}, 8);
        scene.helper.EnableRecording(folder.db);
        if (end != "out of events")
        {
            Simulator::Stop(Seconds(0.11));
        }
        scene.Run();
        if (end == "refused")
        {
            scene.helper.GetMedium()->SetAttribute("Doppler", StringValue("true"));
            BD_RIS_EXPECT_REFUSAL(scene.Run(), "Doppler has changed");
        }
        Simulator::Destroy();
    }
    EXPECT_ROWS(folder.db,
                "SELECT status, bursts FROM runs",
                "complete,8;complete,5;interrupted,5");
}

BD_RIS_TEST(RunsAreAddedAndSayHowTheyEnded)
{
    const Folder folder;
    std::ofstream(folder.db).close();
    auto recorder = CreateObject<Recorder>();
    BD_RIS_EXPECT_REFUSAL(recorder->Record(Burst(0)), "call Open()");
    for (const int run : {1, 2, 3})
    {
        recorder->Open(folder.db, "test", {}, {});
        BD_RIS_EXPECT(recorder->GetRunId() == run, recorder->GetRunId());
        BD_RIS_EXPECT_REFUSAL(recorder->Open(folder.db, "test", {}, {}), "call Finish()");
        Feed(recorder, run);
        if (run < 3)
        {
            recorder->Finish(run == 1);
            recorder->Finish();
        }
    }
    recorder = nullptr;
    EXPECT_ROWS(folder.db,
                "SELECT status, finished, bursts, count(*) FROM runs JOIN position_estimates "
                "USING(run_id) GROUP BY run_id",
                "complete,1,1,1;interrupted,0,2,2;unfinished,0,3,3");
    const std::filesystem::directory_iterator files(folder.Path("."));
    BD_RIS_EXPECT(std::distance(begin(files), end(files)) == 1, "one self-contained file");
    EXPECT_ROWS(folder.db, "PRAGMA journal_mode", "delete");
}

BD_RIS_TEST(ForeignAndNewerFilesAreRefusedUntouched)
{
    const Folder folder;
    const auto expectRefusal = [&](const std::string& words) {
        const auto content = [&] {
            return test::ContentOf(folder.db) + test::ContentOf(folder.db + "-wal");
        };
        const std::string before = content();
        BD_RIS_EXPECT_REFUSAL(Start(folder.db), words);
        BD_RIS_EXPECT(content() == before, "the file was changed");
        std::filesystem::remove(folder.db);
    };
    for (const size_t size : {1, 50, 5000})
    {
        std::ofstream(folder.db) << std::string(size, 'x');
        expectRefusal("not a database of bd-ris");
    }
    Connection{folder.db}("CREATE TABLE runs(run_id); PRAGMA user_version = 1");
    expectRefusal("not a database of bd-ris");

    Start(folder.db)->Finish();
    Connection{folder.db}("PRAGMA user_version = 3");
    expectRefusal("version 3, is newer");

    // A crashed program's write-ahead log, which any query would merge into the file.
    Wait(Fork([&] {
        const Connection crashed(folder.db);
        crashed("PRAGMA journal_mode = WAL; CREATE TABLE mine(x)");
        return raise(SIGKILL) == 0;
    }));
    BD_RIS_EXPECT(!test::ContentOf(folder.db + "-wal").empty(), "the test needs a log");
    expectRefusal("not a database of bd-ris");
}

BD_RIS_TEST(PathsThatWouldLoseResultsAreRefused)
{
    const Folder folder;
    BD_RIS_EXPECT_REFUSAL(Start(""), "would discard");
    BD_RIS_EXPECT_REFUSAL(Start(":memory:"), "would discard");
    BD_RIS_EXPECT_REFUSAL(Start("file:x?mode=memory"), "URI");
    BD_RIS_EXPECT_REFUSAL(Start("/dev/null"), "not an ordinary file");
    BD_RIS_EXPECT_REFUSAL(Start(folder.Path(".")), "not an ordinary file");
    BD_RIS_EXPECT_REFUSAL(Start(folder.Path("no/x.db")), "No such file");

    auto recorder = Start(folder.db);
    std::filesystem::remove(folder.db);
    BD_RIS_EXPECT_REFUSAL(recorder->Finish(), "moved or deleted");
    recorder = Start(folder.db);
    Connection{folder.db}("DELETE FROM runs");
    BD_RIS_EXPECT_REFUSAL(recorder->Finish(), "run 1 was deleted");
}

BD_RIS_TEST(AKillLosesNothingOlderThanASecondThoughBurstsStop)
{
    const Folder folder;
    const int status = Wait(Fork([&] {
        auto recorder = Start(folder.db);
        Feed(recorder, 3);
        // Record() waits for a disk that lags, so a busy machine cannot fail this.
        std::this_thread::sleep_for(1s);
        recorder->Record(Burst(3));
        return raise(SIGKILL) == 0;
    }));
    BD_RIS_EXPECT(WIFSIGNALED(status), status);
    EXPECT_ROWS(folder.db, "SELECT count(*) FROM position_estimates WHERE time_s < 3", "3");
    EXPECT_ROWS(folder.db, "SELECT status, finished FROM runs", "unfinished,0");

    auto idle = Start(folder.db);
    Feed(idle, 2);
    for (int i = 0; i < 200 && Connection(folder.db)("SELECT min(bursts) FROM runs") != "2"; ++i)
    {
        std::this_thread::sleep_for(50ms);
    }
    EXPECT_ROWS(folder.db, "SELECT count(*) FROM position_estimates WHERE run_id = 2", "2");
}

BD_RIS_TEST(KillsAtAnyMomentLeaveWholeBurstsAndRoomForTheNextRun)
{
    const Folder folder;
    for (const int milliseconds : {0, 2, 4, 8, 16, 40, 70, 110, 160, 220})
    {
        const pid_t child = Fork([&] {
            Feed(Start(folder.db), 10000000);
            return false;
        });
        std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
        kill(child, SIGKILL);
        const int status = Wait(child);
        BD_RIS_EXPECT(WIFSIGNALED(status), "the run failed by itself: " << status);
    }
    auto recorder = Start(folder.db);
    Feed(recorder, 1);
    recorder->Finish();
    EXPECT_ROWS(folder.db, "PRAGMA integrity_check", "ok");
    EXPECT_ROWS(folder.db,
                "SELECT sum(finished), sum(bursts) = (SELECT count(*) FROM position_estimates), "
                "2 * sum(bursts) = (SELECT count(*) FROM angle_estimates) FROM runs",
                "1,1,1");
}

BD_RIS_TEST(AFullDiskIsAnErrorAndKeepsWhatWasSaved)
{
    const Folder folder;
    auto first = Start(folder.db);
    Feed(first, 10);
    first->Finish();
    for (const rlim_t bytes : {1000, 2000000})
    {
        const int status = Wait(Fork([&] {
            const rlimit limit{bytes, bytes};
            setrlimit(RLIMIT_FSIZE, &limit);
            const std::string refusal = test::Refusal([&] { Feed(Start(folder.db), 1000000); });
            return refusal.find("cannot write results to '" + folder.db) == 0;
        }));
        BD_RIS_EXPECT(status == 0, "with room for " << bytes << " bytes: " << status);
    }
    EXPECT_ROWS(folder.db, "PRAGMA integrity_check", "ok");
    EXPECT_ROWS(folder.db, "SELECT status, bursts >= 10 FROM runs", "complete,1;unfinished,1");
}

BD_RIS_TEST(ALockThatStaysIsAnErrorAndOneThatClearsIsNot)
{
    const Folder folder;
    Start(folder.db)->Finish();
    const Connection other(folder.db);
    for (const char* lock : {"BEGIN EXCLUSIVE", "BEGIN IMMEDIATE", "BEGIN; SELECT * FROM runs"})
    {
        auto recorder = Start(folder.db, 0.05);
        other(lock);
        BD_RIS_EXPECT_REFUSAL(Start(folder.db, 0.05), "locked for 0.05 s");
        BD_RIS_EXPECT_REFUSAL(Feed(recorder, 100000), "locked");
        other("ROLLBACK");
        BD_RIS_EXPECT_REFUSAL(recorder->Finish(), "locked");
    }
    auto recorder = Start(folder.db);
    other("BEGIN EXCLUSIVE");
    std::thread release([&] {
        std::this_thread::sleep_for(200ms);
        other("ROLLBACK");
    });
    Feed(recorder, 20000);
    recorder->Finish();
    release.join();
    EXPECT_ROWS(folder.db, "SELECT finished, bursts FROM runs", "1,0;0,0;0,0;0,0;1,20000");
}

BD_RIS_TEST(EightProcessesShareANewFileAndLoseNoRow)
{
    const Folder folder;
    std::vector<pid_t> children;
    children.reserve(8);
    for (int i = 0; i < 8; ++i)
    {
        children.push_back(Fork([&] {
            auto recorder = Start(folder.db);
            Feed(recorder, 20000, std::to_string(i));
            recorder->Finish();
            return true;
        }));
    }
    for (const pid_t child : children)
    {
        const int status = Wait(child);
        BD_RIS_EXPECT(status == 0, status);
    }
    EXPECT_ROWS(folder.db,
                "SELECT count(DISTINCT target), min(n), max(n) FROM (SELECT target, count(*) AS n "
                "FROM position_estimates GROUP BY run_id, target)",
                "8,20000,20000");
    EXPECT_ROWS(folder.db, "SELECT count(*), sum(finished) FROM runs", "8,8");
    EXPECT_ROWS(folder.db, "PRAGMA integrity_check", "ok");
}

} // namespace
