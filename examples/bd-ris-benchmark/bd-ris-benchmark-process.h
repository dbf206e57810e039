// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BENCHMARK_PROCESS_H
#define BD_RIS_BENCHMARK_PROCESS_H

#include <functional>
#include <limits>
#include <string>
#include <vector>

// The time and memory of whole simulations, each in a process of its own.

namespace ns3::bdris::benchmark
{

/// A simulation, which may log to the database that it is given.
using Job = std::function<void(const std::string& database)>;

/// What a whole process needs for a job.
struct Cost
{
    double seconds = std::numeric_limits<double>::infinity(); ///< Of CPU time, in all threads.
    double megabytes = 0;                                     ///< Resident, at most.
};

/// \return the cost of each of \p jobs: the least time of so many \p tries, which they take in
///         turns, so that all meet the same load on the machine
/// \throws Error if one fails
std::vector<Cost> Measure(const std::vector<Job>& jobs, int tries);

/// \return the job of running \p command, a program that logs and its flags, without its summary
Job Command(const std::vector<std::string>& command);

} // namespace ns3::bdris::benchmark

#endif // BD_RIS_BENCHMARK_PROCESS_H
