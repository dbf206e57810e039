// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_LOOP_BENCHMARK_H
#define BD_RIS_LOOP_BENCHMARK_H

#include <ostream>
#include <string>

namespace ns3::bdris
{

/// Prints to \p out the rows on one evaluation of the data link.
void BenchmarkDataLink(std::ostream& out);

/// Prints to \p out the rows on the closed loop; those on the \p trace are skipped if it is absent.
void BenchmarkLoop(std::ostream& out, const std::string& trace);

/// Prints to \p out the rows on the optimisers and the costly effects in the closed loop.
void BenchmarkSettings(std::ostream& out);

/// Prints to \p out the rows on reflections in the street \p scene, unless that file is absent.
void BenchmarkStreet(std::ostream& out, const std::string& scene);

} // namespace ns3::bdris

#endif // BD_RIS_LOOP_BENCHMARK_H
