// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_COVERAGE_MAP_H
#define BD_RIS_COVERAGE_MAP_H

#include "ns3/bd-ris-scene.h"

/// \return the centres of square cells of side \p step that cover \p area, row by row, at \p height
std::vector<ns3::bdris::Point> ListCells(const ns3::Box& area, double step, double height);

/// Writes the position bound and the received power of \p scene at each of \p cells to \p output
/// with .csv, and draws them with .png if \p plot.
void WriteMap(ns3::bdris::Scene& scene,
              const std::vector<ns3::bdris::Point>& cells,
              const std::string& output,
              bool plot);

/// Installs \p scene with \p helper as a map needs it: the true channel is known, and no time
/// passes.
void InstallIdeal(const ns3::bdris::Scene& scene, ns3::bdris::LocalizationHelper& helper);

#endif // BD_RIS_COVERAGE_MAP_H
