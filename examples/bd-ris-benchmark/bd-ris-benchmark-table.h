// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BENCHMARK_TABLE_H
#define BD_RIS_BENCHMARK_TABLE_H

#include "ns3/bd-ris-types.h"

#include <algorithm>
#include <ctime>
#include <iomanip>
#include <limits>
#include <ostream>
#include <sstream>
#include <string>

// Timing, and the rows of bd-ris-benchmark's table.

namespace ns3::bdris::benchmark
{

/// \return the CPU time that this thread has used, in s
inline double
CpuSeconds()
{
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// Keeps the compiler from dropping the work that made \p result.
template <typename T>
void
Keep(const T& result)
{
    asm volatile("" : : "r"(&result) : "memory");
}

/// \return the mean CPU time, in s, of \p calls to \p work
template <typename Work>
double
TimeCalls(const Work& work, int calls = 1)
{
    const double start = CpuSeconds();
    for (int call = 0; call < calls; ++call)
    {
        work();
    }
    return (CpuSeconds() - start) / calls;
}

/// \return how many calls to \p work take 2 ms or more
template <typename Work>
int
BatchSize(const Work& work)
{
    int calls = 1;
    work();
    while (TimeCalls(work, calls) * calls < 2e-3)
    {
        calls *= 2;
    }
    return calls;
}

/// The CPU times of one call, in s.
struct Times
{
    double ours = std::numeric_limits<double>::infinity();     ///< What is measured.
    double baseline = std::numeric_limits<double>::infinity(); ///< What it is compared with.
};

/// \return the least times of \p ours and \p baseline over batches that take turns, so that both
///         meet the same load on the machine, for about \p seconds
template <typename Ours, typename Baseline>
Times
Compare(const Ours& ours, const Baseline& baseline, double seconds = 0.3)
{
    const int ourCalls = BatchSize(ours);
    const int baselineCalls = BatchSize(baseline);
    const double end = CpuSeconds() + seconds;
    Times times;
    do
    {
        times.ours = std::min(times.ours, TimeCalls(ours, ourCalls));
        times.baseline = std::min(times.baseline, TimeCalls(baseline, baselineCalls));
    } while (CpuSeconds() < end);
    return times;
}

/// Fills \p steering with one std::polar call for each entry: the baseline of O(N) work.
inline void
PolarSteering(CVector& steering)
{
    volatile double step = -1.3277; // −π·sin 25°, hidden from the compiler
    const double phase = step;
    for (Eigen::Index n = 0; n < steering.size(); ++n)
    {
        steering[n] = std::polar(1.0, phase * static_cast<double>(n));
    }
    Keep(*steering.data());
}

/// \return \p value to about three digits, without an exponent
inline std::string
Rounded(double value)
{
    std::ostringstream text;
    text << std::fixed << std::setprecision(value < 10 ? 2 : (value < 100 ? 1 : 0)) << value;
    return text.str();
}

/// \return \p seconds in a unit that suits it
inline std::string
Duration(double seconds)
{
    if (seconds < 1e-3)
    {
        return Rounded(seconds * 1e6) + " us";
    }
    return seconds < 1 ? Rounded(seconds * 1e3) + " ms" : Rounded(seconds) + " s";
}

/// Prints to \p out a row of the table: \p what, \p ours, its \p baseline and their \p ratio.
inline void
PrintCells(std::ostream& out,
           const std::string& what,
           const std::string& ours,
           const std::string& baseline,
           const std::string& ratio)
{
    out << std::left << std::setw(60) << what << std::right << std::setw(10) << ours
        << std::setw(10) << baseline << std::setw(16) << ratio << std::endl;
}

/// Prints the names of the columns to \p out.
inline void
PrintHeading(std::ostream& out)
{
    PrintCells(out, "what", "measured", "baseline", "ratio");
}

/// Prints to \p out a row on \p what, with how much faster or slower its \p times are.
inline void
PrintSpeedUp(std::ostream& out, const std::string& what, Times times)
{
    const double gain = times.baseline / times.ours;
    const std::string ratio =
        gain >= 1 ? Rounded(gain) + "x faster" : Rounded(1 / gain) + "x slower";
    PrintCells(out, what, Duration(times.ours), Duration(times.baseline), ratio);
}

/// Prints to \p out a row on \p what, with its \p times as a multiple of the baseline.
inline void
PrintCost(std::ostream& out, const std::string& what, Times times)
{
    const std::string ratio = Rounded(times.ours / times.baseline) + "x";
    PrintCells(out, what, Duration(times.ours), Duration(times.baseline), ratio);
}

} // namespace ns3::bdris::benchmark

#endif // BD_RIS_BENCHMARK_TABLE_H
