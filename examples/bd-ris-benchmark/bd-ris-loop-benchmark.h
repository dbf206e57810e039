// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_LOOP_BENCHMARK_H
#define BD_RIS_LOOP_BENCHMARK_H

#include <ostream>
#include <string>

// Each function prints rows of the table to out. A simulation's time is the least of so many tries.

namespace ns3::bdris
{

/// The default scene on the \p trace, unless that file is absent.
void BenchmarkTrace(std::ostream& out, const std::string& trace, int tries);

/// This build's bd-ris-tracking against the \p other one, on walkers and on any \p trace.
void BenchmarkVersus(std::ostream& out,
                     const std::string& other,
                     const std::string& trace,
                     int tries);

/// The default scene with ten times as much of one thing.
void BenchmarkScale(std::ostream& out, int tries);

/// The optimisers and the costly effects in the closed loop.
void BenchmarkSettings(std::ostream& out, int tries);

/// Reflections in the street \p scene, unless that file is absent.
void BenchmarkStreet(std::ostream& out, const std::string& scene, int tries);

/// This build's bd-ris-city, and one of ten times its area.
void BenchmarkCity(std::ostream& out, int tries);

/// One evaluation of the data link.
void BenchmarkDataLink(std::ostream& out);

} // namespace ns3::bdris

#endif // BD_RIS_LOOP_BENCHMARK_H
