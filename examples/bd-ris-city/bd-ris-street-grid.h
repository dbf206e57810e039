// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_STREET_GRID_H
#define BD_RIS_STREET_GRID_H

#include "ns3/bd-ris-random-stream.h"
#include "ns3/bd-ris-scene-file.h"
#include "ns3/bd-ris-trajectory.h"

#include <array>

/// A town of square blocks. Each of its crossings is a cell, with a station on a mast in the middle
/// and a surface on each corner that faces it.
class StreetGrid
{
  public:
    static constexpr double ANTENNA_HEIGHT = 1.5; ///< Of every target, in m.

    /// How a target moves through the streets.
    struct Gait
    {
        double slowest;  ///< The least speed, in m/s.
        double fastest;  ///< The greatest.
        double nearest;  ///< The least distance from the middle of the street, in m.
        double furthest; ///< The greatest.
        double turning;  ///< How long before a corner it begins to turn, in m.
    };

    /// Takes so many \p cells, those nearest to the centre.
    explicit StreetGrid(uint32_t cells);

    /// \return the stations, surfaces and buildings
    ns3::bdris::SceneDescription Describe() const;

    /// \return a random way with \p gait for the target \p name that lasts \p duration, in s, or
    /// a little more. It draws from \p random.
    ns3::bdris::Trajectory Wander(const std::string& name,
                                  const Gait& gait,
                                  double duration,
                                  ns3::bdris::RandomStream& random) const;

  private:
    /// A crossing's column and row.
    using Crossing = std::array<int, 2>;

    /// \return a crossing of the town next to \p here, drawn from \p random; not \p last unless
    /// that is the only one
    Crossing ChooseNext(const Crossing& here,
                        const Crossing& last,
                        ns3::bdris::RandomStream& random) const;

    std::vector<Crossing> m_crossings; ///< In the order of the stations.
};

#endif // BD_RIS_STREET_GRID_H
