// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-benchmark-process.h"

#include "ns3/bd-ris-error.h"
#include "ns3/rng-stream.h"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <fcntl.h>
#include <filesystem>
#include <iostream>
#include <sys/resource.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>

namespace ns3::bdris::benchmark
{

namespace
{

/// Runs \p job in a process of its own, and lowers \p cost to its time if that is less.
void
Try(const Job& job, Cost& cost)
{
    std::string folder = (std::filesystem::temp_directory_path() / "bd-ris-XXXXXX").string();
    const pid_t child = mkdtemp(folder.data()) != nullptr ? fork() : -1;
    if (child == 0)
    {
        try
        {
            job(folder + "/run.db");
        }
        catch (const std::exception& error)
        {
            std::cerr << error.what() << '\n';
            _exit(1);
        }
        _exit(0);
    }
    int status = 1;
    rusage usage{};
    const bool done = child > 0 && wait4(child, &status, 0, &usage) == child && status == 0;
    std::filesystem::remove_all(folder);
    if (!done)
    {
        throw Error("a run of the benchmark failed");
    }
    const auto seconds = [](timeval time) {
        return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
    };
    cost.seconds = std::min(cost.seconds, seconds(usage.ru_utime) + seconds(usage.ru_stime));
    cost.megabytes = std::max(cost.megabytes, 1.024e-3 * static_cast<double>(usage.ru_maxrss));
}

} // namespace

std::vector<Cost>
Measure(const std::vector<Job>& jobs, int tries)
{
    // ns-3 builds a table for its first stream. In every job, that would flatter the ratios.
    const RngStream first(1, 1, 1);
    std::vector<Cost> costs(jobs.size());
    for (std::size_t i = 0; i < tries * jobs.size(); ++i)
    {
        Try(jobs[i % jobs.size()], costs[i % jobs.size()]);
    }
    return costs;
}

Job
Command(const std::vector<std::string>& command)
{
    return [command](const std::string& database) {
        std::vector<std::string> words = command;
        words.push_back("--db=" + database);
        std::vector<char*> arguments(words.size() + 1);
        std::transform(words.begin(), words.end(), arguments.begin(), [](std::string& word) {
            return word.data();
        });
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        execv(arguments[0], arguments.data());
        throw Error("cannot run '", words[0], "': ", std::generic_category().message(errno));
    };
}

} // namespace ns3::bdris::benchmark
